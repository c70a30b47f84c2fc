//! What a program has committed is on disk before anything outside can learn of it.
//!
//! A machine leaves the storing of a transaction here. Whoever drives it mostly commits first. If not, the
//! next output or other effect does, so that many transactions can share one sync.

use std::cell::{Cell, RefCell};

use super::progress::{self, Work};
use super::{Errno, Host, Outcome};

/// By when a transaction must be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Due {
    BeforeEffects,
    BeforeNextCommand,
}

/// Stores the last transaction with all before it, and says whether that worked.
type Store = Box<dyn FnOnce() -> bool>;

/// Everything that leaves zstep passes it first.
#[derive(Default)]
pub(super) struct Barrier {
    due: Cell<Option<Due>>,
    /// Gone while something is still due, if it has failed.
    store: RefCell<Option<Store>>,
}

impl Barrier {
    /// After a failure nothing passes until the driver has committed, which finds out the cause.
    #[inline]
    pub fn pass(&self) -> Outcome<()> {
        if self.due.get().is_none() { Ok(()) } else { self.store_now() }
    }

    #[cold]
    fn store_now(&self) -> Outcome<()> {
        let is_stored = self.store.take().is_some_and(|store| progress::show(Work::Storing, store));
        self.due.set((!is_stored).then_some(Due::BeforeNextCommand));
        if is_stored { Ok(()) } else { Err(Errno::INPUT_OUTPUT) }
    }
}

impl Host {
    /// Takes on a transaction that has just ended. A replay and a throw-away copy store nothing.
    pub fn store_by(&mut self, due: Due, store: impl FnOnce() -> bool + 'static) {
        if !self.is_at_edge() {
            return;
        }
        if self.world.barrier.due.get().is_none() {
            // What was written earlier should get out even if this is never stored.
            self.flush();
        }
        let barrier = &self.world.barrier;
        barrier.due.set(barrier.due.get().max(Some(due)));
        barrier.store.replace(Some(Box::new(store)));
    }

    /// Whether the program may not go on until it has been committed.
    #[inline]
    pub fn must_commit(&self) -> bool {
        self.world.barrier.due.get() == Some(Due::BeforeNextCommand) && self.is_at_edge()
    }

    /// Call it when all that the program has committed is on disk.
    pub fn note_stored(&mut self) {
        self.world.barrier.due.take();
        self.world.barrier.store.take();
    }

    /// What is still to be stored may not be part of the future that follows, so the driver must see to it.
    pub(super) fn leave_storing_to_driver(&mut self) {
        if self.world.barrier.store.take().is_some() {
            self.world.barrier.due.set(Some(Due::BeforeNextCommand));
        }
    }
}
