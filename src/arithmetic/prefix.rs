//! Running sums and products in logarithmic depth, by Brent and Kung's parallel prefix network.

use super::{Sweep, xor, xor_if};
use crate::circuit::{Builder, Qubit, Reg};

/// The steps (i, span) of the network, each of which joins item i − span into item i. By then item i covers the `span`
/// items up to itself, and `span` divides i + 1.
///
/// For 7 items: (1, 1), (3, 1), (5, 1), (3, 2) build the aligned blocks, and (5, 2), (2, 1), (4, 1), (6, 1) fill in.
fn steps(len: usize) -> impl Iterator<Item = (usize, usize)> {
    layers(len).flat_map(move |(first, span)| (first..len).step_by(2 * span).map(move |i| (i, span)))
}

/// The first step of each layer. The others follow every 2·span items.
fn layers(len: usize) -> impl Iterator<Item = (usize, usize)> {
    let spans = (0..len.max(1).ilog2()).map(|level| 1 << level);
    let all = spans.clone().map(|span| (2 * span - 1, span)).chain(spans.rev().map(|span| (3 * span - 1, span)));
    all.filter(move |(first, _)| *first < len)
}

/// Each entry of `list` becomes the XOR of all entries up to it, counted from the last one if `from_end`.
pub fn prefix_xor(b: &mut Builder, list: Reg, width: usize, from_end: bool) {
    let len = list.len() / width;
    for (first, span) in layers(len) {
        let count = (len - first).div_ceil(2 * span);
        let (low, high) = (first - span, first + 2 * span * (count - 1) + 1);
        let (low, high) = if from_end { (len - high, len - low) } else { (low, high) };
        let lane = (list.slice(low * width..high * width), 2 * span * width);
        Sweep::up("prefix_xor", count).variant(2 * width + usize::from(from_end)).run(b, [lane], |b, [window]| {
            let (lower, upper) = (window.slice(0..width), window.slice(window.len() - width..window.len()));
            if from_end { xor(b, upper, lower) } else { xor(b, lower, upper) }
        });
    }
}

/// Runs `body` with a function from (i, span) to the AND of the `span` bits up to bit i, where `span` is a power of two
/// that divides i + 1.
fn with_block_ands(b: &mut Builder, bits: &[Qubit], body: impl FnOnce(&mut Builder, &dyn Fn(usize, usize) -> Qubit)) {
    b.scratch(bits.len(), |b, tree| {
        // A block's qubit is the one at its middle.
        let all = |i: usize, span: usize| if span == 1 { bits[i] } else { tree.at(i - span / 2) };
        let blocks = steps(bits.len()).filter(|(i, span)| (i + 1) % (2 * span) == 0);
        b.within(
            |b| blocks.for_each(|(i, span)| b.and(all(i - span, span), all(i, span), all(i, 2 * span))),
            |b| body(b, &all),
        );
    });
}

/// products[i] = the AND of bits[0..=i], into zeroed scratch, in 3 ANDs per bit.
pub(super) fn compute_prefix_ands(b: &mut Builder, bits: &[Qubit], products: Reg) {
    with_block_ands(b, bits, |b, all| {
        (0..=bits.len().ilog2())
            .map(|level| 1 << level)
            .for_each(|span| b.cx(all(span - 1, span), products.at(span - 1)));
        for (i, span) in steps(bits.len()).filter(|(i, span)| (i + 1) % (2 * span) != 0) {
            b.and(products.at(i - span), all(i, span), products.at(i));
        }
    });
}

/// For i = 1, 2, … in turn: item i ⊕= `linked`[i − 1] · item i − 1. Where the linked items start at zero, this copies
/// the first item of each run to the others.
pub fn copy_along_runs(b: &mut Builder, linked: Reg, items: Reg) {
    let len = linked.len() + 1;
    let width = items.len() / len;
    b.scratch(1, |b, unlinked| {
        with_block_ands(b, &Vec::from_iter(unlinked.iter().chain(linked.iter())), |b, all| {
            steps(len)
                .for_each(|(i, span)| xor_if(b, all(i, span), items.entry(i - span, width), items.entry(i, width)));
        });
    });
}
