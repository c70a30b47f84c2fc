//! Roots, logarithms and trigonometry to all the digits of a [`wide`] decimal.

use std::cell::RefCell;

use astro_float::{BigFloat, Consts, Radix, RoundingMode};

use super::{ArithmeticError, Decimal, wide};

/// Bits to work with: enough to reduce the largest angle, or for the result alone.
const MANY_BITS: usize = 640;
const FEW_BITS: usize = 128;
/// The spare bits make up for not rounding, which takes unbounded time when a result is exact.
const UNROUNDED: RoundingMode = RoundingMode::None;

type Operation = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

thread_local! {
    static CONSTANTS: RefCell<Option<Consts>> = RefCell::new(Consts::new().ok());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    SquareRoot,
    Exp,
    Ln,
    Log,
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    ArcSin,
    ArcCos,
    ArcTan,
}

impl Function {
    pub fn of_double(self, x: f64) -> f64 {
        match self {
            Self::SquareRoot => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Ln | Self::Log | Self::Cot | Self::Csc if x == 0.0 => f64::NAN,
            Self::Ln => x.ln(),
            Self::Log => x.log10(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Cot => x.tan().recip(),
            Self::Sec => x.cos().recip(),
            Self::Csc => x.sin().recip(),
            Self::ArcSin => x.asin(),
            Self::ArcCos => x.acos(),
            Self::ArcTan => x.atan(),
        }
    }

    pub fn of_decimal(self, x: Decimal) -> Result<Decimal, ArithmeticError> {
        let estimate = self.of_double(wide::to_double(x));
        let (operation, inverted): (Operation, _) = match self {
            _ if estimate.is_nan() => return Err(ArithmeticError::Undefined),
            Self::SquareRoot => return square_root(x),
            Self::Exp if is_far_out(estimate) => return wide::from_double(estimate),
            Self::Exp => (BigFloat::exp, false),
            Self::Ln => (BigFloat::ln, false),
            Self::Log => (BigFloat::log10, false),
            Self::Sin | Self::Csc => (BigFloat::sin, self == Self::Csc),
            Self::Cos | Self::Sec => (BigFloat::cos, self == Self::Sec),
            Self::Tan | Self::Cot => (BigFloat::tan, self == Self::Cot),
            Self::ArcSin => (BigFloat::asin, false),
            Self::ArcCos => (BigFloat::acos, false),
            Self::ArcTan => (BigFloat::atan, false),
        };
        calculate([x], |[x], constants| {
            let result = operation(&x, FEW_BITS, UNROUNDED, constants);
            if inverted { result.reciprocal(FEW_BITS, UNROUNDED) } else { result }
        })
    }
}

/// A positive `base` to any power.
pub(super) fn power(base: Decimal, power: Decimal) -> Result<Decimal, ArithmeticError> {
    match wide::to_double(base).powf(wide::to_double(power)) {
        _ if (power.mantissa, power.exponent) == (5, -1) => square_root(base),
        estimate if is_far_out(estimate) => wide::from_double(estimate),
        _ => calculate([base, power], |[base, power], constants| {
            base.pow(&power, FEW_BITS, UNROUNDED, constants)
        }),
    }
}

/// Whether a result of about this size can only overflow or vanish.
fn is_far_out(estimate: f64) -> bool {
    !(1e-200..1e200).contains(&estimate)
}

fn calculate<const N: usize>(
    operands: [Decimal; N],
    operation: impl FnOnce([BigFloat; N], &mut Consts) -> BigFloat,
) -> Result<Decimal, ArithmeticError> {
    let text = CONSTANTS.with_borrow_mut(|constants| {
        let constants = constants.as_mut()?;
        let operands = operands.map(|it| {
            let text = format!("{}e{}", it.mantissa, it.exponent);
            BigFloat::parse(&text, Radix::Dec, MANY_BITS, RoundingMode::ToEven, constants)
        });
        let result = Some(operation(operands, constants)).filter(|it| !it.is_nan() && !it.is_inf())?;
        result.format(Radix::Dec, UNROUNDED, constants).ok()
    });
    wide::parse(text.ok_or(ArithmeticError::Undefined)?.as_bytes())
}

fn square_root(x: Decimal) -> Result<Decimal, ArithmeticError> {
    // 37 or 38 digits and an even exponent give a root of 19 digits. The remainder tells the next.
    let exponent = (x.magnitude() - 37).div_euclid(2);
    let square = u128::from(x.digits()) * 10_u128.pow((x.exponent() - 2 * exponent).unsigned_abs());
    let root = square.isqrt();
    let next = if square - root * root > root { 5 } else { 0 };
    wide::new((root * 10 + next) as i128, exponent - 1)
}
