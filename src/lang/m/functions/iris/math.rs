//! Mathematical functions, and conversions between decimals and doubles.

use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::ILLEGAL_VALUE;
use crate::value::precise::Function;
use crate::value::{ArithmeticError, Number, Numbers, Operator, Value, double, wide};

/// A double gives a double, and anything else a decimal.
pub(super) fn of(function: Function) -> impl Fn(Arguments, Context) -> Result<Value, Fault> {
    move |arguments, _| {
        let result = match arguments.number(0)? {
            Number::Decimal(x) => function.of_decimal(x).map(Value::from),
            Number::Double(x) if x.is_finite() => double::finite(function.of_double(x)).map(Value::double),
            Number::Double(x) => Ok(Value::double(function.of_double(x))),
        };
        result.map_err(|error| match error {
            ArithmeticError::Undefined => {
                let x = arguments.value(0);
                ILLEGAL_VALUE
                    .because(format!("The function has no result for \"{x}\". Test the argument first."))
            }
            error => error.into(),
        })
    }
}

pub(super) fn abs(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(match arguments.number(0)? {
        Number::Decimal(x) if x.is_negative() => Numbers::Iris.negate(&x.into())?,
        Number::Decimal(x) => x.into(),
        Number::Double(x) => Value::double(x.abs()),
    })
}

pub(super) fn power(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(Numbers::Iris.apply(Operator::Power, arguments.value(0), arguments.value(1))?)
}

pub(super) fn double(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let Some(text) = arguments.value(0).as_string() else {
        return Ok(Value::double(arguments.number(0)?.to_double()));
    };
    let is_named = double::named(wide::split_signs(text).1).is_some();
    Ok(Value::double(if is_named { double::parse(text) } else { double::finite(double::parse(text))? }))
}

/// With a count of significant digits, the result is a string.
pub(super) fn decimal(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let number = arguments.number(0)?;
    if arguments.given(1).is_none() {
        return Ok(number.to_decimal()?.into());
    }
    let mut text = Vec::new();
    match (number, arguments.whole(1)?) {
        (_, 0) => text.extend_from_slice(&Value::from(number).text()),
        (Number::Double(x), digits @ 1..=38) => double::write_rounded(&mut text, x, digits as usize),
        (Number::Decimal(x), digits @ 1..=38) => {
            wide::round(x, digits as i32 - x.magnitude())?.write_to(&mut text);
        }
        _ => {
            return Err(
                ILLEGAL_VALUE.because("$DECIMAL keeps from 1 to 38 digits. Give it a count in that range.")
            );
        }
    }
    Ok(text.into())
}
