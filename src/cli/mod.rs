//! The command line. This is the only place that wires languages, the debugger and its front ends.

mod arguments;
mod commands;
mod config;
mod failure;
mod files;
mod languages;
mod launch;
mod parallel;
mod project;
mod reports;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Action, Arguments};
use clap::Parser;
use commands::{
    check, class, dap, errors, globals, init, learn, manual, prompt, refs, run, screen, script, test,
};
use failure::Failure;
use launch::Setup;
use project::{Module, Project};

use crate::lang::m::Attendance;

/// `words` start with the program's own name.
pub fn main(words: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    crate::host::survive_size_limit();
    let status = match Arguments::try_parse_from(words) {
        Ok(arguments) => {
            let connection = arguments.options.connection.clone();
            let status = dispatch(arguments);
            connection.close();
            status
        }
        Err(error) if error.use_stderr() => error.exit(),
        // Unlike `exit`, this notices if the help cannot be written.
        Err(help) => help.print().map(|()| ExitCode::SUCCESS).map_err(Failure::from),
    };
    status
        .and_then(|status| Ok(io::stdout().flush().map(|()| status)?))
        .unwrap_or_else(|it| it.report().into())
}

fn project_of(arguments: &Arguments) -> Result<Option<Project>, Failure> {
    if matches!(
        arguments.command,
        Some(Action::Dap { .. } | Action::Init { .. } | Action::Learn { .. } | Action::Class { .. })
    ) {
        return Ok(None);
    }
    Project::nearest(arguments.source())
}

fn dispatch(arguments: Arguments) -> Result<ExitCode, Failure> {
    if let Some(Action::Class { teaching, .. }) = &arguments.command
        && let Some(folder) = &teaching.seat
    {
        return Ok(class::seat(teaching, folder));
    }
    let project = project_of(&arguments)?;
    let module = arguments.source().and_then(Module::around).unwrap_or_default();
    let Arguments { command, program, script, until, options } = arguments;
    let mut options = options.within(project)?;
    options.module = module.into();
    let status = match (command, script) {
        (command, _) if !until.is_empty() && (command.is_some() || program.words.is_empty()) => {
            Err(Failure::UntilWithoutProgram)
        }
        (None, None) => return screen::open(program, until, options),
        (None, Some(script)) => script::debug(&script, Setup::new(program, options)?.until(until)),
        (Some(_), _) if !program.words.is_empty() => Err(Failure::CommandAfterFile),
        (Some(Action::Prompt { language, script: own, options: later }), script) => {
            return prompt::prompt(language, own.or(script).as_deref(), options.and(later));
        }
        (Some(Action::Errors { asked, script: own, options: later }), script) => {
            return errors::errors(asked, own.or(script).as_deref(), options.and(later));
        }
        (Some(_), Some(_)) => Err(Failure::ScriptWithCommand),
        (Some(Action::Run { program, direct_mode, reports, options: later }), None) => {
            let attendance = if direct_mode { Attendance::DirectMode } else { Attendance::Alone };
            run::run(Setup::new(program, options.and(later))?, attendance, reports)
        }
        (Some(Action::Check { paths, options: later }), None) => check::check(&paths, &options.and(later)),
        (Some(Action::Test { paths, junit, reports, options: later }), None) => {
            test::test(&paths, junit.as_deref(), reports, options.and(later))
        }
        (Some(Action::Learn { learning, options: later }), None) => {
            return learn::learn(learning, options.and(later));
        }
        (Some(Action::Class { teaching, options: later }), None) => {
            return class::class(&teaching, &options.and(later));
        }
        (Some(Action::Init { folder, options: later }), None) => init::init(&folder, &options.and(later)),
        (Some(Action::Refs { name, options: later }), None) => refs::refs(&name, &options.and(later)),
        (Some(Action::Dap { relay: Some(invitation), .. }), None) => dap::relay(&invitation),
        (Some(Action::Dap { options: later, .. }), None) => dap::serve(options.and(later)),
        (Some(Action::Man), None) => manual::man(),
        (Some(Action::Completions { shell }), None) => manual::completions(shell),
        (Some(Action::Globals { transfer, options: later }), None) => match transfer {
            Some(transfer) => globals::run(transfer, options.and(later)),
            None => return screen::browse(options.and(later)),
        },
    };
    status.map(ExitCode::from)
}
