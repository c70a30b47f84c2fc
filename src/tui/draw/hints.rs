//! The bottom line: the keys that are of use just now, for as many as there is room.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use crate::debugger::{COMMANDS, Spec};
use crate::tui::state::{Pane, StackItem, Workbench};

#[derive(Clone, PartialEq, Eq)]
pub struct Hint {
    key: String,
    word: &'static str,
}

impl Hint {
    pub fn new(key: &str, word: &'static str) -> Self {
        Self { key: key.into(), word }
    }

    fn of_command(spec: &Spec) -> Option<Self> {
        Some(Self { key: spec.bindings.first()?.key.to_string(), word: spec.hint.unwrap_or(spec.name) })
    }

    /// The hints for these commands of the debugger's table.
    pub fn named<const N: usize>(names: [&str; N]) -> Vec<Self> {
        names.into_iter().filter_map(Spec::named).filter_map(Self::of_command).collect()
    }

    fn width(&self) -> usize {
        self.key.width() + self.word.width() + 3
    }
}

pub struct Hints {
    /// The most useful first. The last ones are dropped if there is no room.
    pub offers: Vec<Hint>,
    /// The ways out, which stay.
    pub exits: Vec<Hint>,
}

pub fn of(bench: &Workbench) -> Hints {
    if bench.overlay.is_some() {
        let offers = vec![Hint::new("↑↓", "scroll"), Hint::new("Space", "page"), Hint::new(":", "command")];
        return Hints { offers, exits: vec![Hint::new("Esc", "close")] };
    }
    if bench.keyboard.is_programs() {
        let offers = vec![
            Hint::new("Keys", "go to the program"),
            Hint::new("Ctrl-C", if bench.waits_for_keys() { "interrupt" } else { "pause" }),
            Hint::new("Ctrl-\\", if bench.shows_one_pane() { "unzoom" } else { "zoom" }),
            Hint::new("Ctrl-]", "send Esc"),
        ];
        return Hints { offers, exits: vec![Hint::new("Esc", "leave")] };
    }
    let exits = Hint::named(["help", "quit"]);
    let mut offers = of_view(bench);
    offers.extend(of_program(bench).into_iter().filter(|hint| !exits.contains(hint)));
    offers.extend([Hint::new(":", "command"), Hint::new("Tab", "pane")]);
    Hints { offers, exits }
}

fn of_view(bench: &Workbench) -> Vec<Hint> {
    let of_pane = match bench.focus {
        Pane::Source => None,
        Pane::Variables => Some(Hint::new("←→", "fold")),
        Pane::Device if bench.device.tabs(bench.debugger()).0.len() > 1 => Some(Hint::new("←→", "device")),
        Pane::Device => Some(Hint::new("↑↓", "scroll")),
        Pane::Stack => match StackItem::all(bench.debugger()).get(bench.stack.cursor) {
            Some(StackItem::Job { .. }) => Some(Hint::new("Enter", "switch job")),
            Some(StackItem::Breakpoint(_)) => Some(Hint::new("d", "delete")),
            _ => Some(Hint::new("↑↓", "frame")),
        },
    };
    bench.is_zoomed.then(|| Hint::new("z", "unzoom")).into_iter().chain(of_pane).collect()
}

fn of_program(bench: &Workbench) -> Vec<Hint> {
    let pause = Hint::new("Ctrl-C", "pause");
    if bench.waits_for_keys() {
        let answer = Hint::new(&Pane::Device.digit().to_string(), "type to the program");
        [answer, pause].into_iter().chain(Hint::named(["reverse-step"])).collect()
    } else if !bench.is_paused() {
        let can_type = matches!(bench.focus, Pane::Source | Pane::Device);
        [pause].into_iter().chain(can_type.then(|| Hint::new("Enter", "type to the program"))).collect()
    } else if bench.is_stuck() {
        Hint::named(["reverse-step", "restart", "exec"])
    } else {
        COMMANDS.iter().filter(|spec| spec.hint.is_some()).filter_map(Hint::of_command).collect()
    }
}

pub fn draw(canvas: &mut Canvas, area: Rect, Hints { offers, exits }: Hints) {
    let mut used: usize = exits.iter().map(Hint::width).sum();
    let fits = |hint: &Hint| {
        used += hint.width();
        used <= usize::from(area.width) + 1
    };
    let spans = offers.into_iter().take_while(fits).chain(exits).flat_map(|Hint { key, word }| {
        [Span::styled(format!(" {key}"), canvas.theme.accent.bold()), Span::raw(format!(" {word} "))]
    });
    let line: Line = spans.collect();
    canvas.lines(area, [line]);
}
