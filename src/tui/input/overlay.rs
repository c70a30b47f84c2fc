//! Keys in the prompt and in the pager.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Flow, commands, completion, device, editor, lesson, places, travel, variables};
use crate::debugger::{Clauses, Request};
use crate::tui::keys::{self, Action, LessonAction, TreeAction};
use crate::tui::state::{Detail, Move, Notice, Overlay, Pager, Pane, Prompt, Purpose, Sequel, Workbench};

pub fn open_prompt(bench: &mut Workbench, purpose: Purpose) {
    let mut prompt = Prompt::new(purpose, &bench.history);
    if let Purpose::Condition(place) = &prompt.purpose
        && let Some(breakpoint) = bench.debugger().breakpoint_at(place)
    {
        prompt.insert(breakpoint.clauses().condition.as_deref().unwrap_or_default());
    }
    bench.overlay = Some(Overlay::Prompt(Box::new(prompt)));
}

pub fn open_prompt_with(bench: &mut Workbench, purpose: Purpose, text: &str) {
    let mut prompt = Prompt::new(purpose, &bench.history);
    prompt.insert(text);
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
        (Overlay::Detail(detail), _) => detail_key(bench, detail, key),
        (Overlay::Picker(picker), _) => places::picker_key(bench, picker, key),
        (Overlay::Lessons(list), _) => return lesson::list_key(bench, list, key),
        (Overlay::Pager(pager), _) if pager.sequel.is_some() => return lesson_key(bench, pager, key),
        (Overlay::Pager(pager), _) => pager_key(bench, pager, key),
        (Overlay::Prompt(prompt), _) => return prompt_key(bench, prompt, key),
    }
    Flow::Stay
}

fn lesson_key(bench: &mut Workbench, pager: Pager, key: KeyEvent) -> Flow {
    match (key.code, bench.preferences.keymap.action(key)) {
        (KeyCode::Enter, _) if pager.sequel == Some(Sequel::NextLesson) => {
            lesson::act(bench, LessonAction::Next, "")
        }
        (KeyCode::Enter, _) => bench.ask_question(),
        (KeyCode::Char(' '), _) | (_, Some(Action::Move(_) | Action::Left | Action::Right)) => {
            pager_key(bench, pager, key)
        }
        _ => return super::debugger_key(bench, key),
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

fn detail_key(bench: &mut Workbench, mut detail: Box<Detail>, key: KeyEvent) {
    bench.notice = None;
    match (key.code, bench.preferences.keymap.action(key)) {
        (KeyCode::Enter | KeyCode::Char('q'), _) => return,
        (KeyCode::Char('d'), _) => return open_prompt(bench, Purpose::Delimiter(detail.path)),
        (KeyCode::Char('e'), _) => return variables::tell(bench, variables::offer_edit),
        (KeyCode::Char(' '), _) => detail.shown().into_iter().for_each(|page| page.shift(Move::Pages(1))),
        (_, Some(Action::Move(motion))) => detail.shown().into_iter().for_each(|page| page.shift(motion)),
        (_, Some(Action::Left)) => detail.switch(-1),
        (_, Some(Action::Right)) => detail.switch(1),
        (_, Some(Action::Cycle(places))) => detail.switch(places),
        (_, Some(Action::Tree(TreeAction::Copy(what)))) => {
            variables::tell(bench, |bench| variables::copy(bench, what))
        }
        _ => {}
    }
    bench.overlay = Some(Overlay::Detail(detail));
}

fn prompt_key(bench: &mut Workbench, mut prompt: Box<Prompt>, key: KeyEvent) -> Flow {
    prompt.offers.clear();
    match (key.modifiers - KeyModifiers::SHIFT, key.code) {
        (_, KeyCode::Enter) | (KeyModifiers::CONTROL, KeyCode::Char('j' | 'm')) => {
            return submit(bench, *prompt);
        }
        (_, KeyCode::Backspace) if prompt.text().is_empty() && !prompt.purpose.is_prefilled() => {
            return Flow::Stay;
        }
        (_, KeyCode::Up) | (KeyModifiers::CONTROL, KeyCode::Char('p')) => prompt.recall(-1),
        (_, KeyCode::Down) | (KeyModifiers::CONTROL, KeyCode::Char('n')) => prompt.recall(1),
        (_, KeyCode::Tab | KeyCode::BackTab) => completion::complete(bench, &mut prompt),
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
    if matches!(prompt.purpose, Purpose::Code | Purpose::Command) {
        bench.follow_commits();
    }
    match (prompt.purpose, entered) {
        (Purpose::Search, _) => {
            if let Some(text) = bench.history.of(&Purpose::Search).last().cloned() {
                search(bench, &text);
            }
        }
        (Purpose::Condition(at), condition) => {
            let clauses =
                bench.debugger().breakpoint_at(&at).map(|old| old.clauses().clone()).unwrap_or_default();
            let command = Request::Break(at, Clauses { condition: condition.map(Into::into), ..clauses });
            return commands::perform(bench, command, &line);
        }
        (Purpose::Guess(prediction), guess) => lesson::judge_guess(bench, &prediction, guess),
        (Purpose::Filter, text) => {
            variables::tell(bench, |bench| variables::filter(bench, text.unwrap_or_default()))
        }
        (Purpose::Delimiter(path), _) => {
            let delimiter = Some(&line[..]).filter(|line| !line.is_empty());
            variables::tell(bench, |bench| variables::show_detail(bench, path, delimiter));
        }
        (Purpose::Value { path, .. }, Some(text)) => {
            variables::tell(bench, |bench| variables::set(bench, &path, text))
        }
        (Purpose::Addition, Some(text)) => variables::tell(bench, |bench| variables::add(bench, text)),
        (Purpose::Code | Purpose::Command | Purpose::Value { .. } | Purpose::Addition, None) => {}
        (Purpose::Code, Some(code)) => return commands::perform(bench, Request::Exec(code.into()), code),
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
        Pane::Variables => return variables::tell(bench, |bench| variables::search(bench, text)),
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
