//! Presenting: playing, the plain layout, showing keys, and slides.

use std::time::{Duration, Instant};

use super::commands;
use crate::debugger::{Motion, Request, RunState, StepKind, StopReason};
use crate::tui::keys::PresenterAction;
use crate::tui::screens::{FASTEST, SLOWEST, Workbench};
use crate::tui::state::{Notice, Pane};

pub fn act(bench: &mut Workbench, action: PresenterAction, argument: &str) {
    let presenter = &mut bench.presenter;
    let sentence = match action {
        PresenterAction::Play if argument.is_empty() && presenter.next_step.is_some() => {
            presenter.next_step = None;
            "Stopped playing.".into()
        }
        PresenterAction::Play => {
            let seconds =
                if argument.is_empty() { Ok(presenter.pace.as_secs_f64()) } else { argument.parse() };
            let pace = seconds.ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            let Some(pace) = pace.filter(|pace| (FASTEST..=SLOWEST).contains(pace)) else {
                bench.notice =
                    Some(Notice::error("Give the seconds for each step, from 0.01 to 60, as in `play 0.5`."));
                return;
            };
            presenter.pace = pace;
            return step(bench);
        }
        PresenterAction::Faster | PresenterAction::Slower => {
            let pace =
                if action == PresenterAction::Faster { presenter.pace / 2 } else { presenter.pace * 2 };
            presenter.pace = pace.clamp(FASTEST, SLOWEST);
            presenter.next_step =
                presenter.next_step.map(|next_step| next_step.min(Instant::now() + presenter.pace));
            format!("A step every {:.2} seconds.", presenter.pace.as_secs_f64())
        }
        PresenterAction::Present if argument.is_empty() && presenter.chosen.is_some() => {
            (presenter.chosen, presenter.keys) = (None, None);
            "The full layout is back.".into()
        }
        PresenterAction::Present => {
            presenter.chosen = Some(argument.split_whitespace().map(Into::into).collect());
            presenter.keys.get_or_insert_default();
            presenter.readings.clear();
            presenter.read(&bench.session.debugger);
            bench.focus = Pane::Source;
            "Space plays. `present` alone brings back the full layout.".into()
        }
        PresenterAction::Keys => {
            presenter.keys = presenter.keys.is_none().then(Default::default);
            format!(
                "The keys that you press are {}.",
                if presenter.keys.is_some() { "shown" } else { "not shown" }
            )
        }
        PresenterAction::Slide => return presenter.slide = Some(argument.into()),
    };
    bench.notice = Some(Notice::plain(sentence));
}

/// Takes the next step if that is due. Playing ends at whatever has more to say than a step does.
pub fn play(bench: &mut Workbench) {
    let Some(next_step) = bench.presenter.next_step else { return };
    match bench.debugger().state() {
        RunState::Running | RunState::Waiting(_) => {
            bench.presenter.next_step = Some(Instant::now() + bench.presenter.pace)
        }
        RunState::Paused(StopReason::Arrived)
            if bench.overlay.is_none() && bench.debugger().bookmark_here().is_none() =>
        {
            if next_step <= Instant::now() {
                step(bench);
            }
        }
        RunState::Paused(_) => bench.presenter.next_step = None,
    }
}

fn step(bench: &mut Workbench) {
    let is_stuck = bench.is_stuck();
    commands::perform(bench, Request::Move(Motion::Forward(StepKind::Step)), "step");
    bench.presenter.next_step = (!is_stuck).then(|| Instant::now() + bench.presenter.pace);
}
