//! Counting a run's steps, and knowing at which of them the scheduler has work to do.

use crate::target::Step;

/// The most commands that a job runs while another one is ready.
pub const TURN: u64 = 1000;

#[derive(Clone)]
pub struct Clock {
    steps: u64,
    /// From this step on, every command gets a closer look.
    alarm: u64,
    /// The library's steps in the stretches that have ended. Their number changes from release to release, so nothing
    /// that is stored may depend on it.
    library_steps: u64,
    /// The last step before the present stretch, if the library is running.
    in_library_since: Option<u64>,
    /// The count of own steps at which the running job's turn is over.
    turn_end: u64,
    /// The step at which Ctrl-C and the memory are next asked after.
    next_poll: u64,
}

impl Default for Clock {
    fn default() -> Self {
        Self { steps: 0, alarm: 0, library_steps: 0, in_library_since: None, turn_end: TURN, next_poll: TURN }
    }
}

impl Clock {
    #[inline(always)]
    pub fn now(&self) -> Step {
        Step(self.steps)
    }

    /// The steps whose commands are not the library's.
    pub fn own_steps(&self) -> u64 {
        self.steps - self.all_library_steps()
    }

    fn all_library_steps(&self) -> u64 {
        self.library_steps + self.in_library_since.map_or(0, |since| self.steps.saturating_sub(since))
    }

    #[inline(always)]
    pub fn is_in_library(&self) -> bool {
        self.in_library_since.is_some()
    }

    /// Call it whenever control passes to other code.
    #[inline]
    pub fn set_in_library(&mut self, is_in_library: bool) {
        if is_in_library != self.in_library_since.is_some() {
            self.library_steps = self.all_library_steps();
            self.in_library_since = is_in_library.then_some(self.steps);
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.steps += 1;
    }

    /// For a command that has been counted, and does not run after all.
    pub fn untick(&mut self) {
        self.steps -= 1;
    }

    /// For commands that have been counted elsewhere.
    #[inline(always)]
    pub fn advance_to(&mut self, step: Step) {
        self.steps = step.0;
    }

    /// How many commands may begin before one needs a closer look.
    #[inline(always)]
    pub fn commands_before_alarm(&self) -> u64 {
        self.alarm.saturating_sub(self.steps + 1)
    }

    /// Sets the alarm for `limit`, the end of the turn or the next poll, whichever comes first.
    pub fn set_alarm(&mut self, limit: Step) {
        self.alarm = limit.0.min(self.turn_end + self.all_library_steps()).min(self.next_poll);
    }

    pub fn end_turn_in(&mut self, steps: u64) {
        (self.turn_end, self.next_poll) = (self.own_steps() + steps, self.steps + steps);
    }

    pub fn poll_now(&mut self) {
        self.next_poll = self.steps;
    }

    /// Whether a poll is due. If so, the next is a turn away.
    pub fn take_poll(&mut self) -> bool {
        let is_due = self.steps >= self.next_poll;
        if is_due {
            self.next_poll = self.steps + TURN;
        }
        is_due
    }

    /// Whether the turn is over. If so, another begins.
    pub fn take_turn_end(&mut self) -> bool {
        let is_over = self.own_steps() >= self.turn_end;
        if is_over {
            self.turn_end = self.own_steps() + TURN;
        }
        is_over
    }
}
