//! The state of some of a circuit's qubits, with the others traced out.

use crate::circuit::Qubit;
use crate::error::{Result, bail};
use crate::simulator::Outcome;
use dashu_int::UBig;
use nalgebra::DMatrix;
use num_complex::Complex64;
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// The largest block of a density matrix that is diagonalised.
const LARGEST_BLOCK: usize = 2048;

/// A density matrix, as a sum of the projectors on unnormalised sparse vectors.
pub struct Mixture {
    vectors: Vec<Vec<(UBig, Complex64)>>,
}

impl Mixture {
    /// `keep[0]` becomes the lowest bit.
    pub fn of(outcomes: &[Outcome], keep: &[Qubit]) -> Self {
        let mut vectors = Vec::new();
        for outcome in outcomes {
            let mut by_rest: BTreeMap<Vec<u64>, Vec<(UBig, Complex64)>> = BTreeMap::new();
            outcome.state.for_each(|bits, amplitude| {
                let (mut rest, mut kept) = (bits.to_vec(), UBig::ZERO);
                for (place, qubit) in keep.iter().enumerate() {
                    let (word, mask) = (&mut rest[*qubit as usize / 64], 1 << (qubit % 64));
                    if *word & mask != 0 {
                        kept.set_bit(place);
                        *word ^= mask;
                    }
                }
                by_rest.entry(rest).or_default().push((kept, amplitude * outcome.probability.sqrt()));
            });
            vectors.extend(by_rest.into_values());
        }
        Self { vectors }
    }

    /// The probability of each basis state.
    pub fn diagonal(&self) -> BTreeMap<UBig, f64> {
        let mut diagonal = BTreeMap::new();
        self.vectors.iter().flatten().for_each(|(x, z)| *diagonal.entry(x.clone()).or_default() += z.norm_sqr());
        diagonal
    }

    /// The full matrix, for a mixture on few `qubits`.
    pub fn to_matrix(&self, qubits: usize) -> DMatrix<Complex64> {
        let mut matrix = DMatrix::zeros(1 << qubits, 1 << qubits);
        let place = |x: &UBig| usize::try_from(x).expect("few qubits");
        self.vectors.iter().for_each(|vector| add_projector(&mut matrix, 1.0, vector, place));
        matrix
    }

    /// Basis states that no vector links lie in different blocks, so that many qubits need no large matrix.
    pub fn trace_distance(&self, other: &Mixture) -> Result<f64> {
        let signed =
            || self.vectors.iter().map(|vector| (1.0, vector)).chain(other.vectors.iter().map(|vector| (-1.0, vector)));
        let mut numbers: BTreeMap<&UBig, usize> =
            signed().flat_map(|(_, vector)| vector).map(|(x, _)| (x, 0)).collect();
        numbers.values_mut().enumerate().for_each(|(number, slot)| *slot = number);
        let mut linked = UnionFind::new(numbers.len());
        signed().for_each(|(_, vector)| {
            vector.iter().for_each(|(x, _)| _ = linked.union(numbers[x], numbers[&vector[0].0]))
        });
        let mut sizes = vec![0; numbers.len()];
        let places: Vec<usize> =
            (0..numbers.len()).map(|number| (sizes[linked.find(number)], sizes[linked.find(number)] += 1).0).collect();
        if let Some(size) = sizes.iter().find(|size| **size > LARGEST_BLOCK) {
            bail!("the density matrix has a block of size {size}, and the limit is {LARGEST_BLOCK}");
        }
        let mut blocks: BTreeMap<usize, DMatrix<Complex64>> = BTreeMap::new();
        for (sign, vector) in signed() {
            let root = linked.find(numbers[&vector[0].0]);
            let block = blocks.entry(root).or_insert_with(|| DMatrix::zeros(sizes[root], sizes[root]));
            add_projector(block, sign, vector, |x| places[numbers[x]]);
        }
        Ok(blocks.into_values().map(half_trace_norm).sum())
    }
}

fn add_projector(
    matrix: &mut DMatrix<Complex64>,
    sign: f64,
    vector: &[(UBig, Complex64)],
    place: impl Fn(&UBig) -> usize,
) {
    let entries: Vec<(usize, Complex64)> = vector.iter().map(|(x, z)| (place(x), *z)).collect();
    for (column, right) in &entries {
        entries.iter().for_each(|(row, left)| matrix[(*row, *column)] += left * right.conj() * sign);
    }
}

pub(super) fn half_trace_norm(hermitian: DMatrix<Complex64>) -> f64 {
    hermitian.symmetric_eigenvalues().iter().map(|value| value.abs()).sum::<f64>() / 2.0
}
