//! Plain data about a paused program: its jobs, frames and variables.

use std::fmt;

use super::{Location, Step};
use crate::value::Subscript;

/// Jobs are numbered in the order they start. The program itself is job 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JobId(pub u32);

#[derive(Clone, Debug)]
pub struct Job {
    pub id: JobId,
    /// What the language calls it, such as `$JOB=4711 worker^orders`.
    pub name: String,
    pub state: JobState,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JobState {
    Ready,
    /// With what it waits for, such as `LOCK ^ord(7)`.
    Waiting(String),
}

/// One activation of a routine, function or error trap. A block belongs to the call around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub job: JobId,
    /// The last step before the call's first command. It is 0 for the program's outermost call.
    pub entered: Step,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub kind: FrameKind,
    pub place: String,
    /// The command that the frame is at.
    pub location: Location,
    /// The parameters with their present values, such as `id=1042`. For a trap, the error.
    pub arguments: String,
}

impl Frame {
    /// What is said of it after its place.
    pub fn remark(&self) -> String {
        match self.kind {
            FrameKind::Call => self.arguments.clone(),
            FrameKind::Block => "(block)".into(),
            FrameKind::Dynamic => format!("({})", self.location.line.source.title.to_lowercase()),
            FrameKind::Trap => format!("(trap) {}", self.arguments),
            FrameKind::Prompt => "(prompt)".into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    Call,
    Block,
    /// Code that was made while the program ran.
    Dynamic,
    Trap,
    Prompt,
}

/// The keys that lead from the root of the variable tree to a node: a branch, a name, subscripts.
/// Paths sort in the order that the tree shows them.
pub type Path = [Subscript];

/// A node of the variable tree. Its text is safe to put on a terminal, and cut if it is very long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The last key of its path.
    pub key: Subscript,
    /// A branch's title, or a reference such as `^ord(1042,"note")`.
    pub name: String,
    /// As the language prints it after `name=`.
    pub value: Option<String>,
    /// A remark to show beside it. A branch that has one starts folded.
    pub summary: Option<String>,
    pub has_children: bool,
}

/// As the language's dump command prints it.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.value.iter().try_for_each(|value| write!(f, "={value}"))
    }
}
