//! Blocks as they were when the database was opened, set aside in a temporary file that has no name.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::ops::Bound;

use super::block::Block;
use super::reaches;
use crate::store::Fault;
use crate::store::encoding::Key;

#[derive(Default)]
pub struct Originals {
    file: Option<File>,
    places: BTreeMap<Key, Place>,
}

struct Place {
    upper: Key,
    offset: u64,
    length: usize,
}

impl Originals {
    /// Sets `block` aside, unless it is itself the replacement of one that has been.
    pub fn keep(&mut self, block: &Block) -> Result<(), Fault> {
        if self.place(Bound::Included(block.lower())).is_some() {
            return Ok(());
        }
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(tempfile::tempfile()?),
        };
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(block.bytes())?;
        let place = Place { upper: block.upper().clone(), offset, length: block.bytes().len() };
        self.places.insert(block.lower().clone(), place);
        Ok(())
    }

    pub fn get(&self, limit: Bound<&Key>) -> Result<Option<Block>, Fault> {
        let Some(((lower, place), mut file)) = self.place(limit).zip(self.file.as_ref()) else {
            return Ok(None);
        };
        let mut bytes = vec![0; place.length];
        file.seek(SeekFrom::Start(place.offset))?;
        file.read_exact(&mut bytes)?;
        Block::decode(lower, bytes.into()).map(Some)
    }

    fn place(&self, limit: Bound<&Key>) -> Option<(&Key, &Place)> {
        let last = self.places.range::<Key, _>((Bound::Unbounded, limit)).next_back();
        last.filter(|(_, place)| reaches(&place.upper, limit))
    }
}
