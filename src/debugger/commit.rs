//! When a running program's changes are made to last.

use std::time::{Duration, Instant};

use crate::target::Wait;

/// About as much work as a crash of zstep can lose.
const INTERVAL: Duration = Duration::from_secs(1);

pub struct CommitClock {
    last: Instant,
}

impl CommitClock {
    pub fn start() -> Self {
        Self { last: Instant::now() }
    }

    /// Whether to commit now, given the wait that lies ahead. If so, the next interval begins.
    pub fn is_due(&mut self, ahead: Option<&Wait>) -> bool {
        let idle = ahead.map_or(Duration::ZERO, |wait| wait.retry.unwrap_or(INTERVAL));
        let is_due = self.last.elapsed().saturating_add(idle) >= INTERVAL;
        if is_due {
            self.last = Instant::now();
        }
        is_due
    }
}
