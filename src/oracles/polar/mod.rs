//! The unitary sampler for any n, in polynomial time. docs/polar.md derives it, and proves its error bound.
//!
//! The memory is two lists of pairs (y, x): one for the factors U_yx of an amplitude, and one for the factors conj(U_yx).
//! Multiplying by U_yx either adds a pair to the first list or cancels one of the second. [`decode`] takes a pair out of
//! a list where that is possible, so a query is
//!
//! ```text
//! Decode(own list, output column)† · X(flag) · Decode(other list, input column)
//! ```
//!
//! | registers | qubits |
//! | --- | --- |
//! | for each query: a slot (y, x, occupied) and a flag | 2n + 2 |
//! | the search for a slot | fewer than the longer list has slots, and O(log q + log log 1/ε) more when boosted |
//!
//! At the plain level, query k takes about 6nk Toffolis.

mod amplify;
mod bell;
mod boosted;
mod decode;
mod phases;
mod plan;
mod spectrum;
#[cfg(test)]
mod tests;

use super::UnitaryQuery;
use super::assembly::operands;
use crate::arithmetic::toggle;
use crate::circuit::{Builder, OracleCall, Qubit, Reg};
use crate::error::Result;
use plan::Decoder;
use std::collections::VecDeque;

/// A memory with up to this many qubits of pairs can be simulated. Each of its searches then gets qubits of its own,
/// which lets a simulator trace out what one search leaks before the next multiplies it.
const MOST_SIMULATED_QUBITS: usize = 32;

/// An unused slot holds a Bell pair between its two columns, which stands for the identity matrix.
struct Slot {
    /// y and x.
    columns: [Reg; 2],
    occupied: Reg,
}

pub struct Polar {
    n: usize,
    /// The decoders that are still to come, in order.
    decoders: VecDeque<Decoder>,
    /// The factors U_yx, and the factors conj(U_yx).
    lists: [Vec<Slot>; 2],
    reuses_search: bool,
    search: Vec<Qubit>,
}

impl Polar {
    /// The cheapest sampler that answers these queries to within `epsilon`.
    pub fn new(n: usize, queries: &[UnitaryQuery], epsilon: f64) -> Result<Self> {
        Ok(Self {
            n,
            decoders: plan::cheapest(n, queries, epsilon)?.into(),
            lists: Default::default(),
            reuses_search: 2 * n * queries.len() > MOST_SIMULATED_QUBITS,
            search: Vec::new(),
        })
    }

    /// The bound on the trace distance of the caller's view: the square of the sum of the decoders' errors.
    pub fn error(&self) -> f64 {
        self.decoders.iter().map(|decoder| decoder.error).sum::<f64>().powi(2)
    }

    /// A decoder's swaps count as three gates each here, as they do once they are lowered.
    pub fn estimated_gates(&self) -> f64 {
        self.decoders.iter().map(|decoder| decoder.gates + (2 * self.n) as f64).sum()
    }

    pub fn memory_qubits(&self) -> usize {
        let searches = self.decoders.iter().map(Decoder::search_qubits);
        let search = if self.reuses_search { searches.max().unwrap_or(0) } else { searches.sum() };
        (2 * self.n + 2) * self.decoders.iter().filter(|decoder| decoder.just_grown).count() + search
    }

    /// In words, for a note.
    pub fn level(&self) -> String {
        match self.decoders.iter().filter(|decoder| decoder.boost.is_some()).count() {
            0 => "at its plain level".into(),
            boosted => format!("with {boosted} of its {} searches boosted", self.decoders.len()),
        }
    }

    /// Answers the next of the planned queries. New memory qubits are added to `b`'s parameters, and must be zero.
    pub fn query(&mut self, b: &mut Builder, call: &OracleCall) {
        let (own, output) = (usize::from(call.query.conjugates()), usize::from(call.query.transposes()));
        // A flag of its own keeps what an earlier query leaked from passing for a cancelled pair.
        let flag = b.register(1).at(0);
        if !self.lists[1 - own].is_empty() {
            self.decode(b, 1 - own, 1 - output, flag, call);
        }
        toggle(b, call.control(), flag);
        let slot = Slot { columns: [b.register(self.n), b.register(self.n)], occupied: b.register(1) };
        bell::prepare(b, slot.columns[0], slot.columns[1]);
        self.lists[own].push(slot);
        b.adjoint(|b| self.decode(b, own, output, flag, call));
    }

    fn decode(&mut self, b: &mut Builder, list: usize, column: usize, flag: Qubit, call: &OracleCall) {
        let decoder = self.decoders.pop_front().expect("only planned queries are asked");
        if !self.reuses_search {
            self.search.clear();
        }
        let needed = decoder.search_qubits();
        self.search.extend(b.register(needed.saturating_sub(self.search.len())).iter());
        let (slots, partner) =
            (&self.lists[list], if decoder.boost.is_some() { &self.lists[1 - list][..] } else { &[] });
        let columns = |slots: &[Slot], column: usize| Vec::from_iter(slots.iter().map(|slot| slot.columns[column]));
        let occupied = |slots: &[Slot]| Vec::from_iter(slots.iter().map(|slot| slot.occupied));
        let registers = [
            operands(call.register()),
            columns(slots, column),
            columns(slots, 1 - column),
            occupied(slots),
            vec![flag.into()],
            operands(call.control().as_slice()),
            operands(&self.search[..needed]),
            columns(partner, column),
            occupied(partner),
        ];
        let block = decode::block(b, &decoder, registers.each_ref().map(|regs| regs.iter().map(|reg| reg.len()).sum()));
        b.call(&block, &registers.concat());
    }
}
