//! What the debugger tells its user: the answer to a command, and what the program is doing.

use super::Spec;
use crate::target::{JobId, Refusal, Report, Wait};

/// The answer to a command that was accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The program is on its way. Call `advance` until it pauses.
    Started,
    /// The program is paused at the beginning of a new run.
    Restarted,
    /// The command is done, and there is nothing to say.
    Done,
    /// One sentence on what was done, or on why there was nothing to do.
    Note(String),
    /// What the user asked to see.
    Lines(Vec<String>),
    /// The expression or reference that the user asked to see has no value, for this reason.
    NoValue(Refusal),
    /// Show the help for one command, or for all.
    Help(Option<&'static Spec>),
    Quit,
}

#[derive(Clone, Debug)]
pub enum State {
    /// Call `advance` again at once.
    Running,
    /// Call `advance` again after a key, or when the wait's time is up.
    Waiting(Wait),
    Paused(Reason),
}

/// Why the program is paused.
#[derive(Clone, Debug)]
pub enum Reason {
    /// Before the first command.
    Start,
    /// Where the command was to take it.
    Arrived,
    /// Out of a call, with the value that it returned.
    Returned(Option<String>),
    Breakpoint(u32),
    /// At a breakpoint whose condition could not be worked out.
    ConditionFailed(u32, Refusal),
    /// The program itself asked for the debugger.
    Break,
    /// The user paused it.
    Interrupted,
    /// The user paused it in the middle of a command that waits for keys.
    NeedsInput,
    /// The code given to `exec` is done or has failed.
    Executed(Result<(), Report>),
    /// The code given to `exec` was turned down.
    Refused(Refusal),
    /// The job that was being stepped has ended, and others go on.
    JobEnded(JobId),
    /// The jobs wait only for each other. One line for each says who holds what.
    Deadlock(Vec<String>),
    Failed(Report),
    Finished {
        status: u8,
    },
}

impl Reason {
    /// The reason in a line, unless the pause speaks for itself.
    pub fn headline(&self) -> Option<String> {
        Some(match self {
            Self::Start | Self::Arrived | Self::Executed(Ok(())) => return None,
            Self::Returned(None) => "returned".into(),
            Self::Returned(Some(value)) => format!("returned {value}"),
            Self::Breakpoint(number) => format!("breakpoint {number}"),
            Self::ConditionFailed(number, refusal) => {
                format!("breakpoint {number}, whose condition failed: {refusal}")
            }
            Self::Break => "the program asked for a break".into(),
            Self::Interrupted => "interrupted".into(),
            Self::NeedsInput => "waiting for input".into(),
            Self::Executed(Err(report)) => format!("exec failed: {}", report.message),
            Self::Refused(refusal) => format!("exec failed: {refusal}"),
            Self::JobEnded(job) => format!("job {} ended", job.0),
            Self::Deadlock(_) => "deadlock".into(),
            Self::Failed(report) => format!("error: {}", report.message),
            Self::Finished { status: 0 } => "finished".into(),
            Self::Finished { status } => format!("finished with status {status}"),
        })
    }

    /// What else there is to say, a line each.
    pub fn details(&self) -> &[String] {
        match self {
            Self::Executed(Err(report)) | Self::Failed(report) => std::slice::from_ref(&report.explanation),
            Self::Deadlock(lines) => lines,
            _ => &[],
        }
    }
}
