//! Committing a run, and knowing when that has not worked.

use super::{Hindrance, Timeline};
use crate::host::cancel;
use crate::host::progress::{self, GivenUp, Work};
use crate::store::Database;
use crate::target::TargetError;

/// Whether the database is as the furthest point of the run left it, as far as the last commit tells.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Storing {
    #[default]
    Done,
    /// It took long, and gave way to the user.
    PutOff,
    Failed,
}

impl Timeline {
    /// Makes the changes up to the furthest point of the run last, wherever the program is now.
    pub fn commit(&mut self) -> Result<(), TargetError> {
        let outcome = progress::show(Work::Storing, || self.commit_edge());
        self.note_commit(outcome)
    }

    /// The same, but if it takes long it is put off once `gives_way` says so.
    pub fn try_commit(&mut self, gives_way: fn() -> bool) -> Result<Result<(), TargetError>, GivenUp> {
        self.storing = Storing::PutOff;
        progress::track(Work::Storing, gives_way, || self.commit_edge()).map(|it| self.note_commit(it))
    }

    /// Makes a warning of a failure, since the run can go on without.
    pub fn commit_or_warn(&mut self, gives_way: fn() -> bool) {
        if let Ok(Err(refusal)) = self.try_commit(gives_way) {
            self.warning = Some(refusal);
        }
    }

    /// Commits a transaction that the program may not go on without, and says whether it may.
    pub(super) fn clear_the_way(&mut self) -> bool {
        if !self.host.must_commit() {
            return true;
        }
        let Ok(outcome) = self.try_commit(cancel::should_give_up) else { return false };
        self.hindrance = outcome.err().map(Hindrance::Commit);
        self.hindrance.is_none()
    }

    fn commit_edge(&mut self) -> Result<(), TargetError> {
        let is_live = self.is_live();
        let edge =
            self.at_edge.as_mut().filter(|_| !is_live).map_or(&mut self.target, |edge| &mut edge.target);
        edge.commit(&mut self.host)
    }

    fn note_commit(&mut self, outcome: Result<(), TargetError>) -> Result<(), TargetError> {
        self.storing = if outcome.is_ok() { Storing::Done } else { Storing::Failed };
        outcome
    }

    pub fn is_commit_put_off(&self) -> bool {
        self.storing == Storing::PutOff
    }

    /// Whether the last commit failed.
    pub fn is_unstored(&self) -> bool {
        self.storing == Storing::Failed
    }

    /// Whether commits go to a copy, because another process holds the database.
    pub fn is_on_copy(&self) -> bool {
        self.database.is_private()
    }

    pub fn database(&self) -> &Database {
        &self.database
    }
}
