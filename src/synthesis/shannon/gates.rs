//! Short gate lists: one-qubit unitaries, diagonals, and the matrix of a list. All ignore the global phase.

use crate::circuit::{Gate, GateOp, Qubit};
use crate::synthesis::linalg::Matrix;
use crate::synthesis::rounding::{self, NOISE};
use crate::synthesis::walsh;
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

pub type Gates = Vec<GateOp>;

pub fn plain(gate: Gate, qubits: &[Qubit]) -> GateOp {
    GateOp::new(gate, qubits, None)
}

/// A rotation, unless it is by a whole number of turns.
pub fn rotation(axis: Gate, radians: f64, qubit: Qubit) -> Option<GateOp> {
    let angle = rounding::angle(wrapped(radians));
    (!angle.is_zero()).then(|| GateOp::new(axis, &[qubit], Some(angle)))
}

/// The same direction in (−π, π], where −π but for rounding counts as π.
fn wrapped(radians: f64) -> f64 {
    radians - TAU * ((radians - NOISE) / TAU).round()
}

pub fn cx_count<'a>(gates: impl IntoIterator<Item = &'a GateOp>) -> usize {
    gates.into_iter().filter(|op| op.gate == Gate::Cx).count()
}

/// The CX count, and then the number of rotations that are not exact in Clifford+T.
pub fn cost(gates: &[GateOp]) -> (usize, usize) {
    let inexact = |op: &&GateOp| op.angle.as_ref().is_some_and(|angle| angle.quarter_pis().is_none());
    (cx_count(gates), gates.iter().filter(inexact).count())
}

/// Rz·Ry·Rz, with the angles that are not needed left out.
pub fn one_qubit(matrix: &Matrix, qubit: Qubit) -> Gates {
    let phase = Complex64::cis(-matrix.determinant().arg() / 2.0);
    let (top, bottom) = (matrix[(0, 0)] * phase, matrix[(1, 0)] * phase);
    let (sum, difference) = (-2.0 * top.arg(), 2.0 * bottom.arg());
    let tilt = 2.0 * bottom.norm().atan2(top.norm());
    let general = [(sum - difference) / 2.0, tilt, (sum + difference) / 2.0];
    let choices = match () {
        () if bottom.norm() < NOISE => [[0.0, 0.0, sum]; 2],
        () if top.norm() < NOISE => [[0.0, PI, difference]; 2],
        () => [general, [general[0] + PI, -tilt, general[2] + PI]],
    };
    let gates = |angles: [f64; 3]| -> Gates {
        [Gate::Rz, Gate::Ry, Gate::Rz]
            .into_iter()
            .zip(angles)
            .filter_map(|(axis, by)| rotation(axis, by, qubit))
            .collect()
    };
    choices.map(gates).into_iter().min_by_key(Vec::len).unwrap_or_default()
}

/// A rotation of `target` by each case's angle, where `controls` hold its key. It comes in two parts: the gates up to
/// the last rotation, and the mask of the controls whose CX onto the target must follow.
pub fn open_multiplexor(axis: Gate, cases: &[(u64, f64)], controls: &[Qubit], target: Qubit) -> (Gates, u64) {
    let mut terms = walsh::interpolate(cases);
    walsh::sort_by_gray_code(&mut terms);
    let (mut gates, mut added) = (Gates::new(), 0);
    for (mask, radians) in terms {
        if let Some(rotation) = rotation(axis, radians, target) {
            gates.extend(parity(added ^ mask, controls, target).chain([rotation]));
            added = mask;
        }
    }
    (gates, added)
}

pub fn numbered(angles: &[f64]) -> walsh::Table {
    (0..).zip(angles.iter().copied()).collect()
}

/// Rz(`angles[k]`) on `target` for each value k of `controls`.
pub fn multiplexor(angles: &[f64], controls: &[Qubit], target: Qubit) -> Gates {
    let (mut gates, open) = open_multiplexor(Gate::Rz, &numbered(angles), controls, target);
    gates.extend(parity(open, controls, target));
    gates
}

/// Adds the controls in `mask` to the target.
pub fn parity(mask: u64, controls: &[Qubit], target: Qubit) -> impl Iterator<Item = GateOp> {
    walsh::ones(mask).map(move |bit| plain(Gate::Cx, &[controls[bit], target]))
}

/// Arguments of `phases`, with whole turns added so that they form a polynomial of the least degree in the index's
/// bits.
pub fn unwrapped(phases: &[Complex64]) -> Vec<f64> {
    let mut angles: Vec<f64> = Vec::new();
    let mut coefficients: Vec<f64> = Vec::new();
    for (index, phase) in phases.iter().enumerate() {
        let expected: f64 = (0..index).filter(|subset| subset & !index == 0).map(|subset| coefficients[subset]).sum();
        coefficients.push(wrapped(phase.arg() - expected));
        angles.push(expected + coefficients[index]);
    }
    angles
}

/// diag(`phases`), in at most 2^k − 2 CX.
pub fn diagonal(phases: &[Complex64], qubits: &[Qubit]) -> Gates {
    let (mut gates, mut angles) = (Gates::new(), unwrapped(phases));
    for top in (0..qubits.len()).rev() {
        let (low, high) = angles.split_at(1 << top);
        let (differences, means): (Vec<f64>, _) = low.iter().zip(high).map(|(a, b)| (b - a, (a + b) / 2.0)).unzip();
        gates.extend(multiplexor(&differences, &qubits[..top], qubits[top]));
        angles = means;
    }
    gates
}

/// The matrix of gates that have one target each, where `qubits[0]` is the lowest bit of an index.
pub fn matrix_of(gates: &[GateOp], qubits: &[Qubit]) -> Matrix {
    let bit = |qubit: &Qubit| 1usize << qubits.iter().position(|known| known == qubit).expect("a gate on these qubits");
    let mut matrix = Matrix::identity(1 << qubits.len(), 1 << qubits.len());
    let entries = matrix.as_mut_slice();
    for op in gates {
        let [[a, b], [c, d]] = op.gate.action().matrix(op.radians()).expect("a gate with one target");
        let (controls, target) = (op.controls().iter().map(bit).sum::<usize>(), bit(&op.targets()[0]));
        for low in (0..entries.len()).filter(|index| index & (controls | target) == controls) {
            let (zero, one) = (entries[low], entries[low | target]);
            (entries[low], entries[low | target]) = (a * zero + b * one, c * zero + d * one);
        }
    }
    matrix
}
