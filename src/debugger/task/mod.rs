//! A motion in progress. It is done in short pieces, so that its user can draw and can interrupt.

mod changed;
mod forward;
mod net;
mod output;
mod revision;
mod search;

use std::ops::ControlFlow::{self, Break, Continue};

pub(super) use forward::{Aim, Forward};
pub(super) use output::Output;
pub(super) use revision::{Consent, Revision};
pub(super) use search::{Among, Quarry, Search};

use super::breakpoints::Breakpoints;
use super::messages::Messages;
use super::reduction::Reductions;
use super::timeline::{Bookmark, Deed, Timeline};
use super::{Reason, Reply, State, Undone};
use crate::target::{JobId, Lookout, Origin, Refusal, Report, Scope, Step, Stop, Target};

/// The most commands in a piece: few enough for slow ones, and enough to hide the cost of stopping.
pub const PIECE: u64 = 1024;

pub(super) enum Task {
    /// Going forward, heeding breakpoints.
    Forward(Forward),
    /// Going to a known step, heeding nothing on the way.
    Seek {
        step: Step,
        then: Sequel,
    },
    Search(Box<Search>),
    Output(Output),
    Revision(Box<Revision>),
}

/// What is done at the end of a seek.
pub(super) enum Sequel {
    Pause(Reason),
    /// Take back so many changes of the past.
    Undo(usize),
    Execute(Deed),
    Task(Box<Task>),
}

/// What a task works on.
pub(super) struct Context {
    pub timeline: Timeline,
    pub breakpoints: Breakpoints,
    pub messages: Messages,
    pub reductions: Reductions,
}

/// How a piece of work ends, unless there is more of the same to do.
pub(super) enum Turn {
    Then(Task),
    /// The same, but the run has changed, so the user cannot be put back where the command began.
    Irrevocably(Task),
    /// Nothing more can be done for now.
    Enter(State),
    /// Go back to where the user was, with this to say.
    Answer(Reply),
}

type Progress = ControlFlow<Turn>;

fn pause(reason: Reason) -> Progress {
    Break(Turn::Enter(State::Paused(reason)))
}

fn then(task: Task) -> Progress {
    Break(Turn::Then(task))
}

impl Task {
    pub fn seek(step: Step, reason: Reason) -> Self {
        Self::Seek { step, then: Sequel::Pause(reason) }
    }

    pub fn after_seek(step: Step, task: Self) -> Self {
        Self::Seek { step, then: Sequel::Task(Box::new(task)) }
    }

    /// Does the user's deed where the program is. A command that is underway is taken back first.
    pub fn execute(deed: Deed, context: &mut Context) -> Result<Self, Refusal> {
        let timeline = &mut context.timeline;
        if timeline.is_underway() && timeline.target().rewind().is_some() {
            return Ok(Self::Seek { step: timeline.step(), then: Sequel::Execute(deed) });
        }
        timeline.intervene(deed)?;
        context.breakpoints.forget_after(timeline.step(), timeline.target());
        Ok(Forward::task(Aim::Onward, timeline))
    }

    /// Tells the program where to stop for this task, and what to tell of.
    pub fn arm(&self, context: &mut Context) {
        let (commands, lookout) = match self {
            Self::Forward(forward) => forward.interests(&context.breakpoints),
            Self::Seek { .. } => Default::default(),
            Self::Search(search) => search.interests(&context.breakpoints),
            Self::Output(_) => (Vec::new(), Lookout { operations: true, ..Lookout::default() }),
            Self::Revision(revision) => (revision.changed.clone(), Lookout::default()),
        };
        context.timeline.arm(&commands, lookout);
        context.timeline.set_searching(matches!(self, Self::Search(_)));
    }

    /// Does one piece of the work.
    pub fn advance(&mut self, context: &mut Context) -> Progress {
        match self {
            Self::Forward(forward) => forward.advance(context),
            Self::Search(search) => search.advance(context),
            Self::Output(output) => output.advance(&mut context.timeline),
            Self::Revision(revision) => revision.advance(context),
            Self::Seek { step, then } => {
                let stop = context.timeline.seek(*step, PIECE);
                match stop {
                    _ if context.timeline.has_reached(*step) => {
                        std::mem::replace(then, Sequel::Pause(Reason::Arrived)).follow(stop, context)
                    }
                    Stop::Failed(_) | Stop::Finished { .. } if context.timeline.halt().is_none() => {
                        Continue(())
                    }
                    _ => heed(stop, &context.timeline),
                }
            }
        }
    }

    /// What it is doing in the past, and how much of that is done, from 0 to 1.
    pub fn progress(&self, timeline: &Timeline) -> (&'static str, f64) {
        match self {
            Self::Search(search) => ("searching", search.share_done(timeline)),
            Self::Revision(revision) => ("reloading", revision.share_done(timeline)),
            Self::Seek { step, .. } => {
                let start = timeline.snapshot_before(*step);
                (
                    "replaying",
                    share(timeline.step().0.saturating_sub(start.0), step.0.saturating_sub(start.0)),
                )
            }
            Self::Forward(_) | Self::Output(_) => ("replaying", 1.0),
        }
    }

    /// Leaves all as it was at `bookmark`, where the task began.
    pub fn call_off(self, timeline: &mut Timeline, bookmark: Bookmark) {
        match if let Self::Revision(revision) = self { revision.former } else { None } {
            Some(former) => timeline.call_off(former, bookmark),
            None => timeline.return_to(bookmark),
        }
    }
}

impl Sequel {
    fn follow(self, stop: Stop, context: &mut Context) -> Progress {
        match self {
            Self::Task(task) => then(*task),
            Self::Execute(deed) => {
                Task::execute(deed, context).map_or_else(|why| pause(Reason::Refused(why)), then)
            }
            Self::Undo(depth) => {
                let Some((change, step)) = context.timeline.undo(depth) else {
                    return pause(Reason::Arrived);
                };
                let (breakpoints, timeline) = (&mut context.breakpoints, &context.timeline);
                match change {
                    Undone::Code(_) => breakpoints.forget_after(step, timeline.target()),
                    Undone::Reload(_) => breakpoints.rebind(timeline.furthest_target()),
                }
                Break(Turn::Irrevocably(Task::seek(step, Reason::Undone(change))))
            }
            Self::Pause(reason) if matches!(stop, Stop::Failed(_) | Stop::Finished { .. }) => {
                context.messages.remark_on(&reason);
                heed(stop, &context.timeline)
            }
            Self::Pause(reason) => pause(reason),
        }
    }
}

/// Deals with the stops that no task can go past.
fn heed(stop: Stop, timeline: &Timeline) -> Progress {
    match stop {
        Stop::Waiting(_) if !timeline.has_just_asked() => Continue(()),
        Stop::Waiting(wait) if wait.deadlock.is_empty() => Break(Turn::Enter(State::Waiting(wait))),
        Stop::Waiting(wait) => pause(Reason::Deadlock(wait.deadlock)),
        Stop::Failed(report) => fail(report, timeline),
        Stop::Finished { status } => pause(Reason::Finished { status }),
        Stop::Limit | Stop::InScope | Stop::Breakpoint | Stop::Break | Stop::Executed(_) | Stop::Reduced => {
            Continue(())
        }
    }
}

/// Pauses on the failing command, going back to it if traps have unwound the stack.
fn fail(mut report: Report, timeline: &Timeline) -> Progress {
    if let Some(location) = &report.location {
        report.explanation = location.explain(&report.explanation);
    }
    let target = timeline.target();
    let can_go_back =
        target.rewind().is_some() && (timeline.earliest()..target.step()).contains(&report.step);
    if target.location().is_none() && can_go_back {
        then(Task::seek(report.step, Reason::Failed(report)))
    } else {
        pause(Reason::Failed(report))
    }
}

/// Every command of a job.
pub(super) fn whole_job(job: JobId, library: bool) -> Scope {
    Scope { job, entered_before: Step(u64::MAX), library }
}

/// Whether the next command is in `scope`. A stop that has another reason too does not say.
fn is_within(scope: Scope, target: &dyn Target) -> bool {
    let call = target.call();
    call.job == scope.job
        && call.entered < scope.entered_before
        && target.location().is_some_and(|at| scope.library || at.line.source.origin != Origin::Library)
}

fn share(part: u64, whole: u64) -> f64 {
    (part as f64 / whole.max(1) as f64).min(1.0)
}
