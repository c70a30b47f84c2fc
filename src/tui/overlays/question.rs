//! A question that must be answered before a command goes on.

use crossterm::event::{KeyCode, KeyEvent};

use crate::debugger::Request;
use crate::present::Confirmation;
use crate::tui::effect::{Effect, Effects};
use crate::tui::widgets::Hint;

pub struct Question(Confirmation);

impl Question {
    pub fn new(confirmation: Confirmation) -> Self {
        Self(confirmation)
    }

    /// Any key but one of its choices calls the command off.
    pub(super) fn key(&self, key: KeyEvent) -> Effects {
        let choices = &self.0.choices;
        let reloads = [Request::Reload, Request::Confirmed(Box::new(Request::Reload))];
        let is_reload = choices.iter().any(|choice| reloads.contains(&choice.request));
        let answer = match choices.iter().find(|choice| key.code == KeyCode::Char(choice.key)) {
            Some(choice) => Effect::request(choice.request.clone(), choice.label),
            None if is_reload => Effect::say("The old source stays in use, until :reload."),
            None => Effect::say("Nothing was done."),
        };
        vec![Effect::CloseOverlay, Effect::ClearNotice, answer]
    }

    pub(super) fn hints(&self) -> Vec<Hint> {
        self.0.choices.iter().map(|it| Hint::new(&it.key.to_string(), it.label)).collect()
    }
}
