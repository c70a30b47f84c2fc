//! InterSystems' decimals: any 64-bit mantissa, times ten to a power from -128 to 127.
//!
//! A result keeps 19 digits if they fit the mantissa, and else 18. Halves round away from zero.

use super::{ArithmeticError, Decimal, digit_count, ten_to};

const MIN_EXPONENT: i32 = -128;
const MAX_EXPONENT: i32 = 127;
/// The most digits of a mantissa.
const PRECISION: i32 = 19;
/// Digits that an intermediate result can hold, with room for a carry.
const ROOM: i32 = 37;

type DecimalResult = Result<Decimal, ArithmeticError>;

/// `mantissa * 10^exponent`, rounded to the precision.
#[inline]
pub fn new(mantissa: i128, exponent: i32) -> DecimalResult {
    match i64::try_from(mantissa) {
        Ok(mantissa) if exponent == 0 && mantissa.unsigned_abs() < Decimal::INTEGER_LIMIT as u64 => {
            Ok(Decimal { mantissa, exponent: 0 })
        }
        Ok(mantissa) if (MIN_EXPONENT..0).contains(&exponent) && mantissa % 10 != 0 => {
            Ok(Decimal { mantissa, exponent: exponent as i16 })
        }
        _ => rounded(mantissa < 0, mantissa.unsigned_abs(), exponent),
    }
}

/// `integer`, with all its digits.
pub fn integer(integer: i64) -> Decimal {
    // No 64-bit integer is out of range.
    new(integer.into(), 0).unwrap_or_default()
}

fn rounded(negative: bool, digits: u128, exponent: i32) -> DecimalResult {
    let largest = i64::MAX as u128 + u128::from(negative);
    let count = digits.checked_ilog10().map_or(0, |log| log as i32 + 1);
    let without = |dropped: i32| match dropped {
        0 => digits,
        _ => 10_u128.checked_pow(dropped as u32 - 1).map_or(0, |scale| (digits / scale + 5) / 10),
    };
    let mut dropped = (count - PRECISION).max(MIN_EXPONENT.saturating_sub(exponent)).max(0);
    let mut kept = without(dropped);
    if kept > largest {
        dropped += 1;
        kept = without(dropped);
    }
    let (mut digits, mut exponent) = (kept as u64, exponent.saturating_add(dropped));
    if digits == 0 {
        return Ok(Decimal::ZERO);
    }
    if exponent > MAX_EXPONENT && kept * u128::from(ten_to(exponent - MAX_EXPONENT)) > largest {
        return Err(ArithmeticError::Overflow);
    }
    while digits.is_multiple_of(10) {
        digits /= 10;
        exponent += 1;
    }
    if exponent > 0 && digit_count(digits) + exponent < PRECISION {
        digits *= ten_to(exponent);
        exponent = 0;
    }
    let mantissa = if negative { (digits as i64).wrapping_neg() } else { digits as i64 };
    Ok(Decimal { mantissa, exponent: exponent as i16 })
}

/// Rounded to so many decimals, or to tens or hundreds if that is negative.
pub fn round(number: Decimal, places: i32) -> DecimalResult {
    let dropped @ 1.. = -number.exponent() - places else { return Ok(number) };
    let digits = (number.digits() / ten_to(dropped - 1) + 5) / 10;
    new(i128::from(digits) * i128::from(number.mantissa.signum()), -places)
}

/// The mantissa and exponent as InterSystems holds them, where the exponent fits a byte.
pub fn parts(number: Decimal) -> (i64, i8) {
    let excess = (number.exponent() - MAX_EXPONENT).max(0);
    (number.mantissa.saturating_mul(ten_to(excess) as i64), (number.exponent() - excess) as i8)
}

/// How many times `10^unit` goes into `number`. That must have no more than 38 digits.
fn in_units(number: Decimal, unit: i32) -> i128 {
    match number.exponent() - unit {
        shift @ 0.. => i128::from(number.mantissa) * 10_i128.pow(shift as u32),
        shift => i128::from(number.mantissa) / i128::from(ten_to(-shift)),
    }
}

fn sum(left: Decimal, sign: i128, right: Decimal) -> DecimalResult {
    if left.is_zero() || right.is_zero() {
        let unit = left.exponent() + right.exponent();
        return new(i128::from(left.mantissa) + sign * i128::from(right.mantissa), unit);
    }
    let unit = left.exponent().min(right.exponent()).max(left.magnitude().max(right.magnitude()) - ROOM);
    new(in_units(left, unit) + sign * in_units(right, unit), unit)
}

pub fn plus(left: Decimal, right: Decimal) -> DecimalResult {
    sum(left, 1, right)
}

pub fn minus(left: Decimal, right: Decimal) -> DecimalResult {
    sum(left, -1, right)
}

pub fn times(left: Decimal, right: Decimal) -> DecimalResult {
    new(i128::from(left.mantissa) * i128::from(right.mantissa), left.exponent() + right.exponent())
}

/// The first 20 or more digits of the quotient, and their exponent.
fn quotient(left: Decimal, right: Decimal) -> Result<(i128, i32), ArithmeticError> {
    if right.is_zero() {
        return Err(ArithmeticError::DivisionByZero);
    }
    let unit = left.magnitude() - PRECISION + 1 - digit_count(right.digits());
    let (dividend, divisor) = (in_units(left, unit), i128::from(right.mantissa));
    Ok((dividend / divisor * 100 + dividend % divisor * 100 / divisor, unit - right.exponent() - 2))
}

pub fn divided(left: Decimal, right: Decimal) -> DecimalResult {
    quotient(left, right).and_then(|(digits, exponent)| new(digits, exponent))
}

/// The quotient, cut toward zero.
pub fn integer_divided(left: Decimal, right: Decimal) -> DecimalResult {
    match quotient(left, right)? {
        (digits, exponent @ 0..) => new(digits, exponent),
        (digits, exponent) => {
            new(10_i128.checked_pow(exponent.unsigned_abs()).map_or(0, |it| digits / it), 0)
        }
    }
}

/// The exact remainder, which has the sign of `right`.
pub fn modulo(left: Decimal, right: Decimal) -> DecimalResult {
    if right.is_zero() {
        return Err(ArithmeticError::DivisionByZero);
    }
    let (dividend, divisor) = (i128::from(left.mantissa), i128::from(right.mantissa));
    let remainder = match left.exponent() - right.exponent() {
        shift @ 0.. => {
            new((0..shift).fold(dividend % divisor, |rest, _| rest * 10 % divisor), right.exponent())
        }
        shift => new(dividend % (divisor * i128::from(ten_to(-shift))), left.exponent()),
    }?;
    if remainder.is_zero() || remainder.is_negative() == right.is_negative() {
        return Ok(remainder);
    }
    plus(remainder, right)
}

/// `base` to a power. InterSystems makes `0**0` zero.
pub fn power(base: Decimal, power: Decimal) -> DecimalResult {
    if base.is_zero() {
        return if power.is_negative() { Err(ArithmeticError::Undefined) } else { Ok(base) };
    }
    if power.exponent < 0 {
        if base.is_negative() {
            return Err(ArithmeticError::NegativeBase);
        }
        return super::precise::power(base, power);
    }
    match multiplied_out(base, power.truncated().unsigned_abs() & !u64::from(power.exponent > 0)) {
        product if !power.is_negative() => product,
        Ok(Decimal::ZERO) => Err(ArithmeticError::Overflow),
        Ok(product) => divided(Decimal::ONE, product),
        Err(_) => Ok(Decimal::ZERO),
    }
}

fn multiplied_out(mut base: Decimal, mut count: u64) -> DecimalResult {
    let mut product = Decimal::ONE;
    loop {
        if count % 2 == 1 {
            product = times(product, base)?;
        }
        count /= 2;
        if count == 0 {
            return Ok(product);
        }
        base = times(base, base)?;
    }
}

/// The nearest double.
pub fn to_double(number: Decimal) -> f64 {
    match number.exponent {
        0 => number.mantissa as f64,
        exponent => format!("{}E{exponent}", number.mantissa).parse().unwrap_or_default(),
    }
}

/// The nearest decimal.
pub fn from_double(double: f64) -> DecimalResult {
    if double.is_finite() {
        parse(format!("{double:.24E}").as_bytes())
    } else {
        Err(ArithmeticError::Overflow)
    }
}

/// The number that `text` starts with, or zero.
pub fn parse(text: &[u8]) -> DecimalResult {
    let (negative, text) = split_signs(text);
    scan(negative, text).0
}

/// Whether the signs that `text` starts with make a minus, and the text after them.
#[inline]
pub fn split_signs(mut text: &[u8]) -> (bool, &[u8]) {
    let mut negative = false;
    while let [sign @ (b'+' | b'-'), rest @ ..] = text {
        negative ^= *sign == b'-';
        text = rest;
    }
    (negative, text)
}

/// The number whose size `text` starts with, and how many bytes spell that.
pub fn scan(negative: bool, text: &[u8]) -> (DecimalResult, usize) {
    let (mut digits, mut exponent, mut in_fraction, mut rest) = (0_i128, 0_i32, false, text);
    loop {
        match rest.first() {
            Some(digit @ b'0'..=b'9') if digits < 10_i128.pow(PRECISION as u32 + 1) => {
                digits = digits * 10 + i128::from(digit - b'0');
                exponent -= i32::from(in_fraction);
            }
            Some(b'0'..=b'9') => exponent += i32::from(!in_fraction),
            Some(b'.') if !in_fraction => in_fraction = true,
            _ => break,
        }
        rest = &rest[1..];
    }
    if text.len() - rest.len() > usize::from(in_fraction)
        && let [b'E' | b'e', tail @ ..] = rest
        && let Some((power, tail)) = scan_exponent(tail)
    {
        exponent = exponent.saturating_add(power);
        rest = tail;
    }
    (new(if negative { -digits } else { digits }, exponent), text.len() - rest.len())
}

fn scan_exponent(text: &[u8]) -> Option<(i32, &[u8])> {
    let (sign, text) = match text {
        [b'-', text @ ..] => (-1, text),
        [b'+', text @ ..] | text => (1, text),
    };
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let power = digits.iter().fold(0, |sum, digit| (sum * 10 + i32::from(digit - b'0')).min(100_000_000));
    (!digits.is_empty()).then_some((sign * power, rest))
}

/// The number whose canonical form is exactly `text`.
#[inline]
pub fn parse_canonical(text: &[u8]) -> Option<Decimal> {
    // Short text means the same to GT.M.
    if text.len() < PRECISION as usize {
        return Decimal::parse_canonical(text);
    }
    if !text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-')) {
        return None;
    }
    let (number, mut canonical) = (parse(text).ok()?, Vec::new());
    number.write_to(&mut canonical);
    (canonical == text).then_some(number)
}
