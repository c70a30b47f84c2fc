//! Files as people save them give what a clean file gives, and programs that run away are stopped.

use std::fs;

use crate::support::{Folder, finish};

const PROGRAMS: [(&str, &str); 4] = [
    ("m", "top write \"é€\",!\n quit\n"),
    ("MAC", "ROUTINE top\ntop if 1 {\n\twrite \"é€\",!\n }\n"),
    ("com", "$ x = \"é€\"\n$ write sys$output x\n"),
    ("Sqr", "begin-program\n show 'é€'\nend-program\n"),
];

fn forms(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        format!("{windows}\x1a").into(),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
    ]
}

/// The exit status, then standard output and standard error.
fn zstep(arguments: &[&str], files: &[(&str, &[u8])]) -> (Option<i32>, String) {
    let folder = Folder::new();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let ended = finish(folder.zstep().arg("--scratch").args(arguments).spawn().unwrap(), b"");
    (ended.status, String::from_utf8_lossy(&ended.stdout).into_owned() + &ended.stderr)
}

#[test]
fn every_form_of_source_runs_alike() {
    for (extension, text) in PROGRAMS {
        let name = format!("é t.{extension}");
        for bytes in forms(text) {
            assert_eq!(
                zstep(&["run", &name], &[(&name, &bytes)]),
                (Some(0), "é€\n".into()),
                "{}",
                bytes.escape_ascii()
            );
            assert_eq!(zstep(&["check", &name], &[(&name, &bytes)]).0, Some(0), "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn every_form_of_script_and_of_called_routine_is_read() {
    for (script, called) in forms("continue\nprint x\n").into_iter().zip(forms("b set x=7\n quit\n")) {
        let (_, output) =
            zstep(&["--script", "s", "a.m"], &[("s", &script), ("a.m", b" do ^b\n"), ("b.m", &called)]);
        assert!(output.ends_with("\n7\n"), "{output}");
    }
}

#[test]
fn the_bytes_can_be_taken_as_they_are() {
    let file = [("t.m", &b" write $length(\"\xe9\")"[..])];
    assert_eq!(zstep(&["run", "t.m"], &file).1.trim_end(), "2");
    assert_eq!(zstep(&["run", "--raw-source", "t.m"], &file).1.trim_end(), "1");
}

#[test]
fn damage_is_named() {
    for (name, text, cause) in [
        ("t.m", " write “a”", "curly quotes"),
        ("t.mac", " write\u{a0}1", "non-breaking"),
        ("t.m", " write 3–1", "a dash"),
        ("t.m", "set x=1", "column 1"),
        ("t.sqr", "begin-program\n let $a = ‘a’\nend-program", "curly quotes"),
    ] {
        for action in ["run", "check"] {
            let (status, output) = zstep(&[action, name], &[(name, text.as_bytes())]);
            assert!(status == Some(1) && output.contains(cause), "{action} {text}: {output}");
        }
    }
    assert!(!zstep(&["run", "t.m"], &[("t.m", " write \"“a”\"_x".as_bytes())]).1.contains("curly"));
}

#[test]
fn runaways_end_with_the_dialects_own_error() {
    let nested = format!(" write {}1{}", "(".repeat(200_000), ")".repeat(200_000));
    let (deep, long) = (["STACKCRIT", "<FRAMESTACK>"], ["MAXSTRLEN", "<MAXSTRING>"]);
    for (code, errors) in [
        ("again do again", deep),
        (&nested[..], deep),
        (r#" set x="@x" write @x"#, deep),
        (r#" set x="xecute x" xecute x"#, deep),
        (r#" set x="a" for  set x=x_x"#, long),
        (" write $justify(1,1E15)", long),
        (r#" set $piece(x,"^",1E15)=1"#, long),
    ] {
        for (name, error) in ["t.m", "t.mac"].into_iter().zip(errors) {
            let (status, output) = zstep(&["run", name], &[(name, code.as_bytes())]);
            assert!(status == Some(1) && output.contains(error), "{name} {code:.30}: {output:.200}");
        }
    }
}

#[test]
fn the_man_page_and_the_completions_know_the_options() {
    assert!(zstep(&["man"], &[]).1.contains(r"\-\-scratch"));
    assert!(zstep(&["completions", "bash"], &[]).1.contains("--scratch"));
}
