//! $ZSOCKET.

use super::{Origin, SOCKET_BUFFER, Socket};
use crate::host::Address;
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CURRSOCKOFR, IONOTOPEN, ZSOCKETATTR, ZSOCKETNOTSOCK};
use crate::lang::m::runtime::io::Io;
use crate::lang::m::runtime::io::device::Driver;
use crate::value::Value;

impl Io {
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
        Some(Address::Local(_)) => (socket.path().unwrap_or_default().into(), Value::from(0)),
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
        (b"HOWCREATED", Origin::Principal) => "PRINCIPAL".into(),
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
        (b"ZIBFSIZE", _) => socket.system_buffer().into(),
        _ => return Ok(None),
    }))
}
