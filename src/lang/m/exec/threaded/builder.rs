//! The shapes that closures have. Most are given two ways to do their op: `quick`, which changes nothing unless it
//! succeeds, and `fully`.
//!
//! The full way is a function of its own. The closure then calls nothing, and saves no registers.

use std::cell::Cell;

use bumpalo::Bump;

use super::edge::{Closure, Edge, Exit, Table, fail};
use super::operands::{Local, Target, Temporary};
use super::run::{Budget, Run};
use crate::lang::m::compile::bytecode::{Address, Branch, Code, Destination, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::{Flow, Jobs, OpResult, Process, Turn};
use crate::lang::m::runtime::{Partition, SharedGlobals};
use crate::target::Step;
use crate::value::Value;

/// Makes the closure of one op.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    arena: &'a Bump,
    table: &'a Table<'a>,
    next: Edge<'a>,
}

/// All of an op that needs only the variables.
pub trait Work<T = ()>: Fn(&mut Partition, &mut SharedGlobals) -> Result<T, Fault> + Copy {}

impl<T, F: Fn(&mut Partition, &mut SharedGlobals) -> Result<T, Fault> + Copy> Work<T> for F {}

/// All of an op that may change the frames.
pub trait Transfer: Fn(&mut Process, &mut Jobs, &mut Turn) -> OpResult + Copy {}

impl<F: Fn(&mut Process, &mut Jobs, &mut Turn) -> OpResult + Copy> Transfer for F {}

/// These only tell the compiler what a closure's parameters are.
pub fn work<T, F: Fn(&mut Partition, &mut SharedGlobals) -> Result<T, Fault> + Copy>(work: F) -> F {
    work
}

pub fn transfer<F: Fn(&mut Process, &mut Jobs, &mut Turn) -> OpResult + Copy>(transfer: F) -> F {
    transfer
}

impl<'a> Builder<'a> {
    /// The edges beyond `address` must be in the table already.
    pub fn new(arena: &'a Bump, table: &'a Table<'a>, address: Address) -> Self {
        Self { arena, table, next: table.at(address + 1).get() }
    }

    pub fn code(&self) -> &'a Code {
        self.table.code()
    }

    pub fn table(&self) -> &'a Table<'a> {
        self.table
    }

    pub fn next(&self) -> Edge<'a> {
        self.next
    }

    pub fn constant(&self, operand: Operand) -> Option<&'a Value> {
        let [.., index] = operand.indexes();
        self.code().constants.get(index)?.as_ref()
    }

    /// The arena drops nothing, which is why this must be `Copy`.
    pub fn keep<T: Copy>(&self, data: T) -> &'a T {
        self.arena.alloc(data)
    }

    pub fn closure(&self, closure: impl Fn(&mut Process, Budget, &mut Run) -> Exit + Copy + 'a) -> Closure<'a> {
        self.keep(closure)
    }

    /// An op that has no quick way.
    pub fn plain(&self, fully: impl Work + 'a) -> Closure<'a> {
        let op = Straight { fully, next: self.next };
        self.closure(move |process, budget, run| op.run(process, budget, run))
    }

    pub fn effect(&self, quick: impl Fn(&mut Partition) -> Option<()> + Copy + 'a, fully: impl Work + 'a) -> Closure<'a> {
        let op = Straight { fully, next: self.next };
        self.closure(move |process, budget, run| match quick(&mut process.partition) {
            Some(()) => op.next.follow(process, budget, run),
            None => op.run_apart(process, budget, run),
        })
    }

    /// An op whose quick way gives a value.
    pub fn value(
        &self,
        to: Destination,
        quick: impl Fn(&Partition) -> Option<Value> + Copy + 'a,
        fully: impl Work + 'a,
    ) -> Closure<'a> {
        match to.as_register() {
            Ok(register) => self.value_into(Temporary(register), quick, fully),
            Err(name) => self.value_into(Local(name), quick, fully),
        }
    }

    fn value_into(
        &self,
        to: impl Target + 'a,
        quick: impl Fn(&Partition) -> Option<Value> + Copy + 'a,
        fully: impl Work + 'a,
    ) -> Closure<'a> {
        let op = Storing { to, whole: Straight { fully, next: self.next } };
        self.closure(move |process, budget, run| {
            let Some(value) = quick(&process.partition) else { return op.whole.run_apart(process, budget, run) };
            match op.to.try_store(&mut process.partition, value) {
                Ok(()) => op.whole.next.follow(process, budget, run),
                Err(value) => op.store(process, budget, run, value),
            }
        })
    }

    /// An op that jumps by the outcome of a test.
    pub fn test(
        &self,
        Branch { when, sets_test, to }: Branch,
        quick: impl Fn(&mut Partition) -> Option<bool> + Copy + 'a,
        fully: impl Work<bool> + 'a,
    ) -> Closure<'a> {
        let op = Fork { fully, when, sets_test, jump: self.table.at(to), next: self.next };
        self.closure(move |process, budget, run| match quick(&mut process.partition) {
            Some(outcome) if op.decide(process, outcome) => op.jump.get().follow(process, budget, run),
            Some(_) => op.next.follow(process, budget, run),
            None => op.run_apart(process, budget, run),
        })
    }

    /// An op that may change the frames, and has no quick way.
    pub fn transfer(&self, fully: impl Transfer + 'a) -> Closure<'a> {
        let op = Transferring { fully, table: self.table, next: self.next.address() };
        self.closure(move |process, budget, run| op.run(process, budget, run))
    }

    /// The same with a quick way, which is told the step. That leaves the clock and its alarm alone.
    pub fn quick_transfer(
        &self,
        quick: impl Fn(&mut Process, &Turn, Step) -> Option<()> + Copy + 'a,
        fully: impl Transfer + 'a,
    ) -> Closure<'a> {
        let op = Transferring { fully, table: self.table, next: self.next.address() };
        self.closure(move |process, budget, run| {
            process.partition.stack_mut().set_pc(op.next);
            match quick(process, run.turn, run.now(budget)) {
                Some(()) => op.table.resume(process, budget, run),
                None => op.run_apart(process, budget, run),
            }
        })
    }
}

#[derive(Clone, Copy)]
struct Straight<'a, F> {
    next: Edge<'a>,
    fully: F,
}

impl<F: Work> Straight<'_, F> {
    #[inline(always)]
    fn run(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        process.partition.stack_mut().set_pc(self.next.address());
        match (self.fully)(&mut process.partition, run.turn.globals) {
            Ok(()) => self.next.follow_with_care(process, budget, run),
            Err(fault) => fail(fault, budget, run),
        }
    }

    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        self.run(process, budget, run)
    }
}

#[derive(Clone, Copy)]
struct Storing<'a, T, F> {
    whole: Straight<'a, F>,
    to: T,
}

impl<T: Target, F> Storing<'_, T, F> {
    #[inline(never)]
    fn store(&self, process: &mut Process, budget: Budget, run: &mut Run, value: Value) -> Exit {
        process.partition.stack_mut().set_pc(self.whole.next.address());
        process.partition.store(self.to.into(), value);
        self.whole.next.follow_with_care(process, budget, run)
    }
}

#[derive(Clone, Copy)]
struct Fork<'a, F> {
    next: Edge<'a>,
    /// It may lead back, to an edge that is yet to be made.
    jump: &'a Cell<Edge<'a>>,
    fully: F,
    when: bool,
    sets_test: bool,
}

impl<F: Work<bool>> Fork<'_, F> {
    /// Gives whether to jump.
    #[inline(always)]
    fn decide(&self, process: &mut Process, outcome: bool) -> bool {
        if self.sets_test {
            process.partition.stack_mut().set_test(outcome != self.when);
        }
        outcome == self.when
    }

    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        process.partition.stack_mut().set_pc(self.next.address());
        match (self.fully)(&mut process.partition, run.turn.globals) {
            Ok(outcome) if self.decide(process, outcome) => self.jump.get().follow_with_care(process, budget, run),
            Ok(_) => self.next.follow_with_care(process, budget, run),
            Err(fault) => fail(fault, budget, run),
        }
    }
}

#[derive(Clone, Copy)]
struct Transferring<'a, F> {
    table: &'a Table<'a>,
    next: Address,
    fully: F,
}

impl<F: Transfer> Transferring<'_, F> {
    #[inline(always)]
    fn run(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        process.partition.stack_mut().set_pc(self.next);
        run.settle(budget);
        let marked = self.table.code().marks_added();
        match (self.fully)(process, run.others, run.turn) {
            // After a ZBREAK, the code must be translated again.
            Ok(Flow::Onward) if self.table.code().marks_added() != marked => Exit::Moved,
            Ok(Flow::Onward) => self.table.resume(process, run.renew(budget), run),
            outcome => {
                run.set_outcome(outcome);
                Exit::Ended
            }
        }
    }

    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        self.run(process, budget, run)
    }
}
