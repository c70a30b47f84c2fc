//! What word processors and web pages do to source, and how to tell the user so.

use super::{Language, Location, Origin};

/// Commands that nobody would take for the name of a label.
const COMMANDS: [&str; 12] =
    ["set", "write", "do", "if", "for", "quit", "new", "kill", "read", "merge", "while", "xecute"];

impl Location {
    /// The likely cause of an error here, if the line shows such damage.
    fn damage(&self) -> Option<&'static str> {
        let line = String::from_utf8_lossy(self.line.source.line(self.line.index)?);
        let mut up_to_here = line.char_indices().take_while(|(offset, _)| *offset <= self.span.range().end);
        let mut is_quoted = false;
        let stray = up_to_here.find_map(|(_, character)| {
            is_quoted ^= character == '"' || character == '\'' && self.line.source.language == Language::Sqr;
            match character {
                _ if is_quoted => None,
                '“' | '”' | '„' | '‘' | '’' => {
                    Some("This line has curly quotes, as a word processor makes them. Type straight ones.")
                }
                '\u{a0}' | '\u{202f}' | '\u{200b}' => Some(
                    "This line has a non-breaking or invisible space, as from a web page. Type a plain one.",
                ),
                '–' | '—' | '−' => {
                    Some("This line has a dash, as a word processor makes it. Type a minus sign.")
                }
                _ => None,
            }
        });
        stray.or_else(|| {
            self.has_lost_indentation(&line)
                .then_some("This line starts in column 1, so its first word is a label. Indent it.")
        })
    }

    fn has_lost_indentation(&self, line: &str) -> bool {
        let source = &self.line.source;
        let has_labels = matches!(source.language, Language::M | Language::ObjectScript)
            && source.origin != Origin::Dynamic;
        has_labels
            && line
                .split_once(' ')
                .is_some_and(|(word, _)| COMMANDS.iter().any(|it| it.eq_ignore_ascii_case(word)))
    }

    /// `explanation`, after the damage that may be its cause.
    pub fn explain(&self, explanation: &str) -> String {
        self.damage().map_or_else(|| explanation.into(), |damage| format!("{damage} {explanation}"))
    }
}
