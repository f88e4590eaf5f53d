//! Seeded lists that cover the rare cases, for sizes at which not every list can be tried.

use super::Values;
use dashu_int::UBig;
use rand::seq::SliceRandom;
use rand::{Rng, RngCore};
use rand_chacha::ChaCha8Rng;

const RANDOM_LISTS: usize = 32;

pub fn random_value(n: usize, rng: &mut ChaCha8Rng) -> UBig {
    let mut bytes = vec![0; n.div_ceil(8)];
    rng.fill_bytes(&mut bytes);
    UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - n)
}

/// Lists of `len` ≥ 1 values of n bits, in no particular order within a list: random ones, runs of every length, 0 and
/// 2^n − 1, and values that differ in one bit, at each position.
pub fn lists(n: usize, len: usize, rng: &mut ChaCha8Rng) -> Vec<Values> {
    let top = (UBig::ONE << n) - 1u8;
    let random = |rng: &mut ChaCha8Rng| random_value(n, rng);
    let mut starts: Vec<Values> = vec![Vec::new(); RANDOM_LISTS];
    starts.extend([vec![UBig::ZERO; len], vec![top.clone(); len], vec![UBig::ZERO, top.clone()]]);
    for run in 2..=len {
        let [first, second] = [random(rng), random(rng)];
        starts.push(vec![first.clone(); run]);
        starts.push([vec![first; run], vec![second; len - run]].concat());
        starts.push([vec![UBig::ZERO; run / 2], vec![top.clone(); run - run / 2]].concat());
        starts.push((0..len.div_ceil(run)).flat_map(|_| vec![random(rng); run]).collect());
    }
    for bit in 0..n {
        let base = random(rng);
        let pair = [&base ^ (UBig::ONE << bit), base];
        starts.push(pair.to_vec());
        starts.push((0..len).map(|_| pair[usize::from(rng.random::<bool>())].clone()).collect());
    }
    for list in &mut starts {
        list.resize_with(len, || random(rng));
        list.shuffle(rng);
    }
    starts
}
