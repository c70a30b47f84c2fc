//! SQR's values: text, numbers and dates, and the edit masks that turn them into text.

mod date;
mod date_mask;
mod number;
mod number_mask;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub use date::{Date, DateFormats, DateKind, Unit};
pub use number::{Arithmetic, Number};

use super::fault::Fault;
use crate::host::Bytes;
use crate::value::MAX_STRING_LENGTH;
use crate::value::character;
use crate::value::display::displayable;
use number_mask::NumberMask;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// A column without a value, or a date that is not set. It reads as empty text or as zero.
    #[default]
    Null,
    Text(Bytes),
    Number(Number),
    Date(Date),
}

/// What a variable or a field of an array can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A `$` variable that is not declared.
    TextOrDate,
    Text,
    Date,
    Float,
    Integer,
    /// With its significant digits.
    Decimal(u8),
    /// Whatever the database gives.
    Column,
}

impl Kind {
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Float | Self::Integer | Self::Decimal(_))
    }

    pub fn initial(self) -> Value {
        match self {
            Self::TextOrDate | Self::Text => Value::from(""),
            Self::Date | Self::Column => Value::Null,
            Self::Float => 0.0.into(),
            Self::Integer => Number::Integer(0).into(),
            Self::Decimal(_) => Number::Decimal(Default::default()).into(),
        }
    }

    /// The value as a variable of this kind holds it.
    pub fn convert(self, value: Value, formats: &DateFormats) -> Result<Value, Fault> {
        Ok(match (self, value) {
            (Self::Column, value) | (Self::TextOrDate, value @ Value::Date(_)) => value,
            (Self::TextOrDate | Self::Text, value) => Value::Text(value.text(formats)),
            (Self::Date, value) if value.is_empty() => Value::Null,
            (Self::Date, value) => Date::from(value.date(formats)?.moment).into(),
            (Self::Float, value) => value.number()?.float().into(),
            (Self::Integer, value) => value.number()?.to_integer()?.into(),
            (Self::Decimal(digits), value) => value.number()?.to_decimal(digits)?.into(),
        })
    }
}

impl Value {
    pub fn bounded(text: Vec<u8>) -> Result<Self, Fault> {
        if text.len() > MAX_STRING_LENGTH { Err(Fault::LongText) } else { Ok(text[..].into()) }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Null => true,
            Self::Text(text) => text.is_empty(),
            Self::Number(_) | Self::Date(_) => false,
        }
    }

    pub fn text(&self, formats: &DateFormats) -> Bytes {
        match self {
            Self::Null => Bytes::default(),
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.unedited().as_bytes().into(),
            Self::Date(date) => date.edit(formats.mask_for(date.kind)).into(),
        }
    }

    /// Like [`Value::text`], but a number has just the digits that it needs.
    pub fn brief_text(&self, formats: &DateFormats) -> Bytes {
        if let Self::Number(number) = self {
            number.to_string().as_bytes().into()
        } else {
            self.text(formats)
        }
    }

    pub fn number(&self) -> Result<Number, Fault> {
        match self {
            Self::Null => Ok(Number::Float(0.0)),
            Self::Text(text) => Ok(Number::starting(text)),
            Self::Number(number) => Ok(*number),
            Self::Date(_) => Err(Fault::DateAndNumber),
        }
    }

    /// The integer part, saturating.
    pub fn integer(&self) -> Result<i64, Fault> {
        self.number().map(Number::truncated)
    }

    pub fn is_true(&self) -> Result<bool, Fault> {
        Ok(self.number()?.float() != 0.0)
    }

    pub fn date(&self, formats: &DateFormats) -> Result<Date, Fault> {
        match self {
            Self::Date(date) => Ok(*date),
            Self::Number(_) => Err(Fault::DateAndNumber),
            Self::Null | Self::Text(_) => formats.read(&self.text(formats)),
        }
    }

    pub fn compare(&self, other: &Self, formats: &DateFormats) -> Result<Ordering, Fault> {
        Ok(match (self, other) {
            (Self::Number(_), _) | (_, Self::Number(_)) => self.number()?.compare(other.number()?),
            (Self::Date(_), _) | (_, Self::Date(_)) if self.is_empty() || other.is_empty() => {
                other.is_empty().cmp(&self.is_empty())
            }
            (Self::Date(_), _) | (_, Self::Date(_)) => {
                self.date(formats)?.moment.cmp(&other.date(formats)?.moment)
            }
            _ => self.text(formats).cmp(&other.text(formats)),
        })
    }

    /// The mask tells whether text is edited as a number, as a date or as itself.
    pub fn edit(&self, mask: &[u8], formats: &DateFormats) -> Result<Vec<u8>, Fault> {
        if mask.iter().any(|byte| byte.eq_ignore_ascii_case(&b'x')) {
            return Ok(edit_text(&self.brief_text(formats), mask));
        }
        match (self, NumberMask::parse(mask)) {
            (Self::Date(date), _) => Ok(date.edit(mask)),
            (Self::Null, Some(mask)) => Ok(mask.edit_null()),
            (_, Some(mask)) => Ok(mask.edit(self.number()?)),
            (Self::Number(_), None) => Err(Fault::Mask(quoted(mask))),
            _ if !date_mask::has_fields(mask) => Ok(edit_text(&self.text(formats), mask)),
            _ if self.is_empty() => Ok(Vec::new()),
            _ => Ok(self.date(formats)?.edit(mask)),
        }
    }

    /// As the debugger shows it: a literal where SQR has one.
    pub fn literal(&self) -> String {
        match self {
            Self::Null => "NULL".into(),
            Self::Text(text) => quoted(text),
            Self::Number(number) => number.to_string(),
            Self::Date(date) => date.to_string(),
        }
    }
}

/// Text as an expression that gives it, such as `'it''s'||chr(9)`.
pub fn quoted(text: &[u8]) -> String {
    let mut parts = Vec::new();
    let mut plain = String::new();
    for (found, bytes) in character::split(text) {
        match found.filter(|found| !found.is_control()) {
            Some(mark @ ('\'' | '!')) => plain.extend([mark, mark]),
            Some(_) => plain += &displayable(bytes),
            None => {
                if !plain.is_empty() {
                    parts.push(format!("'{}'", std::mem::take(&mut plain)));
                }
                parts.extend(bytes.iter().map(|byte| format!("chr({byte})")));
            }
        }
    }
    if !plain.is_empty() || parts.is_empty() {
        parts.push(format!("'{plain}'"));
    }
    parts.join("||")
}

/// The characters of UTF-8 text. A byte that is not UTF-8 counts as one.
pub fn characters(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    character::split(text).map(|(_, bytes)| bytes)
}

fn edit_text(text: &[u8], mask: &[u8]) -> Vec<u8> {
    let (mut rest, mut edited) = (characters(text), Vec::new());
    let mut mask = mask.iter();
    while let Some(mark) = mask.next() {
        match mark.to_ascii_lowercase() {
            b'x' => edited.extend(rest.next().unwrap_or(b" ")),
            b'b' => edited.push(b' '),
            b'~' => _ = rest.next(),
            b'\\' => edited.extend(mask.next()),
            _ => edited.push(*mark),
        }
    }
    edited
}

impl From<&[u8]> for Value {
    fn from(text: &[u8]) -> Self {
        Self::Text(text.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<f64> for Value {
    fn from(float: f64) -> Self {
        Number::Float(float).into()
    }
}

impl From<i64> for Value {
    fn from(count: i64) -> Self {
        (count as f64).into()
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        i64::from(truth).into()
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}
