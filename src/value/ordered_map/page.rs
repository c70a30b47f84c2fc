//! A page of the tree: one pointer to one allocation, which holds a count of owners and then the entries.
//!
//! In a large map the time goes in waiting for memory. With `Rc` and `Vec` each page is two waits, one after
//! the other, and a page of two entries takes more than twice the room.
//!
//! Safety rests on one invariant, which only this file can break. A page points to a live allocation of
//! `layout::<T>(capacity)`, where `T` is the entry that `is_branch` calls for. `owners` counts the pages that
//! point there. The first `len` entries are initialised, and do not change while there is another owner.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;

use super::reclaim;
use crate::value::prefetch::{LINE, prefetch};

/// The most entries that a page of the map has.
pub const CAPACITY: usize = 64;

/// A branch's key is at most the least key of its page, and above those of the page before.
pub type Child<K, V> = (K, Page<K, V>);

pub struct Page<K: 'static, V: 'static> {
    header: NonNull<Header>,
    entries: PhantomData<(K, V)>,
}

struct Header {
    owners: Cell<u32>,
    len: u8,
    capacity: u8,
    is_branch: bool,
    finger: Cell<u8>,
}

pub enum View<'a, K: 'static, V: 'static> {
    Leaf(&'a [(K, V)]),
    Branch(&'a [Child<K, V>]),
}

pub enum Edit<'a, K: 'static, V: 'static> {
    Leaf(Row<'a, (K, V)>),
    Branch(Row<'a, Child<K, V>>),
}

/// The entries of a page that has no other owner.
pub struct Row<'a, T> {
    header: &'a mut NonNull<Header>,
    entries: PhantomData<&'a mut [T]>,
}

const fn offset<T>() -> usize {
    size_of::<Header>().next_multiple_of(align_of::<T>())
}

#[inline]
fn layout<T>(capacity: u8) -> Layout {
    let size = offset::<T>() + size_of::<T>() * usize::from(capacity);
    Layout::from_size_align(size, align_of::<T>().max(align_of::<Header>())).expect("a page is small")
}

#[inline(always)]
fn first<T>(header: NonNull<Header>) -> *mut T {
    header.as_ptr().wrapping_byte_add(offset::<T>()).cast()
}

fn checked<T>(allocation: *mut u8, capacity: u8) -> NonNull<Header> {
    NonNull::new(allocation.cast()).unwrap_or_else(|| alloc::handle_alloc_error(layout::<T>(capacity)))
}

impl<K, V> Page<K, V> {
    #[inline]
    pub fn leaf(capacity: usize, entries: impl Iterator<Item = (K, V)>) -> Self {
        // SAFETY: these are a leaf's entries.
        unsafe { Self::of(false, capacity, entries) }
    }

    pub fn branch(capacity: usize, pages: impl Iterator<Item = Child<K, V>>) -> Self {
        // SAFETY: these are a branch's entries.
        unsafe { Self::of(true, capacity, pages) }
    }

    /// Takes no more than `capacity` of the entries.
    ///
    /// # Safety
    /// `T` is the entry that `is_branch` calls for.
    #[inline]
    unsafe fn of<T>(is_branch: bool, capacity: usize, entries: impl Iterator<Item = T>) -> Self {
        let capacity = capacity.min(CAPACITY) as u8;
        // SAFETY: the layout has room for the header and for `capacity` entries. Should an entry's making
        // panic, the allocation is only leaked.
        unsafe {
            let header = checked::<T>(alloc::alloc(layout::<T>(capacity)), capacity);
            let mut len = 0;
            for entry in entries.take(capacity.into()) {
                first::<T>(header).add(len.into()).write(entry);
                len += 1;
            }
            header.write(Header { owners: Cell::new(1), len, capacity, is_branch, finger: Cell::new(0) });
            Self { header, entries: PhantomData }
        }
    }

    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: the header lasts while this owner does, and only an only owner changes it.
        unsafe { self.header.as_ref() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.header().len.into()
    }

    /// Where the last search ended. It is only a guess at where the next will, so clones may share it.
    #[inline(always)]
    pub fn finger(&self) -> &Cell<u8> {
        &self.header().finger
    }

    /// Starts to fetch a leaf's header, and the entries around this one, which a search would ask for only once it has the header.
    #[inline(always)]
    pub fn prefetch_around(&self, index: usize) {
        prefetch(self.header.as_ptr(), 1);
        prefetch(first::<(K, V)>(self.header).wrapping_add(index).wrapping_byte_sub(4 * LINE), 8);
    }

    /// Whether one is a clone of the other, and neither has changed since.
    #[inline(always)]
    pub fn is_same(&self, other: &Self) -> bool {
        self.header == other.header
    }

    /// The size of its allocation.
    pub fn bytes(&self) -> usize {
        let &Header { capacity, is_branch, .. } = self.header();
        if is_branch { layout::<Child<K, V>>(capacity) } else { layout::<(K, V)>(capacity) }.size()
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_, K, V> {
        // SAFETY: the entries are of this type, and stay as they are while this owner is borrowed.
        unsafe {
            match self.header().is_branch {
                true => View::Branch(slice::from_raw_parts(first(self.header), self.len())),
                false => View::Leaf(slice::from_raw_parts(first(self.header), self.len())),
            }
        }
    }

    /// # Safety
    /// `T` is this page's entry, and its last owner is going.
    #[inline(never)]
    unsafe fn free<T>(&mut self) {
        let (len, capacity) = (self.len(), self.header().capacity);
        if !reclaim::may_free(len) {
            // The new page takes this one's place as the only owner.
            return reclaim::defer(Box::new(Self { header: self.header, entries: PhantomData }));
        }
        // SAFETY: nothing else refers to the entries or to the allocation.
        unsafe {
            ptr::slice_from_raw_parts_mut(first::<T>(self.header), len).drop_in_place();
            alloc::dealloc(self.header.as_ptr().cast(), layout::<T>(capacity));
        }
    }
}

impl<K: Clone, V: Clone> Page<K, V> {
    /// Copies the page first, if it has another owner.
    #[inline(always)]
    pub fn edit(&mut self) -> Edit<'_, K, V> {
        if self.header().owners.get() > 1 {
            self.unshare();
        }
        match self.header().is_branch {
            true => Edit::Branch(Row { header: &mut self.header, entries: PhantomData }),
            false => Edit::Leaf(Row { header: &mut self.header, entries: PhantomData }),
        }
    }

    #[inline(never)]
    fn unshare(&mut self) {
        let copy = match self.view() {
            View::Leaf(entries) => Self::leaf(entries.len(), entries.iter().cloned()),
            View::Branch(pages) => Self::branch(pages.len(), pages.iter().cloned()),
        };
        copy.finger().set(self.finger().get());
        *self = copy;
    }
}

impl<K, V> Clone for Page<K, V> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let owners = &self.header().owners;
        owners.set(owners.get().checked_add(1).unwrap_or_else(|| std::process::abort()));
        Self { header: self.header, entries: PhantomData }
    }
}

impl<K, V> Drop for Page<K, V> {
    #[inline(always)]
    fn drop(&mut self) {
        let Header { owners, is_branch, .. } = self.header();
        // SAFETY: this is the last owner, and `is_branch` says what the entries are.
        match (owners.get(), is_branch) {
            (1, true) => unsafe { self.free::<Child<K, V>>() },
            (1, false) => unsafe { self.free::<(K, V)>() },
            (count, _) => owners.set(count - 1),
        }
    }
}

impl<'a, T> Row<'a, T> {
    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: the page is borrowed for as long as this lasts.
        unsafe { self.header.as_ref() }
    }

    #[inline(always)]
    pub fn finger(&self) -> &Cell<u8> {
        &self.header().finger
    }

    #[inline(always)]
    pub fn into_slice(self) -> &'a mut [T] {
        // SAFETY: the page has no other owner, and is borrowed for `'a`.
        unsafe { slice::from_raw_parts_mut(first(*self.header), self.header().len.into()) }
    }

    /// The entry is made in its place. Moving one that has just been written in parts would stall the processor.
    #[inline(always)]
    pub fn insert_with(&mut self, index: usize, entry: impl FnOnce() -> T) {
        let Header { len, capacity, .. } = *self.header();
        let later = self[index..].len();
        if len == capacity {
            self.grow();
        }
        // SAFETY: there is room for one more, and the later entries have moved out of its way. Should its making panic,
        // they are only leaked.
        unsafe {
            let place = first::<T>(*self.header).add(index);
            self.header.as_mut().len = index as u8;
            if later > 0 {
                place.copy_to(place.add(1), later);
            }
            place.write(entry());
            self.header.as_mut().len = len + 1;
        }
    }

    #[inline(never)]
    fn grow(&mut self) {
        let old = self.header().capacity;
        let new = (old + old / 2 + 3).min(CAPACITY as u8);
        assert!(new > old, "a full page is split before it gets another entry");
        // SAFETY: nothing else points to the allocation, so it may move.
        unsafe {
            let moved =
                alloc::realloc(self.header.as_ptr().cast(), layout::<T>(old), layout::<T>(new).size());
            *self.header = checked::<T>(moved, new);
            self.header.as_mut().capacity = new;
        }
    }

    pub fn remove(&mut self, index: usize) -> T {
        let later = self[index..][1..].len();
        // SAFETY: the entry is there. It is read once, and the later ones close its gap.
        unsafe {
            let place = first::<T>(*self.header).add(index);
            let entry = place.read();
            place.copy_from(place.add(1), later);
            self.header.as_mut().len -= 1;
            entry
        }
    }

    /// Takes out the entries from `start` on. Those that are not asked for are leaked.
    pub fn drain_from(&mut self, start: usize) -> Drain<'_, T> {
        let count = self[start..].len();
        // SAFETY: the `count` entries from `start` on are initialised, and are no longer the page's. They stay in
        // its allocation, which cannot move, change or be freed while the result has `self` borrowed.
        unsafe {
            self.header.as_mut().len = start as u8;
            Drain(slice::from_raw_parts(first::<MaybeUninit<T>>(*self.header).add(start), count).iter())
        }
    }
}

/// Entries that a page has given up, and that still lie in its allocation. Each is initialised until it is taken.
pub struct Drain<'a, T>(slice::Iter<'a, MaybeUninit<T>>);

impl<T> Iterator for Drain<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        // SAFETY: the entry is initialised, and the iterator, which cannot be cloned, comes to it only once.
        self.0.next().map(|entry| unsafe { entry.assume_init_read() })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> Deref for Row<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` entries are initialised.
        unsafe { slice::from_raw_parts(first(*self.header), self.header().len.into()) }
    }
}

impl<T> DerefMut for Row<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        Row { header: &mut *self.header, entries: PhantomData }.into_slice()
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    /// The keys are more aligned than the header, and the values count their copies.
    #[test]
    fn every_entry_is_dropped_once_and_clones_keep_theirs() {
        let (mut random, counted) = (fastrand::Rng::with_seed(1), Rc::new(()));
        let (mut page, mut model) = (Page::<u128, Rc<()>>::leaf(0, std::iter::empty()), Vec::new());
        let mut clones = Vec::new();
        for key in 0..3000 {
            let Edit::Leaf(mut row) = page.edit() else { unreachable!() };
            let index = random.usize(..=model.len());
            if model.len() == CAPACITY {
                assert!(row.drain_from(index).map(|(key, _)| key).eq(model.drain(index..)));
            } else if index < model.len() && random.u8(..3) == 0 {
                assert_eq!(row.remove(index).0, model.remove(index));
            } else {
                row.insert_with(index, || (key, Rc::clone(&counted)));
                model.insert(index, key);
            }
            if key % 97 == 0 {
                clones.push((Page::branch(1, [(key, page.clone())].into_iter()), model.clone()));
            }
        }
        for (branch, model) in clones {
            let View::Branch([(_, leaf)]) = branch.view() else { unreachable!() };
            assert!(matches!(leaf.view(), View::Leaf(entries) if entries.iter().map(|it| it.0).eq(model)));
        }
        drop(page);
        assert_eq!(Rc::strong_count(&counted), 1);
    }
}
