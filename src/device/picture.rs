//! Makes the picture of a device from its log.
//!
//! Going forward, only the new bytes are emulated. An emulator cannot be copied, so going back
//! starts a new one from a checkpoint. A checkpoint has no scrollback, so it is taken from far
//! enough back for the scrollback to fill again.

use super::{DeviceView, Escape, Record, Records, Screen};
use crate::host::{Host, Log};
use crate::value::display;

/// How many rows are kept above the screen.
pub(super) const SCROLLBACK: usize = 1000;

/// The bytes between checkpoints.
pub(super) const SPAN: usize = 1 << 16;

/// The emulator holds all the rows that one feed scrolls away, so feeds are kept short.
const FEED: usize = 1 << 12;

/// Plain text that is longer than this is a flood, of which only the end is emulated.
const FLOOD: usize = 1 << 15;

/// The controls that switch between character sets.
const SHIFT_OUT: u8 = 0x0e;
const SHIFT_IN: u8 = 0x0f;

/// A cache that belongs to whoever looks. One serves all the devices of a host, and only that host.
#[derive(Default)]
pub struct Picture {
    terminal: Option<avt::Terminal>,
    /// When the log that all this is of was made, and the size of its picture.
    subject: (u64, (u16, u16)),
    /// How much of the log the terminal has seen, and in which edition.
    position: usize,
    edition: usize,
    checkpoints: Vec<(usize, String)>,
}

impl Picture {
    pub(super) const ROWS_KEPT: usize = SCROLLBACK;

    /// How many records [`Picture::lines`] gives.
    pub const MOST_LINES: usize = SCROLLBACK;

    pub fn new() -> Self {
        Self::default()
    }

    /// What the device shows at its position, if it is a terminal.
    pub fn screen(&mut self, host: &Host, view: &DeviceView) -> Option<Screen<'_>> {
        let (columns, rows) = view.screen_size()?;
        self.screen_at(host.log(view.log?)?, view.position, (columns, rows))
    }

    /// The last `count` records of a device.
    pub fn records<'a>(host: &'a Host, view: &'a DeviceView, count: usize) -> Records<'a> {
        let log = view.log.and_then(|id| host.log(id));
        Records::latest(log, view, count)
    }

    /// Any device as plain text.
    pub fn lines(&mut self, host: &Host, view: &DeviceView) -> Vec<String> {
        if let Some(screen) = self.screen(host, view) {
            return screen.lines();
        }
        if let Some(file) = &view.file {
            return file.lines(Self::MOST_LINES);
        }
        let line = |record: &Record| display::with_symbols(&[record.written, record.unwritten].concat());
        Self::records(host, view, Self::MOST_LINES).records.iter().map(line).collect()
    }

    /// The text of every row that a terminal has shown, however long ago it scrolled away.
    pub fn transcript(host: &Host, view: &DeviceView) -> Option<String> {
        let (columns, rows) = view.screen_size()?;
        let mut terminal = avt::Terminal::with_scrollback(columns.into(), rows.into(), Some(0)).ok()?;
        let (mut rest, mut lines) = (host.log(view.log?)?.between(0, view.position), Vec::new());
        let mut transcript = avt::observer::Transcript::new();
        while let (text, used @ 1..) = decode(&rest[..rest.len().min(FEED)]) {
            lines.extend(terminal.feed_with(text.as_str(), &mut transcript));
            rest = &rest[used..];
        }
        lines.extend(transcript.finish(&terminal));
        Some(lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect())
    }

    pub(super) fn screen_at(&mut self, log: &Log, position: usize, size: (u16, u16)) -> Option<Screen<'_>> {
        if self.subject != (log.born(), size) {
            *self = Self { subject: (log.born(), size), ..Self::default() };
        }
        let unchanged = log.unchanged_since(self.edition);
        self.edition = log.edition();
        self.checkpoints.retain(|(position, _)| (log.start()..=unchanged).contains(position));

        let (start, dump) = self.checkpoint_before(log, position.saturating_sub(SPAN));
        if self.terminal.is_none() || !(start..=position.min(unchanged)).contains(&self.position) {
            let mut terminal =
                avt::Terminal::with_scrollback(size.0.into(), size.1.into(), Some(SCROLLBACK)).ok()?;
            terminal.feed(dump);
            (self.terminal, self.position) = (Some(terminal), start);
        }

        let terminal = self.terminal.as_mut()?;
        self.position += scrolled_away(log.between(self.position, position), size.1.into());
        loop {
            let rest = log.between(self.position, position);
            let (text, used) = decode(&rest[..rest.len().min(FEED)]);
            if used == 0 {
                return Some(Screen(terminal));
            }
            terminal.feed(text.as_str());
            self.position += used;
            if self.position >= self.checkpoints.last().map_or(0, |(position, _)| *position) + SPAN {
                self.checkpoints.push((self.position, terminal.dump()));
            }
        }
    }

    /// The last offset up to `limit` at which the terminal's state is known, and that state.
    pub(super) fn checkpoint_before(&self, log: &Log, limit: usize) -> (usize, &str) {
        let usable = self.checkpoints.partition_point(|(position, _)| *position <= limit);
        self.checkpoints[..usable].last().map_or((log.start(), ""), |(start, dump)| (*start, dump))
    }
}

/// How many of these bytes need no emulating, since they are plain lines that later ones push out of sight.
fn scrolled_away(bytes: &[u8], rows: usize) -> usize {
    let plain =
        &bytes[..memchr::memchr3(Escape::INTRODUCER, SHIFT_OUT, SHIFT_IN, bytes).unwrap_or(bytes.len())];
    let last_needed = memchr::memrchr_iter(b'\n', plain).nth(SCROLLBACK + 2 * rows);
    last_needed.filter(|_| plain.len() > FLOOD).unwrap_or(0)
}

/// The text for the emulator, and how many bytes it stands for: all but an unfinished character.
///
/// A line feed also returns the carriage, as a terminal's driver makes it. A byte that is not UTF-8
/// reads as Latin-1.
pub(super) fn decode(bytes: &[u8]) -> (String, usize) {
    let mut text = String::with_capacity(bytes.len());
    let mut used = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(&chunk.valid().replace('\n', "\r\n"));
        used += chunk.valid().len();
        let invalid = chunk.invalid();
        if used + invalid.len() == bytes.len()
            && str::from_utf8(invalid).is_err_and(|error| error.error_len().is_none())
        {
            break;
        }
        text.extend(
            invalid
                .iter()
                .map(|byte| if *byte < 0xa0 { char::REPLACEMENT_CHARACTER } else { char::from(*byte) }),
        );
        used += invalid.len();
    }
    (text, used)
}
