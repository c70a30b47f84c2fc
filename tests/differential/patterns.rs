//! Cases that match a pattern against text made to fit it, or nearly.

use zstep::value::Chset;

use crate::case::Case;
use crate::expressions::Operands;
use crate::random::{Random, quoted};
use crate::values;

/// Pattern codes and literals, each with some text that it matches.
const ELEMENTS: &[(&str, &str)] = &[
    ("N", "0 7"),
    ("A", "a B"),
    ("l", "a b"),
    ("U", "A B"),
    ("P", "- ."),
    ("E", "a 1 -"),
    ("AN", "a 1"),
    ("PC", "- \""),
    (r#""a""#, "a"),
    (r#""ab""#, "ab"),
    (r#""-""#, "-"),
    (r#""""""#, "\""),
];
const UTF8_ELEMENTS: &[(&str, &str)] = &[("A", "é 中 ٣"), ("U", "É"), ("P", "€ 😀"), (r#""é""#, "é")];

/// How deep alternations nest.
const DEPTH: u32 = 2;

/// Counts, each with the least and the most copies to put in the text.
const COUNTS: &[(&str, i64, i64)] =
    &[("1", 1, 1), ("1", 1, 1), ("2", 2, 2), (".", 0, 3), ("1.", 1, 3), (".1", 0, 1), ("1.3", 1, 3)];

/// A pattern, and a text that it probably matches.
fn sequence(random: &Random, depth: u32) -> (String, String) {
    (0..random.within(1..=3)).map(|_| atom(random, depth)).unzip()
}

fn atom(random: &Random, depth: u32) -> (String, String) {
    // GT.M can fail to match an alternation of what can only be empty.
    let (count, least, most) =
        if depth == DEPTH && random.one_in(20) { ("0", 0, 0) } else { random.pick(COUNTS) };
    let copies = if random.one_in(12) { 0..=3 } else { least..=most };
    if depth > 0 && random.one_in(4) {
        let (alternatives, samples): (Vec<_>, Vec<_>) =
            (0..random.within(1..=3)).map(|_| sequence(random, depth - 1)).unzip();
        let samples: Vec<&str> = samples.iter().map(String::as_str).collect();
        let text = random.several(copies, || random.pick(&samples).to_owned()).concat();
        return (format!("{count}({})", alternatives.join(",")), text);
    }
    let beyond_ascii = random.chset == Chset::Utf8 && random.one_in(5);
    let (element, samples) = random.pick(if beyond_ascii { UTF8_ELEMENTS } else { ELEMENTS });
    (format!("{count}{element}"), random.several(copies, || random.word(samples)).concat())
}

pub fn case(random: &Random) -> Case {
    let (pattern, sample) = sequence(random, DEPTH);
    let mut operands = Operands::new(random);
    let text = operands.add(if random.one_in(4) { values::string(random, 4) } else { quoted(&sample) });
    let pattern = if random.one_in(4) { format!("@{}", quoted(&pattern)) } else { pattern };
    operands.finish(format!("write {text}{}?{pattern}", random.pick(&["", "", "'"])))
}
