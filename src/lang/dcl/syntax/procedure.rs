//! A command procedure as a list of statements, with its labels, blocks and data lines found.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Command, Verb, first_word, parse, scan};
use crate::lang::dcl::messages::INVIFNEST;
use crate::lang::dcl::status::{DclResult, Fault};
use crate::lang::dcl::value::Name;
use crate::target::{Location, Source, SourceLine, Span};

pub struct Procedure {
    pub source: Rc<Source>,
    pub statements: Vec<Statement>,
    /// The statements that each label stands at, in order.
    labels: FxHashMap<Name, Vec<usize>>,
}

pub struct Statement {
    pub role: Role,
    /// With its continuation lines joined, and without comments.
    pub text: Vec<u8>,
    /// Where it starts, and its part of that line.
    pub line: usize,
    pub span: Span,
    /// The lines that SET VERIFY prints for it.
    pub echoed: Range<usize>,
    /// The lines that follow it as its input.
    pub data: Vec<usize>,
    /// The SUBROUTINE statement that it is within.
    pub subroutine: Option<usize>,
    /// Present if THEN follows it.
    pub branch: Option<Branch>,
    /// The word that should end the block that it opens, if that is missing.
    pub lacks: Option<Verb>,
    parsed: OnceCell<DclResult<Rc<Command>>>,
}

/// Only commands and faults are steps. The others are passed on the way to one.
#[derive(Clone, Debug)]
pub enum Role {
    Command,
    Faulty(Fault),
    Label(Name),
    /// ELSE or SUBROUTINE, which lead past their block.
    Jump(usize),
    /// THEN or ENDIF.
    Marker,
}

/// Where an IF goes when its condition is false, and when that cannot be worked out.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub otherwise: usize,
    pub end: usize,
}

impl Statement {
    pub fn is_step(&self) -> bool {
        matches!(self.role, Role::Command | Role::Faulty(_))
    }

    /// The command, for when substitution leaves the text as it is.
    pub fn parsed(&self) -> DclResult<Rc<Command>> {
        self.parsed.get_or_init(|| parse(&self.text).map(Rc::new)).clone()
    }
}

impl Procedure {
    pub fn new(source: Rc<Source>) -> Self {
        let mut reader =
            Reader { source: &source, statements: Vec::new(), blocks: Vec::new(), line: 0, echoed: 0 };
        while reader.line < source.line_count() {
            reader.read_line();
        }
        let statements = reader.finish();
        let mut labels = FxHashMap::<_, Vec<_>>::default();
        for (index, statement) in statements.iter().enumerate() {
            if let Role::Label(name) = &statement.role {
                labels.entry(name.clone()).or_default().push(index);
            }
        }
        Self { source, statements, labels }
    }

    pub fn labelled(&self, name: &Name) -> &[usize] {
        self.labels.get(name).map_or(&[], Vec::as_slice)
    }

    /// The statements with this label that a GOTO at `from` can reach.
    pub fn reachable(&self, name: &Name, from: usize) -> impl Iterator<Item = usize> + Clone {
        let table_id = self.statements.get(from).and_then(|statement| statement.subroutine);
        self.labelled(name)
            .iter()
            .copied()
            .filter(move |index| self.statements[*index].subroutine == table_id)
    }

    /// The first statement within the subroutine of this name.
    pub fn subroutine(&self, name: &Name) -> Option<usize> {
        let opens =
            |index: &usize| self.statements.get(index + 1).is_some_and(|it| it.subroutine == Some(*index));
        self.labelled(name).iter().map(|label| label + 1).find(opens).map(|index| index + 1)
    }

    pub fn location(&self, index: usize) -> Option<Location> {
        let Statement { line, span, .. } = self.statements.get(index)?;
        Some(Location { line: SourceLine { source: self.source.clone(), index: *line }, span: *span })
    }

    /// The commands that start at or after a line.
    pub fn commands_from(&self, line: usize) -> impl Iterator<Item = &Statement> {
        let first = self.statements.partition_point(|statement| statement.line < line);
        self.statements[first..].iter().filter(|statement| statement.is_step())
    }

    pub fn commands_on(&self, line: usize) -> impl Iterator<Item = &Statement> {
        self.commands_from(line).take_while(move |statement| statement.line == line)
    }

    pub fn line(&self, index: usize) -> &[u8] {
        line_of(&self.source, index)
    }
}

fn line_of(source: &Source, index: usize) -> &[u8] {
    let line = source.line(index).unwrap_or_default();
    line.strip_suffix(b"\r").unwrap_or(line)
}

/// A command line with its continuations joined.
#[derive(Default)]
struct LogicalLine {
    text: Vec<u8>,
    /// For each line: where it starts in the text, its number, and where its command part ends.
    pieces: Vec<(usize, usize, usize)>,
}

enum Block {
    /// With the statements of its IF and its ELSE.
    If {
        head: usize,
        otherwise: Option<usize>,
    },
    Subroutine(usize),
}

struct Reader<'a> {
    source: &'a Source,
    statements: Vec<Statement>,
    blocks: Vec<Block>,
    /// The next line to read, and the first that no statement echoes yet.
    line: usize,
    echoed: usize,
}

impl<'a> Reader<'a> {
    fn next_line(&self) -> Option<&'a [u8]> {
        (self.line < self.source.line_count()).then(|| line_of(self.source, self.line))
    }

    fn read_line(&mut self) {
        let (joined, known) = (self.join(), self.statements.len());
        let text = joined.text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&joined.text);
        self.split(&joined, scan::after_dollar(text));
        let Some(last) = self.statements[known..].last().filter(|last| last.is_step()) else { return };
        let data = if reads_data(&last.text) { self.data() } else { Vec::new() };
        self.echoed = self.line;
        if let Some(last) = self.statements.last_mut() {
            last.data = data;
        }
    }

    fn join(&mut self) -> LogicalLine {
        let mut joined = LogicalLine::default();
        while let Some(line) = self.next_line() {
            let part = scan::without_comment(line).trim_ascii_end();
            let continued = part.strip_suffix(b"-").filter(|part| !scan::is_open(part));
            joined.pieces.push((joined.text.len(), self.line, part.len()));
            joined.text.extend(continued.unwrap_or(part));
            self.line += 1;
            if continued.is_none() {
                break;
            }
        }
        joined
    }

    /// The lines up to the next with a dollar sign, and those of any DECK.
    fn data(&mut self) -> Vec<usize> {
        let mut data = Vec::new();
        // Within a DECK: the text that ends it, if that is not `$ EOD`.
        let mut deck: Option<Option<Vec<u8>>> = None;
        while let Some(line) = self.next_line() {
            let command = line.trim_ascii_start().starts_with(b"$").then(|| scan::after_dollar(line));
            let is =
                |verb: &[u8]| command.and_then(first_word).is_some_and(|it| it.eq_ignore_ascii_case(verb));
            match &deck {
                Some(Some(end)) if line.starts_with(end) => deck = None,
                Some(None) | None if is(b"EOD") => deck = None,
                None if is(b"DECK") => {
                    let line = scan::without_comment(line);
                    deck = Some(scan::find_unquoted(line, b'=').map(|at| scan::tidied(&line[at + 1..])));
                }
                None if command.is_some() => break,
                _ => data.push(self.line),
            }
            self.line += 1;
        }
        data
    }

    /// Adds the statements of `rest`, which is an end of the joined text.
    fn split(&mut self, joined: &LogicalLine, mut rest: &[u8]) {
        let mut conditions = Vec::new();
        while !rest.is_empty() {
            let start = joined.text.len() - rest.len();
            let word = first_word(rest).unwrap_or_default();
            let verb =
                Verb::named(&Name::folded(word)).ok().filter(|verb| word.len() >= verb.name().len().min(4));
            let then = verb.filter(|verb| *verb == Verb::If).and_then(|_| scan::find_then(rest));
            let (role, length) = match (scan::label(rest), verb, then) {
                (Some((name, after)), ..) => (Role::Label(Name::folded(name)), rest.len() - after.len()),
                (_, Some(Verb::If), Some(then)) if !scan::after_dollar(&rest[then.end..]).is_empty() => {
                    conditions.push(self.statements.len());
                    self.add(Role::Command, joined, start..start + rest[..then.start].trim_ascii_end().len());
                    rest = scan::after_dollar(&rest[then.end..]);
                    continue;
                }
                (_, Some(Verb::If), Some(_)) => {
                    self.blocks.push(Block::If { head: self.statements.len(), otherwise: None });
                    (Role::Command, rest.len())
                }
                (_, Some(verb @ (Verb::Then | Verb::Else | Verb::Endif | Verb::Subroutine)), _) => {
                    (self.delimit(verb), word.len())
                }
                _ => (Role::Command, rest.len()),
            };
            self.add(role, joined, start..start + length);
            match verb {
                Some(Verb::Subroutine) => self.blocks.push(Block::Subroutine(self.statements.len() - 1)),
                Some(Verb::Endsubroutine) => self.end_subroutine(),
                _ => {}
            }
            rest = scan::after_dollar(&rest[length..]);
        }
        let end = self.statements.len();
        for index in conditions {
            self.statements[index].branch = Some(Branch { otherwise: end, end });
        }
    }

    fn add(&mut self, role: Role, joined: &LogicalLine, range: Range<usize>) {
        let (offset, line, width) =
            joined.pieces[joined.pieces.partition_point(|it| it.0 <= range.start) - 1];
        let subroutine = self.blocks.iter().rev().find_map(|block| match block {
            Block::Subroutine(index) => Some(Some(*index)),
            Block::If { head, .. } => self.statements.get(*head).map(|head| head.subroutine),
        });
        let echoed = self.echoed..self.line;
        self.echoed = match role {
            Role::Command | Role::Faulty(_) => self.line,
            _ => joined.pieces[0].1.max(self.echoed),
        };
        self.statements.push(Statement {
            role,
            span: Span::new(range.start - offset, width.min(range.end - offset)),
            text: joined.text[range].to_vec(),
            line,
            echoed,
            data: Vec::new(),
            subroutine: subroutine.flatten(),
            branch: None,
            lacks: None,
            parsed: OnceCell::new(),
        });
    }

    /// Takes account of a word that opens, parts or closes a block, and is about to be added.
    fn delimit(&mut self, verb: Verb) -> Role {
        let here = self.statements.len();
        let head = here.checked_sub(1).filter(|head| may_be_condition(&self.statements[*head].text));
        match (verb, head, self.blocks.last_mut()) {
            (Verb::Subroutine, ..) => return Role::Jump(usize::MAX),
            (Verb::Then, Some(head), _) => self.blocks.push(Block::If { head, otherwise: None }),
            (Verb::Else, _, Some(Block::If { otherwise: otherwise @ None, .. })) => *otherwise = Some(here),
            (Verb::Endif, _, Some(Block::If { .. })) => self.close_block(here),
            _ => {
                return Role::Faulty(
                    INVIFNEST.about(format!("This {verb} belongs to no IF. Check the block.")),
                );
            }
        }
        Role::Marker
    }

    fn close_block(&mut self, end: usize) {
        match self.blocks.pop() {
            Some(Block::If { head, otherwise }) => {
                self.statements[head].branch =
                    Some(Branch { otherwise: otherwise.map_or(end, |at| at + 1), end });
                otherwise.into_iter().for_each(|at| self.statements[at].role = Role::Jump(end));
            }
            Some(Block::Subroutine(head)) => self.statements[head].role = Role::Jump(end),
            None => {}
        }
    }

    fn abandon_block(&mut self, end: usize) {
        match self.blocks.last() {
            Some(Block::If { head, .. }) => self.statements[*head].lacks = Some(Verb::Endif),
            Some(Block::Subroutine(head)) => self.statements[*head].lacks = Some(Verb::Endsubroutine),
            None => {}
        }
        self.close_block(end);
    }

    /// An IF that is still open ends at the ENDSUBROUTINE, which has just been added.
    fn end_subroutine(&mut self) {
        if self.statements.last().is_some_and(|end| end.subroutine.is_some()) {
            while let Some(Block::If { .. }) = self.blocks.last() {
                self.abandon_block(self.statements.len() - 1);
            }
            self.close_block(self.statements.len());
        }
    }

    fn finish(mut self) -> Vec<Statement> {
        while !self.blocks.is_empty() {
            self.abandon_block(self.statements.len());
        }
        self.statements
    }
}

fn may_be_condition(text: &[u8]) -> bool {
    let is_ours = |word: &[u8]| Verb::named(&Name::folded(word)).is_ok_and(|verb| verb != Verb::If);
    first_word(text).map_or(text.starts_with(b"'"), |word| !is_ours(word))
}

/// After DCL's own commands, a line with no dollar sign is a command. After a program, it is that program's input.
fn reads_data(text: &[u8]) -> bool {
    let Some(word) = first_word(text) else { return text.starts_with(b"'") };
    let names_input = || text.to_ascii_uppercase().windows(9).any(|part| part == b"SYS$INPUT");
    match Verb::named(&Name::folded(word)) {
        Ok(Verb::Create | Verb::Copy | Verb::Append | Verb::Type | Verb::Search) | Err(_) => true,
        Ok(Verb::Read) => names_input(),
        Ok(_) => false,
    }
}
