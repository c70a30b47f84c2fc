//! The redb file: making it, vetting it before anything is written to it, and its transactions.

use std::cell::RefCell;
use std::io::{self, Read};
use std::ops::Bound;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::{fs, iter};

use redb::{
    Builder, ConcurrencyMode, DatabaseError, ReadOnlyTable, ReadableDatabase, ReadableTable, Table,
    TableDefinition,
};

use super::block::Block;
use super::note::{self, Note};
use super::reaches;
use super::rehearsal::Rehearsal;
use crate::store::Fault;
use crate::store::encoding::END;
use crate::store::key::Key;

type Bytes = &'static [u8];
pub type Blocks<'a> = Table<'a, Bytes, Bytes>;

const FORMAT: u64 = 1;
const FORMAT_KEY: &str = "format";
const ABOUT: TableDefinition<&str, u64> = TableDefinition::new("zstep");
/// Each block under its lower bound.
const BLOCKS: TableDefinition<Bytes, Bytes> = TableDefinition::new("blocks");

const REDB_MAGIC: &[u8] = b"redb";
/// Enough for redb's branch pages. The blocks have a cache of their own.
const REDB_CACHE_BYTES: usize = 4 << 20;
/// A file this small is checked in full at every opening, because that takes no time.
const ALWAYS_CHECKED_BYTES: u64 = 4 << 20;

/// The fields close in this order.
pub struct File {
    /// The last commit, once it has been read from.
    snapshot: RefCell<Option<ReadOnlyTable<Bytes, Bytes>>>,
    database: redb::Database,
    _note: Note,
}

impl File {
    /// Opens the file as its only writer.
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let database = guarded(|| {
            match fs::metadata(path) {
                Ok(metadata) if !metadata.is_file() => return Err(Fault::Foreign),
                Ok(metadata) if metadata.len() == 0 => initialize(path)?,
                Ok(metadata) => {
                    vet(path, metadata.len() <= ALWAYS_CHECKED_BYTES || !note::vouches_for(path))?
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => create(path)?,
                Err(error) => return Err(error.into()),
            }
            Ok(builder().open(path)?)
        });
        match database {
            Ok(database) => Ok(Self { snapshot: RefCell::default(), database, _note: Note::leave(path) }),
            Err(Fault::InUse { .. }) => Err(Fault::InUse { holder: note::holder(path) }),
            Err(fault) => Err(fault),
        }
    }

    pub fn block(&self, limit: Bound<&Key>) -> Result<Block, Fault> {
        guarded(|| match &mut *self.snapshot.borrow_mut() {
            Some(table) => find(table, limit),
            none => find(none.insert(self.database.begin_read()?.open_table(BLOCKS)?), limit),
        })
    }

    pub fn write(&self, change: impl FnOnce(Blocks) -> Result<(), Fault>) -> Result<(), Fault> {
        guarded(|| {
            let transaction = self.database.begin_write()?;
            change(transaction.open_table(BLOCKS)?)?;
            self.snapshot.take();
            Ok(transaction.commit()?)
        })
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
        let database = builder().open_read_only(path)?;
        let table = database.begin_read()?.open_table(BLOCKS)?;
        table.iter()?.try_for_each(|entry| {
            let (lower, bytes) = entry?;
            visit(&Block::decode(lower.value(), bytes.value().into())?)
        })
    })
}

fn builder() -> Builder {
    let mut builder = Builder::new();
    builder.set_cache_size(REDB_CACHE_BYTES).set_concurrency_mode(ConcurrencyMode::SingleWriter);
    builder
}

/// The file gets its name only when it is whole, so a kill cannot leave half of one.
fn create(path: &Path) -> Result<(), Fault> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().ok_or(Fault::Foreign)?;
    fs::create_dir_all(folder)?;
    let fresh = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
    initialize(&fresh)?;
    match fresh.persist_noclobber(&path) {
        Ok(()) => {
            // Not every system can sync a folder, and those that cannot do not need to.
            fs::File::open(folder).and_then(|folder| folder.sync_all()).ok();
            Ok(())
        }
        Err(refusal) if refusal.error.kind() == io::ErrorKind::AlreadyExists => vet(&path, true),
        Err(refusal) => Err(refusal.error.into()),
    }
}

fn initialize(path: &Path) -> Result<(), Fault> {
    let database = builder().create(path)?;
    let transaction = database.begin_write()?;
    // Another process may have found the same file empty, and been quicker.
    if transaction.open_table(ABOUT)?.insert(FORMAT_KEY, FORMAT)?.is_some() {
        return Ok(transaction.abort()?);
    }
    transaction.open_table(BLOCKS)?.insert(&[][..], &Block::encode(&[][..]..END, 0, iter::empty())[..])?;
    Ok(transaction.commit()?)
}

/// Refuses a foreign, newer or damaged file. Opening it as a writer would already change it.
fn vet(path: &Path, in_full: bool) -> Result<(), Fault> {
    let mut magic = Vec::new();
    fs::File::open(path)?.take(REDB_MAGIC.len() as u64).read_to_end(&mut magic)?;
    if magic != REDB_MAGIC {
        return Err(Fault::Foreign);
    }
    match builder().set_check_integrity_on_open(in_full).open_read_only(path) {
        Err(DatabaseError::RepairAborted) => {
            let mut builder = builder();
            builder.set_concurrency_mode(ConcurrencyMode::ExclusiveWriter).set_check_integrity_on_open(true);
            check_format(&builder.create_with_backend(Rehearsal::of(path)?)?)
        }
        database => check_format(&database?),
    }
}

fn check_format(database: &impl ReadableDatabase) -> Result<(), Fault> {
    match database.begin_read()?.open_table(ABOUT)?.get(FORMAT_KEY)?.map(|format| format.value()) {
        Some(FORMAT) => Ok(()),
        Some(format) if format > FORMAT => Err(Fault::Newer(format)),
        _ => Err(Fault::Foreign),
    }
}

/// redb trusts the pages that it has not been asked to check, and may panic on a damaged one.
fn guarded<T>(action: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    panic::catch_unwind(AssertUnwindSafe(action)).unwrap_or(Err(Fault::Damaged))
}
