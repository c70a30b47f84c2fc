//! The `zstep` binary.

use std::process::ExitCode;

use zstep::host::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() -> ExitCode {
    zstep::cli::main(std::env::args_os())
}
