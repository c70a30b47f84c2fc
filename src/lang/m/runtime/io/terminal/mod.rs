//! A terminal, real or emulated. As in GT.M, echo and erasing are the program's work, not the driver's.

mod editor;
mod keyboard;
mod modes;

pub(super) use keyboard::Typing;
pub(super) use modes::{Keys, Modes};

use super::device::{Device, Driver, State};
use crate::device::{Carriage, Channel, DeviceKind, Escape};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::TTINVFILTER;
use crate::lang::m::syntax::parameters::{Keyword, Setting};
use crate::value::{Chset, Value, character};

const BACKSPACE: u8 = 0x08;
const FORM_FEED: u8 = 0x0c;

#[derive(Clone)]
pub(super) struct Terminal {
    pub channel: Channel,
    pub kind: DeviceKind,
    pub modes: Modes,
    /// How far output is into an escape sequence, when those are filtered.
    sequence: Escape,
    /// After a READ that an escape sequence ended, GT.M breaks no line until the next `!` or READ.
    ended_by_sequence: bool,
    /// The last line that was edited, which the arrow keys bring back.
    previous: Value,
}

impl Terminal {
    pub fn new(channel: Channel, kind: DeviceKind) -> Self {
        let modes = Modes { cenable: true, echo: true, insert: true, type_ahead: true, ..Modes::default() };
        Self {
            channel,
            kind,
            modes,
            sequence: Escape::Outside,
            ended_by_sequence: false,
            previous: Value::EMPTY,
        }
    }

    pub fn device(name: &str, chset: Chset, channel: Channel, (columns, rows): (u16, u16)) -> Device {
        let terminal = Self::new(channel, DeviceKind::Terminal { columns, rows });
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
            let wraps = carriage.wrap && !self.sequence.is_inside() && !self.ended_by_sequence;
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
        } else {
            self.filter(carriage, text, chset);
        }
        if carriage.x > carriage.width {
            carriage.move_to(carriage.x);
        }
    }

    fn filter(&mut self, carriage: &mut Carriage, text: &[u8], chset: Chset) {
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
    }

    pub fn end_line(&mut self, host: &mut Host) -> Result<(), Fault> {
        self.ended_by_sequence = false;
        Ok(self.channel.write(host, b"\n")?)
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
            Keyword::DownScroll if y > 0 => self.place(host, &mut state.carriage, x, y - 1)?,
            Keyword::ClearScreen => self.channel.write(host, b"\x1b[J")?,
            Keyword::EraseLine => self.channel.write(host, b"\x1b[K")?,
            Keyword::Flush => self.discard_keys(host)?,
            _ => {}
        }
        Ok(())
    }
}
