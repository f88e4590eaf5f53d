//! Fixed-point real numbers. All of the search is integer arithmetic, so it is the same on every machine.

use crate::circuit::Angle;
use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::LazyLock;

/// `scaled` / 2^`bits`. Both sides of an operation have the same `bits`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Real {
    scaled: IBig,
    bits: usize,
}

/// A point of the plane, or a complex number.
pub type Pair = [Real; 2];

impl Real {
    pub fn integer(value: impl Into<IBig>, bits: usize) -> Self {
        Self { scaled: value.into() << bits, bits }
    }

    pub fn float(value: f64, bits: usize) -> Self {
        Self { scaled: Angle::radians(value).fixed(bits), bits }
    }

    /// The angle, reduced to [−π, π].
    pub fn reduced(angle: &Angle, bits: usize) -> Self {
        let scaled = angle.fixed(bits);
        let extra = (&scaled).unsigned_abs().bit_len().saturating_sub(bits);
        let wide = Self { scaled: scaled << extra, bits: bits + extra };
        let turn = Self::pi(wide.bits).shifted(1);
        Self { scaled: (&wide - &turn.times(&(&wide / &turn).round())).scaled >> extra, bits }
    }

    pub fn pi(bits: usize) -> Self {
        const KEPT_BITS: usize = 2400;
        static KEPT: LazyLock<IBig> = LazyLock::new(|| Angle::pi(1, 1).fixed(KEPT_BITS));
        let scaled = KEPT_BITS.checked_sub(bits).map_or_else(|| Angle::pi(1, 1).fixed(bits), |spare| &*KEPT >> spare);
        Self { scaled, bits }
    }

    pub fn bits(&self) -> usize {
        self.bits
    }

    pub fn times(&self, factor: &IBig) -> Self {
        Self { scaled: &self.scaled * factor, bits: self.bits }
    }

    /// This number times 2^`exponent`.
    pub fn shifted(&self, exponent: isize) -> Self {
        let by = exponent.unsigned_abs();
        Self { scaled: if exponent < 0 { &self.scaled >> by } else { &self.scaled << by }, bits: self.bits }
    }

    pub fn abs(&self) -> Self {
        Self { scaled: (&self.scaled).unsigned_abs().into(), bits: self.bits }
    }

    pub fn is_positive(&self) -> bool {
        self.scaled > IBig::ZERO
    }

    /// The root of the absolute value.
    pub fn sqrt(&self) -> Self {
        Self { scaled: ((&self.scaled).unsigned_abs() << self.bits).sqrt().into(), bits: self.bits }
    }

    pub fn floor(&self) -> IBig {
        &self.scaled >> self.bits
    }

    pub fn ceil(&self) -> IBig {
        -(-self).floor()
    }

    pub fn round(&self) -> IBig {
        (self.shifted(1).floor() + IBig::ONE) >> 1
    }

    /// log₂ of the absolute value, to within 1.
    pub fn log2(&self) -> isize {
        (&self.scaled).unsigned_abs().bit_len() as isize - self.bits as isize
    }

    pub fn to_f64(&self) -> f64 {
        RBig::from_parts(self.scaled.clone(), UBig::ONE << self.bits).to_f64().value()
    }

    /// The cosine and sine, by their power series.
    pub fn cis(&self) -> Pair {
        let mut sums = [Self::integer(0, self.bits), Self::integer(0, self.bits)];
        let mut term = Self::integer(1, self.bits);
        let mut order = 0usize;
        while !term.scaled.is_zero() {
            let sum = &mut sums[order % 2].scaled;
            if order % 4 < 2 {
                *sum += &term.scaled;
            } else {
                *sum -= &term.scaled;
            }
            order += 1;
            term = &term * self;
            term.scaled /= order;
        }
        sums
    }
}

pub fn dot(a: &Pair, b: &Pair) -> Real {
    &(&a[0] * &b[0]) + &(&a[1] * &b[1])
}

pub fn cross(a: &Pair, b: &Pair) -> Real {
    &(&a[0] * &b[1]) - &(&a[1] * &b[0])
}

/// conj(a)·b
pub fn relative(a: &Pair, b: &Pair) -> Pair {
    [dot(a, b), cross(a, b)]
}

impl Add for &Real {
    type Output = Real;

    fn add(self, other: &Real) -> Real {
        Real { scaled: &self.scaled + &other.scaled, bits: self.bits }
    }
}

impl Sub for &Real {
    type Output = Real;

    fn sub(self, other: &Real) -> Real {
        Real { scaled: &self.scaled - &other.scaled, bits: self.bits }
    }
}

impl Mul for &Real {
    type Output = Real;

    fn mul(self, other: &Real) -> Real {
        Real { scaled: (&self.scaled * &other.scaled) >> self.bits, bits: self.bits }
    }
}

impl Div for &Real {
    type Output = Real;

    fn div(self, other: &Real) -> Real {
        Real { scaled: (&self.scaled << self.bits) / &other.scaled, bits: self.bits }
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real { scaled: -&self.scaled, bits: self.bits }
    }
}
