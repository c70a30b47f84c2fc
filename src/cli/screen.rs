//! `zstep` and `zstep FILE`: the full screen.

use std::process::ExitCode;

use super::Failure;
use super::arguments::{Options, ProgramArguments};
use super::launch::Setup;
use crate::lang::m::Program;
use crate::target::Refusal;
use crate::tui::{self, Opening, Session};

pub fn open(program: ProgramArguments, options: Options) -> Result<ExitCode, Failure> {
    let theme = options.theme.clone();
    let opening = if program.words.is_empty() && program.arguments.is_empty() {
        // Faulty options are told now, and not when a program has been chosen.
        Setup::of(demo(), options.clone())?;
        let open = move |choice: &_| chosen(choice, options.clone()).map_err(|why| Refusal(why.to_string()));
        Opening::Start { folder: ".".into(), open: Box::new(open) }
    } else {
        Opening::Session(Box::new(session(Setup::new(program, options)?)?))
    };
    Ok(tui::run(opening, theme.as_deref())?)
}

fn chosen(choice: &tui::Program, options: Options) -> Result<Session, Failure> {
    session(match choice {
        tui::Program::Demo => Setup::of(demo(), options)?.on_scratch(),
        tui::Program::File(path) => Setup::of(Program::File(path.clone()), options)?,
    })
}

fn demo() -> Program {
    Program::BuiltIn { name: tui::DEMO_NAME, text: tui::DEMO_SOURCE }
}

fn session(setup: Setup) -> Result<Session, Failure> {
    let terminal = setup.terminal.clone();
    Ok(Session {
        title: setup.title(),
        dialect: setup.dialect().into(),
        terminal,
        debugger: setup.debugger()?,
    })
}
