//! QUIT and RETURN, and ending levels without either.

use super::traps::rethrow;
use crate::lang::m::compile::bytecode::{Operand, Purpose, Variable};
use crate::lang::m::error::{Fault, iris, language, syntax};
use crate::lang::m::exec::actions::jobs::end_job;
use crate::lang::m::exec::actions::transactions::roll_back_from;
use crate::lang::m::exec::objects::lifetime::close_objects;
use crate::lang::m::exec::variables::aliases::share_array;
use crate::lang::m::exec::{Flow, OpResult, Process, Turn};
use crate::lang::m::runtime::{Frame, Handler, Kind, SharedGlobals};
use crate::value::Value;

/// Ends the innermost call, block or XECUTE whatever state it is in. No variable gets a function's result.
pub fn abandon_level(process: &mut Process, globals: &mut SharedGlobals) {
    roll_back_from(process, globals, process.stack().level());
    let Process { partition, errors, .. } = process;
    partition.pop_transparent();
    errors.leave(partition.stack().level());
    let kind = partition.stack().frame().kind;
    partition.pop();
    if !matches!(kind, Kind::Call(Purpose::Function(to)) if to.as_register().is_err()) {
        partition.deliver(kind, Value::EMPTY);
    }
}

/// Abandons the levels above this one.
pub fn unwind_to(process: &mut Process, globals: &mut SharedGlobals, level: u32) {
    while process.stack().level() > level {
        abandon_level(process, globals);
    }
}

#[inline(never)]
pub fn quit(process: &mut Process, turn: &mut Turn) -> OpResult {
    if let Kind::Call(Purpose::Function(_) | Purpose::Alias(_)) = process.stack().owner().kind
        && !process.errors.has_failed_at(process.stack().level())
        && !process.partition.specials().quits_anyway()
    {
        return Err(leave_without_value(process, turn.globals));
    }
    leave(process, turn, None)
}

/// It is the caller that finds itself without a value.
#[cold]
fn leave_without_value(process: &mut Process, globals: &mut SharedGlobals) -> Fault {
    let advice = format!("The function ended at {}.", process.stack().place());
    abandon_level(process, globals);
    language::QUITARGREQD.fault().with_advice(advice)
}

#[inline(never)]
pub fn quit_with(process: &mut Process, turn: &mut Turn, value: Operand) -> OpResult {
    let partition = &process.partition;
    let value = partition.owned(value)?;
    let result = match partition.stack().owner().kind {
        Kind::Call(Purpose::Function(_)) => Some(value),
        Kind::Call(Purpose::Alias(_)) => {
            abandon_level(process, turn.globals);
            return Err(syntax::ALIASEXPECTED.fault());
        }
        _ if partition.dialect().discards_quit_values || partition.specials().quits_anyway() => None,
        _ if process.transaction.is_open_from(partition.stack().level()) => None,
        _ => {
            // The QUIT has left the trap that it was in, and GT.M has undone the level's NEWs by now.
            process
                .partition
                .pop_while(|frame| matches!(frame.kind, Kind::Trap(Handler::Etrap) | Kind::Indirect { .. }));
            process.partition.unhide_level();
            return Err(language::NOTEXTRINSIC.fault());
        }
    };
    leave(process, turn, result)
}

pub fn quit_alias(process: &mut Process, turn: &mut Turn, variable: &Variable) -> OpResult {
    match process.stack().owner().kind {
        Kind::Call(Purpose::Alias(_)) => {
            let cell = share_array(&mut process.partition, variable)?;
            leave(process, turn, Some(cell.container()))
        }
        Kind::Call(Purpose::Function(_)) => {
            abandon_level(process, turn.globals);
            Err(language::QUITALSINV.fault())
        }
        _ => Err(language::NOTEXTRINSIC.fault()),
    }
}

/// RETURN.
#[inline(never)]
pub fn return_from_call(process: &mut Process, turn: &mut Turn, value: Option<Operand>) -> OpResult {
    let value = process.partition.optional(value)?;
    if process
        .stack()
        .frames()
        .find(|frame| frame.kind != Kind::Block)
        .is_some_and(|it| it.kind == Kind::Prompt)
    {
        return Err(iris::COMMAND.because("RETURN cannot be typed at the prompt. Use QUIT."));
    }
    process.partition.pop_while(|frame| frame.kind == Kind::Block);
    match value {
        Some(value) => leave(process, turn, Some(value)),
        None => quit(process, turn),
    }
}

/// No level up to this one ends plainly. The first ends the job, and the debugger may want the result of any.
pub fn floor(turn: &Turn) -> u32 {
    if turn.debug.watch.goal().scope.is_some() { u32::MAX } else { 1 }
}

/// Whether the innermost level can end with nothing to do but pop its frame.
#[inline(always)]
pub fn ends_plainly(process: &Process, floor: u32) -> bool {
    let level = process.stack().level();
    level > floor && !process.transaction.is_open_from(level) && !process.errors.has_failed_at(level)
}

/// Ends the innermost call, block or XECUTE in the ordinary way.
pub fn leave(process: &mut Process, turn: &mut Turn, result: Option<Value>) -> OpResult {
    let kind = process.stack().frame().kind;
    if kind.is_transparent() || !ends_plainly(process, floor(turn)) {
        return leave_with_care(process, turn, result).inspect(|_| turn.set_alarm(process));
    }
    process.partition.pop();
    process.partition.deliver(kind, result.unwrap_or_default());
    Ok(Flow::Onward)
}

#[inline(never)]
fn leave_with_care(process: &mut Process, turn: &mut Turn, result: Option<Value>) -> OpResult {
    let Process { partition, transaction, errors, .. } = process;
    let level = partition.stack().level();
    if transaction.is_open_from(level) {
        partition.pop_transparent();
        return Err(language::TPQUIT.fault());
    }
    if errors.has_failed_at(level) {
        return rethrow(process, turn);
    }
    if level <= 1 && partition.has_objects_to_close() && close_objects(partition, turn.now())? {
        return Ok(Flow::Onward);
    }
    partition.pop_transparent();
    if level <= 1 {
        return Ok(end_job(process, turn, 0));
    }
    let Frame { kind, entered, .. } = *partition.stack().frame();
    if let (Some(scope), Kind::Call(_)) = (turn.debug.watch.goal().scope, kind)
        && (scope.job, scope.entered_before) == (partition.job(), entered)
    {
        turn.debug.result.clone_from(&result);
    }
    partition.pop();
    partition.deliver(kind, result.unwrap_or_default());
    Ok(Flow::Onward)
}
