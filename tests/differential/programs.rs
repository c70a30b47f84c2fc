//! Small programs that always end, over a few locals and globals.

use crate::case::Case;
use crate::random::{Random, expand, quoted};

const START: &str = r#"set x=1,y="b",a=0,a(1)=2,a(1,2)="c",a("k")=3,^a(1)=4,^a(1,2)=5,^b("k",1)="d""#;
const END: &str = r#"write !,$test,$reference,! zwrite  zwrite:$data(^a) ^a zwrite:$data(^b) ^b"#;

const ATOMS: &str = r#"0 1 2 3 -1 1.5 "k" "b" "" "1" "01" "a^b^c" x x y $test"#;
/// None is undefined: where a command has two faults, zstep may report another one than GT.M does.
const SUBSCRIPTS: &str = r#"1 1 2 2 -1 .5 "k" "k" "b" "1" "01" $get(x,1) $get(y,2)"#;

const VARIABLES: &str = r#"
    x y a b a({sub}) a({sub}) a({sub},{sub}) b({sub}) ^a ^a({sub}) ^a({sub},{sub}) ^b({sub}) ^b({sub},{sub})
    ^({sub}) ^({sub},{sub}) @{quoted-variable} @"a"@({sub}) @"^a(1)"@({sub})
"#;

const EXPRESSIONS: &str = r#"
    {atom} {atom} {variable} $get({variable}) $get({variable}) $get({variable},{value}) $data({variable})
    ({value}{operator}{value}) ({value}{operator}{value}) '{value} -{value} ({value}?1.N)
    $order({array}({sub})) $order({array}(""),-1) $order({array}({sub},""),{direction}) $query({variable})
    $name({variable}) $name({variable},1) $increment({variable}) $increment({variable},{value})
    $select({value}:{value},1:{value}) $select(x={value}:{value}) $piece({value},"^",{value}) $length({value})
    $$same({value}) $$twice(.y) $$twice({value}) $$bump $$peek() $$sum({value}) $x $stack
"#;

const COMMANDS: &[&str] = &[
    "set {variable}={value}",
    "set {variable}={value}",
    "set {variable}={value},{variable}={value}",
    "set ({variable},{variable})={value}",
    "set:{value} {variable}={value}",
    r#"set $piece({variable},"^",{small})={value}"#,
    "set $extract({variable},{small},{small})={value}",
    "set @{quoted-assignment}",
    "set x=$get(x,1),{array}(x)=$$bump",
    "write {value}",
    "write {value},{format},{value}",
    "write {format},$x,$y",
    "write @{quoted-value}",
    "kill {variable}",
    "kill (x,y,a)",
    "zkill {variable}",
    "merge {variable}={variable}",
    "new b",
    "new x set x={atom}",
    "zwrite {array}",
    "do put(.{local},{sub},{value})",
    "do put(.{local},{sub})",
    "do drop(.{local})",
    "do swap(.{local},.{local})",
    "do hide",
    "do:{value} only",
    "do walk($name({array}))",
    "do guard({quoted-line})",
    "xecute {quoted-line}",
];

/// Each governs the rest of its line.
const HEADS: &[&str] = &[
    // GT.M treats an IF that is false at compile time differently within a literal XECUTE.
    "if $get(x){operator}{value}",
    "if $data(y),$stack&{value}",
    "if ",
    "else ",
    "quit:{value}&{value} ",
    "for {counter}=1:1:{small}",
    "for {counter}={small}:-1.5:0",
    "for {counter}={value},{value}",
    "for {counter}=1:1 quit:{counter}>2 ",
    r#"set {counter}="" for n{counter}=1:1:5 set {counter}=$order({array}({counter})) quit:{counter}="" "#,
];

#[derive(Clone, Copy)]
struct Generator<'a> {
    random: &'a Random,
    /// How much deeper constructs may nest.
    depth: u32,
}

impl Generator<'_> {
    fn expand(self, template: &str) -> String {
        let inner = Self { depth: self.depth.saturating_sub(1), ..self };
        // Loops at different depths have different counters, so none can keep another going.
        expand(template, |hole| if hole == "counter" { format!("i{}", self.depth) } else { inner.fill(hole) })
    }

    fn fill(self, hole: &str) -> String {
        let word = |choices| self.expand(&self.random.word(choices));
        match hole {
            _ if let Some(hole) = hole.strip_prefix("quoted-") => quoted(&self.fill(hole)),
            "atom" => word(ATOMS),
            "value" => word(if self.depth == 0 { ATOMS } else { EXPRESSIONS }),
            "variable" => word(if self.depth == 0 { "x y a(1) ^a(1)" } else { VARIABLES }),
            "sub" if self.depth > 0 && self.random.one_in(8) => self.fill("value"),
            "sub" => word(SUBSCRIPTS),
            "array" => word("a a b ^a ^b"),
            "local" => word("a b y"),
            "small" => word("0 1 2 3"),
            "direction" => word("1 -1 x"),
            "operator" => word("+ - * _ _ = '= < > & ! [ ] ]]"),
            "format" => word("! !! # ?5 ?{small} !?3 *65 *10"),
            "assignment" => self.expand("{variable}={value}"),
            "line" if self.depth == 0 => self.expand("write {atom}"),
            "line" => {
                self.line(self.random.several(1..=2, || self.expand(self.random.pick(COMMANDS))).join(" "))
            }
            _ => panic!("no hole is called {hole}"),
        }
    }

    fn line(self, commands: String) -> String {
        if self.random.one_in(3) {
            format!("{} {commands}", self.expand(self.random.pick(HEADS)))
        } else {
            commands
        }
    }

    fn statement(self) -> String {
        if self.depth < 2 || !self.random.one_in(6) {
            return self.fill("line");
        }
        let inner = Self { depth: self.depth - 1, ..self };
        let block = self.random.several(1..=3, || inner.statement()).join("\n");
        format!("{}\n. {}", self.line("do".to_owned()), block.replace('\n', "\n. "))
    }
}

pub fn case(random: &Random) -> Case {
    let statements = random.several(2..=8, || Generator { random, depth: 3 }.statement());
    Case([vec![START.to_owned()], statements, vec![END.to_owned()]].concat())
}
