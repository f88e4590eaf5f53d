//! Angles that keep their exact origin, and are evaluated at the precision asked for.

use dashu_base::{Abs, BitTest, DivRemEuclid, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Neg, Sub};
use std::sync::{Arc, OnceLock};

/// A float this large is still good to 1e-13. Larger angles lose their whole periods before they are evaluated.
const LARGEST_VALUE: f64 = 256.0;

/// a·π + b + Σ cᵢ·asin √rᵢ, with rational a, b, cᵢ and rᵢ. Cloning is cheap.
#[derive(Clone)]
pub struct Angle(Arc<Inner>);

struct Inner {
    terms: Terms,
    nearest: OnceLock<f64>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Terms {
    pi: RBig,
    radians: RBig,
    /// Pairs (r, c), ascending in r. Keeping r below 1/2 keeps a tiny angle apart from π/2.
    arcsines: Vec<(RBig, RBig)>,
}

fn ratio(numerator: i64, denominator: u64) -> RBig {
    RBig::from_parts(numerator.into(), denominator.into())
}

impl Angle {
    fn new(terms: Terms) -> Self {
        Self(Arc::new(Inner { terms, nearest: OnceLock::new() }))
    }

    pub fn zero() -> Self {
        Self::new(Terms::default())
    }

    /// π · numerator / denominator
    pub fn pi(numerator: i64, denominator: u64) -> Self {
        Self::linear(ratio(numerator, denominator), RBig::ZERO)
    }

    /// π · `pi` + `radians`
    pub fn linear(pi: RBig, radians: RBig) -> Self {
        Self::new(Terms { pi, radians, arcsines: Vec::new() })
    }

    /// The exact value of a float, which must be finite.
    pub fn radians(value: f64) -> Self {
        let angle = Self::linear(RBig::ZERO, RBig::try_from(value).expect("angles are finite"));
        if value.abs() <= LARGEST_VALUE {
            angle.0.nearest.get_or_init(|| value + 0.0);
        }
        angle
    }

    /// asin √`share`, for a share in [0, 1].
    pub fn asin_sqrt(share: RBig) -> Self {
        assert!(share >= RBig::ZERO && share <= RBig::ONE, "a share lies in [0, 1]");
        if share > ratio(1, 2) {
            return &Self::pi(1, 2) - &Self::asin_sqrt(RBig::ONE - share);
        }
        match share {
            _ if share.is_zero() => Self::zero(),
            _ if share == ratio(1, 2) => Self::pi(1, 4),
            _ if share == ratio(1, 4) => Self::pi(1, 6),
            _ => Self::new(Terms { arcsines: vec![(share, RBig::ONE)], ..Terms::default() }),
        }
    }

    /// The θ for which Ry(θ)|0⟩ is 1 with probability `part`/`whole`.
    pub fn for_probability(part: impl Into<UBig>, whole: impl Into<UBig>) -> Self {
        Self::asin_sqrt(RBig::from_parts(part.into().into(), whole.into())).times(2, 1)
    }

    /// This angle times numerator / denominator.
    pub fn times(&self, numerator: i64, denominator: u64) -> Self {
        self.scaled(&ratio(numerator, denominator))
    }

    pub fn scaled(&self, factor: &RBig) -> Self {
        if factor.is_zero() {
            return Self::zero();
        }
        let Terms { pi, radians, arcsines } = &self.0.terms;
        let arcsines = arcsines.iter().map(|(share, weight)| (share.clone(), weight * factor)).collect();
        Self::new(Terms { pi: pi * factor, radians: radians * factor, arcsines })
    }

    pub fn is_zero(&self) -> bool {
        self.0.terms == Terms::default()
    }

    /// k mod 16, if the angle is exactly k·π/4. Rotations have period 4π.
    pub fn quarter_pis(&self) -> Option<u8> {
        let Terms { pi, radians, arcsines } = &self.0.terms;
        if !radians.is_zero() || !arcsines.is_empty() {
            return None;
        }
        let quarters = pi * RBig::from(4);
        quarters.is_int().then(|| u8::try_from(quarters.numerator().div_rem_euclid(&IBig::from(16)).1).ok())?
    }

    /// The nearest float, up to the period 4π of every gate. It is computed in integers, so that it is the same on every
    /// platform.
    pub fn value(&self) -> f64 {
        *self.0.nearest.get_or_init(|| {
            let value = self.unreduced_value();
            if value.abs() <= LARGEST_VALUE { value } else { self.reduced().unreduced_value() }
        })
    }

    /// The nearest float to the angle as a number, for arithmetic on it.
    pub fn unreduced_value(&self) -> f64 {
        let terms = &self.0.terms;
        if terms.pi.is_zero() && terms.arcsines.is_empty() {
            return nearest_float(&terms.radians);
        }
        let mut bits = 96;
        loop {
            let fixed = self.fixed(bits);
            if (&fixed).unsigned_abs().bit_len() >= 72 || bits > 1200 {
                return nearest_float(&RBig::from_parts(fixed, UBig::ONE << bits));
            }
            bits *= 2;
        }
    }

    /// The angle less its whole periods of 4π, exactly.
    fn reduced(&self) -> Angle {
        let bits = self.fixed(0).unsigned_abs().bit_len() + 8;
        let periods = self.fixed(bits) / Angle::pi(4, 1).fixed(bits);
        self - &Angle::linear(RBig::from(periods * 4u8), RBig::ZERO)
    }

    /// [`Angle::value`] in plain digits, to within 10^−`decimals`.
    pub fn to_decimal(&self, decimals: usize) -> String {
        let bits = 4 * decimals + 4;
        let angle = if self.unreduced_value().abs() <= LARGEST_VALUE { self } else { &self.reduced() };
        let scaled = (angle.fixed(bits) * IBig::from(10).pow(decimals) + (IBig::ONE << (bits - 1))) >> bits;
        let digits = format!("{:0>width$}", (&scaled).unsigned_abs().to_string(), width = decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        format!("{}{whole}.{fraction}", if scaled < IBig::ZERO { "-" } else { "" })
    }

    /// The angle times 2^`bits`, to within 1.
    pub fn fixed(&self, bits: usize) -> IBig {
        let Terms { pi, radians, arcsines } = &self.0.terms;
        let largest = arcsines.iter().map(|(_, weight)| weight).chain([pi]).map(|c| c.clone().abs().ceil().bit_len());
        let guard = 32 + largest.max().unwrap_or(0);
        let wide = bits + guard;
        let mut sum = (radians * RBig::from(UBig::ONE << wide)).floor();
        if !pi.is_zero() {
            sum += (pi * RBig::from(asin_sqrt_fixed(&ratio(1, 4), wide) * 6u8)).floor();
        }
        for (share, weight) in arcsines {
            sum += (weight * RBig::from(asin_sqrt_fixed(share, wide))).floor();
        }
        (sum + (IBig::ONE << (guard - 1))) >> guard
    }
}

/// `RBig::to_f64` rounds twice, and can be one place off. This keeps 62 bits and whether any more follow.
fn nearest_float(value: &RBig) -> f64 {
    let (top, bottom) = (value.numerator().unsigned_abs(), value.denominator());
    let shift = 63 + bottom.bit_len() as isize - top.bit_len() as isize;
    let (top, bottom) = (top << shift.max(0) as usize, bottom << (-shift).max(0) as usize);
    let digits = u64::try_from(&top / &bottom).unwrap_or(u64::MAX) | u64::from(!(top % bottom).is_zero());
    let size = libm::scalbn(digits as f64, -shift as i32);
    if *value < RBig::ZERO { -size } else { size }
}

/// 2^`bits` · asin √`share` by its power series, which gains a bit or more per term for a share up to 1/2.
fn asin_sqrt_fixed(share: &RBig, bits: usize) -> UBig {
    let (top, bottom) = (share.numerator().unsigned_abs(), share.denominator());
    let mut power = ((&top << (2 * bits)) / bottom).sqrt();
    let mut sum = UBig::ZERO;
    let mut odd = 1u64;
    while !power.is_zero() {
        sum += &power / odd;
        power = power * &top * odd / (bottom * (odd + 1));
        odd += 2;
    }
    sum
}

impl Add for &Angle {
    type Output = Angle;

    fn add(self, other: &Angle) -> Angle {
        let (mut sum, other) = (self.0.terms.clone(), &other.0.terms);
        sum.pi += &other.pi;
        sum.radians += &other.radians;
        for (share, weight) in &other.arcsines {
            match sum.arcsines.binary_search_by(|(known, _)| known.cmp(share)) {
                Ok(at) => sum.arcsines[at].1 += weight,
                Err(at) => sum.arcsines.insert(at, (share.clone(), weight.clone())),
            }
        }
        sum.arcsines.retain(|(_, weight)| !weight.is_zero());
        Angle::new(sum)
    }
}

impl Neg for &Angle {
    type Output = Angle;

    fn neg(self) -> Angle {
        let opposite = self.scaled(&RBig::NEG_ONE);
        if let Some(value) = self.0.nearest.get() {
            opposite.0.nearest.get_or_init(|| 0.0 - value);
        }
        opposite
    }
}

impl Sub for &Angle {
    type Output = Angle;

    fn sub(self, other: &Angle) -> Angle {
        self + &-other
    }
}

impl PartialEq for Angle {
    fn eq(&self, other: &Self) -> bool {
        self.0.terms == other.0.terms
    }
}

impl Eq for Angle {}

impl Hash for Angle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.terms.hash(state);
    }
}

impl std::fmt::Debug for Angle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.value().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pi_has_its_published_digits() {
        let digits = (Angle::pi(1, 1).fixed(200) * IBig::from(10).pow(50)) >> 200;
        assert_eq!(digits.to_string(), "314159265358979323846264338327950288419716939937510");
    }

    #[test]
    fn probabilities_agree_with_floating_point_where_it_suffices() {
        for (part, whole) in [(0u32, 5u32), (1, 3), (2, 3), (1, 2), (3, 4), (7, 7), (1, 1000)] {
            let expected = 2.0 * (f64::from(part) / f64::from(whole)).sqrt().asin();
            assert!((Angle::for_probability(part, whole).value() - expected).abs() < 1e-15);
        }
    }

    #[test]
    fn a_tiny_angle_keeps_its_relative_precision() {
        let angle = Angle::for_probability(9u8, (UBig::ONE << 128) + 9u8);
        assert_eq!(angle.value(), 6.0 * 2f64.powi(-64));
    }

    #[test]
    fn a_decimal_becomes_the_float_that_it_parses_to() {
        let exact = RBig::from_parts(IBig::from(-544765575103181i64), UBig::from(10u8).pow(26));
        assert_eq!(Angle::linear(RBig::ZERO, exact).value(), -5.44765575103181e-12);
        assert_eq!(Angle::pi(-1, 100).to_decimal(20), "-0.03141592653589793238");
    }

    #[test]
    fn a_huge_angle_keeps_its_place_in_the_period() {
        let third = Angle::pi(1, 3);
        assert_eq!((&Angle::pi(4_000_000_000_000_000_000, 1) + &third).value(), third.value());
        // The platform's sine reduces its argument exactly.
        assert!((Angle::radians(1e300).value().sin() - 1e300f64.sin()).abs() < 1e-14);
    }

    #[test]
    fn sums_cancel_exactly() {
        let (third, two_thirds) = (Angle::for_probability(1u8, 3u8), Angle::for_probability(2u8, 3u8));
        assert_eq!((&third + &two_thirds).quarter_pis(), Some(4));
        assert!((&third - &third).is_zero());
        assert_eq!(Angle::pi(-1, 4).quarter_pis(), Some(15));
        assert_eq!(third.quarter_pis(), None);
    }
}
