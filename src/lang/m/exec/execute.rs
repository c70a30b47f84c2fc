//! The loop that runs one job's ops.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Flow, Machine, OpResult};
use crate::host::{Host, preempt};
use crate::lang::m::compile::bytecode::{Address, Branch, Code, Op, Operand};
use crate::value::{Operator, Value};

impl Machine {
    /// Runs until the job cannot or may not go on. It never gives `Flow::Onward`.
    pub(super) fn execute(&mut self, host: &mut Host) -> OpResult {
        if !self.begin_watching() {
            return self.execute_all::<false>(host);
        }
        let outcome = self.execute_all::<true>(host);
        self.emit_writes();
        outcome
    }

    fn execute_all<const ATTENTIVE: bool>(&mut self, host: &mut Host) -> OpResult {
        loop {
            let code = Rc::clone(&self.process.frame.code);
            let is_in_library = self.process.is_in_library();
            self.library_steps.note(is_in_library, self.steps);
            host.set_in_library(is_in_library);
            match self.execute_within::<ATTENTIVE>(host, &code)? {
                Flow::Onward => {}
                flow => return Ok(flow),
            }
        }
    }

    /// Gives `Flow::Onward` when control passes to other code.
    fn execute_within<const ATTENTIVE: bool>(&mut self, host: &mut Host, code: &Code) -> OpResult {
        let ops = &code.ops[..];
        let mut pc = self.process.frame.pc;
        let looks_closely = ATTENTIVE && self.needs_close_look(code);
        loop {
            if ATTENTIVE
                && (looks_closely || !self.process.locals.pending_writes.is_empty())
                && let Some(flow) = self.look_closer(code, pc)
            {
                return Ok(flow);
            }
            let mut op = &ops[pc as usize];
            pc += 1;
            // Most commands need only be counted, which is cheaper here than by a turn of the loop.
            if let Op::Command(marks) = op
                && self.steps + 1 < self.debug.alarm
                && !(marks.any() || looks_closely || self.process.has_objects_to_close() || preempt::is_due())
            {
                self.steps += 1;
                op = &ops[pc as usize];
                pc += 1;
            }
            let process = &mut self.process;
            process.frame.pc = pc;
            // After an op that may have changed the frames.
            macro_rules! transfer {
                ($flow:expr) => {
                    match $flow {
                        Flow::Onward if std::ptr::eq(&*self.process.frame.code, code) => {
                            pc = self.process.frame.pc
                        }
                        flow => return Ok(flow),
                    }
                };
            }
            macro_rules! follow {
                ($branch:expr, $outcome:expr) => {{
                    let (branch, outcome): (Branch, bool) = ($branch, $outcome);
                    process.test = if branch.sets_test { outcome != branch.when } else { process.test };
                    if outcome == branch.when {
                        pc = branch.to;
                    }
                }};
            }
            match op {
                Op::Command(marks) => {
                    std::hint::cold_path();
                    if process.has_objects_to_close() && self.close_objects()? {
                        return Ok(Flow::Onward);
                    }
                    self.steps += 1;
                    if self.steps >= self.debug.alarm || marks.any() || preempt::is_due() {
                        transfer!(self.attend(host, marks)?);
                    }
                }
                Op::Copy { to, from } => process.copy(*to, *from)?,
                Op::Add(operands) => process.calculate(operands, |a, b| Some(a + b), Operator::Add)?,
                Op::Subtract(operands) => {
                    process.calculate(operands, |a, b| Some(a - b), Operator::Subtract)?
                }
                Op::Multiply(operands) => {
                    process.calculate(operands, i64::checked_mul, Operator::Multiply)?
                }
                Op::Divide(operands) => process.calculate(operands, exact_quotient, Operator::Divide)?,
                Op::IntegerDivide(operands) => {
                    process.calculate(operands, i64::checked_div, Operator::IntegerDivide)?;
                }
                Op::Modulo(operands) => process.modulo(operands)?,
                Op::Power(operands) => process.calculate(operands, |_, _| None, Operator::Power)?,
                Op::Concatenate(concatenation) => process.concatenate(concatenation)?,
                Op::Intrinsic(call) => process.apply(call)?,
                Op::Shortcut { shortcut, to, whole, position, call } => {
                    match process.take_shortcut(*shortcut, *whole, *position, call) {
                        Some(result) => process.store(*to, result),
                        None => {
                            std::hint::cold_path();
                            process.apply(call)?
                        }
                    }
                }
                Op::Inquire(call) => transfer!(self.inquire(host, call)?),
                Op::Special { to, special } => {
                    let value = process.special(host, **special);
                    process.store(*to, value);
                }
                Op::Text { to, entry } => {
                    let text = self.text(host, entry)?;
                    self.process.store(*to, text);
                }

                Op::Get { to, variable } => self.get_into(*to, variable)?,
                Op::Set { value, variable } => self.set_from(variable, *value)?,
                Op::SetPart(replacement) => self.set_part(replacement)?,
                Op::Access(access) => self.access(access)?,
                Op::DataOf { to, name } => {
                    process.store_integer(*to, process.locals.array(*name).presence().code())
                }
                Op::ValueOf { to, name } => process.store(*to, process.value_or_empty(*name)),
                Op::TryGet { to, variable } => *self.process.register(*to) = self.try_get(variable)?,
                Op::OrElse { register, default } => {
                    if process.register(*register).is_none() {
                        *process.register(*register) = Some(process.owned(*default)?);
                    }
                }
                Op::Kill(variable) => self.kill(variable, true)?,
                Op::New(names) => process.hide_each(names),
                Op::Settle { to, variable } => self.settle(*to, variable)?,
                Op::Spread { to, subscripts } => {
                    process.spread_subscripts(*to, &subscripts.0, subscripts.1)?
                }
                Op::KeepNaked(register) => process.keep_naked(*register),
                Op::RestoreNaked(register) => process.restore_naked(*register),
                Op::Adopt { container, target } => process.adopt(*container, target)?,

                Op::Jump(to) => pc = *to,
                Op::JumpToLine(line) => pc = code.lines[*line as usize].address,
                Op::JumpIf { value, branch } => follow!(*branch, process.truth(*value)?),
                Op::JumpIfEqual(test) => follow!(test.branch, process.is_equal(test)?),
                Op::JumpIfLess(test) => {
                    follow!(test.branch, process.order_of(test.left, test.right)? == Some(Ordering::Less))
                }
                Op::JumpIfGreater(test) => {
                    follow!(test.branch, process.order_of(test.left, test.right)? == Some(Ordering::Greater));
                }
                Op::JumpIfRelated(relation, test) => {
                    follow!(test.branch, process.is_related(*relation, test)?)
                }
                Op::JumpIfMatch { subject, branch, pattern } => {
                    follow!(*branch, process.matches(*subject, pattern)?);
                }
                Op::JumpIfTest(branch) => follow!(*branch, process.test),
                Op::Pass => process.test = true,
                Op::Miss(to) => (process.test, pc) = (false, *to),
                Op::JumpIfBeyond { value, step, to } => {
                    if process.is_beyond(process.value(*value)?, *step)? {
                        pc = *to;
                    }
                }
                Op::Iterate { name, step, bounded, body } => {
                    if process.iterate(*name, *step, *bounded)? {
                        pc = *body;
                    }
                }
                Op::Detour { link, to } => {
                    *process.register(*link) = Some(Value::from(i64::from(pc)));
                    pc = *to;
                }
                Op::Resume { link } => pc = process.integer(Operand::register(*link))? as Address,

                Op::Call(call) => transfer!(self.call(host, call)?),
                Op::Block { line } => transfer!(self.begin_block(*line)?),
                Op::Goto(entry) => transfer!(self.goto(host, entry)?),
                Op::Xecute(text) => transfer!(self.xecute(*text)?),
                Op::Indirect { to, text, fragment } => transfer!(self.indirect(*to, *text, **fragment)?),
                Op::Quit => transfer!(self.quit(host)?),
                Op::QuitWith(value) => transfer!(self.quit_with(host, *value)?),
                Op::End => transfer!(self.end_fragment(host)?),
                Op::Yield(value) => transfer!(self.yield_value(*value)?),
                Op::YieldReference(variable) => transfer!(self.yield_reference(variable)?),
                Op::Prompt => transfer!(self.prompt(host)?),

                Op::Send(message) => transfer!(self.send(host, message)?),
                Op::Assign(assignment) => transfer!(self.assign(assignment)?),
                Op::Fetch(fetch) => self.fetch(fetch)?,
                Op::NextElement(next) => self.next_element(next)?,
                Op::Return(value) => transfer!(self.return_from_call(host, *value)?),

                Op::Write(value) if process.is_redirected() => {
                    transfer!(self.redirect(host, "wstr", Some(*value))?)
                }
                Op::Write(value) => {
                    host.set_step(self.steps);
                    let value = process.owned(*value)?;
                    process.io.write(host, &value)?;
                }
                Op::Act(action) => transfer!(self.act(host, action)?),
                Op::Raise(fault) => return Err(fault.clone()),
            }
        }
    }
}

#[inline(always)]
fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    dividend.checked_div(divisor).filter(|quotient| quotient * divisor == dividend)
}
