//! Text as people save it, and the one form that zstep reads: UTF-8 with line feeds.

use std::borrow::Cow;
use std::path::Path;
use std::{fs, io};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Old editors end a file with Ctrl-Z.
const END_OF_FILE: char = '\x1a';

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
    fs::read(path).map(|bytes| clean(&bytes).into_bytes())
}
