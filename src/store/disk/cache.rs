//! The blocks that have been read lately, within a budget of bytes.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::rc::Rc;

use super::block::Block;
use super::reaches;
use crate::store::key::Key;

/// About as many places as a program reads in turn: an index, its records, a dictionary.
const RECENT_BLOCKS: usize = 4;

#[derive(Default)]
pub struct Cache {
    entries: BTreeMap<Key, CachedBlock>,
    recent: [Option<Rc<Block>>; RECENT_BLOCKS],
    bytes: usize,
    budget: usize,
    /// Eviction sweeps round the keys from here, and spares for one round what was used in the last.
    hand: Key,
}

struct CachedBlock {
    block: Rc<Block>,
    is_used: bool,
}

impl Cache {
    pub fn new(budget: usize) -> Self {
        Self { budget, ..Self::default() }
    }

    /// The block for `key`, if it is one of the last few that were used.
    #[inline]
    pub fn recent(&mut self, key: &Key) -> Option<Rc<Block>> {
        let index =
            self.recent.iter().position(|block| block.as_ref().is_some_and(|block| block.covers(key)))?;
        self.recent.swap(0, index);
        self.recent[0].clone()
    }

    pub fn get(&mut self, limit: Bound<&Key>) -> Option<Rc<Block>> {
        let (_, entry) = self.entries.range_mut::<Key, _>((Bound::Unbounded, limit)).next_back()?;
        if !reaches(entry.block.upper(), limit) {
            return None;
        }
        entry.is_used = true;
        entry.block.warm();
        let block = Rc::clone(&entry.block);
        Some(self.make_recent(block))
    }

    pub fn insert(&mut self, block: Block) -> Rc<Block> {
        self.bytes += block.bytes().len();
        while self.bytes > self.budget && !self.entries.is_empty() {
            self.sweep();
        }
        let block = Rc::new(block);
        self.entries.insert(block.lower().clone(), CachedBlock { block: Rc::clone(&block), is_used: false });
        self.make_recent(block)
    }

    /// Forgets a block that is out of date.
    pub fn remove(&mut self, lower: &Key) {
        self.recent = Default::default();
        self.evict(lower);
    }

    fn make_recent(&mut self, block: Rc<Block>) -> Rc<Block> {
        self.recent.rotate_right(1);
        self.recent[0] = Some(Rc::clone(&block));
        block
    }

    fn sweep(&mut self) {
        let Some((_, entry)) = self.entries.range_mut::<Key, _>(&self.hand..).next() else {
            return self.hand.truncate(0);
        };
        self.hand = entry.block.upper().clone();
        if !std::mem::take(&mut entry.is_used) {
            let lower = entry.block.lower().clone();
            self.evict(&lower);
        }
    }

    fn evict(&mut self, lower: &Key) {
        self.bytes -= self.entries.remove(lower).map_or(0, |entry| entry.block.bytes().len());
    }
}
