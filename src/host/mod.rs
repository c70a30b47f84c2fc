//! The world outside a program: clock, keys, files, commands, sockets and SQL.
//!
//! Every question to the outside, and every effect on it, is numbered and its answer journaled. A
//! machine that is put back to a snapshot, with the host put back to the [`Mark`] of that moment,
//! asks the same questions again. It gets the same answers, never waits, and repeats no effect.
//! Nothing here knows a language, and only [`Host::wait`] is meant to block.

mod allocator;
pub(crate) mod atomic;
mod barrier;
pub(crate) mod cancel;
mod clock;
pub mod confinement;
mod consent;
mod console;
mod effects;
mod endpoints;
mod file_history;
mod files;
mod future;
mod journal;
mod log;
mod loss;
pub mod memory;
mod network;
pub mod patience;
mod platform;
pub mod preempt;
mod processes;
pub mod progress;
mod question;
mod sampler;
mod sandbox;
mod signals;
mod source_file;
mod sources;
mod sql;
mod stopwatch;
mod tape;
pub(crate) mod text;
mod variables;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;
use std::{fmt, io};

use serde::{Deserialize, Serialize};

pub use allocator::Allocator;
pub(crate) use barrier::Due;
pub(crate) use clock::{Deadline, Moment, Variables};
pub(crate) use consent::Consent;
pub(crate) use effects::Effect;
pub(crate) use endpoints::{Handle, Received};
pub(crate) use files::{Access, Facts, FileKind, Opened, Opening};
pub(crate) use future::AbandonedFuture;
pub(crate) use log::{Log, LogId};
pub(crate) use loss::Loss;
pub(crate) use memory::Point;
pub use memory::memory_allowed;
pub(crate) use network::{Address, Link};
pub use platform::{
    FileId, NAME as PLATFORM, canonical, end_by_closed_pipe, file_id, file_id_at, is_locked_by_ancestor,
    is_null_device, on_signals, processor_time, restore_terminal_on_abort, shell_line, shielded_shell,
    signal, signal_named, spelling, survive_size_limit, suspend, thread_time, with_full_stack,
};
pub use platform::{allow_many_files, enforcement};
pub(crate) use processes::{Child, Ending, Launch, Streams};
pub(crate) use sampler::Sampler;
pub use sandbox::Sandbox;
pub use signals::{CtrlC, Signal, SignalGuard};
pub(crate) use source_file::{EditError, SourceFile};
pub(crate) use sources::Edit;
pub(crate) use sql::{Rows, SqlError, SqlStatement, SqlValue};
pub(crate) use stopwatch::Stopwatch;
pub(crate) use tape::{Contents, NumberedTape, PlayableTape, Tape};
pub(crate) use variables::VariableChanges;

use barrier::Barrier;
use effects::EffectCounts;
use endpoints::Endpoints;
use journal::Journal;
use question::{Question, Subject, Topic};

/// How long a reader that takes nothing may hold up a user who quits or restarts.
pub const PATIENCE: Duration = Duration::from_secs(5);

/// What a program's principal device is connected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Principal {
    /// A terminal that exists only as a log of output and a queue of keys.
    Emulated { columns: u16, rows: u16 },
    /// The standard streams of zstep itself.
    Stdio,
}

/// Whether the run can be rewound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum History {
    Keep,
    /// No journal, no log but an emulated terminal's, and buffered output.
    Discard,
}

/// A point in the history of a host.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Mark {
    questions: u64,
    terminal: usize,
    effects: EffectCounts,
}

impl Mark {
    /// How many bytes the emulated terminal had been given.
    pub fn output(self) -> usize {
        self.terminal
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Divergence {
    /// This step wrote something else.
    Output(u64),
    /// It has asked more than the run ever did.
    Questions,
}

/// An error of the operating system. On Windows too, it has the number that Unix gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub struct Errno(i32);

impl Errno {
    /// The answer of a detached host.
    pub const NOT_PERMITTED: Self = Self(1);
    pub const NOT_FOUND: Self = Self(2);
    /// The answer to a question that was given up, and is to be asked again.
    pub const INTERRUPTED: Self = Self(4);
    /// The same for an effect that the user has yet to allow. No system has this number.
    pub const UNALLOWED: Self = Self(-1);
    /// The answer to a confined user who names a file elsewhere. No system has this one either.
    const OUTSIDE: Self = Self(-2);
    pub const INPUT_OUTPUT: Self = Self(5);
    pub const CLOSED: Self = Self(9);
    /// The answer of a sandbox, which is the system's "Permission denied".
    pub const BLOCKED: Self = Self(13);
    pub const EXISTS: Self = Self(17);
    pub const IS_DIRECTORY: Self = Self(21);
    pub const INVALID: Self = Self(22);
    pub const TOO_LARGE: Self = Self(27);
    const DISK_FULL: Self = Self(28);
    const READ_ONLY: Self = Self(30);

    pub fn errno(self) -> i32 {
        self.0
    }

    pub fn kind(self) -> io::ErrorKind {
        platform::error_of(self.0).kind()
    }
}

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Self {
        // A library that adds the path to an error keeps only its kind.
        let usual = [Self::NOT_FOUND, Self::BLOCKED, Self::TOO_LARGE, Self::DISK_FULL, Self::READ_ONLY];
        let alike = || usual.into_iter().find(|errno| errno.kind() == error.kind());
        platform::errno_of(&error).map(Self).or_else(alike).unwrap_or(Self::INVALID)
    }
}

/// The system's words for it: `No such file or directory`.
impl fmt::Display for Errno {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::OUTSIDE {
            return f.write_str("it is outside your folder");
        }
        f.write_str(&system_text(self.0))
    }
}

pub fn system_text(errno: i32) -> String {
    platform::error_of(errno).to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

pub type Outcome<T> = Result<T, Errno>;

pub struct Host {
    journal: Journal,
    world: World,
    tape_session: Option<tape::TapeSession>,
    /// The first is the emulated terminal's.
    logs: Vec<Log>,
    /// How much of the terminal's log lies before the present position.
    terminal: usize,
    /// The effects before the present position, and before the live edge.
    effects: EffectCounts,
    edge_effects: EffectCounts,
    /// In a rehearsal, the first step whose output was not what the log has.
    divergence: Option<u64>,
    step: u64,
    is_in_library: bool,
    is_behind: bool,
    detached: bool,
    has_raw_source: bool,
}

/// What is really out there. A replay never touches it.
struct World {
    directory: PathBuf,
    barrier: Rc<Barrier>,
    console: console::ConsoleState,
    endpoints: Endpoints,
    files: file_history::FileHistory,
    gaps: tape::UnknownRanges,
    history: History,
    children: processes::Children,
    sources: sources::Sources,
    database: sql::Database,
    loss: Option<Loss>,
    process_id: u32,
    variable_changes: VariableChanges,
    sandbox: Option<Rc<Sandbox>>,
    consent: Option<Rc<Consent>>,
    /// Another machine's, which stand in for some of ours.
    variables: Variables,
    /// Why actions were refused, until the user is told.
    blocked: Vec<String>,
}

impl Host {
    pub fn new(principal: Principal, history: History) -> Self {
        let barrier = Rc::<Barrier>::default();
        let world = World {
            directory: std::env::current_dir().unwrap_or_default(),
            console: console::ConsoleState::new(principal, Rc::clone(&barrier)),
            endpoints: Endpoints::new(history, Rc::clone(&barrier)),
            barrier,
            files: Default::default(),
            gaps: Default::default(),
            history,
            children: processes::Children::default(),
            sources: sources::Sources::default(),
            database: sql::Database::default(),
            loss: None,
            process_id: std::process::id(),
            variable_changes: VariableChanges::default(),
            sandbox: None,
            consent: None,
            variables: Variables::default(),
            blocked: Vec::new(),
        };
        Self {
            journal: Journal::new(history),
            world,
            tape_session: None,
            logs: vec![Log::new(0)],
            terminal: 0,
            effects: EffectCounts::default(),
            edge_effects: EffectCounts::default(),
            divergence: None,
            step: 0,
            is_in_library: false,
            is_behind: false,
            detached: false,
            has_raw_source: false,
        }
    }

    /// A host for a throw-away copy of a machine. It answers questions that change nothing, sends
    /// output nowhere, and refuses the rest with [`Errno::NOT_PERMITTED`].
    pub fn detached() -> Self {
        let mut host = Self::new(Principal::Emulated { columns: 80, rows: 24 }, History::Discard);
        host.detached = true;
        if let Some(sandbox) = Sandbox::in_force() {
            (host.world.directory, host.world.sandbox) = (sandbox.directory().to_owned(), Some(sandbox));
        }
        host
    }

    /// Makes relative paths start at `directory`, rather than where zstep was started.
    #[must_use]
    pub fn in_directory(mut self, directory: &Path) -> Self {
        self.world.directory.push(directory);
        self
    }

    /// Where relative paths start. It is the same for the whole run.
    pub fn directory(&self) -> &Path {
        &self.world.directory
    }

    pub fn is_detached(&self) -> bool {
        self.detached
    }

    pub fn position(&self) -> Mark {
        Mark { questions: self.journal.position(), terminal: self.terminal, effects: self.effects }
    }

    pub fn seek(&mut self, mark: Mark) {
        self.journal.seek(mark.questions);
        self.leave_storing_to_driver();
        (self.terminal, self.effects) = (mark.terminal, mark.effects);
    }

    /// Whether the next answer comes from the journal.
    #[inline]
    pub fn is_replaying(&self) -> bool {
        self.journal.is_replaying()
    }

    /// Tells whether the steps that follow have been run before. The journal cannot, after its last question.
    pub fn set_behind(&mut self, is_behind: bool) {
        self.is_behind = is_behind;
    }

    pub fn is_behind(&self) -> bool {
        self.is_behind
    }

    /// Whether what the program does now is new, and counts.
    #[inline]
    fn is_at_edge(&self) -> bool {
        !self.is_behind && !self.detached
    }

    /// Frees what only a replay from before `mark`, which is at `step`, would need. The logs of the
    /// devices that are `open` there keep enough to make their pictures.
    pub fn forget_past(&mut self, mark: Mark, step: u64, open: &[LogId]) {
        self.journal.forget_before(mark.questions);
        self.world.endpoints.forget_before(mark.questions);
        self.world.files.forget_before(mark.questions);
        self.forget_logs_before(step, open);
    }

    /// Begins or ends a rehearsal: a replay by a program that has been edited, and so may not do the
    /// same again. It never reaches the outside, and [`Host::divergence`] tells if it strays.
    pub fn set_rehearsing(&mut self, is_rehearsing: bool) {
        self.journal.seal(is_rehearsing);
        self.divergence = None;
    }

    /// How a rehearsal has strayed from the run, if that has shown.
    pub fn divergence(&self) -> Option<Divergence> {
        self.divergence.map(Divergence::Output).or(self.journal.is_overrun().then_some(Divergence::Questions))
    }

    /// Has a replay repeat what `live` gives, though that may no longer be worked out the same.
    pub fn remembered(&mut self, live: impl FnOnce(&Self) -> Option<Bytes>) -> Option<Bytes> {
        let answer = if self.is_replaying() { None } else { live(self) };
        self.ask(Topic::TerminalReply, |_| Ok(answer)).ok()?
    }

    /// Tells which step makes the output that follows.
    #[inline]
    pub fn set_step(&mut self, step: u64) {
        self.step = step;
    }

    /// Tells whether it is zstep's own library that asks the questions that follow.
    #[inline]
    pub fn set_in_library(&mut self, is_in_library: bool) {
        self.is_in_library = is_in_library;
    }

    /// About how much memory the journal and the logs take.
    pub fn history_bytes(&self) -> usize {
        self.journal.weight() + self.world.files.weight() + self.logs.iter().map(Log::weight).sum::<usize>()
    }

    /// Asks a question that changes nothing outside.
    #[inline]
    fn ask<'a, T: journal::Answer>(
        &mut self,
        question: impl Into<Question<'a>>,
        live: impl FnOnce(&mut World) -> Outcome<T>,
    ) -> Outcome<T> {
        match self.tape_session {
            None => self.journal.answer(question.into().topic, || live(&mut self.world)),
            Some(_) => self.ask_with_tape(question.into(), live),
        }
    }

    /// Has an effect that the user is told of before the future that it lies in is given up.
    fn affect<'a, T: journal::Answer>(
        &mut self,
        effect: Effect,
        question: impl Into<Question<'a>>,
        live: impl FnOnce(&mut World, u64) -> Outcome<T>,
    ) -> Outcome<T> {
        self.count(effect);
        self.act(question, live)
    }

    /// Has an effect on the outside, after any output that is still held back. `live` also gets the
    /// effect's number in the journal.
    fn act<'a, T: journal::Answer>(
        &mut self,
        question: impl Into<Question<'a>>,
        live: impl FnOnce(&mut World, u64) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.detached {
            return Err(Errno::NOT_PERMITTED);
        }
        let (question, number) = (question.into(), self.journal.position());
        self.ask(question, |world| {
            if !matches!(
                question.topic,
                Topic::Keys | Topic::Read | Topic::Receive | Topic::Accept | Topic::Exit
            ) {
                world.barrier.pass()?;
            }
            world.endpoints.flush();
            live(world, number)
        })
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // Whoever wants to know has asked by now.
        self.finish(PATIENCE).ok();
    }
}

/// The path that a program means by these bytes.
pub fn path_of(bytes: &[u8]) -> PathBuf {
    platform::os_string(bytes).into()
}

pub fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

pub type Bytes = Rc<[u8]>;

#[cfg(test)]
mod tests;
