//! Calls whose checks are made once, and not each time that they run.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Partition;
use crate::lang::m::compile::bytecode::{Address, Call, Code, Operand, Purpose};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::stack::make_room;
use crate::lang::m::runtime::{CellId, Hidden, Jump, Kind, NameFilter, NearRegister};
use crate::lang::m::syntax::action::{Actual, Part};
use crate::target::Step;

/// A line that plainly takes a call's actuals.
#[derive(Clone, Copy)]
pub struct Callee<'a> {
    code: &'a Rc<Code>,
    formals: NameFilter,
    /// The formals that have an actual, and the rest.
    given: &'a [Parameter],
    omitted: &'a [Name],
    line: u32,
    address: Address,
    purpose: Purpose,
}

type Parameter = (Name, Passed);

#[derive(Clone, Copy)]
pub enum Passed {
    Value(Operand),
    Reference(Name),
    Nothing,
}

impl<'a> Callee<'a> {
    /// It gives nothing unless the line is such a one. `keep` finds a place for a list.
    pub fn of(
        call: &Call,
        code: &'a Rc<Code>,
        line: u32,
        keep: impl FnOnce(&[Parameter]) -> &'a [Parameter],
    ) -> Option<Self> {
        let entry = &code.lines[line as usize];
        (entry.procedure.is_none() && NearRegister::suffice_for(code.registers)).then_some(())?;
        let formals =
            if call.actuals.is_some() || entry.formals.is_some() { entry.formals.as_deref()? } else { &[] };
        let actuals = call.actuals.as_deref().unwrap_or_default();
        let omitted = formals.get(actuals.len()..)?;
        // Each formal hides its name as soon as its actual has been read.
        let parameter = |(index, actual): (usize, &Actual<Operand>)| {
            let (passed, local) = match *actual {
                Actual::Value(value) => (Passed::Value(value), value.as_local()),
                Actual::Reference(Part::Named(name)) => (Passed::Reference(name), Some(name)),
                Actual::Omitted => (Passed::Nothing, None),
                Actual::Reference(Part::Computed(_)) | Actual::Spread(_) => return None,
            };
            local.is_none_or(|name| !formals[..index].contains(&name)).then_some((formals[index], passed))
        };
        let given: SmallVec<[_; 8]> = actuals.iter().enumerate().map(parameter).collect::<Option<_>>()?;
        Some(Self {
            code,
            formals: formals.iter().copied().collect(),
            given: keep(&given),
            omitted,
            line,
            address: entry.address,
            purpose: call.purpose,
        })
    }

    #[inline(always)]
    pub fn code(&self) -> &'a Rc<Code> {
        self.code
    }

    pub fn address(&self) -> Address {
        self.address
    }
}

impl Partition {
    /// As [`Self::enter`], from code that goes on at `back`. That must be the library's just if the callee is. Unless it
    /// gives something, it has changed nothing.
    #[inline(always)]
    pub fn enter_plainly(&mut self, callee: &Callee, back: Address, entered: Step) -> Option<()> {
        (self.stack.has_room() && !self.locals.may_watch(callee.formals)).then_some(())?;
        let height = self.hidden.len();
        for (formal, passed) in callee.given {
            let cell = match *passed {
                Passed::Value(value) if let Some(value) = self.slot(value) => {
                    self.locals.allocate(Some(value.clone()))
                }
                Passed::Value(_) => {
                    self.unhide_to(height);
                    return None;
                }
                Passed::Reference(name) => {
                    let cell = self.locals.claim(name);
                    self.locals.share(cell)
                }
                Passed::Nothing => CellId::VACANT,
            };
            let outer = self.locals.rebind(*formal, cell);
            make_room(&mut self.hidden);
            self.hidden.push(Hidden::Name(*formal, outer, 0));
        }
        if !callee.omitted.is_empty() {
            self.hide_from(callee.omitted, 0);
        }
        let jump = Jump { to: callee.address, back };
        self.stack.push_near(Rc::clone(callee.code), jump, Kind::Call(callee.purpose), entered, height);
        self.stack.set_entry(callee.line);
        Some(())
    }
}
