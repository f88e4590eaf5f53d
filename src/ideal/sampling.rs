//! Drawing inputs and outputs of the maps whose states can be too large to hold.
//!
//! Outputs come from two distributions: the ideal one, p = |amplitude|², and one, q, that favours the rare lists on
//! which an approximate circuit is wrong. The ratio q/p is known, so every draw can count with its true weight.

use super::examples::{self, random_value};
use super::explicit::Complement;
use super::lists::Kind;
use super::{ListMap, Probability, Values};
use crate::spec::Memory;
use dashu_base::BitTest;
use dashu_int::UBig;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

/// Two values that share more top bits than this weigh too little to matter in floating point.
const LONGEST_PREFIX: usize = 96;

/// All amplitudes of these maps are positive.
pub trait Draws {
    /// How many of the first registers hold the input.
    fn input_registers(&self) -> usize;

    /// Whether an input is the uniform superposition of its list's orders.
    fn is_symmetric(&self) -> bool {
        false
    }

    fn random_input(&self, rng: &mut ChaCha8Rng) -> Values;

    /// Drawn from p, or if `rare` from q.
    fn random_output(&self, input: &[UBig], rare: bool, rng: &mut ChaCha8Rng) -> Values;

    /// log₂(q/p) at an output; `None` if the map has no q of its own.
    fn rare_ratio(&self, input: &[UBig], output: &[UBig]) -> Option<f64>;

    /// The squared amplitude of an output in the support. A symmetric input has amplitude 1 on each order.
    fn squared_amplitude(&self, input: &[UBig], output: &[UBig]) -> Probability;

    /// Inputs and outputs in the support that are edge cases, however unlikely.
    fn edge_cases(&self, rng: &mut ChaCha8Rng) -> Vec<(Values, Values)>;
}

impl Draws for ListMap {
    fn input_registers(&self) -> usize {
        if matches!(self.kind, Kind::Gen(_)) { 0 } else { self.t }
    }

    fn is_symmetric(&self) -> bool {
        !self.takes_basis_states()
    }

    fn random_input(&self, rng: &mut ChaCha8Rng) -> Values {
        let mut list: Values = (0..self.input_registers()).map(|_| random_value(self.n, rng)).collect();
        list.sort();
        if !self.is_promised(&list) {
            let missing = random_value(self.n, rng);
            list.iter_mut().filter(|value| **value == missing).for_each(|value| *value ^= UBig::ONE);
            list.sort();
        }
        list
    }

    fn random_output(&self, alpha: &[UBig], rare: bool, rng: &mut ChaCha8Rng) -> Values {
        let (n, t) = (self.n, self.t);
        let mut values = alpha.to_vec();
        match self.kind {
            Kind::Gen(_) if rare && t > 1 => values = rare_copies(n, t, rng),
            Kind::Gen(_) => (0..t).for_each(|_| draw_from_urn(&mut values, n, self.d(), rng)),
            Kind::Extend(_) | Kind::Psi => draw_from_urn(&mut values, n, if rare { 0.0 } else { self.d() }, rng),
            Kind::Sym => values.shuffle(rng),
            Kind::Complement => values.push(random_value_unless(n, |value| alpha.contains(value), rng)),
        }
        let mut output = self.example(&values).1;
        match self.kind {
            Kind::Gen(Memory::Symmetric) => output[t..].shuffle(rng),
            Kind::Extend(Memory::Symmetric) => output[..=t].shuffle(rng),
            _ => {}
        }
        output
    }

    fn rare_ratio(&self, alpha: &[UBig], output: &[UBig]) -> Option<f64> {
        let (n, t) = (self.n, self.t);
        match self.kind {
            Kind::Gen(_) if t > 1 => Some(rare_copies_ratio(n, &output[..t])),
            Kind::Extend(_) | Kind::Psi if t > 0 => {
                let repeats = alpha.iter().filter(|entry| Some(*entry) == output.last()).count() as f64;
                Some(libm::log2(repeats / t as f64 / (1.0 + repeats)) + log_d_plus(n, t))
            }
            _ => None,
        }
    }

    fn squared_amplitude(&self, alpha: &[UBig], output: &[UBig]) -> Probability {
        let probability = self.probability(alpha, output).expect("the output is in the support");
        if self.is_symmetric() { probability.over(Probability::ONE.one_order_of(alpha)) } else { probability }
    }

    fn edge_cases(&self, rng: &mut ChaCha8Rng) -> Vec<(Values, Values)> {
        let lists = examples::lists(self.n, self.example_len(), rng);
        let completed = |list: &Values| {
            let (alpha, output) = self.example(list);
            let is_possible = self.probability(&alpha, &output).is_some();
            self.is_promised(&alpha).then(|| {
                let output = if is_possible { output } else { self.random_output(&alpha, false, rng) };
                (alpha, output)
            })
        };
        lists.iter().filter_map(completed).collect()
    }
}

impl Draws for Complement {
    fn input_registers(&self) -> usize {
        0
    }

    fn random_input(&self, _rng: &mut ChaCha8Rng) -> Values {
        Vec::new()
    }

    fn random_output(&self, _input: &[UBig], _rare: bool, rng: &mut ChaCha8Rng) -> Values {
        vec![random_value_unless(self.n, |value| self.set.contains(value), rng)]
    }

    fn rare_ratio(&self, _input: &[UBig], _output: &[UBig]) -> Option<f64> {
        None
    }

    fn squared_amplitude(&self, _input: &[UBig], _output: &[UBig]) -> Probability {
        Probability::ONE.over_d_plus(self.n, -(self.set.len() as f64))
    }

    /// The ends of the range, and the neighbours of some members.
    fn edge_cases(&self, rng: &mut ChaCha8Rng) -> Vec<(Values, Values)> {
        let (members, end) = (Vec::from_iter(&self.set), UBig::ONE << self.n);
        let neighbours = members.choose_multiple(rng, 256).flat_map(|member| [*member + 1u8, *member + &end - 1u8]);
        let values = neighbours.chain([UBig::ZERO, &end - 1u8]).map(|value| value % &end);
        values.filter(|value| !self.set.contains(value)).map(|value| (Vec::new(), vec![value])).collect()
    }
}

fn random_value_unless(n: usize, is_excluded: impl Fn(&UBig) -> bool, rng: &mut ChaCha8Rng) -> UBig {
    std::iter::repeat_with(|| random_value(n, rng)).find(|value| !is_excluded(value)).expect("it repeats for ever")
}

/// One step of a Pólya urn: a uniform value with weight `fresh`, or each earlier one with weight 1. The ideal has 2^n.
fn draw_from_urn(values: &mut Values, n: usize, fresh: f64, rng: &mut ChaCha8Rng) {
    let count = values.len() as f64;
    let repeated =
        if count > 0.0 && rng.random_bool(count / (count + fresh)) { values.choose(rng).cloned() } else { None };
    values.push(repeated.unwrap_or_else(|| random_value(n, rng)));
}

/// The urns that give about one repeat, a few, and many.
fn rare_urns(t: usize) -> [f64; 3] {
    [1.0, 3.0, 12.0].map(|repeats| pairs(t) / repeats)
}

fn pairs(t: usize) -> f64 {
    (t * (t - 1) / 2) as f64
}

/// Half come from the rare urns. The others are uniform, but for one pair that shares a uniform number of top bits.
fn rare_copies(n: usize, t: usize, rng: &mut ChaCha8Rng) -> Values {
    let mut values = Vec::new();
    if rng.random() {
        let fresh = rare_urns(t)[rng.random_range(0..3)];
        (0..t).for_each(|_| draw_from_urn(&mut values, n, fresh, rng));
    } else {
        values.extend((0..t).map(|_| random_value(n, rng)));
        let free_bits = n - rng.random_range(1..=n.min(LONGEST_PREFIX));
        values[1] = &values[0] ^ random_value(free_bits, rng);
        values.shuffle(rng);
    }
    values
}

/// log₂(q/p) for [`rare_copies`]. Densities are taken relative to the uniform one.
fn rare_copies_ratio(n: usize, values: &[UBig]) -> f64 {
    let (t, longest, mut sorted) = (values.len(), n.min(LONGEST_PREFIX), Vec::from_iter(values));
    sorted.sort();
    let repeats = || sorted.chunk_by(|a, b| a == b).flat_map(|run| 0..run.len()).map(|earlier| earlier as f64).zip(0..);
    let ideal: f64 = repeats().map(|(earlier, k)| libm::log2(1.0 + earlier) + n as f64 - log_d_plus(n, k)).sum();
    let urn = |fresh: f64| -> f64 {
        let weight = |earlier: f64| match earlier {
            0.0 => libm::log2(fresh),
            _ => n as f64 + libm::log2(earlier + libm::scalbn(fresh, -(n as i32))),
        };
        repeats().map(|(earlier, k)| weight(earlier) - libm::log2(fresh + k as f64)).sum::<f64>() - libm::log2(6.0)
    };
    // A pair with l top bits in common has density 2^m for each m ≤ l.
    let shared = |pair: &[&UBig]| libm::scalbn(2.0, (n - (pair[0] ^ pair[1]).bit_len()).min(longest) as i32) - 2.0;
    let neighbours: Vec<f64> = sorted.windows(2).map(shared).collect();
    let from = |first: usize| {
        let add = |(sum, least): (f64, f64), next: &f64| (sum + least.min(*next), least.min(*next));
        neighbours[first..].iter().fold((0.0, f64::INFINITY), add).0
    };
    let prefixes = libm::log2((0..t).map(from).sum::<f64>() / pairs(t) / longest as f64 / 2.0);
    let parts: Vec<f64> = rare_urns(t).into_iter().map(urn).chain([prefixes]).collect();
    let largest = parts.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    largest + libm::log2(parts.iter().map(|part| libm::exp2(part - largest)).sum()) - ideal
}

/// log₂(2^n + k)
fn log_d_plus(n: usize, k: usize) -> f64 {
    n as f64 + libm::log2(1.0 + libm::scalbn(k as f64, -(n as i32)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::seeded;
    use crate::ideal::Definition;
    use crate::spec::Construction;
    use std::collections::BTreeMap;

    /// The frequency of each output against p from the closed form, and against q = p·ratio.
    #[test]
    fn draws_follow_their_stated_distributions() {
        let (memory, draws) = (Memory::Symmetric, 40_000);
        for construction in [
            Construction::Gen { n: 2, t: 3, memory: Memory::Sorted },
            Construction::Gen { n: 1, t: 3, memory },
            Construction::Extend { n: 2, t: 2, memory },
            Construction::Psi { n: 2, t: 3 },
            Construction::Sym { n: 2, t: 4 },
            Construction::ComplementOfList { n: 2, t: 5 },
        ] {
            let (map, rng) = (ListMap::of(&construction).unwrap(), &mut seeded(1));
            let input = map.random_input(rng);
            for rare in [false, true] {
                let mut counts: BTreeMap<Values, f64> = BTreeMap::new();
                (0..draws).for_each(|_| *counts.entry(map.random_output(&input, rare, rng)).or_default() += 1.0);
                map.for_each_output(&input, &mut |output| {
                    let ratio = map.rare_ratio(&input, output).filter(|_| rare).map_or(1.0, f64::exp2);
                    let expected = f64::from(draws) * map.amplitude(&input, output).norm_sqr() * ratio;
                    let found = counts.remove(output).unwrap_or(0.0);
                    assert!((found - expected).abs() <= 5.0 * expected.sqrt(), "{construction}: {found} of {expected}");
                });
                assert!(counts.is_empty(), "{construction}");
            }
        }
    }
}
