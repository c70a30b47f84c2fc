//! The loop that runs one job's ops: one at a time while they need a look, and otherwise as threaded code.

use std::rc::Rc;

use super::perform::{Onward, perform};
use super::watch::{Following, NextOp, Observer, Tracing};
use super::{Flow, Jobs, OpResult, Process, Turn, threaded, watch};

/// Runs until the job cannot or may not go on. It never gives `Flow::Onward`.
pub fn execute(process: &mut Process, others: &mut Jobs, turn: &mut Turn) -> OpResult {
    let is_attentive = watch::begin(&mut process.partition, turn.debug);
    let outcome = if let Some(tracer) = turn.debug.watch.tracer().cloned() {
        let mut trace = tracer.lock();
        let observer = &mut Observer::Tracing(Tracing::new(&mut trace, process));
        execute_all(process, others, turn, observer, is_attentive)
    } else if let Some(journal) = turn.debug.watch.journal().cloned() {
        let mut journal = journal.borrow_mut();
        let observer = &mut Observer::Following(Box::new(Following::new(&mut journal, process)));
        execute_all(process, others, turn, observer, true)
    } else {
        execute_all(process, others, turn, &mut Observer::Nobody, is_attentive)
    };
    if is_attentive {
        watch::end(&mut process.partition, turn);
    }
    outcome
}

fn execute_all(
    process: &mut Process,
    others: &mut Jobs,
    turn: &mut Turn,
    observer: &mut Observer,
    is_attentive: bool,
) -> OpResult {
    loop {
        let outcome = execute_within(process, others, turn, observer, is_attentive);
        if !matches!(outcome, Ok(Flow::Onward)) {
            observer.finish(process, turn, &outcome);
            return outcome;
        }
    }
}

/// Gives `Flow::Onward` when the frames may have changed.
fn execute_within(
    process: &mut Process,
    others: &mut Jobs,
    turn: &mut Turn,
    observer: &mut Observer,
    is_attentive: bool,
) -> OpResult {
    let (code, is_in_library) = (Rc::clone(&process.stack().frame().code), process.stack().is_in_library());
    turn.clock.set_in_library(is_in_library);
    turn.host.set_in_library(is_in_library);
    if is_attentive {
        watch::notice_arrival(turn, &code);
    }
    observer.arrive(process, turn);
    let looks_closely = is_attentive && watch::needs_close_look(turn.debug, &code);
    let mut pc = process.stack().frame().pc;
    loop {
        let partition = &mut process.partition;
        if (looks_closely || partition.locals().has_pending_writes())
            && let Some(flow) = watch::look_closer(partition, turn, &code, pc)
        {
            return Ok(flow);
        }
        let op = &code.ops[pc as usize];
        pc += 1;
        partition.stack_mut().set_pc(pc);
        observer.before(NextOp { partition, io: &process.io, code: &code, op, pc }, turn);
        match perform(process, others, turn, op)? {
            Onward::Next => {}
            Onward::Jump(to) => pc = to,
            Onward::Transfer(flow) => return Ok(flow),
        }
        if !looks_closely && !observer.follows_each_op() && !threaded::needs_attention(process) {
            process.partition.stack_mut().set_pc(pc);
            let minds_arrivals = is_attentive && watch::minds_arrivals(turn.debug);
            return threaded::run(process, others, turn, observer, minds_arrivals);
        }
    }
}
