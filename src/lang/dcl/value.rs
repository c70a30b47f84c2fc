//! What a symbol holds, and what it is called.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use crate::host::Bytes;
use crate::value::{MapKey, display};

/// The most bytes in a string, and in a command after substitution.
pub const LONGEST: usize = 8192;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Integer(i32),
    String(Bytes),
}

impl Value {
    /// A string that is no number counts as 1 if it starts like TRUE or YES, and otherwise as 0.
    pub fn integer(&self) -> i32 {
        match self {
            Self::Integer(integer) => *integer,
            Self::String(text) => {
                number(text).unwrap_or_else(|| matches!(text.first(), Some(b'T' | b't' | b'Y' | b'y')).into())
            }
        }
    }

    pub fn is_true(&self) -> bool {
        self.integer() & 1 == 1
    }

    pub fn bytes(&self) -> Cow<'_, [u8]> {
        match self {
            Self::Integer(integer) => integer.to_string().into_bytes().into(),
            Self::String(text) => Cow::Borrowed(text),
        }
    }

    /// For a value that is a name or a keyword.
    pub fn text(&self) -> String {
        lossy(&self.bytes())
    }
}

/// As an expression would have it, with a symbol for each control character.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::String(text) => write!(f, "\"{}\"", display::with_symbols(text).replace('"', "\"\"")),
        }
    }
}

impl From<i32> for Value {
    fn from(integer: i32) -> Self {
        Self::Integer(integer)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Integer(count.try_into().unwrap_or(i32::MAX))
    }
}

/// Lexical functions answer a question with a word.
impl From<bool> for Value {
    fn from(is_so: bool) -> Self {
        if is_so { "TRUE" } else { "FALSE" }.into()
    }
}

impl From<&[u8]> for Value {
    fn from(text: &[u8]) -> Self {
        Self::String(text.into())
    }
}

impl From<Vec<u8>> for Value {
    fn from(text: Vec<u8>) -> Self {
        Self::String(text.into())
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

impl Default for Value {
    fn default() -> Self {
        "".into()
    }
}

/// The integer that all of `text` spells, with any sign and radix. What overflows 32 bits is lost.
pub fn number(text: &[u8]) -> Option<i32> {
    let (sign, unsigned) = match text.trim_ascii() {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (radix, digits) = match unsigned {
        [b'%', b'X' | b'x', digits @ ..] => (16, digits),
        [b'%', b'O' | b'o', digits @ ..] => (8, digits),
        [b'%', b'D' | b'd', digits @ ..] | digits => (10, digits),
    };
    let add = |sum: u32, digit: &u8| {
        Some(sum.wrapping_mul(radix).wrapping_add(char::from(*digit).to_digit(radix)?))
    };
    let magnitude = digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())?;
    Some(magnitude.cast_signed().wrapping_mul(sign))
}

pub fn lossy(bytes: &[u8]) -> String {
    display::text(bytes).into_owned()
}

/// The name of a symbol, a label or a logical name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Rc<str>);

impl Name {
    /// In upper case, as DCL reads whatever is not quoted.
    pub fn folded(text: impl AsRef<[u8]>) -> Self {
        Self(lossy(text.as_ref()).to_ascii_uppercase().into())
    }

    pub fn exact(text: &str) -> Self {
        Self(text.into())
    }
}

impl MapKey for Name {}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}
