//! The entries of a page. Many maps have only one, which then shares a cache line with its page.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::{mem, slice};

#[derive(Clone, Debug)]
pub enum Entries<T> {
    One(T),
    Many(Row<T>),
}

#[derive(Clone, Debug)]
pub struct Row<T> {
    entries: Vec<T>,
    /// Where the last search ended. It is only a guess at where the next will, so clones may share it.
    pub finger: Cell<u8>,
}

impl<T> From<Vec<T>> for Row<T> {
    fn from(entries: Vec<T>) -> Self {
        Self { entries, finger: Cell::new(0) }
    }
}

impl<T> Deref for Row<T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.entries
    }
}

impl<T> DerefMut for Row<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.entries
    }
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self::Many(Vec::new().into())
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
            Self::Many(mut entries) => {
                let entry = entries.remove(index);
                *self = Self::Many(entries);
                entry
            }
        }
    }

    pub fn edit<R>(&mut self, edit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let mut entries = Vec::new();
        match mem::take(self) {
            Self::One(entry) => entries.push(entry),
            Self::Many(many) => entries = many.entries,
        }
        let result = edit(&mut entries);
        *self = Self::Many(entries.into());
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
