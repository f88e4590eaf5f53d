//! The circuits that couple the query register to one row of a pattern.
//!
//! Between rows with l − 1 and l entries, the query register does two jobs. A value j < l − 1 says that the box went to
//! entry j of the lower row. A value x ≥ l − 1 is still the query's basis state x, which changes no row with fewer than
//! x + 1 entries.

use super::tower::{Level, Tower};
use super::weights::{Weight, dimension_growth, interlaces, moves, reduced_wigner, rows_below};
use crate::circuit::{Block, Builder, Qubit, Reg};
use crate::synthesis::{Case, multiplexed_isometry, partial_lookup};
use nalgebra::DMatrix;
use std::collections::BTreeMap;
use std::sync::Arc;

/// One query, which adds (`step` = 1) or removes (−1) a box.
pub struct Transition<'a> {
    pub old: &'a Tower,
    pub new: &'a Tower,
    pub step: i32,
}

/// The blocks for one level. Row registers have the width they need after the query.
pub struct LevelBlocks {
    /// On the query register, the new lower row and the old row: picks the entry of this row that changes.
    pub couple: Arc<Block>,
    /// On the query register and the row: makes that change.
    pub move_box: Arc<Block>,
    /// On the query register, the old lower row and the new row: picks the entry of the lower row that changes.
    pub uncouple: Arc<Block>,
}

impl Transition<'_> {
    pub fn blocks(&self, b: &Builder, len: usize) -> LevelBlocks {
        let n = self.old.d().ilog2() as usize;
        let widths = [n, self.new.0[len - 1].qubits(), self.new.0[len].qubits()];
        let isometry = |name: &str, entries: Entries| {
            b.block(name, widths, |b, [register, lower, row]| {
                let controls: Vec<Qubit> = lower.iter().chain(row.iter()).collect();
                multiplexed_isometry(b, &controls, &Vec::from_iter(register.iter()), entries.into_cases(self.old.d()));
                // A coefficient is the root of a product of at most 8·len rounded factors, and few share a block.
                b.charge(4.0 * len as f64 * f64::EPSILON);
            })
        };
        let [upward, downward] = self.entries(len);
        LevelBlocks {
            couple: isometry("schur_couple", upward),
            move_box: b
                .block("schur_move_box", [n, widths[2]], |b, [register, row]| self.move_box(b, len, register, row)),
            uncouple: isometry("schur_uncouple", downward),
        }
    }

    /// The matrix entries of `couple` and `uncouple`.
    fn entries(&self, len: usize) -> [Entries; 2] {
        let [old_lower, old, new_lower, new] =
            [&self.old.0[len - 1], &self.old.0[len], &self.new.0[len - 1], &self.new.0[len]];
        let key = |lower_level: &Level, lower: &Weight, level: &Level, row: &Weight| {
            lower_level.code(lower) | level.code(row) << new_lower.qubits()
        };
        let (mut upward, mut downward) = (Entries::default(), Entries::default());
        for row in &old.weights {
            let row_moves: Vec<_> = moves(row, self.step).collect();
            for lower in rows_below(row) {
                let lower_moves = moves(&lower, self.step).map(|(at, moved)| (Some(at), moved));
                for (below, moved_lower) in lower_moves.chain([(None, lower.clone())]) {
                    for (at, moved_row) in row_moves.iter().filter(|(_, moved)| interlaces(moved, &moved_lower)) {
                        let [up, down] = self.amplitudes([row, moved_row], *at, [&lower, &moved_lower], below);
                        let value = below.unwrap_or(len - 1);
                        upward.add(key(new_lower, &moved_lower, old, row), value, *at, up);
                        downward.add(key(old_lower, &lower, new, moved_row), *at, value, down);
                    }
                }
                for untouched in len..self.old.d() {
                    upward.add(key(new_lower, &lower, old, row), untouched, untouched, 1.0);
                    downward.add(key(old_lower, &lower, new, row), untouched, untouched, 1.0);
                }
            }
        }
        [upward, downward]
    }

    /// The amplitudes, on the way up and on the way down, with which two rows go from their old to their new weights.
    ///
    /// Coupling to conj(U) has the coefficients of coupling to U, times √(dim λ/dim μ) for the smaller weight λ and the
    /// larger μ. That factor is the product, over the rows, of the one used here.
    fn amplitudes(&self, rows: [&Weight; 2], at: usize, lowers: [&Weight; 2], below: Option<usize>) -> [f64; 2] {
        let smaller = usize::from(self.step < 0);
        let (row, lower) = (rows[smaller], lowers[smaller]);
        let direct = reduced_wigner(row, at, lower, below);
        let lower_growth = below.map_or(1.0, |below| dimension_growth(lower, below));
        let dual = direct * (lower_growth / dimension_growth(row, at)).sqrt();
        if self.step > 0 { [direct, dual] } else { [dual, direct] }
    }

    /// |j⟩|row⟩ → |j⟩|row with `step` added to entry j⟩. The bits to flip are looked up from the old row, and erased by
    /// a look-up from the new one.
    fn move_box(&self, b: &mut Builder, len: usize, register: Reg, row: Reg) {
        let (old, new) = (&self.old.0[len], &self.new.0[len]);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for weight in &old.weights {
            for (value, moved) in moves(weight, self.step).chain((len..self.old.d()).map(|x| (x, weight.clone()))) {
                let (from, to) = (old.code(weight), new.code(&moved));
                before.push((value as u64 | from << register.len(), from ^ to));
                after.push((value as u64 | to << register.len(), from ^ to));
            }
        }
        let key: Vec<Qubit> = register.iter().chain(row.iter()).collect();
        b.flags(row.len(), |b, flips| {
            let flips: Vec<Qubit> = flips.iter().collect();
            partial_lookup(b, &key, &flips, &before);
            flips.iter().zip(row.iter()).for_each(|(&flip, qubit)| b.cx(flip, qubit));
            partial_lookup(b, &key, &flips, &after);
        });
    }
}

/// For each key and input, the outputs with their amplitudes.
#[derive(Default)]
struct Entries(BTreeMap<u64, BTreeMap<usize, Vec<(usize, f64)>>>);

impl Entries {
    fn add(&mut self, key: u64, input: usize, output: usize, amplitude: f64) {
        self.0.entry(key).or_default().entry(input).or_default().push((output, amplitude));
    }

    fn into_cases(self, d: usize) -> Vec<Case> {
        let case = |(key, images): (u64, BTreeMap<usize, Vec<(usize, f64)>>)| {
            let mut columns = DMatrix::zeros(d, images.len());
            for (column, image) in images.values().enumerate() {
                image.iter().for_each(|&(output, amplitude)| columns[(output, column)] = amplitude);
            }
            Case { key, inputs: images.into_keys().collect(), columns }
        };
        self.0.into_iter().map(case).collect()
    }
}
