//! Gauss–Legendre rules, and orthonormal polynomials on their nodes.

use nalgebra::{DMatrix, DVector};
use std::f64::consts::PI;

/// A rule that averages polynomials in x = cos β, of degree below twice its size, exactly over the sphere.
pub struct Rule {
    /// β at each node.
    pub angles: Vec<f64>,
    /// They add up to 1.
    pub weights: Vec<f64>,
}

impl Rule {
    pub fn new(size: usize) -> Self {
        let order = size as f64;
        // The Legendre polynomial of degree `size` at cos β, and its derivative by β.
        let legendre = |beta: f64| {
            let (sin, cos) = libm::sincos(beta);
            let (previous, value) = (1..size).map(|k| k as f64).fold((1.0, cos), |(previous, value), k| {
                (value, ((2.0 * k + 1.0) * cos * value - k * previous) / (k + 1.0))
            });
            (value, order * (cos * value - previous) / sin)
        };
        let root = |at: usize| {
            let guess = PI * (at as f64 + 0.75) / (order + 0.5);
            (0..8).fold(guess, |beta, _| beta - legendre(beta).0 / legendre(beta).1)
        };
        let angles: Vec<f64> = (0..size).map(root).collect();
        Self { weights: angles.iter().map(|&beta| legendre(beta).1.powi(-2)).collect(), angles }
    }

    /// Column s holds √weight · sin^a(β/2) · cos^b(β/2) · p_s(cos β) at each node, where the polynomial p_s has degree
    /// s and a positive leading coefficient, and the `count` columns are orthonormal. These are Wigner's d-functions.
    pub fn orthonormal(&self, [a, b]: [usize; 2], count: usize) -> DMatrix<f64> {
        let envelope = |(beta, weight): (&f64, &f64)| {
            weight.sqrt() * libm::sin(beta / 2.0).powi(a as i32) * libm::cos(beta / 2.0).powi(b as i32)
        };
        let mut columns = DMatrix::zeros(self.angles.len(), count);
        let mut column = DVector::from_vec(self.angles.iter().zip(&self.weights).map(envelope).collect());
        for degree in 0..count {
            for _ in 0..2 {
                column = (&column - &columns * columns.tr_mul(&column)).normalize();
            }
            columns.set_column(degree, &column);
            column.iter_mut().zip(&self.angles).for_each(|(entry, &beta)| *entry *= libm::cos(beta));
        }
        columns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_average_powers_exactly() {
        for size in [1, 2, 4, 8, 16] {
            let rule = Rule::new(size);
            for power in 0..2 * size as i32 {
                let mean: f64 = rule.angles.iter().zip(&rule.weights).map(|(beta, w)| w * beta.cos().powi(power)).sum();
                assert!((mean - if power % 2 == 0 { 1.0 / f64::from(power + 1) } else { 0.0 }).abs() < 2e-15);
            }
        }
    }
}
