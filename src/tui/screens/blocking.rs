//! Work that holds the screen still.

use std::path::PathBuf;

pub enum BlockingTask {
    /// The checks of a lesson.
    Test,
    /// A recording.
    Save(PathBuf),
}

/// How far it has got.
pub enum TaskPhase {
    Asked(BlockingTask),
    /// A frame has said what is about to be done.
    Announced(BlockingTask),
    /// It has heeded a Ctrl-C, whose key is still to come.
    Cancelled,
}
