//! Keeping a run's history within its memory.
//!
//! Fewer snapshots only make going back slower. But no step can be replayed without the host's records
//! of it, its journal and logs. So it is only when those outgrow their share that the past is given up.

use super::Timeline;

pub const DEFAULT_BUDGET: usize = 256 << 20;

/// However young a run is, it may take the memory of this many snapshots, if the budget has that. That keeps
/// the one before the last, without which a few steps back could mean a replay from the start.
const LEAST_SNAPSHOTS: usize = 4;

impl Timeline {
    pub fn budget(&self) -> usize {
        self.budget
    }

    pub fn set_budget(&mut self, bytes: usize) {
        self.budget = bytes;
        self.keep_to_budget();
    }

    /// About how many bytes the history takes.
    pub fn weight(&self) -> usize {
        self.history.weight() + self.records_weight()
    }

    /// The past can only be given up as far as a snapshot, so a flood needs some on its way.
    pub(super) fn has_recorded_much(&self) -> bool {
        self.host.history_bytes() > self.recorded + self.records_share() / 4
    }

    pub(super) fn keep_to_budget(&mut self) {
        while self.host.history_bytes() > self.records_share()
            && !self.is_rehearsing
            && !self.host.has_tape()
            && let Some((step, first)) = self.history.forget_first(self.now.step)
        {
            let devices = first.target.jobs().into_iter().flat_map(|job| first.target.devices(job.id));
            let open: Vec<_> = devices.filter_map(|device| device.log).collect();
            self.host.forget_past(first.mark, step.0, &open);
            self.interventions.retain(|at, _| *at >= step);
            self.forget_branches_before(step);
        }
        let room = self.budget.saturating_sub(self.records_weight());
        let allowance = self.pace.allowance.max(LEAST_SNAPSHOTS * self.history.last_weight());
        self.history.thin(self.now.step, if self.is_live() { room.min(allowance) } else { room });
    }

    fn records_share(&self) -> usize {
        self.budget / 4
    }

    /// A record that grows is copied, and so is there twice for a while.
    fn records_weight(&self) -> usize {
        2 * self.host.history_bytes()
    }
}
