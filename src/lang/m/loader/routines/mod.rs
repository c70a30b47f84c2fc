//! Routines as people keep them: where they are found, and the code that they compile to.

pub mod archive;
mod built_in;
pub mod export;
mod index;
mod library;
mod loader;
mod recent;
mod search;

use std::path::Path;
use std::rc::Rc;

pub use built_in::sample_classes;
pub use index::{Document, source_of, text_of};
pub use library::Library;
pub use loader::Loader;
pub use recent::Recent;
pub use search::SearchPath;

use crate::host;
use crate::lang::m::names::Name;
use crate::target::{Language, Origin, Source};

/// The routine that a file holds: `%X` for `_X.m`.
pub fn name_of(path: &Path) -> Name {
    match host::bytes_of(Path::new(path.file_stem().unwrap_or_default())) {
        [b'_', rest @ ..] => Name::new(&[b"%", rest].concat()),
        stem => Name::new(stem),
    }
}

/// The file that holds a routine.
pub fn file_name(routine: Name) -> String {
    format!("{routine}.m").replacen('%', "_", 1)
}

/// The routines in a file, which is one of them or an archive. There is at least one.
pub fn in_file(path: &Path, text: Rc<[u8]>) -> Vec<(Name, Rc<Source>)> {
    let source = |title, text| Rc::new(Source::new(title, Origin::File(path.to_owned()), Language::M, text));
    let members = if archive::is_archive(path) { archive::members(&text) } else { Vec::new() };
    if members.is_empty() {
        let title = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        return vec![(name_of(path), source(title, text))];
    }
    members
        .into_iter()
        .map(|member| (member.name, source(file_name(member.name), member.text.into())))
        .collect()
}
