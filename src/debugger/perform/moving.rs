//! The commands that take the program to another step, forward or back.

use std::num::NonZeroU32;

use super::note;
use crate::debugger::task::{Aim, Among, Forward, Output, Quarry, Search, Task, whole_job};
use crate::debugger::{Cause, Debugger, Motion, Printed, Reason, Reply, State, Stride};
use crate::device::{DeviceView, Picture, Record};
use crate::target::{Event, EventKind, Interest, Origin, Refusal, Report, Step, Stop};

const ENDED: &str = "The program has ended. Go back with `reverse-step`, or `restart`.";

/// How many callers a stride backwards may pass on its way out of library routines.
const MOST_CALLS: usize = 64;

impl Debugger {
    pub(super) fn start_motion(&mut self, motion: Motion) -> Result<Reply, Refusal> {
        self.pause();
        if motion != Motion::Substep {
            self.context.reductions = Default::default();
        }
        match motion {
            Motion::Forward(stride) => Ok(self.go_forward(self.aim(stride))),
            Motion::Continue => Ok(self.go_forward(Aim::Onward)),
            Motion::Until(place) => Ok(self.go_forward(Aim::Until(self.find(place)?))),
            Motion::Substep => Ok(self.substep()),
            Motion::Goto(step) if step > self.step() => {
                Ok(self.obstacle().unwrap_or_else(|| self.start_moving(Task::seek(step, Reason::Arrived))))
            }
            Motion::Goto(step) if step < self.earliest() => {
                self.go_back(Task::seek(self.earliest(), Reason::Beginning { is_cut: true }))
            }
            Motion::Goto(step) => self.go_back(Task::seek(step, Reason::Arrived)),
            Motion::Backward(_) | Motion::ReverseContinue if self.previous() < self.first() => {
                Ok(note(match self.earliest() {
                    Step(1) => "This is the first command.",
                    _ => "The history begins here. What came before did not fit its budget; see `timeline`.",
                }))
            }
            Motion::Backward(stride) => match self.quarry(stride) {
                Some(quarry) => self.search(quarry, self.step(), self.previous()),
                None => Ok(note("No call led here. `reverse-continue` goes to the beginning.")),
            },
            Motion::ReverseContinue => match self.found().map(|cause| cause.event.step) {
                // The rest of the command may have more to stop at, in the functions that it calls.
                Some(step) if step > self.step() => self.search(Quarry::Breakpoint, step, step),
                _ => self.search(Quarry::Breakpoint, self.step(), self.previous()),
            },
            Motion::Who(reference) => self.who(reference.as_deref()),
            Motion::WhoPrinted(printed @ Printed::Text(_), None) => {
                // A report's text is on its page, and not on the terminal.
                let (usual, all) = (self.device(None)?, self.target().devices(self.job));
                let holder =
                    std::iter::once(&usual).chain(&all).find(|it| self.offset_of(&printed, it).is_some());
                self.who_printed(&printed, holder.unwrap_or(&usual))
            }
            Motion::WhoPrinted(printed, device) => {
                self.who_printed(&printed, &self.device(device.as_deref())?)
            }
        }
    }

    pub(super) fn list_changes(&mut self, reference: &str) -> Result<Reply, Refusal> {
        self.pause();
        match self.target().probe(self.job, reference, Interest::Writes) {
            Ok(probe) => self.search(Quarry::Writes(probe, Vec::new()), self.step(), self.step()),
            Err(why) => Ok(Reply::NoValue(why)),
        }
    }

    pub(super) fn timeline(&mut self, megabytes: Option<NonZeroU32>) -> Reply {
        if let Some(megabytes) = megabytes {
            self.pause();
            self.set_budget(megabytes);
        }
        let (earliest, step, furthest) = (self.earliest().0, self.step().0, self.furthest().0);
        let timeline = &self.context.timeline;
        let (weight, budget) = (timeline.weight().div_ceil(1 << 20), timeline.budget() >> 20);
        let lost = if earliest > 1 { " The steps before those were given up." } else { "" };
        Reply::Note(format!(
            "At step {step}. The history has steps {earliest} to {furthest}, in {weight} of {budget} MB.{lost}"
        ))
    }

    /// The node that `who` has just come here for. Asking again goes on to its write before.
    pub fn trail(&self) -> Option<&str> {
        self.found().filter(|cause| cause.number.is_none()).and(self.trail.as_ref()).map(|probe| &*probe.name)
    }

    /// Goes to the command that made one of the writes in a history.
    pub fn visit(&mut self, event: Event) -> Result<Reply, Refusal> {
        self.pause();
        self.trail = None;
        self.go_back(Search::author(Cause { number: None, event, is_ahead: true }, &self.context.timeline))
    }

    fn go_forward(&mut self, aim: Aim) -> Reply {
        self.obstacle().unwrap_or_else(|| self.start_moving(Forward::task(aim, &self.context.timeline)))
    }

    fn start_moving(&mut self, task: Task) -> Reply {
        self.begin(task, self.context.timeline.copy());
        self.hints.departure = self.context.timeline.bookmark().map(|here| (self.step(), here));
        Reply::Started
    }

    /// Why the program cannot go forward.
    fn obstacle(&self) -> Option<Reply> {
        let timeline = &self.context.timeline;
        match timeline.halt() {
            Some(Stop::Failed(_)) if self.target().location().is_some() => Some(note(
                "This command would fail again. Mend the cause with `exec`, go back, or `restart`.",
            )),
            Some(_) => Some(note(ENDED)),
            // Code that the user ran after the end leaves the program ended.
            None => (timeline.is_live() && self.target().jobs().is_empty()).then(|| note(ENDED)),
        }
    }

    fn substep(&mut self) -> Reply {
        if let Some(reduced) = self.context.reductions.next() {
            self.enter(State::Paused(Reason::Reduced(Box::new(reduced))));
            return Reply::Started;
        }
        if !self.context.timeline.is_underway() {
            self.context.reductions.begin_command(self.target().call());
        }
        let aim = Aim::Operation(whole_job(self.job, self.counts_library()));
        match self.context.timeline.halt() {
            // To see how a command fails, it is gone through again.
            Some(&Stop::Failed(Report { step, .. }))
                if self.target().rewind().is_some() && step >= self.earliest() =>
            {
                self.start_moving(Task::after_seek(step, Forward::at(aim, step)))
            }
            _ => self.go_forward(aim),
        }
    }

    fn aim(&self, stride: Stride) -> Aim {
        let library = self.counts_library();
        if self.job != self.target().call().job {
            return Aim::Turn { scope: whole_job(self.job, library), shown: self.location(), stride };
        }
        Aim::stride(stride, self.target(), library)
    }

    /// A user who is inside a library routine can step there, whatever the setting.
    fn counts_library(&self) -> bool {
        self.steps_into_library || self.location().is_some_and(|at| at.line.source.origin == Origin::Library)
    }

    /// The first step that a stride backwards can reach.
    fn first(&self) -> Step {
        if self.counts_library() {
            self.earliest()
        } else {
            self.earliest().max(self.context.timeline.opening)
        }
    }

    /// The last step whose command has begun. One that is underway is the first to be taken back.
    fn previous(&self) -> Step {
        Step(self.step().0.saturating_sub(u64::from(!self.context.timeline.is_underway())))
    }

    fn quarry(&self, stride: Stride) -> Option<Quarry> {
        let library = self.counts_library();
        let mut calls = self.target().calls(self.job, MOST_CALLS);
        let any_command = Among { scope: whole_job(self.job, library), calls: None };
        Some(match stride {
            Stride::Step => Quarry::Command(any_command, Reason::Arrived),
            // After the end there is no call, and the way back leads into the last one.
            Stride::Next => Quarry::Stride(Among::calls(calls, library).unwrap_or(any_command)),
            Stride::Line => Quarry::Line(Among::calls(calls, library).unwrap_or(any_command)),
            Stride::Finish => Quarry::Stride(Among::calls(calls.split_off(calls.len().min(1)), library)?),
        })
    }

    fn search(&mut self, quarry: Quarry, from: Step, last_command: Step) -> Result<Reply, Refusal> {
        self.go_back(Search::task(quarry, from, last_command, &self.context.timeline))
    }

    pub(super) fn go_back(&mut self, task: Task) -> Result<Reply, Refusal> {
        self.target().rewind().ok_or_else(Refusal::irreversible)?;
        self.context.breakpoints.told = None;
        self.begin_excursion(task);
        Ok(Reply::Started)
    }

    /// The event that the program has been taken back to.
    fn found(&self) -> Option<&Cause> {
        if let State::Paused(Reason::Event(cause)) = self.state() {
            cause.is_ahead.then_some(cause)
        } else {
            None
        }
    }

    fn who(&mut self, reference: Option<&str>) -> Result<Reply, Refusal> {
        let is_again = self
            .trail()
            .is_some_and(|name| reference.is_none_or(|it| it == name || Some(it) == self.asked.as_deref()));
        if is_again && let (Some(Cause { event, .. }), Some(probe)) = (self.found(), self.trail.clone()) {
            return match &event.kind {
                EventKind::Write(write) if write.is_first => {
                    Ok(Reply::Note(format!("{} begins here. Nothing came before.", probe.name)))
                }
                _ => self.search(Quarry::LastWrite(probe), event.step, event.step),
            };
        }
        let unnamed = || Refusal("`who` needs a node to ask about. Write `who REF`.".into());
        let reference = reference.or(self.asked.as_deref()).ok_or_else(unnamed)?.to_owned();
        let probe = match self.target().probe(self.job, &reference, Interest::Writes) {
            Ok(probe) => probe,
            Err(why) => return Ok(Reply::NoValue(why)),
        };
        (self.trail, self.asked) = (Some(probe.clone()), Some(reference));
        self.search(Quarry::LastWrite(probe), self.step(), self.step())
    }

    fn who_printed(&mut self, printed: &Printed, device: &DeviceView) -> Result<Reply, Refusal> {
        let nothing = || Refusal("Nothing has been written there. `screen` shows what there is.".into());
        let (log, offset) = device.log.zip(self.offset_of(printed, device)).ok_or_else(nothing)?;
        if offset >= device.position {
            return Ok(note("The device still holds that back, until its record is complete."));
        }
        match self.host().log(log).and_then(|log| log.step_at(offset)).map(Step) {
            Some(step) if step >= self.earliest() => self.go_back(Output::task(step, log, offset)),
            _ => Ok(note("That was written before the history begins; see `timeline`.")),
        }
    }

    fn offset_of(&mut self, printed: &Printed, device: &DeviceView) -> Option<usize> {
        match printed {
            Printed::Byte(offset) => Some(*offset),
            _ if device.screen_size().is_some() => self.offset_on_screen(printed, device),
            _ => self.offset_in_records(printed, device),
        }
    }

    fn offset_on_screen(&mut self, printed: &Printed, device: &DeviceView) -> Option<usize> {
        let host = &self.context.timeline.host;
        let screen = self.picture.screen(host, device)?;
        let (row, column) = match printed {
            Printed::Cell { row, column: Some(column) } => (*row, *column),
            Printed::Cell { row, .. } => {
                (*row, screen.row(*row).iter().position(|cell| cell.character != ' ')?)
            }
            Printed::Text(text) => (0..screen.height()).rev().find_map(|row| {
                let cells: Vec<_> =
                    screen.row(row).into_iter().enumerate().filter(|(_, cell)| cell.width > 0).collect();
                let line: String = cells.iter().map(|(_, cell)| cell.character).collect();
                Some((row, cells[line[..line.rfind(text)?].chars().count()].0))
            })?,
            Printed::Byte(_) => return None,
        };
        self.picture.offset_of(host, device, row, column)
    }

    fn offset_in_records(&self, printed: &Printed, device: &DeviceView) -> Option<usize> {
        let records = Picture::records(self.host(), device, Picture::MOST_LINES).records;
        let bytes = |record: &Record| [record.written, record.unwritten].concat();
        match printed {
            Printed::Cell { row, column } => {
                let (record, column) = (records.get(*row)?, column.unwrap_or(0));
                (column < bytes(record).len()).then_some(record.offset + column)
            }
            Printed::Text(text) => records.iter().rev().find_map(|record| {
                Some(record.offset + memchr::memmem::rfind(&bytes(record), text.as_bytes())?)
            }),
            Printed::Byte(_) => None,
        }
    }
}
