//! `zstep check`: the faults that show without running anything.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::arguments::Options;
use super::failure::CALL_FAULT;
use super::launch::{extension, require_gtm, require_m};
use super::{Failure, PROGRAM_FAULT, position};
use crate::lang::m;

pub fn check(paths: &[PathBuf], options: &Options) -> Result<u8, Failure> {
    require_gtm(options)?;
    let mut files = Vec::new();
    for path in paths {
        if !path.metadata().map_err(Failure::unreadable("the path", path))?.is_dir() {
            require_m(path)?;
            files.push(path.clone());
            continue;
        }
        let known = files.len();
        collect(path, &mut files)?;
        if files.len() == known {
            return Err(Failure::NoRoutines(path.clone()));
        }
    }

    let mut out = BufWriter::new(io::stdout().lock());
    let (mut checked, mut errors) = (0, 0);
    for file in &files {
        match m::check(file, options.chset()) {
            Ok(diagnostics) => {
                checked += 1;
                errors += diagnostics.len();
                for fault in diagnostics {
                    writeln!(out, "{}: {}", position::coordinates(&fault.location), fault.message)?;
                }
            }
            Err(error) => _ = Failure::unreadable("the file", file)(error).report(),
        }
    }
    writeln!(out, "{}, {}", counted(checked, "file"), counted(errors, "error"))?;
    out.flush()?;
    Ok(match errors {
        _ if checked < files.len() => CALL_FAULT,
        0 => 0,
        _ => PROGRAM_FAULT,
    })
}

/// The routines under `folder`, in order. Hidden folders and links to folders are not entered.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), Failure> {
    let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries = entries.map_err(Failure::unreadable("the folder", folder))?;
    entries.sort_by_cached_key(|entry| entry.file_name());
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            collect(&path, files)?;
        } else if matches!(extension(&path).as_str(), "m" | "ro") {
            files.push(path);
        }
    }
    Ok(())
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
