//! A file as the records that it holds, for languages that read and write whole records.

use std::rc::Rc;

use crate::host::Bytes;
use crate::value::{Direction, MapKey, OrderedMap, display};

/// Where a record stands in its file: by key if the file is indexed, and then by number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    pub key: Option<Bytes>,
    /// Counted from 1.
    pub number: u64,
}

impl Slot {
    pub fn numbered(number: u64) -> Self {
        Self { key: None, number }
    }
}

impl MapKey for Slot {
    fn as_integer(&self) -> Option<i64> {
        self.number.try_into().ok().filter(|_| self.key.is_none())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Text,
    /// A binary number of up to eight bytes, in this machine's byte order. It is signed if it has several.
    Integer,
}

/// A part of a record. It ends where the next one starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub start: usize,
    pub kind: FieldKind,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileRecord {
    /// Without a terminator.
    pub bytes: Bytes,
    /// From left to right. What lies before the first is text.
    pub fields: Option<Rc<[Field]>>,
    /// Where its bytes start in the device's log, if they have passed through the device.
    pub logged: Option<usize>,
}

impl FileRecord {
    pub fn plain(bytes: Bytes) -> Self {
        Self { bytes, fields: None, logged: None }
    }

    /// Each field with its bytes. Together they are the whole record.
    pub fn parts(&self) -> Vec<(Field, &[u8])> {
        let mut fields = self.fields.as_deref().unwrap_or_default().to_vec();
        if fields.first().is_none_or(|field| field.start > 0) {
            fields.insert(0, Field { start: 0, kind: FieldKind::Text });
        }
        let ends = fields.iter().skip(1).map(|field| field.start).chain([usize::MAX]);
        let part = |(field, end): (&Field, usize)| {
            Some((*field, self.bytes.get(field.start..end.min(self.bytes.len()))?))
        };
        fields.iter().zip(ends).filter_map(part).filter(|(_, bytes)| !bytes.is_empty()).collect()
    }

    /// Each binary field's column, its bytes in hex and its number, such as `@4 2A 00 = 42`.
    pub fn numbers(&self) -> Vec<String> {
        let number = |(field, bytes): (Field, &[u8])| {
            let mut high_first = bytes.to_vec();
            if cfg!(target_endian = "little") {
                high_first.reverse();
            }
            let highest = *high_first.first().filter(|_| field.kind == FieldKind::Integer)?;
            let sign = -i64::from(highest >= 0x80 && bytes.len() > 1);
            let number = high_first.iter().fold(sign, |number, byte| number << 8 | i64::from(*byte));
            let hex: String = bytes.iter().map(|byte| format!("{byte:02X} ")).collect();
            Some(format!("@{} {hex}= {number}", field.start))
        };
        self.parts().into_iter().filter_map(number).collect()
    }
}

/// The records of a file that are known at one moment. A clone is cheap.
#[derive(Clone, Debug, Default)]
pub struct RecordFile {
    pub records: OrderedMap<Slot, FileRecord>,
    /// The record that was read or written last.
    pub current: Option<Slot>,
    /// Whether the file has earlier records that were never counted, so that numbers start at the OPEN.
    pub is_tail: bool,
}

impl RecordFile {
    pub fn last_number(&self) -> u64 {
        self.records.next(None, Direction::Backward).map_or(0, |(slot, _)| slot.number)
    }

    /// Adds a record after the last, and makes it the current one.
    pub fn push(&mut self, record: FileRecord) {
        self.put(Slot::numbered(self.last_number() + 1), record);
    }

    /// Forgets the first record, if the last is `most` or more after it.
    pub fn trim(&mut self, most: u64) {
        let first = self.records.next(None, Direction::Forward).map(|(slot, _)| slot.clone());
        if let Some(first) = first.filter(|first| first.number + most <= self.last_number()) {
            self.records.remove(&first);
        }
    }

    /// Adds or replaces a record, and makes it the current one.
    pub fn put(&mut self, slot: Slot, record: FileRecord) {
        self.store(&slot, record);
        self.current = Some(slot);
    }

    pub fn store(&mut self, slot: &Slot, record: FileRecord) {
        *self.records.entry(slot) = record;
    }

    /// A record's number as it is shown.
    pub fn label(&self, slot: &Slot) -> String {
        format!("{}{}", if self.is_tail { "+" } else { "" }, slot.number)
    }

    /// Up to `reach` records on each side of the current one, in order.
    pub fn around(&self, reach: usize) -> Vec<(&Slot, &FileRecord)> {
        let Some(current) = &self.current else {
            return self.beyond(None, Direction::Forward).take(reach).collect();
        };
        let mut records: Vec<_> = self.beyond(Some(current), Direction::Backward).take(reach).collect();
        records.reverse();
        records.extend(self.records.get(current).map(|record| (current, record)));
        records.extend(self.beyond(Some(current), Direction::Forward).take(reach));
        records
    }

    /// As plain text: a line for each record, with a bar between its fields.
    pub fn lines(&self, reach: usize) -> Vec<String> {
        let line = |(slot, record): (&Slot, &FileRecord)| {
            let field = |(field, bytes): (Field, &[u8])| match field.kind {
                FieldKind::Text => display::with_symbols(bytes),
                FieldKind::Integer => "·".repeat(bytes.len()),
            };
            let fields: Vec<_> = record.parts().into_iter().map(field).collect();
            let mark = if self.current.as_ref() == Some(slot) { '▶' } else { ' ' };
            [vec![format!("{mark}{:>3} {}", self.label(slot), fields.join("│"))], record.numbers()]
                .concat()
                .join("  ")
        };
        self.around(reach).into_iter().map(line).collect()
    }

    /// The records beyond `from`, or else from the starting end.
    fn beyond(
        &self,
        from: Option<&Slot>,
        direction: Direction,
    ) -> impl Iterator<Item = (&Slot, &FileRecord)> {
        let first = self.records.next(from, direction);
        std::iter::successors(first, move |(slot, _)| self.records.next(Some(slot), direction))
    }
}

impl PartialEq for RecordFile {
    fn eq(&self, other: &Self) -> bool {
        self.current == other.current
            && (self.records.is_same(&other.records) || self.records.iter().eq(other.records.iter()))
    }
}

impl Eq for RecordFile {}
