//! Colours source, one line at a time and only when the line comes into view.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use syntect::easy::ScopeRangeIterator;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxDefinition, SyntaxSet, SyntaxSetBuilder};

use super::text::{self, Glyph};
use super::theme::Theme;
use crate::target::{Language, Origin, Source};

/// Beyond this many bytes a line stays plain, so that a huge string cannot hold up the screen.
const LONGEST_COLOURED: usize = 4096;
const CACHED_LINES: usize = 500;
const TAB_WIDTH: usize = 4;

#[derive(Default)]
pub struct Highlighter {
    grammar: Option<(Language, SyntaxSet)>,
    /// The source that `lines` belong to.
    source: Option<Rc<Source>>,
    lines: FxHashMap<usize, Rc<[Glyph]>>,
}

impl Highlighter {
    pub fn line(&mut self, source: &Rc<Source>, index: usize, theme: &Theme) -> Rc<[Glyph]> {
        self.grammar.take_if(|(language, _)| *language != source.language);
        let (_, grammar) = self.grammar.get_or_insert_with(|| (source.language, grammar(source.language)));
        // It is one line, shown beside a routine whose lines are better worth keeping.
        if source.origin == Origin::Dynamic {
            return colour(grammar, source, index, theme).into();
        }
        let same_source = self.source.as_ref().is_some_and(|cached| Rc::ptr_eq(cached, source));
        if !same_source || self.lines.len() > CACHED_LINES {
            self.source = Some(source.clone());
            self.lines.clear();
        }
        self.lines.entry(index).or_insert_with(|| colour(grammar, source, index, theme).into()).clone()
    }
}

fn grammar(language: Language) -> SyntaxSet {
    let text = match language {
        Language::M | Language::ObjectScript => include_str!("../../assets/grammars/m.sublime-syntax"),
        Language::Sqr => include_str!("../../assets/grammars/sqr.sublime-syntax"),
    };
    let mut builder = SyntaxSetBuilder::new();
    if let Ok(definition) = SyntaxDefinition::load_from_str(text, false, None) {
        builder.add(definition);
    }
    builder.build()
}

fn colour(grammar: &SyntaxSet, source: &Source, index: usize, theme: &Theme) -> Vec<Glyph> {
    let bytes = source.line(index).unwrap_or_default();
    let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    let style_of = theme.scope_styles();
    let runs = scopes(grammar, bytes, source.origin == Origin::Dynamic).unwrap_or_default();
    let mut runs = runs.iter().map(|(end, stack)| (*end, style_of(stack))).peekable();
    let mut glyphs = text::glyphs(bytes);
    let mut column = 0;
    for glyph in &mut glyphs {
        while runs.next_if(|(end, _)| *end <= glyph.offset).is_some() {}
        if bytes.get(glyph.offset) == Some(&b'\t') {
            glyph.text = " ".repeat(TAB_WIDTH - column % TAB_WIDTH);
        } else if glyph.is_control {
            glyph.style = theme.error;
        } else if let Some((_, style)) = runs.peek() {
            glyph.style = *style;
        }
        column += glyph.width();
    }
    glyphs
}

/// The runs of a line: the offset at which each ends, and its scopes.
fn scopes(grammar: &SyntaxSet, bytes: &[u8], lacks_indent: bool) -> Option<Vec<(usize, Vec<Scope>)>> {
    let indent = if lacks_indent { " " } else { "" };
    // One ASCII character for each byte keeps the offsets true in any encoding.
    let ascii =
        bytes.iter().map(|&byte| if byte.is_ascii() && byte != b'\n' { char::from(byte) } else { '~' });
    let line: String = indent.chars().chain(ascii.take(LONGEST_COLOURED)).collect();
    let changes = ParseState::new(grammar.syntaxes().first()?).parse_line(&line, grammar).ok()?;
    let mut stack = ScopeStack::new();
    let mut runs = Vec::new();
    for (range, change) in ScopeRangeIterator::new(&changes, &line) {
        stack.apply(change).ok()?;
        if !range.is_empty() {
            runs.push((range.end - indent.len(), stack.scopes.clone()));
        }
    }
    Some(runs)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each word of `line` with the most telling part of its scope's name. Punctuation is left out.
    fn roles(line: &str, lacks_indent: bool) -> String {
        let mut start = 0;
        let mut words = Vec::new();
        for (end, stack) in scopes(&grammar(Language::M), line.as_bytes(), lacks_indent).unwrap() {
            let scope = stack.last().unwrap().build_string();
            if !["source.m", "punctuation.m", "keyword.operator.m"].contains(&scope.as_str()) {
                words.push(format!("{}‹{}›", line[start..end].trim(), scope.rsplit('.').nth(1).unwrap()));
            }
            start = end;
        }
        words.join(" ")
    }

    #[test]
    fn a_word_is_coloured_by_its_role() {
        for (line, expected) in [
            ("Q(Q) Q:Q Q", "Q‹label› Q‹local› Q‹command› :‹postconditional› Q‹local› Q‹local›"),
            ("\t. . Q  S S=1 ;S", ".‹level› .‹level› Q‹command› S‹command› S‹local› 1‹numeric› ;S‹line›"),
            (
                " d a^b(.x),c:y",
                "d‹command› a‹function› ^b‹function› x‹local› c‹function› :‹postconditional› y‹local›",
            ),
            (
                " d  w !?4,a#2,*7",
                "d‹command› w‹command› !‹format› ?‹format› 4‹numeric› a‹local› 2‹numeric› *‹format› 7‹numeric›",
            ),
            (" i x?1.N1(1\")\",1A),y", "i‹command› x‹local› 1.N1(1\")\",1A)‹regexp› y‹local›"),
            (
                " s ^a(1)=$p($h,\"; \")_$$f^r",
                "s‹command› ^a‹global› 1‹numeric› $p‹function› $h‹language› \"; \"‹double› $$f^r‹function›",
            ),
            (" k @x,^(1)", "k‹command› @‹indirection› x‹local› ^‹global› 1‹numeric›"),
        ] {
            assert_eq!(roles(line, false), expected);
        }
    }

    #[test]
    fn text_that_is_executed_starts_with_a_command() {
        assert_eq!(roles("Q Q", true), "Q‹command› Q‹local›");
    }
}
