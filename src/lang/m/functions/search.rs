//! Looking for one string in another.

use super::{Arguments, Context, count};
use crate::lang::m::error::Fault;
use crate::value::scan::{WINDOW, hits, nth_byte};
use crate::value::{Chset, Value, character};

/// The `[` operator under `context`, which matters only for bytes that are not UTF-8.
pub fn contains(haystack: &Value, needle: &Value, context: Context) -> Result<bool, Fault> {
    Ok(needle.is_empty() || nth(&haystack.text(), &needle.text(), 1, context)?.is_ok())
}

/// In a short string, a plain scan is over before a general search is set up.
#[inline]
pub(super) fn position(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let Some((&first, rest)) = needle.split_first() else { return Some(0) };
    if haystack.len() > 4 * WINDOW {
        return memchr::memmem::find(haystack, needle);
    }
    for (index, window) in haystack.chunks(WINDOW).enumerate() {
        let mut starts = hits(window, first);
        while starts != 0 {
            let start = index * WINDOW + starts.trailing_zeros() as usize;
            if haystack[start + 1..].get(..rest.len())?.iter().eq(rest) {
                return Some(start);
            }
            starts &= starts - 1;
        }
    }
    None
}

/// The offset of the `wanted`th occurrence of `needle`, or else how many there are. Occurrences
/// do not overlap, and count from 1. The needle is not empty.
#[inline]
pub(super) fn nth(
    text: &[u8],
    needle: &[u8],
    wanted: usize,
    context: Context,
) -> Result<Result<usize, usize>, Fault> {
    match *needle {
        [byte] if context.chset == Chset::M || byte.is_ascii() => {
            let found = nth_byte(text, byte, wanted);
            context.check_before(text, found.map_or(text.len(), |offset| offset + 1)).map(|()| found)
        }
        _ => nth_string(text, needle, wanted, context),
    }
}

fn nth_string(
    text: &[u8],
    needle: &[u8],
    wanted: usize,
    context: Context,
) -> Result<Result<usize, usize>, Fault> {
    context.check(needle)?;
    // Only a needle with bad bytes can turn up inside a character.
    let may_split = context.chset == Chset::Utf8 && !context.badchar;
    let (mut seen, mut from) = (0, 0);
    while let Some(start) = position(&text[from..], needle).map(|offset| from + offset) {
        from = start + needle.len();
        if may_split && (is_inside_character(text, start) || is_inside_character(text, from)) {
            from = start + 1;
            continue;
        }
        seen += 1;
        if seen == wanted {
            context.check_before(text, from)?;
            return Ok(Ok(start));
        }
    }
    // GT.M does not look at a remainder that is too short to hold the needle.
    context.check_before(text, if text.len() - from < needle.len() { from } else { text.len() })?;
    Ok(Err(seen))
}

fn is_inside_character(text: &[u8], offset: usize) -> bool {
    (offset.saturating_sub(3)..offset)
        .any(|start| character::first(&text[start..]).is_some_and(|found| start + found.len_utf8() > offset))
}

pub fn find(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, needle, skip) = (arguments.text(0), arguments.text(1), count(arguments.integer(2)? - 1));
    if needle.is_empty() {
        return Ok((skip + 1).into());
    }
    if skip >= text.len() {
        return Ok(Value::from(0));
    }
    let rest = &text[context.walk(&text, skip)?.bytes..];
    Ok(match nth(rest, &needle, 1, context)? {
        Ok(start) => (skip + context.length(&rest[..start + needle.len()])? + 1).into(),
        Err(_) => Value::from(0),
    })
}
