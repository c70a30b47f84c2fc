//! OPEN, USE, CLOSE, READ, the formats of WRITE, and ZSYSTEM.

use crate::host::Host;
use crate::lang::m::bytecode::{Operand, Purpose, Root, Variable};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CTRAP, IOEOF};
use crate::lang::m::error::iris::MNEMONICSPACE;
use crate::lang::m::io::{IoVariable, Progress, Read, Setting};
use crate::lang::m::machine::{Flow, Machine, Outcome, Place, Process};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::action::{Actual, DeviceAction, Extent, Settings};
use crate::lang::m::syntax::special::Stored;
use crate::target::Step;
use crate::value::Value;

impl Machine {
    pub(super) fn act_on_device(
        &mut self,
        host: &mut Host,
        action: &DeviceAction<Operand, Variable>,
    ) -> Outcome {
        let process = &mut self.process;
        match action {
            DeviceAction::NewLine => process.io.new_line(host)?,
            DeviceAction::NewPage => process.io.new_page(host)?,
            DeviceAction::Tab(column) => process.io.tab(host, process.integer(*column)?)?,
            DeviceAction::Character(code) => process.io.write_character(host, process.integer(*code)?)?,
            DeviceAction::Use { device, settings } => {
                process.io.select(host, &process.owned(*device)?, &process.device_settings(settings)?)?;
            }
            DeviceAction::Mnemonic(name, arguments) if process.settings.is_iris() => {
                self.call_mnemonic(host, *name, arguments)?
            }
            DeviceAction::Mnemonic(name, arguments) => {
                let arguments =
                    arguments.iter().map(|it| process.optional(*it)).collect::<Result<Vec<_>, _>>()?;
                let progress = process.io.mnemonic(host, name.text(), &arguments)?;
                return self.set_test_when_done("WRITE", progress);
            }
            DeviceAction::Read { target, extent, timeout } => {
                return self.read_into(host, target, extent, *timeout);
            }
            DeviceAction::Open { device, settings, timeout, space } => {
                let (device, settings) = (process.owned(*device)?, process.device_settings(settings)?);
                let (timeout, space) = (process.timeout(*timeout)?, process.optional(*space)?);
                let progress = process.io.open(host, &device, &settings, timeout, space.as_ref())?;
                return self.set_test_when_done("OPEN", progress.map(|opened| timeout.map(|_| opened)));
            }
            DeviceAction::Close { device, settings } => {
                let progress =
                    process.io.close(host, &process.owned(*device)?, &process.device_settings(settings)?)?;
                return self.set_test_when_done("CLOSE", progress.map(|()| None));
            }
            DeviceAction::Shell(command) => {
                let progress =
                    process.io.run_command(host, &process.optional(*command)?.unwrap_or_default())?;
                return self.once_done("ZSYSTEM", progress, |machine, status| {
                    machine.process.set_stored(Stored::Zsystem, status.into());
                    Ok(())
                });
            }
        }
        Ok(Flow::Onward)
    }

    /// InterSystems' `WRITE /name(arguments)` calls that label in the device's mnemonic space.
    fn call_mnemonic(
        &mut self,
        host: &mut Host,
        name: Name,
        arguments: &[Option<Operand>],
    ) -> Result<(), Fault> {
        let space = Place::parse(&self.process.io.variable(IoVariable::MnemonicSpace).text());
        let space = space.filter(|place| place.routine.is_some()).ok_or_else(|| MNEMONICSPACE.fault())?;
        let labelled = |label| Place { label: Some(label), ..space };
        let upper = Name::new(&name.text().to_ascii_uppercase());
        let target =
            self.locate_place(host, labelled(name)).or_else(|_| self.locate_place(host, labelled(upper)))?;
        let actuals: Vec<_> = arguments.iter().map(|it| it.map_or(Actual::Omitted, Actual::Value)).collect();
        self.process.enter(target, Some(&actuals), Purpose::Effect, Step(self.steps))
    }

    fn read_into(
        &mut self,
        host: &mut Host,
        target: &Variable,
        extent: &Extent<Operand>,
        timeout: Option<Operand>,
    ) -> Outcome {
        let read = match extent {
            Extent::Line => Read::Line,
            Extent::Count(count) => Read::Count(self.process.integer(*count)?),
            Extent::Character => Read::Character,
        };
        let progress = self.process.io.read(host, read, self.process.timeout(timeout)?);
        // GT.M reads text straight into a plain local, so a READ that fails leaves that empty.
        let is_plain = matches!(target.root, Root::Local(_)) && target.subscripts.is_empty();
        if is_plain
            && read != Read::Character
            && progress.as_ref().is_err_and(|fault| fault.is(&IOEOF) || fault.is(&CTRAP))
        {
            self.at(target, |machine, node| machine.write(node, Value::EMPTY))?;
        }
        self.once_done("READ", progress?, |machine, input| {
            if timeout.is_some() {
                machine.process.test = !input.timed_out;
            }
            machine.at(target, |machine, node| machine.write(node, input.value))
        })
    }

    fn set_test_when_done(&mut self, what: &'static str, progress: Progress<Option<bool>>) -> Outcome {
        self.once_done(what, progress, |machine, test| {
            machine.process.test = test.unwrap_or(machine.process.test);
            Ok(())
        })
    }
}

impl Process {
    pub(super) fn device_settings(&self, settings: &Settings<Operand>) -> Result<Vec<Setting>, Fault> {
        settings
            .iter()
            .map(|&(parameter, value)| Ok(Setting { parameter, value: self.optional(value)? }))
            .collect()
    }
}
