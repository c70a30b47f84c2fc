//! From an error to the trap that deals with it, or to whoever is there when none does.

use super::{Saved, Trap};
use crate::host::Host;
use crate::lang::m::error::{Fault, devices, language};
use crate::lang::m::machine::frame::{Handler, Resumption};
use crate::lang::m::machine::{Attendance, Flow, Kind, Machine, Outcome};
use crate::lang::m::settings::TrapForm;
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::special::Stored;
use crate::target::{JobId, Step, Stop};
use crate::value::Value;

impl Machine {
    /// SET $ETRAP or $ZTRAP. Taking over from the other one lasts only as long as this level.
    pub fn set_trap(&mut self, handler: Handler, code: Value) -> Result<(), Fault> {
        if self.process.settings.is_iris() {
            return self.set_iris_trap(handler, code);
        }
        if handler == Handler::Etrap || self.process.environment.trap_form == TrapForm::Code {
            self.compile(&code, Fragment::Commands)?;
        }
        let process = &mut self.process;
        let old =
            std::mem::replace(&mut process.errors.trap, Trap { handler, code, level: process.frame.level });
        if old.handler != handler && !old.code.is_empty() {
            process.save(Saved::Trap(old));
        }
        Ok(())
    }

    #[cold]
    pub fn raise(&mut self, host: &mut Host, fault: Fault) -> Outcome {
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
        if process.settings.is_iris() {
            return self.raise_in_iris(host, fault);
        }
        let failure = process.failure(fault.clone(), Step(self.steps));
        if fault.is(&devices::NOPRINCIO) {
            return Ok(self.end_job(host, 0));
        }
        if fault.is(&devices::CTRLC) {
            process.frame.resumption = Resumption::Retry;
            return Ok(self.interrupt(host, &fault));
        }
        self.tell_of_error(&failure);
        let process = &mut self.process;
        if process.fails_at_prompt() && (exception.is_none() || process.frame.kind == Kind::Prompt) {
            return Ok(self.end_prompt(Err(failure.report())));
        }
        process.record(&fault);
        if !process.specials.get(Stored::Zyerror).is_empty() && self.abandon_zyerror() {
            return Ok(Flow::Onward);
        }
        // A trap that fails has the user's attention less than the error that it was for.
        let process = &mut self.process;
        if process.errors.failed_level == 0 {
            process.errors.failure = Some(failure);
        }
        if fault.is(&language::STACKOFLOW) {
            return Ok(self.die(host));
        }
        match (process.frame.kind, exception) {
            (Kind::Typed, _) => {
                process.io.report_error(host, &fault.lines());
                process.pop();
                Ok(Flow::Onward)
            }
            (Kind::Trap(Handler::Exception), _) => {
                process.record_within(&language::ERRWIOEXC, &fault);
                process.pop();
                self.seek_trap(host)
            }
            (Kind::Trap(handler), _) => {
                let wrapper =
                    if handler == Handler::Etrap { &language::ERRWETRAP } else { &language::ERRWZTRAP };
                process.record_within(wrapper, &fault);
                if process.errors.trap.handler == Handler::Ztrap {
                    process.errors.trap.code = Value::EMPTY;
                }
                self.rethrow(host)
            }
            (_, Some(code)) => self.begin_trap(Handler::Exception, &code),
            _ if process.errors.failed_level > 0 && process.errors.trap.handler == Handler::Etrap => {
                while self.process.frame.level > self.process.errors.failed_level {
                    self.abandon_level();
                }
                self.rethrow(host)
            }
            _ => {
                let flow = self.seek_trap(host)?;
                self.begin_zyerror(flow)
            }
        }
    }

    /// Ends a level that has not dealt with its error, and passes that on to the one below.
    pub(super) fn rethrow(&mut self, host: &mut Host) -> Outcome {
        if self.process.frame.level <= 1 {
            return Ok(self.die(host));
        }
        self.abandon_level();
        if self.process.settings.is_iris() { self.seek_handler(host, None) } else { self.seek_trap(host) }
    }

    fn seek_trap(&mut self, host: &mut Host) -> Outcome {
        loop {
            let process = &mut self.process;
            process.pop_while(|frame| matches!(frame.kind, Kind::Indirect { .. }));
            let trap = process.errors.trap.clone();
            if process.fails_at_prompt() {
                let report = process.errors.failure.as_ref().map(|failure| failure.report());
                process.errors.set_codes(&Value::EMPTY)?;
                return Ok(self.end_prompt(report.map_or(Ok(()), Err)));
            } else if trap.is_break() {
                return self.leave_uncaught(host);
            } else if !trap.code.is_empty() {
                return self.begin_trap(trap.handler, &trap.code);
            } else if process.frame.level <= 1 {
                return Ok(self.die(host));
            }
            self.abandon_level();
        }
    }

    pub(super) fn begin_trap(&mut self, handler: Handler, code: &Value) -> Outcome {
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
    pub(super) fn end_trap(&mut self, host: &mut Host, handler: Handler) -> Outcome {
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

    /// Has $ZYERROR's routine run before the trap that has just begun.
    fn begin_zyerror(&mut self, flow: Flow) -> Outcome {
        let entry = self.process.specials.get(Stored::Zyerror);
        if entry.is_empty() || !matches!((&flow, self.process.frame.kind), (Flow::Onward, Kind::Trap(_))) {
            return Ok(flow);
        }
        let call = Value::concat(&[b"do ", &entry.text()]);
        self.begin_commands(&call, Kind::Trap(Handler::Zyerror)).or(Ok(Flow::Onward))
    }

    /// An error under $ZYERROR goes into $ZERROR, and the trap goes on.
    fn abandon_zyerror(&mut self) -> bool {
        let frame = self.process.frames().find(|frame| frame.kind == Kind::Trap(Handler::Zyerror));
        let Some(level) = frame.map(|frame| frame.level) else { return false };
        while self.process.frame.level > level {
            self.abandon_level();
        }
        let process = &mut self.process;
        process.pop_while(|frame| frame.kind != Kind::Trap(Handler::Zyerror));
        process.pop();
        process.set_stored(Stored::Zerror, process.specials.get(Stored::Zstatus).clone());
        true
    }

    /// No trap wants the error.
    pub(super) fn leave_uncaught(&mut self, host: &mut Host) -> Outcome {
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
