//! SET and SHOW.

use super::symbols::reserved;
use super::{Logical, Machine, Next, Symbol, Table, TableId};
use crate::host::Host;
use crate::lang::dcl::files::FileSpec;
use crate::lang::dcl::lexicals::time;
use crate::lang::dcl::messages::{DIR, INSFPRM, NOTRAN, UNDSYM};
use crate::lang::dcl::status::{DclResult, Fault, Status};
use crate::lang::dcl::syntax::{Arguments, Qualifier, choose};
use crate::lang::dcl::value::{Name, Value, lossy};
use crate::value::Wildcards;

impl Machine {
    pub(super) fn set(&mut self, arguments: &Arguments) -> DclResult<Next> {
        let values = arguments.list(1);
        match arguments.word(0) {
            "DEFAULT" => {
                let text = values.first().ok_or_else(|| INSFPRM.about("SET DEFAULT"))?;
                let spec = self.spec(text, &FileSpec::default())?;
                if spec != spec.folder() || spec.is_wild() {
                    return Err(DIR.about(text));
                }
                self.disk.default = spec.into();
            }
            word @ ("ON" | "NOON") => self.level_mut().checks_status = word == "ON",
            "NOVERIFY" => self.is_verifying = false,
            "VERIFY" => {
                self.is_verifying |= values.is_empty();
                for value in values {
                    match choose(value, "PROCEDURE NOPROCEDURE IMAGE NOIMAGE")? {
                        "PROCEDURE" => self.is_verifying = true,
                        "NOPROCEDURE" => self.is_verifying = false,
                        _ => {}
                    }
                }
            }
            word @ ("CONTROL" | "NOCONTROL") => {
                if values.is_empty() || values.iter().any(|key| key == "Y") {
                    self.is_interruptible = word == "CONTROL";
                }
            }
            "MESSAGE" if !values.is_empty() => return Err(Fault::refusal("SET MESSAGE with a message file")),
            "MESSAGE" => {
                let parts = &mut self.message_parts;
                for (qualifier, part) in [
                    (Qualifier::Facility, &mut parts.facility),
                    (Qualifier::Severity, &mut parts.severity),
                    (Qualifier::Identification, &mut parts.ident),
                    (Qualifier::Text, &mut parts.text),
                ] {
                    *part = arguments.setting(qualifier).unwrap_or(*part);
                }
            }
            _ => {
                for scope in arguments.values(Qualifier::Scope) {
                    match choose(&lossy(scope), "LOCAL NOLOCAL GLOBAL NOGLOBAL")? {
                        word @ ("LOCAL" | "NOLOCAL") => self.level_mut().sees_outer = word == "LOCAL",
                        word => self.level_mut().sees_globals = word == "GLOBAL",
                    }
                }
            }
        }
        // Procedures turn these on and off between a command and the test of its status.
        let keeps_status = matches!(arguments.word(0), "ON" | "NOON" | "VERIFY" | "NOVERIFY");
        Ok(if keeps_status { Next::Onward } else { Next::Done(Status::DCL) })
    }

    pub(super) fn show(&mut self, host: &mut Host, arguments: &Arguments) -> DclResult<Next> {
        let pattern = if arguments.has(Qualifier::All) { "*" } else { arguments.word(1) };
        let lines = match arguments.word(0) {
            "DEFAULT" => vec![format!("  {}", self.disk.default.folder_text()).into()],
            "TIME" => vec![format!("  {}", &time::absolute(time::now(host))[..20]).into()],
            "SYMBOL" if pattern.is_empty() => return Err(INSFPRM.about("SHOW SYMBOL")),
            "SYMBOL" => {
                let is_local_only = arguments.has(Qualifier::Local) || arguments.has(Qualifier::All);
                let is_global = arguments.setting(Qualifier::Global).or(is_local_only.then_some(false));
                self.symbol_listing(pattern, is_global)?
            }
            _ => self.logical_listing(pattern, Table::chosen(arguments)?),
        };
        lines.iter().try_for_each(|line| self.print(host, line))?;
        Ok(if arguments.word(0) == "SYMBOL" { Next::Onward } else { Next::Done(Status::SYSTEM) })
    }

    /// What SHOW SYMBOL prints for a name, or for a pattern with wildcards.
    pub fn symbol_listing(&self, pattern: &str, is_global: Option<bool>) -> DclResult<Vec<Vec<u8>>> {
        let name = Name::folded(pattern);
        let is_chosen =
            |table_id: TableId| is_global.is_none_or(|is_global| is_global == (table_id == TableId::Globals));
        let mut tables = self.tables().filter(|(table_id, _)| is_chosen(*table_id));
        if pattern.contains(['*', '%']) {
            let all = tables
                .flat_map(|(table_id, table)| table.table.iter().map(move |(name, it)| (table_id, name, it)));
            let fitting = all.filter(|(_, name, _)| Wildcards::VMS.matches(pattern, name.as_bytes()));
            return Ok(fitting.map(|(table_id, name, symbol)| shown(table_id, name, symbol)).collect());
        }
        let found = tables.find_map(|(table_id, table)| {
            table.find(&name).map(|(name, symbol)| shown(table_id, name, symbol))
        });
        let kept = || {
            let value = reserved(&name, self.status).filter(|_| is_chosen(TableId::Globals))?;
            Some(shown(TableId::Globals, &name, &Symbol { value, ..Symbol::default() }))
        };
        Ok(vec![found.or_else(kept).ok_or_else(|| UNDSYM.about(&name))?])
    }

    pub fn logical_listing(&self, pattern: &str, table: Option<Table>) -> Vec<Vec<u8>> {
        let lines = |name: &str, logical: Logical| {
            let first = format!("   \"{name}\" = \"{}\" ({})", logical.values[0], logical.table.name());
            let others = logical.values[1..].iter().map(|value| format!("        = \"{value}\""));
            std::iter::once(first).chain(others).collect::<Vec<_>>()
        };
        let mut names: Vec<&str> = self.logicals.iter().map(|(name, _)| &**name).collect();
        names.retain(|name| pattern.is_empty() || Wildcards::VMS.matches(pattern, name));
        names.extend(names.is_empty().then_some(pattern));
        let found = names.into_iter().filter_map(|name| Some(lines(name, self.logical(name, table)?)));
        let found = Some(found.flatten().collect::<Vec<_>>()).filter(|found| !found.is_empty());
        let lines = found.unwrap_or_else(|| NOTRAN.about(pattern).lines(self.message_parts));
        lines.into_iter().map(String::into_bytes).collect()
    }
}

fn shown(table_id: TableId, name: &str, Symbol { value, shortest, .. }: &Symbol) -> Vec<u8> {
    let name =
        shortest.map_or(name.into(), |shortest| format!("{}*{}", &name[..shortest], &name[shortest..]));
    let start = format!("  {name} {} ", if table_id == TableId::Globals { "==" } else { "=" });
    match value {
        Value::Integer(integer) => {
            format!("{start}{integer}   Hex = {integer:08X}  Octal = {integer:011o}").into()
        }
        Value::String(text) => [start.as_bytes(), b"\"", text, b"\""].concat(),
    }
}
