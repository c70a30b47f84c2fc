//! The screen's own keys, and the help that lists them beside the debugger's.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::debugger::{COMMANDS, Key, Spec};
use crate::tui::state::{Move, PageLine, Pager, Pane};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Move(Move),
    Left,
    Right,
    Choose,
    Delete,
    Focus(Pane),
    Cycle(isize),
    Zoom,
    CommandLine,
    Search,
    Follow,
    Message,
    Dismiss,
    Pause,
    Suspend,
}

pub fn action(key: KeyEvent) -> Option<Action> {
    use KeyCode::Char;
    Some(match (key.modifiers - KeyModifiers::SHIFT, key.code) {
        (KeyModifiers::CONTROL, Char('c')) => Action::Pause,
        (KeyModifiers::CONTROL, Char('z')) => Action::Suspend,
        (KeyModifiers::CONTROL, Char('u')) | (_, KeyCode::PageUp) => Action::Move(Move::Pages(-1)),
        (KeyModifiers::CONTROL, Char('d')) | (_, KeyCode::PageDown) => Action::Move(Move::Pages(1)),
        (modifiers, _) if !modifiers.is_empty() => return None,
        (_, KeyCode::Up | Char('k')) => Action::Move(Move::Rows(-1)),
        (_, KeyCode::Down | Char('j')) => Action::Move(Move::Rows(1)),
        (_, KeyCode::Home | Char('g')) => Action::Move(Move::First),
        (_, KeyCode::End | Char('G')) => Action::Move(Move::Last),
        (_, KeyCode::Left) => Action::Left,
        (_, KeyCode::Right) => Action::Right,
        (_, KeyCode::Enter | Char(' ')) => Action::Choose,
        (_, KeyCode::Delete | Char('d')) => Action::Delete,
        (_, KeyCode::Tab) => Action::Cycle(1),
        (_, KeyCode::BackTab) => Action::Cycle(-1),
        (_, KeyCode::Esc) => Action::Dismiss,
        (_, Char('z')) => Action::Zoom,
        (_, Char(':')) => Action::CommandLine,
        (_, Char('/')) => Action::Search,
        (_, Char('.')) => Action::Follow,
        (_, Char('m')) => Action::Message,
        (_, Char(digit)) => Action::Focus(Pane::ALL.into_iter().find(|pane| pane.digit() == digit)?),
        _ => return None,
    })
}

/// Ctrl-\, which no program gets from a real terminal. Most terminals report it as Ctrl-4.
pub fn zooms_program(key: KeyEvent) -> bool {
    key.modifiers == KeyModifiers::CONTROL && matches!(key.code, KeyCode::Char('\\' | '4'))
}

/// `key` as the debugger's command table spells it.
pub fn debugger_key(key: KeyEvent) -> Option<Key> {
    match (key.modifiers, key.code) {
        (KeyModifiers::NONE | KeyModifiers::SHIFT, KeyCode::Char(character)) => Some(Key::Char(character)),
        (KeyModifiers::NONE, KeyCode::F(number)) => Some(Key::Function(number)),
        (KeyModifiers::SHIFT, KeyCode::F(number)) => Some(Key::ShiftFunction(number)),
        _ => None,
    }
}

const SECTIONS: [(&str, &[(&str, &str)]); 3] = [
    (
        "The screen",
        &[
            ("1-4 Tab", "Focus a pane"),
            ("z", "Zoom the focused pane, and back"),
            ("↑ ↓ k j", "Move by a row; PgUp and PgDn by a page; Home and End to the ends"),
            (":", "Type a command. Tab completes it, ↑ recalls one, and a number goes to that line"),
            ("/", "Search the source. An empty search finds the next match"),
            (".", "Show the command that is about to run"),
            ("m", "Read the message in full"),
            ("Esc", "Clear the message, the search and the zoom"),
            ("Ctrl-C", "Pause a running program"),
            ("Ctrl-Z", "Suspend zstep"),
        ],
    ),
    (
        "In the panes",
        &[
            ("Variables", "← and → fold; Enter shows a value in full. + is new, * has changed, - is gone"),
            ("Device", "↑ and ↓ scroll; ← and → change the device"),
            ("Stack", "The cursor shows a frame's source; Enter switches job; d deletes a breakpoint"),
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
pub fn help(topic: Option<&Spec>) -> Pager {
    let command = |spec: &Spec| PageLine::Key {
        keys: spec.keys(),
        command: spec.usage(),
        meaning: spec.summary.into(),
    };
    if let Some(spec) = topic {
        let aliases =
            (!spec.aliases.is_empty()).then(|| format!("Short for it: {}", spec.aliases.join(", ")));
        return Pager::new("Help", [command(spec)].into_iter().chain(aliases.map(PageLine::Text)).collect());
    }
    let mut lines = vec![PageLine::Heading("Commands: press the key, or type : and the name".into())];
    lines.extend(COMMANDS.iter().map(command));
    for (heading, rows) in SECTIONS {
        lines.extend([PageLine::Text(String::new()), PageLine::Heading(heading.into())]);
        lines.extend(rows.iter().map(|&(keys, meaning)| PageLine::Key {
            keys: keys.into(),
            command: String::new(),
            meaning: meaning.into(),
        }));
    }
    Pager::new("Help", lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_of_the_screen_hides_a_command() {
        for binding in COMMANDS.iter().flat_map(|spec| spec.bindings) {
            if let Key::Char(character) = binding.key {
                assert_eq!(action(KeyCode::Char(character).into()), None, "{character}");
            }
        }
    }
}
