//! The principal device. It is a terminal even when the standard streams are redirected.
//!
//! Keys are read by GT.M's terminal, with its modes set as InterSystems' protocols ask.

use super::modes::{self, Modes};
use super::reading::{Rule, conclude};
use super::translation::Table;
use super::{BAD_SEQUENCE, Medium, Port, TIMED_OUT};
use crate::device::{Channel, DeviceKind, Escape, Transport};
use crate::host::{Host, Outcome};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::CTRLC;
use crate::lang::m::error::iris::{INTERRUPT, TERMINATOR};
use crate::lang::m::runtime::io::device::{Device, Driver, State};
use crate::lang::m::runtime::io::encoding::Encoding;
use crate::lang::m::runtime::io::terminal::{self, Keys, Terminal};
use crate::lang::m::runtime::io::wait::{Progress, Wait};
use crate::lang::m::runtime::io::{Input, Io, Read};
use crate::lang::m::syntax::objectscript::parameters::Class;
use crate::value::{MAX_UTF16_LENGTH, utf16};

const NAME: &str = "/dev/tty";
const LINE_ENDS: &[u8] = b"\r\n";

/// The controls that do not end a READ even under the T protocol: they interrupt, erase or hold output.
const RESERVED: &[u8] = b"\x03\x08\x11\x13\x15\x18\x1b\x7f";

/// Moves down a line and stays in the column, which a line feed would not do.
const INDEX: &[u8] = b"\x1bD";

#[derive(Clone)]
pub(super) struct Console {
    pub terminal: Terminal,
    /// Whether `WRITE *-1` has asked the next READ to drop the type-ahead.
    clears_at_read: bool,
    /// False under BREAK 0.
    breaks: bool,
}

impl Console {
    pub fn is_screen(&self) -> bool {
        matches!(self.terminal.kind, DeviceKind::Terminal { .. })
    }

    #[inline]
    pub fn show(&mut self, host: &mut Host, bytes: &[u8]) -> Outcome<()> {
        if !self.is_screen() || bytes.iter().all(|byte| *byte >= b' ') {
            return self.terminal.channel.write(host, bytes);
        }
        let is_emulated = host.terminal_position().is_some();
        let mut shown = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            match byte {
                b'\n' if shown.last() != Some(&b'\r') => shown.extend(INDEX),
                // InterSystems' own terminal has a placeholder for these. Ours is the control's symbol.
                3 | 16..=26 if is_emulated => utf16::push(&mut shown, 0x2400 + u16::from(byte)),
                _ => shown.push(byte),
            }
        }
        self.terminal.channel.write(host, &shown)
    }

    pub fn clear_at_read(&mut self, host: &mut Host) {
        host.take_interrupt();
        self.clears_at_read = true;
    }

    /// Input that is redirected was not typed ahead, so it stays.
    pub fn clear_now(&mut self, host: &mut Host) -> Result<(), Fault> {
        host.take_interrupt();
        if self.is_screen() && !host.is_detached() { self.terminal.discard_keys(host) } else { Ok(()) }
    }

    fn prepare(&mut self, protocols: Modes, own_ends: &[u8]) {
        let is_image = protocols.has(modes::IMAGE);
        let controls = (0..b' ').chain([0x7f]).filter(|key| is_image || !RESERVED.contains(key));
        let mut ends: Vec<u8> = own_ends.iter().copied().filter(u8::is_ascii).collect();
        let escape = !is_image && !ends.contains(&Escape::INTRODUCER);
        ends.extend(if is_image { b"" } else { LINE_ENDS });
        ends.extend(controls.filter(|_| protocols.has(modes::TERMINATORS)));
        self.terminal.modes = terminal::Modes {
            cenable: self.breaks,
            convert: protocols.has(modes::UPPER_CASE),
            echo: !protocols.has(modes::SECRET),
            editing: protocols.has(modes::RECALL) && !protocols.has(modes::TERMINATORS),
            erasing: true,
            escape,
            hides_controls: true,
            insert: true,
            pasthru: is_image,
            terminators: Some(Keys::of(&ends)),
            type_ahead: !std::mem::take(&mut self.clears_at_read) && !protocols.has(modes::FLUSH),
            ..terminal::Modes::default()
        };
    }
}

impl Port {
    /// One half of the principal device, or the whole of it.
    pub fn console(host: &mut Host, transport: Transport, screen: Option<(u16, u16)>) -> Device {
        let kind = screen.map_or(DeviceKind::File, |(columns, rows)| DeviceKind::Terminal { columns, rows });
        let terminal = Terminal::new(Channel::new(host, transport), kind);
        let console = Console { terminal, clears_at_read: false, breaks: true };
        Self::new(Class::Terminal, Medium::Terminal(console)).into_device(NAME.into())
    }

    /// The error for a Ctrl-C that has been pressed. In image mode it is a key like any other.
    pub fn take_interrupt(&mut self, host: &mut Host) -> Option<Fault> {
        let Medium::Terminal(console) = &mut self.medium else { return None };
        if !console.is_screen() || !host.take_interrupt() {
            return None;
        }
        if self.modes.has(modes::IMAGE) {
            console.terminal.channel.push_input(b"\x03");
            return None;
        }
        console.breaks.then(|| INTERRUPT.fault())
    }

    pub(super) fn read_terminal(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
    ) -> Result<Option<Progress<Input>>, Fault> {
        let (is_image, table) = (self.modes.has(modes::IMAGE), self.translation.table());
        let has_ends = !self.reader.terminators.is_empty() || self.modes.has(modes::TERMINATORS);
        if is_image && !has_ends && read == Read::Line && !wait.is_timed() {
            return Err(TERMINATOR.fault());
        }
        let console = match &mut self.medium {
            Medium::Terminal(console) if console.is_screen() => console,
            _ => {
                let ends = if is_image && !self.modes.has(modes::TERMINATORS) { b"" } else { LINE_ENDS };
                let rule = Rule { limit: MAX_UTF16_LENGTH, ends, own_ends: true, ..Rule::default() };
                return self.read_record(host, state, read, wait, rule);
            }
        };
        if !wait.resumed {
            console.prepare(self.modes, &self.reader.terminators.text());
        }
        let encoding = if table == Table::Utf8 { Encoding::Utf8 } else { Encoding::Bytes };
        let mut keyboard = State { input: encoding, output: encoding, end_of_file: false, ..state.clone() };
        keyboard.key = "".into();
        let progress = console.terminal.read(host, &mut keyboard, read, wait);
        (state.carriage, state.za) = (keyboard.carriage, if keyboard.za == 0 { 0 } else { BAD_SEQUENCE });
        let Input { timed_out, .. } = match progress {
            Ok(Progress::Done(_)) if keyboard.end_of_file => return Ok(None),
            Ok(Progress::Done(input)) => input,
            Ok(pending) => return Ok(Some(pending)),
            Err(fault) => return Err(if fault.is(&CTRLC) { INTERRUPT.fault() } else { fault }),
        };
        state.za |= if timed_out { TIMED_OUT } else { 0 };
        state.key = keyboard.key;
        let is_full = !timed_out && state.key.is_empty();
        let typed = wait.typing.text();
        let text = if table == Table::Utf8 { utf16::from_utf8(typed) } else { utf16::from_latin1(typed) };
        Ok(Some(conclude(state, read, text[..].into(), is_full, timed_out)))
    }
}

impl Io {
    /// BREAK 1 and BREAK 0: whether Ctrl-C interrupts the program.
    pub fn allow_interrupts(&mut self, allowed: bool) {
        if let Driver::Iris(port) = &mut self.devices[0].driver
            && let Medium::Terminal(console) = &mut port.medium
        {
            console.breaks = allowed;
        }
    }
}
