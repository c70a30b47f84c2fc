//! Replaying a program that fills the memory.
//!
//! A replay makes anew what the later snapshots still hold. So a run that grows leaves snapshots on its way, and when
//! memory is tight a replay goes on from each that it comes to, and drops its own copy.

use super::{Checkpoint, Hindrance, Timeline};
use crate::host::memory::{self, Usage};
use crate::target::Step;

/// A snapshot is due when the program has taken this part of all the memory since the last.
const GROWTH: u64 = 16;

impl Timeline {
    pub(super) fn has_grown_much(&self) -> bool {
        let Usage { used, allowed } = memory::usage();
        self.is_live() && used.saturating_sub(self.used_at_snapshot) > allowed / GROWTH
    }

    /// Call it before a snapshot is kept. Those that growth calls for must not be thinned out as a young run's are.
    pub(super) fn allow_for_growth(&mut self) {
        if self.has_grown_much() {
            let bytes = usize::try_from(memory::usage().allowed / GROWTH / 2).unwrap_or(usize::MAX);
            self.pace.allowance = self.pace.allowance.saturating_add(bytes);
        }
    }

    /// Call it before a piece of a replay. It gives the step that the piece may go to, if it may begin.
    pub(super) fn make_room(&mut self) -> Option<Step> {
        let Usage { used, allowed } = memory::usage();
        if used < allowed / 8 * 3 {
            return Some(self.edge.step);
        }
        if let Some((step, snapshot)) = self.history.nearest(self.now.step)
            && step == self.now.step
            && !self.is_underway()
        {
            let (target, mark) = (snapshot.target.snapshot(), snapshot.mark);
            self.take_up(Checkpoint { target, mark, now: self.now, halt: None });
        }
        if memory::take_exhaustion() {
            self.hindrance = Some(Hindrance::Memory);
            return None;
        }
        Some(self.history.step_after(self.now.step).unwrap_or(self.edge.step))
    }
}
