//! One run of a program, which can be at any of its steps.
//!
//! Going back restores a snapshot and replays. The host repeats its answers, and the timeline
//! repeats the user's interventions, so the replay is the run again. Only the live edge, the furthest
//! point so far, commits.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::history::{History, Snapshot};
use crate::host::Host;
use crate::target::{Goal, Refusal, Step, Stop, Target};

/// The running time between snapshots, and so the most that a first step back replays.
const SNAPSHOT_INTERVAL: Duration = Duration::from_millis(100);

/// A seek leaves no snapshot nearer to its goal than this many steps.
const DENSEST: u64 = 64;

/// A program that has not begun, and the host that it was started on.
pub struct Run {
    pub target: Box<dyn Target>,
    pub host: Host,
    pub caveat: Option<Caveat>,
}

/// Gives a reason why the commits of a run do not last, once there is one.
pub type Caveat = Box<dyn Fn() -> Option<Refusal>>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Moment {
    step: Step,
    /// The step's command has begun, and waits.
    underway: bool,
}

pub(super) struct Timeline {
    target: Box<dyn Target>,
    pub host: Host,
    caveat: Option<Caveat>,
    /// Why the last commit failed, until the user is told.
    warning: Option<Refusal>,
    now: Moment,
    edge: Moment,
    /// The failure or the end that the program is at.
    halt: Option<Stop>,
    /// Whether the last run began as a replay, so that what it waits for may have come since.
    was_replay: bool,
    history: History,
    /// The code that the user ran, by the step at which it cut in.
    interventions: BTreeMap<Step, String>,
    /// The running time since the last snapshot.
    unsaved: Duration,
}

impl Timeline {
    pub fn new(Run { target, host, caveat }: Run) -> Self {
        let mut timeline = Self {
            target,
            host,
            caveat,
            warning: None,
            now: Moment::default(),
            edge: Moment::default(),
            halt: None,
            was_replay: false,
            history: History::new(),
            interventions: BTreeMap::new(),
            unsaved: Duration::ZERO,
        };
        timeline.keep_snapshot();
        timeline
    }

    pub fn target(&self) -> &dyn Target {
        &*self.target
    }

    pub fn step(&self) -> Step {
        self.now.step
    }

    pub fn furthest(&self) -> Step {
        self.edge.step
    }

    pub fn is_live(&self) -> bool {
        self.now >= self.edge
    }

    /// Whether the program is in the middle of a command.
    pub fn is_underway(&self) -> bool {
        self.now.underway
    }

    /// Whether the wait that the program is in is news, rather than a repeat of an earlier one.
    pub fn has_just_asked(&self) -> bool {
        !self.was_replay
    }

    /// The failure or the end that keeps the program from going on. The user's own code lifts it.
    pub fn halt(&self) -> Option<&Stop> {
        self.halt.as_ref().filter(|_| !self.interventions.contains_key(&self.now.step))
    }

    /// A copy of the program as it is, if it can be copied.
    pub fn copy(&self) -> Option<Box<dyn Target>> {
        copy_of(self.target())
    }

    /// Runs towards `goal`. It may stop short with [`Stop::Limit`].
    pub fn run(&mut self, mut goal: Goal) -> Stop {
        let mut interventions = self.interventions.range(self.now.step..).peekable();
        if let Some((_, code)) = interventions.next_if(|(step, _)| **step == self.now.step)
            && !self.now.underway
        {
            let accepted = self.target.execute(code);
            debug_assert!(accepted.is_ok(), "this state accepted the same code before");
        }
        if let Some((step, _)) = interventions.next() {
            goal.limit = goal.limit.min(*step);
        }

        self.was_replay = self.host.is_replaying();
        let began = Instant::now();
        let stop = self.target.run(&mut self.host, &goal);
        self.unsaved += began.elapsed();
        self.now = Moment { step: self.target.step(), underway: matches!(stop, Stop::Waiting(_)) };
        self.edge = self.edge.max(self.now);
        self.halt = matches!(stop, Stop::Failed(_) | Stop::Finished { .. }).then(|| stop.clone());
        if self.unsaved >= SNAPSHOT_INTERVAL && is_ordinary(&stop) {
            self.keep_snapshot();
        }
        stop
    }

    /// Gets nearer to `step`, running no further than `most` commands.
    ///
    /// Snapshots are left at distances from `step` that halve, since the user may well go on backwards.
    pub fn seek(&mut self, step: Step, most: u64) -> Stop {
        self.restore_towards(step);
        let distance = step.0.saturating_sub(self.now.step.0);
        if distance == 0 || self.halt().is_some() {
            return self.halt.clone().unwrap_or(Stop::Limit);
        }
        let waypoint = (distance > DENSEST && step <= self.edge.step)
            .then(|| Step(step.0 - (1 << (distance - 1).ilog2())));
        let stop = self.run(Goal::to(waypoint.unwrap_or(step).min(Step(self.now.step.0 + most))));
        if waypoint == Some(self.now.step) && is_ordinary(&stop) {
            self.keep_snapshot();
        }
        stop
    }

    /// Makes `code` run next. Whatever came after this step before is forgotten.
    pub fn intervene(&mut self, code: String) -> Result<(), Refusal> {
        self.target.execute(&code)?;
        let step = self.now.step;
        self.host.forget_future();
        self.history.forget_after(step);
        self.interventions.retain(|earlier, _| *earlier < step);
        self.interventions.insert(step, code);
        self.now.underway = true;
        self.edge = self.now;
        Ok(())
    }

    /// Makes the program's changes last, unless it is in the past.
    pub fn commit(&mut self) -> Result<(), Refusal> {
        if self.is_live() { self.target.commit(&mut self.host) } else { Ok(()) }
    }

    /// Commits, and makes a warning of a failure, since the run can go on without.
    pub fn commit_or_warn(&mut self) {
        if let Err(refusal) = self.commit() {
            self.warning = Some(refusal);
        }
    }

    /// Tells of a failed commit or of the run's caveat, once.
    pub fn take_warning(&mut self) -> Option<Refusal> {
        self.warning.take().or_else(|| self.caveat.as_ref()?().inspect(|_| self.caveat = None))
    }

    fn keep_snapshot(&mut self) {
        if let Some(target) = self.copy() {
            self.history.keep(self.now.step, Snapshot { target, mark: self.host.position() });
        }
        self.unsaved = Duration::ZERO;
    }

    /// Takes up the last snapshot up to `step`, unless the present is a better start.
    fn restore_towards(&mut self, step: Step) {
        let at = |step| Moment { step, underway: false };
        if let Some((start, snapshot)) = self.history.nearest(step)
            && !(at(start)..=at(step)).contains(&self.now)
            && let Some(target) = copy_of(&*snapshot.target)
        {
            let mark = snapshot.mark;
            // The user may quit in the past.
            self.commit_or_warn();
            self.target = target;
            self.host.seek(mark);
            self.now = at(start);
            self.halt = None;
            self.unsaved = Duration::ZERO;
        }
    }
}

fn copy_of(target: &dyn Target) -> Option<Box<dyn Target>> {
    target.rewind().map(|rewind| rewind.snapshot())
}

/// Only these stops get snapshots. The others are reached by running, which tells of them again.
fn is_ordinary(stop: &Stop) -> bool {
    matches!(stop, Stop::Limit | Stop::InScope | Stop::Breakpoint)
}
