//! The threaded code that a run has made. It is only a cache, which jobs and snapshots share.
//!
//! It all lives in one arena, so that a call may lead straight into another routine, and so it is dropped all at once.

use std::rc::Rc;

use bumpalo::Bump;
use self_cell::self_cell;
use typed_arena::Arena;

use super::tables::Tables;
use super::translate::translate;
use crate::lang::m::compile::bytecode::Code;
use crate::value::Chset;

/// Code that is made at run time may take this many bytes, and as many more as the routines do.
const FRAGMENT_BYTES: usize = 4 << 20;

/// About what some code takes with its translation.
const BYTES_PER_CODE: usize = 1024;
const BYTES_PER_OP: usize = 128;

#[derive(Default)]
pub struct Translations {
    cache: Cache,
    routine_bytes: usize,
    fragment_bytes: usize,
    is_traced: bool,
}

type Directory<'a> = &'a Tables<'a>;

self_cell! {
    struct Cache {
        owner: (Arena<Rc<Code>>, Bump),
        #[not_covariant]
        dependent: Directory,
    }
}

impl Default for Cache {
    fn default() -> Self {
        Self::new(Default::default(), |(_, arena)| arena.alloc(Tables::default()))
    }
}

impl Translations {
    /// Traced code has further closures, which report to the observer.
    pub fn set_traced(&mut self, is_traced: bool) {
        if is_traced != self.is_traced {
            *self = Self { is_traced, ..Self::default() };
        }
    }

    pub fn with_tables<T>(&self, work: impl for<'a> FnOnce(&'a Tables<'a>) -> T) -> T {
        self.cache.with_dependent(|_, tables| work(tables))
    }

    #[inline(never)]
    pub fn add(&mut self, code: &Rc<Code>, chset: Chset) {
        // Calls still lead to the old translation of a routine that has been marked since.
        let is_outdated = code.routine.is_some() && self.with_tables(|tables| tables.has_ever_had(code));
        if is_outdated || self.fragment_bytes > FRAGMENT_BYTES + self.routine_bytes {
            *self = Self { is_traced: self.is_traced, ..Self::default() };
        }
        let bytes = if code.routine.is_some() { &mut self.routine_bytes } else { &mut self.fragment_bytes };
        *bytes += BYTES_PER_CODE + code.ops.len() * BYTES_PER_OP + code.source.text().len();
        self.cache.with_dependent(|(codes, arena), tables| {
            let code = codes.alloc(Rc::clone(code));
            tables.add(arena, translate(arena, tables, code, chset, self.is_traced));
        });
    }
}
