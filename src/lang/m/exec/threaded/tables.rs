//! Where each address of some code is among its closures.

use std::cell::Cell;
use std::rc::Rc;

use bumpalo::Bump;

use super::edge::{Edge, follow_cell};
use super::run::{Budget, Exit, Run, needs_attention};
use crate::lang::m::compile::bytecode::{Address, Code};
use crate::lang::m::exec::Process;

/// An edge for each address of some code.
pub struct Table<'a> {
    code: &'a Rc<Code>,
    /// That of `code`, which saves a wait for memory.
    address: *const Code,
    edges: &'a [Cell<Edge<'a>>],
    all: &'a Tables<'a>,
}

/// All that there are, each at the index that its code has as a hint.
#[derive(Default)]
pub struct Tables<'a> {
    places: Cell<&'a [Cell<Option<&'a Table<'a>>>]>,
    count: Cell<usize>,
}

impl<'a> Table<'a> {
    pub fn new(code: &'a Rc<Code>, edges: &'a [Cell<Edge<'a>>], all: &'a Tables<'a>) -> Self {
        Self { code, address: Rc::as_ptr(code), edges, all }
    }

    #[inline(always)]
    pub fn code(&self) -> &'a Rc<Code> {
        self.code
    }

    pub fn all(&self) -> &'a Tables<'a> {
        self.all
    }

    #[inline(always)]
    fn is_of(&self, code: &Rc<Code>) -> bool {
        self.address == Rc::as_ptr(code)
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
            Some(edge) if self.is_of(&frame.code) => match run.is_traced() {
                false => follow_cell(edge, process, budget, run),
                true => follow_traced(edge, process, budget, run),
            },
            _ => self.all.arrive(process, budget, run),
        }
    }
}

impl<'a> Tables<'a> {
    #[inline(always)]
    pub fn get(&self, code: &Rc<Code>) -> Option<&'a Table<'a>> {
        self.places.get().get(code.translation.get()? as usize)?.get().filter(|table| table.is_of(code))
    }

    pub fn has_ever_had(&self, code: &Rc<Code>) -> bool {
        self.places.get().iter().map_while(Cell::get).any(|table| table.is_of(code))
    }

    pub fn add(&self, arena: &'a Bump, table: &'a Table<'a>) {
        let (places, index) = (self.places.get(), self.count.get());
        if index == places.len() {
            let copy = |index| places.get(index).cloned().unwrap_or_default();
            self.places.set(arena.alloc_slice_fill_with(2 * index + 16, copy));
        }
        self.places.get()[index].set(Some(table));
        self.count.set(index + 1);
        table.code.translation.set(Some(index as u32));
    }

    /// Goes on in whatever code the innermost frame has.
    #[inline(always)]
    pub fn enter(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        let frame = process.stack().frame();
        match self.get(&frame.code).and_then(|table| table.edges.get(frame.pc as usize)) {
            Some(edge) => follow_cell(edge, process, budget, run),
            None => {
                run.settle(budget);
                Exit::Untranslated
            }
        }
    }

    /// The same, from other code.
    #[inline(never)]
    fn arrive(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        if run.arrives_unheard(process.stack().is_in_library()) {
            return self.enter(process, budget, run);
        }
        self.arrive_heard(process, budget, run)
    }

    #[inline(never)]
    fn arrive_heard(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        if run.minds_arrivals || process.stack().is_in_library() != run.turn.clock.is_in_library() {
            run.settle(budget);
            return Exit::Stopped;
        }
        run.trace_arrival(process, budget);
        self.enter(process, budget, run)
    }
}

#[inline(never)]
fn follow_traced(edge: &Cell<Edge>, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
    run.trace_arrival(process, budget);
    follow_cell(edge, process, budget, run)
}
