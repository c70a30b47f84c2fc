//! A long string remembers how far it was last read, so that a loop over its pieces or characters
//! takes linear time. A bookmark states a fact about bytes that never change, so no program can see it.

use super::Value;

/// What a bookmark counts.
#[derive(Clone, Copy)]
pub enum BookmarkUnit {
    Delimiters(u8),
    /// Valid UTF-8 characters.
    Characters,
    /// UTF-16 code units.
    Units,
}

/// The first `offset` bytes hold `count` of what is counted, and end with the last of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bookmark {
    pub count: usize,
    pub offset: usize,
}

const FIELD_BITS: u32 = 24;
const FIELD: u64 = (1 << FIELD_BITS) - 1;

impl BookmarkUnit {
    #[inline]
    fn code(self) -> u64 {
        match self {
            Self::Delimiters(byte) => byte.into(),
            Self::Characters => 0x100,
            Self::Units => 0x101,
        }
    }
}

impl Value {
    /// The bookmark, or else the start.
    #[inline]
    pub fn bookmark(&self, counted: BookmarkUnit) -> Bookmark {
        match self.note().map(|note| note.get()) {
            Some(note) if note >> (2 * FIELD_BITS) == counted.code() => {
                Bookmark { count: (note >> FIELD_BITS & FIELD) as usize, offset: (note & FIELD) as usize }
            }
            _ => Bookmark::default(),
        }
    }

    #[inline]
    pub fn set_bookmark(&self, counted: BookmarkUnit, Bookmark { count, offset }: Bookmark) {
        if let Some(note) = self.note().filter(|_| offset as u64 <= FIELD) {
            note.set(counted.code() << (2 * FIELD_BITS) | (count as u64) << FIELD_BITS | offset as u64);
        }
    }
}
