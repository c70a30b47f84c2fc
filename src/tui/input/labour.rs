//! Work that holds the screen still: it is announced first, and Ctrl-C cancels it.

use super::{commands, lesson};
use crate::debugger::Request;
use crate::host::cancel;
use crate::tui::screens::{Labour, Stint, Workbench};
use crate::tui::state::Notice;

pub fn begin(bench: &mut Workbench, labour: Labour) {
    bench.notice = Some(Notice::plain(match labour {
        Labour::Test => "Testing your program… Ctrl-C cancels.",
        Labour::Save(_) => "Saving the run… Ctrl-C cancels.",
    }));
    bench.labour = Some(Stint::Asked(labour));
}

/// The first call only lets a frame be drawn.
pub fn advance(bench: &mut Workbench) {
    match bench.labour.take() {
        Some(Stint::Asked(labour)) => bench.labour = Some(Stint::Announced(labour)),
        Some(Stint::Announced(labour)) => carry_out(bench, labour),
        Some(Stint::Cancelled) | None => {}
    }
}

/// A key that was typed ahead is meant for what the labour leads to.
pub fn finish(bench: &mut Workbench) {
    if let Some(Stint::Asked(labour) | Stint::Announced(labour)) = bench.labour.take() {
        carry_out(bench, labour);
    }
}

pub fn call_off(bench: &mut Workbench) {
    if !matches!(bench.labour.take(), Some(Stint::Cancelled)) {
        bench.notice = Some(Notice::plain("Cancelled."));
    }
}

fn carry_out(bench: &mut Workbench, labour: Labour) {
    bench.notice = None;
    match labour {
        Labour::Test => lesson::test(bench),
        Labour::Save(path) => _ = commands::perform_now(bench, Request::Save(path), "save"),
    }
    bench.labour = cancel::is_requested().then_some(Stint::Cancelled);
}
