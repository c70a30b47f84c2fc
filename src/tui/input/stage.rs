//! Presenting: playing, the plain layout, showing keys, and slides.

use std::time::{Duration, Instant};

use super::commands;
use crate::debugger::{Motion, Request, RunState, StepKind, StopReason};
use crate::tui::keys::StageAction;
use crate::tui::state::{FASTEST, Notice, Pane, SLOWEST, Workbench};

pub fn act(bench: &mut Workbench, action: StageAction, argument: &str) {
    let stage = &mut bench.stage;
    let sentence = match action {
        StageAction::Play if argument.is_empty() && stage.cue.is_some() => {
            stage.cue = None;
            "Stopped playing.".into()
        }
        StageAction::Play => {
            let seconds = if argument.is_empty() { Ok(stage.pace.as_secs_f64()) } else { argument.parse() };
            let pace = seconds.ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            let Some(pace) = pace.filter(|pace| (FASTEST..=SLOWEST).contains(pace)) else {
                bench.notice =
                    Some(Notice::error("Give the seconds for each step, from 0.01 to 60, as in `play 0.5`."));
                return;
            };
            stage.pace = pace;
            return step(bench);
        }
        StageAction::Faster | StageAction::Slower => {
            let pace = if action == StageAction::Faster { stage.pace / 2 } else { stage.pace * 2 };
            stage.pace = pace.clamp(FASTEST, SLOWEST);
            stage.cue = stage.cue.map(|cue| cue.min(Instant::now() + stage.pace));
            format!("A step every {:.2} seconds.", stage.pace.as_secs_f64())
        }
        StageAction::Present if argument.is_empty() && stage.chosen.is_some() => {
            (stage.chosen, stage.keys) = (None, None);
            "The full layout is back.".into()
        }
        StageAction::Present => {
            stage.chosen = Some(argument.split_whitespace().map(Into::into).collect());
            stage.keys.get_or_insert_default();
            stage.readings.clear();
            stage.read(&bench.session.debugger);
            bench.focus = Pane::Source;
            "Space plays. `present` alone brings back the full layout.".into()
        }
        StageAction::Keys => {
            stage.keys = stage.keys.is_none().then(Default::default);
            format!(
                "The keys that you press are {}.",
                if stage.keys.is_some() { "shown" } else { "not shown" }
            )
        }
        StageAction::Slide => return stage.slide = Some(argument.into()),
    };
    bench.notice = Some(Notice::plain(sentence));
}

/// Takes the next step if that is due. Playing ends at whatever has more to say than a step does.
pub fn play(bench: &mut Workbench) {
    let Some(cue) = bench.stage.cue else { return };
    match bench.debugger().state() {
        RunState::Running | RunState::Waiting(_) => bench.stage.cue = Some(Instant::now() + bench.stage.pace),
        RunState::Paused(StopReason::Arrived)
            if bench.overlay.is_none() && bench.debugger().bookmark_here().is_none() =>
        {
            if cue <= Instant::now() {
                step(bench);
            }
        }
        RunState::Paused(_) => bench.stage.cue = None,
    }
}

fn step(bench: &mut Workbench) {
    let is_stuck = bench.is_stuck();
    commands::perform(bench, Request::Move(Motion::Forward(StepKind::Step)), "step");
    bench.stage.cue = (!is_stuck).then(|| Instant::now() + bench.stage.pace);
}
