//! Subscripts and their collation: numbers by size, then strings by bytes.
//!
//! The empty string is the first string, as it is among GT.M's locals.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Decimal, Value};

/// A value as a key. A string in canonical numeric form has become its number.
#[derive(Clone, Debug, Default)]
pub struct Subscript(pub(super) Value);

impl Subscript {
    pub const EMPTY: Self = Self(Value::EMPTY);

    #[inline]
    pub fn value(&self) -> &Value {
        &self.0
    }

    #[inline]
    pub fn into_value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn compare_mixed(&self, other: &Self) -> Ordering {
        match (self.0.as_string(), other.0.as_string()) {
            (Some(ours), Some(theirs)) => ours.cmp(theirs),
            (None, Some(_)) => Ordering::Less,
            (Some(_), None) => Ordering::Greater,
            (None, None) => self.0.as_number().cmp(&other.0.as_number()),
        }
    }
}

impl From<&Value> for Subscript {
    #[inline]
    fn from(value: &Value) -> Self {
        Self(match value.as_string().and_then(Decimal::parse_canonical) {
            Some(number) => number.into(),
            None => value.clone(),
        })
    }
}

impl From<i64> for Subscript {
    fn from(integer: i64) -> Self {
        Self(integer.into())
    }
}

impl From<&str> for Subscript {
    fn from(text: &str) -> Self {
        Self::from(&Value::from(text))
    }
}

impl Ord for Subscript {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Value::Integer(ours), Value::Integer(theirs)) => ours.cmp(theirs),
            (Value::Short { length, bytes }, Value::Short { length: their_length, bytes: theirs }) => {
                (words(bytes), length).cmp(&(words(theirs), their_length))
            }
            _ => self.compare_mixed(other),
        }
    }
}

/// A short string as two overlapping words that order as its zero-padded bytes do.
#[inline]
fn words(bytes: &[u8; 14]) -> (u64, u64) {
    let word = |chunk: Option<&[u8; 8]>| chunk.map_or(0, |chunk| u64::from_be_bytes(*chunk));
    (word(bytes.first_chunk()), word(bytes.last_chunk()))
}

impl PartialOrd for Subscript {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Subscript {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Subscript {}

impl Hash for Subscript {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.text().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_come_before_strings() {
        let sorted = ["-10", "-.5", "0", ".25", "2", "10", "100000000000000000000"]
            .into_iter()
            .chain(["", "\0", "-0", "01", "1.0", "1E3", "a", "a\0", "abcdefghijklmn", "abcdefghijklmno", "b"])
            .map(Subscript::from)
            .collect::<Vec<_>>();
        for (index, ours) in sorted.iter().enumerate() {
            for (other_index, theirs) in sorted.iter().enumerate() {
                assert_eq!(ours.cmp(theirs), index.cmp(&other_index), "{ours:?} and {theirs:?}");
            }
        }
    }
}
