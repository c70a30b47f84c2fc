//! Closures that join strings, and those of the functions that have a shortcut.

use super::builder::{Builder, Work, work};
use super::closure::Closure;
use super::operands::{IntegerSource, Source, by_integer, by_kind};
use crate::lang::m::compile::bytecode::{Concatenation, Destination, Invocation, Op, Operand};
use crate::lang::m::exec::strings;
use crate::lang::m::functions::Intrinsic;
use crate::lang::m::functions::shortcuts::{self, Shortcut};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::Partition;
use crate::value::{Chset, MAX_STRING_LENGTH, Value};

pub fn translate<'a>(builder: Builder<'a>, op: &'a Op, chset: Chset) -> Option<Closure<'a>> {
    Some(match op {
        Op::Concatenate(concatenation) => concatenate(builder, concatenation),
        Op::Intrinsic(call) => {
            let fully = work(move |partition, _| strings::apply(partition, call));
            let quick = match chset {
                Chset::M => of_characters(builder, call, fully, || Chset::M),
                _ => of_characters(builder, call, fully, move || chset),
            };
            quick.or_else(|| searching(builder, call, fully)).unwrap_or_else(|| builder.plain(fully))
        }
        _ => return None,
    })
}

fn concatenate<'a>(builder: Builder<'a>, concatenation: &'a Concatenation) -> Closure<'a> {
    let fully = work(move |partition, _| strings::concatenate(partition, concatenation));
    let (to, parts) = (concatenation.to, &concatenation.parts[..]);
    match (to.as_register(), parts) {
        (Err(name), &[head, tail]) if head == to.into() => {
            by_kind!(builder, tail => builder.effect(move |it| append(it, name, tail), fully))
        }
        // The full way appends in place.
        (Err(_), &[head, ..]) if head == to.into() => builder.plain(fully),
        (_, &[head, tail]) => by_kind!(builder, head => by_kind!(builder, tail => {
            builder.value(to, move |it| head.value(it)?.brief_join(tail.value(it)?), fully)
        })),
        _ => builder.value(to, move |it| strings::briefly_joined(it, parts), fully),
    }
}

/// Text is often built a character at a time.
#[inline(always)]
fn append(partition: &mut Partition, name: Name, tail: impl Source) -> Option<()> {
    let tail = tail.value(partition)?;
    if let Some(byte) = tail.as_byte() {
        return push(partition, name, byte.into(), 1);
    }
    let (bytes, length) = tail.as_short()?;
    push(partition, name, bytes, length)
}

#[inline(always)]
fn push(partition: &mut Partition, name: Name, bytes: u128, length: usize) -> Option<()> {
    let whole = partition.locals_mut().plain_value_mut(name)?;
    match whole.long_length() {
        Some(before) => (before + length <= MAX_STRING_LENGTH).then(|| whole.push_in_place(bytes, length))?,
        None => whole.push_short(bytes, length),
    }
}

/// The functions that are so short that asking for the character set would count. It comes as a function, so that it
/// can be part of the closure's type.
fn of_characters<'a>(
    builder: Builder<'a>,
    call: &Invocation<&Intrinsic>,
    fully: impl Work + 'a,
    chset: impl Fn() -> Chset + Copy + 'a,
) -> Option<Closure<'a>> {
    let to = call.to;
    Some(match (call.function.shortcut?, &call.arguments[..]) {
        (Shortcut::Length, &[whole]) => {
            by_kind!(builder, whole => builder.value(to, move |it| shortcuts::length(whole.value(it)?, chset()), fully))
        }
        (Shortcut::Ascii, &[whole, ref position @ ..]) => {
            at_position(builder, to, whole, position, fully, move |whole, at| {
                shortcuts::ascii(whole, at, chset())
            })?
        }
        (Shortcut::Extract, &[whole, ref position @ ..]) => {
            at_position(builder, to, whole, position, fully, move |whole, at| {
                shortcuts::extract_one(whole, at, chset())
            })?
        }
        (Shortcut::Piece, &[whole, delimiter]) => {
            by_kind!(builder, whole => piece(builder, to, whole, delimiter, 1, fully, chset))
        }
        (Shortcut::Piece, &[whole, delimiter, position]) => {
            by_kind!(builder, whole => by_integer!(builder, position => {
                piece(builder, to, whole, delimiter, position, fully, chset)
            }))
        }
        _ => return None,
    })
}

/// For a function of a string and of a position, which is 1 if it is left out.
fn at_position<'a>(
    builder: Builder<'a>,
    to: Destination,
    whole: Operand,
    position: &[Operand],
    fully: impl Work + 'a,
    function: impl Fn(&Value, i64) -> Option<Value> + Copy + 'a,
) -> Option<Closure<'a>> {
    Some(by_kind!(builder, whole => match *position {
        [] => builder.value(to, move |it| function(whole.value(it)?, 1), fully),
        [position] => by_integer!(builder, position => {
            builder.value(to, move |it| function(whole.value(it)?, position.integer(it)?), fully)
        }),
        _ => return None,
    }))
}

/// The functions whose shortcut is a call.
fn searching<'a>(
    builder: Builder<'a>,
    call: &Invocation<&Intrinsic>,
    fully: impl Work + 'a,
) -> Option<Closure<'a>> {
    let to = call.to;
    let position = |operand: Operand, partition: &Partition| operand.value(partition)?.plain_integer();
    Some(match (call.function.shortcut?, &call.arguments[..]) {
        (Shortcut::Char, &[code]) => {
            by_integer!(builder, code => builder.value(to, move |it| shortcuts::char(code.integer(it)?), fully))
        }
        (Shortcut::Extract, &[whole, first, last]) => {
            by_kind!(builder, whole => by_integer!(builder, first => by_integer!(builder, last => builder.value(
                to,
                move |it| shortcuts::extract(whole.value(it)?, first.integer(it)?, last.integer(it)?, it.chset()),
                fully,
            ))))
        }
        (Shortcut::Piece, &[whole, delimiter, first, last]) => {
            let quick = move |it: &Partition| {
                let (delimiter, positions) =
                    (delimiter.value(it)?.as_byte()?, position(first, it)?..=position(last, it)?);
                shortcuts::pieces(whole.value(it)?, delimiter, positions, it.chset())
            };
            builder.value(to, quick, fully)
        }
        (Shortcut::Length, &[whole, delimiter]) => builder.value(
            to,
            move |it| shortcuts::piece_count(whole.value(it)?, delimiter.value(it)?.as_byte()?, it.chset()),
            fully,
        ),
        (Shortcut::Find, &[whole, needle, ref start @ ..]) => {
            let start = start.first().copied();
            let quick = move |it: &Partition| {
                let start = start.map_or(Some(1), |start| position(start, it))?;
                shortcuts::find(whole.value(it)?, needle.value(it)?, start, it.chset())
            };
            builder.value(to, quick, fully)
        }
        (Shortcut::Translate, &[whole, from, ref replacements @ ..]) => {
            let replacements =
                replacements.first().map_or(Some(const { &Value::EMPTY }), |it| builder.constant(*it))?;
            let table = builder.keep(shortcuts::translation(builder.constant(from)?, replacements)?);
            builder.value(to, move |it| shortcuts::translate(whole.value(it)?, table, it.chset()), fully)
        }
        _ => return None,
    })
}

fn piece<'a>(
    builder: Builder<'a>,
    to: Destination,
    whole: impl Source + 'a,
    delimiter: Operand,
    position: impl IntegerSource + 'a,
    fully: impl Work + 'a,
    chset: impl Fn() -> Chset + Copy + 'a,
) -> Closure<'a> {
    let piece =
        move |it: &Partition, byte| shortcuts::piece(whole.value(it)?, byte, position.integer(it)?, chset());
    match builder.constant(delimiter).and_then(Value::as_byte) {
        Some(byte) => builder.value(to, move |it| piece(it, byte), fully),
        None => builder.value(to, move |it| piece(it, delimiter.value(it)?.as_byte()?), fully),
    }
}
