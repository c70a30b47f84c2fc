//! The Device pane: which device it shows, in which form, and which part of it.

use std::ops::Range;

use super::Move;
use crate::debugger::Debugger;
use crate::device::{Cell, DeviceView, Fresh, Picture, Records, Screen, Style};
use crate::host::Host;
use crate::target::JobId;

/// How far back a device's records can be scrolled.
const MOST_RECORDS: usize = 1000;

/// A place in a device's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pick {
    /// The row is counted as [`Screen::row`] counts.
    Cell { row: usize, column: usize },
    /// An offset in the device's log.
    Byte(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// A terminal's picture. Any other device has none, and shows its records.
    #[default]
    Picture,
    /// Line by line, with control characters by name.
    Records,
    Bytes,
}

/// A device in one of its forms.
pub enum Output<'a> {
    Picture(Screen<'a>),
    Records(Records<'a>),
    Bytes(&'a [u8]),
}

impl<'a> Output<'a> {
    pub fn of(device: &'a DeviceView, form: Form, picture: &'a mut Picture, host: &'a Host) -> Self {
        let screen = if form == Form::Picture { picture.screen(host, device) } else { None };
        match (screen, form) {
            (Some(screen), _) => Self::Picture(screen),
            (None, Form::Bytes) => Self::Bytes(logged(host, device)),
            (None, _) => Self::Records(Picture::records(host, device, MOST_RECORDS)),
        }
    }

    /// Where `text` starts, in any case, in order.
    fn matches(&self, text: &str) -> Vec<Pick> {
        let bytes =
            |offset: usize, bytes| byte_matches(bytes, text).map(move |at| Pick::Byte(offset + at.start));
        match self {
            Self::Picture(screen) => (0..screen.height())
                .flat_map(|row| {
                    let found = cell_matches(&screen.row(row), text).into_iter();
                    found.map(move |columns| Pick::Cell { row, column: columns.start })
                })
                .collect(),
            Self::Records(Records { records, .. }) => {
                records.iter().flat_map(|record| bytes(record.offset, record.written)).collect()
            }
            Self::Bytes(log) => bytes(0, log).collect(),
        }
    }

    /// The last thing that was written.
    fn end(&self) -> Option<Pick> {
        match self {
            Self::Picture(screen) => (0..=screen.cursor().row).rev().find_map(|row| {
                Some(Pick::Cell { row, column: screen.row(row).iter().rposition(is_written)? })
            }),
            Self::Records(Records { records, .. }) => records
                .last()
                .and_then(|last| (last.offset + last.written.len()).checked_sub(1))
                .map(Pick::Byte),
            Self::Bytes(log) => log.len().checked_sub(1).map(Pick::Byte),
        }
    }

    fn shifted(&self, pick: Pick, rows: isize, columns: isize, bytes_per_row: usize) -> Option<Pick> {
        let within =
            |at: usize, by: isize, count: usize| at.saturating_add_signed(by).min(count.saturating_sub(1));
        Some(match (self, pick) {
            (Self::Picture(screen), Pick::Cell { row, column }) => Pick::Cell {
                row: within(row, rows, end_of_use(*screen)),
                column: within(column, columns, screen.size().0),
            },
            (Self::Records(Records { records, .. }), Pick::Byte(offset)) => {
                let index = records.iter().rposition(|record| record.offset <= offset)?;
                let record = records[within(index, rows, records.len())];
                Pick::Byte(
                    record.offset + within(offset - records[index].offset, columns, record.written.len()),
                )
            }
            (Self::Bytes(log), Pick::Byte(offset)) => {
                let by = rows.saturating_mul(bytes_per_row as isize).saturating_add(columns);
                Pick::Byte(within(offset, by, log.len()))
            }
            _ => return None,
        })
    }
}

#[derive(Default)]
pub struct DevicePane {
    /// The user's cursor, if the user has put it somewhere.
    pub pick: Option<Pick>,
    pub picture: Picture,
    pub viewport: Viewport,
    pub form: Form,
    pub has_ruler: bool,
    /// The text whose matches are lit up.
    pub search: Option<String>,
    /// The name of the chosen device. The first is shown while that one is not open.
    tab: Option<String>,
    /// The cells that a stretch of the terminal's log wrote.
    fresh: Option<(Range<usize>, Fresh)>,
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

    pub fn shown(&self, debugger: &Debugger) -> Option<DeviceView> {
        let (devices, shown) = self.tabs(debugger);
        devices.into_iter().nth(shown)
    }

    pub fn switch(&mut self, debugger: &Debugger, places: isize) {
        let (devices, shown) = self.tabs(debugger);
        let next = (shown as isize + places).checked_rem_euclid(devices.len() as isize);
        self.choose(debugger, next.unwrap_or(0) as usize);
    }

    pub fn choose(&mut self, debugger: &Debugger, tab: usize) {
        self.tab = self.tabs(debugger).0.get(tab).map(|device| device.name.clone());
        self.follow();
    }

    pub fn show_terminal(&mut self) {
        (self.tab, self.form) = (None, Form::Picture);
        self.follow();
    }

    /// Turns to a device that the last command used, unless it used the one that is shown.
    pub fn follow_use(&mut self, debugger: &Debugger) {
        let (devices, shown) = self.tabs(debugger);
        let used = devices.iter().enumerate().filter(|(_, device)| debugger.has_used(device));
        if let Some((_, device)) = used.max_by_key(|(index, device)| (*index == shown, device.current)) {
            self.tab = Some(device.name.clone());
        }
        self.fresh = None;
        self.follow();
    }

    pub fn follow(&mut self) {
        (self.viewport.scrolled, self.pick) = (0, None);
    }

    pub fn next_form(&mut self, debugger: &Debugger) {
        self.form = match self.form {
            Form::Picture
                if self
                    .shown(debugger)
                    .is_some_and(|device| device.is_terminal() || device.file.is_some()) =>
            {
                Form::Records
            }
            Form::Picture | Form::Records => Form::Bytes,
            Form::Bytes => Form::Picture,
        };
        self.follow();
    }

    /// Moves the cursor, or the view if there is none.
    pub fn shift(&mut self, debugger: &Debugger, motion: Move) {
        let rows = motion.distance(self.viewport.height);
        match self.pick {
            Some(_) => self.shift_pick(debugger, rows, 0),
            None => self.viewport.scrolled = self.viewport.scrolled.saturating_add(rows),
        }
    }

    pub fn shift_pick(&mut self, debugger: &Debugger, rows: isize, columns: isize) {
        let (pick, bytes_per_row) = (self.pick, self.viewport.bytes_per_row);
        self.pick = self.read(debugger, |output| output.shifted(pick?, rows, columns, bytes_per_row));
    }

    /// Puts the cursor on the last thing that was written, or takes it away.
    pub fn toggle_pick(&mut self, debugger: &Debugger) {
        self.pick = if self.pick.is_some() { None } else { self.read(debugger, |output| output.end()) };
    }

    /// Moves the cursor to the next match of `text`, going round. Returns which of how many it is.
    pub fn find(&mut self, debugger: &Debugger, text: &str) -> Option<(usize, usize)> {
        self.search = Some(text.to_owned());
        let found = self.read(debugger, |output| Some(output.matches(text)))?;
        let next = found.iter().position(|&at| Some(at) > self.pick).unwrap_or(0);
        self.pick = Some(*found.get(next)?);
        Some((next + 1, found.len()))
    }

    /// All the output, however little of it can be scrolled to: a picture's text, or else the bytes.
    pub fn contents(&self, debugger: &Debugger) -> Vec<u8> {
        let Some(device) = self.shown(debugger) else { return Vec::new() };
        let text = (self.form == Form::Picture).then(|| Picture::transcript(debugger.host(), &device));
        text.flatten().map_or_else(|| logged(debugger.host(), &device).to_vec(), String::into_bytes)
    }

    /// The cells of a terminal that were written since its log was at `start`.
    pub fn fresh(&mut self, host: &Host, device: &DeviceView, start: usize) -> Fresh {
        let stretch = start..device.position;
        self.fresh.take_if(|(known, _)| *known != stretch);
        let find = || (stretch, Fresh::since(start, &mut self.picture, host, device).unwrap_or_default());
        self.fresh.get_or_insert_with(find).1.clone()
    }

    fn read<T>(&mut self, debugger: &Debugger, read: impl FnOnce(Output) -> Option<T>) -> Option<T> {
        read(Output::of(&self.shown(debugger)?, self.form, &mut self.picture, debugger.host()))
    }

    /// The picture of the device that is shown, if that is a terminal.
    fn screen(&mut self, debugger: &Debugger) -> Option<Screen<'_>> {
        let device = self.shown(debugger)?;
        self.picture.screen(debugger.host(), &device)
    }

    pub fn has_application_cursor(&mut self, debugger: &Debugger) -> bool {
        self.screen(debugger).is_some_and(Screen::application_keys)
    }

    /// How many rows it takes to show all that is on the terminal's screen.
    pub fn rows_in_use(&mut self, debugger: &Debugger) -> usize {
        let ruler = usize::from(self.has_ruler);
        self.screen(debugger).map_or(0, |screen| end_of_use(screen) - screen.scrollback()) + ruler
    }
}

#[derive(Default)]
pub struct Viewport {
    /// How many rows the user has scrolled down from where the view would be by itself.
    pub scrolled: isize,
    pub bytes_per_row: usize,
    height: usize,
}

impl Viewport {
    /// The first row to show of a terminal. By itself, the view has the cursor and what is written around it.
    pub fn terminal_top(&mut self, screen: Screen<'_>, height: usize, picked: Option<usize>) -> usize {
        let end = end_of_use(screen);
        let highest = screen.scrollback().min(screen.height().saturating_sub(height));
        let top = end.saturating_sub(height).min(screen.cursor().row.saturating_sub(height / 2));
        self.top(top.max(highest), end, height, picked)
    }

    /// The first to show of `count` rows. By itself, the view has the last ones.
    pub fn rows_top(&mut self, count: usize, height: usize, picked: Option<usize>) -> usize {
        self.top(count.saturating_sub(height), count, height, picked)
    }

    pub fn top(&mut self, natural: usize, end: usize, height: usize, picked: Option<usize>) -> usize {
        let top = natural.saturating_add_signed(self.scrolled).min(end.saturating_sub(height).max(natural));
        let top = picked.map_or(top, |row| top.max((row + 1).saturating_sub(height)).min(row));
        (self.scrolled, self.height) = (top as isize - natural as isize, height);
        top
    }
}

/// The columns of each match of `text` in a row, in any case.
pub fn cell_matches(cells: &[Cell], text: &str) -> Vec<Range<usize>> {
    let columns: Vec<usize> = (0..cells.len()).filter(|&column| cells[column].width > 0).collect();
    let is_match = |run: &&[usize]| {
        run.iter()
            .zip(text.chars())
            .all(|(&at, wanted)| cells[at].character.to_lowercase().eq(wanted.to_lowercase()))
    };
    let runs = columns.windows(text.chars().count().max(1));
    runs.filter(is_match).map(|run| run[0]..run[run.len() - 1] + 1).collect()
}

pub fn byte_matches<'a>(bytes: &'a [u8], text: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let runs = bytes.windows(text.len().max(1)).enumerate();
    runs.filter(|(_, run)| run.eq_ignore_ascii_case(text.as_bytes())).map(|(at, run)| at..at + run.len())
}

fn logged<'a>(host: &'a Host, device: &DeviceView) -> &'a [u8] {
    device.log.and_then(|id| host.log(id)).map_or(&[], |log| log.between(0, device.position))
}

fn is_written(cell: &Cell) -> bool {
    cell.character != ' ' || cell.style != Style::default()
}

/// The row after the last one that has the cursor or any writing.
fn end_of_use(screen: Screen<'_>) -> usize {
    let cursor = screen.cursor().row;
    (cursor..screen.height()).rev().find(|&row| screen.row(row).iter().any(is_written)).unwrap_or(cursor) + 1
}
