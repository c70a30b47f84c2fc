//! OPEN, READ, WRITE, CLOSE and INQUIRE.

use std::time::Duration;

use super::ports::{Owner, Request, Share};
use super::terminal::Answer;
use super::{Machine, Medium, Next, Port, Table};
use crate::device::{Field, FieldKind};
use crate::host::{Bytes, Host};
use crate::lang::dcl::files::{KeyLookup, Mode, Relation};
use crate::lang::dcl::messages::{
    BADPARAM, BUFOVF, CONFLICT, EOF, FAC, IOP, IVSYMB, NOREADER, NOWRITER, OPENIN, OPENOUT, RTB, TKNOVF, TMO,
    UNDFIL,
};
use crate::lang::dcl::status::{DclResult, Status};
use crate::lang::dcl::syntax::{Arguments, Form, Qualifier, SymbolScope, Write, choose, scan};
use crate::lang::dcl::value::{Name, Value, lossy};
use crate::target::Wait;

/// The longest item of a plain WRITE, and the buffer that the whole command has to be shorter than.
const LONGEST_ITEM: usize = 255;
const COMMAND_BUFFER: usize = 1024;

/// The longest record for READ and for WRITE/SYMBOL.
const RECORD_BUFFER: usize = 2048;

/// What a READ has come to.
enum ReadResult {
    Record(Bytes),
    Wait(Wait),
}

impl Machine {
    pub(super) fn open(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<Next> {
        let name = Name::folded(arguments.word(0).trim_end_matches(':'));
        let mode = match [Qualifier::Read, Qualifier::Write, Qualifier::Append].map(|it| arguments.has(it)) {
            [_, true, true] => return Err(CONFLICT.at(Qualifier::Write)),
            [_, _, true] => Mode::Append,
            [true, true, _] => Mode::Update,
            [false, true, _] => Mode::Write,
            _ => Mode::Read,
        };
        let share = match (arguments.setting(Qualifier::Share), arguments.text(Qualifier::Share)) {
            (_, Some(what)) if choose(&what, "READ WRITE")? == "READ" => Share::Read,
            (Some(true), _) => Share::Write,
            (None, _) if mode == Mode::Read => Share::Read,
            _ => Share::Nothing,
        };
        if self.opened(&name).is_some() {
            return Ok(Next::Done(Status::DCL));
        }
        let effect = if mode == Mode::Write { OPENOUT } else { OPENIN };
        let request = Request { mode, share, owner: Owner::Procedure, kind: "DAT", effect };
        let opened = self.attach(host, name.clone(), arguments.word(1), request).map(|()| {
            let meaning = match self.files.last().map(|file| &file.medium) {
                Some(Medium::Disk(file, _)) => file.spec.to_string(),
                Some(Medium::Mailbox(mailbox)) => format!("_{}:", self.mailboxes[*mailbox].device),
                _ => arguments.word(1).into(),
            };
            self.set_logical(&name, Table::Process, Some(&[meaning]));
            Next::Done(Status::SYSTEM)
        });
        self.or_label(opened, arguments)
    }

    fn opened(&self, name: &Name) -> Option<usize> {
        self.files.iter().position(|file| file.name == *name && file.owner == Owner::Procedure)
    }

    pub(super) fn close(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<Next> {
        let name = Name::folded(arguments.word(0).trim_end_matches(':'));
        let closed = match self.opened(&name) {
            Some(index) => {
                self.set_logical(&name, Table::Process, None);
                self.files.remove(index).close(host).map(|()| Status::RECORD)
            }
            None if arguments.has_no(Qualifier::Log)
                || name.starts_with("SYS$") && self.port(&name).is_some() =>
            {
                Ok(Status::DCL)
            }
            None => Err(UNDFIL.about(name)),
        };
        self.or_label(closed.map(Next::Done), arguments)
    }

    pub(super) fn write(&mut self, host: &mut Host, write: &Write) -> DclResult<Next> {
        let items =
            write.items.iter().map(|item| self.evaluate(host, item)).collect::<DclResult<Vec<_>>>()?;
        let written = self.write_items(host, write, &items).map(|()| Next::Done(Status::RECORD));
        self.or_label(written, &write.arguments)
    }

    fn write_items(&mut self, host: &mut Host, write: &Write, items: &[Value]) -> DclResult<()> {
        let port = self.port(&write.file).ok_or_else(|| UNDFIL.about(&write.file))?;
        let record = Self::record_of(write, items)?;
        let Port::File(index) = port else {
            return if write.arguments.has(Qualifier::Update) {
                Err(FAC.into())
            } else {
                self.put(host, port, &record)
            };
        };
        let file = &mut self.files[index];
        let waits = file.mode != Mode::Read && !write.arguments.has_no(Qualifier::Wait);
        match (write.arguments.has(Qualifier::Update), &file.medium) {
            (true, _) if file.mode == Mode::Read => return Err(FAC.into()),
            (true, _) => {
                file.store(host)?.update(host, &record)?;
                self.note_passage(host, index, &record);
            }
            (false, Medium::Mailbox(_)) if waits => return Err(NOREADER.about(&write.file)),
            (false, _) => self.put(host, port, &record)?,
        }
        if self.files[index].log.is_some() {
            let fields = self.fields(write, items);
            self.amend_current(index, |current| _ = current.fields.get_or_insert(fields.into()));
        }
        Ok(())
    }

    /// A field for each item that is not empty.
    fn fields(&self, write: &Write, items: &[Value]) -> Vec<Field> {
        let (mut fields, mut start) = (Vec::new(), 0);
        for (item, length) in write.items.iter().zip(items.iter().map(|value| value.bytes().len())) {
            let is_binary = matches!(&item.form, Form::Symbol(name)
                if self.tables().find_map(|(_, table)| table.find(name)).is_some_and(|(_, it)| it.is_binary));
            let kind =
                if is_binary && length <= size_of::<i64>() { FieldKind::Integer } else { FieldKind::Text };
            fields.extend((length > 0).then_some(Field { start, kind }));
            start += length;
        }
        fields
    }

    /// The items as one record, if that fits the buffers.
    pub fn record_of(write: &Write, items: &[Value]) -> DclResult<Vec<u8>> {
        let is_large = write.arguments.has(Qualifier::Symbol);
        let mut record = Vec::new();
        for item in items.iter().map(Value::bytes) {
            if item.len() > LONGEST_ITEM && !is_large {
                return Err(TKNOVF.at(lossy(&item[..LONGEST_ITEM - 1])));
            }
            record.extend(&*item);
        }
        let length = record.len();
        match is_large {
            true if length > RECORD_BUFFER => Err(BUFOVF
                .about(format!("The record has {length} bytes, and WRITE/SYMBOL takes {RECORD_BUFFER}. Split it."))),
            false if write.heading + length >= COMMAND_BUFFER => Err(BUFOVF.about(format!(
                "The command and its record of {length} bytes must stay under {COMMAND_BUFFER}. Use WRITE/SYMBOL."
            ))),
            _ => Ok(record),
        }
    }

    pub(super) fn read(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<Next> {
        let symbol = symbol_name(arguments.word(1))?;
        let read = self.read_record(host, arguments).and_then(|reading| match reading {
            ReadResult::Record(record) if record.len() > RECORD_BUFFER => Err(RTB.about(record.len())),
            ReadResult::Record(record) => {
                self.set_symbol(SymbolScope::Local, &symbol, Value::String(record), None);
                Ok(Next::Done(Status::DCL))
            }
            ReadResult::Wait(wait) => Ok(Next::Wait(wait)),
        });
        self.or_label(read, arguments)
    }

    fn read_record(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<ReadResult> {
        let name = Name::folded(arguments.word(0).trim_end_matches(':'));
        let port = self.port(&name).ok_or_else(|| UNDFIL.about(&name))?;
        let record = match port {
            Port::Null => None,
            Port::Data => self.data_lines().first().cloned(),
            Port::Output | Port::Terminal => {
                match self.terminal.ask(host, arguments.value(Qualifier::Prompt).unwrap_or(b"Data: "))? {
                    Answer::Line(line) => Some(line.into()),
                    Answer::NotYet => {
                        let waited = self.await_record(host, arguments, true);
                        return waited.inspect_err(|_| self.terminal.write_error(host, b"\n"));
                    }
                    Answer::End => None,
                }
            }
            Port::File(index) => {
                let record = match self.files[index].medium {
                    Medium::Mailbox(mailbox) => match self.mailboxes[mailbox].read() {
                        None if arguments.has(Qualifier::TimeOut) => {
                            return self.await_record(host, arguments, false);
                        }
                        None if !arguments.has_no(Qualifier::Wait) => return Err(NOWRITER.about(name)),
                        message => message,
                    },
                    _ => self.read_stored(host, index, arguments)?,
                };
                record.inspect(|record| self.note_passage(host, index, record))
            }
        };
        Ok(ReadResult::Record(record.ok_or(EOF)?))
    }

    fn await_record(&mut self, host: &mut Host, arguments: &Arguments, keys: bool) -> DclResult<ReadResult> {
        let limit = count(arguments, Qualifier::TimeOut)?.map(|seconds| Duration::from_secs(seconds as u64));
        let retry = limit.map(|limit| self.remaining(host, limit).ok_or(TMO)).transpose()?;
        Ok(ReadResult::Wait(Wait { keys, retry, ..Wait::default() }))
    }

    fn read_stored(
        &mut self,
        host: &mut Host,
        index: usize,
        arguments: &Arguments,
    ) -> DclResult<Option<Bytes>> {
        let (file, deletes) = (&mut self.files[index], arguments.has(Qualifier::Delete));
        if deletes && file.mode == Mode::Read {
            return Err(FAC.into());
        }
        let store = file.store(host)?;
        if deletes && !store.layout().can_delete() {
            return Err(IOP.into());
        }
        if let Some(key) = count(arguments, Qualifier::Index)? {
            store.structured()?.choose_index(key)?;
        }
        let relation =
            match choose(&arguments.text(Qualifier::Match).unwrap_or("EQ".into()), "EQ GE GT LE LT")? {
                "GE" => Relation::AtLeast,
                "GT" => Relation::Greater,
                "LE" => Relation::AtMost,
                "LT" => Relation::Less,
                _ => Relation::Equal,
            };
        let record = match arguments.value(Qualifier::Key) {
            Some(key) => Some(store.structured()?.find(KeyLookup { key, relation })?),
            None => store.read(host)?,
        };
        if deletes && record.is_some() {
            store.structured()?.delete(host)?;
        }
        Ok(record)
    }

    pub(super) fn inquire(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<Next> {
        let symbol = symbol_name(arguments.word(0))?;
        let text =
            if arguments.list(1).is_empty() { symbol.to_string() } else { arguments.list(1).join(",") };
        let prompt = text + if arguments.has_no(Qualifier::Punctuation) { "" } else { ": " };
        let answer = match self.terminal.ask(host, prompt.as_bytes())? {
            Answer::Line(line) => self.substituted(host, &line)?,
            Answer::NotYet => return Ok(Next::Wait(Wait { keys: true, ..Wait::default() })),
            Answer::End => Vec::new(),
        };
        let scope = if arguments.has(Qualifier::Global) { SymbolScope::Global } else { SymbolScope::Local };
        self.set_symbol(scope, &symbol, scan::tidied(scan::without_comment(&answer)).into(), None);
        Ok(Next::Done(Status::SYSTEM))
    }

    /// The lines that follow the running command as its input.
    pub(super) fn data_lines(&self) -> Vec<Bytes> {
        let level = self.level();
        let lines = level.statement().map_or(&[][..], |statement| &statement.data);
        lines.iter().map(|line| level.procedure.line(*line).into()).collect()
    }
}

fn symbol_name(word: &str) -> DclResult<Name> {
    if scan::is_symbol_name(word.as_bytes()) { Ok(Name::folded(word)) } else { Err(IVSYMB.at(word)) }
}

/// The value of a qualifier that takes a number.
pub(super) fn count(arguments: &Arguments, qualifier: Qualifier) -> DclResult<Option<usize>> {
    let parse = |text: String| {
        text.parse::<u16>().map(usize::from).map_err(|_| BADPARAM.about(format!("/{qualifier}={text}")))
    };
    arguments.text(qualifier).map(parse).transpose()
}
