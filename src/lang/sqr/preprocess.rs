//! From files to the lines that are compiled: comments, `#` directives, ASK and `{NAME}`.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::values::Number;
use crate::host::{Host, path_of};
use crate::target::{Diagnostic, Language, Location, Origin, Source, SourceLine, Span};
use crate::value::display;

/// What a string may stand between.
pub const QUOTES: &[char] = &['"', '\''];

const DEEPEST_INCLUDE: usize = 4;
const DEEPEST_CONDITION: usize = 10;
const LONGEST_LINE: usize = 1 << 16;
const MOST_INCLUDES: usize = 2000;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const DOS_END_OF_FILE: &[u8] = b"\x1a";
/// What a `{NAME}` is checked as when its text cannot be known.
const STAND_IN: &[u8] = b"1";

/// A line that is not blank, without its comment and with its substitutions made.
pub struct Line {
    pub text: Vec<u8>,
    pub origin: SourceLine,
    /// For each byte, what it stands for in the source. It is empty if nothing was substituted.
    spans: Vec<Span>,
}

impl Line {
    pub fn plain(origin: SourceLine) -> Self {
        let text = origin.source.line(origin.index).unwrap_or_default();
        let mut text = without_comment(text.strip_suffix(DOS_END_OF_FILE).unwrap_or(text)).to_vec();
        if text.starts_with(BYTE_ORDER_MARK) {
            text[..BYTE_ORDER_MARK.len()].fill(b' ');
        }
        Self { text, origin, spans: Vec::new() }
    }

    /// Where the bytes from `start` to `end` are in the source.
    pub fn location(&self, start: usize, end: usize) -> Location {
        let span = match self.spans.last() {
            None => Span::new(start, end.max(start)),
            Some(last) => {
                let start = self.spans.get(start).map_or(last.end, |span| span.start);
                Span { start, end: self.spans.get(end.wrapping_sub(1)).unwrap_or(last).end.max(start) }
            }
        };
        Location { line: self.origin.clone(), span }
    }

    /// As it reads now, if anything was substituted.
    pub fn substituted(&self) -> Option<(SourceLine, String)> {
        (!self.spans.is_empty()).then(|| (self.origin.clone(), display::with_symbols(self.text.trim_ascii())))
    }

    pub fn indent(&self) -> usize {
        self.text.len() - self.text.trim_ascii_start().len()
    }

    fn whole(&self) -> Location {
        self.location(self.indent(), self.text.len())
    }

    /// The first word in lower case, and what follows it.
    fn head(&self) -> (String, &[u8]) {
        let (word, rest) = first_word(&self.text);
        (word, rest.trim_ascii())
    }
}

/// What follows `--` on the command line.
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    /// For ASK and then for INPUT.
    pub answers: VecDeque<String>,
    /// The letters after `-debug`, if that is given.
    debug: Option<String>,
    /// Whether the program is only checked, so that any answer will do.
    is_check: bool,
    /// Whether the file is checked without the program that includes it, and so without its definitions.
    is_alone: bool,
}

impl Arguments {
    pub fn new(words: &[String]) -> Self {
        let letters = |word: &String| word.to_lowercase().strip_prefix("-debug").map(str::to_owned);
        let answers = words.iter().filter(|word| letters(word).is_none()).cloned().collect();
        Self { answers, debug: words.iter().find_map(letters), ..Self::default() }
    }

    /// With these, `#debug` lines are left out as in a plain run.
    pub fn for_check(is_alone: bool) -> Self {
        Self { is_check: true, is_alone, ..Self::default() }
    }
}

#[derive(Default)]
pub struct Expanded {
    pub lines: Vec<Line>,
    pub sources: Vec<Rc<Source>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether a file is missing, which may define what the rest refers to.
    pub is_partial: bool,
}

pub fn expand(
    source: Rc<Source>,
    folders: &[PathBuf],
    arguments: &mut Arguments,
    host: &mut Host,
) -> Expanded {
    let mut definitions = FxHashMap::default();
    if let Some(letters) = &arguments.debug {
        let names = letters.chars().map(|letter| format!("debug{letter}")).chain(["debug".into()]);
        definitions.extend(names.map(|name| (name, Vec::new())));
    }
    let mut pass = Pass { folders, arguments, host, definitions, expanded: Expanded::default() };
    pass.file(source, 0);
    pass.expanded
}

struct Pass<'a> {
    folders: &'a [PathBuf],
    arguments: &'a mut Arguments,
    host: &'a mut Host,
    definitions: FxHashMap<String, Vec<u8>>,
    expanded: Expanded,
}

struct Condition {
    opened: Location,
    holds: bool,
}

impl Pass<'_> {
    fn file(&mut self, source: Rc<Source>, depth: usize) {
        self.expanded.sources.push(source.clone());
        let mut conditions = Vec::new();
        for index in 0..source.line_count() {
            let line = Line::plain(SourceLine { source: source.clone(), index });
            let location = line.whole();
            if let Err(message) = self.line(line, &mut conditions, depth) {
                self.expanded.diagnostics.push(Diagnostic { location, message });
            }
        }
        let unclosed = |it: Condition| Diagnostic {
            location: it.opened,
            message: "this has no #ENDIF. Add one.".into(),
        };
        self.expanded.diagnostics.extend(conditions.into_iter().map(unclosed));
    }

    fn line(&mut self, mut line: Line, conditions: &mut Vec<Condition>, depth: usize) -> Result<(), String> {
        let is_active = conditions.iter().all(|condition| condition.holds);
        let (word, _) = line.head();
        let stray = || format!("{} has no #IF before it. Add one, or take this out.", word.to_uppercase());
        match word.as_str() {
            "#if" | "#ifdef" | "#ifndef" => {
                let opened = line.whole();
                let holds = if is_active { self.condition(&word, line) } else { Ok(false) };
                conditions.push(Condition { opened, holds: holds == Ok(true) });
                if conditions.len() > DEEPEST_CONDITION {
                    return Err(format!(
                        "#IF is nested more than {DEEPEST_CONDITION} deep. Close one first."
                    ));
                }
                holds?;
            }
            "#else" => conditions.last_mut().ok_or_else(stray)?.holds ^= true,
            "#endif" | "#end-if" => _ = conditions.pop().ok_or_else(stray)?,
            _ if !is_active => {}
            "#define" => {
                let line = self.substitute(line)?;
                let (name, value) = first_word(line.head().1);
                if name.is_empty() {
                    return Err("#DEFINE needs a name, and then its text.".into());
                }
                self.definitions.insert(name, value.trim_ascii().to_vec());
            }
            "#include" => {
                let line = self.substitute(line)?;
                self.include(&line, depth).inspect_err(|_| self.expanded.is_partial = true)?;
            }
            "ask" => self.ask(first_word(line.head().1).0)?,
            _ if let Some(letters) =
                word.strip_prefix("#debug").filter(|rest| rest.chars().all(char::is_alphanumeric)) =>
            {
                let is_on =
                    |on: &String| letters.is_empty() || letters.chars().any(|letter| on.contains(letter));
                if self.arguments.debug.as_ref().is_some_and(is_on) {
                    let end = line.indent() + word.len();
                    line.text[..end].fill(b' ');
                    self.keep(line)?;
                }
            }
            _ => self.keep(line)?,
        }
        Ok(())
    }

    fn keep(&mut self, line: Line) -> Result<(), String> {
        let line = self.substitute(line)?;
        self.expanded.lines.extend(Some(line).filter(|line| line.indent() < line.text.len()));
        Ok(())
    }

    fn ask(&mut self, name: String) -> Result<(), String> {
        let answer = self.arguments.answers.pop_front();
        let is_answered = answer.is_some() || self.arguments.is_check;
        let message =
            format!("ASK needs a value for {{{name}}} before the program starts. Give it after `--`.");
        self.definitions.insert(name, answer.map_or(STAND_IN.to_vec(), String::into_bytes));
        if is_answered { Ok(()) } else { Err(message) }
    }

    fn condition(&self, directive: &str, line: Line) -> Result<bool, String> {
        let line = self.substitute(line)?;
        let text = line.head().1;
        if directive != "#if" {
            return Ok(self.definitions.contains_key(&first_word(text).0) == (directive == "#ifdef"));
        }
        let is_mark = |byte: &u8| b"<>=!".contains(byte);
        let malformed = || "#IF compares two literals, as in #IF {SIZE} > 10.".to_owned();
        let (left, rest) = text.split_at(text.iter().position(is_mark).ok_or_else(malformed)?);
        let (operator, right) = rest.split_at(rest.iter().take_while(|byte| is_mark(byte)).count());
        let [left, right] = [left, right].map(|side| unquoted(side.trim_ascii()).to_ascii_lowercase());
        let number = |text: &[u8]| Number::scan(text).filter(|(_, length)| *length == text.len());
        let order = match (number(&left), number(&right)) {
            (Some((left, _)), Some((right, _))) => left.compare(right),
            _ => left.cmp(&right),
        };
        Ok(match operator {
            b"=" => order.is_eq(),
            b"<>" | b"!=" => order.is_ne(),
            b"<" => order.is_lt(),
            b"<=" => order.is_le(),
            b">" => order.is_gt(),
            b">=" => order.is_ge(),
            _ => return Err(malformed()),
        })
    }

    fn include(&mut self, line: &Line, depth: usize) -> Result<(), String> {
        if depth == DEEPEST_INCLUDE || self.expanded.sources.len() > MOST_INCLUDES {
            return Err(format!(
                "#INCLUDE is nested more than {DEEPEST_INCLUDE} deep. Does a file include itself?"
            ));
        }
        let name = unquoted(line.head().1);
        let beside = |source: &Source| match &source.origin {
            Origin::File(path) => path.parent().map(Path::to_owned),
            _ => None,
        };
        let near =
            [&line.origin.source, &self.expanded.sources[0]].into_iter().filter_map(|source| beside(source));
        let folders: Vec<PathBuf> =
            near.chain(self.folders.iter().cloned()).chain([PathBuf::new()]).collect();
        // Programs from Windows spell a name in any case.
        let spellings = [path_of(name), path_of(&name.to_ascii_lowercase())];
        let mut paths = spellings.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
        let found = paths.find_map(|path| Some(source_of(&path, self.host.read_source(&path).ok()?)));
        let name = spellings[0].display();
        let missing = || {
            format!("cannot find the included file {name}. Put it beside the program, or give --path DIR.")
        };
        self.file(found.ok_or_else(missing)?, depth + 1);
        Ok(())
    }

    fn substitute(&self, line: Line) -> Result<Line, String> {
        if !line.text.contains(&b'{') {
            return Ok(line);
        }
        let (mut text, mut spans, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(byte) = line.text.get(at) {
            let name = &line.text[at + 1..];
            let length =
                if *byte == b'{' { name.iter().take_while(|byte| is_in_name(**byte)).count() } else { 0 };
            let end = if length > 0 && name.get(length) == Some(&b'}') {
                let name = display::text(&name[..length]);
                let unknown = || format!("{{{name}}} is not defined. Add #DEFINE {name} above this line.");
                let defined = self.definitions.get(&name.to_lowercase()).map(Vec::as_slice);
                let may_be_elsewhere = self.arguments.is_alone || self.expanded.is_partial;
                text.extend(defined.or(may_be_elsewhere.then_some(STAND_IN)).ok_or_else(unknown)?);
                at + length + 2
            } else {
                text.push(*byte);
                at + 1
            };
            if text.len() > LONGEST_LINE {
                return Err("this line is over 64 KiB once its {NAMES} are put in. Split it.".into());
            }
            spans.resize(text.len(), Span::new(at, end));
            at = end;
        }
        if text == line.text {
            return Ok(line);
        }
        text.truncate(text.trim_ascii_end().len());
        Ok(Line { text, spans, ..line })
    }
}

pub fn source_of(path: &Path, text: Rc<[u8]>) -> Rc<Source> {
    let title = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    Rc::new(Source::new(title, Origin::File(path.to_owned()), Language::Sqr, text))
}

pub fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_-.".contains(&byte) || !byte.is_ascii()
}

fn first_word(text: &[u8]) -> (String, &[u8]) {
    let text = text.trim_ascii_start();
    let (word, rest) =
        text.split_at(text.iter().take_while(|byte| is_in_name(**byte) || **byte == b'#').count());
    (display::text(word).to_lowercase(), rest)
}

fn unquoted(text: &[u8]) -> &[u8] {
    match text {
        [b'\'', inner @ .., b'\''] | [b'"', inner @ .., b'"'] => inner,
        _ => text,
    }
}

/// `!=` is an operator, except at the start of a line or of a rule such as `!=====`.
pub fn without_comment(text: &[u8]) -> &[u8] {
    let mut is_quoted = false;
    let end = text.iter().enumerate().position(|(at, byte)| {
        is_quoted ^= *byte == b'\'';
        let is_operator =
            || matches!(text[at + 1..], [b'=', next, ..] if next != b'=') || text[at + 1..] == *b"=";
        *byte == b'!' && !is_quoted && (!is_operator() || text[..at].trim_ascii().is_empty())
    });
    text[..end.unwrap_or(text.len())].trim_ascii_end()
}
