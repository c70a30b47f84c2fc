//! Finding things in a command's text without parsing it.

use std::ops::Range;

pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

pub fn name_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| is_name_byte(**byte)).count()
}

pub fn is_symbol_name(text: &[u8]) -> bool {
    (1..=255).contains(&text.len()) && name_length(text) == text.len() && !text[0].is_ascii_digit()
}

/// The length of the name at the start of `text`, or of the whole call if it is a lexical function's.
pub fn reference_length(text: &[u8]) -> usize {
    let name = name_length(text);
    let is_lexical = text.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(b"F$"));
    if !is_lexical || !text[name..].trim_ascii_start().starts_with(b"(") {
        return name;
    }
    let (mut depth, mut is_quoted) = (0, false);
    for (index, byte) in text.iter().enumerate() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'(' if !is_quoted => depth += 1,
            b')' if !is_quoted && depth == 1 => return index + 1,
            b')' if !is_quoted => depth -= 1,
            _ => {}
        }
    }
    text.len()
}

/// The bytes outside quotes, with their offsets. A call that is substituted within quotes has quotes of its own.
pub fn unquoted(text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let (mut next, mut is_quoted) = (0, false);
    std::iter::from_fn(move || {
        loop {
            let (offset, byte) = (next, *text.get(next)?);
            next += 1;
            match byte {
                b'"' => is_quoted = !is_quoted,
                _ if !is_quoted => return Some((offset, byte)),
                b'\'' if text.get(next) == Some(&b'\'') => next += reference_length(&text[next + 1..]),
                _ => {}
            }
        }
    })
}

pub fn find_unquoted(text: &[u8], wanted: u8) -> Option<usize> {
    unquoted(text).find(|(_, byte)| *byte == wanted).map(|(offset, _)| offset)
}

pub fn without_comment(text: &[u8]) -> &[u8] {
    &text[..find_unquoted(text, b'!').unwrap_or(text.len())]
}

/// Whether the text ends within quotes.
pub fn is_open(text: &[u8]) -> bool {
    unquoted(&[text, b" "].concat()).last().is_none_or(|(offset, _)| offset < text.len())
}

/// Where the word THEN stands.
pub fn find_then(text: &[u8]) -> Option<Range<usize>> {
    let starts_word =
        |offset: usize| offset > 0 && !is_name_byte(text[offset - 1]) && text[offset - 1] != b'\'';
    let is_then =
        |offset: usize| text[offset..][..name_length(&text[offset..])].eq_ignore_ascii_case(b"THEN");
    unquoted(text).find(|(offset, _)| starts_word(*offset) && is_then(*offset)).map(|(at, _)| at..at + 4)
}

/// `text` without the blanks and the dollar sign that may stand before a command.
pub fn after_dollar(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_start();
    text.strip_prefix(b"$").unwrap_or(text).trim_ascii_start()
}

/// The label that `text` starts with, and what follows it.
pub fn label(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, rest) = text.split_at(name_length(text));
    let rest = rest.trim_ascii_start().strip_prefix(b":")?;
    (!name.is_empty() && !rest.starts_with(b"=")).then(|| (name, rest.trim_ascii_start()))
}

/// Text as `:=` takes it: in upper case and with single blanks, except within quotes, which are taken off.
pub fn tidied(text: &[u8]) -> Vec<u8> {
    let (mut tidy, mut is_quoted, mut was_blank) = (Vec::new(), false, false);
    let mut bytes = text.trim_ascii().iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        let is_blank = !is_quoted && byte.is_ascii_whitespace();
        match byte {
            b'"' if is_quoted && bytes.next_if_eq(&b'"').is_some() => tidy.push(byte),
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => tidy.push(byte),
            _ if is_blank => tidy.extend((!was_blank).then_some(b' ')),
            _ => tidy.push(byte.to_ascii_uppercase()),
        }
        was_blank = is_blank;
    }
    tidy
}
