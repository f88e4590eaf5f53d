//! Short keys that stand in for the wide entries of a sorted list.
//!
//! Whatever depends only on which entries are equal, and on their order, can be done on keys of log t bits. A sorting
//! network's record then carries the resulting order over to the entries themselves.

use crate::arithmetic::{Sweep, bits_for, compute_agreement, compute_all, increment, xor};
use crate::circuit::{Builder, Reg};

/// Runs `body` with key i = the number of distinct values below entry i of the sorted `list` of `t` ≥ 2 entries.
/// `body` must give the keys back as it got them, and must not use the list.
pub fn with_keys(b: &mut Builder, list: Reg, t: usize, body: impl FnOnce(&mut Builder, Reg)) {
    let bits = bits_for(t);
    with_repeats(b, list, t, |b, repeats| {
        b.flags(t * bits, |b, keys| {
            let count_up = |b: &mut Builder| {
                Sweep::up("keys", t - 1).run(b, [(repeats, 1), (keys, bits)], |b, [repeat, pair]| {
                    xor(b, pair.entry(0, bits), pair.entry(1, bits));
                    b.within(|b| b.x(repeat.at(0)), |b| increment(b, repeat.at(0), pair.entry(1, bits)));
                });
            };
            b.within(count_up, |b| body(b, keys));
        });
    });
}

/// Runs `body` with repeats[i] = "entry i + 1 equals entry i", in n − 1 ANDs each. `body` must not use the list.
pub fn with_repeats(b: &mut Builder, list: Reg, t: usize, body: impl FnOnce(&mut Builder, Reg)) {
    let n = list.len() / t;
    let tree = n.saturating_sub(2);
    b.scratch_regs([(t - 1) * tree, t - 1], |b, [trees, repeats]| {
        let compare_neighbours = |b: &mut Builder| {
            Sweep::down("repeats", t - 1).run(
                b,
                [(list, n), (trees, tree), (repeats, 1)],
                |b, [pair, tree, repeat]| {
                    compute_agreement(b, pair.entry(1, n), pair.entry(0, n));
                    compute_all(b, pair.entry(1, n), tree, repeat.at(0));
                },
            );
        };
        b.within(compare_neighbours, |b| body(b, repeats));
    });
}
