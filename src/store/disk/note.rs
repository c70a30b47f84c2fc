//! A line of text beside the database: who has it open, or else how it was when it was closed.
//!
//! The note is only advice. It is not the lock, and one that is missing or cannot be written costs
//! no more than a vaguer message or a full check of the file.

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use std::{env, fs, process};

const HELD: &str = "zstep 1 held by ";
const CLOSED: &str = "zstep 1 closed at ";

/// Says that this process holds the database, until it is dropped.
pub struct Note {
    database: PathBuf,
    /// Cleared after a fault, so that the next opening checks the whole file.
    pub is_sound: bool,
}

impl Note {
    pub fn leave(database: &Path) -> Self {
        let words: Vec<_> = env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
        write(database, &format!("{HELD}process {} ({})", process::id(), words.join(" ")));
        Self { database: database.to_owned(), is_sound: true }
    }
}

impl Drop for Note {
    fn drop(&mut self) {
        write(&self.database, &seal(&self.database).filter(|_| self.is_sound).unwrap_or_default());
    }
}

pub fn holder(database: &Path) -> Option<String> {
    Some(read(database)?.strip_prefix(HELD)?.replace(char::is_control, " "))
}

/// Whether the file's length and time are still those with which zstep closed it.
pub fn vouches_for(database: &Path) -> bool {
    read(database).is_some_and(|note| Some(note) == seal(database))
}

fn seal(database: &Path) -> Option<String> {
    let metadata = fs::metadata(database).ok()?;
    let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
    Some(format!("{CLOSED}{} with {} bytes", modified.as_nanos(), metadata.len()))
}

fn place(database: &Path) -> PathBuf {
    database.with_added_extension("zstep-note")
}

fn read(database: &Path) -> Option<String> {
    fs::read_to_string(place(database)).ok()
}

fn write(database: &Path, note: &str) {
    fs::write(place(database), note).ok();
}
