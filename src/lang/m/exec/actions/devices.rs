//! OPEN, USE, CLOSE, READ, the formats of WRITE, and ZSYSTEM.

use crate::lang::m::compile::bytecode::{Operand, Purpose, Root, Variable};
use crate::lang::m::dialect::Family;
use crate::lang::m::dialect::settings::{Environment, TrapForm};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{CTRAP, IOEOF};
use crate::lang::m::error::iris::MNEMONICSPACE;
use crate::lang::m::exec::variables::nodes::put;
use crate::lang::m::exec::{Flow, OpResult, Process, Turn};
use crate::lang::m::names::Name;
use crate::lang::m::runtime::io::{Open, Progress, Read};
use crate::lang::m::runtime::{Partition, Place};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{Actual, DeviceAction, Extent, Settings};
use crate::lang::m::syntax::parameters::{self, Keyword, Setting};
use crate::lang::m::syntax::special::{IoVariable, Stored};
use crate::value::Value;

pub fn perform(process: &mut Process, turn: &mut Turn, action: &DeviceAction<Operand, Variable>) -> OpResult {
    if let DeviceAction::Use { settings, .. } | DeviceAction::Open { settings, .. } = action {
        check_exception(process, &turn.origins.environment, settings)?;
    }
    let (Process { partition, io, .. }, host) = (&mut *process, &mut *turn.host);
    let is_redirected = io.is_redirected();
    match action {
        DeviceAction::NewLine if is_redirected => return redirect(process, turn, "wnl", None),
        DeviceAction::NewPage if is_redirected => return redirect(process, turn, "wff", None),
        DeviceAction::Tab(column) if is_redirected => return redirect(process, turn, "wtab", Some(*column)),
        DeviceAction::Character(code) if is_redirected => {
            return redirect(process, turn, "wchr", Some(*code));
        }
        DeviceAction::Read { .. } if is_redirected => {
            return Err(Fault::unsupported("READ from a redirected device"));
        }
        DeviceAction::NewLine => io.new_line(host)?,
        DeviceAction::NewPage => io.new_page(host)?,
        DeviceAction::Tab(column) => io.tab(host, partition.integer(*column)?)?,
        DeviceAction::Character(code) => io.write_character(host, partition.integer(*code)?)?,
        DeviceAction::Use { device, settings } => {
            io.select(host, &partition.owned(*device)?, &device_settings(partition, settings)?)?;
        }
        DeviceAction::Mnemonic(name, arguments) => {
            let arguments =
                arguments.iter().map(|it| partition.optional(*it)).collect::<Result<Vec<_>, _>>()?;
            let progress = io.mnemonic(host, name.text(), &arguments)?;
            return set_test_when_done(process, "WRITE", progress);
        }
        DeviceAction::Read { target, extent, timeout } => {
            return read_into(process, turn, target, extent, *timeout);
        }
        DeviceAction::Open { device, settings, timeout, space } => {
            let (device, settings) = (partition.owned(*device)?, device_settings(partition, settings)?);
            let (timeout, space) = (partition.timeout(*timeout)?, partition.optional(*space)?);
            let progress =
                io.open(host, Open { name: &device, settings: &settings, timeout, space: space.as_ref() })?;
            return set_test_when_done(process, "OPEN", progress.map(|opened| timeout.map(|_| opened)));
        }
        DeviceAction::Close { device, settings } => {
            let progress =
                io.close(host, &partition.owned(*device)?, &device_settings(partition, settings)?)?;
            return set_test_when_done(process, "CLOSE", progress.map(|()| None));
        }
        DeviceAction::Shell(command) => {
            let progress = io.run_command(host, &partition.optional(*command)?.unwrap_or_default())?;
            return process.once_done("ZSYSTEM", progress, |partition, status| {
                partition.set_stored(Stored::Zsystem, status.into());
                Ok(())
            });
        }
    }
    Ok(Flow::Onward)
}

/// One item of a WRITE.
#[inline]
pub fn write(process: &mut Process, turn: &mut Turn, value: Operand) -> OpResult {
    if process.io.is_redirected() {
        return redirect(process, turn, "wstr", Some(value));
    }
    turn.stamp();
    process.io.write(turn.host, process.partition.value(value)?).map(|()| Flow::Onward)
}

/// One item of a WRITE to a device that is redirected. It calls `label` in the device's mnemonic space.
#[cold]
fn redirect(
    Process { partition, linker, io, .. }: &mut Process,
    turn: &mut Turn,
    label: &str,
    argument: Option<Operand>,
) -> OpResult {
    partition.optional(argument)?;
    let space = Some(io.variable(IoVariable::MnemonicSpace)).filter(|name| !name.is_empty());
    let routine = Name::exact(&space.ok_or_else(|| MNEMONICSPACE.fault())?.text());
    let place = Place { label: Some(label.into()), offset: None, routine: Some(routine) };
    let target = linker.locate_place(partition, turn.host, place)?;
    partition.enter(target, Some(argument.map(Actual::Value).as_slice()), Purpose::Effect, turn.now())?;
    Ok(Flow::Onward)
}

fn read_into(
    process: &mut Process,
    turn: &mut Turn,
    target: &Variable,
    extent: &Extent<Operand>,
    timeout: Option<Operand>,
) -> OpResult {
    let read = match extent {
        Extent::Line => Read::Line,
        Extent::Count(count) => Read::Count(process.partition.integer(*count)?),
        Extent::Character => Read::Character,
    };
    let progress = process.io.read(turn.host, read, process.partition.timeout(timeout)?);
    // GT.M reads text straight into a plain local, so a READ that fails leaves that empty.
    let is_plain = matches!(target.root, Root::Local(_)) && target.subscripts.is_empty();
    if is_plain
        && read != Read::Character
        && progress.as_ref().is_err_and(|fault| fault.is(&IOEOF) || fault.is(&CTRAP))
    {
        put(&mut process.partition, turn.globals, target, Value::EMPTY)?;
    }
    process.once_done("READ", progress?, |partition, input| {
        if timeout.is_some() {
            partition.stack_mut().set_test(!input.timed_out);
        }
        put(partition, turn.globals, target, input.value)
    })
}

fn set_test_when_done(
    process: &mut Process,
    what: &'static str,
    progress: Progress<Option<bool>>,
) -> OpResult {
    process.once_done(what, progress, |partition, test| {
        test.into_iter().for_each(|test| partition.stack_mut().set_test(test));
        Ok(())
    })
}

/// GT.M compiles an EXCEPTION when it is given.
fn check_exception(
    process: &Process,
    environment: &Environment,
    settings: &Settings<Operand>,
) -> Result<(), Fault> {
    let is_code = environment.trap_form == TrapForm::Code && process.partition.dialect().traps == Family::Gtm;
    let settings = if is_code { device_settings(&process.partition, settings)? } else { Vec::new() };
    parameters::find(&settings, Keyword::Exception)
        .map_or(Ok(()), |exception| process.compile(&exception.value(), Fragment::Commands).map(drop))
}

pub fn device_settings(partition: &Partition, settings: &Settings<Operand>) -> Result<Vec<Setting>, Fault> {
    settings
        .iter()
        .map(|&(parameter, value)| Ok(Setting { parameter, value: partition.optional(value)? }))
        .collect()
}
