//! Exact uniform superpositions over a range of any length.

use super::rows::{compute_products, xor_sum};
use super::{
    Order, binary_to_one_hot, bits_for, for_each_value, load, toggle, with_equal, with_precedes, with_zero, xor,
};
use crate::circuit::{Angle, Builder, Gate, Minimize, Qubit, Reg};
use dashu_base::BitTest;
use dashu_int::UBig;

/// From this many ones in the count on, two comparisons cost fewer T gates than a controlled rotation per one.
const AMPLIFY_FROM_ONES: usize = 5;

/// 0 → Σ_{r < count} |r⟩ / √count
pub fn uniform_below(b: &mut Builder, count: &UBig, out: Reg) {
    if count.count_ones() < AMPLIFY_FROM_ONES || b.minimize() == Minimize::Qubits {
        by_intervals(b, None, count, out);
    } else {
        by_amplification(b, count, out.slice(0..count.bit_len()));
    }
}

/// [`uniform_below`] in one rotation for each one in `count`, and no Toffoli.
pub fn uniform_by_rotations(b: &mut Builder, count: usize, out: Reg) {
    by_intervals(b, None, &count.into(), out);
}

/// Spreads the token at `token[0]`, if there is one, evenly over all places.
pub fn uniform_one_hot(b: &mut Builder, token: Reg) {
    b.flags(bits_for(token.len()), |b, place| {
        by_intervals(b, Some(token.at(0)), &token.len().into(), place);
        binary_to_one_hot(b, place, token);
    });
}

/// Each one in `count` stands for an interval whose length is a power of two. Picks one, then fills it with H gates.
fn by_intervals(b: &mut Builder, root: Option<Qubit>, count: &UBig, out: Reg) {
    let ones: Vec<usize> = (0..count.bit_len()).filter(|bit| count.bit(*bit)).collect();
    let (mut control, mut left) = (root, count.clone());
    for &bit in ones[1..].iter().rev() {
        let below = &left - (UBig::ONE << bit);
        let angle = Angle::for_probability(below.clone(), left);
        match control {
            Some(control) => b.rotate(Gate::Cry, angle, &[control, out.at(bit)]),
            None => b.rotate(Gate::Ry, angle, &[out.at(bit)]),
        }
        (control, left) = (Some(out.at(bit)), below);
    }
    let fill = |b: &mut Builder, control: Option<Qubit>, bits: Reg| {
        bits.iter().for_each(|qubit| match control {
            Some(control) => b.gate(Gate::Ch, &[control, qubit]),
            None => b.h(qubit),
        });
    };
    fill(b, root, out.slice(0..ones[0]));
    for pair in ones.windows(2) {
        let passed = out.at(pair[1]);
        b.within(|b| toggle(b, root, passed), |b| fill(b, Some(passed), out.slice(pair[0]..pair[1])));
    }
}

/// One round of amplitude amplification, with the phase at which nothing is left above the range.
fn by_amplification(b: &mut Builder, count: &UBig, out: Reg) {
    let phase = Angle::for_probability(UBig::ONE << out.len(), count * 4u8);
    let spread = |b: &mut Builder| out.iter().for_each(|qubit| b.h(qubit));
    let shift = |b: &mut Builder, marked: Qubit| b.rotate(Gate::P, phase.clone(), &[marked]);
    spread(b);
    b.scratch(out.len(), |b, bound| {
        b.within(|b| load(b, None, count, bound), |b| with_precedes(b, Order::Ascending, out, bound, shift));
    });
    b.within(spread, |b| with_zero(b, &[out], shift));
    b.rotate(Gate::GlobalPhase, &Angle::pi(-1, 2) - &phase.times(1, 2), &[]);
}

/// |L⟩|0⟩ → |L⟩ Σ_{r ≤ L} |r⟩ / √(L + 1), where `largest` holds L ≤ `most`. It takes one rotation per possible L.
///
/// The bits are chosen from the top. Once they have left those of L, each is uniform. Until then a bit can be 1 only
/// where L has a 1, with a probability that depends on the lower bits of L.
pub fn uniform_up_to(b: &mut Builder, largest: Reg, most: usize, out: Reg) {
    let bits = bits_for(most + 1);
    b.shared("uniform_up_to", &[most], [largest.slice(0..bits), out.slice(0..bits)], |b, [largest, out]| {
        for bit in (0..bits).rev() {
            let (lower, target, cases) = (largest.slice(0..bit), out.at(bit), (1 << bit).min(most + 1 - (1 << bit)));
            if bit + 1 == bits {
                choose_bit(b, largest.at(bit), lower, cases, target);
                continue;
            }
            with_equal(b, out.slice(bit + 1..bits), largest.slice(bit + 1..bits), |b, tight| {
                b.within(|b| b.x(tight), |b| b.gate(Gate::Ch, &[tight, target]));
                b.with_and(&[tight, largest.at(bit)], |b, open| choose_bit(b, open, lower, cases, target));
            });
        }
    });
}

/// Where `control` is 1, sets `target` with probability (r + 1)/(2^k + r + 1), for the value r < `cases` of the k qubits of
/// `rest`.
fn choose_bit(b: &mut Builder, control: Qubit, rest: Reg, cases: usize, target: Qubit) {
    const CASES_PER_BLOCK: usize = 32;
    let half = 1usize << rest.len();
    let angle = |value: usize| Angle::for_probability(value + 1, half + value + 1);
    b.shared("choose_bit", &[cases], [control.into(), rest, target.into()], |b, [control, rest, target]| {
        if b.minimize() != Minimize::Depth || cases <= 8 {
            let (control, values) = (control.at(0), Vec::from_iter((0..cases).map(UBig::from)));
            return for_each_value(b, Some(control), &Vec::from_iter(rest.iter()), &values, |b, value, here| {
                b.rotate(Gate::Cry, angle(value), &[here.unwrap_or(control), target.at(0)]);
            });
        }
        // The target's content moves to a qubit that belongs to the case, so that all cases can turn theirs at once.
        b.scratch_regs([cases, cases], |b, [is_case, targets]| {
            let prepare = |b: &mut Builder| {
                b.cx(control.at(0), is_case.at(0));
                for level in 0..bits_for(cases) {
                    let (known, added) = (1 << level, (1 << level).min(cases - (1 << level)));
                    compute_products(b, rest.at(level), is_case.slice(0..added), is_case.slice(known..known + added));
                    xor(b, is_case.slice(known..known + added), is_case.slice(0..added));
                }
                compute_products(b, target.at(0), is_case, targets);
                xor_sum(b, targets, target);
            };
            b.within(prepare, |b| {
                for first in (0..cases).step_by(CASES_PER_BLOCK) {
                    let parts = [is_case, targets].map(|reg| reg.slice(first..cases.min(first + CASES_PER_BLOCK)));
                    b.shared("turn_cases", &[half, first], parts, |b, [is_case, targets]| {
                        (0..targets.len())
                            .for_each(|i| b.rotate(Gate::Cry, angle(first + i), &[is_case.at(i), targets.at(i)]));
                    });
                }
            });
        });
    });
}
