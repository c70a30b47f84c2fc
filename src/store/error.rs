//! What can go wrong with a database, in words that name the file, the cause and the next step.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

/// A [`Fault`] and its file, behind one pointer so that the results of reads stay small.
#[derive(Clone, Debug)]
pub struct StoreError(Arc<(PathBuf, Fault)>);

/// Each text continues the path of the file.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error(
        "is not a zstep database, and was left as it is; choose another file with --db, or use --scratch"
    )]
    Foreign,
    #[error(
        "has format {0}, from a newer zstep, and was left as it is; upgrade zstep, or choose another file with --db"
    )]
    Newer(u64),
    #[error("is damaged; restore it from a copy, or choose another file with --db")]
    Damaged,
    #[error(
        "is in use by {}; wait for that to end, choose another file with --db, or use --scratch",
        .holder.as_deref().unwrap_or("another process")
    )]
    InUse { holder: Option<String> },
    #[error("has changed since a write to it failed; start zstep again to see what it holds")]
    Changed,
    /// The writer itself gave up, so nothing is wrong with the file.
    #[error("was left as it is")]
    Abandoned,
    #[error(
        "cannot be read or written: {0}; check the path, its permissions and the free space, or choose another file with --db"
    )]
    Io(#[from] io::Error),
}

impl StoreError {
    pub(super) fn new(path: &Path, fault: Fault) -> Self {
        Self(Arc::new((path.to_owned(), fault)))
    }

    pub fn path(&self) -> &Path {
        &self.0.0
    }

    pub fn fault(&self) -> &Fault {
        &self.0.1
    }
}

impl fmt::Display for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, fault) = &*self.0;
        write!(f, "the database {} {fault}", path.display())
    }
}

impl std::error::Error for StoreError {}

impl From<redb::Error> for Fault {
    fn from(error: redb::Error) -> Self {
        use redb::Error::*;
        match error {
            DatabaseAlreadyOpen | LockProtocolMismatch => Self::InUse { holder: None },
            UpgradeRequired(_) | TableDoesNotExist(_) | TableTypeMismatch(_) | TableIsMultimap(_) => {
                Self::Foreign
            }
            Corrupted(_) => Self::Damaged,
            Io(error)
                if matches!(error.kind(), io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidData) =>
            {
                Self::Damaged
            }
            Io(error) => Self::Io(error),
            other => Self::Io(io::Error::other(other.to_string())),
        }
    }
}

macro_rules! from_redb {
    ($($error:ident),*) => {$(
        impl From<redb::$error> for Fault {
            fn from(error: redb::$error) -> Self {
                redb::Error::from(error).into()
            }
        }
    )*};
}

from_redb!(CommitError, DatabaseError, StorageError, TableError, TransactionError);
