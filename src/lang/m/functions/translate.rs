//! $TRANSLATE and $ZTRANSLATE.

use rustc_hash::FxHashMap;

use super::{Arguments, Context};
use crate::lang::m::error::Fault;
use crate::value::{Chset, Value, character, utf16};

pub fn translate(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, from, to) = (arguments.text(0), arguments.text(1), arguments.text(2));
    context.check(&text)?;
    // As in GT.M, a bad byte among these then matches inside characters too.
    if context.length(&from)? == from.len() && context.length(&to)? == to.len() {
        return Ok(Translation::new(&from, &to).apply(&text));
    }
    context.check(&to)?;
    context.checked(match context.chset {
        Chset::Utf16 => replaced([&text, &from, &to].map(|it| utf16::split(it).map(|(_, bytes)| bytes))),
        _ => replaced([&text, &from, &to].map(|it| character::split(it).map(|(_, bytes)| bytes))),
    })
}

/// Translates strings that come as the bytes of each character.
fn replaced<'a>([text, from, mut replacements]: [impl Iterator<Item = &'a [u8]>; 3]) -> Vec<u8> {
    let mut table = FxHashMap::default();
    for bytes in from {
        table.entry(bytes).or_insert(replacements.next().unwrap_or_default());
    }
    text.flat_map(|bytes| table.get(bytes).copied().unwrap_or(bytes)).copied().collect()
}

/// Although it works on bytes, GT.M refuses a first argument with bad characters.
pub fn ztranslate(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    context.check(&text)?;
    Ok(Translation::new(&arguments.text(1), &arguments.text(2)).apply(&text))
}

/// What becomes of each byte.
#[derive(Clone, Copy)]
pub struct Translation {
    replacements: [u8; 256],
    is_removed: Option<[bool; 256]>,
}

const UNCHANGED: [u8; 256] = {
    let (mut bytes, mut byte) = ([0; _], 0);
    while byte < bytes.len() {
        (bytes[byte], byte) = (byte as u8, byte + 1);
    }
    bytes
};

impl Translation {
    #[inline]
    pub(super) fn new(from: &[u8], to: &[u8]) -> Self {
        let mut translation = Self { replacements: UNCHANGED, is_removed: None };
        // Backwards, because the first mention of a byte is the one that counts.
        for (&byte, &replacement) in from.iter().zip(to).rev() {
            translation.replacements[usize::from(byte)] = replacement;
        }
        if let Some((replaced, removed @ [_, ..])) = from.split_at_checked(to.len()) {
            let is_removed = translation.is_removed.insert([false; 256]);
            removed.iter().for_each(|&byte| is_removed[usize::from(byte)] = true);
            replaced.iter().for_each(|&byte| is_removed[usize::from(byte)] = false);
        }
        translation
    }

    pub(super) fn apply(&self, text: &[u8]) -> Value {
        let (mut room, mut more_room) = ([0; 128], Vec::new());
        let out = room.get_mut(..text.len()).unwrap_or_else(|| {
            more_room.resize(text.len(), 0);
            &mut more_room
        });
        let changed = |byte: u8| self.replacements[usize::from(byte)];
        let Some(is_removed) = &self.is_removed else {
            out.iter_mut().zip(text).for_each(|(slot, &byte)| *slot = changed(byte));
            return Value::from(&*out);
        };
        let mut length = 0;
        for &byte in text {
            out[length] = changed(byte);
            length += usize::from(!is_removed[usize::from(byte)]);
        }
        Value::from(&out[..length])
    }
}
