//! What each op does. Threaded code has shortcuts for the usual cases, and gives the same results.

use std::cmp::Ordering;

use super::actions::{self, devices, inquiries, source};
use super::arithmetic::{self, calculate, is_ordered};
use super::control::{calls, dynamic, returns};
use super::objects::{lifetime, messages, properties};
use super::variables::{aliases, fetching, nodes};
use super::{Flow, Jobs, OpResult, Process, Turn, schedule, strings};
use crate::host::preempt;
use crate::lang::m::compile::bytecode::{Address, Branch, Iteration, Marks, Op, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::runtime::Partition;
use crate::value::{Operator, Value};

/// Where control goes after an op.
pub enum Onward {
    Next,
    Jump(Address),
    /// The op may have changed the frames, of which the innermost says where.
    Transfer(Flow),
}

/// The frame must be at the op after this one already. Each op borrows only the parts that it needs.
#[inline(never)]
pub fn perform(process: &mut Process, others: &mut Jobs, turn: &mut Turn, op: &Op) -> Result<Onward, Fault> {
    let Process { partition, linker, .. } = process;
    let next = |done: Result<(), Fault>| done.map(|()| Onward::Next);
    let transfer = |outcome: OpResult| outcome.map(Onward::Transfer);
    let jump_if = |jumps: bool, to: &Address| Ok(if jumps { Onward::Jump(*to) } else { Onward::Next });
    match op {
        Op::Command(marks) => begin_command(process, others, turn, marks),
        Op::Copy { to, from } => next(partition.copy(*to, *from)),
        Op::Add(operands) => next(calculate(partition, operands, Operator::Add)),
        Op::Subtract(operands) => next(calculate(partition, operands, Operator::Subtract)),
        Op::Multiply(operands) => next(calculate(partition, operands, Operator::Multiply)),
        Op::Divide(operands) => next(calculate(partition, operands, Operator::Divide)),
        Op::IntegerDivide(operands) => next(calculate(partition, operands, Operator::IntegerDivide)),
        Op::Modulo(operands) => next(calculate(partition, operands, Operator::Modulo)),
        Op::Power(operands) => next(calculate(partition, operands, Operator::Power)),
        Op::Concatenate(concatenation) => next(strings::concatenate(partition, concatenation)),
        Op::Intrinsic(call) => next(strings::apply(partition, call)),
        Op::Inquire(call) => transfer(inquiries::inquire(process, others, turn, call)),
        Op::Special { to, special } => {
            let value = actions::special(process, turn.globals, turn.host, **special);
            process.partition.store(*to, value);
            Ok(Onward::Next)
        }
        Op::Text { to, entry } => {
            let text = source::text(partition, linker, turn.host, entry);
            next(text.map(|text| partition.store(*to, text)))
        }

        Op::Get { to, variable } => next(nodes::get_into(partition, turn.globals, *to, variable)),
        Op::Set { value, variable } => next(nodes::set_from(partition, turn.globals, variable, *value)),
        Op::SetPart(replacement) => next(nodes::set_part(partition, turn.globals, replacement)),
        Op::Access(access) => next(nodes::access(partition, turn.globals, access)),
        Op::TryGet { to, variable } => next(nodes::try_get_into(partition, turn.globals, *to, variable)),
        Op::OrElse { register, default } => next(nodes::or_else(partition, *register, *default)),
        Op::Kill(variable) => next(nodes::kill(partition, turn.globals, variable, true)),
        Op::New(names) => {
            partition.hide_each(names);
            Ok(Onward::Next)
        }
        Op::Settle { to, variable } => next(nodes::settle(partition, turn.globals, *to, variable)),
        Op::Spread { to, subscripts } => next(partition.spread_subscripts(*to, &subscripts.0, subscripts.1)),
        Op::KeepNaked(register) => {
            partition.keep_naked(*register);
            Ok(Onward::Next)
        }
        Op::RestoreNaked(register) => {
            partition.restore_naked(*register);
            Ok(Onward::Next)
        }
        Op::Adopt { container, target } => next(aliases::adopt(partition, *container, target)),

        Op::Jump(to) => Ok(Onward::Jump(*to)),
        Op::JumpToLine(line) => {
            Ok(Onward::Jump(partition.stack().frame().code.lines[*line as usize].address))
        }
        Op::JumpIf { value, branch } => follow(partition, *branch, |it| arithmetic::truth(it, *value)),
        Op::JumpIfEqual(test) => follow(partition, test.branch, |it| arithmetic::is_equal(it, test)),
        Op::JumpIfLess(test) => follow(partition, test.branch, |it| is_ordered(it, test, Ordering::Less)),
        Op::JumpIfGreater(test) => {
            follow(partition, test.branch, |it| is_ordered(it, test, Ordering::Greater))
        }
        Op::JumpIfRelated(relation, test) => {
            follow(partition, test.branch, |it| arithmetic::is_related(it, *relation, test))
        }
        Op::JumpIfMatch { subject, branch, pattern } => {
            follow(partition, *branch, |it| arithmetic::matches(it, *subject, pattern))
        }
        Op::JumpIfTest(branch) => follow(partition, *branch, |it| Ok(it.stack().test())),
        Op::JumpIfSqlNull { value, to } => jump_if(partition.is_sql_null(*value), to),
        Op::Pass => {
            partition.stack_mut().set_test(true);
            Ok(Onward::Next)
        }
        Op::Miss(to) => {
            partition.stack_mut().set_test(false);
            Ok(Onward::Jump(*to))
        }
        Op::JumpIfBeyond { value, step, to } => {
            jump_if(arithmetic::is_beyond(partition, partition.value(*value)?, *step)?, to)
        }
        Op::Iterate(Iteration { name, step, bounded, body, .. }) => {
            jump_if(arithmetic::iterate(partition, *name, *step, *bounded)?, body)
        }
        Op::Detour { link, to } => {
            *partition.stack_mut().register(*link) =
                Some(Value::from(i64::from(partition.stack().frame().pc)));
            Ok(Onward::Jump(*to))
        }
        Op::Resume { link } => Ok(Onward::Jump(partition.integer(Operand::register(*link))? as Address)),

        Op::Call(call) => transfer(calls::call(partition, linker, turn.host, call, turn.clock.now())),
        Op::Block { line } => transfer(calls::begin_block(partition, *line)),
        Op::Goto(entry) => transfer(calls::goto(process, turn, entry)),
        Op::Xecute(text) => transfer(dynamic::xecute(partition, linker, *text, turn.now())),
        Op::Indirect { to, text, fragment } => {
            transfer(dynamic::indirect(partition, linker, turn.globals, *to, *text, **fragment))
        }
        Op::Quit => transfer(returns::quit(process, turn)),
        Op::QuitWith(value) => transfer(returns::quit_with(process, turn, *value)),
        Op::End => transfer(dynamic::end_fragment(process, turn)),
        Op::Yield(value) => transfer(dynamic::yield_value(process, turn, *value)),
        Op::YieldReference(variable) => transfer(dynamic::yield_reference(process, turn, variable)),
        Op::Prompt => transfer(actions::breaks::prompt(process, turn)),

        Op::Send(message) => {
            transfer(messages::send(partition, linker, turn.host, message, turn.clock.now()))
        }
        Op::Assign(assignment) => transfer(properties::assign(partition, assignment, turn.now())),
        Op::Fetch(fetch) => next(fetching::fetch(partition, turn.globals, fetch)),
        Op::NextElement(element) => next(fetching::next_element(partition, turn.globals, element)),
        Op::Return(value) => transfer(returns::return_from_call(process, turn, *value)),

        Op::Write(value) => transfer(devices::write(process, turn, *value)),
        Op::Act(action) => transfer(actions::perform(process, others, turn, action)),
        Op::Raise(fault) => Err(fault.clone()),
    }
}

fn begin_command(
    process: &mut Process,
    others: &Jobs,
    turn: &mut Turn,
    marks: &Marks,
) -> Result<Onward, Fault> {
    let partition = &mut process.partition;
    if partition.has_objects_to_close() && lifetime::close_objects(partition, turn.now())? {
        return Ok(Onward::Transfer(Flow::Onward));
    }
    let needs_attention = turn.clock.commands_before_alarm() == 0 || marks.any() || preempt::is_due();
    turn.clock.tick();
    if !needs_attention {
        return Ok(Onward::Next);
    }
    schedule::attend(process, others, turn, marks).map(Onward::Transfer)
}

fn follow(
    partition: &mut Partition,
    branch: Branch,
    test: impl FnOnce(&Partition) -> Result<bool, Fault>,
) -> Result<Onward, Fault> {
    let jumps = test(partition)? == branch.when;
    if branch.sets_test {
        partition.stack_mut().set_test(!jumps);
    }
    Ok(if jumps { Onward::Jump(branch.to) } else { Onward::Next })
}
