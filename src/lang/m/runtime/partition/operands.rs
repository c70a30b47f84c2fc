//! Reading an op's operands, and writing its result.

use std::hint::cold_path;
use std::mem::ManuallyDrop;
use std::time::Duration;

use smallvec::SmallVec;

use super::Partition;
use crate::lang::m::compile::bytecode::{Destination, Operand};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::Part;
use crate::value::{Numbers, Subscript, Value};

impl Partition {
    #[inline(always)]
    pub fn slot(&self, operand: Operand) -> &Option<Value> {
        let [name, register, constant] = operand.indexes();
        if let Some(slot) = self.locals.value_at(name) {
            slot
        } else if let Some(slot) = self.stack.register_at(register) {
            slot
        } else if let Some(slot) = self.stack.frame().code.constants.get(constant) {
            slot
        } else {
            cold_path();
            &None
        }
    }

    #[inline(always)]
    pub fn is_sql_null(&self, operand: Operand) -> bool {
        self.slot(operand).as_ref().is_some_and(Value::is_sql_null)
    }

    #[inline(always)]
    pub fn value(&self, operand: Operand) -> Result<&Value, Fault> {
        match self.slot(operand) {
            Some(value) => Ok(value),
            None => self.undefined(operand),
        }
    }

    #[cold]
    fn undefined(&self, operand: Operand) -> Result<&Value, Fault> {
        match operand.as_local() {
            Some(name) if !self.modes.undefined_is_empty => Err(language::UNDEF.with([name])),
            _ => Ok(&self.empty),
        }
    }

    #[inline(always)]
    pub fn owned(&self, operand: Operand) -> Result<Value, Fault> {
        self.value(operand).cloned()
    }

    #[inline]
    pub fn optional(&self, operand: Option<Operand>) -> Result<Option<Value>, Fault> {
        operand.map(|operand| self.owned(operand)).transpose()
    }

    /// An operand as a subscript.
    #[inline(always)]
    pub fn key(&self, operand: Operand) -> Result<Subscript, Fault> {
        Ok(self.subscript(self.value(operand)?))
    }

    #[inline(always)]
    pub fn subscript(&self, value: &Value) -> Subscript {
        match Subscript::plain(value) {
            Some(key) => key,
            None => self.unusual_subscript(value),
        }
    }

    #[inline(never)]
    fn unusual_subscript(&self, value: &Value) -> Subscript {
        if self.dialect().has_doubles { Numbers::Iris.subscript(value) } else { value.into() }
    }

    /// It can always be negated.
    pub fn integer(&self, operand: Operand) -> Result<i64, Fault> {
        Ok(self.value(operand)?.integer()?.max(-i64::MAX))
    }

    pub fn integer_or(&self, operand: Option<Operand>, default: i64) -> Result<i64, Fault> {
        operand.map_or(Ok(default), |operand| self.integer(operand))
    }

    /// A number of seconds, which counts to the millisecond.
    pub fn duration(&self, operand: Operand) -> Result<Duration, Fault> {
        let milliseconds = self.value(operand)?.number()?.times(1000.into())?.truncated();
        Ok(Duration::from_millis(milliseconds.clamp(0, i32::MAX.into()).unsigned_abs()))
    }

    pub fn timeout(&self, operand: Option<Operand>) -> Result<Option<Duration>, Fault> {
        operand.map(|operand| self.duration(operand)).transpose()
    }

    #[inline(always)]
    pub fn name(&self, part: &Part<Operand>) -> Result<Name, Fault> {
        match part {
            Part::Named(name) => Ok(*name),
            Part::Computed(text) => self.computed_name(*text),
        }
    }

    #[inline(never)]
    fn computed_name(&self, text: Operand) -> Result<Name, Fault> {
        Ok(Name::new(&self.value(text)?.text()))
    }

    pub fn names(&self, parts: &[Part<Operand>]) -> Result<Vec<Name>, Fault> {
        parts.iter().map(|part| self.name(part)).collect()
    }

    #[inline(always)]
    pub fn destination(&mut self, to: Destination) -> &mut Option<Value> {
        match to.as_register() {
            Ok(register) => self.stack.register(register),
            Err(name) => &mut self.locals.array_mut(name).value,
        }
    }

    #[inline(always)]
    pub fn store(&mut self, to: Destination, value: Value) {
        // Were it dropped in a panic, it would have to be kept in memory.
        let value = ManuallyDrop::new(value);
        match to.as_register() {
            Ok(register) => drop(self.stack.register(register).replace(ManuallyDrop::into_inner(value))),
            Err(name) => self.locals.put(name, ManuallyDrop::into_inner(value)),
        }
    }

    #[inline(always)]
    pub fn copy(&mut self, to: Destination, from: Operand) -> Result<(), Fault> {
        self.store(to, self.value(from)?.clone());
        Ok(())
    }

    #[inline(always)]
    pub fn values(&self, operands: &[Operand]) -> Result<SmallVec<[Value; 4]>, Fault> {
        let mut values = SmallVec::new();
        for operand in operands {
            values.push(self.owned(*operand)?);
        }
        Ok(values)
    }
}
