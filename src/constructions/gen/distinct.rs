//! The copies when no value repeats: uniform values, and a sorted copy of them.

use crate::arithmetic::{Network, xor};
use crate::circuit::{Builder, Minimize, Reg};
use crate::constructions::prefix_sorted::insert_uniform;

pub fn generate(b: &mut Builder, t: usize, compared: usize, copies: Reg, bank: Reg) {
    let (n, network) = (bank.len() / t, Network::new(t));
    if b.minimize() == Minimize::Qubits {
        // Insertion sort needs no record.
        return (0..t).for_each(|k| insert_uniform(b, compared, bank.slice(0..(k + 1) * n), copies.entry(k, n)));
    }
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
