//! The base: sorted keys and values, packed into blocks, each of which is one entry in a redb file.
//!
//! The blocks divide all keys among them exactly, and a block's range changes only when the block is
//! rewritten. So an earlier state of the file is the untouched blocks together with the
//! originals of the rest. Holding a redb snapshot instead would stop the file from reusing any page.

mod block;
mod cache;
mod file;
mod note;
mod opening;
mod originals;
mod rehearsal;
mod writer;

use std::cell::RefCell;
use std::ops::Bound;
use std::path::Path;
use std::rc::Rc;

use block::Block;
use cache::Cache;
use file::File;
use originals::Originals;
pub use writer::Writer;

use super::encoding::END;
use super::key::Key;
use super::{Excerpt, Fault, History};

/// The debugger shares its memory with the history of the run.
const DEBUGGER_CACHE_BYTES: usize = 32 << 20;
const RUN_CACHE_BYTES: usize = 192 << 20;

pub struct Disk {
    /// A private copy has no file: all its blocks are among the originals.
    file: Option<File>,
    originals: RefCell<Originals>,
    cache: RefCell<Cache>,
    /// The nodes that have been found, while somebody wants to know.
    found: RefCell<Option<Excerpt>>,
}

/// One stored node.
pub struct Node {
    block: Rc<Block>,
    index: usize,
}

impl Node {
    #[inline]
    pub fn key(&self) -> Key {
        Key::joined(self.block.prefix(), self.block.suffix(self.index))
    }

    #[inline]
    pub fn value(&self) -> &[u8] {
        self.block.value(self.index)
    }
}

impl Disk {
    pub fn open(path: &Path, history: History) -> Result<Self, Fault> {
        let mut originals = Originals::default();
        let file = match File::open(path) {
            Err(Fault::InUse { .. }) if history == History::Keep => {
                file::for_each_block(path, |block| originals.keep(block))?;
                None
            }
            file => Some(file?),
        };
        let cache = Cache::new(match history {
            History::Keep => DEBUGGER_CACHE_BYTES,
            History::Discard => RUN_CACHE_BYTES,
        });
        Ok(Self { file, originals: originals.into(), cache: cache.into(), found: RefCell::default() })
    }

    pub fn is_private(&self) -> bool {
        self.file.is_none()
    }

    pub fn get(&self, key: &Key) -> Result<Option<Node>, Fault> {
        let block = self.block(key)?;
        Ok(block.search(key).ok().map(|index| self.node(block, index)))
    }

    pub fn first_from(&self, bound: &Key) -> Result<Option<Node>, Fault> {
        if bound[..] >= *END {
            return Ok(None);
        }
        let block = self.block(bound)?;
        let (Ok(index) | Err(index)) = block.search(bound);
        self.settle(block, index)
    }

    pub fn last_before(&self, bound: &Key) -> Result<Option<Node>, Fault> {
        let mut block = self.block(bound)?;
        let (Ok(mut count) | Err(mut count)) = block.search(bound);
        while count == 0 {
            if block.lower().is_empty() {
                return Ok(None);
            }
            block = self.load(Bound::Excluded(block.lower()))?;
            count = block.len();
        }
        Ok(Some(self.node(block, count - 1)))
    }

    pub fn next(&self, node: Node) -> Result<Option<Node>, Fault> {
        self.settle(node.block, node.index + 1)
    }

    /// Changes the file in one transaction. The base stays as it was.
    pub fn write(&self, change: impl FnOnce(&mut Writer) -> Result<(), Fault>) -> Result<(), Fault> {
        let Some(file) = &self.file else { return Ok(()) };
        file.write(|table| {
            let mut writer = Writer::new(table, &self.originals);
            change(&mut writer)?;
            writer.rewind()
        })
    }

    /// Makes what the file now holds the base.
    pub fn rebase(&self) {
        self.originals.take().lower_bounds().for_each(|lower| self.cache.borrow_mut().remove(lower));
    }

    /// The nodes that are found during `work`.
    pub fn excerpt(&self, work: impl FnOnce()) -> Excerpt {
        self.found.replace(Some(Excerpt::default()));
        work();
        self.found.take().unwrap_or_default()
    }

    #[inline]
    fn node(&self, block: Rc<Block>, index: usize) -> Node {
        let node = Node { block, index };
        if let Some(found) = &mut *self.found.borrow_mut() {
            found.add(&node);
        }
        node
    }

    /// The node at `index`, or the first of a later block if this one ends there.
    fn settle(&self, mut block: Rc<Block>, mut index: usize) -> Result<Option<Node>, Fault> {
        while index >= block.len() {
            if block.is_last() {
                return Ok(None);
            }
            (block, index) = (self.block(block.upper())?, 0);
        }
        Ok(Some(self.node(block, index)))
    }

    #[inline]
    fn block(&self, key: &Key) -> Result<Rc<Block>, Fault> {
        let recent = self.cache.borrow_mut().recent(key);
        recent.map_or_else(|| self.load(Bound::Included(key)), Ok)
    }

    /// The last block that starts within `limit`.
    fn load(&self, limit: Bound<&Key>) -> Result<Rc<Block>, Fault> {
        let mut cache = self.cache.borrow_mut();
        if let Some(block) = cache.get(limit) {
            return Ok(block);
        }
        let block = match self.originals.borrow_mut().get(limit)? {
            Some(block) => block,
            None => self.file.as_ref().ok_or(Fault::Damaged)?.block(limit)?,
        };
        Ok(cache.insert(block))
    }
}

/// Whether a block that starts within `limit` and ends at `upper` is the last to start there.
fn reaches(upper: &Key, limit: Bound<&Key>) -> bool {
    match limit {
        Bound::Included(key) => key < upper,
        Bound::Excluded(key) => key <= upper,
        Bound::Unbounded => upper[..] == *END,
    }
}
