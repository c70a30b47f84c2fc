//! Beginning and ending frames, with the names that they hide.

use std::rc::Rc;

use super::Partition;
use crate::lang::m::compile::bytecode::{Address, Code, Destination, Operand, Purpose};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::stack::make_room;
use crate::lang::m::runtime::{CellId, Frame, Hidden, Jump, Kind, Resumption};
use crate::lang::m::syntax::action::Actual;
use crate::target::Step;
use crate::value::Value;

impl Partition {
    #[inline(always)]
    pub fn push(&mut self, code: Rc<Code>, pc: Address, kind: Kind, entered: Step) {
        self.stack.push(code, pc, kind, entered, self.hidden.len());
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        let frame = self.stack.frame();
        if self.hidden.len() > frame.hidden as usize && !frame.kind.is_transparent() {
            self.unhide_to(frame.hidden as usize);
        }
        self.stack.pop();
    }

    /// As [`Self::pop`], for a caller who knows that the frame is a call, a block or an XECUTE, and has seen to $TEST.
    #[inline(always)]
    pub fn pop_level(&mut self) {
        self.unhide_at_once(self.stack.frame().hidden as usize);
        self.stack.pop_frame();
    }

    /// Brings back what the innermost level has hidden, as if it had ended.
    pub fn unhide_level(&mut self) {
        self.unhide_to(self.stack.owner().hidden as usize);
    }

    pub fn pop_while(&mut self, goes: impl Fn(&Frame) -> bool) {
        while goes(self.stack.frame()) && self.stack.frame().kind != Kind::Root {
            self.pop();
        }
    }

    /// Ends the frames above the innermost call, block or XECUTE.
    pub fn pop_transparent(&mut self) {
        self.pop_while(|frame| frame.kind.is_transparent());
    }

    pub fn pop_indirection(&mut self) {
        self.pop_while(|frame| matches!(frame.kind, Kind::Indirect { .. }));
    }

    /// Makes the innermost call, block or XECUTE go on at a line.
    pub fn jump(&mut self, target: (Rc<Code>, u32)) {
        self.pop_transparent();
        self.stack.jump(target);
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
        self.stack.check_depth()?;
        let (hidden, entry) = (self.hidden.len(), &code.lines[line as usize]);
        match (&entry.formals, actuals) {
            (None, None) => {}
            (None, Some([])) if self.dialect().allows_empty_actual_list => {}
            (None, Some(_)) => return Err(language::FMLLSTMISSING.with(entry.label)),
            (Some(formals), Some(actuals)) if actuals.len() > formals.len() => {
                // The routine that is called finds this out.
                let (fault, address) = (language::ACTLSTTOOLONG.with(entry.label), entry.address + 1);
                let is_bare = entry.command.is_none();
                self.push(code, address, Kind::Call(purpose), entered);
                self.stack.set_entry(line);
                self.stack.set_resumption(if is_bare { Resumption::AtFormals } else { Resumption::Onward });
                return Err(fault);
            }
            (Some(formals), actuals) => self.bind(formals, actuals.unwrap_or_default())?,
        }
        let address = entry.address;
        self.stack.push(code, address, Kind::Call(purpose), entered, hidden);
        self.stack.set_entry(line);
        Ok(())
    }

    /// Begins a block in code that has only near registers, if the stack has room for it.
    #[inline(always)]
    pub fn push_block(&mut self, jump: Jump) {
        let frame = self.stack.frame();
        self.stack.push_near(Rc::clone(&frame.code), jump, Kind::Block, frame.entered, self.hidden.len());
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
        self.stack.set_entry(line);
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
        match actual {
            Actual::Value(value) => {
                let value = self.owned(*value)?;
                Ok(self.locals.allocate(Some(value)))
            }
            Actual::Reference(name) => {
                let cell = self.locals.claim(self.name(name)?);
                Ok(self.locals.share(cell))
            }
            Actual::Omitted | Actual::Spread(_) => Ok(CellId::VACANT),
        }
    }

    /// Hands the result of a frame that has just been popped to its caller.
    #[inline(always)]
    pub fn deliver(&mut self, kind: Kind, result: Value) {
        match kind {
            Kind::Call(Purpose::Function(to)) => self.store(to, result),
            Kind::Call(Purpose::Alias(register)) => self.store(Destination::register(register), result),
            _ => {}
        }
    }
}
