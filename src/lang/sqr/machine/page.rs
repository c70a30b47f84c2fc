//! One page of a report, as a grid of characters.

use std::rc::Rc;

use crate::host::Bytes;
use crate::lang::sqr::values::characters;

/// The bytes of one character.
#[derive(Clone, Copy, PartialEq)]
struct Cell {
    bytes: [u8; 4],
    length: u8,
}

const BLANK: Cell = Cell { bytes: [b' ', 0, 0, 0], length: 1 };

/// Lines and columns count from 0.
#[derive(Clone, Default)]
pub struct Page {
    lines: Vec<Rc<Vec<Cell>>>,
    /// Where LAST-PAGE has left room for the number of pages, and the text that follows it.
    gaps: Vec<(usize, usize, Bytes)>,
}

impl Page {
    pub fn is_blank(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn put(&mut self, line: usize, column: usize, text: &[u8]) {
        self.lines.resize_with(self.lines.len().max(line + 1), Rc::default);
        let cells = Rc::make_mut(&mut self.lines[line]);
        for (column, character) in (column..).zip(characters(text)) {
            cells.resize(cells.len().max(column + 1), BLANK);
            cells[column].length = character.len() as u8;
            cells[column].bytes[..character.len()].copy_from_slice(character);
        }
    }

    pub fn leave_gap(&mut self, line: usize, column: usize, after: Bytes) {
        self.gaps.push((line, column, after));
    }

    pub fn fill_gaps(&mut self, pages: usize) {
        for (line, column, after) in std::mem::take(&mut self.gaps) {
            self.put(line, column, &[pages.to_string().as_bytes(), &after].concat());
        }
    }

    /// At least `height` lines, without blanks at their ends.
    pub fn text(&self, height: usize) -> Vec<u8> {
        let mut text = Vec::new();
        for line in &self.lines {
            let start = text.len();
            text.extend(line.iter().flat_map(|cell| &cell.bytes[..cell.length.into()]));
            text.truncate(
                text[start..].iter().rposition(|byte| *byte != b' ').map_or(start, |last| start + last + 1),
            );
            text.push(b'\n');
        }
        text.extend(std::iter::repeat_n(b'\n', height.saturating_sub(self.lines.len())));
        text
    }
}

/// Breaks text at blanks, and at any of `breakers`, into at most `most` lines.
pub fn wrap(text: &[u8], width: usize, most: usize, breakers: &[u8]) -> Vec<Vec<u8>> {
    let mut lines = Vec::new();
    for paragraph in text.split(|byte| breakers.contains(byte)) {
        let all: Vec<&[u8]> = characters(paragraph.trim_ascii_end()).collect();
        let mut rest = &all[..];
        while lines.len() < most {
            let last_blank = || rest[..=width].iter().rposition(|found| *found == b" ").filter(|at| *at > 0);
            let (line, after) =
                rest.split_at(if rest.len() <= width { rest.len() } else { last_blank().unwrap_or(width) });
            lines.push(line.concat());
            rest = &after[after.iter().take_while(|found| **found == b" ").count()..];
            if rest.is_empty() {
                break;
            }
        }
    }
    lines
}
