//! The bottom line: the keys that are of use just now, for as many as there is room.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use super::layout::cut_right;
use crate::present::{COMMANDS, Spec};
use crate::tui::Keymap;
use crate::tui::state::{Overlay, Pane, Sequel, Spot, StackItem, Workbench};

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
    if let Some(overlay) = &bench.overlay {
        let offers = match overlay {
            Overlay::Editor(_) => vec![Hint::new("Ctrl-S", "save and reload"), Hint::new("Ctrl-U", "undo")],
            Overlay::Picker(_) => vec![
                Hint::new("↑↓", "choose"),
                Hint::new("Enter", "go there"),
                Hint::new("Tab", "look inside"),
            ],
            Overlay::Detail(_) => {
                vec![
                    Hint::new("←→", "view"),
                    Hint::new("↑↓", "scroll"),
                    Hint::new("d", "delimiter"),
                    Hint::new("e", "edit"),
                    Hint::new("y", "copy"),
                ]
            }
            Overlay::Pager(pager) if pager.sequel == Some(Sequel::NextLesson) => {
                vec![Hint::new("Enter", "next lesson")]
            }
            Overlay::Pager(pager) if pager.sequel.is_some() => {
                let work = [
                    Hint::new("Enter", "go to the program"),
                    Hint::new("↑↓", "scroll"),
                    Hint::new("Space", "page"),
                ];
                work.into_iter().chain(Hint::named(["edit"])).chain([Hint::new("i", "hint")]).collect()
            }
            Overlay::Changes(..) | Overlay::Lessons(_) => {
                vec![Hint::new("↑↓", "choose"), Hint::new("Enter", "go there")]
            }
            Overlay::Question(question) => {
                question.choices.iter().map(|it| Hint::new(&it.key.to_string(), it.label)).collect()
            }
            _ => vec![Hint::new("↑↓", "scroll"), Hint::new("Space", "page"), Hint::new(":", "command")],
        };
        let is_question = matches!(overlay, Overlay::Question(_));
        return Hints { offers, exits: vec![Hint::new("Esc", if is_question { "cancel" } else { "close" })] };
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
    if bench.stage.cue.is_some() {
        return Hints {
            offers: vec![Hint::new("Space", "stop"), Hint::new("+", "faster"), Hint::new("-", "slower")],
            exits,
        };
    }
    if bench.variables.chore.is_some() {
        return Hints { offers: vec![Hint::new("Esc", "cancel")], exits };
    }
    let mut offers = of_view(bench);
    if bench.is_browser() {
        return Hints { offers, exits };
    }
    if bench.is_paused() && bench.debugger().bookmarks().any(|(step, _)| step > bench.debugger().step()) {
        offers.push(Hint::new("'", "next note"));
    }
    offers.extend(of_lesson(bench));
    let own: Vec<_> =
        of_program(bench).into_iter().filter(|it| !exits.contains(it) && !offers.contains(it)).collect();
    // What a program that is not paused needs comes before the pane's own keys.
    let place = if bench.is_paused() { offers.len() } else { 0 };
    offers.splice(place..place, own);
    offers.extend([Hint::new(":", "command"), Hint::new("Tab", "pane")]);
    Hints { offers, exits }
}

fn of_view(bench: &Workbench) -> Vec<Hint> {
    let of_pane = match bench.focus {
        Pane::Source => None,
        Pane::Variables if bench.variables.tree.criterion().is_some() => Some(Hint::new("Esc", "show all")),
        Pane::Variables => Some(Hint::new("←→", "fold")),
        Pane::Device if bench.device.pick.is_some() => Some(Hint::new("←→↑↓", "move")),
        Pane::Device if bench.device.tabs(bench.debugger()).0.len() > 1 => Some(Hint::new("←→", "device")),
        Pane::Device => Some(Hint::new("↑↓", "scroll")),
        Pane::Stack => match StackItem::all(bench.debugger()).get(bench.stack.cursor) {
            Some(StackItem::Job { .. }) => Some(Hint::new("Enter", "switch job")),
            Some(StackItem::Breakpoint(_)) => Some(Hint::new("d", "delete")),
            _ => Some(Hint::new("↑↓", "frame")),
        },
    };
    let more = match bench.focus {
        Pane::Device if bench.device.pick.is_some() => vec![Hint::new("W", "who printed this")],
        Pane::Device => vec![Hint::new("v", "view"), Hint::new("R", "ruler"), Hint::new("/", "find")],
        Pane::Variables => {
            let of_tree = [
                ("Enter", "value"),
                ("/", "find"),
                ("|", "filter"),
                ("e", "edit"),
                ("a", "add"),
                ("d", "kill"),
                ("U", "undo"),
                ("#", "count"),
                ("p", "pin"),
                ("y", "copy"),
            ];
            let of_tree = of_tree.into_iter().map(|(key, word)| Hint::new(key, word));
            of_tree.take(if bench.is_browser() { usize::MAX } else { 4 }).collect()
        }
        _ => Vec::new(),
    };
    bench.is_zoomed.then(|| Hint::new("z", "unzoom")).into_iter().chain(of_pane).chain(more).collect()
}

fn of_lesson(bench: &Workbench) -> Vec<Hint> {
    let moves = match bench.class {
        Some(_) if bench.is_paused() && bench.is_stuck() => Hint::named(["reverse-step", "restart", "edit"]),
        Some(_) if bench.is_paused() => Hint::named(["step", "reverse-step", "continue", "explain", "edit"]),
        _ => return Vec::new(),
    };
    [moves, vec![Hint::new("t", "test"), Hint::new("i", "hint")]].concat()
}

fn of_program(bench: &Workbench) -> Vec<Hint> {
    let pause = Hint::new("Ctrl-C", "pause");
    if bench.waits_for_keys() {
        let answer = Hint::new(&Pane::Device.digit().to_string(), "type to the program");
        [answer, pause].into_iter().chain(Hint::named(["reverse-step"])).collect()
    } else if bench.debugger().progress().is_some() {
        vec![Hint::new("Ctrl-C", "cancel")]
    } else if !bench.is_paused() {
        let can_type = matches!(bench.focus, Pane::Source | Pane::Device);
        [pause].into_iter().chain(can_type.then(|| Hint::new("Enter", "type to the program"))).collect()
    } else if bench.is_stuck() {
        Hint::named(["reverse-step", "who", "restart", "exec", "edit"])
    } else if bench.debugger().trail().is_some() {
        [vec![Hint::new("W", "the write before")], Hint::named(["step", "reverse-step", "continue", "exec"])]
            .concat()
    } else {
        COMMANDS.iter().filter(|spec| spec.hint.is_some()).filter_map(Hint::of_command).collect()
    }
}

pub fn draw(canvas: &mut Canvas, area: Rect, Hints { offers, exits }: Hints, keymap: &Keymap) {
    let own = |hint: Hint| Some(Hint { key: keymap.keys_for(&[hint.key]).into_iter().next()?, ..hint });
    let [offers, exits] = [offers, exits].map(|hints| hints.into_iter().filter_map(own).collect::<Vec<_>>());
    let mut used: usize = exits.iter().map(Hint::width).sum();
    let fits = |hint: &Hint| {
        used += hint.width();
        used <= usize::from(area.width) + 1
    };
    let mut rest = area;
    for hint in offers.into_iter().take_while(fits).chain(exits) {
        let own = Rect { width: rest.width.min(hint.width() as u16), ..rest };
        rest = cut_right(rest, rest.width - own.width).1;
        let Hint { key, word } = hint;
        let spans =
            [Span::styled(format!(" {key}"), canvas.theme.accent.bold()), Span::raw(format!(" {word} "))];
        canvas.lines(own, [Line::from_iter(spans)]);
        canvas.spot(own, Spot::Key(key));
    }
}
