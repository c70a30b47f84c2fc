//! Damage of the kinds that typing, pasting and broken transfers do, a word or a byte at a time.

use std::ops::Range;

use fastrand::Rng;
use serde_json::Value;

use crate::Input;

const LONGEST: usize = 200_000;

const NUMBERS: &str = "0 1 -1 2 .5 31 32 127 128 255 256 32767 65535 65536 1048576 2147483647 2147483648 \
    -2147483648 4294967295 4294967296 9223372036854775807 -9223372036854775808 18446744073709551615 \
    999999999999999999999999999999999999999999 1E15 -1E15 1E46 1E-43 1E145 1E308 1E9999999999";

const SIGNS: &[u8] = b" \t\r\n\0\x1b\"'()[]{}<>,.:;=+-*/\\#$%&@^_|!?~";

const CHARACTERS: [&str; 7] = ["é", "ß", "İ", "€", "😀", "\u{a0}", "\"\""];

pub fn mutated(pool: &[Input], random: &mut Rng) -> Input {
    let mut input = random.choice(pool).unwrap().clone();
    // Most changes to the text of JSON only make it none.
    if input.extension == "json" && random.u8(..8) > 0 {
        input.bytes = with_changed_json(&input.bytes, random).unwrap_or(input.bytes);
        return input;
    }
    for _ in 0..1 << random.u8(..4) {
        // A piece of the same input mostly names what is defined there.
        let donor = if random.bool() { &input } else { random.choice(pool).unwrap() };
        let (range, replacement) = change(&input.bytes, &donor.bytes, random);
        input.bytes.splice(range, replacement);
        input.bytes.truncate(LONGEST);
    }
    input
}

fn with_changed_json(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let mut json = serde_json::from_slice(text).ok()?;
    (0..random.u8(1..4)).for_each(|_| change_json(&mut json, random));
    serde_json::to_vec(&json).ok()
}

fn change_json(json: &mut Value, random: &mut Rng) {
    match json {
        Value::Object(fields) => {
            random.choice(fields.values_mut()).into_iter().for_each(|it| change_json(it, random))
        }
        Value::Array(items) if !items.is_empty() => {
            let [one, other] = [(); 2].map(|()| random.usize(..items.len()));
            match random.u8(..12) {
                0 => _ = items.remove(one),
                1 => items.insert(one, items[other].clone()),
                2 => items.swap(one, other),
                _ => change_json(&mut items[one], random),
            }
        }
        Value::Number(number) => {
            let near = number.as_u64().unwrap_or(0).wrapping_add_signed(random.i64(-3..4));
            let far = u64::MAX >> random.choice([0, 1, 32, 33, 48, 56, 63]).unwrap();
            *json = if random.bool() { near } else { far }.into();
        }
        Value::String(text) => {
            let mut bytes = text.clone().into_bytes();
            let (range, replacement) = change(&bytes, text.as_bytes(), random);
            bytes.splice(range, replacement);
            *text =
                String::from_utf8_lossy(&with_changed_json(text.as_bytes(), random).unwrap_or(bytes)).into();
        }
        Value::Bool(truth) => *truth ^= true,
        Value::Null | Value::Array(_) => {}
    }
}

fn change(text: &[u8], donor: &[u8], random: &mut Rng) -> (Range<usize>, Vec<u8>) {
    let at = random.usize(..=text.len());
    let (word, phrase) = (around(text, at, is_in_word), phrase_in(text, random));
    let line = around(text, at, |byte| byte != b'\n');
    match random.u8(..40) {
        0..8 => {
            let digit = text[at..].iter().position(u8::is_ascii_digit).map_or(at, |offset| at + offset);
            let number = random.choice(Vec::from_iter(NUMBERS.split_whitespace())).unwrap();
            (around(text, digit, |byte| byte.is_ascii_digit()), number.into())
        }
        8..15 => (word, donor[around(donor, random.usize(..=donor.len()), is_in_word)].into()),
        15..19 => (phrase, donor[phrase_in(donor, random)].into()),
        19..22 => (word.start..word.start, donor[phrase_in(donor, random)].into()),
        22..25 => {
            let other = around(donor, random.usize(..=donor.len()), |byte| byte != b'\n');
            (line.start..line.start, [&donor[other], b"\n"].concat())
        }
        25..28 => (phrase, Vec::new()),
        28 => (line, Vec::new()),
        29 => (at..line.end, Vec::new()),
        30..33 => (at..at, vec![*random.choice(SIGNS).unwrap()]),
        33..35 => (at..at, random.choice(CHARACTERS).unwrap().into()),
        35..37 => (at..text.len().min(at + 1), vec![random.u8(..)]),
        37 => (at..text.len(), Vec::new()),
        _ => {
            let piece = if random.u8(..4) == 0 { line.start..text.len().min(line.end + 1) } else { phrase };
            let times =
                random.choice([2, 2, 3, 40, 300, 20_000]).unwrap().min(LONGEST / 2 / (piece.len() + 1));
            (piece.start..piece.start, text[piece].repeat(times))
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"$%#".contains(&byte)
}

/// The run of bytes of one kind that has `at` in it.
fn around(text: &[u8], at: usize, belongs: impl Fn(u8) -> bool) -> Range<usize> {
    let before = text[..at].iter().rev().take_while(|byte| belongs(**byte)).count();
    at - before..at + text[at..].iter().take_while(|byte| belongs(**byte)).count()
}

/// A few whole words and signs.
fn phrase_in(text: &[u8], random: &mut Rng) -> Range<usize> {
    let start = around(text, random.usize(..=text.len()), is_in_word).start;
    let next = |at: usize| at + text[at..].iter().take_while(|byte| is_in_word(**byte)).count().max(1);
    start..(0..random.u8(1..6)).fold(start, |at, _| next(at).min(text.len()))
}
