//! $FNUMBER and $JUSTIFY, and the format codes that $FNUMBER shares with $INUMBER.

use super::super::numbers::{self, fixed};
use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::{FUNCTION, SYNTAX};
use crate::value::{Decimal, Number, Value, wide};

#[derive(Clone, Copy)]
pub(super) struct Codes<'a>(&'a [u8]);

impl<'a> Codes<'a> {
    pub fn parse(text: &'a [u8]) -> Result<Self, Fault> {
        let (codes, shown) = (Self(text), || Value::from(text));
        if !text.iter().all(|code| b"+-,.DEGLNOPT".contains(&code.to_ascii_uppercase())) {
            let known = "+ - , . D E G L N O P T";
            return Err(
                FUNCTION.because(format!("The format \"{}\" has an unknown code. Use {known}.", shown()))
            );
        }
        let clashes = [(&SYNTAX, "P+ P- PL PT"), (&FUNCTION, "LT ,. ,N .O EG")];
        for (kind, pairs) in clashes {
            if let Some(pair) = pairs.split(' ').find(|pair| pair.bytes().all(|code| codes.has(code))) {
                return Err(
                    kind.because(format!("The format codes \"{pair}\" contradict each other. Remove one."))
                );
            }
        }
        Ok(codes)
    }

    pub fn has(self, code: u8) -> bool {
        self.0.iter().any(|it| it.eq_ignore_ascii_case(&code))
    }

    /// The decimal separator and the group separator.
    pub fn separators(self) -> (u8, u8) {
        if self.has(b'.') { (b',', b'.') } else { (b'.', b',') }
    }

    /// `digits` with these separators.
    fn punctuated(self, digits: &[u8]) -> Vec<u8> {
        let (point, separator) = self.separators();
        let (whole, rest) = digits.split_at(digits.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let grouped = (self.has(b',') || self.has(b'.')) && !self.has(b'N');
        let mut out = if grouped {
            whole.rchunks(3).rev().collect::<Vec<_>>().join(&separator)
        } else {
            whole.to_vec()
        };
        out.extend(rest.iter().map(|&byte| if byte == b'.' { point } else { byte }));
        out
    }

    fn signed(self, negative: bool, size: &[u8]) -> Vec<u8> {
        let sign = match negative {
            true if !self.has(b'-') => "-",
            false if self.has(b'+') => "+",
            _ => "",
        };
        let (before, after) = match sign {
            "" if self.has(b'P') => (" ", " "),
            _ if self.has(b'P') => ("(", ")"),
            "" if self.has(b'T') => ("", " "),
            _ if self.has(b'T') => ("", sign),
            _ => (sign, ""),
        };
        [before.as_bytes(), size, after.as_bytes()].concat()
    }
}

pub(super) fn justify(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let has_no_digits = arguments.value(0).as_double().is_some_and(|double| !double.is_finite());
    let as_text = has_no_digits || arguments.given(2).is_none();
    numbers::justify(
        if as_text { Arguments(arguments.0.get(..2).unwrap_or(arguments.0)) } else { arguments },
        context,
    )
}

pub(super) fn fnumber(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let format = arguments.text(1);
    let codes = Codes::parse(&format)?;
    let places =
        arguments.given(2).map(|_| numbers::check_places(arguments.integer(2)?, 0, context)).transpose()?;
    let (number, is_minus_zero) = match arguments.number(0)? {
        Number::Double(double) if !double.is_finite() => {
            let word = Value::double(double.abs()).text().to_vec();
            let word = if format.contains(&b'd') { word.to_ascii_lowercase() } else { word };
            return Ok(if double.is_nan() { word } else { codes.signed(double < 0.0, &word) }.into());
        }
        Number::Double(double) => (wide::from_double(double)?, double == 0.0 && double.is_sign_negative()),
        Number::Decimal(number) => (number, false),
    };
    let precision = places.unwrap_or(6) as i32;
    let text = match places {
        _ if codes.has(b'E') || (codes.has(b'G') && number.magnitude() - 1 > precision) => scientific(
            number,
            precision,
            if format.iter().any(|code| b"eg".contains(code)) { 'e' } else { 'E' },
        )?,
        _ if codes.has(b'G') => in_full(wide::round(number, precision + 1 - number.magnitude())?),
        Some(places) => fixed(number.rounded(places), places),
        None if format.iter().all(|code| b"LlDd".contains(code)) => {
            Value::from(arguments.number(0)?).text().to_vec()
        }
        None => in_full(number),
    };
    let digits = text.strip_prefix(b"-").unwrap_or(&text);
    let negative = digits.len() < text.len() || (is_minus_zero && codes.has(b'D'));
    context.checked(codes.signed(negative, &codes.punctuated(digits)))
}

/// With all its decimals, and a digit before the point.
fn in_full(number: Decimal) -> Vec<u8> {
    fixed(number, number.exponent().min(0).unsigned_abs())
}

fn scientific(number: Decimal, places: i32, letter: char) -> Result<Vec<u8>, Fault> {
    let rounded = wide::round(number, places + 1 - number.magnitude())?;
    let exponent = if rounded.is_zero() { 0 } else { rounded.magnitude() - 1 };
    let mut text = fixed(wide::new(rounded.mantissa().into(), rounded.exponent() - exponent)?, places as u32);
    text.extend(format!("{letter}{exponent:+03}").bytes());
    Ok(text)
}
