//! The bytes that go to and come from a device, whatever is behind it.

use super::queries::Responder;
use super::{Carriage, DeviceKind, DeviceView};
use crate::host::{Bytes, Errno, Handle, Host, LogId, Outcome, Received};
use crate::value::display;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transport {
    Console,
    /// Input from the console, with output to standard error: a terminal whose output is redirected.
    Keyboard,
    /// A regular file, and the offset of the next byte to read or write.
    File {
        handle: Handle,
        offset: u64,
    },
    /// A pipe or socket. Both directions may have the same handle.
    Stream {
        input: Option<Handle>,
        output: Option<Handle>,
    },
    /// Takes everything and gives nothing.
    Null,
}

impl Transport {
    pub fn socket(handle: Handle) -> Self {
        Self::Stream { input: Some(handle), output: Some(handle) }
    }
}

/// What came of asking for more input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputStatus {
    More,
    NotYet,
    End,
}

/// Input stays in the buffer until it is consumed, so a read that has to wait can simply start again.
#[derive(Clone)]
pub struct Channel {
    transport: Transport,
    buffer: Bytes,
    consumed: usize,
    log: Option<LogId>,
    logged: usize,
    /// Present for the emulated terminal, whose log the host writes.
    responder: Option<Responder>,
}

impl Channel {
    pub fn new(host: &mut Host, transport: Transport) -> Self {
        let terminal = host.terminal_position().filter(|_| transport == Transport::Console);
        let log = if terminal.is_some() { Some(LogId::TERMINAL) } else { host.start_log() };
        let responder = terminal.map(|_| Responder::default());
        Self {
            transport,
            buffer: Bytes::default(),
            consumed: 0,
            log,
            logged: terminal.unwrap_or(0),
            responder,
        }
    }

    /// Goes on with another connection, in the same log.
    pub fn reconnect(&mut self, transport: Transport) {
        (self.transport, self.consumed) = (transport, self.buffer.len());
    }

    /// How many bytes its log has, if one is kept.
    pub fn logged(&self) -> Option<usize> {
        self.log.map(|_| self.logged)
    }

    pub fn transport(&self) -> Transport {
        self.transport
    }

    #[inline]
    pub fn write(&mut self, host: &mut Host, bytes: &[u8]) -> Outcome<()> {
        match &mut self.transport {
            Transport::Console => host.write_console(bytes)?,
            Transport::Keyboard => host.write_error(bytes),
            Transport::File { handle, offset } => {
                host.write_at(*handle, *offset, bytes)?;
                *offset += bytes.len() as u64;
                self.consumed = self.buffer.len();
            }
            Transport::Stream { output, .. } => host.send(output.ok_or(Errno::CLOSED)?, bytes)?,
            Transport::Null => return Ok(()),
        }
        if self.log.is_some() {
            self.note_output(host, bytes);
        }
        Ok(())
    }

    #[inline(always)]
    fn note_output(&mut self, host: &mut Host, bytes: &[u8]) {
        let Some(responder) = &self.responder else { return self.note(host, bytes) };
        if Responder::may_be_asked(bytes)
            && let Some(replies) = responder.replies(host, bytes.len())
        {
            self.push_input(&replies);
        }
        self.catch_up(host);
    }

    fn note(&mut self, host: &mut Host, bytes: &[u8]) {
        if let Some(log) = self.log.filter(|_| self.responder.is_none()) {
            host.record(log, self.logged, bytes);
            self.logged += bytes.len();
        }
    }

    /// Takes account of what others have written on the emulated terminal.
    pub fn catch_up(&mut self, host: &Host) {
        if self.responder.is_some() {
            self.logged = host.terminal_position().unwrap_or(self.logged);
        }
    }

    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    pub fn push_input(&mut self, bytes: &[u8]) {
        self.buffer = [self.buffered(), bytes].concat().into();
        self.consumed = 0;
    }

    /// What has arrived after the `known` bytes that are still to be consumed.
    #[inline]
    fn receive(&self, host: &mut Host, known: usize) -> Outcome<Received> {
        Ok(match self.transport {
            Transport::Console | Transport::Keyboard => host.read_console()?,
            Transport::File { handle, offset } => host.read_ahead(handle, offset + known as u64)?,
            Transport::Stream { input: Some(handle), .. } => host.receive(handle)?,
            Transport::Stream { input: None, .. } | Transport::Null => Received::End,
        })
    }

    /// Adds to the buffer until nothing more comes, and tells why that is.
    pub fn fill_all(&mut self, host: &mut Host) -> Outcome<InputStatus> {
        let mut bytes = self.buffered().to_vec();
        let status = loop {
            match self.receive(host, bytes.len())? {
                Received::Data(more) => bytes.extend_from_slice(&more),
                Received::Nothing => break InputStatus::NotYet,
                Received::End => break InputStatus::End,
            }
        };
        if let Transport::File { handle, offset } = self.transport {
            host.note_taken(handle, offset, bytes.len());
        }
        (self.buffer, self.consumed) = (bytes.into(), 0);
        Ok(status)
    }

    /// Adds what has arrived to the buffer.
    pub fn fill(&mut self, host: &mut Host) -> Outcome<InputStatus> {
        match self.receive(host, self.buffered().len())? {
            Received::Data(bytes) if self.buffered().is_empty() => (self.buffer, self.consumed) = (bytes, 0),
            Received::Data(bytes) => self.push_input(&bytes),
            Received::Nothing => return Ok(InputStatus::NotYet),
            Received::End => return Ok(InputStatus::End),
        }
        Ok(InputStatus::More)
    }

    /// Takes `count` bytes from the buffer, and logs them.
    pub fn consume(&mut self, host: &mut Host, count: usize) {
        let count = count.min(self.buffered().len());
        if self.log.is_some() {
            self.note(host, &self.buffer.clone()[self.consumed..][..count]);
        }
        self.consumed += count;
        if let Transport::File { handle, offset } = &mut self.transport {
            host.note_taken(*handle, *offset, count);
            *offset += count as u64;
        }
    }

    /// The offset in a regular file.
    pub fn offset(&self) -> Option<u64> {
        if let Transport::File { offset, .. } = self.transport { Some(offset) } else { None }
    }

    pub fn seek(&mut self, to: u64) {
        if let Transport::File { offset, .. } = &mut self.transport {
            *offset = to;
            self.consumed = self.buffer.len();
        }
    }

    /// Sends on what the host holds back, and a file's bytes to the disk.
    pub fn force(&self, host: &mut Host) -> Outcome<()> {
        host.flush();
        if let Transport::File { handle, .. } = self.transport { host.sync(handle) } else { Ok(()) }
    }

    /// Tells the reader of a pipe that no more is coming.
    pub fn close_output(&mut self, host: &mut Host) -> Outcome<()> {
        match &mut self.transport {
            Transport::Stream { input, output } if input != output => {
                output.take().map_or(Ok(()), |end| host.close(end))
            }
            _ => Ok(()),
        }
    }

    pub fn close(&mut self, host: &mut Host) -> Outcome<()> {
        let output = self.close_output(host);
        match self.transport {
            Transport::File { handle, .. } | Transport::Stream { input: Some(handle), .. } => {
                output.and(host.close(handle))
            }
            _ => output,
        }
    }

    /// A view of the device that this channel serves, idle and with nothing held back.
    pub fn view(&self, name: &[u8], kind: DeviceKind, carriage: &Carriage) -> DeviceView {
        let narrow = |count: usize| count.try_into().unwrap_or(u32::MAX);
        DeviceView {
            name: display::text(name).into_owned(),
            kind,
            x: narrow(carriage.x),
            y: narrow(carriage.y),
            log: self.log,
            position: self.logged,
            unwritten: Vec::new(),
            record_length: None,
            file: None,
            reading: false,
            current: false,
        }
    }
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            transport: Transport::Null,
            buffer: Bytes::default(),
            consumed: 0,
            log: None,
            logged: 0,
            responder: None,
        }
    }
}
