//! When a running program's changes are made to last.

use std::time::{Duration, Instant};

use crate::target::Wait;

/// About as much work as a crash of zstep can lose.
const INTERVAL: Duration = Duration::from_secs(1);

pub struct CommitClock {
    last: Instant,
}

impl CommitClock {
    /// Start it after a commit and not before, or one that takes a second leaves the program no time.
    pub fn start() -> Self {
        Self { last: Instant::now() }
    }

    /// Whether to commit now, given the wait that lies ahead.
    pub fn is_due(&self, ahead: Option<&Wait>) -> bool {
        let idle = ahead.map_or(Duration::ZERO, |wait| wait.retry.unwrap_or(INTERVAL));
        self.last.elapsed().saturating_add(idle) >= INTERVAL
    }
}
