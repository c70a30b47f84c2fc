//! What a program can learn of its devices: special variables, ZSHOW "D" and $ZSOCKET.

use super::Io;
use super::device::{Device, Driver, State};
use super::encoding::Encoding;
use super::records::{RECORD_SIZE, Records};
use super::socket::{Origin, Socket, Sockets};
use super::terminal::{Keys, Terminal};
use crate::device::DeviceKind;
use crate::host::{Address, Host};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CURRSOCKOFR, IONOTOPEN, ZSOCKETATTR, ZSOCKETNOTSOCK};
use crate::value::{Chset, Value, zwrite};

/// What $ZPIN and $ZPOUT add to the name of a principal device that has two halves.
pub(super) const INPUT_HALF: &[u8] = b"< /";
pub(super) const OUTPUT_HALF: &[u8] = b"> /";

/// The sizes that GT.M reports for a socket's own buffer and for the system's.
const SOCKET_BUFFER: usize = 1024;
const SYSTEM_BUFFER: usize = 131_072;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IoVariable {
    X,
    Y,
    Io,
    Principal,
    Key,
    Device,
    Za,
    Zb,
    Zeof,
    Zio,
    Zclose,
    Zpin,
    Zpout,
    Zkey,
}

impl Io {
    pub fn variable(&self, variable: IoVariable) -> Value {
        let (input, principal) = (&self.devices[self.input], &self.devices[0].name);
        let half = |suffix| {
            Value::concat(&[&principal.text(), if self.principal_output > 0 { suffix } else { b"" }])
        };
        match variable {
            IoVariable::X => self.devices[self.output].state.carriage.x.into(),
            IoVariable::Y => self.devices[self.output].state.carriage.y.into(),
            IoVariable::Io | IoVariable::Zio => input.name.clone(),
            IoVariable::Principal => principal.clone(),
            IoVariable::Key => input.state.key.clone(),
            IoVariable::Device => input.state.condition.clone(),
            IoVariable::Za => i64::from(input.state.za).into(),
            IoVariable::Zb => input.state.zb.clone(),
            IoVariable::Zeof => input.state.end_of_file.into(),
            IoVariable::Zclose => self.close_status.into(),
            IoVariable::Zpin => half(INPUT_HALF),
            IoVariable::Zpout => half(OUTPUT_HALF),
            IoVariable::Zkey => zkey(input),
        }
    }

    /// Sets $X, $Y, $KEY or $DEVICE. Nothing is written to the device.
    pub fn set_variable(&mut self, _: &mut Host, variable: IoVariable, value: &Value) -> Result<(), Fault> {
        let coordinate = || Ok::<_, Fault>(value.integer()?.clamp(0, i32::MAX.into()) as usize);
        match variable {
            IoVariable::X => self.devices[self.output].state.carriage.x = coordinate()?,
            IoVariable::Y => self.devices[self.output].state.carriage.y = coordinate()?,
            IoVariable::Key => self.devices[self.input].state.key = value.clone(),
            IoVariable::Device => self.devices[self.input].state.condition = value.clone(),
            _ => {
                return Err(Fault::unsupported(format!(
                    "setting ${}",
                    format!("{variable:?}").to_uppercase()
                )));
            }
        }
        Ok(())
    }

    /// The lines of ZSHOW "D".
    pub fn describe(&self) -> Vec<Vec<u8>> {
        let is_companion = |records: &Records| records.kind == DeviceKind::Pipe && records.command.is_none();
        let open = self.devices.iter().filter_map(|device| {
            let words = match &device.driver {
                Driver::Records(records) if is_companion(records) => return None,
                Driver::Records(records) => describe_records(records, &device.state),
                Driver::Terminal(terminal) => describe_terminal(terminal, &device.state),
                Driver::Sockets(sockets) => describe_sockets(sockets),
                Driver::Null => String::new(),
            };
            let chsets = [("I", device.state.input), ("O", device.state.output)].into_iter();
            let unusual = chsets.filter(|(_, encoding)| *encoding != Encoding::of(self.chset));
            let chsets: String =
                unusual.map(|(side, encoding)| format!("{side}CHSET={} ", encoding.name())).collect();
            let exception = if device.exception.is_empty() {
                String::new()
            } else {
                format!("EXCE={}", quoted(&device.exception))
            };
            Some((device, format!(" OPEN {words}{chsets}{exception}")))
        });
        let mut all: Vec<_> =
            open.chain(self.closed.iter().map(|device| (device, " CLOSED ".to_owned()))).collect();
        all.sort_by_key(|(device, _)| device.name.text().to_vec());
        let texts = all.iter().map(|(device, words)| [&device.name.text(), words.as_bytes()].concat());
        texts
            .flat_map(|text| text.split(|byte| *byte == b'\n').map(<[u8]>::to_vec).collect::<Vec<_>>())
            .collect()
    }

    /// $ZSOCKET(device, keyword, index, delimiter).
    pub fn zsocket(&self, arguments: &[&Value]) -> Result<Value, Fault> {
        let argument = |place: usize| arguments.get(place).map_or(Value::EMPTY, |value| (*value).clone());
        let index = if argument(0).is_empty() { Some(self.input) } else { self.position(&argument(0)) };
        let Driver::Sockets(sockets) = &self.devices[index.ok_or_else(|| IONOTOPEN.fault())?].driver else {
            return Err(ZSOCKETNOTSOCK.fault());
        };
        let keyword = argument(1).text().to_ascii_uppercase();
        match &keyword[..] {
            b"NUMBER" => return Ok(sockets.all.len().into()),
            b"CURRENTINDEX" => return Ok(sockets.current().map_or(Value::EMPTY, |_| sockets.index.into())),
            b"INDEX" => return Ok(sockets.find(&argument(2)).map_or(Value::EMPTY, Value::from)),
            _ => {}
        }
        let index = if argument(2).is_empty() { sockets.index as i64 } else { argument(2).integer()? };
        let Some(socket) = usize::try_from(index).ok().and_then(|index| sockets.all.get(index)) else {
            return if index < 0 {
                Err(CURRSOCKOFR.with([index, sockets.all.len() as i64]))
            } else {
                Ok(Value::EMPTY)
            };
        };
        attribute(socket, &keyword, &argument(3))?.ok_or_else(|| ZSOCKETATTR.with([argument(1)]))
    }
}

fn attribute(socket: &Socket, keyword: &[u8], delimiter: &Value) -> Result<Option<Value>, Fault> {
    let (options, local, remote) = (&socket.options, Some(&socket.link.local), socket.link.remote.as_ref());
    let parts = |address: Option<&Address>| match address {
        Some(Address::Tcp { host, port }) => (host.as_str().into(), i64::from(*port).into()),
        Some(Address::Local(_)) => (socket.path().unwrap_or_default().into(), Value::Integer(0)),
        None => (Value::EMPTY, Value::EMPTY),
    };
    Ok(Some(match (keyword, &socket.origin) {
        (b"DELIMITER", _) if delimiter.is_empty() => options.delimiters.len().into(),
        (b"DELIMITER", _) => {
            let index = usize::try_from(delimiter.integer()?).ok();
            index.and_then(|index| options.delimiters.get(index)).cloned().unwrap_or_default()
        }
        (b"DESCRIPTOR", _) => (socket.link.handle.number() as i64).into(),
        (b"HOWCREATED", Origin::Listen) => "LISTEN".into(),
        (b"HOWCREATED", Origin::Connect) => "CONNECT".into(),
        (b"HOWCREATED", Origin::Accepted(_)) => "ACCEPTED".into(),
        (b"IOERROR", _) => options.traps.into(),
        (b"LOCALADDRESS", _) => parts(local).0,
        (b"LOCALPORT", _) => parts(local).1,
        (b"MOREREADTIME", _) => {
            options.more_read_time.map_or(Value::EMPTY, |time| (time.as_millis() as i64).into())
        }
        (b"PARENT", Origin::Accepted(parent)) => parent.clone(),
        (b"PARENT" | b"TLS", _) => Value::EMPTY,
        (b"PROTOCOL", _) => match &socket.link.local {
            Address::Local(_) => "LOCAL".into(),
            Address::Tcp { host, .. } => if host.contains(':') { "TCP6" } else { "TCP" }.into(),
        },
        (b"REMOTEADDRESS", _) => parts(remote).0,
        (b"REMOTEPORT", _) => parts(remote).1,
        (b"SOCKETHANDLE", _) => socket.handle.clone(),
        (b"STATE", Origin::Listen) => "LISTENING".into(),
        (b"STATE", _) => "CONNECTED".into(),
        (b"ZBFSIZE", _) => SOCKET_BUFFER.into(),
        (b"ZDELAY", _) => (!options.no_delay).into(),
        (b"ZFF", _) => options.form_feed.clone(),
        (b"ZIBFSIZE", _) => SYSTEM_BUFFER.into(),
        _ => return Ok(None),
    }))
}

/// The place in a file, or the sockets that hold unread input.
fn zkey(device: &Device) -> Value {
    match &device.driver {
        Driver::Records(records) => match (records.channel.offset(), records.unit(&device.state)) {
            (Some(offset), unit) if records.fixed => format!("{},{}", offset / unit, offset % unit).into(),
            (offset, _) => offset.map_or(Value::EMPTY, |offset| offset.to_string().into()),
        },
        Driver::Sockets(sockets) => {
            let ready = sockets.all.iter().filter(|socket| !socket.channel.buffered().is_empty());
            ready.map(|socket| socket.event("READ").text().to_vec()).collect::<Vec<_>>().join(&b';').into()
        }
        _ => Value::EMPTY,
    }
}

fn quoted(value: &Value) -> String {
    let mut text = Vec::new();
    zwrite::value(&mut text, value, Chset::M);
    String::from_utf8_lossy(&text).into_owned()
}

/// The words that apply, each followed by a space.
fn words<const N: usize>(choices: [(bool, &str); N]) -> String {
    choices.iter().filter(|(applies, _)| *applies).map(|(_, word)| format!("{word} ")).collect()
}

fn describe_records(records: &Records, state: &State) -> String {
    let command = records.command.as_deref();
    let named = |name: &str, value: Option<&Value>| value.map(|value| format!("{name}={}", quoted(value)));
    let shell = named("SHELL", command.and_then(|command| command.shell.as_ref()));
    let text = named("COMMAND", command.map(|command| &command.text));
    let errors = named("STDERR", command.and_then(|command| command.errors.as_ref()));
    words([
        (records.kind == DeviceKind::File, "RMS"),
        (records.kind == DeviceKind::Fifo, "FIFO"),
        (records.kind == DeviceKind::Pipe, "PIPE"),
        (shell.is_some(), shell.as_deref().unwrap_or_default()),
        (text.is_some(), text.as_deref().unwrap_or_default()),
        (errors.is_some(), errors.as_deref().unwrap_or_default()),
        (command.is_some_and(|command| command.independent), "INDEPENDENT"),
        (records.follow, "FOLLOW"),
        (records.fixed, "FIXED"),
        (records.stream, "STREAM"),
        (records.read_only, "READ"),
        (state.carriage.width != RECORD_SIZE, &format!("REC={}", state.carriage.width)),
        (!state.carriage.wrap, "NOWRAP"),
    ])
}

fn describe_terminal(Terminal { modes, .. }: &Terminal, state: &State) -> String {
    let list =
        |keys: Keys| format!("$C({})", keys.iter().map(|key| key.to_string()).collect::<Vec<_>>().join(","));
    words([
        (true, "TERMINAL"),
        (!modes.cenable, "NOCE"),
        (modes.traps != Keys::default(), &format!("CTRA={}", list(modes.traps))),
        (!modes.echo, "NOECHO"),
        (true, if modes.pasthru { "PAST" } else { "NOPAST" }),
        (!modes.escape, "NOESCA"),
        (true, "NOREADONLY"),
        (true, if modes.type_ahead { "TYPE" } else { "NOTY" }),
        (!state.carriage.wrap, "NOWRAP"),
        (modes.terminators.is_some(), &format!("TERM={}", list(modes.terminators.unwrap_or_default()))),
        (true, &format!("WIDTH={} LENG={}", state.carriage.width, state.carriage.length)),
        (modes.filter_characters && modes.filter_escapes, "FIL=(CHARACTERS, ESCAPES)"),
        (modes.filter_characters && !modes.filter_escapes, "FIL=CHARACTERS"),
        (!modes.filter_characters && modes.filter_escapes, "FIL=ESCAPES"),
        (modes.editing, "ED"),
        (!modes.insert, "NOINSE"),
        (modes.empty_terminates, "EMPTERM"),
        (modes.canonical, "CANONICAL"),
    ])
}

fn describe_sockets(sockets: &Sockets) -> String {
    let current = sockets.current().map_or(-1, |_| sockets.index as i64);
    let mut text = format!("SOCKET TOTAL={} CURRENT={current} ", sockets.all.len());
    for (index, socket @ Socket { handle, link, options, .. }) in sockets.all.iter().enumerate() {
        let state = if socket.origin == Origin::Listen { "LISTENING PASSIVE" } else { "CONNECTED ACTIVE" };
        let trap = if options.traps { "TRAP" } else { "NOTRAP" };
        let ends = match (&link.local, &link.remote) {
            (Address::Tcp { host, port }, Some(Address::Tcp { host: far_host, port: far_port })) => {
                format!("REMOTE={far_host}@{far_port} LOCAL={host}@{port}")
            }
            (Address::Tcp { port, .. }, _) => format!("PORT={port}"),
            _ => format!("REMOTE= LOCAL={}", Value::from(socket.path().unwrap_or_default())),
        };
        text += &format!(
            "\n{:8}SOCKET[{index}]={handle} DESC={} {state}  {trap}  {ends} ",
            "",
            link.handle.number()
        );
        let delay = if options.no_delay { "ZNODELAY" } else { "ZDELAY" };
        text += &format!("\n{:16}{delay}  ZBFSIZE={SOCKET_BUFFER} ZIBFSIZE={SYSTEM_BUFFER} ", "");
        text += &if options.delimiters.is_empty() {
            "NODELIMITER ".into()
        } else {
            format!("\n{:16}DELIMITER ", "")
        };
        text.extend(options.delimiters.iter().map(|delimiter| quoted(delimiter) + " "));
    }
    text
}
