//! Lessons and recordings. `docs/workshop.md` gives their formats.
//!
//! It knows no language and no screen: whoever opens a course says how its programs are started.

mod check;
mod classroom;
mod course;
mod lesson;
mod progress;
mod recording;
mod verify;

use std::io::{self, Write};
use std::path::Path;

pub use check::{Comparison, Exercise, Miss, Start};
pub use classroom::{Classroom, Help};
pub use course::{Course, CourseError};
pub use lesson::{Lesson, Prediction};
pub use recording::{Recording, RecordingError, is_recording};
pub use verify::{Flaw, verify};

/// Writes a file all at once or not at all.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
