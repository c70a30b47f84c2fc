//! How the characters of a device are stored.

use crate::lang::m::error::Fault;
use crate::lang::m::error::functions::BADCHSET;
use crate::value::{Chset, Value, character};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Bytes,
    Utf8,
    /// Until a byte order mark has been read or written.
    Utf16,
    Utf16Big,
    Utf16Little,
}

const NAMES: [(&str, Encoding); 5] = [
    ("M", Encoding::Bytes),
    ("UTF-8", Encoding::Utf8),
    ("UTF-16", Encoding::Utf16),
    ("UTF-16BE", Encoding::Utf16Big),
    ("UTF-16LE", Encoding::Utf16Little),
];

impl Encoding {
    pub fn of(chset: Chset) -> Self {
        if chset == Chset::M { Self::Bytes } else { Self::Utf8 }
    }

    pub fn named(name: &Value) -> Result<Self, Fault> {
        let found = NAMES.iter().find(|(known, _)| known.as_bytes().eq_ignore_ascii_case(&name.text()));
        found.map(|(_, encoding)| *encoding).ok_or_else(|| BADCHSET.with([name.clone()]))
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(_, encoding)| *encoding == self).map_or("", |(name, _)| name)
    }

    /// How the program's side of the text is counted.
    #[inline]
    pub fn chset(self) -> Chset {
        if self == Self::Bytes { Chset::M } else { Chset::Utf8 }
    }

    #[inline]
    pub fn is_wide(self) -> bool {
        !matches!(self, Self::Bytes | Self::Utf8)
    }

    /// UTF-8 text as UTF-16.
    pub fn widen(self, text: &[u8]) -> Vec<u8> {
        let order = if self == Self::Utf16Little { u16::to_le_bytes } else { u16::to_be_bytes };
        String::from_utf8_lossy(text).encode_utf16().flat_map(order).collect()
    }

    /// How many bytes one character of the program's takes when it is stored.
    pub fn stored_length(self, character: &[u8]) -> usize {
        match (self.is_wide(), character.len()) {
            (true, ..4) => 2,
            (_, length) => length,
        }
    }

    /// The encoding that a file starting with `bytes` has, and the length of its byte order mark.
    pub fn by_mark(self, bytes: &[u8]) -> (Self, usize) {
        match (self, bytes) {
            (Self::Utf8, [0xEF, 0xBB, 0xBF, ..]) => (self, 3),
            (Self::Utf16 | Self::Utf16Little, [0xFF, 0xFE, ..]) => (Self::Utf16Little, 2),
            (Self::Utf16 | Self::Utf16Big, [0xFE, 0xFF, ..]) => (Self::Utf16Big, 2),
            _ => (self, 0),
        }
    }

    /// Appends the first stored character to `text`, and tells how many bytes it took.
    /// It is `None` until the whole of one is there.
    pub fn take(self, stored: &[u8], text: &mut Vec<u8>) -> Option<usize> {
        let lead = *stored.first()?;
        if self.is_wide() {
            let order = if self == Self::Utf16Little { u16::from_le_bytes } else { u16::from_be_bytes };
            let units = stored.as_chunks().0.iter().copied().map(order);
            let found =
                char::decode_utf16(units).next()?.ok().or((stored.len() >= 4).then_some('\u{FFFD}'))?;
            character::push(text, found);
            return Some(2 * found.len_utf16());
        }
        let expected = if self == Self::Utf8 { (lead.leading_ones() as usize).clamp(1, 4) } else { 1 };
        let length = 1 + stored[1..]
            .iter()
            .take(expected - 1)
            .take_while(|byte| character::is_follower(**byte))
            .count();
        if length < expected && length == stored.len() {
            return None;
        }
        text.extend_from_slice(&stored[..length]);
        Some(length)
    }

    /// The characters in `text`.
    pub fn count(self, text: &[u8]) -> usize {
        if self == Self::Bytes { text.len() } else { character::split(text).count() }
    }

    /// The code of the character that `text` starts with, or -1.
    pub fn code(self, text: &[u8]) -> i64 {
        let first = character::first(text).filter(|_| self != Self::Bytes).map(u32::from);
        first.or(text.first().copied().map(u32::from)).map_or(-1, i64::from)
    }
}
