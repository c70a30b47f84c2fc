//! Handing a run to somebody else: bookmarks with notes, and recordings.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::note;
use crate::debugger::task::Task;
use crate::debugger::timeline::Route;
use crate::debugger::{Clauses, Debugger, Motion, Reason, Reply, Subject};
use crate::host::Tape;
use crate::target::{Refusal, Step};
use crate::value::Direction;
use crate::value::display::displayable;

/// Stores a run in a file. It may have the run replayed, to see what that reads.
pub type Recorder = Box<dyn Fn(&Path, Journey, Tape, &mut dyn FnMut()) -> Result<(), Refusal>>;

/// What the user has done in a run.
#[derive(Serialize, Deserialize)]
pub struct Journey {
    step: Step,
    route: Route,
    breakpoints: Vec<(Subject, Clauses)>,
}

impl Debugger {
    pub fn set_recorder(&mut self, recorder: Recorder) {
        self.recorder = Some(recorder);
    }

    /// Sets out for the step at which a recording was saved. The host must be playing its tape.
    pub fn resume(&mut self, Journey { step, route, breakpoints }: Journey, warning: Option<Refusal>) {
        let context = &mut self.context;
        context.timeline.follow(route);
        for (subject, clauses) in breakpoints {
            context.breakpoints.set(subject, clauses, context.timeline.target(), self.job);
        }
        (self.is_recorded, self.warning) = (true, warning);
        self.begin(Task::seek(step.max(Step(1)), Reason::Arrived), None);
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<Reply, Refusal> {
        self.pause();
        if self.earliest() > Step(1) {
            return Err(Refusal(
                "A recording needs the whole run, and its start did not fit the history's budget. Raise that with `timeline MB`, and restart.".into(),
            ));
        }
        let breakpoints =
            self.breakpoints().iter().map(|it| (it.subject.clone(), it.clauses.clone())).collect();
        let (step, timeline) = (self.step(), &mut self.context.timeline);
        let recorder =
            self.recorder.as_ref().ok_or_else(|| Refusal("There is no program here to record.".into()))?;
        let journey = Journey { step, route: timeline.route(), breakpoints };
        let tape =
            timeline.host.tape().map_err(|error| Refusal(format!("The run cannot be recorded: {error}.")))?;
        recorder(path, journey, tape, &mut || timeline.replay_whole())?;
        let path = path.display();
        Ok(Reply::Note(format!("Saved the run. `zstep {path}` opens it at step {}.", step.0)))
    }

    /// The bookmarked steps with their notes, in order.
    pub fn bookmarks(&self) -> impl Iterator<Item = (Step, String)> {
        self.context.timeline.notes.iter().map(|(step, note)| (*step, displayable(note.as_bytes())))
    }

    /// What is to be said of the bookmark at the present step, if there is one.
    pub fn bookmark_here(&self) -> Option<String> {
        let (index, (_, note)) = self.bookmarks().enumerate().find(|(_, (step, _))| *step == self.step())?;
        let colon = if note.is_empty() { "" } else { ": " };
        Some(format!("bookmark {} of {}{colon}{note}", index + 1, self.bookmarks().count()))
    }

    pub(super) fn set_bookmark(&mut self, text: String) -> Reply {
        self.pause();
        let step = self.step();
        self.context.timeline.notes.insert(step, text);
        Reply::Note(format!("Bookmarked step {}.", step.0))
    }

    pub(super) fn remove_bookmark(&mut self) -> Reply {
        let step = self.step();
        note(match self.context.timeline.notes.remove(&step) {
            Some(_) => "Removed the bookmark.",
            None => "This step has no bookmark. `bookmarks` lists them.",
        })
    }

    pub(super) fn list_bookmarks(&self) -> Reply {
        let lines =
            self.bookmarks().map(|(step, note)| format!("step {}  {note}", step.0).trim_end().to_owned());
        let lines: Vec<String> = lines.collect();
        if lines.is_empty() {
            note("There are no bookmarks. `bookmark NOTE` sets one.")
        } else {
            Reply::Lines(lines)
        }
    }

    pub(super) fn go_to_bookmark(&mut self, direction: Direction) -> Result<Reply, Refusal> {
        self.pause();
        let (here, steps) = (self.step(), self.bookmarks().map(|(step, _)| step));
        let (found, side) = match direction {
            Direction::Forward => (steps.filter(|step| *step > here).min(), "after"),
            Direction::Backward => (steps.filter(|step| *step < here).max(), "before"),
        };
        match found {
            Some(step) => self.start_motion(Motion::Goto(step)),
            None => Ok(Reply::Note(format!("There is no bookmark {side} this step."))),
        }
    }
}
