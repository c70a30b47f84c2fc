//! The whole state of a run. It is a value: a clone is a snapshot of every job.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::launch::Launch;
use super::threaded::Translations;
use super::{DebugState, Jobs, Process, Turn, control, schedule, watch};
use crate::host::Host;
use crate::lang::m::dialect::settings::{Environment, Settings};
use crate::lang::m::error::Fault;
use crate::lang::m::runtime::io::Io;
use crate::lang::m::runtime::system::System;
use crate::lang::m::runtime::{Bulk, Clock, Linker, NodeNames, Reference, SharedGlobals, Watched};
use crate::lang::m::syntax::special::Stored;
use crate::store::StoreError;
use crate::target::{Goal, Interest, JobId, Stop};

/// Who is there when a program fails or asks for a break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Attendance {
    Debugger,
    /// BREAK gives GT.M's direct mode, and an uncaught error ends the run.
    #[default]
    Alone,
    /// An uncaught error gives direct mode too.
    DirectMode,
}

/// What every job of a run starts from.
#[derive(Default)]
pub(super) struct Origins {
    pub attendance: Attendance,
    pub node_names: NodeNames,
    pub translations: RefCell<Translations>,
    /// The namespaces that a program may not use.
    pub protected: Rc<[String]>,
    pub environment: Environment,
    /// How to start the program again.
    pub launch: Option<Launch>,
}

#[derive(Clone)]
pub struct Machine {
    origins: Rc<Origins>,
    /// The job whose turn it is.
    process: Process,
    others: Jobs,
    globals: SharedGlobals,
    clock: Clock,
    bulk: Bulk,
    /// The state of $RANDOM, once it has been used.
    seed: Option<u64>,
}

impl Machine {
    pub(super) fn new(
        host: &mut Host,
        origins: Origins,
        settings: Settings,
        linker: Linker,
        globals: SharedGlobals,
    ) -> Self {
        let (io, system) = (Io::new(host, settings.chset), System::new(host));
        let mut process = Process::new(host, &origins, globals.job(), settings, linker, io, system);
        if let Some(launch) = &origins.launch {
            process.partition.set_stored(Stored::Zcmdline, launch.arguments.join(" ").into());
        }
        if settings.dialect.preprocesses_source {
            process.linker.set_unread_tables(Some(globals.view().clone()));
        }
        Self {
            origins: Rc::new(origins),
            process,
            others: Jobs::default(),
            globals,
            clock: Clock::default(),
            bulk: Bulk::default(),
            seed: None,
        }
    }

    /// Lends out its parts.
    fn split<'a>(
        &'a mut self,
        host: &'a mut Host,
        debug: &'a mut DebugState,
    ) -> (&'a mut Process, &'a mut Jobs, Turn<'a>) {
        let Self { origins, process, others, globals, clock, bulk, seed } = self;
        (process, others, Turn { host, debug, origins, globals, clock, bulk, seed })
    }

    /// Makes the first call. It fails only if that call cannot be made.
    pub(super) fn begin(&mut self, host: &mut Host, entry: Option<&str>) -> Result<(), Fault> {
        let debug = &mut DebugState::default();
        let (process, others, mut turn) = self.split(host, debug);
        if control::prompt::prepare_entry(process, entry)? {
            schedule::run_to_first_command(process, others, &mut turn)?;
        }
        Ok(())
    }

    pub fn run(&mut self, host: &mut Host, debug: &mut DebugState, goal: &Goal) -> Stop {
        let (process, others, mut turn) = self.split(host, debug);
        schedule::run(process, others, &mut turn, goal)
    }

    /// Stores what is committed.
    pub fn commit(&mut self, host: &mut Host) -> Result<(), StoreError> {
        self.globals.store().inspect(|()| host.note_stored())
    }

    /// The job whose turn it is.
    pub fn process(&self) -> &Process {
        &self.process
    }

    pub(super) fn process_mut(&mut self) -> &mut Process {
        &mut self.process
    }

    /// Every job that is left, the running one first.
    pub fn processes(&self) -> impl Iterator<Item = &Process> {
        std::iter::once(&self.process).chain(self.others.iter())
    }

    /// A job that is gone stands for the running one.
    pub fn job(&self, id: JobId) -> &Process {
        self.processes().find(|process| process.id() == id).unwrap_or(&self.process)
    }

    pub fn globals(&self) -> &SharedGlobals {
        &self.globals
    }

    pub(super) fn into_globals(self) -> SharedGlobals {
        self.globals
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn launch(&self) -> Option<&Launch> {
        self.origins.launch.as_ref()
    }

    pub(super) fn environment(&self) -> &Environment {
        &self.origins.environment
    }

    /// A machine that has yet to run, on the globals as `other` sees them.
    pub fn on_globals_of(self, other: &Self) -> Self {
        Self { globals: SharedGlobals::over(other.globals.view().clone()), ..self }
    }

    /// A copy to be looked at, in which one job is the only one and has lost its innermost `frames`.
    pub fn isolated(&self, job: JobId, frames: usize) -> Self {
        let mut copy = self.clone();
        copy.others.switch_to(job, &mut copy.process, &mut copy.globals);
        copy.others.clear();
        (0..frames).for_each(|_| copy.process.partition.pop());
        copy
    }

    /// What is to be watched for a node of the running job. `text` is how the user wrote it.
    pub fn watched(&mut self, node: &Reference, text: &str, interest: Interest) -> Result<Watched, Fault> {
        watch::watched(&mut self.process.partition, &mut self.globals, node, text, interest)
    }

    /// Has the locals of each job, and the globals, note where they are written from now on.
    pub fn begin_summary(&mut self) {
        self.process.partition.locals_mut().begin_summary();
        self.others.begin_summary();
        self.globals.begin_summary();
    }

    /// The memory that a snapshot keeps alive, beyond what a later one shares with it.
    pub fn weight_beyond(&self, later: &Self) -> usize {
        let partitions: FxHashMap<_, _> = later.processes().map(|it| (it.id(), it.partition())).collect();
        let of_job = |process: &Process| {
            size_of::<Process>() + process.partition.weight_beyond(partitions.get(&process.id()).copied())
        };
        self.globals.weight_beyond(&later.globals) + self.processes().map(of_job).sum::<usize>()
    }
}
