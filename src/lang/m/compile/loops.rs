//! FOR. A loop's state lives in registers, so GOTO and errors leave it with nothing to undo.

use super::bytecode::{self, Address, Binary, Destination, Iteration, Marks, Op, Operand, Register, Root};
use super::emitter::{Compiler, Exits, UNKNOWN};
use crate::lang::m::syntax::ast::{Command, Expr, ExprKind, ForRange, Line, Variable};

#[derive(Clone, Copy)]
pub enum Body<'a> {
    RestOfLine(&'a [Command]),
    Braces(&'a [Line]),
}

impl Body<'_> {
    fn is_empty(self) -> bool {
        match self {
            Self::RestOfLine(commands) => commands.is_empty(),
            Self::Braces(lines) => lines.iter().all(|line| line.level > 0 || line.commands.is_empty()),
        }
    }
}

/// A range whose first value has been assigned and tested.
struct Started {
    /// The register of the step, if the range has one. The limit follows it.
    step: Option<Register>,
    is_by_one: bool,
    bounded: bool,
    /// Jumps that are taken when the range is used up.
    done: Exits,
}

impl Compiler<'_> {
    pub fn for_loop(&mut self, head: Option<&(Variable, Vec<ForRange>)>, body: Body) {
        self.as_loop(|compiler| match head {
            None => {
                let top = compiler.here();
                compiler.body(body);
                compiler.emit(Op::Jump(top));
            }
            Some((control, ranges)) => {
                let control = compiler.settled_variable(control);
                match &ranges[..] {
                    [range] => compiler.range(&control, range, |compiler| compiler.body(body)),
                    ranges => compiler.ranges(&control, ranges, body),
                }
            }
        });
    }

    /// Makes QUIT leave the ops that `emit` makes.
    pub fn as_loop(&mut self, emit: impl FnOnce(&mut Self)) {
        let (floor, outer_exits) = (self.floor, self.loop_exits.replace(Exits::new()));
        emit(self);
        let exits = std::mem::replace(&mut self.loop_exits, outer_exits);
        self.land(exits.unwrap_or_default());
        self.floor = floor;
    }

    /// Several ranges share one copy of the body, and take turns to visit it.
    fn ranges(&mut self, control: &bytecode::Variable, ranges: &[ForRange], body: Body) {
        let link = self.register();
        let mut visits = Exits::new();
        for range in ranges {
            self.range(control, range, |compiler| {
                visits.extend(compiler.exit(Op::Detour { link, to: UNKNOWN }))
            });
        }
        let finished = self.exit(Op::Jump(UNKNOWN));
        self.land(visits);
        self.body(body);
        self.emit(Op::Resume { link });
        self.land(finished);
    }

    fn range(&mut self, control: &bytecode::Variable, range: &ForRange, body: impl FnOnce(&mut Self)) {
        let mut started = self.start(control, range);
        let top = self.here();
        body(self);
        self.iterate(control, &mut started, top);
        self.land(started.done);
    }

    pub fn body(&mut self, body: Body) {
        let (site, span) = (self.site, self.span);
        self.hold_registers();
        let outer = self.continuations.replace(Exits::new());
        if body.is_empty() {
            // Every turn of a loop takes a step, so that any loop can be paused.
            self.emit(Op::Command(Marks::default()));
        }
        match body {
            Body::RestOfLine(commands) => self.line(commands),
            Body::Braces(lines) => self.lines(lines),
        }
        let continuations = std::mem::replace(&mut self.continuations, outer);
        self.land(continuations.unwrap_or_default());
        self.free_registers();
        (self.site, self.span) = (site, span);
    }

    fn start(&mut self, control: &bytecode::Variable, range: &ForRange) -> Started {
        let mut done = Exits::new();
        let Some(step) = &range.step else {
            let value = self.operand(&range.start);
            self.store(control.clone(), value);
            return Started { step: None, is_by_one: false, bounded: false, done };
        };
        let [first, step_register, limit_register] = [(); 3].map(|()| self.register());
        self.number(&range.start, first);
        self.number(step, step_register);
        if let Some(limit) = &range.limit {
            self.number(limit, limit_register);
        }
        let value = Operand::register(first);
        self.store(control.clone(), value);
        if range.limit.is_some() {
            done = self.exit(Op::JumpIfBeyond { value, step: step_register, to: UNKNOWN });
        }
        let is_by_one = matches!(&step.kind, ExprKind::Literal(step) if step.as_integer() == Some(1));
        Started { step: Some(step_register), is_by_one, bounded: range.limit.is_some(), done }
    }

    fn number(&mut self, expression: &Expr, to: Register) {
        let (left, right) = (self.operand(expression), self.constant(0_i64));
        self.emit(Op::Add(Binary { to: Destination::register(to), left, right }));
    }

    fn iterate(&mut self, control: &bytecode::Variable, range: &mut Started, body: Address) {
        let Some(step) = range.step else { return };
        if let Root::Local(name) = control.root {
            return self.emit(Op::Iterate(Iteration {
                name,
                step,
                is_by_one: range.is_by_one,
                bounded: range.bounded,
                body,
            }));
        }
        let to = Destination::register(self.register());
        self.emit(Op::Get { to, variable: Box::new(control.clone()) });
        self.emit(Op::Add(Binary { to, left: to.into(), right: Operand::register(step) }));
        if range.bounded {
            range.done.extend(self.exit(Op::JumpIfBeyond { value: to.into(), step, to: UNKNOWN }));
        }
        self.store(control.clone(), to.into());
        self.emit(Op::Jump(body));
    }
}
