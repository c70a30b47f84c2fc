//! Freeing a huge map a slice at a time, so that a KILL or a dropped snapshot holds nobody up.
//!
//! All is freed at once until a thread first calls [`collect`]. From then on only so much is, between one call
//! and the next, and the other pages wait here.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

/// How many entries a slice frees, in about ten milliseconds.
const SLICE: usize = 1 << 18;

/// One huge map leaves only a few hundred pages here. Many small ones are quicker freed than kept.
const MOST_WAITING: usize = 4096;

thread_local! {
    static ALLOWANCE: Cell<usize> = const { Cell::new(usize::MAX) };
    /// What is left at the end is left to the system.
    static WAITING: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Frees a slice of what waits, and says whether anything did.
pub fn collect() -> bool {
    let mut has_freed = false;
    ALLOWANCE.set(SLICE);
    while ALLOWANCE.get() > 0 && WAITING.with(|waiting| waiting.borrow_mut().pop()).is_some() {
        has_freed = true;
    }
    has_freed
}

/// Whether a page with so many entries is to be freed now, rather than given to [`defer`].
#[inline]
pub(super) fn may_free(entries: usize) -> bool {
    let allowance = ALLOWANCE.get();
    ALLOWANCE.set(allowance.saturating_sub(entries));
    allowance > 0 || is_crowded()
}

#[cold]
fn is_crowded() -> bool {
    WAITING.with(|waiting| waiting.borrow().len() >= MOST_WAITING)
}

#[cold]
pub(super) fn defer(page: Box<dyn Any>) {
    WAITING.with(|waiting| waiting.borrow_mut().push(page));
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::value::OrderedMap;

    #[test]
    fn a_huge_map_is_freed_in_slices_and_wholly() {
        let (mut map, counted) = (OrderedMap::<u32, _>::default(), Rc::new(()));
        (0..SLICE as u32 * 5 / 4).for_each(|key| *map.entry(&key) = Some(Rc::clone(&counted)));
        assert!(!collect());
        drop(map);
        assert!((SLICE / 8..SLICE / 2).contains(&Rc::strong_count(&counted)));
        assert!(collect() && !collect());
        assert_eq!(Rc::strong_count(&counted), 1);
    }
}
