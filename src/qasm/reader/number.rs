//! Real numbers that stay exact for as long as they can.

use super::limits::NUMBER_BITS;
use crate::circuit::Angle;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::cell::OnceCell;
use std::cmp::Ordering;

/// Decimal literals with more digits, or a larger exponent, are rounded to a float.
const EXACT_DIGITS: usize = 600;

/// π·`pi` + `rest`, within the range of a float. What has no such form is rounded to a float, and held as that.
#[derive(Clone, Debug)]
pub struct Real {
    pi: RBig,
    rest: RBig,
    angle: OnceCell<Angle>,
}

pub fn parse_integer(text: &str) -> Option<IBig> {
    if let Ok(small) = text.parse::<u64>() {
        return Some(small.into());
    }
    let digits = (text.len() <= 2 * NUMBER_BITS).then(|| text.replace('_', "").to_ascii_lowercase())?;
    bounded(IBig::from_str_with_radix_prefix(&digits).ok()?.0)
}

/// The integer, unless it is past the limit.
pub fn bounded(integer: IBig) -> Option<IBig> {
    (integer.bit_len() <= NUMBER_BITS).then_some(integer)
}

fn size(ratio: &RBig) -> usize {
    ratio.numerator().bit_len().max(ratio.denominator().bit_len())
}

/// Operations give `None` where the result is undefined or too large for a float.
impl Real {
    fn unchecked(pi: RBig, rest: RBig) -> Self {
        Self { pi, rest, angle: OnceCell::new() }
    }

    fn new(pi: RBig, rest: RBig) -> Option<Self> {
        let real = Self::unchecked(pi, rest);
        match size(&real.pi).max(size(&real.rest)) {
            ..1000 => Some(real),
            1000..=NUMBER_BITS => real.float().is_finite().then_some(real),
            _ => Self::rounded(real.float()),
        }
    }

    pub fn pi(multiple: i64) -> Self {
        Self::unchecked(multiple.into(), RBig::ZERO)
    }

    pub fn ratio(value: impl Into<RBig>) -> Option<Self> {
        Self::new(RBig::ZERO, value.into())
    }

    pub fn rounded(value: f64) -> Option<Self> {
        let rest = RBig::try_from(value).ok()?;
        Some(Self { pi: RBig::ZERO, rest, angle: Angle::radians(value).into() })
    }

    /// The value of a decimal literal.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace('_', "");
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<isize>().ok().filter(|exponent| exponent.unsigned_abs() <= EXACT_DIGITS);
        let Some(exponent) = exponent.filter(|_| mantissa.len() <= EXACT_DIGITS) else {
            return Self::rounded(text.parse().ok()?);
        };
        let digits: IBig = [whole, fraction].concat().parse().ok()?;
        let shift = exponent - fraction.len() as isize;
        let scale = UBig::from(10u8).pow(shift.unsigned_abs());
        Self::ratio(if shift < 0 { RBig::from_parts(digits, scale) } else { RBig::from(digits * scale) })
    }

    pub fn angle(&self) -> &Angle {
        self.angle.get_or_init(|| Angle::linear(self.pi.clone(), self.rest.clone()))
    }

    pub fn float(&self) -> f64 {
        self.angle().unreduced_value()
    }

    /// The value as a fraction: exact, unless it involves π.
    pub fn fraction(&self) -> RBig {
        if self.pi.is_zero() { self.rest.clone() } else { RBig::try_from(self.float()).unwrap_or_default() }
    }

    pub fn is_zero(&self) -> bool {
        self.pi.is_zero() && self.rest.is_zero()
    }

    pub fn negated(&self) -> Self {
        Self::unchecked(-&self.pi, -&self.rest)
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Self::new(&self.pi + &other.pi, &self.rest + &other.rest)
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        if !self.pi.is_zero() && !other.pi.is_zero() {
            return Self::rounded(self.float() * other.float());
        }
        Self::new(&self.pi * &other.rest + &self.rest * &other.pi, &self.rest * &other.rest)
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        if other.is_zero() {
            None
        } else if other.pi.is_zero() {
            Self::new(&self.pi / &other.rest, &self.rest / &other.rest)
        } else if self.rest.is_zero() && other.rest.is_zero() {
            Self::ratio(&self.pi / &other.pi)
        } else {
            Self::rounded(self.float() / other.float())
        }
    }

    /// What is left after taking away a multiple of `other`, which `round` picks from the quotient.
    pub fn remainder(&self, other: &Self, round: fn(&RBig) -> IBig) -> Option<Self> {
        self.plus(&other.times(&Self::ratio(-round(&self.over(other)?.fraction()))?)?)
    }

    pub fn power(&self, exponent: &Self) -> Option<Self> {
        let whole =
            (self.pi.is_zero() && exponent.pi.is_zero() && exponent.rest.is_int()).then(|| exponent.rest.trunc());
        let count = whole.as_ref().and_then(|whole| usize::try_from(whole.unsigned_abs()).ok());
        match count.filter(|count| count.saturating_mul(size(&self.rest)) <= NUMBER_BITS) {
            Some(count) if exponent.rest >= RBig::ZERO => Self::ratio(self.rest.pow(count)),
            Some(count) if !self.is_zero() => Self::ratio(RBig::ONE / self.rest.pow(count)),
            _ => Self::rounded(libm::pow(self.float(), exponent.float())),
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if self.pi == other.pi { self.rest.cmp(&other.rest) } else { self.fraction().cmp(&other.fraction()) }
    }
}
