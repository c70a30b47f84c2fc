//! What the emulated terminal replies when a program asks it a question.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Escape, Picture};
use crate::host::{Bytes, Host, LogId};

/// The longest question, `ESC [ 0 c`.
const LONGEST: usize = 4;

/// A VT220 with 132 columns, a printer port and selective erase.
const IDENTITY: &str = "\x1b[?62;1;2;6c";

/// The picture is only a cache, so all the snapshots of a machine share it.
#[derive(Clone, Default)]
pub(super) struct Responder(Rc<RefCell<Picture>>);

impl Responder {
    /// Whether a question can end within these bytes. Most writes are a few bytes, and cannot.
    #[inline]
    pub fn may_be_asked(bytes: &[u8]) -> bool {
        bytes.len() > 32 || bytes.iter().any(|byte| matches!(byte, b'c' | b'n'))
    }

    /// The replies to the questions that end within the last `count` bytes of the terminal's log.
    ///
    /// They are journaled, since the log that they follow from may have lost its beginning by a replay.
    pub fn replies(&self, host: &mut Host, count: usize) -> Option<Bytes> {
        let (log, end) = (host.log(LogId::TERMINAL)?, host.terminal_position()?);
        memchr::memchr(Escape::INTRODUCER, log.between(end.saturating_sub(count + LONGEST - 1), end))?;
        host.remembered(|host| self.work_out(host, count))
    }

    fn work_out(&self, host: &Host, count: usize) -> Option<Bytes> {
        let (log, end) = (host.log(LogId::TERMINAL)?, host.terminal_position()?);
        let changed_cells = end.checked_sub(count)?;
        let from = changed_cells.saturating_sub(LONGEST - 1);
        let mut replies = String::new();
        for start in memchr::memchr_iter(Escape::INTRODUCER, log.between(from, end)).map(|found| from + found)
        {
            match log.between(start + 1, end) {
                [b'[', b'c', ..] if start + 3 > changed_cells => replies.push_str(IDENTITY),
                [b'[', b'0', b'c', ..] => replies.push_str(IDENTITY),
                [b'[', b'5', b'n', ..] => replies.push_str("\x1b[0n"),
                [b'[', b'6', b'n', ..] => {
                    let mut picture = self.0.borrow_mut();
                    let screen = picture.screen_at(log, start, host.console().screen?)?;
                    let cursor = screen.cursor();
                    replies +=
                        &format!("\x1b[{};{}R", cursor.row - screen.scrollback() + 1, cursor.column + 1);
                }
                _ => {}
            }
        }
        (!replies.is_empty()).then(|| replies.as_bytes().into())
    }
}
