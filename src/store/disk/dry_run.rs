//! A file whose writes stay in memory, on which redb can try a recovery without changing anything.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Mutex, MutexGuard, PoisonError};

use redb::{BackendError, StorageBackend};

#[derive(Debug)]
pub struct DryRunBackend(Mutex<OverlaidFile>);

#[derive(Debug)]
struct OverlaidFile {
    file: File,
    length: u64,
    /// Oldest first. A recovery makes few.
    writes: Vec<(u64, Vec<u8>)>,
}

impl DryRunBackend {
    pub fn of(file: &File) -> io::Result<Self> {
        let file = file.try_clone()?;
        Ok(Self(Mutex::new(OverlaidFile { length: file.metadata()?.len(), file, writes: Vec::new() })))
    }

    fn state(&self) -> MutexGuard<'_, OverlaidFile> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl StorageBackend for DryRunBackend {
    fn len(&self) -> Result<u64, BackendError> {
        Ok(self.state().length)
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        let mut state = self.state();
        let end = offset.saturating_add(out.len() as u64);
        if end > state.length {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        state.file.seek(SeekFrom::Start(offset))?;
        (&state.file).chain(io::repeat(0)).read_exact(out)?;
        for (start, bytes) in state.writes.iter().filter(|(start, _)| *start < end) {
            let source = bytes.get(offset.saturating_sub(*start) as usize..).unwrap_or_default();
            let target = &mut out[start.saturating_sub(offset) as usize..];
            target.iter_mut().zip(source).for_each(|(target, source)| *target = *source);
        }
        Ok(())
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        self.state().length = length;
        Ok(())
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        Ok(())
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), BackendError> {
        self.state().writes.push((offset, bytes.to_vec()));
        Ok(())
    }
}
