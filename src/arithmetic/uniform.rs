//! Exact uniform superpositions over a range of any length.

use super::rows::xor_sum;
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
            let (half, lower, target) = (1usize << bit, largest.slice(0..bit), out.at(bit));
            let angle = |rest: usize| Angle::for_probability(rest + 1, half + rest + 1);
            let angles: Vec<Angle> = (0..half.min(most + 1 - half)).map(angle).collect();
            if bit + 1 == bits {
                rotate_by_value(b, largest.at(bit), lower, &angles, target);
                continue;
            }
            with_equal(b, out.slice(bit + 1..bits), largest.slice(bit + 1..bits), |b, tight| {
                b.within(|b| b.x(tight), |b| b.gate(Gate::Ch, &[tight, target]));
                b.with_and(&[tight, largest.at(bit)], |b, open| rotate_by_value(b, open, lower, &angles, target));
            });
        }
    });
}

/// Ry(`angles`[`value`]) on `target`, where `control` is 1.
fn rotate_by_value(b: &mut Builder, control: Qubit, value: Reg, angles: &[Angle], target: Qubit) {
    let count = angles.len();
    if b.minimize() != Minimize::Depth || count <= 8 {
        let values: Vec<UBig> = (0..count).map(UBig::from).collect();
        return for_each_value(b, Some(control), &Vec::from_iter(value.iter()), &values, |b, case, here| {
            b.rotate(Gate::Cry, angles[case].clone(), &[here.unwrap_or(control), target]);
        });
    }
    // The target's content moves to a qubit that belongs to the case, so that all cases can turn theirs at once.
    b.scratch_regs([count, count], |b, [cases, targets]| {
        let prepare = |b: &mut Builder| {
            b.cx(control, cases.at(0));
            for level in 0..bits_for(count) {
                let (half, added) = (1 << level, (1 << level).min(count - (1 << level)));
                (0..added).for_each(|i| b.and(value.at(level), cases.at(i), cases.at(half + i)));
                xor(b, cases.slice(half..half + added), cases.slice(0..added));
            }
            (0..count).for_each(|i| b.and(target, cases.at(i), targets.at(i)));
            xor_sum(b, targets, target.into());
        };
        b.within(prepare, |b| {
            (0..count).for_each(|i| b.rotate(Gate::Cry, angles[i].clone(), &[cases.at(i), targets.at(i)]))
        });
    });
}
