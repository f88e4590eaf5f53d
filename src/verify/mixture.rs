//! The state of some of a circuit's qubits and bits, with the others traced out.

mod distance;

pub(super) use distance::{Distance, distance};

use crate::circuit::{Bit, Qubit};
use crate::error::Result;
use crate::ideal::program::{Density, Left};
use crate::simulator::Outcome;
use crate::splitmix::mix;
use dashu_int::UBig;
use nalgebra::DMatrix;
use num_complex::Complex64;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Where one bit of a basis state's number comes from.
#[derive(Clone, Copy)]
pub(super) enum Wire {
    Qubit(Qubit),
    Bit(Bit),
}

/// A density matrix, as a sum of the projectors on unnormalised sparse vectors.
#[derive(Default)]
pub struct Mixture {
    /// The basis state of each key. Several keys may have the same.
    shown: Vec<UBig>,
    /// The keys and amplitudes of all vectors, and where each vector ends.
    entries: Vec<(usize, Complex64)>,
    ends: Vec<usize>,
}

impl Mixture {
    /// `keep[0]` becomes the lowest bit.
    pub fn of(outcomes: &[Outcome], keep: &[Qubit]) -> Self {
        Self::showing(outcomes, &Vec::from_iter(keep.iter().copied().map(Wire::Qubit)), keep)
    }

    /// The state of `wires`, once all qubits but the `coherent` ones are measured.
    pub(super) fn showing(outcomes: &[Outcome], wires: &[Wire], coherent: &[Qubit]) -> Self {
        let qubits = wires.iter().filter_map(|wire| if let Wire::Qubit(qubit) = wire { Some(*qubit) } else { None });
        let (shown_mask, coherent_mask) = (mask(qubits), mask(coherent.iter().copied()));
        let word = |mask: &[u64], at: usize| mask.get(at).copied().unwrap_or(0);
        let mut mixture = Self::default();
        for outcome in outcomes {
            let (mut keys, mut entries) = (FxHashMap::default(), Vec::with_capacity(outcome.state.len()));
            outcome.state.for_each(|words, amplitude| {
                let key = *keys.entry(fingerprint(words, |at| word(&shown_mask, at))).or_insert_with(|| {
                    let is_set = |wire: &Wire| match *wire {
                        Wire::Qubit(qubit) => words[qubit as usize / 64] >> (qubit % 64) & 1 == 1,
                        Wire::Bit(bit) => outcome.bits[bit as usize],
                    };
                    let mut shown = UBig::ZERO;
                    wires.iter().enumerate().filter(|(_, wire)| is_set(wire)).for_each(|(at, _)| shown.set_bit(at));
                    mixture.shown.push(shown);
                    mixture.shown.len() as u128 - 1
                });
                let rest = fingerprint(words, |at| !word(&coherent_mask, at));
                entries.push((rest << 32 | key, amplitude * outcome.probability.sqrt()));
            });
            entries.par_sort_unstable_by_key(|(order, _)| *order);
            for vector in entries.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
                mixture.entries.extend(vector.iter().map(|(order, amplitude)| (*order as u32 as usize, *amplitude)));
                mixture.ends.push(mixture.entries.len());
            }
        }
        mixture
    }

    fn vectors(&self) -> impl Iterator<Item = &[(usize, Complex64)]> {
        self.ends.iter().scan(0, |start, end| Some(&self.entries[std::mem::replace(start, *end)..*end]))
    }

    /// The full matrix, for a mixture on few `qubits`.
    pub fn to_matrix(&self, qubits: usize) -> DMatrix<Complex64> {
        let mut matrix = DMatrix::zeros(1 << qubits, 1 << qubits);
        let places: Vec<usize> = self.shown.iter().map(|x| usize::try_from(x).expect("few qubits")).collect();
        self.for_each_product(Left::Keys, &mut |row, column, part| matrix[(places[row], places[column])] += part);
        matrix
    }

    /// Basis states that no vector links lie in different blocks, so that many qubits need no large matrix.
    pub fn trace_distance(&self, other: &Mixture) -> Result<f64> {
        distance::exact(self, other)
    }

    fn for_each_product(&self, left: Left, add: &mut dyn FnMut(usize, usize, Complex64)) {
        for vector in self.vectors() {
            let mut times_vector = |row, x: Complex64| vector.iter().for_each(|(key, z)| add(row, *key, x * z.conj()));
            match left {
                Left::Keys => vector.iter().for_each(|(key, z)| times_vector(*key, *z)),
                Left::Sums { count, weight } => {
                    (0..count).for_each(|j| times_vector(j, vector.iter().map(|(key, z)| weight(*key, j) * z).sum()))
                }
            }
        }
    }
}

impl Density for Mixture {
    fn shown(&self) -> &[UBig] {
        &self.shown
    }

    fn for_each_link(&self, visit: &mut dyn FnMut(usize, usize)) {
        self.vectors().for_each(|vector| vector[1..].iter().for_each(|(key, _)| visit(vector[0].0, *key)));
    }

    fn cost(&self, left: Left) -> usize {
        match left {
            Left::Keys => self.vectors().map(|vector| vector.len().pow(2)).sum(),
            Left::Sums { count, .. } => 2 * count * self.entries.len(),
        }
    }

    fn products(&self, left: Left, add: &mut dyn FnMut(usize, usize, Complex64)) -> Result<()> {
        self.for_each_product(left, add);
        Ok(())
    }
}

/// The qubits as the words of a basis state.
pub(super) fn mask(qubits: impl Iterator<Item = Qubit>) -> Vec<u64> {
    let mut words = Vec::new();
    for qubit in qubits {
        words.resize(words.len().max(qubit as usize / 64 + 1), 0);
        words[qubit as usize / 64] |= 1 << (qubit % 64);
    }
    words
}

/// A hash of the masked words. Its low 96 bits are enough that different ones never meet.
fn fingerprint(words: &[u64], mask: impl Fn(usize) -> u64) -> u128 {
    let absorb = |(high, low): (u64, u64), (at, word): (usize, &u64)| {
        let new = mix(low ^ word & mask(at));
        (mix(high ^ new), new.wrapping_add(high))
    };
    let (high, low) = words.iter().enumerate().fold((0, 0), absorb);
    u128::from(high) << 64 | u128::from(low)
}
