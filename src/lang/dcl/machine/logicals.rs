//! Logical names: their tables, DEFINE and DEASSIGN.

use std::rc::Rc;

use super::ports::Owner;
use super::{Machine, Next, TableId};
use crate::host::Host;
use crate::lang::dcl::files::WORK;
use crate::lang::dcl::messages::{INSFPRM, NOLOGNAM, SUPERSEDE};
use crate::lang::dcl::status::{DclResult, Fault, Status};
use crate::lang::dcl::syntax::{Arguments, Qualifier};
use crate::lang::dcl::value::{Name, Value};
use crate::value::OrderedMap;

/// In the order that they are searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Table {
    /// The names of the process that last until the next program has run.
    User,
    Process,
    Job,
    Group,
    System,
}

impl Table {
    /// `None` for a name that stands for all of them.
    pub fn named(name: &str) -> DclResult<Option<Self>> {
        Ok(Some(match name.to_ascii_uppercase().trim_end_matches("_TABLE") {
            "" | "LNM$FILE_DEV" | "LNM$DCL_LOGICAL" => return Ok(None),
            "LNM$PROCESS" => Self::Process,
            "LNM$JOB" => Self::Job,
            "LNM$GROUP" => Self::Group,
            "LNM$SYSTEM" => Self::System,
            _ => return Err(Fault::refusal(format!("the logical name table {name}"))),
        }))
    }

    /// The one that a command's qualifiers choose, if they do.
    pub fn chosen(arguments: &Arguments) -> DclResult<Option<Self>> {
        let qualifiers = [
            (Qualifier::Job, Self::Job),
            (Qualifier::Group, Self::Group),
            (Qualifier::System, Self::System),
            (Qualifier::UserMode, Self::User),
            (Qualifier::Process, Self::Process),
        ];
        let given = qualifiers.into_iter().find(|(qualifier, _)| arguments.has(*qualifier));
        Ok(Self::named(&arguments.text(Qualifier::Table).unwrap_or_default())?
            .or(given.map(|(_, table)| table)))
    }

    pub fn name(self) -> &'static str {
        ["LNM$PROCESS_TABLE", "LNM$PROCESS_TABLE", "LNM$JOB", "LNM$GROUP", "LNM$SYSTEM_TABLE"][self as usize]
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Logical {
    pub table: Table,
    /// More than one make a search list.
    pub values: Rc<[String]>,
}

impl Logical {
    pub fn value(&self) -> Value {
        self.values.join(",").into()
    }
}

/// For each name, its meanings in the order that they are searched.
pub type Logicals = OrderedMap<Name, Vec<Logical>>;

impl Machine {
    /// What a name stands for, in one table or in the first that has it.
    pub fn logical(&self, name: &str, table: Option<Table>) -> Option<Logical> {
        let is_in = |logical: &&Logical| table.is_none_or(|table| table.name() == logical.table.name());
        let defined = [Name::exact(name), Name::folded(name)].iter().find_map(|name| self.logicals.get(name));
        defined.and_then(|meanings| meanings.iter().find(is_in)).cloned().or_else(|| {
            let value = match &*Name::folded(name) {
                "SYS$LOGIN" | "SYS$SCRATCH" => format!("{WORK}:[000000]"),
                "SYS$OUTPUT" => "_STDOUT:".into(),
                "SYS$ERROR" | "SYS$COMMAND" => "_TT:".into(),
                _ => return None,
            };
            Some(Logical { table: Table::Process, values: [value].into() }).filter(|logical| is_in(&logical))
        })
    }

    /// Gives a name a meaning in one table, or takes that away. Tells whether it had one.
    pub(super) fn set_logical(&mut self, name: &Name, table: Table, values: Option<&[String]>) -> bool {
        let mut meanings = self.logicals.remove(name).unwrap_or_default();
        let (old, count) = (meanings.first().map(Logical::value), meanings.len());
        meanings.retain(|logical| logical.table != table);
        let had_one = meanings.len() < count;
        meanings.extend(values.map(|values| Logical { table, values: values.into() }));
        meanings.sort_by_key(|logical| logical.table);
        let new = meanings.first().map(Logical::value);
        if had_one || values.is_some() {
            self.emit_write(TableId::Logicals, name, old.as_ref(), new.as_ref());
        }
        if new.is_some() {
            *self.logicals.entry(name) = meanings;
        }
        had_one
    }

    pub(super) fn define(
        &mut self,
        host: &mut Host,
        arguments: &Arguments,
        name: &str,
        values: &[String],
    ) -> DclResult<Next> {
        let table = Table::chosen(arguments)?.unwrap_or(Table::Process);
        if matches!(name, "SYS$OUTPUT" | "SYS$ERROR") {
            self.end_redirection(host, name, table);
            self.redirect(host, name, &values[0], owner(table))?;
        }
        if self.set_logical(&Name::exact(name), table, Some(values)) && !arguments.has_no(Qualifier::Log) {
            self.tell(host, &SUPERSEDE.about(name));
        }
        Ok(Next::Done(Status::DCL))
    }

    pub(super) fn deassign(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<Next> {
        let table = Table::chosen(arguments)?.unwrap_or(Table::Process);
        match arguments.word(0).trim_end_matches(':') {
            _ if arguments.has(Qualifier::All) => self.empty_table(host, table),
            "" => return Err(INSFPRM.about("DEASSIGN")),
            name => {
                let had_inner = table == Table::Process && self.forget_logical(host, name, Table::User);
                if !self.forget_logical(host, name, table) && !had_inner {
                    return Err(NOLOGNAM.about(name));
                }
            }
        }
        Ok(Next::Done(Status::SYSTEM))
    }

    pub(super) fn empty_table(&mut self, host: &mut Host, table: Table) {
        let within = self.logicals.iter().filter(|(_, meanings)| meanings.iter().any(|it| it.table == table));
        for name in within.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.forget_logical(host, &name, table);
        }
    }

    fn forget_logical(&mut self, host: &mut Host, name: &str, table: Table) -> bool {
        self.end_redirection(host, name, table);
        self.set_logical(&Name::exact(name), table, None)
    }

    fn end_redirection(&mut self, host: &mut Host, name: &str, table: Table) {
        self.close_all(host, |file| *file.name == *name && file.owner == owner(table));
    }
}

fn owner(table: Table) -> Owner {
    if table == Table::User { Owner::Utility } else { Owner::Definition }
}
