//! The size of an emulated terminal.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

const COLUMNS: RangeInclusive<u16> = 20..=500;
const ROWS: RangeInclusive<u16> = 4..=200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TerminalSize {
    pub columns: u16,
    pub rows: u16,
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a terminal's size. Write COLUMNSxROWS, from 20x4 to 500x200, such as 132x24.")]
pub struct NotASize(String);

impl Default for TerminalSize {
    fn default() -> Self {
        Self { columns: 80, rows: 24 }
    }
}

impl FromStr for TerminalSize {
    type Err = NotASize;

    fn from_str(text: &str) -> Result<Self, NotASize> {
        let within =
            |digits: &str, range: RangeInclusive<u16>| digits.parse().ok().filter(|it| range.contains(it));
        let size =
            |(columns, rows)| Some(Self { columns: within(columns, COLUMNS)?, rows: within(rows, ROWS)? });
        text.split_once(['x', 'X']).and_then(size).ok_or_else(|| NotASize(text.to_owned()))
    }
}

impl fmt::Display for TerminalSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.columns, self.rows)
    }
}
