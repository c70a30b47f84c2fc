//! The commands that act on devices, locks, transactions and whole arrays, in words.

use super::Narrator;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::action::{
    Action, ControlAction, DeviceAction, Extent, LockAction, LockName, ToolAction,
};
use crate::lang::m::syntax::action::{TransactionAction, VariableAction};
use crate::lang::m::syntax::ast::{Expr, Statement, StatementKind, Variable};
use crate::lang::m::syntax::keyword::Keyword;

impl Narrator<'_> {
    pub(super) fn action(&mut self, action: &Action<Expr, Variable>, source: &str) -> Option<String> {
        Some(match action {
            Action::Device(action) => self.device(action, source),
            Action::Variables(VariableAction::Merge { target, source }) => {
                format!("Copy {} and every node below it onto {}.", self.name(source), self.name(target))
            }
            Action::Variables(VariableAction::KillExcept(kept)) if kept.is_empty() => "Delete every local variable.".into(),
            Action::Variables(VariableAction::KillExcept(_)) => format!("Delete every local variable but {source}."),
            Action::Variables(VariableAction::NewSpecial(special)) => {
                format!("Remember ${}, and put it back at the QUIT.", special.name())
            }
            Action::Variables(VariableAction::Withdraw(variable)) => {
                format!("Delete the value of {}, and keep the nodes below it.", self.name(variable))
            }
            Action::Control(ControlAction::Halt(_)) => "End the program, however deep in calls it is.".into(),
            Action::Control(ControlAction::Hang(seconds)) => format!("Wait for {} seconds.", self.phrase(seconds)),
            Action::Control(ControlAction::Job { .. }) => format!("Start {source} as a job of its own, and go on without waiting for it."),
            Action::Control(ControlAction::Throw(Some(exception))) => format!("Throw {} to the nearest CATCH.", self.phrase(exception)),
            Action::Lock(LockAction::Acquire { names, timeout, .. }) => {
                let limit = self.limit(timeout.as_ref());
                format!("Lock {}, waiting while another job holds it.{limit}", self.names(names))
            }
            Action::Lock(LockAction::Release { names, .. }) => format!("Release the lock on {}.", self.names(names)),
            Action::Lock(LockAction::ReleaseAll(_)) => "Release every lock that this job holds.".into(),
            Action::Transaction(TransactionAction::Start { .. }) => {
                "Begin a transaction: the changes to globals from here to TCOMMIT count all together or not at all.".into()
            }
            Action::Transaction(TransactionAction::Commit) => match &self.trial.value("$tlevel").ok()?[..] {
                "0" => "There is no transaction to commit, so this is an error.".into(),
                "1" => "End the transaction, and keep its changes to globals.".into(),
                level => format!("End the innermost of {level} nested transactions. The outermost decides what is kept."),
            },
            Action::Transaction(TransactionAction::Rollback(None)) => {
                "Undo every change to globals since the outermost TSTART. Locals stay as they are.".into()
            }
            Action::Tool(ToolAction::Zwrite(Some(_)) | ToolAction::DumpVariable(_, _)) => {
                format!("Write {source} and every node below it, each with its name.")
            }
            _ => return None,
        })
    }

    fn device(&mut self, action: &DeviceAction<Expr, Variable>, source: &str) -> String {
        match action {
            DeviceAction::NewLine => "! starts a new line.".into(),
            DeviceAction::NewPage => "# starts a new page, which clears a terminal.".into(),
            DeviceAction::Tab(column) => {
                let (target, x) = (self.phrase(column), self.trial.value("$x").unwrap_or_default());
                match self.trial.holds(&format!("$x<({})", self.source(column.span))) {
                    Some(false) => {
                        format!("{source} does nothing: $X is {x}, which is not before column {target}.")
                    }
                    _ => format!("{source} writes spaces up to column {target}, from $X={x}."),
                }
            }
            DeviceAction::Character(code) => {
                format!("Write the character with the code {}.", self.phrase(code))
            }
            DeviceAction::Mnemonic(name, _) => format!("Ask the device to do {name}."),
            DeviceAction::Read { target, extent, timeout } => {
                let what = match extent {
                    Extent::Line => "a line of input".into(),
                    Extent::Count(count) => format!("up to {} characters", self.phrase(count)),
                    Extent::Character => "the code of one character".into(),
                };
                format!(
                    "Wait for {what}, and put it in {}.{}",
                    self.name(target),
                    self.limit(timeout.as_ref())
                )
            }
            DeviceAction::Open { device, timeout, .. } => {
                format!("Open the device {}.{}", self.phrase(device), self.limit(timeout.as_ref()))
            }
            DeviceAction::Use { device, .. } => {
                format!("Make READ and WRITE work on the device {}.", self.phrase(device))
            }
            DeviceAction::Close { device, .. } => format!("Close the device {}.", self.phrase(device)),
            DeviceAction::Shell(Some(command)) => format!("Have the shell run {}.", self.phrase(command)),
            DeviceAction::Shell(None) => "Start a shell.".into(),
        }
    }

    /// Keeps $X right for the arguments that follow.
    pub(super) fn follow_output(&mut self, statement: &Statement) {
        let text = match &statement.kind {
            StatementKind::Write(value) => self.source(value.span),
            StatementKind::Act(action) => match &**action {
                Action::Device(DeviceAction::NewLine | DeviceAction::NewPage) => "!".into(),
                Action::Device(DeviceAction::Tab(column)) => format!("?{}", self.source(column.span)),
                _ => return,
            },
            _ => return,
        };
        self.trial.go_past(&text, Fragment::Arguments(Keyword::Write));
    }

    fn limit(&mut self, timeout: Option<&Expr>) -> String {
        let seconds = timeout.map(|seconds| self.phrase(seconds));
        seconds
            .map(|it| format!(" Give up after {it} seconds. $TEST then tells whether it worked."))
            .unwrap_or_default()
    }

    fn names(&self, names: &[LockName<Expr, Variable>]) -> String {
        names.iter().map(|name| self.name(&name.variable)).collect::<Vec<_>>().join(" and ")
    }
}
