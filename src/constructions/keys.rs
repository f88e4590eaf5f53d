//! Short keys that stand in for the wide entries of a sorted list.
//!
//! Whatever depends only on which entries are equal, and on their order, can be done on keys of log t bits. A sorting
//! network's record then carries the resulting order over to the entries themselves.

use crate::arithmetic::{Sweep, all_scratch, bits_for, compute_all, copy_along_runs, increment, load, prefix_xor, xor};
use crate::circuit::{Builder, Minimize, Reg};

/// Runs `body` with keys that are ordered as the `t` ≥ 2 entries of the sorted `list` are. `body` must give the keys back
/// as it got them, and must not use the list.
///
/// Key i is the number of distinct values below entry i. For low depth it is the number of entries below it, which is
/// where its run starts: the list 3, 3, 8, 9, 9 has the keys 0, 0, 1, 2, 2, or 0, 0, 2, 3, 3.
pub fn with_keys(b: &mut Builder, list: Reg, t: usize, body: impl FnOnce(&mut Builder, Reg)) {
    let compute = if b.minimize() == Minimize::Depth { compute_run_starts } else { compute_run_numbers };
    with_repeats(b, list, t, |b, repeats| {
        b.flags(t * bits_for(t), |b, keys| b.within(|b| compute(b, repeats, keys), |b| body(b, keys)));
    });
}

fn compute_run_numbers(b: &mut Builder, repeats: Reg, keys: Reg) {
    let bits = keys.len() / (repeats.len() + 1);
    Sweep::up("keys", repeats.len()).run(b, [(repeats, 1), (keys, bits)], |b, [repeat, pair]| {
        xor(b, pair.entry(0, bits), pair.entry(1, bits));
        b.within(|b| b.x(repeat.at(0)), |b| increment(b, repeat.at(0), pair.entry(1, bits)));
    });
}

fn compute_run_starts(b: &mut Builder, repeats: Reg, keys: Reg) {
    let bits = keys.len() / (repeats.len() + 1);
    for (i, repeat) in (1usize..).zip(repeats.iter()) {
        b.within(|b| b.x(repeat), |b| load(b, Some(repeat), &i.into(), keys.entry(i, bits)));
    }
    copy_along_runs(b, repeats, keys);
}

/// Runs `body` with repeats[i] = "entry i + 1 equals entry i", in n − 1 ANDs each. `body` must not use the list.
pub fn with_repeats(b: &mut Builder, list: Reg, t: usize, body: impl FnOnce(&mut Builder, Reg)) {
    let n = list.len() / t;
    let tree = all_scratch(b, n);
    b.scratch_regs([(t - 1) * tree, t - 1], |b, [trees, repeats]| {
        let compare_neighbours = |b: &mut Builder| {
            let sweep = Sweep::down("repeats", t - 1);
            match b.minimize() {
                Minimize::Depth => b.adjoint(|b| prefix_xor(b, list, n, false)),
                _ => sweep.run(b, [(list, n)], |b, [pair]| xor(b, pair.entry(0, n), pair.entry(1, n))),
            }
            let lanes = [(list.slice(n..t * n), n), (trees, tree), (repeats, 1)];
            sweep.run(b, lanes, |b, [difference, tree, repeat]| {
                difference.iter().for_each(|bit| b.x(bit));
                compute_all(b, difference, tree, repeat.at(0));
            });
        };
        b.within(compare_neighbours, |b| body(b, repeats));
    });
}
