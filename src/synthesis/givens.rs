//! Small real isometries that depend on other qubits, by Givens rotations.

use super::rounding::NOISE;
use super::{partial_lookup, tabulated_rotation};
use crate::circuit::{Builder, Gate, Qubit};
use nalgebra::DMatrix;

/// What [`multiplexed_isometry`] does for one value of its controls.
#[derive(Clone)]
pub struct Case {
    pub key: u64,
    /// The basis states of the register that can occur.
    pub inputs: Vec<usize>,
    /// The image of each input. The columns are orthonormal, with one row for each basis state.
    pub columns: DMatrix<f64>,
}

/// |key⟩|inputs[k]⟩ → |key⟩ Σ_y columns[y, k] |y⟩ for each case. Other basis states are mapped in any way.
///
/// All cases go through the same sequence of two-level rotations, each a [`tabulated_rotation`], so zero entries cost
/// nothing and equal angles are shared.
pub fn multiplexed_isometry(b: &mut Builder, controls: &[Qubit], register: &[Qubit], mut cases: Vec<Case>) {
    let size = 1 << register.len();
    let mut layers = Vec::new();
    let mut dropped = vec![0.0; cases.len()];
    for pivot in 0..size {
        let columns: Vec<Option<usize>> =
            cases.iter().map(|case| case.inputs.iter().position(|&x| x == pivot)).collect();
        for other in (0..size).filter(|&other| other != pivot) {
            let angle = |(case, column): (&Case, &Option<usize>)| {
                let column = case.columns.column((*column)?);
                (column[other].abs() >= NOISE).then(|| libm::atan2(column[other], column[pivot]))
            };
            let angles: Vec<Option<f64>> = cases.iter().zip(&columns).map(angle).collect();
            if angles.iter().any(Option::is_some) {
                layers.push(Layer::eliminate([pivot, other], &angles, &mut cases, &mut dropped));
            }
        }
    }

    // What is left of each column is its input, up to a sign and rounding.
    let mut signs = Vec::new();
    let mut error: f64 = 0.0;
    for (case, dropped) in cases.iter_mut().zip(dropped) {
        for (column, &input) in case.inputs.iter().enumerate() {
            let entry = &mut case.columns[(input, column)];
            signs.push((case.key << register.len() | input as u64, u64::from(*entry < 0.0)));
            *entry -= entry.signum();
        }
        error = error.max(case.columns.norm() + dropped);
    }
    b.charge(error);
    let key = [register, controls].concat();
    if signs.iter().any(|&(_, negative)| negative == 1) {
        b.scratch(1, |b, negative| {
            let negative = [negative.at(0)];
            b.within(|b| partial_lookup(b, &key, &negative, &signs), |b| b.gate(Gate::Z, &negative));
        });
    }
    layers.iter().rev().for_each(|layer| layer.write(b, &key));
}

/// A rotation between two basis states of the register.
struct Layer {
    /// The bits in which the two states differ. CX gates from the lowest of them clear the others.
    difference: usize,
    /// Ry angles for that lowest bit, by the other bits after the CX gates and then the case's key.
    table: Vec<(u64, f64)>,
}

impl Layer {
    /// Turns each case's columns back by its angle in the plane of two basis states, and returns the layer that turns
    /// them forward again. Adds to `dropped` the rounding, and the entries that are too small to be looked after.
    fn eliminate([pivot, other]: [usize; 2], angles: &[Option<f64>], cases: &mut [Case], dropped: &mut [f64]) -> Self {
        let difference = pivot ^ other;
        let target = 1 << difference.trailing_zeros();
        let pair_of = |state: usize| if state & target == 0 { state } else { state ^ difference };
        let direction = if pivot & target == 0 { 2.0 } else { -2.0 };
        let mut table = Vec::new();
        for ((case, angle), dropped) in cases.iter_mut().zip(angles).zip(dropped) {
            let (size, columns) = (case.columns.nrows(), &mut case.columns);
            if let Some((sin, cos)) = angle.map(libm::sincos) {
                for mut column in columns.column_iter_mut() {
                    (column[pivot], column[other]) =
                        (cos * column[pivot] + sin * column[other], cos * column[other] - sin * column[pivot]);
                }
                *dropped += 2.0 * f64::EPSILON;
            }
            for low in (0..size).filter(|state| state & target == 0) {
                let rows = [low, low ^ difference];
                let weight = rows.iter().map(|&row| columns.row(row).norm_squared()).sum::<f64>().sqrt();
                if weight >= NOISE {
                    let radians = angle.filter(|_| low == pair_of(pivot)).map_or(0.0, |angle| direction * angle);
                    table.push((case.key * size as u64 + low as u64, radians));
                } else {
                    *dropped += weight;
                    rows.into_iter().for_each(|row| columns.row_mut(row).fill(0.0));
                }
            }
        }
        Self { difference, table }
    }

    /// `key` is the register, then the controls. The table never depends on the target's own bit.
    fn write(&self, b: &mut Builder, key: &[Qubit]) {
        let bits: Vec<Qubit> = super::walsh::ones(self.difference as u64).map(|bit| key[bit]).collect();
        b.within(
            |b| bits[1..].iter().for_each(|&qubit| b.cx(bits[0], qubit)),
            |b| tabulated_rotation(b, Gate::Ry, key, bits[0], &self.table),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{run_dense, seeded};
    use num_complex::Complex64;
    use rand::Rng;

    #[test]
    fn each_case_gets_its_columns() {
        let mut rng = seeded(25);
        let mut dense = |count| DMatrix::from_fn(8, count, |_, _| rng.random_range(-1.0..1.0)).qr().q();
        let moves = DMatrix::from_fn(8, 3, |row, column| -f64::from(row == [6, 2, 0][column]));
        let cases = vec![
            Case { key: 0, inputs: (0..8).collect(), columns: dense(8) },
            Case { key: 1, inputs: vec![5, 2], columns: dense(2) },
            Case { key: 3, inputs: vec![1, 2, 6], columns: moves },
        ];
        let block =
            Builder::new().block("cases", [5], |b, _| multiplexed_isometry(b, &[3, 4], &[0, 1, 2], cases.clone()));
        for case in &cases {
            for (column, input) in case.columns.column_iter().zip(&case.inputs) {
                let mut state = vec![Complex64::ZERO; 32];
                state[8 * case.key as usize + input] = Complex64::ONE;
                let output = run_dense(&block, &state);
                assert!((0..8).all(|y| (output[8 * case.key as usize + y] - column[y]).norm() < 1e-13));
            }
        }
        assert!(block.error() < 1e-12);
    }
}
