//! The list of the values that a node has had.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::Canvas;
use super::border::Border;
use crate::debugger::Changes;
use crate::present::reply;
use crate::tui::state::{List, Spot};
use crate::tui::text;

pub fn draw(canvas: &mut Canvas, area: Rect, changes: &Changes, list: &mut List) {
    let title = text::fit(&format!("History of {}", changes.name), area.width.saturating_sub(4).into());
    let border = Border::new(title, true);
    let (theme, inside, rows) = (canvas.theme, border.inside(area), reply::changes_rows(changes));
    let shown = list.window(rows.len(), inside.height.into());
    let lines = shown.clone().map(|index| {
        let (sign, style) = if index == list.cursor { ("›", theme.selection) } else { (" ", Style::new()) };
        Line::styled(text::fit(&format!(" {sign} {}", rows[index]), inside.width.into()), style)
    });
    canvas.lines(inside, lines);
    canvas.spots(inside, shown.clone().map(Spot::Item));
    border.more(shown.start > 0, shown.end < rows.len()).draw(canvas, area);
}
