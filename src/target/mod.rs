//! What the debugger needs of a program, whatever its language: run it, see where it is, look inside.
//!
//! A language implements [`Target`]. Nothing here knows a language or the debugger.

mod damage;
mod event;
mod inspect;
mod nodes;
mod run;
mod source;
mod tutor;

pub use event::{Event, EventKind, Interest, Lookout, Probe, Reduction, Write};
pub use inspect::{Call, Entry, Frame, FrameKind, Job, JobId, JobState, Path};
pub use nodes::{
    Decoded, Edit, Nodes, PathVisitor, Reading, Sieve, ValueVisitor, Vantage, Verdict, keys_from,
    scan_entries,
};
pub use run::{Goal, Report, Scope, Step, Stop, Wait};
pub use source::{Diagnostic, Language, Location, Origin, Source, SourceLine, Span};
pub use tutor::{Abbreviation, Explanation, Topic, Tutor};

use std::any::Any;

use crate::device::DeviceView;
use crate::host::Host;

/// A request that a target turns down, in words for the user: the cause, then the next step.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

impl Refusal {
    /// For what needs a [`Rewind`], from a target that has none.
    pub fn irreversible() -> Self {
        Self("This program cannot go backwards. `restart` runs it again.".into())
    }
}

/// A program that is paused, and runs when it is told to.
///
/// Methods that take `&self` change nothing that the program can observe.
pub trait Target: Any {
    /// Runs until `goal` is met or something else stops it. It never blocks.
    fn run(&mut self, host: &mut Host, goal: &Goal) -> Stop;

    /// Makes the next [`Target::run`] execute `code`, a line as typed at the language's prompt, in
    /// the innermost frame. Its commands are steps, and it ends with [`Stop::Executed`].
    fn execute(&mut self, code: &str) -> Result<(), Refusal>;

    /// Makes the next [`Target::run`] pass over the command that the program is paused or has failed at, without
    /// doing it. That ends with [`Stop::Executed`], at the next command.
    fn skip(&mut self) -> Result<(), Refusal> {
        Err(Refusal("This program cannot skip a command. Edit the source instead.".into()))
    }

    /// Makes the changes so far outlast the process. Call it only at the live edge of a run.
    fn commit(&mut self, host: &mut Host) -> Result<(), Refusal>;

    /// Replaces the set of commands that give [`Stop::Breakpoint`].
    /// The set is no part of the program's state: all snapshots of a run share it.
    fn set_breakpoints(&self, commands: &[Location]);

    /// The commands that start on a line, from left to right.
    fn commands(&self, line: &SourceLine) -> Vec<Span>;

    /// The node that `reference` means in a job now, whether or not it is defined.
    fn probe(&self, job: JobId, reference: &str, interest: Interest) -> Result<Probe, Refusal>;

    /// Replaces what this copy of the program tells of, while a goal is alert. After an event, the run
    /// ends at the next command at the latest. Until then it should be about as fast as without.
    fn look_out(&mut self, lookout: &Lookout);

    /// The events since the last call, oldest first.
    fn take_events(&mut self) -> Vec<Event>;

    /// The step that the program is paused at. A new target is at step 0, before any command.
    fn step(&self) -> Step;

    /// How many of the steps so far are at the program's own commands, and not in zstep's library.
    fn own_steps(&self) -> u64 {
        self.step().0
    }

    /// The call that the next command runs in. Cheap enough to ask at every step.
    fn call(&self) -> Call;

    /// The innermost `limit` calls that a job is in, innermost first.
    fn calls(&self, job: JobId, limit: usize) -> Vec<Call>;

    /// The next command, or `None` after the end. Cheap enough to ask at every step.
    fn location(&self) -> Option<Location>;

    /// The jobs that have not ended, in the order they started.
    fn jobs(&self) -> Vec<Job>;

    /// The innermost `limit` frames of a job, innermost first.
    fn frames(&self, job: JobId, limit: usize) -> Vec<Frame>;

    /// What the call named by the last goal's [`Scope`] returned, as the language prints it.
    fn returned(&self) -> Option<String>;

    /// The first line with a command at or after `place`: `label+n^routine` or `file:line`.
    fn resolve(&self, place: &str) -> Result<SourceLine, Refusal>;

    /// The language's name for a line, such as `total+4^orders`. [`Target::resolve`] accepts it.
    fn place(&self, line: &SourceLine) -> String;

    /// A job's variable tree.
    fn nodes(&self, job: JobId, vantage: Vantage) -> Box<dyn Nodes + '_>;

    /// The places that a user may want to go to, or those `within` one of them, such as a routine's labels.
    fn outline(&self, _within: Option<&str>) -> Vec<String> {
        Vec::new()
    }

    /// The places that a line calls or goes to.
    fn callees(&self, _line: &SourceLine) -> Vec<String> {
        Vec::new()
    }

    /// The value of `expression` as the language prints it, worked out on a copy of the program.
    fn evaluate(&self, job: JobId, expression: &str) -> Result<String, Refusal>;

    /// Whether `condition` is true, worked out on a copy of the program.
    fn holds(&self, job: JobId, condition: &str) -> Result<bool, Refusal>;

    /// The lines that the language's own dump command prints for `reference`, or for all locals.
    fn dump(&self, job: JobId, reference: Option<&str>) -> Result<Vec<String>, Refusal>;

    /// The devices that a job has open, its principal device first.
    fn devices(&self, job: JobId) -> Vec<DeviceView>;

    /// A line as it runs, if macros or substitution make that differ from how it is written.
    fn expansion(&self, _job: JobId, _line: &SourceLine) -> Option<String> {
        None
    }

    /// Explanations, help and hints, if the language has any.
    fn tutor(&self) -> Option<&dyn Tutor> {
        None
    }

    /// How to go back in time, if this target can.
    fn rewind(&self) -> Option<&dyn Rewind>;
}

/// A target that is a value: given the same answers from its host, a copy does the same again.
pub trait Rewind {
    /// A cheap copy of the whole program, which shares its large parts with the original.
    fn snapshot(&self) -> Box<dyn Target>;

    /// About how many bytes this copy keeps alive that `later`, a copy from the same run, does not.
    /// It is asked several times a second, so it should sample what is large.
    fn weight_beyond(&self, later: &dyn Target) -> usize;

    /// Whether what has been committed, such as globals on disk, is no longer as this copy has it.
    fn has_store_changed(&self) -> bool {
        false
    }

    /// Whether a commit of this copy stores what one of `other` does, whose source may differ.
    fn stores_as(&self, _other: &dyn Target) -> bool {
        true
    }

    /// Starts the program again as it was started before, reading its source through `host`. This copy is at
    /// step 0, and the new one begins with the same stored data.
    fn reloaded(&self, host: &mut Host) -> Result<Box<dyn Target>, Refusal>;
}
