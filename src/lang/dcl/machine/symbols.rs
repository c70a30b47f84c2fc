//! Symbols: their tables, looking one up, and assignment.

use super::{Machine, TableId};
use crate::host::Host;
use crate::lang::dcl::messages::{INSFPRM, INVRANGE, SYMDEL, UNDSYM};
use crate::lang::dcl::status::{DclResult, Status};
use crate::lang::dcl::syntax::{Arguments, Assignment, Qualifier, RightSide, SymbolScope};
use crate::lang::dcl::value::{LONGEST, Name, Value};
use crate::value::{Direction, OrderedMap};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Symbol {
    pub value: Value,
    /// How much of its name is enough to mean it.
    pub shortest: Option<usize>,
    /// Whether it was last set as bits, so that the debugger shows it in a record as a number.
    pub is_binary: bool,
}

#[derive(Clone, Default)]
pub struct Symbols {
    pub table: OrderedMap<Name, Symbol>,
    has_abbreviations: bool,
}

impl Symbols {
    /// The symbol that `name` is the whole name of, or a long enough start of.
    pub fn find<'a>(&'a self, name: &'a Name) -> Option<(&'a Name, &'a Symbol)> {
        self.table.get(name).map(|symbol| (name, symbol)).or_else(|| {
            let next = |name: &Name| self.table.next(Some(name), Direction::Forward);
            std::iter::successors(self.has_abbreviations.then(|| next(name))?, |(last, _)| next(last))
                .take_while(|(whole, _)| whole.starts_with(&**name))
                .find(|(_, symbol)| symbol.shortest.is_some_and(|shortest| shortest <= name.len()))
        })
    }

    pub fn set(&mut self, name: &Name, value: Value, shortest: Option<usize>) {
        self.has_abbreviations |= shortest.is_some();
        let symbol = self.table.entry(name);
        *symbol = Symbol { value, shortest: shortest.or(symbol.shortest), is_binary: false };
    }
}

impl Machine {
    /// The tables that a name is looked up in, in order.
    pub fn tables(&self) -> impl Iterator<Item = (TableId, &Symbols)> {
        let outermost = self.levels.iter().rposition(|level| !level.sees_outer).unwrap_or(0);
        let locals = self.levels[outermost..]
            .iter()
            .rev()
            .map(|level| (TableId::Level(level.entered()), &level.symbols));
        locals.chain(self.level().sees_globals.then_some((TableId::Globals, &self.globals)))
    }

    pub fn symbol(&self, name: &Name) -> Option<Value> {
        let found = self.tables().find_map(|(_, table)| table.find(name));
        found.map(|(_, symbol)| symbol.value.clone()).or_else(|| reserved(name, self.status))
    }

    fn table(&mut self, scope: SymbolScope) -> &mut Symbols {
        if scope == SymbolScope::Global { &mut self.globals } else { &mut self.level_mut().symbols }
    }

    fn table_id(&self, scope: SymbolScope) -> TableId {
        if scope == SymbolScope::Global { TableId::Globals } else { TableId::Level(self.level().entered()) }
    }

    pub(super) fn set_symbol(
        &mut self,
        scope: SymbolScope,
        name: &Name,
        value: Value,
        shortest: Option<usize>,
    ) {
        if self.watch.wants_writes() {
            let old = self.table(scope).table.get(name).map(|symbol| symbol.value.clone());
            self.emit_write(self.table_id(scope), name, old.as_ref(), Some(&value));
        }
        self.table(scope).set(name, value, shortest);
    }

    pub(super) fn set_status(&mut self, status: Status) {
        if self.watch.wants_writes() {
            for name in ["$STATUS", "$SEVERITY"].map(Name::exact) {
                let [old, new] = [self.status, status].map(|status| reserved(&name, status));
                self.emit_write(TableId::Globals, &name, old.as_ref(), new.as_ref());
            }
        }
        self.status = status;
    }

    pub(super) fn assign(&mut self, host: &mut Host, assignment: &Assignment) -> DclResult<()> {
        let value = self.assigned(host, assignment)?;
        self.set_symbol(assignment.scope, &assignment.name, value, assignment.shortest);
        if let (Some(_), RightSide::Expression(_)) = (&assignment.part, &assignment.right) {
            self.table(assignment.scope).table.entry(&assignment.name).is_binary = true;
        }
        if assignment.has_stray_end { Err(SYMDEL.into()) } else { Ok(()) }
    }

    /// The value that an assignment gives its symbol.
    pub fn assigned(
        &mut self,
        host: &mut Host,
        Assignment { name, scope, part, right, .. }: &Assignment,
    ) -> DclResult<Value> {
        let mut bound = |bound| -> DclResult<usize> {
            self.evaluate(host, bound)?.integer().try_into().map_err(|_| INVRANGE.into())
        };
        let part: Option<DclResult<_>> =
            part.as_deref().map(|[offset, size]| Ok((bound(offset)?, bound(size)?)));
        let value = match right {
            RightSide::Expression(expression) => self.evaluate(host, expression)?,
            RightSide::Text(text) => text.clone(),
        };
        let Some((offset, size)) = part.transpose()? else { return Ok(value) };
        let old = self.table(*scope).table.get(name).map(|symbol| symbol.value.bytes().into_owned());
        let mut bytes = old.unwrap_or_default();
        match right {
            RightSide::Text(_) if offset + size <= LONGEST => {
                bytes.resize(bytes.len().max(offset + size), b' ');
                let text = value.bytes().into_owned().into_iter().chain(std::iter::repeat(b' '));
                bytes.splice(offset..offset + size, text.take(size));
            }
            RightSide::Expression(_) if size <= 32 && offset + size <= LONGEST * 8 => {
                bytes.resize(bytes.len().max((offset + size).div_ceil(8)), 0);
                for (from, to) in (offset..offset + size).enumerate() {
                    let bit = u8::from(value.integer() >> from & 1 == 1);
                    bytes[to / 8] = bytes[to / 8] & !(1 << (to % 8)) | bit << (to % 8);
                }
            }
            _ => return Err(INVRANGE.into()),
        }
        Ok(bytes.into())
    }

    pub(super) fn delete_symbol(&mut self, arguments: &Arguments) -> DclResult<()> {
        let scope = if arguments.has(Qualifier::Global) { SymbolScope::Global } else { SymbolScope::Local };
        let table = &*self.table(scope);
        let doomed: Vec<Name> = match Name::folded(arguments.word(0)) {
            _ if arguments.has(Qualifier::All) => table.table.iter().map(|(name, _)| name.clone()).collect(),
            name if name.is_empty() => return Err(INSFPRM.about("DELETE/SYMBOL")),
            name => vec![table.find(&name).ok_or_else(|| UNDSYM.about(&name))?.0.clone()],
        };
        for name in doomed {
            let old = self.table(scope).table.remove(&name).map(|symbol| symbol.value);
            self.emit_write(self.table_id(scope), &name, old.as_ref(), None);
        }
        Ok(())
    }
}

/// The global symbols that DCL keeps itself.
pub fn reserved(name: &str, status: Status) -> Option<Value> {
    match name {
        "$STATUS" => Some(status.to_string().into()),
        "$SEVERITY" => Some(status.severity_code().to_string().into()),
        "$RESTART" => Some(false.into()),
        _ => None,
    }
}
