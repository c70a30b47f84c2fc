//! Which rows of the output are in view.

use super::output::end_of_use;
use crate::device::Screen;

#[derive(Default)]
pub struct Viewport {
    /// How many rows the user has scrolled down from where the view would be by itself.
    pub scrolled: isize,
    pub bytes_per_row: usize,
    pub height: usize,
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
