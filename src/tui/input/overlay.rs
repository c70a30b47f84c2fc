//! Keys in the prompt and in the pager.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Flow, commands, device, editor, travel};
use crate::debugger::{Clauses, Command};
use crate::tui::keys::{self, Action};
use crate::tui::state::{Move, Notice, Overlay, Pager, Pane, Prompt, Purpose, Workbench};

pub fn open_prompt(bench: &mut Workbench, purpose: Purpose) {
    let mut prompt = Prompt::new(purpose, &bench.history);
    if let Purpose::Condition(place) = &prompt.purpose
        && let Some(breakpoint) = bench.debugger().breakpoint_at(place)
    {
        prompt.insert(breakpoint.clauses.condition.as_deref().unwrap_or_default());
    }
    bench.overlay = Some(Overlay::Prompt(Box::new(prompt)));
}

/// `overlay` has been taken off the screen. It is put back unless the key closes it.
pub fn key(bench: &mut Workbench, overlay: Overlay, key: KeyEvent) -> Flow {
    match (overlay, keys::action(key)) {
        (Overlay::Editor(editor), _) => return editor::key(bench, editor, key),
        (Overlay::Question(question), _) => return travel::question_key(bench, question, key),
        (_, Some(Action::Pause)) => bench.pause(),
        (_, Some(Action::Dismiss)) => {}
        (Overlay::Changes(changes, list), _) => return travel::changes_key(bench, changes, list, key),
        (Overlay::Pager(pager), _) => pager_key(bench, pager, key),
        (Overlay::Prompt(prompt), _) => return prompt_key(bench, prompt, key),
    }
    Flow::Stay
}

fn pager_key(bench: &mut Workbench, mut pager: Pager, key: KeyEvent) {
    match (key.code, bench.preferences.keymap.action(key)) {
        (KeyCode::Enter | KeyCode::Char('q' | '?'), _) => return,
        (KeyCode::Char(' '), _) => pager.shift(Move::Pages(1)),
        (_, Some(Action::CommandLine)) => return open_prompt(bench, Purpose::Command),
        (_, Some(Action::Move(motion))) => pager.shift(motion),
        _ => {}
    }
    bench.overlay = Some(Overlay::Pager(pager));
}

fn prompt_key(bench: &mut Workbench, mut prompt: Box<Prompt>, key: KeyEvent) -> Flow {
    match (key.modifiers - KeyModifiers::SHIFT, key.code) {
        (_, KeyCode::Enter) | (KeyModifiers::CONTROL, KeyCode::Char('j' | 'm')) => {
            return submit(bench, *prompt);
        }
        (_, KeyCode::Backspace) if prompt.text().is_empty() => return Flow::Stay,
        (_, KeyCode::Up) | (KeyModifiers::CONTROL, KeyCode::Char('p')) => prompt.recall(-1),
        (_, KeyCode::Down) | (KeyModifiers::CONTROL, KeyCode::Char('n')) => prompt.recall(1),
        (_, KeyCode::Tab | KeyCode::BackTab) => prompt.complete(),
        (KeyModifiers::NONE, KeyCode::Char(character)) => prompt.insert(&character.to_string()),
        (KeyModifiers::CONTROL, KeyCode::Char('u')) => _ = prompt.editor.delete_line_by_head(),
        _ => _ = prompt.editor.input(key),
    }
    bench.overlay = Some(Overlay::Prompt(prompt));
    Flow::Stay
}

fn submit(bench: &mut Workbench, prompt: Prompt) -> Flow {
    let line = prompt.text().to_owned();
    let entered = Some(line.trim()).filter(|entered| !entered.is_empty());
    bench.history.add(&prompt.purpose, &line);
    match (prompt.purpose, entered) {
        (Purpose::Search, _) => {
            if let Some(text) = bench.history.of(&Purpose::Search).last().cloned() {
                search(bench, &text);
            }
        }
        (Purpose::Condition(at), condition) => {
            let clauses =
                bench.debugger().breakpoint_at(&at).map(|old| old.clauses.clone()).unwrap_or_default();
            let command = Command::Break(at, Clauses { condition: condition.map(Into::into), ..clauses });
            return commands::perform(bench, command, &line);
        }
        (Purpose::Code | Purpose::Command, None) => {}
        (Purpose::Code, Some(code)) => return commands::perform(bench, Command::Exec(code.into()), code),
        (Purpose::Command, Some(command)) => match command.parse() {
            Ok(number) => bench.source.go_to_number(number),
            Err(_) => match line.parse() {
                Ok(meaning) => return super::obey(bench, meaning, command),
                Err(error) => bench.notice = Some(Notice::error(error)),
            },
        },
    }
    Flow::Stay
}

pub fn search(bench: &mut Workbench, text: &str) {
    bench.history.add(&Purpose::Search, text);
    bench.notice = Some(match bench.focus {
        Pane::Device => device::search(bench, text),
        _ => search_source(bench, text),
    });
}

fn search_source(bench: &mut Workbench, text: &str) -> Notice {
    bench.focus = Pane::Source;
    match bench.source.find(text) {
        Some((_, 1)) => Notice::plain(format!("The only line with `{text}`.")),
        Some((which, lines)) => {
            Notice::plain(format!("{which} of {lines} lines with `{text}`. / Enter finds the next."))
        }
        None => Notice::error(format!("No line here has `{text}`.")),
    }
}
