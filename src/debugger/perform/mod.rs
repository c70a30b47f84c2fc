//! What each command does.

mod breaking;
mod changing;
mod leaving;
mod moving;
mod sharing;
mod teaching;

pub use sharing::{Journey, NumberedJourney, Recorded, Recorder};
pub(super) use teaching::Hints;
pub use teaching::Wanted;

use super::task::Consent;
use super::timeline::Deed;
use super::{Clauses, Command, Debugger, Reply, Subject};
use crate::device::DeviceView;
use crate::target::{Frame, Job, JobId, JobState, Refusal};

/// A runaway recursion has thousands of frames, and the innermost tell its story.
const MOST_FRAMES: usize = 200;

impl Debugger {
    /// Carries out a command, or starts it if it moves the program. It may come in any state.
    pub fn perform(&mut self, command: Command) -> Result<Reply, Refusal> {
        Ok(match command {
            Command::Move(motion) => self.start_motion(motion)?,
            Command::History(reference) => self.list_changes(&reference)?,
            Command::Timeline(megabytes) => self.timeline(megabytes),
            Command::Exec(_) | Command::Skip | Command::Undo
                if let Some(question) = self.question(&command) =>
            {
                Reply::Question(question)
            }
            Command::Quit | Command::Restart(_) if let Some(question) = self.question_of_loss(&command) => {
                Reply::Question(question)
            }
            Command::Exec(code) => self.exec(Deed::Execute(code))?,
            Command::Skip => self.exec(Deed::Skip)?,
            Command::Undo => self.undo()?,
            Command::Confirmed(command) => match *command {
                Command::Exec(code) => self.exec(Deed::Execute(code))?,
                Command::Skip => self.exec(Deed::Skip)?,
                Command::Undo => self.undo()?,
                Command::Reload => self.reload(Consent::Confirmed)?,
                Command::Restart(globals) => self.start_again(globals)?,
                Command::Quit => self.quit_regardless(),
                other => self.perform(other)?,
            },
            Command::Restart(globals) => self.start_again(globals)?,
            Command::Reload => self.reload(Consent::Asked)?,
            Command::Edit(None) => Reply::Edit,
            Command::Edit(Some((place, text))) => self.replace_line(&place, text)?,
            Command::Break(place, clauses) => self.set_breakpoint(place, clauses)?,
            Command::ToggleBreak(place) => self.toggle_breakpoint(place)?,
            Command::Watch(reference, clauses) => self.set_watch(&reference, clauses)?,
            Command::CatchError(text, clauses) => self.set(Subject::Error(text), clauses),
            Command::CatchStatus(text, clauses) => self.set(Subject::Status(text), clauses),
            Command::Display(expression) => self.set(Subject::Display(expression), Clauses::default()),
            Command::Delete(number) => self.delete(number)?,
            Command::Breakpoints => self.list_breakpoints(),
            Command::Remember => self.remember()?,
            Command::Messages => Reply::Lines(self.context.messages.remarks()),
            Command::Print(expression) => {
                shown(self.target().evaluate(self.job, &expression).map(|value| vec![value]))
            }
            Command::Dump(reference) => shown(self.target().dump(self.job, reference.as_deref())),
            Command::Where => self.stack(),
            Command::Expand => {
                let expansion = self.location().and_then(|at| self.target().expansion(self.job(), &at.line));
                Reply::Note(expansion.unwrap_or_else(|| "This line runs as it is written.".into()))
            }
            Command::Screen(device) => self.show_device(device.as_deref())?,
            Command::Input(line) => self.input(&line),
            Command::Retype(lines) => self.retype(lines),
            Command::Job(None) => self.jobs(),
            Command::Job(Some(job)) => self.select(job)?,
            Command::Library(setting) => {
                self.steps_into_library = setting.unwrap_or(!self.steps_into_library);
                let verb = if self.steps_into_library { "enters" } else { "passes over" };
                Reply::Note(format!("Stepping {verb} library routines."))
            }
            Command::Explain => self.explain()?,
            Command::Describe(wanted) => self.describe(wanted)?,
            Command::Hints(setting) => self.switch_hints(setting),
            Command::Save(path) => self.save(&path)?,
            Command::Bookmark(text) => self.set_bookmark(text),
            Command::Unbookmark => self.remove_bookmark(),
            Command::Bookmarks => self.list_bookmarks(),
            Command::ToBookmark(direction) => self.go_to_bookmark(direction)?,
            Command::Help(topic) => Reply::Help(topic),
            Command::Quit => Reply::Quit,
        })
    }

    fn stack(&self) -> Reply {
        let frames = self.frames(MOST_FRAMES + 1);
        if frames.is_empty() {
            return note("The program has ended, so there is no stack.");
        }
        let more = (frames.len() > MOST_FRAMES).then(|| "(more frames are left out)".to_owned());
        Reply::Lines(frames.iter().take(MOST_FRAMES).map(describe_frame).chain(more).collect())
    }

    fn show_device(&mut self, name: Option<&str>) -> Result<Reply, Refusal> {
        Ok(Reply::Lines(self.device_text(&self.device(name)?)))
    }

    /// The device with this name, or else the program's terminal, whichever job is selected.
    fn device(&self, name: Option<&str>) -> Result<DeviceView, Refusal> {
        let devices = if name.is_some() { self.devices() } else { self.target().devices(JobId::default()) };
        let Some(device) = devices.iter().find(|device| name.is_none_or(|name| device.name == name)) else {
            let open = devices.iter().map(|device| device.name.as_str()).collect::<Vec<_>>().join(", ");
            return Err(Refusal(format!("That device is not open. These are: {open}.")));
        };
        Ok(device.clone())
    }

    fn input(&mut self, line: &str) -> Reply {
        self.type_keys(format!("{line}\r").as_bytes());
        if self.context.timeline.is_live() {
            return Reply::Done;
        }
        Reply::Note(format!("The line is queued. Up to step {}, the earlier keys replay.", self.furthest().0))
    }

    fn jobs(&self) -> Reply {
        let jobs = self.target().jobs();
        if jobs.is_empty() {
            return note("Every job has ended.");
        }
        Reply::Lines(jobs.iter().map(|job| self.describe_job(job)).collect())
    }

    fn select(&mut self, id: JobId) -> Result<Reply, Refusal> {
        let missing = || Refusal(format!("There is no job {}. `job` lists them.", id.0));
        let job = self.target().jobs().into_iter().find(|job| job.id == id).ok_or_else(missing)?;
        self.job = id;
        self.heed_breakpoints();
        Ok(Reply::Note(format!("Switched to job {}: {}", id.0, job.name)))
    }

    fn describe_job(&self, Job { id, name, state }: &Job) -> String {
        let marker = if *id == self.job { '*' } else { ' ' };
        let place = self.target().frames(*id, 1).pop().map(|frame| frame.place).unwrap_or_default();
        match state {
            JobState::Ready => format!("{marker} {}  {name}  at {place}", id.0),
            JobState::Waiting(what) => format!("{marker} {}  {name}  at {place}  waiting for {what}", id.0),
        }
    }
}

fn note(sentence: &str) -> Reply {
    Reply::Note(sentence.to_owned())
}

fn shown(lines: Result<Vec<String>, Refusal>) -> Reply {
    lines.map_or_else(Reply::NoValue, Reply::Lines)
}

fn describe_frame(frame: &Frame) -> String {
    format!("{}  {}", frame.place, frame.remark()).trim_end().to_owned()
}
