//! What keys do. A key goes to the first of these that wants it: an overlay, the program, the screen's
//! own keys, the debugger's command table.

mod commands;
mod keymap;
mod overlay;
mod panes;
mod vt;

use std::time::Instant;

use crossterm::event::{KeyCode, KeyEvent};
use keymap::Action;

use super::Program;
use super::state::{Notice, Overlay, Pager, Pane, Purpose, Screen, Start, Workbench};
use crate::debugger::{Command, Spec};

/// What an event asks of the terminal's owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Stay,
    Suspend,
    Quit,
}

pub fn key(screen: &mut Screen, key: KeyEvent, time: Instant) -> Flow {
    match screen {
        _ if keymap::action(key) == Some(Action::Suspend) => Flow::Suspend,
        Screen::Start(start) if keymap::action(key) == Some(Action::Choose) => {
            if let Some(session) = start.open_selected() {
                let mut bench = Workbench::new(session);
                if start.selected() == Some(&Program::Demo) {
                    commands::introduce_demo(&mut bench);
                }
                *screen = Screen::Workbench(Box::new(bench));
            }
            Flow::Stay
        }
        Screen::Start(start) => start_key(start, key),
        Screen::Workbench(bench) => match bench.overlay.take() {
            Some(overlay) => overlay::key(bench, overlay, key),
            None if bench.keyboard.feeds_program(time) => {
                program_key(bench, key, time);
                Flow::Stay
            }
            None => debugger_key(bench, key),
        },
    }
}

/// Pasted text is never taken for keys that give commands.
pub fn paste(screen: &mut Screen, text: &str, time: Instant) {
    let Screen::Workbench(bench) = screen else { return };
    match &mut bench.overlay {
        Some(Overlay::Prompt(prompt)) => prompt.insert(text),
        None if bench.keyboard.feeds_program(time) => {
            bench.type_to_program(&text.replace("\r\n", "\r").replace('\n', "\r"), time);
        }
        _ => {
            bench.notice = Some(Notice::plain("To paste, first open a prompt with : or >, or run to a READ."))
        }
    }
}

fn start_key(start: &mut Start, key: KeyEvent) -> Flow {
    let command = keymap::debugger_key(key).and_then(Spec::bound_to).map(|(spec, _)| spec.command(""));
    match keymap::action(key) {
        Some(Action::Move(motion)) => start.list.shift(motion, start.programs.len()),
        Some(Action::Pause) => return Flow::Quit,
        _ if command == Some(Ok(Command::Quit)) => return Flow::Quit,
        _ => {}
    }
    Flow::Stay
}

fn program_key(bench: &mut Workbench, key: KeyEvent, time: Instant) {
    if key.code == KeyCode::Esc {
        bench.keyboard.withhold(&mut bench.focus);
    } else if keymap::zooms_program(key) {
        (bench.zooms_for_program, bench.is_zoomed) = (!bench.shows_one_pane(), false);
    } else if keymap::action(key) != Some(Action::Pause) {
        if let Some(keys) = vt::encode(key, bench.device.has_application_cursor(&bench.session.debugger)) {
            bench.type_to_program(&keys, time);
        }
    } else if bench.waits_for_keys() {
        bench.session.debugger.interrupt_program();
        bench.advance();
    } else {
        bench.pause();
    }
}

fn debugger_key(bench: &mut Workbench, key: KeyEvent) -> Flow {
    let Some(action) = keymap::action(key) else {
        return keymap::debugger_key(key).map_or(Flow::Stay, |key| commands::key(bench, key));
    };
    match action {
        Action::Focus(Pane::Device) if bench.waits_for_keys() => bench.give_keys_to_program(),
        Action::Focus(pane) => bench.focus = pane,
        Action::Cycle(places) => bench.focus = bench.focus.cycle(places),
        Action::Zoom => bench.is_zoomed = !bench.is_zoomed,
        Action::CommandLine => overlay::open_prompt(bench, Purpose::Command),
        Action::Search => overlay::open_prompt(bench, Purpose::Search),
        Action::Follow => bench.follow(),
        Action::Message => {
            let pager = |notice: &Notice| Pager::of_text("Message", notice.lines().cloned());
            bench.overlay = bench.notice.as_ref().map(pager).map(Overlay::Pager);
        }
        Action::Dismiss => (bench.notice, bench.source.search, bench.is_zoomed) = (None, None, false),
        Action::Pause if bench.is_paused() => {
            bench.notice = Some(Notice::plain("Nothing is running. q quits."))
        }
        Action::Pause => bench.pause(),
        Action::Suspend => return Flow::Suspend,
        Action::Move(_) | Action::Left | Action::Right | Action::Choose | Action::Delete => {
            return panes::act(bench, action);
        }
    }
    Flow::Stay
}
