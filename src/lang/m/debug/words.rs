//! The names in a line of source, found by their looks alone.
//!
//! That is enough for what the screen shows beside a line and for "go to definition": a word counts only if
//! the running program has a variable or a label of that name.

/// Such as `sum`, `^ord`, `$$total^orders`, `order.Total` or `##class(Shop.Order).Total`.
#[derive(Debug)]
pub struct Word<'a> {
    pub start: usize,
    pub text: &'a [u8],
    /// The rest of the line.
    after: &'a [u8],
}

impl<'a> Word<'a> {
    pub fn has_parentheses(&self) -> bool {
        self.after.starts_with(b"(")
    }

    /// What stands between the commas in the parentheses after it.
    pub fn arguments(&self) -> Vec<&'a [u8]> {
        let (mut arguments, mut start, mut depth, mut is_quoted) = (Vec::new(), 1, 0, false);
        for (at, byte) in self.after.iter().enumerate().take_while(|_| self.has_parentheses()) {
            is_quoted ^= *byte == b'"';
            match (byte, depth) {
                _ if is_quoted => {}
                (b',' | b')', 1) => {
                    arguments.push(self.after[start..at].trim_ascii());
                    start = at + 1;
                    if *byte == b')' {
                        break;
                    }
                }
                (b'(', _) => depth += 1,
                (b')', _) => depth -= 1,
                _ => {}
            }
        }
        arguments
    }
}

/// The words from the offset `at` on, outside strings, patterns and comments.
pub fn words(line: &[u8], mut at: usize) -> Vec<Word<'_>> {
    let is_within = |byte: &&u8| byte.is_ascii_alphanumeric() || b"%^.$".contains(byte) || !byte.is_ascii();
    let run = |text: &[u8]| text.iter().take_while(is_within).count();
    let until = |text: &[u8], end: u8| memchr::memchr(end, &text[1..]).map_or(text.len(), |found| found + 2);
    let mut words = Vec::new();
    while let Some(rest) = line.get(at..) {
        at += match rest {
            [] | [b';', ..] | [b'/', b'/', ..] => break,
            [b'"', ..] => until(rest, b'"'),
            // A number, the codes of a pattern, or the dot of a reference parameter.
            [b'0'..=b'9', ..] => run(rest),
            [b'.', next, ..] if *next != b'.' => 1,
            _ => {
                let has_class = rest.get(..8).is_some_and(|it| it.eq_ignore_ascii_case(b"##class("));
                let lead = if has_class { until(rest, b')') } else { 0 };
                let (text, after) = rest.split_at(lead + run(&rest[lead..]));
                words.extend((!text.is_empty()).then_some(Word { start: at, text, after }));
                text.len().max(1)
            }
        };
    }
    words
}
