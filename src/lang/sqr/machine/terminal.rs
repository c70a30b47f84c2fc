//! SHOW, DISPLAY and INPUT.

use std::collections::VecDeque;

use super::{Flow, Machine};
use crate::device::{
    Carriage, Channel, DeviceKind, DeviceView, InputStatus, Keystroke, LineEditor, Transport,
};
use crate::host::{Errno, Host};
use crate::lang::sqr::fault::{Fault, SqrResult};
use crate::lang::sqr::program::{Expected, Expr, Input};
use crate::lang::sqr::symbols::Slot;
use crate::lang::sqr::values::{Date, Kind, Number, Value, characters};
use crate::target::{Stop, Wait};
use crate::value::MAX_STRING_LENGTH;

const END_OF_FILE: u8 = 0x04;

/// Why an answer is turned down. The numbers are those that STATUS gets.
#[derive(Clone, Copy)]
enum InvalidInput {
    Type = 1,
    Length = 2,
    Missing = 3,
}

#[derive(Clone)]
pub struct Terminal {
    channel: Channel,
    kind: DeviceKind,
    carriage: Carriage,
    /// What is left of the command line.
    answers: VecDeque<String>,
    /// The line so far, while INPUT waits for the rest.
    typed: Option<LineEditor>,
}

impl Terminal {
    pub fn new(answers: VecDeque<String>, host: &mut Host) -> Self {
        let kind = host
            .console()
            .screen
            .map_or(DeviceKind::Pipe, |(columns, rows)| DeviceKind::Terminal { columns, rows });
        let (channel, carriage) =
            (Channel::new(host, Transport::Console), Carriage::new(usize::MAX, 0, false));
        Self { channel, kind, carriage, answers, typed: None }
    }

    pub fn view(&self) -> DeviceView {
        DeviceView {
            reading: self.typed.is_some(),
            ..self.channel.view(b"terminal", self.kind, &self.carriage)
        }
    }

    pub fn stop_waiting(&mut self) {
        self.typed = None;
    }

    pub fn catch_up(&mut self, host: &Host) {
        self.channel.catch_up(host);
    }

    fn write(&mut self, text: &[u8], host: &mut Host) -> SqrResult {
        let last_line = memchr::memrchr(b'\n', text).map_or(text, |end| {
            self.carriage.x = 0;
            self.carriage.feed(memchr::memchr_iter(b'\n', text).count());
            &text[end + 1..]
        });
        self.carriage.x += characters(last_line).count();
        self.channel.write(host, text).map_err(|cause| trouble("write to", cause).into())
    }

    /// `None` while the line is not complete.
    fn read_line(&mut self, host: &mut Host) -> SqrResult<Option<Vec<u8>>> {
        let (mut line, is_keyboard) =
            (self.typed.take().unwrap_or_default(), host.console().input_is_terminal);
        loop {
            let Some(&byte) = self.channel.buffered().first() else {
                match self.channel.fill(host).map_err(|cause| trouble("read", cause))? {
                    InputStatus::More => continue,
                    InputStatus::End if line.is_empty() => return Err(Fault::EndOfInput.into()),
                    InputStatus::End => return Ok(Some(line.into_text())),
                    InputStatus::NotYet if host.take_interrupt() => return Err(Fault::Interrupted.into()),
                    InputStatus::NotYet => self.typed = Some(line),
                }
                return Ok(None);
            };
            self.channel.consume(host, 1);
            match byte {
                b'\n' | b'\r' if is_keyboard => {
                    return self.write(b"\n", host).map(|()| Some(line.into_text()));
                }
                _ if is_keyboard => self.edit(&mut line, byte, host)?,
                b'\n' => {
                    let mut line = line.into_text();
                    line.pop_if(|last| *last == b'\r');
                    return Ok(Some(line));
                }
                _ if line.before_cursor().len() == MAX_STRING_LENGTH => return Err(Fault::LongText.into()),
                _ => line.insert(&[byte]),
            }
        }
    }

    fn edit(&mut self, line: &mut LineEditor, key: u8, host: &mut Host) -> SqrResult {
        match line.press(key) {
            Keystroke::Typed => self.write(&[key], host)?,
            Keystroke::Control if key == END_OF_FILE && line.is_empty() => {
                return Err(Fault::EndOfInput.into());
            }
            Keystroke::Erased { text, echo } if !text.is_empty() => {
                let column = self.carriage.x;
                self.write(&echo, host)?;
                self.carriage.x = column.saturating_sub(text.len());
            }
            _ => {}
        }
        Ok(())
    }
}

fn trouble(verb: &'static str, cause: Errno) -> Fault {
    Fault::Transfer { verb, name: "the terminal".into(), cause }
}

impl Machine {
    pub(super) fn show(&mut self, items: &[Expr], ends_line: bool, host: &mut Host) -> SqrResult {
        let mut line = Vec::new();
        for item in items {
            line.extend_from_slice(&self.text(item, host)?);
        }
        line.extend(ends_line.then_some(b'\n'));
        self.terminal.write(&line, host)
    }

    /// A line from SQR itself, which does not belong in the program's output.
    pub(super) fn warn(&mut self, message: &str, host: &mut Host) {
        host.write_error(format!("{message}\n").as_bytes());
        self.terminal.catch_up(host);
    }

    pub(super) fn input(&mut self, input: &Input, host: &mut Host) -> Flow {
        loop {
            let line = match self.terminal.answers.pop_front() {
                Some(answer) => Some(answer.into_bytes()),
                None if input.is_batch => None,
                None => match self.ask(input, host)? {
                    Some(line) => Some(line),
                    None => {
                        self.frame().next -= 1;
                        return Ok(Some(Stop::Waiting(Wait { keys: true, ..Wait::default() })));
                    }
                },
            };
            let answer =
                line.map_or(Ok(Err(InvalidInput::Missing)), |line| self.understand(&line, input, host))?;
            let complaint = match (answer, input.status) {
                (Ok(value), status) => {
                    return self.set(input.target, value).and_then(|()| self.answered(status, 0));
                }
                (Err(why), status @ Some(_)) => return self.answered(status, why as i64),
                (Err(InvalidInput::Missing), None) => return Err(Fault::EndOfInput.into()),
                (Err(InvalidInput::Length), None) => "That is too long.",
                (Err(InvalidInput::Type), None) => match input.expected {
                    Expected::Number => "Enter a number.",
                    Expected::Integer => "Enter a whole number.",
                    Expected::Date | Expected::Text => "Enter a date, such as 27-FEB-2031.",
                },
            };
            self.warn(complaint, host);
        }
    }

    fn answered(&mut self, status: Option<Slot>, code: i64) -> Flow {
        status.map_or(Ok(()), |status| self.set(status, code)).map(|()| None)
    }

    fn ask(&mut self, input: &Input, host: &mut Host) -> SqrResult<Option<Vec<u8>>> {
        if let (None, Some(prompt)) = (&self.terminal.typed, &input.prompt) {
            let prompt = [&self.text(prompt, host)?[..], b":  "].concat();
            self.terminal.write(&prompt, host)?;
        }
        self.terminal.read_line(host)
    }

    fn understand(
        &self,
        line: &[u8],
        input: &Input,
        host: &mut Host,
    ) -> SqrResult<Result<Value, InvalidInput>> {
        if characters(line).count() as i64 > self.integer_or(&input.longest, i64::MAX, host)? {
            return Ok(Err(InvalidInput::Length));
        }
        let (word, kind) = (line.trim_ascii(), self.program.symbols.variables[input.target.0].kind);
        let number =
            Number::scan(word).filter(|(_, length)| *length == word.len()).map(|(number, _)| number.float());
        let value = match input.expected {
            _ if input.expected == Expected::Date || kind == Kind::Date => match &input.format {
                Some(mask) => Date::read(word, &self.text(mask, host)?).ok().map(Value::from),
                None => self.formats.read(word).ok().map(Value::from),
            },
            Expected::Number => number.map(|_| word.into()),
            Expected::Integer => number.filter(|number| number.fract() == 0.0).map(|_| word.into()),
            Expected::Text | Expected::Date => Some(line.into()),
        };
        Ok(value.ok_or(InvalidInput::Type))
    }
}
