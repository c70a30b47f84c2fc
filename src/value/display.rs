//! The one place where a program's bytes and values become text for people.
//!
//! Bytes read as UTF-8. Two of [InterSystems' units](utf16) that make a pair are the one character that they
//! stand for. That is no UTF-8, so no caller has to know whose string it holds.

use std::borrow::Cow;

use super::character;
use super::{Chset, Subscript, Value, utf16, zwrite};

/// The most bytes of a value or a reference that a row on a screen is given.
const MOST_SHOWN: usize = 1024;

/// Each character with its bytes. A stray byte comes alone, as `None`.
fn characters(mut bytes: &[u8]) -> impl Iterator<Item = (Option<char>, &[u8])> {
    std::iter::from_fn(move || {
        let (found, length) = match bytes {
            [0xED, 0xA0..0xC0, 0x80..0xC0, ..] => match char::decode_utf16(utf16::units(bytes)).next()? {
                Ok(pair) => (Some(pair), 6),
                Err(_) => (Some(char::REPLACEMENT_CHARACTER), 3),
            },
            _ => {
                let found = bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next();
                (found, found.map_or(1, char::len_utf8))
            }
        };
        Some((found, bytes.split_off(..length)?))
    })
}

/// A stray byte reads as Latin-1. Control characters stay, so this is not yet fit for a terminal.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(
        |_| characters(bytes).map(|(found, bytes)| found.unwrap_or(bytes[0].into())).collect(),
        Cow::Borrowed,
    )
}

/// The [`text`], and a function from an offset in it to the offset in `bytes`.
pub fn text_with_offsets(bytes: &[u8]) -> (Cow<'_, str>, impl Fn(usize) -> usize) {
    let (text, mut offsets) = (text(bytes), Vec::new());
    if let Cow::Owned(text) = &text {
        let mut offset = 0;
        for (shown, (_, bytes)) in text.chars().zip(characters(bytes)) {
            offsets.extend(std::iter::repeat_n(offset, shown.len_utf8()));
            offset += bytes.len();
        }
        offsets.push(offset);
    }
    (text, move |offset| offsets.get(offset).copied().unwrap_or(offset))
}

/// Whether `character` only joins its neighbours, or keeps them apart, as in Persian and in many emoji.
pub fn is_joiner(character: char) -> bool {
    matches!(character, '\u{200C}' | '\u{200D}')
}

/// The [`text`], with a space for what does not print.
pub fn displayable(bytes: &[u8]) -> String {
    text(bytes).replace(|it| !character::is_printable(it) && !is_joiner(it), " ")
}

/// Text in which each byte can be told: control characters are symbols, such as `␊`, and a stray byte is `\xFF`.
pub fn with_symbols(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for (found, bytes) in characters(bytes) {
        match found {
            Some(control @ '\0'..' ') => text.extend(char::from_u32(0x2400 + u32::from(control))),
            Some('\x7f') => text.push('␡'),
            Some(found) => text.push(if found.is_control() { char::REPLACEMENT_CHARACTER } else { found }),
            None => text += &format!("\\x{:02X}", bytes[0]),
        }
    }
    text
}

/// The whole characters that lie within the first `most` bytes.
fn start(bytes: &[u8], most: usize) -> &[u8] {
    let ends = characters(bytes).scan(0, |end, (_, bytes)| {
        *end += bytes.len();
        Some(*end)
    });
    &bytes[..ends.take_while(|end| *end <= most).last().unwrap_or(0)]
}

/// [`displayable`], with an ellipsis for what lies beyond `most` bytes.
pub fn abridged(bytes: &[u8], most: usize) -> String {
    displayable(start(bytes, most)) + if bytes.len() > most { "…" } else { "" }
}

/// A string as a language's `spell` gives it. Of a long one that is only the start, and its length follows.
pub fn brief_string(bytes: &[u8], spell: impl FnOnce(&[u8]) -> String) -> String {
    match bytes.len() {
        ..=MOST_SHOWN => spell(bytes),
        length => format!("{}… ({length} bytes)", spell(start(bytes, MOST_SHOWN))),
    }
}

/// As ZWRITE spells it.
pub fn value(value: &Value, chset: Chset) -> String {
    let mut text = Vec::new();
    zwrite::value(&mut text, value, chset);
    displayable(&text)
}

/// The same, cut to what a screen could show.
pub fn brief_value(whole: &Value, chset: Chset) -> String {
    match whole.as_string().filter(|text| text.len() > MOST_SHOWN) {
        Some(text) => brief_string(text, |start| value(&start.into(), chset)),
        None => value(whole, chset),
    }
}

/// `name(subscripts)` as ZWRITE spells it, cut to what a screen could show.
pub fn brief_reference(name: &[u8], subscripts: &[Subscript], chset: Chset) -> String {
    let mut text = Vec::new();
    match chset {
        Chset::Utf16 => zwrite::iris::reference(&mut text, name, subscripts),
        _ => zwrite::reference(&mut text, name, subscripts, chset),
    }
    abridged(&text, MOST_SHOWN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_of_units_is_one_character_whatever_stands_beside_it() {
        let bytes = [b"\xe9", &*utf16::from_str("😀é"), "😀\n".as_bytes(), b"\xed\xa0\xbd"].concat();
        assert_eq!(text(&bytes), "é😀é😀\n\u{fffd}");
        assert_eq!(displayable(&bytes), "é😀é😀 \u{fffd}");
        assert_eq!(with_symbols(&bytes), "\\xE9😀é😀␊\u{fffd}");
        let (text, offset) = text_with_offsets(&bytes);
        assert!(text.char_indices().map(|(at, _)| offset(at)).eq([0, 1, 7, 9, 13, 14]));
    }

    #[test]
    fn nothing_is_cut_within_a_character() {
        let long = utf16::from_str(&"😀".repeat(200)).into_owned();
        assert_eq!(abridged(&long, 11), "😀…");
        let expected = format!("\"{}\"… (1200 bytes)", "😀".repeat(170));
        assert_eq!(brief_value(&long.into(), Chset::Utf16), expected);
    }
}
