//! How far to run, and why a run stopped.

use std::time::Duration;

use super::{JobId, Location};

/// A moment in a run: the pause before its n-th command, counted from 1 across all jobs.
///
/// An uncaught error and the end of the program each take a step of their own.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
pub struct Step(pub u64);

/// Where a run should stop. It runs the command that it is paused at before it looks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Goal {
    /// Stop at this step at the latest.
    pub limit: Step,
    /// Stop at the first command within this scope.
    pub scope: Option<Scope>,
    /// Stop at the commands given to `set_breakpoints`, and after the events given to `look_out`.
    pub is_alert: bool,
}

impl Goal {
    /// Runs to `limit` and looks for nothing else.
    pub fn to(limit: Step) -> Self {
        Self { limit, scope: None, is_alert: false }
    }
}

/// The commands of one job's calls that began before a given step.
///
/// With the current step, that is this call and its callers: "next". With the step at which this
/// call began, it is only its callers: "finish". With the largest step, it is any command: "step".
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub job: JobId,
    pub entered_before: Step,
    /// Whether commands in zstep's own library routines count.
    pub library: bool,
}

/// When several apply at one command, the later variant is the one given.
#[derive(Clone, Debug)]
pub enum Stop {
    /// At the goal's limit, or before it after an event.
    Limit,
    /// At a command in the goal's scope.
    InScope,
    /// At a command with a breakpoint.
    Breakpoint,
    /// At a command where the program itself asks for the debugger. Replay meets it again.
    Break,
    /// The code given to `execute` is done or has failed. The program is back at its own command,
    /// at a new step.
    Executed(Result<(), Report>),
    /// In the middle of a command, after an operation that the lookout asked for.
    Reduced,
    /// In the middle of a command, and nothing can go on for now. Run again to retry.
    Waiting(Wait),
    /// No trap dealt with an error. If the failing command's frame is still there, running again
    /// retries that command. Otherwise the program has ended, and the report's step leads back.
    Failed(Report),
    /// Every job has ended. The variables of the first one can still be seen.
    Finished { status: u8 },
}

/// What a program is waiting for. While its host replays, a retry needs no wait.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wait {
    /// Some job reads the principal device, so a key may end the wait.
    pub keys: bool,
    /// Retry after this long even if no key comes.
    pub retry: Option<Duration>,
    /// Set when the jobs wait only for each other: one line for each, saying who holds what.
    pub deadlock: Vec<String>,
}

/// An error in the program.
#[derive(Clone, Debug)]
pub struct Report {
    /// The step of the last command that began before the error.
    pub step: Step,
    pub place: String,
    /// The part of the failing command that is at fault.
    pub location: Option<Location>,
    /// As the language's own system words it, with its error name.
    pub message: String,
    /// What went wrong and what to try, in plain words.
    pub explanation: String,
}
