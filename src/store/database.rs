//! The handle that every state of the globals shares: it opens the file late, and knows what the file holds.

use std::cell::{Cell, OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use directories::ProjectDirs;

use super::disk::Disk;
use super::overlay::Overlay;
use super::{Excerpt, Fault, StoreError};
use crate::host;

/// Programs mostly go back to what they have just written, so an overlay is worth keeping up to this size.
/// Tests use little, so that they meet both cases.
fn overlay_budget() -> usize {
    if cfg!(test) { 40 << 10 } else { host::memory_allowed().map_or(192 << 20, |bytes| bytes / 8) }
}

/// Whether earlier states of the globals outlive a commit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum History {
    /// Every clone goes on reading what it held, and any of them may be committed. A file that
    /// another process holds is copied, and the copy is private.
    Keep,
    /// The caller promises that no other clone is alive at a commit, which lets a large overlay go.
    /// A file that another process holds is refused.
    Discard,
}

#[derive(Clone)]
pub struct Database(Option<Rc<Shared>>);

struct Shared {
    path: PathBuf,
    history: History,
    /// Borrowed mutably only to close it.
    disk: RefCell<OnceCell<Disk>>,
    /// How the file differs from the base.
    stored: RefCell<Overlay>,
    /// An upper estimate of the memory that `stored` takes.
    weight: Cell<usize>,
}

impl Database {
    /// An empty database with nothing on disk.
    pub fn scratch() -> Self {
        Self(None)
    }

    /// The database in a file, which is opened, or made with its folders, when it is first used.
    pub fn at(path: PathBuf, history: History) -> Self {
        Self(Some(Rc::new(Shared {
            path,
            history,
            disk: RefCell::default(),
            stored: RefCell::default(),
            weight: Cell::new(0),
        })))
    }

    /// The database in the user's data directory, if the user has one.
    pub fn default_path() -> Option<PathBuf> {
        Some(ProjectDirs::from("", "", "zstep")?.data_dir().join("globals.db"))
    }

    pub fn path(&self) -> Option<&Path> {
        Some(&self.0.as_ref()?.path)
    }

    pub fn open_now(&self) -> Result<(), StoreError> {
        self.with_disk(|_| Ok(()))
    }

    /// Whether the file was in use when it was opened, so that commits do not reach it.
    pub fn is_private(&self) -> bool {
        self.0.as_ref().is_some_and(|shared| shared.disk.borrow().get().is_some_and(Disk::is_private))
    }

    /// The stored nodes that `work` reads. It is not done if nothing can have been read so far.
    pub fn excerpt(&self, work: impl FnOnce()) -> Excerpt {
        let Some(shared) = &self.0 else { return Excerpt::default() };
        let disk = shared.disk.borrow();
        disk.get().map(|disk| disk.excerpt(work)).unwrap_or_default()
    }

    /// Closes the file as dropping the last clone does, for a caller that will never use or drop the others.
    pub fn close(self) {
        drop(self.0.map(|shared| shared.disk.take()));
    }

    /// Opens the file if need be. A scratch database has no disk, and gives the default.
    #[inline]
    pub(super) fn with_disk<T: Default>(
        &self,
        action: impl FnOnce(&Disk) -> Result<T, Fault>,
    ) -> Result<T, StoreError> {
        let Some(shared) = &self.0 else { return Ok(T::default()) };
        shared
            .open(&shared.disk.borrow())
            .and_then(action)
            .map_err(|fault| StoreError::new(&shared.path, fault))
    }

    pub(super) fn commit(&self, overlay: &mut Overlay, history: History) -> Result<(), StoreError> {
        let Some(shared) = &self.0 else { return Ok(()) };
        let mut stored = shared.stored.borrow_mut();
        if overlay.is_same(&stored) {
            return Ok(());
        }
        self.with_disk(|disk| {
            let mut weight = shared.weight.get().saturating_add(overlay.store(&stored, disk)?);
            if [shared.history, history] == [History::Discard; 2] && weight > overlay_budget() {
                disk.rebase();
                (*overlay, weight) = (Overlay::default(), 0);
            }
            *stored = overlay.clone();
            shared.weight.set(weight);
            Ok(())
        })
    }

    pub(super) fn last_committed(&self) -> Overlay {
        self.0.as_ref().map(|shared| shared.stored.borrow().clone()).unwrap_or_default()
    }
}

impl Shared {
    #[inline]
    fn open<'a>(&self, place: &'a OnceCell<Disk>) -> Result<&'a Disk, Fault> {
        match place.get() {
            Some(disk) => Ok(disk),
            None => Disk::open(&self.path, self.history).map(|disk| place.get_or_init(|| disk)),
        }
    }
}
