//! Edit and continue: carrying a run over to source that has changed.
//!
//! The old program is replayed as far as the first changed command, and the edited one is then rehearsed
//! against the same journal. So no state is patched: what the user sees is what the new source really does.
//! The rehearsal ends early at a new command, or where it stops doing what the old program did.

use std::ops::ControlFlow::{Break, Continue};

use super::changed::changed_commands;
use super::{Context, PIECE, Progress, Task, Transition, share};
use crate::debugger::timeline::{Checkpoint, Former, Timeline};
use crate::debugger::{Question, Reply, Request, StopReason};
use crate::host::{Divergence, Edit, Mark};
use crate::target::{Goal, Location, Step, Stop, TargetError};

/// The two programs are compared at steps that are this part of the run apart.
const CHECKS: u64 = 64;

/// How far the user has agreed to what a reload gives up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consent {
    /// The file was saved somewhere else.
    None,
    /// The user has asked for the reload, but not heard of effects that last.
    Asked,
    Confirmed,
}

pub struct Revision {
    edits: Vec<Edit>,
    /// The edited program at step 0, until it is rehearsed, and its changed commands.
    edited: Option<(Checkpoint, Vec<Location>)>,
    /// The changed commands of the program that is running.
    pub(super) changed: Vec<Location>,
    /// Where the user was, and how far the run can be carried over at most.
    from: Step,
    limit: Step,
    /// Whether a changed command or a difference is at that limit.
    differs: bool,
    /// Where the old program's host was at some steps, in order.
    checks: Vec<(Step, Mark)>,
    /// The last step at which the edited program was seen to agree.
    agreed: Step,
    /// Present during the rehearsal.
    pub(super) former: Option<Former>,
    /// The rehearsal has found its limit, and is on its way back there.
    is_settled: bool,
    consent: Consent,
}

impl Revision {
    pub fn task(edits: Vec<Edit>, consent: Consent, timeline: &mut Timeline) -> Result<Task, TargetError> {
        let edited = timeline.start_edited(&edits)?;
        let [old, new] = changed_commands(&edits, timeline.furthest_target(), &*edited.target);
        let revision = Self {
            edits,
            edited: Some((edited, new)),
            changed: old,
            from: timeline.step(),
            limit: timeline.furthest(),
            differs: false,
            checks: Vec::new(),
            agreed: Step(0),
            former: None,
            is_settled: false,
            consent,
        };
        Ok(Task::after_seek(Step(0), Task::Revision(Box::new(revision))))
    }

    pub(super) fn share_done(&self, timeline: &Timeline) -> f64 {
        (f64::from(self.former.is_some()) + share(timeline.step().0, self.limit.0)) / 2.0
    }

    pub(super) fn advance(&mut self, context: &mut Context) -> Progress {
        let timeline = &mut context.timeline;
        if self.is_settled {
            timeline.seek(self.limit, PIECE);
            if timeline.has_reached(self.limit) || timeline.halt().is_some() {
                return self.adopt(context);
            }
        } else if self.former.is_some() {
            self.rehearse(timeline);
        } else if timeline.step() < self.limit && timeline.halt().is_none() {
            self.survey(timeline);
        } else if let Some((edited, changed)) = self.edited.take() {
            self.former = Some(timeline.rehearse(edited, self.edits.clone(), self.from));
            self.changed = changed;
            timeline.arm(&self.changed, Default::default());
        }
        Continue(())
    }

    /// Runs a piece of the old program.
    fn survey(&mut self, timeline: &mut Timeline) {
        let last = self.checks.last().map_or(0, |(step, _)| step.0);
        let check = self.limit.min(Step(last + 1 + last / CHECKS));
        if matches!(run(timeline, check), Stop::Breakpoint) {
            (self.limit, self.differs) = (timeline.step(), true);
        }
        if timeline.has_reached(check.min(self.limit)) {
            self.checks.push((timeline.step(), timeline.host.position()));
        }
    }

    /// Runs a piece of the edited program.
    fn rehearse(&mut self, timeline: &mut Timeline) {
        let next = self.checks.partition_point(|(step, _)| *step <= self.agreed);
        let Some(&(check, mark)) = self.checks.get(next) else {
            return (self.limit, self.is_settled) = (self.agreed, true);
        };
        let stop = run(timeline, check);
        let is_at_check = timeline.has_reached(check);
        let limit = match timeline.host.divergence() {
            Some(Divergence::Output(step)) => Step(step),
            Some(Divergence::Questions) => self.agreed,
            None if is_at_check && timeline.host.position() != mark => self.agreed,
            None if matches!(stop, Stop::Breakpoint) || timeline.halt().is_some() => timeline.step(),
            None if is_at_check => return self.agreed = check,
            None => return,
        };
        (self.limit, self.differs, self.is_settled) = (limit, true, true);
    }

    fn adopt(&mut self, Context { timeline, breakpoints, .. }: &mut Context) -> Progress {
        let files: Vec<_> = self.edits.iter().map(|edit| edit.path.clone()).collect();
        let stores_alike = timeline.target().stores_as(timeline.furthest_target());
        let is_whole = timeline.step() == timeline.furthest()
            && stores_alike
            && !(self.differs && timeline.is_edge_underway());
        let question = match self.consent {
            Consent::None if !stores_alike && timeline.has_stored() => {
                Some(Question::ReloadTakesBack(files.clone(), timeline.step().max(Step(1))))
            }
            _ if is_whole || self.consent == Consent::Confirmed => None,
            _ => Some(timeline.host.effects_since(timeline.host.position()))
                .filter(|effects| !effects.is_empty())
                .map(|effects| Question::LastingEffects(effects, Request::Reload)),
        };
        if let Some(question) = question {
            return Break(Transition::Answer(Reply::Question(question)));
        }
        let reason =
            StopReason::Reloaded { files: files.clone(), has_gone_back: timeline.step() < self.from };
        self.former.take().into_iter().for_each(|former| timeline.adopt(former, files.clone(), is_whole));
        breakpoints.rebind(timeline.target());
        Break(Transition::Irrevocably(Task::seek(timeline.step().min(self.from).max(Step(1)), reason)))
    }
}

fn run(timeline: &mut Timeline, limit: Step) -> Stop {
    timeline.run(Goal { limit: limit.min(Step(timeline.step().0 + PIECE)), scope: None, is_alert: true }).0
}
