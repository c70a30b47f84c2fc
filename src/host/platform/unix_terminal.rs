//! The modes of a real terminal, which are put back however zstep ends or is suspended.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

/// How long a program has to notice Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(250);

/// The modes to go back to, while the terminal has ours.
fn found_modes() -> MutexGuard<'static, Option<Termios>> {
    static MODES: Mutex<Option<Termios>> = Mutex::new(None);
    MODES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn set(modes: &Termios) {
    // A terminal that has gone needs no modes.
    termios::tcsetattr(io::stdin(), OptionalActions::Now, modes).ok();
}

fn raw(mut modes: Termios) -> Termios {
    modes.local_modes -= LocalModes::ICANON | LocalModes::ECHO;
    modes.input_modes -= InputModes::ICRNL;
    modes.special_codes[SpecialCodeIndex::VMIN] = 1;
    modes.special_codes[SpecialCodeIndex::VTIME] = 0;
    modes
}

/// While it lives, the terminal on standard input neither echoes nor edits.
pub struct RawMode(());

impl RawMode {
    /// In the background the terminal is somebody else's, and changing it would suspend zstep.
    pub fn enter() -> Option<Self> {
        if termios::tcgetpgrp(io::stdin()).is_ok_and(|foreground| foreground != rustix::process::getpgrp()) {
            return None;
        }
        let mut found = found_modes();
        set(&raw(found.insert(termios::tcgetattr(io::stdin()).ok()?).clone()));
        Some(Self(()))
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        found_modes().take().inspect(set);
    }
}

/// Makes Ctrl-C raise `interrupted`; two in a row that go unnoticed end zstep. The signals that end
/// or suspend it still do, once the terminal has its own modes.
pub fn catch_signals(interrupted: &Arc<AtomicBool>) {
    signal_hook::flag::register(SIGINT, interrupted.clone()).ok();
    let Ok(mut signals) = Signals::new([SIGINT, SIGHUP, SIGQUIT, SIGTERM, SIGTSTP]) else { return };
    let interrupted = interrupted.clone();
    thread::spawn(move || {
        let mut unnoticed = 0;
        for signal in &mut signals {
            if signal == SIGINT {
                thread::sleep(PATIENCE);
                unnoticed = if interrupted.load(Ordering::Relaxed) { unnoticed + 1 } else { 0 };
                if unnoticed < 2 {
                    continue;
                }
            }
            let found = found_modes();
            found.iter().for_each(set);
            signal_hook::low_level::emulate_default_handler(signal).ok();
            found.iter().for_each(|modes| set(&raw(modes.clone())));
        }
    });
}
