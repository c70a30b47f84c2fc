//! What has passed through a device: as records with their control characters, or as bytes.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::Marks;
use crate::device::{Record, Records};
use crate::tui::panes::device::output::byte_matches;
use crate::tui::state::{HitTarget, OutputPosition};
use crate::tui::text::{self, Glyph};
use crate::tui::theme::Theme;
use crate::tui::widgets::Canvas;

const UNWRITTEN: &str = " ◂ not yet written";
const NOTHING: &str = "Nothing has passed through this device yet.";

/// The offset of a glyph that stands for no byte of the log.
pub const NOWHERE: usize = usize::MAX;

/// Returns the window's rows that have something new.
pub fn records(canvas: &mut Canvas, area: Rect, records: &Records<'_>, marks: Marks) -> Vec<u16> {
    let (theme, height) = (canvas.theme, usize::from(area.height));
    if records.records.is_empty() {
        canvas.lines(area, [Line::styled(NOTHING, theme.muted)]);
        return Vec::new();
    }
    // Records are wrapped from the last one back, and only as far as the view can reach.
    let reach = height.saturating_add(marks.viewport.scrolled.min(0).unsigned_abs());
    let picked = marks.picked_byte();
    let mut rows = Vec::new();
    let mut latest_first = records.records.iter().rev().peekable();
    while let Some(record) = latest_first.next_if(|record| {
        rows.len() < reach || picked.is_some_and(|offset| offset < record.offset + record.written.len())
    }) {
        let glyphs = record_glyphs(theme, record, &marks);
        let wrapped = text::wrap(&glyphs, area.width.into(), area.width.into());
        rows.extend(wrapped.into_iter().rev().map(|row| glyphs[row].to_vec()));
    }
    if records.more && latest_first.peek().is_none() {
        rows.push(label("(earlier records are not shown)", theme.muted));
    }
    rows.reverse();
    let picked = picked
        .and_then(|offset| rows.iter().rposition(|row| row.first().is_some_and(|it| it.offset <= offset)));
    let top = marks.viewport.rows_top(rows.len(), height, picked);
    draw(canvas, area, rows.into_iter().skip(top), marks.fresh_from)
}

fn record_glyphs(theme: &Theme, record: &Record<'_>, marks: &Marks) -> Vec<Glyph> {
    let found = marks.found(record.written, record.offset);
    let mut glyphs = text::glyphs(record.written);
    for glyph in &mut glyphs {
        glyph.offset += record.offset;
        let own = if glyph.is_control { theme.muted } else { Style::new() };
        glyph.style = marks.of_byte(theme, own, glyph.offset, &found);
    }
    if !record.unwritten.is_empty() {
        let held = |glyph| Glyph { offset: NOWHERE, style: theme.changed.underlined(), ..glyph };
        glyphs.extend(text::glyphs(record.unwritten).into_iter().map(held));
        glyphs.extend(label(UNWRITTEN, theme.muted));
    }
    glyphs
}

/// Returns the window's rows that have something new.
pub fn bytes(canvas: &mut Canvas, area: Rect, log: &[u8], marks: Marks) -> Vec<u16> {
    let theme = canvas.theme;
    if log.is_empty() {
        canvas.lines(area, [Line::styled(NOTHING, theme.muted)]);
    }
    let per_row = text::bytes_per_row(area.width.into());
    marks.viewport.bytes_per_row = per_row;
    let picked = marks.picked_byte().map(|offset| offset / per_row);
    let top = marks.viewport.rows_top(log.len().div_ceil(per_row), area.height.into(), picked);
    let shown = log.get(top * per_row..).unwrap_or_default();
    let shown = &shown[..shown.len().min(per_row * usize::from(area.height))];
    let found = marks.found(shown, top * per_row);
    let rows = shown.chunks(per_row).zip((top * per_row..).step_by(per_row)).map(|(bytes, start)| {
        let parts = text::hex_row(start, bytes, per_row).into_iter();
        parts
            .map(|(offset, text)| {
                let style =
                    offset.map_or(theme.muted, |offset| marks.of_byte(theme, Style::new(), offset, &found));
                Glyph { text, offset: offset.unwrap_or(NOWHERE), is_control: false, style }
            })
            .collect()
    });
    draw(canvas, area, rows, marks.fresh_from)
}

pub fn label(words: &str, style: Style) -> Vec<Glyph> {
    text::glyphs(words.as_bytes())
        .into_iter()
        .map(|glyph| Glyph { offset: NOWHERE, style, ..glyph })
        .collect()
}

pub fn draw(
    canvas: &mut Canvas,
    area: Rect,
    rows: impl Iterator<Item = Vec<Glyph>>,
    fresh_from: usize,
) -> Vec<u16> {
    let mut fresh_rows = Vec::new();
    for (area, glyphs) in area.rows().zip(rows) {
        canvas.lines(area, [text::line(&glyphs)]);
        let mut x = area.x;
        for glyph in &glyphs {
            let own = Rect::new(x, area.y, glyph.width() as u16, 1);
            if glyph.offset != NOWHERE {
                canvas
                    .on_click(own.intersection(area), HitTarget::Output(OutputPosition::Byte(glyph.offset)));
            }
            x = own.right();
        }
        let is_fresh = glyphs.iter().any(|glyph| (fresh_from..NOWHERE).contains(&glyph.offset));
        fresh_rows.extend(is_fresh.then_some(area.y));
    }
    fresh_rows
}

impl Marks<'_> {
    pub fn picked_byte(&self) -> Option<usize> {
        if let Some(OutputPosition::Byte(offset)) = self.pick { Some(offset) } else { None }
    }

    /// The matches of the search among `bytes`, which are at `start` in the log.
    pub fn found(&self, bytes: &[u8], start: usize) -> Vec<Range<usize>> {
        let matches = self.search.into_iter().flat_map(|text| byte_matches(bytes, text));
        matches.map(|at| start + at.start..start + at.end).collect()
    }

    pub fn of_byte(&self, theme: &Theme, style: Style, offset: usize, found: &[Range<usize>]) -> Style {
        let is_found =
            found.get(found.partition_point(|at| at.end <= offset)).is_some_and(|at| at.start <= offset);
        Self::apply(theme, style, offset >= self.fresh_from, is_found, self.picked_byte() == Some(offset))
    }
}
