//! The $ZBIT functions.
//!
//! A bit string's first byte says how many bits of its last byte are unused. The bits follow, from
//! the top of each byte. Which functions clear the unused bits is GT.M's choice, and shows.

use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::lang::m::error::functions::{INVBITLEN, INVBITPOS, INVBITSTR};
use crate::value::Value;

const MAX_BITS: i64 = 253_952;

#[derive(Clone, Copy)]
struct Bits<'a> {
    unused: u8,
    bytes: &'a [u8],
}

impl<'a> Bits<'a> {
    fn of(text: &'a [u8]) -> Result<Self, Fault> {
        match *text {
            [unused @ 0..8, ref bytes @ ..] => Ok(Self { unused, bytes }),
            _ => Err(INVBITSTR.fault()),
        }
    }

    fn length(self) -> i64 {
        self.bytes.len() as i64 * 8 - i64::from(self.unused)
    }

    /// The index of the byte that holds a position, and the bit in it.
    fn locate(self, position: i64) -> Result<(usize, u8), Fault> {
        if !(1..=self.length()).contains(&position) {
            return Err(INVBITPOS.fault());
        }
        Ok(((position - 1) as usize / 8, 0x80 >> ((position - 1) % 8)))
    }

    fn is_set(self, position: i64) -> bool {
        self.locate(position).is_ok_and(|(index, bit)| self.bytes[index] & bit != 0)
    }
}

fn assemble(unused: u8, bytes: impl IntoIterator<Item = u8>) -> Vec<u8> {
    std::iter::once(unused).chain(bytes).collect()
}

fn clear_unused(mut text: Vec<u8>) -> Vec<u8> {
    if let [unused, .., last] = &mut text[..] {
        *last &= 0xFF << *unused;
    }
    text
}

pub fn string(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let (length, filler) = (arguments.integer(0)?, if arguments.integer(1)? == 0 { 0 } else { 0xFF });
    if !(1..=MAX_BITS).contains(&length) {
        return Err(INVBITLEN.fault());
    }
    let bytes = std::iter::repeat_n(filler, (length as usize).div_ceil(8));
    Ok(clear_unused(assemble((-length).rem_euclid(8) as u8, bytes)).into())
}

pub fn length(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(Bits::of(&arguments.text(0))?.length().into())
}

pub fn count(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let bits = Bits::of(&text)?;
    let Some((last, others)) = bits.bytes.split_last() else { return Ok(Value::from(0)) };
    let ones = others.iter().map(|byte| byte.count_ones()).sum::<u32>() + (last >> bits.unused).count_ones();
    Ok(i64::from(ones).into())
}

pub fn get(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let (text, position) = (arguments.text(0), arguments.integer(1)?);
    let bits = Bits::of(&text)?;
    bits.locate(position)?;
    Ok(bits.is_set(position).into())
}

pub fn set(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let (mut text, position, on) = (arguments.text(0).to_vec(), arguments.integer(1)?, arguments.integer(2)?);
    let (index, bit) = Bits::of(&text)?.locate(position)?;
    let byte = &mut text[1 + index];
    *byte = if on == 0 { *byte & !bit } else { *byte | bit };
    Ok(text.into())
}

pub fn find(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let (text, wanted, from) = (arguments.text(0), arguments.integer(1)? != 0, arguments.integer(2)?);
    let bits = Bits::of(&text)?;
    let found = (from.max(1)..=bits.length()).find(|&position| bits.is_set(position) == wanted);
    Ok(found.map_or(0, |position| position + 1).into())
}

pub fn not(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let bits = Bits::of(&text)?;
    Ok(assemble(bits.unused, bits.bytes.iter().map(|byte| !byte)).into())
}

/// Calls `combine` with the shorter and the longer of two bit strings.
fn by_length(arguments: Arguments, combine: impl FnOnce(Bits, Bits) -> Vec<u8>) -> Result<Value, Fault> {
    let texts = (arguments.text(0), arguments.text(1));
    let (one, other) = (Bits::of(&texts.0)?, Bits::of(&texts.1)?);
    Ok(if one.length() < other.length() { combine(one, other) } else { combine(other, one) }.into())
}

pub fn and(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    by_length(arguments, |short, long| {
        assemble(short.unused, short.bytes.iter().zip(long.bytes).map(|(a, b)| a & b))
    })
}

pub fn or(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    by_length(arguments, |short, long| {
        let padded = short.bytes.iter().chain(std::iter::repeat(&0));
        assemble(long.unused, padded.zip(long.bytes).map(|(a, b)| a | b))
    })
}

pub fn xor(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    by_length(arguments, |short, long| {
        clear_unused(assemble(short.unused, short.bytes.iter().zip(long.bytes).map(|(a, b)| a ^ b)))
    })
}
