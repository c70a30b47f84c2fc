//! The frame that is being drawn, and ways to divide it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use crate::tui::state::{HitMap, HitTarget};
use crate::tui::theme::Theme;

/// Where every view paints, and with what.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    hit_map: HitMap,
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        Self { buffer, theme, hit_map: HitMap::default() }
    }

    pub fn into_hit_map(self) -> HitMap {
        self.hit_map
    }

    /// Says what a click in `area` means. It covers the targets that were marked there before.
    pub fn on_click(&mut self, area: Rect, target: HitTarget) {
        self.hit_map.mark(area, target);
    }

    /// Marks a target in each row of `area`, for as far as they fit.
    pub fn on_row_click(&mut self, area: Rect, targets: impl IntoIterator<Item = HitTarget>) {
        area.rows().zip(targets).for_each(|(row, target)| self.on_click(row, target));
    }

    /// Paints a line in each row of `area`, for as far as they fit.
    pub fn lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'l>>) {
        for (row, line) in area.rows().zip(lines) {
            line.render(row, self.buffer);
        }
    }
}

/// What is left of `area`, and its last `rows` rows.
pub fn cut_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    let height = area.height.saturating_sub(rows);
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

/// What is left of `area`, and its last `columns` columns.
pub fn cut_right(area: Rect, columns: u16) -> (Rect, Rect) {
    let width = area.width.saturating_sub(columns);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}
