//! Going back to the command that wrote a byte of a device's log.
//!
//! The log knows the last command that had begun. In `write $$f()` that is the end of `f`, so the step is
//! replayed an operation at a time, to see which call was running when the byte came.

use std::ops::ControlFlow::Continue;

use super::{CommandSet, Progress, Search, SearchFor, Task, then, whole_job};
use crate::debugger::StopReason;
use crate::debugger::timeline::Timeline;
use crate::host::LogId;
use crate::target::{Goal, Step};

pub struct Output {
    step: Step,
    log: LogId,
    offset: usize,
}

impl Output {
    pub fn task(step: Step, log: LogId, offset: usize) -> Task {
        Task::after_seek(step, Task::Output(Self { step, log, offset }))
    }

    pub(super) fn advance(&self, timeline: &mut Timeline) -> Progress {
        let call = timeline.target().call();
        // The furthest step cannot be run without going on into what has not happened yet.
        if self.step < timeline.furthest() && timeline.halt().is_none() {
            let scope = Some(whole_job(call.job, true));
            timeline.run(Goal { limit: Step(self.step.0 + 1), scope, is_alert: true });
            let devices = timeline.target().devices(call.job);
            let is_to_come = devices.iter().any(|it| it.log == Some(self.log) && it.position <= self.offset);
            if is_to_come && timeline.step() == self.step {
                return Continue(());
            }
        }
        then(Search::task(
            SearchFor::Command(CommandSet::call(call), StopReason::Printed),
            self.step,
            self.step,
            timeline,
        ))
    }
}
