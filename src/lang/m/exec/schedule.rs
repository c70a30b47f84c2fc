//! Running towards a goal: where to stop, and whose turn it is.
//!
//! Jobs take turns by the count of their own steps and by what they wait for, never by the goal, the clock or
//! the library's steps. So a run is the same however it is cut into pieces, and with any release's library.

use super::frame::Resumption;
use super::process::{BlockedOn, ProcessState};
use super::{Flow, Machine, OpResult};
use crate::host::{Host, Point};
use crate::lang::m::compile::bytecode::{Mark, Marks, Op};
use crate::lang::m::error::{Fault, GIVEN_UP, language};
use crate::target::{Call, Goal, JobId, NextCommand, Step, Stop, Wait};

/// The most commands that a job runs while another one is ready.
pub const TURN: u64 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    BeforeCommand,
    /// At an op that has given up.
    BeforeOp,
}

impl Machine {
    pub fn run(&mut self, host: &mut Host, goal: &Goal) -> Stop {
        let rest = self.debug.rest.take().filter(|_| self.debug.prompt.is_none());
        if std::mem::take(&mut self.debug.skips) {
            self.bulk.abandon();
            return self.skip_command(host, goal);
        }
        if self.debug.watch.awaits_other_call(goal) {
            self.debug.result = None;
        }
        self.debug.watch.set_goal(&goal.within(host.steps_to_shortage(self.own_steps()), Step(self.steps)));
        self.set_alarm();
        match self.debug.prompt.take() {
            Some(code) => self.begin_prompt(code),
            None => self.process.prepare_retry(),
        }
        let (mut stalled, mut fault) = (0, rest.and_then(|rest| self.take_urgent_fault(host, rest)));
        loop {
            let (steps, depth, pc) = (self.steps, self.process.callers.len(), self.process.frame.pc);
            match self.take_turn(host, fault.take()) {
                Flow::Stop(stop) => return *stop,
                Flow::Wait => {
                    self.process.frame.pc -= 1;
                    let moved =
                        (self.steps, self.process.callers.len(), self.process.frame.pc) != (steps, depth, pc);
                    if self.process.holds_others_off() {
                        return Stop::Waiting(self.wait());
                    }
                    stalled = if moved { 1 } else { stalled + 1 };
                }
                Flow::Onward | Flow::Yield => stalled = 0,
            }
            self.next_job();
            match self.processes().filter(|process| !process.has_ended()).count() {
                0 => return self.finish(),
                alive if stalled >= alive => return Stop::Waiting(self.wait()),
                _ => {}
            }
        }
    }

    /// What cannot wait for the next poll, since a thousand heavy commands may come before that.
    fn take_urgent_fault(&mut self, host: &mut Host, rest: Rest) -> Option<Fault> {
        let can_be_short = rest == Rest::BeforeCommand && !self.process.is_in_library();
        if can_be_short && host.take_shortage(Point::before(self.own_steps())) {
            return Some(language::MEMORY.fault());
        }
        let fault = host.has_early_interrupt().then(|| self.process.io.take_interrupt(host))??;
        self.process.frame.pc += u32::from(rest == Rest::BeforeOp);
        self.bulk.abandon();
        Some(fault)
    }

    fn take_turn(&mut self, host: &mut Host, fault: Option<Fault>) -> Flow {
        if self.process.has_ended() {
            return Flow::Yield;
        }
        self.process.state = ProcessState::Ready;
        if self.process.frame.resumption == Resumption::Before {
            self.process.frame.resumption = Resumption::Onward;
        }
        self.resume_transaction();
        let mut outcome = fault.map_or(Ok(Flow::Onward), Err);
        loop {
            outcome = match outcome {
                Ok(Flow::Onward) => self.execute(host),
                Ok(Flow::Wait) if let Some(fault) = self.process.take_interrupt(host) => {
                    (self.process.state, self.process.deadline) = (ProcessState::Ready, None);
                    Err(fault)
                }
                Ok(flow) => return flow,
                Err(fault) if fault.is(&GIVEN_UP) => {
                    // The job keeps its turn, since a replay is not cancelled.
                    self.process.frame.pc -= 1;
                    self.debug.rest = Some(Rest::BeforeOp);
                    return Flow::stop(Stop::given_up());
                }
                Err(fault) => {
                    // It may be an effect that was refused, and then no trap may run.
                    self.heed_host(host);
                    self.raise(host, fault)
                }
            };
        }
    }

    /// Passes the turn on. The first job is kept after its end, since its variables can still be seen.
    fn next_job(&mut self) {
        self.end_turn_in(TURN);
        let is_over = self.processes().all(|process| process.has_ended());
        let next = self.others.iter().position(|process| is_over || !process.has_ended());
        if let Some(next) = next.filter(|_| !is_over || self.process.id != JobId(0)) {
            self.others.rotate_left(next);
            self.switch();
        }
    }

    pub(super) fn end_turn_in(&mut self, steps: u64) {
        (self.turn_end, self.next_poll) = (self.own_steps() + steps, self.steps + steps);
        self.set_alarm();
    }

    /// Gives the turn to the job at the front of the queue.
    fn switch(&mut self) {
        let Some(next) = self.others.pop_front() else { return };
        self.swap_transaction();
        let last = std::mem::replace(&mut self.process, next);
        self.swap_transaction();
        if !last.has_ended() || last.id == JobId(0) {
            self.others.push_back(last);
        }
    }

    /// Makes one job the only one, in a copy that is made to be looked at.
    pub fn isolate(&mut self, job: JobId) {
        if let Some(place) = self.others.iter().position(|process| process.id == job) {
            self.others.rotate_left(place);
            self.switch();
        }
        self.others.clear();
    }

    fn finish(&mut self) -> Stop {
        self.steps += 1;
        Stop::Finished {
            status: if let ProcessState::Ended { status } = self.process.state { status } else { 0 },
        }
    }

    fn wait(&self) -> Wait {
        let obstacles = self.processes().filter_map(|process| match &process.state {
            ProcessState::Waiting(obstacle) => Some(obstacle),
            _ => None,
        });
        let obstacles: Vec<&BlockedOn> = obstacles.collect();
        let keys = obstacles.iter().any(|obstacle| obstacle.keys);
        let retry = obstacles.iter().filter_map(|obstacle| obstacle.retry).min();
        let is_deadlock = retry.is_none() && obstacles.iter().all(|obstacle| !obstacle.locks.is_empty());
        Wait { keys, retry, deadlock: if is_deadlock { self.describe_deadlock() } else { Vec::new() } }
    }

    pub(super) fn set_alarm(&mut self) {
        let Goal { limit, scope, .. } = *self.debug.watch.goal();
        let watches_all = scope.is_some()
            || self.debug.watch.has_events()
            || self.process.breaks.is_alert()
            || self.process.is_in_conflict();
        let turn_end = self.turn_end + self.library_steps.up_to(self.steps);
        self.debug.alarm = if watches_all { 0 } else { limit.0.min(turn_end).min(self.next_poll) };
    }

    /// Takes a closer look at a command whose step has just been counted.
    #[inline(never)]
    pub(super) fn attend(&mut self, host: &mut Host, marks: &Marks) -> OpResult {
        if self.steps >= self.next_poll {
            self.next_poll = self.steps + TURN;
            let shortage = |host: &mut Host| host.is_short_of_memory().then(|| language::MEMORY.fault());
            if let Some(fault) = self.process.take_interrupt(host).or_else(|| shortage(host)) {
                self.steps -= 1;
                return Err(fault);
            }
        }
        if self.own_steps() >= self.turn_end {
            self.turn_end = self.own_steps() + TURN;
            let must_go_on = self.process.transaction.is_some() || self.process.is_at_prompt();
            if !must_go_on && self.others.iter().any(|process| !process.has_ended()) {
                self.take_back_step();
                self.process.wait_before_command();
                return Ok(Flow::Yield);
            }
        }
        self.set_alarm();
        if self.process.is_in_conflict() {
            self.steps -= 1;
            return self.restart_after_conflict();
        }
        if (marks.has(Mark::Zbreak) || self.process.breaks.is_alert())
            && let Some(flow) = self.heed_breaks(marks)?
        {
            return Ok(flow);
        }
        let stop = self.debug.watch.stop_before(&Paused { machine: self, marks: Some(marks) });
        let Some(stop) = stop.or(host.take_preemption().then_some(Stop::Limit)) else {
            return Ok(Flow::Onward);
        };
        self.debug.rest = Some(Rest::BeforeCommand);
        Ok(Flow::stop(stop))
    }

    /// Leaves the job before the command whose step has just been counted.
    pub(super) fn take_back_step(&mut self) {
        self.steps -= 1;
        self.process.frame.pc -= 1;
        self.debug.rest = None;
    }

    pub(super) fn is_in_scope(&self) -> bool {
        self.debug.watch.is_in_scope(&Paused { machine: self, marks: None })
    }
}

/// The running job, as the stop policy sees it.
struct Paused<'a> {
    machine: &'a Machine,
    /// Those of the command, unless the job is in the middle of one.
    marks: Option<&'a Marks>,
}

impl NextCommand for Paused<'_> {
    fn step(&self) -> Step {
        Step(self.machine.steps)
    }

    fn call(&self) -> Call {
        Call { job: self.machine.process.id, entered: self.machine.process.frame.entered }
    }

    fn has_breakpoint(&self) -> bool {
        self.marks.is_some_and(|marks| marks.has(Mark::Breakpoint))
    }

    fn is_in_library(&self) -> bool {
        self.machine.process.is_in_library()
    }
}

impl super::Process {
    /// Goes back to the start of a command that failed.
    pub(super) fn prepare_retry(&mut self) {
        let frame = &mut self.frame;
        if frame.resumption == Resumption::Retry {
            let start = frame.code.site(frame.pc).address;
            // The failure has had a step, which stands for this command's.
            frame.pc = start + u32::from(matches!(frame.code.ops[start as usize], Op::Command(_)));
            frame.resumption = Resumption::Onward;
        }
    }
}
