//! A random unitary or state on one qubit, for far more queries than sums over monomials allow.
//!
//! Up to a phase that no program sees, U = [[a, −b̄], [b, ā]] and φ = (a, b), with a = √t·e^{iα} and b = √(1−t)·e^{iβ}.
//! Here t, α and β are uniform, which gives the moments E |a|^{2j} |b|^{2k} = j! k! / (j + k + 1)!. Summing them over
//! monomials of degree q would lose q bits, so a polynomial is held by its frequencies in α and β and its values at the
//! Gauss nodes in t, which reproduce those moments exactly. In that form all monomials are orthonormal.

use super::monomials::Part;
use super::reach::beyond;
use super::state::{Factor, Polynomial, Variable};
use crate::error::Result;
use nalgebra::DMatrix;
use num_complex::Complex64;

/// Both frequencies must fit one part of a monomial.
const MAX_DEGREE: usize = 127;

pub struct Su2 {
    /// The parts of a monomial that hold the pair of frequencies, and the node.
    frequencies: Part,
    node: Part,
    weights: Vec<f64>,
    /// |a| and |b| at each node.
    moduli: [Vec<f64>; 2],
    /// Where each pair of frequencies goes under a, ā, b and b̄.
    shifts: [Vec<u16>; 4],
}

impl Su2 {
    /// For polynomials of up to this degree.
    pub fn new(degree: usize, [frequencies, node]: [Part; 2]) -> Result<Self> {
        if degree > MAX_DEGREE {
            return Err(beyond(format_args!("its amplitudes have a degree above {MAX_DEGREE}")));
        }
        // Golub and Welsch: the nodes are the eigenvalues of the Legendre recurrence.
        let count = degree / 2 + 1;
        let recurrence = DMatrix::from_fn(count, count, |row, column| match row.max(column) as f64 {
            k if row.abs_diff(column) == 1 => k / (4.0 * k * k - 1.0).sqrt(),
            _ => 0.0,
        });
        let eigen = recurrence.symmetric_eigen();
        let weights = eigen.eigenvectors.row(0).iter().map(|first| first * first).collect();
        let moduli =
            [1.0, -1.0].map(|sign| eigen.eigenvalues.iter().map(|x| ((1.0 + sign * x) / 2.0).sqrt()).collect());
        let shifts = [256, -256, 1, -1].map(|step| (0..=u16::MAX).map(|pair| pair.wrapping_add_signed(step)).collect());
        Ok(Self { frequencies, node, weights, moduli, shifts })
    }

    /// Writes a polynomial that does not depend on a and b in this form.
    pub fn embed(&self, constant: &Polynomial) -> Polynomial {
        let at_node = |(node, weight): (u16, &f64)| {
            let root = weight.sqrt();
            constant
                .iter()
                .map(move |(m, value)| (m.with(self.frequencies, 0x8080).with(self.node, node), value * root))
        };
        (0..).zip(&self.weights).flat_map(at_node).collect()
    }

    /// a for index 0 and b for index 1, or its conjugate.
    pub fn variable(&self, index: usize, conjugated: bool) -> Variable<'_> {
        let places = &self.shifts[2 * index + usize::from(conjugated)];
        Variable { part: self.frequencies, places, moduli: Some((self.node, &self.moduli[index])) }
    }

    /// The entry of U, or of U†, in this row and column.
    pub fn entry(&self, row: usize, column: usize, inverse: bool) -> Factor<'_> {
        let (row, column) = if inverse { (column, row) } else { (row, column) };
        let scale = Complex64::from(if (row, column) == (0, 1) { -1.0 } else { 1.0 });
        Factor { scale, variables: [Some(self.variable(row ^ column, (column == 1) != inverse)), None] }
    }
}
