//! Preprocessed text, and the way back from it to the file.

use std::ops::Range;

use crate::lang::m::syntax::source::Fault;

pub struct Expanded {
    pub text: String,
    pub faults: Vec<Fault>,
    /// In order, covering all of `text`.
    segments: Vec<Segment>,
    /// Where the part ends in the file.
    end: usize,
}

struct Segment {
    /// Where it starts in the text.
    start: usize,
    origin: Range<usize>,
    /// Whether it is the file's own text, byte for byte.
    is_copy: bool,
}

impl Expanded {
    pub(super) fn new(end: usize) -> Self {
        Self { text: String::new(), faults: Vec::new(), segments: Vec::new(), end }
    }

    /// Where a range of `text` came from in the file. Within an expansion, that is the whole macro call.
    pub fn origin(&self, range: Range<usize>) -> Range<usize> {
        let start = self.byte_origin(range.start).start;
        if range.is_empty() {
            return start..start;
        }
        start..self.byte_origin(range.end - 1).end
    }

    /// Each stretch of the file that stands for other text, with that text.
    pub fn replacements(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        let ends = self.segments.iter().skip(1).map(|next| next.start).chain([self.text.len()]);
        let replaced = self.segments.iter().zip(ends).filter(|(segment, _)| !segment.is_copy);
        replaced.map(|(segment, end)| (segment.origin.clone(), &self.text[segment.start..end]))
    }

    fn byte_origin(&self, offset: usize) -> Range<usize> {
        if offset >= self.text.len() {
            return self.end..self.end;
        }
        let segment = &self.segments[self.segments.partition_point(|segment| segment.start <= offset) - 1];
        if segment.is_copy {
            let start = segment.origin.start + offset - segment.start;
            start..start + 1
        } else {
            segment.origin.clone()
        }
    }

    /// Appends a span of the file, without its carriage returns.
    pub(super) fn copy(&mut self, file: &str, span: Range<usize>) {
        let mut start = span.start;
        // An array of one character is the quicker pattern for a piece as short as a token.
        for piece in file[span].split(['\r']) {
            let end = start + piece.len();
            match self.segments.last_mut() {
                _ if piece.is_empty() => {}
                Some(last) if last.is_copy && last.origin.end == start => last.origin.end = end,
                _ => {
                    self.segments.push(Segment { start: self.text.len(), origin: start..end, is_copy: true })
                }
            }
            self.text.push_str(piece);
            start = end + 1;
        }
    }

    /// Appends only the line ends of a span of the file.
    pub(super) fn copy_line_ends(&mut self, file: &str, span: Range<usize>) {
        for (offset, _) in file[span.clone()].match_indices('\n') {
            self.copy(file, span.start + offset..span.start + offset + 1);
        }
    }

    /// Appends text that stands for a span of the file.
    pub(super) fn replace(&mut self, origin: Range<usize>, text: &str) {
        if !text.is_empty() {
            self.segments.push(Segment { start: self.text.len(), origin, is_copy: false });
            self.text.push_str(text);
        }
    }
}
