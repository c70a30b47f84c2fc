//! The loop that runs one job's ops: one at a time while they need a look, and otherwise as threaded code.

use std::rc::Rc;

use super::perform::{Onward, perform};
use super::threaded::{self, Run};
use super::watch::{Following, NextOp, Observer, Tracing};
use super::{Flow, Jobs, OpResult, Process, Turn, watch};

/// Runs until the job cannot or may not go on. It never gives `Flow::Onward`.
pub fn execute(process: &mut Process, others: &mut Jobs, turn: &mut Turn) -> OpResult {
    let is_attentive = watch::begin(&mut process.partition, turn.debug);
    let outcome = if let Some(tracer) = turn.debug.watch.tracer().cloned() {
        let mut trace = tracer.lock();
        let observer = Observer::Tracing(Tracing::new(&mut trace, process));
        execute_all(process, Run::new(others, turn, observer, is_attentive))
    } else if let Some(journal) = turn.debug.watch.journal().cloned() {
        let mut journal = journal.borrow_mut();
        let observer = Observer::Following(Box::new(Following::new(&mut journal, process)));
        execute_all(process, Run::new(others, turn, observer, true))
    } else {
        execute_all(process, Run::new(others, turn, Observer::Nobody, is_attentive))
    };
    if is_attentive {
        watch::end(&mut process.partition, turn);
    }
    outcome
}

fn execute_all(process: &mut Process, mut run: Run) -> OpResult {
    loop {
        let outcome = execute_within(process, &mut run);
        if !matches!(outcome, Ok(Flow::Onward)) {
            run.observer.finish(process, run.turn, &outcome);
            return outcome;
        }
    }
}

/// Gives `Flow::Onward` when the frames may have changed.
fn execute_within(process: &mut Process, run: &mut Run) -> OpResult {
    let code = Rc::clone(&process.stack().frame().code);
    let mut pc = process.stack().frame().pc;
    let looks_closely = run.arrive(process);
    loop {
        let partition = &mut process.partition;
        if (looks_closely || partition.locals().has_pending_writes())
            && let Some(flow) = watch::look_closer(partition, run.turn, &code, pc)
        {
            return Ok(flow);
        }
        let op = &code.ops[pc as usize];
        pc += 1;
        partition.stack_mut().set_pc(pc);
        run.observer.before(NextOp { partition, io: &process.io, code: &code, op, pc }, run.turn);
        match perform(process, run.others, run.turn, op)? {
            Onward::Next => {}
            Onward::Jump(to) => pc = to,
            Onward::Transfer(flow) => return Ok(flow),
        }
        if !looks_closely && !run.observer.follows_each_op() && !threaded::needs_attention(process) {
            process.partition.stack_mut().set_pc(pc);
            return threaded::run(process, run);
        }
    }
}
