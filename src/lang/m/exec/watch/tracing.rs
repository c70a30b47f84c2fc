//! Reporting commands, calls and uses of globals to a [`Trace`].
//!
//! A call is a DO, a function or a method. A block, an XECUTE and a trap belong to the call around them, and so does
//! a call from the library to the library.

use std::rc::Rc;

use super::next_op::NextOp;
use crate::lang::m::compile::bytecode::{Address, Code, Op, Operand, Root, Site, Variable};
use crate::lang::m::exec::{Process, Turn};
use crate::lang::m::runtime::{Frame, Kind, Partition, Stack};
use crate::lang::m::syntax::action::{Action, VariableAction};
use crate::lang::m::syntax::ast::Accessor;
use crate::target::{FrameKey, GlobalAccess, LineId, Step, Trace};
use crate::value::{Value, display};

pub struct Tracing<'a> {
    trace: &'a mut Trace,
    reported: Step,
    /// The innermost frame at the last look, and its code.
    frame: Option<FrameKey>,
    code: Option<Rc<Code>>,
    /// The first line of that code. If it was made at run time, the line that runs it.
    line: LineId,
    /// What the last op was to return.
    result: Option<Value>,
}

/// What a trace is told of a command.
#[derive(Clone, Copy)]
pub struct CommandStart {
    /// Code that is made at run time counts as the line that runs it, and has no column.
    line: u32,
    column: Option<u32>,
    begins_line: bool,
}

impl CommandStart {
    /// The command whose first op is at this address. One that has been counted may yet be skipped or taken back, so
    /// only that op says that it runs.
    pub fn before(code: &Code, first_op: Address) -> Option<Self> {
        let address =
            first_op.checked_sub(1).filter(|it| matches!(code.ops[*it as usize], Op::Command(_)))?;
        if code.routine.is_none() {
            return Some(Self { line: 0, column: None, begins_line: false });
        }
        let Site { line, span, .. } = code.site(first_op);
        let begins_line = code.lines.get(line as usize).is_some_and(|line| line.command == Some(address));
        Some(Self { line, column: Some(span.start), begins_line })
    }
}

impl<'a> Tracing<'a> {
    pub fn new(trace: &'a mut Trace, process: &Process) -> Self {
        trace.switch(process.id());
        Self {
            reported: trace.reported,
            trace,
            frame: None,
            code: None,
            line: LineId::default(),
            result: None,
        }
    }

    #[inline(never)]
    fn follow_frames(&mut self, partition: &Partition, now: Step) {
        let stack = partition.stack();
        let is_there = |key: FrameKey| stack.at_depth(key.depth).is_some_and(|it| it.entered == key.entered);
        self.unwind(partition, now, is_there);
        let code = &stack.frame().code;
        if code.routine.is_none() {
            let running = stack.routine_frame();
            self.line = running.map_or(self.line, |it| self.number(&it.code).plus(it.line() as usize));
            self.code = Some(Rc::clone(code));
        } else if !self.is_in(code) {
            self.line = self.number(code);
            self.code = Some(Rc::clone(code));
        }
        // Frames begin one at a time, but a trace may begin anywhere.
        let first = self.trace.innermost().map_or(0, |known| stack.depth().max(known.depth + 1));
        for depth in first..stack.depth() + 1 {
            if let Some(frame) = stack.at_depth(depth).filter(|frame| is_traced(stack, frame, depth)) {
                self.enter(partition, frame, depth);
            }
        }
    }

    #[inline]
    fn is_in(&self, code: &Rc<Code>) -> bool {
        self.code.as_ref().is_some_and(|known| Rc::ptr_eq(known, code))
    }

    #[inline]
    fn unwind(&mut self, partition: &Partition, now: Step, is_there: impl Fn(FrameKey) -> bool) {
        let result = self.result.take();
        self.trace.unwind(now, is_there, &|| shown(result.as_ref(), partition));
    }

    #[inline(always)]
    fn enter(&mut self, partition: &Partition, frame: &Frame, depth: usize) {
        let (code, line) = (&frame.code, frame.entry.unwrap_or_else(|| frame.code.site(frame.pc + 1).line));
        let first = if self.is_in(code) { self.line } else { self.number(code) };
        self.trace.enter(
            FrameKey { depth, entered: frame.entered },
            first.plus(line as usize),
            || (code.place(line), code.source_line(line)),
            &|| arguments(partition, frame),
        );
    }

    fn number(&mut self, code: &Code) -> LineId {
        let lines = code.lines.iter().enumerate().filter(|(_, line)| line.command.is_some());
        self.trace.number(&code.source, || lines.map(|(index, _)| index).collect())
    }

    #[inline]
    fn access(&mut self, partition: &Partition, variable: &Variable, access: GlobalAccess) {
        let is_global = match variable.root {
            Root::Local(_) | Root::Property { .. } => false,
            Root::Global(_) | Root::Extended(..) | Root::Naked => true,
            Root::Indirect(register) | Root::Settled(register) => partition.keeps_global(register),
        };
        if is_global {
            self.trace.listener().access(access);
        }
    }
}

/// As an [`Observer`](super::Observer).
impl Tracing<'_> {
    #[inline(never)]
    pub fn arrive(&mut self, process: &Process, now: Step) {
        let (stack, frame) = (process.stack(), process.stack().frame());
        let (key, partition) =
            (FrameKey { depth: stack.depth(), entered: frame.entered }, process.partition());
        let Some(last) = self.frame.replace(key).filter(|_| self.is_in(&frame.code)) else {
            return self.follow_frames(partition, now);
        };
        if last == key {
            return;
        }
        // Mostly one call within a routine has begun, or has ended.
        let is_users = frame.code.routine.is_some() && !frame.is_in_library;
        let is_caller = |caller: &Frame| caller.entered == last.entered;
        if is_users && key.depth == last.depth + 1 && stack.at_depth(last.depth).is_some_and(is_caller) {
            self.result = None;
            if let Kind::Call(_) = frame.kind {
                self.enter(partition, frame, key.depth);
            }
        } else if is_users
            && key.depth + 1 == last.depth
            && key.entered < last.entered
            && self.trace.innermost() == Some(last)
        {
            let result = self.result.take();
            self.trace.leave(now, &|| shown(result.as_ref(), partition));
        } else {
            self.follow_frames(partition, now);
        }
    }

    pub fn before(&mut self, NextOp { partition, code, op, pc, .. }: NextOp, turn: &Turn) {
        match CommandStart::before(code, pc - 1) {
            Some(command) => self.begin_command(command, turn.now()),
            None => self.reported = turn.now(),
        }
        self.before_op(partition, op);
    }

    #[inline(always)]
    pub fn begin_command(&mut self, CommandStart { line, column, begins_line }: CommandStart, now: Step) {
        if std::mem::replace(&mut self.reported, now) != now {
            self.trace.command(self.line.plus(line as usize), column, begins_line);
        }
    }

    /// Whether [`Self::begin_command`] would make no call.
    #[inline(always)]
    pub fn is_on_line_of(&self, command: CommandStart) -> bool {
        self.trace.is_on(self.line.plus(command.line as usize))
    }

    /// Whether [`Self::before_op`] may have anything to do.
    pub fn heeds(op: &Op) -> bool {
        let variable = match op {
            Op::Get { variable, .. }
            | Op::TryGet { variable, .. }
            | Op::Set { variable, .. }
            | Op::Kill(variable) => variable,
            Op::SetPart(part) => &part.variable,
            Op::Access(access) => &access.variable,
            _ => return matches!(op, Op::QuitWith(_) | Op::Return(Some(_)) | Op::Act(_)),
        };
        !matches!(variable.root, Root::Local(_))
    }

    #[inline]
    pub fn before_op(&mut self, partition: &Partition, op: &Op) {
        match op {
            Op::Get { variable, .. } | Op::TryGet { variable, .. } => {
                self.access(partition, variable, GlobalAccess::Read)
            }
            Op::Set { variable, .. } | Op::Kill(variable) => {
                self.access(partition, variable, GlobalAccess::Write)
            }
            Op::SetPart(part) => self.access(partition, &part.variable, GlobalAccess::Write),
            Op::Access(access) => match access.accessor {
                Accessor::Name => {}
                Accessor::Increment => self.access(partition, &access.variable, GlobalAccess::Write),
                _ => self.access(partition, &access.variable, GlobalAccess::Read),
            },
            Op::QuitWith(value) | Op::Return(Some(value)) => self.before_return(partition, *value),
            Op::Act(action) => match &**action {
                Action::Variables(VariableAction::Withdraw(variable)) => {
                    self.access(partition, variable, GlobalAccess::Write)
                }
                Action::Variables(VariableAction::Merge { target, source }) => {
                    self.access(partition, source, GlobalAccess::Read);
                    self.access(partition, target, GlobalAccess::Write);
                }
                _ => {}
            },
            _ => {}
        }
    }

    #[inline(always)]
    pub fn before_return(&mut self, partition: &Partition, value: Operand) {
        self.result.clone_from(partition.slot(value));
    }

    pub fn finish(&mut self, process: &Process, turn: &Turn) {
        if process.has_ended() {
            self.unwind(process.partition(), turn.now(), |_| false);
        }
        self.trace.reported = self.reported;
    }
}

fn shown(result: Option<&Value>, partition: &Partition) -> Option<String> {
    Some(display::brief_value(result?, partition.chset()))
}

#[inline]
fn is_traced(stack: &Stack, frame: &Frame, depth: usize) -> bool {
    let is_in_library = |frame: &Frame| frame.code.is_library;
    let caller =
        || (0..depth).rev().filter_map(|depth| stack.at_depth(depth)).find(|it| it.code.routine.is_some());
    matches!(frame.kind, Kind::Call(_))
        && frame.code.routine.is_some()
        && !(is_in_library(frame) && caller().is_some_and(is_in_library))
}

/// The parameters of a call with their present values, such as `id=1042, lines(…)`.
pub fn arguments(partition: &Partition, frame: &Frame) -> String {
    let described = frame.formals().iter().enumerate().filter_map(|(index, name)| {
        let array = partition.formal(frame, index)?;
        match &array.value {
            Some(value) => Some(format!("{name}={}", display::brief_value(value, partition.chset()))),
            None => array.presence().descendants.then(|| format!("{name}(…)")),
        }
    });
    described.collect::<Vec<_>>().join(", ")
}
