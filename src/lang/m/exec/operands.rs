//! Reading operands, writing results, and the ops that do no more than compute one from the other.

use std::cmp::Ordering;
use std::hint::cold_path;
use std::ops::Range;
use std::time::Duration;

use super::Process;
use crate::lang::m::compile::bytecode::{Binary, Comparison, Destination, Matcher, Operand, Register, Right};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::functions::contains;
use crate::lang::m::functions::pattern::Pattern;
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::Part;
use crate::lang::m::syntax::ast::Relation;
use crate::value::{Decimal, Numbers, Operator, Subscript, Value};

const SMALL_INTEGERS: Range<i64> = 1 - Decimal::INTEGER_LIMIT..Decimal::INTEGER_LIMIT;

impl Process {
    #[inline(always)]
    pub(super) fn slot(&self, operand: Operand) -> &Option<Value> {
        let [name, register, constant] = operand.indexes();
        if let Some(slot) = self.locals.value_at(name) {
            slot
        } else if let Some(slot) = self.registers.get(self.frame.base as usize + register) {
            slot
        } else if let Some(slot) = self.frame.code.constants.get(constant) {
            slot
        } else {
            cold_path();
            &None
        }
    }

    #[inline(always)]
    pub(super) fn value(&self, operand: Operand) -> Result<&Value, Fault> {
        match self.slot(operand) {
            Some(value) => Ok(value),
            None => self.undefined(operand),
        }
    }

    #[cold]
    fn undefined(&self, operand: Operand) -> Result<&Value, Fault> {
        match operand.as_local() {
            Some(name) if !self.naming.undefined_is_empty => Err(language::UNDEF.with([name])),
            _ => Ok(&self.naming.empty),
        }
    }

    #[inline(always)]
    pub(super) fn owned(&self, operand: Operand) -> Result<Value, Fault> {
        self.value(operand).cloned()
    }

    #[inline]
    pub(super) fn optional(&self, operand: Option<Operand>) -> Result<Option<Value>, Fault> {
        operand.map(|operand| self.owned(operand)).transpose()
    }

    /// An operand as a subscript.
    #[inline(always)]
    pub(super) fn key(&self, operand: Operand) -> Result<Subscript, Fault> {
        Ok(self.subscript(self.value(operand)?))
    }

    #[inline(always)]
    pub(super) fn subscript(&self, value: &Value) -> Subscript {
        match Subscript::plain(value) {
            Some(key) => key,
            None => self.unusual_subscript(value),
        }
    }

    #[inline(never)]
    fn unusual_subscript(&self, value: &Value) -> Subscript {
        if self.settings.dialect.has_doubles { Numbers::Iris.subscript(value) } else { value.into() }
    }

    /// It can always be negated.
    pub(super) fn integer(&self, operand: Operand) -> Result<i64, Fault> {
        Ok(self.value(operand)?.integer()?.max(-i64::MAX))
    }

    pub(super) fn integer_or(&self, operand: Option<Operand>, default: i64) -> Result<i64, Fault> {
        operand.map_or(Ok(default), |operand| self.integer(operand))
    }

    /// A number of seconds, which counts to the millisecond.
    pub(super) fn duration(&self, operand: Operand) -> Result<Duration, Fault> {
        let milliseconds = self.value(operand)?.number()?.times(1000.into())?.truncated();
        Ok(Duration::from_millis(milliseconds.clamp(0, i32::MAX.into()).unsigned_abs()))
    }

    pub(super) fn timeout(&self, operand: Option<Operand>) -> Result<Option<Duration>, Fault> {
        operand.map(|operand| self.duration(operand)).transpose()
    }

    #[inline(always)]
    pub(super) fn name(&self, part: &Part<Operand>) -> Result<Name, Fault> {
        match part {
            Part::Named(name) => Ok(*name),
            Part::Computed(text) => self.computed_name(*text),
        }
    }

    #[inline(never)]
    fn computed_name(&self, text: Operand) -> Result<Name, Fault> {
        Ok(Name::new(&self.value(text)?.text()))
    }

    pub(super) fn names(&self, parts: &[Part<Operand>]) -> Result<Vec<Name>, Fault> {
        parts.iter().map(|part| self.name(part)).collect()
    }

    #[inline(always)]
    pub(super) fn register(&mut self, register: Register) -> &mut Option<Value> {
        &mut self.registers[(self.frame.base + register) as usize]
    }

    #[inline(always)]
    pub(super) fn destination(&mut self, to: Destination) -> &mut Option<Value> {
        match to.as_register() {
            Ok(register) => self.register(register),
            Err(name) => &mut self.locals.array_mut(name).value,
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, to: Destination, value: Value) {
        match to.as_register() {
            Ok(register) => drop(self.register(register).replace(value)),
            Err(name) => self.locals.put(name, value),
        }
    }

    #[inline(always)]
    pub(super) fn store_integer(&mut self, to: Destination, integer: i64) {
        self.store(to, Value::small_integer(integer));
    }

    #[inline(always)]
    pub(super) fn copy(&mut self, to: Destination, from: Operand) -> Result<(), Fault> {
        self.store(to, self.value(from)?.clone());
        Ok(())
    }

    #[inline(always)]
    fn integers(&self, left: Operand, right: Right) -> Option<(i64, i64)> {
        let left = self.held_integer(left)?;
        match right.literal() {
            Some(right) => Some((left, right)),
            None => Some((left, self.held_integer(right.operand)?)),
        }
    }

    /// The operand's value, if it is held as an integer.
    #[inline(always)]
    pub(super) fn held_integer(&self, operand: Operand) -> Option<i64> {
        Value::integer_in(self.slot(operand))
    }

    /// Tries `quick` on two integers, and falls back on the dialect's own arithmetic.
    #[inline(always)]
    pub(super) fn calculate(
        &mut self,
        operands: &Binary,
        quick: impl Fn(i64, i64) -> Option<i64>,
        operator: Operator,
    ) -> Result<(), Fault> {
        match self.integers(operands.left, operands.right).and_then(|(left, right)| quick(left, right)) {
            Some(result) if SMALL_INTEGERS.contains(&result) => {
                self.store_integer(operands.to, result);
                Ok(())
            }
            _ => {
                cold_path();
                self.calculate_otherwise(operands, quick, operator)
            }
        }
    }

    /// Numbers mostly come out of records as strings, which `quick` can do as well.
    #[inline(never)]
    fn calculate_otherwise(
        &mut self,
        operands: &Binary,
        quick: impl Fn(i64, i64) -> Option<i64>,
        operator: Operator,
    ) -> Result<(), Fault> {
        let (left, right) = (self.value(operands.left)?, self.value(operands.right.operand)?);
        let result = if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
            self.context.numbers.operation(operator)(left, right)?.into()
        } else if let Some(result) = left.plain_integer().and_then(|left| quick(left, right.plain_integer()?))
            && SMALL_INTEGERS.contains(&result)
        {
            Value::small_integer(result)
        } else {
            return self.calculate_exactly(operands, operator);
        };
        self.store(operands.to, result);
        Ok(())
    }

    #[inline(never)]
    fn calculate_exactly(&mut self, operands: &Binary, operator: Operator) -> Result<(), Fault> {
        let result = self.context.numbers.apply(
            operator,
            self.value(operands.left)?,
            self.value(operands.right.operand)?,
        )?;
        self.store(operands.to, result);
        Ok(())
    }

    #[inline]
    fn numbers(&self, left: Operand, right: Operand) -> Result<(Decimal, Decimal), Fault> {
        Ok((self.value(left)?.number()?, self.value(right)?.number()?))
    }

    #[inline(always)]
    pub(super) fn modulo(&mut self, operands: &Binary) -> Result<(), Fault> {
        match self.integers(operands.left, operands.right) {
            Some((left @ 0..0x1_0000_0000, right @ 1..0x1_0000_0000)) => {
                self.store_integer(operands.to, (left as u32 % right as u32).into());
                Ok(())
            }
            // Near the limit, GT.M's own steps lose a digit.
            Some((left, right @ 1..)) if right - left < Decimal::INTEGER_LIMIT => {
                self.store_integer(operands.to, left.rem_euclid(right));
                Ok(())
            }
            _ => {
                cold_path();
                self.modulo_exactly(operands)
            }
        }
    }

    #[inline(never)]
    fn modulo_exactly(&mut self, operands: &Binary) -> Result<(), Fault> {
        if self.settings.dialect.has_doubles {
            return self.calculate_exactly(operands, Operator::Modulo);
        }
        let (left, right) = self.numbers(operands.left, operands.right.operand)?;
        if left.modulo_keeps_operand(right) {
            return self.copy(operands.to, operands.left);
        }
        self.store(operands.to, left.modulo(right)?.into());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn truth(&self, operand: Operand) -> Result<bool, Fault> {
        let value = self.value(operand)?;
        match value.as_integer() {
            Some(integer) => Ok(integer != 0),
            None => self.truth_of(value),
        }
    }

    #[inline(never)]
    fn truth_of(&self, value: &Value) -> Result<bool, Fault> {
        value
            .plain_integer()
            .map_or_else(|| Ok(self.context.numbers.truth(value)?), |integer| Ok(integer != 0))
    }

    #[inline(always)]
    pub(super) fn is_equal(&self, Comparison { left, right, .. }: &Comparison) -> Result<bool, Fault> {
        let left = self.value(*left)?;
        match (left.as_integer(), right.literal()) {
            (Some(left), Some(right)) => Ok(left == right),
            _ => Ok(is_equal(left, self.value(right.operand)?)),
        }
    }

    #[inline(always)]
    pub(super) fn order_of(&self, left: Operand, right: Right) -> Result<Option<Ordering>, Fault> {
        match self.integers(left, right) {
            Some((left, right)) => Ok(Some(left.cmp(&right))),
            None => {
                cold_path();
                self.compare(left, right.operand)
            }
        }
    }

    #[inline(never)]
    fn compare(&self, left: Operand, right: Operand) -> Result<Option<Ordering>, Fault> {
        Ok(self.context.numbers.compare(self.value(left)?, self.value(right)?)?)
    }

    #[inline(always)]
    pub(super) fn is_related(&self, relation: Relation, operands: &Comparison) -> Result<bool, Fault> {
        let (left, right) = (self.value(operands.left)?, self.value(operands.right.operand)?);
        match relation {
            Relation::Contains => contains(left, right, self.context),
            Relation::Follows if right.is_empty() => Ok(!left.is_empty()),
            _ => self.relate(relation, left, right),
        }
    }

    #[inline(never)]
    fn relate(&self, relation: Relation, left: &Value, right: &Value) -> Result<bool, Fault> {
        Ok(match relation {
            Relation::Equal => is_equal(left, right),
            Relation::Less => self.context.numbers.compare(left, right)? == Some(Ordering::Less),
            Relation::Greater => self.context.numbers.compare(left, right)? == Some(Ordering::Greater),
            Relation::Contains => contains(left, right, self.context)?,
            Relation::Follows => *left.text() > *right.text(),
            Relation::SortsAfter => sorts_after(&self.subscript(left), &self.subscript(right)),
        })
    }

    #[inline(never)]
    pub(super) fn matches(&self, subject: Operand, matcher: &Matcher) -> Result<bool, Fault> {
        let subject = self.value(subject)?.text();
        match matcher {
            Matcher::Literal(pattern) => pattern.matches_unless_cancelled(&subject, self.context),
            Matcher::Computed(text) => {
                let parsed = Pattern::parse(&self.value(*text)?.text(), self.settings.chset);
                parsed.map_err(|(fault, _)| fault)?.0.matches_unless_cancelled(&subject, self.context)
            }
        }
    }

    /// Whether `value` has passed a loop's limit, which is in the register after its step.
    #[inline(never)]
    pub(super) fn is_beyond(&self, value: &Value, step: Register) -> Result<bool, Fault> {
        if let Some(value) = value.as_integer()
            && let Some(limit) = self.held_integer(Operand::register(step + 1))
            && let Some(step) = self.held_integer(Operand::register(step))
        {
            return Ok(if step < 0 { value < limit } else { value > limit });
        }
        let (numbers, limit) = (self.context.numbers, self.value(Operand::register(step + 1))?);
        let is_down =
            numbers.compare(self.value(Operand::register(step))?, &Value::from(0))? == Some(Ordering::Less);
        Ok(numbers
            .compare(value, limit)?
            .is_none_or(|order| if is_down { order.is_lt() } else { order.is_gt() }))
    }

    /// Takes a loop's variable to its next value, and says whether it had one.
    #[inline(always)]
    pub(super) fn iterate(&mut self, name: Name, step: Register, bounded: bool) -> Result<bool, Fault> {
        let at = (self.frame.base + step) as usize;
        if let Some([step, limit]) = self.registers.get(at..at + 2)
            && let Some(step) = Value::integer_in(step)
            && let Some(limit) = if bounded { Value::integer_in(limit) } else { Some(SMALL_INTEGERS.end - 1) }
            && let Some(value) = self.locals.plain_value_mut(name)
            && let Some(next) = Value::integer_in(value).map(|current| current + step)
        {
            // Between its last value and its limit, it is still a small integer.
            if if step >= 0 { next <= limit } else { bounded && next >= limit } {
                *value = Some(Value::small_integer(next));
                return Ok(true);
            } else if bounded {
                cold_path();
                return Ok(false);
            }
        }
        cold_path();
        self.iterate_exactly(name, step, bounded)
    }

    #[inline(never)]
    fn iterate_exactly(&mut self, name: Name, step: Register, bounded: bool) -> Result<bool, Fault> {
        let (value, increment) = (self.value(Operand::local(name))?, self.value(Operand::register(step))?);
        let next = match value.as_integer().zip(increment.as_integer()) {
            Some((value, increment)) if (value + increment).abs() < Decimal::INTEGER_LIMIT => {
                (value + increment).into()
            }
            _ => self.context.numbers.apply(Operator::Add, value, increment)?,
        };
        let goes_on = !(bounded && self.is_beyond(&next, step)?);
        if goes_on {
            self.store(Destination::local(name), next);
        }
        Ok(goes_on)
    }
}

#[inline(always)]
fn is_equal(left: &Value, right: &Value) -> bool {
    left == right && !left.is_nan()
}

/// The `]]` operator, for which the empty string comes before numbers too.
pub(super) fn sorts_after(left: &Subscript, right: &Subscript) -> bool {
    !left.is_empty() && (right.is_empty() || left > right)
}
