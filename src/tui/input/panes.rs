//! The keys whose meaning depends on the focused pane.

use super::{Flow, commands, device, variables};
use crate::debugger::Request;
use crate::tui::keys::Action;
use crate::tui::state::{Mark, Pane, StackItem, Workbench};

pub fn act(bench: &mut Workbench, pane: Pane, action: Action) -> Flow {
    bench.is_on_trail = false;
    match (pane, action) {
        (Pane::Source, Action::Move(motion)) => bench.source.shift(motion),
        (Pane::Source | Pane::Device, Action::Choose) if !bench.is_paused() => bench.give_keys_to_program(),
        (Pane::Source, Action::Left) => bench.source.choose_command(bench.session.debugger.target(), -1),
        (Pane::Source, Action::Right) => bench.source.choose_command(bench.session.debugger.target(), 1),
        (Pane::Source, _) => {}
        (Pane::Variables, _) => variables::navigate(bench, action),
        (Pane::Device, _) => device::navigate(bench, action),
        (Pane::Stack, _) => return stack(bench, action),
    }
    Flow::Stay
}

fn stack(bench: &mut Workbench, action: Action) -> Flow {
    let items = StackItem::all(bench.debugger());
    if let Action::Move(motion) = action {
        bench.stack.shift(motion, items.len());
    }
    match (items.into_iter().nth(bench.stack.cursor), action) {
        (Some(StackItem::Job { job, .. }), Action::Choose) => {
            return commands::perform(bench, Request::Job(Some(job.id)), &job.name);
        }
        (Some(StackItem::Breakpoint(breakpoint)), Action::Delete) => {
            return commands::perform(bench, Request::Delete(breakpoint.id()), "delete");
        }
        (Some(StackItem::Breakpoint(breakpoint)), _) => {
            breakpoint.location().into_iter().for_each(|at| bench.source.go_to(at.line.clone()));
        }
        (Some(StackItem::Frame { depth: 0, .. }), _) => bench.follow(),
        (Some(StackItem::Frame { frame, depth }), _) => bench.point_at(frame.location, Mark::Caller, depth),
        (Some(StackItem::Job { .. } | StackItem::Deeper) | None, _) => {}
    }
    Flow::Stay
}
