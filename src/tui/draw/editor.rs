//! The Source pane while its file is edited.

use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::Canvas;
use super::border::Border;
use crate::tui::state::{Editor, Pane};
use crate::tui::text;

pub fn draw(canvas: &mut Canvas, area: Rect, editor: &mut Editor) {
    let (theme, border) = (canvas.theme, Border::of_pane(Pane::Source, Pane::Source));
    let inside = border.inside(area);
    editor.area.set_line_number_style(theme.muted);
    editor.area.set_cursor_line_style(theme.current_line);
    if !inside.is_empty() {
        editor.area.render(inside, canvas.buffer);
    }
    // A file may hold controls, which must not reach the terminal.
    for position in inside.positions() {
        if let Some(cell) =
            canvas.buffer.cell_mut(position).filter(|cell| cell.symbol().contains(text::is_unsafe))
        {
            cell.set_char(char::REPLACEMENT_CHARACTER);
        }
    }
    let name = editor.file.path.file_name().unwrap_or_default().display();
    let title = format!("editing {name}{}", if editor.is_changed() { " *" } else { "" });
    border.subtitle(vec![text::fit(&title, area.width.saturating_sub(14).into()).into()]).draw(canvas, area);
}
