//! What the breakpoints make of a command that the program has reached, or of an event on its way.

use super::{Breakpoint, BreakpointId, Breakpoints, Subject};
use crate::debugger::{Cause, StopReason};
use crate::target::{Event, EventKind, Location, Step, Target};
use crate::value::Direction;

/// Beyond this many, and beyond those that a `hits` clause needs, hits are no longer counted.
pub const MOST_HITS: usize = 1_000_000;

pub enum HitAction {
    Pause(StopReason),
    /// Say this, and go on.
    Log(String),
}

impl Breakpoints {
    /// Only a program that goes forward adds to the hits and the log. A search looks at what they were.
    pub fn judge_command(&mut self, at: &Location, target: &dyn Target, way: Direction) -> Option<HitAction> {
        let breakpoint = self.list.iter_mut().find(|breakpoint| breakpoint.location() == Some(at))?;
        breakpoint.judge(target.step(), target, way, StopReason::Breakpoint)
    }

    pub fn judge_event(&mut self, event: &Event, target: &dyn Target, way: Direction) -> Option<HitAction> {
        let has = |message: &str, text: &str| message.to_lowercase().contains(&text.to_lowercase());
        let breakpoint = match &event.kind {
            EventKind::Write(write) => {
                self.list.iter_mut().filter(|it| it.probe().is_some()).nth(write.probe)
            }
            _ if way == Direction::Forward && self.told == Some(event.step) => None,
            kind => self.list.iter_mut().find(|breakpoint| match (&breakpoint.subject, kind) {
                (Subject::Error(text), EventKind::Error(report)) => has(&report.message, text),
                (Subject::Status(text), EventKind::Status(message)) => has(message, text),
                _ => false,
            }),
        }?;
        breakpoint.judge(event.step, target, way, |id| {
            StopReason::Event(Box::new(Cause { breakpoint: Some(id), event: event.clone(), is_ahead: false }))
        })
    }
}

impl Breakpoint {
    fn judge(
        &mut self,
        step: Step,
        target: &dyn Target,
        way: Direction,
        reason: impl FnOnce(BreakpointId) -> StopReason,
    ) -> Option<HitAction> {
        let is_forward = way == Direction::Forward;
        if self.clauses.log.is_some() && !is_forward {
            return None;
        }
        let condition = self.clauses.condition.as_ref();
        match condition.map_or(Ok(true), |condition| target.holds(target.call().job.into(), condition)) {
            Ok(true) => {}
            Ok(false) => return None,
            Err(refusal) => return Some(HitAction::Pause(StopReason::ConditionFailed(self.id, refusal))),
        }
        let needed = self.clauses.hits.unwrap_or(0) as usize;
        if is_forward
            && self.hits.len() < needed.max(MOST_HITS)
            && let Err(index) = self.hits.binary_search(&step)
        {
            self.hits.insert(index, step);
        }
        (self.hits_by(step) >= needed).then(|| match &self.clauses.log {
            Some(text) => HitAction::Log(fill_in(text, target)),
            None => HitAction::Pause(reason(self.id)),
        })
    }
}

/// `text` with the value of each `{expression}` in its place.
fn fill_in(mut text: &str, target: &dyn Target) -> String {
    let mut filled = String::new();
    while let Some((before, rest)) = text.split_once('{')
        && let Some((expression, after)) = rest.split_once('}')
    {
        filled += before;
        filled +=
            &target.value_of(target.call().job.into(), expression).unwrap_or_else(|why| format!("({why})"));
        text = after;
    }
    filled + text
}
