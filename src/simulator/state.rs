//! A sparse state vector, stored bit-sliced in tiles.

use super::rows::{Columns, Packer};
use super::simd::{Line, Simd, keep_lines_whole};
use super::tile::{Mask, TILE_ROWS, Tile};
use crate::circuit::Qubit;
use dashu_base::BitTest;
use dashu_int::UBig;
use num_complex::Complex64;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// How many tiles make one task. Work is cut by size and never by thread, so that results do not depend on threads.
pub(super) const TASK_TILES: usize = 16;

/// The basis states whose amplitude is not zero.
#[derive(Clone)]
pub struct State {
    pub(super) qubits: usize,
    pub(super) tiles: Vec<Tile>,
    pub(super) dropped: f64,
}

impl State {
    pub fn zero(qubits: usize) -> Self {
        Self { qubits, tiles: vec![Tile::new(qubits, vec![Complex64::ONE])], dropped: 0.0 }
    }

    /// Bit i of an index is qubit i, and an index must fit in `qubits` bits. Amplitudes of equal indices add up.
    pub fn from_amplitudes(qubits: usize, amplitudes: impl IntoIterator<Item = (UBig, Complex64)>) -> Self {
        let mut sums = BTreeMap::<UBig, Complex64>::new();
        for (index, amplitude) in amplitudes {
            assert!(index.bit_len() <= qubits, "basis state {index} of {qubits} qubits");
            *sums.entry(index).or_default() += amplitude;
        }
        let columns = Columns::all(qubits);
        let (mut packer, mut key) = (Packer::new(&columns, Simd::detect()), vec![0; columns.words()]);
        for (index, amplitude) in sums.into_iter().filter(|(_, amplitude)| *amplitude != Complex64::ZERO) {
            key.fill(0);
            for (at, &byte) in index.to_le_bytes().iter().enumerate() {
                key[at / 8] |= u64::from(byte) << (at % 8 * 8);
            }
            packer.push(key[0], &key[1..], amplitude);
        }
        Self { qubits, tiles: packer.finish(), dropped: 0.0 }
    }

    /// The number of basis states.
    pub fn len(&self) -> usize {
        self.tiles.iter().map(Tile::len).sum()
    }

    /// An upper bound on the 2-norm of all that was dropped as negligible. After measurements it bounds the loss of
    /// all outcomes together, each scaled by the root of its probability.
    pub fn dropped_norm(&self) -> f64 {
        self.dropped
    }

    /// Visits each basis state once, in no particular order. Qubit i is bit i % 64 of word i / 64.
    pub fn for_each(&self, visit: impl FnMut(&[u64], Complex64)) {
        Columns::all(self.qubits).for_each(&self.tiles, Simd::detect(), visit);
    }

    /// [`State::for_each`] on every core: folds fixed shares of the basis states, and returns the results in order.
    pub fn fold_shares<T: Send>(
        &self,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &[u64], Complex64) + Sync,
    ) -> Vec<T> {
        let (columns, simd) = (Columns::all(self.qubits), Simd::detect());
        let fold = |tiles| {
            let mut result = start();
            columns.for_each(tiles, simd, |bits, amplitude| visit(&mut result, bits, amplitude));
            result
        };
        self.tiles.par_chunks(TASK_TILES).map(fold).collect()
    }

    pub(super) fn bytes(&self) -> u64 {
        self.tiles.iter().map(Tile::bytes).sum()
    }

    /// The squared norms of the parts in which `qubit` is 0 and 1.
    pub(super) fn weights(&self, qubit: Qubit) -> [f64; 2] {
        let of_tile = |tile: &Tile| [false, true].map(|value| tile.weight(&tile.rows_with(qubit, value)));
        let weights: Vec<_> = self.tiles.par_iter().map(of_tile).collect();
        [0, 1].map(|value| weights.iter().map(|weight| weight[value]).sum())
    }

    /// Keeps the rows in which `qubit` has `value`, scales them, and clears the qubit if asked to.
    pub(super) fn collapse(&mut self, qubit: Qubit, value: bool, scale: f64, clear: bool, simd: Simd) {
        self.tiles.par_iter_mut().for_each(|tile| {
            tile.live = tile.rows_with(qubit, value);
            tile.amplitudes.iter_mut().for_each(|amplitude| *amplitude *= scale);
            if clear {
                tile.plane_mut(qubit).fill(Line::ZERO);
            }
        });
        self.compact(simd);
    }

    /// Repacks the tiles that are mostly unused.
    pub(super) fn compact(&mut self, simd: Simd) {
        self.tiles.retain(|tile| tile.live.iter().any(|line| line.any()));
        let is_thin = |tile: &Tile| tile.len() < TILE_ROWS * 5 / 8;
        let mut thin: Vec<Tile> = self.tiles.extract_if(.., |tile| is_thin(tile)).collect();
        if matches!(&thin[..], [only] if only.lines == 1 || 2 * only.len() > only.amplitudes.len()) {
            return self.tiles.append(&mut thin);
        }
        let columns = Columns::all(self.qubits);
        let repack = |tiles: Vec<Tile>| {
            let mut packer = Packer::new(&columns, simd);
            tiles.into_iter().for_each(|tile| packer.push_tile(&tile));
            packer.finish()
        };
        let packed: Vec<_> = thin.into_par_iter().chunks(2 * TASK_TILES).map(repack).collect();
        self.tiles.extend(packed.into_iter().flatten());
    }

    /// For each qubit, whether it is 0 in some of the given rows, and whether it is 1 in some.
    pub(super) fn values_seen(&self, rows: &[Mask], simd: Simd) -> Vec<[bool; 2]> {
        let survey = |(tiles, rows): (&[Tile], &[Mask])| {
            let mut seen = vec![[false; 2]; self.qubits];
            simd.run(
                #[inline(always)]
                || {
                    for (tile, rows) in tiles.iter().zip(rows).filter(|(_, rows)| rows.iter().any(|line| line.any())) {
                        for (seen, plane) in seen.iter_mut().zip(tile.planes.chunks_exact(tile.lines)) {
                            if *seen != [true; 2] {
                                let (mut zeros, mut ones) = (Line::ZERO, Line::ZERO);
                                for (&bits, &rows) in plane.iter().zip(rows) {
                                    (zeros, ones) = (zeros | rows & !bits, ones | rows & bits);
                                    keep_lines_whole();
                                }
                                *seen = [seen[0] | zeros.any(), seen[1] | ones.any()];
                            }
                        }
                    }
                },
            );
            seen
        };
        let join = |mut all: Vec<[bool; 2]>, more: Vec<[bool; 2]>| {
            all.iter_mut().zip(more).for_each(|(all, more)| *all = [all[0] | more[0], all[1] | more[1]]);
            all
        };
        let shares = self.tiles.par_chunks(TASK_TILES).zip(rows.par_chunks(TASK_TILES));
        shares.map(survey).reduce_with(join).unwrap_or_else(|| vec![[false; 2]; self.qubits])
    }
}

impl std::fmt::Debug for State {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "State({} qubits, {} amplitudes)", self.qubits, self.len())
    }
}
