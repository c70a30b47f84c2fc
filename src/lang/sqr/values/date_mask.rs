//! Edit masks for dates, such as `DD-Mon-YYYY HH24:MI`, for writing and for reading.

use jiff::civil::{Date, DateTime};

use crate::value::calendar::{MONTHS, WEEKDAYS};

/// Two digits below this are a year of the 2000s, and the rest of the 1900s.
const CENTURY_PIVOT: i64 = 50;
/// The Julian day number of 1 January of the year 1.
const FIRST_JULIAN_DAY: i64 = 1_721_426;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Year,
    Quarter,
    Month,
    MonthName,
    WeekOfYear,
    WeekOfMonth,
    DayOfYear,
    Day,
    DayOfWeek,
    DayName,
    Julian,
    /// Of 12 if the mask has AM or PM, and else of 24.
    Hour,
    Hour12,
    Hour24,
    Minute,
    Second,
    SecondOfDay,
    Fraction,
    Meridian,
}

/// Each code with its field and width, before any code that it starts with. A name of width 0 is in full.
const CODES: &[(&str, Field, usize)] = &[
    ("YYYY", Field::Year, 4),
    ("YYY", Field::Year, 3),
    ("YY", Field::Year, 2),
    ("RR", Field::Year, 2),
    ("Y", Field::Year, 1),
    ("Q", Field::Quarter, 1),
    ("MONTH", Field::MonthName, 0),
    ("MON", Field::MonthName, 3),
    ("MM", Field::Month, 2),
    ("MI", Field::Minute, 2),
    ("WW", Field::WeekOfYear, 2),
    ("W", Field::WeekOfMonth, 1),
    ("DDD", Field::DayOfYear, 3),
    ("DD", Field::Day, 2),
    ("DAY", Field::DayName, 0),
    ("DY", Field::DayName, 3),
    ("D", Field::DayOfWeek, 1),
    ("J", Field::Julian, 7),
    ("HH24", Field::Hour24, 2),
    ("HH12", Field::Hour12, 2),
    ("HH", Field::Hour, 2),
    ("SSSSS", Field::SecondOfDay, 5),
    ("SS", Field::Second, 2),
    ("NNNNNN", Field::Fraction, 6),
    ("NNNNN", Field::Fraction, 5),
    ("NNNN", Field::Fraction, 4),
    ("NNN", Field::Fraction, 3),
    ("NN", Field::Fraction, 2),
    ("N", Field::Fraction, 1),
    ("AM", Field::Meridian, 2),
    ("PM", Field::Meridian, 2),
];

enum Part<'a> {
    Literal(u8),
    Field { field: Field, width: usize, spelling: &'a [u8] },
}

fn parts(mut mask: &[u8]) -> impl Iterator<Item = Part<'_>> {
    std::iter::from_fn(move || {
        // A bar only keeps two codes apart.
        while let [b'|', rest @ ..] = mask {
            mask = rest;
        }
        if let Some(&(code, field, width)) = CODES.iter().find(|(code, ..)| starts_with(mask, code)) {
            return Some(Part::Field { field, width, spelling: mask.split_off(..code.len())? });
        }
        if let [b'\\', _, ..] = mask {
            mask = &mask[1..];
        }
        mask.split_off_first().copied().map(Part::Literal)
    })
}

fn starts_with(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

pub fn has_fields(mask: &[u8]) -> bool {
    parts(mask).any(|part| matches!(part, Part::Field { .. }))
}

pub fn write(at: DateTime, mask: &[u8]) -> Vec<u8> {
    let has_meridian = parts(mask).any(|part| matches!(part, Part::Field { field: Field::Meridian, .. }));
    let mut text = Vec::new();
    for part in parts(mask) {
        match part {
            Part::Literal(byte) => text.push(byte),
            Part::Field { field, width, spelling } => {
                let field = if field == Field::Hour && has_meridian { Field::Hour12 } else { field };
                let number = value_of(field, width, at);
                match names(field).get(number as usize) {
                    Some(name) => text.extend(in_case_of(spelling, shortened(name, width))),
                    None => text.extend(format!("{number:0width$}").bytes()),
                }
            }
        }
    }
    text
}

fn names(field: Field) -> &'static [&'static str] {
    match field {
        Field::MonthName => &MONTHS,
        Field::DayName => &WEEKDAYS,
        Field::Meridian => &["am", "pm"],
        _ => &[],
    }
}

fn shortened(name: &str, width: usize) -> &str {
    if width == 0 { name } else { &name[..width] }
}

/// For a field that has names, the index of the name.
fn value_of(field: Field, width: usize, at: DateTime) -> i64 {
    let [month, day, hour, minute, second] =
        [at.month(), at.day(), at.hour(), at.minute(), at.second()].map(i64::from);
    let (day_of_year, weekday) =
        (i64::from(at.day_of_year()), i64::from(at.weekday().to_sunday_zero_offset()));
    match field {
        Field::Year => i64::from(at.year()) % 10_i64.pow(width as u32),
        Field::Quarter => (month + 2) / 3,
        Field::Month => month,
        Field::MonthName => month - 1,
        Field::WeekOfYear => (day_of_year + 6) / 7,
        Field::WeekOfMonth => (day + 6) / 7,
        Field::DayOfYear => day_of_year,
        Field::Day => day,
        Field::DayOfWeek => weekday + 1,
        Field::DayName => weekday,
        Field::Julian => at.date().duration_since(Date::constant(1, 1, 1)).as_hours() / 24 + FIRST_JULIAN_DAY,
        Field::Hour | Field::Hour24 => hour,
        Field::Hour12 => (hour + 11) % 12 + 1,
        Field::Minute => minute,
        Field::Second => second,
        Field::SecondOfDay => (hour * 60 + minute) * 60 + second,
        Field::Fraction => i64::from(at.subsec_nanosecond()) / 10_i64.pow(9 - width as u32),
        Field::Meridian => hour / 12,
    }
}

/// `MON` gives `FEB`, `Mon` gives `Feb` and `mon` gives `feb`.
fn in_case_of(spelling: &[u8], name: &str) -> impl Iterator<Item = u8> {
    let is_upper =
        |index: usize| spelling[0].is_ascii_uppercase() && spelling[index.min(1)].is_ascii_uppercase();
    name.bytes().enumerate().map(move |(index, byte)| {
        if is_upper(index) { byte.to_ascii_uppercase() } else { byte.to_ascii_lowercase() }
    })
}

/// The text may stop after the date, or after any part of the time.
pub fn read(text: &[u8], mask: &[u8]) -> Option<DateTime> {
    let mut text = text.trim_ascii();
    let mut found = Vec::new();
    for part in parts(mask) {
        match part {
            Part::Field { field: Field::Year | Field::Month | Field::MonthName | Field::Day, .. }
                if text.is_empty() =>
            {
                return None;
            }
            _ if text.is_empty() => {}
            Part::Literal(b' ') => text = text.trim_ascii_start(),
            Part::Literal(byte) => {
                _ = text.split_off_first().filter(|first| first.eq_ignore_ascii_case(&byte))?
            }
            Part::Field { field, width, .. } => found.push((field, read_field(&mut text, field, width)?)),
        }
    }
    assemble(&found).filter(|_| text.is_empty() && !found.is_empty())
}

fn read_field(text: &mut &[u8], field: Field, width: usize) -> Option<i64> {
    if !names(field).is_empty() {
        let mut names = names(field).iter().map(|name| shortened(name, width)).enumerate();
        let (index, name) = names.find(|(_, name)| starts_with(text, name))?;
        *text = &text[name.len()..];
        return Some(index as i64);
    }
    let count = text.iter().take(width).take_while(|byte| byte.is_ascii_digit()).count();
    let number: i64 = str::from_utf8(text.split_off(..count)?).ok()?.parse().ok()?;
    Some(match field {
        Field::Year if count <= 2 => number + if number < CENTURY_PIVOT { 2000 } else { 1900 },
        Field::Fraction => number * 10_i64.pow(9 - count as u32),
        _ => number,
    })
}

fn assemble(found: &[(Field, i64)]) -> Option<DateTime> {
    let get = |wanted| found.iter().find(|(field, _)| *field == wanted).map(|(_, number)| *number);
    let small = |number: Option<i64>, default| i8::try_from(number.unwrap_or(default)).ok();
    let month = get(Field::Month).or(get(Field::MonthName).map(|index| index + 1));
    let year = get(Field::Year).unwrap_or(1970).try_into().ok()?;
    let mut date = Date::new(year, small(month, 1)?, small(get(Field::Day), 1)?).ok()?;
    if let Some(day) = get(Field::DayOfYear) {
        date = date.with().day_of_year(day.try_into().ok()?).build().ok()?;
    }
    if let Some(day) = get(Field::Julian) {
        date = Date::constant(1, 1, 1)
            .checked_add(jiff::Span::new().try_days(day - FIRST_JULIAN_DAY).ok()?)
            .ok()?;
    }
    let of_day = get(Field::SecondOfDay);
    let hour =
        get(Field::Hour).or(get(Field::Hour12)).or(get(Field::Hour24)).or(of_day.map(|all| all / 3600));
    let hour = get(Field::Meridian).map_or(hour, |half| Some(hour.unwrap_or(0) % 12 + half * 12));
    let minute = get(Field::Minute).or(of_day.map(|all| all / 60 % 60));
    let second = get(Field::Second).or(of_day.map(|all| all % 60));
    let nanos = get(Field::Fraction).unwrap_or(0) as i32;
    let time = jiff::civil::Time::new(small(hour, 0)?, small(minute, 0)?, small(second, 0)?, nanos).ok()?;
    Some(date.to_datetime(time)).filter(|at| at.year() >= 1)
}
