//! Decimals to and from text: M's numeric interpretation, and the canonical form.

use super::{ArithmeticError, Decimal};

impl Decimal {
    /// The number that `text` starts with, or zero: `"12abc"` is 12 and `"--1E2x"` is 100.
    pub fn parse(text: &[u8]) -> Result<Self, ArithmeticError> {
        let signs = text.iter().take_while(|byte| matches!(byte, b'+' | b'-')).count();
        let negative = text[..signs].iter().filter(|&&sign| sign == b'-').count() % 2 == 1;
        let mut rest = &text[signs..];
        let (mut mantissa, mut exponent, mut in_fraction) = (0_i64, 0_i32, false);
        while let [byte, tail @ ..] = rest {
            match byte {
                b'0'..=b'9' if mantissa < Self::INTEGER_LIMIT / 10 => {
                    mantissa = mantissa * 10 + i64::from(byte - b'0');
                    exponent -= i32::from(in_fraction);
                }
                b'0'..=b'9' => exponent += i32::from(!in_fraction),
                b'.' if !in_fraction => in_fraction = true,
                _ => break,
            }
            rest = tail;
        }
        if let [b'E', tail @ ..] = rest {
            exponent += parse_exponent(tail);
        }
        Self::new(if negative { -mantissa } else { mantissa }, exponent)
    }

    /// The number whose canonical form is exactly `text`.
    pub fn parse_canonical(text: &[u8]) -> Option<Self> {
        if !matches!(text, [b'0'..=b'9' | b'-' | b'.', ..]) || !text.last()?.is_ascii_digit() {
            return None;
        }
        let number = Self::parse(text).ok()?;
        let mut canonical = Vec::new();
        number.write_to(&mut canonical);
        (canonical == text).then_some(number)
    }

    /// Appends the canonical form: no exponent, no needless zero and no plus sign.
    pub fn write_to(self, out: &mut Vec<u8>) {
        if self.is_negative() {
            out.push(b'-');
        }
        let digits = self.mantissa.unsigned_abs().to_string();
        let digits = digits.as_bytes();
        let places = usize::from(self.exponent.unsigned_abs());
        if self.exponent >= 0 {
            out.extend_from_slice(digits);
            out.resize(out.len() + places, b'0');
        } else {
            let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
            out.extend_from_slice(whole);
            out.push(b'.');
            out.resize(out.len() + places - fraction.len(), b'0');
            out.extend_from_slice(fraction);
        }
    }
}

fn parse_exponent(text: &[u8]) -> i32 {
    /// Far outside the range, yet safe to add to the exponent of the longest string's digits.
    const CEILING: i32 = 100_000_000;
    let (sign, digits) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let digits = digits.iter().take_while(|byte| byte.is_ascii_digit());
    sign * digits.fold(0, |sum, digit| (sum * 10 + i32::from(digit - b'0')).min(CEILING))
}
