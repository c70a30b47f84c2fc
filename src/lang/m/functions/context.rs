//! The settings that functions obey, and counting characters under them.

use crate::lang::m::error::{Fault, functions::BADCHAR};
use crate::value::{Chset, Value, character};

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub chset: Chset,
    /// VIEW "BADCHAR": bytes that are not UTF-8 are an error, rather than a character each.
    pub badchar: bool,
    /// $ZDATEFORM: $ZDATE's years have two digits (0), four from 2000 on (1), or always four.
    pub date_form: i32,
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
    /// The settings that a process starts with.
    pub fn new(chset: Chset) -> Self {
        Self { chset, badchar: true, date_form: 0 }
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
        }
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
