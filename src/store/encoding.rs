//! References and values as bytes. This is part of the file format.
//!
//! Keys order as bytes the way their references collate, and no subscript's bytes begin another's,
//! so a node's descendants are exactly the keys that its own key begins.

use super::Fault;
use super::key::Key;
use crate::value::{Decimal, Direction, Subscript, Value, compare_bytes, wide};

// Tags, with gaps for kinds to come.
const NEGATIVE: u8 = 0x20;
const ZERO: u8 = 0x30;
const POSITIVE: u8 = 0x40;
const STRING: u8 = 0x50;
/// Only in values.
const DOUBLE: u8 = 0x60;
/// The value of a node that a recording knows only to be there.
pub const WITHHELD: &[u8] = &[0x70];
/// Follows every tag.
const PAST: u8 = 0xFF;

/// Follows every key.
pub const END: &[u8] = &[PAST];
/// Precedes every subscript.
pub const LEAST: &[u8] = &[0];

const TERMINATOR: u8 = 0;
/// Precedes a terminator or an escape within a string, which is then written one higher.
const ESCAPE: u8 = 1;
const MAGNITUDE_BIAS: i32 = 128;

/// The least bound that follows `key`, and so precedes its descendants.
pub fn after(key: &[u8]) -> Key {
    Key::joined(key, LEAST)
}

/// A bound that follows `key` and all its descendants.
pub fn past(key: &[u8]) -> Key {
    Key::joined(key, END)
}

/// Makes a parent's key the bound from which its child beyond `from` is the nearest, or else its first or last.
#[inline]
pub fn push_child_bound(key: &mut Key, from: Option<&Subscript>, direction: Direction) {
    push_path(key, from.map_or(&[], std::slice::from_ref));
    match (direction, from) {
        (Direction::Forward, None) => key.push(LEAST[0]),
        (Direction::Forward, Some(_)) | (Direction::Backward, None) => key.push(PAST),
        (Direction::Backward, Some(_)) => {}
    }
}

/// The subscript by which `parent` leads to `key`, if it does.
#[inline]
pub fn child_towards(parent: &[u8], key: &[u8]) -> Result<Option<Subscript>, Fault> {
    let is_below = key.len() > parent.len() && compare_bytes(&key[..parent.len()], parent).is_eq();
    is_below.then(|| take_subscript(&mut &key[parent.len()..])).transpose()
}

/// Subscripts without a global's name.
#[inline(always)]
pub fn key_of(path: &[Subscript]) -> Key {
    let mut key = Key::default();
    push_path(&mut key, path);
    key
}

/// Most subscripts are brief, and go straight to their place.
#[inline(never)]
pub fn push_path(key: &mut Key, mut path: &[Subscript]) {
    key.fill(|room, mut length| {
        while let [subscript, rest @ ..] = path
            && let Some(count) = room.get_mut(length..).and_then(|room| write_brief(room, subscript.value()))
        {
            (length, path) = (length + count, rest);
        }
        length
    });
    if !path.is_empty() {
        push_slowly(key, path);
    }
}

#[inline(never)]
fn push_slowly(key: &mut Key, path: &[Subscript]) {
    for subscript in path {
        match subscript.value().as_number() {
            Some(number) => push_number(key, number),
            None => push_string(key, &subscript.value().text()),
        }
    }
}

/// Writes a small whole number, or a short string with nothing to escape, and gives the length.
#[inline(always)]
fn write_brief(room: &mut [u8], value: &Value) -> Option<usize> {
    if let Some(integer) = value.as_integer() {
        let (bytes, count) = small_integer(integer)?;
        *room.first_chunk_mut()? = bytes;
        return Some(count);
    }
    // The zeros after the text end it.
    let ((bytes, length), (tag, text)) = (value.as_short()?, room.split_first_mut()?);
    *text.first_chunk_mut()? = bytes.to_le_bytes();
    *tag = STRING;
    (value.places_of(TERMINATOR)?.0 | value.places_of(ESCAPE)?.0 == 0).then_some(length + 2)
}

/// What [`push_number`] writes for up to eight digits, and how many bytes that is. It has no loop, whose end the
/// processor would have to guess.
#[inline(always)]
fn small_integer(integer: i64) -> Option<([u8; 8], usize)> {
    let number = match integer {
        0 => return Some((u64::from(ZERO).to_le_bytes(), 1)),
        1..100_000_000 => integer as u32,
        _ => return None,
    };
    // Both halves are divided side by side in one word, by multiplying with a reciprocal.
    let halves = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x7F_0000_007F;
    let pairs = hundreds | (halves - hundreds * 100) << 8;
    let digits = (pairs | pairs >> 16) as u32;
    let (leading, trailing) = (digits.trailing_zeros() / 8, digits.leading_zeros() / 8);
    let marked = (digits * 2) | (0x0001_0101 >> (8 * trailing));
    let head = u64::from(POSITIVE) | (MAGNITUDE_BIAS as u64 + u64::from(4 - leading)) << 8;
    Some(((u64::from(marked >> (8 * leading)) << 16 | head).to_le_bytes(), (6 - leading - trailing) as usize))
}

#[inline(always)]
fn push_if_number(key: &mut Key, value: &Value) -> bool {
    match value.as_number() {
        _ if let Some((bytes, count)) = value.as_integer().and_then(small_integer) => {
            key.push_some(bytes, count)
        }
        Some(number) => push_number(key, number),
        None => return false,
    }
    true
}

pub fn push_string(key: &mut Key, text: &[u8]) {
    key.push(STRING);
    let (plain, rest) = text.split_at(text.iter().take_while(|byte| **byte > ESCAPE).count());
    key.extend_from_slice(plain);
    for &byte in rest {
        if byte <= ESCAPE {
            key.push_some([ESCAPE, byte + 1], 2);
        } else {
            key.push(byte);
        }
    }
    key.push(TERMINATOR);
}

/// A magnitude, then digits in base 100: each doubled, and odd unless it is the last. The bytes of a
/// negative number are inverted.
fn push_number(key: &mut Key, number: Decimal) {
    if number.is_zero() {
        return key.push(ZERO);
    }
    let (tag, inversion) = if number.is_negative() { (NEGATIVE, 0xFF) } else { (POSITIVE, 0) };
    let size = number.mantissa().unsigned_abs();
    // An odd exponent pads the last digit with a zero.
    let (mut last, mut rest) =
        if number.exponent() % 2 == 0 { (size % 100, size / 100) } else { (size % 10 * 10, size / 10) };
    let mut magnitude = number.exponent().div_euclid(2) + MAGNITUDE_BIAS;
    while last == 0 {
        (last, rest) = (rest % 100, rest / 100);
        magnitude += 1;
    }
    // The bytes come last first, so each is shifted in below the others.
    let (mut bytes, mut count) = (u128::from((last as u8 * 2) ^ inversion), 1);
    while rest > 0 {
        bytes = bytes << 8 | u128::from(((rest % 100) as u8 * 2 + 1) ^ inversion);
        (rest, count) = (rest / 100, count + 1);
    }
    let head = u16::from_le_bytes([tag, (magnitude + count as i32) as u8 ^ inversion]);
    key.push_some((bytes << 16 | u128::from(head)).to_le_bytes(), 2 + count);
}

/// Takes one subscript off the front of `bytes`. A string stays a string, whatever it spells.
#[inline]
pub fn take(bytes: &mut &[u8]) -> Result<Value, Fault> {
    match bytes.split_off_first() {
        Some(&ZERO) => Some(Value::from(0)),
        Some(&POSITIVE) if let Some(integer) = take_integer(bytes) => Some(integer.into()),
        Some(&POSITIVE) => take_number(bytes, 0).map(Value::from),
        Some(&NEGATIVE) => take_number(bytes, 0xFF).map(Value::from),
        Some(&STRING) => take_string(bytes),
        _ => None,
    }
    .ok_or(Fault::Damaged)
}

#[inline]
pub fn take_subscript(bytes: &mut &[u8]) -> Result<Subscript, Fault> {
    Ok(Subscript::from(&take(bytes)?))
}

pub fn subscripts(bytes: &[u8]) -> Result<Vec<Subscript>, Fault> {
    let mut path = Vec::with_capacity(4);
    read_subscripts(&mut path, bytes).map(|()| path)
}

/// The same, in the room that `path` has.
pub fn read_subscripts(path: &mut Vec<Subscript>, mut bytes: &[u8]) -> Result<(), Fault> {
    path.clear();
    while !bytes.is_empty() {
        path.push(take_subscript(&mut bytes)?);
    }
    Ok(())
}

fn take_string(bytes: &mut &[u8]) -> Option<Value> {
    if let (plain, [TERMINATOR, rest @ ..]) = bytes.split_at(bytes.iter().position(|&byte| byte <= ESCAPE)?) {
        *bytes = rest;
        return Some(plain.into());
    }
    let escaped = bytes.split_off(..bytes.iter().position(|&byte| byte == TERMINATOR)?)?;
    bytes.split_off_first();
    let mut text = Vec::with_capacity(escaped.len());
    let mut escaped = escaped.iter();
    while let Some(&byte) = escaped.next() {
        text.push(if byte == ESCAPE { escaped.next()?.checked_sub(1)? } else { byte });
    }
    Some(text.into())
}

/// Most numbers are small and whole. It takes nothing of any other.
#[inline]
fn take_integer(bytes: &mut &[u8]) -> Option<i64> {
    let (magnitude, digits) = bytes.split_first()?;
    let places = usize::from(magnitude.checked_sub(MAGNITUDE_BIAS as u8).filter(|places| *places <= 8)?);
    let mut integer = 0;
    for (index, byte) in digits.iter().take(places).enumerate() {
        integer = integer * 100 + i64::from(byte / 2);
        if byte % 2 == 0 {
            *bytes = &digits[index + 1..];
            return Some((index + 1..places).fold(integer, |integer, _| integer * 100));
        }
    }
    None
}

fn take_number(bytes: &mut &[u8], inversion: u8) -> Option<Decimal> {
    let mut magnitude = i32::from(bytes.split_off_first()? ^ inversion) - MAGNITUDE_BIAS;
    let mut mantissa = 0_u64;
    loop {
        let byte = bytes.split_off_first()? ^ inversion;
        let digit = u64::from(byte / 2);
        magnitude -= 1;
        if byte % 2 == 1 {
            mantissa = mantissa.checked_mul(100)?.checked_add(digit)?;
            continue;
        }
        // A final zero may be padding, for which the longest mantissas have no room.
        let (scale, digit, padding) = if digit % 10 == 0 { (10, digit / 10, 1) } else { (100, digit, 0) };
        let size = i128::from(mantissa.checked_mul(scale)?.checked_add(digit)?);
        return wide::new(if inversion == 0 { size } else { -size }, 2 * magnitude + padding).ok();
    }
}

/// A number is written as in a key. A string or a double is its tag and its bytes, and the empty
/// string is nothing. This appends all but a string's own bytes, and gives those.
#[inline]
pub fn begin_value<'a>(start: &mut Key, value: &'a Value) -> &'a [u8] {
    if push_if_number(start, value) {
        return &[];
    }
    let text = value.as_string().unwrap_or_default();
    if let Some(double) = value.as_double() {
        start.push(DOUBLE);
        start.extend_from_slice(&double.to_be_bytes());
    } else if !text.is_empty() {
        start.push(STRING);
    }
    text
}

pub fn push_value(bytes: &mut Vec<u8>, value: &Value) {
    let mut start = Key::default();
    let text = begin_value(&mut start, value);
    bytes.extend_from_slice(&start);
    bytes.extend_from_slice(text);
}

pub fn push_text(bytes: &mut Vec<u8>, text: &[u8]) {
    if !text.is_empty() {
        bytes.push(STRING);
        bytes.extend_from_slice(text);
    }
}

#[inline]
pub fn value(mut bytes: &[u8]) -> Result<Value, Fault> {
    match bytes {
        [] => Ok(Value::EMPTY),
        WITHHELD => Err(Fault::Withheld),
        [STRING, text @ ..] => Ok(text.into()),
        [DOUBLE, bits @ ..] => {
            Ok(Value::double(f64::from_be_bytes(bits.try_into().or(Err(Fault::Damaged))?)))
        }
        _ => take(&mut bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Numbers;

    fn encoded(value: &Value) -> Vec<u8> {
        let mut bytes = Vec::new();
        push_value(&mut bytes, value);
        bytes
    }

    #[test]
    fn the_widest_numbers_keep_their_digits_and_their_order() {
        let sorted = "-9E145 -9223372036854775808 -.9223372036854775807 1E-128 .3333333333333333333 100 \
            922337203685477580.7 1E18 9223372036854775807 9223372036854775807E127";
        let numbers: Vec<Value> =
            sorted.split(' ').map(|text| Numbers::Iris.number(&text.into()).unwrap().into()).collect();
        assert!(numbers.iter().map(encoded).is_sorted());
        for number in numbers {
            assert_eq!(value(&encoded(&number)).unwrap(), number);
        }
    }

    #[test]
    fn an_integer_has_the_bytes_of_any_other_number() {
        let round = (0..10).flat_map(|power| [1, 4, 42, 101].map(|digits| digits * 10_i64.pow(power)));
        for integer in (0..30_000).chain(round).chain([0xFFFF_FFFF, 0x1_0000_0000]) {
            let mut key = Key::default();
            push_number(&mut key, integer.into());
            assert_eq!(encoded(&integer.into()), key[..], "{integer}");
        }
    }

    #[test]
    fn a_double_stays_a_double() {
        assert_eq!(value(&encoded(&Value::double(0.1))).unwrap().as_double(), Some(0.1));
    }
}
