//! Decode(list, column): takes out the pair whose entry in that column is a Bell pair with the query.
//!
//! ```text
//! Σ_i |Bell⟩_(query, column i) |v⟩_(other column i) |rest⟩ |0⟩_flag  →  |v⟩_query |rest⟩ |1⟩_flag
//! ```
//!
//! A state with no such slot is left exactly as it is. The search writes the place that it finds as a thermometer code,
//! whose qubit i says "at most i". With four slots, of which three are occupied:
//!
//! | place | code | flag |
//! | --- | --- | --- |
//! | 0 | 1 1 1 | 1 |
//! | 1 | 0 1 1 | 1 |
//! | 2 | 0 0 1 | 1 |
//! | none | 0 0 0 | 0 |
//!
//! The list is symmetric, so once the pair is out the place is uniform and unentangled, and can be unprepared.

use super::bell::with_bell_pair;
use super::boosted;
use super::plan::Decoder;
use crate::arithmetic::{Sweep, swap_if, whole};
use crate::circuit::{Angle, Block, Builder, Gate, Qubit, Reg};
use std::sync::Arc;

/// A decoder's registers. A column has n qubits for each slot.
#[derive(Clone, Copy)]
pub struct Registers {
    pub query: Reg,
    pub column: Reg,
    pub other_column: Reg,
    /// The occupied slots come first.
    pub occupied: Reg,
    pub flag: Qubit,
    /// One qubit, or none. Where it is 0, nothing is found.
    pub control: Reg,
    /// The thermometer code, and then what a boosted search needs.
    pub search: Reg,
    /// The same column of the other list, for a boosted search.
    pub partner_column: Reg,
    pub partner_occupied: Reg,
}

/// `lens` are those of [`Registers`], in order.
pub fn block(b: &Builder, decoder: &Decoder, lens: [usize; 9]) -> Arc<Block> {
    b.block("decode", lens, |b, regs| {
        let [query, column, other_column, occupied, flag, control, search, partner_column, partner_occupied] = regs;
        let flag = flag.at(0);
        let r = Registers {
            query,
            column,
            other_column,
            occupied,
            flag,
            control,
            search,
            partner_column,
            partner_occupied,
        };
        match &decoder.boost {
            None => test_in_turn(b, r, decoder.just_grown),
            Some(boost) => boosted::search(b, r, boost),
        }
        remove(b, r);
    })
}

/// `found` ^= the test of one slot.
fn test_slot(b: &mut Builder, query: Reg, entry: Reg, conditions: &[Reg], found: Qubit) {
    let lens = [query.len(), entry.len(), conditions.iter().map(|reg| reg.len()).sum(), 1];
    let block = b.shared_block("bell_test", &[], lens, |b, [query, entry, conditions, found]| {
        with_bell_pair(b, query, entry, conditions, |b, is_pair| b.cx(is_pair, found.at(0)));
    });
    b.call(&block, &[&[query, entry], conditions, &[found.into()]].concat());
}

/// The plain search tests one slot after another. The tests of two slots commute up to 1/d.
fn test_in_turn(b: &mut Builder, r: Registers, just_grown: bool) {
    let (n, last) = (r.query.len(), r.occupied.len() - 1);
    let code = r.search.slice(0..last);
    if last > 0 {
        test_slot(b, r.query, r.column.entry(0, n), &[r.occupied.slice(0..1), r.control], code.at(0));
        let lanes = [
            whole(r.query),
            (r.column.slice(n..last * n), n),
            (r.occupied.slice(1..last), 1),
            (code, 1),
            whole(r.control),
        ];
        Sweep::up("test_slots", last - 1).run(b, lanes, |b, [query, entry, occupied, code, control]| {
            let (earlier, here) = (code.slice(0..1), code.at(1));
            b.cx(earlier.at(0), here);
            b.within(|b| b.x(earlier.at(0)), |b| test_slot(b, query, entry, &[occupied, earlier, control], here));
        });
    }
    let (earlier, occupied) = (code.slice(last.saturating_sub(1)..last), r.occupied.slice(last..last + 1));
    // Whatever has leaked, an empty list is not shortened.
    earlier.iter().for_each(|earlier| b.ccx(earlier, r.occupied.at(0), r.flag));
    b.within(
        |b| earlier.iter().for_each(|earlier| b.x(earlier)),
        |b| match just_grown {
            // A list can fill its new slot only with a pair that this query has added.
            true => b.controlled_if(earlier.iter().next(), |b| b.cx(occupied.at(0), r.flag)),
            false => test_slot(b, r.query, r.column.entry(last, n), &[occupied, earlier, r.control], r.flag),
        },
    );
}

/// Moves the slot that was found to the end, shortens the list, and exchanges the slot's other entry with the query.
/// That leaves the slot with the Bell pair of an unused one.
fn remove(b: &mut Builder, r: Registers) {
    let (n, last) = (r.query.len(), r.occupied.len() - 1);
    let code = r.search.slice(0..last);
    for column in [r.column, r.other_column] {
        Sweep::up("close_gap", last).run(b, [(column, n), (code, 1)], |b, [pair, passed]| {
            swap_if(b, passed.at(0), pair.entry(0, n), pair.entry(1, n))
        });
    }
    if last > 0 {
        let block = uniform_place(b, 1, last);
        b.adjoint(|b| b.call(&block, &[code, r.flag.into(), r.occupied.slice(1..last + 1)]));
    }
    Sweep::up("shorten", last).run(b, [(r.occupied, 1), whole(r.flag)], |b, [pair, flag]| {
        b.gate(Gate::Cswap, &[flag.at(0), pair.at(0), pair.at(1)]);
    });
    b.cx(r.flag, r.occupied.at(last));
    swap_if(b, r.flag, r.query, r.other_column.entry(last, n));
}

/// Prepares the code of a uniform occupied place from the top down, for `count` slots from slot `first` on: a place that
/// is at most i is i with probability 1/(i + 1), if slot i is occupied. Halves are shared between lists of all lengths.
fn uniform_place(b: &Builder, first: usize, count: usize) -> Arc<Block> {
    b.shared_block("uniform_place", &[first], [count + 1, count], |b, [code, occupied]| {
        if count == 1 {
            b.cx(code.at(1), code.at(0));
            let angle = -&Angle::for_probability(1u8, first + 1);
            return b
                .with_and(&[code.at(1), occupied.at(0)], |b, here| b.rotate(Gate::Cry, angle, &[here, code.at(0)]));
        }
        let half = count.next_power_of_two() / 2;
        for (from, to) in [(half, count), (0, half)] {
            b.call(&uniform_place(b, first + from, to - from), &[code.slice(from..to + 1), occupied.slice(from..to)]);
        }
    })
}
