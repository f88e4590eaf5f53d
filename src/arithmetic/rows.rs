//! One gate on every qubit of a register.

use super::{Sweep, whole};
use crate::circuit::{Builder, Gate, Minimize, Qubit, Reg};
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

/// products = factor · source, into zeroed scratch.
pub(super) fn compute_products(b: &mut Builder, factor: Qubit, source: Reg, products: Reg) {
    Sweep::up("products", source.len()).run(
        b,
        [whole(factor), (source, 1), (products, 1)],
        |b, [factor, bit, product]| {
            b.and(factor.at(0), bit.at(0), product.at(0));
        },
    );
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

/// target ⊕= the XOR of all entries of `list`
pub(super) fn xor_sum(b: &mut Builder, list: Reg, target: Reg) {
    let (width, count) = (target.len(), list.len() / target.len());
    if b.minimize() == Minimize::Depth && count > 3 {
        let (lower, upper) =
            (list.slice(0..count.div_ceil(2) * width), list.slice(count.div_ceil(2) * width..list.len()));
        return b.within(|b| xor(b, upper, lower.slice(0..upper.len())), |b| xor_sum(b, lower, target));
    }
    Sweep::up("parity", count).run(b, [(list, width), whole(target)], |b, [entry, target]| xor(b, entry, target));
}

/// target ⊕= each entry of `list` whose qubit of `selected` is 1, in one Toffoli per qubit of the list. For low depth it
/// takes two, since the products are kept apart and summed by a tree.
pub fn xor_selected(b: &mut Builder, selected: Reg, list: Reg, target: Reg) {
    let (width, sweep) = (target.len(), Sweep::up("look_up", selected.len()));
    if b.minimize() != Minimize::Depth || selected.len() < 3 {
        let lanes = [(selected, 1), (list, width), whole(target)];
        return sweep.run(b, lanes, |b, [selected, entry, target]| xor_if(b, selected.at(0), entry, target));
    }
    b.scratch(list.len(), |b, products| {
        let multiply = |b: &mut Builder| {
            sweep.run(b, [(selected, 1), (list, width), (products, width)], |b, [selected, entry, product]| {
                compute_products(b, selected.at(0), entry, product);
            });
        };
        b.within(multiply, |b| xor_sum(b, products, target));
    });
}
