//! Other programs: the PIPE device, and ZSYSTEM.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Io;
use super::device::Device;
use super::records::Records;
use super::wait::{Progress, Wait};
use crate::device::{Channel, DeviceKind, Transport};
use crate::host::{self, Child, Ending, Handle, Host, Launch, Received, Streams};
use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::DEVOPENFAIL;
use crate::lang::m::error::language::TEXT;
use crate::lang::m::syntax::parameters::{Keyword, Setting, find, has};
use crate::value::Value;

/// $ZCLOSE when the command has not ended in time.
const STILL_RUNNING: i64 = -99;

/// What a PIPE device runs.
pub(super) struct Command {
    pub child: Child,
    pub text: Value,
    pub shell: Option<Value>,
    /// The name of the device that has its standard error.
    pub errors: Option<Value>,
    pub independent: bool,
    /// The output of a WRITEONLY pipe's command, which belongs on the principal device.
    pub relayed: Option<Handle>,
}

fn default_shell(host: &mut Host) -> PathBuf {
    host::path_of(
        &host.variable("SHELL").filter(|shell| !shell.is_empty()).unwrap_or_else(|| b"/bin/sh".into()),
    )
}

/// The first program in the pipeline that cannot be found, as PARSE looks for them.
fn missing_program<'a>(host: &mut Host, directory: &Path, command: &'a [u8]) -> Option<&'a [u8]> {
    let search = host.variable("PATH").unwrap_or_default();
    let stages = command.split(|byte| *byte == b'|');
    let mut programs =
        stages.filter_map(|stage| stage.split(u8::is_ascii_whitespace).find(|word| !word.is_empty()));
    programs.find(|program| {
        let path = host::path_of(&crate::lang::m::dialect::settings::expand_variables(host, program));
        let mut folders = search.split(|byte| *byte == b':').chain([&b""[..]]).map(host::path_of);
        *program != b"cd" && !folders.any(|folder| host.facts(&directory.join(folder).join(&path)).is_ok())
    })
}

impl Io {
    /// Starts the command of a pipe. The second device is for its standard error.
    pub(super) fn open_pipe(
        &self,
        host: &mut Host,
        name: &Value,
        settings: &[Setting],
    ) -> Result<(Device, Option<Device>), Fault> {
        let refuse = |why: String| Err(DEVOPENFAIL.with([name.clone()]).then(TEXT.with([why])));
        let value = |keyword| find(settings, keyword).map(Setting::value);
        let (shell, errors) = (value(Keyword::Shell), value(Keyword::Stderr).filter(|errors| errors != name));
        let text = match value(Keyword::Command) {
            None => return refuse("Missing command string".into()),
            Some(text) if text.is_empty() => return refuse("Command string has no value".into()),
            Some(text) => text,
        };
        if has(settings, Keyword::Parse)
            && let Some(program) = missing_program(host, &self.directory, &text.text())
        {
            return refuse(format!("Invalid command string: {}", Value::from(program)));
        }
        if let Some(errors) = errors.as_ref().filter(|errors| self.position(errors).is_some()) {
            return refuse(format!("STDERR deviceparameter specifies an already open device: {errors}"));
        }
        let program =
            shell.as_ref().map_or_else(|| default_shell(host), |shell| host::path_of(&shell.text()));
        let streams = Streams::Piped { separate_errors: errors.is_some() };
        let launch = Launch {
            shell: &program,
            name: program.file_name().unwrap_or_default(),
            command: Some(&text.text()),
            directory: &self.directory,
            streams,
        };
        let child = match host.spawn(&launch) {
            Err(host::Errno::NOT_FOUND) => return refuse(format!("Invalid shell: {}", program.display())),
            spawned => spawned?,
        };

        let mut records = |input, output| {
            Records::new(Channel::new(host, Transport::Stream { input, output }), DeviceKind::Pipe)
        };
        let error_device = errors.clone().map(|name| {
            let mut records = records(child.errors, None);
            records.read_only = true;
            records.into_device(name, self.chset)
        });
        let mut records = records(child.output, child.input);
        if has(settings, Keyword::ReadOnly(true)) {
            records.channel.close_output(host)?;
        }
        let relayed = child.output.filter(|_| has(settings, Keyword::WriteOnly(true)));
        let independent = has(settings, Keyword::Independent);
        records.command =
            Some(Rc::new(Command { child, text: text.clone(), shell, errors, independent, relayed }));
        let mut device = records.into_device(name.clone(), self.chset);
        device.state.succeed();
        device.state.key = i64::from(child.id).into();
        Ok((device, error_device))
    }

    /// Waits for the command of a pipe that is being closed, and sets $ZCLOSE.
    pub(super) fn await_command(
        &mut self,
        host: &mut Host,
        command: &Command,
        wait: &mut Wait,
    ) -> Result<Progress<()>, Fault> {
        let ending =
            if command.independent { Some(Ending::Exited(0)) } else { host.ending(command.child.id)? };
        self.relay(host, command.relayed)?;
        self.close_status = match ending {
            Some(Ending::Exited(status)) => status.into(),
            Some(Ending::Signalled(signal)) => (-signal).into(),
            None => match wait.pending(host, false) {
                Some(pending) => return Ok(pending),
                None => STILL_RUNNING,
            },
        };
        Ok(Progress::Done(()))
    }

    /// Copies what a command has written to the principal device, behind the back of $X and $Y.
    fn relay(&mut self, host: &mut Host, output: Option<Handle>) -> Result<(), Fault> {
        // A command that never pauses must not keep the machine from returning.
        const CHUNKS: usize = 8;
        for output in std::iter::repeat_n(output, CHUNKS).flatten() {
            let Received::Data(bytes) = host.receive(output)? else { break };
            self.principal_channel().map_or(Ok(()), |channel| channel.write(host, &bytes))?;
        }
        Ok(())
    }

    /// Runs a command with the process's own input and output, and gives its status.
    ///
    /// Where those are not zstep's standard streams, the command's output is copied to the principal
    /// device and its input is empty.
    pub fn run_command(&mut self, host: &mut Host, command: &Value) -> Result<Progress<i64>, Fault> {
        let child = match self.command.take() {
            Some(child) => child,
            None => {
                let shares = self.error_file.is_none() && host.terminal_position().is_none();
                let streams =
                    if shares { Streams::Inherited } else { Streams::Piped { separate_errors: false } };
                let (shell, text) = (default_shell(host), command.text());
                let command = Some(&*text).filter(|text| !text.is_empty());
                let child = host.spawn(&Launch {
                    shell: &shell,
                    name: shell.as_os_str(),
                    command,
                    directory: &self.directory,
                    streams,
                })?;
                child.input.map_or(Ok(()), |input| host.close(input))?;
                child
            }
        };
        let ending = host.ending(child.id)?;
        self.relay(host, child.output)?;
        let Some(Ending::Exited(status) | Ending::Signalled(status)) = ending else {
            self.command = Some(child);
            return Ok(Progress::Pending { keys: false, retry: Some(super::wait::POLL / 5) });
        };
        child.output.map_or(Ok(()), |output| host.close(output))?;
        host.reclaim_console();
        Ok(Progress::Done(status.into()))
    }
}
