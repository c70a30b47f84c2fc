//! READ from anything but a keyboard.

use super::translation::Table;
use super::{BAD_SEQUENCE, FAILED, Port, TIMED_OUT};
use crate::device::{Channel, Escape, InputStatus, Transport};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::READ;
use crate::lang::m::runtime::io::device::State;
use crate::lang::m::runtime::io::wait::{Progress, Wait};
use crate::lang::m::runtime::io::{Input, Read};
use crate::value::{Value, utf16};

pub const RECORD_ENDS: &[u8] = b"\r\n\x0c";

/// What a device remembers between its READs.
#[derive(Clone, Default)]
pub struct Reader {
    /// The program's own terminators.
    pub terminators: Value,
    /// Whether the last record ended with a carriage return, so that a line feed belongs to it.
    after_return: bool,
    /// The second half of a surrogate pair that the last READ had no room for.
    half: Option<u16>,
}

impl Reader {
    pub fn start_afresh(&mut self) {
        (self.after_return, self.half) = (false, None);
    }
}

/// What ends a READ.
#[derive(Clone, Copy, Default)]
pub struct Rule {
    /// The most characters that it takes.
    pub limit: usize,
    /// The device's terminators, and whether the program's count too.
    pub ends: &'static [u8],
    pub own_ends: bool,
    pub escapes: bool,
    /// Whether it is content with what has come.
    pub packets: bool,
    /// Whether it waits for more at the end of the input.
    pub follows: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Terminator,
    BadSequence,
    Full,
    /// The buffer has run out.
    Short,
}

/// A stretch of buffered input.
struct Piece {
    text: Value,
    stop: Stop,
    terminator: Value,
    /// The bytes that it takes in the buffer, with its terminator.
    stored: usize,
    half: Option<u16>,
}

impl Reader {
    #[inline]
    fn scan(&self, buffer: &[u8], table: Table, rule: Rule, has_ended: bool) -> Piece {
        let is_usual = !rule.escapes && (!rule.own_ends || self.terminators.is_empty());
        if is_usual && table.keeps_ascii() && self.half.is_none() {
            let window = &buffer[..buffer.len().min(rule.limit)];
            let end = match *rule.ends {
                [first, second, third] => memchr::memchr3(first, second, third, window),
                [first, second] => memchr::memchr2(first, second, window),
                _ => window.iter().position(|byte| rule.ends.contains(byte)),
            };
            let text = &window[..end.unwrap_or(window.len())];
            if text.is_ascii() {
                let (stop, terminator) = match end {
                    Some(end) => (Stop::Terminator, &window[end..=end]),
                    None => (if text.len() == rule.limit { Stop::Full } else { Stop::Short }, &[][..]),
                };
                let stored = text.len() + terminator.len();
                return Piece { text: text.into(), stop, terminator: terminator.into(), stored, half: None };
            }
        }
        self.scan_characters(buffer, table, rule, has_ended)
    }

    fn scan_characters(&self, buffer: &[u8], table: Table, rule: Rule, has_ended: bool) -> Piece {
        let own = self.terminators.text();
        let is_end = |code: u32| {
            rule.ends.iter().any(|end| code == u32::from(*end))
                || (rule.own_ends && utf16::units(&own).any(|end| code == u32::from(end)))
        };
        let (mut units, mut terminator) = (Vec::from_iter(self.half), Vec::new());
        let (mut stored, mut sequence) = (0, Escape::Outside);
        let stop = loop {
            if units.len() >= rule.limit {
                break Stop::Full;
            }
            let Some((code, length)) = table.decode(&buffer[stored..], has_ended) else { break Stop::Short };
            stored += length;
            if rule.escapes {
                sequence = sequence.after(code.try_into().unwrap_or(u8::MAX));
            }
            if sequence == Escape::Outside && !is_end(code) {
                match char::from_u32(code) {
                    Some(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
                    None => units.push(code as u16),
                }
                continue;
            }
            utf16::push_code(&mut terminator, code);
            if !sequence.is_inside() {
                break if sequence == Escape::Invalid { Stop::BadSequence } else { Stop::Terminator };
            }
        };
        let half = if units.len() > rule.limit { units.pop() } else { None };
        Piece { text: utf16::from_units(units).into(), stop, terminator: terminator.into(), stored, half }
    }

    /// Passes over the line feed of a CR LF, as soon as it can be seen whether there is one.
    #[inline]
    fn skip_line_feed(&mut self, host: &mut Host, source: &mut Channel, table: Table) {
        if self.after_return
            && let Some((code, length)) = table.decode(source.buffered(), false)
        {
            source.consume(host, if code == u32::from(b'\n') { length } else { 0 });
            self.after_return = false;
        }
    }
}

impl Port {
    /// `None` at the end of the input.
    pub(super) fn read_record(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
        rule: Rule,
    ) -> Result<Option<Progress<Input>>, Fault> {
        let rule = match read {
            Read::Character => Rule { limit: 1, ends: b"", own_ends: false, escapes: false, ..rule },
            _ => Rule { limit: read.limit(rule.limit), ..rule },
        };
        let (table, channel, reader) = (self.translation.table(), self.medium.channel(), &mut self.reader);
        let (mut has_ended, mut timed_out) = (false, false);
        let piece = loop {
            let source = self.gzip.as_mut().map_or(&mut *channel, |gzip| &mut gzip.plain);
            reader.skip_line_feed(host, source, table);
            let piece = reader.scan(source.buffered(), table, rule, has_ended);
            let has_some = piece.stored > 0 || reader.half.is_some();
            if piece.stop != Stop::Short || timed_out || (has_some && (has_ended || rule.packets)) {
                source.consume(host, piece.stored);
                reader.half = piece.half;
                reader.after_return = !rule.ends.is_empty() && *piece.terminator.text() == *b"\r";
                reader.skip_line_feed(host, source, table);
                break piece;
            }
            if has_ended {
                state.za = 0;
                state.end_with(b"");
                return Ok(None);
            }
            let supply = match &mut self.gzip {
                Some(gzip) => gzip.fill(host, channel),
                None => channel.fill(host),
            };
            match supply {
                Ok(InputStatus::More) => {}
                Ok(InputStatus::End) if !rule.follows => has_ended = true,
                Ok(_) => match wait.pending(host, channel.transport() == Transport::Console) {
                    Some(pending) => return Ok(Some(pending)),
                    None => timed_out = true,
                },
                Err(errno) => {
                    state.za = FAILED;
                    let advice = if self.gzip.is_some() { "holds gzip data" } else { "is still there" };
                    return Err(READ
                        .because(format!("The device could not be read: {errno}. Check that it {advice}.")));
                }
            }
        };
        state.za = match piece.stop {
            Stop::BadSequence => BAD_SEQUENCE,
            _ if timed_out => TIMED_OUT,
            _ => 0,
        };
        state.key = piece.terminator;
        Ok(Some(conclude(state, read, piece.text, piece.stop == Stop::Full, timed_out)))
    }
}

/// The result of a READ that took `text`, and whose terminator is in $KEY. $ZB has that too, or else
/// the character that made the text full.
#[inline]
pub(super) fn conclude(
    state: &mut State,
    read: Read,
    text: Value,
    is_full: bool,
    timed_out: bool,
) -> Progress<Input> {
    state.zb = if is_full { last_character(&text.text()).into() } else { state.key.clone() };
    if read != Read::Character {
        return Progress::Done(Input { value: text, timed_out });
    }
    state.key = state.zb.clone();
    let code = utf16::first(&state.key.text()).map_or(-1, |(unit, _)| i64::from(unit));
    Progress::Done(Input { value: code.into(), timed_out })
}

fn last_character(text: &[u8]) -> &[u8] {
    &text[text.iter().rposition(|byte| !crate::value::character::is_follower(*byte)).unwrap_or(0)..]
}
