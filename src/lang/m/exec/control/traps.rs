//! From an error to the trap that deals with it, or to whoever is there when none does.

use super::gtm_traps::GtmTraps;
use super::iris_traps::IrisTraps;
use crate::host::Host;
use crate::lang::m::dialect::Family;
use crate::lang::m::dialect::settings::TrapForm;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::frame::{Handler, Resumption};
use crate::lang::m::exec::{Attendance, Flow, Kind, Machine, OpResult};
use crate::lang::m::syntax::Fragment;
use crate::target::{JobId, Step, Stop};
use crate::value::Value;

/// What each family of dialects does in its own way.
pub(super) trait Traps {
    fn set(&self, machine: &mut Machine, handler: Handler, code: Value) -> Result<(), Fault>;

    /// `exception` is the code that the device which failed has for that.
    fn raise(
        &self,
        machine: &mut Machine,
        host: &mut Host,
        fault: Fault,
        exception: Option<Value>,
    ) -> OpResult;

    /// Goes to the nearest handler for the error that has been raised.
    fn seek(&self, machine: &mut Machine, host: &mut Host) -> OpResult;
}

impl Machine {
    fn traps(&self) -> &'static dyn Traps {
        match self.process.settings.dialect.traps {
            Family::Gtm => &GtmTraps,
            Family::Iris => &IrisTraps,
        }
    }

    /// SET $ETRAP or $ZTRAP.
    pub fn set_trap(&mut self, handler: Handler, code: Value) -> Result<(), Fault> {
        self.traps().set(self, handler, code)
    }

    #[cold]
    pub fn raise(&mut self, host: &mut Host, fault: Fault) -> OpResult {
        host.set_step(self.steps);
        let process = &mut self.process;
        process.io.abandon_wait();
        process.deadline = None;
        let exception = process.io.take_exception();
        process.pop_while(|frame| matches!(frame.kind, Kind::Indirect { .. }));
        // Nothing more can be stored, which no trap can put right.
        if fault.is(&language::DBFILERR) && self.globals.database().has_failed() {
            let failure = process.failure(fault, Step(self.steps));
            if process.fails_at_prompt() {
                return Ok(self.end_prompt(Err(failure.report())));
            }
            process.errors.failure = Some(failure);
            return self.leave_uncaught(host);
        }
        self.traps().raise(self, host, fault, exception)
    }

    /// Ends a level that has not dealt with its error, and passes that on to the one below.
    pub(super) fn rethrow(&mut self, host: &mut Host) -> OpResult {
        if self.process.frame.level <= 1 {
            return Ok(self.die(host));
        }
        self.abandon_level();
        self.traps().seek(self, host)
    }

    pub(super) fn begin_trap(&mut self, handler: Handler, code: &Value) -> OpResult {
        if handler == Handler::Etrap {
            self.process.errors.failed_level = self.process.frame.level;
        }
        let is_entry = match self.process.environment.trap_form {
            _ if handler == Handler::Etrap => false,
            TrapForm::Code => false,
            TrapForm::EntryRef => true,
            TrapForm::Adaptive => self.compile(code, Fragment::Commands).is_err(),
        };
        if !is_entry {
            return self.begin_commands(code, Kind::Trap(handler));
        }
        let trap = &self.process.errors.trap;
        if self.process.environment.trap_pops && trap.handler == Handler::Ztrap && trap.level > 0 {
            let level = trap.level;
            while self.process.frame.level > level {
                self.abandon_level();
            }
        }
        // What is no entry reference either must fail within the trap, and not again and again before it.
        let jump = Value::concat(&[b"goto ", &code.text()]);
        self.begin_commands(&jump, Kind::Trap(handler))
            .or_else(|fault| self.begin_commands(&Value::EMPTY, Kind::Trap(handler)).and(Err(fault)))
    }

    /// $ETRAP ends with a QUIT. The other traps start the failing line again.
    pub(super) fn end_trap(&mut self, host: &mut Host, handler: Handler) -> OpResult {
        if handler == Handler::Etrap {
            self.roll_back_from(self.process.frame.level);
            return self.leave(host, None);
        }
        self.process.pop();
        if handler != Handler::Zyerror {
            let frame = &mut self.process.frame;
            frame.pc = frame.code.lines.get(frame.line() as usize).map_or(0, |line| line.address);
        }
        Ok(Flow::Onward)
    }

    /// No trap wants the error.
    pub(super) fn leave_uncaught(&mut self, host: &mut Host) -> OpResult {
        let is_first = self.process.id == JobId(0);
        let Some(failure) = self.process.errors.failure.clone() else { return Ok(self.die(host)) };
        match self.origins.attendance {
            Attendance::DirectMode if is_first && failure.incident.is_none() => {
                self.report_at(host, &failure.fault, &failure.place);
                // An empty trap below direct mode makes ZCONTINUE start the line again.
                let flow = self.begin_commands(&Value::EMPTY, Kind::Trap(Handler::Ztrap))?;
                self.begin_direct_mode();
                Ok(flow)
            }
            Attendance::Debugger if failure.is_in(&self.process.frame) => {
                self.process.frame.resumption = Resumption::Retry;
                self.steps += 1;
                Ok(Flow::stop(Stop::Failed(failure.report())))
            }
            _ => Ok(self.die(host)),
        }
    }

    /// Ends the job with its error. Only a job in the background that nobody is watching ends quietly.
    pub(super) fn die(&mut self, host: &mut Host) -> Flow {
        let Some(failure) = self.process.errors.failure.clone() else { return self.end_job(host, 1) };
        let is_first = self.process.id == JobId(0);
        if let Some(incident) = failure.incident.as_ref().filter(|_| !is_first) {
            self.process.io.report_error(host, &[&incident.text().text(), &b"\n"[..]].concat());
        } else if !is_first {
            self.report_at(host, &failure.fault, &failure.place);
        }
        let flow = self.end_job(host, 1);
        if !is_first && self.origins.attendance != Attendance::Debugger {
            return flow;
        }
        self.steps += 1;
        Flow::stop(Stop::Failed(failure.report()))
    }

    pub fn report_at(&mut self, host: &mut Host, fault: &Fault, place: &str) {
        self.process.io.report_error(host, &fault.clone().then(language::RTSLOC.with([place])).lines());
    }
}
