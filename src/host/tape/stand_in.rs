//! The files of a recorded run, made again in its sandbox from what the run read of them.
//!
//! What it never read is not on the tape. Those parts hold zeros, and a new future may not read them.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::host::sandbox::PathUse::Look;
use crate::host::{Access, Errno, FileKind, Handle, Opened, Opening, Outcome, Received, World};

/// The parts of each file that are not known.
#[derive(Default)]
pub struct UnknownRanges(BTreeMap<PathBuf, Vec<Range<u64>>>);

impl UnknownRanges {
    pub fn rename(&mut self, from: &Path, to: &Path) {
        if let Some(gaps) = self.0.get(from).cloned() {
            self.0.insert(to.into(), gaps);
        }
    }

    /// How many of the bytes that were found at `offset` are real. A gap that has been written to is none.
    fn known(&self, path: &Path, offset: u64, bytes: &[u8]) -> usize {
        let within = |at: u64| at.saturating_sub(offset).min(bytes.len() as u64) as usize;
        let gaps = self.0.get(path).into_iter().flatten().map(|gap| within(gap.start)..within(gap.end));
        let zeros = gaps.filter_map(|gap| Some(gap.start + memchr::memchr(0, &bytes[gap])?));
        zeros.min().unwrap_or(bytes.len())
    }

    /// Gives the parts of `range` that were missing.
    fn fill(&mut self, path: &Path, range: Range<u64>) -> Vec<Range<u64>> {
        let Some(gaps) = self.0.get_mut(path) else { return Vec::new() };
        let filled = gaps.iter().map(|gap| gap.start.max(range.start)..gap.end.min(range.end));
        let filled = filled.filter(|part| !part.is_empty()).collect();
        let rest = gaps
            .iter()
            .flat_map(|gap| [gap.start..gap.end.min(range.start), gap.start.max(range.end)..gap.end]);
        *gaps = rest.filter(|gap| !gap.is_empty()).collect();
        filled
    }
}

impl World {
    /// Opens the stand-in for a file that the tape says was opened.
    pub(in crate::host) fn open_stand_in(
        &mut self,
        number: u64,
        name: &Path,
        opening: Opening,
        Opened { handle, facts }: Opened,
    ) -> Outcome<()> {
        let Some(sandbox) = self.sandbox.clone().filter(|_| facts.kind == FileKind::Regular) else {
            return Ok(());
        };
        let whole = self.directory.join(name);
        let path = sandbox.admit(&whole, Look)?;
        sandbox.allow(&whole)?;
        if opening.access != Access::Read {
            self.prepare_change(&path, number, opening.truncate.then_some(0..u64::MAX))?;
        }
        if opening.truncate || fs::metadata(&path).map(|it| it.len()).ok() != Some(facts.length) {
            fs::File::create(&path)?.set_len(facts.length)?;
            self.gaps.0.entry(path.clone()).or_default().push(0..facts.length);
            self.files.accept(&path);
        }
        self.files.watch(&path);
        self.endpoints.add_closed(handle, number, (path, opening.access));
        Ok(())
    }

    /// Puts into a stand-in what the tape says was read from it.
    pub(in crate::host) fn fill_stand_in(
        &mut self,
        handle: Handle,
        offset: u64,
        bytes: &[u8],
    ) -> Outcome<()> {
        let Some(path) = self.endpoints.path(handle).map(Path::to_owned) else { return Ok(()) };
        for part in self.gaps.fill(&path, offset..offset.saturating_add(bytes.len() as u64)) {
            let mut file = fs::OpenOptions::new().write(true).open(&path)?;
            file.seek(SeekFrom::Start(part.start))?;
            file.write_all(&bytes[(part.start - offset) as usize..(part.end - offset) as usize])?;
            self.files.accept(&path);
        }
        Ok(())
    }

    /// What was really read, up to the first gap.
    pub(in crate::host) fn up_to_gap(
        &mut self,
        handle: Handle,
        offset: u64,
        read: Received,
    ) -> Outcome<Received> {
        let (Received::Data(bytes), Some(path)) = (&read, self.endpoints.path(handle)) else {
            return Ok(read);
        };
        match self.gaps.known(path, offset, bytes) {
            0 => {
                let path = self.apparent(path.to_owned());
                self.tell(format!("The recording holds only what its run read of {}.", path.display()));
                Err(Errno::INPUT_OUTPUT)
            }
            known if known < bytes.len() => Ok(Received::Data(bytes[..known].into())),
            _ => Ok(read),
        }
    }
}
