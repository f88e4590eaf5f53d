//! Unitaries in which nearly all eigenvalues are equal, such as reflections, in O(2^k) CX for each other eigenvalue.

use super::gates::{self, Gates};
use crate::circuit::{Gate, GateOp, Qubit};
use crate::synthesis::linalg::{Matrix, eigen};
use crate::synthesis::rounding::NOISE;
use crate::synthesis::state::Level;
use num_complex::Complex64;

/// `matrix` up to a phase, as one phase on each of its few exceptional eigenvectors, if there are few.
pub fn synthesise(matrix: &Matrix, qubits: &[Qubit]) -> Option<Gates> {
    let size = matrix.nrows();
    let most = size / 8;
    // With that few exceptions the trace is large. This saves a generic matrix from being diagonalised.
    if most == 0 || matrix.trace().norm() < (size - 2 * most) as f64 - 1e-9 {
        return None;
    }
    let (vectors, values) = eigen(matrix, false);
    let exceptions = |common: Complex64| Vec::from_iter((0..size).filter(|&at| (values[at] - common).norm() >= NOISE));
    let common = *values.iter().find(|&&value| exceptions(value).len() <= most)?;
    let phase_on = |at: usize| {
        let prepare = prepare(vectors.column(at).as_slice(), qubits);
        let mut phases = vec![Complex64::ONE; size];
        phases[0] = values[at] / common;
        [prepare.iter().rev().map(GateOp::inverse).collect(), gates::diagonal(&phases, qubits), prepare].concat()
    };
    Some(exceptions(common).into_iter().flat_map(phase_on).collect())
}

/// |0⟩ → the state, up to a phase and without work qubits.
fn prepare(amplitudes: &[Complex64], qubits: &[Qubit]) -> Gates {
    let Some((&lowest, upper)) = qubits.split_first() else { return Gates::new() };
    let cleaned =
        amplitudes.iter().map(|&amplitude| if amplitude.norm() < NOISE { Complex64::ZERO } else { amplitude });
    let Level { merged, tilts, twists } = Level::new(&cleaned.collect::<Vec<_>>());
    let mut gates = prepare(&merged, upper);
    for (axis, cases) in [(Gate::Ry, tilts), (Gate::Rz, twists)] {
        let (more, open) = gates::open_multiplexor(axis, &cases, upper, lowest);
        gates.extend(more.into_iter().chain(gates::parity(open, upper, lowest)));
    }
    gates
}
