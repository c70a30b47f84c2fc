//! Constant operands, chosen to lie near the edges.

use zstep::value::Chset;

use crate::random::{Random, quoted};

fn digits(random: &Random, most: i64) -> String {
    let alphabet = random.pick(&["0 1 2 3 4 5 6 7 8 9", "0 1 2 3 4 5 6 7 8 9", "9", "0 0 0 1", "0 5 9"]);
    random.several(1..=most, || random.word(alphabet)).concat()
}

pub fn number(random: &Random) -> String {
    let sign = random.pick(&["", "", "-"]);
    let size = match random.within(0..=7) {
        0 | 1 => random.within(0..=12).to_string(),
        2 => digits(random, 20),
        3 => format!("{}.{}", digits(random, 7), digits(random, 4)),
        4 => format!("{}.{}", digits(random, 12), digits(random, 12)),
        5 => format!(".{}", digits(random, 20)),
        6 => format!("{}E{}", digits(random, 18), random.within(-50..=28)),
        _ => {
            random.word(".5 .25 1.5 .001 .0005 999999 999999.999 1E6 1E9 1E18 1E-43 9E46 999999999999999999")
        }
    };
    format!("{sign}{size}")
}

/// A string that is more or less a number.
pub fn numeric_text(random: &Random) -> String {
    let part = || if random.one_in(2) { digits(random, 10) } else { random.word("- + . . E E- E+ e 0 x ,") };
    quoted(&if random.one_in(2) { number(random) } else { random.several(0..=4, part).concat() })
}

pub fn position(random: &Random) -> String {
    if random.one_in(15) {
        random.word("1.9 -.5 \"2x\" \"\" 40 1E9 1E15 -1E9")
    } else {
        random.within(-1..=6).to_string()
    }
}

/// A string of up to `most` characters from a small alphabet, so that searches succeed.
pub fn string(random: &Random, most: i64) -> String {
    let character = || match random.within(0..=39) {
        0 | 1 => format!("$c({})", random.word("0 1 9 10 127 128 159 160 170 173 208 223 255")),
        2 if random.one_in(2) => {
            format!("$zch({})", random.word("128 169 195 226,130 237,160,128 239,191,190 255"))
        }
        3..=6 if random.chset == Chset::Utf8 => {
            quoted(&random.word("é É ß € 中 😀 ǆ Σ ٣ ½ \u{301} \u{200b}"))
        }
        _ => {
            quoted(random.pick(&["a", "a", "b", "b", "A", "Z", "^", "^", ",", "1", "0", " ", "\"", "-", "."]))
        }
    };
    let mut parts = random.several(0..=most, character).into_iter();
    let first = parts.next().unwrap_or_else(|| quoted(""));
    parts.fold(first, |joined, part| match (joined.strip_suffix('"'), part.strip_prefix('"')) {
        (Some(open), Some(rest)) => format!("{open}{rest}"),
        _ => format!("{joined}_{part}"),
    })
}

/// A name as $NAME gives it, or nearly.
pub fn name(random: &Random) -> String {
    let subscript = || match random.within(0..=9) {
        0 => random
            .word("01 1. 1.0 -0 -.5 1E2 +1 x $C(65) $char(1,0) $ZCH(200) $C(01) $C(300) \"a\"_\"b\" \"1\""),
        1..=4 => random.within(-20..=1000).to_string(),
        _ => string(random, 4),
    };
    let name = random.word("a ^a ^a %z1 ^Long1 ^|\"e\"|a ^[\"e\"]a ^|\"e\",\"f\"|a ^|1|a 1a ^");
    let subscripts = random.several(0..=3, subscript).join(",");
    quoted(&if subscripts.is_empty() { name } else { format!("{name}({subscripts})") })
}

pub fn horolog(random: &Random) -> String {
    let day = match random.within(0..=3) {
        0 => random.word("-366 -365 0 21608 21609 21610 58133 58134 94657 94658 94659 364570088 364570089"),
        1 => random.within(0..=364_570_088).to_string(),
        _ => random.within(0..=100_000).to_string(),
    };
    if random.one_in(3) { day } else { quoted(&format!("{day},{}", random.within(-500..=87_000))) }
}

pub fn date_format(random: &Random) -> String {
    let part = || random.word("YEAR YY YYYYYY MM MON DD DAY 24 12 60 SS AM / : - , . * + ; 1 2 Y");
    quoted(&random.several(0..=4, part).concat())
}

pub fn bits(random: &Random) -> String {
    let bytes = random.several(1..=3, || random.within(0..=255).to_string());
    format!("$zch({},{})", random.within(0..=8), bytes.join(","))
}
