//! The average of a network, as a weighted sum of networks in which each random entry is joined to a conjugated one.
//!
//! E ∏ U(y_i, x_i)·conj U(y′_i, x′_i) = Σ_{σ,τ} Wg(στ⁻¹) ∏ δ(y_i, y′_σ(i))·δ(x_i, x′_τ(i)). For φ there is no τ, and the
//! weight is 1/(d(d + 1)⋯(d + k − 1)).

use super::network::{Entry, Network, Product};
use super::tensor::Index;
use crate::ideal::program::plan::Calls;
use crate::ideal::program::weingarten::{self, cycles};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

/// The most ways to take one product from each sum.
const MOST_SELECTIONS: usize = 1 << 16;

/// A number as a float and an exponent of two, since d^−k is soon too small for a float.
pub type Scaled = (f64, i32);

/// One term of the average.
pub struct Diagram<'a> {
    pub products: Vec<&'a Product>,
    pub joined: Vec<[Index; 2]>,
    pub weight: Scaled,
}

/// Numbers the diagrams of a network.
pub struct Pairings {
    /// For each selection, the number of its first diagram, and then the number of all.
    starts: Vec<usize>,
    is_unitary: Vec<bool>,
    /// For each oracle, by the cycles of στ⁻¹. For φ that counts as the identity.
    weights: Vec<FxHashMap<Vec<usize>, Scaled>>,
}

impl Pairings {
    /// `None` if there are more than `most` diagrams.
    pub fn new(network: &Network, oracles: &[Calls], most: usize) -> Option<Self> {
        let selections = network.sums.iter().try_fold(1usize, |count, sum| count.checked_mul(sum.len()));
        let is_unitary: Vec<bool> = oracles.iter().map(|calls| calls.queries[0].is_unitary()).collect();
        let (mut starts, mut degrees) = (vec![0], vec![0; oracles.len()]);
        for selection in 0..selections.filter(|count| *count <= MOST_SELECTIONS)? {
            let entries = by_oracle(&select(network, selection), oracles.len());
            // The average is zero unless each entry has a partner.
            let mut count = usize::from(entries.iter().all(|[plain, barred]| plain.len() == barred.len()));
            for (oracle, [plain, _]) in entries.iter().enumerate() {
                let ways = (1..=plain.len()).flat_map(|k| std::iter::repeat_n(k, 1 + usize::from(is_unitary[oracle])));
                count = ways.fold(count, usize::saturating_mul);
                degrees[oracle] = plain.len().max(degrees[oracle]);
            }
            starts.push(Some(count.saturating_add(starts[selection])).filter(|total| *total <= most)?);
        }
        let weights = |(calls, degree): (&Calls, usize)| {
            let d = UBig::ONE << calls.width;
            let of_state = |k: usize| (vec![1; k], RBig::from_parts(IBig::ONE, (0..k).map(|i| &d + i).product()));
            let exact: Vec<_> = match calls.queries[0].is_unitary() {
                true => (0..=degree).flat_map(|k| weingarten::function(&d, k)).collect(),
                false => (0..=degree).map(of_state).collect(),
            };
            exact.into_iter().map(|(cycles, weight)| (cycles, scaled(weight))).collect()
        };
        Some(Self { starts, is_unitary, weights: oracles.iter().zip(degrees).map(weights).collect() })
    }

    pub fn len(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    pub fn diagram<'a>(&self, network: &'a Network, number: usize) -> Diagram<'a> {
        let selection = self.starts.partition_point(|start| *start <= number) - 1;
        let (mut rest, products) = (number - self.starts[selection], select(network, selection));
        let (mut joined, mut weight) = (Vec::new(), (1.0, 0));
        for (oracle, [plain, barred]) in by_oracle(&products, self.weights.len()).iter().enumerate() {
            let rows = take_permutation(&mut rest, plain.len());
            let columns = if self.is_unitary[oracle] { take_permutation(&mut rest, plain.len()) } else { rows.clone() };
            for (side, partners) in [&rows, &columns].into_iter().enumerate() {
                for (entry, partner) in plain.iter().zip(partners) {
                    joined
                        .extend(entry.indices[side].iter().zip(&barred[*partner].indices[side]).map(|(a, b)| [*a, *b]));
                }
            }
            let (factor, exponent) = self.weights[oracle][&cycles(&rows, &columns)];
            weight = (weight.0 * factor, weight.1 + exponent);
        }
        Diagram { products, joined, weight }
    }
}

/// The common product, and one from each sum, by the digits of `selection`.
fn select(network: &Network, mut selection: usize) -> Vec<&Product> {
    let chosen = network.sums.iter().map(|sum| &sum[take_digit(&mut selection, sum.len())]);
    [&network.common].into_iter().chain(chosen).collect()
}

/// The plain and the conjugated entries of each oracle.
fn by_oracle<'a>(products: &[&'a Product], oracles: usize) -> Vec<[Vec<&'a Entry>; 2]> {
    let mut sorted = vec![[Vec::new(), Vec::new()]; oracles];
    for entry in products.iter().flat_map(|product| &product.entries) {
        sorted[entry.oracle][usize::from(entry.conjugated)].push(entry);
    }
    sorted
}

fn take_digit(number: &mut usize, base: usize) -> usize {
    std::mem::replace(number, *number / base) % base
}

fn take_permutation(number: &mut usize, len: usize) -> Vec<usize> {
    let mut left = Vec::from_iter(0..len);
    (1..=len).rev().map(|count| left.remove(take_digit(number, count))).collect()
}

fn scaled(value: RBig) -> Scaled {
    let shift = (value.denominator().bit_len() + 80).saturating_sub(value.numerator().unsigned_abs().bit_len());
    let leading = (value.numerator() << shift) / value.denominator();
    (libm::scalbn(leading.to_f64().value(), -80), 80 - shift as i32)
}
