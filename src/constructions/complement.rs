//! The uniform state outside a set, exactly: a uniform rank, which then skips each member.

use super::keys::with_repeats;
use crate::arithmetic::{Order, bits_for, for_each_value, increment, load, uniform_below, with_precedes, xor};
use crate::circuit::{Builder, Qubit, Reg};
use dashu_int::UBig;

/// 0 → Σ_{x ∉ S} |x⟩ / √(d − s), for an ascending `set` of s < d distinct values.
///
/// Cost: 6ns Toffolis, and up to 4 rotations.
pub fn complement_of_set(b: &mut Builder, set: &[UBig], out: Reg) {
    let n = out.len();
    uniform_below(b, &((UBig::ONE << n) - set.len()), out);
    b.scratch(n, |b, member| {
        set.iter().for_each(|value| b.within(|b| load(b, None, value, member), |b| skip(b, None, member, out)));
    });
}

/// |α⟩|0⟩ → |α⟩ Σ_{x ∉ α} |x⟩ / √(d − s), for a sorted `list` of t entries with s < d distinct values.
///
/// Cost: O(nt) Toffolis and O(t) rotations.
pub fn complement_of_list(b: &mut Builder, list: Reg, out: Reg) {
    let n = out.len();
    let t = list.len() / n;
    with_distinct(b, list, t, |b, first_of_run| {
        for_each_count(b, first_of_run, most_distinct(n, t, 1), |b, s, here| {
            b.controlled_if(here, |b| {
                uniform_below(b, &((UBig::ONE << n) - s), out);
            });
        });
        (0..t).for_each(|i| skip(b, Some(first_of_run.at(i)), list.entry(i, n), out));
    });
}

/// The most distinct values that t entries can have while `missing` of the 2^n values are left out.
pub fn most_distinct(n: usize, t: usize, missing: usize) -> usize {
    t.min((1 << n.min(30)) - missing)
}

/// Runs `body` with a qubit per entry of the sorted list that says "differs from the entry before". `body` may read
/// the list.
pub fn with_distinct(b: &mut Builder, list: Reg, t: usize, body: impl FnOnce(&mut Builder, Reg)) {
    b.scratch(t, |b, first_of_run| {
        let find = |b: &mut Builder| {
            first_of_run.iter().for_each(|qubit| b.x(qubit));
            with_repeats(b, list, t, |b, repeats| xor(b, repeats, first_of_run.slice(1..t)));
        };
        b.within(find, |b| body(b, first_of_run));
    });
}

/// Visits each possible number s = 1..=`most` of ones in `marks`, with a qubit that says "there are s".
pub fn for_each_count(
    b: &mut Builder,
    marks: Reg,
    most: usize,
    mut visit: impl FnMut(&mut Builder, usize, Option<Qubit>),
) {
    let counts: Vec<UBig> = (1..=most).map(UBig::from).collect();
    b.scratch(bits_for(marks.len() + 1), |b, count| {
        b.within(
            |b| (0..marks.len()).for_each(|i| increment(b, marks.at(i), count.slice(0..bits_for(i + 2)))),
            |b| for_each_value(b, None, &Vec::from_iter(count.iter()), &counts, |b, i, here| visit(b, i + 1, here)),
        );
    });
}

/// Adds 1 to `rank` if it has reached `member`, where `control` is 1 if there is one.
fn skip(b: &mut Builder, control: Option<Qubit>, member: Reg, rank: Reg) {
    b.shared("skip", &[], [control.map_or(Reg::EMPTY, Reg::from), member, rank], |b, [control, member, rank]| {
        b.flags(1, |b, reached| {
            let toggle_reached = |b: &mut Builder| {
                b.controlled_if(control.iter().next(), |b| {
                    b.x(reached.at(0));
                    with_precedes(b, Order::Ascending, rank, member, |b, below| b.cx(below, reached.at(0)));
                });
            };
            toggle_reached(b);
            increment(b, reached.at(0), rank);
            toggle_reached(b);
        });
    });
}
