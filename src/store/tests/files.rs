//! Files that are missing, held, abandoned, foreign, newer or damaged.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{name, open};
use crate::store::{Database, Fault, Globals, History, StoreError};
use crate::value::{MAX_STRING_LENGTH, Subscript, Value};

const NODES: i64 = 500;

fn fill(globals: &mut Globals, label: &str) {
    for key in 0..NODES {
        globals.set(&name("g"), &[key.into()], format!("{label} of node {key:040}").into()).unwrap();
    }
    globals.commit().unwrap();
}

fn holds(globals: &Globals, label: &str) -> Result<bool, StoreError> {
    (0..NODES).try_fold(true, |so_far, key| {
        let expected = format!("{label} of node {key:040}").into();
        Ok(globals.get(&name("g"), &[key.into()])? == Some(expected) && so_far)
    })
}

fn filled() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    fill(&mut open(&path, History::Discard), "first");
    (folder, path)
}

/// Why the file cannot be opened. Trying must not have changed it.
fn refusal(path: &Path) -> StoreError {
    let before = fs::read(path).unwrap();
    let error = Database::at(path.to_owned(), History::Keep).open_now().unwrap_err();
    assert!(fs::read(path).unwrap() == before, "changed the file: {error}");
    assert!(error.to_string().contains(path.to_str().unwrap()));
    error
}

/// A redb file with one number in one table, once closed and once as a kill would leave it.
fn redb_files(folder: &Path, table: &str, format: u64) -> [PathBuf; 2] {
    let [closed, abandoned] = ["closed", "abandoned"].map(|name| folder.join(name));
    let database = redb::Database::create(&closed).unwrap();
    let transaction = database.begin_write().unwrap();
    transaction
        .open_table(redb::TableDefinition::<&str, u64>::new(table))
        .unwrap()
        .insert("format", format)
        .unwrap();
    transaction.commit().unwrap();
    fs::copy(&closed, &abandoned).unwrap();
    [closed, abandoned]
}

#[test]
fn the_file_and_its_folders_are_made_on_first_use() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a/b/db");
    let mut globals = open(&path, History::Discard);
    globals.commit().unwrap();
    assert!(!folder.path().join("a").exists());
    assert_eq!(globals.get(&name("g"), &[]).unwrap(), None);
    assert!(path.exists());
}

#[test]
fn an_empty_file_becomes_a_database() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    fs::write(&path, "").unwrap();
    fill(&mut open(&path, History::Keep), "first");
    assert!(holds(&open(&path, History::Keep), "first").unwrap());
}

#[test]
fn the_longest_strings_are_values_and_subscripts() {
    let (_folder, path) = filled();
    let long = Value::from(vec![0; MAX_STRING_LENGTH]);
    let paths = [7, 8].map(|last| [7.into(), Subscript::from(&long), last.into()]);
    let mut globals = open(&path, History::Discard);
    paths.iter().for_each(|path| globals.set(&name("g"), path, long.clone()).unwrap());
    globals.commit().unwrap();
    assert!(paths.iter().all(|path| globals.get(&name("g"), path).unwrap().as_ref() == Some(&long)));
    assert!(holds(&globals, "first").unwrap());
}

#[test]
fn rewriting_under_the_debugger_does_not_swell_the_file() {
    let (_folder, path) = filled();
    let mut globals = open(&path, History::Keep);
    let start = globals.clone();
    let mut size_after = |rounds| {
        (0..rounds).for_each(|round| fill(&mut globals, &format!("round {round}")));
        fs::metadata(&path).unwrap().len()
    };
    let early = size_after(4);
    assert!(size_after(40) <= 2 * early);
    assert!(holds(&start, "first").unwrap());
}

#[test]
fn a_second_debugger_gets_a_private_copy_and_a_second_run_is_told_who_holds_it() {
    let (_folder, path) = filled();
    let mut first = open(&path, History::Discard);
    fill(&mut first, "second");
    let mut private = open(&path, History::Keep);
    private.database().open_now().unwrap();
    assert!(private.database().is_private() && !first.database().is_private());
    fill(&mut first, "third");
    assert!(holds(&private, "second").unwrap());
    fill(&mut private, "private");
    assert!(holds(&private, "private").unwrap());

    let error = holds(&open(&path, History::Discard), "third").unwrap_err();
    assert!(error.to_string().contains(&format!("in use by process {} (", std::process::id())), "{error}");
    drop(first);
    assert!(holds(&open(&path, History::Discard), "third").unwrap());
}

#[test]
fn a_file_that_was_never_closed_has_its_last_commit() {
    let (folder, path) = filled();
    let mut globals = open(&path, History::Discard);
    fill(&mut globals, "second");
    let abandoned = folder.path().join("abandoned");
    fs::copy(&path, &abandoned).unwrap();
    assert!(holds(&open(&abandoned, History::Discard), "second").unwrap());
}

#[test]
fn foreign_files_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let text = folder.path().join("text");
    fs::write(&text, " write 1\n").unwrap();
    for path in redb_files(folder.path(), "another program's", 1).iter().chain([&text]) {
        assert!(matches!(refusal(path).fault(), Fault::Foreign));
    }
}

#[test]
fn newer_files_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    for path in redb_files(folder.path(), "zstep", 2) {
        assert!(matches!(refusal(&path).fault(), Fault::Newer(2)));
    }
}

#[test]
fn a_truncated_file_is_refused_untouched() {
    let (_folder, path) = filled();
    let whole = fs::read(&path).unwrap();
    for length in [5, 100, 4096, 10_000, whole.len() / 2] {
        fs::write(&path, &whole[..length]).unwrap();
        let error = refusal(&path);
        assert!(matches!(error.fault(), Fault::Damaged), "at {length}: {error}");
    }
}

#[test]
fn damage_is_harmless_or_refused_untouched() {
    let (_folder, path) = filled();
    let whole = fs::read(&path).unwrap();
    let mut refused = 0;
    for offset in (9..320).step_by(7).chain((4096..whole.len()).step_by(4096 + 3)) {
        let mut damaged = whole.clone();
        damaged[offset] ^= 0x55;
        fs::write(&path, &damaged).unwrap();
        match holds(&open(&path, History::Discard), "first") {
            Ok(is_right) => assert!(is_right, "misread, with damage at {offset}"),
            Err(error) => {
                assert!(matches!(error.fault(), Fault::Damaged), "at {offset}: {error}");
                assert!(fs::read(&path).unwrap() == damaged, "changed, with damage at {offset}");
                refused += 1;
            }
        }
    }
    assert!(refused > 0);
}
