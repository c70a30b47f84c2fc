//! The ops that calculate and compare, and those that count in a FOR.

use std::cmp::Ordering;

use crate::lang::m::compile::bytecode::{Binary, Comparison, Destination, Matcher, Operand, Register};
use crate::lang::m::error::Fault;
use crate::lang::m::functions::contains;
use crate::lang::m::functions::pattern::Pattern;
use crate::lang::m::names::Name;
use crate::lang::m::runtime::Partition;
use crate::lang::m::syntax::ast::Relation;
use crate::value::{Decimal, Operator, SmallInteger, Subscript, Value};

/// What both dialects make of two small integers, if that is one too.
#[inline(always)]
pub fn on_integers(operator: Operator, left: i64, right: i64) -> Option<SmallInteger> {
    // Dividing half words takes half the time.
    let is_narrow = (left | right) >> 32 == 0 && right as u32 != 0;
    SmallInteger::new(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Divide => left.checked_div(right).filter(|quotient| quotient * right == left)?,
        Operator::IntegerDivide if is_narrow => return Some((left as u32 / right as u32).into()),
        Operator::IntegerDivide => left.checked_div(right)?,
        Operator::Modulo if is_narrow => return Some((left as u32 % right as u32).into()),
        // Near the limit, GT.M's own steps lose a digit.
        Operator::Modulo if right > 0 && right - left < Decimal::INTEGER_LIMIT => left.rem_euclid(right),
        Operator::Modulo | Operator::Power => return None,
    })
}

/// What is no small integer is mostly a decimal, or a string of digits that has come out of a record.
#[inline(always)]
pub fn calculate(partition: &mut Partition, operands: &Binary, operator: Operator) -> Result<(), Fault> {
    let result = match (partition.slot(operands.left), partition.slot(operands.right)) {
        (Some(left), Some(right))
            if operator != Operator::Modulo
                && let Some(numbers) = left.as_number().zip(right.as_number()) =>
        {
            partition.context().numbers.operation(operator)(numbers.0, numbers.1)?.into()
        }
        (Some(left), Some(right)) if let Some(result) = on_numerals(operator, left, right) => result.into(),
        _ if operator == Operator::Modulo => return modulo_exactly(partition, operands),
        _ => return calculate_exactly(partition, operands, operator),
    };
    partition.store(operands.to, result);
    Ok(())
}

#[inline(always)]
fn on_numerals(operator: Operator, left: &Value, right: &Value) -> Option<SmallInteger> {
    let (ours, theirs) = (left.plain_integer()?, right.plain_integer()?);
    // `#` may give back a lesser left side as it was spelled.
    let may_keep_left = operator == Operator::Modulo && left.as_integer().is_none() && ours < theirs;
    on_integers(operator, ours, theirs).filter(|_| !may_keep_left)
}

#[inline(never)]
fn calculate_exactly(partition: &mut Partition, operands: &Binary, operator: Operator) -> Result<(), Fault> {
    let result = partition.context().numbers.apply(
        operator,
        partition.value(operands.left)?,
        partition.value(operands.right)?,
    )?;
    partition.store(operands.to, result);
    Ok(())
}

#[inline]
fn numbers(partition: &Partition, left: Operand, right: Operand) -> Result<(Decimal, Decimal), Fault> {
    Ok((partition.value(left)?.number()?, partition.value(right)?.number()?))
}

#[inline(never)]
fn modulo_exactly(partition: &mut Partition, operands: &Binary) -> Result<(), Fault> {
    if partition.dialect().has_doubles
        || partition.is_sql_null(operands.left)
        || partition.is_sql_null(operands.right)
    {
        return calculate_exactly(partition, operands, Operator::Modulo);
    }
    let (left, right) = numbers(partition, operands.left, operands.right)?;
    if left.modulo_keeps_operand(right) {
        return partition.copy(operands.to, operands.left);
    }
    partition.store(operands.to, left.modulo(right)?.into());
    Ok(())
}

#[inline]
pub fn truth(partition: &Partition, operand: Operand) -> Result<bool, Fault> {
    let value = partition.value(operand)?;
    value
        .plain_integer()
        .map_or_else(|| Ok(partition.context().numbers.truth(value)?), |integer| Ok(integer != 0))
}

#[inline]
pub fn is_equal(partition: &Partition, operands: &Comparison) -> Result<bool, Fault> {
    Ok(are_equal(partition.value(operands.left)?, partition.value(operands.right)?))
}

#[inline]
pub fn is_ordered(partition: &Partition, operands: &Comparison, order: Ordering) -> Result<bool, Fault> {
    let (left, right) = (partition.value(operands.left)?, partition.value(operands.right)?);
    Ok(match left.plain_integer().and_then(|left| Some(left.cmp(&right.plain_integer()?))) {
        Some(found) => found == order,
        None if let Some((left, right)) = left.as_number().zip(right.as_number()) => {
            left.cmp(&right) == order
        }
        None => partition.context().numbers.compare(left, right)? == Some(order),
    })
}

#[inline]
pub fn is_related(partition: &Partition, relation: Relation, operands: &Comparison) -> Result<bool, Fault> {
    let (left, right) = (partition.value(operands.left)?, partition.value(operands.right)?);
    Ok(match relation {
        Relation::Equal => are_equal(left, right),
        Relation::Less => partition.context().numbers.compare(left, right)? == Some(Ordering::Less),
        Relation::Greater => partition.context().numbers.compare(left, right)? == Some(Ordering::Greater),
        Relation::Contains => contains(left, right, partition.context())?,
        Relation::Follows if right.is_empty() => !left.is_empty(),
        Relation::Follows => *left.text() > *right.text(),
        Relation::SortsAfter => sorts_after(&partition.subscript(left), &partition.subscript(right)),
    })
}

#[inline(never)]
pub fn matches(partition: &Partition, subject: Operand, matcher: &Matcher) -> Result<bool, Fault> {
    let subject = partition.value(subject)?.text();
    match matcher {
        Matcher::Literal(pattern) => pattern.matches_unless_cancelled(&subject, partition.context()),
        Matcher::Computed(text) => {
            let parsed = Pattern::parse(&partition.value(*text)?.text(), partition.chset());
            parsed.map_err(|(fault, _)| fault)?.0.matches_unless_cancelled(&subject, partition.context())
        }
    }
}

/// Whether `value` has passed a loop's limit, which is in the register after its step.
#[inline(never)]
pub fn is_beyond(partition: &Partition, value: &Value, step: Register) -> Result<bool, Fault> {
    let (numbers, limit) = (partition.context().numbers, partition.value(Operand::register(step + 1))?);
    let step = partition.value(Operand::register(step))?;
    if let [Some(value), Some(step), Some(limit)] = [value, step, limit].map(Value::as_integer) {
        return Ok(if step < 0 { value < limit } else { value > limit });
    }
    let is_down = numbers.compare(step, &Value::from(0))? == Some(Ordering::Less);
    Ok(numbers.compare(value, limit)?.is_none_or(|order| if is_down { order.is_lt() } else { order.is_gt() }))
}

/// Takes a loop's variable to its next value, and says whether it had one.
pub fn iterate(partition: &mut Partition, name: Name, step: Register, bounded: bool) -> Result<bool, Fault> {
    let (value, increment) =
        (partition.value(Operand::local(name))?, partition.value(Operand::register(step))?);
    let next = match value.as_integer().zip(increment.as_integer()) {
        Some((value, increment)) if (value + increment).abs() < Decimal::INTEGER_LIMIT => {
            (value + increment).into()
        }
        _ => partition.context().numbers.apply(Operator::Add, value, increment)?,
    };
    let goes_on = !(bounded && is_beyond(partition, &next, step)?);
    if goes_on {
        partition.store(Destination::local(name), next);
    }
    Ok(goes_on)
}

#[inline(always)]
fn are_equal(left: &Value, right: &Value) -> bool {
    left == right && !left.is_nan()
}

/// The `]]` operator, for which the empty string comes before numbers too.
pub fn sorts_after(left: &Subscript, right: &Subscript) -> bool {
    !left.is_empty() && (right.is_empty() || left > right)
}
