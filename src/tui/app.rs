//! The interface as a value: events go in and frames come out.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEventKind};
use ratatui::Frame;

use super::draw::Painter;
use super::input::{self, Flow};
use super::state::{Screen, Spots, Start, Workbench};
use super::{Opening, Preferences, Theme};
use crate::debugger::State;
use crate::target::Refusal;

pub struct App {
    screen: Screen,
    painter: Painter,
    spots: Spots,
}

impl App {
    pub fn new(opening: Opening, theme: Theme, preferences: Preferences) -> Self {
        let screen = match opening {
            Opening::Start { folder, open } => {
                Screen::Start(Box::new(Start::new(&folder, open, preferences)))
            }
            Opening::Session(session) => Screen::Workbench(Box::new(Workbench::new(*session, preferences))),
        };
        Self { screen, painter: Painter::new(theme), spots: Spots::default() }
    }

    /// `time` is when the event came. The pace of keys tells type-ahead from commands.
    pub fn handle(&mut self, event: Event, time: Instant) -> Flow {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => input::key(&mut self.screen, key, time),
            Event::Mouse(mouse) => input::mouse(&mut self.screen, &self.spots, mouse, time),
            Event::Paste(text) => {
                input::paste(&mut self.screen, &text, time);
                Flow::Stay
            }
            _ => Flow::Stay,
        }
    }

    /// Lets a running program have one slice of time.
    pub fn advance(&mut self) {
        if let Screen::Workbench(bench) = &mut self.screen {
            bench.advance();
        }
    }

    /// The text that the user has asked to have on the clipboard, once.
    pub fn take_copied(&mut self) -> Option<String> {
        let Screen::Workbench(bench) = &mut self.screen else { return None };
        bench.copied.take()
    }

    pub fn pause(&mut self) {
        if let Screen::Workbench(bench) = &mut self.screen {
            bench.pause();
        }
    }

    /// How soon [`App::advance`] is due. `None` means that nothing happens until an event comes.
    pub fn patience(&self) -> Option<Duration> {
        let Screen::Workbench(bench) = &self.screen else { return None };
        match bench.debugger().state() {
            State::Running => Some(Duration::ZERO),
            State::Waiting(wait) => wait.retry,
            State::Paused(_) => None,
        }
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        if let Screen::Workbench(bench) = &mut self.screen
            && let Some(theme) = bench.new_theme.take()
        {
            self.painter = Painter::new(theme);
        }
        self.spots = self.painter.paint(&mut self.screen, frame.buffer_mut());
    }

    pub fn close(self) -> Result<(), Refusal> {
        match self.screen {
            Screen::Start(_) => Ok(()),
            Screen::Workbench(bench) => bench.session.debugger.close(),
        }
    }
}
