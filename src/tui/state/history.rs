//! What was typed at the prompts, in this run and in earlier ones.
//!
//! The file has a heading with its version, and then a line for each entry: its kind, a tab and its text.
//! Entries are appended, so that several zsteps can share it. It is a convenience, so its faults are not told.

use std::fs::{self, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Purpose;
use crate::host::Outcome;
use crate::host::atomic::{self, Readers};

const HEADING: &str = "zstep history 1\n";
/// How many entries of the file are read. It is cut down to these when it has twice as many.
const KEPT: usize = 1000;

#[derive(Default)]
pub struct History {
    /// Oldest first.
    lines: FxHashMap<String, Vec<String>>,
    file: Option<PathBuf>,
}

impl History {
    /// A file of another version is neither read nor written.
    pub fn open(file: Option<PathBuf>) -> Self {
        let text = match file.as_ref().map(fs::read) {
            Some(Ok(bytes)) => String::from_utf8_lossy(&bytes).into_owned(),
            Some(Err(error)) if error.kind() == ErrorKind::NotFound => HEADING.into(),
            _ => String::new(),
        };
        let (Some(file), Some(entries)) = (file, text.strip_prefix(HEADING)) else { return Self::default() };
        let entries: Vec<&str> = entries.split_inclusive('\n').collect();
        let latest = &entries[entries.len().saturating_sub(KEPT)..];
        if entries.len() > 2 * KEPT {
            replace(&file, &latest.concat()).ok();
        }
        let mut history = Self { lines: FxHashMap::default(), file: Some(file) };
        for (kind, line) in latest.iter().filter_map(|entry| entry.strip_suffix('\n')?.split_once('\t')) {
            history.remember(kind, line);
        }
        history
    }

    pub fn of(&self, purpose: &Purpose) -> &[String] {
        self.lines.get(purpose.kind()).map_or(&[], Vec::as_slice)
    }

    pub fn add(&mut self, purpose: &Purpose, line: &str) {
        if line.is_empty() || self.of(purpose).last().is_some_and(|last| last == line) {
            return;
        }
        self.remember(purpose.kind(), line);
        if let Some(file) = &self.file {
            let entry = format!("{}\t{line}\n", purpose.kind());
            match OpenOptions::new().append(true).open(file) {
                Ok(mut file) => file.write_all(entry.as_bytes()).ok(),
                Err(_) if file.exists() => None,
                Err(_) => replace(file, &entry).ok(),
            };
        }
    }

    fn remember(&mut self, kind: &str, line: &str) {
        let lines = self.lines.entry(kind.into()).or_default();
        lines.retain(|earlier| earlier != line);
        lines.push(line.to_owned());
    }
}

/// The new file can be read by its owner only, since what is typed may be a patient's data.
fn replace(path: &Path, entries: &str) -> Outcome<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    atomic::replace(path, format!("{HEADING}{entries}").as_bytes(), Readers::Owner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_outlast_a_run_and_a_newer_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/history");
        let open = || History::open(Some(path.clone()));
        for line in ["a", "b", "a"] {
            open().add(&Purpose::Code, line);
        }
        assert_eq!(open().of(&Purpose::Code), ["b", "a"]);
        assert!(open().of(&Purpose::Command).is_empty());
        fs::write(&path, "zstep history 2\n").unwrap();
        open().add(&Purpose::Code, "c");
        assert_eq!(fs::read_to_string(&path).unwrap(), "zstep history 2\n");
    }
}
