//! Isometries with few columns, by Householder reflections.

use super::linalg::{Matrix, completed, diagonal, require_orthonormal_columns};
use super::rounding::NOISE;
use super::{prepare_state, shannon};
use crate::circuit::{Angle, Builder, Gate, Qubit};
use crate::error::{Result, bail};
use num_complex::Complex64;

const MOST_QUBITS: usize = 10;

/// |k⟩ → column k of `columns`, with its phase, for each k below their number. `qubits[0]` is the lowest bit.
///
/// On n qubits each column takes about 4·2^n rotations and as many CX, or half of that if it is real.
pub fn isometry(b: &mut Builder, qubits: &[Qubit], columns: &Matrix) -> Result<()> {
    let (size, count) = columns.shape();
    if qubits.len() > MOST_QUBITS {
        bail!("an isometry on {} qubits is past the limit of {MOST_QUBITS}", qubits.len());
    }
    if size != 1 << qubits.len() || !(1..=1 << shannon::MOST_QUBITS).contains(&count) {
        bail!(
            "an isometry on {} qubits has {} rows and 1 to {} columns, but the matrix is {size}×{count}",
            qubits.len(),
            1 << qubits.len(),
            1 << qubits.len().min(shannon::MOST_QUBITS)
        );
    }
    require_orthonormal_columns(columns)?;
    if count == 1 {
        b.charge((columns.norm() - 1.0).abs());
        prepare_state(b, qubits, columns.as_slice());
        return Ok(());
    }
    // From here on, a whole unitary is the shorter circuit.
    if qubits.len() <= shannon::MOST_QUBITS && 8 * count >= size {
        let unitary = completed(columns);
        b.charge((unitary.columns(0, count) - columns).norm());
        return shannon::unitary(b, qubits, &unitary);
    }

    let mut rest = columns.clone();
    let mut mirrors = Vec::new();
    for k in 0..count {
        let mut mirror = rest.column(k).into_owned();
        if mirror.iter().enumerate().any(|(row, entry)| row != k && entry.norm() >= NOISE) {
            // Adding with the entry's own phase cannot cancel.
            let pivot = mirror[k];
            mirror[k] += if pivot == Complex64::ZERO { Complex64::ONE } else { pivot / pivot.norm() };
            mirror.normalize_mut();
            rest -= &mirror * mirror.ad_mul(&rest).scale(2.0);
            mirrors.push(mirror);
        }
    }
    let inputs = count.next_power_of_two();
    let phases = diagonal((0..inputs).map(|k| Complex64::cis(if k < count { rest[(k, k)].arg() } else { 0.0 })));
    b.charge((rest - phases.clone().resize(size, count, Complex64::ZERO)).norm() + 8.0 * count as f64 * f64::EPSILON);
    shannon::unitary(b, &qubits[..inputs.ilog2() as usize], &phases)?;
    let zeros: Vec<(Qubit, bool)> = qubits.iter().map(|&qubit| (qubit, false)).collect();
    for mirror in mirrors.iter().rev() {
        b.within(
            |b| b.adjoint(|b| prepare_state(b, qubits, mirror.as_slice())),
            |b| b.controlled_on(&zeros, |b| b.rotate(Gate::GlobalPhase, Angle::pi(1, 1), &[])),
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{random_state, run_dense, seeded};

    fn check(qubits: usize, columns: &Matrix) {
        let mut b = Builder::new();
        let register = Vec::from_iter(b.register(qubits).iter());
        isometry(&mut b, &register, columns).unwrap();
        let block = b.finish("isometry");
        let input = &random_state(&mut seeded(22), qubits)[..columns.ncols()];
        let output = Matrix::from_vec(1 << block.width(), 1, run_dense(&block, input));
        let expected = columns * Matrix::from_column_slice(input.len(), 1, input);
        let distance = (expected.resize_vertically(output.nrows(), Complex64::ZERO) - output).norm();
        assert!(distance <= block.error() + 1e-15 && block.error() < 1e-10);
    }

    #[test]
    fn each_basis_state_becomes_its_column() {
        let mut rng = seeded(23);
        for (qubits, count) in [(1, 2), (3, 1), (3, 5), (5, 3), (7, 2)] {
            let entries = (0..count).flat_map(|_| random_state(&mut rng, qubits));
            check(qubits, &Matrix::from_iterator(1 << qubits, count, entries).qr().q());
        }
        check(5, &Matrix::from_fn(32, 3, |row, column| Complex64::I * f64::from(row == [0, 17, 1][column])));
    }

    #[test]
    fn other_matrices_are_refused() {
        let refusal = |matrix: Matrix| isometry(&mut Builder::new(), &[0, 1], &matrix).unwrap_err().to_string();
        assert!(refusal(Matrix::identity(8, 2)).contains("4 rows"));
        assert!(refusal(Matrix::from_element(4, 2, 0.5.into())).contains("not orthonormal"));
    }
}
