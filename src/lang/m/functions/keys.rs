//! $ZCOLLATE and $ZATRANSFORM: names and subscripts as keys of a GT.M database, whose bytes sort
//! as the subscripts collate.

use super::{Arguments, Context, names};
use crate::lang::m::error::Fault;
use crate::lang::m::error::functions::{COLLATIONUNDEF, GVSUBOFLOW, ZATRANSCOL, ZATRANSERR};
use crate::value::{Chset, Decimal, Value};

const MAX_KEY_LENGTH: usize = 1023;
/// Ends the name, each subscript, and the key.
const END: u8 = 0;
/// Stands for the empty string, and within a string goes before a raised 0 or 1.
const ESCAPE: u8 = 1;
const ZERO: u8 = 0x80;
/// Starts a string, and ends a negative number.
const HIGH: u8 = 0xFF;
/// A number starts with its magnitude plus this. Its digits follow in pairs.
const MAGNITUDE_BIAS: i32 = 0xBE;

fn check_collation(arguments: Arguments) -> Result<(), Fault> {
    match arguments.integer(1)? {
        0 => Ok(()),
        other => Err(COLLATIONUNDEF.with([i64::from(other as u32)])),
    }
}

pub fn zcollate(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    check_collation(arguments)?;
    let text = arguments.text(0);
    if arguments.integer(2)? != 0 {
        return Ok(name_of_key(&text));
    }
    let spelling = names::spelling(&text, context.chset)?;
    let mut key = [spelling.name, &[END]].concat();
    for &literal in &spelling.subscripts {
        match literal {
            [b'"' | b'$', ..] => {
                push_string(&mut key, &names::literal_value(literal, &text, context.chset)?.text())
            }
            _ => push_number(&mut key, Decimal::parse_canonical(literal).ok_or_else(|| GVSUBOFLOW.fault())?),
        }
    }
    key.push(END);
    if key.len() > MAX_KEY_LENGTH { Err(GVSUBOFLOW.fault()) } else { Ok(key.into()) }
}

fn name_of_key(key: &[u8]) -> Value {
    let Some(parts) = key.strip_suffix(&[END, END]) else { return Value::from(&[END][..]) };
    let mut parts = parts.split(|&byte| byte == END);
    let mut out = [b"^", parts.next().unwrap_or_default()].concat();
    let subscripts: Vec<_> = parts
        .map(decode)
        .map(|subscript| match subscript.as_string() {
            // Quotation marks are doubled, but nothing becomes `$C()`.
            Some(text) => {
                [b"\"", &text.split(|&byte| byte == b'"').collect::<Vec<_>>().join(&b"\"\""[..])[..], b"\""]
                    .concat()
            }
            None => subscript.text().to_vec(),
        })
        .collect();
    if !subscripts.is_empty() {
        out.extend([b"(", &subscripts.join(&b',')[..], b")"].concat());
    }
    out.into()
}

pub fn zatransform(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    check_collation(arguments)?;
    let (text, operation, as_string) = (arguments.text(0), arguments.integer(2)?, arguments.integer(3)? != 0);
    let Some(&first) = text.first() else { return Ok(Value::EMPTY) };
    match operation {
        2 | -2 if context.chset == Chset::Utf8 => Err(ZATRANSCOL.fault()),
        2 | -2 => Ok(neighbour(first, operation > 0, as_string).as_slice().into()),
        0 if text.len() <= MAX_KEY_LENGTH - 4 => {
            let mut key = Vec::new();
            match Decimal::parse_canonical(&text) {
                Some(number) if !as_string => push_number(&mut key, number),
                _ => push_string(&mut key, &text),
            }
            Ok(key.into())
        }
        _ if operation == 0 || text.len() > MAX_KEY_LENGTH => Err(ZATRANSERR.fault()),
        _ => Ok(decode(text.split(|&byte| byte == END).next().unwrap_or_default())),
    }
}

/// The character that collates next to `byte`. Digits come first, unless they count as strings.
fn neighbour(byte: u8, forward: bool, as_string: bool) -> Option<u8> {
    let mut order: Vec<u8> = (0..=u8::MAX).collect();
    order.sort_by_key(|byte| as_string || !byte.is_ascii_digit());
    if !forward {
        order.reverse();
    }
    order.into_iter().skip_while(|&other| other != byte).nth(1)
}

fn push_string(key: &mut Vec<u8>, text: &[u8]) {
    key.push(if text.is_empty() { ESCAPE } else { HIGH });
    for &byte in text {
        match byte {
            END | ESCAPE => key.extend([ESCAPE, byte + 1]),
            _ => key.push(byte),
        }
    }
    key.push(END);
}

fn push_number(key: &mut Vec<u8>, number: Decimal) {
    if number.is_zero() {
        return key.extend([ZERO, END]);
    }
    let flip = if number.is_negative() { 0xFF } else { 0 };
    key.push((MAGNITUDE_BIAS + number.magnitude()) as u8 ^ flip);
    let digits = number.mantissa().unsigned_abs().to_string();
    for pair in digits.trim_end_matches('0').as_bytes().chunks(2) {
        let digit = |index| pair.get(index).map_or(0, |digit| digit - b'0');
        key.push(((digit(0) << 4) + digit(1) + 1) ^ flip);
    }
    if number.is_negative() {
        key.push(HIGH);
    }
    key.push(END);
}

/// The subscript that `part` of a key stands for. A malformed number reads as far as it makes sense.
fn decode(part: &[u8]) -> Value {
    match *part {
        [] | [ESCAPE] => Value::EMPTY,
        [HIGH, ref escaped @ ..] => {
            let mut bytes = escaped.iter().copied();
            let unescape = || match bytes.next()? {
                ESCAPE => bytes.next().map(|raised| raised.wrapping_sub(1)),
                byte => Some(byte),
            };
            std::iter::from_fn(unescape).collect::<Vec<_>>().into()
        }
        [head, ref pairs @ ..] => {
            let (sign, flip) = if head < ZERO { (-1, 0xFF) } else { (1, 0) };
            let (mut mantissa, mut exponent) = (0, i32::from(head ^ flip) - MAGNITUDE_BIAS);
            for pair in pairs.iter().take(9).map_while(|byte| (byte ^ flip).checked_sub(1)) {
                mantissa = mantissa * 100 + i64::from(pair >> 4) * 10 + i64::from(pair & 0xF);
                exponent -= 2;
            }
            Decimal::new(sign * mantissa, exponent).unwrap_or_default().into()
        }
    }
}
