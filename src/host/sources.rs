//! The files that a program has read whole, which is how source is read, and the edits made to them since.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{Bytes, Host, Outcome, Topic, text};

/// A file that is no longer as the program read it.
#[derive(Clone, Debug)]
pub struct Edit {
    /// In full, and as the program named it.
    pub path: PathBuf,
    pub name: PathBuf,
    pub old: Bytes,
    pub new: Bytes,
}

#[derive(Default)]
pub(super) struct Sources(BTreeMap<PathBuf, Read>);

struct Read {
    name: PathBuf,
    text: Bytes,
    /// The file's time and length when it was last seen to hold that text.
    seen: Option<(SystemTime, u64)>,
}

impl Sources {
    pub fn note(&mut self, path: PathBuf, name: &Path, text: &Bytes) {
        self.0.insert(path, Read { name: name.into(), text: Bytes::clone(text), seen: None });
    }

    /// What the program itself writes is no edit.
    pub fn forget(&mut self, path: &Path) {
        self.0.remove(path);
    }
}

impl Host {
    /// Whether [`Host::read_source`] is to give a file's bytes as they are.
    #[must_use]
    pub fn with_raw_source(mut self, is_raw: bool) -> Self {
        self.has_raw_source = is_raw;
        self
    }

    /// The text of a program's file, however it was saved.
    pub fn read_source(&mut self, path: &Path) -> Outcome<Bytes> {
        let bytes = self.read_file(path)?;
        Ok(if self.has_raw_source { bytes } else { text::decode(&bytes).as_bytes().into() })
    }

    /// Looks at the files. One that is missing or empty is in the middle of being saved, and is left for later.
    pub fn edits(&mut self) -> Vec<Edit> {
        let sandbox = self.world.sandbox.as_deref();
        let edit = |(path, read): (&PathBuf, &mut Read)| {
            let real = sandbox.map_or_else(|| path.clone(), |sandbox| sandbox.real(path));
            let facts = fs::metadata(&real).ok().filter(|facts| facts.is_file() && facts.len() > 0)?;
            let seen = Some((facts.modified().ok()?, facts.len()));
            if read.seen == seen {
                return None;
            }
            let new = Bytes::from(fs::read(real).ok()?);
            read.seen = seen;
            (new != read.text).then(|| Edit {
                path: path.clone(),
                name: read.name.clone(),
                old: Bytes::clone(&read.text),
                new,
            })
        };
        self.world.sources.0.iter_mut().filter_map(edit).collect()
    }

    /// Makes [`Host::edits`] tell again of those that it has told of and that were not taken up.
    pub fn recall_edits(&mut self) {
        self.world.sources.0.values_mut().for_each(|read| read.seen = None);
    }

    /// Makes a replay read the file as it is after the edit.
    pub fn take_up(&mut self, Edit { path, name, old, new }: &Edit) {
        let is_its_text = |(its_path, text): &(PathBuf, Bytes)| its_path == path && text == old;
        self.journal.amend(Topic::Contents, is_its_text, &(path.clone(), Bytes::clone(new)));
        let seen = self.world.sources.0.get(path).and_then(|read| read.seen);
        self.world.sources.0.insert(path.clone(), Read { name: name.clone(), text: Bytes::clone(new), seen });
    }
}

impl Edit {
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { old: self.new.clone(), new: self.old.clone(), ..self.clone() }
    }
}
