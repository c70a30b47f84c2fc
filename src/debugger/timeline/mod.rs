//! One run of a program, which can be at any of its steps.
//!
//! Going back restores a snapshot and replays. The host repeats its answers, and the timeline
//! repeats the user's interventions, so the replay is the run again. Only the live edge, the furthest
//! point so far, commits.

mod budget;
mod calm;
mod crowding;
mod future;
mod history;
mod numbered;
mod pace;
mod recorded;
mod storing;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

pub use budget::DEFAULT_BUDGET;
use calm::Armed;
use future::Branch;
pub use future::Former;
use history::History;
pub use numbered::NumberedRun;
use pace::Pace;
pub use recorded::RecordedRun;
use serde::{Deserialize, Serialize};
use storing::Storing;

use super::Warning;
use super::ask::Answers;
use crate::host::{Host, Mark, cancel, memory, patience};
use crate::store::Database;
use crate::target::{Event, Goal, Location, Step, Stop, Subscription, Target, TargetError};

/// A seek leaves no snapshot nearer to its goal than this many steps, and each of the others is this many
/// times as far from it as the next.
const DENSEST: u64 = 16;
const SPACING: u64 = 8;

/// Where a program rewrites this many bytes between snapshots, each costs a copy of them. So there are fewer.
const HEAVY: usize = 16 << 20;
const HEAVY_SPACING: u64 = 64;

/// How long a piece of the run may wait for a database, before the front end has its turn.
const PATIENCE: Duration = Duration::from_millis(10);

/// A program that has not begun, and the host that it was started on.
pub struct Run {
    pub target: Box<dyn Target>,
    pub host: Host,
    pub database: Database,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Moment {
    step: Step,
    phase: Phase,
}

/// How far a step's command has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Phase {
    #[default]
    Before,
    /// It has begun, and has been paused after this many operations.
    Begun(u32),
    Waiting,
}

impl Moment {
    fn before(step: Step) -> Self {
        Self { step, phase: Phase::Before }
    }

    /// Where a run from here has got to.
    fn after(self, step: Step, stop: &Stop) -> Self {
        let phase = match (stop, if step == self.step { self.phase } else { Phase::Before }) {
            (Stop::Waiting(_), _) | (Stop::Reduced, Phase::Waiting) => Phase::Waiting,
            (Stop::Reduced, Phase::Begun(operations)) => Phase::Begun(operations.saturating_add(1)),
            (Stop::Reduced, Phase::Before) => Phase::Begun(1),
            _ => Phase::Before,
        };
        Self { step, phase }
    }
}

/// A moment to come back to, even one in the middle of a command.
pub(super) struct Checkpoint {
    pub target: Box<dyn Target>,
    mark: Mark,
    now: Moment,
    halt: Option<Stop>,
}

impl Checkpoint {
    fn copy(&self) -> Self {
        Self { target: self.target.snapshot(), halt: self.halt.clone(), ..*self }
    }
}

/// What the user has a program do in place of its own next command.
#[derive(Clone, Serialize, Deserialize)]
pub enum Intervention {
    Execute(String),
    Skip,
    /// A line from the prompt.
    Enter(String),
}

impl Intervention {
    fn ask_of(&self, target: &mut dyn Target) -> Result<(), TargetError> {
        match self {
            Self::Execute(code) => target.execute(code),
            Self::Skip => target.skip(),
            Self::Enter(line) => target.enter(line),
        }
    }
}

/// Why a piece of the run did not begin, or cannot go on.
pub enum Hindrance {
    /// A transaction could not be stored.
    Commit(TargetError),
    /// There is too little for a replay.
    Memory,
    /// A real system does not answer.
    Outage(TargetError),
    /// The user has yet to allow this deed.
    Consent(String),
}

pub(super) struct Timeline {
    target: Box<dyn Target>,
    /// The program at step 0, which is kept even when the way there is not.
    beginning: Box<dyn Target>,
    first_mark: Mark,
    pub host: Host,
    database: Database,
    is_copy_told: bool,
    storing: Storing,
    /// Why the last commit failed, until the user is told.
    warning: Option<TargetError>,
    hindrance: Option<Hindrance>,
    /// The first command that is the program's own, and not the library's.
    pub opening: Step,
    now: Moment,
    edge: Moment,
    /// The program there, as it was when the user last left it.
    at_edge: Option<Checkpoint>,
    /// The failure or the end that the program is at.
    halt: Option<Stop>,
    /// Whether the last run began as a replay, so that what it waits for may have come since.
    was_replay: bool,
    /// Whether an edited program is being tried against the journal.
    is_rehearsing: bool,
    armed: Rc<Armed>,
    history: History,
    interventions: BTreeMap<Step, Intervention>,
    /// The changes of the past, in the order that they were made.
    branches: Vec<Branch>,
    kept_keys: Vec<u8>,
    /// What the user has written about the steps that they have bookmarked.
    pub notes: BTreeMap<Step, String>,
    pub answers: Answers,
    /// The bytes that snapshots, journal and logs may take together.
    budget: usize,
    pace: Pace,
    /// The size of the host's records at the last snapshot.
    recorded: usize,
    used_at_snapshot: u64,
}

impl Timeline {
    pub fn new(Run { target, host, database }: Run, budget: usize) -> Self {
        let mut timeline = Self {
            beginning: target.snapshot(),
            target,
            first_mark: host.position(),
            host,
            database,
            is_copy_told: false,
            storing: Storing::default(),
            warning: None,
            hindrance: None,
            opening: Step(1),
            now: Moment::default(),
            edge: Moment::default(),
            at_edge: None,
            halt: None,
            was_replay: false,
            is_rehearsing: false,
            armed: Rc::default(),
            history: History::default(),
            interventions: BTreeMap::new(),
            branches: Vec::new(),
            kept_keys: Vec::new(),
            notes: BTreeMap::new(),
            answers: Answers::default(),
            budget,
            pace: Pace::start(),
            recorded: 0,
            used_at_snapshot: 0,
        };
        timeline.keep_snapshot();
        timeline
    }

    pub fn target(&self) -> &dyn Target {
        &*self.target
    }

    /// The program before its first command.
    pub fn beginning(&self) -> &dyn Target {
        &*self.beginning
    }

    pub fn step(&self) -> Step {
        self.now.step
    }

    /// The first step that can be gone back to. It is 0 unless the distant past has been given up.
    pub fn earliest(&self) -> Step {
        self.snapshot_before(Step(0))
    }

    pub fn furthest(&self) -> Step {
        self.edge.step
    }

    /// The step of the last snapshot before `step`, or else of the first.
    pub fn snapshot_before(&self, step: Step) -> Step {
        self.history.nearest(Step(step.0.saturating_sub(1))).map_or(Step(0), |(step, _)| step)
    }

    pub fn is_live(&self) -> bool {
        self.now >= self.edge && !self.is_rehearsing
    }

    /// Whether the program is in the middle of a command.
    pub fn is_underway(&self) -> bool {
        self.now.phase != Phase::Before
    }

    pub fn is_waiting(&self) -> bool {
        self.now.phase == Phase::Waiting
    }

    /// Whether the command that the program is before has been begun at this step.
    pub fn has_run_command(&self) -> bool {
        self.now < self.edge && !self.interventions.contains_key(&self.now.step)
    }

    /// Whether the wait that the program is in is news, rather than a repeat of an earlier one.
    pub fn has_just_asked(&self) -> bool {
        !self.was_replay
    }

    /// The failure or the end that keeps the program from going on. The user's own code lifts it.
    pub fn halt(&self) -> Option<&Stop> {
        self.halt.as_ref().filter(|_| !self.interventions.contains_key(&self.now.step))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            target: self.target.snapshot(),
            mark: self.host.position(),
            now: self.now,
            halt: self.halt.clone(),
        }
    }

    pub fn return_to(&mut self, checkpoint: Checkpoint) {
        self.leave_edge();
        self.take_up(checkpoint);
    }

    fn leave_edge(&mut self) {
        if self.is_live() {
            if !self.is_commit_put_off() {
                self.commit_or_warn(cancel::is_anybody_waiting);
            }
            self.at_edge = Some(self.checkpoint());
        }
    }

    fn take_up(&mut self, Checkpoint { mut target, mark, now, halt }: Checkpoint) {
        target.subscribe(&self.armed.subscription);
        self.history.stretches.end_growing();
        self.host.seek(mark);
        (self.target, self.now, self.halt) = (target, now, halt);
        self.pace.begin_again();
    }

    /// Says where an alert run stops, and what it tells of.
    pub fn arm(&mut self, breakpoints: &[Location], subscription: Subscription) {
        self.target.set_breakpoints(breakpoints);
        self.target.subscribe(&subscription);
        self.history.stretches.end_growing();
        self.armed = Rc::new(Armed { breakpoints: breakpoints.to_vec(), subscription });
    }

    pub fn set_searching(&mut self, is_searching: bool) {
        self.pace.is_searching = is_searching;
    }

    /// Runs towards `goal`. It may stop short with [`Stop::Limit`].
    pub fn run(&mut self, mut goal: Goal) -> (Stop, Vec<Event>) {
        let is_behind = self.now.step < self.edge.step;
        self.host.set_behind(is_behind || self.is_rehearsing);
        if is_behind {
            let Some(limit) = self.make_room() else { return (Stop::Limit, Vec::new()) };
            goal.limit = goal.limit.min(limit);
        } else if !self.clear_the_way() {
            return (Stop::Limit, Vec::new());
        }

        let mut interventions = self.interventions.range(self.now.step..).peekable();
        if let Some((_, intervention)) = interventions.next_if(|(step, _)| **step == self.now.step)
            && !self.is_underway()
        {
            // This state accepted it before, unless the program has been edited or the recording forged.
            intervention.ask_of(&mut *self.target).ok();
        }
        if let Some((step, _)) = interventions.next() {
            goal.limit = goal.limit.min(*step);
        }

        self.was_replay = self.host.is_replaying();
        // Whoever has only looked at the data does not hold the program up.
        self.outside_hindrance();
        let began = Instant::now();
        let stop = patience::within(PATIENCE, || self.target.run(&mut self.host, &goal));
        if matches!(stop, Stop::Waiting(_)) {
            self.hindrance = self.hindrance.take().or_else(|| self.outside_hindrance());
        }
        self.pace.add(began.elapsed());
        let events = self.target.take_events();
        let from = self.now;
        self.now = from.after(self.target.step(), &stop);
        match stop {
            Stop::Limit | Stop::Waiting(_) if goal.is_alert && events.is_empty() => self.note_unstopped(from),
            _ => self.history.stretches.end_growing(),
        }
        if !self.is_rehearsing {
            self.edge = self.edge.max(self.now);
        }
        self.halt = matches!(stop, Stop::Failed(_) | Stop::Finished { .. }).then(|| stop.clone());
        if is_ordinary(&stop) && (self.pace.is_due() || self.has_recorded_much() || self.has_grown_much()) {
            self.keep_snapshot();
        } else if is_ordinary(&stop) && self.is_summary_due() {
            self.keep_summary();
        }
        (stop, events)
    }

    /// Gets nearer to `step`, running no further than `most` commands.
    ///
    /// Snapshots are left at distances from `step` that shrink, since the user may well go on backwards.
    pub fn seek(&mut self, step: Step, most: u64) -> Stop {
        self.restore_towards(step);
        let distance = step.0.saturating_sub(self.now.step.0);
        if distance == 0 || self.halt().is_some() {
            return self.halt.clone().unwrap_or(Stop::Limit);
        }
        let spacing = if self.history.last_weight() < HEAVY { SPACING } else { HEAVY_SPACING };
        let waypoint = (distance > DENSEST && step <= self.edge.step)
            .then(|| Step(step.0 - DENSEST * spacing.pow(((distance - 1) / DENSEST).ilog(spacing))));
        let (stop, _) = self.run(Goal::to(waypoint.unwrap_or(step).min(Step(self.now.step.0 + most))));
        if waypoint == Some(self.now.step) && is_ordinary(&stop) {
            self.keep_snapshot();
        }
        stop
    }

    /// Whether a seek for `step` is done.
    pub fn has_reached(&self, step: Step) -> bool {
        self.now.step >= step && !self.is_underway()
    }

    fn outside_hindrance(&self) -> Option<Hindrance> {
        let outage = self.database.system()?.take_outage().map(|why| Hindrance::Outage(why.into()));
        outage.or_else(|| self.host.consent()?.take_request().map(Hindrance::Consent))
    }

    pub fn take_hindrance(&mut self) -> Option<Hindrance> {
        self.hindrance.take()
    }

    /// What the user has not been told yet.
    pub fn take_warnings(&mut self) -> impl Iterator<Item = Warning> + use<> {
        let refused =
            Some(self.host.take_blocked()).filter(|sentences| !sentences.is_empty()).map(Warning::Refused);
        let is_news = self.is_on_copy() && !std::mem::replace(&mut self.is_copy_told, true);
        let copy = self.database.path().filter(|_| is_news).map(|path| Warning::OnCopy(path.into()));
        [self.warning.take().map(Warning::Unstored), refused, copy].into_iter().flatten()
    }

    fn keep_snapshot(&mut self) {
        self.keep_summary();
        self.allow_for_growth();
        self.history.keep(self.now.step, self.target.snapshot(), self.host.position());
        self.keep_to_budget();
        self.pace.suit(self.history.last_weight());
        (self.recorded, self.used_at_snapshot) = (self.host.history_bytes(), memory::usage().used);
    }

    /// Takes up the last snapshot up to `step`, unless the present is a better start.
    fn restore_towards(&mut self, step: Step) {
        let start = self.history.nearest(step).map_or(step, |(start, _)| start);
        if !(Moment::before(start)..=Moment::before(step)).contains(&self.now) {
            self.restore(step);
        }
    }

    fn restore(&mut self, step: Step) {
        if let Some((start, snapshot)) = self.history.nearest(step) {
            let target = snapshot.target.snapshot();
            self.return_to(Checkpoint {
                target,
                mark: snapshot.mark,
                now: Moment::before(start),
                halt: None,
            });
        }
    }
}

/// Only these stops get snapshots. The others are reached by running, which tells of them again.
fn is_ordinary(stop: &Stop) -> bool {
    matches!(stop, Stop::Limit | Stop::InScope | Stop::Breakpoint)
}
