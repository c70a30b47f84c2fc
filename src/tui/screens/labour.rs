//! Work that holds the screen still.

use std::path::PathBuf;

pub enum Labour {
    /// The checks of a lesson.
    Test,
    /// A recording.
    Save(PathBuf),
}

/// How far it has got.
pub enum Stint {
    Asked(Labour),
    /// A frame has said what is about to be done.
    Announced(Labour),
    /// It has heeded a Ctrl-C, whose key is still to come.
    Cancelled,
}
