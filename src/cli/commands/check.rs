//! `zstep check`: the faults that show without running anything.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::cli::arguments::Options;
use crate::cli::failure::CALL_FAULT;
use crate::cli::failure::{Failure, PROGRAM_FAULT};
use crate::cli::files::{files_in, folders_of};
use crate::cli::languages::Language;
use crate::present::position;
use crate::present::{counted, say};

pub fn check(paths: &[PathBuf], options: &Options) -> Result<u8, Failure> {
    if options.raw_source {
        return Err(Failure::RawCheck);
    }
    let (files, folders) = (files_in(paths)?, folders_of(paths, options));
    let mut out = BufWriter::new(io::stdout().lock());
    let (mut checked, mut errors, mut warnings) = (0, 0, 0);
    for file in &files {
        match Language::of(file).check(file, options, &folders) {
            Ok(diagnostics) => {
                checked += 1;
                errors += diagnostics.len();
                for fault in diagnostics {
                    let (place, message) = (position::coordinates(&fault.location), fault.message);
                    say(&mut out, format_args!("{place}: {message}"))?;
                }
                for warning in Language::of(file).warnings(file, options, &folders) {
                    warnings += 1;
                    let place = position::coordinates(&warning.location);
                    say(&mut out, format_args!("{place}: warning: {}", warning.message))?;
                }
            }
            Err(error) => _ = Failure::unreadable("the file", file)(error).report(),
        }
    }
    let warnings = if warnings == 0 { String::new() } else { format!(", {}", counted(warnings, "warning")) };
    writeln!(out, "{}, {}{warnings}", counted(checked, "file"), counted(errors, "error"))?;
    out.flush()?;
    Ok(match errors {
        _ if checked < files.len() => CALL_FAULT,
        0 => 0,
        _ => PROGRAM_FAULT,
    })
}
