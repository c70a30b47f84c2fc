//! The earlier contents of the files that a run has changed, so that a new future finds each as its own past left it.
//!
//! Giving up a future changes no file. The new one reads a copy of the version that it expects, and that version
//! takes the file's place only when the new future writes to it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempDir;

/// How much of what has been overwritten is kept, in a temporary file.
const MOST_BYTES: u64 = 1 << 30;

#[derive(Default)]
pub(super) struct FileHistory {
    files: BTreeMap<PathBuf, Versions>,
    spool: Spool,
    /// How many changes are kept.
    changes: usize,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Lost {
    #[error("something outside this run has changed it")]
    Foreign,
    #[error("the abandoned future overwrote more than zstep keeps")]
    TooLarge,
    #[error("its earlier contents cannot be had: {0}")]
    Io(#[from] io::Error),
}

/// A file's versions are numbered, across all futures, by the changes that came before them.
#[derive(Default)]
struct Versions {
    /// The number of the oldest that is kept, and how to get to each from the next.
    first: usize,
    undo: Vec<Undo>,
    /// The changes of the present future: each one's question, and the version that it found.
    found: Vec<(u64, usize)>,
    /// The version that the present future expects, if that is not the one on disk, and a copy of it.
    expected: Option<usize>,
    copy: Option<TempDir>,
    /// How the file was left. A change that is no doing of the run's shows by it.
    stamp: Option<Stamp>,
}

enum Undo {
    Remove,
    Shorten(u64),
    Rewrite(Box<Rewrite>),
    Foreign,
    TooLarge,
}

struct Rewrite {
    length: u64,
    offset: u64,
    /// Where the bytes are in the spool.
    kept: Range<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stamp {
    Absent,
    Whole(u64, SystemTime),
    /// While it is being written, only its length is followed.
    Length(u64),
}

/// For each file that an abandoned future changed: those changes, and the version that it left.
pub(super) type Tail = Vec<(PathBuf, Vec<(u64, usize)>, usize)>;

impl Stamp {
    fn of(path: &Path) -> Self {
        let facts = fs::metadata(path).ok().filter(fs::Metadata::is_file);
        facts
            .map_or(Self::Absent, |it| Self::Whole(it.len(), it.modified().unwrap_or(SystemTime::UNIX_EPOCH)))
    }

    fn length(self) -> Option<u64> {
        if let Self::Whole(length, _) | Self::Length(length) = self { Some(length) } else { None }
    }
}

impl Versions {
    fn latest(&self) -> usize {
        self.first + self.undo.len()
    }

    /// Looks at the file, and says whether somebody else has changed it.
    fn look(&mut self, path: &Path) -> bool {
        let now = Stamp::of(path);
        let is_foreign = match self.stamp.replace(now) {
            Some(Stamp::Length(length)) => now.length() != Some(length),
            earlier => earlier.is_some_and(|earlier| earlier != now),
        };
        self.undo.extend(is_foreign.then_some(Undo::Foreign));
        is_foreign
    }

    fn expect(&mut self, version: usize) {
        (self.expected, self.copy) = (Some(version).filter(|version| *version != self.latest()), None);
    }

    /// A path with the expected version, where there is no file if there was none.
    fn copy(&mut self, path: &Path, version: usize, spool: &mut Spool) -> Result<PathBuf, Lost> {
        let inside = |folder: &TempDir| folder.path().join("earlier");
        if let Some(folder) = &self.copy {
            return Ok(inside(folder));
        }
        let undo =
            version.checked_sub(self.first).and_then(|start| self.undo.get(start..)).ok_or(Lost::TooLarge)?;
        let folder = tempfile::tempdir()?;
        let (mut file, mut exists) = (File::create(inside(&folder))?, path.is_file());
        if exists {
            io::copy(&mut File::open(path)?, &mut file)?;
        }
        // Of several appends, the first says how long the file was.
        let runs = undo.chunk_by(|first, next| matches!((first, next), (Undo::Shorten(_), Undo::Shorten(_))));
        for undo in runs.rev().map(|run| &run[0]) {
            exists = !matches!(undo, Undo::Remove);
            match undo {
                Undo::Remove => file.set_len(0)?,
                Undo::Shorten(length) => file.set_len(*length)?,
                Undo::Rewrite(rewrite) => spool.put_back(rewrite, &mut file)?,
                Undo::Foreign => return Err(Lost::Foreign),
                Undo::TooLarge => return Err(Lost::TooLarge),
            }
        }
        if !exists {
            fs::remove_file(inside(&folder))?;
        }
        Ok(inside(self.copy.insert(folder)))
    }

    /// Keeps what a change of these bytes will destroy.
    fn keep(&mut self, path: &Path, range: &Range<u64>, spool: &mut Spool) {
        self.undo.push(match self.stamp.and_then(Stamp::length) {
            None => Undo::Remove,
            Some(length) if range.start >= length && range.end < u64::MAX => Undo::Shorten(length),
            Some(length) => spool.keep(path, range.start.min(length)..range.end.min(length), length),
        });
    }
}

impl FileHistory {
    pub fn weight(&self) -> usize {
        self.changes * (size_of::<Undo>() + size_of::<(u64, usize)>())
    }

    /// The files that are not as the present future expects them.
    pub fn behind(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().filter(|(_, versions)| versions.expected.is_some()).map(|(path, _)| path)
    }

    pub fn is_behind(&self, path: &Path) -> bool {
        self.files.get(path).is_some_and(|versions| versions.expected.is_some())
    }

    /// Begins to follow a file that has been opened.
    pub fn watch(&mut self, path: &Path) {
        self.files.entry(path.into()).or_default().stamp.get_or_insert_with(|| Stamp::of(path));
    }

    /// Call it when the run has closed a file, so that any later change to it shows.
    pub fn leave(&mut self, path: &Path) {
        self.files.get_mut(path).into_iter().for_each(|versions| _ = versions.look(path));
    }

    /// Takes the file, as it is now, for the run's own doing.
    pub fn accept(&mut self, path: &Path) {
        if let Some(versions) = self.files.get_mut(path) {
            versions.stamp = Some(Stamp::of(path));
        }
    }

    /// Notes that the run has written to a file up to this offset, which saves looking at it.
    pub fn accept_write(&mut self, path: &Path, end: u64) {
        if let Some(Versions { stamp: Some(stamp), .. }) = self.files.get_mut(path) {
            *stamp = Stamp::Length(end.max(stamp.length().unwrap_or(0)));
        }
    }

    /// Call it before a file is used by its name, with the question that opens or changes it.
    /// One that others have changed is taken as it is.
    pub fn find_afresh(&mut self, path: &Path, number: Option<u64>) {
        let Some(versions) = self.files.get_mut(path) else { return };
        let found = versions.expected.unwrap_or(versions.latest());
        versions.look(path);
        let mut since = versions.undo.iter().skip(found.saturating_sub(versions.first));
        if since.any(|undo| matches!(undo, Undo::Foreign)) {
            versions.found.extend(number.map(|number| (number, found)));
            versions.expect(versions.latest());
        }
    }

    /// Call it before a file that the program holds open is opened again, which must find it as it was.
    pub fn find_again(&mut self, path: &Path) {
        let Some(versions) = self.files.get_mut(path) else { return };
        let expected = versions.expected.unwrap_or(versions.latest());
        if versions.look(path) {
            versions.expect(expected);
        }
    }

    /// Where the present future finds the file.
    pub fn view(&mut self, path: &Path) -> Result<PathBuf, Lost> {
        match self.files.get_mut(path) {
            Some(versions @ &mut Versions { expected: Some(version), .. }) => {
                versions.copy(path, version, &mut self.spool)
            }
            _ => Ok(path.into()),
        }
    }

    /// Makes the file on disk the one that the present future expects, and keeps what a change of `range` destroys.
    pub fn prepare(&mut self, path: &Path, number: u64, range: Option<Range<u64>>) -> Result<(), Lost> {
        if !self.files.contains_key(path) {
            self.watch(path);
        }
        let Some(versions) = self.files.get_mut(path) else { return Ok(()) };
        let found = versions.expected.unwrap_or(versions.latest());
        versions.look(path);
        if versions.expected.is_some() {
            let copy = versions.copy(path, found, &mut self.spool)?;
            versions.keep(path, &(0..u64::MAX), &mut self.spool);
            match copy.exists() {
                true => _ = io::copy(&mut File::open(copy)?, &mut File::create(path)?)?,
                false if path.exists() => fs::remove_file(path)?,
                false => {}
            }
            versions.stamp = Some(Stamp::of(path));
            versions.expect(versions.latest());
        }
        // Opening a file for writing may make it.
        let range = range.or((versions.stamp == Some(Stamp::Absent)).then_some(0..0));
        range.iter().for_each(|range| versions.keep(path, range, &mut self.spool));
        if versions.latest() != found {
            versions.found.push((number, found));
            self.changes += 1;
        }
        Ok(())
    }

    /// Gives up the changes from question `position` on.
    pub fn split_off(&mut self, position: u64) -> Tail {
        let tail = self.files.iter_mut().filter_map(|(path, versions)| {
            let later =
                versions.found.split_off(versions.found.partition_point(|(number, _)| *number < position));
            let left = versions.expected.unwrap_or(versions.latest());
            versions.expect(later.first()?.1);
            Some((path.clone(), later, left))
        });
        tail.collect()
    }

    pub fn append(&mut self, tail: Tail) {
        for (path, later, left) in tail {
            let versions = self.files.entry(path).or_default();
            versions.found.extend(later);
            versions.expect(left);
        }
    }

    pub fn forget_before(&mut self, position: u64) {
        for versions in self.files.values_mut() {
            let stale = versions.found.partition_point(|(number, _)| *number < position);
            let Some((_, oldest)) = versions.found.drain(..stale).next_back() else { continue };
            versions.undo.drain(..oldest.saturating_sub(versions.first));
            versions.first = versions.first.max(oldest);
            self.changes = self.changes.saturating_sub(stale);
        }
    }
}

/// The bytes that have been overwritten, in a temporary file with no name.
#[derive(Default)]
struct Spool(Option<File>);

impl Spool {
    fn file(&mut self) -> io::Result<&mut File> {
        let file = self.0.take().map_or_else(tempfile::tempfile, Ok)?;
        Ok(self.0.insert(file))
    }

    fn keep(&mut self, path: &Path, range: Range<u64>, length: u64) -> Undo {
        let mut keep = || -> io::Result<Undo> {
            let (spool, count) = (self.file()?, range.end - range.start);
            let start = spool.seek(SeekFrom::End(0))?;
            if start + count > MOST_BYTES {
                return Ok(Undo::TooLarge);
            }
            let mut file = File::open(path)?;
            file.seek(SeekFrom::Start(range.start))?;
            let kept = start..start + io::copy(&mut file.take(count), spool)?;
            Ok(Undo::Rewrite(Box::new(Rewrite { length, offset: range.start, kept })))
        };
        keep().unwrap_or(Undo::TooLarge)
    }

    fn put_back(&mut self, Rewrite { length, offset, kept }: &Rewrite, file: &mut File) -> io::Result<()> {
        let spool = self.file()?;
        spool.seek(SeekFrom::Start(kept.start))?;
        file.seek(SeekFrom::Start(*offset))?;
        io::copy(&mut spool.take(kept.end - kept.start), file)?;
        file.set_len(*length)
    }
}
