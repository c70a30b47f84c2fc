//! Files by name. A relative path starts at [`Host::directory`].

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

use super::journal::{Answer, Topic};
use super::sandbox::Purpose::{self, Look, Touch};
use super::{Bytes, Effect, Handle, Host, Outcome, World, platform};

const LONGEST_HEADING: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FileKind {
    Regular,
    Directory,
    Fifo,
    /// A device or a socket.
    Special,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Facts {
    pub kind: FileKind,
    pub length: u64,
    /// The permission bits.
    pub mode: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Opened {
    pub handle: Handle,
    pub facts: Facts,
}

impl Answer for Facts {}
impl Answer for Opened {}

impl World {
    /// The whole path, once the file holds all that was written to it.
    fn settled(&mut self, path: &Path, purpose: Purpose) -> Outcome<PathBuf> {
        self.endpoints.flush();
        self.reach(path, purpose)
    }

    /// The same, for a file that the program is about to change.
    fn rewritten(&mut self, path: &Path, purpose: Purpose) -> Outcome<PathBuf> {
        let real = self.settled(path, purpose)?;
        self.sources.forget(&self.directory.join(path));
        Ok(real)
    }
}

impl Host {
    pub fn read_file(&mut self, name: &Path) -> Outcome<Rc<[u8]>> {
        let is_kept = self.journal.is_kept();
        let read = self.ask(Topic::Source, |world| {
            let text = Bytes::from(super::text::read_bytes(&world.settled(name, Look)?)?);
            let path = world.directory.join(name);
            if is_kept {
                world.sources.note(path.clone(), name, &text);
            }
            Ok((path, text))
        });
        read.map(|(_, text)| text)
    }

    /// The first line of a file of source, or as much of it as a heading can be.
    pub fn read_heading(&mut self, path: &Path) -> Outcome<Bytes> {
        self.ask(Topic::Listing, |world| {
            let mut start = [0; LONGEST_HEADING];
            let length = fs::File::open(world.settled(path, Look)?)?.read(&mut start)?;
            Ok(super::text::decode(&start[..length]).lines().next().unwrap_or_default().as_bytes().into())
        })
    }

    pub fn write_file(&mut self, path: &Path, bytes: &[u8]) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(fs::write(world.rewritten(path, Touch("writing"))?, bytes)?)
        })
    }

    pub fn facts(&mut self, path: &Path) -> Outcome<Facts> {
        self.ask(Topic::FileFacts, |world| Ok(platform::facts(&fs::metadata(world.settled(path, Look)?)?)))
    }

    /// When a file last changed, in seconds since 1970.
    pub fn modified(&mut self, path: &Path) -> Outcome<u64> {
        self.ask(Topic::Other, |world| {
            let time = fs::metadata(world.settled(path, Look)?)?.modified()?;
            Ok(time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs())
        })
    }

    /// The names in a directory, in the order of their bytes.
    pub fn list(&mut self, directory: &Path) -> Outcome<Rc<[Bytes]>> {
        self.ask(Topic::Listing, |world| {
            let entries = fs::read_dir(world.settled(directory, Look)?)?.flatten();
            let is_shown = |path: PathBuf| {
                world.sandbox.as_ref().is_none_or(|it| it.admit(&it.apparent(&path), Look).is_ok())
            };
            let entries = entries.filter(|entry| is_shown(entry.path()));
            let mut names: Vec<Bytes> =
                entries.map(|entry| entry.file_name().as_encoded_bytes().into()).collect();
            names.sort();
            Ok(names.into())
        })
    }

    /// The path with its links followed.
    pub fn real_path(&mut self, path: &Path) -> Outcome<Bytes> {
        self.ask(Topic::Other, |world| {
            let real = fs::canonicalize(world.settled(path, Look)?)?;
            Ok(super::bytes_of(&world.apparent(real)).into())
        })
    }

    pub fn open(&mut self, path: &Path, opening: Opening) -> Outcome<Opened> {
        if opening.truncate {
            self.count(Effect::File);
        }
        self.act(Topic::Other, |world, number| {
            let reach = if opening.access == Access::Read { World::settled } else { World::rewritten };
            let path = reach(world, path, Touch("opening"))?;
            let file = platform::open(&path, opening)?;
            let facts = platform::facts(&file.metadata()?);
            let origin = (facts.kind == FileKind::Regular).then_some((path, opening.access));
            Ok(Opened { handle: world.endpoints.add(number, file, origin), facts })
        })
    }

    pub fn make_fifo(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(platform::make_fifo(&world.settled(path, Touch("making"))?)?)
        })
    }

    /// Makes an empty file with a new name, by default among the system's temporary files.
    pub fn make_temporary(&mut self, directory: Option<&Path>, suffix: &str) -> Outcome<Bytes> {
        self.act(Topic::Other, |world, _| {
            let usual = if world.sandbox.is_some() { PathBuf::new() } else { std::env::temp_dir() };
            // The suffix is the program's, and may lead elsewhere.
            let mut sample = world
                .settled(&directory.unwrap_or(&usual).join(format!("zstep{suffix}")), Touch("making"))?;
            if suffix.contains('/') || !sample.pop() {
                return Err(super::Errno::INVALID);
            }
            let directory = sample;
            let file = tempfile::Builder::new().prefix("zstep").suffix(suffix).tempfile_in(directory)?;
            let real = file.keep().map_err(|failure| failure.error)?.1;
            Ok(super::bytes_of(&world.apparent(real)).into())
        })
    }

    pub fn make_directory(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(fs::create_dir(world.settled(path, Touch("making"))?)?)
        })
    }

    pub fn remove_directory(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(fs::remove_dir(world.settled(path, Touch("removing"))?)?)
        })
    }

    pub fn remove(&mut self, path: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(fs::remove_file(world.settled(path, Touch("removing"))?)?)
        })
    }

    pub fn rename(&mut self, from: &Path, to: &Path) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(fs::rename(world.settled(from, Touch("moving"))?, world.rewritten(to, Touch("writing"))?)?)
        })
    }

    pub fn set_mode(&mut self, path: &Path, mode: u32) -> Outcome<()> {
        self.affect(Effect::File, Topic::Output, |world, _| {
            Ok(platform::set_mode(&world.settled(path, Touch("changing"))?, mode)?)
        })
    }
}
