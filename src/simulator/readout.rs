//! The distribution of a circuit's classical bits, and shots drawn from it.

use super::ensemble::bytes;
use super::machine::{Ending, run};
use super::options::{Context, Options};
use super::rows::Columns;
use super::state::State;
use crate::circuit::Circuit;
use crate::error::Result;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The exact distribution of the bit registers that are not internal. The highest bit is on the left, and later
/// registers are further left.
pub fn probabilities(circuit: &Circuit, state: State, options: &Options) -> Result<BTreeMap<String, f64>> {
    let (outcomes, mut deferred) = run(circuit, state, options, None, Ending::Leave)?;
    deferred.retain(|held| !held.bits.is_empty());
    let is_shown =
        circuit.bit_registers.iter().flat_map(|register| std::iter::repeat_n(!register.internal, register.len));
    let shown: Vec<usize> = is_shown.enumerate().filter_map(|(bit, is_shown)| is_shown.then_some(bit)).collect();
    let mut column_of = vec![None; circuit.bits()];
    for (column, held) in deferred.iter().enumerate() {
        held.bits.iter().for_each(|&bit| column_of[bit as usize] = Some(column));
    }
    let columns = Columns::new(circuit.qubits(), deferred.iter().map(|held| held.qubit).collect(), Vec::new());

    let most_per_outcome = 1usize.checked_shl(deferred.len() as u32).unwrap_or(usize::MAX);
    let most: usize = outcomes.iter().map(|outcome| outcome.state.len().min(most_per_outcome)).sum();
    // A result is in a table, a list and a tree in turn.
    let per_result = 160 + shown.len() as u64;
    Context::new(options).reserve(bytes(&outcomes) + most as u64 * per_result, most, "measurement results")?;

    let mut results: Vec<(String, f64)> = Vec::new();
    for outcome in outcomes {
        let mut weights = FxHashMap::<SmallVec<[u64; 2]>, f64>::default();
        columns.for_each(&outcome.state.tiles, options.simd, |key, amplitude| match weights.get_mut(key) {
            Some(weight) => *weight += amplitude.norm_sqr(),
            None => drop(weights.insert(key.into(), amplitude.norm_sqr())),
        });
        let total: f64 = weights.values().sum();
        results.extend(weights.into_iter().map(|(key, weight)| {
            let value = |bit: usize| column_of[bit].map_or(outcome.bits[bit], |at| key[at / 64] >> (at % 64) & 1 == 1);
            let text = shown.iter().rev().map(|&bit| if value(bit) { '1' } else { '0' }).collect();
            (text, outcome.probability * weight / total)
        }));
    }
    results.sort_by(|a, b| a.0.cmp(&b.0));
    results.dedup_by(|later, first| {
        let is_same = later.0 == first.0;
        first.1 += if is_same { later.1 } else { 0.0 };
        is_same
    });
    Ok(results.into_iter().collect())
}

/// Draws `shots` results, in time that grows with the number of different results and hardly with `shots`.
pub fn sample(probabilities: &BTreeMap<String, f64>, shots: u64, seed: u64) -> BTreeMap<String, u64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    // Summed from the end, so that the last result has a share of exactly 1.
    let mut tails: Vec<f64> = probabilities.values().copied().collect();
    (1..tails.len()).rev().for_each(|index| tails[index - 1] += tails[index]);
    let (mut left, mut counts) = (shots, BTreeMap::new());
    for ((result, probability), tail) in probabilities.iter().zip(tails).filter(|(_, tail)| *tail > 0.0) {
        let count = binomial(&mut rng, left, probability / tail);
        if count > 0 {
            counts.insert(result.clone(), count);
            left -= count;
        }
    }
    counts
}

/// How many of `trials` uniform numbers fall below `chance`. Their median has a beta distribution, and drawing it
/// settles half of them (Knuth, The Art of Computer Programming, 3.4.1).
fn binomial(rng: &mut impl Rng, mut trials: u64, mut chance: f64) -> u64 {
    let mut successes = 0;
    while trials > 16 {
        let rank = trials / 2 + 1;
        let (below, above) = (gamma(rng, rank as f64), gamma(rng, (trials - rank + 1) as f64));
        let median = below / (below + above);
        if median < chance {
            (successes, trials, chance) = (successes + rank, trials - rank, (chance - median) / (1.0 - median));
        } else {
            (trials, chance) = (rank - 1, chance / median);
        }
    }
    successes + (0..trials).filter(|_| rng.random::<f64>() < chance).count() as u64
}

/// Marsaglia and Tsang's method, for a shape of at least 1. `libm` makes it the same on every platform.
fn gamma(rng: &mut impl Rng, shape: f64) -> f64 {
    let d = shape - 1.0 / 3.0;
    loop {
        let mut log_uniform = || libm::log(1.0 - rng.random::<f64>());
        let (radius, threshold) = ((-2.0 * log_uniform()).sqrt(), log_uniform());
        let normal = radius * libm::cos(std::f64::consts::TAU * rng.random::<f64>());
        let step = normal / (9.0 * d).sqrt();
        // (1 + step)³ − 1, without the cancellation that a huge shape would bring.
        let growth = step * (3.0 + step * (3.0 + step));
        if step > -1.0 && threshold < normal * normal / 2.0 + d * (3.0 * libm::log1p(step) - growth) {
            return d * (1.0 + growth);
        }
    }
}
