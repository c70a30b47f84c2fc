//! Work that holds the screen still: it is announced first, and Ctrl-C cancels it.

use super::{commands, lesson};
use crate::debugger::Request;
use crate::host::cancel;
use crate::tui::screens::{BlockingTask, TaskPhase, Workbench};
use crate::tui::state::Notice;

pub fn begin(bench: &mut Workbench, task: BlockingTask) {
    bench.notice = Some(Notice::plain(match task {
        BlockingTask::Test => "Testing your program… Ctrl-C cancels.",
        BlockingTask::Save(_) => "Saving the run… Ctrl-C cancels.",
    }));
    bench.blocking_task = Some(TaskPhase::Asked(task));
}

/// The first call only lets a frame be drawn.
pub fn advance(bench: &mut Workbench) {
    match bench.blocking_task.take() {
        Some(TaskPhase::Asked(task)) => bench.blocking_task = Some(TaskPhase::Announced(task)),
        Some(TaskPhase::Announced(task)) => carry_out(bench, task),
        Some(TaskPhase::Cancelled) => {
            bench.blocking_task = cancel::is_requested().then_some(TaskPhase::Cancelled)
        }
        None => {}
    }
}

/// A key that was typed ahead is meant for what the task leads to.
pub fn finish(bench: &mut Workbench) {
    if let Some(TaskPhase::Asked(task) | TaskPhase::Announced(task)) = bench.blocking_task.take() {
        carry_out(bench, task);
    }
}

pub fn cancel_task(bench: &mut Workbench) {
    if !matches!(bench.blocking_task.take(), Some(TaskPhase::Cancelled)) {
        bench.notice = Some(Notice::plain("Cancelled."));
    }
}

fn carry_out(bench: &mut Workbench, task: BlockingTask) {
    bench.notice = None;
    match task {
        BlockingTask::Test => lesson::test(bench),
        BlockingTask::Save(path) => _ = commands::perform_now(bench, Request::Save(path), "save"),
    }
    bench.blocking_task = cancel::is_requested().then_some(TaskPhase::Cancelled);
}
