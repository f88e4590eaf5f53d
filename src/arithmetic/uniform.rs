//! Exact uniform superpositions over a range of any length.

use super::{Order, binary_to_one_hot, bits_for, load, toggle, with_precedes, with_zero};
use crate::circuit::{Angle, Builder, Gate, Qubit, Reg};
use dashu_base::BitTest;
use dashu_int::UBig;

/// From this many ones in the count on, two comparisons cost fewer T gates than a controlled rotation per one.
const AMPLIFY_FROM_ONES: usize = 5;

/// 0 → Σ_{r < count} |r⟩ / √count
pub fn uniform_below(b: &mut Builder, count: &UBig, out: Reg) {
    if count.count_ones() < AMPLIFY_FROM_ONES {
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
