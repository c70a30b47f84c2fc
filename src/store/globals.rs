//! One state of all the globals. Each read joins what was written with what shows of the base.

use super::base::Base;
use super::encoding;
use super::gtm::EmptySubscripts;
use super::key::Key;
use super::overlay::Overlay;
use super::written::Written;
use super::{Database, Fault, GlobalName, History, StoreError};
use crate::value::{Direction, NullCollation, Presence, Subscript, Tree, Value};

/// A clone costs three pointers, and is not affected by writes to the original.
#[derive(Clone)]
pub struct Globals {
    database: Database,
    pub(super) overlay: Overlay,
}

impl Globals {
    /// The globals as they were last committed.
    pub fn new(database: Database) -> Self {
        Self { overlay: database.last_committed(), database }
    }

    pub fn database(&self) -> &Database {
        &self.database
    }

    /// Whether one is a clone of the other, and nothing has been written to either since.
    pub fn is_same(&self, other: &Self) -> bool {
        self.overlay.is_same(&other.overlay)
    }

    /// Whether both have the same nodes. It takes time by what each has written.
    pub fn is_equal(&self, other: &Self) -> bool {
        self.overlay.is_equal(&other.overlay)
    }

    /// Whether the file holds this state, if there is a file.
    pub fn is_committed(&self) -> bool {
        self.database.path().is_none() || self.overlay.is_same(&self.database.last_committed())
    }

    /// Makes the file hold exactly this state, atomically and durably.
    pub fn commit(&mut self) -> Result<(), StoreError> {
        self.database.commit(&mut self.overlay, History::Discard)
    }

    /// Commits while other clones are alive, whatever the database was promised.
    pub fn commit_among_clones(&self) -> Result<(), StoreError> {
        self.database.commit(&mut self.overlay.clone(), History::Keep)
    }

    /// Whether nothing has been written to one global in either state, since they were clones.
    pub fn agrees_on(&self, other: &Self, name: &GlobalName) -> bool {
        let (start, end) = (name.key(&[]), encoding::past(&name.key(&[])));
        let hidden = self.overlay.hidden.differences(&other.overlay.hidden);
        hidden.iter().all(|range| *range.end <= start || *range.start >= end)
            && self.overlay.of(name).nodes.is_same(&other.overlay.of(name).nodes)
    }

    /// The subscripts that lead from `parent` to the first node below it that has been set or killed in
    /// either state, since they were clones.
    pub fn first_difference(
        &self,
        other: &Self,
        name: &GlobalName,
        parent: &[Subscript],
    ) -> Option<Vec<Subscript>> {
        let prefix = name.key(parent);
        let killed = self.overlay.hidden.differences(&other.overlay.hidden).into_iter().find_map(|range| {
            encoding::subscripts(range.start.strip_prefix(&prefix[..]).filter(|below| !below.is_empty())?)
                .ok()
        });
        let mut written = self.overlay.of(name).differences(other.overlay.of(name), parent);
        let written =
            written.find(|path| path.len() > parent.len()).map(|path| path[parent.len()..].to_vec());
        written.into_iter().chain(killed).min()
    }

    /// Moves this state from `base` onto a later one, which agrees with `base` on all the `changed` globals.
    pub fn rebase(&mut self, base: &Self, onto: &Self, changed: &[GlobalName]) {
        let ours = std::mem::replace(&mut self.overlay, onto.overlay.clone());
        for range in ours.hidden.differences(&base.overlay.hidden) {
            self.overlay.hidden.insert(changed, range.start.clone()..range.end.clone());
        }
        for name in changed {
            match ours.written.get(name) {
                Some(written) => *self.overlay.written.entry(name) = written.clone(),
                None => _ = self.overlay.written.remove(name),
            }
        }
    }

    #[inline]
    pub fn get(&self, name: &GlobalName, path: &[Subscript]) -> Result<Option<Value>, StoreError> {
        let written = self.overlay.of(name);
        match self.own(written.get(path))? {
            None => self.beneath(name, written, |base| base.get(name, path)),
            value => Ok(value),
        }
    }

    #[inline]
    pub fn presence(&self, name: &GlobalName, path: &[Subscript]) -> Result<Presence, StoreError> {
        let written = self.overlay.of(name);
        let (ours, stored) =
            (written.presence(path), self.beneath(name, written, |base| base.presence(name, path))?);
        Ok(Presence {
            value: ours.value || stored.value,
            descendants: ours.descendants || stored.descendants,
        })
    }

    /// As [`Tree::order`], or as [`Tree::child_beyond`] where the empty subscript comes first.
    #[inline]
    pub fn order(
        &self,
        name: &GlobalName,
        parent: &[Subscript],
        key: &Subscript,
        direction: Direction,
    ) -> Result<Option<Subscript>, StoreError> {
        match self.child(name, parent, Some(key).filter(|key| !key.is_empty()), direction)? {
            Some(empty) if empty.is_empty() && self.null_collation(name)? == NullCollation::Standard => {
                self.child(name, parent, Some(&empty), direction)
            }
            next => Ok(next),
        }
    }

    /// The child beyond `from`, or else the first or the last. The empty subscript is the first of the strings.
    #[inline]
    pub fn child(
        &self,
        name: &GlobalName,
        parent: &[Subscript],
        from: Option<&Subscript>,
        direction: Direction,
    ) -> Result<Option<Subscript>, StoreError> {
        let written = self.overlay.of(name);
        let ours = self.own(written.child(parent, from, direction))?;
        Ok(if written.is_whole {
            ours
        } else {
            nearer(ours, self.stored_child(name, parent, from, direction)?, direction)
        })
    }

    #[inline(never)]
    fn stored_child(
        &self,
        name: &GlobalName,
        parent: &[Subscript],
        from: Option<&Subscript>,
        direction: Direction,
    ) -> Result<Option<Subscript>, StoreError> {
        self.beneath(name, Written::NOTHING, |base| base.child(name, parent, from, direction))
    }

    /// Where a global has its empty subscripts.
    pub fn null_collation(&self, name: &GlobalName) -> Result<NullCollation, StoreError> {
        let region = self.database.region(name)?.filter(|it| it.empty_subscripts != EmptySubscripts::Never);
        let is_standard = region.is_some_and(|region| region.has_standard_order)
            || self.database.allows_empty_subscripts()?;
        Ok(if is_standard { NullCollation::Standard } else { NullCollation::Traditional })
    }

    /// As [`Tree::query`].
    pub fn query(&self, name: &GlobalName, path: &[Subscript]) -> Result<Option<Vec<Subscript>>, StoreError> {
        let written = self.overlay.of(name);
        let ours = self.own(written.query(path))?;
        Ok(nearer(ours, self.beneath(name, written, |base| base.query(name, path))?, Direction::Forward))
    }

    /// A node and all its descendants, in memory.
    pub fn subtree(&self, name: &GlobalName, path: &[Subscript]) -> Result<Tree, StoreError> {
        let written = self.overlay.of(name);
        let mut tree = self.beneath(name, written, |base| base.subtree(&name.key(path)))?;
        self.own(written.copy_into(&mut tree, path)).map(|()| tree)
    }

    /// The global beyond `from` in a namespace. The empty name stands for both ends.
    pub fn next_name(
        &self,
        namespace: &[u8],
        from: &[u8],
        direction: Direction,
    ) -> Result<Option<GlobalName>, StoreError> {
        let from = match (from, direction) {
            // The start of the very next namespace is the end of this one.
            ([], Direction::Backward) => GlobalName::new(&[namespace, &[0]].concat(), from),
            _ => GlobalName::new(namespace, from),
        };
        let ours = self.overlay.written.next(Some(&from), direction).map(|(name, _)| name.clone());
        let stored = self.with_base(|base| base.next_name(&from, direction))?;
        Ok(nearer(ours, stored, direction).filter(|name| name.namespace() == namespace))
    }

    #[inline]
    pub fn set(&mut self, name: &GlobalName, path: &[Subscript], value: Value) -> Result<(), StoreError> {
        match self.overlay.written.guess_entry(name) {
            Some(written) => written.set(path, &value),
            None => self.written_mut(name)?.set(path, &value),
        }
        Ok(())
    }

    /// Removes a node with its descendants.
    pub fn kill(&mut self, name: &GlobalName, path: &[Subscript]) -> Result<(), StoreError> {
        self.remove(name, path, encoding::END)
    }

    /// Removes a node's value but not its descendants.
    pub fn withdraw(&mut self, name: &GlobalName, path: &[Subscript]) -> Result<(), StoreError> {
        self.remove(name, path, encoding::LEAST)
    }

    #[inline(never)]
    fn written_mut(&mut self, name: &GlobalName) -> Result<&mut Written, StoreError> {
        if self.overlay.written.get(name).is_some() {
            return Ok(self.overlay.written.entry(name));
        }
        self.database.with_site(|site| site.admit_write(name))?;
        let is_whole = !self.presence(name, &[])?.exists();
        let written = self.overlay.written.entry(name);
        written.is_whole = is_whole;
        Ok(written)
    }

    /// Takes some keys out of what was written, and hides them in the base. They go from the node's own up to that
    /// with `end` added.
    fn remove(&mut self, name: &GlobalName, path: &[Subscript], end: &[u8]) -> Result<(), StoreError> {
        self.database.with_site(|site| site.admit_write(name))?;
        let extent = self.beneath(name, self.overlay.of(name), |base| {
            let key = name.key(path);
            base.extent(&key..&Key::joined(&key, end))
        })?;
        if let Some(extent) = extent {
            self.overlay.hidden.insert(std::slice::from_ref(name), extent);
        }
        if let Some(written) = self.overlay.written.get_mut(name) {
            written.remove(path, end);
            if written.nodes.is_empty() {
                self.overlay.written.remove(name);
            }
        }
        Ok(())
    }

    /// The outcome of a read of what was written.
    #[inline]
    pub(super) fn own<T>(&self, outcome: Result<T, Fault>) -> Result<T, StoreError> {
        outcome.map_err(|fault| self.database.error(fault))
    }

    /// Reads the base, unless it is known to have nothing to add to `written`.
    #[inline]
    pub(super) fn beneath<T: Default>(
        &self,
        name: &GlobalName,
        written: &Written,
        read: impl FnOnce(Base) -> Result<T, Fault>,
    ) -> Result<T, StoreError> {
        if written.is_whole {
            return Ok(T::default());
        }
        self.database.region(name)?;
        self.with_base(read)
    }

    #[inline]
    pub(super) fn with_base<T: Default>(
        &self,
        read: impl FnOnce(Base) -> Result<T, Fault>,
    ) -> Result<T, StoreError> {
        self.database.with_disk(|disk| read(Base { disk, hidden: &self.overlay.hidden }))
    }
}

/// The one that a walk in `direction` meets first.
#[inline]
pub(super) fn nearer<T: Ord>(ours: Option<T>, stored: Option<T>, direction: Direction) -> Option<T> {
    match (ours, stored, direction) {
        (Some(ours), Some(stored), Direction::Forward) => Some(ours.min(stored)),
        (Some(ours), Some(stored), Direction::Backward) => Some(ours.max(stored)),
        (ours, stored, _) => ours.or(stored),
    }
}
