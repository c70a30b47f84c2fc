//! The prompt and the pager.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::Canvas;
use super::border::Border;
use super::layout::cut_right;
use crate::tui::state::{PageLine, Pager, Prompt, Purpose, Workbench};
use crate::tui::{Theme, text};

const KEYS_WIDTH: usize = 13;
const COMMAND_WIDTH: usize = 23;

pub fn prompt(canvas: &mut Canvas, area: Rect, prompt: &mut Prompt) {
    let sign = match prompt.purpose {
        Purpose::Command => " :",
        Purpose::Code => " > ",
        Purpose::Search => " /",
        Purpose::Condition(_) => " if ",
    };
    let (label, field) = cut_right(area, area.width.saturating_sub(sign.len() as u16));
    canvas.lines(label, [Line::styled(sign, canvas.theme.accent.bold())]);
    prompt.editor.set_cursor_line_style(Style::new());
    if !field.is_empty() {
        prompt.editor.render(field, canvas.buffer);
    }
}

/// The line above the prompt, which says what can be typed.
pub fn guidance(theme: &Theme, prompt: &Prompt, bench: &Workbench, width: usize) -> Line<'static> {
    let guidance = match (&prompt.purpose, prompt.candidates().as_slice()) {
        (Purpose::Command, []) => "Enter runs it. Esc cancels.".into(),
        (Purpose::Command, [only]) => format!("{}  {}", only.usage(), only.summary),
        (Purpose::Command, several) => several.iter().map(|spec| spec.name).collect::<Vec<_>>().join("  "),
        (Purpose::Code, _) if bench.is_stuck() && bench.debugger().location().is_some() => {
            "Code to run here, such as a SET that mends the cause. Then c tries again.".into()
        }
        (Purpose::Code, _) => "Code to run in the paused program. ↑ recalls. Esc cancels.".into(),
        (Purpose::Search, _) => match bench.history.of(&Purpose::Search).last() {
            Some(last) => format!("Search the source. Enter alone finds the next `{last}`."),
            None => "Search the source.".into(),
        },
        (Purpose::Condition(_), _) => "Break at the cursor when this is true. Empty means always.".into(),
    };
    Line::styled(text::fit(&format!(" {guidance}"), width), theme.muted)
}

pub fn pager(canvas: &mut Canvas, area: Rect, pager: &mut Pager) {
    let theme = canvas.theme;
    let border = Border::new(text::fit(&pager.title, area.width.saturating_sub(4).into()), true);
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
        PageLine::Heading(heading) => vec![Line::styled(heading.clone(), theme.current.bold())],
        PageLine::Text(line) => text::paragraph(line, width).into_iter().map(Line::from).collect(),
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
