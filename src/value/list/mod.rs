//! $LIST: values packed into a string, each as its length, its type and its data.
//!
//! The format is one of bytes, and each is a character of a [`utf16`] string. A length of one
//! character counts itself. A longer one, after one zero or three, does not. All is little-endian.

mod element;

pub use element::{Element, push};

use super::{Value, utf16};

/// A string is not a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotAList;

/// The list of `values`, with a gap for each [`Value::OMITTED`].
pub fn build<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<u8> {
    let mut list = Vec::with_capacity(32);
    values.into_iter().for_each(|value| push(&mut list, value));
    list
}

/// The elements of `list`, as far as it is one.
pub fn elements(mut list: &[u8]) -> impl Iterator<Item = Result<Element<'_>, NotAList>> {
    std::iter::from_fn(move || {
        let rest = std::mem::take(&mut list);
        (!rest.is_empty()).then(|| Element::first(rest).inspect(|element| list = &rest[element.size()..]))
    })
}

/// The values of all elements, with [`Value::OMITTED`] for a gap.
pub fn values(list: &[u8]) -> Result<Vec<Value>, NotAList> {
    elements(list).map(|element| element?.value()).collect()
}

pub fn length(list: &[u8]) -> Result<usize, NotAList> {
    skip(list, usize::MAX).map(|(count, _)| count)
}

/// Passes over `wanted` elements or as many as there are, and gives their count and the rest.
pub fn skip(list: &[u8], wanted: usize) -> Result<(usize, &[u8]), NotAList> {
    elements(list).take(wanted).try_fold((0, list), |(count, rest), it| Ok((count + 1, &rest[it?.size()..])))
}

/// The value after `skipped` elements. It is [`Value::OMITTED`] for a gap, and past the end.
pub fn get(list: &[u8], skipped: usize) -> Result<Value, NotAList> {
    elements(skip(list, skipped)?.1).next().map_or(Ok(Value::OMITTED), |element| element?.value())
}

pub fn is_valid(list: &[u8]) -> bool {
    !utf16::is_wide(list) && elements(list).all(|element| element.and_then(Element::value).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::table::check;
    use crate::value::{Chset, zwrite};

    fn bytes(literal: &str) -> String {
        let value = zwrite::parse_value(literal.as_bytes(), Chset::Utf16).unwrap();
        let list = build([&value]);
        assert_eq!(format!("{:?}", values(&list).unwrap()), format!("{:?}", [value]));
        utf16::units(&list).map(|unit| format!("{unit:02X}")).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_type_has_its_bytes() {
        check(
            bytes,
            r#"
            "" => 02 01
            "1" => 03 01 31
            "é" => 03 01 E9
            "aΩ" => 06 02 61 00 A9 03
            0 => 02 04
            200 => 03 04 C8
            256 => 04 04 00 01
            1000000000000000000 => 0A 04 00 00 64 A7 B3 B6 E0 0D
            -1 => 02 05
            -2 => 03 05 FE
            -256 => 03 05 00
            -9223372036854775808 => 0A 05 00 00 00 00 00 00 00 80
            1.5 => 04 06 FF 0F
            -.1 => 03 07 FF
            100000000000000000000 => 04 06 14 01
            $double(.5) => 0A 08 00 00 00 00 00 00 E0 3F
            "#,
        );
    }

    #[test]
    fn long_elements_have_longer_lengths() {
        let headers: [(usize, &[u16]); 4] = [
            (253, &[255, 1]),
            (254, &[0, 255, 0, 1]),
            (65_534, &[0, 255, 255, 1]),
            (65_535, &[0, 0, 0, 0, 0, 1, 0, 1]),
        ];
        for (size, header) in headers {
            let value = Value::from("é".repeat(size));
            let list = build([&value, &Value::OMITTED]);
            assert!(utf16::units(&list).take(header.len()).eq(header.iter().copied()), "{size}");
            assert_eq!((length(&list), get(&list, 0)), (Ok(2), Ok(value)));
        }
    }

    #[test]
    fn short_floats_are_read() {
        assert_eq!(get(b"\x03\x08\x3F", 0).unwrap().as_double(), Some(0.5));
        assert_eq!(get(b"\x03\x09\x40", 0).unwrap().as_double(), Some(2.0));
    }

    #[test]
    fn other_strings_are_refused() {
        for text in
            ["plain", "\0", "\0\0\0\0\0\0\0", "\x03\x01", "\x02\x03", "\x03\x02a", "\x02\x06", "\x03\x01Ω"]
        {
            assert!(!is_valid(text.as_bytes()), "{text:?}");
        }
    }
}
