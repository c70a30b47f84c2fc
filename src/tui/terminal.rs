//! The real terminal: taken over, listened to, and given back however zstep ends.

use std::io::{self, BufWriter, Write};
use std::process::{Command, ExitStatus};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};
use std::{panic, thread};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::event::{Event, MouseEventKind};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use super::keys::{self, Action};
use crate::host::{self, CtrlC, Signal, cancel};

/// Enough for a whole frame, so that the terminal gets it in one piece.
const FRAME_BYTES: usize = 1 << 16;

static TAKEN: AtomicBool = AtomicBool::new(false);

/// Whether another program is to have the keys, and a lock that is held while zstep waits for one.
static LENT: AtomicBool = AtomicBool::new(false);
static LISTENING: Mutex<()> = Mutex::new(());

/// How soon zstep stops listening for keys once it is asked to.
const LISTEN: Duration = Duration::from_millis(200);

/// What wakes the interface.
pub enum TerminalEvent {
    /// With the time at which it came, which may be well before it is dealt with.
    Input(Event, Instant),
    /// Ctrl-C comes as a key, and not as one of these.
    Signal(Signal),
    Lost(io::Error),
}

type Surface = ratatui::Terminal<CrosstermBackend<BufWriter<Output>>>;

/// Standard output, for as long as the terminal is ours. A surface writes when it is dropped, and panics
/// if the terminal has hung up by then.
struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if TAKEN.load(Ordering::SeqCst) { io::stdout().write(bytes) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        if TAKEN.load(Ordering::SeqCst) { io::stdout().flush() } else { Ok(()) }
    }
}

pub struct Terminal {
    surface: Surface,
    events: Receiver<TerminalEvent>,
    has_mouse: bool,
}

impl Terminal {
    pub fn take(has_mouse: bool) -> io::Result<Self> {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
        }));
        // The theme decides about colours. Under NO_COLOR, crossterm would drop reverse video with them.
        crossterm::style::force_color_output(true);
        let (sender, events) = mpsc::channel();
        forward_signals(sender.clone())?;
        let terminal = Self { surface: enter(has_mouse).inspect_err(|_| give_back())?, events, has_mouse };
        forward_input(sender)?;
        Ok(terminal)
    }

    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame)) -> io::Result<()> {
        // redb panics on a damaged page. The store catches that, but the terminal has been given back by then.
        if !TAKEN.load(Ordering::SeqCst) {
            self.retake()?;
        }
        self.surface.draw(paint).map(drop)
    }

    /// Asks the terminal to put `text` on the clipboard, by OSC 52, which also works through SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        write!(Output, "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))?;
        Output.flush()
    }

    /// Sleeps until something happens, or for `timeout` at most.
    pub fn wait(&self, timeout: Option<Duration>) -> Option<TerminalEvent> {
        let received = match timeout {
            Some(timeout) => self.events.recv_timeout(timeout).ok(),
            None => self.events.recv().ok(),
        };
        match &received {
            Some(TerminalEvent::Input(event, _)) if is_ctrl_c(event) => cancel::clear(),
            Some(TerminalEvent::Signal(Signal::Interrupt)) => cancel::clear(),
            _ => {}
        }
        received
    }

    /// Takes the terminal again, whatever state it was left in. The next frame is drawn in full.
    pub fn retake(&mut self) -> io::Result<()> {
        give_back();
        self.surface = enter(self.has_mouse)?;
        Ok(())
    }

    /// Lets a program have the terminal until it ends. The inner result is that program's.
    pub fn lend(&mut self, command: &mut Command) -> io::Result<io::Result<ExitStatus>> {
        LENT.store(true, Ordering::SeqCst);
        drop(LISTENING.lock());
        give_back();
        let status = command.status();
        let retaken = self.retake();
        LENT.store(false, Ordering::SeqCst);
        retaken.map(|()| status)
    }

    /// Does what Ctrl-Z does in a shell, and returns when the shell resumes zstep.
    pub fn suspend(&mut self) -> io::Result<()> {
        give_back();
        host::suspend()?;
        self.retake()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

fn enter(has_mouse: bool) -> io::Result<Surface> {
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    // Older Windows consoles refuse it, and then a paste comes as keys.
    execute!(io::stdout(), EnableBracketedPaste).ok();
    if has_mouse {
        execute!(io::stdout(), EnableMouseCapture)?;
    }
    Surface::new(CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, Output)))
}

fn give_back() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        // One may fail because its mode was never set, which must not keep the others from running.
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

fn is_ctrl_c(event: &Event) -> bool {
    event.as_key_press_event().and_then(keys::action) == Some(Action::Pause)
}

fn listen() -> io::Result<Option<Event>> {
    let listening = LISTENING.lock();
    if LENT.load(Ordering::SeqCst) {
        drop(listening);
        thread::sleep(LISTEN / 4);
        return Ok(None);
    }
    event::poll(LISTEN)?.then(event::read).transpose()
}

fn forward_input(sender: Sender<TerminalEvent>) -> io::Result<()> {
    let forward = move || loop {
        match listen() {
            Ok(None) => {}
            Ok(Some(Event::Mouse(mouse))) if mouse.kind == MouseEventKind::Moved => {}
            Ok(Some(event)) => {
                if is_ctrl_c(&event) {
                    cancel::request();
                }
                sender.send(TerminalEvent::Input(event, Instant::now()))?;
            }
            Err(error) => break sender.send(TerminalEvent::Lost(error)),
        }
    };
    thread::Builder::new().name("input".into()).spawn(forward).map(drop)
}

fn forward_signals(sender: Sender<TerminalEvent>) -> io::Result<()> {
    host::on_signals(CtrlC::Cancels, move |signal| {
        if signal != Signal::Continue {
            cancel::request();
        }
        sender.send(TerminalEvent::Signal(signal)).ok();
    })
}
