//! Decimals to and from text: M's numeric interpretation, and the canonical form.

use super::{ArithmeticError, Decimal, PRECISION};

impl Decimal {
    /// The number that `text` starts with, or zero: `"12abc"` is 12 and `"--1E2x"` is 100.
    pub fn parse(mut text: &[u8]) -> Result<Self, ArithmeticError> {
        let mut negative = false;
        while let [sign @ (b'+' | b'-'), rest @ ..] = text {
            negative ^= *sign == b'-';
            text = rest;
        }
        Self::parse_literal(text).0.map(|size| if negative { -size } else { size })
    }

    /// The unsigned number that `text` starts with, and how many bytes spell it.
    #[inline]
    pub fn parse_literal(text: &[u8]) -> (Result<Self, ArithmeticError>, usize) {
        let (mut digits, mut exponent, mut rest) = (0_u64, 0_i32, text);
        let has_room = |digits| digits < Self::INTEGER_LIMIT as u64 / 10;
        while let [digit @ b'0'..=b'9', tail @ ..] = rest {
            if has_room(digits) {
                digits = digits * 10 + u64::from(digit - b'0');
            } else {
                exponent = exponent.saturating_add(1);
            }
            rest = tail;
        }
        if let [b'.', tail @ ..] = rest {
            // After a whole part that fills the precision, GT.M skips any number of points.
            let skips_points = !has_room(digits);
            rest = tail;
            while let [byte, tail @ ..] = rest
                && (byte.is_ascii_digit() || (skips_points && *byte == b'.'))
            {
                if has_room(digits) {
                    digits = digits * 10 + u64::from(byte - b'0');
                    exponent = exponent.saturating_sub(1);
                }
                rest = tail;
            }
        }
        if let [b'E', tail @ ..] = rest
            && let Some((power, tail)) = parse_exponent(tail)
        {
            exponent = exponent.saturating_add(power);
            rest = tail;
        }
        (Self::from_digits(false, digits, exponent), text.len() - rest.len())
    }

    /// The number whose canonical form is exactly `text`.
    #[inline]
    pub fn parse_canonical(text: &[u8]) -> Option<Self> {
        match text {
            [b'1'..=b'9' | b'.', ..] => Self::parse_canonical_size(text),
            [b'-', size @ ..] if matches!(size, [b'1'..=b'9' | b'.', ..]) => {
                Self::parse_canonical_size(size).map(|size| -size)
            }
            [b'0'] => Some(Self::ZERO),
            _ => None,
        }
    }

    /// `text` has no sign and no leading zero.
    fn parse_canonical_size(text: &[u8]) -> Option<Self> {
        let (mut integer, mut rest) = (0_i64, text);
        while let [digit @ b'0'..=b'9', tail @ ..] = rest {
            integer = integer.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            rest = tail;
        }
        match rest {
            [] if text.len() <= PRECISION as usize => return Some(Self { mantissa: integer, exponent: 0 }),
            [] => {}
            [b'.', middle @ .., b'1'..=b'9'] if middle.iter().all(u8::is_ascii_digit) => {}
            _ => return None,
        }
        let significant = |byte: &u8| *byte > b'0';
        let span = &text[text.iter().position(significant)?..=text.iter().rposition(significant)?];
        if span.len() - usize::from(span.contains(&b'.')) > PRECISION as usize {
            return None;
        }
        Self::parse_literal(text).0.ok().filter(|size| !size.is_zero())
    }

    /// Appends the canonical form: no exponent, no needless zero and no plus sign.
    pub fn write_to(self, out: &mut Vec<u8>) {
        self.with_text(|text| out.extend_from_slice(text));
    }

    #[inline]
    pub fn with_text<T>(self, take: impl FnOnce(&[u8]) -> T) -> T {
        // Room for a sign, a point, and the 146 digits of the longest number. The buffer fills from its end.
        let mut buffer = [b'0'; 148];
        let places = usize::from(self.exponent.unsigned_abs());
        let point = (self.exponent < 0).then(|| buffer.len() - places - 1);
        let mut start = buffer.len() - if point.is_some() { 0 } else { places };
        let mut digits = self.digits();
        loop {
            start -= 1 + usize::from(point == Some(start - 1));
            buffer[start] = b'0' + (digits % 10) as u8;
            digits /= 10;
            if digits == 0 {
                break;
            }
        }
        if let Some(point) = point {
            buffer[point] = b'.';
            start = start.min(point);
        }
        if self.is_negative() {
            start -= 1;
            buffer[start] = b'-';
        }
        take(&buffer[start..])
    }
}

/// The power of ten after an `E`, and the rest. GT.M heeds its first three significant digits.
fn parse_exponent(text: &[u8]) -> Option<(i32, &[u8])> {
    let (sign, text) = match text {
        [b'-', text @ ..] => (-1, text),
        [b'+', text @ ..] | text => (1, text),
    };
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let heeded = digits.iter().skip_while(|&&digit| digit == b'0').take(3);
    let power = heeded.fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0'));
    (!digits.is_empty()).then_some((sign * power, rest))
}
