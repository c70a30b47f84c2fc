//! What presenting adds to the screen: playing by itself, the chosen variables, and the keys that were pressed.

mod draw;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::debugger::{Debugger, RunState, StopReason};
use crate::tui::effect::{Effect, Effects};
use crate::tui::keys::PresenterAction;
use crate::tui::state::Pane;

const FASTEST: Duration = Duration::from_millis(10);
const SLOWEST: Duration = Duration::from_secs(60);

const MOST_KEYS: usize = 5;
const MOST_READINGS: usize = 200;

pub struct Presenter {
    /// The time from one step to the next.
    pace: Duration,
    /// When the next step is due, while the program plays by itself.
    next_step: Option<Instant>,
    /// What the plain layout shows, while it is on. With no names, that is all locals.
    chosen: Option<Vec<String>>,
    /// Their lines, each with whether it is new since the last pause.
    readings: Vec<(String, bool)>,
    /// The latest last, while they are shown.
    keys: Option<VecDeque<String>>,
    /// The file to which the next frame goes.
    slide: Option<PathBuf>,
}

impl Default for Presenter {
    fn default() -> Self {
        Self {
            pace: Duration::from_secs(1),
            next_step: None,
            chosen: None,
            readings: Vec::new(),
            keys: None,
            slide: None,
        }
    }
}

impl Presenter {
    pub fn command(&mut self, action: PresenterAction, argument: &str, debugger: &Debugger) -> Effects {
        let sentence = match action {
            PresenterAction::Play if argument.is_empty() && self.next_step.is_some() => {
                self.stop();
                "Stopped playing.".into()
            }
            PresenterAction::Play => return vec![self.play(argument)],
            PresenterAction::Faster => self.set_pace(self.pace / 2),
            PresenterAction::Slower => self.set_pace(self.pace * 2),
            PresenterAction::Present if argument.is_empty() && self.has_plain_layout() => {
                (self.chosen, self.keys) = (None, None);
                "The full layout is back.".into()
            }
            PresenterAction::Present => {
                self.chosen = Some(argument.split_whitespace().map(Into::into).collect());
                self.keys.get_or_insert_default();
                self.readings.clear();
                self.read(debugger);
                let advice = Effect::say("Space plays. `present` alone brings back the full layout.");
                return vec![Effect::Focus(Pane::Source), advice];
            }
            PresenterAction::Keys => {
                self.keys = self.keys.is_none().then(Default::default);
                let state = if self.keys.is_some() { "shown" } else { "not shown" };
                format!("The keys that you press are {state}.")
            }
            PresenterAction::Slide => {
                self.slide = Some(argument.into());
                return Vec::new();
            }
        };
        vec![Effect::say(sentence)]
    }

    fn play(&mut self, seconds: &str) -> Effect {
        let seconds = if seconds.is_empty() { Ok(self.pace.as_secs_f64()) } else { seconds.parse() };
        let pace = seconds.ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let Some(pace) = pace.filter(|pace| (FASTEST..=SLOWEST).contains(pace)) else {
            return Effect::error("Give the seconds for each step, from 0.01 to 60, as in `play 0.5`.");
        };
        self.pace = pace;
        Effect::PlayStep
    }

    fn set_pace(&mut self, pace: Duration) -> String {
        self.pace = pace.clamp(FASTEST, SLOWEST);
        self.next_step = self.next_step.map(|due| due.min(Instant::now() + self.pace));
        format!("A step every {:.2} seconds.", self.pace.as_secs_f64())
    }

    /// Asks for the next step if that is due. Playing ends at whatever has more to say than a step does.
    pub fn tick(&mut self, debugger: &Debugger, has_overlay: bool) -> Option<Effect> {
        let due = self.next_step?;
        match debugger.state() {
            RunState::Running | RunState::Waiting(_) => self.schedule(),
            RunState::Paused(StopReason::Arrived) if !has_overlay && debugger.bookmark_here().is_none() => {
                return (due <= Instant::now()).then_some(Effect::PlayStep);
            }
            RunState::Paused(_) => self.stop(),
        }
        None
    }

    pub fn schedule(&mut self) {
        self.next_step = Some(Instant::now() + self.pace);
    }

    pub fn stop(&mut self) {
        self.next_step = None;
    }

    /// How soon the next step is due, while the program plays by itself.
    pub fn time_to_step(&self) -> Option<Duration> {
        self.next_step.map(|due| due.saturating_duration_since(Instant::now()))
    }

    pub fn has_plain_layout(&self) -> bool {
        self.chosen.is_some()
    }

    pub fn take_slide(&mut self) -> Option<PathBuf> {
        self.slide.take()
    }

    pub fn press(&mut self, key: String) {
        if let Some(keys) = &mut self.keys {
            keys.push_back(key);
            keys.drain(..keys.len().saturating_sub(MOST_KEYS));
        }
    }

    pub fn read(&mut self, debugger: &Debugger) {
        let Some(names) = &self.chosen else { return };
        let (target, job) = (debugger.target(), debugger.job());
        let lines_of = |name: &String| match target.dump(job, Some(name)) {
            Ok(lines) if !lines.is_empty() => lines,
            _ => vec![
                target
                    .value_of(job.into(), name)
                    .map_or(format!("{name} has no value"), |value| format!("{name}={value}")),
            ],
        };
        let lines = if names.is_empty() {
            target.dump(job, None).unwrap_or_default()
        } else {
            names.iter().flat_map(lines_of).collect()
        };
        let old = std::mem::take(&mut self.readings);
        let marked = |line: String| {
            let is_new = !old.is_empty() && old.iter().all(|(before, _)| *before != line);
            (line, is_new)
        };
        self.readings = lines.into_iter().take(MOST_READINGS).map(marked).collect();
    }
}
