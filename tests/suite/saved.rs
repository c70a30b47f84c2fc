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

const STUDIO: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Export generator="Cache" version="25">
<Class name="Shed.Tool">
<Description>A tool.</Description>
<IncludeCode>Shed</IncludeCode>
<Super>%Persistent,%Populate</Super>
<TimeCreated>61000,1</TimeCreated>
<Parameter name="MARK"><Default>"&lt;&amp;</Default></Parameter>
<Property name="Name"><Type>%String</Type><Required>1</Required><InitialExpression>"saw"</InitialExpression>
<Parameter name="MAXLEN" value="5"/></Property>
<Property name="Uses"><Type>%String</Type><Collection>list</Collection></Property>
<Index name="ByName"><Properties>Name</Properties><Unique>1</Unique></Index>
<Method name="Make"><ClassMethod>1</ClassMethod><FormalSpec>*id:%String,use:%String="cut:a,b"</FormalSpec><ReturnType>%Status</ReturnType>
<Implementation><![CDATA[
 set tool=..%New() do tool.Uses.Insert(use),tool.%Save() set id=tool.%Id()
 quit ..#MARK_$$$Tail
]]></Implementation></Method>
<Storage name="Default"><Type>%Library.CacheStorage</Type><DataLocation>^Tools</DataLocation></Storage>
</Class>
<Routine name="Shed" type="INC"><![CDATA[
#define Tail "!"
]]></Routine>
<Routine name="main" type="MAC"><![CDATA[
main write ##class(Shed.Tool).Make(.id),! zwrite ^Tools(id)
]]></Routine>
</Export>"#;

#[test]
fn the_documents_of_an_export_run() {
    let expected = (Some(0), "\"<&!\n^Tools(1)=$lb(\"\",\"saw\",$lb(\"cut:a,b\"))\n".into());
    let files =
        [("e.xml", STUDIO.as_bytes()), ("t.mac", b" do ^main"), ("cut.xml", &STUDIO.as_bytes()[..200])];
    assert_eq!(zstep(&["run", "e.xml"], &files), expected);
    assert_eq!(zstep(&["run", "--path", "e.xml", "t.mac"], &files), expected);
    assert_eq!(zstep(&["check", "e.xml"], &files).0, Some(0));
    let (status, output) = zstep(&["run", "cut.xml"], &files);
    assert!(status == Some(2) && output.contains("faulty at line"), "{output}");

    let archive = b"Cache~Format=Cache.S~\n%RO on 1 Jan\na.b^MAC^1^1\n#include c\n.\n write $$$N\n\nc^INC^1^1\n#define N 7\n\n\n";
    assert_eq!(zstep(&["run", "--dialect", "iris", "e.ro"], &[("e.ro", archive)]), (Some(0), "7".into()));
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

#[cfg(target_os = "linux")]
#[test]
fn a_program_that_fills_the_memory_is_told_so() {
    for (name, error) in [("t.m", "MEMORY"), ("t.mac", "<STORE>")] {
        let folder = Folder::new().with(name, " for i=1:1 set x(i)=$justify(i,50000)");
        let call = format!(r#"ulimit -v 2097152; exec "$0" run --scratch {name}"#);
        let ended = finish(
            folder.command("sh").args(["-c", &call, env!("CARGO_BIN_EXE_zstep")]).spawn().unwrap(),
            b"",
        );
        assert!(ended.status == Some(1) && ended.stderr.contains(error), "{}", ended.stderr);
    }
}

#[test]
fn the_man_page_and_the_completions_know_the_options() {
    assert!(zstep(&["man"], &[]).1.contains(r"\-\-scratch"));
    assert!(zstep(&["completions", "bash"], &[]).1.contains("--scratch"));
}
