//! Telling a program that it has used too much memory, before the system ends all of zstep for it.

use std::time::{Duration, Instant};

use super::{Host, Topic, platform};

/// Asking the system costs more than the commands between two questions.
const INTERVAL: Duration = Duration::from_millis(10);

/// From this size on, huge pages make work a fifth faster. Below it they cost more to clear than they save.
const LARGE: u64 = 128 << 20;

#[derive(Default)]
pub(super) struct Gauge {
    asked: Option<Instant>,
    /// What was in use when the program was last told. Freed memory is reused before it goes back to the system.
    told_at: u64,
}

impl Gauge {
    fn is_over(&mut self) -> bool {
        if self.asked.is_some_and(|asked| asked.elapsed() < INTERVAL) {
            return false;
        }
        self.asked = Some(Instant::now());
        let Some((used, allowed)) = platform::memory() else { return false };
        platform::allow_huge_pages(used > LARGE);
        let is_over = used > (allowed / 2).max(self.told_at + allowed / 32);
        if is_over {
            self.told_at = used;
        }
        is_over
    }
}

/// How many bytes zstep can have, if the system says.
pub fn memory_allowed() -> Option<usize> {
    platform::memory().map(|(_, allowed)| allowed.try_into().unwrap_or(usize::MAX))
}

impl Host {
    /// Whether zstep has half of the memory that it can have, and has grown since this was last true.
    pub fn is_short_of_memory(&mut self) -> bool {
        !self.detached && self.ask(Topic::Memory, |world| Ok(world.memory.is_over())) == Ok(true)
    }
}
