//! Functions that check the spelling of a number: $NUMBER, $INUMBER, $NORMALIZE and $ISVALIDNUM.

use super::fnumber::Codes;
use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::{FUNCTION, ILLEGAL_VALUE, SYNTAX};
use crate::value::{Number, Numbers, Value, double, wide};

/// How a number's sign is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    None,
    Leading,
    Trailing,
    Parentheses,
}

/// A number as a person writes it, taken apart.
struct Written<'a> {
    sign: Sign,
    negative: bool,
    size: &'a [u8],
}

impl<'a> Written<'a> {
    fn of(text: &'a [u8]) -> Self {
        let (sign, negative, size) = match text {
            [b'(', size @ .., b')'] => (Sign::Parentheses, true, size),
            [sign @ (b'+' | b'-'), size @ ..] => (Sign::Leading, *sign == b'-', size),
            [size @ .., sign @ (b'+' | b'-')] => (Sign::Trailing, *sign == b'-', size),
            _ => (Sign::None, false, text),
        };
        Self { sign, negative, size }
    }

    /// The number, if its size is nothing but digits, a point and an exponent.
    fn number(&self) -> Result<Option<Number>, Fault> {
        if !self.size.iter().any(u8::is_ascii_digit) || wide::scan(false, self.size).1 < self.size.len() {
            return Ok(None);
        }
        Ok(Some(Numbers::Iris.number(&Value::concat(&[if self.negative { b"-" } else { b"" }, self.size]))?))
    }
}

/// `text` without its group separators, and with a period for its decimal separator.
fn unpunctuated(text: &[u8], (point, separator): (u8, u8)) -> Vec<u8> {
    text.iter()
        .filter(|&&byte| byte != separator)
        .map(|&byte| if byte == point { b'.' } else { byte })
        .collect()
}

fn rounded(number: Number, places: i64) -> Result<Number, Fault> {
    let round = |decimal| wide::round(decimal, places.clamp(-1000, 1000) as i32);
    Ok(match (number, number.to_decimal()) {
        (Number::Decimal(decimal), _) => Number::Decimal(round(decimal)?),
        (_, Ok(decimal)) => Number::Double(wide::to_double(round(decimal)?)),
        (_, Err(_)) => number,
    })
}

/// Rounded to the scale in the second argument, or cut to an integer if that is -1.
fn scaled(number: Number, arguments: Arguments) -> Result<Number, Fault> {
    match (number, arguments.whole_or(1, i64::MAX)?) {
        (_, places @ 0..) => rounded(number, places),
        (Number::Decimal(it), -1) => Ok(Number::Decimal(wide::integer_divided(it, 1.into())?)),
        (Number::Double(it), -1) => Ok(Number::Double(it.trunc())),
        _ => Err(FUNCTION.because("A scale is a count of decimals, or -1 to cut them all off.")),
    }
}

/// Whether `number` is within the third and fourth arguments. One double makes all of them doubles.
fn is_in_range(number: Number, arguments: Arguments) -> Result<bool, Fault> {
    let bound = |index| arguments.given(index).map(|_| arguments.number(index)).transpose();
    let is_ordered = |low, high| match (low, high) {
        (Number::Decimal(low), Number::Decimal(high)) => low <= high,
        _ => low.to_double() <= high.to_double(),
    };
    Ok(bound(2)?.is_none_or(|min| is_ordered(min, number))
        && bound(3)?.is_none_or(|max| is_ordered(number, max)))
}

pub(super) fn normalize(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(scaled(arguments.number(0)?, arguments)?.into())
}

pub(super) fn is_valid_number(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    is_valid(arguments, |written| Ok(written.number()?.filter(|it| matches!(it, Number::Decimal(_)))))
}

pub(super) fn is_valid_double(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    is_valid(arguments, |written| match double::named(written.size) {
        Some(size) => Ok(Some(Number::Double(if written.negative { -size } else { size }))),
        None => written.number(),
    })
}

fn is_valid(
    arguments: Arguments,
    read: fn(Written) -> Result<Option<Number>, Fault>,
) -> Result<Value, Fault> {
    let number = match arguments.value(0).as_string().map(Written::of) {
        Some(written @ Written { sign: Sign::None | Sign::Leading, .. }) => read(written)?,
        Some(_) => None,
        None => Some(arguments.number(0)?),
    };
    Ok(number.map_or(Ok(false), |number| is_in_range(scaled(number, arguments)?, arguments))?.into())
}

/// The format has a decimal separator, an `I` for integers only, and places to round to, in any order.
pub(super) fn number(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let format = arguments.text(1).to_ascii_uppercase();
    let places: String =
        format.iter().filter(|code| !b".,I".contains(code)).map(|&code| char::from(code)).collect();
    let places = (!places.is_empty()).then(|| places.parse()).transpose().map_err(|_| {
        SYNTAX.because("The format of $NUMBER has at most a period or comma, an I, and a count of decimals.")
    })?;
    let mut text = arguments.text(0).to_vec();
    if arguments.value(0).as_string().is_some() {
        text.retain(|&byte| byte != b' ');
        text = unpunctuated(&text, if format.contains(&b',') { (b',', b'.') } else { (b'.', b',') });
    }
    let Some(mut number) = Written::of(&text).number()? else { return Ok(Value::EMPTY) };
    if format.contains(&b'I') && (text.contains(&b'.') || rounded(number, 0)? != number) {
        return Ok(Value::EMPTY);
    }
    if let Some(places) = places {
        number = rounded(number, places)?;
    }
    Ok(if is_in_range(number, arguments)? { number.into() } else { Value::EMPTY })
}

pub(super) fn inumber(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let format = arguments.text(1);
    let codes = Codes::parse(&format)?;
    if codes.has(b'+') && codes.has(b'-') {
        return Err(FUNCTION.because("The format codes \"+-\" contradict each other. Remove one."));
    }
    formatted(arguments.text(0).trim_ascii(), codes)?.or_else(|| arguments.given(2).cloned()).ok_or_else(
        || {
            let (text, format) = (arguments.value(0), arguments.value(1));
            let advice = "Give $INUMBER a third argument to return instead.";
            ILLEGAL_VALUE.because(format!("\"{text}\" is not a number in the format \"{format}\". {advice}"))
        },
    )
}

fn formatted(text: &[u8], codes: Codes) -> Result<Option<Value>, Fault> {
    let written = Written::of(text);
    let forbidding: &[u8] = match written.sign {
        Sign::None => b"+",
        Sign::Leading => b"-PT",
        Sign::Trailing => b"-PL",
        Sign::Parentheses => b"+-LT",
    };
    let allows_exponent = codes.has(b'E') || codes.has(b'G');
    if forbidding.iter().any(|&code| codes.has(code)) {
        return Ok(None);
    }
    if let Some(size) = double::named(written.size).filter(|_| codes.has(b'D')) {
        return Ok(Some(Value::double(if written.negative { -size } else { size })));
    }
    if !is_well_grouped(written.size, codes) || (!allows_exponent && text.iter().any(u8::is_ascii_alphabetic))
    {
        return Ok(None);
    }
    let number = Written { size: &unpunctuated(written.size, codes.separators()), ..written }.number()?;
    Ok(number.map(|it| if codes.has(b'D') { Value::double(it.to_double()) } else { it.into() }))
}

fn is_well_grouped(size: &[u8], codes: Codes) -> bool {
    let (point, separator) = codes.separators();
    if !size.contains(&separator) {
        return true;
    }
    let is_digit = |at: Option<usize>| at.and_then(|at| size.get(at)).is_some_and(u8::is_ascii_digit);
    let between_digits =
        memchr::memchr_iter(separator, size).all(|at| is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)));
    let (whole, fraction) = size.split_at(size.iter().take_while(|&&byte| byte != point).count());
    let in_threes = whole.iter().rev().enumerate().all(|(at, &byte)| (byte == separator) == (at % 4 == 3));
    let is_strict = codes.has(b',') || codes.has(b'.');
    between_digits && !codes.has(b'N') && (!is_strict || (in_threes && !fraction.contains(&separator)))
}
