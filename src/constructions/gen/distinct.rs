//! The copies when no value repeats: uniform values, and a sorted copy of them.

use crate::arithmetic::{Network, xor};
use crate::circuit::{Builder, Reg};

/// With C pairs of values, the top m bits all differ with probability at least 1 − C/2^m, and on those lists the exact
/// amplitude is at least 1 − C/2d times the uniform one. The squared distance is twice the loss of overlap.
pub fn error(n: usize, t: usize, compared: usize) -> f64 {
    let pairs = (t * (t - 1) / 2) as f64;
    let half_power = |bits: usize| libm::exp2(-(bits as f64) / 2.0);
    pairs.sqrt() * libm::hypot(2f64.sqrt() * half_power(compared), half_power(n))
}

pub fn generate(b: &mut Builder, t: usize, compared: usize, copies: Reg, bank: Reg) {
    let (n, network) = (bank.len() / t, Network::new(t));
    let parts = |list: Reg, bits: std::ops::Range<usize>| (0..t).map(move |i| list.entry(i, n).slice(bits.clone()));
    let lens = [t * compared, t * compared, t * (n - compared)];
    let sort_bank = b.block("sort_bank", lens, |b, [copies_high, bank_high, bank_low]| {
        b.scratch(network.len(), |b, record| {
            b.within(
                |b| network.sort(b, copies_high, record),
                |b| {
                    xor(b, copies_high, bank_high);
                    network.permute(b, bank_low, record);
                },
            );
        });
    });
    copies.iter().for_each(|qubit| b.h(qubit));
    let (low, high) = (0..n - compared, n - compared..n);
    parts(copies, low.clone()).zip(parts(bank, low.clone())).for_each(|(copy, entry)| xor(b, copy, entry));
    let operands: Vec<Reg> = parts(copies, high.clone()).chain(parts(bank, high)).chain(parts(bank, low)).collect();
    b.call(&sort_bank, &operands);
}
