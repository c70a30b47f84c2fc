//! Relative and indexed files, and sequential ones with a record size.
//!
//! The records are held in memory. The file is a header and then every change in order, so a change costs one
//! write and cannot damage what is there. `docs/reference/dcl.md` gives the format.

use std::rc::Rc;

use super::layout::Organization;
use super::store::rest;
use super::{KeyLookup, Layout, Relation, fault};
use crate::device::{Field, FieldKind, FileRecord, RecordFile, Slot};
use crate::host::{Bytes, Handle, Host};
use crate::lang::dcl::messages::{CHG, CUR, DUP, IFA, IOP, KRF, KSZ, NEF, REX, RNF, RSZ};
use crate::lang::dcl::status::DclResult;
use crate::value::{Direction, OrderedMap, display};

/// The first line is this and then the version of the format.
pub const MAGIC: &[u8] = b"zstep record file ";
const VERSION: &[u8] = b"1";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Put = b'+' as isize,
    Delete = b'-' as isize,
}

#[derive(Clone)]
pub struct Structured {
    pub(super) handle: Handle,
    pub(super) layout: Rc<Layout>,
    pub(super) file: RecordFile,
    /// For each alternate key: from its value and a record's number, to that record's primary key.
    alternates: Vec<OrderedMap<Slot, Option<Bytes>>>,
    /// Where the keys lie in a record.
    fields: Option<Rc<[Field]>>,
    /// How much of the file has been taken in, and the highest record number in that.
    loaded: u64,
    highest: u64,
    /// The key whose order READ follows, and the place in that order that the record pointer is after.
    index: usize,
    pointer: Option<Slot>,
    /// The record that was just read.
    held: Option<Slot>,
}

impl Structured {
    pub fn header(layout: &Layout) -> Vec<u8> {
        [MAGIC, VERSION, format!("\n{layout}\n").as_bytes()].concat()
    }

    pub fn open(host: &mut Host, handle: Handle, is_append: bool) -> DclResult<Self> {
        let bytes = rest(host, handle, 0)?;
        let mut lines = bytes.get(MAGIC.len()..).unwrap_or_default().splitn(3, |byte| *byte == b'\n');
        let (Some(VERSION), Some(fdl), Some(changes)) = (lines.next(), lines.next(), lines.next()) else {
            return Err(IFA.about("The file"));
        };
        let layout = Layout::parse(&display::text(fdl)).map_err(|_| IFA.about("The file"))?;
        let mut file = Self {
            handle,
            file: RecordFile::default(),
            alternates: vec![OrderedMap::default(); layout.keys.len().saturating_sub(1)],
            fields: key_fields(&layout),
            layout: layout.into(),
            loaded: (bytes.len() - changes.len()) as u64,
            highest: 0,
            index: 0,
            pointer: None,
            held: None,
        };
        file.take_in(changes)?;
        if is_append {
            file.pointer = file.beside(None, Direction::Backward).map(|(place, _)| place);
        }
        Ok(file)
    }

    /// Takes in the changes that have been added to the file.
    pub fn load(&mut self, host: &mut Host) -> DclResult<()> {
        self.take_in(&rest(host, self.handle, self.loaded)?)
    }

    fn take_in(&mut self, mut changes: &[u8]) -> DclResult<()> {
        while !changes.is_empty() {
            let (change, number, record, rest) = decode(changes).ok_or_else(|| IFA.about("The file"))?;
            let slot = self.slot(record, number).map_err(|_| IFA.about("The file"))?;
            self.apply(change, &slot, record);
            self.loaded += (changes.len() - rest.len()) as u64;
            changes = rest;
        }
        Ok(())
    }

    fn apply(&mut self, change: Change, slot: &Slot, record: &[u8]) {
        let old = self.file.records.get(slot).map(|old| old.bytes.clone());
        for (key, index) in self.layout.keys.iter().skip(1).zip(&mut self.alternates) {
            let place = |record: &[u8]| Some(Slot { key: Some(key.of(record)?), number: slot.number });
            if let Some(place) = old.as_deref().and_then(place) {
                index.remove(&place);
            }
            if let Some(place) = place(record).filter(|_| change == Change::Put) {
                index.entry(&place).clone_from(&slot.key);
            }
        }
        self.highest = self.highest.max(slot.number);
        match change {
            Change::Put => {
                self.file.store(
                    slot,
                    FileRecord { bytes: record.into(), fields: self.fields.clone(), logged: None },
                );
            }
            Change::Delete => drop(self.file.records.remove(slot)),
        }
    }

    fn make(&mut self, host: &mut Host, change: Change, slot: Slot, record: &[u8]) -> DclResult<()> {
        let heading = format!("{}{} {}\n", char::from(change as u8), slot.number, record.len());
        let entry = [heading.as_bytes(), record, b"\n"].concat();
        host.write_at(self.handle, self.loaded, &entry).map_err(fault)?;
        self.loaded += entry.len() as u64;
        self.apply(change, &slot, record);
        (self.file.current, self.held) = (Some(slot), None);
        Ok(())
    }

    /// Where a record would go, if it has a size that the file allows.
    fn slot(&self, record: &[u8], number: u64) -> DclResult<Slot> {
        let Layout { size, is_fixed, keys, .. } = &*self.layout;
        if *size > 0 && record.len() > *size || *is_fixed && record.len() < *size {
            return Err(RSZ.into());
        }
        Ok(Slot { key: keys.first().map(|key| key.of(record).ok_or(RSZ)).transpose()?, number })
    }

    /// The next place in the order that READ follows, and the slot of its record.
    fn beside(&self, from: Option<&Slot>, direction: Direction) -> Option<(Slot, Slot)> {
        self.beside_in(self.index, from, direction)
    }

    fn beside_in(&self, index: usize, from: Option<&Slot>, direction: Direction) -> Option<(Slot, Slot)> {
        let Some(alternate) = index.checked_sub(1) else {
            return self.file.records.next(from, direction).map(|(slot, _)| (slot.clone(), slot.clone()));
        };
        let (place, key) = self.alternates[alternate].next(from, direction)?;
        Some((place.clone(), Slot { key: key.clone(), number: place.number }))
    }

    fn hold(&mut self, found: Option<(Slot, Slot)>) -> Option<Bytes> {
        self.held = None;
        let (place, slot) = found?;
        let record = self.file.records.get(&slot)?.bytes.clone();
        (self.pointer, self.file.current, self.held) = (Some(place), Some(slot.clone()), Some(slot));
        Some(record)
    }

    pub fn read(&mut self) -> Option<Bytes> {
        self.hold(self.beside(self.pointer.as_ref(), Direction::Forward))
    }

    /// Makes READ follow another key, from its start.
    pub fn choose_index(&mut self, index: usize) -> DclResult<()> {
        if index > self.alternates.len() {
            return Err(KRF.into());
        }
        if index != self.index {
            (self.index, self.pointer) = (index, None);
        }
        Ok(())
    }

    /// A short key is compared with only the start of each record's key.
    pub fn find(&mut self, KeyLookup { key, relation }: KeyLookup) -> DclResult<Bytes> {
        let (below, above) = match self.layout.keys.get(self.index) {
            Some(whole) => {
                let padding = vec![u8::MAX; whole.length().checked_sub(key.len()).ok_or(KSZ)?];
                let highest = Some([key, &padding].concat().into());
                (Slot { key: Some(key.into()), number: 0 }, Slot { key: highest, number: u64::MAX })
            }
            // The key of a relative file is the record's number, in binary.
            None if self.layout.organization == Organization::Relative => {
                let number = u64::from(u32::from_le_bytes(key.try_into().map_err(|_| KSZ)?));
                let below = number.saturating_sub(u64::from(relation != Relation::Less));
                (Slot::numbered(below), Slot::numbered(number + u64::from(relation == Relation::AtMost)))
            }
            None => return Err(IOP.into()),
        };
        let found = match relation {
            Relation::Less => self.beside(Some(&below), Direction::Backward),
            Relation::AtMost => self.beside(Some(&above), Direction::Backward),
            Relation::Equal => {
                self.beside(Some(&below), Direction::Forward).filter(|(place, _)| *place <= above)
            }
            Relation::AtLeast => self.beside(Some(&below), Direction::Forward),
            Relation::Greater => self.beside(Some(&above), Direction::Forward),
        };
        Ok(self.hold(found).ok_or(RNF)?)
    }

    pub fn write(&mut self, host: &mut Host, record: &[u8]) -> DclResult<()> {
        let next = self.pointer.as_ref().map_or(0, |pointer| pointer.number) + 1;
        let number = match self.layout.organization {
            Organization::Sequential if next <= self.highest => return Err(NEF.into()),
            Organization::Relative if self.file.records.get(&Slot::numbered(next)).is_some() => {
                return Err(REX.into());
            }
            Organization::Indexed => self.highest + 1,
            _ => next,
        };
        let slot = self.slot(record, number)?;
        self.check_unique(record, number)?;
        self.make(host, Change::Put, slot, record)?;
        self.pointer =
            Some(Slot { key: self.layout.keys.get(self.index).and_then(|key| key.of(record)), number });
        Ok(())
    }

    pub fn update(&mut self, host: &mut Host, record: &[u8]) -> DclResult<()> {
        let (slot, old) = self.held_record()?;
        self.slot(record, slot.number)?;
        if self.layout.organization == Organization::Sequential && old.len() != record.len() {
            return Err(RSZ.into());
        }
        if self.layout.keys.iter().any(|key| !key.allows_changes && key.of(&old) != key.of(record)) {
            return Err(CHG.into());
        }
        self.check_unique(record, slot.number)?;
        self.make(host, Change::Put, slot, record)
    }

    /// Deletes the record that was just read.
    pub fn delete(&mut self, host: &mut Host) -> DclResult<()> {
        let (slot, old) = self.held_record()?;
        self.make(host, Change::Delete, slot, &old)
    }

    fn held_record(&self) -> DclResult<(Slot, Bytes)> {
        let slot = self.held.clone().ok_or(CUR)?;
        let record = self.file.records.get(&slot).ok_or(CUR)?.bytes.clone();
        Ok((slot, record))
    }

    fn check_unique(&self, record: &[u8], number: u64) -> DclResult<()> {
        for (index, key) in self.layout.keys.iter().enumerate().filter(|(_, key)| !key.allows_duplicates) {
            let below = Slot { key: key.of(record), number: 0 };
            let next = self.beside_in(index, Some(&below), Direction::Forward);
            if next.is_some_and(|(place, _)| place.key == below.key && place.number != number) {
                return Err(DUP.into());
            }
        }
        Ok(())
    }
}

/// The first change, with its record's number and bytes, and what follows it.
fn decode(changes: &[u8]) -> Option<(Change, u64, &[u8], &[u8])> {
    let (sign, rest) = changes.split_first()?;
    let change = [Change::Put, Change::Delete].into_iter().find(|change| *change as u8 == *sign)?;
    let (heading, rest) = rest.split_at(memchr::memchr(b'\n', rest)?);
    let (number, length) = str::from_utf8(heading).ok()?.split_once(' ')?;
    let (record, rest) = rest[1..].split_at_checked(length.parse().ok()?)?;
    Some((change, number.parse::<u32>().ok()?.into(), record, rest.strip_prefix(b"\n")?))
}

fn key_fields(layout: &Layout) -> Option<Rc<[Field]>> {
    let segments = layout.keys.iter().flat_map(|key| key.segments());
    let mut starts: Vec<usize> = segments.flat_map(|segment| [segment.start, segment.end]).collect();
    starts.sort_unstable();
    starts.dedup();
    (!starts.is_empty())
        .then(|| starts.into_iter().map(|start| Field { start, kind: FieldKind::Text }).collect())
}
