//! The file that keeps one program's breakpoints from one session to the next.

use std::collections::HashSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;
use serde::{Deserialize, Serialize};

use super::{Breakpoint, Clauses, Subject};
use crate::host::Errno;
use crate::host::atomic::{self, Readers};

const VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub struct BreakpointFile {
    path: PathBuf,
    /// What this debugger last loaded or saved. Any other entry is another debugger's, and stays.
    own: Vec<SavedBreakpoint>,
}

#[derive(Clone, Debug)]
pub struct FileError {
    pub path: PathBuf,
    pub fault: FileFault,
}

#[derive(Clone, Debug)]
pub enum FileFault {
    Io(Errno),
    /// In the words of the TOML library.
    Damaged(String),
    Newer,
}

#[derive(Deserialize)]
struct Heading {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    version: u32,
    #[serde(default)]
    breakpoints: Vec<SavedBreakpoint>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct SavedBreakpoint {
    #[serde(flatten)]
    clauses: Clauses,
    on: Subject,
}

impl BreakpointFile {
    pub fn at(path: PathBuf) -> Self {
        Self { path, own: Vec::new() }
    }

    /// The file for a program, in the user's data directory.
    pub fn of(program: &Path) -> Option<Self> {
        let program = fs::canonicalize(program).ok()?;
        let digest = crc32fast::hash(program.as_os_str().as_encoded_bytes());
        let name = format!("{}-{digest:08x}.toml", program.file_name()?.display());
        Some(Self::at(ProjectDirs::from("", "", "zstep")?.data_dir().join("breakpoints").join(name)))
    }

    pub(in crate::debugger) fn load(&mut self) -> Result<Vec<(Subject, Clauses)>, FileError> {
        self.own = self.read()?;
        Ok(self.own.iter().cloned().map(|entry| (entry.on, entry.clauses)).collect())
    }

    pub(in crate::debugger) fn is_empty(&self) -> bool {
        self.read().unwrap_or_default().is_empty()
    }

    fn read(&self) -> Result<Vec<SavedBreakpoint>, FileError> {
        let text = match fs::read_to_string(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            text => text.map_err(|error| self.unusable(FileFault::Io(error.into())))?,
        };
        let damaged = |error: toml::de::Error| self.unusable(FileFault::Damaged(error.message().into()));
        if toml::from_str::<Heading>(&text).map_err(damaged)?.version > VERSION {
            return Err(self.unusable(FileFault::Newer));
        }
        let contents: Contents = toml::from_str(&text).map_err(damaged)?;
        Ok(contents.breakpoints)
    }

    pub(in crate::debugger) fn save(&mut self, breakpoints: &[Breakpoint]) -> Result<(), FileError> {
        if breakpoints.is_empty() && !self.path.exists() {
            return Ok(());
        }
        let entry = |it: &Breakpoint| SavedBreakpoint { clauses: it.clauses.clone(), on: it.subject.clone() };
        let own: Vec<_> = breakpoints.iter().map(entry).collect();
        let spelled = |entry: &SavedBreakpoint| toml::to_string(entry).ok();
        let known: HashSet<_> = own.iter().chain(&self.own).map(spelled).collect();
        let others = self.read()?.into_iter().filter(|entry| !known.contains(&spelled(entry)));
        let contents =
            Contents { version: VERSION, breakpoints: own.iter().cloned().chain(others).collect() };
        self.own = own;
        let text = toml::to_string(&contents)
            .map_err(|error| self.unusable(FileFault::Damaged(error.to_string())))?;
        self.replace(&text).map_err(|error| self.unusable(FileFault::Io(error)))
    }

    fn replace(&self, text: &str) -> Result<(), Errno> {
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        atomic::replace(&self.path, text.as_bytes(), Readers::Owner)
    }

    fn unusable(&self, fault: FileFault) -> FileError {
        FileError { path: self.path.clone(), fault }
    }
}
