//! The distribution of a circuit's classical bits, and shots drawn from it.

use super::ensemble::{Outcome, bytes};
use super::machine::{Ending, Sampling, run};
use super::options::{Context, Options};
use super::rows::Columns;
use super::shots::distribute;
use super::state::{State, TASK_TILES};
use super::tile::Tile;
use crate::circuit::Circuit;
use crate::error::Result;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The exact distribution of the bit registers that are not internal. The highest bit is on the left, and later
/// registers are further left.
pub fn probabilities(circuit: &Circuit, state: State, options: &Options) -> Result<BTreeMap<String, f64>> {
    let readout = Readout::new(circuit, state, options, None)?;
    let shares: Vec<(&Outcome, &[Tile])> = (readout.outcomes.iter())
        .flat_map(|outcome| outcome.state.tiles.chunks(TASK_TILES).map(move |tiles| (outcome, tiles)))
        .collect();
    let most = |tiles: &[Tile]| tiles.iter().map(Tile::len).sum::<usize>().min(readout.most_keys);
    readout.reserve(shares.iter().map(|(_, tiles)| most(tiles)).sum(), options)?;

    let tally = |(outcome, tiles): (&Outcome, &[Tile])| {
        let mut weights = FxHashMap::<SmallVec<[u64; 2]>, f64>::default();
        readout.columns.for_each(tiles, options.simd, |key, amplitude| match weights.get_mut(key) {
            Some(weight) => *weight += amplitude.norm_sqr(),
            None => drop(weights.insert(key.into(), amplitude.norm_sqr())),
        });
        weights
            .iter()
            .map(|(key, weight)| (readout.text(outcome, key), outcome.probability * weight))
            .collect::<Vec<_>>()
    };
    let mut results: Vec<(String, f64)> = shares.into_par_iter().flat_map_iter(tally).collect();
    results.par_sort_by(|a, b| a.0.cmp(&b.0));
    results.dedup_by(|later, first| {
        let is_same = later.0 == first.0;
        first.1 += if is_same { later.1 } else { 0.0 };
        is_same
    });
    // Rounding moves the norm a little, and a certain result should read 1.
    let total: f64 = results.iter().map(|(_, weight)| weight).sum();
    Ok(results.into_iter().map(|(text, weight)| (text, weight / total)).collect())
}

/// Draws `shots` results from [`probabilities`], without following or listing those that are not drawn.
pub fn counts(
    circuit: &Circuit,
    state: State,
    shots: u64,
    seed: u64,
    options: &Options,
) -> Result<BTreeMap<String, u64>> {
    let readout = Readout::new(circuit, state, options, Some(Sampling { shots, seed }))?;
    let most = |outcome: &Outcome| (outcome.state.len().min(readout.most_keys) as u64).min(outcome.shots) as usize;
    readout.reserve(readout.outcomes.iter().map(most).sum(), options)?;

    let (mut rng, mut counts, words) = (ChaCha8Rng::seed_from_u64(seed), BTreeMap::new(), readout.columns.words());
    // The run has used the first stream of this seed.
    rng.set_stream(1);
    for outcome in &readout.outcomes {
        let weights: Vec<f64> = outcome.state.tiles.par_iter().map(|tile| tile.weight(&tile.live)).collect();
        for (tile, shots) in distribute(&mut rng, &weights, outcome.shots) {
            let (mut keys, mut weights) = (Vec::new(), Vec::new());
            readout.columns.for_each(&outcome.state.tiles[tile..=tile], options.simd, |key, amplitude| {
                keys.extend(key.iter().copied());
                weights.push(amplitude.norm_sqr());
            });
            for (row, count) in distribute(&mut rng, &weights, shots) {
                *counts.entry(readout.text(outcome, &keys[row * words..][..words])).or_default() += count;
            }
        }
    }
    Ok(counts)
}

/// Draws `shots` results from a distribution.
pub fn sample(probabilities: &BTreeMap<String, f64>, shots: u64, seed: u64) -> BTreeMap<String, u64> {
    let (results, weights): (Vec<&String>, Vec<f64>) = probabilities.iter().unzip();
    let drawn = distribute(&mut ChaCha8Rng::seed_from_u64(seed), &weights, shots);
    drawn.into_iter().map(|(index, count)| (results[index].clone(), count)).collect()
}

/// The end of a run, with its final measurements still to be read from the states.
struct Readout {
    outcomes: Vec<Outcome>,
    /// Keys of the measured qubits.
    columns: Columns,
    most_keys: usize,
    /// The source of each digit of a result, from the left.
    digits: Vec<Digit>,
}

#[derive(Clone, Copy)]
enum Digit {
    Bit(usize),
    Column(usize),
}

impl Readout {
    fn new(circuit: &Circuit, state: State, options: &Options, sampling: Option<Sampling>) -> Result<Self> {
        let (outcomes, mut deferred) = run(circuit, state, options, sampling, Ending::Leave)?;
        deferred.retain(|held| !held.bits.is_empty());
        let mut digits: Vec<Digit> = (0..circuit.bits()).map(Digit::Bit).collect();
        for (column, held) in deferred.iter().enumerate() {
            held.bits.iter().for_each(|&bit| digits[bit as usize] = Digit::Column(column));
        }
        let mut internal = circuit.internal_bits();
        digits.retain(|_| internal.next() == Some(false));
        digits.reverse();
        let columns = Columns::new(circuit.qubits(), deferred.iter().map(|held| held.qubit).collect(), Vec::new());
        let most_keys = 1usize.checked_shl(deferred.len() as u32).unwrap_or(usize::MAX);
        Ok(Self { outcomes, columns, most_keys, digits })
    }

    fn reserve(&self, results: usize, options: &Options) -> Result<()> {
        // A result is in a list, in the buffer that sorts the list, and in a tree.
        let per_result = 160 + self.digits.len() as u64;
        Context::new(options).reserve(
            bytes(&self.outcomes) + results as u64 * per_result,
            results,
            "measurement results",
        )
    }

    fn text(&self, outcome: &Outcome, key: &[u64]) -> String {
        let value = |digit: &Digit| match *digit {
            Digit::Bit(bit) => outcome.bits[bit],
            Digit::Column(at) => key[at / 64] >> (at % 64) & 1 == 1,
        };
        self.digits.iter().map(|digit| if value(digit) { '1' } else { '0' }).collect()
    }
}
