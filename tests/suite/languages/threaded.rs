//! Threaded code does what the same ops do one at a time, whatever the kinds and the values of their operands.

use crate::support::{Folder, Session};

/// Each leaves a result in `r`. `A` and `B` stand for the operands.
const COMMANDS: &str = r#"
set r=A
set r=-A
set r='A
set r=A+B
set r=A-B
set r=A*B
set r=A\B
set r=A#B
set r=A/B
set r=A+B*2
set r=A_B
set r=A_"-"_B
set r=A,r=r_B
set r=A=B
set r=A<B
set r=A>B
if A set r=1
if A=B set r=1
if A'=B set r=1
if A<B set r=1
if A'>B set r=1
if A[B set r=1
if "b2^"[A set r=B
if A]B set r=1
if A]]B set r=1
set:A=B r=1
set:A>B r=1
set r=$select(A:B,1:"no")
for k=A:B:3 set r=r_k_" " quit:$length(r)>20
for k=A:1:B set r=r_k_" " quit:$length(r)>20
for k=A:B set r=r_k_" ",k=k+1 quit:$length(r)>20
set r=$length(A)
set r=$length(A,B)
set r=$ascii(A)
set r=$ascii(A,B)
set r=$ascii($char(A))
set r=$extract(A)
set r=$extract(A,B)
set r=$extract("abcdefghijklmnopqrstuvwxyz",A,B)
set r=$piece(A,B)
set r=$piece(A,"^",B)
set r=$piece("a^b^c^d","^",A,B)
set r=$find(A,B)
set r=$find("a^b^2^b",A,B)
set r=$translate(A,B)
set r=$translate("a^b 12",A,B)
set r=A,$piece(r,"^",2)=B
set r=$$pair(A,B)
set r=A do hide(B,.r)
set p=A,q=B,r=$$pair(q,p)_$$pair(p,p)
set p="p",r=$$pair^t(A,B)_p
for k=A,B,1:1:2 set r=r_k_" "
set r=A/100_" "_(B\1)
set r=A,r=$increment(r,B)_r
kill y set r=$increment(y(A),B)_$increment(y(A))
kill y set p="y(1)",@p@(A)=B,p="y",@p@(B)=A,r=y(1,A)_y(B)
set r=$get(x(A),B)
set r=$data(x(A,B))
set r=$order(x(A),B)
set y(A)=B,r=y(A) kill y(A) set r=r_$data(y)
set y(A,B)=1,r=$order(y(A,""))_$increment(y(A,B)) kill y
set r=$get(^x(A),B)
set r=$data(^x(A,B))_$reference
set r=$order(^x(A),B)
set ^y(A)=B,r=^(A) kill ^y(A) set r=r_$data(^y)
"#;

/// Those in `v` are followed by an undefined one.
const VALUES: [&str; 12] = [
    "0",
    "1",
    "-1",
    "2",
    "2.5",
    "999999999999999999",
    "-1E30",
    r#""""#,
    r#""2""#,
    r#""b""#,
    r#""é^ü""#,
    r#""a^b^a string that is too long for a value""#,
];

/// Runs each command with a local, a temporary and every constant on either side, and writes the results to `results`.
fn program() -> String {
    let mut lines = vec!["t new $etrap open \"results\":newversion use \"results\"".to_owned()];
    for (index, value) in (1..).zip(VALUES) {
        lines.push(format!(" set v({index})={value} set:v({index})'=\"\" (x({value},1),^x({value},1))=1"));
    }
    let every = |name, index| format!("for {index}=1:1:13 kill {name} merge {name}=v({index})");
    let (lefts, rights) = (every("a", "i"), every("b", "j"));
    let mut operands = Vec::new();
    for (left, right) in [("a", "b"), ("a", "v(j)"), ("v(i)", "b"), ("v(i)", "v(j)")] {
        operands.push((format!("{lefts} {rights}"), left, right));
    }
    for constant in VALUES {
        operands.extend(["a", "v(i)"].map(|left| (lefts.clone(), left, constant)));
        operands.extend(["b", "v(j)"].map(|right| (rights.clone(), constant, right)));
    }
    for command in COMMANDS.trim().lines() {
        for (loops, left, right) in &operands {
            let command = command.replace('A', left).replace('B', right);
            lines.push(format!(" write $text(+{}),!", lines.len() + 4));
            lines.push(format!(" {loops} set r=\"\" do  write r,\" \",$test,!"));
            lines.push(" . set $etrap=\"set r=$ecode,$ecode=\"\"\"\"\"".into());
            lines.push(format!(" . {command}"));
        }
    }
    lines.extend([" quit", "pair(p,q) quit p_q", "hide(p,q) new a set a=p,q=q_a quit\n"].map(String::from));
    lines.join("\n")
}

#[test]
fn it_gives_what_single_ops_give() {
    let folder = Folder::new().with("t.m", &program());
    for chset in ["m", "utf-8"] {
        assert_eq!(folder.run(&format!("run --scratch --chset {chset} t.m"), "").stderr, "");
        let threaded = std::fs::read(folder.path().join("results")).unwrap();
        // A watch for reads has a look at every op.
        folder.run(&format!("--scratch --chset {chset} --script - t.m"), "watch read unused\ncontinue\n");
        let single = std::fs::read(folder.path().join("results")).unwrap();

        let [threaded, single] = [&threaded, &single].map(|it| String::from_utf8_lossy(it));
        let mut command = "";
        for (threaded, single) in threaded.lines().zip(single.lines()) {
            command = threaded.strip_prefix(" . ").unwrap_or(command);
            assert_eq!(threaded, single, "{command}");
        }
        assert_eq!(threaded.len(), single.len());
        assert!(command.starts_with("set ^y("), "it ended at {command}");
    }
}

#[test]
fn a_breakpoint_counts_in_code_that_has_run() {
    let mut session = Session::of("t for i=1:1:9000 do add\n quit\nadd set n=i\n break:i=5000  quit\n");
    session.say("continue");

    session.say("break add");

    assert!(session.say("continue").starts_with("set n=i"));
    assert_eq!(session.say("print i"), "5001");
}

#[test]
fn zbreak_counts_in_the_loop_that_sets_it() {
    let text = "t for i=1:1:5000 do add zbreak:i=4997 add:\"write i,\"\" \"\"\"\n quit\nadd set n=i quit\n";

    let ended = Folder::new().with("t.m", text).run("run --scratch t.m", "");

    assert_eq!(ended.text().trim_end(), "4998 4999 5000");
}

fn output_of(files: &[(&str, &str)]) -> String {
    let folder = files.iter().fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
    let ended = folder.run("run --scratch t.m", "");
    assert_eq!(ended.stderr, "");
    ended.text().trim_end().to_owned()
}

#[test]
fn a_call_goes_to_the_routine_that_is_linked_now() {
    let text = r#"t for i=1:1:12 write $$f^lib do:i#4=0 rewrite(i/4)
 quit
rewrite(n) open "lib.m":newversion use "lib.m" write "f() quit ",n,! close "lib.m" zlink "lib" quit
"#;

    assert_eq!(output_of(&[("t.m", text), ("lib.m", "f() quit 0\n")]), "000011112222");
}

#[test]
fn a_label_in_text_is_one_of_the_routine_that_runs_it() {
    let text = "t set x=\"do say\" for i=1:1:9 xecute x do ^lib\n quit\nsay write \"t\" quit\n";
    let library = "lib xecute x quit\nsay write \"l\" quit\n";

    assert_eq!(output_of(&[("t.m", text), ("lib.m", library)]), "tl".repeat(9));
}

#[test]
fn zbreak_counts_in_a_routine_that_a_loop_calls() {
    let text = "t for i=1:1:50 do add^lib zbreak:i=47 add^lib:\"write i,\"\" \"\"\"\n";

    assert_eq!(output_of(&[("t.m", text), ("lib.m", "add set n=i quit\n")]), "48 49 50");
}

#[test]
fn a_command_may_need_any_number_of_registers() {
    let sum = vec!["(n*2)"; 400].join("+");
    let text = "t for i=1:1:3 write $$f(i)+$$f^lib(i),\" \"\n quit\nf(n) quit n+1\n";
    let library = format!("f(n) quit:'n 0 quit {sum}+$$f(n-1)\n");

    assert_eq!(output_of(&[("t.m", text), ("lib.m", &library)]), "802 2403 4804");
}

#[test]
fn a_loop_goes_on_when_its_translation_has_made_room_for_others() {
    let text = "t set n=0 for i=1:1:9000 for j=1:1:4 xecute \"set n=n+$$f(\"_i_\")\"\n write n quit\nf(k) quit k#2\n";

    assert_eq!(output_of(&[("t.m", text)]), "18000");
}
