//! What the mouse does.

use std::time::Instant;

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{Flow, commands, lesson, panes, places, travel};
use crate::debugger::{Motion, Place, Request, TreeMove};
use crate::tui::keys::{self, Action};
use crate::tui::state::{Move, Overlay, Pane, Screen, Spot, Spots, Workbench};

/// The rows that one notch of the wheel moves.
const NOTCH: isize = 3;

pub fn mouse(screen: &mut Screen, spots: &Spots, event: MouseEvent, time: Instant) -> Flow {
    let at = Position::new(event.column, event.row);
    let spot = spots.at(at).next().cloned();
    match (event.kind, spot, &mut *screen) {
        (MouseEventKind::ScrollUp, ..) => scroll(screen, spots.pane_at(at), Move::Rows(-NOTCH)),
        (MouseEventKind::ScrollDown, ..) => scroll(screen, spots.pane_at(at), Move::Rows(NOTCH)),
        (MouseEventKind::Down(MouseButton::Left), Some(Spot::Key(name)), _) => {
            return keys::parse(&name).map_or(Flow::Stay, |key| super::key(screen, key, time));
        }
        (MouseEventKind::Down(MouseButton::Left), Some(Spot::Item(index)), Screen::Start(start)) => {
            start.list.cursor = index;
            return super::key(screen, KeyCode::Enter.into(), time);
        }
        (MouseEventKind::Down(MouseButton::Left), Some(spot), Screen::Workbench(bench)) => {
            return click(bench, spot, spots.pane_at(at), at);
        }
        (MouseEventKind::Drag(MouseButton::Left), Some(spot @ Spot::Step(_)), Screen::Workbench(bench)) => {
            return click(bench, spot, None, at);
        }
        (MouseEventKind::Drag(MouseButton::Left), _, Screen::Workbench(bench)) => bench.splits.drag(at),
        (MouseEventKind::Up(_), _, Screen::Workbench(bench)) => {
            // A pane's title is on its border.
            if bench.splits.release()
                && let Some(pane) = spots.pane_at(at)
            {
                bench.focus_on(pane);
            }
        }
        _ => {}
    }
    Flow::Stay
}

fn scroll(screen: &mut Screen, pane: Option<Pane>, motion: Move) {
    match screen {
        Screen::Start(start) => start.list.shift(motion, start.programs.len()),
        Screen::Workbench(bench) => match (&mut bench.overlay, pane) {
            (Some(Overlay::Pager(pager)), _) => pager.shift(motion),
            (Some(Overlay::Changes(changes, list)), _) => list.shift(motion, changes.events.len()),
            (Some(Overlay::Detail(detail)), _) => {
                detail.shown().into_iter().for_each(|page| page.shift(motion))
            }
            (Some(Overlay::Picker(picker)), _) => picker.list.shift(motion, picker.matches.len()),
            (Some(Overlay::Lessons(list)), _) => {
                list.shift(motion, bench.class.as_ref().map_or(0, |class| class.room.course().lessons.len()))
            }
            (None, Some(pane)) => _ = panes::act(bench, pane, Action::Move(motion)),
            _ => {}
        },
    }
}

fn click(bench: &mut Workbench, spot: Spot, pane: Option<Pane>, at: Position) -> Flow {
    bench.is_on_trail = false;
    if let Spot::Item(index) = spot
        && let Some(Overlay::Changes(changes, _)) =
            bench.overlay.take_if(|it| matches!(it, Overlay::Changes(..)))
    {
        return travel::visit(bench, &changes, index);
    }
    match (&mut bench.overlay, &spot) {
        (Some(Overlay::Detail(detail)), Spot::Item(tab)) => detail.tab = *tab,
        (Some(Overlay::Picker(picker)), Spot::Item(index)) => {
            let place = picker.matches.get(*index).cloned().unwrap_or_default();
            bench.overlay = None;
            places::go(bench, &place);
            return Flow::Stay;
        }
        (Some(Overlay::Lessons(_)), Spot::Item(index)) => {
            lesson::enter(bench, *index);
            return Flow::Stay;
        }
        _ => {}
    }
    // A prompt is about what was selected when it opened.
    if bench.overlay.is_some() {
        return Flow::Stay;
    }
    if let Some(pane) = pane.filter(|_| !matches!(spot, Spot::Border(..))) {
        bench.focus_on(pane);
    }
    let variables = bench.session.debugger.variables();
    match spot {
        Spot::Pane(_) | Spot::Key(_) | Spot::Item(_) => {}
        Spot::Border(split, size) => bench.splits.grab(split, size, at),
        Spot::SourceLine(line) => bench.source.go_to(line),
        Spot::Gutter(line) => {
            return commands::perform(bench, Request::ToggleBreak(Place::Line(line)), "break");
        }
        Spot::Variable(path) => bench.variables.tree.navigate(variables, TreeMove::To(path)),
        Spot::Pin(path) => bench.variables.tree.reveal(variables, &path),
        Spot::Fold(path) => {
            bench.variables.tree.navigate(variables, TreeMove::To(path));
            bench.variables.tree.navigate(variables, TreeMove::Toggle);
        }
        Spot::DeviceTab(index) => bench.device.choose(&bench.session.debugger, index),
        Spot::Output(pick) => bench.device.pick = Some(pick).filter(|_| bench.is_paused()),
        Spot::Step(step) => return commands::perform(bench, Request::Move(Motion::Goto(step)), "goto"),
        Spot::StackRow(index) => {
            bench.stack.cursor = index;
            return panes::act(bench, Pane::Stack, Action::Choose);
        }
    }
    Flow::Stay
}
