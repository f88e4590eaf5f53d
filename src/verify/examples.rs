//! Seeded lists that cover the rare cases, for sizes at which not every list can be tried.

use crate::ideal::{Definition, ListMap, Values};
use dashu_int::UBig;
use rand::seq::SliceRandom;
use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SEED: u64 = 2020;
const RANDOM_LISTS: usize = 32;
/// The amplitudes of all sampled inputs together, unless one input alone has more.
const SAMPLE_AMPLITUDES: f64 = (1u64 << 20) as f64;

pub const CASES: &str = "random values, repeats and runs of every length, 0 and 2^n - 1, and values that differ in one bit, at each position";

/// Lists of `len` ≥ 1 values of n bits, in no particular order within a list.
pub fn lists(n: usize, len: usize) -> Vec<Values> {
    let mut rng = ChaCha8Rng::seed_from_u64(SEED);
    let top = (UBig::ONE << n) - 1u8;
    let random = |rng: &mut ChaCha8Rng| {
        let mut bytes = vec![0; n.div_ceil(8)];
        rng.fill_bytes(&mut bytes);
        UBig::from_le_bytes(&bytes) & &top
    };
    let mut starts: Vec<Values> = vec![Vec::new(); RANDOM_LISTS];
    starts.extend([vec![UBig::ZERO; len], vec![top.clone(); len], vec![UBig::ZERO, top.clone()]]);
    for run in 2..=len {
        let [first, second] = [random(&mut rng), random(&mut rng)];
        starts.push(vec![first.clone(); run]);
        starts.push([vec![first; run], vec![second; len - run]].concat());
        starts.push([vec![UBig::ZERO; run / 2], vec![top.clone(); run - run / 2]].concat());
        starts.push((0..len.div_ceil(run)).flat_map(|_| vec![random(&mut rng); run]).collect());
    }
    for bit in 0..n {
        let base = random(&mut rng);
        let pair = [&base ^ (UBig::ONE << bit), base];
        starts.push(pair.to_vec());
        starts.push((0..len).map(|_| pair[usize::from(rng.random::<bool>())].clone()).collect());
    }
    for list in &mut starts {
        list.resize_with(len, || random(&mut rng));
        list.shuffle(&mut rng);
    }
    starts
}

/// As many of the lists as can be simulated whole; `None` if some kind of list is too large for that.
pub fn inputs(map: &ListMap) -> Option<Vec<Values>> {
    let mut inputs: Vec<Values> = lists(map.n, map.example_len()).iter().map(|list| map.example(list).0).collect();
    inputs.retain(|input| map.is_promised(input));
    inputs.sort();
    inputs.dedup();
    if inputs.iter().any(|input| map.outputs(input) > 4.0 * SAMPLE_AMPLITUDES) {
        return None;
    }
    inputs.shuffle(&mut ChaCha8Rng::seed_from_u64(SEED));
    let mut total = 0.0;
    inputs.retain(|input| {
        let room = total < SAMPLE_AMPLITUDES;
        total += map.outputs(input);
        room
    });
    Some(inputs)
}
