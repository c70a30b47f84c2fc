//! Files by name. A relative path starts at [`Host::directory`].

use std::fs;
use std::path::Path;
use std::rc::Rc;
use std::time::UNIX_EPOCH;

use super::journal::{Answer, Topic};
use super::{Bytes, Effect, Handle, Host, Outcome, World, platform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Both,
}

#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub access: Access,
    pub create: bool,
    pub truncate: bool,
}

impl Opening {
    pub fn existing(access: Access) -> Self {
        Self { access, create: false, truncate: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Regular,
    Directory,
    Fifo,
    /// A device or a socket.
    Special,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    pub kind: FileKind,
    pub length: u64,
    /// The permission bits.
    pub mode: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opened {
    pub handle: Handle,
    pub facts: Facts,
}

impl Answer for Facts {}
impl Answer for Opened {}

impl World {
    /// The whole path, once the file holds all that was written to it.
    fn settled(&mut self, path: &Path) -> std::path::PathBuf {
        self.endpoints.flush();
        self.directory.join(path)
    }

    /// The same, for a file that the program is about to change.
    fn rewritten(&mut self, path: &Path) -> std::path::PathBuf {
        let path = self.settled(path);
        self.sources.forget(&path);
        path
    }
}

impl Host {
    pub fn read_file(&mut self, path: &Path) -> Outcome<Rc<[u8]>> {
        let is_kept = self.journal.is_kept();
        let read = self.ask(Topic::Source, |world| {
            let path = world.settled(path);
            let text = Bytes::from(fs::read(&path)?);
            if is_kept {
                world.sources.note(path.clone(), &text);
            }
            Ok((path, text))
        });
        read.map(|(_, text)| text)
    }

    pub fn write_file(&mut self, path: &Path, bytes: &[u8]) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| Ok(fs::write(world.rewritten(path), bytes)?))
    }

    pub fn facts(&mut self, path: &Path) -> Outcome<Facts> {
        self.ask(Topic::FileFacts, |world| Ok(platform::facts(&fs::metadata(world.settled(path))?)))
    }

    /// When a file last changed, in seconds since 1970.
    pub fn modified(&mut self, path: &Path) -> Outcome<u64> {
        self.ask(Topic::Other, |world| {
            let time = fs::metadata(world.settled(path))?.modified()?;
            Ok(time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs())
        })
    }

    /// The names in a directory, in the order of their bytes.
    pub fn list(&mut self, directory: &Path) -> Outcome<Rc<[Bytes]>> {
        self.ask(Topic::Listing, |world| {
            let entries = fs::read_dir(world.settled(directory))?.flatten();
            let mut names: Vec<Bytes> =
                entries.map(|entry| entry.file_name().as_encoded_bytes().into()).collect();
            names.sort();
            Ok(names.into())
        })
    }

    /// The path with its links followed.
    pub fn real_path(&mut self, path: &Path) -> Outcome<Bytes> {
        self.ask(Topic::Other, |world| Ok(super::bytes_of(&fs::canonicalize(world.settled(path))?).into()))
    }

    pub fn open(&mut self, path: &Path, opening: Opening) -> Outcome<Opened> {
        if opening.truncate {
            self.count(Effect::File);
        }
        self.act(Topic::Other, |world, number| {
            let path =
                if opening.access == Access::Read { world.settled(path) } else { world.rewritten(path) };
            let file = platform::open(&path, opening)?;
            let facts = platform::facts(&file.metadata()?);
            let origin = (facts.kind == FileKind::Regular).then_some((path, opening.access));
            Ok(Opened { handle: world.endpoints.add(number, file, origin), facts })
        })
    }

    pub fn make_fifo(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| Ok(platform::make_fifo(&world.settled(path))?))
    }

    /// Makes an empty file with a new name, by default among the system's temporary files.
    pub fn make_temporary(&mut self, directory: Option<&Path>, suffix: &str) -> Outcome<Bytes> {
        self.act(Topic::Other, |world, _| {
            let directory = directory.map_or_else(std::env::temp_dir, |path| world.settled(path));
            let file = tempfile::Builder::new().prefix("zstep").suffix(suffix).tempfile_in(directory)?;
            Ok(super::bytes_of(&file.keep().map_err(|failure| failure.error)?.1).into())
        })
    }

    pub fn make_directory(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| Ok(fs::create_dir(world.settled(path))?))
    }

    pub fn remove_directory(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| Ok(fs::remove_dir(world.settled(path))?))
    }

    pub fn remove(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| Ok(fs::remove_file(world.settled(path))?))
    }

    pub fn rename(&mut self, from: &Path, to: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(fs::rename(world.settled(from), world.rewritten(to))?)
        })
    }

    pub fn set_mode(&mut self, path: &Path, mode: u32) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(platform::set_mode(&world.settled(path), mode)?)
        })
    }
}
