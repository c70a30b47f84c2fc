//! What the ops of one turn share, beyond their job, and how they count its commands.

use crate::host::preempt;
use crate::lang::m::exec::control::returns;
use crate::lang::m::exec::watch::Observer;
use crate::lang::m::exec::{Flow, Jobs, OpResult, Process, Turn};
use crate::target::Step;

/// Closures call each other, and Rust does not promise to make those calls jumps. So no more than this many run
/// before they all return.
const MOST_OPS: u32 = 1000;

pub struct Run<'a, 't, 'o> {
    pub others: &'a mut Jobs,
    pub turn: &'a mut Turn<'t>,
    pub observer: &'a mut Observer<'o>,
    pub minds_arrivals: bool,
    is_traced: bool,
    /// Whether it is in the library, if nobody is to hear of its coming to other code.
    unheard_in_library: Option<bool>,
    /// As [`returns::floor`] gives it.
    floor: u32,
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
    pub fn pay(self, cost: Cost) -> Self {
        Self(self.0.wrapping_sub(cost.0))
    }

    #[inline(always)]
    pub fn is_overdrawn(self) -> bool {
        const SIGNS: u32 = 0x8000_8000;
        self.0 & SIGNS != 0
    }

    pub fn refund(self, cost: Cost) -> Self {
        Self(self.0.wrapping_add(cost.0))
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

impl<'a, 't, 'o> Run<'a, 't, 'o> {
    pub fn new(
        others: &'a mut Jobs,
        turn: &'a mut Turn<'t>,
        observer: &'a mut Observer<'o>,
        minds_arrivals: bool,
    ) -> Self {
        let (floor, is_traced) = (returns::floor(turn), observer.is_tracing());
        let unheard_in_library = (!minds_arrivals && !is_traced).then(|| turn.clock.is_in_library());
        Self {
            others,
            turn,
            observer,
            minds_arrivals,
            is_traced,
            unheard_in_library,
            floor,
            end: Step(0),
            outcome: None,
        }
    }

    #[inline(always)]
    pub fn is_traced(&self) -> bool {
        self.is_traced
    }

    /// Whether anybody is to hear of its coming to other code.
    #[inline(always)]
    pub fn is_heard(&self) -> bool {
        self.unheard_in_library.is_none()
    }

    /// Whether coming to other code needs nothing but a jump.
    #[inline(always)]
    pub fn arrives_unheard(&self, is_in_library: bool) -> bool {
        self.unheard_in_library == Some(is_in_library)
    }

    #[inline(always)]
    pub fn floor(&self) -> u32 {
        self.floor
    }

    #[inline(always)]
    pub fn budget(&mut self) -> Budget {
        self.renew(Budget(MOST_OPS))
    }

    /// After an op that may have moved the clock or its alarm.
    #[inline(always)]
    pub fn renew(&mut self, left: Budget) -> Budget {
        let commands = self.turn.clock.commands_before_alarm().min(MOST_OPS.into());
        self.end = Step(self.turn.now().0 + commands);
        Budget(commands as u32 * COMMAND + left.0 % COMMAND)
    }

    #[inline(always)]
    pub fn now(&self, left: Budget) -> Step {
        Step(self.end.0 - left.commands())
    }

    /// Brings the clock up to date.
    #[inline(always)]
    pub fn settle(&mut self, left: Budget) {
        self.turn.clock.advance_to(self.now(left));
    }

    #[inline(always)]
    pub fn trace_arrival(&mut self, process: &Process, left: Budget) {
        let now = self.now(left);
        self.observer.with_tracing(|tracing| tracing.arrive(process, now));
    }

    #[inline(never)]
    pub fn set_outcome(&mut self, outcome: OpResult) {
        self.outcome = Some(outcome);
    }

    pub fn into_outcome(self) -> OpResult {
        self.outcome.unwrap_or(Ok(Flow::Onward))
    }
}

/// Why the closures have returned. The clock and the innermost frame are then up to date.
pub enum Exit {
    /// The next op must be run by itself.
    Stopped,
    /// The job is in code that has yet to be translated.
    Untranslated,
    /// The run has its outcome.
    Ended,
}
