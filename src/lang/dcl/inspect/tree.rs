//! Symbols by level, global symbols, logical names and the status, as one tree. A path is a branch and a name.

use crate::lang::dcl::machine::{Level, Machine, Symbols};
use crate::lang::dcl::value::{Name, Value};
use crate::target::{NodeEntry, Nodes, Path};
use crate::value::{Direction, OrderedMap, Subscript, display};

pub const SPECIALS: [&str; 3] = ["$SEVERITY", "$STATUS", "default"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    /// With its index. The innermost comes first.
    Level(usize),
    Globals,
    Logicals,
    Special,
}

impl Branch {
    pub fn key(self) -> Subscript {
        match self {
            Self::Level(index) => -(index as i64),
            Self::Globals => 1,
            Self::Logicals => 2,
            Self::Special => 3,
        }
        .into()
    }
}

pub struct Tree<'a>(pub &'a Machine);

impl Tree<'_> {
    /// In the order of their keys.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = Branch> + use<> {
        (0..self.0.levels.len()).rev().map(Branch::Level).chain([
            Branch::Globals,
            Branch::Logicals,
            Branch::Special,
        ])
    }

    pub fn branch(&self, key: &Subscript) -> Option<Branch> {
        self.branches().find(|branch| branch.key() == *key)
    }

    pub fn symbols(&self, branch: Branch) -> Option<&Symbols> {
        match branch {
            Branch::Level(index) => Some(&self.0.levels.get(index)?.symbols),
            Branch::Globals => Some(&self.0.globals),
            Branch::Logicals | Branch::Special => None,
        }
    }

    pub fn value(&self, path: &Path) -> Option<Value> {
        let [branch, key] = path else { return None };
        let (branch, name) = (self.branch(branch)?, name_of(key));
        match branch {
            Branch::Logicals => Some(self.0.logicals.get(&name)?.first()?.value()),
            Branch::Special if &*name == "default" => Some(self.0.disk.default.folder_text().into()),
            Branch::Special => self.0.symbol(&name).filter(|_| SPECIALS.contains(&&*name)),
            _ => {
                // Every level has all eight parameters, which would crowd out its own symbols.
                let value = self.symbols(branch)?.table.get(&name)?.value.clone();
                Some(value)
                    .filter(|value| *value != Value::default() || Level::bindings(&[]).all(|it| it.0 != name))
            }
        }
    }

    pub fn remark_on_logical(&self, name: &Name) -> Option<String> {
        if self.0.files.iter().any(|file| file.name == *name) {
            return Some("open".into());
        }
        let table = self.0.logicals.get(name)?.first()?.table.name();
        (!table.contains("PROCESS")).then(|| table.into())
    }

    pub fn heading(&self, branch: Branch) -> NodeEntry {
        let name = match branch {
            Branch::Level(index) => format!("Level {} {}", index + 1, self.0.levels[index].title()),
            Branch::Globals => "Globals".into(),
            Branch::Logicals => "Logical names".into(),
            Branch::Special => "Special".into(),
        };
        NodeEntry {
            key: branch.key(),
            name,
            value: None,
            summary: (branch == Branch::Special).then(|| format!("$STATUS={}", self.0.status)),
            has_children: !self.children(&[branch.key()], None, Direction::Forward, 1).is_empty(),
        }
    }

    /// The nodes below `parent` that are not as they are in `other`, in order. The status changes all the time.
    pub fn changed(&self, parent: &Path, other: &Machine) -> Vec<Vec<Subscript>> {
        let mut paths = Vec::new();
        for branch in self.branches().filter(|branch| parent.is_empty() || *parent == [branch.key()]) {
            let keys = match self.symbols(branch) {
                Some(ours) => {
                    differences(&ours.table, &Tree(other).symbols(branch).cloned().unwrap_or_default().table)
                }
                None if branch == Branch::Logicals => differences(&self.0.logicals, &other.logicals),
                None => Vec::new(),
            };
            paths.extend(keys.into_iter().map(|key| vec![branch.key(), key]));
        }
        paths.retain(|path| self.value(path) != Tree(other).value(path));
        paths
    }
}

fn differences<V>(ours: &OrderedMap<Name, V>, theirs: &OrderedMap<Name, V>) -> Vec<Subscript> {
    let mut keys = Vec::new();
    let visited = ours.try_for_each_unshared(theirs, |name, _, _| {
        keys.push(key_of(name));
        Ok::<(), ()>(())
    });
    visited.map_or(Vec::new(), |()| keys)
}

pub fn beyond<V: Clone>(
    map: &OrderedMap<Name, V>,
    from: Option<&Subscript>,
    direction: Direction,
) -> impl Iterator<Item = Subscript> {
    let next = move |name: Option<&Name>| map.next(name, direction).map(|(name, _)| name);
    std::iter::successors(next(from.map(name_of).as_ref()), move |name| next(Some(name)))
        .map(|name| key_of(name))
}

/// The blank keeps a name that looks like a number in the order of the others.
pub fn key_of(name: &str) -> Subscript {
    format!(" {name}").as_str().into()
}

pub fn name_of(key: &Subscript) -> Name {
    Name::exact(display::text(&key.value().text()).get(1..).unwrap_or_default())
}

/// The debugger knows a logical name from a symbol by its quotes.
pub fn logical_name(reference: &str) -> Option<Name> {
    Some(Name::folded(reference.trim().strip_prefix('"')?.strip_suffix('"')?))
}
