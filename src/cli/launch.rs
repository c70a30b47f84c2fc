//! From the arguments to a program that is ready to run.

use std::cell::Cell;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Failure;
use super::arguments::{Options, ProgramArguments};
use super::languages::{Language, extension};
use crate::debugger::{Debugger, Remembered, Run};
use crate::device::TerminalSize;
use crate::host::{self, Host, Principal};
use crate::lang::m::{self, Attendance, Launch, Program};
use crate::lang::sqr;
use crate::store::{self, Database};
use crate::target::{Refusal, Target};
use crate::value::Chset;

/// All that it takes to start a program, as often as the user restarts it.
pub struct Setup {
    program: Program,
    entry: Option<String>,
    arguments: Vec<String>,
    path: Vec<PathBuf>,
    chset: Chset,
    protected: Vec<String>,
    sql: Option<PathBuf>,
    /// `None` for a scratch database.
    database: Option<PathBuf>,
    /// The user named the database, so a fault in it is told at the first start and not at its first use.
    opens_at_once: bool,
    /// The megabytes that the debugger's history may take.
    history: Option<NonZeroU32>,
    /// The debugger's terminal has one size in any window, so that a program behaves the same in all.
    pub terminal: Rc<Cell<TerminalSize>>,
}

impl Setup {
    pub fn new(program: ProgramArguments, options: Options) -> Result<Self, Failure> {
        let ProgramArguments { words, arguments } = program;
        let mut words = words.into_iter();
        let file = words.next().ok_or(Failure::NoFile)?;
        let entry = words.next().map(|entry| entry.to_string_lossy().into_owned());
        if let Some(extra) = words.next() {
            return Err(Failure::ExtraWord(extra));
        }
        require_m(&file)?;
        if let Some(entry) = entry.as_ref().filter(|_| Language::of(&file) != Language::M) {
            return Err(Failure::NoEntry(entry.clone()));
        }
        if options.sql.is_some() && Language::of(&file) != Language::Sqr {
            return Err(Failure::SqlWithoutSqr);
        }
        Ok(Self { entry, arguments, ..Self::of(Program::File(file), options)? })
    }

    /// A program that starts at its top, with no arguments.
    pub fn of(program: Program, options: Options) -> Result<Self, Failure> {
        for folder in &options.path {
            folder.metadata().map_err(Failure::unreadable("--path", folder))?;
        }
        let (chset, opens_at_once) = (options.chset(), options.db.is_some());
        let database = database_path(&options)?;
        Ok(Self {
            program,
            entry: None,
            arguments: Vec::new(),
            path: [&options.path[..], &options.config.path].concat(),
            chset,
            protected: options.config.protected_namespaces.clone(),
            sql: options.sql.clone(),
            database,
            opens_at_once,
            history: options.history.or(options.config.history),
            terminal: Rc::new(options.terminal.or(options.config.terminal).unwrap_or_default().into()),
        })
    }

    pub fn opening_at_once(self) -> Self {
        Self { opens_at_once: true, ..self }
    }

    pub fn on_scratch(self) -> Self {
        Self { database: None, ..self }
    }

    pub fn title(&self) -> String {
        match &self.program {
            Program::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            Program::BuiltIn { name, .. } => (*name).to_owned(),
            Program::Tests(_) => "tests".into(),
        }
    }

    pub fn dialect(&self) -> &'static str {
        let title = PathBuf::from(self.title());
        match Language::of(&title) {
            Language::M if m::chset_for(&title, self.chset) == Chset::Utf16 => "iris",
            Language::M => "gtm",
            Language::Sqr => "sqr",
        }
    }

    /// The program on zstep's own standard streams, with no history.
    pub fn alone(mut self, attendance: Attendance) -> Result<(Box<dyn Target>, Host, Database), Refusal> {
        let mut host = Host::new(Principal::Stdio, host::History::Discard);
        let database = self.database(store::History::Discard);
        let target = self.start(attendance, database.clone(), &mut host)?;
        Ok((target, host, database))
    }

    /// The program in a debugger. Each restart opens the database anew, as the last run left it.
    pub fn debugger(mut self) -> Result<Debugger, Refusal> {
        let remembered = if let Program::File(path) = &self.program { Remembered::of(path) } else { None };
        let history = self.history;
        let mut debugger = Debugger::start(Box::new(move || {
            let TerminalSize { columns, rows } = self.terminal.get();
            let mut host = Host::new(Principal::Emulated { columns, rows }, host::History::Keep);
            let database = self.database(store::History::Keep);
            let target = self.start(Attendance::Debugger, database.clone(), &mut host)?;
            Ok(Run { target, host, caveat: Some(Box::new(move || privacy(&database))) })
        }))?;
        remembered.into_iter().for_each(|file| debugger.offer_memory(file));
        history.into_iter().for_each(|megabytes| debugger.set_budget(megabytes));
        Ok(debugger)
    }

    fn database(&self, history: store::History) -> Database {
        self.database.clone().map_or_else(Database::scratch, |path| Database::at(path, history))
    }

    fn start(
        &mut self,
        attendance: Attendance,
        database: Database,
        host: &mut Host,
    ) -> Result<Box<dyn Target>, Refusal> {
        if let Program::File(file) = &self.program {
            let (file, arguments, path) = (file.clone(), self.arguments.clone(), self.path.clone());
            match Language::of(&file) {
                Language::M => {}
                Language::Sqr => {
                    return sqr::start(sqr::Launch { file, arguments, path, sql: self.sql.clone() }, host);
                }
            }
        }
        let launch = Launch {
            program: self.program.clone(),
            entry: self.entry.clone(),
            arguments: self.arguments.clone(),
            path: self.path.clone(),
            chset: self.chset,
            protected: self.protected.clone(),
            attendance,
            database: database.clone(),
        };
        let target = m::start(launch, host).map_err(|error| Refusal(error.to_string()))?;
        if std::mem::take(&mut self.opens_at_once) {
            database.open_now().map_err(|error| Refusal(error.to_string()))?;
        }
        Ok(target)
    }
}

/// Refuses, by name, the languages that zstep does not have yet.
pub fn require_m(path: &Path) -> Result<(), Failure> {
    let language = match extension(path).as_str() {
        "com" => "DCL",
        _ => return Ok(()),
    };
    Err(Failure::Language { path: path.to_owned(), language })
}

/// `None` for a scratch database.
pub fn database_path(options: &Options) -> Result<Option<PathBuf>, Failure> {
    match (&options.db, options.scratch) {
        (Some(_), true) => Err(Failure::TwoDatabases),
        (None, true) => Ok(None),
        (Some(path), false) => Ok(Some(path.clone())),
        (None, false) => options
            .config
            .database
            .clone()
            .or_else(Database::default_path)
            .map(Some)
            .ok_or(Failure::NoDataDirectory),
    }
}

fn privacy(database: &Database) -> Option<Refusal> {
    let path = database.path().filter(|_| database.is_private())?.display();
    Some(Refusal(format!("Another zstep has {path} open. This run works on a copy, which is not saved.")))
}
