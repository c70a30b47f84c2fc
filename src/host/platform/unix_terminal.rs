//! Signals, and the modes of a real terminal, which are put back however zstep ends or is suspended.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::host::{CtrlC, Signal};

/// How long a program has to notice Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(250);

static IS_RAW: AtomicBool = AtomicBool::new(false);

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
        super::restore_terminal_on_abort(&IS_RAW, b"");
        IS_RAW.store(true, Ordering::SeqCst);
        let mut found = found_modes();
        set(&raw(found.insert(termios::tcgetattr(io::stdin()).ok()?).clone()));
        Some(Self(()))
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        found_modes().take().inspect(set);
        IS_RAW.store(false, Ordering::SeqCst);
    }
}

/// Makes Ctrl-C raise `interrupted`; two in a row that go unnoticed end zstep. Ctrl-Z still
/// suspends it, once the terminal has its own modes.
pub fn catch_signals(interrupted: &Arc<AtomicBool>) {
    signal_hook::flag::register(SIGINT, interrupted.clone()).ok();
    let Ok(mut signals) = Signals::new([SIGINT, SIGTSTP]) else { return };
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
            yield_to(signal);
        }
    });
}

/// Does what the signal does by default, with the terminal in its own modes meanwhile.
fn yield_to(signal: i32) {
    let found = found_modes();
    found.iter().for_each(set);
    signal_hook::low_level::emulate_default_handler(signal).ok();
    found.iter().for_each(|modes| set(&raw(modes.clone())));
}

pub fn end_by(signal: Signal) {
    match signal {
        Signal::Interrupt => yield_to(SIGINT),
        Signal::End(number) => yield_to(number),
        Signal::Continue => {}
    }
}

/// Ends zstep as the system would have at the write, had it not first had work to save.
pub fn end_by_closed_pipe() {
    yield_to(SIGPIPE);
}

/// `heed` is called on a thread of its own. A signal that zstep was told to ignore, as by `nohup`, stays so,
/// unless it only cancels.
pub fn on_signals(ctrl_c: CtrlC, heed: impl FnMut(Signal) + Send + 'static) -> io::Result<()> {
    let ignored = ignored_signals() & !(u64::from(ctrl_c == CtrlC::Cancels) << (SIGINT - 1));
    let wanted = [SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    let mut signals = Signals::new(wanted.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0))?;
    let named = |signal| match signal {
        SIGCONT => Signal::Continue,
        SIGINT => Signal::Interrupt,
        _ => Signal::End(signal),
    };
    let listen = move || signals.forever().map(named).for_each(heed);
    thread::Builder::new().name("signals".into()).spawn(listen).map(drop)
}

/// A bit for each. Only Linux tells, but `nohup` also shows by taking the output off the terminal.
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.unwrap_or_else(|| u64::from(!io::stdout().is_terminal()) << (SIGHUP - 1))
}

/// Makes a write beyond `ulimit -f` fail as one to a full disk does, rather than end zstep.
pub fn survive_size_limit() {
    signal_hook::flag::register(SIGXFSZ, Arc::default()).ok();
}

/// Does what Ctrl-Z does in a shell, and returns when the shell resumes zstep.
pub fn suspend() -> io::Result<()> {
    Ok(rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?)
}
