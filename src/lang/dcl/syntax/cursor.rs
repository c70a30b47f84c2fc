//! A position in the text of one command.

use super::scan;

#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a [u8],
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, offset: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.offset..]
    }

    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.text[start..self.offset]
    }

    pub fn take(&mut self, count: usize) -> &'a [u8] {
        self.offset += count;
        self.since(self.offset - count)
    }

    /// The next byte, once blanks are passed.
    pub fn peek(&mut self) -> Option<u8> {
        self.offset = self.text.len() - self.rest().trim_ascii_start().len();
        self.rest().first().copied()
    }

    /// Takes `byte` if it is next after any blanks. Otherwise nothing is taken.
    pub fn eat(&mut self, byte: u8) -> bool {
        let before = self.offset;
        let is_next = self.peek() == Some(byte);
        self.offset = if is_next { self.offset + 1 } else { before };
        is_next
    }

    pub fn name(&mut self) -> &'a [u8] {
        self.peek();
        self.take(scan::name_length(self.rest()))
    }

    /// Up to a blank or one of `ends` that is not in quotes.
    pub fn word(&mut self, ends: &[u8]) -> &'a [u8] {
        self.peek();
        let mut is_quoted = false;
        let length = self.rest().iter().take_while(|byte| {
            is_quoted ^= **byte == b'"';
            is_quoted || !byte.is_ascii_whitespace() && !ends.contains(byte)
        });
        self.take(length.count())
    }

    /// The string whose opening quote is next. The end of the text closes it too.
    pub fn string(&mut self) -> Vec<u8> {
        let mut string = Vec::new();
        loop {
            self.offset += 1;
            let length = memchr::memchr(b'"', self.rest()).unwrap_or(self.rest().len());
            string.extend(self.take(length));
            self.offset = self.text.len().min(self.offset + 1);
            if !self.rest().starts_with(b"\"") {
                return string;
            }
            string.push(b'"');
        }
    }
}
