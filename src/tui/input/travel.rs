//! Asking about the past: the keys that are about the selection, the list of a node's values, and questions.

use crossterm::event::{KeyCode, KeyEvent};

use super::{Flow, commands, overlay};
use crate::debugger::{Changes, Motion, Printed, Request};
use crate::present::{Confirmation, Spec};
use crate::tui::keys::Action;
use crate::tui::state::{Form, List, Notice, Overlay, Pane, Pick, Purpose, Workbench};

/// Gives a command the selected variable, or else asks for one.
pub fn on_selection(bench: &mut Workbench, spec: &'static Spec) -> Flow {
    let is_who = spec.command("") == Ok(Request::Move(Motion::Who(None)).into());
    let is_again =
        is_who && std::mem::replace(&mut bench.is_on_trail, true) && bench.debugger().trail().is_some();
    let reference = match bench.focus {
        _ if is_again => Some(String::new()),
        Pane::Device if is_who => return who_printed(bench),
        Pane::Variables => bench.selected_reference(),
        _ => (is_who && bench.debugger().trail().is_some()).then(String::new),
    };
    if let Some(reference) = reference {
        return commands::parsed(bench, spec.command(&reference), spec.name);
    }
    overlay::open_prompt(bench, Purpose::Command);
    if let Some(Overlay::Prompt(prompt)) = &mut bench.overlay {
        prompt.insert(&format!("{} ", spec.name));
    }
    Flow::Stay
}

fn who_printed(bench: &mut Workbench) -> Flow {
    let Some((pick, device)) = bench.device.pick.zip(bench.device.shown(bench.debugger())) else {
        bench.notice =
            Some(Notice::plain("First choose some output: click it, or press Enter and use the arrows."));
        return Flow::Stay;
    };
    let first_byte = device.log.and_then(|log| bench.debugger().host().log(log)).map_or(0, |log| log.start());
    let printed = match pick {
        Pick::Cell { row, column } => Printed::Cell { row, column: Some(column) },
        // That view counts from the first byte that is kept.
        Pick::Byte(offset) if bench.device.form == Form::Bytes => Printed::Byte(first_byte + offset),
        Pick::Byte(offset) => Printed::Byte(offset),
    };
    let name = (!device.is_terminal()).then_some(device.name);
    commands::perform(bench, Request::Move(Motion::WhoPrinted(printed, name)), "who")
}

/// Any key but one of its choices calls the command off.
pub fn question_key(bench: &mut Workbench, question: Confirmation, key: KeyEvent) -> Flow {
    bench.notice = None;
    let reloads = [Request::Reload, Request::Confirmed(Box::new(Request::Reload))];
    let is_reload = question.choices.iter().any(|choice| reloads.contains(&choice.request));
    match question.choices.into_iter().find(|choice| key.code == KeyCode::Char(choice.key)) {
        Some(choice) => return commands::perform(bench, choice.request, choice.label),
        None if is_reload => {
            bench.notice = Some(Notice::plain("The old source stays in use, until :reload."))
        }
        None => bench.notice = Some(Notice::plain("Nothing was done.")),
    }
    Flow::Stay
}

pub fn changes_key(bench: &mut Workbench, changes: Changes, mut list: List, key: KeyEvent) -> Flow {
    match (key.code, bench.preferences.keymap.action(key)) {
        (KeyCode::Char('q' | 'H'), _) => return Flow::Stay,
        (_, Some(Action::Choose)) => return visit(bench, &changes, list.cursor),
        (_, Some(Action::Move(motion))) => list.shift(motion, changes.events.len()),
        _ => {}
    }
    bench.overlay = Some(Overlay::Changes(changes, list));
    Flow::Stay
}

pub fn visit(bench: &mut Workbench, changes: &Changes, index: usize) -> Flow {
    let Some(event) = changes.events.get(index) else { return Flow::Stay };
    let reply = bench.session.debugger.visit(event.clone());
    commands::answer(bench, Ok(reply), &changes.name)
}
