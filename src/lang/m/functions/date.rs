//! $ZDATE: a $HOROLOG value in a format.

use std::ops::RangeInclusive;

use jiff::{SignedDuration, civil};

use super::{Arguments, Context, pieces};
use crate::lang::m::error::Fault;
use crate::lang::m::error::functions::{ZDATEBADDATE, ZDATEBADTIME, ZDATEFMT};
use crate::value::calendar::{MONTHS, WEEKDAYS, abbreviated};
use crate::value::{Decimal, Value};

/// From the start of 1840 to the end of the year 999999.
const DAYS: RangeInclusive<i64> = -365..=364_570_088;
const SECONDS: RangeInclusive<i64> = 0..=86_399;
/// The longest format, and the longest result.
const MAX_LENGTH: usize = 63;

struct Moment {
    year: i64,
    /// The same day in the first 400 years, after which the calendar repeats.
    date: civil::Date,
    seconds: i64,
}

impl Moment {
    fn parse(horolog: &[u8]) -> Result<Self, Fault> {
        const DAYS_IN_400_YEARS: i64 = 146_097;
        let mut parts = horolog.splitn(2, |&byte| byte == b',');
        let (day_text, time_text) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let (days, seconds) = (Decimal::parse(day_text)?.truncated(), Decimal::parse(time_text)?.truncated());
        if !SECONDS.contains(&seconds) {
            return Err(ZDATEBADTIME.with([time_text]));
        }
        if !DAYS.contains(&days) {
            return Err(ZDATEBADDATE.with([day_text]));
        }
        let date = civil::date(1840, 12, 31)
            .saturating_add(SignedDuration::from_hours(days % DAYS_IN_400_YEARS * 24));
        Ok(Self { year: i64::from(date.year()) + days / DAYS_IN_400_YEARS * 400, date, seconds })
    }
}

/// What one part of a format stands for.
enum Field<'a> {
    /// The last so many digits of a number.
    Digits(i64, usize),
    Text(&'a [u8]),
    Capitals(&'a str),
}

pub fn zdate(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let Moment { year, date, seconds } = Moment::parse(&arguments.text(0))?;
    let (format, months, weekdays) = (arguments.text(1), arguments.text(2), arguments.text(3));
    let mut format: &[u8] = match &*format {
        b"" | b"1" if context.date_form == 0 || (context.date_form == 1 && year < 2000) => b"MM/DD/YY",
        b"" | b"1" => b"MM/DD/YEAR",
        b"2" => b"DD-MON-YY",
        format => format,
    };
    let hour = seconds / 3600;
    let mut out = Vec::with_capacity(MAX_LENGTH);
    while out.len() + format.len() <= MAX_LENGTH {
        let (length, field) = match format {
            [] => return Ok(out.into()),
            [b'/' | b':' | b'.' | b',' | b'-' | b' ' | b'*' | b'+' | b';', ..] => {
                (1, Field::Text(&format[..1]))
            }
            [b'Y', b'E', b'A', b'R', ..] => (4, Field::Digits(year, 4)),
            [b'Y', b'Y', ..] => {
                let length = format.iter().take(7).take_while(|&&byte| byte == b'Y').count();
                (length, Field::Digits(year, length))
            }
            [b'M', b'M', ..] => (2, Field::Digits(date.month().into(), 2)),
            [b'M', b'O', b'N', ..] => (3, name(&months, &MONTHS, date.month() - 1, context)?),
            [b'D', b'D', ..] => (2, Field::Digits(date.day().into(), 2)),
            [b'D', b'A', b'Y', ..] => {
                (3, name(&weekdays, &WEEKDAYS, date.weekday().to_sunday_zero_offset(), context)?)
            }
            [b'2', b'4', ..] => (2, Field::Digits(hour, 2)),
            [b'1', b'2', ..] => (2, Field::Digits((hour + 11) % 12 + 1, 2)),
            [b'6', b'0', ..] => (2, Field::Digits(seconds / 60 % 60, 2)),
            [b'S', b'S', ..] => (2, Field::Digits(seconds % 60, 2)),
            [b'A', b'M', ..] => (2, Field::Text(if hour < 12 { b"AM" } else { b"PM" })),
            _ => break,
        };
        match field {
            Field::Digits(mut number, width) => {
                let start = out.len();
                out.resize(start + width, 0);
                for digit in out[start..].iter_mut().rev() {
                    (*digit, number) = (b'0' + (number % 10) as u8, number / 10);
                }
            }
            Field::Text(text) => out.extend_from_slice(text),
            Field::Capitals(text) => out.extend(text.bytes().map(|byte| byte.to_ascii_uppercase())),
        }
        format = &format[length..];
    }
    Err(ZDATEFMT.fault())
}

fn name<'a>(given: &'a [u8], usual: &[&'a str], index: i8, context: Context) -> Result<Field<'a>, Fault> {
    if given.is_empty() {
        return Ok(Field::Capitals(abbreviated(usual[index as usize])));
    }
    pieces::after(given, b',', index as usize, context).map(Field::Text)
}
