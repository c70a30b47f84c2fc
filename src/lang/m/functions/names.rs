//! Functions of ZWRITE text: $QLENGTH, $QSUBSCRIPT and $ZWRITE.

use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::lang::m::error::functions::{NOCANONICNAME, NOSUBSCRIPT};
use crate::value::zwrite::{self, Spelling};
use crate::value::{Chset, Value, character, utf16};

pub(super) fn spelling(name: &[u8], chset: Chset) -> Result<Spelling<'_>, Fault> {
    Spelling::of(name).ok_or_else(|| not_canonical(name, chset))
}

#[cold]
fn not_canonical(name: &[u8], chset: Chset) -> Fault {
    let mut shown = Vec::new();
    zwrite::value(&mut shown, &name.into(), chset);
    NOCANONICNAME.with([shown])
}

/// The value of one `literal` of `name`. A number stays as it is written.
pub(super) fn literal_value(literal: &[u8], name: &[u8], chset: Chset) -> Result<Value, Fault> {
    match literal {
        [b'"' | b'$', ..] => zwrite::parse_value(literal, chset).ok_or_else(|| not_canonical(name, chset)),
        _ => Ok(literal.into()),
    }
}

pub fn qlength(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    Ok(spelling(&arguments.text(0), context.chset)?.subscripts.len().into())
}

pub fn qsubscript(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (name, position) = (arguments.text(0), arguments.integer(1)?);
    if position < -1 {
        return Err(NOSUBSCRIPT.with([position]));
    }
    let spelling = spelling(&name, context.chset)?;
    let literal = match position {
        -1 => spelling.environment.map(|[first, _]| first),
        0 => return Ok(Value::concat(&[if spelling.global { b"^" } else { b"" }, spelling.name])),
        _ => spelling.subscripts.get(position as usize - 1).copied(),
    };
    literal.map_or(Ok(Value::EMPTY), |literal| literal_value(literal, &name, context.chset))
}

pub fn zwrite(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    if arguments.integer(1)? != 0 {
        return Ok(unquote(&arguments.text(0), context.chset).unwrap_or_default().into());
    }
    let mut out = Vec::new();
    zwrite::value(&mut out, arguments.get(0).unwrap_or(&Value::EMPTY), context.chset);
    context.checked(out)
}

/// What `$ZWRITE(text,1)` reads. Unlike a parser, it keeps what it has when the text breaks off.
fn unquote(mut text: &[u8], chset: Chset) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    loop {
        text = match text {
            [] => return Some(out),
            [b'"', rest @ ..] => unquote_string(rest, &mut out),
            [b'$', b'C' | b'c', b'(', rest @ ..] => unquote_codes(rest, chset, &mut out)?,
            [b'$', b'Z' | b'z', b'C' | b'c', b'H' | b'h', b'(', rest @ ..] => {
                unquote_codes(rest, Chset::M, &mut out)?
            }
            [b'-', number @ ..] | number => {
                let mut parts = number.splitn(2, |&byte| byte == b'.');
                out.extend_from_slice(text);
                return parts.all(|part| part.iter().all(u8::is_ascii_digit)).then_some(out);
            }
        };
        if !text.is_empty() {
            text = text.strip_prefix(b"_")?;
        }
    }
}

/// Appends a string from after its opening quotation mark, and gives the text after it.
fn unquote_string<'a>(mut text: &'a [u8], out: &mut Vec<u8>) -> &'a [u8] {
    while let Some(end) = memchr::memchr(b'"', text) {
        out.extend_from_slice(&text[..end]);
        match &text[end + 1..] {
            [b'"', rest @ ..] => text = rest,
            rest => return rest,
        }
        out.push(b'"');
    }
    &[]
}

/// Appends the characters of a list of codes, and gives the text after its closing parenthesis.
fn unquote_codes<'a>(mut text: &'a [u8], chset: Chset, out: &mut Vec<u8>) -> Option<&'a [u8]> {
    while !text.is_empty() {
        let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let code: u32 = str::from_utf8(digits).ok()?.parse().ok()?;
        match chset {
            Chset::M => out.push(code.try_into().ok()?),
            Chset::Utf8 => character::push(out, character::from_code(code)?),
            Chset::Utf16 => utf16::push(out, code.try_into().ok()?),
        }
        match rest {
            [b')', rest @ ..] => return Some(rest),
            _ => text = rest.strip_prefix(b",")?,
        }
    }
    Some(text)
}
