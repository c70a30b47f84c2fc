//! A line of text beside the database: whose turn it is, or else how the file was when the last turn ended.
//!
//! The note is only advice. It is not the lock, and one that is missing or cannot be written costs
//! no more than a vaguer message or a full check of the file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use std::{fs, process};

use tempfile::NamedTempFile;

use crate::store::access::LockHolder;

const HELD: &str = "zstep 1 held by ";
const CLOSED: &str = "zstep 1 closed at ";

/// Says that this process holds the database, until it is dropped.
pub struct LockNote {
    database: PathBuf,
    place: PathBuf,
    text: String,
    /// Unless it is set, the next opening checks the whole file.
    pub is_sound: bool,
}

impl LockNote {
    /// `call` is the kind of call. Its arguments are nobody else's business.
    pub fn leave(database: &Path, call: &str) -> Self {
        let (place, text) = (place(database), format!("{HELD}process {}, {call}", process::id()));
        write(&place, &text).ok();
        Self { database: database.to_owned(), place, text, is_sound: false }
    }
}

impl Drop for LockNote {
    fn drop(&mut self) {
        // If the file has been replaced, the note may be that of the new file's holder.
        if fs::read_to_string(&self.place).is_ok_and(|text| text == self.text) {
            let seal = seal(&self.database).filter(|_| self.is_sound);
            seal.map_or_else(|| fs::remove_file(&self.place), |seal| write(&self.place, &seal)).ok();
        }
    }
}

pub fn holder(database: &Path) -> LockHolder {
    // zstep 0.1.0 adds its command line in brackets.
    let named =
        |note: String| Some(note.strip_prefix(HELD)?.split(" (").next()?.replace(char::is_control, " "));
    LockHolder::new(read(database).and_then(named))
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

/// It is the same by whichever link the file is reached.
fn place(database: &Path) -> PathBuf {
    fs::canonicalize(database).as_deref().unwrap_or(database).with_added_extension("zstep-note")
}

fn read(database: &Path) -> Option<String> {
    fs::read_to_string(place(database)).ok()
}

/// A temporary file is for its owner only, whatever the note was that it replaces.
fn write(place: &Path, text: &str) -> io::Result<()> {
    let mut draft = NamedTempFile::with_prefix_in(".zstep-", place.parent().unwrap_or(place))?;
    draft.write_all(text.as_bytes())?;
    Ok(draft.persist(place).map(drop)?)
}
