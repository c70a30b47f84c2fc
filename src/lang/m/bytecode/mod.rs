//! Compiled M: operations on registers and locals, each with the place in the source that it came from.
//!
//! Code never changes once it is made, apart from its [`Marks`], so all snapshots of a run share it.

mod op;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use op::*;

use super::names::Name;
use crate::target::{Location, Source, SourceLine, Span};
use crate::value::Value;

/// A routine, or a fragment that a program made at run time.
pub struct Code {
    pub source: Rc<Source>,
    pub routine: Option<Name>,
    /// The last one never falls through.
    pub ops: Vec<Op>,
    /// Never `None`. They have the type of a variable's value, so that all operands are read alike.
    pub constants: Vec<Option<Value>>,
    /// How many registers a frame that runs this code needs.
    pub registers: u32,
    pub lines: Vec<LineEntry>,
    pub labels: FxHashMap<Name, u32>,
    /// One for each op.
    pub origins: Vec<Origin>,
    pub sites: Vec<Site>,
}

pub struct LineEntry {
    pub address: Address,
    pub label: Option<Name>,
    pub formals: Option<Box<[Name]>>,
}

/// Where an op came from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub site: u32,
    pub span: Span,
}

/// A command, or a line that has none.
#[derive(Clone, Copy)]
pub struct Site {
    pub line: u32,
    pub span: Span,
    pub address: Address,
}

impl Code {
    /// The origin of the op that ran last in a frame that goes on at `next`.
    fn origin(&self, next: Address) -> Origin {
        self.origins[(next as usize).saturating_sub(1)]
    }

    pub fn site(&self, next: Address) -> Site {
        self.sites[self.origin(next).site as usize]
    }

    /// The command that a frame is at, if it goes on at `next`.
    pub fn command_location(&self, next: Address) -> Location {
        let site = self.site(next);
        Location { line: self.source_line(site.line), span: site.span }
    }

    /// The very part of that command.
    pub fn op_location(&self, next: Address) -> Location {
        Location { span: self.origin(next).span, ..self.command_location(next) }
    }

    pub fn source_line(&self, line: u32) -> SourceLine {
        SourceLine { source: Rc::clone(&self.source), index: line as usize }
    }

    /// The first line from `line` on that has a command, with that command's marks.
    pub fn first_command(&self, line: u32) -> Option<(u32, &Marks)> {
        (line..self.lines.len() as u32).find_map(|line| {
            let address = self.lines[line as usize].address;
            match self.ops.get(address as usize)? {
                Op::Command(marks) if self.site(address + 1).line == line => Some((line, marks)),
                _ => None,
            }
        })
    }

    /// A line's name, as $ZPOSITION gives it: `total+4^orders`.
    pub fn place(&self, line: u32) -> String {
        let routine = self.routine.map(|name| format!("^{name}")).unwrap_or_default();
        match self.label_above(line) {
            (Some(label), 0) => format!("{label}{routine}"),
            (Some(label), offset) => format!("{label}+{offset}{routine}"),
            (None, number) => format!("+{number}{routine}"),
        }
    }

    /// The nearest label and the distance from it, or else the line's number.
    pub fn label_above(&self, line: u32) -> (Option<Name>, usize) {
        let above = self.lines.iter().take(line as usize + 1).rev().enumerate();
        above
            .map(|(offset, entry)| (entry.label, offset))
            .find(|(label, _)| label.is_some())
            .unwrap_or((None, line as usize + 1))
    }

    /// Where `do ^routine` starts: below any comments that have no label.
    pub fn top(&self) -> u32 {
        let is_comment = |line: &[u8]| matches!(line.trim_ascii_start(), [] | [b';', ..]);
        self.source.lines().position(|line| !is_comment(line)).unwrap_or(0) as u32
    }

    /// A line as $TEXT gives it, with a space for each tab of its indentation.
    pub fn text(&self, line: usize) -> Option<Value> {
        let mut text = self.source.line(line)?.to_vec();
        let label = text.iter().take_while(|byte| !matches!(byte, b' ' | b'\t' | b';')).count();
        text[label..]
            .iter_mut()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .for_each(|byte| *byte = b' ');
        Some(text.into())
    }
}
