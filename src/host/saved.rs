//! Text as people save it, and the one form that zstep reads: UTF-8 with line feeds.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, Cursor, Read};
use std::path::Path;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Source is read whole, so a file that is named by mistake must not fill the memory.
const LARGEST: u64 = 256 << 20;

/// Old editors end a file with Ctrl-Z.
pub const END_OF_FILE: char = '\x1a';

/// How the characters of a file are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    encoding: &'static Encoding,
    has_mark: bool,
}

impl Form {
    /// What is neither UTF-8 nor UTF-16 is taken for Windows-1252, in which every byte is a character.
    pub fn of(bytes: &[u8]) -> Self {
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let encoding = match (marked, bytes) {
            (Some(encoding), _) if encoding != UTF_8 => encoding,
            // Source starts with ASCII, so UTF-16 without a mark shows by its zeros.
            (None, [1..=255, 0, 1..=255, 0, ..]) => UTF_16LE,
            (None, [0, 1..=255, 0, 1..=255, ..]) => UTF_16BE,
            _ if marked.is_some() || str::from_utf8(bytes).is_ok() => UTF_8,
            _ => WINDOWS_1252,
        };
        Self { encoding, has_mark: marked.is_some() }
    }

    /// Without the byte order mark.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        self.encoding.decode_with_bom_removal(bytes).0
    }

    /// Fails with a character that the encoding does not have.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let text = if self.has_mark { format!("\u{feff}{text}") } else { text.into() };
        let is_missing = |character: &char| self.encoding.encode(character.encode_utf8(&mut [0; 4])).2;
        match self.encoding.encode(&text) {
            _ if self.encoding == UTF_16LE => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            _ if self.encoding == UTF_16BE => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            (bytes, _, false) => Ok(bytes.into_owned()),
            (_, _, true) => Err(text.chars().find(is_missing).unwrap_or_default()),
        }
    }
}

/// A carriage return alone ends lines only in a file that has no line feed.
pub fn line_end(text: &str) -> char {
    if text.contains('\n') { '\n' } else { '\r' }
}

/// The text of a file, however it was saved.
pub fn clean(bytes: &[u8]) -> String {
    let text = Form::of(bytes).decode(bytes);
    let text = text.trim_end_matches(END_OF_FILE);
    match line_end(text) {
        '\r' => text.replace('\r', "\n"),
        _ => text.replace("\r\n", "\n"),
    }
}

/// The same, for a file that no program is running from.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    read_whole(path).map(|bytes| clean(&bytes).into_bytes())
}

pub(super) fn read_whole(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut bytes = Vec::with_capacity(length.min(LARGEST) as usize);
    if length > LARGEST || file.take(LARGEST + 1).read_to_end(&mut bytes)? as u64 > LARGEST {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

/// A stream with UTF-16 turned into UTF-8, and without a byte order mark. Other bytes stay as they are, unless
/// the stream is XML that declares an 8-bit encoding.
pub fn narrowed<'a>(mut input: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    let start = input.fill_buf()?;
    let Form { encoding, has_mark } = Form::of(&start[..start.len().min(4)]);
    let encoding = match declared_encoding(start) {
        _ if has_mark && encoding == UTF_8 => {
            input.consume('\u{feff}'.len_utf8());
            return Ok(Box::new(input));
        }
        _ if !encoding.is_ascii_compatible() => encoding,
        Some(declared) if declared.is_single_byte() => declared,
        _ => return Ok(Box::new(input)),
    };
    let decoder = Some(encoding.new_decoder_with_bom_removal());
    Ok(Box::new(Decoded { input, decoder, text: Cursor::default() }))
}

fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let mut parts = declaration.split(|byte| b"\"'".contains(byte));
    parts.find(|part| part.ends_with(b"encoding="))?;
    Encoding::for_label(parts.next()?)
}

struct Decoded<R> {
    input: R,
    /// `None` after the end.
    decoder: Option<Decoder>,
    text: Cursor<String>,
}

impl<R: BufRead> BufRead for Decoded<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.text.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let bytes = self.input.fill_buf()?;
            let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
            let (_, used, _) = decoder.decode_to_string(bytes, &mut text, bytes.is_empty());
            self.decoder.take_if(|_| bytes.is_empty());
            self.input.consume(used);
            self.text = Cursor::new(text);
        }
        self.text.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.text.consume(count);
    }
}

impl<R: BufRead> Read for Decoded<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.text.read(out)
    }
}

/// What a word processor or a web page has put into a line, outside the strings between `quotes`.
pub fn damage(line: &str, quotes: &[char]) -> Option<&'static str> {
    let mut open = None;
    line.chars().find_map(|character| {
        if open.is_none_or(|quote| quote == character) && quotes.contains(&character) {
            open = open.xor(Some(character));
        }
        Some(match character {
            _ if open.is_some() => return None,
            '“' | '”' | '„' | '‘' | '’' => {
                "This line has curly quotes, as a word processor makes them. Type straight ones."
            }
            '\u{a0}' | '\u{202f}' | '\u{200b}' => {
                "This line has a non-breaking or invisible space, as from a web page. Type a plain one."
            }
            '–' | '—' | '−' => "This line has a dash, as a word processor makes it. Type a minus sign.",
            _ => return None,
        })
    })
}

/// The `fault` at an offset in TOML, after the damage that may be its cause.
pub fn explain_toml(text: &str, offset: usize, fault: &str) -> String {
    let start = text.as_bytes().iter().take(offset).rposition(|byte| *byte == b'\n').map_or(0, |end| end + 1);
    let line = text[start..].split(['\n', '#']).next().unwrap_or_default();
    damage(line, &['"', '\'']).map_or_else(|| fault.into(), |damage| format!("{damage} {fault}"))
}
