//! A reference to a closure, which has the address of its code at its start.
//!
//! A `&dyn Fn` is twice the size, and has that address in a table. In a large program the table is seldom in the
//! processor's cache, and the jump to the next op would wait for it.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::run::{Budget, Exit, Run};
use crate::lang::m::exec::Process;

type Entry = unsafe fn(NonNull<()>, &mut Process, Budget, &mut Run) -> Exit;

#[repr(C)]
pub struct Body<F> {
    /// [`call`] for this same `F`.
    entry: Entry,
    closure: F,
}

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    /// Points to a [`Body`] that is borrowed for `'a`.
    body: NonNull<()>,
    borrow: PhantomData<&'a ()>,
}

impl<F: Fn(&mut Process, Budget, &mut Run) -> Exit> Body<F> {
    pub const fn new(closure: F) -> Self {
        Self { entry: call::<F>, closure }
    }
}

impl<'a> Closure<'a> {
    pub fn new<F>(body: &'a Body<F>) -> Self {
        Self { body: NonNull::from(body).cast(), borrow: PhantomData }
    }

    #[inline(always)]
    pub fn call(self, process: &mut Process, budget: Budget, run: &mut Run) -> Exit {
        // SAFETY: the borrow lasts, and any body starts with the entry that is meant for it.
        unsafe { self.body.cast::<Entry>().read()(self.body, process, budget, run) }
    }
}

/// # Safety
/// `body` points to a `Body<F>` that is borrowed.
unsafe fn call<F: Fn(&mut Process, Budget, &mut Run) -> Exit>(
    body: NonNull<()>,
    process: &mut Process,
    budget: Budget,
    run: &mut Run,
) -> Exit {
    // SAFETY: the caller has promised that.
    unsafe { (body.cast::<Body<F>>().as_ref().closure)(process, budget, run) }
}
