//! OPEN and CLOSE, and records as they lie in a file.

use std::ops::Range;

use super::Machine;
use crate::device::{
    Carriage, Channel, DeviceKind, DeviceView, Field, FileRecord, InputStatus, RecordFile, Transport,
};
use crate::host::{self, Access, Bytes, Errno, FileKind, Host, Opened, Opening, path_of};
use crate::lang::sqr::fault::{Fault, SqrResult};
use crate::lang::sqr::program::{Expr, Mode, Open, RecordFormat};
use crate::value::MAX_STRING_LENGTH;
use crate::value::display::displayable;

const FILE_NUMBERS: Range<i64> = 1..64_000;
const MOST_FILES: usize = 256;
/// The latest records that the Device pane can show, and about what each takes beyond its bytes.
const MOST_REMEMBERED: usize = 1000;
const RECORD_OVERHEAD: usize = 200;

#[derive(Clone)]
pub struct OpenFile {
    pub number: i64,
    pub name: Bytes,
    pub mode: Mode,
    pub length: usize,
    pub format: RecordFormat,
    /// How many records have been read or written.
    pub count: usize,
    channel: Channel,
    /// Kept only if somebody can look.
    records: Option<RecordFile>,
}

/// A channel to a file, at its end if it is to be added to.
pub fn connect(name: &[u8], mode: Mode, host: &mut Host) -> host::Outcome<Channel> {
    let opening = match mode {
        Mode::Reading => Opening::existing(Access::Read),
        Mode::Writing | Mode::Append => {
            Opening { access: Access::Write, create: true, truncate: mode == Mode::Writing }
        }
    };
    let Opened { handle, facts } = host.open(&path_of(name), opening)?;
    let transport = match facts.kind {
        FileKind::Directory => return host.close(handle).and(Err(Errno::IS_DIRECTORY)),
        FileKind::Regular => {
            Transport::File { handle, offset: if mode == Mode::Append { facts.length } else { 0 } }
        }
        FileKind::Fifo | FileKind::Special => Transport::socket(handle),
    };
    Ok(Channel::new(host, transport))
}

impl OpenFile {
    pub fn view(&self) -> DeviceView {
        let carriage = Carriage { y: self.count, ..Carriage::new(self.length, 0, false) };
        DeviceView {
            record_length: (self.format == RecordFormat::FixedNoLf).then_some(self.length),
            file: self.records.clone(),
            ..self.channel.view(&self.name, DeviceKind::File, &carriage)
        }
    }

    /// About the bytes that it keeps alive and the files of a later moment do not.
    pub fn weight_beyond(&self, later: &[Self]) -> usize {
        let same = later.iter().find(|later| later.number == self.number && later.count >= self.count);
        let replaced = same.map_or(self.count, |same| same.count - self.count).min(MOST_REMEMBERED);
        size_of::<Self>()
            + self.channel.buffered().len()
            + replaced * (RECORD_OVERHEAD + self.channel.logged().unwrap_or(0) / self.count.max(1))
    }

    pub fn trouble(&self, verb: &'static str, cause: Errno) -> Fault {
        Fault::Transfer { verb, name: displayable(&self.name), cause }
    }

    /// Notes a record that is about to pass through the channel.
    fn remember(&mut self, bytes: &[u8], fields: &[Field], logged: Option<usize>) {
        self.count += 1;
        if let Some(records) = &mut self.records {
            records.push(FileRecord { bytes: bytes.into(), fields: Some(fields.into()), logged });
            records.trim(MOST_REMEMBERED as u64);
        }
    }

    pub fn write_record(
        &mut self,
        mut record: Vec<u8>,
        fields: &[Field],
        host: &mut Host,
    ) -> host::Outcome<()> {
        if self.format == RecordFormat::FixedNoLf {
            record.resize(self.length, b' ');
        }
        let (length, logged) = (record.len(), self.channel.logged());
        record.extend((self.format != RecordFormat::FixedNoLf).then_some(b'\n'));
        self.channel.write(host, &record)?;
        self.remember(&record[..length], fields, logged);
        Ok(())
    }

    /// The next record, which is `None` at the end. `binary` tells where the reader expects numbers.
    pub fn read_record(
        &mut self,
        fields: &[Field],
        binary: &[Range<usize>],
        host: &mut Host,
    ) -> host::Outcome<ReadResult> {
        let mut is_all = false;
        let (length, taken) = loop {
            match self.extent(self.channel.buffered(), binary, is_all) {
                Some((_, 0)) => return Ok(ReadResult::End),
                Some(extent) => break extent,
                None => match self.channel.fill(host)? {
                    InputStatus::More => {}
                    InputStatus::NotYet => return Ok(ReadResult::NotYet),
                    InputStatus::End => is_all = true,
                },
            }
        };
        let record = self.channel.buffered()[..length.min(self.length)].to_vec();
        self.remember(&record, fields, self.channel.logged());
        self.channel.consume(host, taken);
        Ok(ReadResult::Record(record))
    }

    /// The length of the first record in `bytes`, without its line end and with it, if that can be told yet.
    fn extent(&self, bytes: &[u8], binary: &[Range<usize>], is_all: bool) -> Option<(usize, usize)> {
        let rest = (is_all || bytes.len() > MAX_STRING_LENGTH + 2).then_some((bytes.len(), bytes.len()));
        let is_text = |at: &usize| !binary.iter().any(|field| field.contains(at));
        match self.format {
            RecordFormat::FixedNoLf if bytes.len() >= self.length => return Some((self.length, self.length)),
            RecordFormat::FixedNoLf => return rest,
            RecordFormat::Fixed if bytes.len() < self.length + 2 && !is_all => return None,
            RecordFormat::Fixed | RecordFormat::Vary => {}
        }
        let Some(end) = memchr::memchr_iter(b'\n', bytes).find(is_text) else { return rest };
        // A line feed within a record of full length is data, if the record has other binary data.
        let is_odd =
            |at: usize| is_text(&at) && bytes[at].is_ascii_control() && !b"\n\r\t".contains(&bytes[at]);
        if self.format == RecordFormat::Fixed
            && end < self.length
            && bytes.get(self.length) == Some(&b'\n')
            && (0..self.length).any(is_odd)
        {
            return Some((self.length, self.length + 1));
        }
        let is_full = self.format == RecordFormat::Fixed && end == self.length;
        let has_return = !is_full && end > 0 && bytes[end - 1] == b'\r' && is_text(&(end - 1));
        Some((end - usize::from(has_return), end + 1))
    }
}

pub enum ReadResult {
    Record(Vec<u8>),
    /// A pipe has no whole record yet.
    NotYet,
    End,
}

impl Machine {
    pub(super) fn open(&mut self, open: &Open, host: &mut Host) -> SqrResult {
        let (name, number) = (self.text(&open.name, host)?, self.integer(&open.file, host)?);
        let length = self.integer(&open.length, host)?;
        if !FILE_NUMBERS.contains(&number) {
            return Err(Fault::FileNumber(number).at(open.file.location.as_ref()));
        } else if self.files.iter().any(|file| file.number == number) {
            return Err(Fault::AlreadyOpen(number).at(open.file.location.as_ref()));
        } else if !(1..=MAX_STRING_LENGTH as i64).contains(&length) {
            return Err(Fault::RecordLength(length).at(open.length.location.as_ref()));
        } else if self.files.len() == MOST_FILES {
            return Err(Fault::TooManyFiles.into());
        }
        let channel = match (connect(&name, open.mode, host), open.status) {
            (Ok(channel), _) => channel,
            (Err(_), Some(status)) => return self.set(status, -1),
            (Err(cause), None) => {
                return Err(Fault::Open { name: displayable(&name), cause }.at(open.name.location.as_ref()));
            }
        };
        let is_tail = channel.offset().is_some_and(|offset| offset > 0);
        let records = channel.logged().map(|_| RecordFile { is_tail, ..RecordFile::default() });
        let (mode, format, length) = (open.mode, open.format, length as usize);
        self.files.push(OpenFile { number, name, mode, length, format, count: 0, channel, records });
        open.status.map_or(Ok(()), |status| self.set(status, 0))
    }

    /// An index into `files`.
    pub fn file(&self, number: &Expr, host: &mut Host) -> SqrResult<usize> {
        let wanted = self.integer(number, host)?;
        let index = self.files.iter().position(|file| file.number == wanted);
        index.ok_or_else(|| Fault::NotOpen(wanted).at(number.location.as_ref()))
    }

    pub(super) fn close(&mut self, number: &Expr, host: &mut Host) -> SqrResult {
        let index = self.file(number, host)?;
        self.close_at(index, host)
    }

    fn close_at(&mut self, index: usize, host: &mut Host) -> SqrResult {
        let mut file = self.files.remove(index);
        file.channel.close(host).map_err(|cause| file.trouble("finish writing", cause).into())
    }

    pub(super) fn close_all(&mut self, host: &mut Host) -> SqrResult {
        (0..self.files.len()).rev().try_for_each(|index| self.close_at(index, host))
    }
}
