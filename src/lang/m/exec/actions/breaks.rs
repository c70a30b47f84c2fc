//! A program's own debugging: BREAK, ZBREAK, ZSTEP and direct mode. Under the debugger, each is a pause.

use std::rc::Rc;

use super::jobs::end_job;
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Code, Mark, Marks, Operand};
use crate::lang::m::compile::{compile_direct_mode, compile_fragment};
use crate::lang::m::error::{Fault, devices, language};
use crate::lang::m::exec::control::dynamic::begin_commands;
use crate::lang::m::exec::control::traps::report_break;
use crate::lang::m::exec::schedule::take_back_step;
use crate::lang::m::exec::{Attendance, Flow, OpResult, Process, Turn};
use crate::lang::m::runtime::io::Progress;
use crate::lang::m::runtime::{Kind, Linker, Partition, Place, Resumption, Trigger};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{EntryRef, Stride};
use crate::lang::m::syntax::objectscript::Scope;
use crate::lang::m::syntax::special::Stored;
use crate::target::{Step, Stop};

pub fn set_zbreak(
    Process { partition, linker, breaks, .. }: &mut Process,
    host: &mut Host,
    entry: &EntryRef<Operand>,
    action: Option<Operand>,
    count: Option<Operand>,
) -> OpResult {
    let place = Place::of(partition, entry)?;
    let (code, line) = breakable_line(partition, linker, host, place)?;
    let action = partition.optional(action)?.unwrap_or_else(|| "B".into());
    linker.compile(partition, &action, Fragment::Commands)?;
    breaks.add((code, line), place, action, partition.integer_or(count, 1)?.saturating_sub(1));
    Ok(Flow::Onward)
}

pub fn clear_zbreak(
    Process { partition, linker, breaks, .. }: &mut Process,
    host: &mut Host,
    entry: Option<&EntryRef<Operand>>,
) -> OpResult {
    let place = entry.map(|entry| Place::of(partition, entry)).transpose()?;
    match place.map(|place| breakable_line(partition, linker, host, place)).transpose()? {
        Some((code, line)) => breaks.remove(&code, line),
        None => breaks.remove_all(),
    }
    Ok(Flow::Onward)
}

fn breakable_line(
    partition: &mut Partition,
    linker: &mut Linker,
    host: &mut Host,
    place: Place,
) -> Result<(Rc<Code>, u32), Fault> {
    let code = linker.routine_of(partition, host, place)?;
    let line = place.line_in(&code).ok().and_then(|line| {
        let line = u32::try_from(line.max(-i64::from(place.label.is_some()))).ok()?;
        let has_formals = code.lines.get(line as usize)?.formals.is_some();
        Some(code.first_command(line).filter(|_| !has_formals).map_or(line, |(line, _)| line))
    });
    Ok((code, line.ok_or_else(|| language::NOPLACE.fault())?))
}

pub fn zstep(
    Process { partition, linker, breaks, .. }: &mut Process,
    stride: Stride,
    action: Option<Operand>,
) -> OpResult {
    let action =
        partition.optional(action)?.unwrap_or_else(|| partition.specials().get(Stored::Zstep).clone());
    let level = match stride {
        Stride::Into => u32::MAX,
        Stride::Over => partition.stack().level(),
        Stride::OutOf => partition.stack().level().saturating_sub(1),
    };
    linker.compile(partition, &action, Fragment::Commands)?;
    breaks.step(level, action);
    Ok(leave_direct_mode(partition))
}

/// Gives `None` if the command whose step has just been counted is to go ahead as usual.
pub fn heed(process: &mut Process, turn: &mut Turn, marks: &Marks) -> Result<Option<Flow>, Fault> {
    let Process { partition, linker, breaks, .. } = process;
    let stack = partition.stack_mut();
    if stack.take_left_prompt() {
        return Ok(Some(Flow::stop(Stop::Executed(Ok(())))));
    }
    if !stack.frame().has_begun_line() {
        return Ok(None);
    }
    let (earlier, frame) = (stack.set_resumption(Resumption::Onward), stack.frame());
    if earlier == Resumption::Attended {
        return Ok(None);
    }
    // The debugger can pause only at a command, so there the two lines are one stop.
    let formals = frame.bare_formals(turn.now()).filter(|_| earlier != Resumption::AtFormals);
    let (resumption, (trigger, action)) = match formals.and_then(|line| breaks.due(frame, line, marks)) {
        Some(due) => (Resumption::AtFormals, due),
        None if let Some(due) = breaks.at_line(frame, marks, turn.now()) => (Resumption::Attended, due),
        None => return Ok(None),
    };
    if turn.origins.attendance == Attendance::Debugger && action.text().eq_ignore_ascii_case(b"B") {
        return Ok(Some(Flow::stop(Stop::Break)));
    }
    let code = linker.compile(partition, &action, Fragment::Commands)?;
    take_back_step(partition, turn);
    partition.stack_mut().set_resumption(resumption);
    // The mark brings the machine back here after the action.
    partition.stack().frame().code.add_mark(marks, Mark::Zbreak);
    partition.push(code, 0, Kind::Action(trigger), turn.now());
    Ok(Some(Flow::Onward))
}

pub fn break_here(process: &mut Process, turn: &mut Turn, code: Option<Operand>) -> OpResult {
    // GT.M evaluates BREAK's argument, and does nothing with it.
    if let Some(flag) =
        process.partition.optional(code)?.filter(|_| process.partition.dialect().break_takes_flag)
    {
        match &*flag.text() {
            b"0" | b"1" => process.io.allow_interrupts(flag.truth()?),
            _ => {
                return Err(Fault::unsupported(
                    "BREAK with an argument other than 0 or 1; use the debugger's keys to step",
                ));
            }
        }
        return Ok(Flow::Onward);
    }
    // InterSystems too passes over a BREAK when no programmer is there.
    if process.partition.dialect().break_takes_flag && turn.origins.attendance != Attendance::Debugger {
        return Ok(Flow::Onward);
    }
    let reason = match (process.stack().frame().kind, process.errors.failure()) {
        (Kind::Action(Trigger::Zbreak), _) => language::BREAKZBA.fault(),
        (Kind::Action(Trigger::Zstep), _) => language::BREAKZST.fault(),
        (Kind::Trap(_), Some(failure)) => failure.fault().clone(),
        _ => language::BREAK.fault(),
    };
    Ok(interrupt(process, turn, &reason))
}

/// Hands control to whoever is there.
pub fn interrupt(process: &mut Process, turn: &mut Turn, reason: &Fault) -> Flow {
    if turn.origins.attendance == Attendance::Debugger {
        return turn.stop_in_own_step(Stop::Break);
    }
    process.partition.stack_mut().prepare_retry();
    let bit = [(&language::BREAK, 1), (&language::BREAKZBA, 4), (&language::BREAKZST, 8)];
    let messages = process.partition.tuning().number("BREAKMSG");
    if !bit.iter().any(|(kind, bit)| reason.is(kind) && messages & bit == 0) {
        report_break(process, turn.host, reason, &process.stack().place());
    }
    begin_direct_mode(&mut process.partition, turn.now());
    Flow::Onward
}

pub fn begin_direct_mode(partition: &mut Partition, now: Step) {
    partition.push(Rc::new(compile_direct_mode(partition.modes().settings)), 0, Kind::DirectMode, now);
}

/// ZCONTINUE. Outside direct mode it does nothing.
pub fn leave_direct_mode(partition: &mut Partition) -> Flow {
    if partition
        .stack()
        .frames()
        .take_while(|frame| frame.kind.is_transparent())
        .any(|frame| frame.kind == Kind::DirectMode)
    {
        partition.pop_while(|frame| frame.kind != Kind::DirectMode);
        partition.pop();
    }
    Flow::Onward
}

/// Reads a line in direct mode, and begins it.
#[inline(never)]
pub fn prompt(process: &mut Process, turn: &mut Turn) -> OpResult {
    turn.stamp();
    let Process { partition, linker, io, .. } = process;
    let prompt = partition.specials().get(Stored::Zprompt).clone();
    match io.read_direct_mode_line(turn.host, &prompt.text()) {
        Ok(Progress::Done(Some(line))) => begin_commands(partition, linker, &line, Kind::Typed, turn.now())
            .or_else(|fault| {
                process.report(turn.host, &fault);
                point_at_error(process, turn.host, &line.text());
                Ok(Flow::Onward)
            }),
        Ok(pending @ Progress::Pending { .. }) => process.once_done("direct mode", pending, |_, _| Ok(())),
        Err(fault) if fault.is(&devices::CTRLC) => Ok(Flow::Onward),
        Ok(Progress::Done(None)) | Err(_) => Ok(end_job(process, turn, 0)),
    }
}

/// Prints a line that does not compile, with an arrow under the place.
fn point_at_error(process: &mut Process, host: &mut Host, line: &[u8]) {
    if let Err(error) = compile_fragment(line, Fragment::Commands, process.settings(), Scope::default()) {
        let indent = " ".repeat(error.span.range().start);
        process.io.report_error(host, &[b"\t", line, b"\n\t", indent.as_bytes(), b"^-----\n"].concat());
    }
}
