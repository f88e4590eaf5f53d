//! Rz(θ) in Clifford+T with about 3·log₂(1/ε) T gates, by the method of Ross and Selinger.
//!
//! A word is a matrix [[u, −t̄ωⁿ], [t, ūωⁿ]]/√2^k over Z[ω]. Candidates for u are tried in order of their T count until
//! |t|² = 2^k − |u|² can be solved. `rsgridsynth` supplies the ring and the exact synthesis of that matrix.
//! Its own search is not used: that stops factoring by the clock, and keeps its precision in a global.

mod candidates;
mod factor;
mod norm_equation;
mod real;
mod ring;
#[cfg(test)]
mod tests;

use super::word::{Word, shortest_gates, t_count};
use crate::circuit::{Angle, Gate};
use crate::error::{Result, bail};
use candidates::Cap;
use dashu_int::IBig;
use real::{Pair, Real, dot, relative};
use ring::{Embedding, element, has_factor_delta, has_factor_root_two};
use rsgridsynth::ring::{DOmega, ZOmega};
use rsgridsynth::synthesis_of_clifford_t::decompose_domega_unitary;
use rsgridsynth::unitary::DOmegaUnitary;
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// The smallest error that [`rz`] accepts.
pub const LEAST_EPSILON: f64 = 1e-100;
const MOST_CACHED_WORDS: usize = 1 << 16;

/// A word within `epsilon` of Rz(`angle`), up to a global phase. It depends on nothing but the arguments, and calls
/// from several threads run in parallel.
pub fn rz(angle: &Angle, epsilon: f64) -> Result<Word> {
    static CACHE: LazyLock<Mutex<FxHashMap<(Angle, u64), Word>>> = LazyLock::new(Mutex::default);
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);

    if let Some(quarters) = angle.quarter_pis() {
        return Ok(Word { gates: shortest_gates(&"T".repeat(quarters.into())), error: 0.0 });
    }
    if epsilon.is_nan() || epsilon < LEAST_EPSILON {
        bail!("grid synthesis needs an error of at least {LEAST_EPSILON:e} for each rotation, not {epsilon:e}");
    }
    let key = (angle.clone(), epsilon.to_bits());
    if let Some(word) = cache().get(&key) {
        return Ok(word.clone());
    }
    let Some(word) = Search::new(angle, epsilon.min(1.0)).run() else {
        bail!("grid synthesis found no word for the angle {angle:?} within {epsilon:e}");
    };
    let mut cache = cache();
    if cache.len() >= MOST_CACHED_WORDS {
        cache.clear();
    }
    cache.insert(key, word.clone());
    Ok(word)
}

struct Search {
    epsilon: f64,
    /// log₂(1/ε), rounded up.
    digits: usize,
    embedding: Embedding,
    theta: Real,
    /// e^{−iθ/2}, the target's first entry.
    entry: Pair,
}

impl Search {
    fn new(angle: &Angle, epsilon: f64) -> Self {
        let digits = (1 - libm::ilogb(epsilon)) as usize;
        // The cap is ε² deep, and each of the two coordinates of a point can reach 1/ε².
        let bits = 6 * digits + 64;
        let theta = Real::reduced(angle, bits);
        Self { epsilon, digits, embedding: Embedding::new(bits), entry: (-&theta.shifted(-1)).cis(), theta }
    }

    fn run(&self) -> Option<Word> {
        self.power_of_t().or_else(|| self.search())
    }

    /// The nearest power of S, or else of T, if it is near enough.
    fn power_of_t(&self) -> Option<Word> {
        let quarters = (&self.theta / &Real::pi(self.theta.bits())).shifted(2);
        let powers = [quarters.shifted(-1).round() * 2u8, quarters.round()];
        powers.into_iter().find_map(|power| self.checked(shortest_gates(&"T".repeat(((power + 8u8) % 8u8) as usize))))
    }

    fn search(&self) -> Option<Word> {
        let bits = self.theta.bits();
        // Up to a phase, the determinant is 1 or ω. The second turns the cap by π/8.
        let turned = relative(&(-&Real::pi(bits).shifted(-3)).cis(), &self.entry);
        let caps =
            [self.entry.clone(), turned].map(|entry| Cap::new(&self.embedding, entry, Real::float(self.epsilon, bits)));

        // The first points are expected at k = 1.5·log₂(1/ε). Those of a lower k show up, times √2, at every higher
        // one.
        let mut first = (3 * self.digits / 2).saturating_sub(3);
        while first > 0 && caps.iter().any(|cap| !cap.points(first - 1).is_empty()) {
            first -= 1;
        }
        (first..2 * self.digits + 32).find_map(|k| {
            let [even, odd] = [0, 1].map(|n| caps[n].points(k).into_iter().filter(|u| !has_factor_root_two(u)));
            // These take 2k − 3, 2k − 2 and 2k − 1 T gates.
            let (cheap, dear): (Vec<_>, Vec<_>) = odd.partition(has_factor_delta);
            let with_determinant = |points: Vec<ZOmega>, n: usize| points.into_iter().map(move |u| (u, n));
            let mut ordered =
                with_determinant(cheap, 1).chain(with_determinant(even.collect(), 0)).chain(with_determinant(dear, 1));
            ordered.find_map(|(u, n)| self.complete(u, k, n))
        })
    }

    /// The word with first entry u/√2^k and determinant ωⁿ, if one is found.
    fn complete(&self, u: ZOmega, k: usize, n: usize) -> Option<Word> {
        let t = norm_equation::solve(&(&ZOmega::from_int(IBig::ONE << k) - &(&u * u.conj())))?;
        let [u, t] = [u, t].map(|entry| DOmega::new(entry, k as i64));
        let product = decompose_domega_unitary(DOmegaUnitary::new(u, t, n, None));
        // ωt solves the equation too. It conjugates the word by T, which can save two T gates.
        let choices = [shortest_gates(&product), shortest_gates(&format!("T{product}t"))];
        self.checked(choices.into_iter().min_by_key(|gates| (t_count(gates), gates.len()))?)
    }

    /// The word with these gates, if multiplying them out exactly shows that it is within ε.
    fn checked(&self, gates: Vec<Gate>) -> Option<Word> {
        let (mut top, mut bottom) = (element([1, 0, 0, 0]), element([0; 4]));
        let (mut hadamards, mut determinant) = (0, 0);
        for gate in &gates {
            let eighths = match gate {
                Gate::H => {
                    (top, bottom) = (&top + &bottom, &top - &bottom);
                    (hadamards, determinant) = (hadamards + 1, determinant + 4);
                    continue;
                }
                Gate::T => 1,
                Gate::S => 2,
                Gate::Y | Gate::Z => 4,
                Gate::Sdg => 6,
                Gate::Tdg => 7,
                _ => 0,
            };
            (bottom, determinant) = (bottom.mul_by_omega_power(eighths), determinant + eighths);
            if matches!(gate, Gate::X | Gate::Y) {
                (top, bottom, determinant) = (bottom, top, determinant + 4);
            }
        }
        // The distance is √(2 − |tr Rz(θ)†U|).
        let [first, _] = self.embedding.both(&top);
        let [last, _] = self.embedding.both(&top.conj().mul_by_omega_power(determinant));
        let first = relative(&self.entry, &first);
        let last = relative(&[self.entry[0].clone(), -&self.entry[1]], &last);
        let scale = self.embedding.root_two_power(hadamards);
        let trace = [0, 1].map(|part| &(&first[part] + &last[part]) / &scale);
        let rounding = self.embedding.integer(1).shifted(16 - self.theta.bits() as isize);
        let square = &(&self.embedding.integer(2) - &dot(&trace, &trace).sqrt()) + &rounding;
        let error = square.sqrt().to_f64().next_up();
        (error <= self.epsilon).then_some(Word { gates, error })
    }
}
