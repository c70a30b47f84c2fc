//! TCP devices and named pipes: one connection at a time, as its client or as its server.
//!
//! InterSystems has named pipes only on Windows. Here one is a local socket with the pipe's name.

use std::path::Path;

use super::reading::{RECORD_ENDS, Rule, conclude};
use super::{FAILED, Medium, Port, TIMED_OUT, file, modes, unwritable};
use crate::device::{Channel, Transport};
use crate::host::{Address, Handle, Host, Outcome};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::{NOTOPEN, READ, WRITE};
use crate::lang::m::runtime::io::device::State;
use crate::lang::m::runtime::io::wait::{Progress, Wait};
use crate::lang::m::runtime::io::{Input, Read};
use crate::lang::m::syntax::objectscript::parameters::{Class, Key, Request, given};
use crate::value::{MAX_UTF16_LENGTH, Value};

/// The bits of $ZA.
const SERVER: u16 = 0x1000;
const CONNECTED: u16 = 0x2000;

/// The size of the output buffer, unless OPEN gives one.
const CAPACITY: usize = 1024;

#[derive(Clone)]
pub(super) struct Network {
    pub channel: Channel,
    listener: Option<(Handle, Address)>,
    pub capacity: usize,
    /// False under /CLOSEFLUSH=0.
    pub flushes_at_close: bool,
}

/// Which end of a connection a device is.
pub(super) enum Role {
    Client(Address),
    Server(Address),
}

impl Role {
    /// What OPEN asks of the device `|TCP|number` or `|NPIPE|number`.
    pub fn of(
        host: &mut Host,
        directory: &Path,
        class: Class,
        name: &Value,
        requests: &[Request],
    ) -> Result<Self, Fault> {
        let peer = given(requests, Key::Host).map(|peer| peer.to_string());
        if class == Class::NamedPipe {
            let pipe = given(requests, Key::PipeName).ok_or_else(|| {
                NOTOPEN.because("A named pipe needs a name. OPEN it with (\"\":name) or (\".\":name).")
            })?;
            let address = Address::Local(file::locate(host, directory, &pipe));
            return match peer.as_deref() {
                None | Some("") => Ok(Self::Server(address)),
                Some(".") => Ok(Self::Client(address)),
                Some(_) => Err(Fault::unsupported("a named pipe on another machine")),
            };
        }
        let number = given(requests, Key::Port).unwrap_or_else(|| name.clone()).to_string();
        let port = number.rsplit('|').next().and_then(|digits| digits.parse().ok()).ok_or_else(|| {
            NOTOPEN
                .because(format!("{number} gives no TCP port. Use a number up to 65535, as in (host:port)."))
        })?;
        Ok(match peer {
            Some(host) => Self::Client(Address::Tcp { host, port }),
            None => {
                let host = given(requests, Key::BindTo).unwrap_or_default().to_string();
                Self::Server(Address::Tcp { host, port })
            }
        })
    }
}

impl Default for Network {
    fn default() -> Self {
        Self { channel: Channel::default(), listener: None, capacity: CAPACITY, flushes_at_close: true }
    }
}

impl Network {
    pub fn open(&mut self, host: &mut Host, role: Role) -> Outcome<()> {
        let transport = match role {
            Role::Client(address) => Transport::socket(host.connect(&address)?.handle),
            Role::Server(address) => {
                self.listener = Some((host.listen(&address)?.handle, address));
                Transport::Null
            }
        };
        self.channel = Channel::new(host, transport);
        Ok(())
    }

    fn is_connected(&self) -> bool {
        self.channel.transport() != Transport::Null
    }

    pub fn status(&self) -> u16 {
        (if self.listener.is_some() { SERVER } else { 0 }) | if self.is_connected() { CONNECTED } else { 0 }
    }

    /// Takes a client that is waiting, if the device has none, and tells whether it has one now.
    fn accept(&mut self, host: &mut Host) -> Outcome<bool> {
        if let Some((listener, _)) = self.listener.as_ref().filter(|_| !self.is_connected())
            && let Some(link) = host.accept(*listener)?
        {
            self.channel.reconnect(Transport::socket(link.handle));
        }
        Ok(self.is_connected())
    }

    pub fn send(&mut self, host: &mut Host, bytes: &[u8]) -> Result<(), Fault> {
        self.channel.write(host, bytes).map_err(|errno| {
            self.hang_up(host);
            unwritable(errno)
        })
    }

    fn hang_up(&mut self, host: &mut Host) {
        // The other end may have gone first, which changes nothing.
        self.channel.close(host).ok();
        self.channel.reconnect(Transport::Null);
    }

    pub fn close(&mut self, host: &mut Host) -> Outcome<()> {
        self.hang_up(host);
        let Some((listener, address)) = self.listener.take() else { return Ok(()) };
        if let Address::Local(path) = address {
            host.remove(&path).ok();
        }
        host.close(listener)
    }
}

impl Port {
    /// Adds to the output buffer.
    pub(super) fn queue(&mut self, host: &mut Host, bytes: &[u8]) -> Result<(), Fault> {
        let Medium::Network(network) = &mut self.medium else { return Ok(()) };
        // The server of a named pipe may write before its client comes.
        let may_wait = self.class == Class::NamedPipe && network.listener.is_some();
        if may_wait && !network.accept(host).map_err(unwritable)? {
            self.held.extend_from_slice(bytes);
            return Ok(());
        }
        if !network.is_connected() {
            return Err(WRITE.because("The device has no connection. A server gets one with its first READ."));
        }
        let (capacity, is_stream) = (network.capacity, self.modes.has(modes::STREAM));
        if self.held.len() + bytes.len() > capacity && !is_stream {
            return Err(WRITE.because(format!(
                "A packet holds at most {capacity} bytes. Send it sooner with WRITE !, or use the mode \"S\"."
            )));
        }
        self.held.extend_from_slice(bytes);
        let is_due = self.modes.has(modes::IMMEDIATE) || self.held.len() > capacity;
        if is_due { self.send_held(host) } else { Ok(()) }
    }

    /// `!` and `#`, whose `mark` is sent only if the modes ask for it.
    pub(super) fn end_packet(&mut self, host: &mut Host, mark: u8) -> Result<(), Fault> {
        match (self.modes.has(modes::RETURN), self.modes.has(modes::PAD)) {
            (true, _) => self.emit(host, &[b'\r', mark])?,
            (false, true) => self.emit(host, &[mark])?,
            (false, false) => self.emit(host, b"")?,
        }
        let is_connected = self.status(0) & CONNECTED != 0;
        if is_connected && !self.modes.has(modes::WAIT) { self.send_held(host) } else { Ok(()) }
    }

    /// Sends what is held, as far as the other end still takes it, and ends the connection.
    pub(super) fn disconnect(&mut self, host: &mut Host) -> Result<(), Fault> {
        let Medium::Network(network) = &mut self.medium else { return Ok(()) };
        let is_owed = self.class == Class::NamedPipe && !self.held.is_empty();
        if is_owed {
            network.accept(host).map_err(unwritable)?;
        }
        if network.flushes_at_close {
            self.end_stream(host).ok();
        }
        self.held.clear();
        self.reader.start_afresh();
        self.gzip = self.gzip.take().map(|_| Default::default());
        if let Medium::Network(network) = &mut self.medium {
            network.hang_up(host);
        }
        Ok(())
    }

    pub(super) fn read_network(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
    ) -> Result<Progress<Input>, Fault> {
        let lost = || READ.because("The other end has closed the connection. CLOSE the device.");
        let Medium::Network(network) = &mut self.medium else { return Err(lost()) };
        if !network.is_connected() {
            network.listener.as_ref().ok_or_else(lost)?;
            let is_accepted = network.accept(host)?;
            if !is_accepted && let Some(pending) = wait.pending(host, false) {
                return Ok(pending);
            }
            if is_accepted {
                self.send_held(host)?;
            }
            if !is_accepted || self.modes.has(modes::ACCEPT) {
                (state.za, state.key) = (if is_accepted { 0 } else { TIMED_OUT }, Value::EMPTY);
                return Ok(conclude(state, read, Value::EMPTY, false, !is_accepted));
            }
        }
        let has_usual_ends = self.modes.has(modes::TERMINATORS) && self.reader.terminators.is_empty();
        let rule = Rule {
            limit: MAX_UTF16_LENGTH,
            ends: if has_usual_ends { RECORD_ENDS } else { b"" },
            own_ends: true,
            escapes: self.modes.has(modes::ESCAPES),
            packets: !self.modes.has(modes::STREAM),
            follows: false,
        };
        let outcome = self.read_record(host, state, read, wait, rule).and_then(|read| read.ok_or_else(lost));
        if outcome.is_err() {
            state.za = FAILED;
            self.disconnect(host)?;
        }
        outcome
    }
}
