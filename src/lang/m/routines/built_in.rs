//! The % utilities that are built into zstep.

use std::rc::Rc;

use include_dir::{Dir, include_dir};

use crate::lang::m::error::Fault;
use crate::lang::m::names::Name;
use crate::target::{Language, Origin, Source};

static UTILITIES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/library/gtm");

/// GT.M's utilities for its own internals.
const MISSING: &[&str] = &[
    "%CONVBASEUTIL",
    "%DSEWRAP",
    "%DUMPFHEAD",
    "%FREECNT",
    "%GBLDEF",
    "%GED",
    "%JSWRITE",
    "%LCLCOL",
    "%PATCODE",
    "%PEEKBYNAME",
    "%YGBLSTAT",
];

pub fn find(name: Name) -> Result<Option<Rc<Source>>, Fault> {
    if MISSING.iter().any(|missing| missing.as_bytes() == name.text()) {
        return Err(Fault::unsupported(format!("GT.M's utility {name}")));
    }
    let title = super::file_name(name);
    let file = UTILITIES.get_file(&title);
    Ok(file.map(|file| Rc::new(Source::new(title, Origin::Library, Language::M, file.contents().into()))))
}
