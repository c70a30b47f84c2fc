//! Dates, their arithmetic, and the settings that say how they read as text.

use std::fmt;

use jiff::civil::{DateTime, Time};
use jiff::{SignedDuration, Span};

use super::{date_mask, quoted};
use crate::host::{Host, Moment};
use crate::lang::sqr::fault::Fault;

/// Oracle's first default.
const DEFAULT_FORMAT: &[u8] = b"DD-MON-YY";
const DEFAULT_TIME_FORMAT: &[u8] = b"HH24:MI:SS";
/// The forms that text may have whatever the settings: Oracle's, SQLite's and SQR's own.
const KNOWN_FORMATS: [&[u8]; 4] =
    [DEFAULT_FORMAT, b"DD-MON-YYYY HH24:MI:SS", b"YYYY-MM-DD HH24:MI:SS.NNNNNN", b"YYYYMMDDHH24MISSNNNNNN"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub moment: DateTime,
    pub kind: DateKind,
}

/// Where a date comes from, which chooses the setting that makes it text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateKind {
    Variable,
    DateTimeColumn,
    DateColumn,
    TimeColumn,
}

#[derive(Clone, Copy)]
pub enum Unit {
    Months(i64),
    Seconds(i64),
}

impl Unit {
    pub fn named(name: &[u8]) -> Result<Self, Fault> {
        Ok(match &name.to_ascii_lowercase()[..] {
            b"year" => Self::Months(12),
            b"quarter" => Self::Months(3),
            b"month" => Self::Months(1),
            b"week" => Self::Seconds(7 * 86_400),
            b"day" => Self::Seconds(86_400),
            b"hour" => Self::Seconds(3600),
            b"minute" => Self::Seconds(60),
            b"second" => Self::Seconds(1),
            _ => return Err(Fault::Unit(quoted(name))),
        })
    }
}

impl Date {
    pub fn local(now: Moment) -> Self {
        let since =
            SignedDuration::from_micros(now.micros) + SignedDuration::from_secs(now.offset_seconds.into());
        DateTime::constant(1970, 1, 1, 0, 0, 0, 0).saturating_add(since).into()
    }

    pub fn read(text: &[u8], mask: &[u8]) -> Result<Self, Fault> {
        let not_a_date = || Fault::NotADate { text: quoted(text), mask: quoted(mask) };
        date_mask::read(text, mask).map(Self::from).ok_or_else(not_a_date)
    }

    /// Reads the ISO 8601 text that SQLite keeps dates and times in.
    pub fn from_sql(text: &[u8], kind: DateKind) -> Option<Self> {
        let text = str::from_utf8(text).ok()?;
        let time_alone =
            || Some(text.parse::<Time>().ok()?.on(1970, 1, 1)).filter(|_| kind == DateKind::TimeColumn);
        Some(Self { moment: text.trim_end_matches('Z').parse().ok().or_else(time_alone)?, kind })
    }

    pub fn edit(self, mask: &[u8]) -> Vec<u8> {
        date_mask::write(self.moment, mask)
    }

    pub fn plus(self, unit: Unit, amount: f64) -> Result<Self, Fault> {
        let sum = match unit {
            Unit::Months(months) => Span::new()
                .try_months((amount * months as f64) as i64)
                .and_then(|span| self.moment.checked_add(span)),
            Unit::Seconds(seconds) => self
                .moment
                .checked_add(SignedDuration::from_micros((amount * seconds as f64 * 1e6).round() as i64)),
        };
        sum.ok().filter(|sum| sum.year() >= 1).map(Self::from).ok_or(Fault::DateRange)
    }

    /// A part of a month counts in days of 31 to the month, as in Oracle.
    pub fn minus(self, other: Self, unit: Unit) -> f64 {
        let in_months = |at: DateTime| f64::from(at.year()) * 12.0 + f64::from(at.month());
        let (ours, theirs) = (self.moment, other.moment);
        match unit {
            Unit::Seconds(seconds) => ours.duration_since(theirs).as_secs_f64() / seconds as f64,
            Unit::Months(months) => {
                let days = f64::from(ours.day() - theirs.day())
                    + ours.time().duration_since(theirs.time()).as_secs_f64() / 86_400.0;
                (in_months(ours) - in_months(theirs) + days / 31.0) / months as f64
            }
        }
    }
}

impl From<DateTime> for Date {
    fn from(moment: DateTime) -> Self {
        Self { moment, kind: DateKind::Variable }
    }
}

/// As SQLite keeps it.
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (date, time) = (self.moment.date(), self.moment.time());
        match self.kind {
            DateKind::TimeColumn => write!(f, "{time}"),
            DateKind::Variable | DateKind::DateColumn if time == Time::midnight() => write!(f, "{date}"),
            _ => write!(f, "{date} {time}"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct DateFormats {
    date_time: Option<Vec<u8>>,
    date_only: Option<Vec<u8>>,
    time_only: Option<Vec<u8>>,
}

impl DateFormats {
    pub fn from_environment(host: &mut Host) -> Self {
        let mut setting = |name| host.variable(name).filter(|mask| !mask.is_empty());
        Self {
            date_time: setting("SQR_DB_DATE_FORMAT"),
            date_only: setting("SQR_DB_DATE_ONLY_FORMAT"),
            time_only: setting("SQR_DB_TIME_ONLY_FORMAT"),
        }
    }

    pub fn mask_for(&self, kind: DateKind) -> &[u8] {
        let date_time = self.date_time.as_deref().unwrap_or(DEFAULT_FORMAT);
        match kind {
            DateKind::Variable | DateKind::DateTimeColumn => date_time,
            DateKind::DateColumn => self.date_only.as_deref().unwrap_or(date_time),
            DateKind::TimeColumn => self.time_only.as_deref().unwrap_or(DEFAULT_TIME_FORMAT),
        }
    }

    pub fn read(&self, text: &[u8]) -> Result<Date, Fault> {
        let mut masks = self.date_time.iter().chain(&self.date_only).map(Vec::as_slice).chain(KNOWN_FORMATS);
        match masks.find_map(|mask| date_mask::read(text, mask)) {
            Some(moment) => Ok(moment.into()),
            None => Date::read(text, self.mask_for(DateKind::Variable)),
        }
    }
}
