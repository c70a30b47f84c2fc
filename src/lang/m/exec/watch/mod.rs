//! Telling the debugger of what it has subscribed to: writes to some nodes, errors, and single operations.
//!
//! A write to a watched node only leaves a pending write. The loop that runs ops turns those into events
//! between one op and the next.

mod effects;
mod following;
mod inputs;
mod next_op;
mod observer;
mod reads;
mod reductions;
mod specials;
mod tracing;
mod writes;

pub use following::Following;
pub use inputs::Reader;
pub use next_op::NextOp;
pub use observer::Observer;
pub use reductions::Progress;
pub use specials::Earlier;
pub use tracing::{CommandStart, Tracing, arguments};
pub use writes::{emit_writes, watched};

use super::{DebugState, Flow, Turn};
use crate::lang::m::compile::bytecode::{Address, Code, Op};
use crate::lang::m::runtime::{Failure, Frame, Kind, Partition, Stack};
use crate::target::{Call, Event, EventKind, JobId, Origin, Step};
use crate::value::display::{self, displayable};
use crate::value::{Value, status};

/// The class and the method that make every error %Status.
const STATUS_MAKER: [&[u8]; 2] = [b"%SYSTEM.Status", b"Error"];

/// How many bytes of a value an event shows.
const MOST_SHOWN: usize = 200;

/// Gets the running job ready for its turn, and says whether its ops need attention.
pub fn begin(
    partition: &mut Partition,
    DebugState { watch, watched, reducing, earlier, watches_closely, awaited, .. }: &mut DebugState,
) -> bool {
    reducing.last = None;
    if *watches_closely {
        *earlier = Earlier::of(partition);
    }
    partition.set_write_barrier(watched.as_ref().filter(|_| watch.wants_writes()));
    let awaits_code = watch.goal().is_alert && !awaited.is_empty();
    watch.wants_writes() || watch.wants_statuses() || watch.wants_operations() || awaits_code
}

/// Ends the run at the next command, if this is the first time in code that a breakpoint waits for.
pub fn notice_arrival(turn: &mut Turn, code: &Code) {
    if turn.debug.awaited.extract_if(.., |name| code.routine == Some(*name)).count() > 0 {
        turn.debug.watch.stop_at(turn.clock.now());
        turn.clock.set_alarm(turn.clock.now());
    }
}

/// Whether [`notice_arrival`] or [`needs_close_look`] may find something in one code that they do not in another.
pub fn minds_arrivals(debug: &DebugState) -> bool {
    !debug.awaited.is_empty() || debug.watch.wants_statuses()
}

/// Whether every op of this code needs [`look_closer`], and not only those that write to a watched node.
pub fn needs_close_look(DebugState { watch, watches_closely, .. }: &DebugState, code: &Code) -> bool {
    watch.wants_operations()
        || *watches_closely && watch.wants_writes()
        || watch.wants_statuses() && code.routine.is_some_and(|name| name.text() == STATUS_MAKER[0])
}

/// Looks at what the last op did, and at the one at `next`, which is about to run.
#[cold]
pub fn look_closer(partition: &mut Partition, turn: &mut Turn, code: &Code, next: Address) -> Option<Flow> {
    emit_writes(partition, turn);
    if turn.debug.watches_closely {
        let op = &code.ops[next as usize];
        specials::emit_specials(partition, turn, Some(op));
        reads::emit_reads(partition, turn, op);
    }
    if turn.debug.watch.wants_statuses()
        && let Op::QuitWith(value) | Op::Return(Some(value)) = &code.ops[next as usize]
        && let Some((class, method)) = code.routine.zip(code.procedure_around(next + 1))
        && [class.text(), method.name.text()] == STATUS_MAKER
        && let Some(messages) = partition.value(*value).ok().and_then(|it| status::messages(&it.text()))
    {
        emit(partition, turn, EventKind::Status(displayable(&messages.join(&b' '))));
    }
    turn.debug.watch.wants_operations().then(|| reductions::reduce(partition, turn, code, next)).flatten()
}

/// Looks at what the last op of the job's turn did.
pub fn end(partition: &mut Partition, turn: &mut Turn) {
    emit_writes(partition, turn);
    if turn.debug.watches_closely {
        specials::emit_specials(partition, turn, None);
    }
}

/// Tells of an error that has just been raised, if that is wanted.
pub fn emit_error(partition: &Partition, turn: &mut Turn, failure: &Failure) {
    if turn.debug.watch.wants_errors() {
        emit(partition, turn, EventKind::Error(failure.report()));
    }
}

/// The run then ends at the next command.
fn emit(partition: &Partition, turn: &mut Turn, kind: EventKind) {
    if let Some((frame, in_routine)) = author(partition.stack(), turn.now()) {
        let inner = partition.stack().frames().take_while(|inner| !std::ptr::eq(*inner, frame));
        let library_call =
            inner.filter(|it| it.code.source.origin == Origin::Library).last().map(|it| it.entered);
        let event = event(partition.job(), turn.now(), frame, in_routine.place(), kind);
        turn.debug.watch.emit(Event { library_call, ..event });
        turn.clock.set_alarm(Step(0));
    }
}

/// The innermost frame of the user's that is at a command, and the one that names its place.
fn author(stack: &Stack, now: Step) -> Option<(&Frame, &Frame)> {
    // A call that has yet to begin its first command is still its caller's doing.
    let is_at_command = |frame: &&Frame| frame.entered < now && !matches!(frame.kind, Kind::Indirect { .. });
    let mut dynamic = None;
    for frame in stack.frames().filter(is_at_command) {
        match frame.code.source.origin {
            Origin::Dynamic => _ = dynamic.get_or_insert(frame),
            // Code that the library makes at run time is the library's too.
            Origin::Library if dynamic.is_none_or(|it: &Frame| it.kind != Kind::Prompt) => dynamic = None,
            _ => return Some((dynamic.unwrap_or(frame), frame)),
        }
    }
    dynamic.or(stack.frames().find(is_at_command)).map(|frame| (frame, frame))
}

fn event(job: JobId, step: Step, frame: &Frame, place: String, kind: EventKind) -> Event {
    let (call, location) =
        (Call { job, entered: frame.entered }, frame.code.command_location(frame.position()));
    Event { step, call, location, place, library_call: None, kind }
}

/// A value as ZWRITE prints it, or the start of that.
fn brief(partition: &Partition, value: &Value) -> String {
    display::abridged(display::value(value, partition.chset()).as_bytes(), MOST_SHOWN)
}
