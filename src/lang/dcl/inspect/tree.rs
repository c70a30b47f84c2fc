//! Symbols by level, global symbols, logical names and the status, as one tree. A path is a branch and a name.

use crate::lang::dcl::machine::{Level, Machine, Symbols};
use crate::lang::dcl::value::{Name, Value};
use crate::target::{Entry, Path};
use crate::value::{Direction, OrderedMap, Subscript};

/// How many characters of a value a row shows.
const MOST_SHOWN: usize = 1024;

const SPECIALS: [&str; 3] = ["$SEVERITY", "$STATUS", "default"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    /// With its index. The innermost comes first.
    Level(usize),
    Globals,
    Logicals,
    Special,
}

impl Branch {
    fn key(self) -> Subscript {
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
    fn branches(&self) -> impl DoubleEndedIterator<Item = Branch> + use<> {
        (0..self.0.levels.len()).rev().map(Branch::Level).chain([
            Branch::Globals,
            Branch::Logicals,
            Branch::Special,
        ])
    }

    pub fn branch(&self, key: &Subscript) -> Option<Branch> {
        self.branches().find(|branch| branch.key() == *key)
    }

    fn symbols(&self, branch: Branch) -> Option<&Symbols> {
        match branch {
            Branch::Level(index) => Some(&self.0.levels.get(index)?.symbols),
            Branch::Globals => Some(&self.0.globals),
            Branch::Logicals | Branch::Special => None,
        }
    }

    pub fn children(
        &self,
        parent: &Path,
        from: Option<&Subscript>,
        direction: Direction,
        limit: usize,
    ) -> Vec<Entry> {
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

    pub fn entry(&self, path: &Path) -> Option<Entry> {
        let (branch, key) = (self.branch(path.first()?)?, path.last()?.clone());
        if path.len() == 1 {
            return Some(self.heading(branch));
        }
        let (name, value) = (name_of(&key), self.value(path)?);
        let mut shown = value.to_string();
        if let Some((end, _)) = shown.char_indices().nth(MOST_SHOWN) {
            shown.replace_range(end.., &format!("… ({} bytes)", value.bytes().len()));
        }
        let (name, summary) = match branch {
            Branch::Logicals => (Value::from(&*name).to_string(), self.remark_on_logical(&name)),
            _ => (name.to_string(), None),
        };
        Some(Entry { key, name, value: Some(shown), summary, has_children: false })
    }

    fn remark_on_logical(&self, name: &Name) -> Option<String> {
        if self.0.files.iter().any(|file| file.name == *name) {
            return Some("open".into());
        }
        let table = self.0.logicals.get(name)?.first()?.table.name();
        (!table.contains("PROCESS")).then(|| table.into())
    }

    fn heading(&self, branch: Branch) -> Entry {
        let name = match branch {
            Branch::Level(index) => format!("Level {} {}", index + 1, self.0.levels[index].title()),
            Branch::Globals => "Globals".into(),
            Branch::Logicals => "Logical names".into(),
            Branch::Special => "Special".into(),
        };
        Entry {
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

fn beyond<V: Clone>(
    map: &OrderedMap<Name, V>,
    from: Option<&Subscript>,
    direction: Direction,
) -> impl Iterator<Item = Subscript> {
    let next = move |name: Option<&Name>| map.next(name, direction).map(|(name, _)| name);
    std::iter::successors(next(from.map(name_of).as_ref()), move |name| next(Some(name)))
        .map(|name| key_of(name))
}

/// The blank keeps a name that looks like a number in the order of the others.
fn key_of(name: &str) -> Subscript {
    format!(" {name}").as_str().into()
}

pub fn name_of(key: &Subscript) -> Name {
    Name::exact(String::from_utf8_lossy(&key.value().text()).get(1..).unwrap_or_default())
}

/// The debugger knows a logical name from a symbol by its quotes.
pub fn logical_name(reference: &str) -> Option<Name> {
    Some(Name::folded(reference.trim().strip_prefix('"')?.strip_suffix('"')?))
}
