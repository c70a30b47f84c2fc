//! Keeping a [`Journal`] of writes.
//!
//! An op's inputs are noted before it runs. What it has written is read afterwards, when it is known whether it has
//! begun a frame, ended one, or neither.

use super::effects::{self, Effect, Written, worked};
use super::inputs::{Reader, local};
use super::next_op::NextOp;
use super::{Flow, author};
use crate::lang::m::compile::bytecode::{Address, Code, Destination, Op, Operand, Purpose};
use crate::lang::m::error::GIVEN_UP;
use crate::lang::m::exec::{OpResult, Process, Turn};
use crate::lang::m::runtime::io::Io;
use crate::lang::m::runtime::{Frame, Kind, Partition, Reference};
use crate::target::{Author, Call, Input, Journal, Node, Origin, Slice, Sought, Span, Step, Transfer, Way};
use crate::value::Value;
use crate::value::display::displayable;

/// Temporaries that are no registers: the code that a frame has run, what a call has returned, and what is sought.
const TEXT: u32 = u32::MAX;
const RESULT: u32 = u32::MAX - 1;
const SOUGHT: u32 = u32::MAX - 2;

const LONGEST_ARGUMENTS: usize = 14;

pub struct Following<'a> {
    journal: &'a mut Journal,
    running: Option<Running>,
    /// What the present commands have tested, each with the depth of its frame and the text of the test.
    tested: Vec<(usize, Span, Input)>,
}

/// An op that has begun.
struct Running {
    stamp: Stamp,
    depth: usize,
    /// The text that it came from.
    title: String,
    effects: Vec<Effect>,
    /// The variable of a loop, which a loop that is over leaves as it is.
    count: Option<Value>,
    arguments: Vec<Option<Handed>>,
    /// Code to run, or something to write out.
    text: Option<Handed>,
    result: Option<(Destination, Way, Handed)>,
    /// How far the log that is sought had got, if the op may add to it.
    logged: Option<usize>,
}

/// A value on its way to another frame.
struct Handed {
    value: Option<Value>,
    inputs: Vec<Input>,
}

#[derive(Clone)]
struct Stamp {
    step: Step,
    author: Author,
    is_in_library: bool,
}

impl<'a> Following<'a> {
    pub fn new(journal: &'a mut Journal, process: &Process) -> Self {
        let job = process.id();
        if !journal.jobs.contains(&job) {
            journal.jobs.push(job);
            for (inner, outer) in process.stack().frames().zip(process.stack().frames().skip(1)) {
                if inner.entered != outer.entered {
                    let call = Call { job, entered: outer.entered };
                    journal.suspended.push((call, inner.entered));
                    journal.latest.insert(call, inner.entered);
                }
            }
        }
        Self { journal, running: None, tested: Vec::new() }
    }

    fn stamp(&self, partition: &Partition, step: Step) -> Option<Stamp> {
        let (frame, in_routine) = author(partition.stack(), step)?;
        let call = Call { job: partition.job(), entered: frame.entered };
        let author = Author {
            step: self.journal.latest.get(&call).copied().unwrap_or(step),
            call,
            location: frame.code.command_location(frame.position()),
            place: in_routine.place(),
        };
        Some(Stamp { step, author, is_in_library: partition.stack().is_in_library() })
    }

    fn begin(&mut self, reader: Reader, next: NextOp, step: Step) -> Option<Running> {
        let NextOp { partition, io, code, op, pc } = next;
        let (depth, span) = (partition.stack().depth(), code.origin(pc).span);
        let tests = effects::tested(op).into_iter().filter_map(|it| reader.operand(it));
        self.tested.extend(tests.map(|input| (depth, span, worked(input))));

        let or_text = |inputs: Vec<Input>| match inputs.is_empty() {
            true => dynamic_text(reader, span).into_iter().collect(),
            false => inputs,
        };
        let handed = |operand: Operand| Handed {
            value: partition.slot(operand).clone(),
            inputs: or_text(reader.operand(operand).into_iter().collect()),
        };
        let mut effects = effects::of(reader, next);
        for effect in effects.iter_mut().filter(|it| it.inputs.is_empty() && it.way == Way::Assigned) {
            // A truth value is a literal that is chosen by the tests within its own text.
            let is_within = |(at, test, _): &&(usize, Span, Input)| {
                matches!(op, Op::Copy { .. })
                    && *at == depth
                    && span.start <= test.start
                    && test.end <= span.end
            };
            effect.inputs = or_text(self.tested.iter().filter(is_within).map(|it| it.2.clone()).collect());
        }
        Some(Running {
            stamp: self.stamp(partition, step)?,
            depth,
            title: text_of(code, pc),
            effects,
            count: if let Op::Iterate(it) = op { reader.value(&local(it.name)) } else { None },
            arguments: effects::passed(op).into_iter().map(|it| it.map(&handed)).collect(),
            text: match op {
                Op::Xecute(text) | Op::Indirect { text, .. } | Op::Write(text) => Some(handed(*text)),
                _ => None,
            },
            result: returned(partition, op).map(|(to, way, value)| (to, way, handed(value))),
            logged: self.logged(io).filter(|_| matches!(op, Op::Write(_) | Op::Act(_))).map(|(end, _)| end),
        })
    }

    /// How far the log that is sought has got, and the offset that is sought in it.
    fn logged(&self, io: &Io) -> Option<(usize, usize)> {
        let Sought::Output(log, offset) = self.journal.sought.filter(|_| self.journal.found.is_none())?
        else {
            return None;
        };
        let device = io.views().into_iter().find(|device| device.log == Some(log));
        Some((device.map_or(0, |it| it.position + it.unwritten.len()), offset))
    }

    /// Notes what the last op has done.
    fn settle(&mut self, reader: Reader, io: &Io) {
        let Some(running) = self.running.take() else { return };
        let stack = reader.partition.stack();
        if stack.depth() < running.depth {
            self.settle_return(reader, running);
        } else if stack.depth() == running.depth {
            self.settle_writes(reader, io, running);
        } else if let Kind::Call(_) = stack.frame().kind {
            self.settle_call(reader, running);
        } else if let Some(Handed { value, inputs }) = running.text {
            let to = reader.temporary(running.depth, TEXT, running.title);
            self.note(&running.stamp, Way::Assigned, to, reader.shown(value.as_ref()), inputs);
        }
    }

    fn settle_writes(&mut self, reader: Reader, io: &Io, running: Running) {
        let Running { stamp, depth, title, effects, count, text, logged, .. } = running;
        let noted = self.journal.transfers.len();
        for Effect { target, way, inputs, copied } in effects {
            let (to, value) = read(reader, target, &title);
            if way != Way::Counted || value != count {
                self.note(&stamp, way, to, reader.shown(value.as_ref()), inputs).copied = copied;
            }
        }
        let Some((start, (end, offset))) =
            logged.zip(self.logged(io)).filter(|(_, (end, offset))| offset < end)
        else {
            return;
        };
        let (to, mut bytes) = (reader.temporary(depth, SOUGHT, title), None);
        match text {
            Some(Handed { value, inputs }) => {
                let is_verbatim = value.as_ref().is_some_and(|it| start + it.text().len() == end);
                bytes = offset.checked_sub(start).filter(|_| is_verbatim).map(|at| at..at + 1);
                self.note(&stamp, Way::Printed, to, reader.shown(value.as_ref()), inputs);
            }
            // It is the echo of a READ.
            None if self.journal.transfers.len() > noted => {}
            None => _ = self.note(&stamp, Way::System, to, None, Vec::new()),
        }
        self.journal.found = Some((self.journal.transfers.len() - 1, bytes));
    }

    fn settle_call(&mut self, reader: Reader, Running { stamp, arguments, .. }: Running) {
        let stack = reader.partition.stack();
        let formal = |position: usize| formal(stack.frame(), position);
        // A method that is dispatched gets one or two names first.
        let fits = |shift: &usize| {
            let mut given =
                arguments.iter().enumerate().filter_map(|(at, it)| Some((at + shift, it.as_ref()?)));
            given.all(|(at, it)| formal(at).is_none_or(|node| reader.value(&node) == it.value))
        };
        let Some(shift) = (0..=2).find(fits) else { return };
        let stamp = Stamp { is_in_library: stack.is_in_library(), ..stamp };
        for (position, argument) in arguments.into_iter().enumerate() {
            if let Some((node, Handed { value: Some(value), inputs })) =
                formal(position + shift).zip(argument)
            {
                self.note(&stamp, Way::Passed, reader.node(&node), reader.shown(Some(&value)), inputs);
            }
        }
    }

    fn settle_return(&mut self, reader: Reader, Running { stamp, result, .. }: Running) {
        let Some((to, way, Handed { value, inputs })) = result else { return };
        let stack = reader.partition.stack();
        let title = without_arguments(text_of(&stack.frame().code, stack.frame().pc));
        let (node, delivered) = read(reader, to.into(), &title);
        let shown = reader.shown(value.as_ref());
        if delivered != value {
            // A trap has passed its error on instead.
        } else if node.is_temporary() {
            self.note(&stamp, way, node, shown, inputs);
        } else if let Some(callers) = self.stamp(reader.partition, stamp.step) {
            let result = reader.temporary(stack.depth(), RESULT, title);
            self.note(&stamp, way, result.clone(), shown.clone(), inputs);
            let input = reader.operand(to.into()).map(|it| Input { node: result, is_named: false, ..it });
            self.note(&callers, Way::Assigned, node, shown, input.into_iter().collect());
        }
    }

    fn note(
        &mut self,
        stamp: &Stamp,
        way: Way,
        to: Node,
        value: Option<String>,
        inputs: Vec<Input>,
    ) -> &mut Transfer {
        let (Stamp { step, author, is_in_library }, transfers) = (stamp.clone(), &mut self.journal.transfers);
        transfers.push_mut(Transfer { step, author, is_in_library, way, to, value, inputs, copied: None })
    }

    fn note_error(&mut self, reader: Reader, step: Step) -> Option<()> {
        let frame = reader.partition.stack().frame();
        let (stamp, op) =
            (self.stamp(reader.partition, step)?, frame.code.ops.get(frame.pc.checked_sub(1)? as usize)?);
        let to = reader.temporary(reader.partition.stack().depth(), SOUGHT, text_of(&frame.code, frame.pc));
        self.journal.found = Some((self.journal.transfers.len(), None));
        self.note(&stamp, Way::Failed, to, None, effects::suspects(reader, op));
        Some(())
    }
}

/// As an [`Observer`](super::Observer).
impl Following<'_> {
    pub fn arrive(&mut self, process: &Process, turn: &Turn) {
        self.settle(Reader { partition: process.partition(), globals: turn.globals.view() }, process.io());
    }

    pub fn before(&mut self, next: NextOp, turn: &Turn) {
        let (reader, stack) =
            (Reader { partition: next.partition, globals: turn.globals.view() }, next.partition.stack());
        self.settle(reader, next.io);
        if next.begins_command() {
            self.journal
                .latest
                .insert(Call { job: next.partition.job(), entered: stack.frame().entered }, turn.now());
            self.tested.retain(|(depth, ..)| *depth < stack.depth());
        }
        self.running = self.begin(reader, next, turn.now());
    }

    pub fn finish(&mut self, process: &Process, turn: &Turn, outcome: &OpResult) {
        let is_sought =
            self.journal.sought == Some(Sought::Error(turn.now())) && self.journal.found.is_none();
        match outcome {
            Err(fault) if is_sought && !fault.is(&GIVEN_UP) => {
                self.note_error(
                    Reader { partition: process.partition(), globals: turn.globals.view() },
                    turn.now(),
                );
            }
            Err(_) | Ok(Flow::Wait) => {}
            Ok(_) => self.arrive(process, turn),
        }
    }
}

/// The text of the op before `pc`.
fn text_of(code: &Code, pc: Address) -> String {
    let line = code.source.line(code.site(pc).line as usize).unwrap_or_default();
    displayable(line.get(code.origin(pc).span.range()).unwrap_or_default().trim_ascii())
}

/// The text of a call, with `(…)` for arguments that would crowd out its result.
fn without_arguments(call: String) -> String {
    let mut depth = 0;
    let opening = call.rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth == 0
    });
    match opening.filter(|at| call.len() - at > LONGEST_ARGUMENTS) {
        Some(at) => format!("{}(…)", &call[..at]),
        None => call,
    }
}

/// A literal in code that was made at run time is a part of the string that the code was made of.
fn dynamic_text(reader: Reader, span: Span) -> Option<Input> {
    let (stack, frame) = (reader.partition.stack(), reader.partition.stack().frame());
    let is_made = frame.code.source.origin == Origin::Dynamic
        && matches!(frame.kind, Kind::Xecute | Kind::Indirect { .. });
    let text = is_made.then(|| frame.code.source.text())?;
    let literal = text.get(span.range())?;
    let quotes = usize::from(matches!(literal, [b'"', .., b'"']));
    let (from, length) = (span.range().start + quotes, literal.len() - 2 * quotes);
    Some(Input {
        node: reader.temporary(stack.depth() - 1, TEXT, String::new()),
        value: Some(String::new()),
        is_named: false,
        slice: Some(Slice { from, to: 0, length, whole: text.len() }),
    })
}

/// Where the op is to leave a value in the frame below, if it is.
fn returned(partition: &Partition, op: &Op) -> Option<(Destination, Way, Operand)> {
    let mut frames = partition.stack().frames();
    match (op, partition.stack().frame().kind) {
        (Op::Yield(value), Kind::Indirect { to }) => Some((Destination::register(to), Way::Assigned, *value)),
        (Op::QuitWith(value) | Op::Return(Some(value)), _) => frames.find_map(|frame| match frame.kind {
            Kind::Call(Purpose::Function(to)) => Some(Some((to, Way::Returned, *value))),
            Kind::Call(_) | Kind::Xecute => Some(None),
            _ => None,
        })?,
        _ => None,
    }
}

fn read(reader: Reader, written: Written, title: &str) -> (Node, Option<Value>) {
    let node = match written {
        Written::Node(node) => node,
        Written::Slot(to) => match to.as_register() {
            Ok(register) => {
                let node = reader.temporary(reader.partition.stack().depth(), register, title.into());
                return (node, reader.partition.slot(to.into()).clone());
            }
            Err(name) => local(name),
        },
    };
    (reader.node(&node), reader.value(&node))
}

/// The node that has got the argument at a position.
fn formal(frame: &Frame, position: usize) -> Option<Reference> {
    let (formals, procedure) = (frame.formals(), frame.code.lines[frame.entry? as usize].procedure);
    let is_variadic = procedure.is_some_and(|index| frame.code.procedures[index as usize].is_variadic);
    match (position + 1).checked_sub(formals.len()).filter(|_| is_variadic) {
        Some(beyond) => Some(Reference { path: vec![(beyond as i64 + 1).into()], ..local(*formals.last()?) }),
        None => formals.get(position).copied().map(local),
    }
}
