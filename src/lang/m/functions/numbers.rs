//! $JUSTIFY and $FNUMBER: numbers laid out for print.

use super::{Arguments, Context, count, spliced};
use crate::lang::m::error::Fault;
use crate::lang::m::error::functions::{FNARGINC, FNUMARG, JUSTFRACT};
use crate::value::{Decimal, Value};

pub fn justify(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let width = count(arguments.integer(1)?);
    let padded =
        |text: &[u8]| spliced(&[], (b" ", width.saturating_sub(context.length(text)?)), text, &[], context);
    if arguments.get(2).is_none() {
        context.check_length(&[(b" ", width)])?;
        return padded(&arguments.text(0));
    }
    let places = arguments.integer(2)?;
    context.check_length(&[(b" ", width)])?;
    let places = check_places(places, width, context)?;
    padded(&fixed(number(arguments, context)?.rounded(places), places))
}

fn number(arguments: Arguments, context: Context) -> Result<Decimal, Fault> {
    Ok(context.numbers.number(arguments.get(0).unwrap_or(&Value::EMPTY))?.to_decimal()?)
}

pub(super) fn check_places(places: i64, width: usize, context: Context) -> Result<u32, Fault> {
    /// GT.M wants room for the longest number, a sign and a point, whatever the number is.
    const RESERVE: usize = 66;
    let places = u32::try_from(places).map_err(|_| JUSTFRACT.fault())?;
    context.check_length(&[(b" ", width + RESERVE + places as usize)]).map(|()| places)
}

/// A `rounded` number with exactly so many decimals, and a digit before the point.
pub(super) fn fixed(rounded: Decimal, places: u32) -> Vec<u8> {
    let mut text = Vec::with_capacity(24);
    rounded.write_to(&mut text);
    if rounded.exponent() < 0 && rounded.magnitude() <= 0 {
        text.insert(rounded.is_negative().into(), b'0');
    }
    let written = rounded.exponent().min(0).unsigned_abs();
    if written == 0 && places > 0 {
        text.push(b'.');
    }
    text.resize(text.len() + (places - written) as usize, b'0');
    text
}

#[derive(Default)]
struct Codes {
    plus: bool,
    no_minus: bool,
    commas: bool,
    trailing: bool,
    parentheses: bool,
}

impl Codes {
    fn parse(text: &[u8]) -> Result<Self, Fault> {
        let mut codes = Self::default();
        for &code in text {
            match code {
                b'+' => codes.plus = true,
                b'-' => codes.no_minus = true,
                b',' => codes.commas = true,
                b'T' | b't' => codes.trailing = true,
                b'P' | b'p' => codes.parentheses = true,
                _ => return Err(FNUMARG.with([text, &[code]])),
            }
        }
        if codes.parentheses && (codes.plus || codes.no_minus || codes.trailing) {
            return Err(FNARGINC.with([text]));
        }
        Ok(codes)
    }

    /// What stands before and after the digits of `number`.
    fn signs(&self, number: Decimal) -> (&'static str, &'static str) {
        let sign = match number.mantissa().signum() {
            -1 if !self.no_minus => "-",
            1 if self.plus => "+",
            _ => "",
        };
        match sign {
            "" if self.parentheses => (" ", " "),
            _ if self.parentheses => ("(", ")"),
            "" if self.trailing => ("", " "),
            _ if self.trailing => ("", sign),
            _ => (sign, ""),
        }
    }
}

pub fn fnumber(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let mut number = number(arguments, context)?;
    let text = if arguments.get(2).is_some() {
        let places = check_places(arguments.integer(2)?, 0, context)?;
        number = number.rounded(places);
        fixed(number, places)
    } else {
        Value::from(number).text().to_vec()
    };
    let codes = Codes::parse(&arguments.text(1))?;
    let digits = text.strip_prefix(b"-").unwrap_or(&text);
    let (whole, fraction) = digits.split_at(digits.iter().take_while(|&&byte| byte != b'.').count());
    let (before, after) = codes.signs(number);
    let mut out = Vec::with_capacity(digits.len() + whole.len() / 3 + 2);
    out.extend_from_slice(before.as_bytes());
    for (index, group) in whole.rchunks(3).rev().enumerate() {
        if codes.commas && index > 0 {
            out.push(b',');
        }
        out.extend_from_slice(group);
    }
    out.extend_from_slice(fraction);
    out.extend_from_slice(after.as_bytes());
    context.checked(out)
}
