//! A list of places that narrows as the user types.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher};

use super::List;

pub struct Picker {
    pub title: String,
    pub query: String,
    /// The best first.
    pub matches: Vec<String>,
    pub list: List,
    places: Vec<String>,
}

impl Picker {
    pub fn new(title: String, places: Vec<String>, query: &str) -> Self {
        let mut picker =
            Self { title, query: String::new(), matches: Vec::new(), list: List::default(), places };
        picker.edit(|typed| typed.push_str(query));
        picker
    }

    pub fn edit(&mut self, edit: impl FnOnce(&mut String)) {
        edit(&mut self.query);
        self.query.retain(|character| !crate::tui::text::is_unsafe(character));
        // `Pattern::parse` would take a caret for an anchor.
        let pattern = Pattern::new(&self.query, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let scored = pattern.match_list(&self.places, &mut Matcher::new(Config::DEFAULT));
        self.matches = scored.into_iter().map(|(place, _)| place.clone()).collect();
        self.list.cursor = 0;
    }

    /// The place under the cursor. If nothing matches, what was typed may be one all the same.
    pub fn chosen(&self) -> &str {
        self.matches.get(self.list.cursor).unwrap_or(&self.query)
    }
}
