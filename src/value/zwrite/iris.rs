//! Values as InterSystems' ZWRITE, argumentless WRITE and ZZDUMP show them.

use crate::value::bits::Bits;
use crate::value::{MAX_UTF16_LENGTH, Numbers, Subscript, Value, list, status, utf16};

/// Lists inside this many others are shown as the strings that they are.
pub(super) const MAX_DEPTH: usize = 64;
const ELLIPSIS: &[u8] = b"...";

/// Appends `value` as ZWRITE shows it, cut short if that would be longer than a string can be.
pub fn value(out: &mut Vec<u8>, value: &Value) {
    let start = out.len();
    match value {
        _ if value.as_object().is_some() => return raw(out, value),
        _ if value.as_double().is_some() => element(out, value, 0),
        _ if Numbers::Iris.canonical(value).is_some() => out.extend_from_slice(&value.text()),
        _ => structure(out, &value.text(), 0),
    }
    if utf16::offset(&out[start..], MAX_UTF16_LENGTH).is_ok()
        && let Ok(end) = utf16::offset(&out[start..], MAX_UTF16_LENGTH - ELLIPSIS.len())
    {
        out.truncate(start + end);
        out.extend_from_slice(ELLIPSIS);
    }
}

/// Appends `name(subscripts)` as ZWRITE shows it. Unlike $NAME, it spells out lists.
pub fn reference(out: &mut Vec<u8>, name: &[u8], subscripts: &[Subscript]) {
    out.extend_from_slice(name);
    if !subscripts.is_empty() {
        call(out, "", subscripts, |out, subscript| value(out, subscript.value()));
    }
}

/// Appends `value` as a number, or as quoted text and `$c()` only.
pub fn literal(out: &mut Vec<u8>, value: &Value) {
    match Numbers::Iris.canonical(value) {
        Some(number) => number.write_to(out),
        None => string(out, &value.text()),
    }
}

/// Appends `value` as argumentless WRITE shows it: a string is quoted, and nothing in it is escaped.
pub fn raw(out: &mut Vec<u8>, value: &Value) {
    let (before, after) = match value {
        _ if value.as_object().is_some() => ("<OBJECT REFERENCE>[", "]"),
        _ if value.as_double().is_some() => ("", ""),
        _ if Numbers::Iris.canonical(value).is_some() => ("", ""),
        _ => ("\"", "\""),
    };
    out.extend([before.as_bytes(), &value.text(), after.as_bytes()].concat());
}

/// The rows of ZZDUMP, which starts a new line before each.
pub fn dump(value: &Value) -> Vec<Vec<u8>> {
    const TEXT_COLUMN: usize = 62;
    let text = value.text();
    let (cells, digits) = if utf16::is_wide(&text) { (8, 4) } else { (16, 2) };
    let row = |(index, units): (usize, &[u16])| {
        let codes: String = units.iter().map(|unit| format!(" {unit:0digits$X}")).collect();
        let shown = units.iter().map(|&unit| if utf16::is_control(unit) { b'.'.into() } else { unit });
        let numbers = format!("{:04X}:{codes}", index * cells);
        [format!("{numbers:TEXT_COLUMN$}").into_bytes(), utf16::from_units(shown)].concat()
    };
    utf16::units(&text).collect::<Vec<_>>().chunks(cells).enumerate().map(row).collect()
}

/// In a list, a string stays quoted even if it spells a number.
fn element(out: &mut Vec<u8>, value: &Value, depth: usize) {
    match (value.as_double(), value.as_string()) {
        _ if value.is_omitted() => {}
        (Some(double), _) => {
            let quote: &[u8] = if double.is_finite() { b"" } else { b"\"" };
            out.extend([b"$double(", quote, &value.text(), quote, b")"].concat());
        }
        (_, Some(text)) => structure(out, text, depth),
        (_, None) => out.extend_from_slice(&value.text()),
    }
}

fn structure(out: &mut Vec<u8>, text: &[u8], depth: usize) {
    let built = |out: &mut Vec<u8>, values| call(out, "$lb", values, |out, it| element(out, &it, depth + 1));
    if depth == MAX_DEPTH || text.is_empty() {
        string(out, text);
    } else if let Some(values) = list_values(text) {
        built(out, values);
    } else if let Some(values) = text.strip_prefix(status::FAILED).and_then(list_values)
        && let Some(messages) = status::messages(text)
    {
        out.extend_from_slice(b"\"0 \"_");
        built(out, values);
        let comment = messages.join(&b"- "[..]);
        out.extend_from_slice(b"/* ");
        out.extend(utf16::from_units(utf16::units(&comment).filter(|&unit| !utf16::is_control(unit))));
        out.extend_from_slice(b" */");
    } else if let Ok(bits) = Bits::parse(text) {
        bit_string(out, text, &bits);
    } else {
        string(out, text);
    }
}

/// The values that $LISTBUILD would make exactly `text` of. A lone gap is more likely `$c(1)`.
fn list_values(text: &[u8]) -> Option<Vec<Value>> {
    list::values(text).ok().filter(|values| text.len() > 1 && list::build(values) == text)
}

fn bit_string(out: &mut Vec<u8>, text: &[u8], bits: &Bits) {
    let bytes = utf16::to_latin1(text).unwrap_or_default();
    let (words, plain) = bytes.split_at(if bits.is_plain() { 4 } else { bytes.len() });
    call(out, "$zwc", words.as_chunks().0, |out, word| number(out, u16::from_le_bytes(*word)));
    if !plain.is_empty() {
        call(out, "_$c", plain.iter().copied(), number);
    }
    let ones: Vec<_> = bits.offsets(true).map(|offset| offset + 1).collect();
    call(out, "/*$bit", ones.chunk_by(|one, next| one + 1 == *next), |out, run| {
        number(out, run[0]);
        if let [_, between @ .., last] = run {
            out.extend_from_slice(if between.is_empty() { b"," } else { b".." });
            number(out, *last);
        }
    });
    out.extend_from_slice(b"*/");
}

fn string(out: &mut Vec<u8>, text: &[u8]) {
    if text.is_empty() {
        return out.extend_from_slice(b"\"\"");
    }
    let units: Vec<_> = utf16::units(text).collect();
    for (index, run) in units.chunk_by(|&a, &b| utf16::is_control(a) == utf16::is_control(b)).enumerate() {
        if index > 0 {
            out.push(b'_');
        }
        if utf16::is_control(run[0]) {
            call(out, "$c", run.iter().copied(), number);
            continue;
        }
        out.push(b'"');
        for &unit in run {
            utf16::push(out, unit);
            out.extend((unit == u16::from(b'"')).then_some(b'"'));
        }
        out.push(b'"');
    }
}

/// Appends `name(a,b,…)`.
fn call<T>(
    out: &mut Vec<u8>,
    name: &str,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Vec<u8>, T),
) {
    out.extend(name.bytes().chain([b'(']));
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write(out, item);
    }
    out.push(b')');
}

fn number(out: &mut Vec<u8>, number: impl Into<usize>) {
    out.extend_from_slice(&Value::from(number.into()).text());
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::value::{Chset, zwrite};

    fn shown(write: fn(&mut Vec<u8>, &Value), value: &Value) -> String {
        let mut out = Vec::new();
        write(&mut out, value);
        utf16::to_str(&out).into_owned()
    }

    #[test]
    fn what_is_shown_reads_back() {
        let spellings = r#"
            3.2
            9223372036854775807
            "+3.2"
            ""
            "a ""b"" Ω"
            $c(27)_"[m"_$c(0,127,159)_"ÿ"
            $c(1)
            $c(3,4,0)
            $double(.5)
            $double("-INF")
            $lb(7,"7",-300,2.5,0,"",$double(.10000000000000000555))
            $lb(,"b",)
            $lb(1,$lb("in"_$c(13,10),$lb(2)),"Ω")
            $zwc(405,2,2,5,10)/*$bit(3,6,11)*/
            $zwc(401,2,9,10,11,13,14)/*$bit(10..12,14,15)*/
            $zwc(412,1,0)/*$bit(2..4)*/
            $zwc(400,1)/*$bit()*/
            $zwc(128,4)_$c(36,4,0,0)/*$bit(3,6,11)*/
            "0 "_$lb($lb(5001,"x",,,,,,,,$lb(,"USER")))/* ERROR #5001: x */
            $lb("0 "_$lb($lb(83,3))/* ERROR #83: Error code = 3 */,1)
        "#;
        for spelling in spellings.trim().lines().map(str::trim) {
            let parsed = zwrite::parse_value(spelling.as_bytes(), Chset::Utf16).expect(spelling);
            assert_eq!(shown(value, &parsed), spelling);
        }
    }

    proptest! {
        /// The codes are mostly those that start lists and bit strings.
        #[test]
        fn any_string_reads_back(units in prop::collection::vec(prop_oneof![4 => 0..8_u16, 1 => 126..160_u16, 1 => any::<u16>()], 0..9)) {
            let (string, mut text) = (Value::from(utf16::from_units(units)), Vec::new());
            value(&mut text, &string);
            prop_assert_eq!(zwrite::parse_value(&text, Chset::Utf16), Some(string));
        }
    }

    #[test]
    fn long_text_is_cut_at_the_string_limit() {
        let text = shown(value, &"é".repeat(MAX_UTF16_LENGTH).into());
        assert_eq!(text.chars().count(), MAX_UTF16_LENGTH);
        assert!(text.ends_with("é..."));
    }

    #[test]
    fn argumentless_write_escapes_nothing() {
        assert_eq!(shown(raw, &"a\x07".into()), "\"a\x07\"");
        assert_eq!(shown(raw, &"12.75".into()), "12.75");
    }

    #[test]
    fn a_dump_has_codes_and_text() {
        let rows = |text: &str| String::from_utf8(dump(&text.into()).join(&b'\n')).unwrap();
        assert_eq!(
            rows("abcdefghijklmnopé\t"),
            "0000: 61 62 63 64 65 66 67 68 69 6A 6B 6C 6D 6E 6F 70         abcdefghijklmnop\n\
             0010: E9 09                                                   é."
        );
        assert_eq!(rows("aΩ"), format!("{:62}aΩ", "0000: 0061 03A9"));
        assert!(dump(&Value::EMPTY).is_empty());
    }
}
