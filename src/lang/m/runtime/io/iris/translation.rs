//! Between a program's characters and a device's bytes.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, Encoding};

use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::WIDE_CHAR;
use crate::value::{Value, utf16};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    /// A byte for each character, which must fit in one.
    Raw,
    Latin1,
    Utf8,
    Little,
    Big,
    /// Another character set of single bytes.
    Legacy(&'static Encoding),
}

impl Table {
    /// `None` for the empty name, which stands for the device's default.
    fn named(name: &Value) -> Result<Option<Self>, Fault> {
        let text = name.text().to_ascii_uppercase();
        Ok(Some(match &text[..] {
            b"" => return Ok(None),
            b"RAW" | b"SAME" | b"BIN" | b"0" => Self::Raw,
            b"LATIN1" => Self::Latin1,
            b"UTF8" => Self::Utf8,
            b"UNICODELITTLE" => Self::Little,
            b"UNICODEBIG" => Self::Big,
            _ => match Encoding::for_label(&text).filter(|found| found.is_single_byte()) {
                Some(encoding) => Self::Legacy(encoding),
                None => return Err(Fault::unsupported(format!("the translation table {name}"))),
            },
        }))
    }

    #[inline]
    pub fn keeps_ascii(self) -> bool {
        !matches!(self, Self::Little | Self::Big)
    }

    /// The code of the first character in `bytes`, and its length, once the whole of it is there.
    /// A byte that starts no character stands for itself.
    #[inline]
    pub fn decode(self, bytes: &[u8], has_ended: bool) -> Option<(u32, usize)> {
        let lead = *bytes.first()?;
        let alone = (lead.into(), 1);
        match (self, bytes) {
            (Self::Little, &[low, high, ..]) | (Self::Big, &[high, low, ..]) => {
                Some((u16::from_le_bytes([low, high]).into(), 2))
            }
            (Self::Little | Self::Big, _) => has_ended.then_some(alone),
            (Self::Utf8, [0x80..=0xFF, ..]) => {
                let length = bytes.len().min(lead.leading_ones() as usize);
                match str::from_utf8(&bytes[..length]) {
                    Ok(text) => Some((text.chars().next()?.into(), length)),
                    Err(error) => (has_ended || error.error_len().is_some()).then_some(alone),
                }
            }
            (Self::Legacy(encoding), [0x80..=0xFF, ..]) => {
                Some((encoding.decode_without_bom_handling(&bytes[..1]).0.chars().next()?.into(), 1))
            }
            _ => Some(alone),
        }
    }
}

#[derive(Clone, Default)]
pub struct Translation {
    named: Option<Table>,
    /// Under /TRANSLATE=0.
    pub is_off: bool,
    /// Whether the default is bytes, rather than UTF-8.
    pub is_binary: bool,
    /// The first half of a surrogate pair, which waits for the second.
    half: Option<[u8; 3]>,
}

impl Translation {
    pub fn choose(&mut self, name: &Value) -> Result<(), Fault> {
        (self.named, self.is_off) = (Table::named(name)?, false);
        Ok(())
    }

    #[inline]
    pub fn table(&self) -> Table {
        match self.named {
            _ if self.is_off => Table::Raw,
            Some(table) => table,
            None if self.is_binary => Table::Raw,
            None => Table::Utf8,
        }
    }

    #[inline]
    pub fn encode<'a>(&mut self, text: &'a [u8]) -> Result<Cow<'a, [u8]>, Fault> {
        if text.is_ascii() && self.table().keeps_ascii() && self.half.is_none() {
            return Ok(text.into());
        }
        self.encode_any(text)
    }

    fn encode_any<'a>(&mut self, text: &'a [u8]) -> Result<Cow<'a, [u8]>, Fault> {
        const MISSING: u8 = b'?';
        let (units, half) = (utf16::units(text), self.half.take());
        Ok(match self.table() {
            Table::Raw => utf16::to_latin1(text).ok_or_else(|| WIDE_CHAR.fault())?,
            Table::Latin1 => units.map(|unit| unit.try_into().unwrap_or(MISSING)).collect(),
            Table::Little => units.flat_map(u16::to_le_bytes).collect(),
            Table::Big => units.flat_map(u16::to_be_bytes).collect(),
            Table::Legacy(encoding) => {
                let stored = |character: char| {
                    let (mut encoder, mut byte) = (encoding.new_encoder(), [0]);
                    let text = character.to_string();
                    let (result, ..) = encoder.encode_from_utf8_without_replacement(&text, &mut byte, true);
                    if result == EncoderResult::InputEmpty { byte[0] } else { MISSING }
                };
                utf16::to_str(text).chars().map(stored).collect()
            }
            Table::Utf8 => {
                let mut whole = text;
                if let [ref before @ .., 0xED, middle @ 0xA0..0xB0, last] = *text {
                    (whole, self.half) = (before, Some([0xED, middle, last]));
                }
                match half {
                    Some(half) => utf16::to_utf8(&[&half, whole].concat()).into_owned().into(),
                    None => utf16::to_utf8(whole),
                }
            }
        })
    }
}
