//! The encodings that a file of text may have.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How the characters of a file are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    encoding: &'static Encoding,
    has_mark: bool,
}

impl Form {
    pub fn of(bytes: &[u8]) -> Self {
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let encoding = marked.unwrap_or_else(|| match bytes {
            // Source starts with ASCII, so UTF-16 without a mark shows by its zeros.
            [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
            [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
            _ if str::from_utf8(bytes).is_ok() => UTF_8,
            _ if bytes.utf8_chunks().flat_map(|it| it.valid().chars()).all(is_windows_too) => WINDOWS_1252,
            _ => UTF_8,
        });
        Self { encoding, has_mark: marked.is_some() }
    }

    pub(super) fn encoding(self) -> &'static Encoding {
        self.encoding
    }

    /// The byte order mark that the file starts with, if any.
    pub fn mark(self) -> Vec<u8> {
        self.encode(if self.has_mark { "\u{feff}" } else { "" })
    }

    /// The text of a part of the file. A stray byte among UTF-8 is a character that a Windows editor has
    /// put there, and changes nothing around it.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let decode = |encoding: &'static Encoding, bytes| encoding.decode_without_bom_handling(bytes);
        match decode(self.encoding, bytes) {
            (_, true) if self.encoding == UTF_8 => {
                let chunks = bytes.utf8_chunks();
                let parts = chunks.flat_map(|it| [it.valid().into(), decode(WINDOWS_1252, it.invalid()).0]);
                parts.collect::<String>().into()
            }
            (text, _) => text,
        }
    }

    /// A character that the encoding lacks does not come back from [`Form::decode`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self.encoding {
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            it => it.encode(text).0.into_owned(),
        }
    }
}

/// Whether a character's UTF-8 is also ordinary Windows-1252: ASCII, or the accented end of a word and its
/// punctuation, as in `„Gruß“`. Letters that seldom end a word, and start the UTF-8 of Western, Greek
/// and Cyrillic text, are left out.
fn is_windows_too(character: char) -> bool {
    let is_punctuation = |byte: &u8| b"\x85\x91\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xbb".contains(byte);
    match character.encode_utf8(&mut [0; 4]).as_bytes() {
        [0xC2 | 0xC3 | 0xCE..=0xD1 | 0xE2, ..] | [] => false,
        [_, rest @ ..] => rest.iter().all(is_punctuation),
    }
}

#[cfg(test)]
mod tests {
    use super::super::decode;
    use super::*;

    #[test]
    fn a_stray_byte_changes_nothing_around_it() {
        for text in ["José", "€", "Привет", "日本", "😀", "Łódź", "Δ"] {
            let bytes = [b"caf\xe9 \x80", text.as_bytes(), b"\xfc\n"].concat();
            assert_eq!(decode(&bytes), format!("café €{text}ü\n"));
        }
        assert_eq!(decode(b"\xef\xbb\xbfcaf\xe9"), "café");
    }

    #[test]
    fn windows_text_that_spells_utf8_by_chance_is_not_taken_for_it() {
        for text in ["„Gruß“", "CAFÉ’S\né", "«\u{a0}été\u{a0}»", "NESTLÉ® à"] {
            assert_eq!(decode(&WINDOWS_1252.encode(text).0), text);
        }
    }
}
