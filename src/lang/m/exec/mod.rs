//! The machine that runs bytecode. It is a value: a clone is a snapshot of every job.
//!
//! Calls, XECUTE, indirection and traps are frames on the machine's own stack, so it can stop before
//! any command. An op that has to wait leaves the frame at that op, and is run again later.

mod actions;
mod bulk;
mod control;
mod durability;
mod execute;
mod frame;
pub mod launch;
mod library_steps;
mod loading;
mod objects;
mod operands;
mod process;
mod schedule;
mod strings;
mod variables;
mod watch;
mod weight;

use std::collections::VecDeque;
use std::rc::Rc;

pub use actions::Chosen;
pub use control::{Binding, Place, Provenance, Scope};
pub use frame::{Frame, Kind};
use library_steps::LibrarySteps;
pub use loading::evaluate_apart;
pub use objects::{DumpRow, Member, Section};
pub use process::{Process, ProcessState};
pub use variables::{Array, CellId, Object, ObjectId, Reference};
pub use watch::{Extent, Home, Watched};

use super::compile::bytecode::Code;
use super::dialect::settings::{Environment, Settings};
use super::error::Fault;
use super::loader::routines::{Library, Recent, SearchPath};
use super::runtime::io::Progress;
use crate::host::Host;
use crate::store::{Database, GlobalName, Globals, WriteLog};
use crate::target::{Stop, WatchState};
use crate::value::{OrderedMap, Value};
use launch::Launch;

/// Who is there when a program fails or asks for a break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attendance {
    Debugger,
    /// BREAK gives GT.M's direct mode, and an uncaught error ends the run.
    Alone,
    /// An uncaught error gives direct mode too.
    DirectMode,
}

/// What every job of a run starts from.
pub struct Origins {
    pub library: Library,
    /// What the texts that indirection has met lately mean. Like the library, it is only a cache.
    pub nodes: Recent<Rc<Reference>, 256>,
    pub attendance: Attendance,
    pub search: SearchPath,
    /// The routines of the program's own file. It starts in the first.
    pub linked: Vec<Rc<Code>>,
    /// The namespaces that a program may not use.
    pub protected: Rc<[String]>,
    pub environment: Rc<Environment>,
    /// How to start the program again.
    pub launch: Option<Launch>,
}

#[derive(Clone)]
pub struct Machine {
    pub origins: Rc<Origins>,
    /// The job whose turn it is.
    pub process: Process,
    /// The other jobs, in the order of their turns.
    others: VecDeque<Process>,
    jobs_started: u32,
    /// As the running job sees them.
    pub globals: Globals,
    /// ObjectScript's open transactions.
    log: WriteLog,
    /// Every global that the program has named.
    pub touched: OrderedMap<GlobalName, ()>,
    /// One for each table that a job has read with SQL.
    followers: Vec<actions::Follower>,
    pub steps: u64,
    library_steps: LibrarySteps,
    /// The count of own steps at which the running job's turn is over.
    turn_end: u64,
    /// The step at which Ctrl-C and the memory are next asked after.
    next_poll: u64,
    random: Option<u64>,
    bulk: bulk::Bulk,
    pub debug: DebugState,
}

/// What the debugger has asked for, and the answers. No program can tell anything about it.
#[derive(Clone, Default)]
pub struct DebugState {
    pub watch: WatchState,
    /// The nodes of the probes, which each job's write barrier shares.
    watched: Option<Rc<[Watched]>>,
    reducing: watch::Progress,
    /// From this step on, every command gets a closer look.
    alarm: u64,
    /// Where the last run ended, if the next may begin with an error there.
    rest: Option<schedule::Rest>,
    /// The line that the next run begins with.
    pub prompt: Option<Rc<Code>>,
    /// Whether the next run passes over the command that it is at.
    pub skips: bool,
    /// What the call outside the goal's scope returned, or what an expression at the prompt came to.
    pub result: Option<Value>,
    /// What a variable at the prompt meant.
    pub reference: Option<Reference>,
    /// Takes what ZWRITE has chosen, in place of listing it, if it is there.
    pub chosen: Option<Vec<Chosen>>,
    /// Takes the lines of ZWRITE in place of the device.
    pub listing: Option<Vec<Vec<u8>>>,
}

/// How to go on after an op that may have changed the frames.
#[must_use]
pub enum Flow {
    Onward,
    /// The op must be run again. The job's state says what it waits for.
    Wait,
    /// The job has ended, or has had its turn.
    Yield,
    Stop(Box<Stop>),
}

pub type OpResult = Result<Flow, Fault>;

impl Flow {
    fn stop(stop: Stop) -> Self {
        Self::Stop(Box::new(stop))
    }
}

impl Machine {
    pub fn new(
        host: &mut Host,
        origins: Origins,
        settings: Settings,
        database: Database,
        arguments: &str,
    ) -> Self {
        Self {
            process: Process::first(host, &origins, settings, arguments),
            origins: Rc::new(origins),
            others: VecDeque::new(),
            jobs_started: 1,
            globals: Globals::new(database),
            log: WriteLog::default(),
            touched: OrderedMap::default(),
            followers: Vec::new(),
            steps: 0,
            library_steps: LibrarySteps::default(),
            turn_end: schedule::TURN,
            next_poll: schedule::TURN,
            random: None,
            bulk: bulk::Bulk::default(),
            debug: DebugState::default(),
        }
    }

    /// The steps whose commands are not the library's.
    pub fn own_steps(&self) -> u64 {
        self.steps - self.library_steps.up_to(self.steps)
    }

    /// Every job that is left, the running one first.
    pub fn processes(&self) -> impl Iterator<Item = &Process> {
        std::iter::once(&self.process).chain(&self.others)
    }

    /// Hands an operation's result to `then`, or has the job wait in the command named `what`.
    fn once_done<T>(
        &mut self,
        what: &'static str,
        progress: Progress<T>,
        then: impl FnOnce(&mut Self, T) -> Result<(), Fault>,
    ) -> OpResult {
        match progress {
            Progress::Done(result) => then(self, result).map(|()| Flow::Onward),
            Progress::Pending { keys, retry } => {
                self.process.state =
                    ProcessState::Waiting(process::BlockedOn { what, keys, retry, locks: Vec::new() });
                Ok(Flow::Wait)
            }
        }
    }
}
