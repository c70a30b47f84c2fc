//! Seeded choices, and templates whose holes are filled by them.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use zstep::value::Chset;

pub struct Random {
    source: RefCell<fastrand::Rng>,
    pub chset: Chset,
}

impl Random {
    pub fn new(seed: u64, chset: Chset) -> Self {
        Self { source: RefCell::new(fastrand::Rng::with_seed(seed)), chset }
    }

    pub fn within(&self, range: RangeInclusive<i64>) -> i64 {
        self.source.borrow_mut().i64(range)
    }

    pub fn one_in(&self, odds: i64) -> bool {
        self.within(1..=odds) == 1
    }

    pub fn pick<T: Copy>(&self, choices: &[T]) -> T {
        choices[self.source.borrow_mut().usize(..choices.len())]
    }

    /// One of the words of `choices`.
    pub fn word(&self, choices: &str) -> String {
        self.pick(&choices.split_ascii_whitespace().collect::<Vec<_>>()).to_owned()
    }

    pub fn several(&self, count: RangeInclusive<i64>, make: impl Fn() -> String) -> Vec<String> {
        (0..self.within(count)).map(|_| make()).collect()
    }
}

/// `template` with each `{hole}` replaced by what `fill` gives for its name.
pub fn expand(template: &str, mut fill: impl FnMut(&str) -> String) -> String {
    let parts = template.split(['{', '}']).enumerate();
    parts.map(|(index, part)| if index % 2 == 0 { part.to_owned() } else { fill(part) }).collect()
}

/// `text` as a string literal.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
