//! U^Sym by the recursion of the paper's proposition.

use super::members::{Weight, members};
use crate::arithmetic::{Network, Order, swap, with_precedes, xor, xor_if};
use crate::circuit::{Builder, Reg};

/// |α⟩ → |Sym α⟩ on a `list` of `t` entries: writes |Sym α⟩ beside α, then erases α by sorting. It is exact.
///
/// Cost: O(nt² + t³) Toffolis, O(t³) rotations and O(nt²) work qubits.
pub fn sym(b: &mut Builder, list: Reg, t: usize) {
    if t < 2 {
        return;
    }
    b.shared("sym_by_recursion", &[t], [list], |b, [list]| {
        let network = Network::new(t);
        b.flags(list.len(), |b, symmetric| {
            write_symmetric(b, t, list, symmetric);
            b.scratch(network.len(), |b, record| {
                b.within(|b| network.sort(b, symmetric, record), |b| xor(b, symmetric, list));
            });
            swap(b, symmetric, list);
        });
    });
}

/// |α⟩|0⟩ → |α⟩|Sym α⟩, from |Sym α⟩ = Σ_x √(f_x / t) |Sym(α − x)⟩|x⟩.
fn write_symmetric(b: &mut Builder, t: usize, list: Reg, out: Reg) {
    if t == 1 {
        return xor(b, list, out);
    }
    b.shared("write_symmetric", &[t], [list, out], |b, [list, out]| {
        let n = list.len() / t;
        let x = out.entry(t - 1, n);
        b.call(&members(b, Weight { per_value: 0, per_entry: 1 }, n, t), &[list, x]);
        b.flags((t - 1) * n, |b, rest| {
            b.within(
                |b| write_without(b, list, x, rest),
                |b| write_symmetric(b, t - 1, rest, out.slice(0..rest.len())),
            );
        });
    });
}

/// rest ⊕= α − x: entry i while it is below x, and entry i + 1 from there on.
fn write_without(b: &mut Builder, list: Reg, x: Reg, rest: Reg) {
    let n = x.len();
    for i in 0..rest.len() / n {
        let (entry, next, target) = (list.entry(i, n), list.entry(i + 1, n), rest.entry(i, n));
        xor(b, next, target);
        b.scratch(1, |b, below| {
            b.within(
                |b| {
                    with_precedes(b, Order::Ascending, entry, x, |b, result| b.cx(result, below.at(0)));
                    xor(b, next, entry);
                },
                |b| xor_if(b, below.at(0), entry, target),
            );
        });
    }
}
