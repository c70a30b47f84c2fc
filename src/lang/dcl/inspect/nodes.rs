//! The tree as the Variables pane edits and decodes it.

use std::any::Any;
use std::ops::ControlFlow::{self, Continue};

use super::places::procedure_of;
use super::tree::{Branch, SPECIALS, Tree, beyond, key_of, name_of};
use crate::lang::dcl::syntax::{first_word, scan};
use crate::lang::dcl::value::{Name, Value};
use crate::target::{
    Decoded, Edit, NodeEntry, Nodes, Path, PathVisitor, Reading, SourceLine, Target, TargetError,
};
use crate::value::{self, Direction, Subscript, display};

impl Nodes for Tree<'_> {
    fn children(
        &self,
        parent: &Path,
        from: Option<&Subscript>,
        direction: Direction,
        limit: usize,
    ) -> Vec<NodeEntry> {
        let entry = |key: Subscript| self.entry(&[parent, &[key]].concat());
        let mut keys: Vec<Subscript> = match parent {
            [] => self.branches().map(Branch::key).collect(),
            [key] => match self.branch(key).map(|branch| (branch, self.symbols(branch))) {
                Some((_, Some(it))) => {
                    return beyond(&it.table, from, direction).filter_map(entry).take(limit).collect();
                }
                Some((Branch::Logicals, _)) => {
                    return beyond(&self.0.logicals, from, direction).filter_map(entry).take(limit).collect();
                }
                Some(_) => SPECIALS.map(key_of).to_vec(),
                None => Vec::new(),
            },
            _ => Vec::new(),
        };
        keys.retain(|key| {
            from.is_none_or(|from| key != from && (key > from) == (direction == Direction::Forward))
        });
        if direction == Direction::Backward {
            keys.reverse();
        }
        keys.into_iter().filter_map(entry).take(limit).collect()
    }

    fn entry(&self, path: &Path) -> Option<NodeEntry> {
        let (branch, key) = (self.branch(path.first()?)?, path.last()?.clone());
        if path.len() == 1 {
            return Some(self.heading(branch));
        }
        let (name, value) = (name_of(&key), self.value(path)?);
        let shown = match &value {
            Value::String(text) => display::brief_string(text, |start| Value::from(start).to_string()),
            Value::Integer(_) => value.to_string(),
        };
        let (name, summary) = match branch {
            Branch::Logicals => (Value::from(&*name).to_string(), self.remark_on_logical(&name)),
            _ => (name.to_string(), None),
        };
        Some(NodeEntry { key, name, value: Some(shown), summary, has_children: false })
    }

    fn changes(&self, parent: &Path, other: &dyn Target, visit: &mut PathVisitor) -> ControlFlow<()> {
        let Some(other) = (other as &dyn Any).downcast_ref() else { return Continue(()) };
        self.changed(parent, other).iter().try_for_each(|path| visit(path))
    }

    fn value(&self, path: &Path) -> Result<Option<value::Value>, TargetError> {
        Ok(Tree::value(self, path).map(|found| match found {
            Value::Integer(integer) => i64::from(integer).into(),
            Value::String(text) => text[..].into(),
        }))
    }

    fn decode(&self, value: &value::Value, _: Option<&str>) -> Decoded {
        let bytes = value.text().to_vec();
        let integer = Value::from(&bytes[..]).integer();
        let kind =
            value.as_string().map_or("integer".into(), |text| format!("string of {} bytes", text.len()));
        let fields = [
            ("decimal", integer.to_string()),
            ("hex", format!("%X{integer:08X}")),
            ("in an IF", if integer & 1 == 1 { "true" } else { "false" }.into()),
        ];
        let readings =
            vec![Reading { title: "As a number", fields: fields.map(|(name, it)| (name.into(), it)).into() }];
        Decoded { text: bytes.clone(), bytes, kind, readings }
    }

    fn code(&self, edit: Edit) -> Result<String, TargetError> {
        let (path, expression) = match edit {
            Edit::Add(assignment) => return Ok(assignment.into()),
            Edit::Set { path, expression } => (path, Some(expression)),
            Edit::Kill(path) => (path, None),
        };
        let [branch, key] = path else {
            return Err(TargetError::Rejected("Choose a symbol or a logical name.".into()));
        };
        let (name, innermost) = (name_of(key), Branch::Level(self.0.levels.len() - 1));
        Ok(match (self.branch(branch), expression) {
            (Some(Branch::Globals), Some(value)) => format!("{name} == {value}"),
            (Some(Branch::Globals), None) => format!("DELETE/SYMBOL/GLOBAL {name}"),
            (Some(Branch::Logicals), _) => {
                let table =
                    self.0.logical(&name, None).map(|logical| format!("/TABLE={}", logical.table.name()));
                let named = format!("{} {}", table.unwrap_or_default(), Value::from(&*name));
                expression.map_or(format!("DEASSIGN{named}"), |value| format!("DEFINE/NOLOG{named} {value}"))
            }
            (branch, Some(value)) if branch == Some(innermost) => format!("{name} = {value}"),
            (branch, None) if branch == Some(innermost) => format!("DELETE/SYMBOL {name}"),
            (Some(Branch::Level(_)), _) => {
                return Err(TargetError::Rejected(
                    "DCL cannot change a symbol of an outer level. Use `finish` to return to that level first.".into(),
                ));
            }
            _ => {
                return Err(TargetError::Rejected(format!(
                    "Only DCL itself sets {name}. Run a command that changes it."
                )));
            }
        })
    }

    fn mentioned(&self, line: &SourceLine) -> Vec<String> {
        let mut mentioned = Vec::new();
        for statement in procedure_of(self.0, &line.source).commands_on(line.index) {
            let text = &statement.text[..];
            let is_first =
                |at: &usize| *at == 0 || !scan::is_name_byte(text[at - 1]) && !b"/.".contains(&text[at - 1]);
            for start in scan::unquoted(text).map(|(at, _)| at).filter(is_first) {
                let name = Name::folded(&text[start..][..scan::name_length(&text[start..])]);
                let is_verb = start == 0 && first_word(text).is_some();
                let shown = self.0.symbol(&name).filter(|_| !is_verb).map(|value| format!("{name}={value}"));
                mentioned.extend(shown.filter(|shown| !mentioned.contains(shown)));
            }
        }
        mentioned
    }
}
