//! The `**` operator.
//!
//! GT.M multiplies out a small whole exponent. For any other it uses binary floats, and their
//! rounding errors show in its digits, so the order of the float operations here matters.

use super::{ArithmeticError, Decimal, PRECISION, ten_to};

/// GT.M holds a number that is not small as two halves of this many digits.
const HALF: i32 = PRECISION / 2;
const HALF_SCALE: f64 = 1e9;

impl Decimal {
    pub fn power(self, other: Self) -> Result<Self, ArithmeticError> {
        if other.is_zero() {
            return Ok(Self::ONE);
        }
        if self.is_zero() {
            return if other.is_negative() { Err(ArithmeticError::DivisionByZero) } else { Ok(self) };
        }
        if other.exponent == 0 && other.is_small() {
            let base = if other.is_negative() { Self::ONE.divided_by(self)? } else { self };
            return base.multiplied_out(other.digits());
        }
        let negative = self.is_negative() && other.is_odd().ok_or(ArithmeticError::NegativeBase)?;
        let size = Self::from_float(self.to_float().abs().powf(other.to_float()))?;
        Ok(if negative { -size } else { size })
    }

    fn multiplied_out(mut self, mut count: u64) -> Result<Self, ArithmeticError> {
        let mut product = Self::ONE;
        loop {
            if count % 2 == 1 {
                product = product.times(self)?;
            }
            count /= 2;
            if count == 0 {
                return Ok(product);
            }
            self = self.times(self)?;
        }
    }

    /// `None` for a fraction. Of a number below 1E8, GT.M looks at the first nine digits only.
    fn is_odd(self) -> Option<bool> {
        let whole = match self.magnitude() {
            magnitude @ 1..HALF => self.in_units(magnitude - HALF).is_multiple_of(ten_to(HALF - magnitude)),
            _ => self.exponent >= 0,
        };
        whole.then(|| self.exponent <= 0 && self.in_units(0) % 2 == 1)
    }

    fn to_float(self) -> f64 {
        let sign = self.mantissa.signum() as f64;
        let mut magnitude = self.magnitude();
        if self.is_small() {
            return sign * self.in_units(-3) as f64 / 1000.0;
        }
        let digits = self.in_units(magnitude - PRECISION);
        let mut halves = [(digits / ten_to(HALF)) as f64, (digits % ten_to(HALF)) as f64 / HALF_SCALE];
        while magnitude > HALF {
            halves = halves.map(|half| half * HALF_SCALE);
            magnitude -= HALF;
        }
        while magnitude < 0 {
            halves = halves.map(|half| half / HALF_SCALE);
            magnitude += HALF;
        }
        let [high, low] = halves.map(|half| half / ten_to(HALF - magnitude) as f64);
        sign * (high + low)
    }

    /// The decimal for a float that is not negative.
    fn from_float(mut float: f64) -> Result<Self, ArithmeticError> {
        /// A result this close, relatively, to a count of thousandths is taken to be that count.
        const TOLERANCE: f64 = 5.5e-16;
        if float.is_infinite() {
            return Err(ArithmeticError::Overflow);
        }
        if !float.is_normal() {
            return Ok(Self::ZERO);
        }
        let thousandths = ((float + 0.0005) * 1000.0).floor();
        if thousandths < HALF_SCALE && (float - thousandths / 1000.0).abs() < float * TOLERANCE {
            return Self::new(thousandths as i64, -3);
        }
        // Nine digits are brought before the point, in long strides and then in short ones.
        let mut exponent = 0;
        for (range, stride, down, up) in [(1e1..1e16, 5, 1e-5, 1e5), (1e8..1e9, 1, 0.1, 10.0)] {
            while float >= range.end {
                float *= down;
                exponent += stride;
            }
            while float < range.start {
                float *= up;
                exponent -= stride;
            }
        }
        let digits = float as u64 * ten_to(HALF) + (float.fract() * HALF_SCALE) as u64;
        Self::from_digits(false, digits, exponent - HALF)
    }
}
