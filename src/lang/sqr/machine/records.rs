//! WRITE and READ: between values and the fields of a record.

use std::time::Duration;

use super::files::{OpenFile, ReadResult};
use super::{Flow, Machine};
use crate::device::{Field, FieldKind};
use crate::host::{Errno, Host};
use crate::lang::sqr::fault::{Fault, SqrResult};
use crate::lang::sqr::program::{Expr, Mode, RecordField, RecordFormat, Target, Transfer};
use crate::lang::sqr::symbols::{Reserved, Slot};
use crate::lang::sqr::values::{Number, Value};
use crate::target::{Stop, Wait};
use crate::value::MAX_STRING_LENGTH;

/// How soon to look again at a pipe that has no whole record.
const RETRY: Duration = Duration::from_millis(20);

impl Machine {
    pub(super) fn write(&mut self, transfer: &Transfer<Expr>, host: &mut Host) -> SqrResult {
        let (index, record, fields) = self.compose(transfer, host)?;
        if transfer.status.is_some() {
            // The host then writes at once, so the status is this record's own.
            host.flush();
        }
        let outcome = self.files[index].write_record(record, &fields, host);
        self.conclude(outcome.err(), transfer.status, "write", index)
    }

    /// The file that a WRITE means, the record that it would write, and that record's fields.
    pub fn compose(
        &self,
        transfer: &Transfer<Expr>,
        host: &mut Host,
    ) -> SqrResult<(usize, Vec<u8>, Vec<Field>)> {
        let index = self.file(&transfer.file, host)?;
        let file = &self.files[index];
        if file.mode == Mode::Reading {
            return Err(Fault::NotForWriting(file.number).at(transfer.file.location.as_ref()));
        }
        let (mut record, mut fields) = (Vec::new(), Vec::with_capacity(transfer.fields.len()));
        for field in &transfer.fields {
            let (start, value) = (record.len(), self.value(&field.item, host)?);
            let length = self.length_of(field, file, host)?;
            if field.is_binary {
                let bytes = to_binary(value.number()?, length.unwrap_or_default());
                record.extend(bytes.map_err(|fault| fault.at(Some(&field.location)))?);
            } else {
                record.extend_from_slice(&value.brief_text(&self.formats));
                record.resize(length.map_or(record.len(), |length| start + length), b' ');
            }
            fields.push(Field { start, kind: kind_of(field) });
        }
        check_total(record.len(), file)?;
        Ok((index, record, fields))
    }

    fn length_of<T>(
        &self,
        field: &RecordField<T>,
        file: &OpenFile,
        host: &mut Host,
    ) -> SqrResult<Option<usize>> {
        let Some(length) = &field.length else { return Ok(None) };
        let given = self.integer(length, host)?;
        let fault = match usize::try_from(given) {
            Ok(length @ (0 | 3 | 5..)) if field.is_binary => Fault::BinaryLength(length),
            Ok(_) if field.is_binary && file.format == RecordFormat::Vary => Fault::BinaryInVary(file.number),
            Ok(length @ ..=MAX_STRING_LENGTH) => return Ok(Some(length)),
            _ => Fault::FieldLength(given),
        };
        Err(fault.at(Some(&field.location)))
    }

    pub(super) fn read(&mut self, transfer: &Transfer<Target>, host: &mut Host) -> Flow {
        let index = self.file(&transfer.file, host)?;
        let file = &self.files[index];
        if file.mode != Mode::Reading {
            return Err(Fault::NotForReading(file.number).at(transfer.file.location.as_ref()));
        }
        let (mut fields, mut binary, mut end) =
            (Vec::with_capacity(transfer.fields.len() + 1), Vec::new(), 0);
        for field in &transfer.fields {
            let start = end;
            end += self.length_of(field, file, host)?.unwrap_or_default();
            fields.push(Field { start, kind: kind_of(field) });
            binary.extend(field.is_binary.then_some(start..end));
        }
        if end < file.length {
            fields.push(Field { start: end, kind: FieldKind::Text });
        }
        let arrival = self.files[index].read_record(&fields, &binary, host);
        match &arrival {
            Ok(ReadResult::NotYet) if host.take_interrupt() => return Err(Fault::Interrupted.into()),
            Ok(ReadResult::NotYet) => {
                self.frame().next -= 1;
                return Ok(Some(Stop::Waiting(Wait { retry: Some(RETRY), ..Wait::default() })));
            }
            Ok(ReadResult::Record(record)) => {
                for (index, field) in transfer.fields.iter().enumerate() {
                    let [from, to] = [index, index + 1]
                        .map(|at| fields.get(at).map_or(end, |it| it.start).min(record.len()));
                    self.put_in(&field.item, value_of(&record[from..to], field.is_binary), host)?;
                }
            }
            Ok(ReadResult::End) | Err(_) => {}
        }
        self.note(Reserved::EndFile, matches!(arrival, Ok(ReadResult::End)));
        self.conclude(arrival.err(), transfer.status, "read", index).map(|()| None)
    }

    fn conclude(
        &mut self,
        trouble: Option<Errno>,
        status: Option<Slot>,
        verb: &'static str,
        file: usize,
    ) -> SqrResult {
        match (status, trouble) {
            (Some(status), _) => self.set(status, trouble.map_or(0, |cause| i64::from(cause.errno()))),
            (None, Some(cause)) => Err(self.files[file].trouble(verb, cause).into()),
            (None, None) => Ok(()),
        }
    }
}

fn kind_of<T>(field: &RecordField<T>) -> FieldKind {
    if field.is_binary { FieldKind::Integer } else { FieldKind::Text }
}

fn check_total(length: usize, file: &OpenFile) -> Result<(), Fault> {
    if length > file.length {
        Err(Fault::LongRecord { file: file.number, length, most: file.length })
    } else {
        Ok(())
    }
}

/// The integer part, which may be signed or unsigned, in this machine's byte order.
fn to_binary(number: Number, length: usize) -> Result<Vec<u8>, Fault> {
    let (integer, span) = (number.truncated(), 1_i64 << (8 * length));
    if !(-span / 2..span).contains(&integer) {
        return Err(Fault::BinaryRange { number: number.to_string(), length });
    }
    let mut bytes = integer.to_le_bytes()[..length].to_vec();
    if cfg!(target_endian = "big") {
        bytes.reverse();
    }
    Ok(bytes)
}

/// A single byte is unsigned, so that it reads as a character's code.
fn value_of(bytes: &[u8], is_binary: bool) -> Value {
    match *bytes {
        _ if !is_binary => {
            bytes[..bytes.iter().rposition(|byte| *byte != b' ').map_or(0, |last| last + 1)].into()
        }
        [byte] => i64::from(byte).into(),
        [a, b] => i64::from(i16::from_ne_bytes([a, b])).into(),
        [a, b, c, d] => i64::from(i32::from_ne_bytes([a, b, c, d])).into(),
        _ => Value::Null,
    }
}
