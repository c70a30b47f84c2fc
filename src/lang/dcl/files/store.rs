//! An open file on the disk, whatever its organization.

use std::io::ErrorKind;
use std::path::Path;

use super::Layout;
use super::sequential::Sequential;
use super::structured::{MAGIC, Structured};
use crate::device::RecordFile;
use crate::host::{Access, Bytes, Errno, Handle, Host, Opening, Received};
use crate::lang::dcl::messages::{FEX, FNF, INSFMEM, IOP, PRV, WER};
use crate::lang::dcl::status::{DclResult, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    /// A new, empty file.
    Write,
    /// Reading and writing, from the start.
    Update,
    Append,
}

/// Which record a keyed READ wants.
#[derive(Clone, Copy, Debug)]
pub struct KeyLookup<'a> {
    pub key: &'a [u8],
    pub relation: Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone)]
pub enum Store {
    Text(Sequential),
    Structured(Structured),
}

impl Store {
    /// With `is_shown`, a text file keeps its records for the debugger.
    pub fn open(host: &mut Host, path: &Path, mode: Mode, is_shown: bool) -> DclResult<Self> {
        let access = if mode == Mode::Read { Access::Read } else { Access::Both };
        let is_new = mode == Mode::Write;
        let opened = host.open(path, Opening { access, create: is_new, truncate: is_new }).map_err(fault)?;
        let (handle, length, is_append) = (opened.handle, opened.facts.length, mode == Mode::Append);
        let store = piece(host, handle, 0).and_then(|start| match start.starts_with(MAGIC) {
            true => Structured::open(host, handle, is_append).map(Self::Structured),
            false => Sequential::open(host, handle, start, length, is_append, is_shown).map(Self::Text),
        });
        store.inspect_err(|_| _ = host.close(handle))
    }

    pub fn create(host: &mut Host, path: &Path, layout: &Layout) -> DclResult<()> {
        let header = if layout.is_text() { Vec::new() } else { Structured::header(layout) };
        host.write_file(path, &header).map_err(fault)
    }

    pub fn layout(&self) -> Layout {
        if let Self::Structured(file) = self { Layout::clone(&file.layout) } else { Layout::default() }
    }

    pub fn records(&self) -> &RecordFile {
        match self {
            Self::Text(file) => &file.shown,
            Self::Structured(file) => &file.file,
        }
    }

    pub fn records_mut(&mut self) -> &mut RecordFile {
        match self {
            Self::Text(file) => &mut file.shown,
            Self::Structured(file) => &mut file.file,
        }
    }

    /// Takes in what others who share the file have written.
    pub fn refresh(&mut self, host: &mut Host) -> DclResult<()> {
        match self {
            Self::Text(file) => file.refresh(host),
            Self::Structured(file) => file.load(host),
        }
    }

    /// The next record, or `None` at the end.
    pub fn read(&mut self, host: &mut Host) -> DclResult<Option<Bytes>> {
        match self {
            Self::Text(file) => file.read(host),
            Self::Structured(file) => Ok(file.read()),
        }
    }

    pub fn write(&mut self, host: &mut Host, record: &[u8]) -> DclResult<()> {
        match self {
            Self::Text(file) => file.write(host, record),
            Self::Structured(file) => file.write(host, record),
        }
    }

    /// Replaces the record that was just read.
    pub fn update(&mut self, host: &mut Host, record: &[u8]) -> DclResult<()> {
        match self {
            Self::Text(file) => file.update(host, record),
            Self::Structured(file) => file.update(host, record),
        }
    }

    /// For what a text file cannot do.
    pub fn structured(&mut self) -> DclResult<&mut Structured> {
        if let Self::Structured(file) = self { Ok(file) } else { Err(IOP.into()) }
    }

    pub fn close(self, host: &mut Host) -> DclResult<()> {
        let handle = match self {
            Self::Text(file) => file.handle,
            Self::Structured(file) => file.handle,
        };
        host.close(handle).map_err(fault)
    }
}

/// Some bytes from `offset` on. There are none at the end of the file.
pub(super) fn piece(host: &mut Host, handle: Handle, offset: u64) -> DclResult<Bytes> {
    if host.take_shortage_reading(handle, offset) {
        return Err(INSFMEM.into());
    }
    Ok(if let Received::Data(bytes) = host.read_at(handle, offset).map_err(fault)? {
        bytes
    } else {
        Bytes::default()
    })
}

pub(super) fn rest(host: &mut Host, handle: Handle, mut offset: u64) -> DclResult<Vec<u8>> {
    // One buffer that doubles could outgrow the memory before a shortage shows.
    let mut pieces = Vec::new();
    loop {
        match piece(host, handle, offset)? {
            more if more.is_empty() => return Ok(pieces.concat()),
            more => offset += pieces.push_mut(more).len() as u64,
        }
    }
}

/// Copies a file byte for byte.
pub fn copy(host: &mut Host, from: &Path, to: &Path) -> DclResult<()> {
    let handle = host.open(from, Opening::existing(Access::Read)).map_err(fault)?.handle;
    let bytes = rest(host, handle, 0);
    host.close(handle).map_err(fault)?;
    host.write_file(to, &bytes?).map_err(fault)
}

pub fn fault(error: Errno) -> Fault {
    match error.kind() {
        ErrorKind::NotFound => FNF,
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => PRV,
        ErrorKind::AlreadyExists | ErrorKind::DirectoryNotEmpty => FEX,
        ErrorKind::IsADirectory => IOP,
        _ => WER,
    }
    .about("the file")
}
