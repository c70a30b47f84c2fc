//! Sound inputs to start from. All are the project's own.

use std::fs;
use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use zstep::value::{Chset, Value, list, utf16, zwrite};

use crate::Input;
use crate::trials::{RECORDING_HEADING, debug};

fn input(extension: &str, bytes: impl Into<Vec<u8>>) -> Input {
    Input { extension: extension.into(), bytes: bytes.into() }
}

fn programs(extensions: &[&str]) -> Vec<Input> {
    fn collect(folder: &Path, extensions: &[&str], found: &mut Vec<Input>) {
        let mut paths = Vec::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        paths.sort();
        for path in paths {
            match extensions.iter().find(|wanted| path.extension().is_some_and(|it| it == **wanted)) {
                Some(extension) => found.push(input(extension, fs::read(path).unwrap())),
                None if path.is_dir() => collect(&path, extensions, found),
                None => {}
            }
        }
    }
    let mut found = Vec::new();
    for folder in ["tests/conformance", "assets/course"] {
        collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), extensions, &mut found);
    }
    found
}

pub fn mumps() -> Vec<Input> {
    let mut seeds = programs(&["m"]);
    let archive =
        |it: &Input| input("ro", [b"saved\ntoday\nt\n", &it.bytes[..], b"\nu\n quit\n\n\n"].concat());
    seeds.extend(Vec::from_iter(seeds.iter().step_by(30).map(archive)));
    seeds
}

pub fn objectscript() -> Vec<Input> {
    let export = r#"<?xml version="1.0" encoding="UTF-8"?>
<Export generator="IRIS" version="26">
<Routine name="t" type="MAC"><![CDATA[
#include u
 write ##class(A.B).Main($$$Two),##class(A.B).%New().Size
]]></Routine>
<Routine name="u" type="INC"><![CDATA[#define Two 2]]></Routine>
<Class name="A.B"><Description>A &amp; B</Description><Super>%RegisteredObject</Super>
<Parameter name="P"><Default>1</Default></Parameter>
<Property name="Size"><Type>%Integer</Type><InitialExpression>3</InitialExpression><Parameter name="MAXVAL" value="9"/></Property>
<Method name="Main"><ClassMethod>1</ClassMethod><FormalSpec>n:%Integer=1,&amp;m,*o</FormalSpec>
<ReturnType>%String</ReturnType><Implementation><![CDATA[ quit n+..#P]]></Implementation></Method>
<XData name="X"><Data><![CDATA[<a/>]]></Data></XData>
</Class></Export>"#;
    [programs(&["mac", "inc", "cls"]), vec![input("xml", export); 8]].concat()
}

pub fn dcl() -> Vec<Input> {
    programs(&["com"])
}

pub fn sqr() -> Vec<Input> {
    programs(&["sqr"])
}

pub fn exports() -> Vec<Input> {
    let counted: [&[u8]; 6] = [b"~Format=5.V~", b"date", b"^g(1)", b"a\nb", b"", b""];
    let counted = counted.map(|record| [&(record.len() as u16).to_le_bytes()[..], record].concat()).concat();
    let wide = Vec::from_iter("\u{feff}^g(1)=\"é\"\r\n^h=2\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    let files: [&[u8]; 9] = [
        b"GT.M MUPIP EXTRACT\n21-DEC-2026  05:53:13 ZWR\n^g(1,-2.5)=\"5\"\n^g(\"=\")=\"a\"_$C(9,10)_$ZCH(200)\n",
        b"x UTF-8\ndate ZWR\n^g=$C(8232)\n^h(\"a\"\"\")=\"ab\"\n$ze(^h(\"a\"\"\"),2,1)=\"c\"\n",
        b"^g\nGT.M 21-DEC-2026 05:53:13\n^g(1)\n^x=1\n^g(\"a=\")\n\n\n\n",
        b"^b=2\r\n^a(1)=1E3\r\n^|\"x\"|b=.3",
        b"~Format=5.S~\r\n08 Feb 2010   4:17 PM   Cache\r\n^A.B(1)\r\ncaf\xE9\r\n\r\n\r\n",
        b"all\n08 Feb 2010   4:17 PM   IRIS ZWR\n^g=$lb(\"a\",,$lb(1.5),$double(2))\n^b=$zwc(400,3,1)/*$bit(2)*/\n",
        b"<?xml version=\"1.0\"?>\n<Export><Routine name=\"r\"><![CDATA[ q]]></Routine><Global>\n<Node><Sub>^g</Sub>\
          <Node><Sub>1</Sub><Data>5&#10;</Data><Node><Sub>a&amp;=</Sub><DataBase64>w6k=\n</DataBase64></Node></Node>\
          <Node><Sub>2</Sub><Data/></Node></Node></Global></Export>",
        &counted,
        &wide,
    ];
    files.map(|file| input("zwr", file)).into()
}

/// The JSON inside them, since a change to the packed form would hardly ever get past its checksum.
pub fn recordings() -> Vec<Input> {
    let programs = [
        (
            "a.m",
            " read name set dice=$random(9)_$horolog,^n=$get(^n)+1\n open \"f\":new use \"f\" write name,! close \"f\"\n \
             open \"f\" use \"f\" read line close \"f\"\n write line,dice,!\n quit\n",
        ),
        ("b.mac", " read name\n set o={\"a\":(name)}\n for i=1:1:3 { write o.%ToJSON(),$h,! }\n"),
        ("c.com", "$ inquire name\n$ open/write f f.txt\n$ write f name,f$time()\n$ close f\n$ type f.txt\n"),
        (
            "d.sqr",
            "begin-program\n input $name\n let #n = 2\n show $name #n\n show $current-date\nend-program\n",
        ),
    ];
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("saved.zrec");
    let record = |(name, text): (&str, &str)| {
        let deed = if name.contains(".m") { "exec set ^typed(1)=2" } else { "" };
        let commands = format!(
            "input Ada\nstep\n{deed}\nbookmark here\nbreak {name}:3\ncontinue\ncontinue\nreverse-step\nsave {}\n",
            saved.display()
        );
        fs::write(folder.path().join(name), text).unwrap();
        debug(&folder.path().join(name), &commands);
        let (bytes, mut json) = (fs::read(&saved).unwrap(), Vec::new());
        fs::remove_file(&saved).unwrap();
        GzDecoder::new(&bytes[RECORDING_HEADING.len()..]).read_to_end(&mut json).unwrap();
        input("json", json)
    };
    programs.map(record).into()
}

/// A byte for each character.
pub fn lists() -> Vec<Input> {
    let literals = [
        r#"$lb("a","",,"aΩ",0,200,-256,1.5,-.1,100000000000000000000,-9223372036854775808)"#,
        r#"$lb($lb($lb(1),"x"),$double(.5),$double("inf"),$lb())"#,
    ];
    let mut values =
        Vec::from(literals.map(|text| zwrite::parse_value(text.as_bytes(), Chset::Utf16).unwrap()));
    values.push(list::build([&Value::from("é".repeat(300)), &values[0]]).into());
    let bytes =
        |value: &Value| Vec::from_iter(utf16::units(value.as_string().unwrap()).map(|unit| unit as u8));
    let texts = literals.map(|text| input("txt", text));
    values.iter().map(|value| input("list", bytes(value))).chain(texts).collect()
}
