//! Unary iteration: a control qubit for each of a register's possible values, one after another.

use crate::circuit::{Builder, Qubit};
use dashu_base::BitTest;
use dashu_int::UBig;

/// Gets the position of a value in the list, and a qubit that is 1 where the register holds it; `None` for "always".
type Visit<'a> = dyn FnMut(&mut Builder, usize, Option<Qubit>) + 'a;

/// Visits each of the distinct `values`, one of which the register `bits` is promised to hold wherever `root` is 1.
/// Only the bits that tell the values apart are read, so it takes one AND per value. `visit` must not change `bits`.
pub fn for_each_value(
    b: &mut Builder,
    root: Option<Qubit>,
    bits: &[Qubit],
    values: &[UBig],
    mut visit: impl FnMut(&mut Builder, usize, Option<Qubit>),
) {
    Trie { bits, values, promised: true }.descend(
        b,
        root,
        bits.len(),
        &(0..values.len()).collect::<Vec<_>>(),
        &mut visit,
    );
}

/// Like [`for_each_value`], for a register that may hold anything. It takes one AND per distinct prefix.
pub fn for_each_member(
    b: &mut Builder,
    root: Option<Qubit>,
    bits: &[Qubit],
    values: &[UBig],
    mut visit: impl FnMut(&mut Builder, usize, Option<Qubit>),
) {
    Trie { bits, values, promised: false }.descend(
        b,
        root,
        bits.len(),
        &(0..values.len()).collect::<Vec<_>>(),
        &mut visit,
    );
}

struct Trie<'a> {
    bits: &'a [Qubit],
    values: &'a [UBig],
    promised: bool,
}

impl Trie<'_> {
    /// `node` is 1 where the bits from `unread` up are those that the values at `members` share.
    fn descend(&self, b: &mut Builder, node: Option<Qubit>, unread: usize, members: &[usize], visit: &mut Visit) {
        let Some(&first) = members.first() else { return };
        let first_bit = |bit: usize| self.values[first].bit(bit);
        let split = (0..unread).rev().find(|bit| members.iter().any(|i| self.values[*i].bit(*bit) != first_bit(*bit)));
        let shared = split.map_or(0, |bit| bit + 1)..unread;
        if !self.promised && !shared.is_empty() {
            let inputs: Vec<Qubit> = node.into_iter().chain(self.bits[shared.clone()].iter().copied()).collect();
            return b.within(
                |b| shared.clone().filter(|bit| !first_bit(*bit)).for_each(|bit| b.x(self.bits[bit])),
                |b| b.with_and(&inputs, |b, all| self.descend(b, Some(all), shared.start, members, visit)),
            );
        }
        let Some(bit) = split else { return visit(b, first, node) };
        let (ones, zeros): (Vec<usize>, Vec<usize>) = members.iter().partition(|i| self.values[**i].bit(bit));
        let inputs: Vec<Qubit> = node.into_iter().chain([self.bits[bit]]).collect();
        b.with_and(&inputs, |b, child| {
            b.within(|b| super::toggle(b, node, child), |b| self.descend(b, Some(child), bit, &zeros, visit));
            self.descend(b, Some(child), bit, &ones, visit);
        });
    }
}
