//! DO, extrinsic functions, dot blocks, GOTO and ZGOTO.

use std::rc::Rc;

use super::returns::abandon_level;
use super::traps::end_trap;
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Call, Entry, Op, Operand, Purpose};
use crate::lang::m::error::language;
use crate::lang::m::exec::actions::jobs::end_job;
use crate::lang::m::exec::{Flow, OpResult, Process, Turn};
use crate::lang::m::runtime::{Kind, Linker, Partition};
use crate::lang::m::syntax::action::EntryRef;
use crate::target::Step;
use crate::value::Value;

#[inline(always)]
pub fn call(
    partition: &mut Partition,
    linker: &mut Linker,
    host: &mut Host,
    call: &Call,
    now: Step,
) -> OpResult {
    let target = match &call.entry {
        Entry::Line(line) => (Rc::clone(&partition.stack().frame().code), *line),
        Entry::Reference(entry) => linker.locate(partition, host, entry)?,
    };
    partition.enter(target, call.actuals.as_deref(), call.purpose, now)?;
    Ok(Flow::Onward)
}

pub fn begin_block(partition: &mut Partition, line: u32) -> OpResult {
    partition.stack().check_depth()?;
    let frame = partition.stack().frame();
    let (code, entered) = (Rc::clone(&frame.code), frame.entered);
    let address = code.lines[line as usize].address;
    partition.push(code, address, Kind::Block, entered);
    Ok(Flow::Onward)
}

#[inline(never)]
pub fn goto(process: &mut Process, turn: &mut Turn, entry: &EntryRef<Operand>) -> OpResult {
    let target = process.linker.locate(&mut process.partition, turn.host, entry)?;
    process.partition.jump(target);
    turn.set_alarm(process);
    Ok(Flow::Onward)
}

pub fn zgoto(
    process: &mut Process,
    turn: &mut Turn,
    level: Option<Operand>,
    entry: Option<&EntryRef<Operand>>,
) -> OpResult {
    let present = i64::from(process.stack().level());
    let level = match process.partition.integer_or(level, 1)? {
        level if level > present => return Err(language::ZGOTOTOOBIG.fault()),
        level if level < -present => return Err(language::ZGOTOLTZERO.fault()),
        level @ ..0 => (present + level) as u32,
        level => level as u32,
    };
    let target =
        entry.map(|entry| process.linker.locate(&mut process.partition, turn.host, entry)).transpose()?;
    if level == 0 && target.is_none() {
        return Ok(end_job(process, turn, 0));
    }
    let mut last = Kind::Root;
    while process.stack().level() > level {
        last = process.stack().owner().kind;
        abandon_level(process, turn.globals);
    }
    match target {
        Some(target) if level == 0 => {
            process.partition.enter(target, None, Purpose::Procedure, turn.now())?
        }
        Some(target) => process.partition.jump(target),
        None => {
            process.partition.deliver(last, Value::EMPTY);
            return end_interruptions(process, turn);
        }
    }
    Ok(Flow::Onward)
}

/// ZGOTO also ends the indirect arguments and the trap that its level was in the middle of.
fn end_interruptions(process: &mut Process, turn: &mut Turn) -> OpResult {
    process.partition.pop_while(|frame| {
        matches!(frame.kind, Kind::Indirect { .. }) && matches!(frame.code.ops.last(), Some(Op::End))
    });
    match process.stack().frame().kind {
        Kind::Trap(handler) => end_trap(process, turn, handler),
        _ => Ok(Flow::Onward),
    }
}
