//! Two-qubit unitaries in the fewest CX, which is at most three.
//!
//! In the magic basis, products of one-qubit gates are the real rotations. So two unitaries of determinant 1 differ by
//! one-qubit gates exactly when their UᵀU have the same spectrum. The spectrum picks a core circuit, and the
//! eigenvectors give the gates around it.

use super::gates::{Gates, matrix_of, one_qubit, plain, rotation};
use super::structure::factor;
use crate::circuit::{Gate, Qubit};
use crate::synthesis::linalg::{Matrix, diagonal, eigen};
use crate::synthesis::rounding::NOISE;
use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

/// Spectra this close are taken as equal.
const SPECTRUM_TOLERANCE: f64 = 10.0 * NOISE;

/// `matrix`, up to a phase.
pub fn synthesise(matrix: &Matrix, qubits: [Qubit; 2]) -> Gates {
    let (vectors, spectrum) = invariants(matrix);
    let mut best: Option<(f64, Gates, Matrix)> = None;
    for core in cores(&spectrum, qubits) {
        let (core_vectors, core_spectrum) = invariants(&matrix_of(&core, &qubits));
        let (mismatch, order) = matching(&spectrum, &core_spectrum);
        if best.as_ref().is_none_or(|(least, ..)| mismatch < *least) {
            best = Some((mismatch, core, core_vectors.select_columns(&order)));
        }
        if mismatch < SPECTRUM_TOLERANCE {
            break;
        }
    }
    let (_, core, mut core_vectors) = best.expect("there are cores");
    if core_vectors.determinant().re < 0.0 {
        core_vectors.column_mut(0).neg_mut();
    }
    let local = |matrix: &Matrix| [0, 1].map(|bit| one_qubit(&factor(matrix, 1 << bit), qubits[bit])).concat();
    let gates = [local(&(magic() * core_vectors * vectors.transpose() * magic().adjoint())), core].concat();
    let after = local(&(matrix * matrix_of(&gates, &qubits).adjoint()));
    [gates, after].concat()
}

/// A diagonal D for which D·`matrix` needs two CX only: it makes the trace of UᵀU real.
pub fn saving_diagonal(matrix: &Matrix) -> Matrix {
    let unitary = in_magic_basis(matrix);
    let square = &unitary * unitary.transpose();
    let (even, odd) = (square[(0, 0)] + square[(1, 1)], square[(2, 2)] + square[(3, 3)]);
    let angle = (-(even + odd).im).atan2((even - odd).re) / 2.0;
    diagonal([angle, -angle, -angle, angle].map(Complex64::cis))
}

/// Its columns are Bell states: first the two of even parity.
fn magic() -> Matrix {
    let (o, l, i) = (Complex64::ZERO, Complex64::ONE, Complex64::I);
    Matrix::from_row_slice(4, 4, &[l, i, o, o, o, o, i, l, o, o, i, -l, l, -i, o, o]).scale(FRAC_1_SQRT_2)
}

fn in_magic_basis(matrix: &Matrix) -> Matrix {
    magic().adjoint() * matrix * magic() * Complex64::cis(-matrix.determinant().arg() / 4.0)
}

/// The eigenvectors and eigenvalues of UᵀU.
fn invariants(matrix: &Matrix) -> (Matrix, Vec<Complex64>) {
    let unitary = in_magic_basis(matrix);
    eigen(&(unitary.transpose() * unitary), true)
}

/// Circuits that may have this spectrum, the cheapest first. One of the last two always has.
fn cores(spectrum: &[Complex64], [low, high]: [Qubit; 2]) -> [Gates; 5] {
    // The unitary is exp(i(aXX + bYY + cZZ)/2) but for one-qubit gates, which can also permute a, b and c, negate two
    // of them, or add π to one.
    let mut angles = [(0, 1), (0, 2), (1, 2)].map(|(i, j)| (spectrum[i].arg() + spectrum[j].arg()) / 2.0);
    angles = angles.map(|angle| angle - PI * (angle / PI).round());
    angles.sort_by(|a, b| b.abs().total_cmp(&a.abs()));
    let [a, b, c] = angles;
    let (up, down) = (|| Some(plain(Gate::Cx, &[low, high])), || Some(plain(Gate::Cx, &[high, low])));
    let three = |c: f64| {
        let [a, b, c] = [a, b, c].map(|angle| angle + FRAC_PI_2);
        vec![down(), rotation(Gate::Rz, a, low), rotation(Gate::Ry, b, high), up(), rotation(Gate::Ry, c, high), down()]
    };
    let two = vec![up(), rotation(Gate::Rx, b, low), rotation(Gate::Rz, a, high), up()];
    [vec![], vec![up()], two, three(c), three(-c)].map(|gates| gates.into_iter().flatten().collect())
}

/// The order of `theirs` that is nearest to `ours` or to its negative, and the distance. The sign is the freedom left
/// by making the determinant 1.
fn matching(ours: &[Complex64], theirs: &[Complex64]) -> (f64, [usize; 4]) {
    let tuples = (0..256).map(|digits: usize| [6, 4, 2, 0].map(|shift| digits >> shift & 3));
    let mut best = (f64::INFINITY, [0, 1, 2, 3]);
    for order in tuples.filter(|order| (0..4).all(|index| order.contains(&index))) {
        for sign in [1.0, -1.0] {
            let distance = (0..4).map(|at| (ours[at] - theirs[order[at]] * sign).norm_sqr()).sum::<f64>().sqrt();
            if distance < best.0 - f64::EPSILON {
                best = (distance, order);
            }
        }
    }
    best
}
