//! The Device pane: which device it shows, and which part of it.

use super::Move;
use crate::debugger::Debugger;
use crate::device::{Cell, DeviceView, Picture, Screen, Style};
use crate::target::JobId;

#[derive(Default)]
pub struct DevicePane {
    pub picture: Picture,
    pub viewport: Viewport,
    /// The name of the chosen device. The first is shown while that one is not open.
    tab: Option<String>,
}

impl DevicePane {
    /// The selected job's devices and the index of the one to show. The terminal is always among them.
    pub fn tabs(&self, debugger: &Debugger) -> (Vec<DeviceView>, usize) {
        let mut devices = debugger.target().devices(debugger.job());
        if !devices.iter().any(DeviceView::is_terminal) {
            let first_jobs = debugger.target().devices(JobId::default());
            let terminal = first_jobs.into_iter().find(DeviceView::is_terminal);
            devices.splice(..0, terminal.map(|terminal| DeviceView { current: false, ..terminal }));
        }
        let shown = devices.iter().position(|device| Some(&device.name) == self.tab.as_ref());
        (devices, shown.unwrap_or(0))
    }

    pub fn switch(&mut self, debugger: &Debugger, places: isize) {
        let (devices, shown) = self.tabs(debugger);
        let next = (shown as isize + places).checked_rem_euclid(devices.len() as isize);
        self.tab = next.and_then(|next| devices.get(next as usize)).map(|device| device.name.clone());
        self.follow();
    }

    pub fn show_terminal(&mut self) {
        self.tab = None;
        self.follow();
    }

    /// Turns to a device that the last command used, unless it used the one that is shown.
    pub fn follow_use(&mut self, debugger: &Debugger) {
        let (devices, shown) = self.tabs(debugger);
        let used = devices.iter().enumerate().filter(|(_, device)| debugger.has_used(device));
        if let Some((_, device)) = used.max_by_key(|(index, device)| (*index == shown, device.current)) {
            self.tab = Some(device.name.clone());
        }
        self.follow();
    }

    pub fn follow(&mut self) {
        self.viewport.scrolled = 0;
    }

    pub fn shift(&mut self, motion: Move) {
        self.viewport.scrolled = self.viewport.scrolled.saturating_add(motion.distance(self.viewport.height));
    }

    /// The picture of the device that is shown, if that is a terminal.
    fn screen(&mut self, debugger: &Debugger) -> Option<Screen<'_>> {
        let (devices, shown) = self.tabs(debugger);
        self.picture.screen(debugger.host(), devices.get(shown)?)
    }

    pub fn has_application_cursor(&mut self, debugger: &Debugger) -> bool {
        self.screen(debugger).is_some_and(Screen::application_keys)
    }

    /// How many rows it takes to show all that is on the terminal's screen.
    pub fn rows_in_use(&mut self, debugger: &Debugger) -> usize {
        self.screen(debugger).map_or(0, |screen| end_of_use(screen) - screen.scrollback())
    }
}

#[derive(Default)]
pub struct Viewport {
    /// How many rows the user has scrolled down from where the view would be by itself.
    pub scrolled: isize,
    height: usize,
}

impl Viewport {
    /// The first row to show of a terminal. By itself, the view has the cursor and what is written around it.
    pub fn terminal_top(&mut self, screen: Screen<'_>, height: usize) -> usize {
        let end = end_of_use(screen);
        let highest = screen.scrollback().min(screen.height().saturating_sub(height));
        let top = end.saturating_sub(height).min(screen.cursor().row.saturating_sub(height / 2));
        self.top(top.max(highest), end, height)
    }

    /// The first to show of `count` rows. By itself, the view has the last ones.
    pub fn records_top(&mut self, count: usize, height: usize) -> usize {
        self.top(count.saturating_sub(height), count, height)
    }

    fn top(&mut self, natural: usize, end: usize, height: usize) -> usize {
        let top = natural.saturating_add_signed(self.scrolled).min(end.saturating_sub(height).max(natural));
        *self = Self { scrolled: top as isize - natural as isize, height };
        top
    }
}

/// The row after the last one that has the cursor or any writing.
fn end_of_use(screen: Screen<'_>) -> usize {
    let is_written = |cell: &Cell| cell.character != ' ' || cell.style != Style::default();
    let cursor = screen.cursor().row;
    (cursor..screen.height()).rev().find(|&row| screen.row(row).iter().any(is_written)).unwrap_or(cursor) + 1
}
