//! Files that are missing, held, abandoned, foreign, newer or damaged.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempDir;

use super::{name, open};
use crate::store::{Access, Database, Fault, Globals, History, IfBusy, IntegrityCheck, Loss, StoreError};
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

fn shared(path: &Path, access: Access) -> Globals {
    Globals::new(Database::new(path.to_owned(), History::Keep, access))
}

fn snapshot(path: &Path) -> Globals {
    shared(path, Access::Snapshot(IntegrityCheck::Usual))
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
    assert!(
        !holds(&snapshot(&path), "first").unwrap() && !holds(&open(&path, History::Keep), "first").unwrap()
    );
    assert!(fs::read(&path).unwrap().is_empty());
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
fn a_second_process_gets_a_private_copy_or_is_told_who_holds_it() {
    let (_folder, path) = filled();
    let mut first = open(&path, History::Discard);
    fill(&mut first, "second");
    let mut private = shared(&path, Access::Turn { call: "a test", if_busy: IfBusy::Copy });
    private.database().open_now().unwrap();
    assert!(private.database().is_private() && !first.database().is_private());
    fill(&mut first, "third");
    assert!(holds(&private, "second").unwrap());
    fill(&mut private, "private");
    assert!(holds(&private, "private").unwrap());

    let error = holds(&open(&path, History::Discard), "third").unwrap_err();
    assert!(
        error.to_string().contains(&format!("in use by process {}, zstep", std::process::id())),
        "{error}"
    );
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
fn a_commit_that_is_not_marked_as_flushed_is_read_as_a_repair_would_leave_it() {
    let (folder, path) = filled();
    let mut globals = open(&path, History::Discard);
    fill(&mut globals, "second");
    // redb does not flush the write that clears this flag, so a power cut can bring it back.
    let mut bytes = fs::read(&path).unwrap();
    bytes[9] |= 8;
    let abandoned = folder.path().join("abandoned");
    fs::write(&abandoned, bytes).unwrap();
    assert!(holds(&snapshot(&abandoned), "second").unwrap());
    let mut repaired = open(&abandoned, History::Discard);
    repaired.set(&name("h"), &[], "1".into()).unwrap();
    repaired.commit().unwrap();
    assert!(holds(&repaired, "second").unwrap());
}

#[test]
fn no_block_is_read_from_a_file_that_has_been_overwritten() {
    let (folder, path) = filled();
    let other = folder.path().join("other");
    fill(&mut open(&other, History::Discard), "other");
    let readers = [snapshot(&path), open(&path, History::Keep)];
    readers.iter().for_each(|reader| reader.database().open_now().unwrap());
    fs::copy(&other, &path).unwrap();
    for reader in readers {
        assert!(matches!(holds(&reader, "first").unwrap_err().fault(), Fault::Lost(Loss::Overwritten)));
    }
}

#[test]
fn a_new_time_is_a_loss_only_with_new_contents() {
    let (_folder, path) = filled();
    let touch = |time| fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
    let mut globals = open(&path, History::Discard);
    fill(&mut globals, "second");
    touch(SystemTime::UNIX_EPOCH);
    fill(&mut globals, "third");

    let mut bytes = fs::read(&path).unwrap();
    let places: Vec<_> = memchr::memmem::find_iter(&bytes, b"third").collect();
    places.into_iter().for_each(|place| bytes[place] = b'T');
    fs::write(&path, &bytes).unwrap();
    touch(SystemTime::UNIX_EPOCH);
    assert!(matches!(globals.commit().unwrap_err().fault(), Fault::Lost(Loss::Overwritten)));
    drop(globals);
    assert!(fs::read(&path).unwrap() == bytes);
}

#[test]
fn a_file_that_is_overwritten_within_a_transaction_gets_none_of_it() {
    let (folder, path) = filled();
    let other = folder.path().join("other");
    fill(&mut open(&other, History::Discard), "other");
    let outcome = Database::at(path.clone(), History::Discard).load::<StoreError>(|loader| {
        fs::copy(&other, &path).unwrap();
        _ = loader.set(&name("h"), &[], &"1".into());
        Ok(())
    });
    assert!(matches!(outcome.unwrap_err().fault(), Fault::Lost(Loss::Overwritten)));
    assert!(fs::read(&path).unwrap() == fs::read(&other).unwrap());
}

#[test]
fn a_failed_read_fails_every_later_commit() {
    let (_folder, path) = filled();
    let holder = open(&path, History::Discard);
    holder.database().open_now().unwrap();
    let mut second = open(&path, History::Discard);
    assert!(holds(&second, "first").is_err());
    drop(holder);
    assert!(matches!(second.commit().unwrap_err().fault(), Fault::InUse(_)));
    assert!(second.database().clone().close().is_err());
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
