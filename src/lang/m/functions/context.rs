//! The settings that functions obey, and counting characters under them.

use crate::lang::m::dialect::settings::PatternTable;
use crate::lang::m::error::{Fault, functions::BADCHAR, language::MAXSTRLEN};
use crate::value::{
    Bookmark, BookmarkUnit, Chset, MAX_STRING_LENGTH, MAX_UTF16_LENGTH, Numbers, Value, character, utf16,
};

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub chset: Chset,
    pub numbers: Numbers,
    /// VIEW "BADCHAR": bytes that are not UTF-8 are an error, rather than a character each.
    pub badchar: bool,
    /// $ZDATEFORM: $ZDATE's years have two digits (0), four from 2000 on (1), or always four.
    pub date_form: i32,
    pub pattern_table: PatternTable,
}

/// What positions count: $EXTRACT and $PIECE use characters, $ZEXTRACT and $ZPIECE bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Characters,
    Bytes,
}

/// How far a walk over characters came.
pub(super) struct Walk {
    pub bytes: usize,
    pub characters: usize,
}

impl Context {
    /// The settings that a process starts with. InterSystems' strings come with its numbers.
    pub fn new(chset: Chset) -> Self {
        let numbers = if chset == Chset::Utf16 { Numbers::Iris } else { Numbers::Gtm };
        Self { chset, numbers, badchar: true, date_form: 0, pattern_table: PatternTable::Standard }
    }

    /// The longest string: in bytes, or in characters for InterSystems.
    #[inline]
    pub fn max_length(self) -> usize {
        if self.chset == Chset::Utf16 { MAX_UTF16_LENGTH } else { MAX_STRING_LENGTH }
    }

    /// Refuses the string that `parts` would make, each so many times over, if it is too long.
    #[inline]
    pub fn check_length(self, parts: &[(&[u8], usize)]) -> Result<(), Fault> {
        let total = |length: fn(&[u8]) -> usize| {
            let lengths = parts.iter().map(|(part, copies)| length(part).saturating_mul(*copies));
            lengths.fold(0, usize::saturating_add)
        };
        let fits = total(<[u8]>::len) <= self.max_length()
            || (self.chset == Chset::Utf16 && total(utf16::length) <= MAX_UTF16_LENGTH);
        if fits { Ok(()) } else { Err(MAXSTRLEN.fault()) }
    }

    /// `text` as a result, unless it is too long.
    pub(super) fn checked(self, text: Vec<u8>) -> Result<Value, Fault> {
        self.check_length(&[(&text, 1)]).map(|()| text.into())
    }

    #[inline]
    pub(super) fn counting(self, unit: Unit) -> Self {
        match unit {
            Unit::Characters => self,
            Unit::Bytes => Self { chset: Chset::M, ..self },
        }
    }

    /// Refuses `text` if it has bytes that these settings forbid.
    #[inline]
    pub fn check(self, text: &[u8]) -> Result<(), Fault> {
        self.check_before(text, text.len())
    }

    /// Like [`Self::check`], for the characters that start before `end`.
    #[inline]
    pub(super) fn check_before(self, text: &[u8], end: usize) -> Result<(), Fault> {
        if self.chset == Chset::Utf8 && self.badchar {
            self.walk_utf8(text, end, usize::MAX)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn length(self, text: &[u8]) -> Result<usize, Fault> {
        Ok(self.walk(text, usize::MAX)?.characters)
    }

    /// Passes over `wanted` characters, or as many as there are.
    #[inline]
    pub(super) fn walk(self, text: &[u8], wanted: usize) -> Result<Walk, Fault> {
        match self.chset {
            Chset::M => Ok(Walk { bytes: wanted.min(text.len()), characters: wanted.min(text.len()) }),
            Chset::Utf8 => self.walk_utf8(text, text.len(), wanted),
            Chset::Utf16 => Ok(match utf16::offset(text, wanted) {
                Ok(bytes) => Walk { bytes, characters: wanted },
                Err(characters) => Walk { bytes: text.len(), characters },
            }),
        }
    }

    /// As [`Self::walk`] over `text`, the string of `whole`, but from its bookmark where that helps.
    #[inline]
    pub(super) fn resume(self, whole: &Value, text: &[u8], wanted: usize) -> Result<Walk, Fault> {
        let counted = match self.chset {
            Chset::Utf8 if self.badchar => BookmarkUnit::Characters,
            Chset::Utf16 => BookmarkUnit::Units,
            _ => return self.walk(text, wanted),
        };
        let from = match whole.bookmark(counted) {
            mark if mark.count <= wanted => mark,
            // Every character before it is one byte.
            mark if mark.count == mark.offset => return Ok(Walk { bytes: wanted, characters: wanted }),
            _ => Bookmark::default(),
        };
        let further = self.walk(&text[from.offset..], wanted - from.count)?;
        let (count, offset) = (from.count + further.characters, from.offset + further.bytes);
        // The end of other text would only send the next walk back to the start.
        if offset < text.len() || count == offset {
            whole.set_bookmark(counted, Bookmark { count, offset });
        }
        Ok(Walk { bytes: offset, characters: count })
    }

    fn walk_utf8(self, text: &[u8], end: usize, wanted: usize) -> Result<Walk, Fault> {
        /// ASCII is passed over in blocks of this many bytes.
        const BLOCK: usize = 128;
        let (mut bytes, mut characters) = (0, 0);
        while bytes < end && characters < wanted {
            let block = &text[bytes..end];
            let block = &block[..block.len().min(BLOCK).min(wanted - characters)];
            let block_end = bytes + block.len();
            if block.is_ascii() {
                (bytes, characters) = (block_end, characters + block.len());
            }
            while bytes < block_end {
                bytes += match character::first(&text[bytes..]) {
                    Some(character) => character.len_utf8(),
                    None if self.badchar => return Err(bad_character(&text[bytes..])),
                    None => 1,
                };
                characters += 1;
            }
        }
        Ok(Walk { bytes, characters })
    }
}

/// The error for the bytes that `text` starts with. It lists up to five that start no character.
#[cold]
fn bad_character(text: &[u8]) -> Fault {
    let bad = character::split(text).take(5).take_while(|(character, _)| character.is_none());
    let codes: Vec<_> = bad.map(|(_, bytes)| bytes[0].to_string()).collect();
    BADCHAR.with([Value::from(codes.join(",")), "UTF-8".into()])
}
