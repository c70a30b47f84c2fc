//! What word processors and web pages do to source, and how to tell the user so.

use super::{Language, Location, Origin};
use crate::host::text;
use crate::value::display;

/// Commands that nobody would take for the name of a label.
const COMMANDS: [&str; 12] =
    ["set", "write", "do", "if", "for", "quit", "new", "kill", "read", "merge", "while", "xecute"];

impl Location {
    /// The likely cause of an error here, if the line shows such damage.
    fn damage(&self) -> Option<&'static str> {
        let line = display::text(self.line.source.line(self.line.index)?);
        if self.line.index == 0 && self.line.source.language == Language::M && line.starts_with("ROUTINE ") {
            return Some(
                "This line is a header as InterSystems writes it. Use --dialect iris, or remove the line.",
            );
        }
        let up_to_here = &line[..line.ceil_char_boundary(self.span.range().end + 1)];
        let quotes: &[char] = if self.line.source.language == Language::Sqr { &['"', '\''] } else { &['"'] };
        text::damage(up_to_here, quotes).or_else(|| {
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
