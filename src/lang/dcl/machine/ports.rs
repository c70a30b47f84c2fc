//! Where a record goes to or comes from: an open file, the terminal, or the procedure's own data lines.

use std::rc::Rc;

use super::Machine;
use crate::device::FileRecord;
use crate::host::{Host, LogId};
use crate::lang::dcl::files::{FileSpec, FoundFile, Mode, Store};
use crate::lang::dcl::messages::{FAC, FLK, IOP, OPENOUT};
use crate::lang::dcl::status::{DclResult, Fault, Message};
use crate::lang::dcl::value::Name;

const MOST_TRANSLATIONS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// Standard output.
    Output,
    /// Standard input and standard error.
    Terminal,
    /// The data lines after the command.
    Data,
    Null,
    /// An index into the open files.
    File(usize),
}

/// What ends a file's time of being open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// CLOSE.
    Procedure,
    /// The end of the level with this index, whose /OUTPUT it is.
    Level(usize),
    /// DEASSIGN.
    Definition,
    /// The end of the next program, which alone sees it.
    Utility,
}

/// What an opener lets others do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Share {
    Nothing,
    Read,
    Write,
}

#[derive(Clone)]
pub struct OpenFile {
    pub name: Name,
    pub owner: Owner,
    pub medium: Medium,
    pub mode: Mode,
    pub share: Share,
    pub log: Option<LogId>,
    pub logged: usize,
}

#[derive(Clone)]
pub enum Medium {
    Disk(Rc<FoundFile>, Box<Store>),
    /// An index into the mailboxes.
    Mailbox(usize),
    /// Another name for a device, or for a file that was opened earlier.
    Alias(Name),
}

impl Machine {
    /// What a logical name leads to, if that is open.
    pub fn port(&self, name: &Name) -> Option<Port> {
        let (mut name, mut files) = (name.clone(), &self.files[..]);
        for _ in 0..MOST_TRANSLATIONS {
            let is_it =
                |file: &OpenFile| file.name == name && (file.owner != Owner::Utility || self.is_in_utility);
            if let Some(index) = files.iter().rposition(is_it) {
                let Medium::Alias(other) = &files[index].medium else { return Some(Port::File(index)) };
                (name, files) = (other.clone(), &files[..index]);
                continue;
            }
            name = match &*name {
                "SYS$OUTPUT" | "_STDOUT:" => return Some(Port::Output),
                "SYS$ERROR" | "SYS$COMMAND" | "TT" | "_TT:" => return Some(Port::Terminal),
                "NL:" => return Some(Port::Null),
                _ => match self.logical(&name, None) {
                    Some(logical) => device_name(&logical.values[0]),
                    None if &*name != "SYS$INPUT" => return None,
                    None if self.level().top().is_typed() => return Some(Port::Terminal),
                    None => return Some(Port::Data),
                },
            };
        }
        None
    }

    /// The same, for what stands where a file's name could.
    pub fn port_named(&self, text: &str) -> Option<Port> {
        self.port(&device_name(text))
    }

    pub(super) fn mailbox_named(&self, text: &str) -> Option<usize> {
        let meaning = |name: &String| Some(self.logical(name.trim_end_matches(':'), None)?.values[0].clone());
        let mut names = std::iter::successors(Some(text.to_owned()), meaning).take(MOST_TRANSLATIONS);
        names.find_map(|name| self.mailboxes.iter().position(|it| it.device == name.trim_matches([':', '_'])))
    }

    /// Opens what `text` names, as a device if it is one.
    pub(super) fn attach(
        &mut self,
        host: &mut Host,
        name: Name,
        text: &str,
        request: Request,
    ) -> DclResult<()> {
        let Request { mode, share, owner, kind, effect } = request;
        let mut log = None;
        let medium = if let Some(mailbox) = self.mailbox_named(text) {
            log = host.start_log();
            Medium::Mailbox(mailbox)
        } else if self.port_named(text).is_some() {
            Medium::Alias(device_name(text))
        } else {
            let defaults = &FileSpec::of_kind(kind);
            let file = match mode {
                Mode::Write => self.fresh(host, text, defaults, effect)?,
                _ => self.existing(host, text, defaults, effect)?,
            };
            log = host.start_log();
            let store = self
                .unlocked(&file, mode, share)
                .and_then(|()| Store::open(host, &file.path, mode, log.is_some()));
            let unnumbered = || FileSpec { version: None, ..file.spec.clone() };
            let store = store.map_err(|fault| fault.under(effect, unnumbered()))?;
            Medium::Disk(file.into(), store.into())
        };
        self.files.push(OpenFile { name, owner, medium, mode, share, log, logged: 0 });
        Ok(())
    }

    /// Fails if this use of a file and an earlier one that goes on do not allow each other.
    pub(super) fn unlocked(&self, file: &FoundFile, mode: Mode, share: Share) -> DclResult<()> {
        let need = |mode| if mode == Mode::Read { Share::Read } else { Share::Write };
        let clashes = |open: &OpenFile| {
            matches!(&open.medium, Medium::Disk(other, _) if other.is(file))
                && (open.share < need(mode) || share < need(open.mode))
        };
        if self.files.iter().any(clashes) { Err(FLK.into()) } else { Ok(()) }
    }

    /// Sends SYS$OUTPUT or SYS$ERROR elsewhere.
    pub(super) fn redirect(
        &mut self,
        host: &mut Host,
        stream: &str,
        text: &str,
        owner: Owner,
    ) -> DclResult<()> {
        let kind = if owner == Owner::Definition { "LOG" } else { "LIS" };
        let request = Request { mode: Mode::Write, share: Share::Read, owner, kind, effect: OPENOUT };
        self.attach(host, Name::exact(stream), text, request)
    }

    /// For files that the procedure does not close itself, so that no command is there to fail.
    pub(super) fn close_all(&mut self, host: &mut Host, is_done: impl Fn(&OpenFile) -> bool) {
        for file in self.files.extract_if(.., |file| is_done(file)).collect::<Vec<_>>() {
            let name = file.name.clone();
            if let Err(fault) = file.close(host) {
                host.note_loss(&*name, &fault);
                self.tell(host, &fault);
            }
        }
    }

    pub(super) fn put(&mut self, host: &mut Host, port: Port, record: &[u8]) -> DclResult<()> {
        match port {
            Port::Output => self.terminal.write_output(host, &[record, b"\n"].concat())?,
            Port::Terminal => self.terminal.write_error(host, &[record, b"\n"].concat()),
            Port::Data => return Err(FAC.into()),
            Port::Null => {}
            Port::File(index) => {
                let file = &mut self.files[index];
                match (file.mode, &file.medium) {
                    (Mode::Read, _) => return Err(FAC.into()),
                    (_, Medium::Mailbox(mailbox)) => self.mailboxes[*mailbox].write(record)?,
                    _ => file.store(host)?.write(host, record)?,
                }
                self.note_passage(host, index, record);
            }
        }
        Ok(())
    }

    /// Logs the record that has just passed through an open file, and ties the file's current record to the log.
    pub(super) fn note_passage(&mut self, host: &mut Host, index: usize, record: &[u8]) {
        let file = &mut self.files[index];
        let Some(log) = file.log else { return };
        host.record(log, file.logged, &[record, b"\n"].concat());
        let logged = Some(file.logged);
        file.logged += record.len() + 1;
        self.amend_current(index, |current| current.logged = logged);
    }

    pub(super) fn amend_current(&mut self, index: usize, amend: impl FnOnce(&mut FileRecord)) {
        let records = match &mut self.files[index].medium {
            Medium::Disk(_, store) => store.records_mut(),
            Medium::Mailbox(mailbox) => &mut self.mailboxes[*mailbox].queue,
            Medium::Alias(_) => return,
        };
        let current = records.current.clone();
        current.and_then(|slot| records.records.get_mut(&slot)).map(amend);
    }

    /// Writes a line to SYS$OUTPUT.
    pub(super) fn print(&mut self, host: &mut Host, line: impl AsRef<[u8]>) -> DclResult<()> {
        self.put(host, self.stream("SYS$OUTPUT"), line.as_ref())
    }

    fn stream(&self, name: &str) -> Port {
        self.port(&Name::exact(name)).unwrap_or(Port::Null)
    }

    /// Prints a message on SYS$OUTPUT. That of a failure goes to SYS$ERROR too, if that is another place.
    pub(super) fn tell(&mut self, host: &mut Host, fault: &Fault) {
        let (output, error) = (self.stream("SYS$OUTPUT"), self.stream("SYS$ERROR"));
        let is_one_place =
            output == error || (output, error) == (Port::Output, Port::Terminal) && host.console().is_joined;
        self.put_message(host, output, fault);
        if fault.status().severity().is_some() && !is_one_place {
            self.put_message(host, error, fault);
        }
    }

    /// For a failure that zstep reports itself: a log file should still show it.
    pub(super) fn log_message(&mut self, host: &mut Host, fault: &Fault) {
        if let port @ Port::File(_) = self.stream("SYS$OUTPUT") {
            self.put_message(host, port, fault);
        }
    }

    fn put_message(&mut self, host: &mut Host, port: Port, fault: &Fault) {
        for line in fault.lines(self.message_parts).into_iter().filter(|_| !fault.is_printed()) {
            // There is nowhere left to say that a message could not be written.
            self.put(host, port, line.as_bytes()).ok();
        }
    }
}

/// How to open a file.
pub(super) struct Request {
    pub mode: Mode,
    pub share: Share,
    pub owner: Owner,
    /// The default type.
    pub kind: &'static str,
    /// What a failure is told as.
    pub effect: Message,
}

impl OpenFile {
    /// Its store on the disk, as others who share it have left it.
    pub(super) fn store(&mut self, host: &mut Host) -> DclResult<&mut Store> {
        let Medium::Disk(_, store) = &mut self.medium else { return Err(IOP.into()) };
        if self.share == Share::Write {
            store.refresh(host)?;
        }
        Ok(store)
    }

    pub(super) fn close(self, host: &mut Host) -> DclResult<()> {
        if let Medium::Disk(_, store) = self.medium { store.close(host) } else { Ok(()) }
    }
}

/// The name under which [`Machine::port`] knows a device.
fn device_name(text: &str) -> Name {
    let name = Name::folded(text);
    match name.trim_start_matches('_').split_once(':') {
        Some(("NL" | "NLA0", _)) => Name::exact("NL:"),
        Some((device, "")) if !name.starts_with('_') => Name::exact(device),
        _ => name,
    }
}
