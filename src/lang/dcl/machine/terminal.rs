//! The terminal: standard output for SYS$OUTPUT, and standard input and error for the rest.

use crate::device::{
    Carriage, Channel, DeviceKind, DeviceView, InputStatus, Keystroke, LineEditor, Transport,
};
use crate::host::Host;
use crate::lang::dcl::files::fault;
use crate::lang::dcl::status::DclResult;
use crate::value::character::is_follower;

const CTRL_D: u8 = 4;
const CTRL_Z: u8 = 26;
const BACKSPACE: u8 = 8;

#[derive(Clone)]
pub struct Terminal {
    channel: Channel,
    kind: DeviceKind,
    carriage: Carriage,
    /// Whether a prompt has been written and its answer is still to come.
    pub is_reading: bool,
    line: LineEditor,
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
            channel: Channel::new(host, Transport::Console),
            kind: screen.map_or(DeviceKind::Pipe, |(columns, rows)| DeviceKind::Terminal { columns, rows }),
            carriage: Carriage::new(usize::MAX, 0, false),
            is_reading: false,
            line: LineEditor::default(),
        }
    }

    pub fn write_output(&mut self, host: &mut Host, bytes: &[u8]) -> DclResult<()> {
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
    pub fn ask(&mut self, host: &mut Host, prompt: &[u8]) -> DclResult<Answer> {
        if !std::mem::replace(&mut self.is_reading, true) {
            self.line = LineEditor::default();
            self.write_error(host, prompt);
        }
        let is_keyboard = host.console().input_is_terminal;
        let has_line = loop {
            let Some(&byte) = self.channel.buffered().first() else {
                match self.channel.fill(host).map_err(fault)? {
                    InputStatus::More => continue,
                    InputStatus::NotYet => return Ok(Answer::NotYet),
                    InputStatus::End => break !self.line.is_empty(),
                }
            };
            self.channel.consume(host, 1);
            match byte {
                b'\n' => break true,
                b'\r' if is_keyboard => break true,
                CTRL_D | CTRL_Z if is_keyboard => break !self.line.is_empty(),
                _ if is_keyboard => self.edit(host, byte),
                _ => self.line.insert(&[byte]),
            }
        };
        if is_keyboard || !prompt.is_empty() {
            self.write_error(host, b"\n");
        }
        self.is_reading = false;
        let mut line = std::mem::take(&mut self.line).into_text();
        line.pop_if(|last| *last == b'\r');
        Ok(if has_line { Answer::Line(line) } else { Answer::End })
    }

    fn edit(&mut self, host: &mut Host, key: u8) {
        match self.line.press(key) {
            Keystroke::Typed => self.write_error(host, &[key]),
            Keystroke::Control if key == b'\t' => {
                self.line.insert(&[key]);
                self.write_error(host, &[key]);
            }
            Keystroke::Erased { text, echo } if !text.is_empty() => {
                let column = self.carriage.x;
                self.write_error(host, &echo);
                self.carriage.x =
                    column.saturating_sub(text.iter().filter(|byte| !is_follower(**byte)).count());
            }
            _ => {}
        }
    }

    pub fn view(&self) -> DeviceView {
        self.channel.view(b"SYS$OUTPUT", self.kind, &self.carriage)
    }
}
