//! The user's wish to stop, for work that is too long to finish first and has no steps to stop at.
//!
//! Whoever hears Ctrl-C requests it, from any thread. Whoever deals with that Ctrl-C clears it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rusqlite::{Connection, InterruptHandle};

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

fn running_query() -> MutexGuard<'static, Option<InterruptHandle>> {
    static QUERY: Mutex<Option<InterruptHandle>> = Mutex::new(None);
    QUERY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn request() {
    IS_REQUESTED.store(true, Ordering::SeqCst);
    running_query().iter().for_each(InterruptHandle::interrupt);
}

#[inline]
pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

pub fn clear() {
    IS_REQUESTED.store(false, Ordering::SeqCst);
}

/// While it lives, a request makes a connection's statement fail. That would roll back a transaction if
/// the statement writes, so it is only for queries.
pub struct Query(());

impl Query {
    pub fn on(connection: &Connection) -> Self {
        *running_query() = Some(connection.get_interrupt_handle());
        Self(())
    }

    pub fn has_ended_with(error: &rusqlite::Error) -> bool {
        error.sqlite_error_code() == Some(rusqlite::ErrorCode::OperationInterrupted)
    }
}

impl Drop for Query {
    fn drop(&mut self) {
        running_query().take();
    }
}
