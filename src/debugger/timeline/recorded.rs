//! What a replay on another machine needs besides the host's answers, and going over a run again.
//!
//! Steps are stored by the count of the program's own commands, since the library's differ between releases.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Checkpoint, Intervention, Phase, Timeline};
use crate::debugger::PIECE;
use crate::host::{Mark, cancel, thread_time};
use crate::target::{Goal, Step, Stop, Target};

/// The processor time that the commands of a review may take.
const REVIEW: Duration = Duration::from_millis(50);

#[derive(Serialize, Deserialize)]
pub struct RecordedRun {
    /// Where the user was.
    here: Position,
    edge: Position,
    is_waiting: bool,
    interventions: Vec<(Position, Intervention)>,
    notes: Vec<(Position, String)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Position {
    /// How many of the program's own commands had been reached.
    own: u64,
    /// The step, if it was at a command of the library.
    within_library: Option<Step>,
}

impl Timeline {
    /// Replays all of the run from the launch on, unless the user cancels that, and comes back.
    pub fn record(&mut self) -> RecordedRun {
        let (here, (step, edge)) = (self.checkpoint(), (self.now.step, self.edge));
        self.leave_edge();
        self.host.seek(Mark::default());
        self.beginning.reloaded(&mut self.host).ok();
        self.host.seek(here.mark);
        self.restore(Step(0));

        let named = self.interventions.keys().chain(self.notes.keys()).chain([&step, &edge.step]);
        let mut positions = BTreeMap::new();
        for step in named.copied().collect::<BTreeSet<_>>() {
            self.run_to(Step(step.0.saturating_sub(1)));
            let before = self.target.own_steps();
            self.run_to(step);
            let own = self.target.own_steps();
            positions.insert(step, Position { own, within_library: (own == before).then_some(step) });
        }
        let is_waiting = edge.phase == Phase::Waiting;
        while is_waiting && self.host.is_replaying() && self.run_piece(Step(edge.step.0 + 1)) {}
        self.return_to(here);

        let at = |step: &Step| positions.get(step).copied().unwrap_or_default();
        RecordedRun {
            here: at(&step),
            edge: at(&edge.step),
            is_waiting,
            interventions: self
                .interventions
                .iter()
                .map(|(step, intervention)| (at(step), intervention.clone()))
                .collect(),
            notes: self.notes.iter().map(|(step, note)| (at(step), note.clone())).collect(),
        }
    }

    /// Goes through a recorded run while the host plays its tape. It gives the step that the user was at, and
    /// whether the whole of the run came about again.
    pub fn follow(
        &mut self,
        RecordedRun { here, edge, is_waiting, interventions, notes }: RecordedRun,
    ) -> (Step, bool) {
        let (mut interventions, notes) = (BTreeMap::from_iter(interventions), BTreeMap::from_iter(notes));
        let named: BTreeSet<Position> =
            interventions.keys().chain(notes.keys()).chain([&here, &edge]).copied().collect();
        let mut step = Step(1);
        for position in named {
            self.run_to_position(position);
            if position == here {
                step = self.now.step;
            }
            self.notes.extend(notes.get(&position).map(|note| (self.now.step, note.clone())));
            // Only a forged recording has one that the program does not accept.
            interventions
                .remove(&position)
                .into_iter()
                .for_each(|intervention| _ = self.intervene(intervention));
        }
        let is_whole = self.target.own_steps() >= edge.own;
        (step, self.finish_tape(is_waiting) && is_whole)
    }

    /// Plays what the last command had got while it waited. It says whether that was all that the tape had.
    pub(super) fn finish_tape(&mut self, is_waiting: bool) -> bool {
        let last = self.now.step;
        while is_waiting
            && self.now.step == last
            && self.host.has_tape_left()
            && self.run_piece(Step(last.0 + 1))
        {}
        let is_whole = !self.host.has_tape_left();
        self.host.stop_playing();
        self.kept_keys.clear();
        is_whole
    }

    fn run_to_position(&mut self, Position { own, within_library }: Position) {
        while let Some(left @ 1..) = own.checked_sub(self.target.own_steps())
            && self.run_piece(Step(self.now.step.0.saturating_add(left)))
        {}
        while within_library.is_some_and(|step| self.now.step < step)
            && self.target.own_steps() == own
            && self.run_piece(Step(self.now.step.0 + 1))
        {}
    }

    pub(super) fn run_to(&mut self, step: Step) {
        while self.now.step < step && self.run_piece(step) {}
    }

    /// Runs some way towards `limit` on the answers that are known. It is false if the program can go no further.
    pub(super) fn run_piece(&mut self, limit: Step) -> bool {
        if self.halt().is_some() || self.hindrance.is_some() || cancel::is_requested() {
            return false;
        }
        let (step, played) = (self.now.step, self.host.tape_played());
        match self.run(Goal::to(limit.min(Step(step.0 + PIECE)))).0 {
            Stop::Waiting(wait) if wait.retry != Some(Duration::ZERO) => {
                self.was_replay || self.now.step > step || self.host.tape_played() > played
            }
            _ => true,
        }
    }

    /// Replays from `start` up to the present a step at a time, until `look` finds something, and comes back.
    /// Nobody has asked for that, so it leaves off if the commands are heavy.
    pub fn review<T>(
        &mut self,
        start: Checkpoint,
        mut look: impl FnMut(&dyn Target) -> Option<T>,
    ) -> Option<T> {
        let (here, end, mut found) = (self.checkpoint(), self.now.step, None);
        self.return_to(start);
        let mut spent = Duration::ZERO;
        while found.is_none() && self.now.step.0 + 1 < end.0 && self.halt().is_none() && spent < REVIEW {
            let (began, (stop, _)) = (thread_time(), self.run(Goal::to(Step(self.now.step.0 + 1))));
            spent += thread_time() - began;
            match stop {
                _ if self.hindrance.take().is_some() => break,
                Stop::Waiting(_) if !self.was_replay || cancel::should_give_up() => break,
                Stop::Waiting(_) => {}
                _ => found = look(self.target()),
            }
        }
        self.return_to(here);
        found
    }
}
