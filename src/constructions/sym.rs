//! U^Sym, which turns a sorted list into the symmetric state over its orders.

use super::keys::with_keys;
use super::urn::{Shape, draw_in_place};
use crate::arithmetic::{Network, bits_for};
use crate::circuit::{Builder, Reg};

/// |α⟩ → |Sym α⟩, in place, on a `list` of `t` entries. It is exact.
///
/// Cost: the lower of 5n·t(t − 1)/2 Toffolis, by drawing the entries one by one, and (3S + 2t)n + O(t² log t), by
/// drawing keys and following them with a sorting network of S = O(t log² t) comparators. O(t²) rotations.
pub fn sym(b: &mut Builder, list: Reg, t: usize) {
    if t < 2 {
        return;
    }
    let (n, bits, network) = (list.len() / t, bits_for(t), Network::new(t));
    let drawing = |width: usize| 5 * width * t * (t - 1) / 2;
    if drawing(bits) + (3 * network.len() + 4 * t) * bits + (3 * network.len() + 2 * t) * n < drawing(n) {
        by_keys(b, list, t);
    } else {
        by_drawing(b, list, t);
    }
}

fn by_drawing(b: &mut Builder, list: Reg, t: usize) {
    b.shared("sym", &[t], [list], |b, [list]| {
        let n = list.len() / t;
        (2..=t).rev().for_each(|k| draw_in_place(b, Shape::Full { n }, list.slice(0..k * n)));
    });
}

pub fn by_keys(b: &mut Builder, list: Reg, t: usize) {
    b.shared("sym_by_keys", &[t], [list], |b, [list]| {
        let network = Network::new(t);
        b.flags(network.len(), |b, record| {
            with_keys(b, list, t, |b, keys| {
                by_drawing(b, keys, t);
                network.sort(b, keys, record);
            });
            b.adjoint(|b| network.sort(b, list, record));
        });
    });
}
