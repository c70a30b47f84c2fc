//! Making a database file, and vetting one before anything is written to it.

use std::io::{self, Read};
use std::path::Path;
use std::{fs, iter};

use redb::{Builder, ConcurrencyMode, DatabaseError, ReadableDatabase, ReadableTable};

use super::block::Block;
use super::file::{ABOUT, BLOCKS};
use super::note;
use super::rehearsal::Rehearsal;
use crate::store::Fault;
use crate::store::encoding::END;

const FORMAT: u64 = 1;
const FORMAT_KEY: &str = "format";

const REDB_MAGIC: &[u8] = b"redb";
/// Enough for redb's branch pages. The blocks have a cache of their own.
const REDB_CACHE_BYTES: usize = 4 << 20;
/// A file this small is checked in full at every opening, because that takes no time.
const ALWAYS_CHECKED_BYTES: u64 = 4 << 20;

/// Opens the file as its only writer.
pub fn open(path: &Path) -> Result<redb::Database, Fault> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => return Err(Fault::Foreign),
        Ok(metadata) if metadata.len() == 0 => initialize(path)?,
        Ok(metadata) => vet(path, metadata.len() <= ALWAYS_CHECKED_BYTES || !note::vouches_for(path))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => create(path)?,
        Err(error) => return Err(error.into()),
    }
    Ok(builder().open(path)?)
}

pub fn builder() -> Builder {
    let mut builder = Builder::new();
    builder.set_cache_size(REDB_CACHE_BYTES).set_concurrency_mode(ConcurrencyMode::SingleWriter);
    builder
}

/// The file gets its name only when it is whole, so a kill cannot leave half of one.
fn create(path: &Path) -> Result<(), Fault> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().ok_or(Fault::Foreign)?;
    fs::create_dir_all(folder)?;
    let fresh = tempfile::NamedTempFile::with_prefix_in(".zstep-", folder)?.into_temp_path();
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
