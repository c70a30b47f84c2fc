//! Named settings: the `[ Private, SqlName = x ]` of a member, and the `(MAXLEN = 5)` of a type.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Without quotes. A bare keyword is `1`, one after `Not` is `0`, and a list is `a,b`.
    Text(String),
    /// The code within `{ }`.
    Expression(Range<usize>),
}

#[derive(Clone, Debug, Default)]
pub struct Keywords(pub(super) Vec<(String, Setting)>);

impl Keywords {
    /// The setting of that name, in any case.
    pub fn get(&self, name: &str) -> Option<&Setting> {
        self.iter().find_map(|(key, setting)| key.eq_ignore_ascii_case(name).then_some(setting))
    }

    pub fn is_on(&self, name: &str) -> bool {
        match self.get(name) {
            Some(Setting::Text(text)) => !matches!(text.as_str(), "" | "0"),
            Some(Setting::Expression(_)) => true,
            None => false,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.0.iter().map(|(name, setting)| (name.as_str(), setting))
    }
}
