//! The entries of a leaf. Many maps have only one, which then shares a cache line with its page.

use std::ops::{Deref, DerefMut};
use std::{mem, slice};

#[derive(Clone, Debug)]
pub enum Entries<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self::Many(Vec::new())
    }
}

impl<T> Entries<T> {
    pub fn insert(&mut self, index: usize, entry: T) {
        match self {
            Self::Many(entries) if entries.capacity() == 0 => *self = Self::One(entry),
            Self::Many(entries) => entries.insert(index, entry),
            Self::One(_) => self.edit(|entries| entries.insert(index, entry)),
        }
    }

    pub fn remove(&mut self, index: usize) -> T {
        match mem::take(self) {
            Self::One(entry) => entry,
            many => {
                *self = many;
                self.edit(|entries| entries.remove(index))
            }
        }
    }

    pub fn edit<R>(&mut self, edit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let mut entries = Vec::new();
        match mem::take(self) {
            Self::One(entry) => entries.push(entry),
            Self::Many(many) => entries = many,
        }
        let result = edit(&mut entries);
        *self = Self::Many(entries);
        result
    }
}

impl<T> Deref for Entries<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::One(entry) => slice::from_ref(entry),
            Self::Many(entries) => entries,
        }
    }
}

impl<T> DerefMut for Entries<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::One(entry) => slice::from_mut(entry),
            Self::Many(entries) => entries,
        }
    }
}
