//! Devices made of records: sequential files, FIFOs, pipes, and redirected standard streams.
//!
//! GT.M hands each WRITE to the system at once. All that it holds back is the end of the record.

use std::path::Path;
use std::rc::Rc;

use super::device::{Device, Driver, PAGE_LENGTH, State};
use super::encoding::Encoding;
use super::parameters::{Keyword, Setting};
use super::pipe::Command;
use super::wait::{Progress, Wait};
use super::{Input, Read};
use crate::device::{Carriage, Channel, DeviceKind, DeviceView, Supply, Wire};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{
    DEVICEREADONLY, DEVICEWRITEONLY, PADCHARINVALID, RMWIDTHPOS, RMWIDTHTOOBIG,
};
use crate::value::{Chset, MAX_STRING_LENGTH, Value, character};

pub(super) const RECORD_SIZE: usize = 32767;

#[derive(Clone)]
pub(super) struct Records {
    pub channel: Channel,
    pub kind: DeviceKind,
    pub path: Option<Rc<Path>>,
    pub command: Option<Rc<Command>>,
    pub read_only: bool,
    pub write_only: bool,
    pub fixed: bool,
    pub stream: bool,
    pub follow: bool,
    /// In bytes. It counts apart from the width only where characters are not bytes.
    pub size: usize,
    /// The bytes of the present record that have been written or read, where they count.
    used: usize,
    pad: u8,
    form_feed_ends_line: bool,
    /// Whether the last operation was a write, and whether there has been any.
    writing: bool,
    started: bool,
}

/// A stretch of buffered input.
struct Piece {
    text: Vec<u8>,
    /// The bytes that it takes in the buffer, with its terminator.
    stored: usize,
    terminated: bool,
    full: bool,
}

impl Records {
    pub fn new(channel: Channel, kind: DeviceKind) -> Self {
        Self {
            channel,
            kind,
            path: None,
            command: None,
            read_only: false,
            write_only: false,
            fixed: false,
            stream: false,
            follow: false,
            size: RECORD_SIZE,
            used: 0,
            pad: b' ',
            form_feed_ends_line: true,
            writing: false,
            started: false,
        }
    }

    pub fn into_device(self, name: Value, chset: Chset) -> Device {
        Device::new(name, chset, Carriage::new(RECORD_SIZE, PAGE_LENGTH, true), Driver::Records(self))
    }

    /// One half of a principal device.
    pub fn into_principal(self, name: &str, chset: Chset) -> Device {
        let mut device = Self { stream: true, ..self }.into_device(name.into(), chset);
        device.state.carriage.wrap = false;
        device
    }

    #[inline]
    fn begin_writing(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        if self.writing {
            return Ok(());
        }
        if self.read_only {
            return Err(DEVICEREADONLY.fault());
        }
        if state.output == Encoding::Utf16 {
            state.output = Encoding::Utf16Big;
            if self.channel.offset().unwrap_or(0) == 0 {
                self.emit(host, state, "\u{FEFF}".as_bytes())?;
            }
        }
        (self.writing, state.end_of_file) = (true, false);
        state.succeed();
        Ok(())
    }

    #[inline]
    fn emit(&mut self, host: &mut Host, state: &mut State, text: &[u8]) -> Result<(), Fault> {
        let written = if state.output.is_wide() {
            self.channel.write(host, &state.output.widen(text))
        } else {
            self.channel.write(host, text)
        };
        Ok(written.inspect_err(|errno| {
            self.writing = false;
            state.fail(errno);
        })?)
    }

    #[inline]
    pub fn write(&mut self, host: &mut Host, state: &mut State, mut text: &[u8]) -> Result<(), Fault> {
        self.begin_writing(host, state)?;
        let chset = state.output.chset();
        loop {
            let length = if self.stream && !state.carriage.wrap { text.len() } else { self.fit(state, text) };
            let (part, rest) = text.split_at(length);
            self.emit(host, state, part)?;
            state.carriage.x += Carriage::columns(part, chset);
            if rest.is_empty() || !state.carriage.wrap {
                return Ok(());
            }
            self.end_record(host, state)?;
            state.carriage.new_line();
            text = rest;
        }
    }

    /// How much of `text` the record has room for, which is then counted as used.
    fn fit(&mut self, state: &State, text: &[u8]) -> usize {
        let fitting = state.carriage.fit(text, state.output.chset());
        if state.output == Encoding::Bytes {
            return fitting;
        }
        let mut length = 0;
        for (_, bytes) in character::split(&text[..fitting]) {
            let stored = state.output.stored_length(bytes);
            if self.used > 0 && self.used + stored > self.size {
                break;
            }
            self.used += stored;
            length += bytes.len();
        }
        length
    }

    /// What ends the present record: a line feed, or the padding.
    fn ending(&self, state: &State) -> Vec<u8> {
        match (self.fixed, state.output) {
            (false, _) => vec![b'\n'],
            (true, Encoding::Bytes) => vec![b' '; state.carriage.width.saturating_sub(state.carriage.x)],
            (true, encoding) => {
                vec![self.pad; self.size.saturating_sub(self.used) / encoding.stored_length(b" ")]
            }
        }
    }

    #[inline]
    pub fn end_record(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        self.begin_writing(host, state)?;
        if self.fixed {
            self.emit(host, state, &self.ending(state))?;
        } else {
            self.emit(host, state, b"\n")?;
        }
        self.used = 0;
        Ok(())
    }

    fn is_within_record(&self, state: &State) -> bool {
        self.writing && state.carriage.x > 0
    }

    pub fn complete_record(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        if self.is_within_record(state) {
            self.end_record(host, state)?;
            state.carriage.new_line();
        }
        Ok(())
    }

    pub fn end_page(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        self.complete_record(host, state)?;
        self.write(host, state, b"\x0c")?;
        // GT.M leaves out the line feed where its standard output is a pipe.
        if self.form_feed_ends_line && (self.channel.wire(), self.kind) != (Wire::Console, DeviceKind::Fifo) {
            self.end_record(host, state)?;
        }
        Ok(())
    }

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
            let piece = self.scan(state, read);
            if piece.terminated || piece.full {
                break (piece, false);
            }
            match self.channel.fill(host).inspect_err(|errno| state.fail(errno))? {
                Supply::More => {}
                Supply::End if !self.follow && piece.stored == 0 => {
                    state.reach_end(has_exception)?;
                    return Ok(state.input(read, b"", false));
                }
                Supply::End if !self.follow => break (piece, false),
                _ => match wait.pending(host, self.channel.wire() == Wire::Console) {
                    Some(pending) => return Ok(pending),
                    None => break (piece, true),
                },
            }
        };
        self.channel.consume(host, piece.stored);
        self.advance(state, &piece);
        let text: &[u8] = if piece.terminated && read == Read::Character { b"\n" } else { &piece.text };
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

    /// As much of the buffer as the read would take.
    fn scan(&self, state: &State, read: Read) -> Piece {
        let Carriage { x, width, .. } = state.carriage;
        let by_bytes = state.input == Encoding::Bytes;
        let room = if self.fixed && by_bytes { width - x % width.max(1) } else { width };
        let (mut buffer, wanted) = (self.channel.buffered(), read.limit(room).min(room));
        if by_bytes {
            let window = &buffer[..buffer.len().min(wanted)];
            let end = if self.fixed { None } else { memchr::memchr(b'\n', window) };
            let text = window[..end.unwrap_or(window.len())].to_vec();
            let (terminated, full) = (end.is_some(), text.len() == wanted);
            return Piece { stored: text.len() + usize::from(terminated), text, terminated, full };
        }
        let left = if self.fixed { self.size.saturating_sub(self.used).max(1) } else { usize::MAX };
        buffer = &buffer[..buffer.len().min(left)];
        let mut piece = Piece { text: Vec::new(), stored: 0, terminated: false, full: false };
        for _ in 0..wanted {
            let Some(length) = state.input.take(&buffer[piece.stored..], &mut piece.text) else {
                piece.full = buffer.len() == left;
                piece.stored = if piece.full { left } else { piece.stored };
                return piece;
            };
            piece.stored += length;
            if !self.fixed && piece.text.pop_if(|last| *last == b'\n').is_some() {
                return Piece { terminated: true, ..piece };
            }
        }
        Piece { full: true, ..piece }
    }

    fn advance(&mut self, state: &mut State, piece: &Piece) {
        state.succeed();
        state.end_of_file = false;
        state.end_with(if piece.terminated { b"\n" } else { b"" });
        let counts_bytes = self.fixed && state.input != Encoding::Bytes;
        self.used = if counts_bytes { (self.used + piece.stored) % self.size } else { 0 };
        if piece.terminated {
            state.carriage.new_line();
        } else {
            state.carriage.move_to(state.carriage.x + state.input.count(&piece.text));
        }
    }

    pub fn apply(&mut self, host: &mut Host, state: &mut State, setting: &Setting) -> Result<(), Fault> {
        match setting.keyword() {
            Keyword::Fixed(on) => self.fixed = on,
            Keyword::Stream(on) => self.stream = on,
            Keyword::Follow(on) => self.follow = on && self.channel.offset().is_some(),
            Keyword::ReadOnly(on) => (self.read_only, self.writing) = (on, self.writing && !on),
            Keyword::WriteOnly(on) => self.write_only = on,
            Keyword::FormFeedEndsLine(on) => self.form_feed_ends_line = on,
            Keyword::Pad => {
                let pad = u8::try_from(setting.integer()?).ok().filter(u8::is_ascii);
                self.pad = pad.ok_or_else(|| PADCHARINVALID.fault())?;
            }
            Keyword::RecordSize => {
                self.size = record_size(setting)?;
                state.carriage.width = self.size;
            }
            Keyword::Width => (state.carriage.width, state.carriage.wrap) = (record_size(setting)?, true),
            Keyword::Rewind => self.seek(state, 0),
            Keyword::Seek => self.seek_as_told(host, state, &setting.value())?,
            Keyword::Truncate(true) => {
                if let Wire::File { handle, offset } = self.channel.wire()
                    && !self.read_only
                {
                    host.truncate(handle, offset)?;
                    self.channel.seek(offset);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn seek(&mut self, state: &mut State, offset: u64) {
        if self.channel.offset().is_some() {
            self.channel.seek(offset);
            (self.writing, self.used, state.end_of_file) = (false, 0, false);
            state.carriage.home();
        }
    }

    /// The bytes in each unit of SEEK and $ZKEY.
    pub fn unit(&self, state: &State) -> u64 {
        match (self.fixed, state.input) {
            (false, _) => 1,
            (true, Encoding::Bytes) => state.carriage.width as u64,
            (true, _) => self.size as u64,
        }
    }

    /// With a sign, `place` counts from here.
    fn seek_as_told(&mut self, host: &mut Host, state: &mut State, place: &Value) -> Result<(), Fault> {
        let Wire::File { handle, offset } = self.channel.wire() else { return Ok(()) };
        let unit = self.unit(state);
        let origin = if matches!(place.text().first(), Some(b'+' | b'-')) { offset / unit } else { 0 };
        let target = origin.saturating_add_signed(place.integer()?).saturating_mul(unit);
        self.seek(state, target.min(host.length(handle)?));
        Ok(())
    }

    pub fn view(&self, name: &[u8], state: &State) -> DeviceView {
        DeviceView {
            unwritten: if self.is_within_record(state) { self.ending(state) } else { Vec::new() },
            record_length: self.fixed.then(|| self.unit(state) as usize),
            ..self.channel.view(name, self.kind, &state.carriage)
        }
    }
}

fn record_size(setting: &Setting) -> Result<usize, Fault> {
    match usize::try_from(setting.integer()?) {
        Ok(size @ 1..=MAX_STRING_LENGTH) => Ok(size),
        Ok(0) | Err(_) => Err(RMWIDTHPOS.fault()),
        Ok(_) => Err(RMWIDTHTOOBIG.fault()),
    }
}
