//! The redb file and its transactions. It is open only for reading until the first of them.

use std::cell::{Cell, RefCell};
use std::ops::Bound;
use std::panic::{self, AssertUnwindSafe};
use std::path::{self, Path};
use std::sync::Arc;
use std::time::Instant;
use std::{fs, thread};

use redb::{ReadOnlyDatabase, ReadOnlyTable, ReadableDatabase, ReadableTable, Table, TableDefinition};

use super::block::Block;
use super::handle::Handle;
use super::lock_note::LockNote;
use super::{opening, reaches, turn};
use crate::store::key::Key;
use crate::store::{Fault, IfBusy, IntegrityCheck, Loss};

type Bytes = &'static [u8];
pub type Blocks<'a> = Table<'a, Bytes, Bytes>;

pub const ABOUT: TableDefinition<&str, u64> = TableDefinition::new("zstep");
/// Each block under its lower bound.
pub const BLOCKS: TableDefinition<Bytes, Bytes> = TableDefinition::new("blocks");
const COMMITS_KEY: &str = "commits";

pub struct File {
    /// redb refuses everything after a failed write, so this is then closed and opened again.
    connection: RefCell<Option<Connection>>,
    /// How many commits the file had at our last look or write.
    commits: Cell<u64>,
    /// Cleared after a fault, so that the next opening checks the whole file.
    is_sound: Cell<bool>,
    note: Option<LockNote>,
    handle: Arc<Handle>,
}

/// The fields close in this order.
enum Connection {
    /// The file has no bytes yet.
    Empty,
    Reader {
        snapshot: Snapshot,
        database: ReadOnlyDatabase,
    },
    /// It has a snapshot once the last commit has been read from.
    Writer {
        snapshot: Option<Snapshot>,
        database: redb::Database,
    },
}

/// One commit, whose pages no writer reuses while this lives.
struct Snapshot {
    blocks: ReadOnlyTable<Bytes, Bytes>,
    commits: u64,
}

impl Snapshot {
    fn of(database: &impl ReadableDatabase) -> Result<Self, Fault> {
        let transaction = database.begin_read()?;
        let about = transaction.open_table(ABOUT)?;
        opening::check_format(&about)?;
        let commits = about.get(COMMITS_KEY)?.map_or(0, |count| count.value());
        Ok(Self { blocks: transaction.open_table(BLOCKS)?, commits })
    }
}

impl Connection {
    /// Also gives the number of commits.
    fn reader(handle: &Arc<Handle>) -> Result<(Self, u64), Fault> {
        if handle.length()? == 0 {
            return Ok((Self::Empty, 0));
        }
        let database = opening::read(handle)?;
        handle.watch_next_page();
        let snapshot = Snapshot::of(&database)?;
        let commits = snapshot.commits;
        Ok((Self::Reader { snapshot, database }, commits))
    }

    fn writer(handle: &Arc<Handle>) -> Result<(Self, u64), Fault> {
        let database = opening::write(handle)?;
        let commits = Snapshot::of(&database)?.commits;
        Ok((Self::Writer { snapshot: None, database }, commits))
    }
}

impl File {
    /// Opens it with the writer's turn.
    pub fn hold(name: &Path, call: &str, if_busy: IfBusy) -> Result<Self, Fault> {
        Self::vetted(turn::take(name, &path::absolute(name)?, if_busy)?, IntegrityCheck::Usual, Some(call))
    }

    /// Opens its last commit, beside whoever has the turn. `None` if there is no such file.
    pub fn look_at(name: &Path, integrity: IntegrityCheck) -> Result<Option<Self>, Fault> {
        let (path, began) = (path::absolute(name)?, Instant::now());
        while let Some(handle) = opening::open(&path, fs::File::options().read(true))? {
            let is_held = handle.is_others_turn()?;
            match Self::vetted(handle, integrity, None) {
                // The holder may be halfway through making a database of an empty file.
                Err(Fault::Foreign) if is_held && began.elapsed() < turn::PATIENCE => {
                    thread::sleep(turn::RETRY)
                }
                file => return file.map(Some),
            }
        }
        Ok(None)
    }

    /// Refuses a foreign, newer or damaged file. `call` is for the note.
    fn vetted(handle: Handle, integrity: IntegrityCheck, call: Option<&str>) -> Result<Self, Fault> {
        let handle = Arc::new(handle);
        opening::check_magic(&handle)?;
        let is_doubtful = integrity == IntegrityCheck::Usual && opening::is_doubtful(&handle)?;
        let note = call.map(|call| LockNote::leave(handle.path(), call));
        let (connection, commits) = guarded(|| {
            if is_doubtful {
                opening::check_integrity(&handle)?;
            }
            Connection::reader(&handle)
        })?;
        Ok(Self {
            connection: Some(connection).into(),
            commits: commits.into(),
            is_sound: true.into(),
            note,
            handle,
        })
    }

    /// Fails if a file whose turn we have is no longer ours.
    pub fn check(&self) -> Result<(), Fault> {
        if !self.handle.has_turn() {
            return Ok(());
        }
        self.handle.check_path()?;
        self.handle.check_contents()?;
        // A new time may come from `touch` alone.
        if self.handle.take_touch()? && guarded(|| opening::check_integrity(&self.handle)).is_err() {
            return Err(self.handle.lose(Loss::Overwritten));
        }
        Ok(())
    }

    /// Whether the path still leads to the commit that is being read.
    pub fn is_latest(&self) -> bool {
        let is_latest = guarded(|| {
            self.handle.check_path()?;
            self.handle.check_contents()?;
            Ok(match &*self.connection.borrow() {
                Some(Connection::Empty) => self.handle.length()? == 0,
                Some(Connection::Reader { database, .. }) => {
                    Snapshot::of(database)?.commits == self.commits.get()
                }
                Some(Connection::Writer { .. }) | None => true,
            })
        });
        is_latest.unwrap_or(false)
    }

    pub fn block(&self, limit: Bound<&Key>) -> Result<Block, Fault> {
        let block = self.connected(Connection::reader, |connection| match connection {
            Connection::Empty => Block::empty(),
            Connection::Reader { snapshot, .. } | Connection::Writer { snapshot: Some(snapshot), .. } => {
                find(&snapshot.blocks, limit)
            }
            Connection::Writer { snapshot, database } => {
                find(&snapshot.insert(Snapshot::of(database)?).blocks, limit)
            }
        });
        // A block of another database has a right checksum too.
        self.handle.check_contents().and(block).inspect_err(|_| self.is_sound.set(false))
    }

    pub fn write(&self, change: impl FnOnce(Blocks) -> Result<(), Fault>) -> Result<(), Fault> {
        self.check()?;
        self.connection.borrow_mut().take_if(|it| !matches!(it, Connection::Writer { .. }));
        let commits = self.commits.get().wrapping_add(1);
        let outcome = guarded(|| {
            let transaction = self.connected(Connection::writer, |connection| match connection {
                Connection::Writer { database, .. } => Ok(database.begin_write()?),
                Connection::Empty | Connection::Reader { .. } => Err(Fault::ReadOnly),
            })?;
            change(transaction.open_table(BLOCKS)?)?;
            transaction.open_table(ABOUT)?.insert(COMMITS_KEY, commits)?;
            if let Some(Connection::Writer { snapshot, .. }) = &mut *self.connection.borrow_mut() {
                *snapshot = None;
            }
            Ok(transaction.commit()?)
        });
        match outcome {
            Ok(()) => self.commits.set(commits),
            Err(Fault::Abandoned | Fault::Conflict) => {}
            Err(_) => {
                self.is_sound.set(false);
                self.connection.take();
            }
        }
        self.handle.take_touch()?;
        self.check().and(outcome)
    }

    fn connected<T>(
        &self,
        connect: impl FnOnce(&Arc<Handle>) -> Result<(Connection, u64), Fault>,
        action: impl FnOnce(&mut Connection) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        guarded(|| match &mut *self.connection.borrow_mut() {
            Some(connection) => action(connection),
            closed => match connect(&self.handle)? {
                (connection, commits) if commits == self.commits.get() => action(closed.insert(connection)),
                _ => Err(Fault::Changed),
            },
        })
    }
}

impl Drop for File {
    fn drop(&mut self) {
        // This comes first, so that redb cannot write its last into a file that has been lost.
        let is_sound = self.check().is_ok() && self.is_sound.get();
        self.connection.take();
        if let Some(note) = &mut self.note {
            note.is_sound = is_sound && self.handle.check_contents().is_ok();
        }
    }
}

/// The last block that starts within `limit`.
pub fn find(table: &impl ReadableTable<Bytes, Bytes>, limit: Bound<&Key>) -> Result<Block, Fault> {
    let (lower, bytes) = table.upper_bound(limit.map(|key| &key[..]))?.prev()?.ok_or(Fault::Damaged)?;
    let block = Block::decode(lower.value(), bytes.value().into())?;
    if reaches(block.upper(), limit) { Ok(block) } else { Err(Fault::Damaged) }
}

/// redb trusts the pages that it has not been asked to check, and may panic on a damaged one.
fn guarded<T>(action: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    panic::catch_unwind(AssertUnwindSafe(action)).unwrap_or(Err(Fault::Damaged))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_turn_and_can_be_tried_again_unless_it_was_stored() {
        let folder = tempfile::tempdir().unwrap();
        let hold = || File::hold(&folder.path().join("db"), "a test", IfBusy::Refuse);
        let file = hold().unwrap();
        let fail = || {
            let outcome = file.write(|mut blocks| {
                blocks.pop_first()?;
                Err(Fault::Io(std::io::ErrorKind::StorageFull.into()))
            });
            assert!(matches!(outcome, Err(Fault::Io(_))));
        };
        fail();
        assert!(matches!(hold(), Err(Fault::InUse(_))));
        assert!(file.block(Bound::Unbounded).unwrap().is_last());
        file.write(|_| Ok(())).unwrap();
        fail();
        file.commits.set(0);
        assert!(matches!(file.write(|_| Ok(())), Err(Fault::Changed)));
    }
}
