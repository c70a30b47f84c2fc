//! What each command does.

use super::task::{Aim, Task, whole_job};
use super::{Command, Debugger, Motion, Place, Reason, Reply, Stride};
use crate::target::{Frame, Job, JobId, JobState, Origin, Refusal, SourceLine, Step, Stop};

/// A runaway recursion has thousands of frames, and the innermost tell its story.
const MOST_FRAMES: usize = 200;

const ENDED: &str = "The program has ended. Go back with `reverse-step`, or `restart`.";

impl Debugger {
    /// Carries out a command, or starts it if it moves the program. It may come in any state.
    pub fn perform(&mut self, command: Command) -> Result<Reply, Refusal> {
        Ok(match command {
            Command::Move(motion) => self.start_motion(motion)?,
            Command::Exec(code) => self.exec(code)?,
            Command::Restart => self.restart().map(|()| Reply::Restarted)?,
            Command::Break { place, condition } => self.set_breakpoint(self.find(place)?, condition),
            Command::ToggleBreak(line) => {
                let line = self.find(Place::Line(line))?;
                match self.breakpoints.at(&line) {
                    Some(breakpoint) => self.delete(breakpoint.number)?,
                    None => self.set_breakpoint(line, None),
                }
            }
            Command::Delete(number) => self.delete(number)?,
            Command::Breakpoints if self.breakpoints().is_empty() => note("There are no breakpoints."),
            Command::Breakpoints => {
                Reply::Lines(self.breakpoints().iter().map(ToString::to_string).collect())
            }
            Command::Print(expression) => {
                shown(self.target().evaluate(self.job, &expression).map(|value| vec![value]))
            }
            Command::Dump(reference) => shown(self.target().dump(self.job, reference.as_deref())),
            Command::Where => self.stack(),
            Command::Screen(device) => self.show_device(device.as_deref())?,
            Command::Input(line) => self.input(&line),
            Command::Job(None) => self.jobs(),
            Command::Job(Some(job)) => self.select(job)?,
            Command::Library(setting) => {
                self.steps_into_library = setting.unwrap_or(!self.steps_into_library);
                let verb = if self.steps_into_library { "enters" } else { "passes over" };
                Reply::Note(format!("Stepping {verb} library routines."))
            }
            Command::Help(topic) => Reply::Help(topic),
            Command::Quit => Reply::Quit,
        })
    }

    fn start_motion(&mut self, motion: Motion) -> Result<Reply, Refusal> {
        self.pause();
        // A command that is underway is the first to be taken back.
        let previous = Step(self.step().0.saturating_sub(u64::from(!self.timeline.is_underway())));
        let is_backward = match motion {
            Motion::ReverseStep => true,
            Motion::Goto(step) => step <= self.step(),
            Motion::Forward(_) | Motion::Continue | Motion::Until(_) => false,
        };
        if is_backward && self.target().rewind().is_none() {
            return Err(Refusal("This program cannot go backwards. `restart` runs it again.".into()));
        }
        let task = match (motion, self.timeline.halt().filter(|_| !is_backward)) {
            (_, Some(halt)) => return Ok(self.explain(halt)),
            // Code that the user ran after the end leaves the program ended.
            _ if !is_backward && self.timeline.is_live() && self.target().jobs().is_empty() => {
                return Ok(note(ENDED));
            }
            (Motion::ReverseStep, _) if previous == Step(0) => return Ok(note("This is the first command.")),
            (Motion::ReverseStep, _) => Task::search(whole_job(self.job, self.counts_library()), previous),
            (Motion::Goto(step), _) => Task::seek(step, Reason::Arrived),
            (Motion::Forward(stride), _) => Task::run(self.aim(stride), &self.timeline),
            (Motion::Continue, _) => Task::run(Aim::Onward, &self.timeline),
            (Motion::Until(place), _) => Task::run(Aim::Until(self.find(place)?), &self.timeline),
        };
        self.begin(task, self.timeline.copy());
        Ok(Reply::Started)
    }

    fn explain(&self, halt: &Stop) -> Reply {
        note(match halt {
            Stop::Failed(_) if self.target().location().is_some() => {
                "This command would fail again. Mend the cause with `exec`, go back, or `restart`."
            }
            _ => ENDED,
        })
    }

    fn aim(&self, stride: Stride) -> Aim {
        let library = self.counts_library();
        if self.job == self.target().call().job {
            Aim::stride(stride, self.target(), library)
        } else {
            Aim::Turn { scope: whole_job(self.job, library), shown: self.location(), stride }
        }
    }

    /// A user who is inside a library routine can step there, whatever the setting.
    fn counts_library(&self) -> bool {
        self.steps_into_library || self.location().is_some_and(|at| at.line.source.origin == Origin::Library)
    }

    fn exec(&mut self, code: String) -> Result<Reply, Refusal> {
        self.pause();
        if self.target().location().is_some() && self.job != self.target().call().job {
            let JobId(job) = self.job;
            return Err(Refusal(format!("It is not job {job}'s turn to run code. Step it once first.")));
        }
        let before = self.timeline.copy();
        let task = Task::execute(code, &mut self.timeline)?;
        self.begin(task, before);
        Ok(Reply::Started)
    }

    /// The first line with a command at or after `place`.
    fn find(&self, place: Place) -> Result<SourceLine, Refusal> {
        match place {
            Place::Named(name) => self.target().resolve(&name),
            Place::Line(line) if line.source.origin == Origin::Dynamic => {
                Err(Refusal("This code is made while the program runs. Choose a line of a routine.".into()))
            }
            Place::Line(line) => self.target().resolve(&self.target().place(&line)),
        }
    }

    fn set_breakpoint(&mut self, line: SourceLine, condition: Option<String>) -> Reply {
        let place = self.target().place(&line);
        let message = format!("Breakpoint {}", self.breakpoints.set(line, place, condition));
        self.arm_breakpoints();
        Reply::Note(message)
    }

    fn delete(&mut self, number: u32) -> Result<Reply, Refusal> {
        let missing = || Refusal(format!("There is no breakpoint {number}. `breakpoints` lists them."));
        let breakpoint = self.breakpoints.remove(number).ok_or_else(missing)?;
        self.arm_breakpoints();
        Ok(Reply::Note(format!("Deleted breakpoint {breakpoint}")))
    }

    fn stack(&self) -> Reply {
        let frames = self.frames(MOST_FRAMES + 1);
        if frames.is_empty() {
            return note("The program has ended, so there is no stack.");
        }
        let more = (frames.len() > MOST_FRAMES).then(|| "(more frames are left out)".to_owned());
        Reply::Lines(frames.iter().take(MOST_FRAMES).map(describe_frame).chain(more).collect())
    }

    /// The device with this name, or else the program's terminal, whichever job is selected.
    fn show_device(&mut self, name: Option<&str>) -> Result<Reply, Refusal> {
        let devices = if name.is_some() { self.devices() } else { self.target().devices(JobId::default()) };
        let Some(device) = devices.iter().find(|device| name.is_none_or(|name| device.name == name)) else {
            let open = devices.iter().map(|device| device.name.as_str()).collect::<Vec<_>>().join(", ");
            return Err(Refusal(format!("That device is not open. These are: {open}.")));
        };
        Ok(Reply::Lines(self.device_text(device)))
    }

    fn input(&mut self, line: &str) -> Reply {
        self.type_keys(format!("{line}\r").as_bytes());
        if self.timeline.is_live() {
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
