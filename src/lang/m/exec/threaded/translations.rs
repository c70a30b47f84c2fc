//! The threaded code that a run has made. It is only a cache, which jobs and snapshots share.

use std::rc::Rc;

use bumpalo::Bump;
use self_cell::self_cell;

use super::edge::{Table, follow_cell};
use super::run::{Budget, Exit, Run};
use crate::lang::m::compile::bytecode::Code;
use crate::lang::m::exec::Process;

/// So many translations are kept of code that was made at run time. The oldest gives way.
const MOST_FRAGMENTS: usize = 2048;

/// About what an op's closure and its edge take.
const BYTES_PER_OP: usize = 72;

#[derive(Default)]
pub struct Translations {
    /// Of fragments, and of routines.
    lists: [Vec<Translation>; 2],
    fragments_made: usize,
    is_traced: bool,
}

self_cell! {
    pub struct Translation {
        owner: (Rc<Code>, Bump),
        #[not_covariant]
        dependent: Table,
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
    pub fn get(&self, code: &Rc<Code>) -> Option<&Translation> {
        let list = &self.lists[usize::from(code.routine.is_some())];
        list.get(code.translation.get()? as usize).filter(|it| it.is_of(code))
    }

    #[inline(never)]
    pub fn add(&mut self, code: &Rc<Code>, translate: impl for<'a> FnOnce(&'a Bump, &'a Code) -> Table<'a>) {
        let owner = (Rc::clone(code), Bump::with_capacity(code.ops.len() * BYTES_PER_OP));
        let translation = Translation::new(owner, |(code, arena)| translate(arena, code));
        let list = &mut self.lists[usize::from(code.routine.is_some())];
        let index = if code.routine.is_some() {
            list.iter().position(|it| it.is_of(code)).unwrap_or(list.len())
        } else {
            self.fragments_made += 1;
            (self.fragments_made - 1) % MOST_FRAGMENTS
        };
        match list.get_mut(index) {
            Some(old) => *old = translation,
            None => list.push(translation),
        }
        code.translation.set(Some(index as u32));
    }
}

impl Translation {
    #[inline(always)]
    fn is_of(&self, code: &Rc<Code>) -> bool {
        Rc::ptr_eq(&self.borrow_owner().0, code)
    }

    /// Goes on where the innermost frame is, which must be in this code.
    #[inline(always)]
    pub fn enter(&self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        self.with_dependent(|_, table| {
            follow_cell(table.at(process.stack().frame().pc), process, budget, run)
        })
    }
}
