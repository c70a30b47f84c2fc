//! zstep's own words on the standard streams. They quote names, source and values, which a terminal must not obey.

use std::fmt::Display;
use std::io::{self, Write};

use crate::value::display;

/// Writes a line, with its control characters as their symbols, such as `␛`.
pub fn say(out: &mut impl Write, line: impl Display) -> io::Result<()> {
    for part in format!("{line}\n").split_inclusive(['\n', '\t']) {
        let text = part.trim_end_matches(['\n', '\t']);
        write!(out, "{}{}", display::with_symbols(text.as_bytes()), &part[text.len()..])?;
    }
    Ok(())
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn complain(message: impl Display) {
    say(&mut io::BufWriter::new(io::stderr()), message).ok();
}
