//! The special variables that tell of devices.

use super::Io;
use super::device::{Device, Driver};
use crate::host::Host;
use crate::lang::m::error::Fault;
use crate::lang::m::syntax::special::IoVariable;
use crate::value::Value;

/// What $ZPIN and $ZPOUT add to the name of a principal device that has two halves.
pub(super) const INPUT_HALF: &[u8] = b"< /";
pub(super) const OUTPUT_HALF: &[u8] = b"> /";

impl Io {
    pub fn variable(&self, variable: IoVariable) -> Value {
        if let Some(value) = self.port_variable(variable) {
            return value;
        }
        let (input, principal) = (&self.devices[self.input], self.principal_name());
        let half = |suffix| {
            Value::concat(&[&principal.text(), if self.principal_output > 0 { suffix } else { b"" }])
        };
        match variable {
            IoVariable::X => self.devices[self.output].state.carriage.x.into(),
            IoVariable::Y => self.devices[self.output].state.carriage.y.into(),
            IoVariable::Io if self.input == 0 => principal.clone(),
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
            IoVariable::Zkey | IoVariable::Zpos => zkey(input),
            IoVariable::MnemonicSpace => Value::EMPTY,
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
