//! DO, extrinsic functions, dot blocks, QUIT, GOTO and ZGOTO.

use std::mem::replace;
use std::rc::Rc;

use super::{Hidden, make_room};
use crate::host::Host;
use crate::lang::m::compile::bytecode::{
    Address, Call, Code, Destination, Entry, Operand, Purpose, Variable,
};
use crate::lang::m::error::{Fault, language, syntax};
use crate::lang::m::exec::frame::Resumption;
use crate::lang::m::exec::variables::CellId;
use crate::lang::m::exec::{Flow, Frame, Kind, Machine, OpResult, Process};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::{Actual, EntryRef};
use crate::target::Step;
use crate::value::Value;

/// The further frames that a trap for STACKCRIT may use.
const SPARE_DEPTH: usize = 1000;

impl Process {
    #[inline]
    pub fn check_depth(&self) -> Result<(), Fault> {
        match self.callers.len().checked_sub(self.most_frames) {
            Some(0) => Err(language::STACKCRIT.fault()),
            Some(SPARE_DEPTH..) => Err(language::STACKOFLOW.fault()),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, code: Rc<Code>, pc: Address, kind: Kind, entered: Step) {
        make_room(&mut self.callers);
        let (base, frame) = (self.frame.base + self.frame.code.registers, &mut self.frame);
        let needed = (base + code.registers) as usize;
        let level = frame.level + u32::from(!kind.is_transparent());
        self.callers.push(Frame {
            code: replace(&mut frame.code, code),
            pc: replace(&mut frame.pc, pc),
            kind: replace(&mut frame.kind, kind),
            base: replace(&mut frame.base, base),
            hidden: replace(&mut frame.hidden, self.hidden.len() as u32),
            level: replace(&mut frame.level, level),
            entered: replace(&mut frame.entered, entered),
            entry: frame.entry.take(),
            test: replace(&mut frame.test, self.test),
            resumption: replace(&mut frame.resumption, Resumption::Onward),
        });
        if needed > self.registers.len() {
            self.reserve_registers();
        }
    }

    #[inline(never)]
    pub fn reserve_registers(&mut self) {
        let needed = (self.frame.base + self.frame.code.registers) as usize;
        if needed > self.registers.len() {
            self.registers.resize(needed, None);
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        match self.frame.kind {
            Kind::Block | Kind::Call(Purpose::Effect | Purpose::Function(_) | Purpose::Alias(_)) => {
                self.test = self.frame.test
            }
            Kind::Prompt => self.breaks.leave_prompt(),
            _ => {}
        }
        if self.hidden.len() > self.frame.hidden as usize && !self.frame.kind.is_transparent() {
            self.unhide_to(self.frame.hidden as usize);
        }
        if let Some(caller) = self.callers.pop() {
            drop(replace(&mut self.frame, caller));
        }
    }

    pub fn pop_while(&mut self, goes: impl Fn(&Frame) -> bool) {
        while goes(&self.frame) && self.frame.kind != Kind::Root {
            self.pop();
        }
    }

    /// Begins a call. Every formal parameter is hidden, even where there is no actual for it.
    #[inline(always)]
    pub fn enter(
        &mut self,
        (code, line): (Rc<Code>, u32),
        actuals: Option<&[Actual<Operand>]>,
        purpose: Purpose,
        entered: Step,
    ) -> Result<(), Fault> {
        if let Some(procedure) = code.lines[line as usize].procedure {
            return self.enter_with_braces(
                (code, line),
                procedure,
                actuals.unwrap_or_default(),
                purpose,
                entered,
            );
        }
        self.check_depth()?;
        let (hidden, entry) = (self.hidden.len(), &code.lines[line as usize]);
        match (&entry.formals, actuals) {
            (None, None) => {}
            (None, Some([])) if self.settings.dialect.allows_empty_actual_list => {}
            (None, Some(_)) => return Err(language::FMLLSTMISSING.with(entry.label)),
            (Some(formals), Some(actuals)) if actuals.len() > formals.len() => {
                // The routine that is called finds this out.
                let (fault, address) = (language::ACTLSTTOOLONG.with(entry.label), entry.address + 1);
                self.push(code, address, Kind::Call(purpose), entered);
                return Err(fault);
            }
            (Some(formals), actuals) => self.bind(formals, actuals.unwrap_or_default())?,
        }
        let address = entry.address;
        self.push(code, address, Kind::Call(purpose), entered);
        (self.frame.hidden, self.frame.entry) = (hidden as u32, Some(line));
        Ok(())
    }

    #[inline(never)]
    fn enter_with_braces(
        &mut self,
        (code, line): (Rc<Code>, u32),
        procedure: u32,
        actuals: &[Actual<Operand>],
        purpose: Purpose,
        entered: Step,
    ) -> Result<(), Fault> {
        let arguments = self.arguments(&[], actuals)?;
        self.enter_procedure(code, procedure, arguments, purpose, entered)?;
        self.frame.entry = Some(line);
        Ok(())
    }

    /// All the actuals are read before any formal hides a name.
    #[inline(always)]
    fn bind(&mut self, formals: &[Name], actuals: &[Actual<Operand>]) -> Result<(), Fault> {
        let first = self.hidden.len();
        for (formal, actual) in formals.iter().zip(actuals) {
            let cell = match self.cell_for(actual) {
                Ok(cell) => cell,
                Err(fault) => return Err(self.drop_actuals(first, fault)),
            };
            make_room(&mut self.hidden);
            self.hidden.push(Hidden::Name(*formal, cell, 0));
        }
        for hidden in &mut self.hidden[first..] {
            if let Hidden::Name(name, cell, _) = hidden {
                *cell = self.locals.swap(*name, *cell);
            }
        }
        if formals.len() > actuals.len() {
            self.hide_from(&formals[actuals.len()..], 0);
        }
        Ok(())
    }

    /// Lets go of the cells that were made for a call which cannot begin.
    #[cold]
    fn drop_actuals(&mut self, first: usize, fault: Fault) -> Fault {
        for hidden in self.hidden.drain(first..) {
            if let Hidden::Name(_, cell, _) = hidden {
                self.locals.release(cell);
            }
        }
        fault
    }

    #[inline(always)]
    pub(super) fn cell_for(&mut self, actual: &Actual<Operand>) -> Result<CellId, Fault> {
        if let Actual::Value(value) = actual {
            let value = self.owned(*value)?;
            return Ok(self.locals.allocate(Some(value)));
        }
        self.shared_cell_for(actual)
    }

    #[inline(never)]
    fn shared_cell_for(&mut self, actual: &Actual<Operand>) -> Result<CellId, Fault> {
        let Actual::Reference(name) = actual else { return Ok(CellId::VACANT) };
        let cell = self.locals.claim(self.name(name)?);
        Ok(self.locals.share(cell))
    }

    /// Makes the innermost call, block or XECUTE go on at a line.
    pub(super) fn jump(&mut self, (code, line): (Rc<Code>, u32)) {
        self.pop_while(|frame| frame.kind.is_transparent());
        let frame = &mut self.frame;
        if frame.kind == Kind::Xecute {
            frame.kind = Kind::Call(Purpose::Procedure);
        }
        frame.entry = frame.entry.filter(|_| Rc::ptr_eq(&frame.code, &code));
        (frame.pc, frame.resumption) = (code.lines[line as usize].address, Resumption::Onward);
        frame.code = code;
        self.reserve_registers();
    }
}

impl Machine {
    #[inline(never)]
    pub fn call(&mut self, host: &mut Host, call: &Call) -> OpResult {
        let target = match &call.entry {
            Entry::Line(line) => (Rc::clone(&self.process.frame.code), *line),
            Entry::Reference(entry) => self.locate(host, entry)?,
        };
        self.process.enter(target, call.actuals.as_deref(), call.purpose, Step(self.steps))?;
        Ok(Flow::Onward)
    }

    #[inline(always)]
    pub fn begin_block(&mut self, line: u32) -> OpResult {
        let process = &mut self.process;
        process.check_depth()?;
        let code = Rc::clone(&process.frame.code);
        let address = code.lines[line as usize].address;
        process.push(code, address, Kind::Block, process.frame.entered);
        Ok(Flow::Onward)
    }

    #[inline(never)]
    pub fn goto(&mut self, host: &mut Host, entry: &EntryRef<Operand>) -> OpResult {
        let target = self.locate(host, entry)?;
        self.process.jump(target);
        self.set_alarm();
        Ok(Flow::Onward)
    }

    pub fn zgoto(
        &mut self,
        host: &mut Host,
        level: Option<Operand>,
        entry: Option<&EntryRef<Operand>>,
    ) -> OpResult {
        let present = i64::from(self.process.frame.level);
        let level = match self.process.integer_or(level, 1)? {
            level if level > present => return Err(language::ZGOTOTOOBIG.fault()),
            level if level < -present => return Err(language::ZGOTOLTZERO.fault()),
            level @ ..0 => (present + level) as u32,
            level => level as u32,
        };
        let target = entry.map(|entry| self.locate(host, entry)).transpose()?;
        if level == 0 && target.is_none() {
            return Ok(self.end_job(host, 0));
        }
        let mut last = Kind::Root;
        while self.process.frame.level > level {
            last = self.process.owner().kind;
            self.abandon_level();
        }
        match target {
            Some(target) if level == 0 => {
                self.process.enter(target, None, Purpose::Procedure, Step(self.steps))?
            }
            Some(target) => self.process.jump(target),
            None => self.process.deliver(last, Value::EMPTY),
        }
        Ok(Flow::Onward)
    }

    /// Ends the innermost call, block or XECUTE whatever state it is in. No variable gets a function's result.
    pub fn abandon_level(&mut self) {
        self.roll_back_from(self.process.frame.level);
        let process = &mut self.process;
        process.pop_while(|frame| frame.kind.is_transparent());
        process.errors.leave(process.frame.level);
        let kind = process.frame.kind;
        process.pop();
        if !matches!(kind, Kind::Call(Purpose::Function(to)) if to.as_register().is_err()) {
            process.deliver(kind, Value::EMPTY);
        }
        self.set_alarm();
    }

    #[inline(never)]
    pub fn quit(&mut self, host: &mut Host) -> OpResult {
        let process = &self.process;
        if let Kind::Call(Purpose::Function(_) | Purpose::Alias(_)) = process.owner().kind
            && !process.errors.has_failed_at(process.frame.level)
            && !process.specials.quits_anyway()
        {
            return Err(self.leave_without_value());
        }
        self.leave(host, None)
    }

    /// It is the caller that finds itself without a value.
    #[cold]
    fn leave_without_value(&mut self) -> Fault {
        let advice = format!("The function ended at {}.", self.process.place());
        self.abandon_level();
        language::QUITARGREQD.fault().with_advice(advice)
    }

    #[inline(never)]
    pub fn quit_with(&mut self, host: &mut Host, value: Operand) -> OpResult {
        let value = self.process.value(value)?.clone();
        let result = match self.process.owner().kind {
            Kind::Call(Purpose::Function(_)) => Some(value),
            Kind::Call(Purpose::Alias(_)) => return Err(syntax::ALIASEXPECTED.fault()),
            _ if self.process.settings.dialect.discards_quit_values
                || self.process.specials.quits_anyway() =>
            {
                None
            }
            _ => return Err(language::NOTEXTRINSIC.fault()),
        };
        self.leave(host, result)
    }

    pub fn quit_alias(&mut self, host: &mut Host, variable: &Variable) -> OpResult {
        match self.process.owner().kind {
            Kind::Call(Purpose::Alias(_)) => {
                let cell = self.process.share_array(variable)?;
                self.leave(host, Some(cell.container()))
            }
            Kind::Call(Purpose::Function(_)) => Err(language::QUITALSINV.fault()),
            _ => Err(language::NOTEXTRINSIC.fault()),
        }
    }

    /// Ends the innermost call, block or XECUTE in the ordinary way.
    #[inline(always)]
    pub(super) fn leave(&mut self, host: &mut Host, result: Option<Value>) -> OpResult {
        let process = &mut self.process;
        let level = process.frame.level;
        let is_plain = !process.frame.kind.is_transparent()
            && level > 1
            && process.transaction.is_none()
            && !process.errors.has_failed_at(level)
            && self.debug.watch.goal().scope.is_none();
        if !is_plain {
            return self.leave_with_care(host, result);
        }
        let kind = process.frame.kind;
        process.pop();
        process.deliver(kind, result.unwrap_or_default());
        Ok(Flow::Onward)
    }

    #[inline(never)]
    fn leave_with_care(&mut self, host: &mut Host, result: Option<Value>) -> OpResult {
        let process = &mut self.process;
        let level = process.frame.level;
        if process.has_transaction_from(level) {
            process.pop_while(|frame| frame.kind.is_transparent());
            return Err(language::TPQUIT.fault());
        }
        if process.errors.has_failed_at(level) {
            return self.rethrow(host);
        }
        if level <= 1 {
            if process.has_objects_to_close() && self.close_objects()? {
                return Ok(Flow::Onward);
            }
            self.process.pop_while(|frame| frame.kind.is_transparent());
            return Ok(self.end_job(host, 0));
        }
        process.pop_while(|frame| frame.kind.is_transparent());
        let Frame { kind, entered, .. } = process.frame;
        if let (Some(scope), Kind::Call(_)) = (self.debug.watch.goal().scope, kind)
            && (scope.job, scope.entered_before) == (process.id, entered)
        {
            self.debug.result.clone_from(&result);
        }
        process.pop();
        process.deliver(kind, result.unwrap_or_default());
        self.set_alarm();
        Ok(Flow::Onward)
    }
}

impl Process {
    /// Hands the result of a frame that has just been popped to its caller.
    #[inline(always)]
    fn deliver(&mut self, kind: Kind, result: Value) {
        match kind {
            Kind::Call(Purpose::Function(to)) => self.store(to, result),
            Kind::Call(Purpose::Alias(register)) => self.store(Destination::register(register), result),
            _ => {}
        }
    }
}
