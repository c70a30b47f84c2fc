//! JOB, HANG and HALT, and what one job can learn of another or do to it.

use std::time::Duration;

use crate::host::{self, Host};
use crate::lang::m::compile::bytecode::{Operand, Purpose};
use crate::lang::m::error::{Fault, devices, language};
use crate::lang::m::exec::{Flow, Machine, OpResult, Process, ProcessState};
use crate::lang::m::runtime::io::{Progress, job_cmdline, job_passes_locals};
use crate::lang::m::runtime::system::System;
use crate::lang::m::syntax::action::{Actual, EntryRef, Settings};
use crate::lang::m::syntax::special::Stored;
use crate::target::{JobId, Step};
use crate::value::{Value, display};

const MAX_JOBS: usize = 1000;

/// A JOB is no process of the system, so its $JOB lies above every number that Linux gives to one.
const FIRST_JOB_NUMBER: i64 = 5_000_000;

impl Machine {
    pub(super) fn start_job(
        &mut self,
        host: &mut Host,
        entry: &EntryRef<Operand>,
        actuals: Option<&[Actual<Operand>]>,
        settings: &Settings<Operand>,
    ) -> Result<(), Fault> {
        let refusal = |why: &str| devices::JOBFAIL.fault().then(language::TEXT.with([why]));
        if self.others.len() >= MAX_JOBS {
            return Err(refusal(&format!("At most {MAX_JOBS} jobs can run at once")));
        }
        let mut values = Vec::new();
        for actual in actuals.unwrap_or_default() {
            match actual {
                Actual::Spread(array) => values.extend(self.process.spread_values(*array)?),
                _ => values.push(self.process.optional(actual.expression().copied())?),
            }
        }
        let values: Vec<_> = values.into_iter().map(|value| value.map(Value::outside_process)).collect();
        let (settings, place) = (self.process.device_settings(settings)?, self.place_of(entry)?);
        let (code, line) = self.locate_place(host, place).map_err(|fault| {
            let advice = display::text(&fault.explanation()).into_owned();
            refusal("Job error in routine specification. Label and offset not found in created process")
                .with_advice(advice)
        })?;

        let parent = &mut self.process;
        let io = parent.io.start_job(host, code.routine.map_or(b"", |name| name.text()), &settings)?;
        let system = System::for_job(&io);
        let mut job = Process::new(host, &self.origins, parent.settings, io, system);
        job.id = JobId(self.jobs_started);
        job.number =
            FIRST_JOB_NUMBER + i64::from(host.process_id() % 100_000) * 1000 + i64::from(self.jobs_started);
        job.title = match &values[..] {
            [Some(class), Some(method), ..] if code.routine == Some("%ZSTEPJOB".into()) => {
                format!("{class}:{method}").into()
            }
            _ => code.place(line).into(),
        };
        job.search = parent.search.clone();
        job.set_stored(Stored::Zgbldir, parent.specials.get(Stored::Zgbldir).clone());
        if parent.settings.dialect.has_namespaces {
            job.naming.choose_directory(&parent.naming.namespace_name());
            job.set_stored(Stored::Zparent, parent.number.into());
        }
        job.set_stored(Stored::Zmode, "OTHER".into());
        job.specials.set_command_line(job_cmdline(&settings).unwrap_or_default());
        if job_passes_locals(&settings) {
            parent.pass_locals(&mut job);
        }
        // The values wait in the new job's first registers, and are passed from there.
        let passed = values.iter().zip(0..).map(|(value, register)| match value {
            Some(_) => Actual::Value(Operand::register(register)),
            None => Actual::Omitted,
        });
        let passed: Vec<_> = passed.collect();
        job.registers = values;
        job.enter((code, line), actuals.map(|_| &passed[..]), Purpose::Procedure, Step(self.steps))?;
        job.wait_before_command();

        parent.set_stored(Stored::Zjob, job.number.into());
        self.jobs_started += 1;
        self.others.push_back(job);
        Ok(())
    }

    /// The job's frames and variables stay as they are, for the debugger to show.
    pub fn end_job(&mut self, host: &mut Host, status: u8) -> Flow {
        host.set_step(self.steps);
        self.roll_back_from(0);
        // It is too late to report a failure. A transaction that stays open is never stored.
        self.trace(false, None).ok();
        self.undo_to(self.process.id, 0).ok();
        self.process.end(host, status);
        Flow::Yield
    }

    pub(super) fn hang(&mut self, host: &mut Host, seconds: Operand) -> OpResult {
        let (duration, is_new) = (self.process.duration(seconds)?, self.process.deadline.is_none());
        // Even a HANG of no time lets the others have a turn.
        let retry = match self.process.time_left(host, duration) {
            None if is_new && !self.others.is_empty() => {
                self.end_turn_in(0);
                None
            }
            left => left,
        };
        let progress = retry.map_or(Progress::Done(()), |_| Progress::Pending { keys: false, retry });
        self.once_done("HANG", progress, |_, ()| Ok(()))
    }

    /// Whether a job of this run is alive, or `None` if `number` is some other process's.
    pub(super) fn is_job_alive(&self, number: i64) -> Option<bool> {
        let ours = self.processes().find(|process| process.number == number);
        ours.map(|process| !process.has_ended()).or((number >= FIRST_JOB_NUMBER).then_some(false))
    }

    /// $ZSIGPROC to another job of this run. It gives the system's number for what went wrong, or 0.
    pub(super) fn signal_job(&mut self, host: &mut Host, number: i64, signal: &Value) -> Result<i64, Fault> {
        const NO_SUCH_PROCESS: i64 = 3;
        let signal = crate::lang::m::runtime::system::signal_number(signal)?;
        let ends =
            ["TERM", "KILL", "QUIT", "HUP"].iter().any(|name| host::signal_named(name) == Some(signal));
        match self.others.iter_mut().find(|process| process.number == number && !process.has_ended()) {
            None if self.process.number != number => return Ok(NO_SUCH_PROCESS),
            _ if signal == 0 => {}
            Some(job) if ends => {
                job.end(host, 1);
                let id = job.id;
                self.undo_to(id, 0)?;
            }
            _ => return Err(Fault::unsupported("signals to a job, other than those that end another one")),
        }
        Ok(0)
    }
}

impl Process {
    fn end(&mut self, host: &mut Host, status: u8) {
        self.transaction = None;
        self.logged_levels = 0;
        self.locks = Default::default();
        self.breaks = Default::default();
        self.io.finish(host);
        self.state = ProcessState::Ended { status };
    }

    /// What remains of a wait that began at the first call, or `None` once it is over.
    pub(super) fn time_left(&mut self, host: &mut Host, length: Duration) -> Option<Duration> {
        if length.is_zero() {
            return None;
        }
        let deadline = *self.deadline.get_or_insert_with(|| host.deadline(length));
        let left = host.remaining(deadline);
        self.deadline = left.map(|_| deadline);
        left
    }
}
