//! The help, which lists the commands of both tables with the keys that the user has for them.

use super::Keymap;
use super::table::{Row, SECTIONS};
use crate::debugger::{COMMANDS, Spec};
use crate::tui::state::{PageLine, Pager};

/// What is no command, and so is in neither table.
const NOTES: [(&str, &[(&str, &str)]); 2] = [
    (
        "The mouse",
        &[
            ("Click", "Focus and select. A line's number toggles a breakpoint, and ▸ folds"),
            ("Drag", "Move a border. With Shift, your terminal selects text as usual"),
            ("Wheel", "Scroll the pane under the pointer"),
        ],
    ),
    (
        "While the program reads",
        &[
            ("Esc", "Leave the Device pane. 3 goes back to it"),
            ("Enter", "Give the keys to a running program that does not wait for them"),
            ("Ctrl-\\", "Give the program the whole window while it has the keys, and back"),
            ("Ctrl-]", "Send Esc to the program"),
            ("Ctrl-C", "Interrupt the program, as on its own terminal"),
        ],
    ),
];

/// The help for one command, or for everything.
pub fn help(topic: Option<&Spec>, keymap: &Keymap) -> Pager {
    let line = |keys: String, command: &str, meaning: &str| PageLine::Key {
        keys,
        command: command.into(),
        meaning: meaning.into(),
    };
    let of_spec = |spec: &Spec| {
        let keys: Vec<_> = spec.bindings.iter().map(|binding| binding.key.to_string()).collect();
        line(keymap.keys_for(&keys).join(" "), &spec.usage(), spec.summary)
    };
    let of_row = |row: &Row| line(keymap.keys_for(row.keys).join(" "), row.usage, row.summary);
    if let Some(spec) = topic {
        let aliases =
            (!spec.aliases.is_empty()).then(|| format!("Short for it: {}", spec.aliases.join(", ")));
        return Pager::new("Help", [of_spec(spec)].into_iter().chain(aliases.map(PageLine::Text)).collect());
    }
    let heading = |heading: &str| [PageLine::Text(String::new()), PageLine::Heading(heading.into())];
    let mut lines = vec![PageLine::Heading("Commands: press the key, or type : and the name".into())];
    lines.extend(COMMANDS.iter().map(of_spec));
    for (title, rows) in SECTIONS {
        lines.extend(heading(title).into_iter().chain(rows.iter().map(of_row)));
    }
    for (title, notes) in NOTES {
        lines.extend(heading(title));
        lines.extend(notes.iter().map(|&(keys, meaning)| line(keys.into(), "", meaning)));
    }
    Pager::new("Help", lines)
}
