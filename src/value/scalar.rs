//! One value: a number, a byte string or an object, in 16 bytes.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::{ArithmeticError, Decimal, double, wide};

const SHORT_CAPACITY: usize = 14;

/// A value remembers whether it was made as a number or as a string, but reads as either.
///
/// Build values with `From`, which keeps each in the one variant that it belongs to.
#[derive(Clone)]
pub enum Value {
    /// An integer below [`Decimal::INTEGER_LIMIT`] in magnitude.
    Integer(i64),
    /// Any other number. The fields are a [`Decimal`]'s, spelled out to share a word with the tag.
    Decimal { exponent: i16, mantissa: i64 },
    /// A binary float, which only $DOUBLE and its kin make.
    Double(f64),
    /// A string that fits without an allocation. The unused bytes are zero.
    Short { length: u8, bytes: [u8; SHORT_CAPACITY] },
    /// An alias container: the index of an array in its owner's arena. It reads as `""`.
    Container(u32),
    /// An argument that was left out, or a gap in a list. It reads as `""`, and no variable holds it.
    Omitted,
    /// A longer string, shared until it is changed.
    Long(Rc<Vec<u8>>),
    /// A reference to an object. It reads as its text, and so as its number.
    Object(Rc<Oref>),
}

/// What a value knows of an object.
#[derive(Debug)]
pub struct Oref {
    pub id: u32,
    /// The number and the class: `3@Sample.Person`.
    pub text: Box<[u8]>,
}

const _: () = assert!(size_of::<Option<Value>>() == 16);

impl Value {
    pub const EMPTY: Self = Self::Short { length: 0, bytes: [0; SHORT_CAPACITY] };

    /// The bytes of a value that is held as a string.
    #[inline]
    pub fn as_string(&self) -> Option<&[u8]> {
        match self {
            Self::Short { length, bytes } => Some(&bytes[..usize::from(*length)]),
            Self::Long(bytes) => Some(bytes),
            Self::Container(_) | Self::Omitted => Some(&[]),
            Self::Object(object) => Some(&object.text),
            Self::Integer(_) | Self::Decimal { .. } | Self::Double(_) => None,
        }
    }

    /// The number of a value that is held as a decimal.
    #[inline]
    pub fn as_number(&self) -> Option<Decimal> {
        match *self {
            Self::Integer(mantissa) => Some(Decimal { mantissa, exponent: 0 }),
            Self::Decimal { exponent, mantissa } => Some(Decimal { mantissa, exponent }),
            _ => None,
        }
    }

    /// The value read as a string.
    #[inline]
    pub fn text(&self) -> Text<'_> {
        match self.as_string() {
            Some(bytes) => Text::Borrowed(bytes),
            None => Text::of_number(self),
        }
    }

    /// The value read as a number, as GT.M reads it. [`super::Numbers`] serves both dialects.
    #[inline]
    pub fn number(&self) -> Result<Decimal, ArithmeticError> {
        match self.as_number() {
            Some(number) => Ok(number),
            None => self.converted(),
        }
    }

    fn converted(&self) -> Result<Decimal, ArithmeticError> {
        match self {
            Self::Double(double) => wide::from_double(*double),
            _ => Decimal::parse(self.as_string().unwrap_or_default()),
        }
    }

    /// Whether this is NAN, which the `=` of ObjectScript finds equal to nothing.
    #[inline]
    pub fn is_nan(&self) -> bool {
        matches!(self, Self::Double(double) if double.is_nan())
    }

    /// The value read as an integer: cut toward zero, and saturating.
    #[inline]
    pub fn integer(&self) -> Result<i64, ArithmeticError> {
        match self {
            Self::Integer(integer) => Ok(*integer),
            _ => Ok(self.number()?.truncated()),
        }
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

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Short { length: 0, .. } | Self::Container(_) | Self::Omitted)
    }

    /// The value, unless it is [`Self::Omitted`].
    #[inline]
    pub fn given(self) -> Option<Self> {
        (!matches!(self, Self::Omitted)).then_some(self)
    }

    /// What a global or another job gets of it: only the text of an object.
    #[inline]
    pub fn outside_process(self) -> Self {
        if let Self::Object(object) = &self { object.text[..].into() } else { self }
    }

    /// The strings joined, with at most one copy of each.
    pub fn concat(parts: &[&[u8]]) -> Self {
        let total: usize = parts.iter().map(|part| part.len()).sum();
        if total > SHORT_CAPACITY {
            return Self::Long(Rc::new(parts.concat()));
        }
        let mut bytes = [0; SHORT_CAPACITY];
        for (slot, byte) in bytes.iter_mut().zip(parts.iter().copied().flatten()) {
            *slot = *byte;
        }
        Self::Short { length: total as u8, bytes }
    }

    /// Appends `tail`, in place when nobody shares the string.
    pub fn append(&mut self, tail: &[u8]) {
        if let Self::Long(shared) = self
            && let Some(bytes) = Rc::get_mut(shared)
        {
            bytes.extend_from_slice(tail);
        } else {
            *self = Self::concat(&[&self.text(), tail]);
        }
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// M's `=`: the values read as the same string.
impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(ours), Self::Integer(theirs)) => ours == theirs,
            (_, Self::Short { length: 0, .. }) => self.is_empty(),
            (Self::Short { length, bytes }, Self::Short { length: their_length, bytes: theirs }) => {
                length == their_length && bytes == theirs
            }
            _ => match (self.as_number(), other.as_number()) {
                (Some(ours), Some(theirs)) => ours == theirs,
                _ => *self.text() == *other.text(),
            },
        }
    }
}

impl Eq for Value {}

impl From<Decimal> for Value {
    #[inline]
    fn from(Decimal { mantissa, exponent }: Decimal) -> Self {
        if exponent == 0 && mantissa.unsigned_abs() < Decimal::INTEGER_LIMIT as u64 {
            Self::Integer(mantissa)
        } else {
            Self::Decimal { exponent, mantissa }
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(integer: i64) -> Self {
        if integer.unsigned_abs() < Decimal::INTEGER_LIMIT as u64 {
            Self::Integer(integer)
        } else {
            Decimal::from(integer).into()
        }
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
        Self::Integer(truth.into())
    }
}

impl From<&[u8]> for Value {
    #[inline]
    fn from(text: &[u8]) -> Self {
        if text.len() > SHORT_CAPACITY {
            return Self::Long(Rc::new(text.to_vec()));
        }
        let mut bytes = [0; SHORT_CAPACITY];
        bytes[..text.len()].copy_from_slice(text);
        Self::Short { length: text.len() as u8, bytes }
    }
}

impl From<Vec<u8>> for Value {
    fn from(text: Vec<u8>) -> Self {
        if text.len() > SHORT_CAPACITY { Self::Long(Rc::new(text)) } else { text[..].into() }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

/// The text, with anything that is not UTF-8 replaced.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.text()))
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

/// The bytes of a value read as a string. Integers are spelled out without an allocation.
pub enum Text<'a> {
    Borrowed(&'a [u8]),
    Digits { start: u8, buffer: [u8; 20] },
    Owned(Vec<u8>),
}

impl Text<'_> {
    fn of_number(value: &Value) -> Self {
        let Value::Integer(integer) = *value else {
            let mut bytes = Vec::with_capacity(24);
            match value {
                Value::Double(double) => double::write(&mut bytes, *double),
                _ => value.as_number().unwrap_or_default().write_to(&mut bytes),
            }
            return Self::Owned(bytes);
        };
        let mut buffer = [b'-'; 20];
        let mut start = buffer.len();
        let mut rest = integer.unsigned_abs();
        loop {
            start -= 1;
            buffer[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                break;
            }
        }
        Self::Digits { start: start as u8 - u8::from(integer < 0), buffer }
    }
}

impl Deref for Text<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Digits { start, buffer } => &buffer[usize::from(*start)..],
            Self::Owned(bytes) => bytes,
        }
    }
}
