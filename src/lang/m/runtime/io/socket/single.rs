//! One socket of a SOCKET device.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use crate::device::{Channel, Transport};
use crate::host::{self, Address, Host, Link};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{DELIMSIZNA, SOCKWRITE};
use crate::lang::m::error::language::TEXT;
use crate::lang::m::runtime::io::Read;
use crate::lang::m::runtime::io::device::State;
use crate::lang::m::runtime::io::records::RECORD_SIZE;
use crate::lang::m::syntax::parameters::{Keyword, Setting};
use crate::value::{MAX_STRING_LENGTH, Value};

const LONGEST_DELIMITER: usize = 64;

#[derive(Clone, PartialEq)]
pub enum Origin {
    Listen,
    Connect,
    /// With the handle of the socket that listened.
    Accepted(Value),
    /// Passed on by JOB.
    Principal,
}

/// What a socket passes on to those that it accepts.
#[derive(Clone, Default)]
pub struct Options {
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
pub struct Socket {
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
            Channel::new(host, Transport::Stream { input: Some(link.handle), output: Some(link.handle) });
        Self { handle, link: Rc::new(link), origin, options, channel, file: None }
    }

    /// The path of a local socket, whichever end has it.
    pub fn path(&self) -> Option<&[u8]> {
        [Some(&self.link.local), self.link.remote.as_ref()].into_iter().find_map(|address| match address? {
            Address::Local(path) if !path.as_os_str().is_empty() => Some(host::bytes_of(path)),
            _ => None,
        })
    }

    /// The size that GT.M reports for the system's buffer.
    pub fn system_buffer(&self) -> usize {
        if self.path().is_some() { 0 } else { 131_072 }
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

    pub(super) fn send(&mut self, host: &mut Host, state: &mut State, bytes: &[u8]) -> Result<(), Fault> {
        match self.channel.write(host, bytes) {
            Ok(()) => state.succeed(),
            Err(errno) => {
                state.fail(errno);
                state.key = Value::EMPTY;
                if self.options.traps {
                    return Err(SOCKWRITE.fault().then(TEXT.with([errno.to_string()])));
                }
            }
        }
        Ok(())
    }

    /// The length of the text that a read would take from the buffer, the length of the delimiter
    /// after it, and whether the read is then complete.
    pub(super) fn scan(&self, state: &State, read: Read) -> (usize, usize, bool) {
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
