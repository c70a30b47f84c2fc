//! The tree as the Variables pane uses it: to find, read and edit values.

use std::any::Any;
use std::ops::ControlFlow::{self, Continue};

use super::tree::{BRANCHES, Branch, MOST_UNSET, Node, Tree, describe, key, number, shown};
use super::{tutor, typed};
use crate::lang::sqr::machine::WatchedVariable;
use crate::lang::sqr::symbols::{Address, Slot};
use crate::lang::sqr::values::{Kind, Value, characters};
use crate::target::{Decoded, Edit, NodeEntry, Nodes, Path, PathVisitor, SourceLine, Target, TargetError};
use crate::value::{self, Direction, Subscript};

/// An expression that gives the value.
fn expression_for(value: &Value) -> String {
    match value {
        Value::Null => "''".into(),
        Value::Date(date) => format!("strtodate('{date}')"),
        Value::Text(_) | Value::Number(_) => value.literal(),
    }
}

impl Nodes for Tree<'_> {
    fn children(
        &self,
        parent: &Path,
        from: Option<&Subscript>,
        direction: Direction,
        limit: usize,
    ) -> Vec<NodeEntry> {
        let keys: Vec<Subscript> = match (self.node(parent), direction) {
            (None, _) => Vec::new(),
            (Some(Node::Array(array)), _) => {
                self.elements(array, from.and_then(number), direction).take(limit).map(key).collect()
            }
            (Some(node), Direction::Forward) => {
                self.keys(node).into_iter().filter(|it| from.is_none_or(|from| it > from)).collect()
            }
            (Some(node), Direction::Backward) => {
                self.keys(node).into_iter().rev().filter(|it| from.is_none_or(|from| it < from)).collect()
            }
        };
        keys.into_iter().take(limit).filter_map(|key| self.entry(&[parent, &[key]].concat())).collect()
    }

    fn entry(&self, path: &Path) -> Option<NodeEntry> {
        let (symbols, node) = (&self.machine.program.symbols, self.node(path)?);
        let (name, value, summary, has_children) = match node {
            Node::Root => return None,
            Node::Branch(branch) => {
                let summary = (branch == Branch::Reserved).then(|| self.reserved_summary());
                (BRANCHES[branch as usize].1.into(), None, summary, !self.keys(node).is_empty())
            }
            Node::Value(address) => {
                (self.name(address), Some(shown(self.machine.variables.get(address))), None, false)
            }
            Node::Array(id) => {
                let array = &symbols.arrays[id.0];
                let listed = if array.size > MOST_UNSET { "; those that are set" } else { "" };
                let has_children = self.elements(id, None, Direction::Forward).next().is_some();
                (array.name.clone(), None, Some(format!("size {}{listed}", array.size)), has_children)
            }
            Node::Element(array, element) => {
                (format!("{}({element})", symbols.arrays[array.0].name), None, None, true)
            }
            Node::File(file) => (format!("file {}", file.number), None, Some(describe(file)), false),
        };
        Some(NodeEntry { key: path.last()?.clone(), name, value, summary, has_children })
    }

    fn changes(&self, parent: &Path, other: &dyn Target, visit: &mut PathVisitor) -> ControlFlow<()> {
        let Some(other) = (other as &dyn Any).downcast_ref() else { return Continue(()) };
        self.changed(parent, other).try_for_each(|path| visit(&path))
    }

    fn value(&self, path: &Path) -> Result<Option<value::Value>, TargetError> {
        Ok(self.address(path).map(|address| expression_for(self.machine.variables.get(address)).into()))
    }

    fn decode(&self, value: &value::Value, _: Option<&str>) -> Decoded {
        let expression = value.to_string();
        let (bytes, kind) = match typed::value(self.machine, &expression) {
            Ok(Value::Text(text)) => {
                (text.to_vec(), format!("text of {} characters", characters(&text).count()))
            }
            Ok(Value::Date(date)) => (date.to_string().into(), "date".into()),
            Ok(Value::Number(_)) => (expression.into(), "number".into()),
            Ok(Value::Null) | Err(_) => (expression.into(), "expression".into()),
        };
        Decoded { text: bytes.clone(), bytes, kind, readings: Vec::new() }
    }

    fn locate(&self, text: &str) -> Result<Option<Vec<Subscript>>, TargetError> {
        Ok(match typed::reference(self.machine, text) {
            Ok(WatchedVariable::One(address)) => Some(self.path(address)),
            Ok(WatchedVariable::Cells { array, element, .. }) => Some(self.path_in(array, element)),
            Err(_) => None,
        })
    }

    fn code(&self, edit: Edit) -> Result<String, TargetError> {
        match edit {
            Edit::Set { path, expression } => Ok(format!("let {} = {expression}", self.settable(path)?.0)),
            Edit::Add(assignment) => Ok(format!("let {assignment}")),
            Edit::Kill(path) => {
                let (name, kind) = self.settable(path)?;
                Ok(format!("let {name} = {}", expression_for(&kind.initial())))
            }
        }
    }

    fn mentioned(&self, line: &SourceLine) -> Vec<String> {
        let (machine, mut slots) = (self.machine, Vec::<Slot>::new());
        for word in tutor::words(line.source.line(line.index).unwrap_or_default()) {
            let slot = machine
                .program
                .symbols
                .find(self.scope, &word)
                .filter(|slot| machine.variables.is_set(*slot));
            slots.extend(slot.filter(|slot| !slots.contains(slot)));
        }
        let pair = |address| format!("{}={}", self.name(address), shown(machine.variables.get(address)));
        slots.into_iter().map(Address::Variable).map(pair).collect()
    }
}

impl Tree<'_> {
    /// What a LET in the innermost frame calls a node, and what it holds.
    fn settable(&self, path: &Path) -> Result<(String, Kind), TargetError> {
        let (symbols, scope) = (&self.machine.program.symbols, self.machine.scope());
        let address = self
            .address(path)
            .ok_or_else(|| TargetError::Rejected("Choose a variable, or a field of an array.".into()))?;
        match address {
            _ if symbols.kind(address) == Kind::Column => {
                Err(TargetError::Rejected("A column is read-only. Only its query sets it.".into()))
            }
            Address::Variable(slot)
                if symbols.variables[slot.0].scope.is_some_and(|own| Some(own) != scope) =>
            {
                Err(TargetError::Rejected(
                    "That is a local of a caller. `finish` goes back to its procedure.".into(),
                ))
            }
            _ => Ok((symbols.name(address, scope), symbols.kind(address))),
        }
    }
}
