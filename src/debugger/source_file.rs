//! A file of source as lines of text to edit. Saving keeps its encoding, its line ends and its permissions.

use std::fs;
use std::path::PathBuf;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::host::Host;
use crate::host::atomic::{self, Readers};
use crate::host::text::{self, Form};
use crate::target::{Origin, Refusal, SourceLine};

const LINE_ENDS: [&str; 3] = ["\r\n", "\r", "\n"];

pub struct SourceFile {
    pub path: PathBuf,
    /// Without their ends.
    pub lines: Vec<String>,
    /// The index among them of the line that it was opened at.
    pub cursor: usize,
    bytes: Vec<u8>,
    /// Each line as it is in the file, and what ends it. Only the last can have no end.
    written: Vec<(Vec<u8>, &'static str)>,
    form: Form,
}

impl SourceFile {
    /// Reads the file that holds a line.
    pub fn open(line: &SourceLine, host: &Host) -> Result<Self, Refusal> {
        let Origin::File(path) = &line.source.origin else {
            return Err(Refusal(format!(
                "{} is in no file of yours, so it cannot be edited.",
                line.source.title
            )));
        };
        let path = host.whereabouts(path);
        let bytes = fs::read(&path)
            .map_err(|error| Refusal(format!("{} cannot be read: {error}.", path.display())))?;
        // A file may hold several routines.
        let text = text::decode(&bytes).into_bytes();
        let start = memchr::memmem::find(&text, line.source.text()).unwrap_or(0);
        let cursor = line.index + memchr::memchr_iter(b'\n', &text[..start]).count();
        Ok(Self::of(path, bytes, cursor))
    }

    fn of(path: PathBuf, bytes: Vec<u8>, cursor: usize) -> Self {
        let form = Form::of(&bytes);
        let body = &bytes[form.mark().len()..];
        // The one unit that ends a line, of one byte or two.
        let end = form.encode(text::line_end(&form.decode(body)));
        let units: Vec<_> = body.chunks(end.len()).collect();
        let split = |units: &[&[u8]]| {
            let line = units.concat();
            let cut = |end| Some((line.strip_suffix(&form.encode(end)[..])?.to_vec(), end));
            LINE_ENDS.into_iter().find_map(cut).unwrap_or((line, ""))
        };
        let written: Vec<_> = units.split_inclusive(|unit| **unit == end).map(split).collect();
        let lines = written.iter().map(|(line, _)| form.decode(line).into_owned()).collect();
        Self { path, lines, cursor, written, form, bytes }
    }

    /// Replaces the file, all at once or not at all, unless somebody else has changed it.
    pub fn save(&self, lines: &[String]) -> Result<(), Refusal> {
        if self.has_changed() {
            let path = self.path.display();
            return Err(Refusal(format!("{path} has changed since it was opened here. Open it again.")));
        }
        self.overwrite(lines)
    }

    pub fn has_changed(&self) -> bool {
        fs::read(&self.path).is_ok_and(|present| present != self.bytes)
    }

    pub fn overwrite(&self, lines: &[String]) -> Result<(), Refusal> {
        atomic::replace(&self.path, &self.encode(lines)?, Readers::Usual).map_err(|cause| {
            Refusal(format!("{} cannot be written: {cause}. It is as it was.", self.path.display()))
        })
    }

    /// A line that has not changed keeps its bytes, whatever they are.
    fn encode(&self, lines: &[String]) -> Result<Vec<u8>, Refusal> {
        let count = |end: &str| self.written.iter().filter(|(_, it)| *it == end).count();
        let usual = LINE_ENDS.into_iter().max_by_key(|end| count(end)).unwrap_or("\n");
        let mut written: Vec<_> = lines.iter().map(|line| (self.form.encode(line), usual)).collect();
        for change in capture_diff_slices(Algorithm::Patience, &self.lines, lines) {
            for ((bytes, end), new) in
                self.written[change.old_range()].iter().zip(&mut written[change.new_range()])
            {
                if change.tag() == DiffTag::Equal {
                    new.0.clone_from(bytes);
                }
                if !end.is_empty() {
                    new.1 = end;
                }
            }
        }
        if let (Some((_, "")), Some((_, end))) = (self.written.last(), written.last_mut()) {
            *end = "";
        }
        let parts = written.iter().flat_map(|(line, end)| [line.clone(), self.form.encode(end)]);
        let bytes: Vec<u8> = self.form.mark().into_iter().chain(parts.flatten()).collect();

        // What is saved must read as what was typed.
        let form = Form::of(&bytes);
        for (number, (line, (written, _))) in (1..).zip(lines.iter().zip(&written)) {
            let read = form.decode(written);
            let lost = line.chars().zip(read.chars().chain(['\0'])).find(|(typed, read)| typed != read);
            if let Some((character, _)) = lost {
                return Err(Refusal(format!(
                    "Line {number} has {character}, which this file's encoding cannot hold. Take it out, or \
                     save the file as UTF-8 in another editor."
                )));
            }
        }
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(bytes: &[u8], edit: impl FnOnce(&mut Vec<String>)) -> Result<Vec<u8>, Refusal> {
        let file = SourceFile::of(PathBuf::new(), bytes.to_vec(), 0);
        let mut lines = file.lines.clone();
        edit(&mut lines);
        file.encode(&lines)
    }

    #[test]
    fn line_ends_and_the_byte_order_mark_stay() {
        let insert = |lines: &mut Vec<String>| lines.insert(1, "new".into());
        assert_eq!(
            edited(b"\xef\xbb\xbfa\r\nb\nc\r\nd", insert).unwrap(),
            b"\xef\xbb\xbfa\r\nnew\r\nb\nc\r\nd"
        );
        assert_eq!(edited(b"a", insert).unwrap(), b"a\nnew");
        assert_eq!(edited(b"a\rb\r", insert).unwrap(), b"a\rnew\rb\r");
        assert_eq!(edited(b"\xff\xfea\0\n\0", insert).unwrap(), b"\xff\xfea\0\n\0n\0e\0w\0\n\0");
    }

    #[test]
    fn an_eight_bit_file_stays_one() {
        assert_eq!(edited(b"\xe9\x80\n", |lines| lines[0].push('ü')).unwrap(), b"\xe9\x80\xfc\n");
        assert!(edited(b"\xe9\n", |lines| lines[0].push('Ω')).unwrap_err().0.contains("Line 1 has Ω"));
    }

    #[test]
    fn a_file_of_mixed_encodings_keeps_the_bytes_of_unchanged_lines() {
        let mixed = b"Jos\xc3\xa9\ncaf\xe9\n";
        assert_eq!(SourceFile::of(PathBuf::new(), mixed.to_vec(), 0).lines, ["José", "café"]);
        assert_eq!(edited(mixed, |lines| lines[0].push('Ω')).unwrap(), b"Jos\xc3\xa9\xce\xa9\ncaf\xe9\n");
        assert_eq!(edited(mixed, |lines| lines[1].push('s')).unwrap(), "José\ncafés\n".as_bytes());
        assert_eq!(
            edited(b"\xff\xfea\0\n\0 q\n", |lines| lines[0].push('b')).unwrap(),
            b"\xff\xfea\0b\0\n\0 q\n"
        );
    }
}
