//! Matrix factorisations by Jacobi rotations. They stay accurate on repeated eigenvalues, and leave alone what is
//! already diagonal, so that a structured matrix has structured factors.

use crate::error::{Result, bail};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

pub type Matrix = DMatrix<Complex64>;

/// Jacobi sweeps converge quadratically, in about ten.
const MOST_SWEEPS: usize = 60;
/// A matrix this near to a unitary is taken as that unitary typed with few digits.
const UNITARY_TOLERANCE: f64 = 1e-3;

/// The unitary nearest to `matrix`, and the operator-norm distance between them.
pub fn nearest_unitary(matrix: &Matrix) -> Result<(Matrix, f64)> {
    if !matrix.is_square() {
        bail!("the matrix is not square: it is {}×{}", matrix.nrows(), matrix.ncols());
    }
    if !matrix.iter().all(|entry| entry.is_finite()) {
        bail!("the matrix has an entry that is NaN or infinite");
    }
    if let Some(entry) = matrix.iter().find(|entry| entry.norm() > 2.0) {
        bail!("the matrix is not unitary: it has an entry of size {:.3e}", entry.norm());
    }
    let (unitary, singular_values) = polar(matrix);
    let distance = singular_values.iter().map(|value| (value - 1.0).abs()).fold(0.0, f64::max);
    if distance > UNITARY_TOLERANCE {
        bail!(
            "the matrix is not unitary: the nearest unitary is {distance:.3e} away, and at most {UNITARY_TOLERANCE} is accepted"
        );
    }
    Ok((unitary, distance))
}

/// Refuses columns that are further from orthonormal than rounding explains.
pub fn require_orthonormal_columns(matrix: &Matrix) -> Result<()> {
    let defect = (matrix.ad_mul(matrix) - Matrix::identity(matrix.ncols(), matrix.ncols())).norm();
    if defect.is_nan() || defect > 1e-9 {
        bail!("the columns of the matrix are not orthonormal: their inner products are off by {defect:.3e}");
    }
    Ok(())
}

/// A unitary U for which `matrix`·U† is positive semidefinite, and the singular values.
pub fn polar(matrix: &Matrix) -> (Matrix, Vec<f64>) {
    let size = matrix.nrows();
    let (mut columns, mut right) = (matrix.clone(), Matrix::identity(size, size));
    sweep(size, |p, q| {
        let (first, second) = (columns.column(p).norm_squared(), columns.column(q).norm_squared());
        let overlap = columns.column(p).dotc(&columns.column(q));
        // Columns that are orthogonal but for rounding must not be mixed: with equal lengths the angle would be large.
        let skewed = overlap.norm() > 4.0 * f64::EPSILON * (first * second).sqrt() && first.min(second) > 1e-32;
        if skewed {
            let turn = Turn::diagonalising(first - second, overlap);
            turn.mix_columns(&mut columns, p, q);
            turn.mix_columns(&mut right, p, q);
        }
        skewed
    });
    let singular_values: Vec<f64> = columns.column_iter().map(|column| column.norm()).collect();
    (completed(&columns) * right.adjoint(), singular_values)
}

/// A unitary whose columns point along the orthogonal columns of `given`, where these are not zero.
fn completed(given: &Matrix) -> Matrix {
    let size = given.nrows();
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by(|&a, &b| given.column(b).norm().total_cmp(&given.column(a).norm()));
    let mut unitary = Matrix::zeros(size, size);
    for at in order {
        let mut column: DVector<Complex64> = given.column(at).into();
        if column.norm() < 1e-15 {
            // The basis vector that the other columns cover least; the one on the diagonal if it is about as good.
            let covered = |row: usize| unitary.row(row).norm_squared() - if row == at { 1e-6 } else { 0.0 };
            column.fill(Complex64::ZERO);
            column[(0..size).min_by(|&a, &b| covered(a).total_cmp(&covered(b))).unwrap_or(at)] = Complex64::ONE;
        }
        for _ in 0..2 {
            column = (&column - &unitary * unitary.ad_mul(&column)).normalize();
        }
        unitary.set_column(at, &column);
    }
    unitary
}

/// V and d with `unitary` = V·diag(d)·V†. If `symmetric` states that the matrix equals its transpose, V is real and has
/// determinant 1.
pub fn eigen(unitary: &Matrix, symmetric: bool) -> (Matrix, Vec<Complex64>) {
    let size = unitary.nrows();
    let (mut rest, mut vectors) = (unitary.clone(), Matrix::identity(size, size));
    // The Hermitian part of e^{iα}·U always converges, but cannot tell apart eigenvalues that mirror each other. The
    // second round finishes those, with the best α for each pair.
    for fixed_phase in [Some(Complex64::cis(1.0)), None] {
        sweep(size, |p, q| {
            let (upper, lower, gap) = (rest[(p, q)], rest[(q, p)], rest[(p, p)] - rest[(q, q)]);
            let phase = fixed_phase.unwrap_or_else(|| Complex64::cis(-(gap * gap + 4.0 * upper * lower).arg() / 2.0));
            let mut coupling = (phase * upper + (phase * lower).conj()) / 2.0;
            if symmetric {
                coupling.im = 0.0;
            }
            let coupled = coupling.norm() > 4.0 * f64::EPSILON;
            if coupled {
                let turn = Turn::diagonalising((phase * gap).re, coupling);
                turn.mix_columns(&mut vectors, p, q);
                turn.mix_columns(&mut rest, p, q);
                turn.mix_rows(&mut rest, p, q);
            }
            coupled
        });
    }
    (vectors, rest.diagonal().iter().map(|value| value / value.norm()).collect())
}

/// Visits all pairs of indices, until `improve` changes none.
fn sweep(size: usize, mut improve: impl FnMut(usize, usize) -> bool) {
    for _ in 0..MOST_SWEEPS {
        let pairs = (0..size).flat_map(|p| (p + 1..size).map(move |q| (p, q)));
        if pairs.filter(|&(p, q)| improve(p, q)).count() == 0 {
            return;
        }
    }
}

/// The matrix [[cos, −conj(sin)], [sin, cos]].
struct Turn {
    cos: f64,
    sin: Complex64,
}

impl Turn {
    /// The least turn that diagonalises the Hermitian matrix [[`gap`, `coupling`], [conj(`coupling`), 0]].
    fn diagonalising(gap: f64, coupling: Complex64) -> Self {
        let tan = 2.0 * coupling.conj() / (gap + (gap * gap + 4.0 * coupling.norm_sqr()).sqrt().copysign(gap));
        let cos = (1.0 + tan.norm_sqr()).sqrt().recip();
        Self { cos, sin: tan * cos }
    }

    fn mix_columns(&self, matrix: &mut Matrix, p: usize, q: usize) {
        for row in 0..matrix.nrows() {
            let (a, b) = (matrix[(row, p)], matrix[(row, q)]);
            (matrix[(row, p)], matrix[(row, q)]) = (a * self.cos + b * self.sin, b * self.cos - a * self.sin.conj());
        }
    }

    /// Multiplies by the adjoint from the left.
    fn mix_rows(&self, matrix: &mut Matrix, p: usize, q: usize) {
        for column in 0..matrix.ncols() {
            let (a, b) = (matrix[(p, column)], matrix[(q, column)]);
            (matrix[(p, column)], matrix[(q, column)]) =
                (a * self.cos + b * self.sin.conj(), b * self.cos - a * self.sin);
        }
    }
}

pub fn diagonal(entries: impl IntoIterator<Item = Complex64>) -> Matrix {
    Matrix::from_diagonal(&DVector::from_vec(entries.into_iter().collect()))
}

/// A seeded unitary with no structure.
#[cfg(test)]
pub fn random_unitary(rng: &mut impl rand::Rng, qubits: usize) -> Matrix {
    Matrix::from_vec(1 << qubits, 1 << qubits, crate::circuit::testing::random_state(rng, 2 * qubits)).qr().q()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::seeded;

    #[test]
    fn repeated_and_mirrored_eigenvalues_are_separated() {
        let basis = random_unitary(&mut seeded(11), 3);
        let phases = [0.0, 0.0, 0.0, 1e-9, -0.5, -1.5, 3.0, 3.0];
        let shift = Matrix::from_fn(8, 8, |row, column| f64::from(row == (column + 1) % 8).into());
        for unitary in [&basis * diagonal(phases.map(Complex64::cis)) * basis.adjoint(), shift] {
            let (vectors, values) = eigen(&unitary, false);
            assert!((&vectors * diagonal(values) * vectors.adjoint() - unitary).norm() < 3e-14);
        }
    }

    #[test]
    fn six_digits_give_the_nearest_unitary() {
        let exact = random_unitary(&mut seeded(12), 4);
        let typed = exact.map(|z| Complex64::new((z.re * 1e6).round(), (z.im * 1e6).round()) / 1e6);
        let (unitary, distance) = nearest_unitary(&typed).unwrap();
        assert!((unitary.adjoint() * &unitary - Matrix::identity(16, 16)).norm() < 1e-13);
        assert!(((&unitary - &typed).singular_values().max() - distance).abs() < 1e-13);
        assert!(distance <= (exact - typed).singular_values().max());
    }

    #[test]
    fn other_matrices_are_refused() {
        let refusal =
            |rows, entry: f64| nearest_unitary(&Matrix::from_element(rows, 2, entry.into())).unwrap_err().to_string();
        assert!(refusal(3, 0.5).contains("not square"));
        assert!(refusal(2, f64::NAN).contains("NaN"));
        assert!([0.0, 0.7, 1e200].iter().all(|&entry| refusal(2, entry).contains("not unitary")));
    }
}
