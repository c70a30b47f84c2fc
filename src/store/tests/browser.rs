//! Edits that are made beside other writers.

use std::ops::ControlFlow;
use std::path::Path;

use super::{name, open};
use crate::store::{Browser, Fault, Globals, History, StoreError};

fn set(globals: &mut Globals, key: i64, value: &str) {
    globals.set(&name("g"), &[key.into()], value.into()).unwrap();
}

fn set_elsewhere(path: &Path, key: i64, value: &str) {
    let mut globals = open(path, History::Discard);
    set(&mut globals, key, value);
    globals.commit().unwrap();
}

fn save(browser: &mut Browser, mut edited: Globals) -> Result<(), StoreError> {
    edited.commit().unwrap();
    browser.save()
}

fn values(browser: &mut Browser) -> String {
    let mut text = Vec::new();
    let mut add = |_: &_, value: &crate::value::Value| {
        text.extend_from_slice(&value.text());
        ControlFlow::Continue(())
    };
    Globals::new(browser.look()).scan(&name("g"), &[], &mut add).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_kill_and_its_undoing_leave_the_nodes_of_others() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    let mut first = open(&path, History::Discard);
    (0..3000).for_each(|key| set(&mut first, key, "a"));
    first.commit().unwrap();
    drop(first);

    let mut browser = Browser::open(path.clone()).unwrap();
    let mut edited = Globals::new(browser.look());
    edited.kill(&name("g"), &[]).unwrap();
    set(&mut edited, 7, "b");
    set_elsewhere(&path, 5000, "c");
    save(&mut browser, edited).unwrap();
    assert_eq!(values(&mut browser), "bc");
    assert!(!browser.is_behind());
    set_elsewhere(&path, -1, "d");
    assert!(browser.is_behind() && browser.undo().unwrap() && !browser.undo().unwrap());
    assert_eq!(values(&mut browser), format!("d{}c", "a".repeat(3000)));
}

#[test]
fn an_edit_or_an_undo_that_meets_a_newer_value_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("db");
    let mut browser = Browser::open(path.clone()).unwrap();
    let edit = |browser: &mut Browser| {
        let mut edited = Globals::new(browser.look());
        [1, 2].into_iter().for_each(|key| set(&mut edited, key, "a"));
        edited
    };
    let edited = edit(&mut browser);
    assert!(!path.exists());
    set_elsewhere(&path, 2, "b");
    assert!(matches!(save(&mut browser, edited).unwrap_err().fault(), Fault::Conflict));
    assert_eq!(values(&mut browser), "b");

    let edited = edit(&mut browser);
    save(&mut browser, edited).unwrap();
    set_elsewhere(&path, 2, "c");
    assert!(matches!(browser.undo().unwrap_err().fault(), Fault::Conflict));
    assert_eq!(values(&mut browser), "ac");
}
