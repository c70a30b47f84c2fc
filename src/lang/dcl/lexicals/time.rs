//! Times as VMS writes them: `24-DEC-2026 13:30:00.00`, and lengths of time as `1-02:00:00.00`.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use super::ArgumentValues;
use crate::host::Host;
use crate::lang::dcl::messages::{IVATIME, IVDTIME, IVKEYW};
use crate::lang::dcl::status::DclResult;
use crate::lang::dcl::syntax::choose;
use crate::value::calendar::month_code;

const HUNDREDTH: i32 = 10_000_000;

pub fn now(host: &mut Host) -> DateTime {
    let now = host.now();
    local(now.micros, now.offset_seconds)
}

pub fn local(micros: i64, offset_seconds: i32) -> DateTime {
    let offset = Offset::from_seconds(offset_seconds).unwrap_or(Offset::UTC);
    offset.to_datetime(Timestamp::from_microsecond(micros).unwrap_or_default())
}

/// 23 characters, with a blank before a day of one digit.
pub fn absolute(time: DateTime) -> String {
    format!("{:2}-{}-{:04} {}", time.day(), month_code(time.month()), time.year(), clock(time.time()))
}

fn clock(time: Time) -> String {
    format!("{}.{:02}", time.strftime("%H:%M:%S"), time.subsec_nanosecond() / HUNDREDTH)
}

/// `hh:mm:ss.cc`, any part of which may be left out.
fn time_of_day(text: &str) -> Option<Time> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let number = |part: &str| if part.is_empty() { Some(0) } else { part.parse::<i8>().ok() };
    let mut parts = whole.split(':').map(number);
    let mut next = || parts.next().unwrap_or(Some(0));
    let hundredths = number(format!("{fraction:0<2}").get(..2)?)?;
    let time = Time::new(next()?, next()?, next()?, i32::from(hundredths) * HUNDREDTH).ok();
    time.filter(|_| parts.next().is_none())
}

pub fn delta(text: &str) -> DclResult<SignedDuration> {
    let parse = || {
        let (days, time) = text.trim().split_once(['-', ' ']).unwrap_or(("", text.trim()));
        let days = if days.is_empty() { 0 } else { days.parse::<u16>().ok()? };
        Some(
            SignedDuration::from_hours(24 * i64::from(days))
                + time_of_day(time)?.duration_since(Time::midnight()),
        )
    };
    parse().ok_or_else(|| IVDTIME.at(text))
}

/// An absolute time, with any length of time after `+` or `-`. A date's missing parts are today's.
fn parse(text: &str, now: DateTime) -> DclResult<DateTime> {
    let upper = text.trim().to_ascii_uppercase();
    let parse = || {
        let (date, rest) = date_at_start(&upper, now.date())?;
        let (time, offset) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
        let base = match (date, time.strip_prefix(':').filter(|_| date.is_some()).unwrap_or(time).trim()) {
            (None, "") => now,
            (date, time) => date.unwrap_or(now.date()).to_datetime(time_of_day(time)?),
        };
        match offset.split_at_checked(1) {
            Some(("+", length)) => base.checked_add(delta(length).ok()?).ok(),
            Some((_, length)) => base.checked_sub(delta(length).ok()?).ok(),
            None => Some(base),
        }
    };
    parse().ok_or_else(|| IVATIME.at(text))
}

/// The date that `text` starts with, if any, and the rest. `None` if that date is not valid.
fn date_at_start(text: &str, today: Date) -> Option<(Option<Date>, &str)> {
    for (word, date) in
        [("TODAY", Ok(today)), ("TOMORROW", today.tomorrow()), ("YESTERDAY", today.yesterday())]
    {
        if let Some(rest) = text.strip_prefix(word) {
            return Some((Some(date.ok()?), rest));
        }
    }
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (day, rest) = text.split_at(digits(text));
    let Some(rest) = rest.strip_prefix('-').filter(|rest| !day.is_empty() || digits(rest) == 0) else {
        return Some((None, text));
    };
    let named = (1..=12).find_map(|month| Some((month, rest.strip_prefix(&month_code(month))?)));
    let (month, rest) = named.unwrap_or((today.month(), rest));
    let rest = rest.strip_prefix('-').unwrap_or(rest);
    let (year, rest) = rest.split_at(digits(rest));
    let year = if year.is_empty() { today.year() } else { year.parse().ok()? };
    let day = if day.is_empty() { today.day() } else { day.parse().ok()? };
    Some((Some(Date::new(year, month, day).ok()?), rest))
}

/// F$CVTIME.
pub(super) fn convert(now: DateTime, given: &ArgumentValues) -> DclResult<String> {
    const FIELDS: &str = "DATE DATETIME DAY DAYOFYEAR HOUR HOUROFYEAR HUNDREDTH MINUTE MINUTEOFYEAR MONTH SECOND \
        SECONDOFYEAR TIME WEEKDAY YEAR";
    let style = choose(&given.keyword(1, "COMPARISON"), "ABSOLUTE COMPARISON DELTA")?;
    let field = choose(&given.keyword(2, "DATETIME"), FIELDS)?;
    let of_clock = |time: Time| match field {
        "TIME" => Ok(clock(time)),
        "HOUR" => Ok(format!("{:02}", time.hour())),
        "MINUTE" => Ok(format!("{:02}", time.minute())),
        "SECOND" => Ok(format!("{:02}", time.second())),
        "HUNDREDTH" => Ok(format!("{:02}", time.subsec_nanosecond() / HUNDREDTH)),
        _ => Err(IVKEYW.at(field)),
    };
    if style == "DELTA" {
        let (days, time) = in_days(delta(&given.text(0))?);
        return match field {
            "DATETIME" => Ok(format!("{days}-{}", clock(time))),
            "DATE" | "DAY" => Ok(days.to_string()),
            _ => of_clock(time),
        };
    }
    let (time, is_absolute) = (parse(&given.text(0), now)?, style == "ABSOLUTE");
    let date = match is_absolute {
        true => format!("{}-{}-{:04}", time.day(), month_code(time.month()), time.year()),
        false => time.date().to_string(),
    };
    let of_year = time.duration_since(time.date().first_of_year().into());
    Ok(match field {
        "DATETIME" => format!("{date} {}", clock(time.time())),
        "DATE" => date,
        "YEAR" => time.year().to_string(),
        "MONTH" if is_absolute => month_code(time.month()),
        "MONTH" => format!("{:02}", time.month()),
        "DAY" if is_absolute => time.day().to_string(),
        "DAY" => format!("{:02}", time.day()),
        "WEEKDAY" => time.strftime("%A").to_string(),
        "DAYOFYEAR" => time.day_of_year().to_string(),
        "HOUROFYEAR" => of_year.as_hours().to_string(),
        "MINUTEOFYEAR" => of_year.as_mins().to_string(),
        "SECONDOFYEAR" => of_year.as_secs().to_string(),
        _ => of_clock(time.time())?,
    })
}

/// F$DELTA_TIME.
pub(super) fn between(now: DateTime, given: &ArgumentValues) -> DclResult<String> {
    let length = parse(&given.text(1), now)?.duration_since(parse(&given.text(0), now)?);
    if length.is_negative() {
        return Err(IVDTIME.at(given.text(1)));
    }
    let (days, time) = in_days(length);
    Ok(format!("{days:4} {}", clock(time)))
}

fn in_days(length: SignedDuration) -> (i64, Time) {
    (length.as_hours() / 24, Time::midnight().wrapping_add(length))
}
