//! Asking for memory before it is needed. In a large tree the time goes in waiting for one line after another.

#![allow(unsafe_code)]

/// The bytes that the processor fetches at once.
pub const LINE: usize = 64;

/// Starts to fetch so many lines. Nothing is read, so any address will do.
#[inline(always)]
pub fn prefetch<T>(start: *const T, lines: usize) {
    for line in 0..lines {
        let address = start.cast::<i8>().wrapping_add(line * LINE);
        // SAFETY: every x86-64 processor has the instruction, and it never faults.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch(address, std::arch::x86_64::_MM_HINT_T0);
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = address;
    }
}
