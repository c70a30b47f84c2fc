//! Presenting: the chosen variables, and the keys that were pressed.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::tui::screens::Presenter;
use crate::tui::state::Pane;
use crate::tui::text;
use crate::tui::widgets::{Border, Canvas, cut_right};

pub fn variables(canvas: &mut Canvas, area: Rect, presenter: &Presenter, focus: Pane) {
    let (theme, border) = (canvas.theme, Border::of_pane(Pane::Variables, focus));
    let inside = border.inside(area).inner(Margin::new(1, 0));
    let rows = presenter.readings.iter().map(|(line, is_new)| {
        let (sign, style) = if *is_new { ("*", theme.changed.bold()) } else { (" ", Style::new()) };
        Line::styled(text::fit(&format!("{sign} {line}"), inside.width.into()), style)
    });
    canvas.lines(inside, rows);
    border.more(false, presenter.readings.len() > inside.height.into()).draw(canvas, area);
}

/// Draws them at the right of `area`, the latest last and brightest. Returns what is left.
pub fn keys(canvas: &mut Canvas, area: Rect, presenter: &Presenter) -> Rect {
    let Some(keys) = &presenter.keys else { return area };
    let theme = canvas.theme;
    let caps = keys.iter().enumerate().flat_map(|(index, key)| {
        let style = if index + 1 == keys.len() { theme.current.bold() } else { theme.muted };
        [Span::styled(format!(" {} ", text::safe(key)), style.reversed()), Span::raw(" ")]
    });
    let line = Line::from_iter(caps).right_aligned();
    let (rest, own) = cut_right(area, (line.width() as u16).min(area.width / 2));
    canvas.lines(own, [line]);
    rest
}
