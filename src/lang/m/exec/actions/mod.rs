//! The commands and functions that are more than one simple op.

mod breaks;
mod devices;
mod dumps;
mod environment;
mod inquiries;
mod iris_transactions;
mod jobs;
mod locks;
mod profile;
mod source;
mod specials;
mod sql;
mod transactions;
mod view;
mod zshow;
mod zwrite;

pub use breaks::Breaks;
pub use locks::Locks;
pub use specials::Specials;
pub use sql::Follower;
pub use transactions::Transaction;
pub use zwrite::Chosen;

use super::{Flow, Machine, OpResult};
use crate::host::Host;
use crate::host::progress::Work;
use crate::lang::m::compile::bytecode::{Operand, Variable};
use crate::lang::m::dialect::Family;
use crate::lang::m::error::Fault;
use crate::lang::m::syntax::action::{Action, ControlAction, ToolAction, VariableAction};

impl Machine {
    #[inline(never)]
    pub(super) fn act(&mut self, host: &mut Host, action: &Action<Operand, Variable>) -> OpResult {
        host.set_step(self.steps);
        match action {
            Action::Variables(action) => self.act_on_variables(host, action).map(|()| Flow::Onward),
            Action::Device(action) => self.act_on_device(host, action),
            Action::Control(action) => self.act_on_control(host, action),
            Action::Lock(action) => self.act_on_locks(host, action),
            Action::Transaction(action) if self.process.settings.dialect.transactions == Family::Iris => {
                self.act_on_iris_transaction(host, action).map(|()| Flow::Onward)
            }
            Action::Transaction(action) => {
                self.process.time_transaction(host);
                self.act_on_transaction(host, action)
            }
            Action::Tool(action) => self.use_tool(host, action).map(|()| Flow::Onward),
        }
    }

    fn act_on_variables(
        &mut self,
        host: &mut Host,
        action: &VariableAction<Operand, Variable>,
    ) -> Result<(), Fault> {
        let process = &mut self.process;
        match action {
            VariableAction::KillExcept(names) => process.kill_except(&process.names(names)?),
            VariableAction::KillAlias(alias) => process.kill_alias(alias.as_ref())?,
            VariableAction::Withdraw(variable) => self.kill(variable, false)?,
            VariableAction::NewExcept(names) => process.hide_all_but(process.names(names)?),
            VariableAction::NewSpecial(special) => process.hide_special(*special),
            VariableAction::SetSpecial(special, value) => {
                let value = process.owned(*value)?;
                self.set_special(host, *special, value)?;
            }
            VariableAction::SetAlias { target, source } => process.set_alias(target, source)?,
            VariableAction::Merge { target, source } => {
                self.in_bulk(host, Work::Merging, |machine, _| machine.merge(target, source))?
            }
        }
        Ok(())
    }

    fn act_on_control(&mut self, host: &mut Host, action: &ControlAction<Operand, Variable>) -> OpResult {
        match action {
            ControlAction::Halt(status) => {
                let status = self.process.integer_or(*status, 0)?;
                // Only eight bits reach the shell, and a failure must not look like success.
                Ok(self.end_job(host, if status != 0 && status as u8 == 0 { u8::MAX } else { status as u8 }))
            }
            ControlAction::Hang(seconds) => self.hang(host, *seconds),
            ControlAction::Job { entry, actuals, settings, timeout } => {
                self.start_job(host, entry, actuals.as_deref(), settings)?;
                self.process.test |= self.process.timeout(*timeout)?.is_some();
                Ok(Flow::Onward)
            }
            ControlAction::QuitAlias(variable) => self.quit_alias(host, variable),
            ControlAction::Zgoto { level, entry } => self.zgoto(host, *level, entry.as_ref()),
            ControlAction::Message(arguments) => self.signal_message(host, arguments),
            ControlAction::Break(code) => self.break_here(host, *code),
            ControlAction::Throw(exception) => self.throw(host, *exception),
            ControlAction::Ztrap(name) => self.ztrap(host, *name),
            ControlAction::Continue => Ok(self.leave_direct_mode()),
            ControlAction::SetBreak { entry, action, count } => self.set_zbreak(host, entry, *action, *count),
            ControlAction::ClearBreak(entry) => self.clear_zbreak(host, entry.as_ref()),
            ControlAction::Step(stride, action) => self.zstep(*stride, *action),
        }
    }

    fn use_tool(&mut self, host: &mut Host, action: &ToolAction<Operand, Variable>) -> Result<(), Fault> {
        match action {
            ToolAction::View(arguments) => self.view(&self.values(arguments)?),
            ToolAction::Show { codes, target } => self.zshow(host, *codes, target.as_ref()),
            ToolAction::Zwrite(listing) => {
                self.in_bulk(host, Work::Listing, |machine, host| machine.zwrite(host, listing.as_ref()))
            }
            ToolAction::ZwriteSpecial(special) => {
                let line = self.process.special_line(host, *special);
                self.list(host, &line)
            }
            ToolAction::Print { first, last } => self.zprint(host, first.as_ref(), last.as_ref()),
            ToolAction::DumpLocals => self.in_bulk(host, Work::Listing, Self::dump_locals),
            ToolAction::DumpVariable(variable, enclosure) => {
                self.in_bulk(host, Work::Listing, |machine, host| {
                    machine.dump_variable(host, variable, *enclosure)
                })
            }
            ToolAction::DumpValue(form, value) => self.dump_value(host, *form, *value),
            ToolAction::Link(file) => self.zlink(host, *file),
        }
    }

    /// Writes one line of a listing.
    pub(super) fn list(&mut self, host: &mut Host, line: &[u8]) -> Result<(), Fault> {
        match &mut self.debug.listing {
            Some(lines) => lines.push(line.to_vec()),
            None if self.process.is_redirected() => {
                return Err(Fault::unsupported("ZWRITE to a redirected device"));
            }
            None => self.process.io.write_line(host, line)?,
        }
        Ok(())
    }
}
