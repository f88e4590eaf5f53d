//! Permutations with phases, in O(k·2^k) CX on k qubits, and in O(k²) CX alone if they are affine.
//!
//! As in a Beneš network, one qubit is flipped by a function of the others, before and after a permutation that leaves
//! that qubit alone. Doing so for each qubit in turn leaves the identity.

use super::gates::{self, Gates, matrix_of, plain};
use super::structure::select;
use crate::circuit::{Gate, Qubit};
use crate::synthesis::linalg::Matrix;
use std::f64::consts::PI;

/// `matrix`, which maps basis state x to a multiple of `images[x]`.
pub fn synthesise(matrix: &Matrix, images: &[usize], qubits: &[Qubit]) -> Gates {
    let (mut before, mut after) = (Gates::new(), Gates::new());
    let mut rest = images.to_vec();
    for bit in 0..qubits.len() {
        let sides = sides(&rest, 1 << bit);
        let with_side = |value: usize, x: usize| value & !(1 << bit) | usize::from(sides[x]) << bit;
        let (mut first, mut last, mut inner) = (vec![false; rest.len()], vec![false; rest.len()], rest.clone());
        for (x, &y) in rest.iter().enumerate() {
            (first[x], last[y]) = (with_side(x, x) != x, with_side(y, x) != y);
            inner[with_side(x, x)] = with_side(y, x);
        }
        if (0..rest.len()).all(|x| inner[x] == x) {
            // With nothing left between them, the two flips are one.
            first.iter_mut().zip(&mut last).for_each(|(first, last)| *first ^= std::mem::take(last));
        }
        before.extend(flip(&first, bit, qubits));
        after.splice(..0, flip(&last, bit, qubits));
        rest = inner;
    }
    before.extend(after);
    let found = matrix_of(&before, qubits);
    let phases: Vec<_> = images.iter().enumerate().map(|(x, &y)| matrix[(y, x)] / found[(y, x)]).collect();
    [gates::diagonal(&phases, qubits), before].concat()
}

/// A side for each input, such that two inputs get different sides if they, or their images, differ in `bit` alone.
fn sides(images: &[usize], bit: usize) -> Vec<bool> {
    let mut sources = vec![0; images.len()];
    images.iter().enumerate().for_each(|(x, &y)| sources[y] = x);
    let mut sides = vec![None; images.len()];
    for start in 0..images.len() {
        let mut x = start;
        while sides[x].is_none() {
            (sides[x], sides[x ^ bit]) = (Some(false), Some(true));
            x = sources[images[x ^ bit] ^ bit];
        }
    }
    sides.into_iter().flatten().collect()
}

/// Flips `bit` in the basis states for which `flipped` is true, up to phases.
fn flip(flipped: &[bool], bit: usize, qubits: &[Qubit]) -> Gates {
    let (controls, target) = (select(qubits, (flipped.len() - 1) ^ 1 << bit), qubits[bit]);
    let table: Vec<bool> = (0..flipped.len()).filter(|x| x >> bit & 1 == 0).map(|x| flipped[x]).collect();
    let mask = (0..controls.len()).filter(|at| table[1 << at] != table[0]).fold(0, |mask, at| mask | 1 << at);
    if (0..).zip(&table).all(|(x, &value): (u64, _)| (value != table[0]) == ((x & mask).count_ones() % 2 == 1)) {
        return gates::parity(mask, &controls, target).chain(table[0].then(|| plain(Gate::X, &[target]))).collect();
    }
    let angles: Vec<f64> = table.iter().map(|&flips| if flips { PI } else { 0.0 }).collect();
    let hadamard = vec![plain(Gate::H, &[target])];
    [hadamard.clone(), gates::multiplexor(&angles, &controls, target), hadamard].concat()
}
