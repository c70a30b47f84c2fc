//! The intrinsic functions whose results depend only on the values of their arguments.

mod bits;
mod characters;
mod context;
mod convert;
mod date;
pub mod iris;
mod keys;
mod names;
mod numbers;
pub mod pattern;
mod pieces;
mod search;
pub mod shortcuts;
#[cfg(test)]
mod tests;
mod translate;
pub mod yottadb;

use std::ops::RangeInclusive;

pub use characters::set_extract;
pub use context::{Context, Unit};
pub use pieces::set_piece;
pub use search::contains;

use super::error::Fault;
use crate::value::{Text, Value};

#[derive(Debug)]
pub struct Intrinsic {
    /// In upper case, without the `$`.
    pub name: &'static str,
    /// The shortest abbreviation, or nothing. GT.M lets a name in Z be cut anywhere from there on.
    abbreviation: &'static str,
    pub arity: RangeInclusive<usize>,
    pub call: fn(&[&Value], Context) -> Result<Value, Fault>,
    pub shortcut: Option<shortcuts::Shortcut>,
}

/// Declares `ALL` as `"NAME" "ABBREVIATION", arity => function;`. `in Bytes` ignores the character set, and
/// `or Piece` names a shortcut.
macro_rules! intrinsics {
    ($($name:literal $abbreviation:literal, $arity:expr => $function:expr $(, in $unit:ident)? $(, or $shortcut:ident)?;)*) => {
        pub static ALL: &[Intrinsic] = &[$(Intrinsic {
            name: $name,
            abbreviation: $abbreviation,
            arity: $arity,
            shortcut: [$(Some($crate::lang::m::functions::shortcuts::Shortcut::$shortcut),)? None][0],
            call: |arguments, context| $function(Arguments(arguments), context$(.counting(Unit::$unit))?),
        }),*];
    };
}
use intrinsics;

intrinsics! {
    "ASCII" "A", 1..=2 => characters::ascii, or Ascii;
    "CHAR" "C", 1..=256 => characters::char, or Char;
    "EXTRACT" "E", 1..=3 => characters::extract, or Extract;
    "FIND" "F", 2..=3 => search::find, or Find;
    "FNUMBER" "FN", 2..=3 => numbers::fnumber;
    "JUSTIFY" "J", 2..=3 => numbers::justify;
    "LENGTH" "L", 1..=2 => pieces::length, or Length;
    "PIECE" "P", 2..=4 => pieces::piece, or Piece;
    "QLENGTH" "QL", 1..=1 => names::qlength;
    "QSUBSCRIPT" "QS", 2..=2 => names::qsubscript;
    "REVERSE" "RE", 1..=1 => characters::reverse;
    "TRANSLATE" "TR", 1..=3 => translate::translate, or Translate;
    "ZASCII" "ZA", 1..=2 => characters::ascii, in Bytes;
    "ZATRANSFORM" "ZAT", 2..=4 => keys::zatransform;
    "ZBITAND" "ZB", 2..=2 => bits::and;
    "ZBITCOUNT" "ZBITC", 1..=1 => bits::count;
    "ZBITFIND" "ZBITF", 2..=3 => bits::find;
    "ZBITGET" "ZBITG", 2..=2 => bits::get;
    "ZBITLENGTH" "ZBITL", 1..=1 => bits::length;
    "ZBITNOT" "ZBITN", 1..=1 => bits::not;
    "ZBITOR" "ZBITO", 2..=2 => bits::or;
    "ZBITSET" "ZBITS", 3..=3 => bits::set;
    "ZBITSTR" "ZBITST", 1..=2 => bits::string;
    "ZBITXOR" "ZBITX", 2..=2 => bits::xor;
    "ZCHAR" "ZC", 1..=256 => characters::char, in Bytes;
    "ZCOLLATE" "ZCOL", 2..=3 => keys::zcollate;
    "ZCONVERT" "ZCO", 2..=3 => convert::zconvert;
    "ZDATE" "ZDATE", 1..=4 => date::zdate;
    "ZEXTRACT" "ZE", 1..=3 => characters::extract, in Bytes;
    "ZFIND" "ZF", 2..=3 => search::find, in Bytes;
    "ZJUSTIFY" "ZJ", 2..=3 => numbers::justify, in Bytes;
    "ZLENGTH" "ZL", 1..=2 => pieces::length, in Bytes;
    "ZPIECE" "ZPI", 2..=4 => pieces::piece, in Bytes;
    "ZSUBSTR" "ZSU", 1..=3 => characters::zsubstr;
    "ZTRANSLATE" "ZT", 1..=3 => translate::ztranslate;
    "ZWIDTH" "ZW", 1..=1 => characters::zwidth;
    "ZWRITE" "ZWR", 1..=2 => names::zwrite;
}

/// The function with this name or abbreviation, given without the `$`.
pub fn find(upper_case_name: &[u8]) -> Option<&'static Intrinsic> {
    // $ZD is $ZDATE, although $ZDA and $ZDAT are $ZDATA.
    let name = if upper_case_name == b"ZD" { b"ZDATE" } else { upper_case_name };
    find_among(ALL, name)
}

fn find_among(table: &'static [Intrinsic], name: &[u8]) -> Option<&'static Intrinsic> {
    table.iter().find(|intrinsic| {
        let may_end_here = name.len() == intrinsic.abbreviation.len()
            || name.len() == intrinsic.name.len()
            || (name.len() > intrinsic.abbreviation.len() && name.starts_with(b"Z"));
        may_end_here && intrinsic.name.as_bytes().starts_with(name)
    })
}

/// The arguments of a call. One that was left out reads as the empty string.
#[derive(Clone, Copy)]
struct Arguments<'a>(&'a [&'a Value]);

impl<'a> Arguments<'a> {
    #[inline]
    fn get(self, index: usize) -> Option<&'a Value> {
        self.0.get(index).copied()
    }

    #[inline(always)]
    fn text(self, index: usize) -> Text<'a> {
        match self.get(index) {
            Some(value) => value.text(),
            None => Text::Borrowed(&[]),
        }
    }

    /// An integer argument, held to 32 bits as GT.M holds it.
    #[inline]
    fn integer_or(self, index: usize, default: i64) -> Result<i64, Fault> {
        let integer = self.get(index).map_or(Ok(default), Value::integer)?;
        Ok(integer.clamp(i32::MIN.into(), i32::MAX.into()))
    }

    #[inline]
    fn integer(self, index: usize) -> Result<i64, Fault> {
        self.integer_or(index, 0)
    }
}

/// Positions `first` to `last`, counted from 1, as how many to skip and how many (one or more) to take.
#[inline]
fn span(first: i64, last: i64) -> Option<(usize, usize)> {
    let first = first.max(1);
    (last >= first).then(|| (count(first - 1), count(last - first + 1)))
}

/// `integer` as a count, for which less than nothing is nothing.
#[inline]
fn count(integer: i64) -> usize {
    usize::try_from(integer.max(0)).unwrap_or(usize::MAX)
}

/// `head`, so many copies of `filler`, then `middle` and `tail`, unless that is too long.
fn spliced(
    head: &[u8],
    (filler, copies): (&[u8], usize),
    middle: &[u8],
    tail: &[u8],
    context: Context,
) -> Result<Value, Fault> {
    context.check_length(&[(head, 1), (filler, copies), (middle, 1), (tail, 1)])?;
    const SPACES: [u8; 128] = [b' '; 128];
    Ok(match SPACES.get(..copies) {
        Some(spaces) if copies == 0 || filler == b" " => Value::concat(&[head, spaces, middle, tail]),
        _ => Value::concat(&[head, &filler.repeat(copies), middle, tail]),
    })
}
