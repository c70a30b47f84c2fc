//! Compiled M: operations on registers and locals, each with the place in the source that it came from.
//!
//! Code never changes once it is made, apart from its [`Marks`] and two hints, so all snapshots of a run share it.

mod objects;
mod op;
mod operand;

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use objects::*;
pub use op::*;
pub use operand::*;

use crate::lang::m::names::Name;
use crate::lang::m::syntax::objectscript::ClassScope;
use crate::lang::m::syntax::source::Header;
use crate::target::{Language, Location, Source, SourceLine, Span};
use crate::value::{Value, display, utf16};

/// A routine, or a fragment that a program made at run time.
///
/// The fields that every call needs come first, where they share the processor's cache line with the `Rc`'s count.
#[repr(C)]
pub struct Code {
    pub routine: Option<Name>,
    /// Where a run has put the threaded form of the code as it is now marked. It is only a hint.
    pub translation: Cell<Option<u32>>,
    /// How many registers a frame that runs this code needs.
    pub registers: u32,
    /// How many of its ops have been run while it had no threaded form.
    pub ops_run: Cell<u32>,
    /// Whether its source is that of zstep's library.
    pub is_library: bool,
    /// Never `None`. They have the type of a variable's value, so that all operands are read alike.
    pub constants: Vec<Option<Value>>,
    pub lines: Vec<LineEntry>,
    pub labels: FxHashMap<Name, u32>,
    /// An inner one comes before the one around it.
    pub procedures: Vec<Procedure>,
    pub source: Rc<Source>,
    /// The last one never falls through.
    pub ops: Vec<Op>,
    /// One for each op.
    pub origins: Vec<Origin>,
    pub sites: Vec<Site>,
    pub catches: Vec<Catch>,
    pub macros: Vec<MacroCall>,
    pub class: Option<Rc<ClassScope>>,
}

#[derive(Default)]
pub struct LineEntry {
    pub address: Address,
    /// The op that begins its first command.
    pub command: Option<Address>,
    pub procedure: Option<u32>,
    pub label: Option<Name>,
    pub formals: Option<Box<[Name]>>,
}

/// Where an op came from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub site: u32,
    pub span: Span,
    /// How many registers were in use.
    pub registers: u32,
    pub role: Role,
}

/// What an op has to do with its span.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// The span is no expression.
    #[default]
    Effect,
    /// Its result, or the outcome of its test, is the span's value.
    Value,
    /// The outcome of its test is the opposite.
    Negation,
}

/// A command, or a line that has none.
#[derive(Clone, Copy)]
pub struct Site {
    pub line: u32,
    pub span: Span,
    pub address: Address,
    /// The op after its last, unless it is a command that decides whether others run.
    pub end: Option<Address>,
}

impl Code {
    /// `marks` are those of one of its commands.
    pub fn add_mark(&self, marks: &Marks, mark: Mark) {
        if !marks.any() {
            self.translation.set(None);
        }
        marks.add(mark);
    }

    /// The origin of the op that ran last in a frame that goes on at `next`.
    pub fn origin(&self, next: Address) -> Origin {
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
            match &self.ops[self.lines[line as usize].command? as usize] {
                Op::Command(marks) => Some((line, marks)),
                _ => None,
            }
        })
    }

    /// The commands that start on a line, with their marks. A loop may have its head twice.
    pub fn commands_on(&self, line: usize) -> impl Iterator<Item = (Span, &Marks)> {
        self.sites.iter().filter(move |site| site.line as usize == line).filter_map(|site| {
            match self.ops.get(site.address as usize)? {
                Op::Command(marks) if self.site(site.address + 1).span == site.span => {
                    Some((site.span, marks))
                }
                _ => None,
            }
        })
    }

    /// The procedure in braces that a frame is in, if it goes on at `next`.
    pub fn procedure_around(&self, next: Address) -> Option<&Procedure> {
        self.procedures.iter().find(|procedure| procedure.ops.contains(&next.saturating_sub(1)))
    }

    /// A line's name, as $ZPOSITION gives it: `total+4^orders`. In a class it is `Shop.Order:Total+4`.
    pub fn place(&self, line: u32) -> String {
        if let Some(class) = &self.class {
            return match self.label_above(line) {
                (Some(method), 0) => format!("{}:{method}", class.name),
                (Some(method), offset) => format!("{}:{method}+{offset}", class.name),
                (None, number) => format!("{}:{number}", self.source.title),
            };
        }
        let routine = self.routine.map(|name| format!("^{name}")).unwrap_or_default();
        match self.label_above(line) {
            (Some(label), 0) => format!("{label}{routine}"),
            (Some(label), offset) => format!("{label}+{offset}{routine}"),
            (None, number) => format!("+{}{routine}", number.saturating_sub(self.header_lines())),
        }
    }

    /// A line's name in $ZERROR. InterSystems counts lines after the preprocessor has dropped some.
    pub fn error_place(&self, line: u32) -> String {
        let ((label, distance), header) = (self.label_above(line), self.header_lines());
        let is_kept = |index: &usize| {
            let text = self.source.line(*index).unwrap_or_default();
            let is_dropped = matches!(text.trim_ascii(), [] | [b'#', ..]) || *index < header;
            !is_dropped || self.lines[*index].command.is_some()
        };
        let offset = (line as usize + 1 - distance..=line as usize).filter(is_kept).count();
        let offset = if offset == 0 { String::new() } else { format!("+{offset}") };
        let [label, routine] =
            [label, self.routine].map(|name| name.map(|it| it.to_string()).unwrap_or_default());
        match self.class {
            Some(_) if label.starts_with('%') => format!("{label}{offset}^{routine}.1"),
            Some(_) => format!("z{label}{offset}^{routine}.1"),
            None => format!("{label}{offset}^{routine}"),
        }
    }

    /// A line with its macros expanded, if it has any.
    pub fn expansion(&self, line: u32) -> Option<String> {
        let (text, mut expanded, mut copied) = (self.source.line(line as usize)?, Vec::new(), 0);
        for call in self.macros.iter().filter(|call| call.line == line) {
            expanded.extend(text.get(copied..call.span.range().start)?.iter().chain(call.text.as_bytes()));
            copied = call.span.range().end;
        }
        expanded.extend(text.get(copied..).filter(|_| copied > 0)?);
        Some(display::text(&expanded).replace(['\n', '\t'], " ").trim().to_owned())
    }

    /// How many lines of its file only name the routine, and are no lines of it.
    pub fn header_lines(&self) -> usize {
        if self.source.language != Language::ObjectScript || self.class.is_some() {
            return 0;
        }
        Header::of(&display::text(self.source.line(0).unwrap_or_default())).lines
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
        let first = match self.source.language {
            Language::ObjectScript => {
                self.lines.iter().position(|line| line.label.is_some() || line.command.is_some())
            }
            _ => self.source.lines().position(|line| !matches!(line.trim_ascii_start(), [] | [b';', ..])),
        };
        first.unwrap_or(0) as u32
    }

    /// A line as $TEXT gives it, with a space for each tab of its indentation.
    pub fn text(&self, line: usize) -> Option<Value> {
        let mut text = self.source.line(line)?.to_vec();
        let label = text.iter().take_while(|byte| !matches!(byte, b' ' | b'\t' | b';')).count();
        text[label..]
            .iter_mut()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .for_each(|byte| *byte = b' ');
        Some(match self.source.language {
            Language::ObjectScript => utf16::from_utf8(&text)[..].into(),
            _ if text.is_empty() => " ".into(),
            _ => text.into(),
        })
    }
}
