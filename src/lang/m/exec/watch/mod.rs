//! Telling the debugger of what it has subscribed to: writes to some nodes, errors, and single operations.
//!
//! A write to a watched node only leaves a [`PendingWrite`]. The loop that runs ops has an attentive twin, which
//! turns those into events between one op and the next. A run with no subscription never enters it.

mod contents;
mod reductions;
mod writes;

pub(super) use reductions::Progress;
pub use writes::{Extent, Home, PendingWrite, Watched};

use super::{DebugState, Flow, Frame, Kind, Machine};
use crate::lang::m::compile::bytecode::{Address, Code, Op};
use crate::target::{Call, Event, EventKind, Origin, Step, Subscription};
use crate::value::display::{self, displayable};
use crate::value::{Value, status};

/// The class and the method that make every error %Status.
const STATUS_MAKER: [&[u8]; 2] = [b"%SYSTEM.Status", b"Error"];

/// How many bytes of a value an event shows.
const MOST_SHOWN: usize = 200;

impl Machine {
    pub fn subscribe(&mut self, subscription: &Subscription) {
        let debug = &mut self.debug;
        debug.watch.subscribe(subscription);
        let watched = debug.watch.probes::<Watched>().map(|(.., node)| node.clone());
        debug.watched = (!subscription.probes.is_empty()).then(|| watched.collect());
    }

    /// Gets the running job ready for its turn, and says whether its ops need attention.
    pub(super) fn begin_watching(&mut self) -> bool {
        let DebugState { watch, watched, reducing, .. } = &mut self.debug;
        reducing.last = None;
        self.process.set_write_barrier(watched.as_ref().filter(|_| watch.wants_writes()));
        watch.wants_writes() || watch.wants_statuses() || watch.wants_operations()
    }

    /// Whether every op of this code needs [`Self::look_closer`], and not only those that write to a watched node.
    pub(super) fn needs_close_look(&self, code: &Code) -> bool {
        let watch = &self.debug.watch;
        watch.wants_operations()
            || watch.wants_statuses() && code.routine.is_some_and(|name| name.text() == STATUS_MAKER[0])
    }

    /// Looks at what the last op did, and at the one at `next`, which is about to run.
    #[cold]
    pub(super) fn look_closer(&mut self, code: &Code, next: Address) -> Option<Flow> {
        self.emit_writes();
        if self.debug.watch.wants_statuses()
            && let Op::QuitWith(value) | Op::Return(Some(value)) = &code.ops[next as usize]
            && let Some((class, method)) = code.routine.zip(code.procedure_around(next + 1))
            && [class.text(), method.name.text()] == STATUS_MAKER
            && let Some(messages) =
                self.process.value(*value).ok().and_then(|it| status::messages(&it.text()))
        {
            self.emit(EventKind::Status(displayable(&messages.join(&b' '))));
        }
        self.debug.watch.wants_operations().then(|| self.reduce(code, next)).flatten()
    }

    /// Tells of an error that has just been raised, if that is wanted.
    pub(super) fn emit_error(&mut self, failure: &super::control::Failure) {
        if self.debug.watch.wants_errors() {
            self.emit(EventKind::Error(failure.report()));
        }
    }

    fn emit(&mut self, kind: EventKind) {
        if let Some((frame, in_routine)) = self.author() {
            let inner = self.process.frames().take_while(|inner| !std::ptr::eq(*inner, frame));
            let library_call =
                inner.filter(|it| it.code.source.origin == Origin::Library).last().map(|it| it.entered);
            let event = Event { library_call, ..self.event(frame, in_routine.place(), kind) };
            self.debug.watch.emit(event);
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
