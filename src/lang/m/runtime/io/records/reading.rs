//! READ on a device made of records.

use super::Records;
use crate::device::{Carriage, DeviceKind, InputStatus, Transport};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::DEVICEWRITEONLY;
use crate::lang::m::runtime::io::device::State;
use crate::lang::m::runtime::io::encoding::Encoding;
use crate::lang::m::runtime::io::wait::{Progress, Wait};
use crate::lang::m::runtime::io::{Input, Read};

/// What ends a line of characters. A line of bytes ends only with the first.
const LINE_ENDS: [&str; 6] = ["\n", "\r", "\x0c", "\u{85}", "\u{2028}", "\u{2029}"];

/// A stretch of buffered input.
#[derive(Default)]
struct Piece {
    text: Vec<u8>,
    terminator: Option<&'static str>,
    /// The bytes that it takes in the buffer, with its terminator or padding.
    stored: usize,
    /// Whether the read needs no more.
    complete: bool,
}

impl Records {
    pub fn read(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
        has_exception: bool,
    ) -> Result<Progress<Input>, Fault> {
        self.begin_reading(host, state)?;
        let (piece, timed_out) = loop {
            self.skip_mark(host, state);
            self.skip_line_feed(host, state, read);
            let piece = self.scan(state, read);
            if piece.complete {
                break (piece, false);
            }
            match self.channel.fill(host).inspect_err(|errno| state.fail(errno))? {
                InputStatus::More => {}
                InputStatus::End if !self.follow && piece.stored == 0 => {
                    state.reach_end(has_exception)?;
                    return Ok(state.input(read, b"", false));
                }
                InputStatus::End if !self.follow => break (piece, false),
                _ => match wait.pending(host, self.channel.transport() == Transport::Console) {
                    Some(pending) => return Ok(pending),
                    None => break (piece, true),
                },
            }
        };
        self.channel.consume(host, piece.stored);
        self.advance(state, &piece);
        let text =
            piece.terminator.filter(|_| read == Read::Character).map_or(&piece.text[..], str::as_bytes);
        Ok(state.input(read, text, timed_out))
    }

    fn begin_reading(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        if self.write_only {
            return Err(DEVICEWRITEONLY.fault());
        }
        if self.writing {
            if self.kind != DeviceKind::Pipe {
                self.complete_record(host, state)?;
            }
            if self.kind == DeviceKind::File {
                state.carriage.y = 0;
            }
            (self.writing, self.used, state.carriage.x) = (false, 0, 0);
        }
        Ok(())
    }

    fn skip_mark(&mut self, host: &mut Host, state: &mut State) {
        let at_start = self.channel.offset().map_or(!self.started, |offset| offset == 0);
        if at_start && !self.channel.buffered().is_empty() {
            let (encoding, length) = state.input.by_mark(self.channel.buffered());
            (state.input, self.started) = (encoding, true);
            self.channel.consume(host, length);
        }
    }

    /// The length of the line feed that comes next in the buffer, if one does.
    fn line_feed(&self, state: &State) -> Option<usize> {
        let mut next = Vec::new();
        state.input.take(self.channel.buffered(), &mut next).filter(|_| next == b"\n")
    }

    fn skip_line_feed(&mut self, host: &mut Host, state: &State, read: Read) {
        if self.after_return
            && read != Read::Character
            && let Some(length) = self.line_feed(state)
        {
            self.channel.consume(host, length);
            self.after_return = false;
        }
    }

    /// As much of the buffer as the read would take.
    fn scan(&self, state: &State, read: Read) -> Piece {
        let (Carriage { x, width, .. }, by_bytes) = (state.carriage, state.input == Encoding::Bytes);
        let room = if read == Read::Line && !self.fixed { width } else { width.saturating_sub(x).max(1) };
        let wanted = read.limit(room).min(room);
        match (by_bytes, self.fixed) {
            (true, _) => self.scan_bytes(wanted),
            (false, true) => self.scan_fixed_record(state.input, wanted),
            (false, false) => self.scan_line(state.input, wanted),
        }
    }

    fn scan_bytes(&self, wanted: usize) -> Piece {
        let buffer = self.channel.buffered();
        let window = &buffer[..buffer.len().min(wanted)];
        match if self.fixed { None } else { memchr::memchr(b'\n', window) } {
            Some(end) => {
                Piece { text: window[..end].into(), terminator: Some("\n"), stored: end + 1, complete: true }
            }
            None => Piece {
                text: window.into(),
                terminator: None,
                stored: window.len(),
                complete: window.len() == wanted,
            },
        }
    }

    fn scan_line(&self, encoding: Encoding, wanted: usize) -> Piece {
        let (buffer, mut piece) = (self.channel.buffered(), Piece::default());
        for _ in 0..wanted {
            let start = piece.text.len();
            let Some(length) = encoding.take(&buffer[piece.stored..], &mut piece.text) else { return piece };
            piece.stored += length;
            piece.terminator = LINE_ENDS.into_iter().find(|end| *end.as_bytes() == piece.text[start..]);
            if piece.terminator.is_some() {
                piece.text.truncate(start);
                break;
            }
        }
        Piece { complete: true, ..piece }
    }

    /// The padding goes with the last character before it.
    fn scan_fixed_record(&self, encoding: Encoding, wanted: usize) -> Piece {
        let (buffer, left) = (self.channel.buffered(), self.size.saturating_sub(self.used).max(1));
        let record = &buffer[..buffer.len().min(left)];
        let pad = if encoding.is_wide() { encoding.widen(&[self.pad]) } else { vec![self.pad] };
        let padding = record.rchunks(pad.len()).take_while(|unit| *unit == pad).count() * pad.len();
        let content = &record[..record.len() - padding];
        let mut piece = Piece { complete: record.len() == left, ..Piece::default() };
        for _ in 0..wanted {
            let Some(length) = encoding.take(&content[piece.stored..], &mut piece.text) else {
                return Piece { stored: record.len(), ..piece };
            };
            piece.stored += length;
        }
        if piece.stored == content.len() { Piece { stored: record.len(), ..piece } } else { piece }
    }

    fn advance(&mut self, state: &mut State, piece: &Piece) {
        state.succeed();
        state.end_of_file = false;
        self.after_return = piece.terminator == Some("\r");
        let is_pair = self.after_return && self.line_feed(state).is_some();
        state.end_with(if is_pair { "\r\n" } else { piece.terminator.unwrap_or_default() }.as_bytes());
        let counts_bytes = self.fixed && state.input != Encoding::Bytes;
        self.used = if counts_bytes { (self.used + piece.stored) % self.size } else { 0 };
        let x = state.carriage.x + state.input.count(&piece.text);
        if piece.terminator.is_some() {
            state.count_line();
        } else if self.fixed && x == state.carriage.width {
            state.carriage.new_line();
        } else {
            state.carriage.move_to(x);
        }
    }
}
