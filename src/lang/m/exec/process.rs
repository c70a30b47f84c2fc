//! All that belongs to one job, and its stack of frames.

use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Origins;
use super::actions::{Breaks, Locks, Specials, Transaction};
use super::control::{Errors, Hidden};
use super::frame::{Frame, Kind};
use super::variables::{Kept, Locals, Naming, Reference};
use crate::host::{Deadline, Host};
use crate::lang::m::compile::bytecode::Code;
use crate::lang::m::compile::compile_direct_mode;
use crate::lang::m::dialect::settings::{Environment, Settings, Switches};
use crate::lang::m::functions::Context;
use crate::lang::m::loader::classes::Catalog;
use crate::lang::m::loader::routines::SearchPath;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::io::Io;
use crate::lang::m::runtime::system::System;
use crate::target::{JobId, Origin};
use crate::value::Value;

/// Unless the environment gives the stack a size.
const MOST_FRAMES: usize = 100_000;

#[derive(Clone)]
pub struct Process {
    pub frame: Frame,
    pub(super) callers: Vec<Frame>,
    pub(super) registers: Vec<Option<Value>>,
    /// What indirection and `Op::Settle` have left, numbered like the registers.
    pub(super) references: Vec<Kept>,
    pub locals: Locals,
    pub(super) hidden: Vec<Hidden>,
    pub test: bool,
    pub id: JobId,
    /// $JOB.
    pub number: i64,
    /// The entry reference that it was started at.
    pub title: Value,
    pub state: ProcessState,
    pub settings: Settings,
    pub(super) environment: Rc<Environment>,
    pub(super) switches: Switches,
    /// The frame that would be one more than this is refused with STACKCRIT.
    pub(super) most_frames: usize,
    /// When $ZMAXTPTIME runs out for the open transaction.
    pub(super) transaction_deadline: Option<Deadline>,
    pub(super) context: Context,
    pub(super) naming: Naming,
    pub(super) errors: Errors,
    pub(super) specials: Specials,
    pub(super) locks: Locks,
    pub(super) transaction: Option<Box<Transaction>>,
    /// How many levels it has open in the machine's log.
    pub(super) logged_levels: usize,
    pub(super) breaks: Breaks,
    /// When the HANG or LOCK that it is in gives up.
    pub(super) deadline: Option<Deadline>,
    pub(super) linked: Rc<FxHashMap<Name, Rc<Code>>>,
    pub(super) catalog: Rc<Catalog>,
    pub search: SearchPath,
    pub io: Io,
    /// The device whose WRITE calls its mnemonic space, by InterSystems' I/O redirection.
    pub(super) redirected: Option<Value>,
    pub(super) system: System,
    /// Where strings are put together.
    pub(super) buffer: Vec<u8>,
}

#[derive(Clone)]
pub enum ProcessState {
    Ready,
    Waiting(BlockedOn),
    Ended { status: u8 },
}

#[derive(Clone)]
pub struct BlockedOn {
    /// The command.
    pub what: &'static str,
    pub keys: bool,
    pub retry: Option<Duration>,
    pub locks: Vec<Reference>,
}

impl Process {
    pub(super) fn first(host: &mut Host, origins: &Origins, settings: Settings, arguments: &str) -> Self {
        let (io, system) = (Io::new(host, settings.chset), System::new(host));
        let mut process = Self::new(host, origins, settings, io, system);
        process.specials.set_command_line(arguments.into());
        process
    }

    pub(super) fn new(
        host: &mut Host,
        origins: &Origins,
        settings: Settings,
        io: Io,
        system: System,
    ) -> Self {
        let linked = origins.linked.iter().filter(|code| code.class.is_none());
        let linked = linked.filter_map(|code| Some((code.routine?, Rc::clone(code))));
        let specials = Specials::new(host, settings, &origins.environment);
        let mut process = Self {
            frame: Frame::root(Rc::new(compile_direct_mode(settings))),
            callers: Vec::new(),
            registers: Vec::new(),
            references: Vec::new(),
            redirected: None,
            locals: Locals::default(),
            hidden: Vec::new(),
            test: true,
            id: JobId(0),
            number: host.process_id().into(),
            title: Value::EMPTY,
            state: ProcessState::Ready,
            settings,
            environment: Rc::clone(&origins.environment),
            switches: origins.environment.switches,
            most_frames: origins.environment.most_frames.unwrap_or(MOST_FRAMES),
            transaction_deadline: None,
            context: Context::new(settings.chset),
            naming: match settings.dialect.has_namespaces {
                true => Naming::of_namespaces(Rc::clone(&origins.protected)),
                false => Naming::new(specials.global_directory().clone()),
            },
            errors: Errors::new(host, settings),
            specials,
            locks: Locks::default(),
            transaction: None,
            logged_levels: 0,
            breaks: Breaks::default(),
            deadline: None,
            linked: Rc::new(linked.collect()),
            catalog: Rc::default(),
            search: origins.search.clone(),
            io,
            system,
            buffer: Vec::new(),
        };
        process.inherit(&origins.environment);
        process
    }

    /// Innermost first, without the root.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::once(&self.frame).chain(self.callers.iter().rev()).filter(|frame| frame.kind != Kind::Root)
    }

    /// The frame that NEW, QUIT and GOTO act on.
    #[inline]
    pub(super) fn owner(&self) -> &Frame {
        if !self.frame.kind.is_transparent() {
            return &self.frame;
        }
        self.callers.iter().rfind(|frame| !frame.kind.is_transparent()).unwrap_or(&self.frame)
    }

    /// The innermost frame that is in a routine, and so says what a label alone means.
    pub fn routine_frame(&self) -> Option<&Frame> {
        self.frames().find(|frame| frame.code.routine.is_some())
    }

    /// Code that the library makes at run time is the library's too.
    #[inline]
    pub fn is_in_library(&self) -> bool {
        self.routine_frame().is_some_and(|frame| frame.code.source.origin == Origin::Library)
    }

    /// $ZPOSITION.
    pub fn place(&self) -> String {
        self.routine_frame().map(Frame::place).unwrap_or_default()
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.state, ProcessState::Ended { .. })
    }

    pub fn linked_routines(&self) -> impl Iterator<Item = &Rc<Code>> {
        self.linked.values().chain(self.catalog.codes())
    }
}
