//! Committing a run, and knowing when that has not worked.

use super::Timeline;
use crate::target::Refusal;

/// Why the commits of a run may not last.
pub trait Caveat {
    /// What to say if they go to a copy, because another process holds the database.
    fn copy(&self) -> Option<Refusal>;

    /// Fails if the database has, even for commits that went well at the time.
    fn check(&self) -> Result<(), Refusal>;
}

impl Timeline {
    /// Makes the changes up to the furthest point of the run last, wherever the program is now.
    pub fn commit(&mut self) -> Result<(), Refusal> {
        if self.is_live() {
            let outcome = self.target.commit(&mut self.host);
            self.unstored = outcome.is_err().then(|| self.copy()).flatten();
            return outcome;
        }
        self.unstored.iter_mut().try_for_each(|edge| edge.commit(&mut self.host))?;
        self.unstored = None;
        self.caveat.iter().try_for_each(|caveat| caveat.check())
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

    /// Whether the last commit failed.
    pub fn is_unstored(&self) -> bool {
        self.unstored.is_some()
    }

    pub fn on_copy(&self) -> Option<Refusal> {
        self.caveat.as_ref()?.copy()
    }
}
