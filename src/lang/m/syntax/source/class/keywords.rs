//! Named settings: the `[ Private, SqlName = x ]` of a member, and the `(MAXLEN = 5)` of a type.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    /// A bare keyword is `1`, one after `Not` is `0`, and a list is `a,b`.
    Text(String),
    /// What stood in quotes.
    String(String),
    /// The code within `{ }`.
    Expression(Range<usize>),
}

impl Setting {
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::String(text) => Some(text),
            Self::Expression(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Keywords(pub(super) Vec<(String, Setting)>);

impl Keywords {
    /// The setting of that name, in any case.
    pub fn get(&self, name: &str) -> Option<&Setting> {
        self.iter().find_map(|(key, setting)| key.eq_ignore_ascii_case(name).then_some(setting))
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.get(name).is_some_and(|setting| !matches!(setting.text(), Some("" | "0")))
    }

    /// The setting of that name, unless it is an expression.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.text()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.0.iter().map(|(name, setting)| (name.as_str(), setting))
    }
}
