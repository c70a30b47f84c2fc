//! The tabular Islamic calendar, which has 11 leap years in every 30.

/// The day of $HOROLOG that is 1 Muharram of the year 1.
const EPOCH: i64 = -445_031;
const DAYS_IN_30_YEARS: i64 = 10_631;

pub const MONTHS: [&str; 12] = [
    "Muharram",
    "Safar",
    "RabiI",
    "RabiII",
    "JumadaI",
    "JumadaII",
    "Rajab",
    "Shaban",
    "Ramadan",
    "Shawwal",
    "DhuAlQidah",
    "DhuAlHijjah",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Date {
    /// The date of a day of $HOROLOG, unless that is before the calendar begins.
    pub fn of(day: i64) -> Option<Self> {
        let year = (30 * (day - EPOCH) + 10_646) / DAYS_IN_30_YEARS;
        let month = (1..=12).rfind(|month| day >= EPOCH && start_of(year, *month) <= day)?;
        Some(Self { year, month, day: day - start_of(year, month) + 1 })
    }

    /// Its day of $HOROLOG, if there is such a date.
    pub fn horolog(self) -> Option<i64> {
        Some(start_of(self.year, self.month) + self.day - 1).filter(|day| Self::of(*day) == Some(self))
    }
}

/// Months have 30 and 29 days in turn.
fn start_of(year: i64, month: i64) -> i64 {
    EPOCH + 354 * (year - 1) + (3 + 11 * year) / 30 + 29 * (month - 1) + month / 2
}
