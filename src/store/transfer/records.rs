//! Exports that are a row of records: two of header, and then a record for each node (ZWR) or two (GO).

use std::io::{BufRead, Read};

use memchr::memmem;

use super::spelling::{self, Names, find_outside, quoted};
use super::{Error, Problem, Sink, Strings};
use crate::value::Chset;

/// The longest string, with every character spelled as a code.
const LONGEST_LINE: u64 = 64 << 20;

/// What the first record of a format that zstep cannot read has in it.
const UNSUPPORTED: [(&[u8], &str); 5] = [
    (b"GDS BINARY EXTRACT", "a binary MUPIP extract"),
    (b"%GOF", "a %GOF export of blocks"),
    (b"~Format=Cache.S~", "an export of routines"),
    (b"~Format=IRIS.S~", "an export of routines"),
    (b"\x1F\x8B\x08", "compressed with gzip"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Framing {
    LineFeed,
    /// Carriage return and line feed. In other files, a carriage return belongs to the value.
    Windows,
    /// Two bytes of length before each record, low byte first: InterSystems' mode V.
    Counted,
}

struct Records<R> {
    input: R,
    framing: Framing,
    /// The number of the last record that was read.
    line: u64,
}

impl<R: BufRead> Records<R> {
    fn new(mut input: R) -> Result<Self, Error> {
        let start = input.fill_buf()?;
        let first_line = &start[..memchr::memchr(b'\n', start).unwrap_or(start.len())];
        if let Some((_, format)) = UNSUPPORTED.iter().find(|(mark, _)| has(first_line, mark))
            && !first_line.starts_with(b"^")
        {
            return Err(Error::Faulty { line: 1, problem: Problem::Unsupported(format) });
        }
        let counted = start
            .split_first_chunk()
            .and_then(|(length, rest)| rest.get(..u16::from_le_bytes(*length).into()));
        let framing = match counted {
            Some(header) if header.ends_with(b".V~") => Framing::Counted,
            _ if first_line.ends_with(b"\r") => Framing::Windows,
            _ => Framing::LineFeed,
        };
        Ok(Self { input, framing, line: 0 })
    }

    /// Reads the next record into `record`, unless the file is at its end.
    fn next(&mut self, record: &mut Vec<u8>) -> Result<bool, Error> {
        record.clear();
        if self.input.fill_buf()?.is_empty() {
            return Ok(false);
        }
        self.line += 1;
        if self.framing == Framing::Counted {
            self.read_exactly(2, record)?;
            let length = u16::from_le_bytes([record[0], record[1]]);
            return self.read_exactly(length.into(), record).map(|()| true);
        }
        if (&mut self.input).take(LONGEST_LINE).read_until(b'\n', record)? as u64 == LONGEST_LINE {
            return Err(self.fault(Problem::TooLarge));
        }
        record.pop_if(|byte| *byte == b'\n');
        record.pop_if(|byte| *byte == b'\r' && self.framing == Framing::Windows);
        Ok(true)
    }

    fn read_exactly(&mut self, length: u64, record: &mut Vec<u8>) -> Result<(), Error> {
        record.clear();
        let read = (&mut self.input).take(length).read_to_end(record)?;
        if read as u64 == length { Ok(()) } else { Err(self.fault(Problem::CutShort)) }
    }

    fn fault(&self, problem: Problem) -> Error {
        Error::Faulty { line: self.line.max(1), problem }
    }
}

pub fn read(input: impl BufRead, strings: Strings, sink: &mut Sink) -> Result<(), Error> {
    let mut records = Records::new(input)?;
    let (mut header, mut record, mut raw) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_record = records.next(&mut record)?;
    // A label may start with a caret, but a date does not.
    while has_record
        && records.line <= 2
        && !(record.starts_with(b"^") && (records.line == 2 || has(&record, b"=")))
    {
        header.extend(record.iter().chain(b"\n"));
        has_record = records.next(&mut record)?;
    }
    let mut names = Names::new(chset_of(&header, strings));
    let mut is_zwr = header.trim_ascii_end().ends_with(b"ZWR").then_some(true);
    while has_record {
        // Blank lines and asterisks end a global or a file.
        if !record.iter().all(|byte| matches!(byte, b'*' | b'\r' | b' ')) {
            let (line, chset) = (records.line, names.chset);
            let fault = |problem| Error::Faulty { line, problem };
            let equals = find_outside(&record, b'=');
            let (name, path, value) = if *is_zwr.get_or_insert(equals.is_some() || !record.starts_with(b"^"))
            {
                let not_a_node = || fault(Problem::NotANode(quoted(&record)));
                let (reference, value) = record.split_at(equals.ok_or_else(not_a_node)?);
                let (name, path) = names.reference(reference).ok_or_else(not_a_node)?;
                let text = value[1..].trim_ascii_end();
                (
                    name,
                    path,
                    spelling::value(text, chset).ok_or_else(|| fault(Problem::NotAValue(quoted(text))))?,
                )
            } else {
                let (name, path) =
                    names.reference(&record).ok_or_else(|| fault(Problem::NotAReference(quoted(&record))))?;
                if !records.next(&mut raw)? {
                    return Err(fault(Problem::CutShort));
                }
                (name, path, spelling::raw(&raw, chset))
            };
            if sink(line, name, &path, value)?.is_break() {
                break;
            }
        }
        has_record = records.next(&mut record)?;
    }
    is_zwr.map(drop).ok_or_else(|| records.fault(Problem::NoNodes))
}

/// How the system that wrote a header spells strings.
fn chset_of(header: &[u8], strings: Strings) -> Chset {
    let mut lines = header.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii_end);
    let (label, date) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    if has(label, b"~Format=") || has(date, b"Cache") || has(date, b"IRIS") {
        strings.of_intersystems()
    } else if label.ends_with(b"UTF-8") {
        Chset::Utf8
    } else if label.starts_with(b"zstep") || has(label, b"MUPIP EXTRACT") || date.starts_with(b"GT.M") {
        Chset::M
    } else {
        strings.chset
    }
}

fn has(text: &[u8], part: &[u8]) -> bool {
    memmem::find(text, part).is_some()
}
