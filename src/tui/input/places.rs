//! Going to a routine, a label or a method, and coming back.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::tui::keys::{self, Action, PlaceAction};
use crate::tui::state::{Move, Notice, Overlay, Pane, Picker, Workbench};

pub fn act(bench: &mut Workbench, action: PlaceAction, argument: &str) {
    let target = bench.session.debugger.target();
    bench.notice = None;
    match action {
        PlaceAction::Open if target.resolve(argument).is_ok() && !argument.is_empty() => go(bench, argument),
        PlaceAction::Open => offer(bench, "Go to".into(), target.outline(None), argument),
        PlaceAction::Definition => {
            match &bench.source.cursor.as_ref().map(|line| target.callees(line)).unwrap_or_default()[..] {
                [] => {
                    bench.notice = Some(Notice::plain(
                        "The cursor's line calls nothing that can be found. o goes to any place.",
                    ))
                }
                [only] => go(bench, only),
                several => offer(bench, "This line calls".into(), several.to_vec(), ""),
            }
        }
        PlaceAction::Return => match bench.jumps.pop() {
            Some(line) => bench.source.go_to(line),
            None => bench.follow(),
        },
    }
}

pub fn picker_key(bench: &mut Workbench, mut picker: Box<Picker>, key: KeyEvent) {
    let count = picker.matches.len();
    match (key.modifiers - KeyModifiers::SHIFT, key.code, keys::action(key)) {
        (_, KeyCode::Enter, _) => return go(bench, picker.chosen()),
        (_, KeyCode::Tab, _) if look_inside(bench, picker.chosen()) => return,
        (_, KeyCode::Backspace, _) => picker.edit(|query| _ = query.pop()),
        (KeyModifiers::NONE, KeyCode::Char(character), _) => picker.edit(|query| query.push(character)),
        (KeyModifiers::CONTROL, KeyCode::Char('u'), _) => picker.edit(String::clear),
        (KeyModifiers::CONTROL, KeyCode::Char('p'), _) => picker.list.shift(Move::Rows(-1), count),
        (KeyModifiers::CONTROL, KeyCode::Char('n'), _) => picker.list.shift(Move::Rows(1), count),
        (.., Some(Action::Move(motion))) => picker.list.shift(motion, count),
        _ => {}
    }
    bench.overlay = Some(Overlay::Picker(picker));
}

/// A place that is no line, such as a class, offers those within it.
pub fn go(bench: &mut Workbench, place: &str) {
    match bench.debugger().target().resolve(place) {
        Ok(line) => {
            bench.jumps.extend(bench.source.cursor.clone());
            bench.source.go_to(line);
            bench.focus_on(Pane::Source);
            bench.notice = Some(Notice::plain(format!("This is {place}. Ctrl-O goes back.")));
        }
        Err(_) if look_inside(bench, place) => {}
        Err(refusal) => bench.notice = Some(Notice::error(refusal)),
    }
}

fn look_inside(bench: &mut Workbench, place: &str) -> bool {
    let places = bench.debugger().target().outline(Some(place));
    (!places.is_empty()).then(|| offer(bench, format!("In {place}"), places, "")).is_some()
}

fn offer(bench: &mut Workbench, title: String, places: Vec<String>, query: &str) {
    bench.overlay = Some(Overlay::Picker(Box::new(Picker::new(title, places, query))));
}
