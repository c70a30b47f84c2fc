//! Characters as GT.M sees them: which byte sequences are UTF-8, what prints, and how wide it is.

use unicode_general_category::{GeneralCategory, get_general_category};
use unicode_width::UnicodeWidthChar;

/// The character with this code. GT.M refuses Unicode's noncharacters as well as its surrogates.
#[inline]
pub fn from_code(code: u32) -> Option<char> {
    char::from_u32(code).filter(|_| !matches!(code, 0xFDD0..=0xFDEF) && code & 0xFFFE != 0xFFFE)
}

/// The UTF-8 character that `text` starts with, if it starts with a valid one.
#[inline]
pub fn first(text: &[u8]) -> Option<char> {
    let (&lead, rest) = text.split_first()?;
    let (followers, least) = match lead {
        0..0x80 => return Some(lead.into()),
        0xC0..0xE0 => (1, 0x80),
        0xE0..0xF0 => (2, 0x800),
        0xF0..0xF8 => (3, 0x1_0000),
        _ => return None,
    };
    let code =
        rest.get(..followers)?.iter().try_fold(u32::from(lead) & (0x3F >> followers), |code, &byte| {
            is_follower(byte).then_some(code << 6 | u32::from(byte & 0x3F))
        })?;
    from_code(code).filter(|_| code >= least)
}

/// Whether `byte` can only continue a UTF-8 character.
#[inline]
pub fn is_follower(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Each UTF-8 character of `text` with its bytes. A byte that starts none comes alone, as `None`.
#[inline]
pub fn split(mut text: &[u8]) -> impl Iterator<Item = (Option<char>, &[u8])> {
    std::iter::from_fn(move || {
        let character = first(text);
        Some((character, text.split_off(..character.map_or(1, char::len_utf8))?))
    })
}

/// Appends `character` as UTF-8.
#[inline]
pub fn push(out: &mut impl Extend<u8>, character: char) {
    out.extend(character.encode_utf8(&mut [0; 4]).bytes());
}

/// Whether `byte` is a control character in the M character set.
#[inline]
pub const fn is_control_byte(byte: u8) -> bool {
    matches!(byte, 0..32 | 127..160 | 255)
}

#[inline]
pub fn is_printable(character: char) -> bool {
    use GeneralCategory::{Control, Format, LineSeparator, ParagraphSeparator, PrivateUse, Unassigned};
    matches!(character, ' '..='~')
        || !matches!(
            get_general_category(character),
            Control | Format | PrivateUse | Unassigned | LineSeparator | ParagraphSeparator
        )
}

/// The columns that `character` takes on a terminal.
pub fn width(character: char) -> usize {
    use GeneralCategory::{EnclosingMark, NonspacingMark};
    match character {
        ' '..='~' | '\u{AD}' => 1,
        // Hangul vowels and finals join the syllable before them.
        '\u{1160}'..='\u{11FF}' | '\u{D7B0}'..='\u{D7FF}' => 0,
        _ if !is_printable(character) => 0,
        _ if matches!(get_general_category(character), NonspacingMark | EnclosingMark) => 0,
        _ if character.width() == Some(2) => 2,
        _ => 1,
    }
}
