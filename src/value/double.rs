//! $DOUBLE: IEEE binary floats, as InterSystems reads, writes and calculates them.

use std::cmp::Ordering;

use super::decimal::wide;
use super::{ArithmeticError, Decimal, Operator};

/// Appends 20 significant digits in canonical form, or `INF`, `-INF` or `NAN`.
pub fn write(out: &mut Vec<u8>, double: f64) {
    write_rounded(out, double, 20);
}

/// Like [`write`], with one or more significant digits.
pub fn write_rounded(out: &mut Vec<u8>, double: f64, significant: usize) {
    if double < 0.0 {
        out.push(b'-');
    }
    if !double.is_normal() && !double.is_subnormal() {
        let word = if double.is_nan() {
            "NAN"
        } else if double == 0.0 {
            "0"
        } else {
            "INF"
        };
        return out.extend_from_slice(word.as_bytes());
    }
    let (digits, magnitude) = digits(double, significant);
    let whole = magnitude.max(0) as usize;
    out.extend(digits.bytes().chain(std::iter::repeat(b'0')).take(whole));
    if let Some(fraction) = digits.get(whole..).filter(|fraction| !fraction.is_empty()) {
        out.push(b'.');
        out.extend(std::iter::repeat_n(b'0', (-magnitude).max(0) as usize).chain(fraction.bytes()));
    }
}

/// So many significant digits less trailing zeros, and how many places stand before the point.
fn digits(double: f64, count: usize) -> (String, i32) {
    let text = format!("{:.*E}", count - 1, double.abs());
    let (digits, exponent) = text.split_once('E').unwrap_or_default();
    (digits.replace('.', "").trim_end_matches('0').to_owned(), exponent.parse().unwrap_or(0) + 1)
}

/// What $DOUBLE makes of a string: the number that it starts with, or infinity or NAN by name.
pub fn parse(text: &[u8]) -> f64 {
    let (negative, text) = wide::split_signs(text);
    let size = named(text).unwrap_or_else(|| {
        let spelled = str::from_utf8(&text[..wide::scan(false, text).1]);
        spelled.ok().and_then(|spelled| spelled.parse().ok()).unwrap_or_default()
    });
    if negative { -size } else { size }
}

/// The value that unsigned `text` is the name of.
pub fn named(text: &[u8]) -> Option<f64> {
    let names = [("INF", f64::INFINITY), ("INFINITY", f64::INFINITY), ("NAN", f64::NAN), ("SNAN", f64::NAN)];
    names.into_iter().find(|(name, _)| text.eq_ignore_ascii_case(name.as_bytes())).map(|(_, value)| value)
}

pub fn apply(operator: Operator, left: f64, right: f64) -> Result<f64, ArithmeticError> {
    let result = match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide | Operator::IntegerDivide | Operator::Modulo if right == 0.0 => {
            return Err(ArithmeticError::DivisionByZero);
        }
        Operator::Divide => left / right,
        Operator::IntegerDivide => (left / right).trunc(),
        Operator::Modulo => match left % right {
            rest if rest != 0.0 && (rest < 0.0) != (right < 0.0) => rest + right,
            rest => rest,
        },
        Operator::Power if left == 0.0 && right < 0.0 => return Err(ArithmeticError::Undefined),
        Operator::Power => left.powf(right),
    };
    if left.is_finite() && right.is_finite() { finite(result) } else { Ok(result) }
}

/// A result of finite operands. Infinity and NAN spread, but it is an error for them to arise.
pub fn finite(result: f64) -> Result<f64, ArithmeticError> {
    match result {
        _ if result.is_nan() => Err(ArithmeticError::Undefined),
        _ if result.is_infinite() => Err(ArithmeticError::Overflow),
        _ => Ok(result),
    }
}

/// Compares without rounding either, so `$DOUBLE(.1)` is above `.1`.
pub fn compare(double: f64, decimal: Decimal) -> Option<Ordering> {
    let rough = double.partial_cmp(&wide::to_double(decimal))?;
    if rough.is_ne() || decimal.is_zero() {
        return Some(rough);
    }
    let (ours, magnitude) = digits(double, 60);
    let theirs = decimal.mantissa().unsigned_abs().to_string();
    let sizes = (magnitude, ours.as_str()).cmp(&(decimal.magnitude(), theirs.trim_end_matches('0')));
    Some(if decimal.is_negative() { sizes.reverse() } else { sizes })
}
