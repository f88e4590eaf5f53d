//! Numbers as one qubit per value: one-hot, where qubit i is "equals i", and thermometer, where it is "at most i".
//! The one set qubit of a one-hot number is its token.

use super::rows::xor_sum;
use super::{Sweep, bits_for, load, prefix_xor, whole, xor};
use crate::circuit::{Builder, Gate, Minimize, Reg};

/// Moves a token from `token[0]` to `token[binary]` and erases `binary`, in fewer than one Toffoli per place.
/// `binary` must name a place, and be zero where there is no token.
pub fn binary_to_one_hot(b: &mut Builder, binary: Reg, token: Reg) {
    spread(b, Gate::Ccx, binary, token);
}

/// [`binary_to_one_hot`] for a `token` that is zeroed scratch. It adds the token itself.
pub fn compute_one_hot(b: &mut Builder, binary: Reg, token: Reg) {
    b.x(token.at(0));
    spread(b, Gate::And, binary, token);
}

fn spread(b: &mut Builder, toffoli: Gate, binary: Reg, token: Reg) {
    for level in 0..bits_for(token.len()) {
        let (bit, half) = (binary.at(level), 1 << level);
        let count = half.min(token.len() - half);
        let (from, to) = (token.slice(0..count), token.slice(half..half + count));
        let lanes = [whole(bit), (from.slice(1..count), 1), (to.slice(1..count), 1)];
        Sweep::up("decode", count - 1)
            .variant(toffoli as usize)
            .run(b, lanes, |b, [bit, from, to]| b.gate(toffoli, &[bit.at(0), from.at(0), to.at(0)]));
        // If the bit is set and no other token moved, the first one did.
        xor_sum(b, to.slice(1..count), bit.into());
        b.cx(bit, to.at(0));
        b.cx(to.at(0), bit);
        xor(b, to, from);
    }
}

/// binary ⊕= the place of the token, in CNOTs only.
pub fn xor_index(b: &mut Builder, token: Reg, binary: Reg) {
    // Folding the upper half onto the lower takes 3 CNOTs per place; loading each index takes half its length.
    if token.len() <= if b.minimize() == Minimize::Depth { 8 } else { 64 } {
        let binary = binary.slice(0..bits_for(token.len()));
        return b.shared("encode", &[], [token, binary], |b, [token, binary]| {
            (0..token.len()).for_each(|place| load(b, Some(token.at(place)), &place.into(), binary));
        });
    }
    let level = bits_for(token.len()) - 1;
    let (lower, upper) = (token.slice(0..1 << level), token.slice(1 << level..token.len()));
    xor_sum(b, upper, binary.at(level).into());
    b.within(|b| xor(b, upper, lower.slice(0..upper.len())), |b| xor_index(b, lower, binary));
}

pub fn one_hot_to_thermometer(b: &mut Builder, token: Reg) {
    if b.minimize() == Minimize::Depth {
        return prefix_xor(b, token, 1, false);
    }
    Sweep::up("thermometer", token.len() - 1).run(b, [(token, 1)], |b, [pair]| b.cx(pair.at(0), pair.at(1)));
}

/// Clears all but the last of the ones that `tally` starts with.
pub fn keep_last_one(b: &mut Builder, tally: Reg) {
    if b.minimize() == Minimize::Depth {
        return b.adjoint(|b| prefix_xor(b, tally, 1, true));
    }
    Sweep::up("last_one", tally.len() - 1).run(b, [(tally, 1)], |b, [pair]| b.cx(pair.at(1), pair.at(0)));
}
