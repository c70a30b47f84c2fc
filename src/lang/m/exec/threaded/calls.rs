//! Closures of the ops that may begin or end a frame.

use std::mem::ManuallyDrop;

use super::builder::{Builder, transfer};
use super::closure::Closure;
use super::links;
use super::operands::Source;
use super::run::Run;
use crate::lang::m::compile::bytecode::{Op, Operand, Purpose, Register};
use crate::lang::m::exec::actions::{self, devices, inquiries};
use crate::lang::m::exec::control::{calls, dynamic, returns};
use crate::lang::m::exec::objects::{messages, properties};
use crate::lang::m::exec::{Flow, Process};
use crate::lang::m::runtime::{Jump, Kind};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::Action;
use crate::lang::m::syntax::ast::Inquiry;
use crate::target::Step;

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op) -> Option<Closure<'a>> {
    Some(match op {
        Op::Call(call) => links::call(builder, call),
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
        &Op::Xecute(text) => builder.quick_transfer(
            move |process, budget, run| {
                let partition = &mut process.partition;
                partition.naming().holder_of(text.value(partition)?).is_none().then_some(())?;
                begin_known(process, text, &Fragment::Commands, Kind::Xecute, run.now(budget))
            },
            transfer(move |process, _, turn| {
                dynamic::xecute(&mut process.partition, &process.linker, text, turn.now())
            }),
        ),
        Op::Indirect { to, text, fragment } => indirect(builder, *to, *text, fragment),
        Op::Send(message) => builder.transfer(transfer(move |Process { partition, linker, .. }, _, turn| {
            messages::send(partition, linker, turn.host, message, turn.clock.now())
        })),
        Op::Assign(assignment) => builder.transfer(transfer(move |process, _, turn| {
            properties::assign(&mut process.partition, assignment, turn.now())
        })),
        Op::Inquire(call) if let (Inquiry::Random, &[range]) = (call.function, &call.arguments[..]) => {
            let to = call.to;
            builder.transfer(transfer(move |Process { partition, .. }, _, turn| {
                let number = inquiries::random(turn.seed, turn.host, partition.value(range)?.integer()?)?;
                partition.store(to, number.into());
                Ok(Flow::Onward)
            }))
        }
        Op::Write(value) => {
            builder.transfer(transfer(move |process, _, turn| devices::write(process, turn, *value)))
        }
        Op::Act(action) if let Action::Device(action) = &**action => {
            builder.transfer(transfer(move |process, _, turn| {
                turn.stamp();
                devices::perform(process, turn, action)
            }))
        }
        Op::Act(action) => builder
            .transfer(transfer(move |process, others, turn| actions::perform(process, others, turn, action))),
        _ => return None,
    })
}

fn indirect<'a>(builder: Builder<'a>, to: Register, text: Operand, fragment: &'a Fragment) -> Closure<'a> {
    let fully = transfer(move |Process { partition, linker, .. }, _, turn| {
        dynamic::indirect(partition, linker, turn.globals, to, text, *fragment)
    });
    match fragment {
        Fragment::Variable => {
            let (fully, next) = (builder.transfer(fully), builder.next());
            builder.closure(move |process, budget, run| match process.partition.keep_named_node(to, text) {
                Some(()) => next.follow(process, budget, run),
                None => fully.call(process, budget, run),
            })
        }
        Fragment::Arguments(_) => builder.quick_transfer(
            move |process, _, _| {
                begin_known(process, text, fragment, Kind::Indirect { to }, process.stack().frame().entered)
            },
            fully,
        ),
        _ => builder.transfer(fully),
    }
}

/// Begins text that has been compiled lately.
#[inline(always)]
fn begin_known(
    process: &mut Process,
    text: Operand,
    fragment: &Fragment,
    kind: Kind,
    entered: Step,
) -> Option<()> {
    let Process { partition, linker, .. } = process;
    let text = text.value(partition).filter(|_| partition.stack().has_room())?;
    let code = linker.library().known_fragment(text, fragment, &partition.modes().settings)?;
    partition.push(code, 0, kind, entered);
    Some(())
}

fn block(builder: Builder, line: u32) -> Closure {
    let address = builder.code().lines[line as usize].address;
    let (first, jump) = (builder.edge_to(address), Jump { to: address, back: builder.next().address() });
    let fully =
        builder.transfer(transfer(move |process, _, _| calls::begin_block(&mut process.partition, line)));
    builder.closure(move |process, budget, run| {
        if !process.stack().has_room() {
            return fully.call(process, budget, run);
        }
        process.partition.push_block(jump);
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
        Kind::Indirect { .. } => {}
        Kind::Xecute if returns::ends_plainly(process, run.floor()) => {}
        _ => return None,
    }
    process.partition.pop();
    Some(())
}

fn quit_with(builder: Builder, value: Operand) -> Closure {
    let fully = transfer(move |process, _, turn| returns::quit_with(process, turn, value));
    builder.quick_transfer(move |process, _, run| give_back(process, run, value), fully)
}

#[inline(always)]
fn give_back(process: &mut Process, run: &Run, value: Operand) -> Option<()> {
    let Kind::Call(Purpose::Function(to)) = process.stack().frame().kind else { return None };
    returns::ends_plainly(process, run.floor()).then_some(())?;
    // Were it dropped in a panic, it would have to be kept in memory.
    let result = ManuallyDrop::new(value.value(&process.partition)?.clone());
    process.partition.stack_mut().restore_test();
    process.partition.pop_level();
    process.partition.store(to, ManuallyDrop::into_inner(result));
    Some(())
}
