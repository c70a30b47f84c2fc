//! A SOCKET device: a set of sockets, of which one is current.

mod connect;
mod inquiry;
mod single;

use std::ops::Range;
use std::time::Duration;

pub(super) use connect::establish;
pub(super) use single::{Origin, Socket};

use super::device::{Device, Driver, FAILED, PAGE_LENGTH, PLAIN_WIDTH, State};
use super::wait::{Progress, Wait};
use super::{Input, Read};
use crate::device::{Carriage, InputStatus};
use crate::host::{Host, Link};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{
    INVCTLMNE, IOEOF, LISTENPASSBND, NOSOCKETINDEV, SOCKMAX, SOCKNOTFND, SOCKWAITARG,
};
use crate::lang::m::error::language::TEXT;
use crate::lang::m::syntax::parameters::Setting;
use crate::value::{Chset, Value};

/// The size that GT.M reports for a socket's own buffer.
pub(super) const SOCKET_BUFFER: usize = 1024;

/// How long a READ without delimiters waits for more, once something has come.
const MORE_READ_TIME: Duration = Duration::from_millis(10);

#[derive(Clone, Default)]
pub(super) struct Sockets {
    pub all: Vec<Socket>,
    pub index: usize,
    pub most: Option<usize>,
    pub ipv4_only: bool,
    /// Whether the last operation was a write. $X starts again at a read that follows one.
    writing: bool,
}

impl Sockets {
    pub fn device(name: Value, chset: Chset) -> Device {
        let carriage = Carriage::new(PLAIN_WIDTH, PAGE_LENGTH, true);
        Device::new(name, chset, carriage, Driver::Sockets(Self::default()))
    }

    /// A job's principal device, or one half of it, on a socket that its parent has passed on.
    pub fn principal(name: &str, chset: Chset, socket: Socket) -> Device {
        let key = socket.event("ESTABLISHED");
        let sockets = Self { all: vec![Socket { origin: Origin::Principal, ..socket }], ..Self::default() };
        let carriage = Carriage::new(PLAIN_WIDTH, PAGE_LENGTH, false);
        let mut device = Device::new(name.into(), chset, carriage, Driver::Sockets(sockets));
        device.state.key = key;
        device
    }

    pub fn current(&self) -> Option<&Socket> {
        self.all.get(self.index)
    }

    pub fn current_mut(&mut self) -> Result<&mut Socket, Fault> {
        self.all.get_mut(self.index).ok_or_else(|| NOSOCKETINDEV.fault())
    }

    /// The current socket, for a write or for a read.
    fn turn(&mut self, state: &mut State, writing: bool) -> Result<&mut Socket, Fault> {
        if std::mem::replace(&mut self.writing, writing) && !writing {
            state.carriage.x = 0;
        }
        self.current_mut().inspect_err(|_| state.za = FAILED)
    }

    pub fn find(&self, handle: &Value) -> Result<usize, Fault> {
        self.all
            .iter()
            .position(|socket| socket.handle == *handle)
            .ok_or_else(|| SOCKNOTFND.with([handle.clone()]))
    }

    fn require_room(&self) -> Result<(), Fault> {
        self.most.filter(|most| self.all.len() >= *most).map_or(Ok(()), |most| Err(SOCKMAX.with([most])))
    }

    pub fn add(&mut self, socket: Socket) {
        self.index = self.all.len();
        self.all.push(socket);
    }

    pub fn remove(&mut self, handle: &Value) -> Result<Socket, Fault> {
        let found = self.find(handle)?;
        if self.index >= found {
            self.index = self.index.saturating_sub(1);
        }
        Ok(self.all.remove(found))
    }

    /// A handle for a socket that the program has not named.
    pub fn new_handle(&self, host: &mut Host) -> Value {
        let seconds = host.now_seconds().micros / 1_000_000;
        let mut candidates = (0..).map(|serial| Value::from(format!("h{seconds}{serial:03}")));
        candidates.find(|handle| self.find(handle).is_err()).unwrap_or_default()
    }

    pub fn apply(&mut self, setting: &Setting) -> Result<(), Fault> {
        self.all.get_mut(self.index).map_or(Ok(()), |socket| socket.options.apply(setting))
    }

    pub fn write(&mut self, host: &mut Host, state: &mut State, mut text: &[u8]) -> Result<(), Fault> {
        let chset = state.output.chset();
        self.turn(state, true)?;
        loop {
            let length = if state.carriage.wrap { state.carriage.fit(text, chset) } else { text.len() };
            let (part, rest) = text.split_at(length);
            self.current_mut()?.send(host, state, part)?;
            if state.za == FAILED {
                return Ok(());
            }
            state.carriage.x += Carriage::columns(part, chset);
            if rest.is_empty() {
                return Ok(());
            }
            self.end_record(host, state)?;
            state.carriage.new_line();
            text = rest;
        }
    }

    pub fn end_record(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        let socket = self.turn(state, true)?;
        let delimiter = socket.options.delimiters.first().cloned().unwrap_or_default();
        socket.send(host, state, &delimiter.text())
    }

    pub fn end_page(&mut self, host: &mut Host, state: &mut State) -> Result<(), Fault> {
        let socket = self.turn(state, true)?;
        socket.send(host, state, &socket.options.form_feed.clone().text())
    }

    pub fn read(
        &mut self,
        host: &mut Host,
        state: &mut State,
        read: Read,
        wait: &mut Wait,
    ) -> Result<Progress<Input>, Fault> {
        let socket = self.turn(state, false)?;
        state.succeed();
        state.end_of_file = false;
        let takes_what_comes = read == Read::Line && socket.options.delimiters.is_empty();
        let (length, delimiter, timed_out) = loop {
            let (length, delimiter, complete) = socket.scan(state, read);
            if complete {
                break (length, delimiter, false);
            }
            let why = match socket.channel.fill(host) {
                Ok(InputStatus::More) => {
                    wait.quiet = None;
                    continue;
                }
                Ok(InputStatus::NotYet) => {
                    let has_enough = takes_what_comes && length > 0;
                    let pause = socket.options.more_read_time.unwrap_or(MORE_READ_TIME);
                    if has_enough {
                        let quiet = *wait.quiet.get_or_insert_with(|| host.deadline(pause));
                        if host.remaining(quiet).is_none() {
                            break (length, 0, false);
                        }
                    }
                    match wait.pending(host, false) {
                        Some(pending) => return Ok(pending),
                        None => break (length, 0, !has_enough),
                    }
                }
                Ok(InputStatus::End) => "Connection reset by peer".to_owned(),
                Err(errno) => errno.to_string(),
            };
            state.fail(&why);
            state.end_of_file = true;
            if length > 0 {
                break (length, 0, false);
            }
            state.carriage.x = 0;
            state.end_with(b"");
            if socket.options.traps {
                return Err(IOEOF.fault().then(TEXT.with([why])));
            }
            break (0, 0, false);
        };
        let (text, rest) = socket.channel.buffered().split_at(length);
        state.end_with(&rest[..delimiter]);
        state.carriage.move_to(state.carriage.x + Carriage::columns(text, state.input.chset()));
        // `READ *` gives 0 for a delimiter.
        let input =
            state.input(read, if read == Read::Character && delimiter > 0 { b"\0" } else { text }, timed_out);
        socket.channel.consume(host, length + delimiter);
        Ok(input)
    }

    /// The timeout of a control mnemonic.
    pub fn timeout(name: &[u8], arguments: &[Option<Value>]) -> Result<Option<Duration>, Fault> {
        let Some(Some(seconds)) = arguments.first().filter(|_| name == b"WAIT") else { return Ok(None) };
        let seconds = Value::from(seconds.number()?).to_string().parse::<f64>().unwrap_or_default();
        Ok(Some(Duration::from_secs_f64(seconds.clamp(0.0, i32::MAX.into()))))
    }

    pub fn mnemonic(
        &mut self,
        host: &mut Host,
        state: &mut State,
        name: &[u8],
        arguments: &[Option<Value>],
        wait: &mut Wait,
    ) -> Result<Progress<Option<bool>>, Fault> {
        match name {
            b"WAIT" => {
                let watched = self.watched(arguments)?;
                let event = self.next_event(host, watched)?;
                if event.is_none()
                    && !self.all.is_empty()
                    && let Some(pending) = wait.pending(host, false)
                {
                    return Ok(pending);
                }
                let outcome = wait.is_timed().then_some(event.is_some());
                state.key = event.unwrap_or_default();
                Ok(Progress::Done(outcome))
            }
            b"LISTEN" => {
                let socket = self.current_mut()?;
                if socket.origin != Origin::Listen {
                    return Err(LISTENPASSBND.fault());
                }
                state.key = socket.event("LISTENING");
                Ok(Progress::Done(None))
            }
            b"PASS" | b"ACCEPT" | b"TLS" | b"BLOCK" => Err(Fault::unsupported([b"WRITE /", name].concat())),
            _ => Err(INVCTLMNE.fault()),
        }
    }

    /// The places of the sockets that `/WAIT(timeout,what,handle)` looks at. Only a socket whose output
    /// does not block has anything to tell of WRITE, and there are none of those.
    fn watched(&self, arguments: &[Option<Value>]) -> Result<Range<usize>, Fault> {
        let argument = |place: usize| arguments.get(place).and_then(Option::as_ref);
        let what = argument(1).map_or("READ".to_owned(), |what| what.to_string().to_ascii_uppercase());
        if !what.contains("READ") && !what.contains("WRITE") {
            return Err(SOCKWAITARG.fault());
        }
        Ok(match argument(2).map(|handle| self.find(handle)).transpose()? {
            _ if !what.contains("READ") => 0..0,
            Some(index) => index..index + 1,
            None => 0..self.all.len(),
        })
    }

    /// Makes current a new connection, or else the next socket in turn that has something to read.
    fn next_event(&mut self, host: &mut Host, watched: Range<usize>) -> Result<Option<Value>, Fault> {
        for listener in self.all[watched.clone()].iter().filter(|socket| socket.origin == Origin::Listen) {
            if let Some(link) = host.accept(listener.link.handle)? {
                self.require_room().inspect_err(|_| _ = host.close(link.handle))?;
                let (handle, origin) = (self.new_handle(host), Origin::Accepted(listener.handle.clone()));
                let link = Link {
                    local: if listener.path().is_some() { listener.link.local.clone() } else { link.local },
                    ..link
                };
                let socket = Socket::new(host, handle, link, origin, listener.options.clone());
                let event = socket.event("CONNECT");
                self.add(socket);
                return Ok(Some(event));
            }
        }
        for turn in 1..=self.all.len() {
            let index = (self.index + turn) % self.all.len();
            let Socket { origin, channel, .. } = &mut self.all[index];
            if *origin != Origin::Listen
                && watched.contains(&index)
                && (!channel.buffered().is_empty() || channel.fill(host) != Ok(InputStatus::NotYet))
            {
                self.index = index;
                return Ok(Some(self.all[index].event("READ")));
            }
        }
        Ok(None)
    }
}
