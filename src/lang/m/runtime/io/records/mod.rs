//! Devices made of records: sequential files, FIFOs, pipes, and redirected standard streams.
//!
//! GT.M hands each WRITE to the system at once. All that it holds back is the end of the record.

mod reading;

use std::path::Path;
use std::rc::Rc;

use super::device::{Device, Driver, PAGE_LENGTH, State};
use super::encoding::Encoding;
use super::pipe::Command;
use crate::device::{Carriage, Channel, DeviceKind, DeviceView, Transport};
use crate::host::{Host, Outcome};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{DEVICEREADONLY, PADCHARINVALID, RMWIDTHPOS, RMWIDTHTOOBIG};
use crate::lang::m::syntax::parameters::{Keyword, Setting};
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
    /// What READ strips from a fixed record of characters. GT.M writes spaces whatever it is.
    pad: u8,
    pub form_feed_ends_line: bool,
    /// Whether the last operation was a write, and whether there has been any.
    writing: bool,
    started: bool,
    /// Whether output starts with a byte order mark.
    marked: bool,
    /// Whether the last line ended with a carriage return, so that a line feed belongs to it.
    after_return: bool,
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
            marked: false,
            after_return: false,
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
        let is_first = state.output == Encoding::Utf16;
        if is_first {
            (state.output, self.marked) = (Encoding::Utf16Big, true);
        }
        if self.marked
            && state.output.is_wide()
            && self.channel.offset().map_or(is_first, |offset| offset == 0)
        {
            self.emit(host, state, "\u{FEFF}".as_bytes())?;
        }
        (self.writing, state.end_of_file, state.za) = (true, false, 0);
        Ok(())
    }

    #[inline(always)]
    fn emit(&mut self, host: &mut Host, state: &mut State, text: &[u8]) -> Result<(), Fault> {
        let written = if state.output.is_wide() {
            self.emit_wide(host, state.output, text)
        } else {
            self.channel.write(host, text)
        };
        Ok(written.inspect_err(|errno| {
            self.writing = false;
            state.fail(errno);
        })?)
    }

    #[inline(never)]
    fn emit_wide(&mut self, host: &mut Host, encoding: Encoding, text: &[u8]) -> Outcome<()> {
        self.channel.write(host, &encoding.widen(text))
    }

    #[inline(always)]
    pub fn write(&mut self, host: &mut Host, state: &mut State, mut text: &[u8]) -> Result<(), Fault> {
        self.begin_writing(host, state)?;
        state.succeed();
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
        if state.carriage.x > state.carriage.width {
            return 0;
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
                vec![b' '; self.size.saturating_sub(self.used) / encoding.stored_length(b" ")]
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
        // GT.M leaves out the line feed on a pipe or a FIFO.
        if self.form_feed_ends_line && self.kind == DeviceKind::File {
            self.end_record(host, state)?;
        }
        Ok(())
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
                if let Transport::File { handle, offset } = self.channel.transport()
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
            (self.writing, self.used, self.after_return, state.end_of_file) = (false, 0, false, false);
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
        let Transport::File { handle, offset } = self.channel.transport() else { return Ok(()) };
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
