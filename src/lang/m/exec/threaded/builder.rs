//! The shapes that closures have. Most are given two ways to do their op: `quick`, which changes nothing unless it
//! succeeds, and `fully`.
//!
//! The full way is a function of its own. The closure then calls nothing, and saves no registers.

use bumpalo::Bump;

use super::closure::{Body, Closure};
use super::edge::{Edge, fail, follow_cell};
use super::operands::{Local, Target, Temporary};
use super::run::{Budget, Exit, Run};
use super::tables::Table;
use crate::lang::m::compile::bytecode::{Address, Branch, Code, Destination, Op, Operand};
use crate::lang::m::error::Fault;
use crate::lang::m::exec::perform::{Onward, perform};
use crate::lang::m::exec::{Flow, Jobs, OpResult, Process, Turn};
use crate::lang::m::runtime::{Partition, SharedGlobals};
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

    pub fn next(&self) -> Edge<'a> {
        self.next
    }

    pub fn constant(&self, operand: Operand) -> Option<&'a Value> {
        let [.., index] = operand.indexes();
        self.code().constants.get(index)?.as_ref()
    }

    pub fn arena(&self) -> &'a Bump {
        self.arena
    }

    pub fn table(&self) -> &'a Table<'a> {
        self.table
    }

    pub fn keep<T>(&self, data: T) -> &'a T {
        const { assert!(!std::mem::needs_drop::<T>(), "the arena drops nothing") };
        self.arena.alloc(data)
    }

    pub fn closure(&self, closure: impl Fn(&mut Process, Budget, &mut Run) -> Exit + 'a) -> Closure<'a> {
        Closure::new(self.keep(Body::new(closure)))
    }

    /// An op that has no quick way.
    pub fn plain(&self, fully: impl Work + 'a) -> Closure<'a> {
        let next = self.next;
        self.closure(move |process, budget, run| run_fully(&fully, &next, process, budget, run))
    }

    pub fn effect(
        &self,
        quick: impl Fn(&mut Partition) -> Option<()> + Copy + 'a,
        fully: impl Work + 'a,
    ) -> Closure<'a> {
        let op = Straight { fully, next: self.next };
        self.closure(move |process, budget, run| match quick(&mut process.partition) {
            Some(()) => op.next.follow(process, budget, run),
            None => op.run_apart(process, budget, run),
        })
    }

    /// An op whose quick way gives a value.
    pub fn value<V: Into<Value>>(
        &self,
        to: Destination,
        quick: impl Fn(&Partition) -> Option<V> + Copy + 'a,
        fully: impl Work + 'a,
    ) -> Closure<'a> {
        match to.as_register() {
            Ok(register) => self.value_into(Temporary::new(register), quick, fully),
            Err(name) => self.value_into(Local(name), quick, fully),
        }
    }

    fn value_into<V: Into<Value>>(
        &self,
        to: impl Target + 'a,
        quick: impl Fn(&Partition) -> Option<V> + Copy + 'a,
        fully: impl Work + 'a,
    ) -> Closure<'a> {
        let op = Valued { output: Output { next: self.next, to }, fully };
        self.closure(move |process, budget, run| {
            let Some(value) = quick(&process.partition) else { return op.run_apart(process, budget, run) };
            match op.output.to.try_store(&mut process.partition, value.into()) {
                Ok(()) => op.output.next.follow(process, budget, run),
                Err(value) => op.output.store(process, budget, run, value),
            }
        })
    }

    /// An op that jumps by the outcome of a test.
    pub fn test(
        &self,
        branch: Branch,
        quick: impl Fn(&mut Partition) -> Option<bool> + Copy + 'a,
        fully: impl Work<bool> + 'a,
    ) -> Closure<'a> {
        let op = self.fork(branch, fully);
        self.closure(move |process, budget, run| match quick(&mut process.partition) {
            Some(true) => op.taken(true, process).follow(process, budget, run),
            Some(false) => op.taken(false, process).follow(process, budget, run),
            None => op.run_apart(process, budget, run),
        })
    }

    /// The end of a loop, which goes back to its `body` if the outcome is true.
    pub fn repeat(
        &self,
        body: Address,
        quick: impl Fn(&mut Partition) -> Option<bool> + Copy + 'a,
        fully: impl Work<bool> + 'a,
    ) -> Closure<'a> {
        let (op, body) = (self.keep(self.fork(Branch::new(true, body), fully)), self.table.at(body));
        self.closure(move |process, budget, run| match quick(&mut process.partition) {
            Some(true) => follow_cell(body, process, budget, run),
            Some(false) => op.edges[0].follow(process, budget, run),
            None => op.run_apart(process, budget, run),
        })
    }

    fn fork<F>(&self, Branch { when, sets_test, to }: Branch, fully: F) -> Fork<'a, F> {
        let edges = if when { [self.next, self.edge_to(to)] } else { [self.edge_to(to), self.next] };
        Fork { edges, passes: sets_test.then_some(!when), after: self.next.address(), fully }
    }

    /// An edge that leads back is yet to be made, so a closure looks it up.
    pub fn edge_to(&self, address: Address) -> Edge<'a> {
        let edge = self.table.at(address);
        if address >= self.next.address() {
            return edge.get();
        }
        Edge::to(self.closure(move |process, budget, run| follow_cell(edge, process, budget, run)), address)
    }

    /// An op that may change the frames, and has no quick way.
    pub fn transfer(&self, fully: impl Transfer + 'a) -> Closure<'a> {
        let op = Transferring { fully, table: self.table, next: self.next.address() };
        self.closure(move |process, budget, run| op.run(process, budget, run))
    }

    /// Any op, as it would run by itself.
    pub fn general(&self, op: &'a Op) -> Closure<'a> {
        self.transfer(move |process, others, turn| {
            match perform(process, others, turn, op)? {
                Onward::Next => {}
                Onward::Jump(to) => process.partition.stack_mut().set_pc(to),
                Onward::Transfer(flow) => return Ok(flow),
            }
            Ok(Flow::Onward)
        })
    }

    /// An op that may change the frames, with a quick way, which leaves the clock and its alarm alone.
    pub fn quick_transfer(
        &self,
        quick: impl Fn(&mut Process, Budget, &Run) -> Option<()> + Copy + 'a,
        fully: impl Transfer + 'a,
    ) -> Closure<'a> {
        let op = Transferring { fully, table: self.table, next: self.next.address() };
        self.closure(move |process, budget, run| {
            process.partition.stack_mut().set_pc(op.next);
            match quick(process, budget, run) {
                Some(()) => op.table.resume(process, budget, run),
                None => op.run_apart(process, budget, run),
            }
        })
    }
}

/// A function that keeps anything in memory cannot end with a jump, so the work is kept out of those that must.
#[inline(never)]
fn apart(work: &impl Work, partition: &mut Partition, globals: &mut SharedGlobals) -> Result<(), Fault> {
    work(partition, globals)
}

#[inline(always)]
fn run_fully(fully: &impl Work, next: &Edge, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    process.partition.stack_mut().set_pc(next.address());
    match apart(fully, &mut process.partition, run.turn.globals) {
        Ok(()) => next.follow_with_care(process, budget, run),
        Err(fault) => fail(fault, budget, run),
    }
}

#[derive(Clone, Copy)]
struct Straight<'a, F> {
    next: Edge<'a>,
    fully: F,
}

impl<F: Work> Straight<'_, F> {
    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        run_fully(&self.fully, &self.next, process, budget, run)
    }
}

#[derive(Clone, Copy)]
struct Valued<'a, T, F> {
    output: Output<'a, T>,
    fully: F,
}

impl<T, F: Work> Valued<'_, T, F> {
    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        run_fully(&self.fully, &self.output.next, process, budget, run)
    }
}

#[derive(Clone, Copy)]
struct Output<'a, T> {
    next: Edge<'a>,
    to: T,
}

impl<T: Target> Output<'_, T> {
    #[inline(never)]
    fn store(&self, process: &mut Process, budget: Budget, run: &mut Run, value: Value) -> Exit {
        match self.to.try_replace(&mut process.partition, value) {
            Ok(()) => self.next.follow(process, budget, run),
            Err(value) => self.store_with_care(process, budget, run, value),
        }
    }

    #[inline(never)]
    fn store_with_care(&self, process: &mut Process, budget: Budget, run: &mut Run, value: Value) -> Exit {
        process.partition.stack_mut().set_pc(self.next.address());
        process.partition.store(self.to.into(), value);
        self.next.follow_with_care(process, budget, run)
    }
}

#[derive(Clone, Copy)]
struct Fork<'a, F> {
    /// By the outcome.
    edges: [Edge<'a>; 2],
    /// The outcome for which it sets $TEST to 1, if it sets that.
    passes: Option<bool>,
    after: Address,
    fully: F,
}

impl<'a, F: Work<bool>> Fork<'a, F> {
    #[inline(always)]
    fn taken(&self, outcome: bool, process: &mut Process) -> &Edge<'a> {
        if let Some(passes) = self.passes {
            process.partition.stack_mut().set_test(outcome == passes);
        }
        &self.edges[usize::from(outcome)]
    }

    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        process.partition.stack_mut().set_pc(self.after);
        match self.outcome(process, budget, run) {
            Some(true) => self.taken(true, process).follow_with_care(process, budget, run),
            Some(false) => self.taken(false, process).follow_with_care(process, budget, run),
            None => Exit::Ended,
        }
    }

    #[inline(never)]
    fn outcome(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Option<bool> {
        (self.fully)(&mut process.partition, run.turn.globals).map_err(|fault| fail(fault, budget, run)).ok()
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
        if !self.goes_on(process, run) {
            return Exit::Ended;
        }
        // After a ZBREAK, the code must be translated again.
        if self.table.code().translation.get().is_none() {
            return Exit::Stopped;
        }
        self.table.resume(process, run.renew(budget), run)
    }

    /// The outcome is in memory, which would keep the closure's last call from being a jump.
    #[inline(never)]
    fn goes_on(&self, process: &mut Process, run: &mut Run) -> bool {
        match (self.fully)(process, run.others, run.turn) {
            Ok(Flow::Onward) => return true,
            outcome => run.set_outcome(outcome),
        }
        false
    }

    #[inline(never)]
    fn run_apart(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        self.run(process, budget, run)
    }
}
