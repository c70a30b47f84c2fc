//! Changes of case. Each unit stays one unit, so `ß` has no upper case.

use crate::value::utf16;

fn changed<I: ExactSizeIterator<Item = char>>(unit: u16, change: fn(char) -> I) -> u16 {
    let one = char::from_u32(unit.into()).map(change).filter(|all| all.len() == 1);
    one.and_then(|mut one| u16::try_from(one.next()?).ok()).unwrap_or(unit)
}

pub(super) fn lower(unit: u16) -> u16 {
    changed(unit, char::to_lowercase)
}

fn upper(unit: u16) -> u16 {
    changed(unit, char::to_uppercase)
}

/// Upper case, but for the digraphs that have a third form.
fn title(unit: u16) -> u16 {
    match upper(unit) {
        digraph @ (0x1C4 | 0x1C7 | 0x1CA | 0x1F1) => digraph + 1,
        upper => upper,
    }
}

/// `text` in the case that an upper-case mode of $ZCONVERT stands for.
pub(super) fn convert(text: &[u8], mode: &[u8]) -> Option<Vec<u8>> {
    let each = |change: fn(u16) -> u16| utf16::from_units(utf16::units(text).map(change));
    Some(match mode {
        b"U" | b"T" if text.is_ascii() => text.to_ascii_uppercase(),
        b"L" if text.is_ascii() => text.to_ascii_lowercase(),
        b"U" => each(upper),
        b"L" => each(lower),
        b"T" => each(title),
        b"W" => raised_after(text, b" \"'("),
        b"S" => raised_after(text, b".?!"),
        _ => return None,
    })
}

/// Lower case, but for the first character and each that follows one of `marks` and any blanks.
fn raised_after(text: &[u8], marks: &[u8]) -> Vec<u8> {
    let mut starts = true;
    utf16::from_units(utf16::units(text).map(|unit| {
        let changed = if starts { title(unit) } else { lower(unit) };
        starts = marks.iter().any(|&mark| unit == u16::from(mark)) || (starts && unit == u16::from(b' '));
        changed
    }))
}
