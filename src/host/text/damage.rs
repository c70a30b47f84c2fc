//! What other programs do to a line of text, and how to tell the user so.

/// What a word processor or a web page has put into a line, outside the strings between `quotes`.
pub fn damage(line: &str, quotes: &[char]) -> Option<&'static str> {
    if line.contains('\0') {
        return Some("This line has zero bytes, as UTF-16 has. Save the whole file in one encoding.");
    }
    let mut open = None;
    line.chars().find_map(|character| {
        if open.is_none_or(|quote| quote == character) && quotes.contains(&character) {
            open = open.xor(Some(character));
        }
        Some(match character {
            _ if open.is_some() => return None,
            '“' | '”' | '„' | '‘' | '’' => {
                "This line has curly quotes, as a word processor makes them. Type straight ones."
            }
            '\u{a0}' | '\u{202f}' | '\u{200b}' | '\u{feff}' => {
                "This line has a non-breaking or invisible space, as from a web page. Type a plain one."
            }
            '–' | '—' | '−' => "This line has a dash, as a word processor makes it. Type a minus sign.",
            _ => return None,
        })
    })
}

/// The `fault` at an offset in TOML, after the damage that may be its cause.
pub fn explain_toml(text: &str, offset: usize, fault: &str) -> String {
    let start = text.as_bytes().iter().take(offset).rposition(|byte| *byte == b'\n').map_or(0, |end| end + 1);
    let line = text[start..].split(['\n', '#']).next().unwrap_or_default();
    damage(line, &['"', '\'']).map_or_else(|| fault.into(), |damage| format!("{damage} {fault}"))
}
