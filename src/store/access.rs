//! How a process shares the file with others.

use std::fmt;

use super::StoreError;

#[derive(Clone, Copy, Debug)]
pub enum Access {
    /// With the writer's turn, from the first read to the end. Others are told that `call` has it.
    /// A file that cannot be written is read without.
    Turn { call: &'static str, if_busy: IfBusy },
    /// The last commit, which keeps nobody waiting. What is committed to it does not reach the file.
    Snapshot(IntegrityCheck),
}

/// What to do while another process has the turn.
#[derive(Clone, Copy, Debug)]
pub enum IfBusy {
    /// `announce` is told for whom. Ctrl-C or SIGTERM ends the wait, and then zstep.
    Wait {
        announce: fn(&StoreError),
    },
    /// Work on a private copy of the last commit.
    Copy,
    Refuse,
}

/// Whether to look for damage before the first read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegrityCheck {
    Usual,
    /// This process has done so before.
    Done,
}

/// Who has the turn, as far as the note tells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LockHolder(Option<String>);

impl LockHolder {
    pub(super) fn new(description: Option<String>) -> Self {
        Self(description)
    }

    pub(super) fn is_known(&self) -> bool {
        self.0.is_some()
    }
}

impl fmt::Display for LockHolder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_deref().unwrap_or("another process"))
    }
}
