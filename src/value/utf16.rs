//! InterSystems' strings: sequences of UTF-16 code units, held in byte strings as CESU-8.
//!
//! Each unit, a lone surrogate too, takes one to three bytes. So bytes order as units do, and
//! joining and searching need no decoding. Binary data, such as a $LIST, is a unit for each byte.

use std::borrow::Cow;

use super::character::{self, is_follower};

/// Appends one unit.
#[inline]
pub fn push(out: &mut impl Extend<u8>, unit: u16) {
    let follower = |bits: u16| 0x80 | (bits & 0x3F) as u8;
    match unit {
        0..0x80 => out.extend([unit as u8]),
        0x80..0x800 => out.extend([0xC0 | (unit >> 6) as u8, follower(unit)]),
        _ => out.extend([0xE0 | (unit >> 12) as u8, follower(unit >> 6), follower(unit)]),
    }
}

/// Appends the one or two units of a code point. A code beyond Unicode has none.
pub fn push_code(out: &mut impl Extend<u8>, code: u32) {
    match (u16::try_from(code), char::from_u32(code)) {
        (Ok(unit), _) => push(out, unit),
        (_, Some(pair)) => pair.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| push(out, unit)),
        _ => {}
    }
}

/// The unit that `text` starts with, and its length in bytes. A stray byte stands for itself.
#[inline]
pub fn first(text: &[u8]) -> Option<(u16, usize)> {
    let low = |byte: u8| u16::from(byte & 0x3F);
    Some(match *text {
        [] => return None,
        [lead @ 0xC0..0xE0, last @ 0x80..0xC0, ..] => (u16::from(lead & 0x1F) << 6 | low(last), 2),
        [lead @ 0xE0..0xF0, middle @ 0x80..0xC0, last @ 0x80..0xC0, ..] => {
            (u16::from(lead) << 12 | low(middle) << 6 | low(last), 3)
        }
        [byte, ..] => (byte.into(), 1),
    })
}

/// Each unit of `text` with its bytes.
#[inline]
pub fn split(mut text: &[u8]) -> impl Iterator<Item = (u16, &[u8])> + Clone {
    std::iter::from_fn(move || {
        let (unit, length) = first(text)?;
        Some((unit, text.split_off(..length)?))
    })
}

#[inline]
pub fn units(text: &[u8]) -> impl Iterator<Item = u16> + Clone {
    split(text).map(|(unit, _)| unit)
}

pub fn from_units(units: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let units = units.into_iter();
    let mut text = Vec::with_capacity(units.size_hint().0);
    units.for_each(|unit| push(&mut text, unit));
    text
}

/// How many units `text` has.
#[inline]
pub fn length(text: &[u8]) -> usize {
    if text.is_ascii() { text.len() } else { text.iter().filter(|&&byte| !is_follower(byte)).count() }
}

/// Where the unit after the first `skip` starts, or else how many units there are.
#[inline]
pub fn offset(text: &[u8], skip: usize) -> Result<usize, usize> {
    if skip >= text.len() {
        return Err(length(text));
    }
    if text[..=skip].is_ascii() {
        return Ok(skip);
    }
    let mut starts = text.iter().enumerate().filter(|&(_, &byte)| !is_follower(byte));
    starts.nth(skip).map(|(offset, _)| offset).ok_or_else(|| length(text))
}

/// Whether some unit is above 255.
#[inline]
pub fn is_wide(text: &[u8]) -> bool {
    text.iter().any(|&byte| byte > 0xC3)
}

/// Whether InterSystems takes `unit` for a control character.
#[inline]
pub fn is_control(unit: u16) -> bool {
    matches!(unit, 0..32 | 127..160)
}

pub fn from_str(text: &str) -> Cow<'_, [u8]> {
    if text.bytes().all(|byte| byte < 0xF0) {
        return text.as_bytes().into();
    }
    from_units(text.encode_utf16()).into()
}

/// The string for UTF-8 text. A byte that starts no character is read as Latin-1.
pub fn from_utf8(text: &[u8]) -> Cow<'_, [u8]> {
    if let Ok(text) = str::from_utf8(text) {
        return from_str(text);
    }
    let chunks = text.utf8_chunks();
    from_units(chunks.flat_map(|it| it.valid().encode_utf16().chain(it.invalid().iter().map(|&b| b.into()))))
        .into()
}

/// `text` as Unicode, with U+FFFD for a lone surrogate.
pub fn to_str(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text).map(Cow::Borrowed).unwrap_or_else(|_| {
        char::decode_utf16(units(text)).map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    })
}

/// `text` as UTF-8. A lone surrogate keeps its three bytes.
pub fn to_utf8(text: &[u8]) -> Cow<'_, [u8]> {
    if !text.contains(&0xED) {
        return text.into();
    }
    let mut out = Vec::with_capacity(text.len());
    for found in char::decode_utf16(units(text)) {
        match found {
            Ok(found) => character::push(&mut out, found),
            Err(lone) => push(&mut out, lone.unpaired_surrogate()),
        }
    }
    out.into()
}

/// The string with a unit for each of `bytes`.
pub fn from_latin1(bytes: &[u8]) -> Cow<'_, [u8]> {
    match encoding_rs::mem::decode_latin1(bytes) {
        Cow::Borrowed(_) => bytes.into(),
        Cow::Owned(text) => text.into_bytes().into(),
    }
}

/// A byte for each unit, unless one is too wide for that.
pub fn to_latin1(text: &[u8]) -> Option<Cow<'_, [u8]>> {
    if text.is_ascii() {
        return Some(text.into());
    }
    units(text).map(|unit| u8::try_from(unit).ok()).collect::<Option<Vec<_>>>().map(Cow::Owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unit_comes_back_and_orders_as_its_bytes() {
        let text = from_units(0..=u16::MAX);
        assert!(units(&text).eq(0..=u16::MAX));
        assert!(split(&text).map(|(_, bytes)| bytes).is_sorted());
        assert_eq!(length(&text), 65_536);
        assert_eq!((offset(&text, 129), offset(&text, 65_536)), (Ok(130), Err(65_536)));
    }

    #[test]
    fn text_beyond_the_basic_plane_is_two_units() {
        let text = from_utf8("é😀".as_bytes());
        assert!(units(&text).eq([0xE9, 0xD83D, 0xDE00]));
        assert_eq!(to_utf8(&text), "é😀".as_bytes());
        assert_eq!(to_str(&text[..5]), "é\u{FFFD}");
        assert!(units(&from_utf8(b"a\xE9")).eq([97, 0xE9]));
    }

    #[test]
    fn latin1_is_a_unit_for_each_byte() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(to_latin1(&from_latin1(&bytes)).unwrap(), bytes);
        assert_eq!(to_latin1("Ā".as_bytes()), None);
    }
}
