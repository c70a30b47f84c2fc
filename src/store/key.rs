//! The bytes that stand for a reference in the file, or for a bound between references.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

use crate::value::MapKey;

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

/// Keys are short and mostly differ early, where this is quicker than a call to `memcmp`.
#[inline]
pub fn compare(mut ours: &[u8], mut theirs: &[u8]) -> Ordering {
    while let Some((our_word, our_rest)) = ours.split_first_chunk()
        && let Some((their_word, their_rest)) = theirs.split_first_chunk()
    {
        if our_word != their_word {
            return u64::from_be_bytes(*our_word).cmp(&u64::from_be_bytes(*their_word));
        }
        (ours, theirs) = (our_rest, their_rest);
    }
    ours.iter().cmp(theirs)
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
        compare(self, other)
    }
}

impl PartialOrd for Key {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl MapKey for Key {}
