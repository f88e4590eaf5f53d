//! The average as a sum of Weingarten diagrams, each a tensor network with no random entry left.
//!
//! The number of diagrams grows like a factorial of the number of queries, but does not depend on n. So this reaches the
//! programs with few queries on wide registers, whose polynomials have too many terms.

mod network;
mod order;
mod pairings;
mod tensor;
#[cfg(test)]
mod tests;

use super::density::{Density, Left};
use super::plan::Plan;
use super::reach::{Budget, beyond, check_cancellation};
use super::sum::Sum;
use crate::error::Result;
use crate::monitor::Monitor;
use dashu_int::UBig;
use network::{Network, Wire};
use num_complex::Complex64;
use order::{Order, distinct};
use pairings::{Diagram, Pairings, Scaled};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::sync::OnceLock;
use tensor::{Index, Tensor, for_each_value};

/// What placing one tensor in the order costs, and one index.
const STEPS_PER_TENSOR: usize = 400;
const STEPS_PER_INDEX: usize = 16;
/// The cost of all diagrams is estimated from this many.
const SAMPLED_DIAGRAMS: usize = 8;
/// Diagrams are contracted side by side while their results have about this many entries together.
const ENTRIES_PER_BATCH: usize = 1 << 18;
const LARGEST_BATCH: usize = 256;

/// A key is a value of the `wires`.
pub struct Diagrams {
    network: Network,
    pairings: Pairings,
    /// Each with the bits that it sets in a basis state. The `coherent` ones come first, and the others are classical.
    wires: Vec<(Wire, UBig)>,
    coherent: usize,
    shown: OnceLock<Vec<UBig>>,
    budget: Budget,
}

/// One diagram, ready to be contracted.
struct Contraction<'a> {
    tensors: Vec<Tensor<'a>>,
    order: Order,
    /// What the open indices are called here.
    open: Vec<Index>,
    weight: Scaled,
}

impl Diagrams {
    /// `None` if the program has no network, or too many diagrams or keys.
    pub fn of(plan: &Plan, budget: Budget) -> Option<Self> {
        let places = [&plan.qubits[..], &plan.bits].concat();
        let network = Network::new(&plan.steps, &places)?;
        let pairings = Pairings::new(&network, &plan.oracles, budget.steps_left() / overhead(&network))?;
        let names = names(network.indices, network.common.equal.iter());
        let mut wires: Vec<(Wire, UBig)> = Vec::new();
        for (at, wire) in places.iter().enumerate().filter_map(|(at, place)| Some((at, network.wires.get(place)?))) {
            let wire = wire.map(|index| names[index as usize]);
            match wires.iter_mut().find(|(known, _)| *known == wire) {
                Some((_, bits)) => bits.set_bit(at),
                None => wires.push((wire, UBig::ONE << at)),
            }
        }
        wires.sort_by_key(|([ket, bra], _)| ket == bra);
        let coherent = wires.partition_point(|([ket, bra], _)| ket != bra);
        budget.hold(2usize.saturating_pow(wires.len() as u32)).ok()?;
        Some(Self { network, pairings, wires, coherent, shown: OnceLock::new(), budget })
    }

    fn side(&self, side: usize) -> Vec<Index> {
        self.wires.iter().map(|(wire, _)| wire[side]).collect()
    }

    /// The indices of the result: the bra, and then as much of the ket as can differ from it.
    fn open(&self, left: Left) -> Vec<Index> {
        let rows = if let Left::Keys = left { self.coherent } else { 0 };
        [&self.side(1), &self.side(0)[..rows]].concat()
    }

    /// Diagram `number`, times the `weights` on the ket if there are any.
    fn contraction<'a>(
        &'a self,
        number: usize,
        open: &[Index],
        weights: Option<&'a Tensor>,
    ) -> Result<Contraction<'a>> {
        let Diagram { products, joined, weight } = self.pairings.diagram(&self.network, number);
        let names = names(self.network.indices, products.iter().flat_map(|product| &product.equal).chain(&joined));
        let rename = |index: Index| names[index as usize];
        let own = products.iter().flat_map(|product| &product.tensors).map(|tensor| tensor.renamed(rename));
        let one = Tensor::real(&[], &[1.0]);
        let tensors: Vec<Tensor> = own.chain([weights.map_or(one, |weights| weights.renamed(rename))]).collect();
        let open: Vec<Index> = open.iter().copied().map(rename).collect();
        // An index that nothing has is a closed loop, and its sum is 2.
        let mut is_loop: Vec<bool> = (0..).zip(&names).map(|(index, name)| index == *name).collect();
        tensors
            .iter()
            .flat_map(|tensor| &tensor.indices)
            .chain(&open)
            .for_each(|index| is_loop[*index as usize] = false);
        let weight = (weight.0, weight.1 + is_loop.iter().filter(|is_loop| **is_loop).count() as i32);
        let order = Order::new(&tensors, names.len(), &open).ok_or_else(|| beyond("its gates entangle too widely"))?;
        self.budget.hold(order.largest().max(2usize.saturating_pow(open.len() as u32)))?;
        Ok(Contraction { tensors, order, open, weight })
    }

    fn steps(&self, contraction: &Contraction) -> usize {
        overhead(&self.network) + contraction.order.steps() + (1 << distinct(contraction.open.iter().copied()).len())
    }

    /// The sum of all diagrams, for each value of the `open` indices.
    fn total(&self, open: &[Index], weights: Option<&Tensor>, budget: &mut Budget) -> Result<Vec<Sum>> {
        let (mut total, mut uncancelled, count) = (vec![Sum::default(); 1 << open.len()], 0.0, self.pairings.len());
        let batch = (ENTRIES_PER_BATCH / total.len()).clamp(2, LARGEST_BATCH);
        for first in (0..count).step_by(batch) {
            Monitor::current().report("integrating", first as u64, count as u64);
            let numbers = (first..count.min(first + batch)).into_par_iter();
            let contractions: Vec<Result<_>> = numbers.map(|number| self.contraction(number, open, weights)).collect();
            let contractions: Vec<Contraction> = contractions.into_iter().collect::<Result<_>>()?;
            contractions.iter().try_for_each(|contraction| budget.spend(self.steps(contraction)))?;
            let contract = |Contraction { tensors, order, open, weight }| {
                let (result, exponent) = order.contract(tensors);
                (result, open, libm::scalbn(weight.0, weight.1 + exponent))
            };
            for (result, open, weight) in contractions.into_par_iter().map(contract).collect::<Vec<_>>() {
                uncancelled += weight.abs() * result.largest();
                for_each_value(&distinct(open.iter().copied()), [&open, &result.indices], |_, [place, own]| {
                    total[place].add(result.entries[own] * weight);
                });
            }
        }
        check_cancellation(uncancelled).map(|()| total)
    }
}

impl Density for Diagrams {
    fn shown(&self) -> &[UBig] {
        self.shown.get_or_init(|| {
            let mut shown = vec![UBig::ZERO];
            for (_, bits) in &self.wires {
                (0..shown.len()).for_each(|key| shown.push(&shown[key] | bits));
            }
            shown
        })
    }

    fn for_each_link(&self, visit: &mut dyn FnMut(usize, usize)) {
        (0..1 << self.wires.len()).for_each(|key| visit(key >> self.coherent << self.coherent, key));
    }

    fn cost(&self, left: Left) -> usize {
        let (count, open) = (self.pairings.len(), self.open(left));
        let shape = Tensor { indices: self.side(0).into(), entries: Vec::new().into() };
        let (runs, weights) = if let Left::Sums { count, .. } = left { (count, Some(&shape)) } else { (1, None) };
        let sampled = count.min(SAMPLED_DIAGRAMS);
        let steps =
            (1..=sampled).map(|at| Ok(self.steps(&self.contraction(at * count / sampled - 1, &open, weights)?)));
        steps.sum::<Result<usize>>().map_or(usize::MAX, |steps| (steps / sampled).saturating_mul(runs * count))
    }

    fn products(&self, left: Left, add: &mut dyn FnMut(usize, usize, Complex64)) -> Result<()> {
        let (open, keys, mut budget) = (self.open(left), 1 << self.wires.len(), self.budget);
        budget.clone().spend(self.cost(left))?;
        let Left::Sums { count, weight } = left else {
            for (place, sum) in self.total(&open, None, &mut budget)?.into_iter().enumerate() {
                let column = place % keys;
                add(column >> self.coherent << self.coherent | (place / keys), column, sum.value());
            }
            return Ok(());
        };
        for j in 0..count {
            let total = self.total(&open, Some(&Tensor::new(&self.side(0), |key| weight(key, j))), &mut budget)?;
            total.into_iter().enumerate().for_each(|(key, sum)| add(j, key, sum.value()));
        }
        Ok(())
    }
}

/// The steps of one diagram that do not depend on its order.
fn overhead(network: &Network) -> usize {
    STEPS_PER_TENSOR * (network.common.tensors.len() + network.sums.len() + 1) + STEPS_PER_INDEX * network.indices
}

/// For each index, one that stands for all those that are equal to it.
fn names<'a>(count: usize, equal: impl Iterator<Item = &'a [Index; 2]>) -> Vec<Index> {
    let mut classes = UnionFind::new(count);
    equal.for_each(|[a, b]| _ = classes.union(*a, *b));
    classes.into_labeling()
}
