//! The four operations, integer division and modulo, with GT.M's digits.

use super::{ArithmeticError, Decimal, PRECISION, digit_count, ten_to};

impl Decimal {
    /// The sum. Digits of the smaller number beyond the larger one's precision are dropped first,
    /// so `1-1E-18` is 1.
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, ArithmeticError> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self });
        }
        // Mostly both fit the precision in the finer one's unit, and neither has a digit to drop.
        let (fine, coarse) = if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let finest = fine.exponent();
        if let Some(scaled) = coarse.digits().checked_mul(ten_to(coarse.exponent() - finest))
            && scaled.max(fine.digits()) < Self::INTEGER_LIMIT as u64
        {
            let scaled = if coarse.is_negative() { -(scaled as i64) } else { scaled as i64 };
            return Self::new(scaled + fine.mantissa, finest);
        }
        let unit = finest.max(self.magnitude().max(other.magnitude()) - PRECISION);
        let units = |number: Self| number.in_units(unit) as i64 * number.mantissa.signum();
        Self::new(units(self) + units(other), unit)
    }

    #[inline]
    pub fn minus(self, other: Self) -> Result<Self, ArithmeticError> {
        self.plus(-other)
    }

    #[inline]
    pub fn times(self, other: Self) -> Result<Self, ArithmeticError> {
        let negative = self.is_negative() != other.is_negative();
        let exponent = self.exponent() + other.exponent();
        let product = u128::from(self.digits()) * u128::from(other.digits());
        if let Ok(digits) = u64::try_from(product) {
            return Self::from_digits(negative, digits, exponent);
        }
        // This leaves 18 or 19 digits.
        let excess = digit_count(self.digits()) + digit_count(other.digits()) - (PRECISION + 1);
        Self::from_digits(negative, (product / u128::from(ten_to(excess))) as u64, exponent + excess)
    }

    #[inline]
    pub fn divided_by(self, other: Self) -> Result<Self, ArithmeticError> {
        if other.is_zero() {
            return Err(ArithmeticError::DivisionByZero);
        }
        let (negative, shift) = (self.is_negative() != other.is_negative(), digit_count(other.digits()));
        // Rounding and percentages divide by a power of ten, which only moves the point.
        if other.digits() == ten_to(shift - 1) {
            return Self::from_digits(
                negative,
                self.digits(),
                self.exponent() + 1 - shift - other.exponent(),
            );
        }
        // The dividend is given 18 digits more than the divisor, so the quotient has 18 or 19.
        let unit = self.magnitude() - PRECISION;
        let dividend = u128::from(self.in_units(unit)) * u128::from(ten_to(shift));
        let quotient = (dividend / u128::from(other.digits())) as u64;
        Self::from_digits(negative, quotient, unit - shift - other.exponent())
    }

    /// The quotient, cut toward zero.
    pub fn integer_divided_by(self, other: Self) -> Result<Self, ArithmeticError> {
        Ok(self.divided_by(other)?.whole())
    }

    /// `self - other * floor(self / other)`, each step cut to the precision.
    pub fn modulo(self, other: Self) -> Result<Self, ArithmeticError> {
        let quotient = self.divided_by(other)?;
        let mut floor = quotient.whole();
        if quotient.is_negative() && floor != quotient {
            floor.mantissa -= 1;
        }
        self.minus(floor.times(other)?)
    }

    /// Whether GT.M's `#` hands back its left operand as it came, so that `"007"#1E6` is `"007"`.
    pub fn modulo_keeps_operand(self, other: Self) -> bool {
        !(self.is_small() && other.is_small())
            && self.divided_by(other).is_ok_and(|quotient| (Self::ZERO..Self::ONE).contains(&quotient))
    }

    fn whole(self) -> Self {
        if self.exponent < 0 { Self { mantissa: self.truncated(), exponent: 0 } } else { self }
    }
}
