//! Functions of characters and their positions.

use smallvec::SmallVec;

use super::{Arguments, Context, Unit, count, span, spliced};
use crate::lang::m::error::{Fault, functions::INVDLRCVAL};
use crate::value::{Chset, Value, character, utf16};

/// The characters at positions `first` to `last` of `text`, the string of `whole`.
#[inline]
fn between<'a>(
    (whole, text): (&Value, &'a [u8]),
    first: i64,
    last: i64,
    context: Context,
) -> Result<&'a [u8], Fault> {
    let Some((skip, take)) = span(first, last) else { return Ok(&[]) };
    let rest = &text[context.resume(whole, text, skip)?.bytes..];
    Ok(&rest[..context.walk(rest, take)?.bytes])
}

pub fn ascii(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, position) = (arguments.text(0), arguments.integer_or(1, 1)?);
    let found = between((arguments.0[0], &text), position, position, context)?;
    let code = match context.chset {
        Chset::M => found.first().copied().map(u32::from),
        Chset::Utf8 => character::first(found).map(u32::from),
        Chset::Utf16 => utf16::first(found).map(|(unit, _)| unit.into()),
    };
    Ok(Value::from(code.map_or(-1, i64::from)))
}

pub fn char(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let mut text = SmallVec::<[u8; 32]>::new();
    for index in 0..arguments.0.len() {
        let Ok(code) = u32::try_from(arguments.integer(index)?) else { continue };
        match (context.chset, u8::try_from(code)) {
            (Chset::M, Ok(byte)) | (Chset::Utf8, Ok(byte @ ..0x80)) => text.push(byte),
            (Chset::M, Err(_)) => {}
            (Chset::Utf16, _) => {
                u16::try_from(code).into_iter().for_each(|unit| utf16::push(&mut text, unit))
            }
            (Chset::Utf8, _) => match character::from_code(code) {
                Some(character) => character::push(&mut text, character),
                None if context.badchar => return Err(INVDLRCVAL.with([i64::from(code)])),
                None => {}
            },
        }
    }
    Ok(text[..].into())
}

pub fn extract(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let first = arguments.integer_or(1, 1)?;
    let last = arguments.integer_or(2, first)?;
    let text = arguments.text(0);
    // Bad characters go unnoticed when even the bytes are too few.
    if count(first) > text.len() {
        return Ok(Value::EMPTY);
    }
    Ok(between((arguments.0[0], &text), first, last, context)?.into())
}

/// What SET $EXTRACT makes of `old`, or `None` if the variable is to be left untouched.
pub fn set_extract(
    old: &Value,
    first: i64,
    last: i64,
    new: &Value,
    unit: Unit,
    context: Context,
) -> Result<Option<Value>, Fault> {
    let Some((skip, take)) = span(first, last) else { return Ok(None) };
    let (old, new, context) = (old.text(), new.text(), context.counting(unit));
    let kept = context.walk(&old, skip)?;
    let (head, rest) = old.split_at(kept.bytes);
    let tail = &rest[context.walk(rest, take)?.bytes..];
    if !tail.is_empty() {
        context.check(tail)?;
        context.check(&new)?;
    }
    spliced(head, (b" ", skip - kept.characters), &new, tail, context).map(Some)
}

pub fn reverse(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    context.check(&text)?;
    let mut reversed = Vec::with_capacity(text.len());
    match context.chset {
        Chset::M => reversed.extend_from_slice(&text),
        Chset::Utf8 => reversed.extend(character::split(&text).flat_map(|(_, bytes)| bytes.iter().rev())),
        Chset::Utf16 => reversed.extend(utf16::split(&text).flat_map(|(_, bytes)| bytes.iter().rev())),
    }
    reversed.reverse();
    Ok(reversed.into())
}

/// $ZSUBSTR: from a character's position on, the whole characters that fit in so many bytes.
pub fn zsubstr(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let (skip, room) = (count(arguments.integer(1)? - 1), count(arguments.integer_or(2, i64::MAX)?));
    if skip >= text.len() || room == 0 {
        return Ok(Value::EMPTY);
    }
    let rest = &text[context.walk(&text, skip)?.bytes..];
    let mut end = room.min(rest.len());
    // GT.M backs out of a character by its first byte alone, whether or not the rest is valid.
    if context.chset == Chset::Utf8
        && let Some(lead) =
            rest.get(..=end).and_then(|seen| seen.iter().rposition(|&b| !character::is_follower(b)))
        && matches!(rest[lead], 0xC2..=0xF4)
        && end - lead < rest[lead].leading_ones() as usize
    {
        end = lead;
    }
    context.check(&rest[..end])?;
    Ok(rest[..end].into())
}

pub fn zwidth(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    context.check(&text)?;
    let width = match context.chset {
        Chset::M => text.iter().filter(|&&byte| !character::is_control_byte(byte)).count(),
        Chset::Utf8 => character::split(&text).filter_map(|(found, _)| found).map(character::width).sum(),
        Chset::Utf16 => utf16::to_str(&text).chars().map(|found| character::width(found).max(1)).sum(),
    };
    Ok(width.into())
}
