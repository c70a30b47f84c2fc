//! The likely cause of an error in source that was pasted, or saved for another system.

use crate::target::{Language, Location, Origin, after_damage};
use crate::value::display;

/// Commands that nobody would take for the name of a label.
const COMMANDS: [&str; 12] =
    ["set", "write", "do", "if", "for", "quit", "new", "kill", "read", "merge", "while", "xecute"];

/// `explanation`, after the damage to its line that may be the cause.
pub fn explained(at: &Location, explanation: String) -> String {
    after_damage(damage(at), explanation)
}

fn damage(at: &Location) -> Option<&'static str> {
    let source = &at.line.source;
    let line = display::text(source.line(at.line.index)?);
    if at.line.index == 0 && source.language == Language::M && line.starts_with("ROUTINE ") {
        return Some(
            "This line is a header as InterSystems writes it. Use --dialect iris, or remove the line.",
        );
    }
    let is_command = |(word, _): (&str, _)| COMMANDS.iter().any(|it| it.eq_ignore_ascii_case(word));
    let has_lost_indentation =
        source.origin != Origin::Dynamic && line.split_once(' ').is_some_and(is_command);
    at.damage(&['"']).or(has_lost_indentation
        .then_some("This line starts in column 1, so its first word is a label. Indent it."))
}
