//! Noticing a loop that goes through a large array in equal strides, as down a column of a matrix.
//!
//! The processor does so for a flat array, and fetches ahead. It cannot see the pattern among pages.

use std::cell::Cell;

thread_local! {
    /// The last integer that was searched for, and how far that was from the one before. No result depends on them.
    static LAST: Cell<(i64, i64)> = const { Cell::new((0, 0)) };
}

/// The integer that will probably be searched for after this one.
#[inline(always)]
pub fn predict(integer: i64) -> Option<i64> {
    let (last, last_stride) = LAST.get();
    let stride = integer.wrapping_sub(last);
    // A node is often read and then written.
    if stride == 0 {
        return None;
    }
    LAST.set((integer, stride));
    (stride == last_stride).then(|| integer.wrapping_add(stride))
}
