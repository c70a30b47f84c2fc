//! One process's devices, as GT.M has them. Where InterSystems' differ, they are in [`iris`].
//!
//! Nothing blocks. An operation that has to wait returns [`Progress::Pending`], remembers how far it
//! got, and is called again with the same arguments.

mod close;
mod commands;
mod describe;
mod device;
mod encoding;
mod gtm;
mod iris;
mod open;
mod pipe;
mod principal;
mod records;
mod socket;
mod status;
mod terminal;
mod wait;

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

pub use commands::Open;
pub use principal::{job_cmdline, job_passes_locals};
pub use wait::Progress;

use crate::device::DeviceView;
use crate::host::{Child, Host};
use crate::lang::m::dialect::settings::DeviceDefaults;
use crate::lang::m::error::Fault;
use crate::lang::m::functions::Context;
use crate::lang::m::syntax::parameters::{self, Keyword, Setting};
use crate::lang::m::syntax::special::IoVariable;
use crate::value::{Chset, Value};
use commands::DeviceCommands;
use device::{Device, Driver};
use encoding::Encoding;
use socket::Sockets;
use wait::Wait;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    Line,
    /// `READ x#count`.
    Count(i64),
    /// `READ *x`, whose value is the character's code, or -1.
    Character,
}

impl Read {
    /// The most characters that it takes, where a line has at most `line`.
    fn limit(self, line: usize) -> usize {
        match self {
            Self::Line => line,
            Self::Count(count) => count.try_into().unwrap_or(1),
            Self::Character => 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub value: Value,
    pub timed_out: bool,
}

#[derive(Clone)]
pub struct Io {
    commands: &'static dyn DeviceCommands,
    /// The open devices. The principal device is first, and takes two places if it has two halves.
    devices: Vec<Device>,
    principal_output: usize,
    /// The places of the current device's halves.
    input: usize,
    output: usize,
    /// The closed devices that GT.M remembers.
    closed: Vec<Device>,
    chset: Chset,
    badchar: bool,
    defaults: DeviceDefaults,
    directory: Rc<Path>,
    /// Only a job has one.
    error_file: Option<Rc<Path>>,
    wait: Option<Wait>,
    /// The command that ZSYSTEM waits for.
    command: Option<Child>,
    exception: Option<Value>,
    close_status: i64,
    /// Whether the principal device's EXCEPTION has had its one chance at the end of the input.
    input_failed: bool,
    /// Whether the end of a file only sets $ZEOF, where InterSystems would raise an error.
    flags_end: bool,
    /// The device whose WRITE calls its mnemonic space, by InterSystems' I/O redirection.
    redirected: Option<Value>,
}

impl Io {
    #[inline]
    pub fn write(&mut self, host: &mut Host, value: &Value) -> Result<(), Fault> {
        self.write_text(host, &value.text())
    }

    #[inline]
    fn write_text(&mut self, host: &mut Host, text: &[u8]) -> Result<(), Fault> {
        let badchar = self.badchar;
        self.on_output(|device| {
            check(device.state.output, badchar, text)?;
            device.write(host, text)
        })
    }

    /// One line of a listing such as ZWRITE's.
    pub fn write_line(&mut self, host: &mut Host, line: &[u8]) -> Result<(), Fault> {
        self.write_text(host, line)?;
        self.new_line(host)
    }

    pub fn new_line(&mut self, host: &mut Host) -> Result<(), Fault> {
        self.on_output(|device| device.new_line(host))
    }

    pub fn new_page(&mut self, host: &mut Host) -> Result<(), Fault> {
        self.on_output(|device| device.new_page(host))
    }

    pub fn tab(&mut self, host: &mut Host, column: i64) -> Result<(), Fault> {
        self.on_output(|device| device.tab(host, column.clamp(0, i32::MAX.into()) as usize))
    }

    /// `WRITE /name(arguments)`. A result of `Some` is for $TEST. As in GT.M, only a socket objects
    /// to a name that it does not know.
    pub fn mnemonic(
        &mut self,
        host: &mut Host,
        name: &[u8],
        arguments: &[Option<Value>],
    ) -> Result<Progress<Option<bool>>, Fault> {
        let name = name.to_ascii_uppercase();
        self.attempt(host, Sockets::timeout(&name, arguments)?, |io, host, wait| {
            io.on_output(|Device { driver, state, .. }| match driver {
                Driver::Sockets(sockets) => sockets.mnemonic(host, state, &name, arguments, wait),
                Driver::Records(records) if name == b"EOF" && records.command.is_some() => {
                    records.complete_record(host, state)?;
                    records.channel.close_output(host)?;
                    Ok(Progress::Done(None))
                }
                _ => Ok(Progress::Done(None)),
            })
        })
    }

    #[inline(always)]
    pub fn is_redirected(&self) -> bool {
        self.redirected.as_ref().is_some_and(|device| self.is_present(device))
    }

    #[inline(never)]
    fn is_present(&self, device: &Value) -> bool {
        *device == self.variable(IoVariable::Io)
    }

    /// $ZREDIRECT. It gives the present device's setting as it was.
    pub fn set_redirection(&mut self, wanted: Option<bool>) -> Result<bool, Fault> {
        let was = self.is_redirected();
        match wanted.filter(|wanted| *wanted != was) {
            Some(true) if self.redirected.is_some() => {
                return Err(Fault::unsupported("redirecting two devices at once"));
            }
            Some(wanted) => self.redirected = wanted.then(|| self.variable(IoVariable::Io)),
            None => {}
        }
        Ok(was)
    }

    /// Forgets an operation that is half done.
    pub fn abandon_wait(&mut self) {
        (self.wait, self.command) = (None, None);
    }

    /// After a failure, the EXCEPTION that is to handle it in place of the usual trap.
    pub fn take_exception(&mut self) -> Option<Value> {
        self.exception.take()
    }

    /// Whether text that is not UTF-8 is an error on a device that is.
    pub fn set_badchar(&mut self, badchar: bool) {
        self.badchar = badchar;
    }

    pub fn set_defaults(&mut self, defaults: DeviceDefaults) {
        self.devices.iter_mut().for_each(|device| device.inherit(&defaults));
        self.defaults = defaults;
    }

    /// $PRINCIPAL.
    fn principal_name(&self) -> &Value {
        self.defaults.principal.as_ref().unwrap_or(&self.devices[0].name)
    }

    /// Where relative file names start.
    pub fn directory(&self) -> &Rc<Path> {
        &self.directory
    }

    pub fn set_directory(&mut self, directory: Rc<Path>) {
        self.directory = directory;
    }

    /// The open devices, the principal one first.
    pub fn views(&self) -> Vec<DeviceView> {
        let reading = self.wait.as_ref().is_some_and(|wait| wait.reading);
        let shown = self.devices.iter().enumerate().skip(self.principal_output);
        let view = |(index, device): (usize, &Device)| {
            let current = index == self.output;
            DeviceView { current, reading: reading && current, ..device.view() }
        };
        shown.map(view).collect()
    }

    /// The place of the open device with this name. `""` and `0` name the principal device too.
    fn position(&self, name: &Value) -> Option<usize> {
        self.devices
            .iter()
            .position(|device| device.name == *name)
            .map(|found| if found == self.principal_output { 0 } else { found })
            .or_else(|| {
                let text = name.text();
                let half = text.strip_prefix(&*self.devices.first().map(|_| self.principal_name())?.text());
                (matches!(&*text, b"" | b"0")
                    || matches!(half, Some(b"" | status::INPUT_HALF | status::OUTPUT_HALF)))
                .then_some(0)
            })
    }

    fn output_of(&self, index: usize) -> usize {
        index.max(self.principal_output)
    }

    fn make_current(&mut self, index: usize) {
        (self.input, self.output) = (index, self.output_of(index));
    }

    #[inline]
    fn on_output<T>(&mut self, operation: impl FnOnce(&mut Device) -> Result<T, Fault>) -> Result<T, Fault> {
        operation(&mut self.devices[self.output])
            .inspect_err(|_| self.exception = self.exception_of(self.output))
    }

    #[cold]
    fn exception_of(&self, index: usize) -> Option<Value> {
        Some(self.devices[index].exception.clone()).filter(|code| !code.is_empty())
    }

    /// Chooses the EXCEPTION for a failed OPEN, USE or CLOSE.
    fn blame(&mut self, name: &Value, settings: &[Setting]) {
        self.exception = match parameters::find(settings, Keyword::Exception) {
            Some(setting) => Some(setting.value()).filter(|code| !code.is_empty()),
            None => self.position(name).and_then(|index| self.exception_of(index)),
        };
    }

    /// Makes one try at an operation that may have to wait.
    fn attempt<T>(
        &mut self,
        host: &mut Host,
        timeout: Option<Duration>,
        operation: impl FnOnce(&mut Self, &mut Host, &mut Wait) -> Result<Progress<T>, Fault>,
    ) -> Result<Progress<T>, Fault> {
        if host.is_detached() {
            return Err(Fault::unsupported(
                "READ, OPEN or CLOSE in an expression that is only being looked at",
            ));
        }
        let mut wait = self.wait.take().unwrap_or_else(|| Wait::new(timeout));
        let progress = operation(self, host, &mut wait)?;
        if let Progress::Pending { .. } = progress {
            wait.resumed = true;
            self.wait = Some(wait);
        }
        Ok(progress)
    }
}

#[inline]
fn check(encoding: Encoding, badchar: bool, text: &[u8]) -> Result<(), Fault> {
    if encoding == Encoding::Bytes {
        Ok(())
    } else {
        Context { badchar, ..Context::new(Chset::Utf8) }.check(text)
    }
}
