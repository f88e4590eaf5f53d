//! Sorted lists in registers: how they are laid out, searched and shifted.

use crate::arithmetic::{Order, Sweep, all_scratch, compute_agreement, compute_all, toggle, whole, with_precedes};
use crate::circuit::{Builder, Qubit, Reg};

/// The layout of a list of n-bit values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Every slot is in use, and the values ascend.
    Full { n: usize },
    /// The length is quantum. Each slot has an "occupied" qubit above its value, and an empty slot is zero. The slots
    /// descend as (n + 1)-bit numbers, which puts the empty ones last with no further logic.
    Marked { n: usize },
}

impl Shape {
    pub fn n(self) -> usize {
        let (Shape::Full { n } | Shape::Marked { n }) = self;
        n
    }

    /// The qubits per slot.
    pub fn width(self) -> usize {
        self.n() + usize::from(self.is_marked())
    }

    pub(super) fn is_marked(self) -> bool {
        matches!(self, Shape::Marked { .. })
    }

    pub(super) fn order(self) -> Order {
        if self.is_marked() { Order::Descending } else { Order::Ascending }
    }

    pub(super) fn key(self) -> [usize; 2] {
        [self.n(), self.width()]
    }

    /// lengths[m] = "the marked list has `least` + m entries", for a list that is promised to have `least` ≤ 1 or more.
    pub(super) fn compute_lengths(self, b: &mut Builder, list: Reg, least: usize, lengths: Reg) {
        // It has m entries if slot m − 1 is occupied and slot m is not.
        let (n, width, slots) = (self.n(), self.width(), list.len() / self.width());
        if least == 0 {
            b.x(lengths.at(0));
            b.cx(list.at(n), lengths.at(0));
        }
        let from_one = lengths.slice(1 - least..slots + 1 - least);
        Sweep::up("lengths", slots - 1).any_order().run(
            b,
            [(list, width), (from_one.slice(0..slots - 1), 1)],
            |b, [pair, length]| {
                [n, width + n].into_iter().for_each(|mark| b.cx(pair.at(mark), length.at(0)));
            },
        );
        b.cx(list.at(list.len() - 1), from_one.at(slots - 1));
    }
}

/// moves[i] ⊕= "entry i does not come before `x`", where `control` is 1 if there is one. If `x` is shorter than an
/// entry, it is compared with the entry's top bits.
pub fn toggle_following(b: &mut Builder, order: Order, control: Option<Qubit>, list: Reg, x: Reg, moves: Reg) {
    let lanes =
        [(list, list.len() / moves.len().max(1)), whole(x), (moves, 1), whole(control.map_or(Reg::EMPTY, Reg::from))];
    Sweep::up("locate", moves.len()).variant(order as usize).run(b, lanes, |b, [entry, x, moves, control]| {
        let (control, moves) = (control.iter().next(), moves.at(0));
        toggle(b, control, moves);
        with_precedes(b, order, entry.slice(entry.len() - x.len()..entry.len()), x, |b, before| match control {
            Some(control) => b.ccx(control, before, moves),
            None => b.cx(before, moves),
        });
    });
}

/// same[i] = "entry i equals `x`". It scrambles the entries, and keeps its ANDs in `trees`, which is scratch of
/// [`all_scratch`] qubits per entry: computing them again to erase `same` would double the cost.
pub fn compute_matches(b: &mut Builder, list: Reg, x: Reg, trees: Reg, same: Reg) {
    let tree = all_scratch(b, x.len());
    let lanes = [(list, x.len()), whole(x), (trees.slice(0..same.len() * tree), tree), (same, 1)];
    Sweep::up("match", same.len()).run(b, lanes, |b, [entry, x, tree, same]| {
        compute_agreement(b, entry, x);
        compute_all(b, entry, tree, same.at(0));
    });
}
