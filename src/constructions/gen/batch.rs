//! The copies by two sorts, with the urn's choices made on short keys.
//!
//! The urn copies a uniformly chosen earlier value. The earlier values are exchangeable, so it may as well copy the
//! last one, and then swap that one to a uniformly chosen place. Copying the last value takes CNOTs only. The swaps do
//! not change the sorted list, so they can wait until after the sort, and be made on keys.

use crate::arithmetic::{
    Network, Sweep, bits_for, compute_incremented, move_last_to, uniform_one_hot, whole, with_equal, xor, xor_if,
    xor_selected,
};
use crate::circuit::{Angle, Builder, Gate, Minimize, Qubit, Reg};
use crate::constructions::keys::with_keys;
use crate::constructions::urn::{compute_matches, erase_offset};
use dashu_int::UBig;

/// Some m = `most_repeats` + 2 values are all equal with probability at most t(t − 1)…(t − m + 1)/d^(m−1). The circuit
/// and the exact one differ on those lists only, by at most twice their norm (docs/derivations.md).
pub fn error(n: usize, t: usize, most_repeats: usize) -> f64 {
    let equal = most_repeats + 2;
    if equal > t {
        return 0.0;
    }
    let log_probability = (0..equal).map(|i| libm::log2((t - i) as f64)).sum::<f64>() - (n * (equal - 1)) as f64;
    libm::exp2(1.0 + log_probability / 2.0).max(f64::MIN_POSITIVE)
}

pub fn generate(b: &mut Builder, t: usize, most_repeats: usize, copies: Reg, bank: Reg) {
    let (n, network) = (bank.len() / t, Network::new(t));
    b.flags(network.len(), |b, record| {
        b.flags(t - 1, |b, copied| {
            bank.entry(0, n).iter().for_each(|qubit| b.h(qubit));
            for k in 1..t {
                b.rotate(Gate::Ry, Angle::for_probability(k, (UBig::ONE << n) + k), &[copied.at(k - 1)]);
                repeat_or_fresh(b, copied.at(k - 1), bank.entry(k - 1, n), bank.entry(k, n));
            }
            network.sort(b, bank, record);
            with_keys(b, bank, t, |b, keys| {
                let bits = keys.len() / t;
                b.adjoint(|b| network.sort(b, keys, record));
                for k in 1..t {
                    shuffle_and_erase_choice(
                        b,
                        most_repeats.min(k),
                        copied.at(k - 1),
                        keys.slice(0..k * bits),
                        keys.entry(k, bits),
                    );
                }
                network.sort(b, keys, record);
            });
        });
        xor(b, bank, copies);
        b.adjoint(|b| network.sort(b, copies, record));
    });
}

/// Makes the zeroed `next` equal to `last` where `copied` is 1, and uniform where it is 0.
fn repeat_or_fresh(b: &mut Builder, copied: Qubit, last: Reg, next: Reg) {
    b.shared("repeat_or_fresh", &[], [copied.into(), last, next], |b, [copied, last, next]| {
        b.within(|b| b.x(copied.at(0)), |b| next.iter().for_each(|qubit| b.gate(Gate::Ch, &[copied.at(0), qubit])));
        xor(b, last, next);
    });
}

/// Finishes the urn's choice for key `x`, and erases it.
///
/// Where `x` was `copied` from the last of the `earlier` keys, that key moves to a uniformly chosen place, so that `x` is
/// a copy of a uniformly chosen key. A given result then has one history for each earlier key equal to `x`, and one in
/// which `x` was fresh, all with the same amplitude. They are numbered by rank, and that uniform rank is unprepared. For
/// the keys 5, 2, 5 and x = 5, rank 0 is "fresh", rank 1 is place 0, and rank 2 is place 2.
fn shuffle_and_erase_choice(b: &mut Builder, most_repeats: usize, copied: Qubit, earlier: Reg, x: Reg) {
    b.shared("erase_choice", &[most_repeats], [copied.into(), earlier, x], |b, [copied, earlier, x]| {
        let (copied, bits) = (copied.at(0), x.len());
        let (k, rank_bits) = (earlier.len() / bits, bits_for(most_repeats + 1));
        b.flags(k + 1 + rank_bits, |b, flags| {
            let (place, rank) = (flags.slice(0..k), flags.slice(k + 1..flags.len()));
            b.cx(copied, place.at(0));
            uniform_one_hot(b, place);
            move_last_to(b, earlier, place);
            b.x(copied);
            b.scratch_regs([k * bits.saturating_sub(2), k, k * rank_bits], |b, [trees, same, counts]| {
                b.within(
                    |b| {
                        compute_matches(b, earlier, x, trees, same);
                        compute_running_counts(b, same, counts);
                    },
                    |b| {
                        place_to_rank(b, place, same, counts, rank);
                        let token = flags.slice(0..most_repeats + 1);
                        erase_offset(b, counts.entry(k - 1, rank_bits), rank, token, Some(copied));
                    },
                );
            });
        });
    });
}

/// Entry j of `counts` = the number of ones in same[0..=j].
fn compute_running_counts(b: &mut Builder, same: Reg, counts: Reg) {
    let bits = counts.len() / same.len();
    b.cx(same.at(0), counts.at(0));
    Sweep::up("count", same.len() - 1).run(b, [(same.slice(1..same.len()), 1), (counts, bits)], |b, [same, pair]| {
        compute_incremented(b, same.at(0), pair.entry(0, bits), pair.entry(1, bits));
    });
}

/// Replaces a token on one of the matching keys by that key's number among them, from 1.
fn place_to_rank(b: &mut Builder, place: Reg, same: Reg, counts: Reg, rank: Reg) {
    let look_up_first = b.minimize() == Minimize::Depth;
    if look_up_first {
        xor_selected(b, place, counts, rank);
    }
    let lanes = [(place, 1), (same, 1), (counts, rank.len()), whole(rank)];
    Sweep::up("place_to_rank", place.len()).run(b, lanes, |b, [here, same, count, rank]| {
        if !look_up_first {
            xor_if(b, here.at(0), count, rank);
        }
        with_equal(b, count, rank, |b, equal| b.ccx(same.at(0), equal, here.at(0)));
    });
}
