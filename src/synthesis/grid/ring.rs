//! The ring Z[ω], with ω = e^{iπ/4}, and its subring Z[√2]. The conjugate u• of u has −√2 for √2.

use super::real::{Pair, Real};
use dashu_int::IBig;
use rsgridsynth::ring::ZOmega;

/// The element with these coefficients of 1, ω, ω² and ω³.
pub fn element([d, c, b, a]: [i8; 4]) -> ZOmega {
    ZOmega::new(a.into(), b.into(), c.into(), d.into())
}

/// `whole` + `roots`·√2
pub fn root_two(whole: IBig, roots: IBig) -> ZOmega {
    ZOmega::new(-&roots, IBig::ZERO, roots, whole)
}

/// λ^`exponent`, for the unit λ = 1 + √2.
pub fn unit(exponent: isize) -> ZOmega {
    let (mut whole, mut roots) = (IBig::ONE, IBig::ZERO);
    for _ in 0..exponent.abs() {
        (whole, roots) = (&whole + &roots * 2u8, whole + roots);
    }
    // 1/λ = −λ•
    match (exponent < 0, exponent % 2 == 0) {
        (false, _) => root_two(whole, roots),
        (true, true) => root_two(whole, -roots),
        (true, false) => root_two(-whole, roots),
    }
}

/// The n for which λ^n is nearest to 2^(`numerator`/`denominator`).
pub fn unit_exponent(numerator: isize, denominator: isize) -> isize {
    const LOG2_LAMBDA: f64 = 1.271_553_303_163_612;
    (numerator as f64 / denominator as f64 / LOG2_LAMBDA).round() as isize
}

/// Whether 1 + ω divides `u`.
pub fn has_factor_delta(u: &ZOmega) -> bool {
    u.residue().count_ones().is_multiple_of(2)
}

pub fn has_factor_root_two(u: &ZOmega) -> bool {
    u.residue() >> 2 == u.residue() & 3
}

/// Evaluates ring elements at one precision.
pub struct Embedding {
    pub root_half: Real,
}

impl Embedding {
    pub fn new(bits: usize) -> Self {
        Self { root_half: Real::integer(2, bits).sqrt().shifted(-1) }
    }

    pub fn integer(&self, value: impl Into<IBig>) -> Real {
        Real::integer(value, self.root_half.bits())
    }

    /// √2^`exponent`
    pub fn root_two_power(&self, exponent: usize) -> Real {
        let odd = if exponent % 2 == 1 { self.root_half.shifted(1) } else { self.integer(1) };
        odd.shifted(exponent as isize / 2)
    }

    /// u and u• as complex numbers.
    pub fn both(&self, u: &ZOmega) -> [Pair; 2] {
        let (re, im) = (self.integer(u.d.clone()), self.integer(u.b.clone()));
        let (more_re, more_im) = (self.root_half.times(&(&u.c - &u.a)), self.root_half.times(&(&u.c + &u.a)));
        [[&re + &more_re, &im + &more_im], [&re - &more_re, &im - &more_im]]
    }

    /// The element α of Z[√2] for which (α, α•) is near (x, y).
    pub fn nearest(&self, [x, y]: &Pair) -> ZOmega {
        root_two((x + y).shifted(-1).round(), (&(x - y) * &self.root_half).shifted(-1).round())
    }
}
