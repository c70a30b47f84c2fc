//! The terminal: standard output for SYS$OUTPUT, and standard input and error for the rest.

use crate::device::{Carriage, Channel, DeviceKind, DeviceView, Supply, Wire};
use crate::host::Host;
use crate::lang::dcl::files::fault;
use crate::lang::dcl::status::Outcome;
use crate::value::character::is_follower;

const CTRL_D: u8 = 4;
const CTRL_U: u8 = 21;
const CTRL_Z: u8 = 26;
const ESCAPE: u8 = 27;
const BACKSPACE: u8 = 8;
const DELETE: u8 = 127;

#[derive(Clone)]
pub struct Terminal {
    channel: Channel,
    kind: DeviceKind,
    carriage: Carriage,
    /// Whether a prompt has been written and its answer is still to come.
    pub is_reading: bool,
    typed: Vec<u8>,
    /// Whether the keys belong to an escape sequence, such as an arrow's.
    is_in_escape: bool,
}

pub enum Answer {
    Line(Vec<u8>),
    NotYet,
    End,
}

impl Terminal {
    pub fn new(host: &mut Host) -> Self {
        let screen = host.console().screen;
        Self {
            channel: Channel::new(host, Wire::Console),
            kind: screen.map_or(DeviceKind::Pipe, |(columns, rows)| DeviceKind::Terminal { columns, rows }),
            carriage: Carriage::new(usize::MAX, 0, false),
            is_reading: false,
            typed: Vec::new(),
            is_in_escape: false,
        }
    }

    pub fn write_output(&mut self, host: &mut Host, bytes: &[u8]) -> Outcome<()> {
        self.follow(bytes);
        self.channel.write(host, bytes).map_err(fault)
    }

    pub fn write_error(&mut self, host: &mut Host, bytes: &[u8]) {
        self.follow(bytes);
        host.write_error(bytes);
        self.channel.catch_up(host);
    }

    fn follow(&mut self, bytes: &[u8]) {
        for byte in bytes {
            match *byte {
                b'\n' => self.carriage.new_line(),
                BACKSPACE => self.carriage.x = self.carriage.x.saturating_sub(1),
                _ => self.carriage.x += usize::from(!is_follower(*byte)),
            }
        }
    }

    /// Prompts for a line. After [`Answer::NotYet`], ask again for the same one.
    pub fn ask(&mut self, host: &mut Host, prompt: &[u8]) -> Outcome<Answer> {
        if !std::mem::replace(&mut self.is_reading, true) {
            self.typed.clear();
            self.write_error(host, prompt);
        }
        let is_keyboard = host.console().input_is_terminal;
        let has_line = loop {
            let Some(&byte) = self.channel.buffered().first() else {
                match self.channel.fill(host).map_err(fault)? {
                    Supply::More => continue,
                    Supply::NotYet => return Ok(Answer::NotYet),
                    Supply::End => break !self.typed.is_empty(),
                }
            };
            self.channel.consume(host, 1);
            match byte {
                b'\n' => break true,
                b'\r' if is_keyboard => break true,
                CTRL_D | CTRL_Z if is_keyboard => break !self.typed.is_empty(),
                _ if is_keyboard => self.edit(host, byte),
                _ => self.typed.push(byte),
            }
        };
        if is_keyboard || !prompt.is_empty() {
            self.write_error(host, b"\n");
        }
        (self.is_reading, self.is_in_escape) = (false, false);
        self.typed.pop_if(|last| *last == b'\r');
        Ok(if has_line { Answer::Line(std::mem::take(&mut self.typed)) } else { Answer::End })
    }

    fn edit(&mut self, host: &mut Host, key: u8) {
        match key {
            ESCAPE => self.is_in_escape = true,
            _ if self.is_in_escape => self.is_in_escape = matches!(key, b'[' | b'O' | b'0'..=b'9' | b';'),
            BACKSPACE | DELETE => self.erase(host),
            CTRL_U => (0..self.typed.len()).for_each(|_| self.erase(host)),
            b'\t' | b' '.. => {
                self.typed.push(key);
                self.write_error(host, &[key]);
            }
            _ => {}
        }
    }

    fn erase(&mut self, host: &mut Host) {
        if let Some(start) = self.typed.iter().rposition(|byte| !is_follower(*byte)) {
            self.typed.truncate(start);
            self.write_error(host, b"\x08 \x08");
        }
    }

    pub fn view(&self) -> DeviceView {
        self.channel.view(b"SYS$OUTPUT", self.kind, &self.carriage)
    }
}
