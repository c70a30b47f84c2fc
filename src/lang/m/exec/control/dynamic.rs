//! Code that a program makes at run time: XECUTE and indirection.

use super::{prompt, returns, traps};
use crate::lang::m::compile::bytecode::{Destination, Message, Operand, Register, Root, Variable};
use crate::lang::m::error::iris;
use crate::lang::m::exec::variables::nodes::get_into;
use crate::lang::m::exec::{Flow, OpResult, Process, Turn};
use crate::lang::m::names::{label_length, name_length};
use crate::lang::m::runtime::{Kept, Kind, Linker, Partition, SharedGlobals};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::Part;
use crate::target::Step;
use crate::value::Value;
use crate::value::display::displayable;

/// Runs a line of commands in a frame of its own.
pub fn begin_commands(
    partition: &mut Partition,
    linker: &Linker,
    text: &Value,
    kind: Kind,
    now: Step,
) -> OpResult {
    let code = linker.compile(partition, text, Fragment::Commands)?;
    partition.push(code, 0, kind, now);
    Ok(Flow::Onward)
}

#[inline(always)]
pub fn xecute(partition: &mut Partition, linker: &Linker, text: Operand, now: Step) -> OpResult {
    partition.stack().check_depth()?;
    let text = partition.value(text)?;
    let code = match partition.naming().holder_of(text) {
        Some(node) => linker.library().held(
            &displayable(&node.text(partition.chset())),
            text,
            partition.modes().settings,
        )?,
        None => linker.compile(partition, text, Fragment::Commands)?,
    };
    partition.push(code, 0, Kind::Xecute, now);
    Ok(Flow::Onward)
}

/// $XECUTE, and XECUTE with arguments.
pub fn call_code(partition: &mut Partition, linker: &Linker, message: &Message, now: Step) -> OpResult {
    let Part::Computed(text) = message.name else { return Err(iris::SYNTAX.fault()) };
    let code = linker.compile(partition, partition.value(text)?, Fragment::Function)?;
    let arguments = partition.arguments(&[], message.actuals.as_deref().unwrap_or_default())?;
    let index = code.procedures.len() as u32 - 1;
    partition.enter_procedure(code, index, arguments, message.purpose, now)?;
    Ok(Flow::Onward)
}

#[inline(always)]
pub fn indirect(
    partition: &mut Partition,
    linker: &Linker,
    globals: &mut SharedGlobals,
    to: Register,
    text: Operand,
    fragment: Fragment,
) -> OpResult {
    let value = partition.owned(text)?;
    // Most indirection gives a plain name, which needs no compiling.
    if matches!(fragment, Fragment::Variable | Fragment::Expression)
        && let Some(node) = partition.naming().node_named(&value, partition.chset())
    {
        partition.keep_reference(to, Kept::Node(node));
        if fragment == Fragment::Expression {
            get_into(
                partition,
                globals,
                Destination::register(to),
                &Variable { root: Root::Indirect(to), subscripts: Default::default() },
            )?;
        }
        return Ok(Flow::Onward);
    }
    let text = value.text();
    let name_length = match fragment {
        Fragment::Label | Fragment::Line => label_length(&text),
        Fragment::LocalName | Fragment::Routine => name_length(&text),
        _ => 0,
    };
    if name_length > 0 && name_length == text.len() {
        partition.store(Destination::register(to), value.clone());
        return Ok(Flow::Onward);
    }
    partition.stack().check_depth()?;
    let code = linker.compile(partition, &value, fragment)?;
    partition.push(code, 0, Kind::Indirect { to }, partition.stack().frame().entered);
    Ok(Flow::Onward)
}

#[inline(never)]
pub fn yield_value(process: &mut Process, turn: &mut Turn, value: Operand) -> OpResult {
    let partition = &mut process.partition;
    let value = partition.owned(value)?;
    let Kind::Indirect { to } = partition.stack().frame().kind else {
        turn.debug.result = Some(value);
        return Ok(prompt::end(process, turn, Ok(())));
    };
    partition.pop();
    partition.store(Destination::register(to), value);
    Ok(Flow::Onward)
}

#[inline(never)]
pub fn yield_reference(process: &mut Process, turn: &mut Turn, variable: &Variable) -> OpResult {
    let partition = &mut process.partition;
    let reference = partition.kept(variable)?;
    let Kind::Indirect { to } = partition.stack().frame().kind else {
        turn.debug.reference = Some(partition.reference(variable)?);
        return Ok(prompt::end(process, turn, Ok(())));
    };
    partition.pop();
    partition.keep_reference(to, reference);
    Ok(Flow::Onward)
}

#[inline(never)]
pub fn end_fragment(process: &mut Process, turn: &mut Turn) -> OpResult {
    match process.stack().frame().kind {
        Kind::Trap(handler) => traps::end_trap(process, turn, handler),
        Kind::Prompt => Ok(prompt::end(process, turn, Ok(()))),
        kind if kind.is_transparent() => {
            process.partition.pop();
            Ok(Flow::Onward)
        }
        _ => returns::leave(process, turn, None),
    }
}
