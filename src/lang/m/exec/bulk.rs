//! Ops that take as long as their data is large: MERGE and ZWRITE.
//!
//! One gives up when the user or the memory asks for that, and is run again later. It leaves nothing changed but
//! the rows that it has written, which it then passes over. So a replay that is not interrupted is the same run.

use super::Machine;
use crate::host::progress::{self, GivenUp, Work};
use crate::host::{Host, Point, cancel, memory};
use crate::lang::m::error::{Fault, GIVEN_UP, language};

#[derive(Clone, Default)]
pub struct Bulk {
    /// How many such ops the program's own code has ended.
    ended: u64,
    /// The rows of the present one that have been written, and that this try has come to.
    written: u64,
    met: u64,
}

impl From<GivenUp> for Fault {
    fn from(_: GivenUp) -> Self {
        GIVEN_UP.fault()
    }
}

impl Bulk {
    /// Call it when an op that has given up is not run again.
    pub fn abandon(&mut self) {
        self.written = 0;
    }
}

impl Machine {
    pub(super) fn in_bulk(
        &mut self,
        host: &mut Host,
        work: Work,
        op: impl FnOnce(&mut Self, &mut Host) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (is_own, last_global) = (!self.process.is_in_library(), self.process.naming.last_global.clone());
        let gives_up: fn() -> bool = if host.is_behind() {
            || cancel::should_give_up() || memory::is_exhausted()
        } else if is_own && host.minds_memory() {
            || cancel::should_give_up() || memory::is_short()
        } else {
            cancel::should_give_up
        };
        self.bulk.met = 0;
        let outcome = match is_own && host.take_shortage(self.point()) {
            true => Err(language::MEMORY.fault()),
            false => progress::track(work, gives_up, || op(self, host)).unwrap_or_else(|why| Err(why.into())),
        };
        if outcome.as_ref().is_err_and(|fault| fault.is(&GIVEN_UP)) {
            self.process.naming.last_global = last_global;
        } else {
            self.bulk = Bulk { ended: self.bulk.ended + u64::from(is_own), ..Bulk::default() };
        }
        outcome
    }

    /// Writes a row of a listing, unless an earlier try has.
    pub(super) fn row(
        &mut self,
        host: &mut Host,
        write: impl FnOnce(&mut Self, &mut Host) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        progress::tick()?;
        self.bulk.met += 1;
        if self.bulk.met <= self.bulk.written {
            return Ok(());
        }
        if host.is_short_at(self.point()) && !self.process.is_in_library() {
            return Err(GivenUp.into());
        }
        self.bulk.written += 1;
        write(self, host)
    }

    fn point(&self) -> Point {
        Point { step: self.own_steps(), operation: self.bulk.ended + 1, rows: self.bulk.written }
    }
}
