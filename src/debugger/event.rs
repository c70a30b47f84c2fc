//! What happens while a request is on its way.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::PathBuf;

use super::{FileError, Reply, StopReason};
use crate::target::{Step, TargetError};

/// How many remarks can be looked at again.
const KEPT: usize = 1000;

#[derive(Clone, Debug)]
pub enum DebuggerEvent {
    /// The program has written these bytes of the terminal's log.
    Output(Range<usize>),
    /// The terminal's log ends here now, since the program has gone back.
    OutputRewound(usize),
    Remark(Remark),
    Warning(Warning),
    /// A search has ended with this, and the program is where it was.
    Answer(Reply),
    Stopped(Box<Stopped>),
}

#[derive(Clone, Debug)]
pub enum Remark {
    /// What a breakpoint logs.
    Log(String),
    /// A reason to pause that another came before.
    AlsoStopped(StopReason),
}

#[derive(Clone, Debug)]
pub enum Warning {
    Unstored(TargetError),
    /// Another process holds this database, so the run works on a copy.
    OnCopy(PathBuf),
    /// Why the host has refused the program something, a sentence each.
    Refused(Vec<String>),
    BreakpointsNotSaved(FileError),
    /// A recording could be followed only as far as this.
    RecordingCutShort(Step),
}

#[derive(Clone, Debug)]
pub struct Stopped {
    pub reason: StopReason,
    pub bookmark: Option<BookmarkHere>,
    pub hint: Option<Hint>,
}

#[derive(Clone, Debug)]
pub struct BookmarkHere {
    /// Counted from 1.
    pub number: usize,
    pub count: usize,
    pub note: String,
}

/// A classic mistake, in the language's words.
#[derive(Clone, Debug)]
pub struct Hint {
    pub text: String,
    /// Its step and place, if it was on the way here and not in the next command.
    pub passed: Option<(Step, String)>,
}

#[derive(Default)]
pub(super) struct Events {
    unread: Vec<DebuggerEvent>,
    remarks: VecDeque<Remark>,
}

impl Events {
    pub fn push(&mut self, event: DebuggerEvent) {
        self.unread.push(event);
    }

    pub fn remark(&mut self, remark: Remark) {
        if self.remarks.len() == KEPT {
            self.remarks.pop_front();
        }
        self.remarks.push_back(remark.clone());
        self.push(DebuggerEvent::Remark(remark));
    }

    pub fn also_stopped(&mut self, reason: StopReason) {
        if !matches!(reason, StopReason::Start | StopReason::Arrived) {
            self.remark(Remark::AlsoStopped(reason));
        }
    }

    pub fn warn(&mut self, warning: Warning) {
        self.push(DebuggerEvent::Warning(warning));
    }

    pub fn take(&mut self) -> Vec<DebuggerEvent> {
        std::mem::take(&mut self.unread)
    }

    pub fn remarks(&self) -> Vec<Remark> {
        self.remarks.iter().cloned().collect()
    }
}
