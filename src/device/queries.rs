//! What the emulated terminal replies when a program asks it a question.
//!
//! A reply follows from the log alone, so a replay gets the same one without any journal.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Escape, Picture};
use crate::host::{Host, LogId};

/// The longest question, `ESC [ 0 c`.
const LONGEST: usize = 4;

/// A VT220 with 132 columns, a printer port and selective erase.
const IDENTITY: &str = "\x1b[?62;1;2;6c";

/// The picture is only a cache, so all the snapshots of a machine share it.
#[derive(Clone, Default)]
pub(super) struct Responder(Rc<RefCell<Picture>>);

impl Responder {
    /// The replies to the questions that end within the last `count` bytes of the terminal's log.
    pub fn replies(&self, host: &Host, count: usize) -> Option<Vec<u8>> {
        let (log, end) = (host.log(LogId::TERMINAL)?, host.terminal_position()?);
        let (bytes, fresh) = (log.until(end), end.checked_sub(count)?);
        let from = fresh.saturating_sub(LONGEST - 1);
        let mut replies = String::new();
        for start in memchr::memchr_iter(Escape::INTRODUCER, bytes.get(from..)?).map(|found| from + found) {
            match &bytes[start + 1..] {
                [b'[', b'c', ..] if start + 3 > fresh => replies.push_str(IDENTITY),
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
        (!replies.is_empty()).then(|| replies.into_bytes())
    }
}
