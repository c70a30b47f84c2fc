//! A terminal, real or emulated. As in GT.M, echo and erasing are the program's work, not the driver's.

use super::device::{Device, Driver, FAILED, State};
use super::parameters::{Keyword, Setting};
use super::records::RECORD_SIZE;
use super::wait::{Progress, Wait};
use super::{Input, Read};
use crate::device::{Carriage, Channel, DeviceKind, Escape, Supply};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CTRAP, CTRLC, TTINVFILTER};
use crate::value::{Chset, character};

const INTERRUPT: u8 = 0x03;
const END_OF_INPUT: u8 = 0x04;
const BACKSPACE: u8 = 0x08;
const FORM_FEED: u8 = 0x0c;
const KILL_LINE: u8 = 0x15;
const ERASE: u8 = 0x7f;

/// $ZA after an escape sequence that is not one.
const BAD_SEQUENCE: u8 = 2;
const LONGEST_SEQUENCE: usize = 16;

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Keys([u64; 4]);

impl Keys {
    fn of(bytes: &[u8]) -> Self {
        let mut keys = Self::default();
        bytes.iter().for_each(|byte| keys.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        keys
    }

    fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |byte| self.contains(*byte))
    }
}

/// What USE has set.
#[derive(Clone, Copy, Default)]
pub(super) struct Modes {
    pub cenable: bool,
    pub canonical: bool,
    pub convert: bool,
    pub echo: bool,
    pub editing: bool,
    pub empty_terminates: bool,
    pub escape: bool,
    pub insert: bool,
    pub pasthru: bool,
    pub type_ahead: bool,
    /// Whether $X and $Y follow control characters, and whether they pass over escape sequences.
    pub filter_characters: bool,
    pub filter_escapes: bool,
    pub traps: Keys,
    /// Without any of its own, a terminal has Return, line feed and Escape.
    pub terminators: Option<Keys>,
}

#[derive(Clone)]
pub(super) struct Terminal {
    pub channel: Channel,
    pub kind: DeviceKind,
    pub modes: Modes,
    /// How far output is into an escape sequence, when those are filtered.
    sequence: Escape,
}

/// Why a READ ends.
enum End {
    Full,
    Terminator(Vec<u8>),
    Timeout,
    Input,
}

impl Terminal {
    pub fn device(name: &str, chset: Chset, channel: Channel, (columns, rows): (u16, u16)) -> Device {
        let modes = Modes { cenable: true, echo: true, insert: true, type_ahead: true, ..Modes::default() };
        let terminal =
            Self { channel, kind: DeviceKind::Terminal { columns, rows }, modes, sequence: Escape::Outside };
        Device::new(
            name.into(),
            chset,
            Carriage::new(columns.into(), rows.into(), true),
            Driver::Terminal(terminal),
        )
    }

    pub fn write(&mut self, host: &mut Host, state: &mut State, mut text: &[u8]) -> Result<(), Fault> {
        let (carriage, chset) = (&mut state.carriage, state.output.chset());
        while !text.is_empty() {
            let wraps = carriage.wrap && !self.sequence.is_inside();
            let length = if wraps { carriage.fit(text, chset) } else { text.len() };
            if length == 0 {
                self.channel.write(host, b"\n")?;
                carriage.new_line();
                continue;
            }
            let (part, rest) = text.split_at(length);
            self.channel.write(host, part)?;
            self.track(carriage, part, chset);
            text = rest;
        }
        Ok(())
    }

    /// Moves $X and $Y over text that has been written.
    fn track(&mut self, carriage: &mut Carriage, text: &[u8], chset: Chset) {
        if !self.modes.filter_characters && !self.modes.filter_escapes {
            carriage.x += Carriage::columns(text, chset);
            return;
        }
        for (_, bytes) in character::split(text) {
            if self.modes.filter_escapes {
                self.sequence = self.sequence.after(bytes[0]);
            }
            match bytes[0] {
                _ if self.sequence != Escape::Outside => {}
                0x20.. => carriage.x += Carriage::columns(bytes, chset),
                _ if !self.modes.filter_characters => carriage.x += Carriage::columns(bytes, chset),
                b'\n' => carriage.feed(1),
                b'\r' => carriage.x = 0,
                BACKSPACE => carriage.x = carriage.x.saturating_sub(1),
                FORM_FEED => carriage.home(),
                _ => {}
            }
        }
        if carriage.x > carriage.width {
            carriage.move_to(carriage.x);
        }
    }

    fn place(&mut self, host: &mut Host, carriage: &mut Carriage, x: usize, y: usize) -> Result<(), Fault> {
        carriage.y = 0;
        carriage.feed(y);
        carriage.move_to(x);
        Ok(self.channel.write(host, format!("\x1b[{};{}H", carriage.y + 1, carriage.x + 1).as_bytes())?)
    }

    pub fn clear(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        let y = state.carriage.y;
        self.place(host, &mut state.carriage, 0, y)?;
        self.place(host, &mut state.carriage, 0, 0)?;
        Ok(self.channel.write(host, b"\x1b[J")?)
    }

    pub fn apply(&mut self, host: &mut Host, state: &mut State, setting: &Setting) -> Result<(), Fault> {
        let (modes, Carriage { x, y, .. }) = (&mut self.modes, state.carriage);
        let coordinate = || Ok::<_, Fault>(setting.integer()?.clamp(0, i32::MAX.into()) as usize);
        match setting.keyword() {
            Keyword::Canonical(on) => modes.canonical = on,
            Keyword::Cenable(on) => modes.cenable = on,
            Keyword::Convert(on) => modes.convert = on,
            Keyword::Echo(on) => modes.echo = on,
            Keyword::Editing(on) => modes.editing = on,
            Keyword::EmptyTerminates(on) => modes.empty_terminates = on,
            Keyword::Escape(on) => modes.escape = on,
            Keyword::Insert(on) => modes.insert = on,
            Keyword::Pasthru(on) => modes.pasthru = on,
            Keyword::TypeAhead(on) => modes.type_ahead = on,
            Keyword::Ctrap => modes.traps = Keys::of(&setting.value().text()),
            Keyword::Terminator(true) if setting.value().is_empty() => modes.terminators = None,
            Keyword::Terminator(_) => modes.terminators = Some(Keys::of(&setting.value().text())),
            Keyword::Filter(true) => {
                let word = setting.upper_case();
                let (on, name) = word.strip_prefix(b"NO").map_or((true, &word[..]), |name| (false, name));
                match name {
                    [b'C', b'H', b'A', b'R', ..] => modes.filter_characters = on,
                    [b'E', b'S', b'C', ..] => modes.filter_escapes = on,
                    _ => return Err(TTINVFILTER.fault()),
                }
                self.sequence = Escape::Outside;
            }
            Keyword::Filter(false) => {
                (modes.filter_characters, modes.filter_escapes, self.sequence) =
                    (false, false, Escape::Outside);
            }
            Keyword::X => self.place(host, &mut state.carriage, coordinate()?, y)?,
            Keyword::Y => self.place(host, &mut state.carriage, x, coordinate()?)?,
            Keyword::UpScroll => self.place(host, &mut state.carriage, x, y + 1)?,
            Keyword::DownScroll => self.place(host, &mut state.carriage, x, y.saturating_sub(1))?,
            Keyword::ClearScreen => self.channel.write(host, b"\x1b[J")?,
            Keyword::EraseLine => self.channel.write(host, b"\x1b[K")?,
            Keyword::Flush => self.discard_keys(host)?,
            _ => {}
        }
        Ok(())
    }

    fn discard_keys(&mut self, host: &mut Host) -> Result<(), Fault> {
        while self.channel.fill(host)? == Supply::More {}
        self.channel.consume(host, usize::MAX);
        Ok(())
    }

    /// What Ctrl-C comes to, if anything.
    pub fn interruption(&self) -> Option<Fault> {
        if self.modes.traps.contains(INTERRUPT) {
            Some(CTRAP.with([i64::from(INTERRUPT)]))
        } else {
            self.modes.cenable.then(|| CTRLC.fault())
        }
    }

    pub fn read(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
    ) -> Result<Progress<Input>, Fault> {
        if !wait.resumed && !self.modes.type_ahead {
            self.discard_keys(host)?;
        }
        state.za = 0;
        let end = loop {
            let mut key = Vec::new();
            if let Some(length) = state.input.take(self.channel.buffered(), &mut key) {
                self.channel.consume(host, length);
                match self.press(host, state, read, wait, key)? {
                    Some(end) => break end,
                    None => continue,
                }
            }
            match self.channel.fill(host)? {
                Supply::More => {}
                Supply::End => break End::Input,
                Supply::NotYet if host.take_interrupt() => self.channel.push_input(&[INTERRUPT]),
                Supply::NotYet => match wait.pending(host, true) {
                    Some(pending) => return Ok(pending),
                    None => break End::Timeout,
                },
            }
        };
        if self.modes.echo && !wait.typed.is_empty() {
            state.carriage.move_to(state.carriage.x);
        }
        match &end {
            End::Input => state.reach_end(false)?,
            End::Terminator(terminator) => state.end_with(terminator),
            _ if read == Read::Character && wait.sequence.is_empty() => state.zb = "".into(),
            _ => state.end_with(&wait.sequence),
        }
        state.end_of_file = matches!(end, End::Input);
        let text = match (&end, read) {
            (End::Terminator(terminator), Read::Character) => terminator,
            _ => &wait.typed,
        };
        Ok(state.input(read, text, matches!(end, End::Timeout)))
    }

    fn press(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
        mut key: Vec<u8>,
    ) -> Result<Option<End>, Fault> {
        let (modes, byte) = (self.modes, key[0]);
        if byte < b' ' && modes.traps.contains(byte) {
            state.za = FAILED;
            return Err(CTRAP.with([i64::from(byte)]));
        }
        if byte == INTERRUPT && !modes.pasthru {
            return self.interruption().map_or(Ok(None), Err);
        }
        if !wait.sequence.is_empty() || (byte == Escape::INTRODUCER && (modes.escape || modes.editing)) {
            return Ok(self.continue_sequence(state, wait, &key));
        }
        if modes.terminators.unwrap_or_else(|| Keys::of(b"\r\n\x1b")).contains(byte) {
            return Ok(Some(End::Terminator(key)));
        }
        let edits = modes.editing || modes.canonical;
        match byte {
            _ if read == Read::Character || modes.pasthru => {}
            END_OF_INPUT if edits && wait.typed.is_empty() => return Ok(Some(End::Input)),
            ERASE if modes.empty_terminates && wait.typed.is_empty() => {
                return Ok(Some(End::Terminator(key)));
            }
            ERASE | BACKSPACE | KILL_LINE if byte == ERASE || edits => {
                while self.erase(host, state, &mut wait.typed)? && byte == KILL_LINE {}
                return Ok(None);
            }
            _ => {}
        }
        if modes.convert {
            key.make_ascii_uppercase();
        }
        if modes.echo {
            self.write(host, state, &key)?;
        }
        wait.typed.extend(key);
        Ok((state.input.count(&wait.typed) >= read.limit(RECORD_SIZE)).then_some(End::Full))
    }

    fn continue_sequence(&self, state: &mut State, wait: &mut Wait, key: &[u8]) -> Option<End> {
        wait.sequence.extend(key);
        let escape = wait.sequence.iter().fold(Escape::Outside, |escape, byte| escape.after(*byte));
        if escape.is_inside() && wait.sequence.len() < LONGEST_SEQUENCE {
            return None;
        }
        if escape != Escape::Complete {
            state.za = BAD_SEQUENCE;
        }
        let sequence = std::mem::take(&mut wait.sequence);
        self.modes.escape.then_some(End::Terminator(sequence))
    }

    /// Takes back the last character typed, if there is one.
    fn erase(&mut self, host: &mut Host, state: &mut State, typed: &mut Vec<u8>) -> Result<bool, Fault> {
        let chset = state.input.chset();
        let last = typed.iter().rposition(|byte| chset == Chset::M || !character::is_follower(*byte));
        let Some(start) = last else { return Ok(false) };
        let columns = Carriage::columns(&typed.split_off(start), chset);
        if self.modes.echo {
            self.channel.write(host, &b"\x08 \x08".repeat(columns))?;
            state.carriage.x = state.carriage.x.saturating_sub(columns);
        }
        Ok(true)
    }
}
