//! Checking a sample of single amplitudes against their closed forms, at sizes where no state fits.

use super::attempts::{Attempt, attempts};
use super::estimate::{self, Estimate, Observation};
use super::rows::{describe, pack};
use super::{Claim, Finding, SIMULATION_TOLERANCE, Verifier};
use crate::circuit::{Circuit, Reg};
use crate::error::Result;
use crate::ideal::{Draws, Values};
use crate::simulator::{Amplitude, Endpoints, PathSampler, Straightened, Transition};
use crate::spec::{Basis, Construction};
use num_complex::Complex64;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// A fault that touches the stated share of the weight is missed this often.
const MISSED: f64 = 1e-3;
/// Outputs drawn for each edge-case input, and for each of the inputs that look worst and are then measured again.
const SCREENING_OUTPUTS: usize = 4;
const CLOSER_OUTPUTS: usize = 256;
const WORST_INPUTS: usize = 4;

/// The size and the seed of a sample.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub samples: usize,
    pub seed: u64,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { samples: 4096, seed: 0 }
    }
}

impl Sampling {
    pub fn caught_share(self) -> f64 {
        caught_share(self.samples)
    }

    pub(super) fn rng(self) -> ChaCha8Rng {
        ChaCha8Rng::seed_from_u64(self.seed)
    }
}

/// N draws miss a share f with probability (1 − f)^N.
fn caught_share(draws: usize) -> f64 {
    -libm::expm1(libm::log(MISSED) / draws as f64)
}

pub fn compare(
    circuit: &Circuit,
    draws: &dyn Draws,
    registers: &[(String, Reg)],
    claim: &Claim,
    verifier: &Verifier,
) -> Result<Finding> {
    let inputs = || registers[..draws.input_registers()].iter().map(|(_, reg)| reg.iter());
    let endpoints = Endpoints {
        input_qubits: inputs().flatten().collect(),
        unordered: inputs().filter(|_| draws.is_symmetric()).map(Vec::from_iter).collect(),
    };
    let is_strict = claim.header.exact && claim.header.target.basis == Basis::Toffoli;
    let (check, mut findings) = (Check { draws, registers, claim, verifier, is_strict }, Vec::new());
    let negligible = if is_strict { 0.0 } else { (claim.bound * 1e-4).max(1e-15) };
    let amplifies =
        matches!(claim.construction, Construction::Complement { .. } | Construction::ComplementOfList { .. });
    let mut entangled = usize::MAX;
    for Attempt { joins, noise, reach } in attempts(claim) {
        let circuit = Straightened::new(circuit, joins, noise)?;
        let mut sampler = PathSampler::new(&circuit, &endpoints, reach, verifier.sampling.seed);
        let passes = |findings: &[Finding]| findings.last().is_some_and(|finding| finding.is_within(claim.bound));
        findings.extend(check.run(&mut |transitions, progress| Some(sampler.amplitudes(transitions, progress))));
        if !passes(&findings) && amplifies {
            findings.extend(
                check.run(&mut |transitions, progress| sampler.summed_amplitudes(transitions, negligible, progress)),
            );
        }
        if passes(&findings) {
            return Ok(findings.pop().expect("one has passed"));
        }
        entangled = entangled.min(sampler.entangled());
    }
    let mut least =
        findings.into_iter().min_by(|a, b| a.error.total_cmp(&b.error)).expect("paths always give amplitudes");
    if entangled > 0 {
        least.worst += "; some rotation found its target entangled, so the error can be overstated";
    }
    Ok(least)
}

/// An input and an output, with log₂ of how much of the ideal weight the pair stands for.
struct Draw {
    input: Values,
    output: Values,
    log_weight: f64,
}

/// A draw with its ratio found/ideal.
struct Measured {
    draw: Draw,
    ratio: Amplitude,
}

impl Measured {
    fn observation(&self) -> Observation {
        let (half, whole) = (self.draw.log_weight / 2.0, (self.draw.log_weight / 2.0).floor());
        let scale = libm::exp2(half - whole);
        Observation { found: self.ratio.in_units(-whole as i64) * scale, ideal: libm::scalbn(scale, whole as i32) }
    }

    fn relative_error(&self, phase: Complex64) -> f64 {
        (self.ratio.in_units(0) * phase - 1.0).norm().min(f64::MAX)
    }
}

type Evaluator<'a> = dyn FnMut(&[Transition], &dyn Fn(usize)) -> Option<Vec<Amplitude>> + 'a;

struct Check<'a> {
    draws: &'a dyn Draws,
    registers: &'a [(String, Reg)],
    claim: &'a Claim<'a>,
    verifier: &'a Verifier,
    /// Whether even the lightest amplitude must be right, as it is in an exact circuit whose angles keep their digits.
    is_strict: bool,
}

impl Check<'_> {
    /// `None` if the evaluator gives up.
    fn run(&self, evaluate: &mut Evaluator) -> Option<Finding> {
        let (sampling, rng) = (self.verifier.sampling, &mut self.verifier.sampling.rng());
        let main = self.draw(sampling.samples, &|rng| self.draws.random_input(rng), rng);
        let main = self.measure(main, evaluate, rng)?;
        let phase = estimate::global_phase(&observations(&main));
        let overall = self.estimate(&main, sampling.samples, phase);
        let mut finding = self.finding(overall, &main, phase);

        let edges = self.draws.edge_cases(rng);
        let mut screened = Vec::new();
        // The bound holds for each input, so a rare one counts in full.
        if self.draws.input_registers() > 0 {
            let few = |(input, _): &(Values, Values)| self.draw(SCREENING_OUTPUTS, &|_| input.clone(), rng);
            let draws = edges.iter().flat_map(few).collect();
            screened = self.measure(draws, evaluate, rng)?;
            for input in worst_inputs(&main, &screened, phase) {
                let closer = self.draw(CLOSER_OUTPUTS, &|_| input.clone(), rng);
                let closer = self.measure(closer, evaluate, rng)?;
                let own = self.finding(self.estimate(&closer, CLOSER_OUTPUTS, phase), &closer, phase);
                finding = finding.or_worse(own, self.claim.bound);
            }
        }
        let mut covered = format!(
            "a sample, not a proof: {} amplitudes drawn by their weight, with their phases, and {} for rare cases",
            sampling.samples,
            main.len() - sampling.samples + screened.len() + if self.is_strict { edges.len() } else { 0 },
        );
        if self.is_strict {
            covered += ", each by its relative error too";
        }
        if self.is_strict && finding.is_within(self.claim.bound) {
            let edges = edges.into_iter().map(|(input, output)| Draw { input, output, log_weight: 0.0 }).collect();
            let edges = self.measure(edges, evaluate, rng)?;
            let all = main.iter().chain(&screened).chain(&edges);
            let worst = all.max_by(|a, b| a.relative_error(phase).total_cmp(&b.relative_error(phase)))?;
            let error = worst.relative_error(phase);
            if error > self.claim.bound + finding.tolerance {
                let worst_input = Some(worst.draw.input.clone());
                let worst = format!("the header says that the circuit is exact, but {}", self.explain(worst, phase));
                finding = Finding { error, worst, worst_input, ..finding };
            }
        }
        Some(Finding { covered, ..finding })
    }

    /// `count` outputs by their weight, and some rare ones. Each counts by the balance heuristic of multiple importance
    /// sampling: its ideal probability over how often the two distributions together are expected to draw it.
    fn draw(&self, count: usize, input: &dyn Fn(&mut ChaCha8Rng) -> Values, rng: &mut ChaCha8Rng) -> Vec<Draw> {
        let (mut draws, rare_count) = (Vec::new(), count.div_ceil(2));
        for number in 0..count + rare_count {
            let input = input(rng);
            let output = self.draws.random_output(&input, number >= count, rng);
            let rare = match self.draws.rare_ratio(&input, &output) {
                None if number >= count => break,
                ratio => ratio.unwrap_or(f64::NEG_INFINITY) + libm::log2(rare_count as f64),
            };
            let common = libm::log2(count as f64);
            let log_weight = -rare.max(common) - libm::log2(1.0 + libm::exp2(-(rare - common).abs()));
            draws.push(Draw { input, output, log_weight });
        }
        draws[count..].sort_by(|a, b| b.log_weight.total_cmp(&a.log_weight));
        draws
    }

    fn measure(&self, draws: Vec<Draw>, evaluate: &mut Evaluator, rng: &mut ChaCha8Rng) -> Option<Vec<Measured>> {
        let transition = |Draw { input, output, .. }: &Draw| {
            let mut input = input.clone();
            if self.draws.is_symmetric() {
                input.shuffle(rng);
            }
            Transition { input: pack(self.registers, &input), output: pack(self.registers, output) }
        };
        let transitions: Vec<Transition> = draws.iter().map(transition).collect();
        let progress = &self.verifier.simulation.progress;
        let found =
            evaluate(&transitions, &|done| progress.iter().for_each(|tell| tell(done as u64, draws.len() as u64)))?;
        let measured = |(draw, found): (Draw, Amplitude)| {
            let wanted = self.draws.squared_amplitude(&draw.input, &draw.output);
            let root = (wanted.mantissa * (1 + wanted.exponent.rem_euclid(2)) as f64).sqrt();
            let exponent = found.exponent - wanted.exponent.div_euclid(2);
            Measured { draw, ratio: Amplitude { mantissa: found.mantissa / root, exponent } }
        };
        Some(draws.into_iter().zip(found).map(measured).collect())
    }

    fn estimate(&self, sample: &[Measured], count: usize, phase: Complex64) -> Estimate {
        estimate::distance(&observations(sample), phase, self.claim.bound, caught_share(count))
    }

    /// Sampling noise may raise the threshold by half the bound at most.
    fn finding(&self, Estimate { error, noise }: Estimate, sample: &[Measured], phase: Complex64) -> Finding {
        let gap = |seen: &Measured| seen.observation().squared_gap(phase);
        let worst = sample.iter().max_by(|a, b| gap(a).total_cmp(&gap(b))).expect("a sample is not empty");
        Finding {
            error: error.min(2.0),
            dropped: 0.0,
            tolerance: SIMULATION_TOLERANCE + (3.0 * noise * error).min(self.claim.bound / 2.0),
            sampled: true,
            covered: String::new(),
            worst: self.explain(worst, phase),
            worst_input: Some(worst.draw.input.clone()),
        }
    }

    fn explain(&self, Measured { draw, ratio }: &Measured, phase: Complex64) -> String {
        let Draw { input, output, .. } = draw;
        let from =
            if input.is_empty() { String::new() } else { format!(" from input {}", describe(self.registers, input)) };
        let ratio = ratio.in_units(0) * phase;
        let size =
            if (ratio - 1.0).norm() < 1e-4 { format!("1 + ({:.2e})", ratio - 1.0) } else { format!("{ratio:.6}") };
        format!("at {}{from}, the amplitude is {size} times the expected one", describe(self.registers, output))
    }
}

fn observations(sample: &[Measured]) -> Vec<Observation> {
    sample.iter().map(Measured::observation).collect()
}

/// The inputs with the largest gaps, half from each sample.
fn worst_inputs<'a>(main: &'a [Measured], screened: &'a [Measured], phase: Complex64) -> Vec<&'a Values> {
    let mut inputs = Vec::new();
    for (sample, wanted) in [(main, WORST_INPUTS / 2), (screened, WORST_INPUTS)] {
        let mut ranked: Vec<_> =
            sample.iter().map(|seen| (seen.observation().squared_gap(phase), &seen.draw.input)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, input) in ranked {
            if inputs.len() < wanted && !inputs.contains(&input) {
                inputs.push(input);
            }
        }
    }
    inputs
}
