//! Preparing a state from its amplitudes.

use super::multiplexor::tabulated_rotation;
use super::rounding::global_phase;
use super::walsh::Table;
use crate::circuit::{Builder, Gate, Qubit};
use num_complex::Complex64;

/// |0⟩ → Σ_k `amplitudes[k]` |k⟩, normalised, with its global phase. `qubits[0]` is the lowest bit of k, and missing
/// amplitudes are zero.
///
/// From the top down, each qubit is rotated by angles that depend on those above it. That takes at most one rotation
/// for each prefix of a nonzero amplitude's index, or two if the amplitudes are complex; equal angles share one.
pub fn prepare_state(b: &mut Builder, qubits: &[Qubit], amplitudes: &[Complex64]) {
    let Some((&lowest, upper)) = qubits.split_first() else {
        return global_phase(b, amplitudes.first().map_or(0.0, |amplitude| amplitude.arg()));
    };
    let Level { merged, tilts, twists } = Level::new(amplitudes);
    prepare_state(b, upper, &merged);
    tabulated_rotation(b, Gate::Ry, upper, lowest, &tilts);
    tabulated_rotation(b, Gate::Rz, upper, lowest, &twists);
    // The rounding of `Split::new`.
    b.charge(8.0 * f64::EPSILON);
}

/// A state as a state of the upper qubits, and the Ry and Rz angles of the lowest for each value they can have.
#[derive(Default)]
pub(super) struct Level {
    pub merged: Vec<Complex64>,
    pub tilts: Table,
    pub twists: Table,
}

impl Level {
    pub fn new(amplitudes: &[Complex64]) -> Self {
        let mut level = Self::default();
        for (prefix, pair) in (0..).zip(amplitudes.chunks(2)) {
            let split = Split::new(pair[0], pair.get(1).copied().unwrap_or_default());
            level.merged.push(split.as_ref().map_or(Complex64::ZERO, |split| split.amplitude));
            if let Some(split) = split {
                level.tilts.push((prefix, split.tilt));
                level.twists.push((prefix, split.twist));
            }
        }
        level
    }
}

/// Two amplitudes as `amplitude` · Rz(`twist`) Ry(`tilt`) |0⟩.
struct Split {
    amplitude: Complex64,
    tilt: f64,
    twist: f64,
}

impl Split {
    fn new(zero: Complex64, one: Complex64) -> Option<Self> {
        let (cos, sin) = (zero.norm(), one.norm());
        if cos == 0.0 {
            return (sin != 0.0).then_some(Self { amplitude: one, tilt: std::f64::consts::PI, twist: 0.0 });
        }
        let phase = zero / cos;
        let relative = one * phase.conj();
        // The tilt takes the sign, so that real amplitudes need no twist.
        let sign = if relative.re < 0.0 { -1.0 } else { 1.0 };
        let twist = libm::atan2(sign * relative.im, relative.re.abs());
        let amplitude = phase * Complex64::from_polar(libm::hypot(cos, sin), twist / 2.0);
        Some(Self { amplitude, tilt: 2.0 * libm::atan2(sign * sin, cos), twist })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Op;
    use crate::circuit::testing::{random_state, run_dense, seeded};

    /// Checks the state, phase included, and returns the number of rotations that are not multiples of π/4.
    fn check(qubits: usize, amplitudes: &[Complex64]) -> usize {
        let block =
            Builder::new().block("state", [qubits], |b, [q]| prepare_state(b, &Vec::from_iter(q.iter()), amplitudes));
        let norm = amplitudes.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        let state = run_dense(&block, &[Complex64::ONE]);
        let miss =
            |(k, found): (usize, &Complex64)| (found - amplitudes.get(k).unwrap_or(&Complex64::ZERO) / norm).norm_sqr();
        assert!(state.iter().enumerate().map(miss).sum::<f64>().sqrt() <= block.error() && block.error() < 1e-12);
        let inexact =
            |op: &&Op| matches!(op, Op::Gate(op) if op.angle.as_ref().is_some_and(|a| a.quarter_pis().is_none()));
        block.ops().iter().filter(inexact).count()
    }

    #[test]
    fn random_states_come_with_their_phase() {
        let mut rng = seeded(4);
        for qubits in 0..=7 {
            let state = random_state(&mut rng, qubits);
            assert!(check(qubits, &state) < 2 << qubits);
            assert!(check(qubits, &state.iter().map(|z| z.re.into()).collect::<Vec<_>>()) < 1 << qubits);
        }
    }

    #[test]
    fn plain_states_are_cheap() {
        let (zero, one) = (Complex64::ZERO, Complex64::ONE);
        assert_eq!(check(6, &[one; 64]), 0);
        assert_eq!(check(6, &[zero, zero, zero, -one]), 0);
        assert_eq!(check(3, &[one, zero, zero, zero, zero, zero, zero, Complex64::I]), 0);
        assert!(check(7, &[one; 101]) <= 3 * 7);
    }
}
