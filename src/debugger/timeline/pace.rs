//! When the next snapshot is due, and how many are worth keeping so far.
//!
//! The running time between snapshots is the most that a first step back replays. But after each one the
//! program has to copy whatever it writes to, so one that rewrites much gets them less often.

use std::time::Duration;

use crate::host::processor_time;

const SHORTEST: Duration = Duration::from_millis(50);
const LONGEST: Duration = Duration::from_millis(225);

/// The running time that makes up for copying a megabyte.
const PER_MEGABYTE: Duration = Duration::from_millis(10);

/// A search seldom comes back to where it has been, so its snapshots are this many times as far apart.
const HASTE: u32 = 5;

/// Fresh memory is slow to get from the system. A run's snapshots may take this much at once, and this much
/// more for each second that it runs.
const FIRST_BYTES: usize = 16 << 20;
const BYTES_A_SECOND: f64 = 16e6;

pub struct Pace {
    pub is_searching: bool,
    /// How much memory the snapshots of a live run may have by now.
    pub allowance: usize,
    interval: Duration,
    /// The running time since the last snapshot, by the clock, and the processor's time at that snapshot.
    unsaved: Duration,
    began: Duration,
}

impl Pace {
    pub fn start() -> Self {
        Self {
            is_searching: false,
            allowance: FIRST_BYTES,
            interval: SHORTEST,
            unsaved: Duration::ZERO,
            began: processor_time(),
        }
    }

    pub fn begin_again(&mut self) {
        (self.unsaved, self.began) = (Duration::ZERO, processor_time());
    }

    /// Begins the interval after a snapshot, given the bytes that were rewritten before it.
    pub fn suit(&mut self, weight: usize) {
        self.allowance =
            self.allowance.saturating_add((self.unsaved.as_secs_f64() * BYTES_A_SECOND) as usize);
        self.interval = PER_MEGABYTE.mul_f64(weight as f64 / 1e6).clamp(SHORTEST, LONGEST);
        self.begin_again();
    }

    pub fn add(&mut self, running: Duration) {
        self.unsaved += running;
    }

    /// The clock is cheap to read, but on a busy machine it also counts the time that others had.
    pub fn is_due(&mut self) -> bool {
        let interval = if self.is_searching { self.interval * HASTE } else { self.interval };
        if self.unsaved >= interval && !self.began.is_zero() {
            self.unsaved = self.unsaved.min(processor_time().saturating_sub(self.began));
        }
        self.unsaved >= interval
    }
}
