//! The letters of a mode string, such as `"WNS"` or `"+T-S"`. A letter's meaning depends on the device.

use crate::lang::m::error::Fault;
use crate::value::Value;

// A terminal's.
pub const CRT: u8 = b'C';
pub const FLUSH: u8 = b'F';
pub const IMAGE: u8 = b'I';
pub const NORMAL: u8 = b'N';
pub const PRINTER: u8 = b'P';
pub const RECALL: u8 = b'R';
pub const SECRET: u8 = b'S';
pub const TERMINATORS: u8 = b'T';
pub const UPPER_CASE: u8 = b'U';

// A file's.
pub const APPEND: u8 = b'A';
pub const DELETE: u8 = b'D';
pub const CREATE: u8 = b'E';
pub const FIXED: u8 = b'F';
pub const IGNORE_END: u8 = b'I';
pub const NEW: u8 = b'N';
pub const QUEUE: u8 = b'Q';
pub const READ: u8 = b'R';
pub const STREAM: u8 = b'S';
pub const TRUNCATE: u8 = b'T';
pub const UNDEFINED: u8 = b'U';
pub const VARIABLE: u8 = b'V';
pub const WRITE: u8 = b'W';

// A connection's, with STREAM and TERMINATORS.
pub const ACCEPT: u8 = b'A';
pub const RETURN: u8 = b'C';
pub const ESCAPES: u8 = b'E';
pub const DESCRIPTOR: u8 = b'G';
pub const STANDARD: u8 = b'M';
pub const PAD: u8 = b'P';
pub const IMMEDIATE: u8 = b'Q';
pub const WAIT: u8 = b'W';

/// A set of capital letters.
#[derive(Clone, Copy, Default)]
pub struct Modes(u32);

impl Modes {
    #[inline]
    pub fn has(self, letter: u8) -> bool {
        self.0 >> (letter - b'A') & 1 == 1
    }

    pub fn set(&mut self, letter: u8, on: bool) {
        self.0 = self.0 & !(1 << (letter - b'A')) | u32::from(on) << (letter - b'A');
    }
}

pub enum Change {
    Letter(u8, bool),
    /// `K\name\`, or `K` alone.
    Table(Value),
    /// `-K`.
    NoTable,
}

/// What a mode string asks for, from left to right.
pub fn changes(mut text: &[u8]) -> Result<Vec<Change>, Fault> {
    let (mut changes, mut on) = (Vec::new(), true);
    while let Some(letter) = text.split_off_first().map(u8::to_ascii_uppercase) {
        match letter {
            b'+' | b'-' => on = letter == b'+',
            b'K' | b'Y' => match (letter, table_name(&mut text)) {
                (b'K', _) if !on => changes.push(Change::NoTable),
                (b'K', name) => changes.push(Change::Table(name.into())),
                (_, name) => check_action_table(name)?,
            },
            b'A'..=b'Z' => changes.push(Change::Letter(letter, on)),
            _ => {}
        }
    }
    Ok(changes)
}

/// There is only the usual table of what characters do to $X and $Y.
pub fn check_action_table(name: &[u8]) -> Result<(), Fault> {
    match name {
        b"" | b"0" => Ok(()),
        _ => Err(Fault::unsupported([b"the $X/$Y action table ", name].concat())),
    }
}

/// Takes `\name\`, `/name/` or a number from the start of `text`.
fn table_name<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let (name, rest) = match **text {
        [mark @ (b'\\' | b'/'), ref quoted @ ..] => {
            let mut parts = quoted.splitn(2, |byte| *byte == mark);
            (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
        }
        _ => text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count()),
    };
    *text = rest;
    name
}
