//! Reading InterSystems' ZWRITE text back, with its `$c()`, `$lb()`, `$zwc()` and `$double()`.

use smallvec::SmallVec;

use super::Reference;
use super::iris::MAX_DEPTH;
use crate::value::{Numbers, Value, double, list, utf16, wide};

pub(super) fn value(mut text: &[u8]) -> Option<Value> {
    concatenation(&mut text, 0).filter(|_| text.is_empty())
}

/// The name of a global that belongs to the process keeps its `||`.
pub(super) fn reference(mut text: &[u8]) -> Option<Reference<'_>> {
    let text = &mut text;
    let global = eat(text, b"^");
    let environment = match *text {
        [open @ (b'|' | b'['), rest @ ..] if global && !rest.starts_with(b"|") => {
            *text = rest;
            Some(concatenation(text, 0).filter(|_| eat(text, if *open == b'|' { b"|" } else { b"]" }))?)
        }
        _ => None,
    };
    let start = *text;
    if global {
        eat(text, b"||");
    }
    text.split_off_first().filter(|first| matches!(first, b'%' | b'A'..=b'Z' | b'a'..=b'z' | 0x80..))?;
    take_while(text, |&byte| byte.is_ascii_alphanumeric() || !byte.is_ascii() || (global && byte == b'.'));
    let name = &start[..start.len() - text.len()];
    let mut subscripts = SmallVec::new();
    if eat(text, b"(") {
        for value in arguments(text, 0).filter(|_| eat(text, b")"))? {
            subscripts.push(Numbers::Iris.subscript(&value.given()?));
        }
    }
    text.is_empty().then_some(Reference { global, environment, name, subscripts })
}

fn concatenation(text: &mut &[u8], depth: usize) -> Option<Value> {
    let mut value = operand(text, depth)?;
    while eat(text, b"_") {
        value.append(&operand(text, depth)?.text());
    }
    if eat(text, b"/*") {
        *text = &text[memchr::memmem::find(text, b"*/")? + 2..];
    }
    Some(value)
}

fn operand(text: &mut &[u8], depth: usize) -> Option<Value> {
    if eat(text, b"\"") {
        return quoted(text);
    }
    if !eat(text, b"$") {
        return wide::parse_canonical(take_number(text)).map(Value::from);
    }
    let name = take_while(text, u8::is_ascii_alphabetic).to_ascii_uppercase();
    (depth <= MAX_DEPTH && eat(text, b"(")).then_some(())?;
    let value = match &name[..] {
        b"DOUBLE" if eat(text, b"\"") => Value::double(double::parse(&quoted(text)?.text())),
        b"DOUBLE" => Value::double(double::parse(take_number(text))),
        b"LB" | b"LISTBUILD" => list::build(&arguments(text, depth)?).into(),
        b"C" | b"CHAR" => utf16::from_units(codes(text, depth)?).into(),
        b"ZWC" | b"ZWCHAR" => {
            utf16::from_units(codes(text, depth)?.into_iter().flat_map(|word| [word & 0xFF, word >> 8]))
                .into()
        }
        _ => return None,
    };
    eat(text, b")").then_some(value)
}

/// A string, from after its opening quotation mark.
fn quoted(text: &mut &[u8]) -> Option<Value> {
    let mut string = Vec::new();
    loop {
        string.extend_from_slice(take_while(text, |&byte| byte != b'"'));
        if !eat(text, b"\"\"") {
            return eat(text, b"\"").then(|| string.into());
        }
        string.push(b'"');
    }
}

fn arguments(text: &mut &[u8], depth: usize) -> Option<Vec<Value>> {
    let mut values = Vec::new();
    loop {
        let omitted = matches!(text, [b',' | b')', ..]);
        values.push(if omitted { Value::OMITTED } else { concatenation(text, depth + 1)? });
        if !eat(text, b",") {
            return Some(values);
        }
    }
}

fn codes(text: &mut &[u8], depth: usize) -> Option<Vec<u16>> {
    arguments(text, depth)?.iter().map(|code| u16::try_from(code.as_number()?.truncated()).ok()).collect()
}

fn take_number<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    take_while(text, |byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'))
}

fn take_while<'a>(text: &mut &'a [u8], wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    let (taken, rest) = text.split_at(text.iter().take_while(|byte| wanted(byte)).count());
    *text = rest;
    taken
}

fn eat(text: &mut &[u8], prefix: &[u8]) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}
