//! The threaded code that a run has made. It is only a cache, which jobs and snapshots share.

use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use self_cell::self_cell;

use super::edge::{Exit, Table};
use super::run::Run;
use super::translate::translate;
use crate::lang::m::compile::bytecode::Code;
use crate::lang::m::exec::Process;
use crate::value::Chset;

/// With more translations than this of code that was made at run time, they are all dropped.
const MOST_FRAGMENTS: usize = 1024;

/// About what an op's closure and its edge take.
const BYTES_PER_OP: usize = 72;

#[derive(Default)]
pub struct Translations {
    /// A translation keeps its code alive, so no other gets that address.
    by_code: FxHashMap<*const Code, Translation>,
    fragments: usize,
    is_traced: bool,
}

pub struct Translation {
    closures: Closures,
    /// No closure looks at a command's marks, so one more makes them useless.
    marks_added: u32,
}

type TableRef<'a> = &'a Table<'a>;

self_cell! {
    struct Closures {
        owner: (Rc<Code>, Bump),
        #[not_covariant]
        dependent: TableRef,
    }
}

impl Translations {
    /// Traced code has further closures, which report to the observer.
    pub fn set_traced(&mut self, is_traced: bool) {
        if is_traced != self.is_traced {
            *self = Self { is_traced, ..Self::default() };
        }
    }

    #[inline(always)]
    pub fn get(&self, code: &Code) -> Option<&Translation> {
        self.by_code.get(&std::ptr::from_ref(code)).filter(|it| it.marks_added == code.marks_added())
    }

    #[inline(never)]
    pub fn add(&mut self, code: &Rc<Code>, chset: Chset) {
        self.fragments += usize::from(code.routine.is_none());
        if self.fragments > MOST_FRAGMENTS {
            self.by_code.retain(|_, it| it.closures.borrow_owner().0.routine.is_some());
            self.fragments = 0;
        }
        let owner = (Rc::clone(code), Bump::with_capacity(code.ops.len() * BYTES_PER_OP));
        let closures = Closures::new(owner, |(code, arena)| translate(arena, code, chset, self.is_traced));
        self.by_code.insert(Rc::as_ptr(code), Translation { closures, marks_added: code.marks_added() });
    }
}

impl Translation {
    /// Goes on where the innermost frame is, which must be in this code.
    #[inline(always)]
    pub fn enter(&self, process: &mut Process, run: &mut Run) -> Exit {
        self.closures.with_dependent(|_, table| {
            table.at(process.stack().frame().pc).get().follow(process, run.budget(), run)
        })
    }
}
