//! One element of a list, to and from its value.

use smallvec::SmallVec;

use super::NotAList;
use crate::value::{Decimal, Value, utf16, wide};

const STRING: u16 = 1;
const WIDE_STRING: u16 = 2;
/// Each of these two is followed by the type of its negative numbers.
const INTEGER: u16 = 4;
const SCALED: u16 = 6;
/// A double, or a single without its low zero bytes.
const FLOAT: u16 = 8;
/// A double without its low zero bytes.
const SHORT_DOUBLE: u16 = 9;

#[derive(Clone, Copy)]
pub struct Element<'a> {
    /// The bytes that its length takes.
    header: usize,
    /// The type and the data, or nothing for a gap.
    body: &'a [u8],
}

impl<'a> Element<'a> {
    /// The element that `list` starts with.
    #[inline]
    pub fn first(list: &'a [u8]) -> Result<Self, NotAList> {
        let mut rest = list;
        let length = match take_length(&mut rest, 1)? {
            0 => match take_length(&mut rest, 2)? {
                0 => Some(take_length(&mut rest, 4)?).filter(|&length| length > 0).ok_or(NotAList)?,
                length => length,
            },
            length => length - 1,
        };
        let end = match utf16::offset(rest, length) {
            Ok(end) => end,
            Err(count) if count == length => rest.len(),
            Err(_) => return Err(NotAList),
        };
        match rest[..end] {
            [0 | 3 | 10.., ..] => Err(NotAList),
            _ => Ok(Self { header: list.len() - rest.len(), body: &rest[..end] }),
        }
    }

    /// The bytes that it takes in its string.
    #[inline]
    pub fn size(self) -> usize {
        self.header + self.body.len()
    }

    /// [`Value::OMITTED`] for a gap.
    pub fn value(self) -> Result<Value, NotAList> {
        let Some((&kind, data)) = self.body.split_first() else { return Ok(Value::OMITTED) };
        let kind = u16::from(kind);
        if kind == STRING {
            return Ok(data.into());
        }
        let bytes: SmallVec<[u8; 16]> =
            utf16::units(data).map(u8::try_from).collect::<Result<_, _>>().or(Err(NotAList))?;
        match (kind, &bytes[..]) {
            (WIDE_STRING, bytes) => match bytes.as_chunks() {
                (pairs, []) => Ok(utf16::from_units(pairs.iter().copied().map(u16::from_le_bytes)).into()),
                _ => Err(NotAList),
            },
            (INTEGER..SCALED, digits) => number(kind > INTEGER, digits, 0),
            (SCALED..FLOAT, [exponent, digits @ ..]) => number(kind > SCALED, digits, exponent.cast_signed()),
            (FLOAT, bytes) if bytes.len() < 8 => Ok(Value::double(f32::from_le_bytes(raised(bytes)?).into())),
            (FLOAT | SHORT_DOUBLE, bytes) => Ok(Value::double(f64::from_le_bytes(raised(bytes)?))),
            _ => Err(NotAList),
        }
    }
}

#[inline]
fn take_length(text: &mut &[u8], bytes: usize) -> Result<usize, NotAList> {
    (0..bytes).try_fold(0, |length, index| {
        let (unit @ ..256, size) = utf16::first(text).ok_or(NotAList)? else { return Err(NotAList) };
        *text = &text[size..];
        Ok(length | usize::from(unit) << (8 * index))
    })
}

fn number(negative: bool, digits: &[u8], exponent: i8) -> Result<Value, NotAList> {
    let mut bytes = [if negative { 0xFF } else { 0 }; 16];
    bytes[..8].get_mut(..digits.len()).ok_or(NotAList)?.copy_from_slice(digits);
    wide::new(i128::from_le_bytes(bytes), exponent.into()).map(Value::from).or(Err(NotAList))
}

/// `high` with its low zero bytes put back.
fn raised<const N: usize>(high: &[u8]) -> Result<[u8; N], NotAList> {
    let mut bytes = [0; N];
    bytes[N.checked_sub(high.len()).ok_or(NotAList)?..].copy_from_slice(high);
    Ok(bytes)
}

/// Appends the element for `value`, or a gap for [`Value::OMITTED`].
pub fn push(list: &mut Vec<u8>, value: &Value) {
    match (value.as_double(), value.as_number(), value.as_string().unwrap_or_default()) {
        _ if value.is_omitted() => list.push(1),
        (Some(double), ..) => push_bytes(list, FLOAT, &double.to_le_bytes()),
        (_, Some(number), _) => push_number(list, number),
        (.., text) if utf16::is_wide(text) => {
            push_bytes(list, WIDE_STRING, &utf16::units(text).flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        }
        (.., text) => {
            push_header(list, STRING, utf16::length(text));
            list.extend_from_slice(text);
        }
    }
}

fn push_number(list: &mut Vec<u8>, number: Decimal) {
    let whole = number.exponent() == 0 || wide::integer(number.truncated()) == number;
    let (mantissa, exponent) = if whole { (number.truncated(), 0) } else { wide::parts(number) };
    let negative = mantissa < 0;
    let unused = if negative { mantissa.leading_ones() } else { mantissa.leading_zeros() } / 8;
    let digits = &mantissa.to_le_bytes()[..8 - unused as usize];
    if whole {
        push_bytes(list, INTEGER + u16::from(negative), digits);
    } else {
        push_bytes(list, SCALED + u16::from(negative), &[&exponent.to_le_bytes(), digits].concat());
    }
}

fn push_bytes(list: &mut Vec<u8>, kind: u16, data: &[u8]) {
    push_header(list, kind, data.len());
    data.iter().for_each(|&byte| utf16::push(list, byte.into()));
}

fn push_header(list: &mut Vec<u8>, kind: u16, data: usize) {
    let long = (data as u32 + 1).to_le_bytes();
    let length: &[u8] = match data {
        ..254 => &[data as u8 + 2],
        254..0xFFFF => &[0, long[0], long[1]],
        _ => &[0, 0, 0, long[0], long[1], long[2], long[3]],
    };
    length.iter().map(|&byte| byte.into()).chain([kind]).for_each(|unit| utf16::push(list, unit));
}
