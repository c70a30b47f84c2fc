//! The source files that `check` and `test` are given, one by one or in folders.

use std::io;
use std::path::{Path, PathBuf};

use super::arguments::Options;
use super::failure::Failure;
use super::languages::Language;

pub fn files_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path.metadata().map_err(Failure::unreadable("the path", path))?.is_dir() {
            files.push(path.clone());
            continue;
        }
        let known = files.len();
        collect(path, &mut files)?;
        if files.len() == known {
            return Err(Failure::NoRoutines(path.clone()));
        }
    }
    Ok(files)
}

/// Where the classes and include files that those files use may be.
pub fn folders_of(paths: &[PathBuf], options: &Options) -> Vec<PathBuf> {
    options.path.iter().chain(paths.iter().filter(|path| path.is_dir())).cloned().collect()
}

/// The files under `folder`, in order. Hidden folders and links to folders are not entered.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), Failure> {
    let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries = entries.map_err(Failure::unreadable("the folder", folder))?;
    entries.sort_by_cached_key(|entry| entry.file_name());
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            collect(&path, files)?;
        } else if Language::by_extension(&path).is_some() {
            files.push(path);
        }
    }
    Ok(())
}
