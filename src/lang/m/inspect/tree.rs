//! A job's variables as one tree. A path is a branch, a name, and then subscripts.

use super::{MOST_SHOWN, shown};
use crate::host::Host;
use crate::lang::m::io::IoVariable;
use crate::lang::m::machine::{Array, Machine, Process};
use crate::lang::m::names::Name;
use crate::lang::m::syntax::special::{Special, Stored};
use crate::store::{GlobalName, Globals};
use crate::target::{Entry, JobId, Path};
use crate::value::character::displayable;
use crate::value::{Direction, Presence, Subscript, Value, zwrite};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Locals,
    Globals,
    Special,
}

const BRANCHES: [Branch; 3] = [Branch::Locals, Branch::Globals, Branch::Special];

/// The special variables that a program's course most depends on. None of them asks the host.
const SPECIALS: &[Special] = &[
    Special::Test,
    Special::Reference,
    Special::Io(IoVariable::Io),
    Special::Io(IoVariable::X),
    Special::Io(IoVariable::Y),
    Special::Stack,
    Special::Tlevel,
    Special::Ecode,
    Special::Etrap,
    Special::Ztrap,
    Special::Stored(Stored::Zstatus),
    Special::Job,
];

impl Branch {
    fn key(self) -> Subscript {
        (self as i64).into()
    }

    fn of(key: &Subscript) -> Option<Self> {
        BRANCHES.into_iter().find(|branch| branch.key() == *key)
    }
}

pub struct Variables<'a> {
    machine: &'a Machine,
    process: &'a Process,
    globals: &'a Globals,
}

impl<'a> Variables<'a> {
    pub fn of(machine: &'a Machine, job: JobId) -> Self {
        let process = machine.job(job);
        Self { machine, process, globals: machine.globals_of(process) }
    }

    pub fn children(
        &self,
        parent: &Path,
        from: Option<&Subscript>,
        direction: Direction,
        limit: usize,
    ) -> Vec<Entry> {
        let entry = |key: Subscript| self.entry(&[parent, &[key]].concat());
        let mut keys = match parent {
            [] => BRANCHES.map(Branch::key).to_vec(),
            [branch] => Branch::of(branch).map(|branch| self.names(branch)).unwrap_or_default(),
            [branch, name, path @ ..] => {
                let next =
                    |key: Option<&Subscript>| self.next(Branch::of(branch)?, name, path, key, direction);
                return std::iter::successors(next(from), |key| next(Some(key)))
                    .take(limit)
                    .filter_map(entry)
                    .collect();
            }
        };
        keys.sort();
        if direction == Direction::Backward {
            keys.reverse();
        }
        let is_beyond = |key: &Subscript| {
            from.is_none_or(|from| key != from && (key > from) == (direction == Direction::Forward))
        };
        keys.into_iter().filter(is_beyond).filter_map(entry).take(limit).collect()
    }

    fn names(&self, branch: Branch) -> Vec<Subscript> {
        let names: Vec<Value> = match branch {
            Branch::Locals if self.process.settings.is_iris() => {
                let is_shown = |name: &Name| {
                    *name == Name::THIS
                        || name.text().starts_with(b"^||") && !name.text().starts_with(b"^||%ZStep")
                };
                let unlisted = self.process.locals.bound().map(|(name, _)| name).filter(is_shown);
                unlisted.chain(self.process.visible_locals()).map(Value::from).collect()
            }
            Branch::Locals => self.process.locals.bound().map(|(name, _)| name.into()).collect(),
            Branch::Globals => self.machine.touched.iter().map(|(global, ())| key_of(global)).collect(),
            Branch::Special => (0..SPECIALS.len()).map(Value::from).collect(),
        };
        names.iter().map(Subscript::from).collect()
    }

    fn next(
        &self,
        branch: Branch,
        name: &Subscript,
        path: &Path,
        from: Option<&Subscript>,
        direction: Direction,
    ) -> Option<Subscript> {
        match branch {
            Branch::Locals => {
                let node =
                    self.process.locals.array(self.process.local_named(&name.value().text())).node(path)?;
                node.children().next(from, direction).map(|(key, _)| key.clone())
            }
            Branch::Globals => self
                .globals
                .order(&global_of(name), path, from.unwrap_or(&Subscript::EMPTY), direction)
                .ok()?,
            Branch::Special => None,
        }
    }

    pub fn entry(&self, whole: &Path) -> Option<Entry> {
        let (key, branch) = (whole.last()?.clone(), Branch::of(&whole[0])?);
        let [name, path @ ..] = &whole[1..] else { return Some(self.branch(branch)) };
        let chset = self.process.settings.chset;
        let (array, value, presence) = match branch {
            Branch::Locals => {
                let name = self.process.local_named(&name.value().text());
                let node = self.process.locals.array(name).node(path)?;
                (Array::Local(name).text(chset), node.value.clone(), node.presence())
            }
            Branch::Globals => {
                let global = global_of(name);
                let environment = Some(Value::from(global.namespace())).filter(|it| !it.is_empty());
                let array = Array::Global { name: Name::new(global.name()), environment }.text(chset);
                (array, self.globals.get(&global, path).ok()?, self.globals.presence(&global, path).ok()?)
            }
            Branch::Special => {
                let special = *SPECIALS
                    .get(usize::try_from(name.value().integer().ok()?).ok()?)
                    .filter(|_| path.is_empty())?;
                let value = self.process.special(&mut Host::detached(), special);
                (
                    format!("${}", special.name()).into_bytes(),
                    Some(value),
                    Presence { value: true, descendants: false },
                )
            }
        };
        let mut reference = Vec::new();
        zwrite::reference(&mut reference, &array, path, chset);
        if reference.len() > MOST_SHOWN {
            reference.truncate(MOST_SHOWN);
            reference.extend("…".bytes());
        }
        presence.exists().then(|| Entry {
            key,
            name: displayable(&reference),
            value: value.map(|value| shown(&value, chset)),
            summary: None,
            has_children: presence.descendants,
        })
    }

    /// Special variables are left out: they change all the time.
    pub fn first_change(&self, parent: &Path, other: &Self) -> Option<Vec<Subscript>> {
        match parent {
            [] => BRANCHES.into_iter().find_map(|branch| self.first_change(&[branch.key()], other)),
            [key] => {
                let mut names = self.names(Branch::of(key).filter(|branch| *branch != Branch::Special)?);
                names.sort();
                names.into_iter().map(|name| vec![key.clone(), name]).find_map(|path| {
                    let [ours, theirs] =
                        [self, other].map(|it| it.entry(&path).and_then(|entry| entry.value));
                    if ours == theirs { self.first_change(&path, other) } else { Some(path) }
                })
            }
            [branch, name, path @ ..] => {
                let below = match Branch::of(branch)? {
                    Branch::Locals => {
                        let name = self.process.local_named(&name.value().text());
                        self.process
                            .locals
                            .array(name)
                            .first_difference(other.process.locals.array(name), path)
                    }
                    Branch::Globals => self.globals.first_difference(other.globals, &global_of(name), path),
                    Branch::Special => None,
                };
                Some([parent, &below?].concat())
            }
        }
    }

    fn branch(&self, branch: Branch) -> Entry {
        let summary = (branch == Branch::Special).then(|| {
            let naked = self.process.naked_indicator().map(|it| it.text(self.process.settings.chset));
            let naked = naked.map(|naked| format!("  naked {}", displayable(&naked))).unwrap_or_default();
            format!("$TEST={}{naked}", u8::from(self.process.test))
        });
        Entry {
            key: branch.key(),
            name: ["Locals", "Globals", "Special"][branch as usize].into(),
            value: None,
            summary,
            has_children: !self.children(&[branch.key()], None, Direction::Forward, 1).is_empty(),
        }
    }
}

/// A global's name and then its namespace, parted by a byte that sorts before any in a name.
fn key_of(global: &GlobalName) -> Value {
    Value::concat(&[global.name(), b" ", global.namespace()])
}

fn global_of(key: &Subscript) -> GlobalName {
    let text = key.value().text();
    let mut parts = text.splitn(2, |byte| *byte == b' ');
    let name = parts.next().unwrap_or_default();
    GlobalName::new(parts.next().unwrap_or_default(), name)
}
