//! One command, parsed from its text after substitution.

use super::arguments::Grammar;
use super::cursor::Cursor;
use super::{Arguments, Expression, Verb, choose, expression, scan};
use crate::lang::dcl::messages::{DEFOVF, EXPSYN, INSFPRM, IVSYMB, NOCOMD, NOTHEN, NOTTEXT, SYMDEL};
use crate::lang::dcl::status::{DclResult, Fault, Severity};
use crate::lang::dcl::value::{Name, Value, lossy};

#[derive(Clone, Debug)]
pub enum Command {
    Nothing,
    Assign(Assignment),
    /// With the command after THEN, if that is still part of the text.
    If(Expression, Option<Vec<u8>>),
    On(Condition, Vec<u8>),
    Exit(Option<Expression>),
    Return(Option<Expression>),
    Write(Write),
    /// `CALL label` or `@file`. The name is the first parameter of the arguments.
    Call {
        is_file: bool,
        arguments: Arguments,
        parameters: Vec<Value>,
    },
    /// Any command that takes plain words.
    Plain(Verb, Arguments),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolScope {
    Local,
    Global,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub name: Name,
    /// How much of the name stood before a `*`, and so is enough to mean it.
    pub shortest: Option<usize>,
    pub scope: SymbolScope,
    /// The offset and size of the part that is replaced: in bytes for text, and in bits for an expression.
    pub part: Option<Box<[Expression; 2]>>,
    pub right: RightSide,
    /// Whether a stray `)` or `;` follows. DCL assigns the value, and only then complains.
    pub has_stray_end: bool,
}

#[derive(Clone, Debug)]
pub enum RightSide {
    Expression(Expression),
    Text(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Failure(Severity),
    Interrupt,
}

#[derive(Clone, Debug)]
pub struct Write {
    pub arguments: Arguments,
    pub file: Name,
    pub items: Vec<Expression>,
    /// How many bytes of the command stand before the items, with its blanks squeezed.
    pub heading: usize,
}

impl Command {
    /// Its expressions, in the order that they are worked out.
    pub fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Assign(Assignment { part, right, .. }) => {
                let right = if let RightSide::Expression(right) = right { Some(right) } else { None };
                part.iter().flat_map(|part| &**part).chain(right).collect()
            }
            Self::If(only, _) | Self::Exit(Some(only)) | Self::Return(Some(only)) => vec![only],
            Self::Write(write) => write.items.iter().collect(),
            _ => Vec::new(),
        }
    }
}

/// The word that a command starts with, unless it is the name that an assignment sets.
pub fn first_word(text: &[u8]) -> Option<&[u8]> {
    let mut cursor = Cursor::new(text);
    let word = cursor.name();
    let is_assigned = matches!(cursor.rest(), [b'[' | b'*', ..]) && scan::find_unquoted(text, b'=').is_some()
        || matches!(cursor.rest().trim_ascii_start(), [b'=', ..] | [b':', b'=', ..]);
    (!word.is_empty() && !is_assigned).then_some(word)
}

/// `text` has no dollar sign, label or comment.
pub fn parse(text: &[u8]) -> DclResult<Command> {
    let cursor = &mut Cursor::new(text);
    match cursor.peek() {
        None => return Ok(Command::Nothing),
        Some(b'@') => {
            cursor.take(1);
            return call(cursor, true);
        }
        Some(first) if !scan::is_name_byte(first) && text.contains(&0) => return Err(NOTTEXT.into()),
        Some(first) if !scan::is_name_byte(first) => return Err(NOCOMD.into()),
        Some(_) if first_word(text).is_none() => return assignment(cursor).map(Command::Assign),
        Some(_) => {}
    }
    let optional = |cursor: &mut Cursor| cursor.peek().map(|_| expression::last(cursor)).transpose();
    match Verb::named(&Name::folded(cursor.name()))? {
        Verb::If => condition(cursor),
        Verb::On => on(cursor),
        Verb::Exit => optional(cursor).map(Command::Exit),
        Verb::Return => optional(cursor).map(Command::Return),
        Verb::Write => write(cursor).map(Command::Write),
        Verb::Call => call(cursor, false),
        verb @ (Verb::Set | Verb::Show) => option(verb, cursor),
        verb => Ok(Command::Plain(verb, Arguments::parse(cursor, &Grammar::of(verb))?)),
    }
}

fn assignment(cursor: &mut Cursor) -> DclResult<Assignment> {
    let mut name = cursor.name().to_vec();
    let shortest = cursor.eat(b'*').then_some(name.len());
    name.extend(shortest.map_or(&[][..], |_| cursor.name()));
    if !scan::is_symbol_name(&name) {
        return Err(IVSYMB.at(Name::folded(name)));
    }
    let mut part = None;
    if cursor.eat(b'[') {
        let mut until =
            |end| expression::next(cursor).and_then(|it| Ok(cursor.eat(end).then_some(it).ok_or(SYMDEL)?));
        part = Some(Box::new([until(b',')?, until(b']')?]));
    }
    let is_text = cursor.eat(b':');
    if !cursor.eat(b'=') {
        return Err(SYMDEL.into());
    }
    let scope = if cursor.rest().starts_with(b"=") && cursor.eat(b'=') {
        SymbolScope::Global
    } else {
        SymbolScope::Local
    };
    let right = match is_text {
        true => RightSide::Text(scan::tidied(cursor.rest()).into()),
        false => RightSide::Expression(expression::next(cursor)?),
    };
    let has_stray_end = match cursor.peek().filter(|_| !is_text) {
        None => false,
        // An unclosed quote at the very end adds nothing to the word before it.
        Some(b'"') if cursor.rest().len() == 1 => false,
        Some(b')' | b';' | b',' | b']') => true,
        Some(_) => return Err(EXPSYN.into()),
    };
    Ok(Assignment { name: Name::folded(name), shortest, scope, part, right, has_stray_end })
}

fn condition(cursor: &mut Cursor) -> DclResult<Command> {
    let condition = expression::next(cursor)?;
    match cursor.peek() {
        None => Ok(Command::If(condition, None)),
        Some(b')') => Err(SYMDEL.into()),
        Some(_) => Ok(Command::If(condition, Some(then(cursor)?))),
    }
}

fn on(cursor: &mut Cursor) -> DclResult<Command> {
    let condition = match choose(&lossy(cursor.name()), "WARNING ERROR SEVERE_ERROR CONTROL_Y")? {
        "WARNING" => Condition::Failure(Severity::Warning),
        "ERROR" => Condition::Failure(Severity::Error),
        "SEVERE_ERROR" => Condition::Failure(Severity::Severe),
        _ => Condition::Interrupt,
    };
    Ok(Command::On(condition, then(cursor)?))
}

fn then(cursor: &mut Cursor) -> DclResult<Vec<u8>> {
    let is_then = cursor.name().eq_ignore_ascii_case(b"THEN");
    Ok(is_then.then(|| scan::after_dollar(cursor.rest()).to_vec()).ok_or(NOTHEN)?)
}

fn write(cursor: &mut Cursor) -> DclResult<Write> {
    let (mut arguments, grammar) = (Arguments::default(), Grammar::of(Verb::Write));
    arguments.take_qualifiers(cursor, &grammar)?;
    let file = Name::folded(scan::tidied(cursor.word(b"/")));
    arguments.take_qualifiers(cursor, &grammar)?;
    let heading = scan::tidied(cursor.since(0)).len() + 1;
    cursor.peek().ok_or_else(|| INSFPRM.about(Verb::Write))?;
    let mut items = vec![expression::next(cursor)?];
    while cursor.eat(b',') {
        items.push(expression::next(cursor)?);
    }
    if cursor.peek().is_some() { Err(EXPSYN.into()) } else { Ok(Write { arguments, file, items, heading }) }
}

fn call(cursor: &mut Cursor, is_file: bool) -> DclResult<Command> {
    let (mut arguments, grammar) = (Arguments::default(), Grammar::of(Verb::Call));
    arguments.take_qualifiers(cursor, &grammar)?;
    match cursor.word(b"/") {
        [] => return Err(INSFPRM.about(if is_file { "@" } else { "CALL" })),
        name => arguments.parameters.push(vec![lossy(&scan::tidied(name))]),
    }
    arguments.take_qualifiers(cursor, &grammar)?;
    let mut parameters = Vec::new();
    while cursor.peek().is_some() {
        let word = cursor.word(b"");
        // Quotes in the middle of a parameter stay.
        let is_partly_quoted = !word.starts_with(b"\"") && word.contains(&b'"');
        parameters
            .push(if is_partly_quoted { upper_outside_quotes(word) } else { scan::tidied(word) }.into());
    }
    if parameters.len() > 8 {
        Err(DEFOVF.into())
    } else {
        Ok(Command::Call { is_file, arguments, parameters })
    }
}

fn upper_outside_quotes(word: &[u8]) -> Vec<u8> {
    let mut upper = word.to_vec();
    scan::unquoted(word).for_each(|(offset, _)| upper[offset].make_ascii_uppercase());
    upper
}

/// SET or SHOW. The first parameter comes out as the whole keyword, and a value after `=` as the second.
fn option(verb: Verb, cursor: &mut Cursor) -> DclResult<Command> {
    const SET: &str = "CONTROL DEFAULT MESSAGE NOCONTROL NOON NOVERIFY ON SYMBOL VERIFY";
    const SHOW: &str = "DEFAULT LOGICAL SYMBOL TIME TRANSLATION";
    let word = Name::folded(cursor.name());
    if word.is_empty() {
        return Err(INSFPRM.about(verb));
    }
    let keyword = choose(&word, if verb == Verb::Set { SET } else { SHOW });
    let keyword = keyword.map_err(|_| Fault::refusal(format!("{verb} {word}")))?;
    let rest = if cursor.eat(b'=') {
        cursor.rest().iter().copied().filter(|byte| !b"()".contains(byte)).collect()
    } else {
        cursor.rest().to_vec()
    };
    let text = [keyword.as_bytes(), b" ", &rest].concat();
    Ok(Command::Plain(verb, Arguments::parse(&mut Cursor::new(&text), &Grammar::of(verb))?))
}
