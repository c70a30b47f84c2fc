//! The store as its callers see it: against a model, and on files that are not as they should be.

mod browser;
mod files;
mod model;

use std::path::Path;

use super::{Database, GlobalName, Globals, History};

fn open(path: &Path, history: History) -> Globals {
    Globals::new(Database::at(path.to_owned(), history))
}

fn name(name: &str) -> GlobalName {
    GlobalName::new(b"", name.as_bytes())
}
