//! The bytes that stand for a reference in the file, or for a bound between references.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

use crate::value::{MapKey, compare_bytes};

type Bytes = SmallVec<[u8; 32]>;

/// Orders as its bytes do.
#[derive(Default, PartialEq, Eq)]
pub struct Key(Bytes);

impl Key {
    #[inline]
    pub fn joined(head: &[u8], tail: &[u8]) -> Self {
        let mut key = Self::from(head);
        key.extend_from_slice(tail);
        key
    }
}

impl From<&[u8]> for Key {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        Self(Bytes::from_slice(bytes))
    }
}

/// A derived clone would copy one byte at a time.
impl Clone for Key {
    #[inline]
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }
}

impl Deref for Key {
    type Target = Bytes;

    #[inline]
    fn deref(&self) -> &Bytes {
        &self.0
    }
}

impl DerefMut for Key {
    #[inline]
    fn deref_mut(&mut self) -> &mut Bytes {
        &mut self.0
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

impl MapKey for Key {}
