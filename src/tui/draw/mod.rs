//! Painting. It reads the state, and changes only what depends on the window: how far views are scrolled.

mod border;
mod changes;
mod device;
mod editor;
mod header;
mod hints;
mod layout;
mod lesson;
mod markdown;
mod notice;
mod overlay;
mod source;
mod stack;
mod stage;
mod start;
mod values;
mod variables;

use layout::{Layout, Needs};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::Theme;
use super::highlight::Highlighter;
use super::state::{Overlay, Pane, Screen, Spot, Spots, StackItem, Workbench};

/// With fewer rows than this, a lesson leaves out the fourth pane until it is asked for.
const ROOM_FOR_STACK: u16 = 20;

pub struct Painter {
    theme: Theme,
    highlighter: Highlighter,
}

impl Painter {
    pub fn new(theme: Theme) -> Self {
        Self { theme, highlighter: Highlighter::default() }
    }

    pub fn paint(&mut self, screen: &mut Screen, buffer: &mut Buffer) -> Spots {
        buffer.set_style(buffer.area, self.theme.base);
        let mut canvas = Canvas { buffer, theme: &self.theme, spots: Spots::default() };
        match screen {
            Screen::Start(start) => start::draw(&mut canvas, start),
            Screen::Workbench(bench) => workbench(&mut canvas, bench, &mut self.highlighter),
        }
        defuse(canvas.buffer);
        canvas.spots
    }
}

/// Whatever a view has let through, no cell may hold what a terminal would obey or XML would refuse.
fn defuse(buffer: &mut Buffer) {
    let is_unsafe = |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    for cell in buffer.content.iter_mut().filter(|cell| cell.symbol().contains(is_unsafe)) {
        cell.set_char(char::REPLACEMENT_CHARACTER);
    }
}

/// Where every view paints, and with what.
struct Canvas<'a> {
    buffer: &'a mut Buffer,
    theme: &'a Theme,
    spots: Spots,
}

impl Canvas<'_> {
    /// Says what a click in `area` means. It covers the spots that were marked there before.
    fn spot(&mut self, area: Rect, spot: Spot) {
        self.spots.mark(area, spot);
    }

    /// Marks a spot in each row of `area`, for as far as they fit.
    fn spots(&mut self, area: Rect, spots: impl IntoIterator<Item = Spot>) {
        area.rows().zip(spots).for_each(|(row, spot)| self.spot(row, spot));
    }

    /// Paints a line in each row of `area`, for as far as they fit.
    fn lines<'a>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
        for (row, line) in area.rows().zip(lines) {
            line.render(row, self.buffer);
        }
    }
}

fn workbench(canvas: &mut Canvas, bench: &mut Workbench, highlighter: &mut Highlighter) {
    let window = canvas.buffer.area;
    let notice = match &bench.overlay {
        Some(Overlay::Prompt(prompt)) => {
            vec![overlay::guidance(canvas.theme, prompt, bench, window.width.into())]
        }
        Some(Overlay::Pager(_)) => Vec::new(),
        None if let Some(progress) = variables::progress(bench) => {
            notice::rows(canvas.theme, Some(&progress), window)
        }
        _ => notice::rows(canvas.theme, bench.notice.as_ref(), window),
    };
    let needs = Needs {
        focus: bench.focus,
        splits: bench.splits,
        terminal: bench.session.terminal.get(),
        is_zoomed: bench.shows_one_pane()
            && !matches!(
                bench.overlay,
                Some(Overlay::Pager(_) | Overlay::Changes(..) | Overlay::Detail(_) | Overlay::Picker(_))
            ),
        notice_rows: notice.len() as u16,
        device_rows: bench.device.rows_in_use(&bench.session.debugger) as u16,
        stack_rows: StackItem::all(bench.debugger()).len() as u16,
    };
    let mut layout = Layout::new(window, needs);
    header::draw(canvas, layout.header, bench);
    if let Some(Overlay::Pager(pager)) = &mut bench.overlay {
        overlay::pager(canvas, layout.body, pager);
    } else if let Some(Overlay::Detail(detail)) = &mut bench.overlay {
        overlay::detail(canvas, layout.body, detail);
    } else if let Some(Overlay::Picker(picker)) = &mut bench.overlay {
        overlay::picker(canvas, layout.body, picker);
    } else if let Some(Overlay::Changes(changes, list)) = &mut bench.overlay {
        changes::draw(canvas, layout.body, changes, list);
    } else if let (Some(Overlay::Lessons(list)), Some(class)) = (&mut bench.overlay, &bench.class) {
        lesson::list(canvas, layout.body, class, list);
    } else {
        if bench.stage.chosen.is_some() {
            layout.drop_stack();
        } else if let Some(class) = bench.class.as_ref().filter(|_| layout.panes.len() > 1) {
            let rest = lesson::pane(canvas, layout.body, class);
            layout.confine(rest, needs);
            if rest.height < ROOM_FOR_STACK && bench.focus != Pane::Stack {
                layout.drop_stack();
            }
        }
        layout.panes.iter().for_each(|&(pane, area)| canvas.spot(area, Spot::Pane(pane)));
        layout.borders().for_each(|(area, spot)| canvas.spot(area, spot));
        for &(pane, area) in &layout.panes {
            match pane {
                Pane::Source if let Some(Overlay::Editor(editor)) = &mut bench.overlay => {
                    editor::draw(canvas, area, editor)
                }
                Pane::Source => source::draw(canvas, area, bench, highlighter),
                Pane::Variables if bench.stage.chosen.is_some() => {
                    stage::variables(canvas, area, &bench.stage, bench.focus)
                }
                Pane::Variables => variables::draw(canvas, area, bench),
                Pane::Device => device::draw(canvas, area, bench),
                Pane::Stack => stack::draw(canvas, area, bench),
            }
        }
    }
    canvas.lines(layout.notice, notice);
    match &mut bench.overlay {
        Some(Overlay::Prompt(prompt)) => overlay::prompt(canvas, layout.hints, prompt),
        _ => {
            let rest = stage::keys(canvas, layout.hints, &bench.stage);
            hints::draw(canvas, rest, hints::of(bench), &bench.preferences.keymap)
        }
    }
}
