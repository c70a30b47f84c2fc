//! Lines, and the commands that hold lines between braces.

use super::ast::{Block, Guard};
use crate::lang::m::error::{iris, syntax};
use crate::lang::m::syntax::ast::{Command, Line, Statement, StatementKind};
use crate::lang::m::syntax::cursor::{Parsed, Parser, SyntaxError};
use crate::lang::m::syntax::keyword::Keyword;
use crate::target::Span;

impl Parser<'_> {
    /// The lines up to a closing brace or the end, without those that hold nothing.
    pub(super) fn lines(&mut self) -> Vec<Line> {
        let mut lines = Vec::new();
        loop {
            let mut line = Line { start: self.at as u32, ..Line::default() };
            if let Err(error) = self.iris_line(&mut line) {
                self.recover(error, &mut line);
            }
            if line.label.is_some() || line.level > 0 || !line.commands.is_empty() {
                lines.push(line);
            }
            if self.peek() == Some(b'}') {
                return lines;
            }
            let Some(length) = memchr::memchr(b'\n', self.rest()) else {
                self.at = self.text.len();
                return lines;
            };
            self.at += length + 1;
        }
    }

    fn iris_line(&mut self, line: &mut Line) -> Parsed<()> {
        let starts_line = self.is_in_routine && (self.at == 0 || self.text[self.at - 1] == b'\n');
        if starts_line {
            self.labelled(line)?;
        }
        self.skip_blanks();
        while starts_line && self.eat(b'.') {
            line.level += 1;
            self.skip_blanks();
        }
        self.iris_commands(&mut line.commands)
    }

    /// Makes the rest of the line, with any block that opens on it, one command that fails.
    fn recover(&mut self, error: SyntaxError, line: &mut Line) {
        let (start, mut depth, mut quoted) = (self.at, 0_usize, false);
        while let Some(byte) = self.peek() {
            match byte {
                b'\n' if depth == 0 && self.at >= error.span.start as usize => break,
                b'\n' => quoted = false,
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'{' => depth += 1,
                b'}' if depth == 0 => break,
                b'}' => depth -= 1,
                _ => {}
            }
            self.at += 1;
        }
        let statement =
            Statement { span: error.span, condition: None, kind: StatementKind::Fail(error.fault.clone()) };
        line.commands.push(Command {
            span: self.span_from(start),
            condition: None,
            statements: vec![statement],
        });
        self.deferred.push(error);
    }

    pub(super) fn sees_brace(&self) -> bool {
        self.text.get(self.past_gap()) == Some(&b'{')
    }

    pub(super) fn braces(&mut self) -> Parsed<Vec<Line>> {
        self.skip_gap();
        let opening = Span::new(self.at, (self.at + 1).min(self.text.len()));
        let fault = |why: &str| SyntaxError { fault: iris::SYNTAX.because(why), span: opening };
        if !self.eat(b'{') {
            return Err(fault("A block in braces should come here."));
        }
        let lines = self.nested(|parser| Ok(parser.lines()))?;
        // Going on from the end, rather than from the brace, keeps many open braces from taking long.
        if !self.eat(b'}') {
            self.deferred.push(fault("This brace is never closed. Add a } after the end of its block."));
        }
        Ok(lines)
    }

    /// Gives `None`, and stays where it is, for a command that has no block.
    pub(super) fn block_command(&mut self, start: usize, keyword: Keyword) -> Parsed<Option<Command>> {
        let after_keyword = self.at;
        let (end, block) = match keyword {
            Keyword::If if self.has_arguments(true) => {
                let guard = self.guard(start)?;
                if !self.sees_brace() {
                    self.at = after_keyword;
                    return Ok(None);
                }
                (self.at, self.if_block(guard)?)
            }
            Keyword::For if self.sees_brace() => (self.at, Block::For(None, self.braces()?)),
            Keyword::For if self.has_arguments(true) => {
                let is_enclosed = self.eat(b'(');
                let head = self.for_argument()?;
                if is_enclosed {
                    self.close_parenthesis()?;
                }
                match head {
                    StatementKind::For(head) if self.sees_brace() => {
                        (self.at, Block::For(head, self.braces()?))
                    }
                    head => return Ok(Some(self.sole(start, self.at, head))),
                }
            }
            Keyword::While => {
                let guard = self.guard(start)?;
                (self.at, Block::While(guard, self.braces()?))
            }
            Keyword::Do if self.sees_brace() && !self.sees_json() => {
                let body = self.braces()?;
                let Some(start) = self.next_keyword(Keyword::While) else {
                    return Err(self.error_from(
                        start,
                        iris::SYNTAX.because("WHILE and a condition should follow this block."),
                    ));
                };
                (after_keyword, Block::DoWhile(body, self.guard(start)?))
            }
            Keyword::Try => (after_keyword, self.try_block()?),
            Keyword::Catch | Keyword::ElseIf | Keyword::Else
                if keyword != Keyword::Else || self.sees_brace() =>
            {
                let why =
                    "This must come straight after the block of its IF or TRY. Check the braces above it.";
                return Err(self.error_from(start, iris::SYNTAX.because(why)));
            }
            _ => return Ok(None),
        };
        Ok(Some(self.sole(start, end, StatementKind::Braces(block))))
    }

    fn sees_json(&self) -> bool {
        self.text[self.past_gap() + 1..].trim_ascii_start().starts_with(b"\"")
    }

    fn guard(&mut self, start: usize) -> Parsed<Guard> {
        let conditions = self.list(b',', Self::expression)?;
        Ok(Guard { span: self.span_from(start), conditions })
    }

    /// Takes a keyword if it comes next, on whatever line, and gives its start.
    fn next_keyword(&mut self, wanted: Keyword) -> Option<usize> {
        let (before, start) = (self.at, self.past_gap());
        self.at = start;
        // An ELSE without a block is M's, and a command of its own.
        let is_found = Keyword::find_in_iris(self.word()) == Some(wanted)
            && (wanted != Keyword::Else || self.sees_brace());
        if !is_found {
            self.at = before;
        }
        is_found.then_some(start)
    }

    fn if_block(&mut self, first: Guard) -> Parsed<Block> {
        let mut arms = vec![(first, self.braces()?)];
        while let Some(start) = self.next_keyword(Keyword::ElseIf) {
            arms.push((self.guard(start)?, self.braces()?));
        }
        let otherwise = self.next_keyword(Keyword::Else).map(|_| self.braces()).transpose()?;
        Ok(Block::If { arms, otherwise: otherwise.unwrap_or_default() })
    }

    fn try_block(&mut self) -> Parsed<Block> {
        let body = self.braces()?;
        if self.next_keyword(Keyword::Catch).is_none() {
            return Ok(Block::Try { body, exception: None, handler: Vec::new() });
        }
        let mut exception = None;
        if !self.sees_brace() {
            self.skip_gap();
            let is_enclosed = self.eat(b'(');
            exception = if self.sees(b')') { None } else { Some(self.plain_variable()?) };
            if is_enclosed {
                self.expect(b')', &syntax::RPARENMISSING)?;
            }
        }
        Ok(Block::Try { body, exception, handler: self.braces()? })
    }
}
