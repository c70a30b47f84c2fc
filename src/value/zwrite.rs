//! ZWRITE text: values and references spelled so that M can read them back.

use super::{Chset, Subscript, Value};

/// Appends `value`: bare if it is a canonical number, else quoted, with `$C()` for what does not print.
pub fn value(out: &mut Vec<u8>, value: &Value, _chset: Chset) {
    let text = value.text();
    if value.canonical_number().is_some() {
        return out.extend_from_slice(&text);
    }
    if text.is_empty() {
        return out.extend_from_slice(b"\"\"");
    }
    let prints = |byte: &u8| matches!(byte, 32..=126 | 160..=254);
    for (index, run) in text.chunk_by(|a, b| prints(a) == prints(b)).enumerate() {
        if index > 0 {
            out.push(b'_');
        }
        if prints(&run[0]) {
            out.push(b'"');
            for &byte in run {
                out.extend(std::iter::repeat_n(byte, if byte == b'"' { 2 } else { 1 }));
            }
            out.push(b'"');
        } else {
            let codes: Vec<String> = run.iter().map(u8::to_string).collect();
            out.extend_from_slice(format!("$C({})", codes.join(",")).as_bytes());
        }
    }
}

/// Appends `name(subscripts)`, as $NAME gives it.
pub fn reference(out: &mut Vec<u8>, name: &[u8], subscripts: &[Subscript], chset: Chset) {
    out.extend_from_slice(name);
    for (index, subscript) in subscripts.iter().enumerate() {
        out.push(if index == 0 { b'(' } else { b',' });
        value(out, subscript.value(), chset);
    }
    if !subscripts.is_empty() {
        out.push(b')');
    }
}
