//! A sequential file that is plain text, with a line for each record.

use super::fault;
use super::store::piece;
use crate::device::{FileRecord, RecordFile, Slot};
use crate::host::{Bytes, Handle, Host};
use crate::lang::dcl::messages::{CUR, NEF, RSZ};
use crate::lang::dcl::status::DclResult;

#[derive(Clone)]
pub struct Sequential {
    pub(super) handle: Handle,
    /// Bytes of the file from `buffered` on.
    buffer: Bytes,
    buffered: u64,
    /// The offset of the record pointer, and how many records lie before it.
    pointer: u64,
    passed: u64,
    length: u64,
    /// Whether the line before the pointer lacks its line feed.
    is_line_open: bool,
    /// Whether the pointer stays at the end, whoever else writes.
    is_append: bool,
    /// The offset and length of the record that was just read.
    held: Option<(u64, usize)>,
    is_shown: bool,
    pub(super) shown: RecordFile,
}

impl Sequential {
    /// `start` is the file's first piece.
    pub fn open(
        host: &mut Host,
        handle: Handle,
        start: Bytes,
        length: u64,
        is_append: bool,
        is_shown: bool,
    ) -> DclResult<Self> {
        let mut file = Self {
            handle,
            buffer: start,
            buffered: 0,
            pointer: 0,
            passed: 0,
            length,
            is_line_open: false,
            is_append,
            held: None,
            is_shown,
            shown: RecordFile::default(),
        };
        file.shown.is_tail = is_append && length > file.buffer.len() as u64;
        if !file.shown.is_tail {
            file.show_ahead();
        }
        if is_append && length > 0 {
            (file.pointer, file.passed) = (length, file.shown.last_number());
            file.is_line_open = !piece(host, handle, length - 1)?.starts_with(b"\n");
        }
        Ok(file)
    }

    pub fn refresh(&mut self, host: &mut Host) -> DclResult<()> {
        self.length = host.length(self.handle).map_err(fault)?;
        self.buffer = Bytes::default();
        if self.is_append && self.pointer != self.length {
            (self.pointer, self.is_line_open) = (self.length, false);
        }
        Ok(())
    }

    fn ahead(&self) -> &[u8] {
        self.buffer.get((self.pointer - self.buffered) as usize..).unwrap_or_default()
    }

    /// Lets the debugger see the whole records that have been fetched and not yet read.
    fn show_ahead(&mut self) {
        if !self.is_shown {
            return;
        }
        let has_all = self.buffered + self.buffer.len() as u64 >= self.length;
        let lines = self
            .ahead()
            .split_inclusive(|byte| *byte == b'\n')
            .filter(|line| has_all || line.ends_with(b"\n"));
        let records: Vec<_> = lines.map(|line| FileRecord::plain(record_of(line).into())).collect();
        for (record, number) in records.into_iter().zip(self.passed + 1..) {
            self.shown.store(&Slot::numbered(number), record);
        }
    }

    pub fn read(&mut self, host: &mut Host) -> DclResult<Option<Bytes>> {
        if !self.ahead().contains(&b'\n') {
            let mut bytes = self.ahead().to_vec();
            loop {
                let more = piece(host, self.handle, self.pointer + bytes.len() as u64)?;
                bytes.extend(&*more);
                if more.is_empty() || more.contains(&b'\n') {
                    break;
                }
            }
            (self.buffer, self.buffered) = (bytes.into(), self.pointer);
            self.show_ahead();
        }
        self.held = None;
        let Some(line) = self.ahead().split_inclusive(|byte| *byte == b'\n').next() else { return Ok(None) };
        let (record, length, is_open) = (Bytes::from(record_of(line)), line.len(), !line.ends_with(b"\n"));
        (self.held, self.is_line_open) = (Some((self.pointer, record.len())), is_open);
        (self.pointer, self.passed) = (self.pointer + length as u64, self.passed + 1);
        self.show(&record);
        Ok(Some(record))
    }

    pub fn write(&mut self, host: &mut Host, record: &[u8]) -> DclResult<()> {
        if self.pointer < self.length {
            return Err(NEF.into());
        }
        let line = [if self.is_line_open { &b"\n"[..] } else { b"" }, record, b"\n"].concat();
        host.write_at(self.handle, self.pointer, &line).map_err(fault)?;
        (self.pointer, self.passed) = (self.pointer + line.len() as u64, self.passed + 1);
        (self.length, self.is_line_open, self.held) = (self.pointer, false, None);
        self.show(record);
        Ok(())
    }

    pub fn update(&mut self, host: &mut Host, record: &[u8]) -> DclResult<()> {
        let (offset, length) = self.held.ok_or(CUR)?;
        if length != record.len() {
            return Err(RSZ.into());
        }
        host.write_at(self.handle, offset, record).map_err(fault)?;
        self.held = None;
        self.show(record);
        Ok(())
    }

    /// Marks the record before the pointer.
    fn show(&mut self, record: &[u8]) {
        if self.is_shown {
            self.shown.put(Slot::numbered(self.passed), FileRecord::plain(record.into()));
        }
    }
}

fn record_of(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r\n").or_else(|| line.strip_suffix(b"\n")).unwrap_or(line)
}
