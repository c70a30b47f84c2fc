//! Saving a run, and opening it where nothing of its program is left.

use std::fs;
use std::io::Read;

use crate::support::Folder;

const PROGRAM: &str = r#"t read "Name? ",name write !
 set dice=$random(1000000)_"/"_$job_"/"_$horolog
 open "in.txt":readonly use "in.txt" read line close "in.txt"
 set ^count=^count+1,next=$order(^list(1))
 write name," ",dice," ",line," ",^count," ",next,!
 do:line="other" ^u
 write $$twice^u(4),!
 quit
"#;

const LOOK: &str = "zwrite\nscreen\nbreakpoints\nbookmarks\ncontinue\ncontinue\nscreen\nzwrite ^count\ngoto 5\nzwrite\nscreen\n";

/// A folder that holds only the recording, and what `LOOK` showed in the run itself.
fn recorded() -> (Folder, String) {
    let folder = Folder::new().with("t.m", PROGRAM).with("in.txt", "from the file\n");
    let folder = folder.with("u.m", " zsystem \"touch made\" quit\ntwice(n) quit n*2");
    let folder =
        folder.with("fill.m", " set ^count=41,^list(1)=1,^list(5)=1,^list(9)=\"unread\",^other=\"unread\"");
    folder.run("run --db db fill.m", "");
    let commands = "input Ada\nuntil t+2\nexec set extra=7\nbookmark before the file\ncontinue\ngoto 12\nbreak twice^u\n";
    let session = folder.run("--db db --script - t.m", &format!("{commands}save stuck\n{LOOK}"));
    let elsewhere = Folder::new();
    fs::copy(folder.path().join("stuck"), elsewhere.path().join("stuck")).unwrap();
    (elsewhere, session.text().split_once("opens it at step 12.\n").unwrap().1.to_owned())
}

#[test]
fn a_recording_reopens_identically_with_its_source_file_and_database_gone() {
    let (folder, original) = recorded();
    assert!(original.contains("from the file 42 5") && original.contains("extra=7"), "{original}");
    let again = folder.run("--script - stuck", &format!("save copy\n{LOOK}"));
    let (opening, rest) =
        again.text().split_once("step 12.\n").map(|(a, b)| (a.to_owned(), b.to_owned())).unwrap();
    assert!(opening.contains("  step 12  "), "{opening}");
    assert_eq!((rest, again.stderr), (original.clone(), String::new()));
    assert_eq!(folder.run("--script - copy", LOOK).text().split_once('\n').unwrap().1, original);
}

#[test]
fn it_holds_only_the_globals_that_the_run_read() {
    let bytes = fs::read(recorded().0.path().join("stuck")).unwrap();
    let mut text = String::new();
    flate2::read::GzDecoder::new(bytes.strip_prefix(b"zstep recording 1\n").unwrap())
        .read_to_string(&mut text)
        .unwrap();
    let numbers = |word: &str| word.bytes().map(|byte| byte.to_string()).collect::<Vec<_>>().join(",");
    assert!(text.contains(&numbers("from the file")) && !text.contains(&numbers("unread")));
}

#[test]
fn another_future_has_the_files_and_data_and_stays_in_the_sandbox() {
    let (folder, _) = recorded();
    let ended = folder.run("--script - stuck", "delete 1\nreverse-bookmark\nexec set name=\"Bo\"\nuntil t+5\nexec set line=\"other\"\ncontinue\nscreen\n");
    assert!(ended.text().contains("[bookmark 1 of 1: before the file]"), "{ended:?}");
    assert!(ended.text().contains("\nBo ") && ended.text().contains("from the file 42 5"), "{ended:?}");
    assert!(ended.stderr.contains("The sandbox blocked running the command `touch made`"), "{ended:?}");
}

#[test]
fn editing_a_recording_leaves_the_file_of_that_name_alone() {
    let folder = Folder::new().with("t.m", " write 1\n write 2\n");
    folder.run("--scratch --script - t.m", "save stuck\n");
    let ended = folder.run("--script - stuck", "edit t.m:2  write 3\ncontinue\nscreen\n");
    assert!(ended.text().ends_with("\n13\n"), "{ended:?}");
    assert_eq!(fs::read_to_string(folder.path().join("t.m")).unwrap(), " write 1\n write 2\n");
}

#[test]
fn a_damaged_or_newer_recording_gets_a_clear_error() {
    let (folder, _) = recorded();
    let whole = fs::read(folder.path().join("stuck")).unwrap();
    let changed = |at: usize, byte: u8| [&whole[..at], &[byte], &whole[at + 1..]].concat();
    let middle = whole.len() / 2;
    for (bytes, told) in [
        (whole[..middle].to_vec(), "is damaged: its end is missing"),
        (changed(middle, !whole[middle]), "is damaged"),
        (changed(2, b'x'), "is damaged: it does not start"),
        (changed(16, b'2'), "in format 2"),
    ] {
        fs::write(folder.path().join("bad"), bytes).unwrap();
        let ended = folder.run("--script - bad", "");
        assert_eq!((ended.status, ended.stderr.contains(told)), (Some(2), true), "{ended:?}");
    }
}

#[test]
fn saving_never_replaces_a_file_of_another_kind() {
    let folder = Folder::new().with("t.m", " quit");
    assert!(folder.run("--scratch --script - t.m", "save t.m\n").stderr.contains("a file of another kind"));
    assert_eq!(fs::read_to_string(folder.path().join("t.m")).unwrap(), " quit");
}
