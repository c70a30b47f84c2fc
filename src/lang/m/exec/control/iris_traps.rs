//! Errors in ObjectScript: from a fault or a THROW to the nearest CATCH, $ZTRAP or $ETRAP.
//!
//! Each handler runs at the level that set it, so the levels above that one end first.

use super::traps::Traps;
use super::{Hidden, Place, Saved, Trap};
use crate::host::Host;
use crate::lang::m::compile::bytecode::{Catch, Operand};
use crate::lang::m::error::{Fault, iris, language};
use crate::lang::m::exec::frame::{Handler, Resumption};
use crate::lang::m::exec::variables::{Object, Slot};
use crate::lang::m::exec::{Flow, Frame, Kind, Machine, OpResult, Process};
use crate::lang::m::loader::classes::Member;
use crate::lang::m::syntax::special::Stored;
use crate::target::{Origin, Step};
use crate::value::{Value, status};

const SYSTEM_EXCEPTION: &str = "%Exception.SystemException";

/// An error as an exception describes it.
#[derive(Clone, Default)]
pub struct Incident {
    name: Value,
    code: Value,
    location: Value,
    /// What $ZERROR has after the location.
    detail: Value,
}

impl Incident {
    /// As $ZERROR has it.
    pub fn text(&self) -> Value {
        let gap: &[u8] = if self.detail.is_empty() { b"" } else { b" " };
        Value::concat(&[&self.name.text(), &self.location.text(), gap, &self.detail.text()])
    }
}

impl Frame {
    fn catch(&self) -> Option<&Catch> {
        let is_ours = |catch: &Catch| catch.is_in_block || self.kind != Kind::Block;
        self.code.catches.iter().find(|catch| catch.ops.contains(&self.pc.wrapping_sub(1)) && is_ours(catch))
    }
}

pub(super) struct IrisTraps;

impl Traps for IrisTraps {
    fn set(&self, machine: &mut Machine, handler: Handler, code: Value) -> Result<(), Fault> {
        machine.set_iris_trap(handler, code)
    }

    fn raise(&self, machine: &mut Machine, host: &mut Host, fault: Fault, _: Option<Value>) -> OpResult {
        machine.raise_in_iris(host, fault)
    }

    fn seek(&self, machine: &mut Machine, host: &mut Host) -> OpResult {
        machine.seek_handler(host, None)
    }
}

impl Machine {
    /// SET $ZTRAP lasts as long as this level.
    fn set_iris_trap(&mut self, handler: Handler, code: Value) -> Result<(), Fault> {
        if handler == Handler::Ztrap && !code.is_empty() && trap_place(&code).is_none() {
            return Err(iris::SYNTAX
                .because(format!("$ZTRAP names a label, such as \"failed^orders\", and {code} is none.")));
        }
        let (level, process) = (self.process.frame.level, &mut self.process);
        let old = std::mem::replace(&mut process.errors.trap, Trap { handler, code, level });
        if old.level != level && [handler, old.handler].contains(&Handler::Ztrap) {
            process.save(Saved::Trap(old));
        }
        Ok(())
    }

    /// Without an argument, it raises the last error again.
    pub fn throw(&mut self, host: &mut Host, exception: Option<Operand>) -> OpResult {
        let Some(exception) = self.process.optional(exception)? else { return self.pass_error_on(host) };
        let (_, object) =
            self.process.locals.objects.of(&exception).ok_or_else(|| iris::INVALID_OREF.fault())?;
        if !object.class.extends("%Exception.AbstractException".into()) {
            let why = format!(
                "{exception} is no exception. Throw an object of a subclass of %Exception.AbstractException."
            );
            return Err(iris::INVALID_CLASS.with([object.class.name]).reworded(why));
        }
        let [name, code, location, data] =
            ["Name", "Code", "Location", "Data"].map(|field| self.process.field(&exception, field));
        let (fault, incident) = if object.class.extends(SYSTEM_EXCEPTION.into()) {
            let star: &[u8] = if data.is_empty() || data.text().starts_with(b"^") { b"" } else { b"*" };
            let fault = iris::THROW.with([name.clone()]);
            (fault, Incident { name, code, location, detail: Value::concat(&[star, &data.text()]) })
        } else {
            let status = status::messages(&self.process.field(&exception, "Status").text());
            let parts = match status {
                Some(messages) => messages.into_iter().map(Value::from).collect(),
                None => vec![name, code, location, data],
            };
            let words = [object.class.text.clone()].into_iter().chain(parts).filter(|part| !part.is_empty());
            let fault =
                iris::THROW.with([words.map(|word| word.text().to_vec()).collect::<Vec<_>>().join(&b' ')]);
            (fault.clone(), self.process.incident(&fault))
        };
        self.handle(host, fault, incident, Some(exception))
    }

    /// ZTRAP. With `$ZERROR`, it leaves the present error to the handler below.
    pub fn ztrap(&mut self, host: &mut Host, name: Option<Operand>) -> OpResult {
        let name = self.process.optional(name)?.unwrap_or_else(|| "TRAP".into());
        if name.text().starts_with(b"<") && name == *self.process.specials.get(Stored::Zerror) {
            return self.rethrow(host);
        }
        let letters: String = name.to_string().trim_start_matches('*').chars().take(4).collect();
        let fault = iris::ZTRAP.fault();
        let incident = Incident { name: format!("<Z{letters}>").into(), ..self.process.incident(&fault) };
        self.handle(host, fault, incident, None)
    }

    fn pass_error_on(&mut self, host: &mut Host) -> OpResult {
        match self
            .process
            .errors
            .failure
            .as_ref()
            .and_then(|it| Some((it.fault.clone(), it.incident.clone()?)))
        {
            Some((fault, incident)) => self.handle(host, fault, incident, None),
            None => Err(iris::COMMAND
                .because("THROW without an argument raises the last error again, and there has been none.")),
        }
    }

    #[cold]
    fn raise_in_iris(&mut self, host: &mut Host, fault: Fault) -> OpResult {
        let set_codes = fault.subject().filter(|_| fault.is(&language::SETECODE)).cloned();
        let fault = fault.in_iris();
        let incident = self.process.incident(&fault);
        self.process.errors.raised_codes = set_codes;
        self.handle(host, fault, incident, None)
    }

    fn handle(
        &mut self,
        host: &mut Host,
        fault: Fault,
        incident: Incident,
        exception: Option<Value>,
    ) -> OpResult {
        self.process.pop_while(|frame| matches!(frame.kind, Kind::Indirect { .. }));
        let is_handled = self.process.has_handler();
        // An error that nothing handles is shown where the program called the library.
        while !is_handled && self.process.is_in_library_call() {
            self.abandon_level();
        }
        let failure = self.process.failure(fault.clone(), Step(self.steps)).of(incident.clone());
        self.emit_error(&failure);
        let process = &mut self.process;
        if !is_handled && process.is_at_prompt() {
            return Ok(self.end_prompt(Err(failure.report())));
        }
        if exception.is_none() || !process.frames().any(|frame| frame.catch().is_some()) {
            process.record_incident(&fault, &incident);
        }
        process.errors.failure = Some(failure);
        if is_handled { self.seek_handler(host, exception) } else { self.leave_uncaught(host) }
    }

    pub(super) fn seek_handler(&mut self, host: &mut Host, exception: Option<Value>) -> OpResult {
        loop {
            let process = &mut self.process;
            if let Some(&Catch { handler, exception: register, .. }) = process.frame.catch() {
                let exception = exception.map_or_else(|| self.system_exception(host), Ok)?;
                *self.process.register(register) = Some(exception);
                (self.process.frame.pc, self.process.frame.resumption) = (handler, Resumption::Onward);
                return Ok(Flow::Onward);
            }
            let (trap, level) = (process.errors.trap.clone(), process.frame.level);
            let is_due = trap.level >= level || trap.code.text().starts_with(b"*");
            if process.frame.kind == Kind::Prompt {
                let report = process.errors.failure.as_ref().map(|failure| failure.report());
                return Ok(self.end_prompt(report.map_or(Ok(()), Err)));
            } else if process.frame.kind.is_transparent() {
                process.pop();
                continue;
            } else if is_due && !trap.code.is_empty() && !process.errors.has_failed_at(level) {
                // A trap that cannot begin leaves the error to the next one.
                match self.begin_handler(host, &trap) {
                    Ok(flow) => return Ok(flow),
                    Err(_) => self.process.errors.trap.code = Value::EMPTY,
                }
            }
            if level <= 1 {
                return Ok(self.die(host));
            }
            self.abandon_level();
        }
    }

    fn begin_handler(&mut self, host: &mut Host, trap: &Trap) -> OpResult {
        if trap.handler == Handler::Etrap {
            return self.begin_trap(Handler::Etrap, &trap.code);
        }
        let target = self.locate_place(host, trap_place(&trap.code).unwrap_or_default())?;
        self.process.jump(target);
        Ok(Flow::Onward)
    }

    fn system_exception(&mut self, host: &mut Host) -> Result<Value, Fault> {
        let class = self.class(host, &[SYSTEM_EXCEPTION.into()])?;
        let incident = self.process.errors.failure.as_ref().and_then(|failure| failure.incident.clone());
        let Incident { name, code, location, detail } = incident.unwrap_or_default();
        let data = detail.text().strip_prefix(b"*").map_or(detail.clone(), Value::from);
        let objects = &mut self.process.locals.objects;
        let exception = objects.create(&class);
        for (field, value) in [("i%Name", name), ("i%Code", code), ("i%Location", location), ("i%Data", data)]
        {
            if let (Some((object, _)), Some(&Member::Slot(index))) =
                (objects.of(&exception), class.members.get(&field.into()))
            {
                objects.set(Slot { object, index }, &[], value);
            }
        }
        Ok(exception)
    }
}

impl Process {
    fn incident(&self, fault: &Fault) -> Incident {
        let location = self.routine_frame().map(|frame| frame.code.error_place(frame.line()));
        Incident {
            name: fault.iris_name().into(),
            code: i64::from(fault.number()).into(),
            location: location.unwrap_or_default().into(),
            detail: fault.iris_detail().into(),
        }
    }

    /// Puts an error in $ZERROR, $ECODE and $STACK.
    fn record_incident(&mut self, fault: &Fault, incident: &Incident) {
        self.set_stored(Stored::Zerror, incident.text());
        let codes = self.errors.raised_codes.take().unwrap_or_else(|| match fault.standard_code() {
            Some(standard) => format!(",M{standard},").into(),
            None => format!(",Z{},", incident.name.to_string().trim_matches(['<', '>'])).into(),
        });
        self.errors.frozen.clear();
        self.record_codes(&codes);
    }

    /// The stored value of an object's property, or nothing.
    fn field(&self, object: &Value, name: &str) -> Value {
        let value =
            |(_, object): (_, &Object)| object.slot(object.class.property(name.into())?.slot).value.clone();
        self.locals.objects.of(object).and_then(value).unwrap_or_default()
    }

    /// Whether anything will deal with an error now. Code typed at the prompt has only its own handlers.
    fn has_handler(&self) -> bool {
        let prompt = self.frames().find(|frame| frame.kind == Kind::Prompt);
        let mut ours = self.frames().take_while(|frame| frame.kind != Kind::Prompt).chain(prompt);
        let hidden = self.hidden.iter().filter_map(|hidden| match hidden {
            Hidden::Other(saved) if let Saved::Trap(trap) = &**saved => Some(trap),
            _ => None,
        });
        let is_set =
            |trap: &Trap| !trap.code.is_empty() && prompt.is_none_or(|prompt| trap.level > prompt.level);
        ours.any(|frame| frame.catch().is_some()) || hidden.chain([&self.errors.trap]).any(is_set)
    }

    fn is_in_library_call(&self) -> bool {
        let is_library = |frame: &Frame| frame.code.source.origin == Origin::Library;
        let is_the_users = |frame: &Frame| frame.code.routine.is_some() && !is_library(frame);
        !self.is_at_prompt()
            && self.routine_frame().is_some_and(is_library)
            && self.frames().any(is_the_users)
    }
}

/// A `*` before the label keeps the stack as it is.
fn trap_place(code: &Value) -> Option<Place> {
    let text = code.text();
    Place::parse(text.strip_prefix(b"*").unwrap_or(&text))
}
