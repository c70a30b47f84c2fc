//! $ZCONVERT, and its tables for input and output.

use encoding_rs::{EncoderResult, Encoding};

use super::{Arguments, Context, case};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::FUNCTION;
use crate::value::{Value, utf16};

pub(super) fn zconvert(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, mode) = (arguments.text(0), arguments.text(1).to_ascii_uppercase());
    if arguments.given(3).is_some() {
        return Err(Fault::unsupported("the handle of $ZCONVERT"));
    }
    context.checked(match &mode[..] {
        b"I" => Table::named(&arguments.text(2))?.input(&text),
        b"O" => Table::named(&arguments.text(2))?.output(&text),
        _ => case::convert(&text, &mode).ok_or_else(|| {
            let mode = arguments.value(1);
            FUNCTION.because(format!("$ZCONVERT has no mode \"{mode}\". Use U, L, T, W, S, I or O."))
        })?,
    })
}

/// The inside of a JSON string, without its escapes.
pub(super) fn from_json(text: &[u8]) -> Vec<u8> {
    Table::Json.input(text)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Table {
    Raw,
    Latin1,
    Utf8,
    /// Another character set of bytes.
    Legacy(&'static Encoding),
    Url,
    Uri,
    Html,
    Xml,
    Js,
    Json,
}

/// The characters that have an escape of one letter in JavaScript. JSON has those before `v`.
const BACKSLASHED: [(u8, u8); 10] = [
    (b'b', 8),
    (b't', 9),
    (b'n', 10),
    (b'f', 12),
    (b'r', 13),
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'v', 11),
    (b'\'', b'\''),
    (b'/', b'/'),
];
const JSON_BACKSLASHED: usize = 7;
const ENTITIES: [(&str, u8); 6] =
    [("&quot;", b'"'), ("&amp;", b'&'), ("&lt;", b'<'), ("&gt;", b'>'), ("&apos;", b'\''), ("&nbsp;", 0xA0)];

impl Table {
    fn named(name: &[u8]) -> Result<Self, Fault> {
        Ok(match &name.to_ascii_uppercase()[..] {
            b"" | b"RAW" | b"SAME" => Self::Raw,
            b"LATIN1" => Self::Latin1,
            b"UTF8" => Self::Utf8,
            b"URL" => Self::Url,
            b"URI" => Self::Uri,
            b"HTML" => Self::Html,
            b"XML" => Self::Xml,
            b"JS" => Self::Js,
            b"JSON" => Self::Json,
            _ => Encoding::for_label(name).filter(|it| it.is_single_byte()).map(Self::Legacy).ok_or_else(
                || Fault::unsupported(format!("the translation table {}", utf16::to_str(name))),
            )?,
        })
    }

    fn output(self, text: &[u8]) -> Vec<u8> {
        match self {
            Self::Raw => text.to_vec(),
            Self::Latin1 => utf16::from_latin1(&bytes(text)).into_owned(),
            Self::Utf8 => utf16::from_latin1(&utf16::to_utf8(text)).into_owned(),
            Self::Legacy(encoding) => utf16::from_units(utf16::to_str(text).chars().map(|it| {
                let (mut encoder, mut byte) = (encoding.new_encoder(), [0]);
                match encoder.encode_from_utf8_without_replacement(
                    it.encode_utf8(&mut [0; 4]),
                    &mut byte,
                    true,
                ) {
                    (EncoderResult::InputEmpty, ..) => u16::from(byte[0]),
                    _ => b'?'.into(),
                }
            })),
            _ => {
                let mut out = Vec::with_capacity(text.len());
                for (unit, bytes) in utf16::split(text) {
                    out.extend_from_slice(self.escape(unit).as_ref().map_or(bytes, String::as_bytes));
                }
                out
            }
        }
    }

    fn escape(self, unit: u16) -> Option<String> {
        let Ok(byte) = u8::try_from(unit) else {
            return matches!(self, Self::Url | Self::Uri).then(|| format!("%u{unit:04X}"));
        };
        let backslashed = |table: &[(u8, u8)]| {
            table
                .iter()
                .find(|(_, meant)| *meant == byte)
                .map(|(letter, _)| format!("\\{}", char::from(*letter)))
        };
        match (self, byte) {
            (_, b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z') => None,
            (Self::Url, _) => (!b"!$'()*-./_".contains(&byte)).then(|| format!("%{byte:02X}")),
            (Self::Uri, _) => (!b"!'()*-._~".contains(&byte)).then(|| format!("%{byte:02X}")),
            (Self::Html, b'\'') => Some("&#39;".to_owned()),
            (Self::Xml, 0xA0) => None,
            (Self::Html | Self::Xml, _) => {
                ENTITIES.iter().find(|(_, meant)| *meant == byte).map(|(entity, _)| (*entity).to_owned())
            }
            (Self::Js, ..8) => Some(format!("\\x{byte:02X}")),
            (Self::Js, _) => backslashed(&BACKSLASHED),
            _ => backslashed(&BACKSLASHED[..JSON_BACKSLASHED])
                .or_else(|| (byte < 32).then(|| format!("\\u{byte:04X}"))),
        }
    }

    fn input(self, mut text: &[u8]) -> Vec<u8> {
        let unescape = match self {
            Self::Raw | Self::Latin1 => return text.to_vec(),
            Self::Utf8 => {
                let mut out = Vec::with_capacity(text.len());
                for chunk in bytes(text).utf8_chunks() {
                    out.extend_from_slice(&utf16::from_str(chunk.valid()));
                    out.extend(chunk.invalid().first().map(|_| b'?'));
                }
                return out;
            }
            Self::Legacy(encoding) => {
                return encoding.decode_without_bom_handling(&bytes(text)).0.as_bytes().to_vec();
            }
            Self::Url | Self::Uri => percent,
            Self::Html | Self::Xml => entity,
            Self::Js | Self::Json => backslash,
        };
        let mut out = Vec::with_capacity(text.len());
        while let [byte, rest @ ..] = text {
            text = match unescape(text) {
                Some((code, rest)) => {
                    utf16::push_code(&mut out, code);
                    rest
                }
                None => {
                    out.push(*byte);
                    rest
                }
            };
        }
        out
    }
}

/// A byte for each unit, and `?` for one that is too wide.
fn bytes(text: &[u8]) -> Vec<u8> {
    utf16::units(text).map(|unit| u8::try_from(unit).unwrap_or(b'?')).collect()
}

/// The code that an escape at the start of some text stands for, and the text after it.
type Unescaped<'a> = Option<(u32, &'a [u8])>;

fn digits(text: &[u8], length: usize, radix: u32) -> Unescaped<'_> {
    let (digits, rest) = text.split_at_checked(length).filter(|_| length > 0)?;
    let code =
        digits.iter().try_fold(0, |code, &digit| Some(code * radix + char::from(digit).to_digit(radix)?))?;
    (code <= char::MAX.into()).then_some((code, rest))
}

fn percent(text: &[u8]) -> Unescaped<'_> {
    match text.strip_prefix(b"%")? {
        [b'u' | b'U', rest @ ..] => digits(rest, 4, 16),
        rest => digits(rest, 2, 16),
    }
}

fn entity(text: &[u8]) -> Unescaped<'_> {
    let (radix, rest) = match text {
        [b'&', b'#', b'x' | b'X', rest @ ..] => (16, rest),
        [b'&', b'#', rest @ ..] => (10, rest),
        _ => {
            return ENTITIES
                .iter()
                .find_map(|&(name, code)| Some((code.into(), text.strip_prefix(name.as_bytes())?)));
        }
    };
    let (code, rest) = digits(rest, rest.iter().take(8).position(|&byte| byte == b';')?, radix)?;
    Some((code, &rest[1..]))
}

fn backslash(text: &[u8]) -> Unescaped<'_> {
    match text.strip_prefix(b"\\")? {
        [b'u', rest @ ..] => digits(rest, 4, 16),
        [b'x', rest @ ..] => digits(rest, 2, 16),
        octal @ [b'0'..=b'7', ..] => (1..=3).rev().find_map(|length| digits(octal, length, 8)),
        [letter, rest @ ..] => {
            BACKSLASHED.iter().find(|(it, _)| it == letter).map(|&(_, code)| (code.into(), rest))
        }
        [] => None,
    }
}
