//! Reading, writing and removing nodes, alike for locals and globals.

use std::convert::Infallible;
use std::ops::RangeInclusive;

use super::{Array, Reference};
use crate::lang::m::compile::bytecode::{Access, Destination, Operand, Replacement, Root, Variable};
use crate::lang::m::dialect::settings::NullSubscripts;
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::{Extent, Machine, Process};
use crate::lang::m::functions::{set_extract, set_piece};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::ast::Accessor;
use crate::store::Change;
use crate::value::{Operator, Presence, Subscript, Tree, Value};

/// How GT.M names a use of a global that it refuses.
pub(super) const READING: &str = "Access or update";
const UPDATING: &str = "Update";

impl Process {
    /// Walks down a local without building its path. Like GT.M, it reads no subscript that it does not need.
    #[inline]
    pub(super) fn local_node(&self, name: Name, subscripts: &[Operand]) -> Result<Option<&Tree>, Fault> {
        let mut node = self.locals.array(name);
        for subscript in subscripts {
            if node.children().is_empty() {
                return self.absent(subscripts);
            }
            match node.children().get(&self.key(*subscript)?) {
                Some(child) => node = child,
                None => return self.absent(subscripts),
            }
        }
        Ok(Some(node))
    }

    /// InterSystems reads every subscript, even of a node that is not there.
    #[inline]
    pub(super) fn absent<T>(&self, subscripts: &[Operand]) -> Result<Option<T>, Fault> {
        if self.settings.dialect.reads_absent_subscripts {
            subscripts.iter().try_for_each(|subscript| self.value(*subscript).map(drop))?;
        }
        Ok(None)
    }

    /// Lets a fault pass if it is in a subscript that GT.M would not have read, since the node is not there.
    #[inline]
    pub(super) fn unless_absent<T>(
        &self,
        variable: &Variable,
        result: Result<T, Fault>,
        absent: T,
    ) -> Result<T, Fault> {
        result.or_else(|fault| {
            let node = self.ordinary_local(variable).map(|name| self.local_node(name, &variable.subscripts));
            if fault.is(&language::UNDEF) && matches!(node, Some(Ok(None))) { Ok(absent) } else { Err(fault) }
        })
    }

    #[inline(always)]
    pub fn value_or_empty(&self, name: Name) -> Value {
        self.locals.array(name).value.as_ref().map_or(Value::EMPTY, plain)
    }

    /// What SET $PIECE or SET $EXTRACT makes of `old`, if anything.
    fn replaced(
        &self,
        old: &Value,
        part: &Replacement,
        span: RangeInclusive<i64>,
    ) -> Result<Option<Value>, Fault> {
        let (new, (first, last)) = (self.value(part.value)?, span.into_inner());
        match part.delimiter {
            Some(delimiter) => {
                set_piece(old, self.value(delimiter)?, first, last, new, part.unit, self.context)
            }
            None => set_extract(old, first, last, new, part.unit, self.context),
        }
    }

    fn property_node(&self, node: &Reference) -> Option<&Tree> {
        let Array::Property { slot, .. } = node.array else { return None };
        self.locals.objects.array(slot)?.node(&node.path)
    }

    /// The name of a local that needs no more than [`Self::local_node`].
    #[inline]
    pub(super) fn ordinary_local(&self, variable: &Variable) -> Option<Name> {
        match variable.root {
            Root::Local(name) if self.naming.null_subscripts != NullSubscripts::Never => Some(name),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn check_local(&self, path: &[Subscript], sets: bool) -> Result<(), Fault> {
        let forbids = match self.naming.null_subscripts {
            NullSubscripts::Allowed => false,
            NullSubscripts::NotSet => sets,
            NullSubscripts::Never => true,
        };
        if forbids && path.iter().any(Subscript::is_empty) {
            Err(language::LVNULLSUBS.fault())
        } else {
            Ok(())
        }
    }
}

/// A copy of a node's value. A container reads as the empty string.
#[inline]
pub(super) fn plain(value: &Value) -> Value {
    if value.as_container().is_some() { Value::EMPTY } else { value.clone() }
}

impl Machine {
    #[inline]
    pub(super) fn read(&mut self, node: &Reference) -> Result<Option<Value>, Fault> {
        match &node.array {
            Array::Local(name) => {
                self.process.check_local(&node.path, false)?;
                Ok(self.process.locals.array(*name).get(&node.path).map(plain))
            }
            Array::Global { name, environment } => {
                let global = self.global(*name, environment);
                self.check_key(node, &node.path, READING)?;
                Ok(self.globals.get(&global, &node.path)?)
            }
            Array::Property { .. } => Ok(self.process.property_node(node).and_then(|it| it.value.clone())),
        }
    }

    #[inline]
    pub fn write(&mut self, node: &Reference, value: Value) -> Result<(), Fault> {
        match &node.array {
            Array::Local(name) => {
                self.process.check_local(&node.path, true)?;
                self.process.locals.set(*name, &node.path, value);
                Ok(())
            }
            Array::Global { name, environment } => {
                let global = self.global(*name, environment);
                self.check_key(node, &node.path, UPDATING)?;
                Ok(self.change_global(&global, &node.path, Change::Set(value.outside_process()))?)
            }
            Array::Property { slot, .. } => {
                self.process.check_local(&node.path, true)?;
                self.before_property_write(node, Extent::Node);
                self.process.locals.objects.set(*slot, &node.path, value);
                Ok(())
            }
        }
    }

    pub fn presence(&mut self, node: &Reference) -> Result<Presence, Fault> {
        match &node.array {
            Array::Local(name) => {
                self.process.check_local(&node.path, false)?;
                Ok(self.process.locals.array(*name).node(&node.path).map(Tree::presence).unwrap_or_default())
            }
            Array::Global { name, environment } => {
                let global = self.global(*name, environment);
                self.check_key(node, &node.path, "$DATA()")?;
                Ok(self.globals.presence(&global, &node.path)?)
            }
            Array::Property { .. } => {
                Ok(self.process.property_node(node).map(Tree::presence).unwrap_or_default())
            }
        }
    }

    pub fn subtree(&mut self, node: &Reference) -> Result<Tree, Fault> {
        match &node.array {
            Array::Local(name) => {
                Ok(self.process.locals.array(*name).node(&node.path).cloned().unwrap_or_default())
            }
            Array::Global { name, environment } => {
                let global = self.global(*name, environment);
                self.check_inner_subscripts(node)?;
                Ok(self.globals.subtree(&global, &node.path)?)
            }
            Array::Property { .. } => Ok(self.process.property_node(node).cloned().unwrap_or_default()),
        }
    }

    pub fn remove(&mut self, node: &Reference, descendants: bool) -> Result<(), Fault> {
        let extent = if descendants { Extent::Subtree } else { Extent::Node };
        match &node.array {
            Array::Local(name) => {
                self.process.check_local(&node.path, false)?;
                let locals = &mut self.process.locals;
                let cell = locals.cell(*name);
                if descendants {
                    locals.kill(cell, &node.path)
                } else {
                    locals.withdraw(cell, &node.path)
                }
                Ok(())
            }
            Array::Global { name, environment } => {
                let global = self.global(*name, environment);
                self.check_key(node, &node.path, "KILL")?;
                let change = if descendants { Change::Kill } else { Change::Withdraw };
                Ok(self.change_global(&global, &node.path, change)?)
            }
            Array::Property { slot, .. } => {
                self.before_property_write(node, extent);
                let objects = &mut self.process.locals.objects;
                if descendants {
                    objects.kill(*slot, &node.path)
                } else {
                    objects.withdraw(*slot, &node.path)
                }
                Ok(())
            }
        }
    }

    #[inline(never)]
    pub fn get_into(&mut self, to: Destination, variable: &Variable) -> Result<(), Fault> {
        let process = &self.process;
        let value = if let Some(name) = process.ordinary_local(variable)
            && let Some(Tree { value: Some(value), .. }) = process.local_node(name, &variable.subscripts)?
        {
            plain(value)
        } else {
            self.at(variable, |machine, node| match machine.read(node)? {
                Some(value) => Ok(value),
                None if machine.process.naming.undefined_is_empty => Ok(Value::EMPTY),
                None => Err(node.undefined(machine.process.settings.chset)),
            })?
        };
        self.process.store(to, value);
        Ok(())
    }

    #[inline(never)]
    pub fn try_get(&mut self, variable: &Variable) -> Result<Option<Value>, Fault> {
        match self.process.ordinary_local(variable) {
            Some(name) => Ok(self
                .process
                .local_node(name, &variable.subscripts)?
                .and_then(|it| it.value.as_ref())
                .map(plain)),
            None => {
                if self.process.is_indirect_naked(variable) {
                    self.at(variable, |_, _| Ok(()))?;
                }
                self.at(variable, Self::read)
            }
        }
    }

    #[inline(never)]
    pub fn set_from(&mut self, variable: &Variable, value: Operand) -> Result<(), Fault> {
        match self.process.owned(value) {
            Ok(value) => self.at(variable, |machine, node| machine.write(node, value)),
            // GT.M turns to a global that is written out before it misses the value.
            Err(fault) if matches!(variable.root, Root::Global(_) | Root::Naked) => self
                .at(variable, |machine, node| machine.check_key(node, &node.path, UPDATING).and(Err(fault))),
            Err(fault) => Err(fault),
        }
    }

    #[inline(never)]
    pub fn kill(&mut self, variable: &Variable, descendants: bool) -> Result<(), Fault> {
        if let (Root::Local(name), [], true) = (variable.root, &variable.subscripts[..], descendants) {
            let locals = &mut self.process.locals;
            if locals.array(name).presence().exists() {
                locals.kill(locals.cell(name), &[]);
            }
            return Ok(());
        }
        let result = self.at(variable, |machine, node| machine.remove(node, descendants));
        self.process.unless_absent(variable, result, ())
    }

    #[inline(never)]
    pub fn set_part(&mut self, part: &Replacement) -> Result<(), Fault> {
        let first = self.process.integer_or(part.first, 1)?;
        let last = self.process.integer_or(part.last, first)?;
        // With nothing to replace, the variable is not even referred to.
        if last < first.max(1) {
            return Ok(());
        }
        if let (Root::Local(name), []) = (part.variable.root, &part.variable.subscripts[..]) {
            let process = &mut self.process;
            let old = process.locals.array(name).value.as_ref().unwrap_or(&process.naming.empty);
            if let Some(whole) = process.replaced(old, part, first..=last)? {
                process.locals.put(name, whole);
            }
            return Ok(());
        }
        let earlier = self
            .process
            .is_indirect_naked(&part.variable)
            .then(|| self.at(&part.variable, Self::read))
            .transpose()?;
        self.at(&part.variable, |machine, node| {
            let old = earlier.map_or_else(|| machine.read(node), Ok)?.unwrap_or_default();
            let whole = machine.process.replaced(&old, part, first..=last);
            whole?.map_or(Ok(()), |whole| machine.write(node, whole))
        })
    }

    #[inline(never)]
    pub fn access(&mut self, access: &Access) -> Result<(), Fault> {
        let value = self.accessed(access)?;
        self.process.store(access.to, value);
        Ok(())
    }

    #[inline(never)]
    fn data(&mut self, variable: &Variable) -> Result<Presence, Fault> {
        match self.process.ordinary_local(variable) {
            Some(name) => Ok(self
                .process
                .local_node(name, &variable.subscripts)?
                .map(Tree::presence)
                .unwrap_or_default()),
            None => self.at(variable, Self::presence),
        }
    }

    #[inline(always)]
    fn accessed(&mut self, access: &Access) -> Result<Value, Fault> {
        let Access { accessor, ref variable, argument, .. } = *access;
        Ok(match accessor {
            Accessor::Data => self.data(variable)?.code().into(),
            Accessor::Get => self.try_get(variable)?.or(self.process.optional(argument)?).unwrap_or_default(),
            Accessor::Order(direction) => match argument {
                None => self.order(variable, direction)?,
                Some(direction) => self.order_towards(variable, direction)?,
            },
            Accessor::Next => {
                let next = self.next(variable);
                self.process.unless_absent(variable, next, Value::from(-1))?
            }
            Accessor::Query => {
                let next = self.at(variable, |machine, node| match argument {
                    Some(direction) => machine.query_towards(node, direction),
                    None => machine.query(node),
                });
                self.process.naming.in_kind(self.process.unless_absent(variable, next, Value::EMPTY)?)
            }
            Accessor::Increment => self.increment(variable, argument)?,
            Accessor::Name => {
                self.name_of(variable, argument).map(|name| self.process.naming.in_kind(name))?
            }
            Accessor::AliasData => {
                let code = self.at(variable, Self::presence).and_then(|presence| {
                    Ok(presence.code() + 100 * i64::from(self.process.is_alias(variable)?))
                });
                Value::from(self.process.unless_absent(variable, code, 0)?)
            }
            Accessor::Handle => self.process.handle(variable)?,
        })
    }

    #[inline(never)]
    fn increment(&mut self, variable: &Variable, by: Option<Operand>) -> Result<Value, Fault> {
        self.at(variable, |machine, node| {
            let (numbers, by) = (machine.process.context.numbers, machine.process.optional(by)?);
            let by = Value::from(numbers.number(&by.unwrap_or(Value::from(1)))?);
            let sum = numbers.apply(Operator::Add, &machine.read(node)?.unwrap_or_default(), &by)?;
            match &node.array {
                Array::Global { name, environment } => {
                    let global = machine.global(*name, environment);
                    machine.change_global(&global, &node.path, Change::Increment(sum.clone()))?;
                }
                _ => machine.write(node, sum.clone())?,
            }
            Ok(sum)
        })
    }
}

impl Process {
    /// KILL of every local but those that are `spared`.
    pub fn kill_except(&mut self, spared: &[Name]) {
        let spared_cells: Vec<_> = spared.iter().map(|name| self.locals.cell(*name)).collect();
        let doomed = self.locals.bound().filter(|(name, cell)| match self.settings.standard_exclusive_kill {
            true => !spared.contains(name),
            false => !spared_cells.contains(cell),
        });
        let doomed =
            doomed.filter(|(name, _)| !self.settings.dialect.has_private_variables || name.is_public());
        for (_, cell) in doomed.collect::<Vec<_>>() {
            self.locals.kill(cell, &[]);
        }
    }

    /// A job's share of these locals, for PASSCURLVN.
    pub fn pass_locals(&self, job: &mut Self) {
        for (name, cell) in self.locals.bound() {
            let Ok(()) = self.locals.contents(cell).try_for_each(&mut Vec::new(), &mut |path, value| {
                job.locals.set(name, path, plain(value).outside_process());
                Ok::<_, Infallible>(())
            });
        }
    }
}
