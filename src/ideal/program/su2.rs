//! A random unitary or state on one qubit, for far more queries than sums over monomials allow.
//!
//! U = e^{iγ}·[[a, −b̄], [b, ā]] and φ = (a, b), with a = √t·e^{iα} and b = √(1−t)·e^{iβ}. Here t, α, β and γ are
//! uniform, which gives the moments E |a|^{2j} |b|^{2k} = j! k! / (j + k + 1)!. Summing them over monomials of degree q
//! would lose q bits, so a polynomial is held by its frequencies in α, β and γ and its values at the Gauss nodes in t,
//! which reproduce those moments exactly. In that form all monomials are orthonormal.

use super::polynomial::{Bits, Factor, Layout, Monomial, Polynomial, Variable};
use nalgebra::DMatrix;

pub struct Su2 {
    /// The frequencies in α, β and γ, each plus `degree`.
    frequencies: [Bits; 3],
    node: Bits,
    degree: usize,
    weights: Vec<f64>,
    /// |a| and |b| at each node.
    moduli: [Vec<f64>; 2],
}

impl Su2 {
    /// For polynomials of up to this degree. Only a controlled query sees γ, so otherwise it takes no bits.
    pub fn new(degree: usize, controlled: bool, layout: &mut Layout) -> Option<Self> {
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
        let node = layout.number(count - 1)?;
        let [alpha, beta, gamma] = [true, true, controlled].map(|used| layout.number(usize::from(used) * 2 * degree));
        Some(Self { frequencies: [alpha?, beta?, gamma?], node, degree, weights, moduli })
    }

    pub fn mask(&self) -> Monomial {
        self.frequencies.iter().fold(self.node.mask(), |all, bits| all | bits.mask())
    }

    pub fn nodes(&self) -> usize {
        self.weights.len()
    }

    /// Writes a polynomial that has no higher bits in this form.
    pub fn embed(&self, constant: &Polynomial) -> Polynomial {
        let zero: Monomial = self.frequencies.iter().map(|bits| bits.unit() * self.degree as Monomial).sum();
        let at_node = |(node, weight): (Monomial, &f64)| {
            let (added, root) = (zero + node * self.node.unit(), weight.sqrt());
            constant.iter().map(move |(monomial, value)| (monomial + added, value * root))
        };
        (0..).zip(&self.weights).flat_map(at_node).collect()
    }

    /// a for index 0 and b for index 1, or its conjugate.
    pub fn amplitude(&self, index: usize, conjugated: bool) -> Variable<'_> {
        self.variable(index, signed(self.frequencies[index], conjugated))
    }

    /// An entry of U, or its conjugate.
    pub fn entry(&self, row: usize, column: usize, conjugated: bool) -> Factor<'_> {
        let own = signed(self.frequencies[row ^ column], (column == 1) != conjugated);
        let variable = self.variable(row ^ column, own.wrapping_add(signed(self.frequencies[2], conjugated)));
        Factor { scale: if (row, column) == (0, 1) { -1.0 } else { 1.0 }.into(), variables: [Some(variable), None] }
    }

    fn variable(&self, index: usize, shift: Monomial) -> Variable<'_> {
        Variable::AtNodes { shift, node: self.node, moduli: &self.moduli[index] }
    }
}

/// One step up or down.
fn signed(frequency: Bits, down: bool) -> Monomial {
    if down { frequency.unit().wrapping_neg() } else { frequency.unit() }
}
