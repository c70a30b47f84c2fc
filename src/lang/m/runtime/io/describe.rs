//! ZSHOW "D".

use super::Io;
use super::device::{Driver, State};
use super::encoding::Encoding;
use super::records::{RECORD_SIZE, Records};
use super::socket::{Origin, SOCKET_BUFFER, Socket, Sockets};
use super::terminal::{Keys, Terminal};
use crate::device::DeviceKind;
use crate::host::Address;
use crate::value::{Chset, Value, display, zwrite};

impl Io {
    /// The lines of ZSHOW "D".
    pub fn describe(&self) -> Vec<Vec<u8>> {
        let is_companion = |records: &Records| records.kind == DeviceKind::Pipe && records.command.is_none();
        let open = self.devices.iter().filter_map(|device| {
            let words = match &device.driver {
                Driver::Records(records) if is_companion(records) => return None,
                Driver::Records(records) => describe_records(records, &device.state),
                Driver::Terminal(terminal) => describe_terminal(terminal, &device.state),
                Driver::Sockets(sockets) => describe_sockets(sockets, &device.state),
                Driver::Null | Driver::Iris(_) => String::new(),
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
}

fn quoted(value: &Value) -> String {
    let mut text = Vec::new();
    zwrite::value(&mut text, value, Chset::M);
    display::text(&text).into_owned()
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

fn describe_sockets(sockets: &Sockets, state: &State) -> String {
    let current = sockets.current().map_or(-1, |_| sockets.index as i64);
    let wrap = words([(!state.carriage.wrap, "NOWRAP")]);
    let mut text = format!("SOCKET {wrap}TOTAL={} CURRENT={current} ", sockets.all.len());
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
        text += &format!("\n{:16}{delay}  ZBFSIZE={SOCKET_BUFFER} ZIBFSIZE={} ", "", socket.system_buffer());
        text += &if options.delimiters.is_empty() {
            "NODELIMITER ".into()
        } else {
            format!("\n{:16}DELIMITER ", "")
        };
        text.extend(options.delimiters.iter().map(|delimiter| quoted(delimiter) + " "));
    }
    text
}
