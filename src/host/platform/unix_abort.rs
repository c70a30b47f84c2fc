//! Giving the terminal back when zstep aborts, as it does at an overflow of the stack or when an allocation fails.

#![allow(unsafe_code)]

use std::io;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::termios::{self, OptionalActions};
use signal_hook::consts::SIGABRT;
use signal_hook::low_level;

/// The runtime's own message has gone with the alternate screen.
const MESSAGE: &[u8] =
    b"zstep has aborted: it ran out of memory or of stack. The database holds the last commit.\n";

/// If `is_taken` at an abort, the terminal gets `reset` and the modes that it has now. Only the first call counts.
pub fn restore_terminal_on_abort(is_taken: &'static AtomicBool, reset: &'static [u8]) {
    static REGISTERED: Once = Once::new();
    let Ok(modes) = termios::tcgetattr(io::stdin()) else { return };
    let restore = move || {
        if is_taken.load(Ordering::SeqCst) {
            termios::tcsetattr(rustix::stdio::stdin(), OptionalActions::Now, &modes).ok();
            if !reset.is_empty() {
                rustix::io::write(rustix::stdio::stdout(), reset).ok();
                rustix::io::write(rustix::stdio::stderr(), MESSAGE).ok();
            }
        }
        low_level::emulate_default_handler(SIGABRT).ok();
    };
    // SAFETY: the handler only loads an atomic and makes system calls that are safe within one. It neither
    // allocates, locks nor panics.
    REGISTERED.call_once(|| _ = unsafe { low_level::register(SIGABRT, restore) });
}
