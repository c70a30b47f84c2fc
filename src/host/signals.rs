//! Signals, and putting off those that end zstep until its work is saved.

use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use super::{cancel, platform};

/// zstep ends after this long even if it is stuck, as in a write that nobody reads.
const GRACE: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Interrupt,
    /// The process was stopped, and goes on.
    Continue,
    /// With the signal's number.
    End(i32),
}

/// What Ctrl-C does during a [`SignalGuard`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CtrlC {
    Ends,
    /// It requests [`cancel`].
    Cancels,
    /// The program's terminal gets it.
    GoesToProgram,
}

#[derive(Default)]
struct SignalState {
    guard: Option<CtrlC>,
    ending: Option<Signal>,
}

fn state() -> MutexGuard<'static, SignalState> {
    static STATE: Mutex<SignalState> = Mutex::new(SignalState { guard: None, ending: None });
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While it lives, a signal that would end zstep is put off. It takes effect when this is dropped,
/// or else the one that this was begun within.
pub struct SignalGuard {
    outer: Option<CtrlC>,
}

impl SignalGuard {
    pub fn begin(ctrl_c: CtrlC) -> Self {
        static LISTENING: Once = Once::new();
        let outer = state().guard.replace(ctrl_c);
        // If that fails, the signals do as they did.
        LISTENING.call_once(|| _ = platform::on_signals(ctrl_c, heed));
        Self { outer }
    }

    pub fn is_over(&self) -> bool {
        cancel::is_requested() && state().ending.is_some()
    }
}

impl Drop for SignalGuard {
    fn drop(&mut self) {
        let mut state = state();
        state.guard = self.outer;
        state.ending.take_if(|_| self.outer.is_none()).into_iter().for_each(platform::end_by);
    }
}

fn heed(signal: Signal) {
    let mut state = state();
    match (signal, state.guard) {
        (Signal::Continue, _) | (Signal::Interrupt, Some(CtrlC::GoesToProgram)) => {}
        (Signal::Interrupt, Some(CtrlC::Cancels)) => cancel::request(),
        (_, None) => platform::end_by(signal),
        (_, Some(_)) => {
            state.ending = Some(signal);
            cancel::request();
            drop(state);
            thread::sleep(GRACE);
            platform::end_by(signal);
        }
    }
}
