//! From a place in preprocessed text to a line of the file, so that users see what they wrote.

use std::ops::Range;

use crate::lang::m::syntax::source::Expanded;
use crate::target::{Source, Span};

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    source: &'a Source,
    pub expanded: &'a Expanded,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a Source, expanded: &'a Expanded) -> Self {
        Self { source, expanded }
    }

    pub fn locate(self, span: Span) -> (u32, Span) {
        let length = self.expanded.text.len();
        Self::in_file(
            self.source,
            self.expanded.origin((span.start as usize).min(length)..(span.end as usize).min(length)),
        )
    }

    /// The line on which a range of the file starts, and as much of the range as lies on it.
    pub fn in_file(source: &Source, range: Range<usize>) -> (u32, Span) {
        let (index, line) = source.line_around(range.start);
        let within = |offset: usize| offset.clamp(line.start, line.end) - line.start;
        (index as u32, Span::new(within(range.start), within(range.end.max(range.start))))
    }
}
