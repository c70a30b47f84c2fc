//! Where on its page a device is, and how much fits on the line.

use crate::value::{Chset, character, utf16};

#[derive(Clone, Copy, Debug)]
pub struct Carriage {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    /// The lines on a page. With 0, `y` never starts again.
    pub length: usize,
    pub wrap: bool,
}

impl Carriage {
    pub fn new(width: usize, length: usize, wrap: bool) -> Self {
        Self { x: 0, y: 0, width, length, wrap }
    }

    #[inline]
    pub fn feed(&mut self, lines: usize) {
        self.y = self.y.saturating_add(lines);
        if self.length != 0 && self.y >= self.length {
            self.y %= self.length;
        }
    }

    #[inline]
    pub fn new_line(&mut self) {
        self.x = 0;
        self.feed(1);
    }

    pub fn home(&mut self) {
        (self.x, self.y) = (0, 0);
    }

    /// Moves to a column. With wrapping, a column at or past the width lies on a later line.
    #[inline]
    pub fn move_to(&mut self, column: usize) {
        self.x = column;
        if self.wrap && column >= self.width {
            self.x = column % self.width.max(1);
            self.feed(column / self.width.max(1));
        }
    }

    /// How many bytes of `text` fit on the line. An empty line always takes one character.
    #[inline]
    pub fn fit(&self, text: &[u8], chset: Chset) -> usize {
        let mut room = self.width.saturating_sub(self.x);
        if chset == Chset::M {
            return text.len().min(room.max(usize::from(self.x == 0)));
        }
        if chset == Chset::Utf16 {
            return utf16::offset(text, room.max(usize::from(self.x == 0))).unwrap_or(text.len());
        }
        let mut length = 0;
        for (character, bytes) in character::split(text) {
            let width = character.map_or(1, character::width);
            if width > room && (self.x, length) != (0, 0) {
                break;
            }
            room = room.saturating_sub(width);
            length += bytes.len();
        }
        length
    }

    /// The columns that `text` takes.
    #[inline]
    pub fn columns(text: &[u8], chset: Chset) -> usize {
        match chset {
            Chset::M => text.len(),
            Chset::Utf16 => utf16::length(text),
            Chset::Utf8 => character::split(text).map(|(found, _)| found.map_or(1, character::width)).sum(),
        }
    }
}
