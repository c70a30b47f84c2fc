//! The functions that find one node from another: $ORDER, $NEXT, $QUERY and $NAME.

use super::nodes::READING;
use super::{Array, Reference};
use crate::lang::m::compile::bytecode::{Operand, Root, Variable};
use crate::lang::m::error::{Fault, language};
use crate::lang::m::exec::{Machine, Process};
use crate::lang::m::names::Name;
use crate::value::{Direction, NullCollation, Subscript, Tree, Value};

impl Machine {
    #[inline(never)]
    pub(super) fn order(&mut self, variable: &Variable, direction: Direction) -> Result<Value, Fault> {
        let process = &self.process;
        if let Some(name) = process.ordinary_local(variable)
            && let Some((last, parent)) = variable.subscripts.split_last()
        {
            let next = match process.local_node(name, parent)? {
                Some(parent) if parent.presence().descendants => {
                    process.order_among(parent, &process.key(*last)?, direction)
                }
                _ if direction == Direction::Forward => process.absent(&variable.subscripts)?,
                _ => process.reference(variable).map(|_| None)?,
            };
            return Ok(next.map_or(Value::EMPTY, |key| key.value().clone()));
        }
        self.at(variable, |machine, node| machine.neighbour(node, direction))
    }

    #[inline(never)]
    pub(super) fn order_towards(&mut self, variable: &Variable, direction: Operand) -> Result<Value, Fault> {
        self.at(variable, |machine, node| {
            machine.check_inner_subscripts(node)?;
            let direction = match machine.process.value(direction)? {
                one if *one == Value::from(1) => Direction::Forward,
                one if *one == Value::from(-1) => Direction::Backward,
                _ => return Err(language::ORDER2.fault()),
            };
            machine.neighbour(node, direction)
        })
    }

    pub(super) fn neighbour(&mut self, node: &Reference, direction: Direction) -> Result<Value, Fault> {
        let next = match (&node.array, node.path.split_last()) {
            (Array::Local(name), Some((key, parent))) => {
                self.process.check_local(parent, false)?;
                let parent = self.process.locals.array(*name).node(parent);
                parent.and_then(|parent| self.process.order_among(parent, key, direction)).cloned()
            }
            (Array::Global { name, environment }, Some((key, parent))) => {
                let global = self.global(*name, environment);
                self.check_key(node, parent, READING)?;
                self.globals.order(&global, parent, key, direction)?
            }
            (Array::Property { slot, .. }, last) => last.and_then(|(key, parent)| {
                self.process.locals.objects.array(*slot)?.order(parent, key, direction).cloned()
            }),
            (Array::Local(name), None) => return Ok(self.process.neighbouring_local(*name, direction)),
            (Array::Global { name, environment }, None) => {
                let namespace = self.process.naming.namespace(environment.as_ref());
                let next = self.globals.next_name(&namespace.text(), name.text(), direction)?;
                return Ok(next.map_or(Value::EMPTY, |next| Value::concat(&[b"^", next.name()])));
            }
        };
        Ok(next.map_or(Value::EMPTY, Subscript::into_value))
    }

    /// $NEXT, for which -1 stands for both ends.
    #[inline(never)]
    pub(super) fn next(&mut self, variable: &Variable) -> Result<Value, Fault> {
        self.at(variable, |machine, node| {
            let mut node = node.clone();
            if let Some(last) = node.path.last_mut().filter(|last| **last == (-1).into()) {
                *last = Subscript::EMPTY;
            }
            let next = machine.neighbour(&node, Direction::Forward)?;
            Ok(if next.is_empty() { Value::from(-1) } else { next })
        })
    }

    #[inline(never)]
    pub(super) fn query(&mut self, node: &Reference) -> Result<Value, Fault> {
        // A last subscript that is empty stands for the start of its level, unless $QUERY itself gave it.
        let path = match node.path.split_last() {
            Some((last, parent))
                if last.is_empty() && self.process.naming.last_query.as_ref() != Some(node) =>
            {
                parent
            }
            _ => &node.path,
        };
        let next = match &node.array {
            Array::Local(name) => {
                self.process.locals.array(*name).query_in(self.process.naming.null_collation, path)
            }
            Array::Property { slot, .. } => {
                self.process.locals.objects.array(*slot).and_then(|it| it.query(path))
            }
            Array::Global { name, environment } => {
                let global = self.global(*name, environment);
                self.check_key(node, path, READING)?;
                self.globals.query(&global, path)?
            }
        };
        let next = next.map(|path| Reference { array: node.array.clone(), path });
        let ends_empty = |next: &&Reference| next.path.last().is_some_and(Subscript::is_empty);
        self.process.naming.last_query = next.as_ref().filter(ends_empty).cloned();
        Ok(next.map_or(Value::EMPTY, |next| self.name_of_node(next)))
    }

    /// $NAME.
    #[inline(never)]
    pub(super) fn name_of(&mut self, variable: &Variable, depth: Option<Operand>) -> Result<Value, Fault> {
        let process = &self.process;
        let depth = usize::try_from(process.integer_or(depth, i32::MAX.into())?)
            .map_err(|_| language::FNNAMENEG.fault())?;
        let mut node = match (variable.root, variable.subscripts.get(..depth)) {
            (root @ (Root::Local(_) | Root::Global(_)), Some(read)) => {
                process.reference(&Variable { root, subscripts: read.into() })?
            }
            _ => process.reference(variable)?,
        };
        node.path.truncate(depth);
        Ok(self.name_of_node(node))
    }
}

impl Process {
    /// Under standard collation the empty subscript comes first, so it never ends a loop early.
    #[inline]
    fn order_among<'a>(
        &self,
        local: &'a Tree,
        key: &Subscript,
        direction: Direction,
    ) -> Option<&'a Subscript> {
        match self.naming.null_collation {
            NullCollation::Traditional => local.order(&[], key, direction),
            NullCollation::Standard => local.child_beyond(key, direction).map(|(key, _)| key),
        }
    }

    fn neighbouring_local(&self, name: Name, direction: Direction) -> Value {
        let defined = self.locals.bound().filter(|(_, cell)| self.locals.contents(*cell).presence().exists());
        let seen =
            defined.filter(|(name, _)| !self.settings.dialect.has_private_variables || name.is_public());
        let (names, from) = (seen.map(|(name, _)| name.text()), name.text());
        let next = match direction {
            Direction::Forward => names.filter(|other| *other > from).min(),
            Direction::Backward => names.filter(|other| *other < from).max(),
        };
        next.unwrap_or_default().into()
    }
}
