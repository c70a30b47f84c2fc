//! A file of source as lines of text to edit. Saving keeps its encoding, its line ends and its permissions.

use std::fs;
use std::path::PathBuf;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::host::Host;
use crate::host::atomic::{self, Readers};
use crate::host::saved::{self, Form};
use crate::target::{Origin, Refusal, SourceLine};

const LINE_ENDS: [&str; 3] = ["\r\n", "\r", "\n"];

pub struct SourceFile {
    pub path: PathBuf,
    /// Without their ends.
    pub lines: Vec<String>,
    /// The index among them of the line that it was opened at.
    pub cursor: usize,
    bytes: Vec<u8>,
    /// What ends each line. Only the last can have nothing.
    ends: Vec<&'static str>,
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
        let text = saved::clean(&bytes).into_bytes();
        let start = memchr::memmem::find(&text, line.source.text()).unwrap_or(0);
        let cursor = line.index + memchr::memchr_iter(b'\n', &text[..start]).count();
        Ok(Self::of(path, bytes, cursor))
    }

    fn of(path: PathBuf, bytes: Vec<u8>, cursor: usize) -> Self {
        let form = Form::of(&bytes);
        let text = form.decode(&bytes);
        let split = |line: &str| {
            let end = LINE_ENDS.into_iter().find(|end| line.ends_with(end)).unwrap_or("");
            (line[..line.len() - end.len()].to_owned(), end)
        };
        let (lines, ends) = text.split_inclusive(saved::line_end(&text)).map(split).unzip();
        Self { path, lines, cursor, ends, form, bytes }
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

    fn encode(&self, lines: &[String]) -> Result<Vec<u8>, Refusal> {
        let count = |end: &str| self.ends.iter().filter(|it| **it == end).count();
        let usual = LINE_ENDS.into_iter().max_by_key(|end| count(end)).unwrap_or("\n");
        let mut ends = vec![usual; lines.len()];
        for change in capture_diff_slices(Algorithm::Patience, &self.lines, lines) {
            if matches!(change.tag(), DiffTag::Equal | DiffTag::Replace) {
                let kept =
                    change.old_range().zip(change.new_range()).filter(|(old, _)| !self.ends[*old].is_empty());
                kept.for_each(|(old, new)| ends[new] = self.ends[old]);
            }
        }
        if let (Some(&""), Some(last)) = (self.ends.last(), ends.last_mut()) {
            *last = "";
        }
        let text: String = lines.iter().zip(ends).flat_map(|(line, end)| [&line[..], end]).collect();
        self.form.encode(&text).map_err(|character| {
            let number = 1 + lines.iter().position(|line| line.contains(character)).unwrap_or(0);
            Refusal(format!("Line {number} has {character}, which this 8-bit file cannot hold. Take it out."))
        })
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
}
