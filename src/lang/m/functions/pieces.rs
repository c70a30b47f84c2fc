//! Strings as lists of delimited pieces.

use super::search::nth;
use super::shortcuts::{any_piece, with_piece};
use super::{Arguments, Context, Unit, span, spliced};
use crate::lang::m::error::Fault;
use crate::value::Value;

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

pub fn length(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let length = match arguments.get(1).map(Value::text).as_deref() {
        None => context.resume(arguments.0[0], &text, usize::MAX)?.characters,
        Some([]) => 0,
        Some(_) if text.is_empty() => 1,
        Some(delimiter) => nth(&text, delimiter, usize::MAX, context)?.unwrap_or_else(|seen| seen) + 1,
    };
    Ok(length.into())
}

pub fn piece(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, delimiter, first) = (arguments.text(0), arguments.text(1), arguments.integer_or(2, 1)?);
    let Some(span) = span(first, arguments.integer_or(3, first)?).filter(|_| !delimiter.is_empty()) else {
        return Ok(Value::EMPTY);
    };
    if let (&[byte], (skip @ ..0x7FFF_FFFE, 1)) = (&*delimiter, span)
        && let Some(piece) = any_piece(arguments.0[0], byte, skip, context.chset)
    {
        return Ok(piece);
    }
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
    if let Some(byte) = delimiter.as_byte().filter(|_| first == last)
        && let Some(whole) = with_piece(old, byte, first, &new.text(), context.counting(unit).chset)
    {
        return Ok(Some(whole));
    }
    let (old, delimiter, new) = (old.text(), delimiter.text(), new.text());
    let place = if delimiter.is_empty() {
        // The whole string is the first piece, and all later ones are empty.
        Place { start: if skip == 0 { 0 } else { old.len() }, end: old.len(), missing: 0 }
    } else {
        locate(&old, &delimiter, span, context.counting(unit))?
    };
    spliced(&old[..place.start], (&delimiter, place.missing), &new, &old[place.end..], context).map(Some)
}
