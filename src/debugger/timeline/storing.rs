//! Committing a run, and knowing when that has not worked.

use super::Timeline;
use crate::store::Database;
use crate::target::TargetError;

impl Timeline {
    /// Makes the changes up to the furthest point of the run last, wherever the program is now.
    pub fn commit(&mut self) -> Result<(), TargetError> {
        let is_live = self.is_live();
        let edge =
            self.at_edge.as_mut().filter(|_| !is_live).map_or(&mut self.target, |edge| &mut edge.target);
        let outcome = edge.commit(&mut self.host);
        self.is_unstored = outcome.is_err();
        outcome
    }

    /// Commits unless the program is in the past, and makes a warning of a failure, since the run can go
    /// on without.
    pub fn commit_or_warn(&mut self) {
        if self.is_live()
            && let Err(refusal) = self.commit()
        {
            self.warning = Some(refusal);
        }
    }

    /// Why the last run did not begin: a transaction could not be stored.
    pub fn take_hindrance(&mut self) -> Option<TargetError> {
        self.hindrance.take()
    }

    /// Whether the last commit failed.
    pub fn is_unstored(&self) -> bool {
        self.is_unstored
    }

    /// Whether commits go to a copy, because another process holds the database.
    pub fn is_on_copy(&self) -> bool {
        self.database.is_private()
    }

    pub fn database(&self) -> &Database {
        &self.database
    }
}
