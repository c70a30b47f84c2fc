//! Strings as lists of delimited pieces.

use super::search::{nth, nth_byte};
use super::{Arguments, Context, Unit, span, spliced};
use crate::lang::m::error::Fault;
use crate::value::{Bookmark, Chset, Counted, Value};

/// Where some pieces lie in a string.
struct Place {
    start: usize,
    end: usize,
    /// The delimiters to add before the string has the first of them.
    missing: usize,
}

#[inline]
fn locate(
    text: &[u8],
    delimiter: &[u8],
    (skip, take): (usize, usize),
    context: Context,
) -> Result<Place, Fault> {
    let start = match skip {
        0 => 0,
        _ => match nth(text, delimiter, skip, context)? {
            Ok(offset) => offset + delimiter.len(),
            Err(seen) => return Ok(Place { start: text.len(), end: text.len(), missing: skip - seen }),
        },
    };
    let end = nth(&text[start..], delimiter, take, context)?.map_or(text.len(), |offset| start + offset);
    Ok(Place { start, end, missing: 0 })
}

/// The piece after `skip` delimiters.
pub(super) fn after(text: &[u8], delimiter: u8, skip: usize, context: Context) -> Result<&[u8], Fault> {
    locate(text, &[delimiter], (skip, 1), context).map(|place| &text[place.start..place.end])
}

#[inline]
pub fn length(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    match (arguments.0, context.chset) {
        ([whole], Chset::M) if let Some(text) = whole.as_string() => Ok(text.len().into()),
        _ => any_length(arguments, context),
    }
}

#[inline(never)]
fn any_length(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let length = match arguments.get(1).map(Value::text).as_deref() {
        None => context.resume(arguments.0[0], &text, usize::MAX)?.characters,
        Some([]) => 0,
        Some(_) if text.is_empty() => 1,
        Some(delimiter) => nth(&text, delimiter, usize::MAX, context)?.unwrap_or_else(|seen| seen) + 1,
    };
    Ok(length.into())
}

#[inline]
pub fn piece(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    if let [whole, delimiter, ref position @ ..] = *arguments.0
        && let Some(position @ 1..0x7FFF_FFFF) = single_position(position)
        && let (Some(text), Some(&[delimiter])) = (whole.as_string(), delimiter.as_string())
        && (context.chset == Chset::M || (context.chset == Chset::Utf16 && delimiter.is_ascii()))
    {
        return Ok(one_piece(whole, text, delimiter, position as usize - 1).into());
    }
    any_pieces(arguments, context)
}

#[inline(always)]
fn single_position(arguments: &[&Value]) -> Option<i64> {
    match arguments {
        [] => Some(1),
        [position] => position.as_integer(),
        _ => None,
    }
}

/// The piece after `skip` delimiters in `text`, which is the string of `whole`.
#[inline(always)]
fn one_piece<'a>(whole: &Value, text: &'a [u8], delimiter: u8, skip: usize) -> &'a [u8] {
    let counted = Counted::Delimiters(delimiter);
    let Bookmark { count, offset: mut start } =
        Some(whole.bookmark(counted)).filter(|mark| mark.count <= skip).unwrap_or_default();
    if count < skip {
        let Ok(offset) = nth_byte(&text[start..], delimiter, skip - count) else { return &[] };
        start += offset + 1;
    }
    whole.set_bookmark(counted, Bookmark { count: skip, offset: start });
    let rest = &text[start..];
    &rest[..nth_byte(rest, delimiter, 1).unwrap_or(rest.len())]
}

#[inline(never)]
fn any_pieces(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, delimiter, first) = (arguments.text(0), arguments.text(1), arguments.integer_or(2, 1)?);
    let Some(span) = span(first, arguments.integer_or(3, first)?).filter(|_| !delimiter.is_empty()) else {
        return Ok(Value::EMPTY);
    };
    let place = locate(&text, &delimiter, span, context)?;
    Ok(text[place.start..place.end].into())
}

/// What SET $PIECE makes of `old`, or `None` if the variable is to be left untouched.
pub fn set_piece(
    old: &Value,
    delimiter: &Value,
    first: i64,
    last: i64,
    new: &Value,
    unit: Unit,
    context: Context,
) -> Result<Option<Value>, Fault> {
    let Some(span @ (skip, _)) = span(first, last) else { return Ok(None) };
    let (old, delimiter, new) = (old.text(), delimiter.text(), new.text());
    let place = if delimiter.is_empty() {
        // The whole string is the first piece, and all later ones are empty.
        Place { start: if skip == 0 { 0 } else { old.len() }, end: old.len(), missing: 0 }
    } else {
        locate(&old, &delimiter, span, context.counting(unit))?
    };
    spliced(&old[..place.start], (&delimiter, place.missing), &new, &old[place.end..], context).map(Some)
}
