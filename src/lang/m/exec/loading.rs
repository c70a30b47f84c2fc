//! Giving a loader what it needs of the machine, which includes a second one for the preprocessor.

use std::rc::Rc;

use super::{Attendance, Machine, Origins};
use crate::host::{Host, cancel};
use crate::lang::m::dialect::settings::Settings;
use crate::lang::m::loader::classes::Catalog;
use crate::lang::m::loader::routines::{Library, Loader, SearchPath};
use crate::lang::m::syntax::Fragment;
use crate::store::Database;
use crate::target::{Goal, Step, Stop};
use crate::value::{Chset, Value, utf16};

/// The most commands that code may run apart from a program.
const BUDGET: u64 = 5_000_000;

impl Machine {
    pub fn with_catalog<T>(
        &mut self,
        host: &mut Host,
        work: impl FnOnce(&mut Catalog, &mut Loader) -> T,
    ) -> T {
        let process = &mut self.process;
        let (library, settings) = (&self.origins.library, process.settings);
        let mut loader =
            Loader { host, search: &mut process.search, library, settings, evaluate: evaluate_apart };
        work(Rc::make_mut(&mut process.catalog), &mut loader)
    }

    /// A machine for ObjectScript that has zstep's library and nothing else.
    pub(super) fn apart() -> Self {
        let (host, settings) = (&mut Host::detached(), Settings::new(Chset::Utf16, |_| None));
        let origins = Origins {
            nodes: Default::default(),
            launch: None,
            library: Library::default(),
            attendance: Attendance::Alone,
            search: SearchPath::empty(),
            linked: Vec::new(),
            protected: Rc::default(),
            environment: Rc::default(),
        };
        let mut machine = Self::new(host, origins, settings, Database::scratch(), "");
        // The end of a call from its prompt must not be the end of the job.
        machine.process.frame.level = 1;
        machine
    }

    /// Gives the value of an expression, or says what went wrong.
    pub(super) fn run_alone(&mut self, text: &str, fragment: Fragment) -> Result<Option<Value>, String> {
        self.debug.prompt =
            Some(self.compile(&text.into(), fragment).map_err(|fault| fault.in_iris().summary())?);
        let (host, goal) = (&mut Host::detached(), Goal::to(Step(BUDGET)));
        // It is part of an op, which cannot stop half way for the user.
        let stop = cancel::minding_quits(false, || {
            loop {
                match self.run(host, &goal) {
                    Stop::Limit if self.steps < BUDGET => {}
                    Stop::Waiting(_) if self.debug.rest.is_some() && !cancel::is_requested() => {}
                    stop => break stop,
                }
            }
        });
        match stop {
            Stop::Executed(Ok(())) => Ok(self.debug.result.take()),
            Stop::Executed(Err(report)) | Stop::Failed(report) => Err(report.explanation),
            _ => Err("It does not come to an end.".into()),
        }
    }
}

/// For `#if` and `##expression`.
pub fn evaluate_apart(expression: &str) -> Result<String, String> {
    let value = Machine::apart().run_alone(expression.trim(), Fragment::Expression)?.unwrap_or_default();
    Ok(utf16::to_str(&value.text()).into_owned())
}
