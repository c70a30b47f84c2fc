//! An M array: a node with an optional value and ordered children. Cloning one is cheap.

use std::convert::Infallible;

use smallvec::{SmallVec, smallvec};

use super::{Direction, OrderedMap, Subscript, Value};

/// No node below the root is vacant: removals prune the ancestors that they leave with nothing.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub value: Option<Value>,
    children: OrderedMap<Subscript, Tree>,
}

/// What stands at a node, as $DATA tells it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Presence {
    pub value: bool,
    pub descendants: bool,
}

impl Presence {
    pub fn exists(self) -> bool {
        self.value || self.descendants
    }

    /// 0, 1, 10 or 11.
    pub fn code(self) -> i64 {
        i64::from(self.value) + 10 * i64::from(self.descendants)
    }
}

/// Where the empty subscript comes among its siblings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NullCollation {
    /// Between the numbers and the other strings, which is where a tree keeps it.
    #[default]
    Traditional,
    /// Before all others.
    Standard,
}

impl Tree {
    pub const NOTHING: &Self = &Self { value: None, children: OrderedMap::EMPTY };

    /// The child that this value is the subscript of, or [`Self::NOTHING`], if that takes no search.
    #[inline(always)]
    pub fn guess_child(&self, key: &Value) -> Option<&Self> {
        if let Some(integer) = key.as_integer()
            && let Some(child) = self.children.guess_integer(integer)
        {
            return Some(child);
        }
        // Any other subscript may be held in another form.
        let has_one_form = || !key.is_shared() && Subscript::is_plain(key);
        match self.children.find_among_few(|it| it.value().is_same(key))? {
            None if has_one_form() => Some(Self::NOTHING),
            child => child,
        }
    }

    #[inline(always)]
    pub fn children(&self) -> &OrderedMap<Subscript, Tree> {
        &self.children
    }

    /// Whether one is a clone of the other, and neither has changed since.
    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        self.children.is_same(&other.children)
            && match (&self.value, &other.value) {
                (Some(ours), Some(theirs)) => ours.is_same(theirs),
                (ours, theirs) => ours.is_none() && theirs.is_none(),
            }
    }

    #[inline]
    pub fn presence(&self) -> Presence {
        Presence { value: self.value.is_some(), descendants: !self.children.is_empty() }
    }

    #[inline]
    pub fn node(&self, path: &[Subscript]) -> Option<&Tree> {
        path.iter().try_fold(self, |node, key| node.children.get(key))
    }

    #[inline]
    pub fn get(&self, path: &[Subscript]) -> Option<&Value> {
        self.node(path)?.value.as_ref()
    }

    /// Returns the value that it replaces.
    #[inline(always)]
    pub fn set(&mut self, path: &[Subscript], value: Value) -> Option<Value> {
        let mut guessed = Some(&mut *self);
        for key in path {
            let Some(node) = guessed else { break };
            guessed = node.children.guess_entry(key);
        }
        match guessed {
            Some(node) => node.value.replace(value),
            None => self.grow(path).value.replace(value),
        }
    }

    /// Removes a node with its descendants, and returns them.
    pub fn kill(&mut self, path: &[Subscript]) -> Option<Tree> {
        match path {
            [] => Some(std::mem::take(self)),
            [key] => self.children.remove(key),
            [parent @ .., key] => self.prune(parent, |parent| parent.children.remove(key))?,
        }
    }

    /// Removes a node's value but not its descendants.
    pub fn withdraw(&mut self, path: &[Subscript]) -> Option<Value> {
        self.prune(path, |node| node.value.take())?
    }

    /// Opens or closes a gap among children that are numbered: those from `from` on move by one.
    pub fn shift(&mut self, from: i64, direction: Direction) {
        let by = if direction == Direction::Forward { 1 } else { -1 };
        self.children.rekey_from(&from.into(), |key| {
            if let Some(number) = key.value().as_integer() {
                *key = (number + by).into();
            }
        });
    }

    /// Copies `source` over the node at `path`, sharing every part that has no counterpart here.
    pub fn merge(&mut self, path: &[Subscript], source: &Tree) {
        let Ok(()) = self.try_merge(path, source, &|| Ok::<_, Infallible>(()));
    }

    /// The same, with a call of `tick` for each node that has to be visited. Its error leaves the merge half done.
    pub fn try_merge<E>(
        &mut self,
        path: &[Subscript],
        source: &Tree,
        tick: &impl Fn() -> Result<(), E>,
    ) -> Result<(), E> {
        if !source.presence().exists() {
            return Ok(());
        }
        tick()?;
        let node = self.grow(path);
        if source.value.is_some() {
            node.value.clone_from(&source.value);
        }
        if node.children.is_empty() {
            node.children = source.children.clone();
            return Ok(());
        }
        source
            .children
            .iter()
            .try_for_each(|(key, child)| node.try_merge(std::slice::from_ref(key), child, tick))
    }

    /// Whether more nodes than `count` are below this one. It looks at no more than that.
    pub fn is_larger_than(&self, count: usize) -> bool {
        fn spend(node: &Tree, left: usize) -> Option<usize> {
            node.children.iter().try_fold(left, |left, (_, child)| spend(child, left.checked_sub(1)?))
        }
        spend(self, count).is_none()
    }

    /// The subscript beyond `key` among the children of `parent`. The empty key stands for both ends.
    pub fn order(&self, parent: &[Subscript], key: &Subscript, direction: Direction) -> Option<&Subscript> {
        let (next, _) = self.node(parent)?.children.next((!key.is_empty()).then_some(key), direction)?;
        Some(next)
    }

    /// The path of the first node with a value that follows `path` in depth-first order.
    pub fn query(&self, path: &[Subscript]) -> Option<Vec<Subscript>> {
        self.query_in(NullCollation::Traditional, path)
    }

    pub fn query_in(&self, nulls: NullCollation, path: &[Subscript]) -> Option<Vec<Subscript>> {
        let mut ancestors: SmallVec<[_; 8]> = smallvec![self];
        for key in path {
            match ancestors[ancestors.len() - 1].children.get(key) {
                Some(child) => ancestors.push(child),
                None => break,
            }
        }
        let (depth, (key, mut node)) = ancestors
            .iter()
            .enumerate()
            .rev()
            .find_map(|(depth, ancestor)| Some((depth, ancestor.child_after(nulls, path.get(depth))?)))?;
        let mut found = Vec::with_capacity(path.len() + 2);
        found.extend(path[..depth].iter().chain([key]).cloned());
        while node.value.is_none() {
            let (key, child) = node.child_after(nulls, None)?;
            found.push(key.clone());
            node = child;
        }
        Some(found)
    }

    /// The path of the last node with a value that comes before the child `key` of `parent`, or else before its end.
    pub fn query_back(
        &self,
        nulls: NullCollation,
        parent: &[Subscript],
        key: Option<&Subscript>,
    ) -> Option<Vec<Subscript>> {
        (0..=parent.len()).rev().find_map(|depth| {
            let (mut found, mut node) = (parent[..depth].to_vec(), self.node(&parent[..depth])?);
            let mut limit = parent.get(depth).or(key);
            while let Some((key, child)) = node.child_before(nulls, limit.take()) {
                found.push(key.clone());
                node = child;
            }
            node.value.is_some().then_some(found)
        })
    }

    /// The child that comes before `key`, or the last.
    fn child_before(&self, nulls: NullCollation, key: Option<&Subscript>) -> Option<(&Subscript, &Tree)> {
        match key {
            _ if nulls == NullCollation::Traditional => self.children.next(key, Direction::Backward),
            Some(key) if key.is_empty() => None,
            _ => self
                .child_beyond(key.unwrap_or(&Subscript::EMPTY), Direction::Backward)
                .or_else(|| self.null_child()),
        }
    }

    /// The child that follows `key`, or the first.
    fn child_after(&self, nulls: NullCollation, key: Option<&Subscript>) -> Option<(&Subscript, &Tree)> {
        match key {
            _ if nulls == NullCollation::Traditional => self.children.next(key, Direction::Forward),
            Some(key) => self.child_beyond(key, Direction::Forward),
            None => self.null_child().or_else(|| self.children.next(None, Direction::Forward)),
        }
    }

    /// As [`Tree::order`] finds it, but never the one with the empty subscript.
    pub fn child_beyond(&self, key: &Subscript, direction: Direction) -> Option<(&Subscript, &Tree)> {
        match self.children.next((!key.is_empty()).then_some(key), direction)? {
            (null, _) if null.is_empty() => self.children.next(Some(null), direction),
            child => Some(child),
        }
    }

    fn null_child(&self) -> Option<(&Subscript, &Tree)> {
        Some((const { &Subscript::EMPTY }, self.children.get(&Subscript::EMPTY)?))
    }

    pub fn children_in(&self, nulls: NullCollation) -> impl Iterator<Item = (&Subscript, &Tree)> {
        let first = self.null_child().filter(|_| nulls == NullCollation::Standard);
        first
            .into_iter()
            .chain(self.children.iter().filter(move |(key, _)| first.is_none() || !key.is_empty()))
    }

    /// Calls `visit` for each value in collation order, with its path appended to `path`.
    pub fn try_for_each<E>(
        &self,
        path: &mut Vec<Subscript>,
        visit: &mut impl FnMut(&[Subscript], &Value) -> Result<(), E>,
    ) -> Result<(), E> {
        if let Some(value) = &self.value {
            visit(path, value)?;
        }
        for (key, child) in self.children.iter() {
            path.push(key.clone());
            child.try_for_each(path, visit)?;
            path.pop();
        }
        Ok(())
    }

    /// As [`Tree::try_for_each`], without the nodes that come before `from`.
    pub fn try_for_each_from<E>(
        &self,
        from: &[Subscript],
        path: &mut Vec<Subscript>,
        visit: &mut impl FnMut(&[Subscript], &Value) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some((first, rest)) = from.split_first() else { return self.try_for_each(path, visit) };
        let after = |key| self.children.next(Some(key), Direction::Forward);
        let later = std::iter::successors(after(first), |(key, _)| after(key));
        for (key, child) in self.children.get(first).map(|child| (first, child)).into_iter().chain(later) {
            path.push(key.clone());
            child.try_for_each_from(if key == first { rest } else { &[] }, path, visit)?;
            path.pop();
        }
        Ok(())
    }

    /// The subscripts that lead from `parent` to the first node below it whose value differs in `other`.
    /// What the two trees share as clones is passed over.
    pub fn first_difference(&self, other: &Self, parent: &[Subscript]) -> Option<Vec<Subscript>> {
        let nothing = Self::default();
        let [ours, theirs] = [self, other].map(|tree| tree.node(parent).unwrap_or(&nothing));
        let mut visit = |path: &[Subscript]| if path.is_empty() { Ok(()) } else { Err(path.to_vec()) };
        ours.try_for_each_difference(theirs, &mut Vec::new(), &mut visit).err()
    }

    /// Visits in order the nodes whose value differs in `other`. What the two share as clones is passed over.
    pub fn try_for_each_difference<E>(
        &self,
        other: &Self,
        path: &mut Vec<Subscript>,
        visit: &mut impl FnMut(&[Subscript]) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.value != other.value {
            visit(path)?;
        }
        let nothing = Self::default();
        self.children.try_for_each_unshared(&other.children, |key, ours, theirs| {
            path.push(key.clone());
            ours.unwrap_or(&nothing).try_for_each_difference(theirs.unwrap_or(&nothing), path, visit)?;
            path.pop();
            Ok(())
        })
    }

    /// The node at `path`, made if need be. The caller must leave something in it.
    #[inline(never)]
    fn grow(&mut self, path: &[Subscript]) -> &mut Tree {
        path.iter().fold(self, |node, key| node.children.entry(key))
    }

    fn prune<T>(&mut self, path: &[Subscript], remove: impl FnOnce(&mut Tree) -> T) -> Option<T> {
        let Some((key, rest)) = path.split_first() else {
            return Some(remove(self));
        };
        let child = self.children.get_mut(key)?;
        let removed = child.prune(rest, remove);
        if !child.presence().exists() {
            self.children.remove(key);
        }
        removed
    }
}
