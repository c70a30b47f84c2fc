//! Telling the debugger of what it looks out for: writes to some nodes, errors, and single operations.
//!
//! A write to a watched node only leaves a [`Trip`]. The loop that runs ops has an attentive twin, which
//! turns trips into events between one op and the next. A run with nothing to look out for never enters it.

mod contents;
mod reductions;
mod writes;

use std::rc::Rc;

pub use writes::{Extent, Home, Trip, Watched};

use super::{Flow, Frame, Kind, Machine};
use crate::lang::m::compile::bytecode::{Address, Code, Op};
use crate::target::{Call, Event, EventKind, Origin, Step, Subscription};
use crate::value::display::{self, displayable};
use crate::value::{Value, status};

/// The class and the method that make every error %Status.
const STATUS_MAKER: [&[u8]; 2] = [b"%SYSTEM.Status", b"Error"];

/// How many bytes of a value an event shows.
const MOST_SHOWN: usize = 200;

#[derive(Clone, Default)]
pub struct Vigil {
    watched: Option<Rc<[Watched]>>,
    errors: bool,
    statuses: bool,
    operations: bool,
    reducing: reductions::Progress,
    pub events: Vec<Event>,
}

impl Machine {
    pub fn subscribe(&mut self, lookout: &Subscription) {
        let watched = lookout.probes.iter().filter_map(|probe| probe.node.downcast_ref().cloned());
        let vigil = &mut self.debug.vigil;
        vigil.watched = (!lookout.probes.is_empty()).then(|| watched.collect());
        (vigil.errors, vigil.statuses, vigil.operations) =
            (lookout.errors, lookout.statuses, lookout.operations);
    }

    /// Gets the running job ready for its turn, and says whether its ops need attention.
    pub(super) fn begin_vigil(&mut self) -> bool {
        let (vigil, is_alert) = (&mut self.debug.vigil, self.debug.goal.is_alert);
        vigil.reducing.last = None;
        self.process.post_sentry(vigil.watched.as_ref().filter(|_| is_alert));
        is_alert && (vigil.watched.is_some() || vigil.statuses || vigil.operations)
    }

    /// Whether every op of this code needs [`Self::look_closer`], and not only those that trip.
    pub(super) fn needs_close_look(&self, code: &Code) -> bool {
        let vigil = &self.debug.vigil;
        vigil.operations || vigil.statuses && code.routine.is_some_and(|name| name.text() == STATUS_MAKER[0])
    }

    /// Looks at what the last op did, and at the one at `next`, which is about to run.
    #[cold]
    pub(super) fn look_closer(&mut self, code: &Code, next: Address) -> Option<Flow> {
        self.settle_trips();
        if self.debug.vigil.statuses
            && let Op::QuitWith(value) | Op::Return(Some(value)) = &code.ops[next as usize]
            && let Some((class, method)) = code.routine.zip(code.procedure_around(next + 1))
            && [class.text(), method.name.text()] == STATUS_MAKER
            && let Some(messages) =
                self.process.value(*value).ok().and_then(|it| status::messages(&it.text()))
        {
            self.tell(EventKind::Status(displayable(&messages.join(&b' '))));
        }
        self.debug.vigil.operations.then(|| self.reduce(code, next)).flatten()
    }

    /// Tells of an error that has just been raised, if that is wanted.
    pub(super) fn tell_of_error(&mut self, failure: &super::control::Failure) {
        if self.debug.vigil.errors && self.debug.goal.is_alert {
            self.tell(EventKind::Error(failure.report()));
        }
    }

    fn tell(&mut self, kind: EventKind) {
        if let Some((frame, in_routine)) = self.author() {
            let inner = self.process.frames().take_while(|inner| !std::ptr::eq(*inner, frame));
            let library_call =
                inner.filter(|it| it.code.source.origin == Origin::Library).last().map(|it| it.entered);
            let event = Event { library_call, ..self.event(frame, in_routine.place(), kind) };
            self.debug.vigil.events.push(event);
            self.set_alarm();
        }
    }

    /// The innermost frame of the user's that is at a command, and the one that names its place.
    fn author(&self) -> Option<(&Frame, &Frame)> {
        // A call that has yet to begin its first command is still its caller's doing.
        let is_at_command =
            |frame: &&Frame| frame.entered < Step(self.steps) && !matches!(frame.kind, Kind::Indirect { .. });
        let mut dynamic = None;
        for frame in self.process.frames().filter(is_at_command) {
            match frame.code.source.origin {
                Origin::Dynamic => _ = dynamic.get_or_insert(frame),
                // Code that the library makes at run time is the library's too.
                Origin::Library if dynamic.is_none_or(|it: &Frame| it.kind != Kind::Prompt) => dynamic = None,
                _ => return Some((dynamic.unwrap_or(frame), frame)),
            }
        }
        dynamic.or(self.process.frames().find(is_at_command)).map(|frame| (frame, frame))
    }

    fn event(&self, frame: &Frame, place: String, kind: EventKind) -> Event {
        let call = Call { job: self.process.id, entered: frame.entered };
        Event {
            step: Step(self.steps),
            call,
            location: frame.code.command_location(frame.position()),
            place,
            library_call: None,
            kind,
        }
    }

    /// A value as ZWRITE prints it, or the start of that.
    fn brief(&self, value: &Value) -> String {
        display::abridged(display::value(value, self.process.settings.chset).as_bytes(), MOST_SHOWN)
    }
}
