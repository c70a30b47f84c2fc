//! Getting what is committed onto the disk. No op does that itself, so a failure is never the program's error.

use super::Machine;
use crate::host::{Due, Host};
use crate::store::StoreError;
use crate::target::Step;

impl Machine {
    /// For an outermost TCOMMIT.
    pub(super) fn make_durable(&mut self, host: &mut Host, due: Due) {
        if self.globals.database().path().is_some() {
            let committed = self.committed().clone();
            host.store_by(due, move || committed.commit_among_clones().is_ok());
            self.heed_host(host);
        }
    }

    /// Ends the run at the next command, if the driver has to commit or nobody reads the output any more.
    pub(super) fn heed_host(&mut self, host: &Host) {
        if host.must_commit() || host.is_unread() {
            self.debug.watch.stop_at(Step(self.steps));
            self.set_alarm();
        }
    }

    /// Stores what is committed.
    pub fn commit(&mut self, host: &mut Host) -> Result<(), StoreError> {
        if self.log.committed().is_some() || self.processes().any(|process| process.transaction.is_some()) {
            self.committed().commit_among_clones()?;
        } else {
            self.globals.commit()?;
        }
        host.note_stored();
        Ok(())
    }
}
