//! A report's pages, for a language that puts text anywhere on a page before the page is written out.
//!
//! Each piece of text goes to a log of its own, after the sequence that moves a terminal's cursor to its
//! place. So a page is drawn, searched, scrolled and traced to its commands as a terminal is.

use std::fmt::Write;

use super::{DeviceKind, DeviceView};
use crate::host::{Host, LogId};
use crate::value::{character, display};

/// What lies beyond these is in the report, but not in its picture.
const MOST_ROWS: usize = 1000;
const COLUMNS: u16 = 256;

const NO_WRAP: &str = "\x1b[?7l";

#[derive(Clone)]
pub struct Sheet {
    log: LogId,
    logged: usize,
    rows: usize,
    /// How long the rule between two pages is.
    rule: usize,
    /// Just after the last text, counted from 0.
    cursor: (usize, usize),
    /// The rows of this page that are in use.
    used: usize,
    /// A finished page stays in view until the next one gets its first text.
    is_finished: bool,
}

impl Sheet {
    /// There is none if nobody can look.
    pub fn new(host: &mut Host, rows: usize, columns: usize) -> Option<Self> {
        let (rows, rule) = (rows.min(MOST_ROWS), columns.min(COLUMNS.into()));
        Some(Self {
            log: host.start_log()?,
            logged: 0,
            rows,
            rule,
            cursor: (0, 0),
            used: 0,
            is_finished: false,
        })
    }

    pub fn put(&mut self, host: &mut Host, row: usize, column: usize, text: &[u8]) {
        let mut output = if self.logged == 0 { NO_WRAP.to_owned() } else { String::new() };
        if std::mem::take(&mut self.is_finished) {
            // The page and a rule below it scroll away.
            let used = std::mem::take(&mut self.used);
            let (rule, feeds) = ("╌".repeat(self.rule), "\n".repeat(used + 1));
            _ = write!(output, "\x1b[{};1H\x1b[2m{rule}\x1b[m\x1b[{};1H{feeds}", used + 1, self.rows + 1);
        }
        if row < self.rows && column < COLUMNS.into() {
            let shown = character::split(text).take(usize::from(COLUMNS) - column).map(|(found, bytes)| {
                Some(found.unwrap_or(bytes[0].into())).filter(|found| !found.is_control()).unwrap_or('·')
            });
            let shown: String = shown.collect();
            _ = write!(output, "\x1b[{};{}H{shown}", row + 1, column + 1);
            (self.cursor, self.used) = ((row, column + shown.chars().count()), self.used.max(row + 1));
        }
        host.record(self.log, self.logged, output.as_bytes());
        self.logged += output.len();
    }

    pub fn finish(&mut self) {
        self.is_finished = true;
    }

    pub fn view(&self, name: &[u8]) -> DeviceView {
        DeviceView {
            name: display::text(name).into_owned(),
            // The last row is for the rule.
            kind: DeviceKind::Page { columns: COLUMNS, rows: self.rows as u16 + 1 },
            x: self.cursor.1 as u32,
            y: self.cursor.0 as u32,
            log: Some(self.log),
            position: self.logged,
            unwritten: Vec::new(),
            record_length: None,
            file: None,
            reading: false,
            current: false,
        }
    }
}
