//! Closures of calls. Each finds its line once, and then jumps straight there for as long as that is still the one.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use bumpalo::Bump;

use super::builder::{Builder, transfer};
use super::closure::Closure;
use super::edge::Edge;
use super::run::{Budget, Exit, Run};
use super::tables::Table;
use crate::lang::m::compile::bytecode::{Address, Call, Entry};
use crate::lang::m::exec::Process;
use crate::lang::m::exec::control::calls;
use crate::lang::m::runtime::{Callee, LinkerVersion};
use crate::lang::m::syntax::action::EntryRef;

struct CallSite<'a> {
    link: OnceCell<Link<'a>>,
    /// Of the last linker in which the call has meant that line.
    version: Cell<Option<LinkerVersion>>,
    back: Address,
    table: &'a Table<'a>,
    fully: Closure<'a>,
    call: &'a Call,
    arena: &'a Bump,
}

struct Link<'a> {
    callee: Callee<'a>,
    edge: Edge<'a>,
}

pub fn call<'a>(builder: Builder<'a>, call: &'a Call) -> Closure<'a> {
    let fully = builder.transfer(transfer(move |Process { partition, linker, .. }, _, turn| {
        calls::call(partition, linker, turn.host, call, turn.clock.now())
    }));
    let (link, version) = Default::default();
    let (back, table, arena) = (builder.next().address(), builder.table(), builder.arena());
    let site = CallSite { link, version, back, table, fully, call, arena };
    match &call.entry {
        Entry::Line(_) => {
            builder.closure(move |process, budget, run| site.run(process, budget, run, |_, _| true))
        }
        // In text that is made at run time, a label alone is one of the routine that runs the text.
        Entry::Reference(EntryRef { routine: None, .. }) => builder.closure(move |process, budget, run| {
            site.run(process, budget, run, |process, callee| {
                let running = process.stack().routine_frame();
                running.is_some_and(|frame| Rc::ptr_eq(&frame.code, callee.code())) && is_as_marked(callee)
            })
        }),
        Entry::Reference(_) => builder.closure(move |process, budget, run| {
            site.run(process, budget, run, |process, callee| {
                site.version.get() == Some(process.linker.version())
                    && callee.code().is_library == process.stack().is_in_library()
                    && is_as_marked(callee)
            })
        }),
    }
}

/// Code that gets a breakpoint loses its translation.
#[inline(always)]
fn is_as_marked(callee: &Callee) -> bool {
    callee.code().translation.get().is_some()
}

impl CallSite<'_> {
    #[inline(always)]
    fn run(
        &self,
        process: &mut Process,
        budget: Budget,
        run: &mut Run,
        is_current: impl Fn(&Process, &Callee) -> bool,
    ) -> Exit {
        let Some(Link { callee, edge }) = self.link.get().filter(|link| is_current(process, &link.callee))
        else {
            return self.link_and_run(process, budget, run);
        };
        if process.partition.enter_plainly(callee, self.back, run.now(budget)).is_none() {
            return self.fully.call(process, budget, run);
        }
        if run.is_heard() || process.locals().has_pending_writes() {
            return self.resume(process, budget, run);
        }
        edge.follow(process, budget, run)
    }

    #[inline(never)]
    fn resume(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        self.table.resume(process, budget, run)
    }

    #[inline(never)]
    fn link_and_run(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        self.version.set(self.link(process).map(|()| process.linker.version()));
        self.fully.call(process, budget, run)
    }

    /// It gives nothing unless the call now means the line of its link. The first that it meant stays that.
    #[inline(never)]
    fn link(&self, process: &Process) -> Option<()> {
        let (code, line) = match &self.call.entry {
            Entry::Line(line) => (self.table.code(), *line),
            Entry::Reference(entry) => process.linker.locate_label(&process.partition, entry)?,
        };
        if let Some(link) = self.link.get() {
            return Rc::ptr_eq(link.callee.code(), code).then_some(());
        }
        let table = self.table.all().get(code)?;
        let callee = Callee::of(self.call, table.code(), line, |list| self.arena.alloc_slice_copy(list))?;
        self.link.set(Link { callee, edge: table.at(callee.address()).get() }).ok()
    }
}
