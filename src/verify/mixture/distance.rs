//! The trace distance ½‖Δ‖₁ of two density matrices that are too large to write down, where Δ is their difference.
//!
//! Δ falls into blocks of linked basis states. If these are small, they are diagonalised. If not, Δ multiplies a few
//! seeded vectors v_j of random phases, which takes time linear in the states. Then E‖Δv_j‖² = tr Δ² and
//! E|⟨Δv_i, Δv_j⟩|² = tr Δ⁴, and Hölder's inequality gives ‖Δ‖₁ ≥ (tr Δ²)^{3/2} / (tr Δ⁴)^{1/2}, with equality if the
//! eigenvalues that are not zero all have one size. So no difference hides in a basis, or in a high rank.

use crate::error::{Error, Result};
use crate::ideal::program::{Density, Left, PROBES, Sum};
use dashu_int::UBig;
use nalgebra::DMatrix;
use num_complex::Complex64;
use petgraph::unionfind::UnionFind;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

/// The largest block that is diagonalised when nothing else will do.
const LARGEST_BLOCK: usize = 2048;
/// Where an estimate will do: the largest block, the entries of all blocks, and the steps that finding them may take
/// beyond those of the estimate.
const LARGEST_QUICK_BLOCK: usize = 256;
const MOST_QUICK_ENTRIES: usize = 1 << 22;
const MOST_EXTRA_STEPS: usize = 1 << 27;
/// The share of an estimate that is reported, so that its noise does not fail a right circuit.
const MARGIN: f64 = 0.5;
/// A block whose trace norm is surely below this is not diagonalised.
const ROUNDING: f64 = 1e-14;

pub struct Distance {
    pub value: f64,
    /// Whether the value is an estimate from below.
    pub estimated: bool,
    /// The basis state whose row of Δ is longest.
    pub worst: UBig,
}

/// Exact if that is quick, and otherwise estimated.
pub fn distance(first: &dyn Density, second: &dyn Density, seed: u64) -> Result<Distance> {
    let difference = Difference::new([first, second]);
    let cost = |of: fn(&dyn Density) -> usize| of(first).saturating_add(of(second));
    let entries: usize = difference.sizes.iter().map(|size| size * (size - 1)).sum();
    let is_quick = difference.largest() <= LARGEST_QUICK_BLOCK
        && entries <= MOST_QUICK_ENTRIES
        && cost(|density| density.cost(Left::Keys))
            <= cost(|density| density.probing_cost()).saturating_add(MOST_EXTRA_STEPS);
    if is_quick { difference.diagonalised() } else { difference.probed(seed) }
}

pub fn exact(first: &dyn Density, second: &dyn Density) -> Result<f64> {
    let difference = Difference::new([first, second]);
    match difference.largest() {
        ..=LARGEST_BLOCK => Ok(difference.diagonalised()?.value),
        size => Err(Error::past_reach(format!(
            "the density matrix has a block of size {size}, and the limit is {LARGEST_BLOCK}"
        ))),
    }
}

/// The first density minus the second. Its basis states are numbered block by block.
struct Difference<'a> {
    densities: [&'a dyn Density; 2],
    /// For each density, the number of each key's basis state.
    numbers: [Vec<usize>; 2],
    states: Vec<&'a UBig>,
    sizes: Vec<usize>,
}

impl<'a> Difference<'a> {
    fn new(densities: [&'a dyn Density; 2]) -> Self {
        let (mut known, mut states) = (FxHashMap::default(), Vec::new());
        let mut number = |state: &'a UBig| {
            *known.entry(state).or_insert_with(|| {
                states.push(state);
                states.len() - 1
            })
        };
        let mut numbers = densities.map(|density| Vec::from_iter(density.shown().iter().map(&mut number)));
        let mut linked = UnionFind::new(states.len());
        for (density, numbers) in densities.iter().zip(&numbers) {
            density.for_each_link(&mut |a, b| _ = linked.union(numbers[a], numbers[b]));
        }
        let mut order: Vec<(usize, usize)> = linked.into_labeling().into_iter().zip(0..).collect();
        order.sort_unstable();
        let mut renumbered = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, (_, old))| renumbered[*old] = new);
        numbers.iter_mut().flatten().for_each(|number| *number = renumbered[*number]);
        let sizes = order.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).collect();
        Self { densities, numbers, states: order.iter().map(|(_, old)| states[*old]).collect(), sizes }
    }

    fn largest(&self) -> usize {
        self.sizes.iter().copied().max().unwrap_or(0)
    }

    fn signed(&self) -> impl Iterator<Item = (&dyn Density, &[usize], f64)> {
        (0..2).map(|side| (self.densities[side], &self.numbers[side][..], [1.0, -1.0][side]))
    }

    fn diagonalised(&self) -> Result<Distance> {
        // For each basis state: where its column starts among the entries, and its place in its block.
        let (mut columns, mut len) = (Vec::new(), 0);
        for size in &self.sizes {
            columns.extend((0..*size).map(|place| (len + place * size, place)));
            len += size * size;
        }
        let mut entries = vec![Sum::default(); len];
        for (density, numbers, sign) in self.signed() {
            density.products(Left::Keys, &mut |row, column, part| {
                entries[columns[numbers[column]].0 + columns[numbers[row]].1].add(part * sign);
            })?;
        }
        let trace_norm = |size: usize, block: &[Complex64]| match (size as f64 * norm_sqr(block)).sqrt() {
            bound if size == 1 || bound < ROUNDING => bound,
            _ => DMatrix::from_column_slice(size, size, block).symmetric_eigenvalues().lp_norm(1),
        };
        Ok(self.summed(&Vec::from_iter(entries.into_iter().map(Sum::value)), |size| size, trace_norm))
    }

    fn probed(&self, seed: u64) -> Result<Distance> {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let turns: Vec<[u8; PROBES]> = self.states.iter().map(|_| rng.random()).collect();
        let phases: Vec<Complex64> =
            (0..256).map(|k| Complex64::cis(std::f64::consts::TAU * k as f64 / 256.0)).collect();
        let mut images = vec![Complex64::ZERO; PROBES * self.states.len()];
        for (density, numbers, sign) in self.signed() {
            let weight = |key: usize, j: usize| phases[usize::from(turns[numbers[key]][j])];
            density.products(Left::Sums { count: PROBES, weight: &weight }, &mut |j, key, part| {
                images[PROBES * numbers[key] + j] += part * sign;
            })?;
        }
        let trace_norm = |size: usize, block: &[Complex64]| {
            let images = nalgebra::DMatrixView::from_slice(block, PROBES, size);
            let gram = images * images.adjoint();
            let second = gram.trace().re / PROBES as f64;
            let fourth = (gram.norm_squared() - gram.diagonal().norm_squared()) / (PROBES * (PROBES - 1)) as f64;
            // No block has a rank above its size.
            MARGIN * second.sqrt() * (second.powi(2) / fourth.abs()).min(size as f64).sqrt()
        };
        Ok(Distance { estimated: true, ..self.summed(&images, |_| PROBES, trace_norm) })
    }

    /// Half the sum of the blocks' trace norms. `entries` has `per_state(size)` for each basis state of a block.
    fn summed(
        &self,
        mut entries: &[Complex64],
        per_state: impl Fn(usize) -> usize,
        trace_norm: impl Fn(usize, &[Complex64]) -> f64,
    ) -> Distance {
        let (mut total, mut states, mut worst) = (0.0, self.states.iter(), (0.0, &UBig::ZERO));
        for size in &self.sizes {
            let block = entries.split_off(..size * per_state(*size)).expect("each block has its entries");
            total += trace_norm(*size, block);
            for (length, state) in block.chunks(per_state(*size)).map(norm_sqr).zip(&mut states) {
                worst = if length > worst.0 { (length, state) } else { worst };
            }
        }
        Distance { value: total / 2.0, estimated: false, worst: worst.1.clone() }
    }
}

fn norm_sqr(entries: &[Complex64]) -> f64 {
    entries.iter().map(Complex64::norm_sqr).sum()
}
