//! Saving a run as a recording, and taking one up.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::debugger::task::Task;
use crate::debugger::timeline::{NumberedRun, RecordedRun};
use crate::debugger::{Clauses, Debugger, Reply, SaveError, Saved, StopReason, Subject, Warning};
use crate::host::{Tape, cancel};
use crate::store::Excerpt;
use crate::target::Step;

/// Writes the file of a recording, together with what says how its program starts.
pub type Recorder = Box<dyn Fn(&Path, RecordedSession, Tape, Excerpt) -> Result<(), SaveError>>;

/// What the user has done in a run.
#[derive(Serialize, Deserialize)]
pub struct RecordedSession {
    route: RecordedRun,
    breakpoints: Vec<(Subject, Clauses)>,
}

/// The same in format 1.
#[derive(Deserialize)]
pub struct NumberedSession {
    step: Step,
    route: NumberedRun,
    breakpoints: Vec<(Subject, Clauses)>,
}

pub enum Recorded {
    Current(RecordedSession),
    Numbered(NumberedSession),
}

impl Debugger {
    pub fn set_recorder(&mut self, recorder: Recorder) {
        self.recorder = Some(recorder);
    }

    /// Goes through a recorded run, and sets out for the step at which it was saved. The host must be playing its tape.
    pub fn resume(&mut self, recorded: Recorded) {
        let context = &mut self.context;
        let ((step, is_whole), breakpoints) = match recorded {
            Recorded::Current(RecordedSession { route, breakpoints }) => {
                (context.timeline.follow(route), breakpoints)
            }
            Recorded::Numbered(NumberedSession { step, route, breakpoints }) => {
                (context.timeline.follow_numbered(route, step), breakpoints)
            }
        };
        for (subject, clauses) in breakpoints {
            context.breakpoints.set(subject, clauses, context.timeline.target(), self.job);
        }
        context.breakpoints.forget_after(Step(0), context.timeline.target());
        if !is_whole {
            context.events.warn(Warning::RecordingCutShort(context.timeline.furthest()));
        }
        self.is_recorded = true;
        self.begin(Task::seek(step.max(Step(1)), StopReason::Arrived), None);
    }

    pub(super) fn save(&mut self, path: PathBuf) -> Result<Reply, SaveError> {
        self.pause();
        if self.earliest() > Step(1) {
            return Err(SaveError::HistoryCut);
        }
        let breakpoints =
            self.breakpoints().iter().map(|it| (it.subject().clone(), it.clauses().clone())).collect();
        let (step, recorder) = (self.step(), self.recorder.as_ref().ok_or(SaveError::NoProgram)?);
        let timeline = &mut self.context.timeline;
        timeline.host.start_recording();
        let (route, excerpt) = timeline.database().clone().excerpt(|| timeline.record());
        let (tape, contents) =
            timeline.host.take_tape().map_err(|error| SaveError::Failed(Rc::new(error)))?;
        if timeline.take_hindrance().is_some() {
            return Err(SaveError::NoRoom);
        }
        if cancel::is_requested() {
            return Err(SaveError::Cancelled);
        }
        let globals = excerpt.names().into_iter().collect();
        recorder(&path, RecordedSession { route, breakpoints }, tape, excerpt)?;
        Ok(Reply::Saved(Saved { path, step, contents, globals }))
    }
}
