//! Looking at a database and editing it, while other processes go on using it.
//!
//! An edit is worked out on the commit that is in view. It is then stored in a short turn of its own,
//! unless somebody has changed one of its nodes since.

use std::path::PathBuf;

use super::disk::{Disk, Patch};
use super::overlay::Overlay;
use super::{Access, Database, Fault, History, IfBusy, IntegrityCheck, StoreError};

const EDITING: Access = Access::Turn { call: "an edit in `zstep globals`", if_busy: IfBusy::Refuse };

pub struct Browser {
    path: PathBuf,
    view: Database,
    /// The last is the next to be undone.
    edits: Vec<Patch>,
}

impl Browser {
    pub fn open(path: PathBuf) -> Result<Self, StoreError> {
        let view = Database::new(path.clone(), History::Keep, Access::Snapshot(IntegrityCheck::Usual));
        view.open_now()?;
        Ok(Self { path, view, edits: Vec::new() })
    }

    /// The last commit, with no edit. What is committed to it waits there for [`Browser::save`].
    pub fn look(&mut self) -> Database {
        self.view = Database::new(self.path.clone(), History::Keep, Access::Snapshot(IntegrityCheck::Done));
        self.view.clone()
    }

    /// Whether another look would show anything else.
    pub fn is_behind(&self) -> bool {
        let is_latest = self.view.with_disk(|disk| Ok(disk.is_latest(&self.path)));
        !is_latest.unwrap_or(false) || self.has_edit()
    }

    /// Stores what has been committed to the view, if anything. Look again afterwards, whatever comes of it.
    pub fn save(&mut self) -> Result<(), StoreError> {
        if !self.has_edit() {
            return Ok(());
        }
        let edit = self.view.last_committed();
        let patch = self.in_turn(|latest| {
            let store = |seen: &Disk| {
                latest.edit(seen, |writer| edit.store(&Overlay::default(), seen, writer).map(drop))
            };
            Ok(self.view.with_disk(store))
        })??;
        self.edits.push(patch);
        Ok(())
    }

    /// Takes back the last edit. False if there is none.
    pub fn undo(&mut self) -> Result<bool, StoreError> {
        let Some(mut patch) = self.edits.pop() else { return Ok(false) };
        let outcome = self.in_turn(|latest| latest.write(|writer| patch.revert(writer)));
        // One that conflicts would stand in the way of the earlier ones for good.
        if outcome.as_ref().is_err_and(|error| !matches!(error.fault(), Fault::Conflict)) {
            self.edits.push(patch);
        }
        outcome.map(|()| true)
    }

    fn has_edit(&self) -> bool {
        !self.view.last_committed().is_same(&Overlay::default())
    }

    fn in_turn<T>(&self, action: impl FnOnce(&Disk) -> Result<T, Fault>) -> Result<T, StoreError> {
        let latest = Disk::open(&self.path, History::Keep, EDITING);
        latest.and_then(|latest| action(&latest)).map_err(|fault| StoreError::new(&self.path, fault))
    }
}
