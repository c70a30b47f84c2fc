//! The bytes that stand for a reference in the file, or for a bound between references.

use std::cmp::Ordering;
use std::ops::Deref;

use crate::value::{MapKey, compare_bytes};

pub const ROOM: usize = 46;

/// Orders as its bytes do.
#[derive(Clone)]
pub struct Key(Bytes);

/// Every read of a stored node makes a key. Unlike a `SmallVec`, this takes a subscript by one copy of a
/// fixed size, which needs no call.
#[derive(Clone)]
enum Bytes {
    Short { length: u8, room: [u8; ROOM] },
    Long(Vec<u8>),
}

impl Key {
    #[inline]
    pub fn joined(head: &[u8], tail: &[u8]) -> Self {
        let mut key = Self::default();
        key.extend_from_slice(head);
        key.extend_from_slice(tail);
        key
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        match (&mut self.0, &other.0) {
            (Bytes::Short { length, room }, Bytes::Short { length: count, room: bytes }) => {
                (*length, *room) = (*count, *bytes)
            }
            _ => self.0 = Bytes::Long(other.to_vec()),
        }
    }

    /// Appends the first `count` of the bytes.
    #[inline(always)]
    pub fn push_some<const N: usize>(&mut self, bytes: [u8; N], count: usize) {
        if let Bytes::Short { length, room } = &mut self.0
            && let Some(place) = room.get_mut(usize::from(*length)..).and_then(<[u8]>::first_chunk_mut)
        {
            (*place, *length) = (bytes, *length + count.min(N) as u8);
        } else {
            self.extend_from_slice(&bytes[..count]);
        }
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.push_some([byte], 1);
    }

    #[inline]
    pub fn extend_from_slice(&mut self, bytes: &[u8]) {
        match &mut self.0 {
            Bytes::Short { length, room } => match room[usize::from(*length)..].get_mut(..bytes.len()) {
                Some(place) => {
                    place.copy_from_slice(bytes);
                    *length += bytes.len() as u8;
                }
                None => self.0 = Bytes::Long([&self[..], bytes].concat()),
            },
            Bytes::Long(long) => long.extend_from_slice(bytes),
        }
    }

    /// Lets `write` append to a short key. That is given the room and the length, and gives the new length.
    #[inline(always)]
    pub fn fill(&mut self, write: impl FnOnce(&mut [u8; ROOM], usize) -> usize) {
        if let Bytes::Short { length, room } = &mut self.0 {
            *length = write(room, usize::from(*length)).min(ROOM) as u8;
        }
    }

    /// The eight bytes from `start` on, as a number that orders as they do. Those beyond its end mean nothing.
    #[inline(always)]
    pub fn word_at(&self, start: usize) -> u64 {
        match &self.0 {
            Bytes::Short { room, .. } if let Some(word) = room.get(start..).and_then(<[u8]>::first_chunk) => {
                u64::from_be_bytes(*word)
            }
            _ => padded_word(self.get(start..).unwrap_or_default()),
        }
    }

    /// As `starts_with`. Most prefixes are short, and then it compares two words and makes no call.
    #[inline(always)]
    pub fn has_prefix(&self, prefix: &Self) -> bool {
        match (&self.0, &prefix.0) {
            (_, Bytes::Short { length: 0, .. }) => true,
            (Bytes::Short { length, .. }, &Bytes::Short { length: count @ 1..=16, .. }) => {
                let differences = |start| self.word_at(start) ^ prefix.word_at(start);
                let unused = u32::from(count).wrapping_neg() % 8 * 8;
                *length >= count
                    && if count <= 8 {
                        differences(0) >> unused
                    } else {
                        differences(0) | differences(8) >> unused
                    } == 0
            }
            _ => self.starts_with(prefix),
        }
    }

    #[inline]
    pub fn truncate(&mut self, most: usize) {
        match &mut self.0 {
            Bytes::Short { length, .. } => *length = usize::from(*length).min(most) as u8,
            Bytes::Long(long) => long.truncate(most),
        }
    }
}

#[inline(never)]
fn padded_word(bytes: &[u8]) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0)))
}

/// How many bytes two keys have in common at their start.
#[inline]
pub fn shared_length(ours: &[u8], theirs: &[u8]) -> usize {
    ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count()
}

impl Default for Key {
    #[inline]
    fn default() -> Self {
        Self(Bytes::Short { length: 0, room: [0; ROOM] })
    }
}

impl From<&[u8]> for Key {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        let mut key = Self::default();
        key.extend_from_slice(bytes);
        key
    }
}

impl Deref for Key {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Bytes::Short { length, room } => &room[..usize::from(*length).min(ROOM)],
            Bytes::Long(long) => long,
        }
    }
}

impl Ord for Key {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        compare_bytes(self, other)
    }
}

impl PartialOrd for Key {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl Eq for Key {}

impl MapKey for Key {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_keeps_its_bytes_as_it_outgrows_its_room() {
        for count in 0..=16 {
            let (mut key, mut expected) = (Key::default(), Vec::<u8>::new());
            for round in 0..20 {
                key.push_some([round; 16], count);
                key.push(0xFF);
                expected.extend([round; 16][..count].iter().chain(&[0xFF]));
                assert_eq!(key[..], expected);
            }
        }
    }
}
