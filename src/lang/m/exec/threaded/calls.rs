//! Closures of the ops that may begin or end a frame.

use std::mem::ManuallyDrop;

use super::builder::{Builder, Transfer, transfer};
use super::closure::Closure;
use super::operands::{Source, by_kind};
use super::run::Run;
use crate::lang::m::compile::bytecode::{Call, Op, Operand, Purpose};
use crate::lang::m::exec::Process;
use crate::lang::m::exec::actions::{self, devices};
use crate::lang::m::exec::control::{calls, dynamic, returns};
use crate::lang::m::exec::objects::{messages, properties};
use crate::lang::m::runtime::{Callee, Kind};
use crate::lang::m::syntax::Fragment;

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op) -> Option<Closure<'a>> {
    Some(match op {
        Op::Call(call) => self::call(builder, call),
        Op::Block { line } => block(builder, *line),
        Op::Quit => builder.quick_transfer(
            |process, _, run| quit(process, run),
            transfer(|process, _, turn| returns::quit(process, turn)),
        ),
        Op::End => builder.quick_transfer(
            |process, _, run| end(process, run),
            transfer(|process, _, turn| dynamic::end_fragment(process, turn)),
        ),
        Op::QuitWith(value) => quit_with(builder, *value),
        Op::Xecute(text) => builder.transfer(transfer(move |process, _, turn| {
            dynamic::xecute(&mut process.partition, &process.linker, *text, turn.now())
        })),
        Op::Indirect { to, text, fragment } => {
            let (to, text, fragment) = (*to, *text, **fragment);
            let fully = builder.transfer(transfer(move |Process { partition, linker, .. }, _, turn| {
                dynamic::indirect(partition, linker, turn.globals, to, text, fragment)
            }));
            if fragment != Fragment::Variable {
                return Some(fully);
            }
            let next = builder.next();
            builder.closure(move |process, budget, run| match process.partition.keep_named_node(to, text) {
                Some(()) => next.follow(process, budget, run),
                None => fully.call(process, budget, run),
            })
        }
        Op::Send(message) => builder.transfer(transfer(move |Process { partition, linker, .. }, _, turn| {
            messages::send(partition, linker, turn.host, message, turn.clock.now())
        })),
        Op::Assign(assignment) => builder.transfer(transfer(move |process, _, turn| {
            properties::assign(&mut process.partition, assignment, turn.now())
        })),
        Op::Write(value) => {
            builder.transfer(transfer(move |process, _, turn| devices::write(process, turn, *value)))
        }
        Op::Act(action) => builder
            .transfer(transfer(move |process, others, turn| actions::perform(process, others, turn, action))),
        _ => return None,
    })
}

fn call<'a>(builder: Builder<'a>, call: &'a Call) -> Closure<'a> {
    call_within::<0>(builder, call)
        .or_else(|| call_within::<1>(builder, call))
        .or_else(|| call_within::<2>(builder, call))
        .or_else(|| call_within::<3>(builder, call))
        .or_else(|| call_within::<4>(builder, call))
        .unwrap_or_else(|| builder.transfer(call_fully(call)))
}

fn call_fully(call: &Call) -> impl Transfer {
    transfer(move |Process { partition, linker, .. }, _, turn| {
        calls::call(partition, linker, turn.host, call, turn.clock.now())
    })
}

/// A call with `N` actuals, of a line of the same code.
fn call_within<'a, const N: usize>(builder: Builder<'a>, call: &'a Call) -> Option<Closure<'a>> {
    let callee = Callee::<N>::of(builder.code(), call)?;
    Some(builder.quick_transfer(
        move |process, budget, run| process.partition.enter_within(&callee, || run.now(budget)),
        call_fully(call),
    ))
}

fn block(builder: Builder, line: u32) -> Closure {
    let address = builder.code().lines[line as usize].address;
    let (first, next) = (builder.edge_to(address), builder.next().address());
    let fully =
        builder.transfer(transfer(move |process, _, _| calls::begin_block(&mut process.partition, line)));
    builder.closure(move |process, budget, run| {
        if !process.stack().has_room_within() {
            return fully.call(process, budget, run);
        }
        process.partition.stack_mut().set_pc(next);
        process.partition.push_block(address);
        first.follow(process, budget, run)
    })
}

#[inline(always)]
fn quit(process: &mut Process, run: &Run) -> Option<()> {
    returns::ends_plainly(process, run.floor()).then_some(())?;
    match process.stack().frame().kind {
        Kind::Block => process.partition.stack_mut().restore_test(),
        Kind::Xecute | Kind::Call(Purpose::Procedure) => {}
        _ => return None,
    }
    process.partition.pop_level();
    Some(())
}

#[inline(always)]
fn end(process: &mut Process, run: &Run) -> Option<()> {
    match process.stack().frame().kind {
        Kind::Indirect { .. } => process.partition.pop(),
        Kind::Xecute if returns::ends_plainly(process, run.floor()) => process.partition.pop_level(),
        _ => return None,
    }
    Some(())
}

fn quit_with(builder: Builder, value: Operand) -> Closure {
    let fully = transfer(move |process, _, turn| returns::quit_with(process, turn, value));
    by_kind!(builder, value => builder.quick_transfer(move |process, _, run| give_back(process, run, value), fully))
}

#[inline(always)]
fn give_back(process: &mut Process, run: &Run, value: impl Source) -> Option<()> {
    let Kind::Call(Purpose::Function(to)) = process.stack().frame().kind else { return None };
    returns::ends_plainly(process, run.floor()).then_some(())?;
    // Were it dropped in a panic, it would have to be kept in memory.
    let result = ManuallyDrop::new(value.value(&process.partition)?.clone());
    process.partition.stack_mut().restore_test();
    process.partition.pop_level();
    process.partition.store(to, ManuallyDrop::into_inner(result));
    Some(())
}
