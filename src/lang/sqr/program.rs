//! A compiled program: one list of instructions, in which names have become slots.
//!
//! The many commands that only move values about, such as ADD, PUT and EXTRACT, are all [`Op::Assign`].

use std::cmp::Ordering;
use std::rc::Rc;

use super::fault::Fault;
use super::functions::Function;
use super::symbols::{ArrayId, ProcedureId, Scope, Slot, Symbols};
use super::values::{Arithmetic, Value};
use crate::target::{Location, Source, SourceLine};

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// It starts at the first.
    pub code: Vec<Instruction>,
    pub symbols: Rc<Symbols>,
    pub selects: Vec<Select>,
    pub breaks: Vec<Break>,
    pub layout: Layout,
    /// The program's own file, then those that it includes.
    pub sources: Vec<Rc<Source>>,
    /// The lines that have a `{NAME}`, as they read with it put in.
    pub substituted: Vec<(SourceLine, String)>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub location: Location,
    /// Whether it is a command of its own, rather than the jump behind an ELSE or the like.
    pub is_step: bool,
    pub scope: Scope,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// Only shows its value, which each WHEN works out again.
    Evaluate(Expr),
    Assign(Vec<Assignment>),
    Split {
        text: Expr,
        separator: Expr,
        targets: Vec<Target>,
    },
    ClearArray(ArrayId),
    Jump(usize),
    /// Jumps if the condition's truth is `when`.
    Branch {
        condition: Expr,
        when: bool,
        to: usize,
    },
    Call(Rc<Call>),
    Return,
    End,
    Stop {
        is_quiet: bool,
    },
    Fail(Fault),
    Show {
        items: Vec<Expr>,
        ends_line: bool,
    },
    Input(Box<Input>),
    Open(Box<Open>),
    Close(Expr),
    Read(Transfer<Target>),
    Write(Transfer<Expr>),
    Print(Rc<Print>),
    Position(Position),
    NextListing {
        advances: bool,
        skip: Option<Expr>,
        need: Option<Expr>,
    },
    NewPage,
    NewReport(Expr),
    /// These three have an index into [`Program::selects`].
    Select(usize),
    NextRow(usize),
    EndSelect(usize),
    Sql {
        statement: Sql,
        on_error: OnError,
    },
    EndTransaction {
        commits: bool,
    },
    LoadLookup {
        name: String,
        query: Sql,
    },
    Lookup {
        name: String,
        key: Expr,
        target: Target,
    },
}

impl Op {
    /// The values that it works on, for the debugger to show.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Assign(assignments) => assignments.iter().map(|assignment| &assignment.value).collect(),
            Self::Evaluate(value)
            | Self::Branch { condition: value, .. }
            | Self::Lookup { key: value, .. } => vec![value],
            Self::Split { text, separator, .. } => vec![text, separator],
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Show { items, .. } => items.iter().collect(),
            Self::Write(transfer) => transfer.fields.iter().map(|field| &field.item).collect(),
            Self::Print(print) => vec![&print.value],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub target: Target,
    pub value: Expr,
    /// MOVE's mask, which reads the value if the target is a date and edits it if the target is text.
    pub mask: Option<Expr>,
}

/// What a command can set.
#[derive(Clone, Debug)]
pub enum Target {
    Variable(Slot),
    Element(Box<Element>),
}

#[derive(Clone, Debug)]
pub struct Element {
    pub array: ArrayId,
    pub field: usize,
    pub index: Expr,
    pub occurrence: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub term: Term,
    /// `None` for what a command implies, such as the sum in ADD.
    pub location: Option<Location>,
}

#[derive(Clone, Debug)]
pub enum Term {
    Constant(Value),
    Stored(Target),
    Negative(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    Call(&'static Function, Vec<Expr>),
    /// The separator, then the parts.
    Join(Box<Expr>, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Concatenate,
    Arithmetic(Arithmetic),
    /// True if the order is this one, or with `false` if it is not.
    Compare(Ordering, bool),
    And,
    Or,
    Xor,
}

impl Expr {
    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Term::Binary(operator, Box::new([left, right])).into()
    }

    pub fn constant(value: impl Into<Value>) -> Self {
        Term::Constant(value.into()).into()
    }

    pub fn operands(&self) -> Vec<&Self> {
        match &self.term {
            Term::Constant(_) | Term::Stored(Target::Variable(_)) => Vec::new(),
            Term::Stored(Target::Element(element)) => {
                [&element.index].into_iter().chain(&element.occurrence).collect()
            }
            Term::Negative(operand) | Term::Not(operand) => vec![operand],
            Term::Binary(_, operands) => operands.iter().collect(),
            Term::Call(_, operands) | Term::Join(_, operands) => operands.iter().collect(),
        }
    }

    pub fn slot(&self) -> Option<Slot> {
        if let Term::Stored(Target::Variable(slot)) = self.term { Some(slot) } else { None }
    }
}

impl From<Term> for Expr {
    fn from(term: Term) -> Self {
        Self { term, location: None }
    }
}

impl From<Target> for Expr {
    fn from(target: Target) -> Self {
        Term::Stored(target).into()
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub procedure: ProcedureId,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Input {
    pub target: Slot,
    pub prompt: Option<Expr>,
    pub expected: Expected,
    pub longest: Option<Expr>,
    pub format: Option<Expr>,
    pub status: Option<Slot>,
    /// Whether only the command line may answer.
    pub is_batch: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Text,
    Number,
    Integer,
    Date,
}

#[derive(Clone, Debug)]
pub struct Open {
    pub name: Expr,
    pub file: Expr,
    pub mode: Mode,
    pub length: Expr,
    pub format: RecordFormat,
    pub status: Option<Slot>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Reading,
    Writing,
    Append,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordFormat {
    Vary,
    Fixed,
    FixedNoLf,
}

/// A READ or a WRITE.
#[derive(Clone, Debug)]
pub struct Transfer<Item> {
    pub file: Expr,
    pub fields: Vec<RecordField<Item>>,
    pub status: Option<Slot>,
}

#[derive(Clone, Debug)]
pub struct RecordField<Item> {
    pub item: Item,
    pub length: Option<Expr>,
    pub is_binary: bool,
    pub location: Location,
}

#[derive(Clone, Debug, Default)]
pub struct Position {
    pub line: Coordinate,
    pub column: Coordinate,
    pub width: Option<Expr>,
}

#[derive(Clone, Debug, Default)]
pub enum Coordinate {
    #[default]
    Current,
    At(Expr),
    By(Expr),
}

#[derive(Clone, Debug)]
pub struct Print {
    pub value: Expr,
    pub position: Position,
    pub shape: Shape,
    /// An index into [`Program::breaks`].
    pub on_break: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Plain,
    Centered,
    Filled,
    Wrapped(Box<Wrap>),
    Hidden,
    /// The value, then the number of pages once that is known, then this.
    LastPage(Expr),
}

#[derive(Clone, Debug)]
pub struct Wrap {
    pub width: Expr,
    pub lines: Expr,
    pub keeps_top: bool,
    /// The characters that become blanks, and those that end a line.
    pub strip: Vec<u8>,
    pub on: Vec<u8>,
}

/// What ON-BREAK does when a printed value changes.
#[derive(Clone, Debug)]
pub struct Break {
    pub value: Expr,
    pub select: Option<usize>,
    pub set: i64,
    /// 0 if it stands alone.
    pub level: i64,
    pub shows: PrintWhen,
    pub skip: Option<Expr>,
    pub save: Option<Slot>,
    pub procedure: Option<Rc<Call>>,
    pub before: Option<Rc<Call>>,
    pub after: Option<Rc<Call>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrintWhen {
    Always,
    OnChange,
    OnChangeAndNewPage,
    Never,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub lines: i64,
    pub columns: i64,
    pub has_form_feeds: bool,
    pub heading: Option<Margin>,
    pub footing: Option<Margin>,
    /// Whether pages must be held back until their number is known.
    pub counts_pages: bool,
}

/// Letter paper with margins of half an inch, at 6 lines and 10 characters to the inch.
impl Default for Layout {
    fn default() -> Self {
        Self {
            lines: 60,
            columns: 75,
            has_form_feeds: true,
            heading: None,
            footing: None,
            counts_pages: false,
        }
    }
}

impl Layout {
    pub fn body_lines(&self) -> i64 {
        self.lines - self.heading.iter().chain(&self.footing).map(|margin| margin.lines).sum::<i64>()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Margin {
    pub lines: i64,
    pub section: ProcedureId,
}

#[derive(Clone, Debug, Default)]
pub struct Select {
    pub query: Sql,
    pub columns: Vec<Column>,
    pub loops: Option<Expr>,
    pub on_error: OnError,
    /// The first instruction for each row, and the first after the paragraph.
    pub body: usize,
    pub exit: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub slot: Slot,
    /// As in `&name=date`.
    pub declared: Option<Expected>,
}

#[derive(Clone, Debug, Default)]
pub struct Sql(pub Vec<SqlPart>);

#[derive(Clone, Debug)]
pub enum SqlPart {
    Text(String),
    /// A value, which is bound to a parameter.
    Bound(Slot),
    /// `[$name]`: a piece of the statement itself, which the program has built.
    Dynamic(Slot),
}

impl Sql {
    pub fn push_text(&mut self, text: &str) {
        match self.0.last_mut() {
            Some(SqlPart::Text(last)) => last.push_str(text),
            _ => self.0.push(SqlPart::Text(text.into())),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub enum OnError {
    #[default]
    Stop,
    Warn,
    Skip,
    Call(Rc<Call>),
}
