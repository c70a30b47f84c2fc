//! Running a program: how far, and why it stopped.

use std::time::Duration;

use super::{Event, JobId, Location, Subscription, TargetError};
use crate::host::Host;

pub trait Control {
    /// Runs until `goal` is met or something else stops it. It never blocks.
    fn run(&mut self, host: &mut Host, goal: &Goal) -> Stop;

    /// Makes the next [`Control::run`] execute `code`, a line as typed at the language's prompt, in
    /// the innermost frame. Its commands are steps, and it ends with [`Stop::Executed`].
    fn execute(&mut self, code: &str) -> Result<(), TargetError>;

    /// Makes the next [`Control::run`] pass over the command that the program is paused or has failed at, without
    /// doing it. That ends with [`Stop::Executed`], at the next command.
    fn skip(&mut self) -> Result<(), TargetError>;

    /// Makes the changes to the database outlast the process. Call it only on the program at the live edge of a run.
    fn commit(&mut self, _host: &mut Host) -> Result<(), TargetError> {
        Ok(())
    }

    /// Replaces the set of commands that give [`Stop::Breakpoint`].
    /// The set is no part of the program's state: all snapshots of a run share it.
    fn set_breakpoints(&self, commands: &[Location]);

    /// Replaces what this copy of the program tells of, while a goal is alert. After an event, the run
    /// ends at the next command at the latest. Until then it should be about as fast as without.
    fn subscribe(&mut self, subscription: &Subscription);

    /// The events since the last call, oldest first.
    fn take_events(&mut self) -> Vec<Event>;

    /// The step that the program is paused at. A new target is at step 0, before any command.
    fn step(&self) -> Step;

    /// How many of the steps so far are at the program's own commands, and not in zstep's library.
    fn own_steps(&self) -> u64 {
        self.step().0
    }
}

/// What [`Control::execute`] or [`Control::skip`] has asked the next run to do first.
#[derive(Clone)]
pub enum PendingRequest<Code> {
    Execute(Code),
    Skip,
}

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
    /// Stop at this step at the latest. A run also stops when it has had its time, or has to be committed.
    pub limit: Step,
    /// Stop at the first command within this scope.
    pub scope: Option<Scope>,
    /// Stop at the commands given to `set_breakpoints`, and after the events given to `subscribe`.
    pub is_alert: bool,
}

impl Goal {
    /// Runs to `limit` and looks for nothing else.
    pub fn to(limit: Step) -> Self {
        Self { limit, scope: None, is_alert: false }
    }

    /// The same, but no further than so many steps from `now`.
    #[must_use]
    pub fn within(self, steps: u64, now: Step) -> Self {
        Self { limit: self.limit.min(Step(now.0.saturating_add(steps))), ..self }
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
    /// At the goal's limit, or before it.
    Limit,
    /// At a command in the goal's scope.
    InScope,
    /// At a command with a breakpoint.
    Breakpoint,
    /// At a command where the program itself asks for the debugger. Replay meets it again.
    Break,
    /// The code given to `execute` is done or has failed. The program is back at its own command,
    /// at a new step.
    Executed(Result<(), ErrorReport>),
    /// In the middle of a command, after an operation that the subscription asked for.
    Reduced,
    /// In the middle of a command, and nothing can go on for now. Run again to retry.
    Waiting(Wait),
    /// No trap dealt with an error. If the failing command's frame is still there, running again
    /// retries that command. Otherwise the program has ended, and the report's step leads back.
    Failed(ErrorReport),
    /// Every job has ended. The variables of the first one can still be seen.
    Finished { status: u8 },
}

impl Stop {
    /// For an operation that has given up for the user's sake, and is to be run again.
    pub fn given_up() -> Self {
        Self::Waiting(Wait { retry: Some(Duration::ZERO), ..Wait::default() })
    }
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
pub struct ErrorReport {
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
