//! Making values, and reading each as a number or as a string.

use std::fmt;
use std::hash::BuildHasher;
use std::ops::Deref;

use rustc_hash::FxBuildHasher;

use super::display;
use super::packed::SHORT_CAPACITY;
use super::{ArithmeticError, Decimal, Value, double, wide};

impl Value {
    /// The value read as a string.
    #[inline(always)]
    pub fn text(&self) -> Text<'_> {
        match self.as_string() {
            Some(bytes) => Text::Borrowed(bytes),
            None => Text::Spelled(self.spelled()),
        }
    }

    /// A number's canonical form, as a string.
    #[inline(never)]
    pub fn spelled(&self) -> Self {
        const EIGHT_DIGITS: u64 = 100_000_000;
        const LIMIT: i64 = 10_i64.pow(SHORT_CAPACITY as u32);
        let Some(integer @ 0..LIMIT) = self.as_integer() else { return self.spelled_at_length() };
        let integer = integer as u64;
        match integer {
            0..10 => Self::of_byte(b'0' + integer as u8),
            10..100 => Self::short(((integer / 10) | ((integer % 10) << 8) | (ZEROS & 0xFFFF)).into(), 2),
            100..EIGHT_DIGITS => {
                let (text, length) = significant(eight_digits(integer));
                Self::short(text.into(), length)
            }
            _ => {
                let (text, length) = significant(eight_digits(integer / EIGHT_DIGITS));
                // There are 1 to 7 digits before the last eight.
                let (last, shift) = (eight_digits(integer % EIGHT_DIGITS) | ZEROS, 8 * length);
                Self::short(
                    u128::from(text | last << shift) | u128::from(last >> (64 - shift)) << 64,
                    length + 8,
                )
            }
        }
    }

    #[inline(never)]
    fn spelled_at_length(&self) -> Self {
        let Some(double) = self.as_double() else {
            return self.as_number().unwrap_or_default().with_text(|text| text.into());
        };
        let mut bytes = Vec::new();
        double::write(&mut bytes, double);
        bytes.into()
    }

    /// The value read as a number, as GT.M reads it. [`super::Numbers`] serves both dialects.
    #[inline(always)]
    pub fn number(&self) -> Result<Decimal, ArithmeticError> {
        match self.as_number() {
            Some(number) => Ok(number),
            None => self.converted(),
        }
    }

    fn converted(&self) -> Result<Decimal, ArithmeticError> {
        match self.as_string() {
            Some([]) if self.is_sql_null() => Err(ArithmeticError::SqlNull),
            Some(text) => Decimal::parse(text),
            None => wide::from_double(self.as_double().unwrap_or_default()),
        }
    }

    /// The value read as a number, if both dialects plainly read it as an integer. Most strings are such.
    #[inline(always)]
    pub fn plain_integer(&self) -> Option<i64> {
        if self.as_number().is_some() { self.as_integer() } else { self.leading_integer() }
    }

    #[inline(never)]
    fn leading_integer(&self) -> Option<i64> {
        let text = self.as_string()?;
        if text.is_empty() {
            return (!self.is_sql_null()).then_some(0);
        }
        let mut integer = 0;
        for (count, byte) in text.iter().enumerate() {
            match byte {
                b'0'..=b'9' if count < 17 => integer = integer * 10 + i64::from(byte - b'0'),
                b'0'..=b'9' | b'.' => return None,
                b'+' | b'-' if count == 0 => return None,
                b'E' | b'e' if count > 0 => return None,
                _ => break,
            }
        }
        Some(integer)
    }

    /// Whether this is NAN, which the `=` of ObjectScript finds equal to nothing.
    #[inline]
    pub fn is_nan(&self) -> bool {
        self.as_double().is_some_and(f64::is_nan)
    }

    /// The value read as an integer: cut toward zero, and saturating.
    #[inline(always)]
    pub fn integer(&self) -> Result<i64, ArithmeticError> {
        match self.as_integer() {
            Some(integer) => Ok(integer),
            None => self.truncated(),
        }
    }

    #[inline(never)]
    fn truncated(&self) -> Result<i64, ArithmeticError> {
        self.plain_integer().map_or_else(|| Ok(self.number()?.truncated()), Ok)
    }

    /// The value read as a truth value.
    #[inline]
    pub fn truth(&self) -> Result<bool, ArithmeticError> {
        Ok(!self.number()?.is_zero())
    }

    /// The number that this is the canonical form of, however it is held.
    #[inline]
    pub fn canonical_number(&self) -> Option<Decimal> {
        match self.as_string() {
            Some(bytes) => Decimal::parse_canonical(bytes),
            None => self.as_number(),
        }
    }

    /// The value, unless it is [`Self::OMITTED`].
    #[inline]
    pub fn given(self) -> Option<Self> {
        (!self.is_omitted()).then_some(self)
    }

    /// What a global or another job gets of it: only the text of an object.
    #[inline]
    pub fn outside_process(self) -> Self {
        if self.as_object().is_some() { self.text()[..].into() } else { self }
    }

    /// The strings joined, with one copy of each.
    #[inline]
    pub fn concat(parts: &[&[u8]]) -> Self {
        if parts.iter().map(|part| part.len()).sum::<usize>() > SHORT_CAPACITY {
            return Self::long(parts);
        }
        let (bytes, length) = parts.iter().fold((0, 0), |(bytes, length), part| {
            (bytes | gathered(part) << (8 * length), length + part.len())
        });
        Self::short(bytes, length)
    }

    #[inline(always)]
    pub fn of_byte(byte: u8) -> Self {
        Self::short(byte.into(), 1)
    }

    /// The byte of a string that has only one.
    #[inline(always)]
    pub fn as_byte(&self) -> Option<u8> {
        let [payload, meta] = self.words();
        (meta == Self::of_byte(0).words()[1]).then(|| payload.to_ne_bytes()[0])
    }

    /// The first byte of a string, or zero if it is empty.
    #[inline(always)]
    pub(super) fn first_byte(&self) -> Option<u8> {
        self.as_short().map(|(bytes, _)| bytes as u8).or_else(|| self.as_string()?.first().copied())
    }

    /// Both joined, if they are short strings or integers, and the whole is short.
    #[inline(always)]
    pub fn short_join(&self, tail: &Self) -> Option<Self> {
        let ((bytes, length), (more, further)) = (self.short_text()?, tail.short_text()?);
        (length + further <= SHORT_CAPACITY)
            .then(|| Self::short(bytes | more << (8 * length), length + further))
    }

    #[inline(always)]
    pub(super) fn short_text(&self) -> Option<(u128, usize)> {
        if self.as_integer().is_some() { self.spelled().as_short() } else { self.as_short() }
    }

    /// A hash of its text, for a table that nobody would gain by flooding.
    #[inline(always)]
    pub fn quick_hash(&self) -> u64 {
        match self.as_short() {
            Some((bytes, _)) => FxBuildHasher.hash_one(bytes),
            None => hash_of_text(&self.text()),
        }
    }

    /// Appends the value's text to `out`.
    #[inline(always)]
    pub fn write_to(&self, out: &mut Vec<u8>) {
        match self.short_text() {
            // A copy of a fixed size needs no call.
            Some((bytes, length)) => {
                let end = out.len() + length;
                out.extend_from_slice(&bytes.to_le_bytes());
                out.truncate(end);
            }
            None => out.extend_from_slice(&self.text()),
        }
    }

    /// Appends `tail`, in place when nobody shares the string.
    #[inline(always)]
    pub fn append(&mut self, tail: &[u8]) {
        if !self.extend(tail) {
            self.append_to_copy(tail);
        }
    }

    #[inline(never)]
    fn append_to_copy(&mut self, tail: &[u8]) {
        *self = Self::concat(&[&self.text(), tail]);
    }

    #[inline(never)]
    fn reads_as(&self, other: &Self) -> bool {
        match (self.as_number(), other.as_number()) {
            (Some(ours), Some(theirs)) => ours == theirs,
            // No decimal starts with a letter, and spelling one out takes time.
            (Some(_), None) if matches!(other.as_string(), Some([b'A'..=0xFF, ..])) => false,
            _ => *self.text() == *other.text(),
        }
    }
}

#[inline(never)]
fn hash_of_text(text: &[u8]) -> u64 {
    if text.len() > SHORT_CAPACITY {
        FxBuildHasher.hash_one(text)
    } else {
        FxBuildHasher.hash_one(gathered(text))
    }
}

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);

/// What [`eight_digits`] has given for a positive number, as text without its leading zeros, and the length of that.
#[inline(always)]
fn significant(digits: u64) -> (u64, usize) {
    let zeros = digits.trailing_zeros() as usize / 8;
    ((digits | ZEROS) >> (8 * zeros), 8 - zeros)
}

/// The digits of a number below 10^8, one in each byte, the first in the lowest. The halves are divided
/// side by side in one word, and then the quarters, by multiplying with a reciprocal.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let halves = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((halves * 10_486) >> 20) & 0x7F_0000_007F;
    let quarters = hundreds | ((halves - hundreds * 100) << 16);
    let tens = ((quarters * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | ((quarters - tens * 10) << 8)
}

/// Up to [`SHORT_CAPACITY`] bytes as [`Value::short`] takes them. Two loads that overlap cover any length.
#[inline(always)]
pub(super) fn gathered(text: &[u8]) -> u128 {
    let length = text.len();
    match length {
        0 => 0,
        1..4 => {
            let byte = |index: usize| u32::from(text[index]) << (8 * index);
            (byte(0) | byte(length / 2) | byte(length - 1)).into()
        }
        4..8 => {
            let word = |at: usize| u64::from(u32::from_le_bytes(bytes_at(text, at))) << (8 * at);
            (word(0) | word(length - 4)).into()
        }
        _ => {
            let word = |at: usize| u64::from_le_bytes(bytes_at(text, at));
            u128::from(word(length - 8) >> 8 >> (8 * (SHORT_CAPACITY - length))) << 64 | u128::from(word(0))
        }
    }
}

#[inline(always)]
fn bytes_at<const N: usize>(text: &[u8], start: usize) -> [u8; N] {
    text[start..start + N].try_into().unwrap_or([0; N])
}

impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::EMPTY
    }
}

/// M's `=`: the values read as the same string.
impl PartialEq for Value {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        if self.is_comparable_by_identity(other) {
            self.is_same(other)
        } else if self.is_empty() || other.is_empty() {
            self.is_empty() && other.is_empty()
        } else {
            self.reads_as(other)
        }
    }
}

impl Eq for Value {}

impl From<Decimal> for Value {
    #[inline]
    fn from(number: Decimal) -> Self {
        if number.exponent == 0 && number.mantissa.unsigned_abs() < Decimal::INTEGER_LIMIT as u64 {
            Self::small_integer(number.mantissa)
        } else {
            Self::other_decimal(number)
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(integer: i64) -> Self {
        if integer.unsigned_abs() < Decimal::INTEGER_LIMIT as u64 {
            Self::small_integer(integer)
        } else {
            Decimal::from(integer).into()
        }
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(integer: i32) -> Self {
        Self::small_integer(integer.into())
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Self {
        i64::try_from(count).unwrap_or(i64::MAX).into()
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::small_integer(truth.into())
    }
}

impl From<&[u8]> for Value {
    #[inline(always)]
    fn from(text: &[u8]) -> Self {
        #[inline(never)]
        fn long(text: &[u8]) -> Value {
            Value::long(&[text])
        }
        if text.len() > SHORT_CAPACITY { long(text) } else { Self::short(gathered(text), text.len()) }
    }
}

impl From<Vec<u8>> for Value {
    fn from(text: Vec<u8>) -> Self {
        text[..].into()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.as_bytes().into()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&display::text(&self.text()))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_string() {
            Some(bytes) => write!(f, "\"{}\"", bytes.escape_ascii()),
            None => write!(f, "{self}"),
        }
    }
}

/// The bytes of a value read as a string.
pub enum Text<'a> {
    Borrowed(&'a [u8]),
    /// A number's, as a string.
    Spelled(Value),
}

impl Deref for Text<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Spelled(string) => string.as_string().unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_of_every_length_are_spelled() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = (0..18).flat_map(|power| [-1, 0, 1].map(|offset| 10_i64.pow(power) + offset));
        let others = (0..2000).map(|round| random.i64(0..10_i64.pow(1 + round % 18)));
        for integer in edges.chain(others).chain(0..10_000).flat_map(|size| [size, -size]) {
            assert_eq!(Value::from(integer).to_string(), integer.to_string());
        }
    }
}
