//! GT.M's alias variables and alias containers.

use super::{Array, CellId, Reference};
use crate::lang::m::compile::bytecode::{Register, Variable};
use crate::lang::m::error::{Fault, syntax};
use crate::lang::m::exec::Process;
use crate::lang::m::names::Name;
use crate::value::Value;

impl Process {
    fn alias_node(&self, variable: &Variable) -> Result<(Name, Reference), Fault> {
        let node = self.reference(variable)?;
        match node.array {
            Array::Local(name) => Ok((name, node)),
            Array::Global { .. } | Array::Property { .. } => Err(syntax::ALIASEXPECTED.fault()),
        }
    }

    /// A share of the array that a name or a container refers to.
    pub fn share_array(&mut self, source: &Variable) -> Result<CellId, Fault> {
        let (name, node) = self.alias_node(source)?;
        let cell = match self.locals.array(name).get(&node.path) {
            _ if node.path.is_empty() => self.locals.claim(name),
            Some(value) => CellId::of_container(value).ok_or_else(|| syntax::ALIASEXPECTED.fault())?,
            None => return Err(node.undefined(self.settings.chset)),
        };
        Ok(self.locals.share(cell))
    }

    fn give_array(&mut self, target: &Variable, cell: CellId) -> Result<(), Fault> {
        let (name, node) = self.alias_node(target).inspect_err(|_| self.locals.release(cell))?;
        if node.path.is_empty() {
            self.locals.bind(name, cell)
        } else {
            self.locals.contain(name, &node.path, cell)
        }
        Ok(())
    }

    pub fn set_alias(&mut self, target: &Variable, source: &Variable) -> Result<(), Fault> {
        let cell = self.share_array(source)?;
        self.give_array(target, cell)
    }

    #[inline(never)]
    pub fn adopt(&mut self, container: Register, target: &Variable) -> Result<(), Fault> {
        let cell = self.register(container).take().as_ref().and_then(CellId::of_container);
        self.give_array(target, cell.ok_or_else(|| syntax::ALIASEXPECTED.fault())?)
    }

    /// `KILL *`, of one alias or of all.
    pub fn kill_alias(&mut self, alias: Option<&Variable>) -> Result<(), Fault> {
        let Some(alias) = alias else {
            let aliases: Vec<_> =
                self.locals.bound().filter(|(_, cell)| self.locals.is_aliased(*cell)).collect();
            aliases.into_iter().for_each(|(name, _)| self.locals.bind(name, CellId::VACANT));
            return Ok(());
        };
        let (name, node) = self.alias_node(alias)?;
        if node.path.is_empty() {
            self.locals.bind(name, CellId::VACANT);
        } else if self.is_alias(alias)? {
            self.locals.withdraw(self.locals.cell(name), &node.path);
        }
        Ok(())
    }

    /// The array that a name or a container refers to.
    fn referent(&self, variable: &Variable) -> Result<Option<(CellId, bool)>, Fault> {
        let Reference { array: Array::Local(name), path } = self.reference(variable)? else {
            return Ok(None);
        };
        Ok(match self.locals.cell(name) {
            CellId::VACANT => None,
            cell if path.is_empty() => Some((cell, self.locals.is_aliased(cell))),
            cell => {
                self.locals.contents(cell).get(&path).and_then(CellId::of_container).map(|cell| (cell, true))
            }
        })
    }

    pub(super) fn is_alias(&self, variable: &Variable) -> Result<bool, Fault> {
        Ok(self.referent(variable)?.is_some_and(|(_, is_alias)| is_alias))
    }

    pub(super) fn handle(&self, variable: &Variable) -> Result<Value, Fault> {
        Ok(self.referent(variable)?.map_or(Value::EMPTY, |(cell, _)| cell.handle()))
    }
}
