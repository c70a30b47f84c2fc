//! Decimal numbers with GT.M's precision and range: 18 digits, from 1E-43 to below 1E47.

mod text;

use std::cmp::Ordering;

/// Significant digits that a number keeps. Further digits are cut off, not rounded.
const PRECISION: u32 = 18;
/// A number is below ten to this power.
const MAX_MAGNITUDE: i32 = 47;
/// A number below ten to this power is zero.
const MIN_MAGNITUDE: i32 = -43;

/// `mantissa * 10^exponent`, in one form only, so that equal numbers have equal fields.
///
/// An integer below [`Decimal::INTEGER_LIMIT`] has exponent 0. Any other number has a mantissa
/// without trailing zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    pub(super) mantissa: i64,
    pub(super) exponent: i16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArithmeticError {
    #[error("the number is too large")]
    Overflow,
    #[error("division by zero")]
    DivisionByZero,
    #[error("a fractional power of a negative number")]
    NegativeBase,
}

impl Decimal {
    pub const ZERO: Self = Self { mantissa: 0, exponent: 0 };
    /// Integers smaller than this in magnitude are exact.
    pub const INTEGER_LIMIT: i64 = 10_i64.pow(PRECISION);

    /// `mantissa * 10^exponent`, cut to the precision.
    pub fn new(mut mantissa: i64, mut exponent: i32) -> Result<Self, ArithmeticError> {
        if mantissa == 0 {
            return Ok(Self::ZERO);
        }
        while mantissa.unsigned_abs() >= Self::INTEGER_LIMIT as u64 || mantissa % 10 == 0 {
            mantissa /= 10;
            exponent += 1;
        }
        let magnitude = digit_count(mantissa) + exponent;
        if magnitude > MAX_MAGNITUDE {
            return Err(ArithmeticError::Overflow);
        }
        if magnitude <= MIN_MAGNITUDE {
            return Ok(Self::ZERO);
        }
        if exponent > 0 && magnitude <= PRECISION as i32 {
            mantissa *= 10_i64.pow(exponent as u32);
            exponent = 0;
        }
        Ok(Self { mantissa, exponent: exponent as i16 })
    }

    pub fn mantissa(self) -> i64 {
        self.mantissa
    }

    pub fn exponent(self) -> i32 {
        self.exponent.into()
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    pub fn is_negative(self) -> bool {
        self.mantissa < 0
    }

    /// The integer part, saturating.
    pub fn truncated(self) -> i64 {
        let scale = 10_i64.saturating_pow(self.exponent.unsigned_abs().into());
        if self.exponent < 0 { self.mantissa / scale } else { self.mantissa.saturating_mul(scale) }
    }
}

fn digit_count(mantissa: i64) -> i32 {
    mantissa.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1)
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        // No 64-bit integer is out of range.
        Self::new(integer, 0).unwrap_or_default()
    }
}

impl std::ops::Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.exponent == other.exponent || self.mantissa.signum() != other.mantissa.signum() {
            return self.mantissa.cmp(&other.mantissa);
        }
        // Beyond this gap the larger exponent decides, whatever the mantissas are.
        let gap = self.exponent.abs_diff(other.exponent).min(PRECISION as u16 + 1);
        let scale = 10_i128.pow(gap.into());
        let (ours, theirs) = (i128::from(self.mantissa), i128::from(other.mantissa));
        if self.exponent > other.exponent { (ours * scale).cmp(&theirs) } else { ours.cmp(&(theirs * scale)) }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
