//! How control passes from one closure to the next, or leaves them.

use std::cell::Cell;

use super::closure::Closure;
use super::run::{Budget, Cost, Exit, Run, needs_attention};
use crate::lang::m::compile::bytecode::{Address, Code};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::{Process, watch};

/// The way from an address to the first op there that has work to do. Commands on the way are only counted.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    closure: Closure<'a>,
    cost: Cost,
    address: Address,
}

/// An edge for each address of some code.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    code: &'a Code,
    edges: &'a [Cell<Edge<'a>>],
}

impl<'a> Edge<'a> {
    pub fn to(closure: Closure<'a>, address: Address) -> Self {
        Self { closure, cost: Cost::OF_OP, address }
    }

    /// No budget is enough to follow it.
    pub fn closed(address: Address) -> Self {
        Self { closure: Closure::new(&|_, _, _| Exit::Stopped), cost: Cost::PROHIBITIVE, address }
    }

    /// The same way, from the command just before it.
    pub fn after_command(self) -> Self {
        Self { cost: self.cost.with_command(), address: self.address - 1, ..self }
    }

    /// The same way, from a jump to it.
    pub fn after_jump(self, address: Address) -> Self {
        Self { address, ..self }
    }

    pub fn closure(&self) -> Closure<'a> {
        self.closure
    }

    #[inline(always)]
    pub fn address(&self) -> Address {
        self.address
    }

    #[inline(always)]
    pub fn follow(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        let left = budget.pay(self.cost);
        if left.is_overdrawn() {
            return self.stop(process, left, run);
        }
        self.closure.call(process, left, run)
    }

    #[cold]
    #[inline(never)]
    fn stop(&self, process: &mut Process, overdrawn: Budget, run: &mut Run) -> Exit {
        stop_at(self.address, process, overdrawn.refund(self.cost), run)
    }

    /// After an op that may have written to a watched node, let go of an object or taken long.
    #[inline(always)]
    pub fn follow_with_care(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        if needs_attention(process) {
            return attend(self.address, process, budget, run);
        }
        self.follow(process, budget, run)
    }
}

impl<'a> Table<'a> {
    pub fn new(code: &'a Code, edges: &'a [Cell<Edge<'a>>]) -> Self {
        Self { code, edges }
    }

    #[inline(always)]
    pub fn code(&self) -> &'a Code {
        self.code
    }

    /// There is one beyond the last op too.
    #[inline(always)]
    pub fn at(&self, address: Address) -> &'a Cell<Edge<'a>> {
        &self.edges[address as usize]
    }

    /// Goes on where the innermost frame is, after an op that may have changed the frames.
    #[inline(always)]
    pub fn resume(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        let frame = process.stack().frame();
        if needs_attention(process) {
            run.settle(budget);
            return Exit::Stopped;
        }
        match self.edges.get(frame.pc as usize) {
            Some(edge) if std::ptr::eq(&*frame.code, self.code) => match run.is_traced() {
                false => follow_cell(edge, process, budget, run),
                true => follow_traced(edge, process, budget, run),
            },
            _ => arrive(process, budget, run),
        }
    }
}

/// As [`Edge::follow`]. A copy of the edge would be made in memory, and the call could then be no jump.
#[inline(always)]
pub fn follow_cell(edge: &Cell<Edge>, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    let left = budget.pay(edge.get().cost);
    if left.is_overdrawn() {
        return stop_before(edge, process, left, run);
    }
    edge.get().closure.call(process, left, run)
}

#[cold]
#[inline(never)]
fn stop_before(edge: &Cell<Edge>, process: &mut Process, overdrawn: Budget, run: &mut Run) -> Exit {
    edge.get().stop(process, overdrawn, run)
}

/// Goes on in whatever code the innermost frame has.
#[inline(never)]
fn arrive(process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    let stack = process.stack();
    if run.minds_arrivals || stack.is_in_library() != run.turn.clock.is_in_library() {
        run.settle(budget);
        return Exit::Stopped;
    }
    if run.is_traced() {
        return arrive_traced(process, budget, run);
    }
    enter(process, budget, run)
}

#[inline(never)]
fn follow_traced(edge: &Cell<Edge>, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    run.trace_arrival(process, budget);
    follow_cell(edge, process, budget, run)
}

#[inline(never)]
fn arrive_traced(process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    run.trace_arrival(process, budget);
    enter(process, budget, run)
}

#[inline(always)]
fn enter(process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    match run.translations.get(&process.stack().frame().code) {
        Some(translation) => translation.enter(process, budget, run),
        None => {
            run.settle(budget);
            Exit::Untranslated
        }
    }
}

#[cold]
#[inline(never)]
fn stop_at(address: Address, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    run.settle(budget);
    process.partition.stack_mut().set_pc(address);
    Exit::Stopped
}

/// The frame must still be just beyond the op that has run, which is the place of its writes.
#[cold]
#[inline(never)]
fn attend(next: Address, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    run.settle(budget);
    if process.locals().has_pending_writes() {
        watch::emit_writes(&mut process.partition, run.turn);
    }
    process.partition.stack_mut().set_pc(next);
    Exit::Stopped
}

/// The frame must be just beyond the op that has failed.
#[cold]
#[inline(never)]
pub fn fail(fault: Fault, budget: Budget, run: &mut Run) -> Exit {
    run.settle(budget);
    run.set_outcome(Err(fault));
    Exit::Ended
}
