//! The commands, functions and special variables in a line, by their full names.

use crate::lang::m::dialect::Family;
use crate::lang::m::syntax::full_names;
use crate::target::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Command,
    Function,
    Special,
}

pub struct Word {
    /// With its `$`, if it has one.
    pub span: Span,
    pub class: Class,
    /// In capitals, without a `$`.
    pub name: &'static str,
}

impl Word {
    /// In the style of letters that `written` has.
    pub fn spelled_like(&self, written: &[u8]) -> String {
        let letters = written.strip_prefix(b"$").unwrap_or(written);
        let (first, rest) = self.name.split_at(1);
        let name = match letters.iter().position(u8::is_ascii_lowercase) {
            None => self.name.to_owned(),
            Some(0) => self.name.to_lowercase(),
            Some(_) => first.to_owned() + &rest.to_lowercase(),
        };
        if self.class == Class::Command { name } else { format!("${name}") }
    }
}

/// The bytes of a line with their offsets, up to any comment and without its string literals.
pub fn code_bytes(text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut is_quoted = false;
    let unquoted = text.iter().copied().enumerate().filter(move |&(_, byte)| {
        is_quoted ^= byte == b'"';
        !is_quoted && byte != b'"'
    });
    unquoted.take_while(|&(at, byte)| byte != b';' && !text[at..].starts_with(b"//"))
}

/// `commands` are the spans of the line's commands. The words come from left to right.
pub fn words(text: &[u8], commands: impl Iterator<Item = Span>, vocabulary: Family) -> Vec<Word> {
    let letters = |start: usize| {
        let rest = text.get(start..).unwrap_or_default();
        let word = &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
        (word.to_ascii_uppercase(), start + word.len())
    };
    let commands = commands.filter_map(|command| {
        let (word, end) = letters(command.start as usize);
        let has_argument = code_bytes(text.get(command.range())?).any(|(_, byte)| byte == b' ');
        let name = full_names::command(&word, has_argument, vocabulary)?;
        Some(Word { span: Span::new(command.start as usize, end), class: Class::Command, name })
    });
    let dollars = code_bytes(text).filter(|&(at, byte)| byte == b'$' && !text[..at].ends_with(b"$"));
    let dollars = dollars.filter_map(|(at, _)| {
        let (word, end) = letters(at + 1);
        let (class, name) = match text.get(end) {
            Some(b'(') => (Class::Function, full_names::function(&word, vocabulary)?),
            _ => (Class::Special, full_names::special(&word, vocabulary)?),
        };
        Some(Word { span: Span::new(at, end), class, name })
    });
    let mut words: Vec<Word> = commands.chain(dollars).collect();
    words.sort_by_key(|word| word.span.start);
    words.dedup_by_key(|word| word.span.start);
    words
}
