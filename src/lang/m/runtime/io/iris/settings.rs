//! What each parameter of OPEN and USE does to a device.

use std::time::Duration;

use super::modes::{self, Change, Modes};
use super::{Medium, Port, position};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::runtime::io::device::State;
use crate::lang::m::syntax::objectscript::parameters::{Class, Key, Request};
use crate::value::{MAX_UTF16_LENGTH, Value};

impl Port {
    /// A parameter that is meant for another kind of device has no effect.
    pub(super) fn apply(
        &mut self,
        host: &mut Host,
        state: &mut State,
        request: &Request,
    ) -> Result<(), Fault> {
        let value = request.value();
        let count = || Ok::<_, Fault>(value.integer()?.max(0) as u64);
        let size = || Ok::<_, Fault>((count()? as usize).min(MAX_UTF16_LENGTH));
        match (request.key, &mut self.medium) {
            (Key::Modes, _) => self.set_modes(&value.text())?,
            (Key::Letter(letter), _) => self.set_mode(letter, request.is_on()?)?,
            (Key::Terminators, _) => self.reader.terminators = value,
            (Key::Table, _) => self.translation.choose(&value)?,
            (Key::Translate, _) => self.translation.is_off = !request.is_on()?,
            (Key::ActionTable, _) => modes::check_action_table(&value.text())?,
            (Key::NoPosition, _) => self.counts_position = !request.is_on()?,
            (Key::Gzip, _) => self.set_compression(host, request.is_on()?)?,
            (Key::Compress, _) => match &value.text().to_ascii_uppercase()[..] {
                name @ (b"" | b"ZLIB") => self.set_compression(host, !name.is_empty())?,
                _ => return Err(Fault::unsupported(format!("the compression {value}"))),
            },
            (Key::Space, _) => {
                let text = value.text();
                self.space = Value::from(text.strip_prefix(b"^").unwrap_or(&text)).given();
            }
            (Key::Echo, Medium::Terminal(_)) => self.modes.set(modes::SECRET, !request.is_on()?),
            _ if value.is_empty() => {}
            (Key::Margin, Medium::Terminal(_)) => position::set_margin(&mut state.carriage, value.integer()?),
            (Key::RecordSize, Medium::File(file)) if size()? > 0 => file.record_size = size()?,
            (Key::Patience, Medium::File(file)) => file.patience = Duration::from_secs(size()? as u64),
            (Key::Seek, Medium::File(file)) => {
                let unit = if self.modes.has(modes::FIXED) { file.record_size } else { 1 };
                self.seek(state, count()?.saturating_mul(unit as u64))?;
            }
            (Key::Capacity, Medium::Network(network)) => network.capacity = size()?.max(network.capacity),
            (Key::CloseFlush, Medium::Network(network)) => network.flushes_at_close = request.is_on()?,
            (Key::Action, Medium::Network(_)) if value.text().eq_ignore_ascii_case(b"DISCONNECT") => {
                self.disconnect(host)?;
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn seek(&mut self, state: &mut State, offset: u64) -> Result<(), Fault> {
        if self.gzip.is_some() {
            return Err(Fault::unsupported("moving about in a compressed file"));
        }
        self.channel().seek(offset.min(i64::MAX as u64 / 2));
        self.reader.start_afresh();
        state.end_of_file = false;
        Ok(())
    }

    /// Without a sign, the string replaces the modes that there are. A file's only ever add up.
    fn set_modes(&mut self, text: &[u8]) -> Result<(), Fault> {
        if !matches!(self.medium, Medium::File(_)) && !matches!(text.first(), Some(b'+' | b'-')) {
            let is_printer = self.class == Class::Terminal && self.modes.has(modes::PRINTER);
            (self.modes, self.reader.terminators) = (Modes::default(), Value::EMPTY);
            self.modes.set(modes::PRINTER, is_printer);
        }
        for change in modes::changes(text)? {
            match change {
                Change::Letter(letter, on) => self.set_mode(letter, on)?,
                Change::Table(name) => self.translation.choose(&name)?,
                Change::NoTable => self.translation.is_off = true,
            }
        }
        Ok(())
    }

    pub(super) fn set_mode(&mut self, letter: u8, on: bool) -> Result<(), Fault> {
        use modes::*;
        let mut set_all = |letters: &[u8], on| letters.iter().for_each(|letter| self.modes.set(*letter, on));
        match (&self.medium, letter) {
            (Medium::Terminal(_), CRT) => set_all(&[PRINTER], !on),
            (Medium::Terminal(_), NORMAL) if on => set_all(&[RECALL], false),
            (Medium::File(_), VARIABLE) if on => return Err(Fault::unsupported("files of the format \"V\"")),
            (Medium::File(_), STREAM | FIXED | UNDEFINED) if on => {
                set_all(&[STREAM, FIXED, UNDEFINED], false);
                self.translation.is_binary = letter == UNDEFINED;
            }
            (Medium::Network(_), STANDARD) => set_all(&[PAD, STREAM, TERMINATORS, ESCAPES], on),
            (Medium::Network(_), DESCRIPTOR) if on => return Err(Fault::unsupported("the TCP mode \"G\"")),
            _ => {}
        }
        self.modes.set(letter, on);
        Ok(())
    }

    fn set_compression(&mut self, host: &mut Host, on: bool) -> Result<(), Fault> {
        if on != self.gzip.is_some() {
            self.end_stream(host)?;
            self.gzip = on.then(Default::default);
        }
        Ok(())
    }
}
