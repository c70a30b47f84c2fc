//! The intrinsic functions whose results depend only on the values of their arguments.

mod bits;
mod characters;
mod context;
mod convert;
mod date;
mod keys;
mod names;
mod numbers;
mod pieces;
mod search;
#[cfg(test)]
mod tests;
mod translate;

use std::ops::RangeInclusive;

pub use characters::set_extract;
pub use context::{Context, Unit};
pub use pieces::set_piece;
pub use search::contains_characters;

use super::error::Fault;
use crate::value::{Text, Value};

#[derive(Debug)]
pub struct Intrinsic {
    /// In upper case, without the `$`.
    pub name: &'static str,
    /// The length of the shortest abbreviation. A name in Z may be cut anywhere from there on.
    shortest: usize,
    pub arity: RangeInclusive<usize>,
    pub call: fn(&[&Value], Context) -> Result<Value, Fault>,
}

/// Declares `ALL` as `"NAME" shortest, arity => function;`. `in Bytes` ignores the character set.
macro_rules! intrinsics {
    ($($name:literal $shortest:literal, $arity:expr => $function:path $(, in $unit:ident)?;)*) => {
        pub static ALL: &[Intrinsic] = &[$(Intrinsic {
            name: $name,
            shortest: $shortest,
            arity: $arity,
            call: |arguments, context| $function(Arguments(arguments), context$(.counting(Unit::$unit))?),
        }),*];
    };
}

intrinsics! {
    "ASCII" 1, 1..=2 => characters::ascii;
    "CHAR" 1, 1..=256 => characters::char;
    "EXTRACT" 1, 1..=3 => characters::extract;
    "FIND" 1, 2..=3 => search::find;
    "FNUMBER" 2, 2..=3 => numbers::fnumber;
    "JUSTIFY" 1, 2..=3 => numbers::justify;
    "LENGTH" 1, 1..=2 => pieces::length;
    "PIECE" 1, 2..=4 => pieces::piece;
    "QLENGTH" 2, 1..=1 => names::qlength;
    "QSUBSCRIPT" 2, 2..=2 => names::qsubscript;
    "REVERSE" 2, 1..=1 => characters::reverse;
    "TRANSLATE" 2, 1..=3 => translate::translate;
    "ZASCII" 2, 1..=2 => characters::ascii, in Bytes;
    "ZATRANSFORM" 3, 2..=4 => keys::zatransform;
    "ZBITAND" 2, 2..=2 => bits::and;
    "ZBITCOUNT" 5, 1..=1 => bits::count;
    "ZBITFIND" 5, 2..=3 => bits::find;
    "ZBITGET" 5, 2..=2 => bits::get;
    "ZBITLENGTH" 5, 1..=1 => bits::length;
    "ZBITNOT" 5, 1..=1 => bits::not;
    "ZBITOR" 5, 2..=2 => bits::or;
    "ZBITSET" 5, 3..=3 => bits::set;
    "ZBITSTR" 6, 1..=2 => bits::string;
    "ZBITXOR" 5, 2..=2 => bits::xor;
    "ZCHAR" 2, 1..=256 => characters::char, in Bytes;
    "ZCOLLATE" 4, 2..=3 => keys::zcollate;
    "ZCONVERT" 3, 2..=3 => convert::zconvert;
    "ZDATE" 5, 1..=4 => date::zdate;
    "ZEXTRACT" 2, 1..=3 => characters::extract, in Bytes;
    "ZFIND" 2, 2..=3 => search::find, in Bytes;
    "ZJUSTIFY" 2, 2..=3 => numbers::justify, in Bytes;
    "ZLENGTH" 2, 1..=2 => pieces::length, in Bytes;
    "ZPIECE" 3, 2..=4 => pieces::piece, in Bytes;
    "ZSUBSTR" 3, 1..=3 => characters::zsubstr;
    "ZTRANSLATE" 2, 1..=3 => translate::ztranslate;
    "ZWIDTH" 2, 1..=1 => characters::zwidth;
    "ZWRITE" 3, 1..=2 => names::zwrite;
}

/// The function with this name or abbreviation, given without the `$`.
pub fn find(upper_case_name: &[u8]) -> Option<&'static Intrinsic> {
    // $ZD is $ZDATE, although $ZDA and $ZDAT are $ZDATA.
    let name = if upper_case_name == b"ZD" { b"ZDATE" } else { upper_case_name };
    ALL.iter().find(|intrinsic| {
        let may_end_here = name.len() == intrinsic.shortest
            || name.len() == intrinsic.name.len()
            || (name.len() > intrinsic.shortest && name.starts_with(b"Z"));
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

    #[inline]
    fn text(self, index: usize) -> Text<'a> {
        self.get(index).map_or(Text::Borrowed(&[]), Value::text)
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
