//! $BIT strings.
//!
//! One starts with two 16-bit words, low byte first: its form plus the unused bits of its last
//! byte, and its length in bytes. The bits follow, or the offsets of the ones, or of the zeros.

use super::utf16;

/// The most bits in a string.
pub const MAX_LENGTH: usize = 262_104;
/// Offsets are listed while they take no more bytes than this, or than the bits would.
const SHORT_LISTING: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    Plain = 128,
    #[default]
    Ones = 400,
    Zeros = 408,
}

/// A bit string, unpacked. Offsets count from 0.
#[derive(Clone, Debug, Default)]
pub struct Bits {
    form: Form,
    length: usize,
    /// Low bit first. Bits beyond the length are zero.
    bytes: Vec<u8>,
}

/// A string is not a bit string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotBits;

impl Bits {
    /// The empty string has no bits.
    pub fn parse(text: &[u8]) -> Result<Self, NotBits> {
        if text.is_empty() {
            return Ok(Self::default());
        }
        let (first, _) = utf16::first(text).ok_or(NotBits)?;
        let forms = [Form::Plain, Form::Ones, Form::Zeros];
        let form = forms.into_iter().find(|&form| form as u16 & 0xFF == first & !7).ok_or(NotBits)?;
        let bytes = utf16::to_latin1(text).ok_or(NotBits)?;
        let &[_, high, low_size, high_size, ref body @ ..] = &*bytes else { return Err(NotBits) };
        let size = usize::from(u16::from_le_bytes([low_size, high_size]));
        let length = (size * 8).checked_sub(usize::from(first & 7)).ok_or(NotBits)?;
        let bytes = match (form, body.as_chunks()) {
            _ if u16::from(high) != form as u16 >> 8 => return Err(NotBits),
            (Form::Plain, _) if body.len() == size => body.to_vec(),
            (Form::Ones | Form::Zeros, (offsets, [])) => {
                let mut bytes = vec![if form == Form::Ones { 0 } else { 0xFF }; size];
                let offsets = offsets.iter().map(|pair| usize::from(u16::from_le_bytes(*pair)));
                if !offsets.clone().chain([length]).is_sorted_by(|earlier, later| earlier < later) {
                    return Err(NotBits);
                }
                offsets.for_each(|offset| bytes[offset / 8] ^= 1 << (offset % 8));
                bytes
            }
            _ => return Err(NotBits),
        };
        Ok(Self { form, length, bytes }.resized(length))
    }

    /// The string that $FACTOR makes of these bytes.
    pub fn plain_text(bytes: &[u8]) -> Vec<u8> {
        Self { form: Form::Plain, length: bytes.len() * 8, bytes: bytes.to_vec() }.text_in(Form::Plain)
    }

    /// The string, which lists the rarer bit. On a tie it keeps its form.
    pub fn text(&self) -> Vec<u8> {
        let (ones, zeros) = (self.count(true), self.count(false));
        let listable = self.length <= 1 << 16 && 2 * ones.min(zeros) <= self.bytes.len().max(SHORT_LISTING);
        self.text_in(match self.form {
            _ if !listable => Form::Plain,
            form if ones == zeros => form,
            _ if ones < zeros => Form::Ones,
            _ => Form::Zeros,
        })
    }

    fn text_in(&self, form: Form) -> Vec<u8> {
        let header = [form as usize + self.bytes.len() * 8 - self.length, self.bytes.len()];
        let word = |word: usize| (word as u16).to_le_bytes();
        let mut bytes = header.map(word).concat();
        match form {
            Form::Plain => bytes.extend_from_slice(&self.bytes),
            _ => bytes.extend(self.offsets(form == Form::Ones).flat_map(word)),
        }
        utf16::from_latin1(&bytes).into_owned()
    }

    /// Whether the bits were stored as they are, rather than listed.
    pub fn is_plain(&self) -> bool {
        self.form == Form::Plain
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn get(&self, offset: usize) -> bool {
        self.bytes.get(offset / 8).is_some_and(|byte| byte >> (offset % 8) & 1 == 1)
    }

    /// With this bit, and longer if need be.
    #[must_use]
    pub fn with(self, offset: usize, bit: bool) -> Self {
        let length = self.length.max(offset + 1);
        let mut bits = self.resized(length);
        bits.bytes[offset / 8] ^= u8::from(bits.get(offset) != bit) << (offset % 8);
        bits
    }

    /// Cut, or filled with zeros.
    #[must_use]
    pub fn resized(mut self, length: usize) -> Self {
        self.bytes.resize(length.div_ceil(8), 0);
        if let Some(last) = self.bytes.last_mut() {
            *last &= 0xFF >> (length.next_multiple_of(8) - length);
        }
        Self { length, ..self }
    }

    pub fn count(&self, bit: bool) -> usize {
        let ones: usize = self.bytes.iter().map(|byte| byte.count_ones() as usize).sum();
        if bit { ones } else { self.length - ones }
    }

    /// The offsets at which `bit` stands.
    pub fn offsets(&self, bit: bool) -> impl DoubleEndedIterator<Item = usize> {
        let without = if bit { 0 } else { 0xFF };
        let bytes = self.bytes.iter().enumerate().filter(move |(_, byte)| **byte != without);
        let offsets = bytes.flat_map(|(index, _)| index * 8..index * 8 + 8);
        offsets.filter(move |&offset| offset < self.length && self.get(offset) == bit)
    }

    /// Applies `operation` to eight bits at a time. The shorter string is filled with zeros.
    #[must_use]
    pub fn combined(self, other: &Self, operation: fn(u8, u8) -> u8) -> Self {
        let length = self.length.max(other.length);
        let mut bits = self.resized(length);
        for (ours, theirs) in bits.bytes.iter_mut().zip(other.bytes.iter().chain(std::iter::repeat(&0))) {
            *ours = operation(*ours, *theirs);
        }
        bits.resized(length)
    }
}
