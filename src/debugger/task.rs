//! A motion in progress. It is done in short pieces, so that its user can draw and can interrupt.

use std::ops::ControlFlow::{self, Break, Continue};

use super::breakpoints::Breakpoints;
use super::timeline::Timeline;
use super::{Reason, State, Stride};
use crate::target::{
    Call, Goal, JobId, Location, Origin, Refusal, Report, Scope, SourceLine, Step, Stop, Target,
};

/// The most commands in a piece: few enough for slow ones, and enough to hide the cost of stopping.
pub const PIECE: u64 = 1024;

/// How much further back each round of a search looks than the one before.
const SEARCH_GROWTH: u64 = 8;

pub(super) enum Task {
    /// Going forward, heeding breakpoints.
    Run {
        aim: Aim,
        began: Step,
    },
    /// Going to a known step, heeding nothing on the way.
    Seek {
        step: Step,
        then: Sequel,
    },
    Search(Search),
}

pub(super) enum Aim {
    /// Whatever stops the program.
    Onward,
    Until(SourceLine),
    Within(Scope),
    /// The scope, once the call that is outside it has returned.
    Return(Scope),
    /// The scope, but not this line of this call.
    OtherLine(Scope, Call, SourceLine),
    /// The turn of a job that is shown at some command while another job runs. Its stride starts there.
    Turn {
        scope: Scope,
        shown: Option<Location>,
        stride: Stride,
    },
}

pub(super) enum Sequel {
    Pause(Reason),
    Execute(String),
    Scan(Search),
}

/// Looks for the last command in a scope before some step, by replaying ever earlier stretches.
#[derive(Clone, Copy)]
pub(super) struct Search {
    scope: Scope,
    /// The stretch is the steps after `after`, up to and with `last`.
    after: Step,
    last: Step,
    found: Option<Step>,
    /// Where to go if there is no such command.
    fallback: Step,
}

/// It breaks with the state in which nothing more can be done for now.
type Progress = ControlFlow<State>;

fn pause(reason: Reason) -> Progress {
    Break(State::Paused(reason))
}

impl Task {
    pub fn run(aim: Aim, timeline: &Timeline) -> Self {
        Self::Run { aim, began: timeline.step() }
    }

    pub fn seek(step: Step, reason: Reason) -> Self {
        Self::Seek { step, then: Sequel::Pause(reason) }
    }

    /// Goes back to the last command in `scope` up to `last`, or else to `last`.
    pub fn search(scope: Scope, last: Step) -> Self {
        Search { scope, after: last, last, found: None, fallback: last }.earlier()
    }

    /// Runs the user's code where the program is. A command that waits is taken back first.
    pub fn execute(code: String, timeline: &mut Timeline) -> Result<Self, Refusal> {
        if timeline.is_underway() && timeline.target().rewind().is_some() {
            return Ok(Self::Seek { step: timeline.step(), then: Sequel::Execute(code) });
        }
        timeline.intervene(code)?;
        Ok(Self::run(Aim::Onward, timeline))
    }

    /// The line that the target must stop at besides the breakpoints.
    pub fn destination(&self) -> Option<&SourceLine> {
        match self {
            Self::Run { aim: Aim::Until(line), .. } => Some(line),
            _ => None,
        }
    }

    /// Does one piece of the work.
    pub fn advance(&mut self, timeline: &mut Timeline, breakpoints: &Breakpoints) -> Progress {
        match self {
            Self::Run { aim, began } => {
                // Pieces start small, so that the end of a job that is being stepped is seen soon.
                let piece = (timeline.step().0 - began.0).clamp(1, PIECE);
                let limit = Step(timeline.step().0 + piece);
                let seen = timeline.furthest();
                let stop = timeline.run(Goal { limit, scope: aim.scope(), breakpoints: true });
                aim.judge(&stop, seen, timeline.target(), breakpoints)?;
                self.heed(stop, timeline)
            }
            Self::Seek { step, .. } => {
                let step = *step;
                let stop = timeline.seek(step, PIECE);
                let has_arrived = timeline.step() >= step && !timeline.is_underway();
                match stop {
                    _ if has_arrived => self.arrive(stop, timeline),
                    Stop::Failed(_) | Stop::Finished { .. } if timeline.halt().is_none() => Continue(()),
                    _ => self.heed(stop, timeline),
                }
            }
            Self::Search(search) => {
                if timeline.step() >= search.last {
                    *self = search.conclude();
                    return Continue(());
                }
                match search.scan(timeline) {
                    Stop::Failed(_) | Stop::Finished { .. } => Continue(()),
                    stop => self.heed(stop, timeline),
                }
            }
        }
    }

    /// Deals with the stops that no task can go past.
    fn heed(&mut self, stop: Stop, timeline: &Timeline) -> Progress {
        match stop {
            Stop::Waiting(_) if !timeline.has_just_asked() => Continue(()),
            Stop::Waiting(wait) if wait.deadlock.is_empty() => Break(State::Waiting(wait)),
            Stop::Waiting(wait) => pause(Reason::Deadlock(wait.deadlock)),
            Stop::Failed(report) => self.fail(report, timeline.target()),
            Stop::Finished { status } => pause(Reason::Finished { status }),
            Stop::Limit | Stop::InScope | Stop::Breakpoint | Stop::Break | Stop::Executed(_) => Continue(()),
        }
    }

    /// Pauses on the failing command, going back to it if traps have unwound the stack.
    fn fail(&mut self, report: Report, target: &dyn Target) -> Progress {
        if target.location().is_some() || target.rewind().is_none() || report.step >= target.step() {
            return pause(Reason::Failed(report));
        }
        *self = Self::seek(report.step, Reason::Failed(report));
        Continue(())
    }

    fn arrive(&mut self, stop: Stop, timeline: &mut Timeline) -> Progress {
        let Self::Seek { then, .. } = self else { return Continue(()) };
        match then {
            Sequel::Scan(search) => *self = Self::Search(*search),
            Sequel::Execute(code) => match Self::execute(std::mem::take(code), timeline) {
                Ok(task) => *self = task,
                Err(refusal) => return pause(Reason::Refused(refusal)),
            },
            Sequel::Pause(reason) => {
                let reason = reason.clone();
                return match stop {
                    Stop::Failed(_) | Stop::Finished { .. } => self.heed(stop, timeline),
                    _ => pause(reason),
                };
            }
        }
        Continue(())
    }
}

impl Aim {
    /// The aim of a stride by the job whose command is next.
    pub fn stride(stride: Stride, target: &dyn Target, library: bool) -> Self {
        let call = target.call();
        let scope = |entered_before| Scope { job: call.job, entered_before, library };
        match (stride, target.location()) {
            (Stride::Step, _) => Self::Within(whole_job(call.job, library)),
            (Stride::Line, Some(at)) => Self::OtherLine(scope(target.step()), call, at.line),
            (Stride::Next | Stride::Line, _) => Self::Within(scope(target.step())),
            (Stride::Finish, _) => Self::Return(scope(call.entered)),
        }
    }

    fn scope(&self) -> Option<Scope> {
        match self {
            Self::Onward | Self::Until(_) => None,
            Self::Within(scope)
            | Self::Return(scope)
            | Self::OtherLine(scope, ..)
            | Self::Turn { scope, .. } => Some(*scope),
        }
    }

    /// Pauses if this stop is what the user is after, or is something that the user must see.
    fn judge(&mut self, stop: &Stop, seen: Step, target: &dyn Target, breaks: &Breakpoints) -> Progress {
        match stop {
            Stop::Break => return pause(Reason::Break),
            // Code that the user ran earlier is part of the run by now.
            Stop::Executed(result) if target.step() > seen => return pause(Reason::Executed(result.clone())),
            Stop::Breakpoint => self.judge_breakpoint(target, breaks)?,
            Stop::InScope | Stop::Executed(_) => {}
            Stop::Limit | Stop::Waiting(_) => return self.check_job(target),
            Stop::Failed(_) | Stop::Finished { .. } => return Continue(()),
        }
        if self.scope().is_some_and(|scope| is_within(scope, target)) {
            self.reach(target)
        } else {
            Continue(())
        }
    }

    fn judge_breakpoint(&self, target: &dyn Target, breakpoints: &Breakpoints) -> Progress {
        let Some(Location { line, .. }) = target.location() else { return Continue(()) };
        match breakpoints.verdict(target, &line) {
            Some(reason) => pause(reason),
            None if matches!(self, Self::Until(goal) if *goal == line) => pause(Reason::Arrived),
            None => Continue(()),
        }
    }

    /// The program is at a command in this aim's scope.
    fn reach(&mut self, target: &dyn Target) -> Progress {
        match self {
            Self::Return(_) => pause(Reason::Returned(target.returned())),
            Self::OtherLine(_, call, line) => {
                let is_same = |at: Location| at.line == *line || at.line.source.origin == Origin::Dynamic;
                let stays = target.call() == *call && target.location().is_some_and(is_same);
                if stays { Continue(()) } else { pause(Reason::Arrived) }
            }
            // If the job is elsewhere by now, it was in the middle of its command and has ended it.
            Self::Turn { scope, shown, stride }
                if *stride == Stride::Finish || *shown == target.location() =>
            {
                *self = Self::stride(*stride, target, scope.library);
                Continue(())
            }
            _ => pause(Reason::Arrived),
        }
    }

    fn check_job(&self, target: &dyn Target) -> Progress {
        match self.scope() {
            Some(Scope { job, .. }) if target.jobs().iter().all(|alive| alive.id != job) => {
                pause(Reason::JobEnded(job))
            }
            _ => Continue(()),
        }
    }
}

impl Search {
    /// Starts on the stretch before this one.
    fn earlier(self) -> Task {
        let length = ((self.last.0 - self.after.0) * SEARCH_GROWTH).max(1);
        let after = Step(self.after.0.saturating_sub(length));
        Task::Seek { step: after, then: Sequel::Scan(Self { after, last: self.after, ..self }) }
    }

    fn scan(&mut self, timeline: &mut Timeline) -> Stop {
        let limit = self.last.min(Step(timeline.step().0 + PIECE));
        let stop = timeline.run(Goal { limit, scope: Some(self.scope), breakpoints: false });
        if !matches!(stop, Stop::Limit | Stop::Waiting(_)) && is_within(self.scope, timeline.target()) {
            self.found = Some(timeline.step());
        }
        stop
    }

    fn conclude(self) -> Task {
        match self.found {
            Some(step) => Task::seek(step, Reason::Arrived),
            None if self.after == Step(0) => Task::seek(self.fallback, Reason::Arrived),
            None => self.earlier(),
        }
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
