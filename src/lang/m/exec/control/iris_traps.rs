//! Errors in ObjectScript: from a fault or a THROW to the nearest CATCH, $ZTRAP or $ETRAP.
//!
//! Each handler runs at the level that set it, so the levels above that one end first.

use super::prompt;
use super::returns::abandon_level;
use super::traps::{Traps, begin_trap, die, leave_uncaught, rethrow};
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Catch, Operand};
use crate::lang::m::dialect::settings::Environment;
use crate::lang::m::error::{Fault, iris};
use crate::lang::m::exec::{Flow, OpResult, Process, Turn, watch};
use crate::lang::m::loader::classes::Member;
use crate::lang::m::runtime::{
    Failure, Frame, Handler, Incident, Kind, Object, Partition, Place, Saved, Slot, Stack, Trap,
};
use crate::lang::m::syntax::special::Stored;
use crate::value::{Value, status};

const SYSTEM_EXCEPTION: &str = "%Exception.SystemException";

pub struct IrisTraps;

impl Traps for IrisTraps {
    /// SET $ZTRAP lasts as long as this level.
    fn set(
        &self,
        process: &mut Process,
        _: &Environment,
        handler: Handler,
        code: Value,
    ) -> Result<(), Fault> {
        if handler == Handler::Ztrap && !code.is_empty() && trap_place(&code).is_none() {
            return Err(iris::SYNTAX
                .because(format!("$ZTRAP names a label, such as \"failed^orders\", and {code} is none.")));
        }
        let (level, partition) = (process.stack().level(), &mut process.partition);
        let old = partition.specials_mut().set_trap(Trap { handler, code, level });
        if old.level != level && [handler, old.handler].contains(&Handler::Ztrap) {
            partition.save(Saved::Trap(old));
        }
        Ok(())
    }

    fn raise(&self, process: &mut Process, turn: &mut Turn, fault: Fault, _: Option<Value>) -> OpResult {
        process.partition.pop_indirection();
        process.errors.note_raised_codes(&fault);
        let fault = fault.in_iris();
        let incident = Incident::new(&fault, process.stack());
        handle(process, turn, fault, incident, None)
    }

    fn seek(&self, process: &mut Process, turn: &mut Turn) -> OpResult {
        seek_handler(process, turn, None)
    }
}

/// Without an argument, it raises the last error again.
pub fn throw(process: &mut Process, turn: &mut Turn, exception: Option<Operand>) -> OpResult {
    let partition = &process.partition;
    let Some(exception) = partition.optional(exception)? else { return pass_error_on(process, turn) };
    let (_, object) =
        partition.locals().objects().of(&exception).ok_or_else(|| iris::INVALID_OREF.fault())?;
    if !object.class.extends("%Exception.AbstractException".into()) {
        let why = format!(
            "{exception} is no exception. Throw an object of a subclass of %Exception.AbstractException."
        );
        return Err(iris::INVALID_CLASS.with([object.class.name]).reworded(why));
    }
    let [name, code, location, data] =
        ["Name", "Code", "Location", "Data"].map(|name| field(partition, &exception, name));
    let (fault, incident) = if object.class.extends(SYSTEM_EXCEPTION.into()) {
        let star: &[u8] = if data.is_empty() || data.text().starts_with(b"^") { b"" } else { b"*" };
        let fault = iris::THROW.with([name.clone()]);
        let (detail, users_line) = (Value::concat(&[star, &data.text()]), partition.stack().users_line());
        (fault, Incident { name, code, location, detail, users_line })
    } else {
        let status = status::messages(&field(partition, &exception, "Status").text());
        let parts = match status {
            Some(messages) => messages.into_iter().map(Value::from).collect(),
            None => vec![name, code, location, data],
        };
        let words = [object.class.text.clone()].into_iter().chain(parts).filter(|part| !part.is_empty());
        let fault =
            iris::THROW.with([words.map(|word| word.text().to_vec()).collect::<Vec<_>>().join(&b' ')]);
        (fault.clone(), Incident::new(&fault, partition.stack()))
    };
    handle(process, turn, fault, incident, Some(exception))
}

/// ZTRAP. With `$ZERROR`, it leaves the present error to the handler below.
pub fn ztrap(process: &mut Process, turn: &mut Turn, name: Option<Operand>) -> OpResult {
    let partition = &process.partition;
    let name = partition.optional(name)?.unwrap_or_else(|| "TRAP".into());
    if name.text().starts_with(b"<") && name == *partition.specials().get(Stored::Zerror) {
        return rethrow(process, turn);
    }
    let letters: String = name.to_string().trim_start_matches('*').chars().take(4).collect();
    let fault = iris::ZTRAP.fault();
    let incident =
        Incident { name: format!("<Z{letters}>").into(), ..Incident::new(&fault, partition.stack()) };
    handle(process, turn, fault, incident, None)
}

fn pass_error_on(process: &mut Process, turn: &mut Turn) -> OpResult {
    match process.errors.failure().and_then(|it| Some((it.fault().clone(), it.incident()?.clone()))) {
        Some((fault, incident)) => handle(process, turn, fault, incident, None),
        None => Err(iris::COMMAND
            .because("THROW without an argument raises the last error again, and there has been none.")),
    }
}

fn handle(
    process: &mut Process,
    turn: &mut Turn,
    fault: Fault,
    incident: Incident,
    exception: Option<Value>,
) -> OpResult {
    process.partition.pop_indirection();
    let is_handled = has_handler(&process.partition);
    // An error that nothing handles is shown where the program called the library.
    while !is_handled && is_in_library_call(process.stack()) {
        abandon_level(process, turn.globals);
    }
    let failure = Failure::new(fault.clone(), &process.partition, turn.now()).of(incident.clone());
    watch::emit_error(&process.partition, turn, &failure);
    if !is_handled && process.stack().fails_at_prompt() {
        if process.stack().is_in_direct_mode() {
            process.errors.record_incident(&mut process.partition, &fault, &incident);
        }
        return Ok(prompt::end(process, turn, Err(failure.report())));
    }
    if exception.is_none() || !process.stack().frames().any(|frame| catch(frame).is_some()) {
        process.errors.record_incident(&mut process.partition, &fault, &incident);
    }
    process.errors.set_failure(failure);
    if is_handled { seek_handler(process, turn, exception) } else { leave_uncaught(process, turn) }
}

fn seek_handler(process: &mut Process, turn: &mut Turn, exception: Option<Value>) -> OpResult {
    loop {
        let frame = process.stack().frame();
        if let Some(&Catch { handler, exception: register, .. }) = catch(frame) {
            let exception = exception.map_or_else(|| system_exception(process, turn.host), Ok)?;
            let stack = process.partition.stack_mut();
            *stack.register(register) = Some(exception);
            stack.resume_at(handler);
            return Ok(Flow::Onward);
        }
        let (trap, level) = (process.partition.specials().trap().clone(), frame.level);
        let is_due = trap.level >= level || trap.code.text().starts_with(b"*");
        if frame.kind == Kind::Prompt {
            return Ok(prompt::end(process, turn, prompt::outcome(process.errors.failure())));
        } else if frame.kind.is_transparent() {
            process.partition.pop();
            continue;
        } else if is_due && !trap.code.is_empty() && !process.errors.has_failed_at(level) {
            // A trap that cannot begin leaves the error to the next one.
            match begin_handler(process, turn, &trap) {
                Ok(flow) => return Ok(flow),
                Err(_) => process.partition.specials_mut().clear_trap(),
            }
        }
        if level <= 1 {
            return Ok(die(process, turn));
        }
        abandon_level(process, turn.globals);
    }
}

fn begin_handler(process: &mut Process, turn: &mut Turn, trap: &Trap) -> OpResult {
    if trap.handler == Handler::Etrap {
        return begin_trap(process, turn, Handler::Etrap, &trap.code);
    }
    let place = trap_place(&trap.code).unwrap_or_default();
    let target = process.linker.locate_place(&mut process.partition, turn.host, place)?;
    process.partition.jump(target);
    Ok(Flow::Onward)
}

fn system_exception(process: &mut Process, host: &mut Host) -> Result<Value, Fault> {
    let class = process.linker.class(&mut process.partition, host, &[SYSTEM_EXCEPTION.into()])?;
    let incident = process.errors.failure().and_then(Failure::incident).cloned();
    let Incident { name, code, location, detail, .. } = incident.unwrap_or_default();
    let data = detail.text().strip_prefix(b"*").map_or(detail.clone(), Value::from);
    let objects = process.partition.locals_mut().objects_mut();
    let exception = objects.create(&class);
    for (field, value) in [("i%Name", name), ("i%Code", code), ("i%Location", location), ("i%Data", data)] {
        if let (Some((object, _)), Some(&Member::Slot(index))) =
            (objects.of(&exception), class.members.get(&field.into()))
        {
            objects.set(Slot { object, index }, &[], value);
        }
    }
    Ok(exception)
}

fn catch(frame: &Frame) -> Option<&Catch> {
    let is_ours = |catch: &Catch| catch.is_in_block || frame.kind != Kind::Block;
    frame.code.catches.iter().find(|catch| catch.ops.contains(&frame.pc.wrapping_sub(1)) && is_ours(catch))
}

/// The stored value of an object's property, or nothing.
fn field(partition: &Partition, object: &Value, name: &str) -> Value {
    let value =
        |(_, object): (_, &Object)| object.slot(object.class.property(name.into())?.slot).value.clone();
    partition.locals().objects().of(object).and_then(value).unwrap_or_default()
}

/// Whether anything will deal with an error now. Code typed at the prompt has only its own handlers.
fn has_handler(partition: &Partition) -> bool {
    let prompt = partition.stack().frames().find(|frame| frame.kind == Kind::Prompt);
    let mut ours = partition.stack().frames().take_while(|frame| frame.kind != Kind::Prompt).chain(prompt);
    let hidden = partition.hidden().iter().filter_map(|hidden| match partition.saved(hidden)? {
        Saved::Trap(trap) => Some(trap),
        _ => None,
    });
    let is_set = |trap: &Trap| !trap.code.is_empty() && prompt.is_none_or(|prompt| trap.level > prompt.level);
    ours.any(|frame| catch(frame).is_some()) || hidden.chain([partition.specials().trap()]).any(is_set)
}

fn is_in_library_call(stack: &Stack) -> bool {
    !stack.fails_at_prompt() && stack.is_in_library() && stack.frames().any(Frame::is_the_users)
}

/// A `*` before the label keeps the stack as it is.
fn trap_place(code: &Value) -> Option<Place> {
    let text = code.text();
    Place::parse(text.strip_prefix(b"*").unwrap_or(&text))
}
