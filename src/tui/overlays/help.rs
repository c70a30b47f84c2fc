//! The help, which lists the commands of both tables with the keys that the user has for them.

use super::{PageLine, Pager};
use crate::present::{COMMANDS, Spec};
use crate::tui::keys::{Action, Keymap, Row, SECTIONS};

const HEADING: &str = "Commands: press the key, or type : and the name";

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

/// The commands of either table that mean something in `zstep globals`, beside those of the tree.
const WITHOUT_PROGRAM: [&str; 10] =
    ["edit", "undo", "exec", "print", "zwrite", "quit", "command", "find", "theme", "dismiss"];

/// The help for one command, or for everything.
pub fn help(topic: Option<&Spec>, keymap: &Keymap) -> Pager {
    if let Some(spec) = topic {
        let aliases =
            (!spec.aliases.is_empty()).then(|| format!("Short for it: {}", spec.aliases.join(", ")));
        return Pager::new(
            "Help",
            [of_spec(spec, keymap)].into_iter().chain(aliases.map(PageLine::Text)).collect(),
        );
    }
    let heading = |heading: &str| [PageLine::Text(String::new()), PageLine::Heading(heading.into())];
    let mut lines = vec![PageLine::Heading(HEADING.into())];
    lines.extend(COMMANDS.iter().map(|spec| of_spec(spec, keymap)));
    for (title, rows) in SECTIONS {
        lines.extend(heading(title).into_iter().chain(rows.iter().map(|row| of_row(row, keymap))));
    }
    for (title, notes) in NOTES {
        lines.extend(heading(title));
        lines.extend(notes.iter().map(|&(keys, meaning)| line(keys.into(), "", meaning)));
    }
    Pager::new("Help", lines)
}

pub fn help_without_program(keymap: &Keymap) -> Pager {
    use Action::{Choose, Delete, Left, Move, Right, Tree};
    let is_of_tree = |row: &Row| matches!(row.action, Tree(_) | Move(_) | Left | Right | Choose | Delete);
    let rows = Row::all().filter(|row| is_of_tree(row) || WITHOUT_PROGRAM.contains(&row.name()));
    let specs = COMMANDS.iter().filter(|spec| WITHOUT_PROGRAM.contains(&spec.name));
    let lines = rows.map(|row| of_row(row, keymap)).chain(specs.map(|spec| of_spec(spec, keymap)));
    Pager::new("Help", [PageLine::Heading(HEADING.into())].into_iter().chain(lines).collect())
}

fn of_spec(spec: &Spec, keymap: &Keymap) -> PageLine {
    let keys: Vec<_> = spec.bindings.iter().map(|binding| binding.key.to_string()).collect();
    line(keymap.keys_for(&keys).join(" "), &spec.usage(), spec.summary)
}

fn of_row(row: &Row, keymap: &Keymap) -> PageLine {
    line(keymap.keys_for(row.keys).join(" "), row.usage, row.summary)
}

fn line(keys: String, command: &str, meaning: &str) -> PageLine {
    PageLine::Key { keys, command: command.into(), meaning: meaning.into() }
}
