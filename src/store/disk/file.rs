//! The redb file and its transactions.

use std::cell::{Cell, RefCell};
use std::ops::Bound;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use redb::{ReadOnlyTable, ReadableDatabase, ReadableTable, Table, TableDefinition};

use super::block::Block;
use super::note::{self, Note};
use super::{opening, reaches};
use crate::store::Fault;
use crate::store::key::Key;

type Bytes = &'static [u8];
pub type Blocks<'a> = Table<'a, Bytes, Bytes>;

pub const ABOUT: TableDefinition<&str, u64> = TableDefinition::new("zstep");
/// Each block under its lower bound.
pub const BLOCKS: TableDefinition<Bytes, Bytes> = TableDefinition::new("blocks");
const COMMITS_KEY: &str = "commits";

pub struct File {
    path: PathBuf,
    /// redb refuses everything after a failed write, so the file is then closed and opened again.
    connection: RefCell<Option<Connection>>,
    /// How many commits the file has had, which shows whether it changed while it was closed.
    commits: Cell<u64>,
}

/// The fields close in this order.
struct Connection {
    /// The last commit, once it has been read from.
    snapshot: Option<ReadOnlyTable<Bytes, Bytes>>,
    database: redb::Database,
    note: Note,
}

impl Connection {
    /// Also gives the number of commits.
    fn open(path: &Path) -> Result<(Self, u64), Fault> {
        let database = opening::open(path).map_err(|fault| match fault {
            Fault::InUse { .. } => Fault::InUse { holder: note::holder(path) },
            fault => fault,
        })?;
        let commits =
            database.begin_read()?.open_table(ABOUT)?.get(COMMITS_KEY)?.map_or(0, |count| count.value());
        Ok((Self { snapshot: None, database, note: Note::leave(path) }, commits))
    }
}

impl File {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let path = std::path::absolute(path)?;
        let (connection, commits) = guarded(|| Connection::open(&path))?;
        Ok(Self { path, connection: Some(connection).into(), commits: commits.into() })
    }

    pub fn block(&self, limit: Bound<&Key>) -> Result<Block, Fault> {
        let block = self.connected(|Connection { snapshot, database, .. }| match snapshot {
            Some(table) => find(table, limit),
            None => find(snapshot.insert(database.begin_read()?.open_table(BLOCKS)?), limit),
        });
        block.inspect_err(|_| self.distrust())
    }

    pub fn write(&self, change: impl FnOnce(Blocks) -> Result<(), Fault>) -> Result<(), Fault> {
        let commits = self.commits.get().wrapping_add(1);
        let outcome = guarded(|| {
            let transaction = self.connected(|connection| Ok(connection.database.begin_write()?))?;
            change(transaction.open_table(BLOCKS)?)?;
            transaction.open_table(ABOUT)?.insert(COMMITS_KEY, commits)?;
            self.connected(|connection| {
                connection.snapshot = None;
                Ok(transaction.commit()?)
            })
        });
        match outcome {
            Ok(()) => self.commits.set(commits),
            Err(Fault::Abandoned) => {}
            Err(_) => {
                self.distrust();
                self.connection.take();
            }
        }
        outcome
    }

    fn connected<T>(&self, action: impl FnOnce(&mut Connection) -> Result<T, Fault>) -> Result<T, Fault> {
        guarded(|| match &mut *self.connection.borrow_mut() {
            Some(connection) => action(connection),
            closed => match Connection::open(&self.path)? {
                (connection, commits) if commits == self.commits.get() => action(closed.insert(connection)),
                _ => Err(Fault::Changed),
            },
        })
    }

    fn distrust(&self) {
        if let Some(connection) = &mut *self.connection.borrow_mut() {
            connection.note.is_sound = false;
        }
    }
}

/// The last block that starts within `limit`.
pub fn find(table: &impl ReadableTable<Bytes, Bytes>, limit: Bound<&Key>) -> Result<Block, Fault> {
    let (lower, bytes) = table.upper_bound(limit.map(|key| &key[..]))?.prev()?.ok_or(Fault::Damaged)?;
    let block = Block::decode(lower.value(), bytes.value().into())?;
    if reaches(block.upper(), limit) { Ok(block) } else { Err(Fault::Damaged) }
}

/// Visits the blocks of the last commit, beside the process that is writing the file.
pub fn for_each_block(path: &Path, mut visit: impl FnMut(&Block) -> Result<(), Fault>) -> Result<(), Fault> {
    guarded(|| {
        let database = opening::builder().open_read_only(path)?;
        let table = database.begin_read()?.open_table(BLOCKS)?;
        table.iter()?.try_for_each(|entry| {
            let (lower, bytes) = entry?;
            visit(&Block::decode(lower.value(), bytes.value().into())?)
        })
    })
}

/// redb trusts the pages that it has not been asked to check, and may panic on a damaged one.
fn guarded<T>(action: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    panic::catch_unwind(AssertUnwindSafe(action)).unwrap_or(Err(Fault::Damaged))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_can_be_tried_again_unless_the_file_has_changed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("db");
        let file = File::open(&path).unwrap();
        let fail = || {
            let outcome = file.write(|mut blocks| {
                blocks.pop_first()?;
                Err(Fault::Io(std::io::ErrorKind::StorageFull.into()))
            });
            assert!(matches!(outcome, Err(Fault::Io(_))));
        };
        fail();
        file.write(|_| Ok(())).unwrap();
        assert!(file.block(Bound::Unbounded).unwrap().is_last());
        fail();
        File::open(&path).unwrap().write(|_| Ok(())).unwrap();
        assert!(matches!(file.write(|_| Ok(())), Err(Fault::Changed)));
    }
}
