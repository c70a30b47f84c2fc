//! A [`Handle`] as redb sees it. Every write passes here, also those that redb makes when it closes.

use std::io;
use std::ops::Bound;
use std::sync::Arc;

use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

use super::handle::{Handle, TURN};

/// The "god byte" of redb's design document, and its flags `recovery_required` and `primary_unflushed`.
const FLAGS_OFFSET: usize = 9;
const UNCLOSED_FLAGS: u8 = 0b1010;

#[derive(Debug)]
pub struct Backend {
    handle: Arc<Handle>,
    /// Those of redb, which end when it closes. The turn outlasts them.
    locks: FileBackend,
    hidden_flags: u8,
}

impl Backend {
    pub fn of(handle: &Arc<Handle>) -> io::Result<Self> {
        Ok(Self {
            handle: Arc::clone(handle),
            locks: FileBackend::new(handle.file().try_clone()?),
            hidden_flags: 0,
        })
    }

    /// For reading a file that a kill has left. redb would have a writer repair it first, but its last
    /// commit is whole, since all are made in two phases. What needs repair is the list of free pages.
    pub fn feigning_closed(self) -> Self {
        Self { hidden_flags: UNCLOSED_FLAGS, ..self }
    }
}

fn is_turn(start: Bound<u64>, end: Bound<u64>) -> bool {
    start == end && matches!(start, Bound::Included(byte) if TURN.contains(&byte))
}

impl StorageBackend for Backend {
    fn len(&self) -> Result<u64, BackendError> {
        Ok(self.handle.length()?)
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        self.handle.read(offset, out)?;
        if let (0, Some(flags)) = (offset, out.get_mut(FLAGS_OFFSET)) {
            *flags &= !self.hidden_flags;
        }
        Ok(())
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        Ok(self.handle.resize(length).map_err(io::Error::from)?)
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        Ok(self.handle.file().sync_data()?)
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), BackendError> {
        Ok(self.handle.write(offset, bytes).map_err(io::Error::from)?)
    }

    fn close(&self) -> Result<(), BackendError> {
        self.locks.close()
    }

    fn try_lock_range(&self, start: Bound<u64>, end: Bound<u64>) -> Result<bool, BackendError> {
        if is_turn(start, end) { Ok(self.handle.has_turn()) } else { self.locks.try_lock_range(start, end) }
    }

    fn try_lock_shared_range(&self, start: Bound<u64>, end: Bound<u64>) -> Result<bool, BackendError> {
        self.locks.try_lock_shared_range(start, end)
    }

    fn lock_range(&self, start: Bound<u64>, end: Bound<u64>) -> Result<(), BackendError> {
        self.locks.lock_range(start, end)
    }

    fn lock_shared_range(&self, start: Bound<u64>, end: Bound<u64>) -> Result<(), BackendError> {
        self.locks.lock_shared_range(start, end)
    }

    fn unlock_range(&self, start: Bound<u64>, end: Bound<u64>) -> Result<(), BackendError> {
        if is_turn(start, end) { Ok(()) } else { self.locks.unlock_range(start, end) }
    }

    fn query_lock_range(&self, start: Bound<u64>, end: Bound<u64>) -> Result<bool, BackendError> {
        self.locks.query_lock_range(start, end)
    }
}
