//! Cases that print one expression.

use zstep::value::Decimal;

use crate::case::Case;
use crate::random::{Random, expand, quoted};
use crate::values;

const OPERATORS: &str = r"+ - * / \ # ** + - * / \ # < > = '< ]] _";

/// Functions with a `$Z` twin that counts bytes have the hole `{z}`.
const CALLS: &str = r#"
    ${z}ascii({text}) ${z}ascii({text},{at}) ${z}char({code},{code})
    ${z}extract({text}) ${z}extract({text},{at}) ${z}extract({text},{at},{at})
    ${z}find({text},{part}) ${z}find({text},{part},{at}) ${z}length({text}) ${z}length({text},{part})
    ${z}piece({text},{part}) ${z}piece({text},{part},{at}) ${z}piece({text},{part},{at},{at})
    ${z}justify({text},{at}) ${z}justify({number},{at},{at}) $justify({number},0,{small})
    ${z}translate({text},{part}) ${z}translate({text},{text},{part}) $reverse({text})
    $fnumber({number},{codes}) $fnumber({number},{codes},{at})
    $qlength({name}) $qsubscript({name},{at}) $zwrite({text}) $zwrite($zwrite({text}),1) $zwrite({name},1)
    $zsubstr({text},{at}) $zsubstr({text},{at},{at}) $zwidth({text}) $zconvert({text},{case})
    $zconvert({text},{encoding},{encoding})
    $zdate({horolog}) $zdate({horolog},{format}) $zdate({horolog},"MON-DAY",{text},{text})
    $zbitand({bits},{bits}) $zbitor({bits},{bits}) $zbitxor({bits},{bits}) $zbitnot({bits}) $zbitlen({bits})
    $zbitcount({bits}) $zbitfind({bits},{at},{small}) $zbitget({bits},{small}) $zbitset({bits},{small},{at})
    $zbitstr({small},{at}) $zcollate({name},0) $zcollate($zcollate({name},0),0,1)
    $zatransform(""_{text},0) $zatransform($zatransform(""_{number},0),0,1) $zatransform(""_{text},0,2,{at})
    {text}[{part} {text}]{text} {text}]]{text}
"#;

const ASSIGNMENTS: &str = "
    ${z}piece(x,{part})={part} ${z}piece(x,{part},{at})={part} ${z}piece(x,{part},{at},{at})={part}
    ${z}extract(x)={part} ${z}extract(x,{at})={part} ${z}extract(x,{at},{at})={part}
";

/// Builds a case whose operands are all variables or all constants, since GT.M folds the latter.
pub struct Operands {
    setup: Vec<String>,
    in_variables: bool,
}

impl Operands {
    pub fn new(random: &Random) -> Self {
        if random.one_in(3) {
            Self { setup: Vec::new(), in_variables: false }
        } else {
            Self::variables(random)
        }
    }

    fn variables(random: &Random) -> Self {
        let setup = if random.one_in(3) { vec![r#"view "NOBADCHAR""#.to_owned()] } else { Vec::new() };
        Self { setup, in_variables: true }
    }

    pub fn add(&mut self, constant: String) -> String {
        // GT.M's compiler crashes on some constants that are not UTF-8, and misses some overflows.
        let foldable =
            !constant.contains("$zch(") && Decimal::parse(constant.trim_matches('"').as_bytes()).is_ok();
        if foldable && !self.in_variables {
            return format!("({constant})");
        }
        let name = format!("v{}", self.setup.len());
        self.setup.push(format!("set {name}={constant}"));
        name
    }

    pub fn finish(mut self, command: String) -> Case {
        self.setup.push(command);
        Case(vec![self.setup.join("\n")])
    }
}

pub fn arithmetic(random: &Random) -> Case {
    let mut operands = Operands::new(random);
    let mut operand =
        || operands.add(if random.one_in(6) { values::numeric_text(random) } else { values::number(random) });
    let mut expression = format!("{}{}", random.pick(&["", "", "", "+", "-", "'"]), operand());
    for _ in 0..random.within(1..=2) {
        expression += &(random.word(OPERATORS) + &operand());
    }
    operands.finish(format!("write {expression}"))
}

pub fn function(random: &Random) -> Case {
    let template = if random.one_in(8) {
        format!("set x={{text}},{} zwrite x", random.word(ASSIGNMENTS))
    } else {
        format!("set x={} zwrite x", random.word(CALLS))
    };
    // GT.M folds $ZEXTRACT as if it were $EXTRACT.
    let mut operands =
        if template.contains("=${z}extract") { Operands::variables(random) } else { Operands::new(random) };
    let command = expand(&template, |hole| match hole {
        "z" => random.pick(&["", "", "z"]).to_owned(),
        _ => operands.add(argument(random, hole)),
    });
    operands.finish(command)
}

fn argument(random: &Random, hole: &str) -> String {
    match hole {
        "text" if random.one_in(10) => values::number(random),
        "text" => values::string(random, 14),
        "part" => values::string(random, 2),
        "at" => values::position(random),
        "small" => random.within(0..=24).to_string(),
        "number" if random.one_in(8) => values::numeric_text(random),
        "number" => values::number(random),
        "code" if random.one_in(2) => random.within(-1..=300).to_string(),
        "code" => random.word("2047 2048 8364 55296 64976 65533 65534 128512 1114109 1114112 1E10"),
        "codes" => quoted(&random.several(0..=2, || random.word("+ - , , T t P p x")).concat()),
        "case" => quoted(&random.word("U L T u l t X")),
        "encoding" => quoted(&random.word("UTF-8 utf-8 UTF-16 UTF-16LE UTF-16BE")),
        "name" => values::name(random),
        "horolog" => values::horolog(random),
        "format" => values::date_format(random),
        "bits" => values::bits(random),
        _ => panic!("no argument is called {hole}"),
    }
}
