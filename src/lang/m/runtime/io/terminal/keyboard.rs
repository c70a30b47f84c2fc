//! READ on a terminal: what each key does, and what ends the READ.

use super::{BACKSPACE, Keys, Modes, Terminal};
use crate::device::{Carriage, Escape, InputStatus, LineEdit, LineEditor};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CTRAP, CTRLC};
use crate::lang::m::runtime::io::device::{FAILED, State};
use crate::lang::m::runtime::io::records::RECORD_SIZE;
use crate::lang::m::runtime::io::wait::{Progress, Wait};
use crate::lang::m::runtime::io::{Input, Read};

const INTERRUPT: u8 = 0x03;
const END_OF_INPUT: u8 = 0x04;
const KILL_LINE: u8 = 0x15;
const CANCEL: u8 = 0x18;
const ERASE: u8 = 0x7f;

/// $ZA after an escape sequence that is not one.
const BAD_SEQUENCE: u16 = 2;
const LONGEST_SEQUENCE: usize = 16;

/// How far a READ has got.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    /// Only EDITING moves its cursor from the end.
    pub(super) line: LineEditor,
    /// The escape sequence that is coming in.
    sequence: Vec<u8>,
    /// $X and $Y at the start.
    origin: (usize, usize),
}

impl Typing {
    /// What has been typed, once the READ is over.
    pub fn text(&self) -> &[u8] {
        self.line.before_cursor()
    }
}

impl Modes {
    fn erases_with(&self, key: u8) -> bool {
        key == ERASE || self.erasing || (self.canonical && key != CANCEL)
    }

    fn echo_of<'a>(&self, key: &'a [u8]) -> &'a [u8] {
        match key {
            b"\t" if self.hides_controls => b" ",
            [control] if self.hides_controls && control.is_ascii_control() => b"",
            _ => key,
        }
    }
}

/// Why a READ ends.
enum End {
    Full,
    Terminator(Vec<u8>),
    Sequence(Vec<u8>),
    Timeout,
    Input,
}

impl Terminal {
    pub fn discard_keys(&mut self, host: &mut Host) -> Result<(), Fault> {
        while self.channel.fill(host)? == InputStatus::More {}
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
        if !wait.resumed {
            (state.za, self.ended_by_sequence) = (0, false);
            wait.typing.origin = (state.carriage.x, state.carriage.y);
            if !self.modes.type_ahead {
                self.discard_keys(host)?;
            }
        }
        let end = loop {
            let mut key = Vec::new();
            if let Some(length) = state.input.take(self.channel.buffered(), &mut key) {
                self.channel.consume(host, length);
                match self.press(host, state, read, &mut wait.typing, key)? {
                    Some(end) => break end,
                    None => continue,
                }
            }
            match self.channel.fill(host)? {
                InputStatus::More => {}
                InputStatus::End => break End::Input,
                InputStatus::NotYet if host.take_interrupt() => self.channel.push_input(&[INTERRUPT]),
                InputStatus::NotYet => match wait.pending(host, true) {
                    Some(pending) => return Ok(pending),
                    None => break End::Timeout,
                },
            }
        };
        self.conclude(host, state, read, &mut wait.typing, &end)
    }

    fn conclude(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        typing: &mut Typing,
        end: &End,
    ) -> Result<Progress<Input>, Fault> {
        if self.edits(read) {
            self.edit(host, state, typing, LineEdit::End)?;
            if !typing.text().is_empty() {
                self.previous = typing.text().into();
            }
        } else if self.modes.echo && state.carriage.wrap && !typing.text().is_empty() {
            state.carriage.move_to(state.carriage.x);
            if state.carriage.x == 0 {
                self.end_line(host)?;
            }
        }
        match end {
            End::Input => state.reach_end(false)?,
            End::Terminator(ending) | End::Sequence(ending) => state.end_with(ending),
            _ if read == Read::Character && typing.sequence.is_empty() => state.zb = "".into(),
            _ => state.end_with(&typing.sequence),
        }
        state.end_of_file = matches!(end, End::Input);
        self.ended_by_sequence = matches!(end, End::Sequence(_));
        let text = match (end, read) {
            (End::Terminator(ending) | End::Sequence(ending), Read::Character) => ending,
            _ => typing.text(),
        };
        Ok(state.input(read, text, matches!(end, End::Timeout)))
    }

    fn edits(&self, read: Read) -> bool {
        self.modes.editing && self.modes.echo && !self.modes.pasthru && read != Read::Character
    }

    fn press(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        typing: &mut Typing,
        mut key: Vec<u8>,
    ) -> Result<Option<End>, Fault> {
        let (modes, edits, byte) = (self.modes, self.edits(read), key[0]);
        if byte < b' ' && modes.traps.contains(byte) {
            (state.carriage.x, state.carriage.y) = typing.origin;
            if byte != INTERRUPT && read != Read::Character {
                state.za = FAILED;
            }
            return Err(CTRAP.with([i64::from(byte)]));
        }
        if byte == INTERRUPT && !modes.pasthru {
            return self.interruption().map_or(Ok(None), Err);
        }
        if modes.echo {
            self.leave_full_line(host, &mut state.carriage)?;
        }
        if !typing.sequence.is_empty() || (byte == Escape::INTRODUCER && (modes.escape || edits)) {
            let Some(sequence) = continue_sequence(state, typing, &key) else { return Ok(None) };
            return match LineEdit::of_key(&sequence).filter(|_| edits) {
                Some(edit) => self.edit(host, state, typing, edit).map(|()| None),
                None => Ok(modes.escape.then_some(End::Sequence(sequence))),
            };
        }
        if modes.terminators.unwrap_or_else(|| Keys::of(b"\r\n\x1b")).contains(byte) {
            return Ok(Some(End::Terminator(key)));
        }
        let is_empty = typing.line.is_empty();
        match byte {
            _ if read == Read::Character || modes.pasthru => {}
            END_OF_INPUT if modes.canonical && is_empty => return Ok(Some(End::Input)),
            ERASE if modes.empty_terminates && is_empty => return Ok(Some(End::Terminator(key))),
            _ if edits && let Some(edit) = LineEdit::of_key(&key) => {
                return self.edit(host, state, typing, edit).map(|()| None);
            }
            ERASE | BACKSPACE | KILL_LINE | CANCEL if modes.erases_with(byte) => {
                while self.erase(host, state, typing)? && matches!(byte, KILL_LINE | CANCEL) {}
                return Ok(None);
            }
            _ => {}
        }
        if modes.convert {
            key.make_ascii_uppercase();
        }
        if edits {
            self.edit(host, state, typing, LineEdit::Type(&key))?;
        } else {
            if modes.echo {
                self.write(host, state, modes.echo_of(&key))?;
            }
            typing.line.insert(&key);
        }
        let count = state.input.count(typing.text()) + state.input.count(typing.line.after_cursor());
        Ok((count >= read.limit(RECORD_SIZE)).then_some(End::Full))
    }

    pub(super) fn leave_full_line(&mut self, host: &mut Host, carriage: &mut Carriage) -> Result<(), Fault> {
        if carriage.wrap && carriage.x >= carriage.width {
            self.end_line(host)?;
            carriage.new_line();
        }
        Ok(())
    }

    /// Takes back the last character typed, unless there is none on this line of the screen.
    fn erase(&mut self, host: &mut Host, state: &mut State, typing: &mut Typing) -> Result<bool, Fault> {
        if typing.text().is_empty() || (self.modes.echo && state.carriage.x == 0) {
            return Ok(false);
        }
        let chset = state.input.chset();
        let columns = Carriage::columns(self.modes.echo_of(&typing.line.take_previous(chset)), chset);
        if self.modes.echo {
            self.channel.write(host, &LineEditor::rub_out(columns))?;
            state.carriage.x = state.carriage.x.saturating_sub(columns);
        }
        Ok(true)
    }
}

/// Adds a key to the escape sequence, and gives the sequence once it is over.
fn continue_sequence(state: &mut State, typing: &mut Typing, key: &[u8]) -> Option<Vec<u8>> {
    typing.sequence.extend(key);
    let escape = typing.sequence.iter().fold(Escape::Outside, |escape, byte| escape.after(*byte));
    if escape.is_inside() && typing.sequence.len() < LONGEST_SEQUENCE {
        return None;
    }
    if escape != Escape::Complete {
        state.za = BAD_SEQUENCE;
    }
    Some(std::mem::take(&mut typing.sequence))
}
