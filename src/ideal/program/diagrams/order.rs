//! The order in which a network's tensors are multiplied: bucket elimination, with the smallest result first.

use super::tensor::{Index, Indices, Tensor};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An index on more tensors than this waits, since finding its result would take long each time that one changes.
const CROWDED: usize = 32;
/// No tensor on more indices could be held, so the search ends there.
const MOST_INDICES: usize = 40;

/// Multiplies two tensors. The result takes the next number.
struct Merge {
    operands: [usize; 2],
    kept: Indices,
    summed: Indices,
}

#[derive(Default)]
pub struct Order {
    merges: Vec<Merge>,
    /// The distinct indices of each tensor, or `None` once it is merged.
    shapes: Vec<Option<Indices>>,
    /// For each index, the tensors that have it.
    holders: Vec<SmallVec<[usize; 4]>>,
    is_open: Vec<bool>,
}

impl Order {
    /// For the sum over all indices below `count` that some tensor has, but the `open` ones. `None` if it is too wide.
    pub fn new(tensors: &[Tensor], count: usize, open: &[Index]) -> Option<Self> {
        let mut order = Self { holders: vec![SmallVec::new(); count], is_open: vec![false; count], ..Self::default() };
        open.iter().for_each(|index| order.is_open[*index as usize] = true);
        tensors.iter().for_each(|tensor| _ = order.add(distinct(tensor.indices.iter().copied())));
        let mut scores: Vec<Option<usize>> = (0..count as Index).map(|index| order.score(index)).collect();
        let scored = scores.iter().zip(0..).filter_map(|(score, index)| Some(Reverse(((*score)?, index))));
        let mut queue: BinaryHeap<Reverse<(usize, Index)>> = scored.collect();
        while let Some(Reverse((score, index))) = queue.pop() {
            if scores[index as usize] == Some(score) && !order.holders[index as usize].is_empty() {
                let result = order.merge_all(order.holders[index as usize].to_vec())?;
                for &changed in order.shapes[result].iter().flatten() {
                    scores[changed as usize] = order.score(changed);
                    queue.extend(scores[changed as usize].map(|score| Reverse((score, changed))));
                }
            }
        }
        order.merge_all((0..order.shapes.len()).filter(|tensor| order.shapes[*tensor].is_some()).collect())?;
        Some(order)
    }

    /// How many products of two entries it takes.
    pub fn steps(&self) -> usize {
        self.merges.iter().map(|merge| 1 << (merge.kept.len() + merge.summed.len())).sum()
    }

    /// The entries of its largest result.
    pub fn largest(&self) -> usize {
        self.merges.iter().map(|merge| 1 << merge.kept.len()).max().unwrap_or(1)
    }

    /// The sum, as a tensor on open indices and the exponent of a power of two to multiply it by.
    pub fn contract<'a>(&self, tensors: Vec<Tensor<'a>>) -> (Tensor<'a>, i32) {
        let (mut tensors, mut exponent) = (Vec::from_iter(tensors.into_iter().map(Some)), 0);
        for Merge { operands, kept, summed } in &self.merges {
            // A tensor that is merged with itself is multiplied by 1.
            let [first, second] = operands.map(|at| tensors[at].take().unwrap_or_else(|| Tensor::real(&[], &[1.0])));
            let mut product = first.product(&second, kept, summed);
            exponent += product.rescale();
            tensors.push(Some(product));
        }
        (tensors.pop().flatten().expect("an order ends with a merge"), exponent)
    }

    fn add(&mut self, shape: Indices) -> usize {
        shape.iter().for_each(|index| self.holders[*index as usize].push(self.shapes.len()));
        self.shapes.push(Some(shape));
        self.shapes.len() - 1
    }

    /// How many indices the product of its tensors keeps; `None` if it is not to be summed.
    fn score(&self, index: Index) -> Option<usize> {
        let holders = &self.holders[index as usize];
        if self.is_open[index as usize] || holders.is_empty() {
            return None;
        } else if holders.len() > CROWDED {
            return Some(MOST_INDICES + holders.len());
        }
        let mut all: SmallVec<[Index; 32]> =
            holders.iter().flat_map(|tensor| self.shapes[*tensor].iter().flatten()).copied().collect();
        all.sort_unstable();
        let stays = |run: &&[Index]| self.is_open[run[0] as usize] || self.holders[run[0] as usize].len() > run.len();
        Some(all.chunk_by(|a, b| a == b).filter(stays).count())
    }

    /// From the smallest on.
    fn merge_all(&mut self, mut tensors: Vec<usize>) -> Option<usize> {
        tensors.sort_by_key(|tensor| self.shapes[*tensor].as_ref().map(Indices::len));
        let rest = &tensors[usize::from(tensors.len() > 1)..];
        rest.iter().try_fold(tensors[0], |product, next| self.merge([product, *next]))
    }

    fn merge(&mut self, operands: [usize; 2]) -> Option<usize> {
        let all = distinct(operands.iter().flat_map(|tensor| self.shapes[*tensor].take()).flatten());
        (all.len() <= MOST_INDICES).then_some(())?;
        all.iter().for_each(|index| self.holders[*index as usize].retain(|tensor| !operands.contains(tensor)));
        let stays = |index: &Index| self.is_open[*index as usize] || !self.holders[*index as usize].is_empty();
        let (kept, summed): (Indices, Indices) = all.into_iter().partition(stays);
        self.merges.push(Merge { operands, kept: kept.clone(), summed });
        Some(self.add(kept))
    }
}

pub fn distinct(indices: impl Iterator<Item = Index>) -> Indices {
    let mut indices: Indices = indices.collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}
