//! Asking a language's tutor: explanations, the reference, and hints.

use std::collections::BTreeSet;

use super::note;
use crate::debugger::timeline::Bookmark;
use crate::debugger::{Debugger, Reason, Reply, State};
use crate::target::{Location, Refusal, Span, Step, Target, Tutor};

/// A motion of up to this many steps is gone over again, for the mistakes that bit on its way.
const MOST_REVIEWED: u64 = 400;

#[derive(Default)]
pub(in crate::debugger) struct Hints {
    is_off: bool,
    /// Where the last motion forward began.
    pub departure: Option<(Step, Bookmark)>,
    /// The places that there has been a hint about. One that is only passed over is not brought up again.
    told: BTreeSet<String>,
}

/// What a part of the reference is asked for by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted {
    Name(String),
    Part(Location),
    /// The line that the program is at.
    Here,
}

impl Debugger {
    fn tutor(&self) -> Result<&dyn Tutor, Refusal> {
        self.target().tutor().ok_or_else(|| Refusal("This language has no explanations yet.".into()))
    }

    pub(super) fn explain(&self) -> Result<Reply, Refusal> {
        let ended =
            || note("The program has ended, so no command is next. `reverse-step` goes back to the last.");
        Ok(self.tutor()?.explain(self.job).map_or_else(ended, Reply::Explanation))
    }

    pub(super) fn describe(&self, wanted: Wanted) -> Result<Reply, Refusal> {
        let tutor = self.tutor()?;
        let whole = |at: Location| Location { span: Span { start: 0, end: u32::MAX }, ..at };
        let topics = match &wanted {
            Wanted::Name(name) => tutor.look_up(name),
            Wanted::Part(part) => tutor.topics(part),
            Wanted::Here => self.location().map(|at| tutor.topics(&whole(at))).unwrap_or_default(),
        };
        Ok(match wanted {
            _ if !topics.is_empty() => Reply::Topics(topics),
            Wanted::Name(name) => Reply::Note(format!(
                "The reference has nothing on `{name}`. `help` lists zstep's own commands."
            )),
            _ => {
                note("There is no command, function or special variable here. `describe NAME` looks one up.")
            }
        })
    }

    pub(super) fn switch_hints(&mut self, setting: Option<bool>) -> Reply {
        self.hints.is_off = setting.map_or(!self.hints.is_off, |is_on| !is_on);
        Reply::Note(format!("Hints are {}.", if self.hints.is_off { "off" } else { "on" }))
    }

    /// A classic mistake that bites in the next command, or else one that has on the way here. Ask once at each pause.
    pub fn take_hint(&mut self) -> Option<String> {
        let departure = self.hints.departure.take();
        if self.hints.is_off
            || matches!(self.state(), State::Running | State::Waiting(_) | State::Paused(Reason::Reduced(_)))
        {
            return None;
        }
        if let Some(hint) = self.target().tutor()?.hint(self.job) {
            self.hints.told.extend(self.place());
            return Some(hint);
        }
        let (_, start) = departure
            .filter(|(step, _)| (2..=MOST_REVIEWED).contains(&self.step().0.saturating_sub(step.0)))?;
        let told = &mut self.hints.told;
        self.context.timeline.review(start, |target: &dyn Target| {
            let job = target.call().job;
            let (hint, place) = (target.tutor()?.hint(job)?, target.frames(job, 1).pop()?.place);
            told.insert(place.clone()).then(|| format!("At step {}, {place}: {hint}", target.step().0))
        })
    }
}
