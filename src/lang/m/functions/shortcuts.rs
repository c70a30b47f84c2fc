//! The commonest cases of the commonest functions, which threaded code tries before it makes a call.
//!
//! Each takes only strings of one-byte characters and positions that are held as integers, and gives
//! `None` for anything else. It never gives what the function itself would not.

use std::ops::{Range, RangeInclusive};

use super::count;
use super::search::position;
use super::translate::Translation;
use crate::value::scan::{WINDOW, nth_byte};
use crate::value::{Bookmark, BookmarkUnit, Chset, SmallInteger, Value};

/// The functions that have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Ascii,
    Char,
    Extract,
    Find,
    Length,
    Piece,
    Translate,
}

/// Threaded code looks at the clock only after other ops than these, so they search no further.
const LONGEST_SEARCHED: usize = 4096;

/// The bytes of a string in which each is a character.
#[inline(always)]
fn characters(whole: &Value, chset: Chset) -> Option<&[u8]> {
    whole.as_string().filter(|text| chset == Chset::M || is_briefly_ascii(text))
}

#[inline(never)]
fn is_briefly_ascii(text: &[u8]) -> bool {
    text.len() <= 2 * WINDOW && text.is_ascii()
}

#[inline(always)]
pub fn length(whole: &Value, chset: Chset) -> Option<SmallInteger> {
    match characters(whole, chset) {
        Some(text) => Some((text.len() as u32).into()),
        None => Some((u32::try_from(whole.as_integer()?).ok()?.checked_ilog10()? + 1).into()),
    }
}

#[inline(always)]
fn character(whole: &Value, position: i64, chset: Chset) -> Option<Option<u8>> {
    let index = usize::try_from(position - 1).unwrap_or(usize::MAX);
    Some(characters(whole, chset)?.get(index).copied())
}

#[inline(always)]
pub fn ascii(whole: &Value, position: i64, chset: Chset) -> Option<Value> {
    Some(Value::small_integer(character(whole, position, chset)?.map_or(-1, i64::from)))
}

#[inline(always)]
pub fn char(code: i64) -> Option<Value> {
    (0..0x80).contains(&code).then(|| Value::of_byte(code as u8))
}

#[inline(always)]
pub fn extract_one(whole: &Value, position: i64, chset: Chset) -> Option<Value> {
    Some(character(whole, position, chset)?.map_or(Value::EMPTY, Value::of_byte))
}

#[inline(never)]
pub fn extract(whole: &Value, first: i64, last: i64, chset: Chset) -> Option<Value> {
    // Dates are numbers that get taken apart.
    let Some(text) = characters(whole, chset) else { return extract(&spelled(whole)?, first, last, chset) };
    let end = count(last).min(text.len());
    Some(count(first - 1).min(end)..end)
        .filter(|part| part.len() <= LONGEST_SEARCHED)
        .and_then(|it| whole.substring(it))
}

#[inline(always)]
fn spelled(whole: &Value) -> Option<Value> {
    whole.as_number().map(|_| whole.spelled())
}

/// The `[` operator.
#[inline(always)]
pub fn contains(whole: &Value, needle: &Value, chset: Chset) -> Option<bool> {
    let (places, _) = whole.places_of(needle.as_byte()?).filter(|_| chset != Chset::Utf8)?;
    Some(places != 0)
}

#[inline(never)]
pub fn find(whole: &Value, needle: &Value, start: i64, chset: Chset) -> Option<Value> {
    let (text, needle, skip) = (characters(whole, chset)?, characters(needle, chset)?, count(start - 1));
    let rest = text.get(skip..).filter(|rest| !needle.is_empty() && rest.len() <= LONGEST_SEARCHED)?;
    Some(position(rest, needle).map_or(0, |offset| skip + offset + needle.len() + 1).into())
}

/// For the second and third arguments of $TRANSLATE.
pub fn translation(from: &Value, to: &Value) -> Option<Translation> {
    let (from, to) = (from.text(), to.text());
    (from.is_ascii() && to.is_ascii()).then(|| Translation::new(&from, &to))
}

#[inline(never)]
pub fn translate(whole: &Value, translation: &Translation, chset: Chset) -> Option<Value> {
    characters(whole, chset).filter(|text| text.len() <= LONGEST_SEARCHED).map(|text| translation.apply(text))
}

/// Whether each place of the byte in this string is a delimiter.
#[inline(never)]
fn splits_by_byte(whole: &Value, delimiter: u8, chset: Chset) -> bool {
    match chset {
        Chset::M => true,
        // No byte of a wider unit is ASCII.
        Chset::Utf16 => delimiter.is_ascii(),
        Chset::Utf8 => delimiter.is_ascii() && characters(whole, chset).is_some(),
    }
}

/// A bit for the end of each piece of a string that is shorter than a [`WINDOW`].
#[inline(always)]
fn piece_ends(whole: &Value, delimiter: u8, chset: Chset) -> Option<u64> {
    if chset != Chset::M && !splits_by_byte(whole, delimiter, chset) {
        return None;
    }
    let (places, length) = whole.places_of(delimiter)?;
    Some(places | 1 << length)
}

/// Where the piece after `skip` others lies, if there is one.
#[inline(always)]
fn place_among(mut ends: u64, skip: usize) -> Option<Range<usize>> {
    let (mut earlier, mut left) = (0_u64, skip);
    while left > 0 && ends != 0 {
        (earlier, ends, left) = (ends, ends & (ends - 1), left - 1);
    }
    let start = if skip == 0 { 0 } else { earlier.trailing_zeros() as usize + 1 };
    (ends != 0).then(|| start..ends.trailing_zeros() as usize)
}

#[inline(always)]
pub fn piece(whole: &Value, delimiter: u8, position: i64, chset: Chset) -> Option<Value> {
    let skip = (1..0x7FFF_FFFF).contains(&position).then(|| position as usize - 1)?;
    if chset != Chset::M && !splits_by_byte(whole, delimiter, chset) {
        return None;
    }
    piece_of_bytes(whole, delimiter, skip)
}

#[inline(never)]
fn piece_of_bytes(whole: &Value, delimiter: u8, skip: usize) -> Option<Value> {
    match piece_ends(whole, delimiter, Chset::M) {
        Some(ends) if let Some(place) = place_among(ends, skip) => whole.substring(place),
        Some(_) => Some(Value::EMPTY),
        None if whole.long_length() > Some(LONGEST_SEARCHED) => None,
        None => any_piece(whole, delimiter, skip, Chset::M),
    }
}

/// The piece after `skip` others, in a string of any length. A loop over them all takes linear time.
#[inline(never)]
pub(super) fn any_piece(whole: &Value, delimiter: u8, skip: usize, chset: Chset) -> Option<Value> {
    let Some(text) = whole.as_string() else {
        return piece(&spelled(whole)?, delimiter, skip as i64 + 1, chset);
    };
    let counted = splits_by_byte(whole, delimiter, chset).then_some(BookmarkUnit::Delimiters(delimiter))?;
    let Bookmark { count, offset: mut start } =
        Some(whole.bookmark(counted)).filter(|mark| mark.count <= skip).unwrap_or_default();
    if count < skip {
        let Ok(offset) = nth_byte(&text[start..], delimiter, skip - count) else { return Some(Value::EMPTY) };
        start += offset + 1;
    }
    whole.set_bookmark(counted, Bookmark { count: skip, offset: start });
    let rest = &text[start..];
    whole.substring(start..start + nth_byte(rest, delimiter, 1).unwrap_or(rest.len()))
}

#[inline(never)]
pub fn pieces(whole: &Value, delimiter: u8, positions: RangeInclusive<i64>, chset: Chset) -> Option<Value> {
    let (ends, (first, last)) = (piece_ends(whole, delimiter, chset)?, positions.into_inner());
    let (1.., ..0x7FFF_FFFF) = (first, last) else { return None };
    let Some(place) = place_among(ends, count(first - 1)).filter(|_| first <= last) else {
        return Some(Value::EMPTY);
    };
    whole
        .substring(place.start..place_among(ends, count(last - 1)).map_or(ends.ilog2() as usize, |it| it.end))
}

#[inline(never)]
pub fn piece_count(whole: &Value, delimiter: u8, chset: Chset) -> Option<Value> {
    Some(Value::small_integer(piece_ends(whole, delimiter, chset)?.count_ones().into()))
}

/// SET $PIECE of a piece that is there.
#[inline(always)]
pub(super) fn with_piece(
    whole: &Value,
    delimiter: u8,
    position: i64,
    new: &[u8],
    chset: Chset,
) -> Option<Value> {
    let place = place_among(piece_ends(whole, delimiter, chset)?, usize::try_from(position - 1).ok()?)?;
    let text = whole.as_string().filter(|_| new.len() <= LONGEST_SEARCHED)?;
    Some(Value::concat(&[&text[..place.start], new, &text[place.end..]]))
}

#[cfg(test)]
mod tests {
    use super::super::{Context, find as function};
    use super::*;

    /// One string is read again and again, so each reading meets the bookmark of the last.
    #[test]
    fn a_shortcut_gives_what_its_function_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for (round, chset) in [Chset::M, Chset::Utf8, Chset::Utf16].into_iter().cycle().take(450).enumerate()
        {
            let alphabet = &["a", "^", ",", "\0", "é"][..4 + round % 2];
            let text: String = (0..round / 3).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
            let (whole, context) = (Value::from(&text[..]), Context::new(chset));
            for _ in 0..20 {
                let [first, last] = [(); 2].map(|()| random.i64(-1..=2 + round as i64 / 6));
                let (byte, positions) =
                    (alphabet[random.usize(1..4)].as_bytes()[0], [first, last].map(Value::from));
                let (delimiter, needle, to) = (Value::of_byte(byte), Value::from("^a"), Value::from("b"));
                let cases: [(_, &[&Value], _); 9] = [
                    ("L", &[], length(&whole, chset).map(Value::from)),
                    ("L", &[&delimiter], piece_count(&whole, byte, chset)),
                    ("A", &[&positions[0]], ascii(&whole, first, chset)),
                    ("E", &[&positions[0]], extract_one(&whole, first, chset)),
                    ("E", &[&positions[0], &positions[1]], extract(&whole, first, last, chset)),
                    ("P", &[&delimiter, &positions[0]], piece(&whole, byte, first, chset)),
                    (
                        "P",
                        &[&delimiter, &positions[0], &positions[1]],
                        pieces(&whole, byte, first..=last, chset),
                    ),
                    ("F", &[&needle, &positions[0]], find(&whole, &needle, first, chset)),
                    ("TR", &[&needle, &to], translate(&whole, &translation(&needle, &to).unwrap(), chset)),
                ];
                for (name, rest, quick) in cases {
                    let call = |whole| {
                        (function(name.as_bytes()).unwrap().call)(&[&[whole], rest].concat(), context)
                            .unwrap()
                    };
                    let fresh = Value::from(&text[..]);
                    let expected = call(&fresh);
                    assert_eq!(
                        quick.unwrap_or_else(|| call(&whole)),
                        expected,
                        "${name}({whole:?},{rest:?})"
                    );
                }
            }
        }
    }
}
