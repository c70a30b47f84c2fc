//! What a job knows of its errors: $ECODE, its trap, and the stack as it was when they happened.

use super::iris_traps::Incident;
use crate::host::Host;
use crate::lang::m::dialect::Family;
use crate::lang::m::dialect::settings::{self, Settings};
use crate::lang::m::error::{ErrorKind, Fault, iris, language};
use crate::lang::m::exec::frame::Handler;
use crate::lang::m::exec::{Frame, Kind, Process};
use crate::lang::m::syntax::special::Stored;
use crate::target::{ErrorReport, Location, Span, Step};
use crate::value::Value;

/// How many levels $STACK remembers after an error, and how long $ECODE gets. Both are GT.M's limits.
const FROZEN_LEVELS: usize = 256;
const MAX_ECODE_LENGTH: usize = 32_767;

#[derive(Clone)]
pub struct Errors {
    /// $ECODE.
    pub codes: Value,
    pub trap: Trap,
    /// The $ZLEVEL at which $ESTACK is 0.
    pub estack_base: u32,
    /// The level that is dealing with an error, and passes it on unless it clears $ECODE. Otherwise 0.
    pub(super) failed_level: u32,
    /// By $STACK, with the codes of the errors at that level.
    pub(super) frozen: Vec<(Frame, Value)>,
    pub(super) failure: Option<Failure>,
    /// What SET $ECODE was given, while the error that it raises is on its way.
    pub(super) raised_codes: Option<Value>,
}

/// Only one of $ETRAP and $ZTRAP has a value at a time.
#[derive(Clone)]
pub struct Trap {
    pub handler: Handler,
    pub code: Value,
    /// The $ZLEVEL at which it was set.
    pub level: u32,
}

/// The error that a job is dealing with.
#[derive(Clone)]
pub struct Failure {
    pub fault: Fault,
    step: Step,
    pub place: String,
    frame: Frame,
    /// In ObjectScript.
    pub(super) incident: Option<Incident>,
}

impl Errors {
    pub fn new(host: &mut Host, settings: Settings) -> Self {
        let (handler, code) = match settings::variable(host, "gtm_etrap").filter(|code| !code.is_empty()) {
            _ if settings.dialect.traps == Family::Iris => (Handler::Etrap, Value::EMPTY),
            Some(code) => (Handler::Etrap, code.into()),
            None => (Handler::Ztrap, "B".into()),
        };
        let trap = Trap { handler, code, level: 0 };
        Self {
            codes: Value::EMPTY,
            trap,
            estack_base: 1,
            failed_level: 0,
            frozen: Vec::new(),
            failure: None,
            raised_codes: None,
        }
    }

    #[inline]
    pub fn has_failed_at(&self, level: u32) -> bool {
        self.failed_level == level && level > 0
    }

    pub fn leave(&mut self, level: u32) {
        if self.failed_level >= level {
            self.failed_level = 0;
        }
    }

    /// SET $ECODE.
    pub fn set_codes(&mut self, codes: &Value) -> Result<(), Fault> {
        if codes.is_empty() {
            (self.codes, self.failed_level) = (Value::EMPTY, 0);
            self.frozen.clear();
            return Ok(());
        }
        let text = codes.text();
        let list = text.strip_prefix(b",").and_then(|rest| rest.strip_suffix(b","));
        let is_code = |code: &[u8]| matches!(code, [b'M' | b'U' | b'Z', ..]);
        let is_valid = list.is_some_and(|list| list.split(|byte| *byte == b',').all(is_code));
        Err(if is_valid { &language::SETECODE } else { &language::INVECODEVAL }.with([codes.clone()]))
    }
}

impl Trap {
    /// Whether it is GT.M's default, which leaves an error to whoever is there.
    pub fn is_break(&self) -> bool {
        let code = self.code.text();
        self.handler == Handler::Ztrap
            && [&b"B"[..], b"BREAK"].iter().any(|it| it.eq_ignore_ascii_case(code.trim_ascii()))
    }
}

impl Process {
    pub(super) fn failure(&self, fault: Fault, step: Step) -> Failure {
        Failure { fault, step, place: self.place(), frame: self.frame.clone(), incident: None }
    }

    /// Adds the error that says in which kind of trap `cause` happened.
    pub(super) fn record_within(&mut self, wrapper: &'static ErrorKind, cause: &Fault) {
        self.record(&wrapper.fault());
        let status =
            Value::concat(&[&self.specials.get(Stored::Zstatus).text(), b",-", &cause.message()[1..]]);
        self.set_stored(Stored::Zstatus, status);
    }

    /// Puts an error in $ZSTATUS, $ECODE and $STACK.
    pub(super) fn record(&mut self, fault: &Fault) {
        let heading = format!("{},{},", fault.number(), self.place());
        self.set_stored(Stored::Zstatus, Value::concat(&[heading.as_bytes(), &fault.message()]));

        let codes = match (fault.subject(), fault.standard_code()) {
            (Some(codes), _) if fault.is(&language::SETECODE) => codes.clone(),
            (_, Some(standard)) => format!(",M{standard},Z{},", fault.number()).into(),
            (_, None) => format!(",Z{},", fault.number()).into(),
        };
        self.record_codes(&codes);
    }

    pub(super) fn record_codes(&mut self, codes: &Value) {
        let errors = &mut self.errors;
        let frames = self.callers.iter().chain([&self.frame]);
        let levels = frames.filter(|frame| frame.kind != Kind::Root && !frame.kind.is_transparent());
        let further = levels.take(FROZEN_LEVELS).skip(errors.frozen.len());
        errors.frozen.extend(further.map(|frame| (frame.clone(), Value::EMPTY)));
        if let Some((_, at_level)) = errors.frozen.get_mut((self.frame.level as usize).wrapping_sub(1)) {
            append_codes(at_level, codes);
        }
        append_codes(&mut errors.codes, codes);
    }
}

fn append_codes(list: &mut Value, codes: &Value) {
    if list.is_empty() || list.text().len() + codes.text().len() > MAX_ECODE_LENGTH {
        list.clone_from(codes);
    } else {
        list.append(&codes.text()[1..]);
    }
}

impl Failure {
    pub(super) fn of(self, incident: Incident) -> Self {
        Self { incident: Some(incident), ..self }
    }

    /// Whether `frame` is the one that failed, and no trap has taken it elsewhere.
    pub fn is_in(&self, frame: &Frame) -> bool {
        (self.frame.level, self.frame.pc, self.frame.entered) == (frame.level, frame.pc, frame.entered)
    }

    pub fn report(&self) -> ErrorReport {
        let text = |bytes: Vec<u8>| crate::value::display::displayable(&bytes);
        let location = self.narrowed(self.frame.code.op_location(self.frame.pc));
        ErrorReport {
            step: self.step,
            place: self.place.clone(),
            message: text(
                self.incident.as_ref().map_or_else(|| self.fault.message(), |it| it.text().text().to_vec()),
            ),
            explanation: crate::lang::m::syntax::damage::explained(&location, text(self.fault.explanation())),
            location: Some(location),
        }
    }

    /// A local is an operand of the op that reads it, so an undefined one is looked for in that op's text.
    fn narrowed(&self, location: Location) -> Location {
        let name = self
            .fault
            .subject()
            .filter(|_| self.fault.is(&language::UNDEF) || self.fault.is(&iris::UNDEFINED))
            .map(Value::text);
        let line = location.line.source.line(location.line.index).unwrap_or_default();
        let is_whole_name = |start: usize, end: usize| {
            let continues = |byte: &u8, others: &[u8]| byte.is_ascii_alphanumeric() || others.contains(byte);
            !line[..start].last().is_some_and(|byte| continues(byte, b"%^$\""))
                && !line.get(end).is_some_and(|byte| continues(byte, b"(\""))
        };
        let found = name.and_then(|name| {
            let starts = location
                .span
                .range()
                .filter(|start| line.get(*start..).is_some_and(|it| it.starts_with(&name)));
            starts
                .rev()
                .find(|start| is_whole_name(*start, start + name.len()))
                .map(|it| Span::new(it, it + name.len()))
        });
        Location { span: found.unwrap_or(location.span), line: location.line.clone() }
    }
}
