//! The progress of work that holds the screen still. It takes the place of the hints in the last frame.

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::host::progress::Progress;
use crate::tui::Theme;

/// All that it needs of the interface, which is busy while it is painted.
#[derive(Clone, Copy, Default)]
pub struct Banner {
    base: Style,
    news: Style,
    key: Style,
}

impl Banner {
    pub(super) fn new(theme: &Theme) -> Self {
        Self { base: theme.base, news: theme.success.bold(), key: theme.accent.bold() }
    }

    pub fn paint(self, progress: Progress, row: &mut Buffer) {
        let mut line = Line::from(Span::styled(format!(" {progress}"), self.news));
        if progress.can_give_up() {
            line.extend([Span::styled("   Ctrl-C", self.key), Span::raw(" cancel")]);
        }
        row.set_style(row.area, self.base);
        line.render(row.area, row);
    }
}
