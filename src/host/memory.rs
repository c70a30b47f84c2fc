//! Telling a program that it has used too much memory, before the system ends all of zstep for it.
//!
//! A machine asks every so many steps, which a replay repeats by itself. A shortage cannot always wait for that.
//! It is then journaled with its [`Point`], and a replay looks ahead for it.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::journal::Answer;
use super::{Handle, Host, Topic, allocator, confinement, platform, preempt};
use crate::value::reclaim;

/// Asking the system costs more than the commands between two questions.
const INTERVAL: Duration = Duration::from_millis(10);

/// It is asked sooner once large blocks of this many bytes have been handed out.
const MUCH: usize = 8 << 20;

/// From this size on, huge pages make work a seventh faster. Below it they cost more to clear than they save.
const LARGE: u64 = 6 << 20;

static HANDED_OUT: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static READING: Cell<Option<(Instant, Usage)>> = const { Cell::new(None) };
    /// What was in use at the last shortage, or the least since. A program that is told needs room to react.
    static TOLD_AT: Cell<u64> = const { Cell::new(0) };
    /// Each stays until somebody acts on it, though the op that saw it has given its memory back.
    static IS_SHORT: Cell<bool> = const { Cell::new(false) };
    static IS_EXHAUSTED: Cell<bool> = const { Cell::new(false) };
}

/// In bytes.
#[derive(Clone, Copy)]
pub struct Usage {
    pub used: u64,
    pub allowed: u64,
}

/// A place in a run, by counts that no release's library changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Point {
    /// The steps at the program's own commands.
    pub step: u64,
    /// Within a long operation, its number and the rows that it has written. Zeros are before the command.
    pub operation: u64,
    pub rows: u64,
}

impl Answer for Point {}

impl Point {
    pub fn before(step: u64) -> Self {
        Self { step, ..Self::default() }
    }
}

/// For the allocator, so it may not allocate.
#[cold]
pub(super) fn count_large_block(bytes: usize) {
    if HANDED_OUT.fetch_add(bytes, Ordering::Relaxed) % MUCH + bytes >= MUCH {
        preempt::request();
    }
}

/// As it was a moment ago. Where the system does not say, there is no limit.
pub fn usage() -> Usage {
    match READING.get() {
        Some((time, usage)) if HANDED_OUT.load(Ordering::Relaxed) < MUCH && time.elapsed() < INTERVAL => {
            usage
        }
        _ => measure(),
    }
}

/// What is used, and what is allowed. A confined process keeps to its limit even where the system has none.
fn figures() -> Option<(u64, u64)> {
    platform::memory()
        .or_else(|| confinement::is_in_force().then(|| (allocator::resident(), confinement::MEMORY)))
}

fn measure() -> Usage {
    HANDED_OUT.store(0, Ordering::Relaxed);
    let (used, allowed) = figures().unwrap_or((0, u64::MAX));
    platform::allow_huge_pages(used > LARGE);
    READING.set(Some((Instant::now(), Usage { used, allowed })));
    TOLD_AT.set(TOLD_AT.get().min(used));
    Usage { used, allowed }
}

/// Whether more is in use than `most` makes of what is allowed, even without what has been freed.
fn exceeds(most: impl Fn(u64) -> u64) -> bool {
    let is_over = |Usage { used, allowed }| used > most(allowed);
    is_over(usage()) && {
        while reclaim::collect() {}
        allocator::trim();
        is_over(measure())
    }
}

/// Whether zstep has half of the memory that it can have, and has grown since a program was last told so.
pub fn is_short() -> bool {
    if !IS_SHORT.get() && exceeds(|allowed| (allowed / 2).max(TOLD_AT.get() + allowed / 32)) {
        IS_SHORT.set(true);
        TOLD_AT.set(usage().used);
    }
    IS_SHORT.get()
}

/// As [`is_short`], for a caller that tells the program.
pub(super) fn take_shortage() -> bool {
    is_short() && IS_SHORT.take()
}

/// Whether not even a replay may go on, which cannot be told of a shortage.
pub fn is_exhausted() -> bool {
    IS_EXHAUSTED.set(IS_EXHAUSTED.get() || exceeds(|allowed| allowed / 4 * 3));
    IS_EXHAUSTED.get()
}

/// As [`is_exhausted`], for a caller that ends the replay.
pub fn take_exhaustion() -> bool {
    is_exhausted() && IS_EXHAUSTED.take()
}

/// How many bytes zstep can have, if the system says.
pub fn memory_allowed() -> Option<usize> {
    figures().map(|(_, allowed)| allowed.try_into().unwrap_or(usize::MAX))
}

impl Host {
    /// The question to ask every so many steps.
    pub fn is_short_of_memory(&mut self) -> bool {
        let minds = self.minds_memory();
        !self.detached && self.ask(Topic::Memory, |_| Ok(minds && take_shortage())) == Ok(true)
    }

    /// Whether a new shortage may be told now. It would make a replay another run.
    pub fn minds_memory(&self) -> bool {
        self.is_at_edge() && !self.is_replaying() && !self.is_playing()
    }

    /// Ask it as a run begins. The run must end within this many steps, for [`Host::take_shortage`] to be asked.
    pub fn steps_to_shortage(&self, own_steps: u64) -> u64 {
        if self.minds_memory() {
            return if is_short() { 1 } else { u64::MAX };
        }
        self.next_shortage()
            .and_then(|it| it.step.checked_sub(own_steps))
            .filter(|it| *it > 0)
            .unwrap_or(u64::MAX)
    }

    #[inline]
    pub fn is_short_at(&self, point: Point) -> bool {
        if self.minds_memory() { IS_SHORT.get() } else { self.next_shortage() == Some(point) }
    }

    /// As [`Host::is_short_at`], for a machine that then raises its error.
    pub fn take_shortage(&mut self, point: Point) -> bool {
        let is_short = self.is_short_at(point);
        if is_short {
            self.ask(Topic::Shortage, |_| Ok((take_shortage(), point).1)).ok();
        }
        is_short
    }

    /// The same, for a command that has no library under it and may keep all that it reads of a file.
    pub fn take_shortage_reading(&mut self, file: Handle, offset: u64) -> bool {
        (!self.minds_memory() || is_short())
            && self.take_shortage(Point { step: self.step, operation: file.number(), rows: offset })
    }

    fn next_shortage(&self) -> Option<Point> {
        self.journal.upcoming(Topic::Shortage).or_else(|| self.upcoming_on_tape(Topic::Shortage))?.ok()
    }
}
