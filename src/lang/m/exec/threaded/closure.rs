//! A reference to a closure, with the address of its code beside it.
//!
//! A `&dyn Fn` has that address in a table. In a large program the table is seldom in the processor's cache, and the
//! jump to the next op would wait for it.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::run::{Budget, Exit, Run};
use crate::lang::m::exec::Process;

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    /// Points to an `F` that is borrowed for `'a`, and `code` is [`call`] for that same `F`.
    data: NonNull<()>,
    code: unsafe fn(NonNull<()>, &mut Process, Budget, &mut Run) -> Exit,
    borrow: PhantomData<&'a ()>,
}

impl<'a> Closure<'a> {
    pub fn new<F: Fn(&mut Process, Budget, &mut Run) -> Exit>(closure: &'a F) -> Self {
        Self { data: NonNull::from(closure).cast(), code: call::<F>, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn call(self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        // SAFETY: only `new` sets the fields, and its borrow lasts.
        unsafe { (self.code)(self.data, process, budget, run) }
    }
}

/// # Safety
/// `data` points to an `F` that is borrowed.
unsafe fn call<F: Fn(&mut Process, Budget, &mut Run) -> Exit>(
    data: NonNull<()>,
    process: &mut Process,
    budget: Budget,
    run: &mut Run,
) -> Exit {
    // SAFETY: the caller has promised that.
    unsafe { data.cast::<F>().as_ref()(process, budget, run) }
}
