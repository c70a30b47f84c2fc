//! The Variables pane.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use super::border::Border;
use crate::debugger::{Change, Fold, Row};
use crate::target::Entry;
use crate::tui::state::{Pane, Spot, Workbench};
use crate::tui::{Theme, text};

/// From this width on, a level of the tree is indented by two columns rather than one.
const ROOMY: usize = 44;

pub fn draw(canvas: &mut Canvas, area: Rect, bench: &mut Workbench) {
    let (theme, border) = (canvas.theme, Border::of_pane(Pane::Variables, bench.focus));
    let inside = border.inside(area);
    let (width, height) = (usize::from(inside.width), usize::from(inside.height));
    let variables = bench.session.debugger.variables();
    let mut window = bench.variables.window(variables, height);
    let killed = killed(theme, &window.killed, width);
    if killed.is_some() && window.rows.len() == height && height > 1 {
        window = bench.variables.window(variables, height - 1);
    }
    let selected = (bench.focus == Pane::Variables).then_some(window.selected);
    let rows = window.rows.iter().enumerate().map(|(index, row)| {
        line(theme, row, width).style(if selected == Some(index) { theme.selection } else { Style::new() })
    });
    canvas.lines(inside, rows.chain(killed));
    for (area, row) in inside.rows().zip(&window.rows) {
        canvas.spot(area, Spot::Variable(row.path.clone()));
        let signs = Rect { width: area.width.min(indent(row, width) as u16 + 3), ..area };
        canvas.spot(signs, Spot::Fold(row.path.clone()));
    }
    border.more(window.more_above, window.more_below).draw(canvas, area);
}

fn killed(theme: &Theme, entries: &[Entry], width: usize) -> Option<Line<'static>> {
    let names: Vec<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
    let gone = || Line::styled(text::fit(&format!("- gone: {}", names.join(", ")), width), theme.changed);
    (!names.is_empty()).then(gone)
}

fn indent(row: &Row, width: usize) -> usize {
    (if width >= ROOMY { 2 * row.depth() } else { row.depth() }).min(width / 3)
}

fn line(theme: &Theme, row: &Row, width: usize) -> Line<'static> {
    let (sign, remark) = match &row.change {
        None => (" ", None),
        Some(Change::Added) => ("+", None),
        Some(Change::Changed { was }) => ("*", Some(format!("was {was}"))),
        Some(Change::Within(entry)) => ("*", Some(entry.to_string())),
        Some(Change::GoneWithin(entry)) => ("*", Some(format!("gone: {}", entry.name))),
    };
    let fold = match row.fold {
        Fold::Open => "▾ ",
        Fold::Closed => "▸ ",
        Fold::Leaf if row.depth() == 0 => "· ",
        Fold::Leaf => "  ",
    };
    let mut line = Line::from(vec![
        Span::styled(sign, theme.changed.bold()),
        Span::styled(" ".repeat(indent(row, width)) + fold, theme.muted),
    ]);

    // The remark has a third of the row, or more if the value leaves it.
    let room = width.saturating_sub(line.width());
    let remark =
        remark.map(|remark| text::fit(&remark, (room / 3).max(room.saturating_sub(row.text().width() + 1))));
    let end = width.saturating_sub(remark.as_ref().map_or(0, |remark| remark.width() + 1));
    let remark_style =
        if matches!(row.change, Some(Change::Changed { .. })) { theme.muted } else { theme.changed };
    let (name_style, value_style) = match row.change {
        _ if row.depth() == 0 => (Style::new().bold(), Style::new()),
        Some(Change::Added | Change::Changed { .. }) => (theme.changed.bold(), theme.changed.bold()),
        Some(Change::Within(_) | Change::GoneWithin(_)) | None => (theme.accent, Style::new()),
    };
    let Entry { name, value, summary, .. } = &row.entry;
    let parts = [
        (Some(name.clone()), name_style),
        (value.as_ref().map(|value| format!("={value}")), value_style),
        (summary.as_ref().map(|summary| format!("  {summary}")), theme.muted),
    ];
    for (part, style) in parts {
        line.push_span(Span::styled(
            text::fit(&part.unwrap_or_default(), end.saturating_sub(line.width())),
            style,
        ));
    }
    if let Some(remark) = remark {
        let gap = " ".repeat(width.saturating_sub(line.width() + remark.width()));
        line.push_span(Span::styled(gap + &remark, remark_style));
    }
    line
}
