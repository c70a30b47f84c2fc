//! The file that keeps one program's breakpoints from one session to the next.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use directories::ProjectDirs;
use serde::{Deserialize, Serialize};

use super::{Breakpoint, Clauses, Subject};
use crate::host::Outcome;
use crate::host::atomic::{self, Readers};
use crate::target::Refusal;

const VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub struct Remembered(PathBuf);

#[derive(Deserialize)]
struct Heading {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    version: u32,
    #[serde(default)]
    breakpoints: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    clauses: Clauses,
    on: Subject,
}

impl Remembered {
    pub fn at(path: PathBuf) -> Self {
        Self(path)
    }

    /// The file for a program, in the user's data directory.
    pub fn of(program: &Path) -> Option<Self> {
        let program = fs::canonicalize(program).ok()?;
        let digest = crc32fast::hash(program.as_os_str().as_encoded_bytes());
        let name = format!("{}-{digest:08x}.toml", program.file_name()?.display());
        Some(Self(ProjectDirs::from("", "", "zstep")?.data_dir().join("breakpoints").join(name)))
    }

    pub(in crate::debugger) fn load(&self) -> Result<Vec<(Subject, Clauses)>, Refusal> {
        let text = match fs::read_to_string(&self.0) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            text => text.map_err(|error| self.unusable(error))?,
        };
        let damaged = |error: toml::de::Error| self.unusable(error.message());
        if toml::from_str::<Heading>(&text).map_err(damaged)?.version > VERSION {
            return Err(self.unusable("a newer zstep wrote it"));
        }
        let contents: Contents = toml::from_str(&text).map_err(damaged)?;
        Ok(contents.breakpoints.into_iter().map(|entry| (entry.on, entry.clauses)).collect())
    }

    pub(in crate::debugger) fn save(&self, breakpoints: &[Breakpoint]) -> Result<(), Refusal> {
        if breakpoints.is_empty() && !self.0.exists() {
            return Ok(());
        }
        let entry = |it: &Breakpoint| Entry { clauses: it.clauses.clone(), on: it.subject.clone() };
        let contents = Contents { version: VERSION, breakpoints: breakpoints.iter().map(entry).collect() };
        let text = toml::to_string(&contents).map_err(|error| self.unusable(error))?;
        self.replace(&text).map_err(|error| self.unusable(error))
    }

    fn replace(&self, text: &str) -> Outcome<()> {
        self.0.parent().map_or(Ok(()), fs::create_dir_all)?;
        atomic::replace(&self.0, text.as_bytes(), Readers::Owner)
    }

    fn unusable(&self, cause: impl fmt::Display) -> Refusal {
        let path = self.0.display();
        Refusal(format!(
            "Breakpoints are not remembered, since {path} cannot be used: {cause}. Mend or remove it."
        ))
    }
}
