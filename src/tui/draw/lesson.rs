//! The Lesson pane, the list of lessons, and expected beside actual.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::border::Border;
use super::layout::{cut_bottom, cut_right};
use super::{Canvas, markdown};
use crate::tui::state::{Class, List, Spot};
use crate::tui::{Theme, text};

/// What the other panes keep: a whole terminal's width beside the lesson, or these rows below it.
const OTHERS_WIDTH: u16 = 82;
const OTHERS_HEIGHT: u16 = 13;
const COLUMN_WIDTH: std::ops::RangeInclusive<u16> = 38..=64;
const BORDERS: u16 = 2;

/// Draws the pane beside the others where there is room, or else above them. Returns what is left of `body`.
pub fn pane(canvas: &mut Canvas, body: Rect, class: &Class) -> Rect {
    let (theme, lesson) = (canvas.theme, class.room.lesson());
    let task = if lesson.task.trim().is_empty() { &lesson.text } else { &lesson.task };
    let rows_of = |markdown: &str, width: u16| {
        markdown::rows(theme, markdown, width.saturating_sub(2 * BORDERS).into())
    };
    let spare = body.width.saturating_sub(OTHERS_WIDTH);
    let (area, rest, rows) = if spare >= *COLUMN_WIDTH.start() {
        let (rest, area) =
            cut_right(body, (body.width / 3).clamp(*COLUMN_WIDTH.start(), spare.min(*COLUMN_WIDTH.end())));
        let whole = format!("## Your task\n{task}\n\n## The lesson\n{}", lesson.text);
        (area, rest, rows_of(if task == &lesson.text { task } else { &whole }, area.width))
    } else {
        let rows = rows_of(task, body.width);
        let height = (rows.len().min(usize::from(body.height / 3)) as u16 + BORDERS)
            .min(body.height.saturating_sub(OTHERS_HEIGHT));
        if height <= BORDERS {
            return body;
        }
        let (area, rest) = cut_bottom(body, body.height - height);
        (area, rest, rows)
    };
    let border = Border::new(text::fit(&class.title(), area.width.saturating_sub(3).into()), false);
    let inside = border.inside(area).inner(Margin::new(1, 0));
    let offer =
        if rows.len() > inside.height.into() { " T shows the rest " } else { " T read   O all lessons " };
    canvas.lines(inside, rows);
    canvas.spot(area, Spot::Key("T".into()));
    border.bottom_right(offer).draw(canvas, area);
    rest
}

pub fn list(canvas: &mut Canvas, area: Rect, class: &Class, list: &mut List) {
    let (theme, room) = (canvas.theme, &class.room);
    let lessons = &room.course().lessons;
    let border = Border::new(format!("Lessons: {} of {} solved", room.solved(), lessons.len()), true);
    let inside = border.inside(area);
    let shown = list.window(lessons.len(), inside.height.into());
    let rows = shown.clone().map(|index| {
        let (sign, style) =
            if index == list.cursor { (" ▶", theme.selection) } else { ("  ", Style::new()) };
        let mark = if room.is_solved(&lessons[index]) { " ✓ " } else { "   " };
        let spans = [
            Span::styled(sign, theme.current),
            Span::styled(format!("{:>3}", index + 1), theme.muted),
            Span::styled(mark, theme.success),
            Span::raw(text::safe(&lessons[index].title)),
        ];
        Line::from_iter(spans).style(style)
    });
    canvas.lines(inside, rows);
    canvas.spots(inside, shown.clone().map(Spot::Item));
    border.more(shown.start > 0, shown.end < lessons.len()).draw(canvas, area);
}

/// Two texts side by side. From the first character that differs they are marked, with their spaces shown.
pub fn pair(theme: &Theme, sides: [Option<&str>; 2], style: Style, width: usize) -> Vec<Line<'static>> {
    let (half, is_heading) = (width.saturating_sub(3) / 2, style != Style::new());
    let glyphs = sides.map(|side| text::glyphs(side.unwrap_or_default().as_bytes()));
    let common = glyphs[0].iter().zip(&glyphs[1]).take_while(|(left, right)| left.text == right.text).count();
    let differs = !is_heading && sides[0] != sides[1];
    let [left, right] = [(0, theme.success), (1, theme.error)].map(|(side, marked)| {
        let mut glyphs = glyphs[side].clone();
        for glyph in glyphs.iter_mut().skip(common).filter(|_| differs) {
            glyph.style = marked.bold();
            glyph.text = glyph.text.replace(' ', "·");
        }
        match sides[side] {
            None => vec![Line::styled("(no line)", theme.muted)],
            Some(_) => {
                text::wrap(&glyphs, half, half).into_iter().map(|row| text::line(&glyphs[row])).collect()
            }
        }
    });
    let row = |index: usize| {
        let [left, right] = [&left, &right].map(|side| side.get(index).cloned().unwrap_or_default());
        let gap = Span::raw(" ".repeat(half.saturating_sub(left.width())));
        let sign =
            if differs { Span::styled(" ≠ ", theme.error) } else { Span::styled(" │ ", theme.border) };
        let styled =
            |line: Line<'static>| line.spans.into_iter().map(move |span| span.patch_style(line.style));
        Line::from_iter(styled(left).chain([gap, sign]).chain(styled(right))).style(style)
    };
    (0..left.len().max(right.len())).map(row).collect()
}
