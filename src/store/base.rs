//! What shows through an overlay: the stored nodes, less the hidden ones.

use std::ops::Range;

use super::answers::{Answers, Question};
use super::disk::{Disk, Node};
use super::encoding::{self, END};
use super::hidden::Hidden;
use super::key::Key;
use super::{Fault, GlobalName};
use crate::host::{patience, progress};
use crate::value::{Direction, Presence, Subscript, Tree, Value};

/// A subtree is gathered from its start again after a wait has lapsed, which is worth it only up to this many nodes.
const QUICKLY_GATHERED: usize = 4096;

pub struct Base<'a> {
    pub disk: &'a Disk,
    pub hidden: &'a Hidden,
}

impl Base<'_> {
    #[inline]
    pub fn get(&self, name: &GlobalName, path: &[Subscript]) -> Result<Option<Value>, Fault> {
        let read = || self.read_value(name, path);
        self.answers(name).map_or_else(read, |it| it.value(Question { name, path, from: None }, read))
    }

    #[inline]
    pub fn presence(&self, name: &GlobalName, path: &[Subscript]) -> Result<Presence, Fault> {
        let read = || self.read_presence(name, path);
        self.answers(name).map_or_else(read, |it| it.presence(Question { name, path, from: None }, read))
    }

    /// The child beyond `from`, or else the first or the last.
    #[inline]
    pub fn child(
        &self,
        name: &GlobalName,
        path: &[Subscript],
        from: Option<&Subscript>,
        direction: Direction,
    ) -> Result<Option<Subscript>, Fault> {
        let read = || self.read_child(name, path, from, direction);
        self.answers(name).map_or_else(read, |it| it.child(Question { name, path, from }, direction, read))
    }

    /// They are the same for every state of the globals, so they hold only where nothing is hidden.
    #[inline]
    fn answers(&self, name: &GlobalName) -> Option<&Answers> {
        self.disk.answers().filter(|_| !self.hidden.may_touch(name))
    }

    #[inline(never)]
    fn read_value(&self, name: &GlobalName, path: &[Subscript]) -> Result<Option<Value>, Fault> {
        let key = &name.key(path);
        if self.hidden.around(key).is_some() {
            return Ok(None);
        }
        self.disk.get(key)?.map(|node| self.value(key, &node)).transpose()
    }

    #[inline]
    pub fn value(&self, key: &Key, node: &Node) -> Result<Value, Fault> {
        self.disk.note(|reads| reads.value(key, node.value()));
        encoding::value(node.value())
    }

    #[inline(never)]
    fn read_presence(&self, name: &GlobalName, path: &[Subscript]) -> Result<Presence, Fault> {
        let key = &name.key(path);
        let first = self.visible(self.disk.first_from(key)?, Direction::Forward)?;
        let (value, next) = match first {
            Some((found, node)) if found == *key => {
                (true, self.visible(self.disk.next(node)?, Direction::Forward)?)
            }
            other => (false, other),
        };
        let descendant = next.map(|(found, _)| found).filter(|found| found.starts_with(key));
        self.disk.note(|reads| {
            value
                .then_some(key)
                .into_iter()
                .chain(&descendant)
                .for_each(|found| reads.presence(found, key.len()))
        });
        Ok(Presence { value, descendants: descendant.is_some() })
    }

    #[inline(never)]
    fn read_child(
        &self,
        name: &GlobalName,
        path: &[Subscript],
        from: Option<&Subscript>,
        direction: Direction,
    ) -> Result<Option<Subscript>, Fault> {
        let parent = &name.key(path);
        let mut bound = parent.clone();
        encoding::push_child_bound(&mut bound, from, direction);
        self.disk.note(|reads| reads.children(parent));
        let Some(found) = self.nearest(&bound, direction)? else { return Ok(None) };
        let child = encoding::child_towards(parent, &found)?;
        Ok(child.inspect(|_| self.disk.note(|reads| reads.presence(&found, parent.len()))))
    }

    pub fn query(&self, name: &GlobalName, path: &[Subscript]) -> Result<Option<Vec<Subscript>>, Fault> {
        let from = name.key(path);
        self.disk.note(|reads| reads.passage(&from));
        let Some(found) = self.nearest(&encoding::after(&from), Direction::Forward)? else { return Ok(None) };
        let Some(subscripts) = found.strip_prefix(&name.key(&[])[..]) else { return Ok(None) };
        self.disk.note(|reads| {
            reads.passage(&found);
            reads.presence(&found, found.len());
        });
        encoding::subscripts(subscripts).map(Some)
    }

    pub fn subtree(&self, key: &Key) -> Result<Tree, Fault> {
        let mut tree = Tree::default();
        let mut next = self.disk.first_from(key)?;
        let mut gather = |most: usize| {
            for _ in 0..most {
                let Some((found, node)) = self.visible(next.take(), Direction::Forward)? else { break };
                let Some(below) = found.strip_prefix(&key[..]) else { break };
                progress::tick()?;
                tree.set(&encoding::subscripts(below)?, self.value(&found, &node)?);
                next = self.disk.next(node)?;
            }
            Ok::<_, Fault>(())
        };
        gather(QUICKLY_GATHERED)?;
        patience::unlimited(|| gather(usize::MAX))?;
        Ok(tree)
    }

    /// The nearest global beyond `from`, in any namespace.
    pub fn next_name(&self, from: &GlobalName, direction: Direction) -> Result<Option<GlobalName>, Fault> {
        let bound = match direction {
            Direction::Forward => encoding::past(&from.key(&[])),
            Direction::Backward => from.key(&[]),
        };
        let Some(found) = self.nearest(&bound, direction)? else { return Ok(None) };
        // The global with no name is the first of all, and holds the database's own settings.
        let name = Some(GlobalName::take(&mut &found[..])?).filter(|name| !name.name().is_empty());
        Ok(name.inspect(|_| self.disk.note(|reads| reads.presence(&found, 0))))
    }

    /// The range to hide so that nothing shows in `keys`, if anything does.
    pub fn extent(&self, keys: Range<&Key>) -> Result<Option<Range<Key>>, Fault> {
        self.disk.note(|reads| reads.kill(keys.start));
        let Some(start) = self.nearest(keys.start, Direction::Forward)?.filter(|start| start < keys.end)
        else {
            return Ok(None);
        };
        let end = self.disk.first_from(keys.end)?.map_or_else(|| END.into(), |node| node.key());
        Ok(Some(start..end))
    }

    /// The first key from `bound` on, or the last one before it.
    fn nearest(&self, bound: &Key, direction: Direction) -> Result<Option<Key>, Fault> {
        let node = match direction {
            Direction::Forward => self.disk.first_from(bound)?,
            Direction::Backward => self.disk.last_before(bound)?,
        };
        Ok(self.visible(node, direction)?.map(|(key, _)| key))
    }

    /// This node, or else the nearest that is not hidden.
    pub fn visible(
        &self,
        mut next: Option<Node>,
        direction: Direction,
    ) -> Result<Option<(Key, Node)>, Fault> {
        while let Some(node) = next {
            let key = node.key();
            next = match (self.hidden.around(&key), direction) {
                (None, _) => return Ok(Some((key, node))),
                (Some(range), Direction::Forward) => self.disk.first_from(range.end)?,
                (Some(range), Direction::Backward) => self.disk.last_before(range.start)?,
            };
        }
        Ok(None)
    }
}
