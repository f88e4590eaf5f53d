//! Solving t·conj(t) = ξ in Z[ω].

use super::factor::prime_factors;
use super::ring::{element, unit};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};
use rsgridsynth::ring::ZOmega;

/// A solution for ξ in Z[√2], or `None` if there is none or ξ is not easy to factor.
pub fn solve(xi: &ZOmega) -> Option<ZOmega> {
    if *xi == IBig::ZERO {
        return Some(xi.clone());
    }
    // ξ and ξ• are both squared lengths, and the odd part of a norm from Z[ω] is 1 mod 8.
    let norm = UBig::try_from(xi.d.pow(2) - xi.c.pow(2) * 2u8).ok().filter(|_| xi.d > IBig::ZERO)?;
    if (&norm >> norm.trailing_zeros()?) % 8u8 != 1 {
        return None;
    }
    let primes = prime_factors(norm.clone())?;
    if primes.iter().any(|p| p % 8u8 == 7 && !(&norm % p.sqr()).is_zero()) {
        return None;
    }
    let (mut t, mut rest) = (element([1, 0, 0, 0]), xi.clone());
    for p in &primes {
        let prime = prime_above(p)?;
        for factor in [&prime, prime.conj_sq2()] {
            let square = factor * factor.conj();
            while let Some(quotient) = divide(&rest, &square) {
                (t, rest) = (&t * factor, quotient);
            }
        }
    }
    if !rest.norm().is_one() {
        return None;
    }
    // What is left is a positive unit with a positive conjugate: an even power of λ.
    while !rest.c.is_zero() {
        let step = if rest.c > IBig::ZERO { 1 } else { -1 };
        (t, rest) = (&t * &unit(step), &rest * &unit(-2 * step));
    }
    Some(t)
}

fn divide(dividend: &ZOmega, divisor: &ZOmega) -> Option<ZOmega> {
    let (quotient, remainder) = dividend.divmod(divisor);
    (remainder == IBig::ZERO).then_some(quotient)
}

/// A prime of Z[ω] that divides `p`: gcd(p, h + r), where h is an integer that behaves modulo p as r does.
fn prime_above(p: &UBig) -> Option<ZOmega> {
    let ring = ConstDivisor::new(p.clone());
    let (two, minus_one) = (ring.reduce(2u8), -ring.reduce(1u8));
    let (h, r) = match p % 8u8 {
        1 => {
            let mut eighth_roots = (3..200u8).map(|base| ring.reduce(base).pow(&(p >> 3)));
            (eighth_roots.find(|root| root.sqr().sqr() == minus_one)?, [0, 1, 0, 0])
        }
        3 => ((-two).pow(&((p + 1u8) >> 2)), [0, 1, 0, 1]),
        5 => (two.pow(&(p >> 2)), [0, 0, 1, 0]),
        7 => (two.pow(&((p + 1u8) >> 2)), [0, 1, 0, -1]),
        _ => return Some(element([1, 1, 0, 0])),
    };
    let (mut a, mut b) = (ZOmega::from_int(p.clone().into()), IBig::from(h.residue()) + element(r));
    while b != IBig::ZERO {
        let remainder = a.divmod(&b).1;
        (a, b) = (b, remainder);
    }
    // A unit means that p only seemed prime.
    (!a.norm().is_one()).then_some(a)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::seeded;
    use rand::Rng;

    #[test]
    fn small_squared_lengths_are_solved() {
        let mut rng = seeded(5);
        for _ in 0..500 {
            let t = element([(); 4].map(|()| rng.random_range(-9..=9)));
            let xi = &t * t.conj();
            let found = solve(&xi).unwrap();
            assert_eq!(&found * found.conj(), xi);
        }
    }

    #[test]
    fn other_numbers_are_refused() {
        // 7 = (3 + √2)(3 − √2), and both factors stay prime in Z[ω].
        for xi in [[7, 0, 0, 0], [3, 1, 0, -1], [-1, 0, 0, 0], [1, 1, 0, -1]] {
            assert_eq!(solve(&element(xi)), None);
        }
    }
}
