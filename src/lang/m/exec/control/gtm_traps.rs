//! Errors in GT.M: from a fault to $ETRAP, $ZTRAP or a device's EXCEPTION.

use super::traps::Traps;
use super::{Saved, Trap};
use crate::host::Host;
use crate::lang::m::dialect::settings::TrapForm;
use crate::lang::m::error::{Fault, devices, language};
use crate::lang::m::exec::frame::{Handler, Resumption};
use crate::lang::m::exec::{Flow, Kind, Machine, OpResult};
use crate::lang::m::syntax::Fragment;
use crate::lang::m::syntax::special::Stored;
use crate::target::Step;
use crate::value::Value;

pub(super) struct GtmTraps;

impl Traps for GtmTraps {
    fn set(&self, machine: &mut Machine, handler: Handler, code: Value) -> Result<(), Fault> {
        machine.set_gtm_trap(handler, code)
    }

    fn raise(
        &self,
        machine: &mut Machine,
        host: &mut Host,
        fault: Fault,
        exception: Option<Value>,
    ) -> OpResult {
        machine.raise_in_gtm(host, fault, exception)
    }

    fn seek(&self, machine: &mut Machine, host: &mut Host) -> OpResult {
        machine.seek_trap(host)
    }
}

impl Machine {
    /// Taking over from the other trap lasts only as long as this level.
    fn set_gtm_trap(&mut self, handler: Handler, code: Value) -> Result<(), Fault> {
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

    fn raise_in_gtm(&mut self, host: &mut Host, fault: Fault, exception: Option<Value>) -> OpResult {
        let process = &mut self.process;
        let failure = process.failure(fault.clone(), Step(self.steps));
        if fault.is(&devices::NOPRINCIO) {
            return Ok(self.end_job(host, 0));
        }
        if fault.is(&devices::CTRLC) {
            process.frame.resumption = Resumption::Retry;
            return Ok(self.interrupt(host, &fault));
        }
        self.emit_error(&failure);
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

    fn seek_trap(&mut self, host: &mut Host) -> OpResult {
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

    /// Has $ZYERROR's routine run before the trap that has just begun.
    fn begin_zyerror(&mut self, flow: Flow) -> OpResult {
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
}
