//! U^Sym, which turns a sorted list into the symmetric state over its orders.

use super::keys::with_keys;
use super::lehmer::record_of_uniform_order;
use super::urn::{Shape, draw_in_place};
use crate::arithmetic::{Network, bits_for};
use crate::circuit::{Block, Builder, Counts, Minimize, Reg};
use std::sync::Arc;

/// From this many entries on, Lehmer codes are shallower than drawing.
const LEHMER_FROM: usize = 20;
/// They are used if they take at most this many times the Toffolis. Measured uncomputation saves less of them than of
/// drawing, and the ratio must stay under 2.5 then too.
const LEHMER_PREMIUM: f64 = 2.1;

/// |α⟩ → |Sym α⟩, in place, on a `list` of `t` entries. It is exact.
///
/// Cost: the lower of 5n·t(t − 1)/2 Toffolis, by drawing the entries one by one, and (3S + 2t)n + O(t² log t), by
/// drawing keys and following them with a sorting network of S = O(t log² t) comparators. O(t²) rotations.
/// For low depth, the keys of a long list are put in a uniform order all at once.
pub fn sym(b: &mut Builder, list: Reg, t: usize) {
    if t < 2 {
        return;
    }
    let (n, bits, network) = (list.len() / t, bits_for(t), Network::new(t));
    let drawing = |width: usize| 5 * width * t * (t - 1) / 2;
    let with_keys = drawing(bits) + (3 * network.len() + 4 * t) * bits + (3 * network.len() + 2 * t) * n;
    if b.minimize() == Minimize::Depth && t >= LEHMER_FROM {
        // Drawing takes 3 more Toffolis per pair of entries, whatever their width.
        let (shallow, usual) = (by_lehmer_codes(b, n, t), with_keys.min(drawing(n)) + 3 * t * (t - 1) / 2);
        if Counts::of(&shallow).toffoli as f64 <= LEHMER_PREMIUM * usual as f64 {
            return b.call(&shallow, &[list]);
        }
    }
    if with_keys < drawing(n) && b.minimize() != Minimize::Qubits {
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
        unsort(b, list, t, |b, keys, record| {
            by_drawing(b, keys, t);
            Network::new(t).sort(b, keys, record);
        });
    });
}

/// For a builder that minimizes depth only, since it needs that form of the keys.
fn by_lehmer_codes(b: &Builder, n: usize, t: usize) -> Arc<Block> {
    b.shared_block("sym_by_lehmer_codes", &[t], [t * n], |b, [list]| {
        unsort(b, list, t, |b, keys, record| record_of_uniform_order(b, t, keys, record));
    })
}

/// Undoes the sort whose record `write_record` prepares from the keys.
fn unsort(b: &mut Builder, list: Reg, t: usize, write_record: impl FnOnce(&mut Builder, Reg, Reg)) {
    let network = Network::new(t);
    b.flags(network.len(), |b, record| {
        with_keys(b, list, t, |b, keys| write_record(b, keys, record));
        b.adjoint(|b| network.sort(b, list, record));
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{Circuit, Register};
    use crate::compile::Built;
    use crate::qasm::reader::Origin;
    use crate::spec::{Construction, Target};

    /// `sym` takes this form only at sizes where no whole state fits.
    #[test]
    fn lehmer_codes_symmetrise_every_short_list() {
        for (n, t) in [(1, 2), (2, 3), (2, 4), (3, 5), (2, 6), (1, 7)] {
            let body = Builder::minimizing(Minimize::Depth)
                .block("main", [t * n], |b, [list]| b.call(&by_lehmer_codes(b, n, t), &[list]));
            let registers = (1..=t).map(|i| Register::input(format!("a{i}"), n, "")).collect();
            let circuit = Circuit::new(registers, Vec::new(), body);
            let built = Built { construction: Some(Construction::Sym { n, t }), ..Built::new(circuit) };
            let target = Target { minimize: Minimize::Depth, ..Target::default() };
            let text = built.compile(&target).unwrap().to_qasm();
            let result = crate::verify::Verifier::default().text(&text, &Origin::named("sym")).unwrap();
            assert!(result.passed && !result.sampled, "n = {n}, t = {t}: {}", result.error);
        }
    }
}
