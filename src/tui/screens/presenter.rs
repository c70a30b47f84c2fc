//! What presenting adds to the screen: playing by itself, the chosen variables, and the keys that were pressed.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::debugger::Debugger;

pub const FASTEST: Duration = Duration::from_millis(10);
pub const SLOWEST: Duration = Duration::from_secs(60);

const MOST_KEYS: usize = 5;
const MOST_READINGS: usize = 200;

pub struct Presenter {
    /// The time from one step to the next.
    pub pace: Duration,
    /// When the next step is due, while the program plays by itself.
    pub next_step: Option<Instant>,
    /// What the plain layout shows, while it is on. With no names, that is all locals.
    pub chosen: Option<Vec<String>>,
    /// Their lines, each with whether it is new since the last pause.
    pub readings: Vec<(String, bool)>,
    /// The latest last, while they are shown.
    pub keys: Option<VecDeque<String>>,
    /// The file to which the next frame goes.
    pub slide: Option<PathBuf>,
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
