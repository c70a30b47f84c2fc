//! Ending a piece of a run by the clock, whatever its commands cost.
//!
//! A thread raises a flag a while after it was last taken, and a machine looks at that before each command.
//! No program can tell, since a run is the same however it is cut into pieces.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, Thread};
use std::time::Duration;

use super::{Host, cancel};

const SLICE: Duration = Duration::from_millis(20);
const STACK_BYTES: usize = 64 << 10;

/// It begins raised, so that the first machine starts the thread.
static IS_DUE: AtomicBool = AtomicBool::new(true);

/// It sleeps for as long as nothing runs. Without it, pieces end only by their count of commands.
static TIMER: LazyLock<Option<Thread>> = LazyLock::new(|| {
    let keep_time = || loop {
        thread::park();
        thread::sleep(SLICE);
        request();
    };
    let timer = thread::Builder::new().name("timer".into()).stack_size(STACK_BYTES).spawn(keep_time);
    timer.ok().map(|timer| timer.thread().clone())
});

#[inline(always)]
pub fn is_due() -> bool {
    IS_DUE.load(Ordering::Relaxed)
}

pub(super) fn request() {
    IS_DUE.store(true, Ordering::Relaxed);
}

#[cold]
pub(super) fn begin_slice() {
    IS_DUE.store(false, Ordering::Relaxed);
    TIMER.iter().for_each(Thread::unpark);
}

impl Host {
    /// Whether the run should end at this command. A throw-away copy goes on unless the user wants it to stop.
    #[inline]
    pub fn take_preemption(&self) -> bool {
        is_due() && {
            begin_slice();
            !self.detached || cancel::should_give_up()
        }
    }
}
