//! How control passes from one closure to the next, or leaves them.
//!
//! The ways out hide what they read and give from the compiler. It would move both into each closure, whose call of
//! them could then be no jump, and which would save registers for it even when it goes on.

use std::cell::Cell;
use std::hint::black_box;

use super::closure::{Body, Closure};
use super::run::{Budget, Cost, Exit, Run, needs_attention};
use crate::lang::m::compile::bytecode::Address;
use crate::lang::m::error::Fault;
use crate::lang::m::exec::{Process, watch};

/// The way from an address to the first op there that has work to do. Commands on the way are only counted.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    closure: Closure<'a>,
    cost: Cost,
    address: Address,
}

impl<'a> Edge<'a> {
    pub fn to(closure: Closure<'a>, address: Address) -> Self {
        Self { closure, cost: Cost::OF_OP, address }
    }

    /// No budget is enough to follow it.
    pub fn closed(address: Address) -> Self {
        Self {
            closure: Closure::new(&const { Body::new(|_, _, _| Exit::Stopped) }),
            cost: Cost::PROHIBITIVE,
            address,
        }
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
        let (edge, run) = black_box((self, run));
        stop_at(edge.address, process, overdrawn.refund(edge.cost), run)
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
    black_box(edge).get().stop(process, overdrawn, run)
}

#[cold]
#[inline(never)]
fn stop_at(address: Address, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    run.settle(budget);
    process.partition.stack_mut().set_pc(address);
    black_box(Exit::Stopped)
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
    black_box(Exit::Stopped)
}

/// The frame must be just beyond the op that has failed.
#[cold]
#[inline(never)]
pub fn fail(fault: Fault, budget: Budget, run: &mut Run) -> Exit {
    run.settle(budget);
    run.set_outcome(Err(fault));
    black_box(Exit::Ended)
}
