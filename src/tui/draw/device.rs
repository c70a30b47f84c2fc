//! The Device pane: a view of the emulated terminal, or the records of another device.

use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthChar;

use super::border::Border;
use super::{Canvas, layout};
use crate::device::{self, DeviceView, Picture, Record, Records, Screen};
use crate::tui::state::{Pane, Viewport, Workbench};
use crate::tui::{Theme, text};

/// How far back a device's records can be scrolled.
const MOST_RECORDS: usize = 1000;
const TAB_WIDTH: usize = 20;
const UNWRITTEN: &str = " ◂ not yet written";

pub fn draw(canvas: &mut Canvas, area: Rect, bench: &mut Workbench) {
    let sides = match layout::device_has_sides(area.width) {
        // The terminal's rows come before a border, in a window that the pane has to itself.
        _ if area.top() == canvas.buffer.area.top() => Borders::NONE,
        true => Borders::ALL,
        false => Borders::TOP,
    };
    let border = Border::of_pane(Pane::Device, bench.focus).sides(sides);
    let (debugger, pane) = (&bench.session.debugger, &mut bench.device);
    let (devices, shown) = pane.tabs(debugger);
    let Some(device) = devices.get(shown) else { return border.draw(canvas, area) };
    let inside = border.inside(area);
    match pane.picture.screen(debugger.host(), device) {
        Some(screen) => terminal(canvas, inside, screen, &mut pane.viewport, bench.keyboard.is_programs()),
        None => records(
            canvas,
            inside,
            &Picture::records(debugger.host(), device, MOST_RECORDS),
            &mut pane.viewport,
        ),
    }
    if sides == Borders::NONE {
        return;
    }
    let scrolled = match pane.viewport.scrolled {
        0 => String::new(),
        rows => format!(" {}{} ", if rows < 0 { '↑' } else { '↓' }, rows.unsigned_abs()),
    };
    let status = Line::from(vec![
        Span::styled(scrolled, canvas.theme.changed),
        Span::raw(format!(" $X={} $Y={} ", device.x, device.y)),
    ]);
    let room = usize::from(area.width).saturating_sub(status.width() + 17);
    border.subtitle(tabs(canvas.theme, &devices, shown, room)).top_right(status).draw(canvas, area);
}

/// As many tabs as fit in `room` columns, with the shown one among them.
fn tabs(theme: &Theme, devices: &[DeviceView], shown: usize, room: usize) -> Vec<Span<'static>> {
    let tab = |(index, device): (usize, &DeviceView)| {
        let name = if device.is_terminal() {
            "terminal"
        } else {
            device.name.rsplit('/').next().unwrap_or_default()
        };
        let name = text::fit(name, TAB_WIDTH);
        let in_use = if device.current { " (in use)" } else { "" };
        match devices.len() {
            1 => Span::raw(name),
            _ if index == shown => Span::styled(format!("[{name}{in_use}]"), theme.accent.bold()),
            _ => Span::raw(name + in_use),
        }
    };
    let tabs: Vec<Span> = devices.iter().enumerate().map(tab).collect();
    let width = |tabs: &[Span]| tabs.iter().map(|tab| tab.width() + 3).sum::<usize>();
    let first = (0..shown).find(|&first| width(&tabs[first..=shown]) <= room).unwrap_or(shown);
    let last = (shown..tabs.len()).rev().find(|&last| width(&tabs[first..=last]) <= room).unwrap_or(shown);
    let more = |is_cut: bool| is_cut.then(|| Span::raw("…"));
    let kept =
        more(first > 0).into_iter().chain(tabs[first..=last].to_vec()).chain(more(last + 1 < tabs.len()));
    kept.flat_map(|tab| [Span::raw(" · "), tab]).skip(1).collect()
}

fn terminal(canvas: &mut Canvas, area: Rect, screen: Screen<'_>, viewport: &mut Viewport, has_keys: bool) {
    let (theme, cursor) = (canvas.theme, screen.cursor());
    let top = viewport.terminal_top(screen, area.height.into());
    let left = (cursor.column + 1).saturating_sub(area.width.into());
    for (y, row) in (area.top()..area.bottom()).zip(top..) {
        for (x, (column, cell)) in
            (area.left()..area.right()).zip(screen.row(row).into_iter().enumerate().skip(left))
        {
            let Some(target) = canvas.buffer.cell_mut((x, y)) else { continue };
            // The real terminal must move on by as many columns as the emulated one did.
            let fits = cell.character.width() == Some(cell.width.into())
                && x + u16::from(cell.width) <= area.right();
            target.set_char(match cell.character {
                _ if cell.width == 0 => ' ',
                character if fits && !text::is_unsafe(character) => character,
                _ => char::REPLACEMENT_CHARACTER,
            });
            target.set_style(style(theme, cell.style));
            if cursor.visible && (row, column) == (cursor.row, cursor.column) {
                target.set_style(
                    theme.base.patch(if has_keys { theme.current } else { theme.muted }).reversed(),
                );
            }
        }
    }
}

fn style(theme: &Theme, style: device::Style) -> Style {
    let color = |color| match color {
        device::Color::Indexed(index) => Color::Indexed(index),
        device::Color::Rgb(red, green, blue) => theme.depth.rgb(red, green, blue),
    };
    let colors = theme.legible(style.foreground.map(color), style.background.map(color));
    let modifiers = [
        (style.bold, Modifier::BOLD),
        (style.faint, Modifier::DIM),
        (style.italic, Modifier::ITALIC),
        (style.underline, Modifier::UNDERLINED),
        (style.strikethrough, Modifier::CROSSED_OUT),
        (style.blink, Modifier::SLOW_BLINK),
        (style.inverse, Modifier::REVERSED),
    ];
    colors.add_modifier(
        modifiers.into_iter().filter(|(is_set, _)| *is_set).map(|(_, modifier)| modifier).collect(),
    )
}

fn records(canvas: &mut Canvas, area: Rect, records: &Records<'_>, viewport: &mut Viewport) {
    let (theme, height) = (canvas.theme, usize::from(area.height));
    if records.records.is_empty() {
        return canvas
            .lines(area, [Line::styled("Nothing has passed through this device yet.", theme.muted)]);
    }
    // Records are wrapped from the last one back, and only as far as the view can reach.
    let reach = height.saturating_add(viewport.scrolled.min(0).unsigned_abs());
    let latest_first = records
        .records
        .iter()
        .rev()
        .flat_map(|record| rows(theme, record, area.width.into()).into_iter().rev());
    let earlier = records.more.then(|| Line::styled("(earlier records are not shown)", theme.muted));
    let rows: Vec<Line> = latest_first.chain(earlier).take(reach).collect();
    let top = viewport.records_top(rows.len(), height);
    canvas.lines(area, rows.into_iter().rev().skip(top));
}

fn rows(theme: &Theme, record: &Record<'_>, width: usize) -> Vec<Line<'static>> {
    let label = if record.unwritten.is_empty() { "" } else { UNWRITTEN };
    let parts = [
        (record.written, Style::new()),
        (record.unwritten, theme.changed.underlined()),
        (label.as_bytes(), theme.muted),
    ];
    let mut glyphs = Vec::new();
    for (bytes, style) in parts {
        glyphs.extend(text::glyphs(bytes).into_iter().map(|glyph| {
            let style = if glyph.is_control { theme.muted.patch(style) } else { style };
            text::Glyph { style, ..glyph }
        }));
    }
    text::wrap(&glyphs, width, width).into_iter().map(|row| text::line(&glyphs[row])).collect()
}
