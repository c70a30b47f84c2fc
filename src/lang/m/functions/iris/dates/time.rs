//! Times of day. An odd format shows seconds. 3 and 4 have AM and PM, 5 and 6 the zone, 7 and 8 UTC.

use super::{Clock, Moment, unknown};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::ILLEGAL_VALUE;
use crate::value::{Decimal, Value, wide};

pub(super) const SECONDS_IN_A_DAY: i64 = 86_400;
const MAX_PRECISION: i64 = 9;

pub(super) fn checked(time: Decimal) -> Result<Decimal, Fault> {
    if time.is_negative() || time.truncated() >= SECONDS_IN_A_DAY {
        let time = Value::from(time);
        return Err(
            ILLEGAL_VALUE.because(format!("{time} is not a time of day. Give seconds from 0 to 86399."))
        );
    }
    Ok(time)
}

fn check_format(format: i64) -> Result<(), Fault> {
    match format {
        1..=8 => Ok(()),
        9 | 10 => Err(Fault::unsupported(format!("time format {format}"))),
        _ => Err(unknown("time format", format)),
    }
}

/// A local `moment` in the zone that `format` shows.
pub(super) fn in_zone_of(format: i64, moment: Moment, clock: Clock) -> Result<Moment, Fault> {
    if matches!(format, 7 | 8) { moment.later_by(clock.west()?) } else { Ok(moment) }
}

pub(super) fn write(
    time: Decimal,
    format: i64,
    precision: Option<i64>,
    clock: Clock,
) -> Result<String, Fault> {
    check_format(format)?;
    let (seconds, precision) = (time.truncated(), precision.unwrap_or(0).clamp(0, MAX_PRECISION) as usize);
    let hour = seconds / 3600;
    let shown_hour = if matches!(format, 3 | 4) { (hour + 11) % 12 + 1 } else { hour };
    let mut text = format!("{shown_hour:02}:{:02}", seconds / 60 % 60);
    if format % 2 == 1 {
        text += &format!(":{:02}", seconds % 60);
        if precision > 0 {
            let time = Value::from(time).to_string();
            text += &format!(".{:0<precision$.precision$}", time.split_once('.').unwrap_or_default().1);
        }
    }
    match format {
        3 | 4 => text += if hour < 12 { "AM" } else { "PM" },
        5 | 6 => {
            let west = clock.west()? / 60;
            text +=
                &format!("{}{:02}:{:02}", if west > 0 { '-' } else { '+' }, west.abs() / 60, west.abs() % 60);
        }
        7 | 8 => text += "Z",
        _ => {}
    }
    Ok(text)
}

/// The local moment that `text` spells on `day`.
pub(super) fn read(day: i64, text: &str, format: i64, clock: Clock) -> Result<Moment, Fault> {
    check_format(format)?;
    let spelled = text.trim().to_ascii_uppercase();
    let zone_start = spelled.find(['Z', '+', '-']).filter(|_| format >= 5);
    let (time, zone) = spelled.split_at(zone_start.unwrap_or(spelled.len()));
    let bad = || {
        ILLEGAL_VALUE.because(format!("\"{text}\" is not a time in format {format}. Write it like 13:05:59."))
    };
    let moment = Moment { day, time: time_of_day(time).ok_or_else(bad)? };
    let east = match zone.split_at_checked(1) {
        None => return Ok(moment),
        Some(("Z", "")) => 0,
        Some(("Z", _)) => return Err(bad()),
        Some((sign, size)) => offset(size).ok_or_else(bad)? * if sign == "-" { -1 } else { 1 },
    };
    moment.later_by((-east).saturating_sub(clock.west()?))
}

fn time_of_day(text: &str) -> Option<Decimal> {
    let (digits, half) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let (whole, fraction) = digits.trim_end().split_once('.').unwrap_or((digits.trim_end(), ""));
    let mut fields = if whole.is_empty() && half.len() > 2 { "12" } else { whole }.splitn(3, ':');
    let hour = match (field(fields.next()?, 24)?, half) {
        (hour, "") => hour,
        (hour @ 1..=12, "AM") | (hour @ 12, "MIDNIGHT") => hour % 12,
        (hour @ 1..=12, "PM") | (hour @ 12, "NOON") => hour % 12 + 12,
        _ => return None,
    };
    let mut next = || fields.next().map_or(Some(0), |digits| field(digits, 60));
    let seconds = hour * 3600 + next()? * 60 + next()?;
    fraction.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
    wide::parse(format!("{seconds}.{fraction:.9}").as_bytes()).ok()
}

/// The seconds in `hh`, `hhmm` or `hh:mm`.
fn offset(text: &str) -> Option<i64> {
    let (hours, minutes) = text.split_at_checked(2)?;
    let minutes =
        if minutes.is_empty() { 0 } else { field(minutes.strip_prefix(':').unwrap_or(minutes), 60)? };
    Some(field(hours, 24)? * 3600 + minutes * 60)
}

fn field(digits: &str, limit: i64) -> Option<i64> {
    let is_plain = digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_digit());
    digits.parse().ok().filter(|&number| is_plain && number < limit)
}
