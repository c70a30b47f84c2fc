//! Reading the words of one command.
//!
//! A command may run on over later lines. It ends before a line that starts another command, unless
//! the line above ends with a hyphen.

use super::Parsed;
use super::commands::Command;
use crate::lang::sqr::preprocess::{Line, is_in_name};
use crate::target::{Diagnostic, Location};

/// Words that often start a later line of a command.
const CLAUSES: [&str; 12] =
    ["and", "or", "not", "to", "from", "into", "by", "using", "edit", "noline", "on-break", "wait"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub line: usize,
    pub offset: usize,
}

/// There is at least one line.
pub struct Cursor<'a> {
    lines: &'a [Line],
    /// Just after the last thing that was read.
    pub at: Point,
    /// In a SELECT paragraph, a line that starts at the margin is a column.
    pub heeds_margin: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(lines: &'a [Line]) -> Self {
        Self { lines, at: Point::default(), heeds_margin: false }
    }

    pub fn line(&self) -> &'a Line {
        &self.lines[self.at.line]
    }

    /// Goes to the first word of a line, if there is such a line.
    pub fn go_to(&mut self, line: usize) -> bool {
        self.lines.get(line).map(|found| self.at = Point { line, offset: found.indent() }).is_some()
    }

    pub fn next_line(&mut self) -> bool {
        self.go_to(self.at.line + 1)
    }

    /// What is left of this line, as it stands.
    pub fn raw(&self) -> &'a [u8] {
        &self.line().text[self.at.offset..]
    }

    /// Where the command's next word is.
    fn ahead(&self) -> Option<Point> {
        let mut point = self.at;
        loop {
            let text = &self.lines[point.line].text;
            let rest = text[point.offset..].trim_ascii_start();
            if !matches!(rest, b"" | b"-") {
                return Some(Point { offset: text.len() - rest.len(), ..point });
            }
            point = Point { line: point.line + 1, offset: 0 };
            self.lines.get(point.line).filter(|line| !rest.is_empty() || !self.starts_command(line))?;
        }
    }

    fn starts_command(&self, line: &Line) -> bool {
        let text = line.text.trim_ascii_start();
        let word = word_at(text);
        let is_option = text[word.len()..].trim_ascii_start().starts_with(b"=") && word != "when";
        self.heeds_margin && line.indent() == 0
            || label_of(text).is_some()
            || Command::named(&word).is_some() && !is_option
    }

    /// The text from the next word to the end of its line. It is empty at the end of the command.
    pub fn rest(&self) -> &'a [u8] {
        self.ahead().map_or(&[], |point| &self.lines[point.line].text[point.offset..])
    }

    /// Whether more follows on this line, or a hyphen says that more will.
    pub fn has_more_here(&self) -> bool {
        !self.raw().trim_ascii().is_empty() && !self.rest().is_empty()
    }

    pub fn here(&self) -> Point {
        self.ahead().unwrap_or(self.at)
    }

    /// Reads `count` bytes of [`Cursor::rest`].
    pub fn take(&mut self, count: usize) -> &'a [u8] {
        self.at = self.here();
        let taken = &self.raw()[..count];
        self.at.offset += count;
        taken
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        let found = self.rest().starts_with(mark.as_bytes());
        if found {
            self.take(mark.len());
        }
        found
    }

    pub fn expect(&mut self, mark: &str) -> Parsed {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    /// In lower case, or empty if no word is next.
    pub fn peek_word(&self) -> String {
        word_at(self.rest())
    }

    pub fn word(&mut self, what: &str) -> Parsed<String> {
        let word = self.peek_word();
        if word.is_empty() {
            return Err(self.expected(what));
        }
        self.take(word.len());
        Ok(word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.choose(&[(word, ())]).is_some()
    }

    pub fn expect_word(&mut self, word: &str) -> Parsed {
        self.one_of(&[(word, ())])
    }

    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let word = self.peek_word();
        let (_, choice) = choices.iter().find(|(name, _)| *name == word)?;
        self.take(word.len());
        Some(*choice)
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<T> {
        let names = || choices.iter().map(|(name, _)| name.to_uppercase()).collect::<Vec<_>>().join(" or ");
        self.choose(choices).ok_or_else(|| self.expected(&names()))
    }

    /// Reads `name=`.
    pub fn eat_option(&mut self, name: &str) -> bool {
        let before = self.at;
        let found = self.eat_word(name) && self.eat("=");
        if !found {
            self.at = before;
        }
        found
    }

    /// Reads up to the next blank.
    pub fn bare(&mut self) -> &'a [u8] {
        self.take(self.rest().iter().take_while(|byte| !byte.is_ascii_whitespace()).count())
    }

    /// Whether the next line has a word that could be a misspelt command, or the FROM of a query.
    fn is_at_stray_word(&self) -> bool {
        let word = self.peek_word();
        let is_clause = CLAUSES.contains(&word.as_str()) && !(self.heeds_margin && word == "from");
        let is_option = matches!(self.rest()[word.len()..].trim_ascii_start(), [b'=' | b'(', ..]);
        !self.has_more_here() && !word.is_empty() && !is_clause && !is_option
    }

    /// Passes over the rest of the command.
    pub fn skip_command(&mut self) {
        while !self.rest().is_empty() && !self.is_at_stray_word() {
            self.bare();
        }
        self.at.offset = self.line().text.len();
    }

    pub fn end_command(&self) -> Parsed {
        if matches!(self.raw().trim_ascii(), b"" | b"-") {
            Ok(())
        } else {
            Err(self.expected("the end of the command"))
        }
    }

    /// What has been read since `start`, as far as it is on that line.
    pub fn since(&self, start: Point) -> Location {
        let line = &self.lines[start.line];
        line.location(start.offset, if self.at.line == start.line { self.at.offset } else { line.text.len() })
    }

    pub fn fault(&self, start: Point, message: impl Into<String>) -> Diagnostic {
        Diagnostic { location: self.since(start), message: message.into() }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = self.rest().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let Point { line, offset } = self.here();
        let message = match crate::value::display::displayable(found) {
            found if found.is_empty() => format!("expected {what}, but the command ends here."),
            found => format!("expected {what}, but found `{found:.40}`."),
        };
        Diagnostic { location: self.lines[line].location(offset, offset + found.len()), message }
    }
}

/// The length of the name that `text` starts with. A name does not end with a hyphen or a point.
pub fn name_length(text: &[u8]) -> usize {
    let run = &text[..text.iter().take_while(|byte| is_in_name(**byte)).count()];
    run.iter().rposition(|byte| !b"-.".contains(byte)).map_or(0, |last| last + 1)
}

/// In lower case, and as long as it is in `text`.
pub fn word_at(text: &[u8]) -> String {
    if !text.first().is_some_and(|first| first.is_ascii_alphabetic() || *first == b'_') {
        return String::new();
    }
    let name = &text[..name_length(text)];
    name.utf8_chunks().next().map(|chunk| chunk.valid().to_ascii_lowercase()).unwrap_or_default()
}

pub fn label_of(text: &[u8]) -> Option<String> {
    Some(word_at(text)).filter(|word| !word.is_empty() && text[word.len()..] == *b":")
}
