//! The snapshots of a run, from which any of its steps can be reached by replay.
//!
//! There are never more than [`CAPACITY`]. Those that stay lie further apart the further they are
//! from the user, so the cost of going back grows with the distance and not with the run.

use std::collections::BTreeMap;

use crate::host::Mark;
use crate::target::{Step, Target};

const CAPACITY: usize = 48;

/// The program before one of its commands, and how much of the journal it had used by then.
pub struct Snapshot {
    pub target: Box<dyn Target>,
    pub mark: Mark,
}

pub struct History<T = Snapshot>(BTreeMap<Step, T>);

impl<T> History<T> {
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Adds a snapshot of the step that the user is at.
    pub fn keep(&mut self, step: Step, snapshot: T) {
        self.0.insert(step, snapshot);
        if self.0.len() > CAPACITY
            && let Some(spare) = self.least_missed(step)
        {
            self.0.remove(&spare);
        }
    }

    /// The last snapshot that is not after `step`.
    pub fn nearest(&self, step: Step) -> Option<(Step, &T)> {
        self.0.range(..=step).next_back().map(|(step, snapshot)| (*step, snapshot))
    }

    pub fn forget_after(&mut self, step: Step) {
        self.0.retain(|kept, _| *kept <= step);
    }

    /// The snapshot that leaves the smallest gap for its distance from `focus`. Both ends stay.
    fn least_missed(&self, focus: Step) -> Option<Step> {
        let steps = self.0.keys().map(|step| step.0).collect::<Vec<_>>();
        let losses = steps.array_windows().map(|&[before, step, after]| {
            (Step(step), (after - before) as f64 / step.abs_diff(focus.0) as f64)
        });
        losses.min_by(|ours, theirs| ours.1.total_cmp(&theirs.1)).map(|(step, _)| step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replay_is_never_much_longer_than_the_way_back() {
        let (mut history, end) = (History::new(), 10_000);
        (0..=end).for_each(|step| history.keep(Step(step), ()));
        assert_eq!(history.0.len(), CAPACITY);
        for step in 0..end {
            let (nearest, ()) = history.nearest(Step(step)).unwrap();
            assert!(step - nearest.0 <= end - step, "{step} is reached from {nearest:?}");
        }
    }
}
