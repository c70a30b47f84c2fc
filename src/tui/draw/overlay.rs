//! The prompt, the pager, the detail view and the list of places.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use unicode_width::UnicodeWidthStr;

use super::border::Border;
use super::layout::{cut_bottom, cut_right};
use super::{Canvas, lesson, markdown};
use crate::tui::state::{Detail, PageLine, Pager, Pane, Picker, Prompt, Purpose, Spot, Workbench};
use crate::tui::{Theme, text};

const KEYS_WIDTH: usize = 13;
const COMMAND_WIDTH: usize = 23;

pub fn prompt(canvas: &mut Canvas, area: Rect, prompt: &mut Prompt) {
    let sign = match prompt.purpose {
        Purpose::Command => " :",
        Purpose::Code => " > ",
        Purpose::Search => " /",
        Purpose::Condition(_) => " if ",
        Purpose::Filter => " |",
        Purpose::Value { ref reference, .. } => {
            &format!(" {}=", text::fit(reference, (area.width / 2).into()))
        }
        Purpose::Addition => " add ",
        Purpose::Delimiter(_) => " delimiter ",
        Purpose::Guess(_) => " Your guess: ",
    };
    let (label, field) = cut_right(area, area.width.saturating_sub(sign.width() as u16));
    canvas.lines(label, [Line::styled(sign, canvas.theme.accent.bold())]);
    prompt.editor.set_cursor_line_style(Style::new());
    if !field.is_empty() {
        prompt.editor.render(field, canvas.buffer);
    }
}

/// The line above the prompt, which says what can be typed.
pub fn guidance(theme: &Theme, prompt: &Prompt, bench: &Workbench, width: usize) -> Line<'static> {
    let examples = || bench.variables.tree.nodes(bench.debugger().variables()).examples();
    let such_as = |example: Option<&str>| example.map(|it| format!(", such as {it}")).unwrap_or_default();
    let guidance = match (&prompt.purpose, prompt.candidates().as_slice()) {
        _ if !prompt.offers.is_empty() => prompt.offers[..prompt.offers.len().min(width)].join("  "),
        (Purpose::Command, []) => "Enter runs it. Esc cancels.".into(),
        (Purpose::Command, [only]) => format!("{}  {}", only.usage, only.summary),
        (Purpose::Command, several) => several.iter().map(|spec| spec.name).collect::<Vec<_>>().join("  "),
        (Purpose::Code, _) if bench.is_stuck() && bench.debugger().location().is_some() => {
            "Code to run here, to mend the cause. Then c tries again.".into()
        }
        (Purpose::Code, _) => "Code to run in the paused program. ↑ recalls. Esc cancels.".into(),
        (Purpose::Search, _) => {
            let what = match bench.focus {
                Pane::Variables => "A reference to go to, or text to find.",
                Pane::Device => "Search the output.",
                Pane::Source | Pane::Stack => "Search the source.",
            };
            let last = bench.history.of(&Purpose::Search).last();
            last.map_or(what.into(), |last| format!("{what} Enter alone finds the next `{last}`."))
        }
        (Purpose::Filter, _) => {
            let patterns = examples().filter.map(|it| format!(", or ranges and patterns such as {it}"));
            format!("Text{}. Enter alone shows all.", patterns.unwrap_or_default())
        }
        (Purpose::Value { .. }, _) => "Any expression. Text goes in quotation marks. Esc cancels.".into(),
        (Purpose::Addition, _) => {
            format!("A reference, = and an expression{}.", such_as(examples().addition))
        }
        (Purpose::Delimiter(_), _) => {
            format!("The text between the pieces{}.", such_as(examples().delimiter))
        }
        (Purpose::Guess(prediction), _) => {
            let question =
                format!(" Predict: what is {} here? Enter answers, Esc skips.", prediction.expression);
            return Line::styled(text::fit(&question, width), theme.current.bold());
        }
        (Purpose::Condition(_), _) => "Break at the cursor when this is true. Empty means always.".into(),
    };
    Line::styled(text::fit(&format!(" {guidance}"), width), theme.muted)
}

pub fn pager(canvas: &mut Canvas, area: Rect, pager: &mut Pager) {
    let border = Border::new(text::fit(&pager.title, area.width.saturating_sub(4).into()), true);
    page(canvas, area, pager, border);
}

pub fn detail(canvas: &mut Canvas, area: Rect, detail: &mut Detail) {
    let (theme, tabs) = (canvas.theme, detail.tabs());
    let room =
        usize::from(area.width).saturating_sub(tabs.iter().map(|tab| tab.len() + 3).sum::<usize>() + 8);
    let border = Border::new(text::fit(&detail.reference, room.max(8)), true);
    let (mut spans, mut x) = (Vec::new(), area.x + border.subtitle_offset());
    for (index, tab) in tabs.into_iter().enumerate() {
        let span = match index == detail.tab {
            true => Span::styled(format!("[{tab}]"), theme.accent.bold()),
            false => Span::raw(format!(" {tab} ")),
        };
        let own = Rect::new(x, area.y, span.width() as u16, 1);
        canvas.spot(own.intersection(area), Spot::Item(index));
        x = own.right();
        spans.push(span);
    }
    let kind = Some(&detail.decoded.kind).filter(|kind| !kind.is_empty()).map(|kind| format!(" {kind} "));
    let border = border.subtitle(spans).top_right(kind.unwrap_or_default());
    page(canvas, area, detail.page(area.width.saturating_sub(4).into()), border);
}

pub fn picker(canvas: &mut Canvas, area: Rect, picker: &mut Picker) {
    let theme = canvas.theme;
    let border = Border::new(text::fit(&picker.title, area.width.saturating_sub(4).into()), true);
    let inside = border.inside(area);
    let (field, list) = cut_bottom(inside, inside.height.saturating_sub(1));
    let query = [
        Span::styled(" › ", theme.accent.bold()),
        Span::raw(&picker.query),
        Span::styled(" ", Style::new().reversed()),
    ];
    canvas.lines(field, [Line::from_iter(query)]);
    let shown = picker.list.window(picker.matches.len(), list.height.into());
    let rows = shown.clone().map(|index| {
        let (sign, style) =
            if index == picker.list.cursor { (" ▶ ", theme.selection) } else { ("   ", Style::new()) };
        let place = text::fit(&picker.matches[index], list.width.saturating_sub(3).into());
        Line::from(vec![Span::styled(sign, theme.current), Span::raw(place)]).style(style)
    });
    canvas.lines(list, rows);
    canvas.spots(list, shown.clone().map(Spot::Item));
    let count = format!(" {} ", text::counted(picker.matches.len() as u64, "place"));
    border.top_right(count).more(shown.start > 0, shown.end < picker.matches.len()).draw(canvas, area);
}

fn page(canvas: &mut Canvas, area: Rect, pager: &mut Pager, border: Border) {
    let theme = canvas.theme;
    let inside = border.inside(area).inner(Margin::new(1, 0));
    let (width, height) = (inside.width.into(), inside.height.into());
    let top = pager.top(height, |line| rows(theme, line, width).len());
    let lines = pager.lines.iter().skip(top.line).flat_map(|line| rows(theme, line, width));
    let shown: Vec<Line> = lines.skip(top.row).take(height + 1).collect();
    border.more(top.line + top.row > 0, shown.len() > height).draw(canvas, area);
    canvas.lines(inside, shown);
}

fn rows(theme: &Theme, line: &PageLine, width: usize) -> Vec<Line<'static>> {
    match line {
        PageLine::Heading(heading) => vec![Line::styled(text::safe(heading), theme.current.bold())],
        PageLine::Text(line) => text::paragraph(line, width).into_iter().map(Line::from).collect(),
        PageLine::Field { label, text } => {
            let labels = std::iter::once(label.clone()).chain(std::iter::repeat(" ".repeat(label.len())));
            let rows = text::paragraph(text, width.saturating_sub(label.len())).into_iter().zip(labels);
            rows.map(|(row, label)| Line::from(vec![Span::styled(label, theme.accent), Span::raw(row)]))
                .collect()
        }
        PageLine::Bytes { start, bytes, per_row } => {
            let style = |offset: Option<usize>| offset.map_or(theme.muted, |_| Style::new());
            let parts = text::hex_row(*start, bytes, *per_row).into_iter();
            vec![parts.map(|(offset, part)| Span::styled(part, style(offset))).collect()]
        }

        PageLine::Aside(line) => {
            text::paragraph(line, width).into_iter().map(|row| Line::styled(row, theme.muted)).collect()
        }
        PageLine::Markdown(text) => markdown::rows(theme, text, width),
        PageLine::Code { text, is_new } => {
            let (sign, style) = if *is_new { ('+', theme.success.bold()) } else { (' ', Style::new()) };
            let rows = text::paragraph(text, width.saturating_sub(3));
            rows.into_iter().map(|row| Line::styled(format!("{sign} │{row}"), style)).collect()
        }
        PageLine::Columns([left, right]) => {
            lesson::pair(theme, [Some(left), Some(right)], Style::new().bold(), width)
        }
        PageLine::Pair([left, right]) => {
            lesson::pair(theme, [left.as_deref(), right.as_deref()], Style::new(), width)
        }
        PageLine::Key { keys, command, meaning } => {
            let command =
                if command.is_empty() { String::new() } else { format!("{command:COMMAND_WIDTH$} ") };
            let keys = Span::styled(format!("{keys:KEYS_WIDTH$}"), theme.accent.bold());
            let lead = Line::from(vec![keys, Span::styled(command, Style::new().bold())]);
            // In a narrow window the meaning goes under its keys.
            let indent = if lead.width() * 2 <= width { lead.width() } else { 2 };
            let mut meaning = text::paragraph(meaning, width.saturating_sub(indent)).into_iter();
            let first =
                if indent == lead.width() { meaning.next().unwrap_or_default() } else { String::new() };
            let rest = meaning.map(|row| Line::from(" ".repeat(indent) + &row));
            [lead + Span::raw(first)].into_iter().chain(rest).collect()
        }
    }
}
