//! Gives each parser damaged forms of the project's own programs, and looks for panics, overflows and hangs.
//!
//! `cargo test` tries a few inputs, always the same. `FUZZ_SECONDS=600 cargo test --test fuzz dcl` goes on for
//! that long with new ones, and `FUZZ_INPUT=FILE` tries one that was kept. Programs run in the sandbox.

mod mutation;
mod seeds;
mod supervisor;
mod trials;
mod worker;

use std::path::Path;

/// A file's extension and its bytes.
#[derive(Clone)]
struct Input {
    extension: String,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
struct Subject {
    /// That of its test.
    name: &'static str,
    seeds: fn() -> Vec<Input>,
    /// Takes the file as zstep would, and gives what was said of it.
    trial: fn(&Path) -> Vec<String>,
}

macro_rules! subjects {
    ($($name:ident: $trial:ident,)*) => {$(
        #[test]
        fn $name() {
            let subject = Subject { name: stringify!($name), seeds: seeds::$name, trial: trials::$trial };
            match worker::Orders::received() {
                Some(orders) => worker::work(subject, orders),
                None => supervisor::supervise(subject),
            }
        }
    )*};
}

subjects! {
    mumps: m,
    objectscript: m,
    dcl: dcl,
    sqr: sqr,
    exports: import,
    recordings: recording,
    lists: list,
}
