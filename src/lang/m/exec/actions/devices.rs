//! OPEN, USE, CLOSE, READ, the formats of WRITE, and ZSYSTEM.

use crate::host::Host;
use crate::lang::m::compile::bytecode::{Operand, Purpose, Root, Variable};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CTRAP, IOEOF};
use crate::lang::m::error::iris::MNEMONICSPACE;
use crate::lang::m::exec::{Flow, Machine, OpResult, Place, Process};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::io::{Progress, Read};
use crate::lang::m::syntax::action::{Actual, DeviceAction, Extent, Settings};
use crate::lang::m::syntax::parameters::Setting;
use crate::lang::m::syntax::special::IoVariable;
use crate::lang::m::syntax::special::Stored;
use crate::target::Step;
use crate::value::Value;

impl Machine {
    pub(super) fn act_on_device(
        &mut self,
        host: &mut Host,
        action: &DeviceAction<Operand, Variable>,
    ) -> OpResult {
        let process = &mut self.process;
        let is_redirected = process.is_redirected();
        match action {
            DeviceAction::NewLine if is_redirected => return self.redirect(host, "wnl", None),
            DeviceAction::NewPage if is_redirected => return self.redirect(host, "wff", None),
            DeviceAction::Tab(column) if is_redirected => return self.redirect(host, "wtab", Some(*column)),
            DeviceAction::Character(code) if is_redirected => {
                return self.redirect(host, "wchr", Some(*code));
            }
            DeviceAction::Read { .. } if is_redirected => {
                return Err(Fault::unsupported("READ from a redirected device"));
            }
            DeviceAction::NewLine => process.io.new_line(host)?,
            DeviceAction::NewPage => process.io.new_page(host)?,
            DeviceAction::Tab(column) => process.io.tab(host, process.integer(*column)?)?,
            DeviceAction::Character(code) => process.io.write_character(host, process.integer(*code)?)?,
            DeviceAction::Use { device, settings } => {
                process.io.select(host, &process.owned(*device)?, &process.device_settings(settings)?)?;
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

    /// One item of a WRITE to a device that is redirected. It calls `label` in the device's mnemonic space.
    #[cold]
    pub fn redirect(&mut self, host: &mut Host, label: &str, argument: Option<Operand>) -> OpResult {
        self.process.optional(argument)?;
        let space = Some(self.process.io.variable(IoVariable::MnemonicSpace)).filter(|name| !name.is_empty());
        let routine = Name::exact(&space.ok_or_else(|| MNEMONICSPACE.fault())?.text());
        let target = self
            .locate_place(host, Place { label: Some(label.into()), offset: None, routine: Some(routine) })?;
        self.process.enter(
            target,
            Some(argument.map(Actual::Value).as_slice()),
            Purpose::Effect,
            Step(self.steps),
        )?;
        Ok(Flow::Onward)
    }

    fn read_into(
        &mut self,
        host: &mut Host,
        target: &Variable,
        extent: &Extent<Operand>,
        timeout: Option<Operand>,
    ) -> OpResult {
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

    fn set_test_when_done(&mut self, what: &'static str, progress: Progress<Option<bool>>) -> OpResult {
        self.once_done(what, progress, |machine, test| {
            machine.process.test = test.unwrap_or(machine.process.test);
            Ok(())
        })
    }
}

impl Process {
    #[inline]
    pub fn is_redirected(&self) -> bool {
        self.redirected.as_ref().is_some_and(|device| *device == self.io.variable(IoVariable::Io))
    }

    /// $ZREDIRECT. It gives the present device's setting as it was.
    pub(super) fn set_redirection(&mut self, wanted: Option<bool>) -> Result<bool, Fault> {
        let was = self.is_redirected();
        match wanted.filter(|wanted| *wanted != was) {
            Some(true) if self.redirected.is_some() => {
                return Err(Fault::unsupported("redirecting two devices at once"));
            }
            Some(wanted) => self.redirected = wanted.then(|| self.io.variable(IoVariable::Io)),
            None => {}
        }
        Ok(was)
    }

    pub(super) fn device_settings(&self, settings: &Settings<Operand>) -> Result<Vec<Setting>, Fault> {
        settings
            .iter()
            .map(|&(parameter, value)| Ok(Setting { parameter, value: self.optional(value)? }))
            .collect()
    }
}
