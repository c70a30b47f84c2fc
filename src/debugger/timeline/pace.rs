//! When the next snapshot is due.
//!
//! The running time between snapshots is the most that a first step back replays. But after each one the
//! program has to copy whatever it writes to, so one that rewrites much gets them less often.

use std::time::Duration;

use crate::host::processor_time;

const SHORTEST: Duration = Duration::from_millis(100);
const LONGEST: Duration = Duration::from_millis(200);

/// The running time that makes up for copying a megabyte.
const PER_MEGABYTE: Duration = Duration::from_millis(10);

pub struct Pace {
    interval: Duration,
    /// The running time since the last snapshot, by the clock, and the processor's time at that snapshot.
    unsaved: Duration,
    began: Duration,
}

impl Pace {
    pub fn start() -> Self {
        Self { interval: SHORTEST, unsaved: Duration::ZERO, began: processor_time() }
    }

    pub fn begin_again(&mut self) {
        (self.unsaved, self.began) = (Duration::ZERO, processor_time());
    }

    /// Begins the interval after a snapshot, given the bytes that were rewritten before it.
    pub fn suit(&mut self, weight: usize) {
        self.interval = PER_MEGABYTE.mul_f64(weight as f64 / 1e6).clamp(SHORTEST, LONGEST);
        self.begin_again();
    }

    pub fn add(&mut self, running: Duration) {
        self.unsaved += running;
    }

    /// The clock is cheap to read, but on a busy machine it also counts the time that others had.
    pub fn is_due(&mut self) -> bool {
        if self.unsaved >= self.interval && !self.began.is_zero() {
            self.unsaved = self.unsaved.min(processor_time().saturating_sub(self.began));
        }
        self.unsaved >= self.interval
    }
}
