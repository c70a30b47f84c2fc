//! Signals, and putting off those that end zstep until its work is saved.

use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use super::{cancel, platform, progress};

/// zstep ends after this long even if it is stuck. A commit that gets on is not.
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
    /// The program's terminal gets it. It requests [`cancel`] too, until [`SignalGuard::pass_on_ctrl_c`].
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

    /// Whether a Ctrl-C that does not end zstep has yet to be dealt with.
    pub fn has_ctrl_c() -> bool {
        cancel::is_requested() && state().ending.is_none()
    }

    /// Call it when the work has been given up that kept the program from its Ctrl-C.
    pub fn pass_on_ctrl_c(&self) {
        if cancel::is_requested()
            && let state = state()
            && state.ending.is_none()
        {
            cancel::clear();
        }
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
        (Signal::Continue, _) => {}
        (Signal::Interrupt, Some(CtrlC::Cancels | CtrlC::GoesToProgram)) => cancel::request(),
        (_, None) => platform::end_by(signal),
        (_, Some(_)) => {
            state.ending = Some(signal);
            cancel::request();
            drop(state);
            let mut slices = None;
            while slices.replace(progress::slices()) != slices {
                thread::sleep(GRACE);
            }
            platform::end_by(signal);
        }
    }
}
