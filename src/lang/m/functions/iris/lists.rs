//! The $LIST functions. A position counts from 1, and -1 is the last.

use super::super::search::nth;
use super::{Arguments, Context, count};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::{NULL_VALUE, RANGE};
use crate::value::Value;
use crate::value::list::{self, Element};

/// `position` with -1 resolved. The result may be 0, where no element is.
fn resolved(list: &[u8], position: i64) -> Result<usize, Fault> {
    match position {
        -1 => Ok(list::length(list)?),
        0.. => Ok(count(position)),
        _ => Err(RANGE.fault()),
    }
}

/// The element that the first two arguments name, if it has a value.
fn element(arguments: Arguments) -> Result<Option<Value>, Fault> {
    let list = arguments.text(0);
    let Some(skipped) = resolved(&list, arguments.whole_or(1, 1)?)?.checked_sub(1) else { return Ok(None) };
    Ok(list::get(&list, skipped)?.given())
}

pub(super) fn build(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let values = if arguments.0.is_empty() { &[&Value::OMITTED] } else { arguments.0 };
    context.checked(list::build(values.iter().copied()))
}

pub(super) fn list(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    if arguments.given(2).is_none() {
        return element(arguments)?.ok_or_else(|| NULL_VALUE.fault());
    }
    let list = arguments.text(0);
    let skipped = resolved(&list, arguments.whole_or(1, 1)?)?.saturating_sub(1);
    let taken = resolved(&list, arguments.whole(2)?)?.saturating_sub(skipped);
    let (_, rest) = list::skip(&list, skipped)?;
    Ok(rest[..rest.len() - list::skip(rest, taken)?.1.len()].into())
}

pub(super) fn get(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(element(arguments)?.or_else(|| arguments.given(2).cloned()).unwrap_or_default())
}

pub(super) fn data(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(element(arguments)?.is_some().into())
}

pub(super) fn length(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(list::length(&arguments.text(0))?.into())
}

/// Refuses a position that was counted back past the start, before it can pass for -1.
pub(super) fn counted_back(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    match arguments.whole(0)? {
        ..0 => {
            Err(RANGE.because("The position is before the start of the list. Compare it with $LISTLENGTH."))
        }
        position => Ok(position.into()),
    }
}

pub(super) fn valid(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(list::is_valid(&arguments.text(0)).into())
}

pub(super) fn find(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let list = arguments.text(0);
    let (skipped, rest) = list::skip(&list, resolved(&list, arguments.whole(2)?)?)?;
    for (index, element) in list::elements(rest).enumerate() {
        if element?.value()?.given().is_some_and(|value| value == *arguments.value(1)) {
            return Ok((skipped + index + 1).into());
        }
    }
    Ok(Value::from(0))
}

/// Elements are compared as strings, and a gap matches only a gap.
pub(super) fn same(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let values = |index| list::values(&arguments.text(index)).map(|all| all.into_iter().map(Value::given));
    Ok(values(0)?.eq(values(1)?).into())
}

fn delimiter(arguments: Arguments) -> Value {
    arguments.given(1).cloned().unwrap_or_else(|| ",".into())
}

/// Flag 1 makes a gap of an empty piece, and flag 2 reads quotes as CSV does.
pub(super) fn from_string(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, delimiter, flags) = (arguments.text(0), delimiter(arguments), arguments.whole(2)?);
    let (mut rest, delimiter, mut list) = (&*text, delimiter.text(), Vec::new());
    loop {
        let quoted = quoted_length(rest)
            .filter(|&end| flags & 2 != 0 && (end == rest.len() || rest[end..].starts_with(&delimiter)));
        let next = if delimiter.is_empty() { None } else { nth(rest, &delimiter, 1, context)?.ok() };
        let end = quoted.or(next).unwrap_or(rest.len());
        let element = match &rest[..end] {
            [] if flags & 1 != 0 => Value::OMITTED,
            [_, inside @ .., _] if quoted.is_some() => undoubled(inside).into(),
            piece => piece.into(),
        };
        list::push(&mut list, &element);
        if end == rest.len() {
            return context.checked(list);
        }
        rest = &rest[end + delimiter.len()..];
    }
}

/// The length of the string in quotes that `text` starts with.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut end = 0;
    while let [b'"', inside @ ..] = &text[end..] {
        end += memchr::memchr(b'"', inside)? + 2;
    }
    (end > 0).then_some(end)
}

fn undoubled(text: &[u8]) -> Vec<u8> {
    text.split_inclusive(|byte| *byte == b'"').step_by(2).flatten().copied().collect()
}

/// Flag 1 allows gaps, flag 2 quotes the strings that need it, and flag 4 quotes every string.
pub(super) fn to_string(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (values, delimiter, flags) =
        (list::values(&arguments.text(0))?, delimiter(arguments), arguments.whole(2)?);
    if flags & 1 == 0 && values.iter().any(|value| value.is_omitted()) {
        return Err(NULL_VALUE.because("The list has a gap. Give $LISTTOSTRING a third argument of 1."));
    }
    let delimiter = delimiter.text();
    context.check_length(&[(&delimiter, values.len().saturating_sub(1))])?;
    let is_awkward =
        |text: &[u8]| text.iter().any(|byte| b"\"\r\n".contains(byte) || delimiter.contains(byte));
    let texts = values.iter().map(|value| match value.as_string().filter(|_| !value.is_omitted()) {
        Some(text) if flags & 4 != 0 || flags & 2 != 0 && is_awkward(text) => {
            [b"\"", &text.split(|byte| *byte == b'"').collect::<Vec<_>>().join(&b"\"\""[..])[..], b"\""]
                .concat()
        }
        _ => value.text().to_vec(),
    });
    context.checked(texts.collect::<Vec<_>>().join(&*delimiter))
}

/// A value that is [`Value::OMITTED`] leaves its element as it is.
pub(super) fn update(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let mut list = arguments.value(0).clone();
    let first = resolved(&list.text(), arguments.whole(1)?)?;
    for (index, new) in arguments.0.iter().skip(2).enumerate() {
        if first > 0 && !new.is_omitted() {
            let position = i64::try_from(first.saturating_add(index)).unwrap_or(i64::MAX);
            list = set_list(&list, position, None, new, context)?;
        }
    }
    Ok(list)
}

/// What SET $LIST makes of `old`. With a `last` position, `new` is a list that replaces the range.
pub fn set_list(
    old: &Value,
    first: i64,
    last: Option<i64>,
    new: &Value,
    context: Context,
) -> Result<Value, Fault> {
    let list = old.text();
    let first = resolved(&list, first)?;
    let (last, middle) = match last {
        Some(last) => (resolved(&list, last)?, list::length(&new.text()).map(|_| new.text().to_vec())?),
        None if first == 0 => return Err(NULL_VALUE.because("A list has no element 0. Count from 1.")),
        None => (first, list::build([new])),
    };
    let wanted = first.saturating_sub(1);
    if last <= wanted {
        return Ok(old.clone());
    }
    let (skipped, rest) = list::skip(&list, wanted)?;
    let (head, tail) = (&list[..list.len() - rest.len()], list::skip(rest, last - wanted)?.1);
    super::super::spliced(head, (&list::build([&Value::OMITTED]), wanted - skipped), &middle, tail, context)
}

/// $LISTNEXT: the next pointer and the element at `pointer`, which is [`Value::OMITTED`] for a gap.
/// After the last element there is none, and the pointer goes back to 0.
pub fn list_next(list: &Value, pointer: i64) -> Result<Option<(i64, Value)>, Fault> {
    // The pointer is an offset in bytes, so that a step takes the same time anywhere.
    let list = list.text();
    let rest = usize::try_from(pointer).ok().and_then(|offset| list.get(offset..)).ok_or(list::NotAList)?;
    if rest.is_empty() {
        return Ok(None);
    }
    let element = Element::first(rest)?;
    Ok(Some((pointer + element.size() as i64, element.value()?)))
}
