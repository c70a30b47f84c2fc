//! Roughly where a stretch of a run has written, in little memory and at little cost for each write.

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Extent, Watched};
use crate::value::{MapKey, Subscript};

/// Any further array counts as written all over.
const MOST_ARRAYS: usize = 256;

/// The writes to some arrays. A clone is one pointer.
#[derive(Clone)]
pub struct Footprints<K>(Rc<Table<K>>);

#[derive(Clone)]
struct Table<K> {
    bounds: Vec<(K, Bounds)>,
    /// Indexes into `bounds`.
    by_array: FxHashMap<K, Vec<usize>>,
    /// The index that the last write had, and so probably the next.
    latest: usize,
}

/// The least and the greatest subscript at each level, of writes with one depth and extent. So a counter in `^a(0)`
/// and an index in `^a("B",name,id)` do not blur which records `^a(id,0)` were written.
#[derive(Clone)]
struct Bounds {
    extent: Extent,
    levels: Box<[[Subscript; 2]]>,
}

impl<K> Default for Footprints<K> {
    fn default() -> Self {
        Self(Rc::new(Table { bounds: Vec::new(), by_array: FxHashMap::default(), latest: 0 }))
    }
}

impl<K: Clone + Eq + Hash> Footprints<K> {
    /// It gives false if there is no room for the array.
    #[inline(always)]
    pub fn add(&mut self, array: &K, path: &[Subscript], extent: Extent) -> bool {
        self.add_quickly(array, path, extent).is_some() || self.add_fully(array, path, extent)
    }

    /// Does what [`Self::add`] would for a write like the last one, if that takes no call.
    #[inline(always)]
    pub fn add_quickly(&mut self, array: &K, path: &[Subscript], extent: Extent) -> Option<()> {
        let table = Rc::get_mut(&mut self.0)?;
        let (latest, bounds) = table.bounds.get_mut(table.latest)?;
        (latest == array && bounds.is_for(path, extent)).then_some(())?;
        for (ends, key) in bounds.levels.iter_mut().zip(path) {
            match [key, &ends[0], &ends[1]].map(Subscript::as_integer) {
                [Some(it), Some(_), Some(greatest)] if it > greatest => ends[1].clone_from(key),
                [Some(it), Some(least), Some(_)] if it >= least => {}
                _ if ends.iter().any(|end| end.is_same(key)) => {}
                _ => return None,
            }
        }
        Some(())
    }

    #[inline(never)]
    fn add_fully(&mut self, array: &K, path: &[Subscript], extent: Extent) -> bool {
        let table = Rc::make_mut(&mut self.0);
        match table.bounds.get_mut(table.latest) {
            Some((latest, bounds)) if latest == array && bounds.is_for(path, extent) => bounds.widen(path),
            _ => return table.add(array, path, extent),
        }
        true
    }

    /// `overflow` is told of each array that there is no room for.
    pub fn absorb(&mut self, other: &Self, mut overflow: impl FnMut(&K)) {
        for (array, bounds) in &other.0.bounds {
            for end in [0, 1] {
                let corner: Vec<_> = bounds.levels.iter().map(|level| level[end].clone()).collect();
                if !self.add(array, &corner, bounds.extent) {
                    overflow(array);
                }
            }
        }
    }

    pub fn may_touch(&self, array: &K, watched: &Watched) -> bool {
        self.0.indexes_of(array).any(|index| self.0.bounds[index].1.may_touch(watched))
    }
}

impl<K: Clone + Eq + Hash> Table<K> {
    fn indexes_of(&self, array: &K) -> impl Iterator<Item = usize> {
        self.by_array.get(array).into_iter().flatten().copied()
    }

    #[inline(never)]
    fn add(&mut self, array: &K, path: &[Subscript], extent: Extent) -> bool {
        let known = self.indexes_of(array).find(|index| self.bounds[*index].1.is_for(path, extent));
        if let Some(index) = known {
            self.bounds[index].1.widen(path);
        } else if self.by_array.len() < MOST_ARRAYS || self.by_array.contains_key(array) {
            let levels = path.iter().map(|key| [key.clone(), key.clone()]).collect();
            self.by_array.entry(array.clone()).or_default().push(self.bounds.len());
            self.bounds.push((array.clone(), Bounds { extent, levels }));
        } else {
            return false;
        }
        self.latest = known.unwrap_or(self.bounds.len() - 1);
        true
    }
}

impl Bounds {
    #[inline(always)]
    fn is_for(&self, path: &[Subscript], extent: Extent) -> bool {
        self.levels.len() == path.len() && self.extent == extent
    }

    #[inline(always)]
    fn widen(&mut self, path: &[Subscript]) {
        for ([least, greatest], key) in self.levels.iter_mut().zip(path) {
            if key > greatest {
                greatest.clone_from(key);
            } else if key < least {
                least.clone_from(key);
            }
        }
    }

    fn may_touch(&self, watched: &Watched) -> bool {
        let may_hold = |(level, [least, greatest]): (usize, &[Subscript; 2])| match watched.path.get(level) {
            Some(key) => least <= key && key <= greatest,
            None => least != greatest || watched.admits(level, least),
        };
        watched.reaches(self.levels.len(), self.extent) && self.levels.iter().enumerate().all(may_hold)
    }
}
