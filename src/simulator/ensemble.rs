//! The outcomes of measurements, followed side by side and merged where they agree.

mod leaks;
mod rank;

pub use leaks::Leaks;

use super::execute::execute;
use super::options::{Context, Options};
use super::rows::hash;
use super::shots::binomial;
use super::state::State;
use super::step::{HADAMARD, Step};
use crate::circuit::{Bit, Qubit};
use crate::error::{Result, bail};
use num_complex::Complex64;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

/// Putting an amplitude in a hash table takes about as long as pairing this many.
const HASHING_EFFORT: usize = 4;
/// Pairing one takes about as long as this many classical steps. Stopping to measure it takes a quarter of that.
const STEPS_PER_PAIRING: usize = 1024;

/// One way that a run can go.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The classical bits. An internal bit is false once nothing reads it any more.
    pub bits: Vec<bool>,
    pub probability: f64,
    /// Normalised.
    pub state: State,
    /// In a sampled run, how many of the shots went this way.
    pub(super) shots: u64,
}

/// Acts on lists of outcomes, and keeps what they have in common.
pub(super) struct Ensemble<'a> {
    pub options: &'a Options,
    /// If present, it shares out the shots at each measurement, and results that get none are not followed.
    pub rng: Option<ChaCha8Rng>,
    /// The norm dropped so far, over all outcomes.
    pub dropped: f64,
    /// The size of the outcomes that wait while an arm of a condition runs on the others.
    pub waiting_bytes: u64,
}

pub(super) fn bytes(outcomes: &[Outcome]) -> u64 {
    outcomes.iter().map(|outcome| outcome.state.bytes() + outcome.bits.len() as u64).sum()
}

impl Ensemble<'_> {
    fn context(&self, held_elsewhere: u64) -> Context {
        Context { held_elsewhere: held_elsewhere + self.waiting_bytes, ..Context::new(self.options) }
    }

    /// Runs steps on every outcome. `report` is told how many of them are done.
    pub fn run(&mut self, outcomes: &mut Vec<Outcome>, steps: &[Step], report: &dyn Fn(usize)) -> Result<()> {
        let mut total = bytes(outcomes);
        // Outcomes by the discard that they stopped at. Taking the earliest first lets them meet again and merge.
        let mut stopped = std::collections::BTreeMap::<usize, Vec<Outcome>>::new();
        let (mut running, mut start) = (std::mem::take(outcomes), 0);
        loop {
            let is_alone = running.len() == 1 && stopped.is_empty();
            for mut outcome in running {
                let report = |done: usize| {
                    if is_alone {
                        report(start + done)
                    }
                };
                let end = start + self.advance(&mut outcome, &steps[start..], &mut total, &report)?;
                stopped.entry(end).or_default().push(outcome);
            }
            let Some((at, mut group)) = stopped.pop_first() else { return Ok(()) };
            let Some(&Step::Discard { qubit, hadamard }) = steps.get(at) else {
                *outcomes = group;
                return if start > 0 { self.merge(outcomes) } else { Ok(()) };
            };
            if hadamard {
                // A qubit with one value is discarded alike in either basis.
                for outcome in group.iter_mut().filter(|outcome| !outcome.state.weights(qubit).contains(&0.0)) {
                    self.advance(outcome, &[Step::controlled(&[], qubit, HADAMARD)], &mut total, &|_| ())?;
                }
            }
            let others = total - bytes(&group);
            self.waiting_bytes += others;
            self.measure(&mut group, qubit, &[], true)?;
            self.waiting_bytes -= others;
            self.check_count(group.len() + stopped.values().map(Vec::len).sum::<usize>())?;
            (total, running, start) = (others + bytes(&group), group, at + 1);
        }
    }

    fn advance(
        &mut self,
        outcome: &mut Outcome,
        steps: &[Step],
        total: &mut u64,
        report: &dyn Fn(usize),
    ) -> Result<usize> {
        *total -= outcome.state.bytes();
        let done = execute(&mut outcome.state, steps, &self.context(*total), report)?;
        *total += outcome.state.bytes();
        self.charge(outcome.probability, std::mem::take(&mut outcome.state.dropped));
        self.context(0).spend(outcome.state.len() * (STEPS_PER_PAIRING / 4 + done) / STEPS_PER_PAIRING)?;
        Ok(done)
    }

    fn charge(&mut self, probability: f64, norm: f64) {
        self.dropped += probability.sqrt() * norm;
    }

    /// Measures `qubit` into each of `bits`, and then sets it to zero if `clear`.
    pub fn measure(&mut self, outcomes: &mut Vec<Outcome>, qubit: Qubit, bits: &[Bit], clear: bool) -> Result<()> {
        let (mut total, mut count, simd) = (bytes(outcomes), outcomes.len(), self.options.simd);
        for outcome in std::mem::take(outcomes) {
            let weights = outcome.state.weights(qubit);
            let shares = weights.map(|weight| weight / (weights[0] + weights[1]));
            let rarer = usize::from(shares[1] < shares[0]);
            let mut shots = [outcome.shots; 2];
            let only = if shares[rarer].sqrt() <= self.options.negligible {
                self.charge(outcome.probability, shares[rarer].sqrt());
                Some(1 - rarer)
            } else if let Some(rng) = &mut self.rng {
                let ones = binomial(rng, outcome.shots, shares[1]);
                shots = [outcome.shots - ones, ones];
                shots.iter().position(|&count| count == outcome.shots)
            } else {
                None
            };
            let size = outcome.state.bytes();
            let results = match only {
                Some(value) => vec![(value, outcome)],
                None => {
                    count += 1;
                    self.context(total).reserve(size, count, "measurement outcomes")?;
                    vec![(0, outcome.clone()), (1, outcome)]
                }
            };
            total -= size;
            for (value, mut outcome) in results {
                outcome.state.collapse(qubit, value == 1, weights[value].sqrt().recip(), clear, simd);
                outcome.probability *= shares[value];
                outcome.shots = shots[value];
                bits.iter().for_each(|&bit| outcome.bits[bit as usize] = value == 1);
                total += outcome.state.bytes();
                outcomes.push(outcome);
            }
        }
        self.merge(outcomes)?;
        self.check_count(outcomes.len())
    }

    pub fn check_count(&self, count: usize) -> Result<()> {
        if count > self.options.outcome_limit {
            bail!(
                "measurements and resets split the run into more than {} different outcomes, too many to follow; \
                 --shots up to that number follows only those that are drawn",
                self.options.outcome_limit
            );
        }
        Ok(())
    }

    /// Clears a bit that nothing will read, so that outcomes which differ only in it can merge.
    pub fn forget(&mut self, outcomes: &mut Vec<Outcome>, bit: Bit) -> Result<()> {
        let cleared = outcomes.iter_mut().map(|outcome| std::mem::take(&mut outcome.bits[bit as usize]));
        if cleared.filter(|&was_set| was_set).count() > 0 { self.merge(outcomes) } else { Ok(()) }
    }

    /// Joins outcomes with the same bits whose states are equal up to a global phase, and keeps their mixture small.
    pub fn merge(&mut self, outcomes: &mut Vec<Outcome>) -> Result<()> {
        let (tolerance, total) = (10.0 * self.options.negligible, bytes(outcomes));
        outcomes.sort_by(|a, b| a.bits.cmp(&b.bits));
        let mut rest = std::mem::take(outcomes).into_iter().peekable();
        while let Some(first) = rest.next() {
            let mut group = vec![first];
            group.extend(std::iter::from_fn(|| rest.next_if(|next| next.bits == group[0].bits)).collect::<Vec<_>>());
            if group.len() == 1 {
                outcomes.append(&mut group);
                continue;
            }
            self.context(total)
                .spend(HASHING_EFFORT * group.iter().map(|outcome| outcome.state.len()).sum::<usize>())?;
            let mut marked: Vec<_> = group.into_iter().map(|outcome| (fingerprint(&outcome.state), outcome)).collect();
            marked.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut kept: Vec<(f64, Outcome)> = Vec::new();
            'next: for (mark, outcome) in marked {
                for (_, twin) in kept.iter_mut().rev().take_while(|(other, _)| mark - other <= 10.0 * tolerance) {
                    let distance = distance(&twin.state, &outcome.state, &self.context(total))?;
                    if distance <= tolerance {
                        self.charge(outcome.probability, distance);
                        twin.probability += outcome.probability;
                        twin.shots += outcome.shots;
                        continue 'next;
                    }
                }
                kept.push((mark, outcome));
            }
            let kept: Vec<Outcome> = kept.into_iter().map(|(_, outcome)| outcome).collect();
            // A shot follows one outcome, so a sampled run keeps them.
            let (fewer, dropped) =
                self.rng.is_none().then(|| rank::reduced(&kept, &self.context(total))).flatten().unwrap_or((kept, 0.0));
            self.dropped += dropped;
            outcomes.extend(fewer);
        }
        Ok(())
    }
}

/// The size of the overlap with a fixed pseudo-random vector. States at distance δ differ in it by about δ.
fn fingerprint(state: &State) -> f64 {
    let add = |sum: &mut Complex64, bits: &[u64], amplitude: Complex64| {
        let hash = hash(bits[0], &bits[1..]);
        *sum += amplitude * Complex64::new(f64::from(hash as i32), f64::from((hash >> 32) as i32));
    };
    state.fold_shares(|| Complex64::ZERO, add).iter().sum::<Complex64>().norm() / f64::from(i32::MAX)
}

/// The 2-norm distance after the best global phase.
fn distance(a: &State, b: &State, context: &Context) -> Result<f64> {
    type Key = smallvec::SmallVec<[u64; 2]>;
    let entry = 2 * size_of::<(Key, [Complex64; 2])>() + a.qubits / 8;
    context.reserve((a.len().max(b.len()) * entry) as u64, a.len() + b.len(), "amplitudes")?;
    context.spend(HASHING_EFFORT * (a.len() + b.len()))?;
    let mut pairs = FxHashMap::<Key, [Complex64; 2]>::with_capacity_and_hasher(a.len(), Default::default());
    for (side, state) in [a, b].into_iter().enumerate() {
        state.for_each(|bits, amplitude| pairs.entry(bits.into()).or_default()[side] = amplitude);
    }
    let phase = Complex64::cis(pairs.values().map(|[a, b]| a.conj() * b).sum::<Complex64>().arg());
    Ok(pairs.values().map(|[a, b]| (a * phase - b).norm_sqr()).sum::<f64>().sqrt())
}
