//! A mailbox: a queue of records that lives as long as the run.

use crate::device::{FileRecord, RecordFile, Slot};
use crate::host::Bytes;
use crate::lang::dcl::messages::MBTOOSML;
use crate::lang::dcl::status::DclResult;
use crate::value::Direction;

#[derive(Clone)]
pub struct Mailbox {
    /// Such as `MBA1`.
    pub device: String,
    /// The length of the longest message allowed.
    size: usize,
    written: u64,
    /// The messages that have not been read.
    pub queue: RecordFile,
}

impl Mailbox {
    pub fn new(number: usize, size: usize) -> Self {
        Self { device: format!("MBA{number}"), size, written: 0, queue: RecordFile::default() }
    }

    pub fn write(&mut self, message: &[u8]) -> DclResult<()> {
        if message.len() > self.size {
            return Err(MBTOOSML.into());
        }
        self.written += 1;
        self.queue.put(Slot::numbered(self.written), FileRecord::plain(message.into()));
        Ok(())
    }

    pub fn read(&mut self) -> Option<Bytes> {
        let oldest = self.queue.records.next(None, Direction::Forward)?.0.clone();
        let message = self.queue.records.remove(&oldest)?;
        self.queue.current = Some(oldest);
        Some(message.bytes)
    }
}
