//! ObjectScript's lines and brace blocks.

use super::bytecode::{Catch, Op, Operand};
use super::emitter::{Compiler, Exits, UNKNOWN};
use super::loops::Body;
use super::routine::{first_in_block, successors};
use crate::lang::m::syntax::ast::{Line, Variable};
use crate::lang::m::syntax::objectscript::ast::{Block, Guard};

impl Compiler<'_> {
    /// Compiles lines after which control falls through.
    pub fn lines(&mut self, lines: &[Line]) {
        let (block, was_in_block, mut ends) = (self.block, self.is_in_block, Exits::new());
        for ((index, line), successor) in lines.iter().enumerate().zip(successors(lines)) {
            if line.procedure.is_some() {
                // Running into a formal list ends the call.
                self.emit(Op::Quit);
            }
            self.begin_line(line.start);
            if let Some(procedure) = &line.procedure {
                self.labelled_procedure(procedure, line.start);
            }
            self.block = first_in_block(lines, index).map(|first| self.line_at(lines[first as usize].start));
            self.is_in_block = was_in_block || line.level > 0;
            // A dot block is a frame, which QUIT ends whatever loop is around it.
            let outer = (line.level > 0).then(|| (self.loop_exits.take(), self.continuations.take()));
            self.line(&line.commands);
            if let Some(outer) = outer {
                (self.loop_exits, self.continuations) = outer;
            }
            match successor {
                Some(next) if lines[next].level < line.level => self.emit(Op::Quit),
                Some(next) if next > index + 1 => self.emit(Op::JumpToLine(self.line_at(lines[next].start))),
                None if line.level > 0 => self.emit(Op::Quit),
                None if index + 1 < lines.len() => ends.extend(self.exit(Op::Jump(UNKNOWN))),
                _ => {}
            }
        }
        self.land(ends);
        (self.block, self.is_in_block) = (block, was_in_block);
    }

    /// The block's own step has been emitted.
    pub fn braces(&mut self, block: &Block) {
        match block {
            Block::If { arms, otherwise } => {
                let mut ends = Exits::new();
                for (index, (guard, body)) in arms.iter().enumerate() {
                    if index > 0 {
                        self.begin_command(guard.span);
                    }
                    let misses = self.guard(guard);
                    self.lines(body);
                    if index + 1 < arms.len() || !otherwise.is_empty() {
                        ends.extend(self.exit(Op::Jump(UNKNOWN)));
                    }
                    self.land(misses);
                }
                self.lines(otherwise);
                self.land(ends);
            }
            Block::For(head, body) => self.for_loop(head.as_ref(), Body::Braces(body)),
            Block::While(guard, body) => self.as_loop(|compiler| {
                let top = compiler.code.sites[compiler.site as usize].address;
                let misses = compiler.guard(guard);
                compiler.body(Body::Braces(body));
                compiler.emit(Op::Jump(top));
                compiler.land(misses);
            }),
            Block::DoWhile(body, guard) => self.as_loop(|compiler| {
                let top = compiler.here();
                compiler.body(Body::Braces(body));
                compiler.begin_command(guard.span);
                let misses = compiler.guard(guard);
                compiler.emit(Op::Jump(top));
                compiler.land(misses);
            }),
            Block::Try { body, exception, handler } => self.try_block(body, exception.as_ref(), handler),
        }
    }

    /// Returns the jumps that are taken unless every condition holds.
    fn guard(&mut self, guard: &Guard) -> Exits {
        guard.conditions.iter().flat_map(|condition| self.jump_if(condition, false)).collect()
    }

    /// QUIT leaves TRY and CATCH as it leaves a loop.
    fn try_block(&mut self, body: &[Line], variable: Option<&Variable>, handler: &[Line]) {
        self.as_loop(|compiler| {
            let start = compiler.here();
            compiler.lines(body);
            let ops = start..compiler.here();
            let done = compiler.exit(Op::Jump(UNKNOWN));
            compiler.free_registers();
            let exception = compiler.register();
            compiler.code.catches.push(Catch {
                ops,
                is_in_block: compiler.is_in_block,
                handler: compiler.here(),
                exception,
            });
            if let Some(variable) = variable {
                let variable = compiler.variable(variable);
                compiler.store(variable, Operand::register(exception));
            }
            compiler.lines(handler);
            compiler.land(done);
        });
    }
}
