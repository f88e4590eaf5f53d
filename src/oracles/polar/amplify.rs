//! Choosing stages of amplitude amplification that take a whole band of amplitudes close to 1.
//!
//! | stage | uses of the stage before | what it does |
//! | --- | --- | --- |
//! | Grover rounds, after damping | 2m + 1 | turns sin θ into sin (2m + 1)θ, centred on 1; on a wide band, widens it less than it raises it |
//! | solved [`phases`] | up to 63 | lowers the leak exponentially, down to the precision of floats |
//! | (15s − 10s³ + 3s⁵)/8 | 5 | cubes the leak; its phases are exact |

use super::phases::{self, ROUNDING, Rounds};
use crate::circuit::Angle;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use std::f64::consts::{FRAC_PI_2, PI};
use std::rc::Rc;

/// Phases are solved for leaks of 2^(−k/16), in this range of k, so that the decoders can share them.
const SOLVED_LEAKS: std::ops::RangeInclusive<u32> = 2..=192;
const MOST_REAL_ZEROS: usize = 10;
const MOST_FIXED_POINT_ROUNDS: usize = 31;
const MOST_GROVER_STAGES: usize = 16;
/// A damping qubit doubles a simulated state, so it has to save this factor of the gates.
const DAMPER_PENALTY: f64 = 1.25;

/// The good amplitudes that can occur.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub low: f64,
    pub high: f64,
    /// √(1 − `low`²), with all its digits.
    pub leak: f64,
}

impl Band {
    pub fn between(low: f64, high: f64) -> Self {
        let low = low * (1.0 - ROUNDING);
        Self { low, high: (high * (1.0 + ROUNDING)).min(1.0), leak: (1.0 - low * low).sqrt() }
    }

    pub fn with_leak(leak: f64) -> Self {
        Self { low: (1.0 - leak * leak).max(0.0).sqrt() * (1.0 - ROUNDING), high: 1.0, leak }
    }

    /// After up to this share of the weight is lost.
    pub fn losing(self, share: f64) -> Self {
        let leak = (self.leak * self.leak * (1.0 - share) + share).sqrt() * (1.0 + ROUNDING);
        Self { low: self.low * (1.0 - share).sqrt() * (1.0 - ROUNDING), high: self.high, leak }
    }

    fn angles(self, damping: f64) -> [f64; 2] {
        [self.low, self.high].map(|amplitude| libm::asin(damping * amplitude))
    }

    /// The number of rounds that would centre the band on 1.
    fn centring_rounds(self) -> f64 {
        FRAC_PI_2 / self.angles(1.0).iter().sum::<f64>() - 0.5
    }

    /// The damping that centres it for these rounds, if they would overshoot.
    fn centring_damping(self, rounds: usize) -> Option<f64> {
        // The two angles add up to this, and their sines are in the ratio of the two ends.
        let sum = PI / (2 * rounds + 1) as f64;
        let squared = self.low * self.low + self.high * self.high + 2.0 * self.low * self.high * libm::cos(sum);
        Some(libm::sin(sum) / squared.sqrt()).filter(|damping| *damping < 1.0)
    }

    fn after_grover(self, rounds: usize, damping: Option<f64>) -> Option<Self> {
        let (uses, [first, last]) = ((2 * rounds + 1) as f64, self.angles(damping.unwrap_or(1.0)));
        let (first, last) = (uses * first * (1.0 - ROUNDING), uses * last * (1.0 + ROUNDING));
        let ([a, b], leak) = ([first, last].map(libm::sin), libm::cos(first).abs().max(libm::cos(last).abs()));
        let high = if (first..=last).contains(&FRAC_PI_2) { 1.0 } else { a.max(b) };
        (last < PI).then(|| Self { leak: leak + ROUNDING, ..Self::between(a.min(b), high) })
    }
}

#[derive(Clone)]
pub struct Stage {
    /// Ry of this angle on a new qubit, which then has to be 1 in a good state.
    pub damping: Option<Angle>,
    /// For each round, the phase of the good states and that of the starting state.
    pub rounds: Rc<[[Angle; 2]]>,
    /// Grover's rounds negate the good amplitude as often as they negate the start.
    is_grover: bool,
}

impl Stage {
    /// Relative to the good amplitude.
    pub fn phase_if_nothing_is_good(&self) -> Angle {
        self.rounds.iter().filter(|_| !self.is_grover).fold(Angle::zero(), |sum, [_, start]| &sum + start)
    }
}

/// Whether the good amplitude has to be real, or its phase cancels because the search is undone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    Real,
    Any,
}

#[derive(Clone, Copy)]
enum Step {
    Grover { rounds: usize, damping: Option<f64> },
    Solved(Solution),
    Quintic,
}

/// Names one solved list of phases.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Solution {
    phase: Phase,
    rounds: usize,
    leak_index: u32,
}

/// Some stages, and the band after them.
#[derive(Clone)]
pub struct Amplification {
    steps: Vec<Step>,
    /// How often the first stage runs what it amplifies, or its inverse.
    pub uses: f64,
    pub band: Band,
}

impl Amplification {
    pub fn none(band: Band) -> Self {
        Self { steps: Vec::new(), uses: 1.0, band }
    }

    fn then(&self, step: Step, rounds: usize, band: Band) -> Self {
        Self { steps: [&self.steps[..], &[step]].concat(), uses: self.uses * (2 * rounds + 1) as f64, band }
    }

    fn then_grover(&self, rounds: usize, damping: Option<f64>) -> Option<Self> {
        Some(self.then(Step::Grover { rounds, damping }, rounds, self.band.after_grover(rounds, damping)?))
    }

    pub fn penalty(&self) -> f64 {
        let dampers = self.steps.iter().filter(|step| matches!(step, Step::Grover { damping: Some(_), .. }));
        dampers.fold(1.0, |penalty, _| penalty * DAMPER_PENALTY)
    }

    fn price(&self) -> f64 {
        self.uses * self.penalty()
    }
}

/// Keeps the phases that it has solved for.
#[derive(Default)]
pub struct Amplifier {
    solved: FxHashMap<Solution, (Rounds, f64)>,
    angles: FxHashMap<Solution, Rc<[[Angle; 2]]>>,
}

impl Amplifier {
    /// The cheapest stages that we find to bring the leak down to `target`, which is above zero.
    pub fn cheapest(&mut self, band: Band, target: f64, phase: Phase) -> Amplification {
        let start = Amplification::none(band);
        let mut candidates = vec![start.clone()];
        let rounds = band.centring_rounds();
        for rounds in [rounds.floor(), rounds.ceil()].map(|rounds| rounds.max(1.0) as usize) {
            for damping in [None].into_iter().chain(band.centring_damping(rounds).map(Some)) {
                let deeper = |before: &Amplification| {
                    let rounds = before.band.centring_rounds().ceil().max(1.0) as usize;
                    before
                        .then_grover(rounds, before.band.centring_damping(rounds))
                        .filter(|_| before.band.leak > target.max(1e-3))
                };
                candidates
                    .extend(std::iter::successors(start.then_grover(rounds, damping), deeper).take(MOST_GROVER_STAGES));
            }
        }
        candidates.sort_by(|a, b| a.uses.total_cmp(&b.uses));
        let mut best: Option<Amplification> = None;
        for candidate in candidates {
            let limit = best.as_ref().map_or(f64::INFINITY, Amplification::price);
            best = self.finished(candidate, target, phase, limit).or(best);
        }
        best.expect("centred Grover stages narrow any band")
    }

    /// The cheapest end, by solved phases and then quintics, if its price is below `limit`.
    fn finished(&mut self, start: Amplification, target: f64, phase: Phase, mut limit: f64) -> Option<Amplification> {
        let leak_index = ((-16.0 * libm::log2(start.band.leak)).floor() as u32).min(*SOLVED_LEAKS.end());
        if start.band.leak > target && !SOLVED_LEAKS.contains(&leak_index) {
            return None;
        }
        let (most, step) = if phase == Phase::Real { (2 * MOST_REAL_ZEROS, 2) } else { (MOST_FIXED_POINT_ROUNDS, 1) };
        let mut best = None;
        for rounds in (0..=most).step_by(step) {
            if start.price() * (2 * rounds + 1) as f64 >= limit {
                break;
            }
            let solution = Solution { phase, rounds, leak_index };
            let mut result = match rounds {
                0 => start.clone(),
                _ => start.then(Step::Solved(solution), rounds, Band::with_leak(self.solve(solution).1)),
            };
            while result.band.leak > target && result.band.leak < 0.95 && result.price() < limit {
                let (leak, low) = (result.band.leak, result.band.low * result.band.low);
                let cubed = leak * leak * leak * ((9.0 * low * low - 33.0 * low + 64.0) / 64.0).sqrt();
                result = result.then(Step::Quintic, 2, Band::with_leak(cubed.max(1e-150) * (1.0 + ROUNDING)));
            }
            if result.band.leak <= target && result.price() < limit {
                (limit, best) = (result.price(), Some(result));
            }
        }
        best
    }

    fn solve(&mut self, solution: Solution) -> &(Rounds, f64) {
        self.solved.entry(solution).or_insert_with(|| {
            let leak = libm::exp2(-f64::from(solution.leak_index) / 16.0) * (1.0 + ROUNDING);
            let rounds = match solution.phase {
                Phase::Real => phases::real(solution.rounds / 2, leak),
                Phase::Any => phases::fixed_point(solution.rounds, leak),
            };
            let left = phases::worst_leak(&rounds, leak);
            (rounds, left)
        })
    }

    pub fn stages(&mut self, amplification: &Amplification) -> Vec<Stage> {
        let stage = |step: &Step| match *step {
            Step::Grover { rounds, damping } => Stage {
                damping: damping.map(|damping| Angle::radians(2.0 * libm::asin(damping))),
                rounds: vec![[Angle::pi(1, 1), Angle::pi(1, 1)]; rounds].into(),
                is_grover: true,
            },
            Step::Solved(solution) => {
                let exact = || self.solved[&solution].0.iter().map(|round| round.map(Angle::radians)).collect();
                Stage {
                    damping: None,
                    rounds: self.angles.entry(solution).or_insert_with(exact).clone(),
                    is_grover: false,
                }
            }
            Step::Quintic => {
                let [a, b] = [64u8, 16].map(|whole| Angle::asin_sqrt(RBig::from_parts(15.into(), whole.into())));
                Stage { damping: None, rounds: [[a.clone(), b.clone()], [-&b, -&a]].into(), is_grover: false }
            }
        };
        amplification.steps.iter().map(stage).collect()
    }
}
