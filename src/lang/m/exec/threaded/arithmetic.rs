//! Closures that calculate with integers.

use super::builder::{Builder, work};
use super::closure::Closure;
use super::operands::{IntegerSource, by_integer};
use crate::lang::m::compile::bytecode::{Binary, Op};
use crate::lang::m::exec::arithmetic::{calculate, on_integers};
use crate::value::{Divisor, Operator, SmallInteger, Value};

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op) -> Option<Closure<'a>> {
    Some(match op {
        Op::Add(operands) => binary(builder, operands, || Operator::Add),
        Op::Subtract(operands) => binary(builder, operands, || Operator::Subtract),
        Op::Multiply(operands) => binary(builder, operands, || Operator::Multiply),
        Op::Divide(operands) => binary(builder, operands, || Operator::Divide),
        Op::IntegerDivide(operands) => binary(builder, operands, || Operator::IntegerDivide),
        Op::Modulo(operands) => binary(builder, operands, || Operator::Modulo),
        _ => return None,
    })
}

/// The operator comes as a function, so that it is part of the closure's type.
fn binary<'a>(
    builder: Builder<'a>,
    operands: &'a Binary,
    operator: impl Fn() -> Operator + Copy + 'a,
) -> Closure<'a> {
    let fully = work(move |partition, _| calculate(partition, operands, operator()));
    let Binary { to, left, right } = *operands;
    let of_integers = || {
        if let Operator::Divide | Operator::IntegerDivide | Operator::Modulo = operator()
            && let Some(divisor) = builder.constant(right).and_then(Value::as_integer).and_then(Divisor::new)
        {
            return Some(by_integer!(builder, left => {
                builder.value(to, move |it| divided(operator(), left.integer(it)?, divisor), fully)
            }));
        }
        Some(by_integer!(builder, left => by_integer!(builder, right => {
            builder.value(to, move |it| on_integers(operator(), left.integer(it)?, right.integer(it)?), fully)
        })))
    };
    of_integers().unwrap_or_else(|| builder.plain(fully))
}

#[inline(always)]
fn divided(operator: Operator, dividend: i64, divisor: Divisor) -> Option<SmallInteger> {
    match (operator, divisor.divide(dividend)?) {
        (Operator::Modulo, (_, remainder)) => SmallInteger::new(remainder),
        (Operator::IntegerDivide, (quotient, _)) | (_, (quotient, 0)) => SmallInteger::new(quotient),
        _ => None,
    }
}
