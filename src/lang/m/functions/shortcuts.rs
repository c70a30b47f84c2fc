//! The commonest cases of the commonest functions, which the machine tries before it makes a call.
//!
//! Each takes only strings of one-byte characters and positions that are held as integers, and gives
//! `None` for anything else. It never gives what the function itself would not.

use super::{Context, count};
use crate::value::scan::{WINDOW, hits, nth_byte};
use crate::value::{Bookmark, BookmarkUnit, Chset, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Ascii,
    Char,
    Extract,
    ExtractRange,
    Length,
    Piece,
}

/// The bytes of a string in which each is a character.
#[inline(always)]
fn characters(whole: &Value, context: Context) -> Option<&[u8]> {
    whole.as_string().filter(|text| context.chset == Chset::M || is_briefly_ascii(text))
}

#[inline(never)]
fn is_briefly_ascii(text: &[u8]) -> bool {
    text.len() <= 2 * WINDOW && text.is_ascii()
}

#[inline(always)]
pub fn length(whole: &Value, context: Context) -> Option<Value> {
    Some(Value::small_integer(characters(whole, context)?.len() as i64))
}

#[inline(always)]
fn character(whole: &Value, position: i64, context: Context) -> Option<Option<u8>> {
    let index = usize::try_from(position - 1).unwrap_or(usize::MAX);
    Some(characters(whole, context)?.get(index).copied())
}

#[inline(always)]
pub fn ascii(whole: &Value, position: i64, context: Context) -> Option<Value> {
    Some(Value::small_integer(character(whole, position, context)?.map_or(-1, i64::from)))
}

#[inline(always)]
pub fn char(code: i64) -> Option<Value> {
    (0..0x80).contains(&code).then(|| Value::of_byte(code as u8))
}

#[inline(always)]
pub fn extract_one(whole: &Value, position: i64, context: Context) -> Option<Value> {
    Some(character(whole, position, context)?.map_or(Value::EMPTY, Value::of_byte))
}

#[inline(always)]
pub fn extract(whole: &Value, first: i64, last: i64, context: Context) -> Option<Value> {
    let text = characters(whole, context)?;
    Some(Value::from(text.get(count(first - 1)..count(last).min(text.len())).unwrap_or_default()))
}

#[inline(always)]
pub fn piece(whole: &Value, delimiter: &Value, position: i64, context: Context) -> Option<Value> {
    let (delimiter, 1..0x7FFF_FFFF) = (delimiter.as_byte()?, position) else { return None };
    let text = match context.chset {
        Chset::M => whole.as_string(),
        // No byte of a wider unit is ASCII.
        Chset::Utf16 => whole.as_string().filter(|_| delimiter.is_ascii()),
        Chset::Utf8 => characters(whole, context).filter(|_| delimiter.is_ascii()),
    }?;
    if text.len() >= WINDOW {
        return Some(long_piece(whole, text, delimiter, position as usize - 1));
    }
    let (mut start, mut ends) = (0, hits(text, delimiter) | 1 << text.len());
    for _ in 1..position {
        (start, ends) = (ends.trailing_zeros() as usize + 1, ends & (ends - 1));
        if ends == 0 {
            return Some(Value::EMPTY);
        }
    }
    Some(Value::from(&text[start..ends.trailing_zeros() as usize]))
}

/// The piece after `skip` delimiters in `text`, which is the string of `whole`.
#[inline(never)]
fn long_piece(whole: &Value, text: &[u8], delimiter: u8, skip: usize) -> Value {
    let counted = BookmarkUnit::Delimiters(delimiter);
    let Bookmark { count, offset: mut start } =
        Some(whole.bookmark(counted)).filter(|mark| mark.count <= skip).unwrap_or_default();
    if count < skip {
        let Ok(offset) = nth_byte(&text[start..], delimiter, skip - count) else { return Value::EMPTY };
        start += offset + 1;
    }
    whole.set_bookmark(counted, Bookmark { count: skip, offset: start });
    let rest = &text[start..];
    rest[..nth_byte(rest, delimiter, 1).unwrap_or(rest.len())].into()
}

#[cfg(test)]
mod tests {
    use super::super::find;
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
                let (delimiter, positions) =
                    (Value::from(alphabet[random.usize(1..4)]), [first, last].map(Value::from));
                let cases: [(_, &[&Value], _); 5] = [
                    ("L", &[], length(&whole, context)),
                    ("A", &[&positions[0]], ascii(&whole, first, context)),
                    ("E", &[&positions[0]], extract_one(&whole, first, context)),
                    ("E", &[&positions[0], &positions[1]], extract(&whole, first, last, context)),
                    ("P", &[&delimiter, &positions[0]], piece(&whole, &delimiter, first, context)),
                ];
                for (name, rest, quick) in cases {
                    let call = |whole| {
                        (find(name.as_bytes()).unwrap().call)(&[&[whole], rest].concat(), context).unwrap()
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
