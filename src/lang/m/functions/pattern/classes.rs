//! Which characters the pattern codes stand for.

use unicode_general_category::{GeneralCategory, get_general_category};

use crate::value::character;

/// A set of classes. Each character is in exactly one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Classes(u8);

impl Classes {
    const CONTROL: Self = Self(1);
    const DIGIT: Self = Self(2);
    const PUNCTUATION: Self = Self(4);
    const LOWER: Self = Self(8);
    const UPPER: Self = Self(16);
    /// Letters without case, and numerals beyond ASCII.
    const CASELESS: Self = Self(32);
    pub const EVERYTHING: Self = Self(63);

    /// The classes of an upper-case pattern code.
    pub fn of_code(code: u8) -> Option<Self> {
        Some(match code {
            b'A' => Self::LOWER.union(Self::UPPER).union(Self::CASELESS),
            b'C' => Self::CONTROL,
            b'E' => Self::EVERYTHING,
            b'L' => Self::LOWER,
            b'N' => Self::DIGIT,
            b'P' => Self::PUNCTUATION,
            b'U' => Self::UPPER,
            _ => return None,
        })
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// One character of the text being matched.
pub trait Symbol: Copy {
    fn class(self) -> Classes;
    fn has_code(self, code: u32) -> bool;
}

/// A character of the M set, whose upper half is DEC's multinational one.
impl Symbol for u8 {
    #[inline]
    fn class(self) -> Classes {
        static TABLE: [Classes; 256] = {
            let mut table = [Classes::PUNCTUATION; 256];
            let mut index = 0;
            while index < table.len() {
                table[index] = match index as u8 {
                    byte if character::is_control_byte(byte) => Classes::CONTROL,
                    b'0'..=b'9' => Classes::DIGIT,
                    b'A'..=b'Z' | 192..=207 | 209..=221 => Classes::UPPER,
                    b'a'..=b'z' | 170 | 186 | 223..=239 | 241..=253 => Classes::LOWER,
                    _ => Classes::PUNCTUATION,
                };
                index += 1;
            }
            table
        };
        TABLE[usize::from(self)]
    }

    #[inline]
    fn has_code(self, code: u32) -> bool {
        u32::from(self) == code
    }
}

/// A UTF-8 character, or `None` for a byte that starts none.
impl Symbol for Option<char> {
    fn class(self) -> Classes {
        let Some(character) = self else { return Classes::CONTROL };
        if character.is_ascii() {
            return (character as u8).class();
        }
        match get_general_category(character) {
            GeneralCategory::LowercaseLetter => Classes::LOWER,
            GeneralCategory::UppercaseLetter => Classes::UPPER,
            category if category.abbreviation().starts_with(['L', 'N']) => Classes::CASELESS,
            _ if character::is_printable(character) => Classes::PUNCTUATION,
            _ => Classes::CONTROL,
        }
    }

    fn has_code(self, code: u32) -> bool {
        self.map(u32::from) == Some(code)
    }
}

/// The same, where the decimal digits of every script are digits.
#[derive(Clone, Copy)]
pub struct AnyDigit(pub Option<char>);

impl Symbol for AnyDigit {
    fn class(self) -> Classes {
        match self.0.map(get_general_category) {
            Some(GeneralCategory::DecimalNumber) => Classes::DIGIT,
            _ => self.0.class(),
        }
    }

    fn has_code(self, code: u32) -> bool {
        self.0.has_code(code)
    }
}

/// A UTF-16 code unit.
impl Symbol for u16 {
    fn class(self) -> Classes {
        char::from_u32(self.into()).class()
    }

    fn has_code(self, code: u32) -> bool {
        u32::from(self) == code
    }
}
