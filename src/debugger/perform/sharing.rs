//! Handing a run to somebody else: bookmarks with notes, and recordings.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::note;
use crate::debugger::task::Task;
use crate::debugger::timeline::{NumberedRoute, Route};
use crate::debugger::{Clauses, Debugger, Motion, Reason, Reply, Subject};
use crate::host::{Contents, Tape, cancel};
use crate::target::{Refusal, Step};
use crate::value::Direction;
use crate::value::display::displayable;

/// How many names of each kind `save` tells.
const MOST_NAMED: usize = 4;

/// Stores a run in a file, and gives the names of the globals that went in. It watches what the replay reads.
pub type Recorder =
    Box<dyn Fn(&Path, &mut dyn FnMut() -> Result<(Journey, Tape), Refusal>) -> Result<Vec<String>, Refusal>>;

/// What the user has done in a run.
#[derive(Serialize, Deserialize)]
pub struct Journey {
    route: Route,
    breakpoints: Vec<(Subject, Clauses)>,
}

/// The same in format 1.
#[derive(Deserialize)]
pub struct NumberedJourney {
    step: Step,
    route: NumberedRoute,
    breakpoints: Vec<(Subject, Clauses)>,
}

pub enum Recorded {
    Journey(Journey),
    Numbered(NumberedJourney),
}

impl Debugger {
    pub fn set_recorder(&mut self, recorder: Recorder) {
        self.recorder = Some(recorder);
    }

    /// Goes through a recorded run, and sets out for the step at which it was saved. The host must be playing its tape.
    pub fn resume(&mut self, recorded: Recorded) {
        let context = &mut self.context;
        let ((step, is_whole), breakpoints) = match recorded {
            Recorded::Journey(Journey { route, breakpoints }) => {
                (context.timeline.follow(route), breakpoints)
            }
            Recorded::Numbered(NumberedJourney { step, route, breakpoints }) => {
                (context.timeline.follow_numbered(route, step), breakpoints)
            }
        };
        for (subject, clauses) in breakpoints {
            context.breakpoints.set(subject, clauses, context.timeline.target(), self.job);
        }
        context.breakpoints.forget_after(Step(0), context.timeline.target());
        self.warning = (!is_whole).then(|| {
            let last = self.furthest().0;
            Refusal(format!(
                "The recording could be followed only to step {last}. Try the zstep that made it."
            ))
        });
        self.is_recorded = true;
        self.begin(Task::seek(step.max(Step(1)), Reason::Arrived), None);
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<Reply, Refusal> {
        self.pause();
        if self.earliest() > Step(1) {
            return Err(Refusal(
                "A recording needs the whole run, and its start did not fit the history's budget. Raise that with `timeline MB`, and restart.".into(),
            ));
        }
        let breakpoints: Vec<_> =
            self.breakpoints().iter().map(|it| (it.subject.clone(), it.clauses.clone())).collect();
        let (step, timeline, mut contents) = (self.step(), &mut self.context.timeline, Contents::default());
        let nothing = || Refusal("There is no program here to record.".into());
        let globals = self.recorder.as_ref().ok_or_else(nothing)?(path, &mut || {
            timeline.host.start_recording();
            let (route, taped) = (timeline.route(), timeline.host.take_tape());
            if cancel::is_requested() {
                return Err(Refusal("Cancelled. Nothing was saved.".into()));
            }
            let tape;
            (tape, contents) =
                taped.map_err(|error| Refusal(format!("The run cannot be recorded: {error}.")))?;
            Ok((Journey { route: route.ok_or_else(nothing)?, breakpoints: breakpoints.clone() }, tape))
        })?;
        let (path, kinds) = (path.display(), kinds_of_data(&contents, &globals));
        Ok(Reply::Note(format!(
            "Saved the run. It holds {kinds}. `zstep {path}` opens it at step {}.",
            step.0
        )))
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

fn kinds_of_data(contents: &Contents, globals: &[String]) -> String {
    fn named<'a>(kind: &str, names: impl ExactSizeIterator<Item = &'a String>) -> Option<String> {
        let more = if names.len() > MOST_NAMED { ", …" } else { "" };
        let names: Vec<String> = names.take(MOST_NAMED).map(|name| displayable(name.as_bytes())).collect();
        (!names.is_empty()).then(|| format!("{kind} ({}{more})", names.join(", ")))
    }
    let kinds = [
        Some("source".into()),
        contents.has_keys.then(|| "what was typed".into()),
        named("data from globals", globals.iter()),
        named("data from files", contents.files.iter()),
        named("environment variables", contents.variables.iter()),
        contents.has_listings.then(|| "the names in folders".into()),
        contents.has_received.then(|| "what commands and sockets sent".into()),
        contents.has_rows.then(|| "rows from SQL".into()),
    ];
    kinds.into_iter().flatten().collect::<Vec<_>>().join("; ")
}
