//! Numbers and strings as bits and bytes: $ZHEX, $ZBOOLEAN, checksums, and $ZWCHAR with its kin.

use crc::{CRC_16_ARC, CRC_16_IBM_SDLC, CRC_16_XMODEM, Crc};

use super::{Arguments, Context, count};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::{FUNCTION, ILLEGAL_VALUE};
use crate::value::{Value, utf16, wide};

/// All 64 bits of an argument, unless it has a fraction or more bits.
fn exact(arguments: Arguments, index: usize) -> Result<Option<i64>, Fault> {
    let number = arguments.number(index)?.to_decimal()?;
    Ok(Some(number.truncated()).filter(|&whole| wide::integer(whole) == number))
}

fn not_an_integer(function: &str) -> String {
    format!("{function} takes whole numbers of up to 64 bits. Cut off a fraction with \\1.")
}

/// A number becomes hexadecimal digits, and a string of those becomes a number.
pub(super) fn zhex(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let Some(text) = arguments.value(0).as_string() else {
        let integer = exact(arguments, 0)?.ok_or_else(|| FUNCTION.because(not_an_integer("$ZHEX")))?;
        return Ok(format!("{integer:X}").into());
    };
    let mut digits = text.iter().map_while(|&byte| char::from(byte).to_digit(16));
    let bits = digits.try_fold(0_u64, |bits, digit| Some(bits.checked_mul(16)? + u64::from(digit)));
    let bits = bits.ok_or_else(|| FUNCTION.because("$ZHEX takes up to 16 digits. Convert them in parts."))?;
    Ok(wide::integer(bits.cast_signed()).into())
}

/// The four bits of the operation are its truth table. Strings are combined character by character,
/// with the second repeated as need be.
pub(super) fn zboolean(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let table = arguments.whole(2)?;
    let combine = |a: i64, b: i64| {
        let rows = [a & b, a & !b, !a & b, !a & !b].into_iter().enumerate();
        rows.filter(|(row, _)| table >> row & 1 == 1).fold(0, |all, (_, bits)| all | bits)
    };
    if (0..2).all(|index| arguments.value(index).as_string().is_none()) {
        let integer = |index| {
            exact(arguments, index)?.ok_or_else(|| ILLEGAL_VALUE.because(not_an_integer("$ZBOOLEAN")))
        };
        return Ok(wide::integer(combine(integer(0)?, integer(1)?)).into());
    }
    let (left, right) = (arguments.text(0), arguments.text(1));
    let mask = if utf16::is_wide(&left) || utf16::is_wide(&right) { 0xFFFF } else { 0xFF };
    let pairs = utf16::units(&left).zip(utf16::units(&right).cycle().chain(std::iter::repeat(0)));
    Ok(utf16::from_units(pairs.map(|(a, b)| combine(a.into(), b.into()) as u16 & mask)).into())
}

/// The bytes of a string, which are two for each character if any is wide.
fn bytes(text: &[u8]) -> Vec<u8> {
    utf16::to_latin1(text).map_or_else(|| utf16::units(text).flat_map(u16::to_le_bytes).collect(), Vec::from)
}

fn parity(bytes: &[u8], seed: u8) -> i64 {
    bytes.iter().fold(seed, |all, byte| all ^ byte).into()
}

pub(super) fn zcyc(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(parity(&bytes(&arguments.text(0)), 0).into())
}

/// The third argument is the checksum of the text that came before.
pub(super) fn zcrc(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    static SHORT: [Crc<u16>; 3] =
        [Crc::<u16>::new(&CRC_16_XMODEM), Crc::<u16>::new(&CRC_16_IBM_SDLC), Crc::<u16>::new(&CRC_16_ARC)];
    let (bytes, seed) = (bytes(&arguments.text(0)), arguments.whole(2)?);
    let sum = match arguments.whole(1)? {
        0 => bytes.iter().fold(seed, |sum, &byte| sum.wrapping_add(byte.into())),
        1 => parity(&bytes, seed as u8),
        mode @ (2 | 3) => return Err(Fault::unsupported(format!("mode {mode} of $ZCRC"))),
        mode @ 4..=6 => {
            let crc = &SHORT[mode as usize - 4];
            let state = seed as u16 ^ crc.algorithm.xorout;
            let mut digest =
                crc.digest_with_initial(if crc.algorithm.refin { state.reverse_bits() } else { state });
            digest.update(&bytes);
            digest.finalize().into()
        }
        7 => {
            let mut hasher = crc32fast::Hasher::new_with_initial(seed as u32);
            hasher.update(&bytes);
            hasher.finalize().into()
        }
        _ => return Err(FUNCTION.because("The mode of $ZCRC is a number from 0 to 7.")),
    };
    Ok(wide::integer(sum).into())
}

/// Each argument as `N` bytes, low byte first. One that does not fit gives nothing.
pub(super) fn pack<const N: usize>(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let mut bytes = Vec::new();
    for index in 0..arguments.0.len() {
        let all = arguments.whole(index)?.to_le_bytes();
        if all[N..].iter().all(|&byte| byte == 0) {
            bytes.extend_from_slice(&all[..N]);
        }
    }
    Ok(utf16::from_latin1(&bytes)[..].into())
}

/// The `size` bytes at a position, if the string has them.
fn bytes_at(arguments: Arguments, size: usize) -> Result<Option<[u8; 8]>, Fault> {
    let (text, position) = (arguments.text(0), count(arguments.whole_or(1, 1)?));
    Ok(position.checked_sub(1).and_then(|skip| {
        let (mut units, mut bytes) = (utf16::units(&text).skip(skip), [0; 8]);
        for byte in &mut bytes[..size] {
            *byte = units.next()?.try_into().ok()?;
        }
        Some(bytes)
    }))
}

pub(super) fn unpack<const N: usize>(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(wide::integer(bytes_at(arguments, N)?.map_or(-1, i64::from_le_bytes)).into())
}

pub(super) fn pack_double(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(utf16::from_latin1(&arguments.number(0)?.to_double().to_le_bytes())[..].into())
}

pub(super) fn unpack_double(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(bytes_at(arguments, 8)?.map_or(Value::EMPTY, |bytes| Value::double(f64::from_le_bytes(bytes))))
}
