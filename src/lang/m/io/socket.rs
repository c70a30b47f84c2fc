//! A SOCKET device: a set of sockets, of which one is current.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::device::{Device, Driver, FAILED, PAGE_LENGTH, PLAIN_WIDTH, State};
use super::parameters::{Keyword, Setting};
use super::records::RECORD_SIZE;
use super::wait::{Progress, Wait};
use super::{Input, Read};
use crate::device::{Carriage, Channel, Supply, Wire};
use crate::host::{self, Address, Host, Link};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{
    DELIMSIZNA, INVCTLMNE, IOEOF, LISTENPASSBND, NOSOCKETINDEV, SOCKNOTFND, SOCKWRITE,
};
use crate::lang::m::error::language::TEXT;
use crate::value::{Chset, MAX_STRING_LENGTH, Value};

const LONGEST_DELIMITER: usize = 64;

/// How long a READ without delimiters waits for more, once something has come.
const MORE_READ_TIME: Duration = Duration::from_millis(10);

#[derive(Clone, PartialEq)]
pub(super) enum Origin {
    Listen,
    Connect,
    /// With the handle of the socket that listened.
    Accepted(Value),
}

/// What a socket passes on to those that it accepts.
#[derive(Clone, Default)]
pub(super) struct Options {
    pub delimiters: Rc<[Value]>,
    pub form_feed: Value,
    pub traps: bool,
    pub no_delay: bool,
    pub more_read_time: Option<Duration>,
}

impl Options {
    pub fn apply(&mut self, setting: &Setting) -> Result<(), Fault> {
        match setting.keyword() {
            Keyword::Delimiter => {
                let list = setting.value();
                let list = list.text();
                let delimiters = list.split(|byte| *byte == b':').filter(|one| !one.is_empty());
                if delimiters.clone().any(|one| one.len() > LONGEST_DELIMITER) {
                    return Err(DELIMSIZNA.fault());
                }
                self.delimiters = delimiters.map(Value::from).collect();
            }
            Keyword::FormFeed => self.form_feed = setting.value(),
            Keyword::IoError => self.traps = setting.upper_case().starts_with(b"T"),
            Keyword::Delay(on) => self.no_delay = !on,
            Keyword::MoreReadTime => {
                self.more_read_time = Some(Duration::from_millis(setting.count()? as u64))
            }
            _ => {}
        }
        Ok(())
    }
}

#[derive(Clone)]
pub(super) struct Socket {
    pub handle: Value,
    pub link: Rc<Link>,
    pub origin: Origin,
    pub options: Options,
    pub channel: Channel,
    pub file: Option<Rc<Path>>,
}

impl Socket {
    pub fn new(host: &mut Host, handle: Value, link: Link, origin: Origin, options: Options) -> Self {
        let channel =
            Channel::new(host, Wire::Stream { input: Some(link.handle), output: Some(link.handle) });
        Self { handle, link: Rc::new(link), origin, options, channel, file: None }
    }

    /// The path of a local socket, whichever end has it.
    pub fn path(&self) -> Option<&[u8]> {
        [Some(&self.link.local), self.link.remote.as_ref()].into_iter().find_map(|address| match address? {
            Address::Local(path) if !path.as_os_str().is_empty() => Some(host::bytes_of(path)),
            _ => None,
        })
    }

    /// An event as $KEY tells it.
    pub fn event(&self, what: &str) -> Value {
        let place = match (&self.link.remote, &self.link.local) {
            (Some(Address::Tcp { host, .. }), _) => host.clone().into_bytes(),
            (None, Address::Tcp { port, .. }) => port.to_string().into_bytes(),
            _ => self.path().unwrap_or_default().to_vec(),
        };
        [what.as_bytes(), &self.handle.text(), &place].join(&b'|').into()
    }

    /// A local socket that listens takes its file with it.
    pub fn close(mut self, host: &mut Host) -> Result<(), Fault> {
        if let Some(file) = &self.file {
            // Somebody else may have removed it.
            host.remove(file).ok();
        }
        Ok(self.channel.close(host)?)
    }

    fn send(&mut self, host: &mut Host, state: &mut State, bytes: &[u8]) -> Result<(), Fault> {
        match self.channel.write(host, bytes) {
            Ok(()) => state.succeed(),
            Err(errno) => {
                state.fail(errno);
                if self.options.traps {
                    return Err(SOCKWRITE.fault().then(TEXT.with([errno.to_string()])));
                }
            }
        }
        Ok(())
    }

    /// The length of the text that a read would take from the buffer, the length of the delimiter
    /// after it, and whether the read is then complete.
    fn scan(&self, state: &State, read: Read) -> (usize, usize, bool) {
        let buffer = self.channel.buffered();
        let limit =
            read.limit(if self.options.delimiters.is_empty() { RECORD_SIZE } else { MAX_STRING_LENGTH });
        let (mut length, mut scratch) = (0, Vec::new());
        for _ in 0..limit {
            let rest = &buffer[length..];
            let delimiter = self.options.delimiters.iter().map(Value::text).find(|one| rest.starts_with(one));
            if let Some(delimiter) = delimiter {
                return (length, delimiter.len(), true);
            }
            scratch.clear();
            let Some(taken) = state.input.take(rest, &mut scratch) else { return (length, 0, false) };
            length += taken;
        }
        (length, 0, true)
    }
}

#[derive(Clone, Default)]
pub(super) struct Sockets {
    pub all: Vec<Socket>,
    pub index: usize,
    /// Whether the last operation was a write. $X starts again when that changes.
    writing: bool,
}

impl Sockets {
    pub fn device(name: Value, chset: Chset) -> Device {
        let carriage = Carriage::new(PLAIN_WIDTH, PAGE_LENGTH, true);
        Device::new(name, chset, carriage, Driver::Sockets(Self::default()))
    }

    pub fn current(&self) -> Option<&Socket> {
        self.all.get(self.index)
    }

    fn current_mut(&mut self) -> Result<&mut Socket, Fault> {
        self.all.get_mut(self.index).ok_or_else(|| NOSOCKETINDEV.fault())
    }

    /// The current socket, for a write or for a read.
    fn turn(&mut self, state: &mut State, writing: bool) -> Result<&mut Socket, Fault> {
        if std::mem::replace(&mut self.writing, writing) != writing {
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
                Ok(Supply::More) => {
                    wait.quiet = None;
                    continue;
                }
                Ok(Supply::NotYet) => {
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

                Ok(Supply::End) => "Connection reset by peer".to_owned(),
                Err(errno) => errno.to_string(),
            };
            state.fail(&why);
            state.end_of_file = true;
            if length > 0 {
                break (length, 0, false);
            }
            state.carriage.x = 0;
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
        wait: &mut Wait,
    ) -> Result<Progress<Option<bool>>, Fault> {
        match name {
            b"WAIT" => {
                let event = self.next_event(host)?;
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

    /// Makes current a new connection, or else the next socket in turn that has something to read.
    fn next_event(&mut self, host: &mut Host) -> Result<Option<Value>, Fault> {
        for listener in self.all.iter().filter(|socket| socket.origin == Origin::Listen) {
            if let Some(link) = host.accept(listener.link.handle)? {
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
                && (!channel.buffered().is_empty() || channel.fill(host) != Ok(Supply::NotYet))
            {
                self.index = index;
                return Ok(Some(self.all[index].event("READ")));
            }
        }
        Ok(None)
    }
}
