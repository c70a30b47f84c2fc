//! The commands that VMS runs a program for: CREATE, TYPE, COPY, APPEND, DELETE, PURGE, RENAME, DIRECTORY, SEARCH.

use memchr::memmem;

use super::ports::{Owner, Request, Share};
use super::records::count;
use super::{Machine, Medium, Next, Port, Table};
use crate::host::{Bytes, Host};
use crate::lang::dcl::files::{FileSpec, FoundFile, Layout, Mailbox, Mode, Store, Version, copy};
use crate::lang::dcl::messages::{DELVER, INSFPRM, IOP, NOFILES, NOLOGNAM, NOMATCHES, Utility};
use crate::lang::dcl::status::{DclResult, Fault, Message, Status};
use crate::lang::dcl::syntax::{Arguments, Qualifier, Verb, choose};
use crate::lang::dcl::value::{Name, lossy};

/// The name under which a utility has its output open. No logical name can be like it.
const OUTPUT: &str = "utility output";

/// The width of a column of DIRECTORY.
const COLUMN: usize = 20;

/// One thing that a utility reads.
enum Input {
    File(FoundFile),
    Port(Port),
}

impl Machine {
    pub(super) fn run_utility(
        &mut self,
        host: &mut Host,
        verb: Verb,
        arguments: &Arguments,
    ) -> DclResult<Next> {
        if verb == Verb::Delete && arguments.has(Qualifier::Symbol) {
            return self.delete_symbol(arguments).map(|()| Next::Done(Status::DCL));
        }
        if arguments.has(Qualifier::Confirm) {
            return Err(Fault::refusal(format!("{verb}/CONFIRM")));
        }
        self.is_in_utility = true;
        let mut run = Run { machine: self, host, arguments, status: Status::SYSTEM };
        let outcome = run.perform(verb);
        let status = run.status;
        // The message goes where the utility's output does.
        let outcome = outcome.map_err(|fault| match self.has_redirected_errors() && !fault.is_refusal() {
            true => {
                self.tell(host, &fault);
                fault.silenced()
            }
            false => fault,
        });
        self.end_utility(host);
        outcome.map(|()| Next::Done(status))
    }

    fn has_redirected_errors(&self) -> bool {
        self.files.iter().any(|file| file.owner == Owner::Utility && &*file.name != OUTPUT)
    }

    /// What was defined /USER_MODE has had its turn.
    pub(super) fn end_utility(&mut self, host: &mut Host) {
        self.is_in_utility = false;
        self.close_all(host, |file| file.owner == Owner::Utility);
        self.empty_table(host, Table::User);
    }
}

/// One run of a utility.
struct Run<'a> {
    machine: &'a mut Machine,
    host: &'a mut Host,
    arguments: &'a Arguments,
    status: Status,
}

impl Run<'_> {
    fn perform(&mut self, verb: Verb) -> DclResult<()> {
        if let Some(output) = self.arguments.text(Qualifier::Output) {
            self.machine.redirect(self.host, "SYS$OUTPUT", &output, Owner::Utility)?;
        }
        match verb {
            Verb::Create => self.create(),
            Verb::Type => self.type_out(),
            Verb::Copy => self.copy(Utility::COPY, Mode::Write),
            Verb::Append => self.copy(Utility::APPEND, Mode::Append),
            Verb::Delete => self.delete(),
            Verb::Purge => self.purge(),
            Verb::Rename => self.rename(),
            Verb::Search => self.search(),
            _ => self.directory(),
        }
    }

    /// Tells of a fault after which the utility goes on.
    fn warn<T>(&mut self, outcome: DclResult<T>) -> DclResult<Option<T>> {
        match outcome {
            Err(fault) if !fault.is_refusal() => {
                self.machine.emit_error(&fault);
                self.machine.tell(self.host, &fault);
                self.status = fault.status();
                Ok(None)
            }
            _ => outcome.map(Some),
        }
    }

    fn log(&mut self, message: Message, what: String) {
        if self.arguments.has(Qualifier::Log) {
            self.machine.tell(self.host, &message.about(what));
        }
    }

    /// What the first parameter names. Each name gives the next its defaults.
    fn inputs(&mut self, mut defaults: FileSpec, missing: Message) -> DclResult<Vec<Input>> {
        let mut inputs = Vec::new();
        for text in self.arguments.list(0) {
            if let Some(port) = self.machine.port_named(text) {
                inputs.push(Input::Port(port));
                continue;
            }
            let found = self.machine.matching(self.host, text, &defaults, missing);
            let found = if missing.status.severity_code() == 0 { self.warn(found)? } else { Some(found?) };
            inputs.extend(found.into_iter().flatten().map(Input::File));
            if let Ok(spec) = self.machine.spec(text, &defaults) {
                defaults = FileSpec { version: defaults.version, ..spec };
            }
        }
        Ok(inputs)
    }

    fn files(&mut self, defaults: FileSpec, missing: Message) -> DclResult<Vec<FoundFile>> {
        let file = |input| match input {
            Input::File(file) => Some(file),
            Input::Port(_) => None,
        };
        let inputs = self.inputs(defaults, missing)?;
        inputs.into_iter().map(|input| Ok(file(input).ok_or(IOP)?)).collect()
    }

    fn records(&mut self, input: &Input, effect: Message) -> DclResult<Vec<Bytes>> {
        let drain = |store: &mut Store, host: &mut Host| -> DclResult<Vec<_>> {
            std::iter::from_fn(|| store.read(host).transpose()).collect()
        };
        match input {
            Input::Port(Port::Data) => Ok(self.machine.data_lines()),
            Input::Port(Port::Null) => Ok(Vec::new()),
            Input::Port(Port::File(index)) => drain(self.machine.files[*index].store(self.host)?, self.host),
            Input::Port(_) => Err(Fault::refusal("a utility that reads the terminal")),
            Input::File(file) => {
                let opened = self.machine.unlocked(file, Mode::Read, Share::Write);
                let opened = opened.and_then(|()| Store::open(self.host, &file.path, Mode::Read, false));
                let mut store = opened.map_err(|fault| fault.under(effect, &file.spec))?;
                let records = drain(&mut store, self.host);
                store.close(self.host).and(records)
            }
        }
    }

    /// Writes records to what `text` names, and tells what that was.
    fn write(&mut self, text: &str, mode: Mode, records: &[Bytes], effect: Message) -> DclResult<String> {
        let request = Request { mode, share: Share::Nothing, owner: Owner::Utility, kind: "", effect };
        let name = Name::exact(OUTPUT);
        self.machine.attach(self.host, name.clone(), text, request)?;
        let port = self.machine.port(&name).unwrap_or(Port::Null);
        records.iter().try_for_each(|record| self.machine.put(self.host, port, record))?;
        let Some(file) = self.machine.files.pop() else { return Ok(text.into()) };
        let written =
            if let Medium::Disk(file, _) = &file.medium { file.spec.to_string() } else { text.into() };
        file.close(self.host).map(|()| written)
    }

    fn create(&mut self) -> DclResult<()> {
        let (arguments, effect) = (self.arguments, Utility::CREATE.no_output());
        for text in arguments.list(0) {
            let made = if arguments.has(Qualifier::Mailbox) {
                self.create_mailbox(text)?
            } else if arguments.has(Qualifier::Directory) {
                let spec = self.machine.spec(text, &FileSpec::default())?;
                self.machine.disk.make_folder(self.host, &spec).map_err(|fault| fault.under(effect, text))?;
                spec.folder_text()
            } else if let Some(fdl) = arguments.text(Qualifier::Fdl) {
                let layout = self.layout(&fdl)?;
                let file = self.machine.fresh(self.host, text, &FileSpec::default(), effect)?;
                Store::create(self.host, &file.path, &layout)
                    .map_err(|fault| fault.under(effect, &file.spec))?;
                file.spec.to_string()
            } else {
                self.write(text, Mode::Write, &self.machine.data_lines(), effect)?
            };
            self.log(Utility::CREATE.did("CREATED"), format!("{made} created"));
        }
        Ok(())
    }

    fn layout(&mut self, fdl: &str) -> DclResult<Layout> {
        let effect = Utility::CREATE.no_input();
        let input = match self.machine.port_named(fdl) {
            Some(port) => Input::Port(port),
            None if fdl.contains(' ') => return Layout::parse(fdl),
            None => Input::File(self.machine.existing(self.host, fdl, &FileSpec::of_kind("FDL"), effect)?),
        };
        Layout::parse(&lossy(&self.records(&input, effect)?.join(&b'\n')))
    }

    fn create_mailbox(&mut self, name: &str) -> DclResult<String> {
        let machine = &mut *self.machine;
        if machine.mailbox_named(name).is_none() {
            let size = count(self.arguments, Qualifier::MessageSize)?.unwrap_or(usize::MAX);
            let mailbox = Mailbox::new(machine.mailboxes.len() + 1, size);
            machine.set_logical(&Name::exact(name), Table::Job, Some(&[format!("{}:", mailbox.device)]));
            machine.mailboxes.push(mailbox);
        }
        Ok(name.into())
    }

    fn type_out(&mut self) -> DclResult<()> {
        let inputs = self.inputs(FileSpec::of_kind("LIS"), Utility::TYPE.search_failed())?;
        for input in &inputs {
            let records = self.records(input, Utility::TYPE.passed_over());
            let Some(records) = self.warn(records)? else { continue };
            if let (Input::File(file), 2..) = (input, inputs.len()) {
                self.machine.print(self.host, format!("\n{}\n", file.spec))?;
            }
            records.iter().try_for_each(|record| self.machine.print(self.host, record))?;
        }
        Ok(())
    }

    fn copy(&mut self, utility: Utility, mode: Mode) -> DclResult<()> {
        let (target, effect) = (self.arguments.word(1), utility.no_output());
        let inputs = self.inputs(FileSpec::default(), utility.no_input())?;
        let is_device =
            self.machine.port_named(target).is_some() || self.machine.mailbox_named(target).is_some();
        let spec = if is_device { None } else { Some(self.machine.spec(target, &FileSpec::default())?) };
        let is_general = |part: &Option<String>| part.as_deref().is_none_or(|part| part == "*");
        let is_each =
            spec.as_ref().is_some_and(|spec| is_general(&spec.name) || spec.kind.as_deref() == Some("*"))
                || self.arguments.has_no(Qualifier::Concatenate);
        for group in inputs.chunks(if is_each { 1 } else { inputs.len().max(1) }) {
            let first = if let Input::File(file) = &group[0] { Some(file) } else { None };
            let spec = spec.clone().map(|spec| first.map_or(spec.clone(), |file| named_after(spec, file)));
            let written = match (first, &spec) {
                (Some(file), Some(spec)) if group.len() == 1 && mode == Mode::Write => {
                    let locked = self.machine.unlocked(file, Mode::Read, Share::Write);
                    locked.map_err(|fault| fault.under(utility.no_input(), &file.spec))?;
                    self.copy_whole(file, spec).map_err(|fault| fault.under(effect, spec))?
                }
                _ => {
                    let records = group.iter().map(|input| self.records(input, utility.no_input()));
                    let records = records.collect::<DclResult<Vec<_>>>()?.concat();
                    let is_absent =
                        |spec| self.machine.disk.find(self.host, spec).is_ok_and(|it| it.is_empty());
                    let is_new =
                        self.arguments.has(Qualifier::NewVersion) && spec.as_ref().is_some_and(is_absent);
                    let text = spec.map_or(target.into(), |spec| spec.to_string());
                    self.write(&text, if is_new { Mode::Write } else { mode }, &records, effect)?
                }
            };
            let read = first.map_or("SYS$INPUT".into(), |file| file.spec.to_string());
            let (ident, did) =
                if mode == Mode::Write { ("COPIED", "copied") } else { ("APPENDED", "appended") };
            self.log(utility.did(ident), format!("{read} {did} to {written}"));
        }
        Ok(())
    }

    fn copy_whole(&mut self, file: &FoundFile, to: &FileSpec) -> DclResult<String> {
        if file.is_folder {
            return Err(IOP.into());
        }
        let new = self.machine.disk.make_way(self.host, to)?;
        // Making way may have moved the original, if this is a new version of it.
        let original = self.machine.disk.find(self.host, &file.spec)?.into_iter().find(|it| it.is(file));
        copy(self.host, &original.as_ref().unwrap_or(file).path, &new.path).map(|()| new.spec.to_string())
    }

    fn delete(&mut self) -> DclResult<()> {
        let (texts, machine) = (self.arguments.list(0), &mut *self.machine);
        let first = texts.first().ok_or_else(|| INSFPRM.about(Verb::Delete))?;
        if self.arguments.has(Qualifier::Mailbox) {
            let had_one = machine.set_logical(&Name::exact(first), Table::Job, None);
            return had_one.then_some(()).ok_or_else(|| NOLOGNAM.about(first));
        }
        let lacks_version =
            |text: &&String| machine.spec(text, &FileSpec::default()).is_ok_and(|it| it.version.is_none());
        if let Some(text) = texts.iter().find(lacks_version) {
            return Err(DELVER.about(text));
        }
        let files = self.files(FileSpec::default(), Utility::DELETE.search_failed())?;
        self.remove(Utility::DELETE, files.iter().rev())
    }

    fn purge(&mut self) -> DclResult<()> {
        let kept = count(self.arguments, Qualifier::Keep)?.unwrap_or(1).max(1);
        let files = self.all_versions(Utility::PURGE.search_failed())?;
        self.remove(
            Utility::PURGE,
            files.chunk_by(FoundFile::is_same_file).flat_map(|versions| versions.iter().skip(kept)),
        )
    }

    /// Every version of the files that are named, or else of all in the default directory.
    fn all_versions(&mut self, missing: Message) -> DclResult<Vec<FoundFile>> {
        let all = FileSpec { version: Some(Version::All), ..FileSpec::default().named("*.*") };
        if self.arguments.parameters.is_empty() {
            return self.machine.disk.find(self.host, &self.machine.disk.complete(all)?);
        }
        self.files(all, missing)
    }

    fn remove<'f>(&mut self, utility: Utility, files: impl Iterator<Item = &'f FoundFile>) -> DclResult<()> {
        for file in files {
            let removed = self.machine.unlocked(file, Mode::Write, Share::Nothing);
            let removed = removed.and_then(|()| self.machine.disk.delete(self.host, file));
            if self.warn(removed.map_err(|fault| fault.under(utility.not_deleted(), &file.spec)))?.is_some() {
                self.log(utility.did("FILDEL"), format!("{} deleted", file.spec));
            }
        }
        Ok(())
    }

    fn rename(&mut self) -> DclResult<()> {
        let (utility, target) = (Utility::RENAME, self.arguments.word(1));
        let is_placed =
            self.machine.translated(target)?.iter().any(|it| it.device.is_some() || it.directory.is_some());
        for file in self.files(FileSpec::default(), utility.no_input())?.iter().rev() {
            let table_id = if is_placed { FileSpec::default() } else { file.spec.folder() };
            let spec = named_after(self.machine.spec(target, &table_id)?, file);
            let renamed = self.machine.unlocked(file, Mode::Read, Share::Read);
            let renamed = renamed.and_then(|()| self.machine.disk.rename(self.host, file, &spec));
            let renamed = renamed.map_err(|fault| fault.under(utility.no_output(), &spec))?;
            self.log(utility.did("RENAMED"), format!("{} renamed to {}", file.spec, renamed.spec));
        }
        Ok(())
    }

    fn search(&mut self) -> DclResult<()> {
        let arguments = self.arguments;
        let fold = |text: &[u8]| {
            if arguments.has(Qualifier::Exact) { text.to_vec() } else { text.to_ascii_uppercase() }
        };
        let sought: Vec<_> = arguments.list(1).iter().map(|text| fold(text.as_bytes())).collect();
        let rule = choose(&arguments.text(Qualifier::Match).unwrap_or("OR".into()), "OR AND NOR NAND")?;
        let inputs = self.inputs(FileSpec::default(), Utility::SEARCH.passed_over())?;
        let mut has_any = false;
        for input in &inputs {
            let records = self.records(input, Utility::SEARCH.passed_over());
            let mut records = self.warn(records)?.unwrap_or_default();
            records.retain(|record| {
                let record = fold(record);
                let hits = sought.iter().filter(|text| memmem::find(&record, text).is_some()).count();
                (if rule.ends_with("OR") { hits > 0 } else { hits == sought.len() }) != rule.starts_with('N')
            });
            has_any |= !records.is_empty();
            if records.is_empty() || arguments.has_no(Qualifier::Output) {
                continue;
            }
            if let (Input::File(file), true) =
                (input, arguments.setting(Qualifier::Heading).unwrap_or(inputs.len() > 1))
            {
                self.machine.print(self.host, format!("\n{}\n{}\n", "*".repeat(30), file.spec))?;
            }
            records.iter().try_for_each(|record| self.machine.print(self.host, record))?;
        }
        if !has_any && self.status == Status::SYSTEM {
            self.machine.close_all(self.host, |file| {
                file.owner == Owner::Utility && arguments.has(Qualifier::Output)
            });
            self.machine.tell(self.host, &NOMATCHES.into());
            self.status = NOMATCHES.status;
        }
        Ok(())
    }

    fn directory(&mut self) -> DclResult<()> {
        let arguments = self.arguments;
        let files = self.all_versions(Utility::COPY.no_input()).unwrap_or_default();
        if files.is_empty() {
            return Err(NOFILES.into());
        }
        let columns = count(arguments, Qualifier::Columns)?.unwrap_or(4).max(1);
        let mut lines = Vec::new();
        for folder in files.chunk_by(|one, other| one.spec.folder() == other.spec.folder()) {
            if arguments.has_no(Qualifier::Heading) {
                lines.extend(folder.iter().map(|file| file.spec.to_string()));
            } else {
                lines.extend([
                    String::new(),
                    format!("Directory {}", folder[0].spec.folder_text()),
                    String::new(),
                ]);
                lines.extend(in_columns(folder, columns));
            }
            if !arguments.has_no(Qualifier::Trailing) {
                let plural = if folder.len() == 1 { "" } else { "s" };
                lines.extend([String::new(), format!("Total of {} file{plural}.", folder.len())]);
            }
        }
        lines.iter().try_for_each(|line| self.machine.print(self.host, line))
    }
}

/// An output's specification, with the name and type of its input where it has none or `*`.
fn named_after(mut spec: FileSpec, input: &FoundFile) -> FileSpec {
    spec.name.take_if(|name| name == "*");
    spec.kind.take_if(|kind| kind == "*");
    let version =
        input.spec.version.filter(|_| spec.version.take_if(|version| *version == Version::All).is_some());
    spec.or(&FileSpec {
        name: input.spec.name.clone(),
        kind: input.spec.kind.clone(),
        version,
        ..FileSpec::default()
    })
}

fn in_columns(files: &[FoundFile], columns: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for name in files.iter().map(|file| file.spec.fields()[3..].concat()) {
        let cell = format!("{name:width$}", width = (name.len() + 1).next_multiple_of(COLUMN));
        match rows.last_mut().filter(|row| row.len() + cell.len() <= columns * COLUMN) {
            Some(row) => *row += &cell,
            None => rows.push(cell),
        }
    }
    rows
}
