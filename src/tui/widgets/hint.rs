//! A line of keys with what they do, for as many as there is room.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Canvas, cut_right};
use crate::present::Spec;
use crate::tui::keys::Keymap;
use crate::tui::state::HitTarget;

#[derive(Clone, PartialEq, Eq)]
pub struct Hint {
    key: String,
    word: &'static str,
}

impl Hint {
    pub fn new(key: &str, word: &'static str) -> Self {
        Self { key: key.into(), word }
    }

    pub fn of_command(spec: &Spec) -> Option<Self> {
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

impl Hints {
    pub fn draw(self, canvas: &mut Canvas, area: Rect, keymap: &Keymap) {
        let own = |hint: Hint| Some(Hint { key: keymap.keys_for(&[hint.key]).into_iter().next()?, ..hint });
        let [offers, exits] =
            [self.offers, self.exits].map(|hints| hints.into_iter().filter_map(own).collect::<Vec<_>>());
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
            canvas.on_click(own, HitTarget::Key(key));
        }
    }
}
