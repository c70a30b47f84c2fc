//! How a file's records are organized, and the File Definition Language that says so.

use std::fmt;
use std::ops::Range;

use crate::host::Bytes;
use crate::lang::dcl::messages::FDL_SYNTAX;
use crate::lang::dcl::status::{DclResult, Fault};
use crate::lang::dcl::syntax::choose;

const MOST_SEGMENTS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Organization {
    #[default]
    Sequential,
    Relative,
    Indexed,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub organization: Organization,
    pub is_fixed: bool,
    /// The length of the longest record allowed, or 0 for any.
    pub size: usize,
    /// The primary key first.
    pub keys: Vec<Key>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    /// The position and length of each part.
    segments: [(usize, usize); MOST_SEGMENTS],
    pub allows_duplicates: bool,
    pub allows_changes: bool,
}

impl Key {
    pub fn segments(&self) -> impl Iterator<Item = Range<usize>> {
        self.segments.iter().filter(|(_, length)| *length > 0).map(|(start, length)| *start..start + length)
    }

    pub fn length(&self) -> usize {
        self.segments().map(|segment| segment.len()).sum()
    }

    /// `None` if the record is too short to have it.
    pub fn of(&self, record: &[u8]) -> Option<Bytes> {
        Some(self.segments().map(|segment| record.get(segment)).collect::<Option<Vec<_>>>()?.concat().into())
    }
}

impl Layout {
    /// What only tunes a real disk, such as a bucket size, is passed over.
    pub fn parse(fdl: &str) -> DclResult<Self> {
        let (mut layout, mut section) = (Self::default(), String::new());
        let lines = fdl.lines().map(|line| line.split('!').next().unwrap_or_default());
        for statement in lines.flat_map(|line| line.split(';')).map(str::trim).filter(|it| !it.is_empty()) {
            let upper = statement.to_ascii_uppercase();
            let (word, value) = upper.split_once(char::is_whitespace).unwrap_or((&upper, ""));
            let is_section = value.is_empty() || matches!(word, "KEY" | "AREA" | "IDENT" | "TITLE");
            if is_section {
                section = word.into();
            }
            layout.take(&section, word, value.trim())?.ok_or_else(|| FDL_SYNTAX.about(statement))?;
        }
        match layout.organization {
            Organization::Indexed
                if layout.keys.is_empty() || layout.keys.iter().any(|key| key.length() == 0) =>
            {
                return Err(FDL_SYNTAX.about("KEY, which needs a SEG0_LENGTH"));
            }
            Organization::Indexed => {}
            _ => layout.keys.clear(),
        }
        if layout.is_fixed && layout.size == 0 {
            return Err(FDL_SYNTAX.about("FORMAT fixed, which needs a SIZE"));
        }
        Ok(layout)
    }

    /// `None` if the value is not valid.
    fn take(&mut self, section: &str, word: &str, value: &str) -> DclResult<Option<()>> {
        let number = value.parse::<u16>().ok().map(usize::from);
        let answer = choose(value, "YES NO TRUE FALSE").ok().map(|answer| matches!(answer, "YES" | "TRUE"));
        Ok(match (section, word, self.keys.len(), self.keys.last_mut()) {
            ("FILE", "ORGANIZATION", ..) => choose(value, "SEQUENTIAL RELATIVE INDEXED").ok().map(|kind| {
                self.organization = match kind {
                    "RELATIVE" => Organization::Relative,
                    "INDEXED" => Organization::Indexed,
                    _ => Organization::Sequential,
                };
            }),
            ("RECORD", "FORMAT", ..) => {
                choose(value, "FIXED VARIABLE VFC STREAM STREAM_CR STREAM_LF UNDEFINED")
                    .ok()
                    .map(|format| self.is_fixed = format == "FIXED")
            }
            ("RECORD", "SIZE", ..) => number.map(|size| self.size = size),
            (_, "KEY", count, _) => (number.unwrap_or(0) == count).then(|| {
                let segments = Default::default();
                self.keys.push(Key { segments, allows_duplicates: count > 0, allows_changes: count > 0 });
            }),
            ("KEY", "DUPLICATES", _, Some(key)) => answer.map(|answer| key.allows_duplicates = answer),
            ("KEY", "CHANGES", 2.., Some(key)) => answer.map(|answer| key.allows_changes = answer),
            ("KEY", "TYPE", ..) if value != "STRING" => {
                return Err(Fault::refusal(format!("a key of type {value}")));
            }
            ("KEY", _, _, Some(key)) => {
                let numbered = word.strip_prefix("SEG").and_then(|rest| rest.split_once('_'));
                let (index, part) = numbered.unwrap_or(("0", word));
                let segment = index.parse::<usize>().ok().and_then(|index| key.segments.get_mut(index));
                match part {
                    "POSITION" => segment.zip(number).map(|(segment, number)| segment.0 = number),
                    "LENGTH" => segment.zip(number).map(|(segment, number)| segment.1 = number),
                    _ => Some(()),
                }
            }
            ("", ..) => None,
            _ => Some(()),
        })
    }

    /// Whether lines of text can stand for such a file.
    pub fn is_text(&self) -> bool {
        *self == Self::default()
    }

    pub fn can_delete(&self) -> bool {
        self.organization != Organization::Sequential
    }

    pub fn organization_name(&self) -> &'static str {
        ["sequential", "relative", "indexed"][self.organization as usize]
    }
}

/// As one line that [`Layout::parse`] reads back.
impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = if self.is_fixed { "fixed" } else { "variable" };
        write!(
            f,
            "FILE; ORGANIZATION {}; RECORD; FORMAT {format}; SIZE {}",
            self.organization_name(),
            self.size
        )?;
        for (number, key) in self.keys.iter().enumerate() {
            write!(
                f,
                "; KEY {number}; DUPLICATES {}; CHANGES {}",
                key.allows_duplicates, key.allows_changes
            )?;
            for (index, segment) in key.segments().enumerate() {
                write!(f, "; SEG{index}_POSITION {}; SEG{index}_LENGTH {}", segment.start, segment.len())?;
            }
        }
        Ok(())
    }
}
