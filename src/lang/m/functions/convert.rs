//! $ZCONVERT: changes of case and of encoding.

use unicode_general_category::{GeneralCategory, get_general_category};
use unicode_segmentation::UnicodeSegmentation;

use super::{Arguments, Context};
use crate::lang::m::error::functions::{BADCASECODE, BADCHAR, BADCHSET, INVFCN};
use crate::lang::m::error::{Fault, language};
use crate::value::{Chset, Value};

pub fn zconvert(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, code) = (arguments.text(0), arguments.text(1));
    if arguments.get(2).is_none() {
        return change_case(&text, &code, context);
    }
    if context.chset == Chset::M {
        let reason = "Three-argument form of $ZCONVERT() is not allowed in the current $ZCHSET";
        return Err(INVFCN.fault().then(language::TEXT.with([reason])));
    }
    let (from, to) = (Encoding::named(&code)?, Encoding::named(&arguments.text(2))?);
    context.checked(to.encode(&from.decode(&text)?))
}

fn change_case(text: &[u8], code: &[u8], context: Context) -> Result<Value, Fault> {
    type Changes = (fn(&[u8]) -> Vec<u8>, fn(&str) -> String);
    let (change_ascii, change_unicode): Changes = match code {
        b"U" | b"u" => (<[u8]>::to_ascii_uppercase, str::to_uppercase),
        b"L" | b"l" => (<[u8]>::to_ascii_lowercase, str::to_lowercase),
        b"T" | b"t" => (ascii_title, unicode_title),
        _ => return Err(BADCASECODE.with([code])),
    };
    context.check(text)?;
    match (context.chset, str::from_utf8(text)) {
        (Chset::Utf8, Ok(text)) => context.checked(change_unicode(text).into_bytes()),
        _ => Ok(change_ascii(text).into()),
    }
}

/// Raises the first letter after each space, whatever stands between them.
fn ascii_title(text: &[u8]) -> Vec<u8> {
    let mut title = text.to_ascii_lowercase();
    for word in title.split_mut(|&byte| byte == b' ') {
        if let Some(initial) = word.iter_mut().find(|byte| byte.is_ascii_lowercase()) {
            initial.make_ascii_uppercase();
        }
    }
    title
}

fn unicode_title(text: &str) -> String {
    let mut title = String::with_capacity(text.len());
    // ICU, which GT.M asks, ends a word at a colon or a full stop in the C locale.
    for word in text.split_inclusive([':', '.']).flat_map(str::split_word_bounds) {
        let Some((start, initial)) = word.char_indices().find(|&(_, character)| can_start_word(character))
        else {
            title.push_str(word);
            continue;
        };
        title.push_str(&word[..start]);
        push_title_case(&mut title, initial);
        // The whole word is lowered, because a final sigma depends on what precedes it.
        title.extend(word[start..].to_lowercase().chars().skip(initial.to_lowercase().len()));
    }
    title
}

/// Letters, numbers and symbols can.
fn can_start_word(character: char) -> bool {
    match get_general_category(character) {
        GeneralCategory::ModifierLetter => character.is_lowercase(),
        category => category.abbreviation().starts_with(['L', 'N', 'S']),
    }
}

fn push_title_case(title: &mut String, initial: char) {
    match initial {
        // Digraphs have a third form.
        'Ǆ'..='ǆ' => title.push('ǅ'),
        'Ǉ'..='ǉ' => title.push('ǈ'),
        'Ǌ'..='ǌ' => title.push('ǋ'),
        'Ǳ'..='ǳ' => title.push('ǲ'),
        // Greek keeps its iota below the letter.
        'ᾀ'..='ᾯ' => title.extend(char::from_u32(u32::from(initial) | 8)),
        'ᾳ' | 'ᾼ' => title.push('ᾼ'),
        'ῃ' | 'ῌ' => title.push('ῌ'),
        'ῳ' | 'ῼ' => title.push('ῼ'),
        // Georgian has capitals, but not for initials.
        'ა'..='ჿ' => title.push(initial),
        _ => {
            let mut upper = initial.to_uppercase();
            title.extend(upper.next());
            title.extend(upper.flat_map(char::to_lowercase));
        }
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// Read as its byte order mark says, or else big-endian. Written little-endian, with a mark.
    Utf16,
    Utf16BigEndian,
    Utf16LittleEndian,
}

impl Encoding {
    fn named(name: &[u8]) -> Result<Self, Fault> {
        match &name.to_ascii_uppercase()[..] {
            b"UTF-8" => Ok(Self::Utf8),
            b"UTF-16" => Ok(Self::Utf16),
            b"UTF-16BE" => Ok(Self::Utf16BigEndian),
            b"UTF-16LE" => Ok(Self::Utf16LittleEndian),
            _ => Err(BADCHSET.with([name])),
        }
    }

    fn decode(self, text: &[u8]) -> Result<String, Fault> {
        let encoding = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16 if let [0xFE, 0xFF, rest @ ..] = text => return Self::Utf16BigEndian.decode(rest),
            Self::Utf16 if let [0xFF, 0xFE, rest @ ..] = text => return Self::Utf16LittleEndian.decode(rest),
            Self::Utf16 | Self::Utf16BigEndian => encoding_rs::UTF_16BE,
            Self::Utf16LittleEndian => encoding_rs::UTF_16LE,
        };
        let mut decoded = String::with_capacity(text.len() * 2 + 8);
        let mut decoder = encoding.new_decoder_without_bom_handling();
        match decoder.decode_to_string_without_replacement(text, &mut decoded, true) {
            (encoding_rs::DecoderResult::Malformed(_, beyond), read) => {
                let last = text[..read - usize::from(beyond)].last().copied().unwrap_or_default();
                Err(BADCHAR.with([Value::from(i64::from(last)), encoding.name().into()]))
            }
            _ => Ok(decoded),
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16 if text.is_empty() => Vec::new(),
            Self::Utf16 => Self::Utf16LittleEndian.encode(&format!("\u{FEFF}{text}")),
            Self::Utf16BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}
