//! Symmetrising a list of keys in polylogarithmic depth, by the Lehmer codes of permutations.
//!
//! Digit i of a permutation's code is the rank of its entry i among the entries up to i: the code of (2, 0, 1) is
//! (0, 0, 1). The digits of a uniform permutation are independent, so they can all be prepared at once. A uniform
//! permutation of a list is a uniform order of its values together with a uniform permutation inside each run of equal
//! values. The digits of the second are independent too, so they can all be unprepared at once. Liu, Childs and Gottesman
//! (arXiv:2411.04019) first symmetrised lists with repeats in such depth.

use crate::arithmetic::{Network, add, bits_for, load, subtract, uniform_by_rotations, uniform_up_to};
use crate::circuit::{Builder, Reg};

/// |keys⟩|0⟩ → |keys⟩ Σ_w |the record of sorting w⟩, normalised, over the distinct orders w of the `t` sorted keys.
/// Each key must be the index at which its run starts.
///
/// Cost: O(t log³ t + t²) Toffolis and O(t²) rotations, in depth O(log³ t).
pub fn record_of_uniform_order(b: &mut Builder, t: usize, keys: Reg, record: Reg) {
    let (bits, network, merge_sort) = (bits_for(t), Network::new(t), Network::merge_sort(t));
    b.flags(t * bits + merge_sort.len(), |b, flags| {
        let (labels, swaps) = (flags.slice(0..t * bits), flags.slice(t * bits..flags.len()));
        (0..t).for_each(|i| uniform_by_rotations(b, i + 1, labels.entry(i, bits)));
        decode_and_sort(b, t, labels, swaps);
        b.adjoint(|b| merge_sort.permute(b, keys, swaps));
        b.adjoint(|b| merge_sort.sort(b, labels, swaps));

        // Sorting by the keys alone leaves the labels shuffled within each run.
        network.sort(b, keys, record);
        network.permute(b, labels, record);
        merge_sort.sort(b, labels, swaps);
        b.adjoint(|b| decode_and_sort(b, t, labels, swaps));
        (1..t).for_each(|i| erase_digit(b, i, keys.entry(i, bits), labels.entry(i, bits)));
    });
}

/// Σ_{start ≤ c ≤ i} |c⟩_digit → 0, normalised.
fn erase_digit(b: &mut Builder, i: usize, start: Reg, digit: Reg) {
    subtract(b, start, digit);
    b.scratch(digit.len(), |b, largest| {
        let compute = |b: &mut Builder| {
            load(b, None, &i.into(), largest);
            subtract(b, start, largest);
        };
        b.within(compute, |b| b.adjoint(|b| uniform_up_to(b, largest, i, digit)));
    });
}

/// |the code of π⟩|0⟩ → |0, 1, …, t − 1⟩|the record of merge-sorting π⟩
///
/// Read digit i as "insert entry i at this position". On a part of the code, it leaves the sorted positions of that
/// part's entries just after the last of them is inserted.
fn decode_and_sort(b: &mut Builder, count: usize, digits: Reg, record: Reg) {
    if count < 2 {
        return;
    }
    b.shared("decode_and_sort", &[count], [digits, record], |b, [digits, record]| {
        let (bits, earlier) = (digits.len() / count, count / 2);
        let [first, last] = [Network::merge_sort(earlier).len(), record.len() - Network::merge(count).len()];
        decode_and_sort(b, earlier, digits.slice(0..earlier * bits), record.slice(0..first));
        decode_and_sort(b, count - earlier, digits.slice(earlier * bits..digits.len()), record.slice(first..last));
        merge_positions(b, count, digits, record.slice(last..record.len()));
    });
}

/// Merges the positions of an earlier and a later half of the insertions. The later ones stand, and push the others up.
///
/// Later entry j at position p has p − j older entries below it, so it goes before an earlier entry at position a if
/// p − j ≤ a. Earlier entry i that ends up k-th is pushed up by k − i. So (0, 2) and then (1, 2) merge to (0, 1, 2, 4).
fn merge_positions(b: &mut Builder, count: usize, positions: Reg, record: Reg) {
    let (bits, earlier, network) = (positions.len() / count, count / 2, Network::merge(count));
    // A tag is the index within the half, under a bit for "earlier". As the low bits of a key it breaks every tie.
    let index_bits = bits_for(count - earlier);
    let tag_bits = index_bits + 1;
    let merge =
        b.block("merge", [count * (tag_bits + bits), record.len()], |b, [list, record]| network.sort(b, list, record));
    b.scratch(count * tag_bits, |b, tags| {
        let (tag, position) = (|k| tags.entry(k, tag_bits), |k| positions.entry(k, bits));
        let load_tags = |b: &mut Builder| {
            let values = (0..earlier).map(|i| i + (1 << index_bits)).chain(0..count - earlier);
            values.enumerate().for_each(|(k, value)| load(b, None, &value.into(), tag(k)));
        };
        load_tags(b);
        for j in 1..count - earlier {
            add_computed(b, position(earlier + j), |b, term| load(b, None, &((1usize << bits) - j).into(), term));
        }
        b.call(&merge, &Vec::from_iter((0..count).flat_map(|k| [tag(k), position(k)]).chain([record])));
        for k in 0..count {
            // A later entry gets its j back. An earlier one gets k − i, as NOT i and then k + 1.
            let is_earlier = tag(k).at(index_bits);
            if index_bits > 0 {
                add_computed(b, position(k), |b, term| {
                    (0..index_bits).for_each(|i| b.cx(tag(k).at(i), term.at(i)));
                    term.iter().for_each(|bit| b.cx(is_earlier, bit));
                });
            }
            let pushed = k + usize::from(index_bits > 0);
            if pushed > 0 {
                add_computed(b, position(k), |b, term| load(b, Some(is_earlier), &pushed.into(), term));
            }
        }
        b.adjoint(|b| network.permute(b, tags, record));
        load_tags(b);
    });
}

/// target += what `compute` writes to zeroed scratch
fn add_computed(b: &mut Builder, target: Reg, compute: impl FnOnce(&mut Builder, Reg)) {
    b.scratch(target.len(), |b, term| b.within(|b| compute(b, term), |b| add(b, term, target)));
}
