//! mimalloc, asked for an alignment only where its blocks lack it.
//!
//! The `mimalloc` crate always asks. Each size that is no power of two then takes a slow path to the next
//! larger class, so that a page with one node is 64 bytes and not 48.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys as mi;

/// Every block is aligned to a word.
const NATURAL: usize = align_of::<usize>();

/// Smaller blocks cannot add up to much between two of a machine's questions after the memory.
const LARGE: usize = 2048;

pub struct Allocator;

/// Rust allocates before `main`, and the huge pages that the kernel would clear for that took half the time of a start.
// SAFETY: the loader calls each function in this section once, and this one only makes a system call.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = {
    extern "C" fn begin_with_small_pages() {
        super::platform::allow_huge_pages(false);
    }
    begin_with_small_pages
};

#[inline(always)]
fn count(size: usize) {
    if size >= LARGE {
        super::memory::count_large_block(size);
    }
}

/// Gives the system what has been freed. Left to itself, mimalloc does that some time later.
pub(super) fn trim() {
    // SAFETY: it may be called at any time.
    unsafe { mi::mi_collect(true) }
}

/// The bytes that this process has in memory. Only on Windows and macOS is that more than an estimate.
pub(super) fn resident() -> u64 {
    let (mut resident, none) = (0, std::ptr::null_mut());
    // SAFETY: each pointer is null or points to a word.
    unsafe { mi::mi_process_info(none, none, none, &raw mut resident, none, none, none, none) };
    resident as u64
}

// SAFETY: each function gives null, or a block of the size that is aligned as asked. mimalloc frees and
// resizes a block whichever of them made it.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        match layout.align() {
            ..=NATURAL if layout.size() <= mi::MI_SMALL_SIZE_MAX => unsafe {
                mi::mi_malloc_small(layout.size()).cast()
            },
            ..=NATURAL => unsafe { mi::mi_malloc(layout.size()).cast() },
            align => unsafe { mi::mi_malloc_aligned(layout.size(), align).cast() },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        unsafe { mi::mi_zalloc_aligned(layout.size(), layout.align()).cast() }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size);
        match layout.align() {
            ..=NATURAL => unsafe { mi::mi_realloc(block.cast(), size).cast() },
            align => unsafe { mi::mi_realloc_aligned(block.cast(), size, align).cast() },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi::mi_free(block.cast()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_aligned_and_keep_their_bytes_as_they_grow() {
        for (size, align) in (1..200).flat_map(|size| [1, 8, 16, 64, 4096].map(|align| (size, align))) {
            let [small, large] = [size, 3 * size].map(|size| Layout::from_size_align(size, align).unwrap());
            // SAFETY: each block is used within its size, and freed once.
            unsafe {
                let block = Allocator.alloc(small);
                assert!(block.addr().is_multiple_of(align));
                block.write_bytes(7, size);
                let block = Allocator.realloc(block, small, large.size());
                assert!(block.addr().is_multiple_of(align));
                assert_eq!(std::slice::from_raw_parts(block, size), vec![7; size]);
                Allocator.dealloc(block, large);
            }
        }
    }
}
