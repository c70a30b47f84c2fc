//! The one place where a file's bytes become text: UTF-8 with line feeds, however the file was saved.

mod damage;
mod form;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub use damage::{damage, explain_toml};
pub use form::Form;

/// Source is read whole, so a file that is named by mistake must not fill the memory.
const LARGEST: u64 = 256 << 20;

/// Old editors end a file with Ctrl-Z.
pub const END_OF_FILE: char = '\x1a';

/// The text of a whole file, or of one line of a [`stream`].
pub fn decode(bytes: &[u8]) -> String {
    let form = Form::of(bytes);
    let text = form.decode(&bytes[form.mark().len()..]);
    let text = text.trim_end_matches(END_OF_FILE);
    match line_end(text) {
        "\r" => text.replace('\r', "\n"),
        _ => text.replace("\r\n", "\n"),
    }
}

/// A carriage return alone ends lines only in a file that has no line feed.
pub fn line_end(text: &str) -> &'static str {
    if text.contains('\n') { "\n" } else { "\r" }
}

/// The text of a file that no program is running from.
pub fn read(path: &Path) -> io::Result<String> {
    read_bytes(path).map(|bytes| decode(&bytes))
}

pub(super) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut bytes = Vec::with_capacity(length.min(LARGEST) as usize);
    if length > LARGEST || file.take(LARGEST + 1).read_to_end(&mut bytes)? as u64 > LARGEST {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

/// `input` as bytes that can be split into lines: UTF-16, and XML that declares an 8-bit encoding, become
/// UTF-8, and a byte order mark goes. Other bytes stay as they are, since an export may mean them as bytes.
pub fn stream<'a>(mut input: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    let start = input.fill_buf()?;
    let form = Form::of(&start[..start.len().min(4)]);
    let encoding = match declared_encoding(start) {
        _ if !form.encoding().is_ascii_compatible() => form.encoding(),
        Some(declared) if declared.is_single_byte() => declared,
        _ => UTF_8,
    };
    input.consume(form.mark().len());
    if encoding == UTF_8 {
        return Ok(Box::new(input));
    }
    Ok(Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input))))
}

fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let mut parts = declaration.split(|byte| b"\"'".contains(byte));
    parts.find(|part| part.ends_with(b"encoding="))?;
    Encoding::for_label(parts.next()?)
}
