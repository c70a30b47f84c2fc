//! What a replay on another machine needs besides the host's answers, and going over a run again.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Bookmark, Intervention, Moment, Timeline};
use crate::debugger::PIECE;
use crate::host::cancel;
use crate::target::{Goal, Step, Stop, Target};

#[derive(Serialize, Deserialize)]
pub struct Route {
    edge: Moment,
    interventions: Vec<(Step, Intervention)>,
    notes: Vec<(Step, String)>,
}

impl Timeline {
    pub fn route(&self) -> Route {
        let interventions = self.interventions.iter().map(|(step, it)| (*step, it.clone())).collect();
        Route { edge: self.edge, interventions, notes: self.notes.clone().into_iter().collect() }
    }

    /// Call it before the first command has run.
    pub fn follow(&mut self, Route { edge, interventions, notes }: Route) {
        self.edge = self.edge.max(edge);
        (self.interventions, self.notes) = (BTreeMap::from_iter(interventions), BTreeMap::from_iter(notes));
    }

    /// Replays all of the run, unless the user cancels that, and comes back.
    pub fn replay_whole(&mut self) {
        let Some(here) = self.bookmark() else { return };
        self.restore_towards(Step(0));
        while self.now.step < self.edge.step && self.halt().is_none() && !cancel::is_requested() {
            let goal = Goal::to(self.edge.step.min(Step(self.now.step.0 + PIECE)));
            if matches!(self.run(goal).0, Stop::Waiting(_)) && !self.was_replay {
                break;
            }
        }
        self.return_to(here);
    }

    /// Replays from `start` up to the present a step at a time, until `look` finds something, and comes back.
    pub fn review<T>(
        &mut self,
        start: Bookmark,
        mut look: impl FnMut(&dyn Target) -> Option<T>,
    ) -> Option<T> {
        let (here, end, mut found) = (self.bookmark()?, self.now.step, None);
        self.return_to(start);
        while found.is_none() && self.now.step.0 + 1 < end.0 && self.halt().is_none() {
            match self.run(Goal::to(Step(self.now.step.0 + 1))).0 {
                Stop::Waiting(_) if !self.was_replay => break,
                Stop::Waiting(_) => {}
                _ => found = look(self.target()),
            }
        }
        self.return_to(here);
        found
    }
}
