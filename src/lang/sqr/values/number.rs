//! Numbers: doubles, unless a declaration or the database says otherwise.

use std::cmp::Ordering;
use std::fmt;

use crate::lang::sqr::fault::Fault;
use crate::value::{Decimal, wide};

/// The decimals of a number that is made text without a mask.
const UNEDITED_PLACES: usize = 6;

/// Always finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Float(f64),
    Integer(i64),
    Decimal(Decimal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Number {
    pub fn finite(float: f64) -> Result<Self, Fault> {
        if float.is_finite() { Ok(Self::Float(float)) } else { Err(Fault::Overflow) }
    }

    /// The number that `text` starts with, and how many bytes that takes.
    pub fn scan(text: &[u8]) -> Option<(Self, usize)> {
        let digits =
            |from: usize| from + text.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        let after =
            |at: usize, marks: &[u8]| at + usize::from(text.get(at).is_some_and(|byte| marks.contains(byte)));
        let mut end = digits(after(digits(after(0, b"+-")), b"."));
        let exponent = after(end + 1, b"+-");
        if after(end, b"eE") > end && digits(exponent) > exponent {
            end = digits(exponent);
        }
        let literal = str::from_utf8(&text[..end]).ok()?;
        let float = Self::finite(literal.parse().ok()?).ok()?;
        // A double would lose the last digits of an amount that is meant for a DECIMAL.
        let is_long = literal.trim_matches(['0', '.', '-']).bytes().filter(u8::is_ascii_digit).count() > 15;
        let decimal = is_long.then(|| wide::parse(literal.to_ascii_uppercase().as_bytes()).ok()).flatten();
        Some((decimal.map_or(float, Self::Decimal), end))
    }

    /// The number after any blanks at the start of `text`, or zero.
    pub fn starting(text: &[u8]) -> Self {
        Self::scan(text.trim_ascii_start()).map_or(Self::Float(0.0), |(number, _)| number)
    }

    pub fn float(self) -> f64 {
        match self {
            Self::Float(float) => float,
            Self::Integer(integer) => integer as f64,
            Self::Decimal(decimal) => wide::to_double(decimal),
        }
    }

    pub fn truncated(self) -> i64 {
        match self {
            Self::Float(float) => float as i64,
            Self::Integer(integer) => integer,
            Self::Decimal(decimal) => decimal.truncated(),
        }
    }

    /// A double stands for the shortest decimal that reads back as it, so 0.1 is a tenth.
    fn decimal(self) -> Result<Decimal, Fault> {
        Ok(match self {
            Self::Float(float) => wide::parse(format!("{float:E}").as_bytes())?,
            Self::Integer(integer) => wide::integer(integer),
            Self::Decimal(decimal) => decimal,
        })
    }

    pub fn to_integer(self) -> Result<Self, Fault> {
        let integer = i32::try_from(self.truncated()).map_err(|_| Fault::IntegerRange(self.to_string()))?;
        Ok(Self::Integer(integer.into()))
    }

    pub fn to_decimal(self, digits: u8) -> Result<Self, Fault> {
        let decimal = self.decimal()?;
        Ok(Self::Decimal(wide::round(decimal, i32::from(digits) - decimal.magnitude())?))
    }

    pub fn compare(self, other: Self) -> Ordering {
        if !matches!((self, other), (Self::Float(_), Self::Float(_)))
            && self.float() == other.float()
            && let (Ok(ours), Ok(theirs)) = (self.decimal(), other.decimal())
        {
            return ours.cmp(&theirs);
        }
        self.float().partial_cmp(&other.float()).unwrap_or(Ordering::Equal)
    }

    /// The result is a decimal if either operand is one.
    pub fn apply(self, operator: Arithmetic, other: Self) -> Result<Self, Fault> {
        let (left, right) = (self.float(), other.float());
        if right == 0.0 && matches!(operator, Arithmetic::Divide | Arithmetic::Remainder) {
            return Err(Fault::DivisionByZero);
        }
        if matches!((self, other), (Self::Decimal(_), _) | (_, Self::Decimal(_))) {
            let (left, right) = (self.decimal()?, other.decimal()?);
            return Ok(Self::Decimal(match operator {
                Arithmetic::Add => wide::plus(left, right),
                Arithmetic::Subtract => wide::minus(left, right),
                Arithmetic::Multiply => wide::times(left, right),
                Arithmetic::Divide => wide::divided(left, right),
                Arithmetic::Remainder => {
                    wide::minus(left, wide::times(wide::integer_divided(left, right)?, right)?)
                }
                Arithmetic::Power => wide::power(left, right),
            }?));
        }
        Self::finite(match operator {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
            Arithmetic::Remainder => left % right,
            Arithmetic::Power => left.powf(right),
        })
    }

    /// Halves go away from zero. Negative places lie to the left of the point.
    pub fn rounded(self, places: i64) -> Result<Self, Fault> {
        self.with_digits(&self.digits().rounded(places))
    }

    pub fn cut(self, places: i64) -> Result<Self, Fault> {
        self.with_digits(&self.digits().cut(places))
    }

    fn with_digits(self, digits: &Digits) -> Result<Self, Fault> {
        let text = digits.to_string();
        match self {
            Self::Decimal(_) => Ok(Self::Decimal(wide::parse(text.as_bytes())?)),
            Self::Float(_) | Self::Integer(_) => Self::finite(text.parse().unwrap_or_default()),
        }
    }

    pub fn unedited(self) -> String {
        if let Self::Integer(integer) = self {
            return integer.to_string();
        }
        let digits = self.digits().rounded(UNEDITED_PLACES as i64);
        format!("{}{}.{}", digits.sign(), digits.whole(), digits.fraction(UNEDITED_PLACES))
    }

    pub(super) fn digits(self) -> Digits {
        let (digits, point) = match self {
            Self::Integer(integer) => (integer.unsigned_abs().to_string(), None),
            Self::Decimal(decimal) => {
                (decimal.mantissa().unsigned_abs().to_string(), Some(decimal.magnitude().into()))
            }
            Self::Float(float) => {
                let text = format!("{:e}", float.abs());
                let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
                (mantissa.replace('.', ""), exponent.parse().ok().map(|exponent: i64| exponent + 1))
            }
        };
        let point = point.unwrap_or(digits.len() as i64);
        Digits { is_negative: self.float() < 0.0, digits: digits.into_bytes(), point }.tidy()
    }
}

/// With just the digits that it needs.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.digits().fmt(f)
    }
}

/// A number in decimal digits, so that 2.675 rounds as it reads.
pub(super) struct Digits {
    pub is_negative: bool,
    /// With no zero at either end.
    digits: Vec<u8>,
    /// How many places the point lies to the right of the first digit's left edge.
    pub point: i64,
}

impl Digits {
    fn tidy(mut self) -> Self {
        while self.digits.pop_if(|digit| *digit == b'0').is_some() {}
        if self.is_zero() {
            (self.is_negative, self.point) = (false, 1);
        }
        self
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    fn digit(&self, index: i64) -> char {
        usize::try_from(index)
            .ok()
            .and_then(|index| self.digits.get(index))
            .map_or('0', |digit| char::from(*digit))
    }

    fn cut(mut self, places: i64) -> Self {
        self.digits.truncate(self.point.saturating_add(places).max(0) as usize);
        self.tidy()
    }

    pub fn rounded(mut self, places: i64) -> Self {
        let kept = self.point.saturating_add(places);
        if self.digit(kept) < '5' {
            return self.cut(places);
        }
        self.digits.truncate(kept as usize);
        while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
        match self.digits.last_mut() {
            Some(last) => *last += 1,
            None => (self.digits, self.point) = (vec![b'1'], self.point + 1),
        }
        self
    }

    fn sign(&self) -> &'static str {
        if self.is_negative { "-" } else { "" }
    }

    /// At least one digit.
    pub fn whole(&self) -> String {
        ((self.point - 1).min(0)..self.point).map(|index| self.digit(index)).collect()
    }

    pub fn fraction(&self, places: usize) -> String {
        (self.point..).take(places).map(|index| self.digit(index)).collect()
    }
}

impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.sign(), self.whole())?;
        match self.digits.len() as i64 - self.point {
            places @ 1.. => write!(f, ".{}", self.fraction(places as usize)),
            _ => Ok(()),
        }
    }
}
