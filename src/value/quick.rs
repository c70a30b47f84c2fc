//! Answers that need only a value's own two words, or little more. Each gives nothing where it would take longer.

use std::ops::Range;

use super::packed::SHORT_CAPACITY;
use super::scan::{BLOCK, block_hits};
use super::{Decimal, Value};

/// A short constant in both forms that a value which equals it may have.
#[derive(Clone, Copy)]
pub struct Literal {
    as_string: [u64; 2],
    /// The least of all, which no value holds, if it is none.
    as_integer: i64,
}

/// An integer that a value holds as such. The compiler makes better code of an `Option` of this than of a value.
#[derive(Clone, Copy)]
pub struct SmallInteger(i64);

impl SmallInteger {
    /// It gives nothing for some of the greatest either, since this test takes only two instructions.
    #[inline(always)]
    pub fn new(integer: i64) -> Option<Self> {
        const _: () = assert!(i64::MAX / 16 < Decimal::INTEGER_LIMIT - 1);
        integer.checked_mul(16).map(|_| Self(integer))
    }
}

impl From<u32> for SmallInteger {
    #[inline(always)]
    fn from(integer: u32) -> Self {
        Self(integer.into())
    }
}

impl From<SmallInteger> for Value {
    #[inline(always)]
    fn from(integer: SmallInteger) -> Self {
        Self::small_integer(integer.0)
    }
}

/// A string that a value holds in place. The compiler knows that a value made of this owns nothing.
#[derive(Clone, Copy)]
pub struct ShortString {
    bytes: [u64; 2],
    length: u8,
}

impl ShortString {
    pub fn new(value: &Value) -> Option<Self> {
        value
            .as_short()
            .map(|(bytes, length)| Self { bytes: [bytes as u64, (bytes >> 64) as u64], length: length as u8 })
    }
}

impl From<ShortString> for Value {
    #[inline(always)]
    fn from(ShortString { bytes: [low, high], length }: ShortString) -> Self {
        Self::short(u128::from(high << 8 >> 8) << 64 | u128::from(low), length.into())
    }
}

/// By a length, the bits of so many bytes.
static MASKS: [u128; SHORT_CAPACITY + 1] = {
    let (mut masks, mut length) = ([0; _], 0);
    while length <= SHORT_CAPACITY {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

impl Value {
    /// The value as a truth value, in both dialects.
    #[inline(always)]
    pub fn plain_truth(&self) -> Option<bool> {
        if let Some(integer) = self.as_integer() {
            return Some(integer != 0);
        }
        match self.as_short()? {
            (bytes, 1) => Some(matches!(bytes as u8, b'1'..=b'9')),
            (bytes, _) => (!(b'+'..=b'9').contains(&(bytes as u8))).then_some(false),
        }
    }

    /// M's `=`.
    #[inline(always)]
    pub fn plainly_equals(&self, other: &Self) -> Option<bool> {
        self.is_comparable_by_identity(other).then(|| self.is_same(other))
    }

    pub fn as_literal(&self) -> Option<Literal> {
        let text = Self::from(&self.text()[..]);
        text.as_short().filter(|_| self.as_integer().is_some() || self.as_short().is_some())?;
        let as_integer = text.canonical_number().and_then(|number| Self::from(number).as_integer());
        Some(Literal { as_string: text.words(), as_integer: as_integer.unwrap_or(i64::MIN) })
    }

    /// M's `=`.
    #[inline(always)]
    pub fn is(&self, literal: Literal) -> Option<bool> {
        match self.as_integer() {
            Some(integer) => Some(integer == literal.as_integer),
            None if self.as_short().is_some() => Some(self.words() == literal.as_string),
            None => self.long_length().map(|_| false),
        }
    }

    /// Some bytes of a string, which must have them all.
    #[inline(always)]
    pub fn substring(&self, Range { start, end }: Range<usize>) -> Option<Self> {
        let Some(mask) = MASKS.get(end.wrapping_sub(start)) else { return self.long_substring(start..end) };
        // One load serves any length, and the processor need not guess which it is.
        let (block, skip) = match self.as_shared() {
            Some(text) => {
                let from = start.min(text.len().checked_sub(BLOCK)?);
                (u128::from_le_bytes(*text.get(from..from + BLOCK)?.first_chunk()?), start - from)
            }
            None => (self.as_short()?.0, start),
        };
        Some(Self::short(block >> (8 * (skip % BLOCK)) & mask, end - start))
    }

    #[inline(never)]
    fn long_substring(&self, part: Range<usize>) -> Option<Self> {
        Some(Self::long(&[self.as_string()?.get(part)?]))
    }

    /// A bit for each place of `byte`, and the length, of a string that is shorter than 64 bytes.
    #[inline(always)]
    pub fn places_of(&self, byte: u8) -> Option<(u64, usize)> {
        let Some(text) = self.as_shared() else {
            let (bytes, length) = self.as_short()?;
            return Some((block_hits(bytes, byte) & ((1 << length) - 1), length));
        };
        let hits = |block: &[u8; BLOCK]| block_hits(u128::from_le_bytes(*block), byte);
        let (last, length) = (text.last_chunk()?, text.len());
        let whole = match text.as_chunks().0 {
            [a] => hits(a),
            [a, b] => hits(a) | hits(b) << BLOCK,
            [a, b, c] => hits(a) | hits(b) << BLOCK | hits(c) << (2 * BLOCK),
            _ => return None,
        };
        Some((whole | hits(last) << (length - BLOCK), length))
    }

    /// Appends what [`Self::as_short`] has given, if this is a short string and stays one.
    #[inline(always)]
    pub fn push_short(&mut self, more: u128, further: usize) -> Option<()> {
        let (bytes, length) =
            self.as_short().filter(|(_, length)| !self.is_shared() && length + further <= SHORT_CAPACITY)?;
        *self = Self::short(bytes | more << (8 * length), length + further);
        Some(())
    }

    /// Both joined, if the whole is not long.
    #[inline(never)]
    pub fn brief_join(&self, tail: &Self) -> Option<Self> {
        const MOST_BYTES: usize = 4096;
        if let Some(whole) = self.short_join(tail) {
            return Some(whole);
        }
        let (head, tail) = (self.text(), tail.text());
        (head.len() + tail.len() <= MOST_BYTES).then(|| Self::concat(&[&head, &tail]))
    }

    /// Writes its text at the start of `room`, and gives the length. It may spoil some bytes after that.
    #[inline(always)]
    pub fn copy_into(&self, room: &mut [u8]) -> Option<usize> {
        if let Some((bytes, length)) = self.short_text() {
            // A copy of a fixed size needs no call.
            *room.first_chunk_mut()? = bytes.to_le_bytes();
            return Some(length);
        }
        let text = self.text();
        room.get_mut(..text.len())?.copy_from_slice(&text);
        Some(text.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Numbers;
    use crate::value::scan::WINDOW;

    fn samples() -> Vec<Value> {
        let texts =
            ["", "0", "1", "7", "01", "1E3", "-1", "+1", ".5", ".", "a", " 1", "1a", "\0", "INF", "0.0"];
        let long = ["123456789012345", "1234567890123456", "a^bc^^def^ghij^klmno^pqrstu^vwxyzab^"];
        let numbers = [0, 1, -1, 7, 1000, 123_456_789_012_345, 1_234_567_890_123_456_i64].map(Value::from);
        let others =
            [Value::from(".5").number().unwrap().into(), Value::double(1.0), Value::object(1, &[b"1@A"])];
        texts.into_iter().chain(long).map(Value::from).chain(numbers).chain(others).collect()
    }

    #[test]
    fn a_quick_answer_is_the_full_one() {
        for left in samples() {
            for numbers in [Numbers::Gtm, Numbers::Iris] {
                assert!(left.plain_truth().is_none_or(|it| Ok(it) == numbers.truth(&left)), "{left:?}");
            }
            for right in samples() {
                let by_literal = right.as_literal().and_then(|literal| left.is(literal));
                for answer in [left.plainly_equals(&right), by_literal].into_iter().flatten() {
                    assert_eq!(answer, left == right, "{left:?}={right:?}");
                }
                assert_eq!(left.brief_join(&right), Some(Value::concat(&[&left.text(), &right.text()])));
            }
        }
    }

    #[test]
    fn every_part_of_a_string_is_found() {
        let bytes: Vec<u8> = (0..70).map(|index| index % 7).collect();
        for text in (0..bytes.len()).map(|length| &bytes[..length]) {
            let whole = Value::from(text);
            for part in (0..=text.len()).flat_map(|end| (0..=end).map(move |start| start..end)) {
                assert!(whole.substring(part.clone()).unwrap().as_string() == Some(&text[part]));
            }
            let zeros = text.iter().rfold(0_u64, |places, byte| places << 1 | u64::from(*byte == 0));
            assert_eq!(whole.places_of(0), (text.len() < WINDOW).then_some((zeros, text.len())));
        }
    }
}
