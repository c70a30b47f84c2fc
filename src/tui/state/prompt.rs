//! The line at the bottom in which the user types a command, some code, a search or a condition.

use tui_textarea::TextArea;

use super::history::History;
use crate::debugger::Place;
use crate::debugger::Spec;
use crate::tui::text;

pub enum Purpose {
    Command,
    Code,
    Search,
    /// The condition of a breakpoint at this place.
    Condition(Place),
}

impl Purpose {
    /// The word under which its lines are kept in the history.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Command => "command",
            Self::Code => "code",
            Self::Search => "search",
            Self::Condition(_) => "condition",
        }
    }
}

pub struct Prompt {
    pub purpose: Purpose,
    pub editor: TextArea<'static>,
    /// The history and then the new line. Edits to them last until the prompt closes.
    lines: Vec<String>,
    shown: usize,
}

impl Prompt {
    pub fn new(purpose: Purpose, history: &History) -> Self {
        let mut lines = history.of(&purpose).to_vec();
        lines.push(String::new());
        Self { purpose, editor: TextArea::default(), shown: lines.len() - 1, lines }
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
    pub fn candidates(&self) -> Vec<&'static Spec> {
        match (&self.purpose, self.text().trim_start().split_once(' ')) {
            (Purpose::Command, Some((name, _))) => Spec::named(name).into_iter().collect(),
            (Purpose::Command, None) => Spec::completions(self.text().trim_start()).collect(),
            _ => Vec::new(),
        }
    }

    /// Completes a command's name as far as the candidates agree.
    pub fn complete(&mut self) {
        match self.candidates().as_slice() {
            _ if self.text().trim_start().contains(' ') => {}
            [] => {}
            [only] => self.replace(&format!("{} ", only.name)),
            [first, others @ ..] => {
                let mut shared = first.name.to_owned();
                while others.iter().any(|other| !other.name.starts_with(&shared)) {
                    shared.pop();
                }
                self.replace(&shared);
            }
        }
    }

    fn replace(&mut self, line: &str) {
        self.editor = TextArea::default();
        self.insert(line);
    }
}
