//! One gate on every qubit of a register.

use super::{Sweep, whole};
use crate::circuit::{Builder, Gate, Qubit, Reg};
use dashu_base::BitTest;
use dashu_int::UBig;

/// target ⊕= source
pub fn xor(b: &mut Builder, source: Reg, target: Reg) {
    Sweep::up("copy", source.len()).run(b, [(source, 1), (target, 1)], |b, [s, t]| b.cx(s.at(0), t.at(0)));
}

/// target ⊕= control · source, in one Toffoli per qubit.
pub fn xor_if(b: &mut Builder, control: Qubit, source: Reg, target: Reg) {
    b.shared("copy_if", &[], [control.into(), source, target], |b, [control, source, target]| {
        source.iter().zip(target.iter()).for_each(|(s, t)| b.ccx(control.at(0), s, t));
    });
}

pub fn swap(b: &mut Builder, first: Reg, second: Reg) {
    first.iter().zip(second.iter()).for_each(|(p, q)| b.gate(Gate::Swap, &[p, q]));
}

/// Exchanges two registers where `control` is 1, in one Toffoli per qubit.
pub fn swap_if(b: &mut Builder, control: Qubit, first: Reg, second: Reg) {
    b.shared("swap_if", &[], [control.into(), first, second], |b, [control, first, second]| {
        first.iter().zip(second.iter()).for_each(|(p, q)| b.gate(Gate::Cswap, &[control.at(0), p, q]));
    });
}

/// Flips `target`, where `control` is 1 if there is one.
pub fn toggle(b: &mut Builder, control: Option<Qubit>, target: Qubit) {
    match control {
        Some(control) => b.cx(control, target),
        None => b.x(target),
    }
}

/// target ⊕= `value`, where `control` is 1 if there is one.
pub fn load(b: &mut Builder, control: Option<Qubit>, value: &UBig, target: Reg) {
    (0..target.len()).filter(|i| value.bit(*i)).for_each(|i| toggle(b, control, target.at(i)));
}

/// target ⊕= the parity of `source`
pub(super) fn xor_parity(b: &mut Builder, source: Reg, target: Qubit) {
    Sweep::up("parity", source.len()).run(b, [(source, 1), whole(target)], |b, [s, t]| b.cx(s.at(0), t.at(0)));
}
