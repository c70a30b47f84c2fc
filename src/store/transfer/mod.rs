//! Globals to and from the files that other M systems write and read. `docs/reference/transfer.md` lists the formats.

mod export;
mod records;
mod spelling;
#[cfg(test)]
mod tests;
mod xml;

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;

pub use export::{Selection, export};

use super::{Database, GlobalName, StoreError};
use crate::host::text;
use crate::value::{Chset, MAX_STRING_LENGTH, MAX_UTF16_LENGTH, Subscript, Value};

/// What starts a line that has a further part of a long value, in MUPIP's ZWR.
const PART: &[u8] = b"$ze(";
const TELLING_START: u64 = 1 << 16;
const MAX_SUBSCRIPTS: usize = 255;

/// How strings are stored, where the user has said so.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strings {
    /// For a file that does not say which system wrote it.
    pub chset: Chset,
    /// The user wants text kept as the bytes that are in the file.
    pub are_bytes: bool,
}

impl Strings {
    fn of_intersystems(self) -> Chset {
        if self.are_bytes { Chset::M } else { Chset::Utf16 }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The file is at fault. The line counts from 1.
    #[error("line {line}: {problem}")]
    Faulty { line: u64, problem: Problem },
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Store(#[from] StoreError),
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("there are no nodes here. zstep reads ZWR, %GO and XML exports of globals")]
    NoNodes,
    #[error("this is {0}, which zstep does not read. Export the globals again as ZWR, %GO or XML")]
    Unsupported(&'static str),
    #[error("`{0}` is not a node. Write it as ZWRITE does, such as ^name(1,\"a\")=\"value\"")]
    NotANode(String),
    #[error(
        "`{0}` is not a value. Write a number, or text in quotation marks with $C() for control characters"
    )]
    NotAValue(String),
    #[error(
        "`{0}` is not a global's reference. If the value before it has a line feed, which this format cannot hold, export as ZWR"
    )]
    NotAReference(String),
    #[error("{}", .0.trim_end_matches('.'))]
    Mangled(&'static str),
    #[error("the file ends in the middle of a node. Export it again")]
    CutShort,
    #[error("a subscript is the empty string, which a global cannot have. Remove the node")]
    EmptySubscript,
    #[error("the node is longer or deeper than M allows. Remove it")]
    TooLarge,
    #[error("the XML is not valid: {0}. Export it again")]
    Xml(String),
}

/// What an import has stored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Imported {
    pub nodes: u64,
    pub globals: usize,
    /// The routines, classes and other items of an XML export that are no globals.
    pub passed_over: usize,
}

/// Takes each node of a file with its line, and says whether to go on.
type Sink<'a> = dyn FnMut(u64, &GlobalName, &[Subscript], Value) -> Result<ControlFlow<()>, Error> + 'a;

/// Adds the nodes of an export to a database: all of them, or none.
pub fn import(
    input: impl BufRead,
    database: Database,
    namespace: &[u8],
    strings: Strings,
) -> Result<Imported, Error> {
    // The format shows in the start, which a pipe or a decoder may give in small pieces.
    let (mut rest, mut start) = (text::stream(input)?, Vec::new());
    rest.by_ref().take(TELLING_START).read_to_end(&mut start)?;
    let is_xml = [&b"<?xml"[..], b"<Export"].iter().any(|tag| start.trim_ascii_start().starts_with(tag));
    let input = start.chain(rest);
    let (mut imported, mut names) = (Imported::default(), BTreeMap::new());
    database.load(|loader| {
        let sink: &mut Sink = &mut |line, name, path, value| {
            check(path, &value).map_err(|problem| Error::Faulty { line, problem })?;
            let name = names.entry(name.clone()).or_insert_with(|| GlobalName::new(namespace, name.name()));
            imported.nodes += 1;
            Ok(loader.set(name, path, &value))
        };
        if is_xml {
            imported.passed_over = xml::read(input, strings.of_intersystems(), sink)?;
            Ok(())
        } else {
            records::read(input, strings, sink)
        }
    })?;
    Ok(Imported { globals: names.len(), ..imported })
}

fn check(path: &[Subscript], value: &Value) -> Result<(), Problem> {
    // A UTF-16 unit takes up to three bytes.
    let longest = MAX_STRING_LENGTH.max(3 * MAX_UTF16_LENGTH);
    if path.iter().any(Subscript::is_empty) {
        Err(Problem::EmptySubscript)
    } else if path.len() > MAX_SUBSCRIPTS || value.as_string().is_some_and(|text| text.len() > longest) {
        Err(Problem::TooLarge)
    } else {
        Ok(())
    }
}
