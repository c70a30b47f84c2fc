//! Closures that begin and end frames.

use std::rc::Rc;

use super::builder::{Builder, Transfer, transfer};
use super::edge::Closure;
use super::operands::{Source, by_kind};
use crate::lang::m::compile::bytecode::{Call, Entry, Op, Operand, Purpose};
use crate::lang::m::exec::control::{calls, dynamic, returns};
use crate::lang::m::exec::objects::{messages, properties};
use crate::lang::m::exec::{Process, Turn};
use crate::lang::m::runtime::Kind;
use crate::lang::m::syntax::action::Actual;
use crate::target::Step;

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op) -> Option<Closure<'a>> {
    Some(match op {
        Op::Call(call) => self::call(builder, call),
        Op::Block { line } => block(builder, *line),
        Op::Quit => builder.quick_transfer(quit, transfer(|process, _, turn| returns::quit(process, turn))),
        Op::End => builder.quick_transfer(quit, transfer(|process, _, turn| dynamic::end_fragment(process, turn))),
        Op::QuitWith(value) => quit_with(builder, *value),
        Op::Xecute(text) => builder.transfer(transfer(move |process, _, turn| {
            dynamic::xecute(&mut process.partition, &process.linker, *text, turn.now())
        })),
        Op::Indirect { to, text, fragment } => {
            let (to, text, fragment) = (*to, *text, **fragment);
            builder.quick_transfer(
                move |process, _, _| dynamic::keep_named_node(&mut process.partition, to, text, fragment),
                transfer(move |Process { partition, linker, .. }, _, turn| {
                    dynamic::indirect(partition, linker, turn.globals, to, text, fragment)
                }),
            )
        }
        Op::Send(message) => builder.transfer(transfer(move |Process { partition, linker, .. }, _, turn| {
            messages::send(partition, linker, turn.host, message, turn.clock.now())
        })),
        Op::Assign(assignment) => builder.transfer(transfer(move |process, _, turn| {
            properties::assign(&mut process.partition, assignment, turn.now())
        })),
        _ => return None,
    })
}

fn call<'a>(builder: Builder<'a>, call: &'a Call) -> Closure<'a> {
    let within = |line: u32| match call.actuals.as_deref().unwrap_or_default() {
        [] => call_within(builder, call, line, &[]),
        actuals @ [_] => call_within::<1>(builder, call, line, actuals.first_chunk()?),
        actuals @ [_, _] => call_within::<2>(builder, call, line, actuals.first_chunk()?),
        actuals @ [_, _, _] => call_within::<3>(builder, call, line, actuals.first_chunk()?),
        _ => None,
    };
    let quick = if let Entry::Line(line) = call.entry { within(line) } else { None };
    quick.unwrap_or_else(|| builder.transfer(call_fully(call)))
}

fn call_fully(call: &Call) -> impl Transfer {
    transfer(move |Process { partition, linker, .. }, _, turn| {
        calls::call(partition, linker, turn.host, call, turn.clock.now())
    })
}

/// A call of a line of the same code, if that plainly takes these actuals.
fn call_within<'a, const N: usize>(
    builder: Builder<'a>,
    call: &'a Call,
    line: u32,
    actuals: &'a [Actual<Operand>; N],
) -> Option<Closure<'a>> {
    let entry = Some(&builder.code().lines[line as usize]).filter(|entry| entry.procedure.is_none())?;
    let formals = if call.actuals.is_some() || entry.formals.is_some() { entry.formals.as_deref()? } else { &[] };
    let ((given, omitted), address, purpose) = (formals.split_first_chunk()?, entry.address, call.purpose);
    let quick = move |Process { partition, .. }: &mut Process, _: &Turn, now: Step| {
        partition.enter_within((line, address), (given, omitted), actuals, purpose, now)
    };
    Some(builder.quick_transfer(quick, call_fully(call)))
}

fn block(builder: Builder, line: u32) -> Closure {
    let address = builder.code().lines[line as usize].address;
    let (first, next) = (builder.table().at(address), builder.next().address());
    let fully = builder.transfer(transfer(move |process, _, _| calls::begin_block(&mut process.partition, line)));
    builder.closure(move |process, budget, run| {
        let partition = &mut process.partition;
        if !partition.stack().has_room_within() {
            return fully(process, budget, run);
        }
        partition.stack_mut().set_pc(next);
        let frame = partition.stack().frame();
        partition.push(Rc::clone(&frame.code), address, Kind::Block, frame.entered);
        first.get().follow(process, budget, run)
    })
}

#[inline(always)]
fn quit(process: &mut Process, turn: &Turn, _: Step) -> Option<()> {
    let kind = process.stack().frame().kind;
    let gives_nothing = matches!(kind, Kind::Block | Kind::Xecute | Kind::Call(Purpose::Procedure | Purpose::Effect));
    (gives_nothing && returns::ends_plainly(process, turn)).then(|| process.partition.pop())
}

fn quit_with(builder: Builder, value: Operand) -> Closure {
    let fully = transfer(move |process, _, turn| returns::quit_with(process, turn, value));
    by_kind!(builder, value => builder.quick_transfer(
        move |process, turn, _| {
            let Kind::Call(Purpose::Function(to)) = process.stack().frame().kind else { return None };
            let result = value.value(&process.partition).filter(|_| returns::ends_plainly(process, turn))?.clone();
            process.partition.pop();
            process.partition.store(to, result);
            Some(())
        },
        fully,
    ))
}
