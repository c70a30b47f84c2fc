//! Dividing by a constant with a multiplication, which takes a third of the time.

/// An integer above 1, with its reciprocal as Granlund and Montgomery round it.
#[derive(Clone, Copy)]
pub struct Divisor {
    value: i64,
    multiplier: u64,
    shift: u32,
}

impl Divisor {
    pub fn new(value: i64) -> Option<Self> {
        let shift = value.checked_sub(1)?.checked_ilog2()?;
        Some(Self { value, multiplier: (1_u128 << (64 + shift)).div_ceil(value as u128) as u64, shift })
    }

    /// The quotient and the remainder of an integer that is not negative.
    #[inline(always)]
    pub fn divide(self, dividend: i64) -> Option<(i64, i64)> {
        let product = u128::from(u64::try_from(dividend).ok()?) * u128::from(self.multiplier);
        let quotient = ((product >> 64) as u64 >> self.shift) as i64;
        Some((quotient, dividend - quotient * self.value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_what_division_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let near_powers = (1..63).flat_map(|power| [-1, 0, 1].map(|offset| (1 << power) + offset));
        for value in near_powers.chain(2..2000).chain([10_i64.pow(17), i64::MAX]).filter(|value| *value > 1) {
            let (divisor, greatest) = (Divisor::new(value).unwrap(), i64::MAX / value * value);
            for dividend in [0, 1, value - 1, value, greatest - 1, greatest, i64::MAX, random.i64(0..)] {
                assert_eq!(divisor.divide(dividend), Some((dividend / value, dividend % value)));
            }
            assert_eq!(divisor.divide(-1), None);
        }
        assert!([i64::MIN, -2, 0, 1].into_iter().all(|value| Divisor::new(value).is_none()));
    }
}
