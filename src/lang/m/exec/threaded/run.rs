//! What the ops of one turn share, beyond their job, and how they count its commands.

use crate::host::preempt;
use crate::lang::m::exec::watch::{self, Observer};
use crate::lang::m::exec::{Flow, Jobs, OpResult, Process, Turn};
use crate::target::Step;

/// Closures call each other, and Rust does not promise to make those calls jumps. So no more than this many run
/// before they all return.
const MOST_OPS: u32 = 1000;

pub struct Run<'a, 't> {
    pub others: &'a mut Jobs,
    pub turn: &'a mut Turn<'t>,
    pub observer: Observer<'a>,
    is_attentive: bool,
    is_in_library: Option<bool>,
    /// The step at which the budget will have no command left. The clock is behind while closures run.
    end: Step,
    outcome: Option<OpResult>,
}

/// How many commands may yet begin, in the upper half, and how many ops may run. It stays in a register.
#[derive(Clone, Copy)]
pub struct Budget(u32);

/// Laid out as a [`Budget`].
#[derive(Clone, Copy)]
pub struct Cost(u32);

const COMMAND: u32 = 1 << 16;

impl Cost {
    pub const OF_OP: Self = Self(1);
    pub const PROHIBITIVE: Self = Self(Self::MOST_COMMANDS * COMMAND);
    const MOST_COMMANDS: u32 = MOST_OPS + 1;

    pub fn with_command(self) -> Self {
        Self(self.0 + if self.0 < Self::PROHIBITIVE.0 { COMMAND } else { 0 })
    }
}

impl Budget {
    #[inline(always)]
    pub fn pay(self, cost: Cost) -> Option<Self> {
        const SIGNS: u32 = 0x8000_8000;
        Some(Self(self.0.wrapping_sub(cost.0))).filter(|left| left.0 & SIGNS == 0)
    }

    #[inline(always)]
    fn commands(self) -> u64 {
        (self.0 / COMMAND).into()
    }
}

/// Whether the next op or command needs more than a closure gives it.
#[inline(always)]
pub fn needs_attention(process: &Process) -> bool {
    process.locals().has_pending_writes() || process.partition.has_objects_to_close() || preempt::is_due()
}

impl<'a, 't> Run<'a, 't> {
    pub fn new(others: &'a mut Jobs, turn: &'a mut Turn<'t>, observer: Observer<'a>, is_attentive: bool) -> Self {
        Self { others, turn, observer, is_attentive, is_in_library: None, end: Step(0), outcome: None }
    }

    /// Control may have passed to other code. It gives whether each op of that needs a close look.
    #[inline(always)]
    pub fn arrive(&mut self, process: &Process) -> bool {
        let (code, is_in_library) = (&process.stack().frame().code, process.stack().is_in_library());
        if self.is_in_library != Some(is_in_library) {
            self.is_in_library = Some(is_in_library);
            self.turn.clock.set_in_library(is_in_library);
            self.turn.host.set_in_library(is_in_library);
        }
        self.observer.arrive(process, self.turn);
        self.is_attentive && {
            watch::notice_arrival(self.turn, code);
            watch::needs_close_look(self.turn.debug, code)
        }
    }

    #[inline(always)]
    pub(super) fn budget(&mut self) -> Budget {
        self.renew(Budget(MOST_OPS))
    }

    /// After an op that may have moved the clock or its alarm.
    #[inline(always)]
    pub(super) fn renew(&mut self, left: Budget) -> Budget {
        let commands = self.turn.clock.commands_before_alarm().min(MOST_OPS.into());
        self.end = Step(self.turn.now().0 + commands);
        Budget(commands as u32 * COMMAND + left.0 % COMMAND)
    }

    #[inline(always)]
    pub(super) fn now(&self, left: Budget) -> Step {
        Step(self.end.0 - left.commands())
    }

    /// Brings the clock up to date.
    #[inline(always)]
    pub(super) fn settle(&mut self, left: Budget) {
        self.turn.clock.advance_to(self.now(left));
    }

    pub(super) fn set_outcome(&mut self, outcome: OpResult) {
        self.outcome = Some(outcome);
    }

    pub(super) fn take_outcome(&mut self) -> OpResult {
        self.outcome.take().unwrap_or(Ok(Flow::Onward))
    }
}
