//! The $W functions, for which a surrogate pair is one character.

use super::super::span;
use super::{Arguments, Context, count};
use crate::lang::m::error::Fault;
use crate::value::{Value, utf16};

fn codes(arguments: Arguments, index: usize) -> Vec<u32> {
    let text = arguments.text(index);
    let decoded = char::decode_utf16(utf16::units(&text));
    decoded.map(|found| found.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from)).collect()
}

fn string(codes: impl Iterator<Item = u32>) -> Value {
    let mut text = Vec::new();
    codes.for_each(|code| utf16::push_code(&mut text, code));
    text.into()
}

pub(super) fn ascii(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let offset = count(arguments.whole_or(1, 1)?).checked_sub(1);
    Ok(offset.and_then(|offset| codes(arguments, 0).get(offset).copied()).map_or(-1, i64::from).into())
}

pub(super) fn char(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let codes: Vec<_> =
        (0..arguments.0.len()).map(|index| arguments.whole(index)).collect::<Result<_, _>>()?;
    Ok(string(codes.into_iter().filter_map(|code| code.try_into().ok())))
}

pub(super) fn extract(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let first = arguments.integer_or(1, 1)?;
    let (skip, take) = span(first, arguments.integer_or(2, first)?).unwrap_or_default();
    Ok(string(codes(arguments, 0).into_iter().skip(skip).take(take)))
}

pub(super) fn find(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let (text, needle, skip) = (codes(arguments, 0), codes(arguments, 1), count(arguments.integer(2)? - 1));
    let start = (skip..=text.len()).find(|&start| text[start..].starts_with(&needle));
    Ok(start.map_or(0, |start| start + needle.len() + 1).into())
}

pub(super) fn is_wide(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(codes(arguments, 0).iter().any(|&code| code > 0xFFFF).into())
}

pub(super) fn length(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(codes(arguments, 0).len().into())
}

pub(super) fn reverse(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(string(codes(arguments, 0).into_iter().rev()))
}
