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

    /// The key for an integer, or for a string that does not start as numbers and objects do.
    #[inline(always)]
    pub fn plain(value: &Value) -> Option<Self> {
        if Self::is_plain(value) { Some(Self(value.clone())) } else { None }
    }

    /// The same, but not for a long string.
    #[inline(always)]
    pub fn short(value: &Value) -> Option<Self> {
        if value.is_shared() { None } else { Self::plain(value) }
    }

    #[inline(always)]
    pub(super) fn is_plain(value: &Value) -> bool {
        value.as_integer().is_some() || value.first_byte().is_some_and(|byte| !(b'-'..=b'9').contains(&byte))
    }

    /// Whether it is a number, or a string of 1 to `most` bytes. That must be no less than any short string has.
    #[inline(always)]
    pub fn is_brief(&self, most: usize) -> bool {
        self.0.as_number().is_some()
            || self.0.as_short().is_some_and(|(_, length)| length > 0)
            || self.0.long_length().is_some_and(|length| length <= most)
    }

    /// As [`Value::quick_hash`], but it spells no integer, since a key has only one form.
    #[inline(always)]
    pub fn quick_hash(&self) -> u64 {
        self.0.as_integer().map_or_else(|| self.0.quick_hash(), i64::cast_unsigned)
    }

    /// For a string that starts as a number does.
    #[inline(never)]
    fn of_numeral(value: &Value) -> Self {
        Self(value.as_string().and_then(Decimal::parse_canonical).map_or_else(|| value.clone(), Value::from))
    }

    #[inline(never)]
    fn compare_mixed(&self, other: &Self) -> Ordering {
        match (self.0.as_string(), other.0.as_string()) {
            _ if self.0.is_same(&other.0) => Ordering::Equal,
            (Some([]), _) if self.0.is_sql_null() => Ordering::Greater,
            (_, Some([])) if other.0.is_sql_null() => Ordering::Less,
            (Some(ours), Some(theirs)) => compare_bytes(ours, theirs),
            (None, Some(_)) => Ordering::Less,
            (Some(_), None) => Ordering::Greater,
            (None, None) => self.0.as_number().cmp(&other.0.as_number()),
        }
    }
}

impl From<&Value> for Subscript {
    #[inline(always)]
    fn from(value: &Value) -> Self {
        match value.as_string() {
            Some([b'-'..=b'9', ..]) => Self::of_numeral(value),
            _ => Self(value.clone()),
        }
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
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.0.as_integer(), other.0.as_integer()) {
            (Some(ours), Some(theirs)) => ours.cmp(&theirs),
            (Some(_), None) if other.0.as_string().is_some() => Ordering::Less,
            (None, Some(_)) if self.0.as_string().is_some() => Ordering::Greater,
            _ => self.0.compare_short(&other.0).unwrap_or_else(|| self.compare_mixed(other)),
        }
    }
}

/// Keys are short and mostly differ early, where this is quicker than a call to `memcmp`.
#[inline]
pub fn compare_bytes(mut ours: &[u8], mut theirs: &[u8]) -> Ordering {
    while let Some((our_word, our_rest)) = ours.split_first_chunk()
        && let Some((their_word, their_rest)) = theirs.split_first_chunk()
    {
        if our_word != their_word {
            return u64::from_be_bytes(*our_word).cmp(&u64::from_be_bytes(*their_word));
        }
        (ours, theirs) = (our_rest, their_rest);
    }
    // Loads that overlap cover what is left of the shorter one.
    let length = ours.len().min(theirs.len());
    let word = |bytes: &[u8]| match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(first), Some(last)) => {
            u64::from(u32::from_be_bytes(*first)) << 32 | u64::from(u32::from_be_bytes(*last))
        }
        _ if bytes.is_empty() => 0,
        _ => u32::from_be_bytes([0, bytes[0], bytes[length / 2], bytes[length - 1]]).into(),
    };
    word(&ours[..length]).cmp(&word(&theirs[..length])).then(ours.len().cmp(&theirs.len()))
}

impl PartialOrd for Subscript {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Subscript {
    /// A quick test, which may say no of subscripts that differ. An integer has only one form.
    #[inline(always)]
    pub fn plainly_differs(&self, other: &Self) -> bool {
        !self.0.is_same(&other.0) && self.0.as_integer().or(other.0.as_integer()).is_some()
    }
}

impl PartialEq for Subscript {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0) || !self.plainly_differs(other) && self.cmp(other).is_eq()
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

    #[test]
    fn bytes_compare_as_slices_do() {
        let changed = |(length, at)| (0..length).map(|index| if index == at { 200 } else { 0 }).collect();
        let texts: Vec<Vec<u8>> =
            (0..19).flat_map(|length| (0..=length).map(move |at| (length, at))).map(changed).collect();
        for (ours, theirs) in texts.iter().flat_map(|ours| texts.iter().map(move |theirs| (ours, theirs))) {
            assert_eq!(compare_bytes(ours, theirs), ours.cmp(theirs), "{ours:?} {theirs:?}");
        }
    }
}
