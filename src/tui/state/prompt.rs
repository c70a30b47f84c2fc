//! The line at the bottom in which the user types a command, some code, a search or a condition.

use tui_textarea::TextArea;

use super::history::History;
use crate::debugger::Place;
use crate::present::{COMMANDS, Spec};
use crate::tui::keys::Row;
use crate::tui::text;
use crate::value::Subscript;
use crate::workshop::Prediction;

pub enum Purpose {
    Command,
    Code,
    Search,
    /// The condition of a breakpoint at this place.
    Condition(Place),
    Filter,
    /// The new value of a node.
    Value {
        path: Vec<Subscript>,
        reference: String,
    },
    /// A new node, with its value.
    Addition,
    /// What to split this node's value at.
    Delimiter(Vec<Subscript>),
    /// The answer to a lesson's question.
    Guess(Prediction),
}

impl Purpose {
    /// The word under which its lines are kept in the history.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Command => "command",
            Self::Code => "code",
            Self::Search => "search",
            Self::Condition(_) => "condition",
            Self::Filter => "filter",
            Self::Value { .. } => "value",
            Self::Addition => "addition",
            Self::Delimiter(_) => "delimiter",
            Self::Guess(_) => "guess",
        }
    }

    /// Whether the prompt opens with text, which the user may well rub out to the last character.
    pub fn is_prefilled(&self) -> bool {
        matches!(self, Self::Value { .. } | Self::Addition | Self::Condition(_))
    }
}

/// A command of the debugger or of the screen.
pub struct Candidate {
    pub name: &'static str,
    pub usage: String,
    pub summary: &'static str,
}

pub struct Prompt {
    pub purpose: Purpose,
    pub editor: TextArea<'static>,
    /// What Tab could not choose among.
    pub offers: Vec<String>,
    /// The history and then the new line. Edits to them last until the prompt closes.
    lines: Vec<String>,
    shown: usize,
}

impl Prompt {
    pub fn new(purpose: Purpose, history: &History) -> Self {
        let mut lines = history.of(&purpose).to_vec();
        lines.push(String::new());
        Self { purpose, editor: TextArea::default(), offers: Vec::new(), shown: lines.len() - 1, lines }
    }

    pub fn text(&self) -> &str {
        self.editor.lines().first().map_or("", String::as_str)
    }

    /// A line break or a tab becomes a space, and other control characters are dropped.
    pub fn insert(&mut self, typed: &str) {
        let line = typed.trim_end_matches(['\r', '\n']).replace(['\r', '\n', '\t'], " ");
        self.editor.insert_str(line.replace(text::is_unsafe, ""));
    }

    /// Shows the line that is `lines` later in the history.
    pub fn recall(&mut self, lines: isize) {
        self.lines[self.shown] = self.text().to_owned();
        self.shown = self.shown.saturating_add_signed(lines).min(self.lines.len() - 1);
        self.replace(&self.lines[self.shown].clone());
    }

    /// The commands that the text so far may mean.
    pub fn candidates(&self) -> Vec<Candidate> {
        let typed = self.text().trim_start();
        let named = typed.split_once(' ').map(|(name, _)| Spec::named(name).map_or(name, |spec| spec.name));
        let specs =
            COMMANDS.iter().map(|it| Candidate { name: it.name, usage: it.usage(), summary: it.summary });
        let rows =
            Row::all().map(|it| Candidate { name: it.name(), usage: it.usage.into(), summary: it.summary });
        let is_meant = |it: &Candidate| named.map_or(it.name.starts_with(typed), |name| it.name == name);
        specs.chain(rows).filter(|it| matches!(self.purpose, Purpose::Command) && is_meant(it)).collect()
    }

    pub fn before_cursor(&self) -> String {
        self.text().chars().take(self.editor.cursor().1).collect()
    }

    fn replace(&mut self, line: &str) {
        self.editor = TextArea::default();
        self.insert(line);
    }
}
