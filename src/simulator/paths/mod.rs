//! Single amplitudes ⟨output|C|input⟩ of circuits whose state would never fit, each from one path.
//!
//! A path runs back from the output. A classical gate has one predecessor. A gate that makes or unmakes a superposition
//! has two, but in these circuits it finds its target unentangled once its controls are given, in some state φ. Either
//! predecessor then gives the whole amplitude (see `rule`), and the path takes b with probability |φ_b|².
//!
//! Each φ is measured when a path first needs it, by following both predecessors back to the input. Nothing in the file
//! is taken on trust. Whatever the φ are, a path's product is an unbiased estimate of an amplitude of C with projections
//! |φ⟩⟨φ| put in. A wrong φ can lose norm or add variance, and so make a right circuit look wrong, but not the reverse.

mod diagram;
mod lanes;
mod product_sum;
mod program;
mod regroup;
mod rule;
mod straighten;
mod table;
#[cfg(test)]
mod tests;
mod unfold;

pub use lanes::Amplitude;
pub use straighten::Straightened;

use crate::circuit::Qubit;
use crate::splitmix::mix;
use dashu_int::UBig;
use lanes::{Inputs, LANES, Products, each};
use product_sum::Preparation;
use program::{Instruction, Program, Site};
use rule::{BASIS, Ket, Rule};
use std::ops::Range;

/// A measurement of φ may need that of an earlier one, and so on this many times.
const MOST_NESTED: usize = 48;
/// A Hadamard whose target has one value on this many paths is taken to start from that value.
const CONVINCING_PATHS: u32 = 48;

/// A pair of basis states. Bit i of a number is qubit i.
pub struct Transition {
    pub input: UBig,
    pub output: UBig,
}

/// What all inputs have in common.
#[derive(Default)]
pub struct Endpoints {
    /// Every other qubit starts at zero.
    pub input_qubits: Vec<Qubit>,
    /// If not empty, the input is the sum, not normalised, of the distinct orders of these registers' values.
    pub unordered: Vec<Vec<Qubit>>,
}

pub struct PathSampler<'a> {
    program: Program,
    qubits: usize,
    endpoints: &'a Endpoints,
    /// Fixes the choices of a path. The two predecessors of one path share it, so that they go on alike once they meet.
    seed: u64,
    reach: f64,
    nested: usize,
    entangled: usize,
}

/// A run backwards.
struct Trace {
    products: Products,
    /// The lanes that crossed a case without a rule.
    guessed: u64,
    start: Vec<u64>,
    /// For each site that was crossed, from the last, the lanes in which the target changed.
    changes: Vec<u64>,
}

impl Trace {
    fn arrived(&self) -> u64 {
        self.guessed & self.products.live
    }
}

/// The target's value before a case that has no rule yet.
#[derive(Clone, Copy, PartialEq)]
enum Guess {
    Zero,
    /// What the first paths saw there.
    Seen,
}

impl<'a> PathSampler<'a> {
    /// A φ is rounded to a basis state, or to one that the gate takes to a basis state, if there is one within `reach`.
    pub fn new(circuit: &Straightened, endpoints: &'a Endpoints, reach: f64, seed: u64) -> Self {
        let program = Program::new(circuit, endpoints);
        Self { program, qubits: circuit.qubits, endpoints, reach, seed, nested: 0, entangled: 0 }
    }

    /// How many gates found their target in different states on different paths.
    pub fn entangled(&self) -> usize {
        self.entangled
    }

    /// An estimate of each amplitude, up to one global phase. Give the likeliest transitions first, since each φ is
    /// measured on the first paths that need it. `progress` hears how many are done.
    pub fn amplitudes(&mut self, transitions: &[Transition], progress: &dyn Fn(usize)) -> Vec<Amplitude> {
        let mut amplitudes = Vec::with_capacity(transitions.len());
        for batch in transitions.chunks(LANES) {
            let (inputs, all) = (Inputs::new(self.qubits, self.endpoints, batch), lanes::first(batch.len()));
            let end = self.program.instructions.len();
            if amplitudes.is_empty() {
                self.advance(&inputs, inputs.words.clone(), all, end, None);
            }
            self.seed = mix(self.seed);
            let outputs = lanes::words(self.qubits, batch.iter().map(|transition| &transition.output));
            let products = self.evaluate(&inputs, &outputs, all, end);
            amplitudes.extend((0..batch.len()).map(|lane| products.get(lane)));
            progress(amplitudes.len());
        }
        amplitudes
    }

    /// The amplitudes with no projection at all, if the state is a short sum of product states for as long as gates
    /// branch. That holds in amplitude amplification, whose Hadamards do find their targets entangled. Terms whose norm is
    /// below `negligible` are dropped.
    pub fn summed_amplitudes(
        &mut self,
        transitions: &[Transition],
        negligible: f64,
        progress: &dyn Fn(usize),
    ) -> Option<Vec<Amplitude>> {
        let branching = self.program.gather_branching(self.qubits);
        let later = branching.end..self.program.instructions.len();
        let (mut state, mut prepared) = (Preparation::new(&self.program, branching, self.qubits, negligible), None);
        let mut amplitudes = Vec::with_capacity(transitions.len());
        for batch in transitions.chunks(LANES) {
            let outputs = lanes::words(self.qubits, batch.iter().map(|transition| &transition.output));
            let rest = self.trace(outputs, lanes::first(batch.len()), later.clone(), Guess::Zero);
            for (lane, Transition { input, .. }) in batch.iter().enumerate() {
                if prepared.replace(input) != Some(input) {
                    state.prepare(input)?;
                }
                let (mut amplitude, later) =
                    (state.amplitude(|qubit| rest.start[qubit] >> lane & 1 == 1), rest.products.get(lane));
                amplitude.multiply(later.in_units(0));
                amplitudes.push(amplitude);
            }
            progress(amplitudes.len());
        }
        Some(amplitudes)
    }

    /// The amplitudes of basis states after the first `end` instructions. A path that needs a missing rule first guesses
    /// its way back. If it arrives, it is retraced from the input, and the rules are measured on it in order.
    fn evaluate(&mut self, inputs: &Inputs, words: &[u64], lanes: u64, end: usize) -> Products {
        let trace = |this: &Self, lanes: u64, guess: Guess| {
            let mut trace = this.trace(words.to_vec(), lanes, 0..end, guess);
            trace.products.live = inputs.matching(&trace.start, trace.products.live);
            trace
        };
        loop {
            let first = trace(self, lanes, Guess::Seen);
            let mut second = None;
            if first.arrived() == 0 && first.guessed != 0 && self.program.sites.iter().any(|site| site.guess) {
                second = Some(trace(self, first.guessed, Guess::Zero)).filter(|second| second.arrived() != 0);
            }
            if (first.arrived() == 0 && second.is_none()) || self.nested == MOST_NESTED {
                let Trace { mut products, guessed, .. } = first;
                products.live &= !guessed;
                return products;
            }
            let best = second.unwrap_or(first);
            let arrived = best.arrived();
            self.nested += 1;
            self.advance(inputs, best.start, arrived, end, Some(best.changes));
            self.nested -= 1;
        }
    }

    fn trace(&self, mut words: Vec<u64>, lanes: u64, through: Range<usize>, guess: Guess) -> Trace {
        let (mut products, mut guessed, mut changes) = (Products::new(lanes), 0, Vec::new());
        for instruction in self.program.instructions[through].iter().rev() {
            match *instruction {
                Instruction::Flip([a, b], target) => words[target as usize] ^= words[a as usize] & words[b as usize],
                Instruction::Eighths([a, b, c], eighths) => {
                    products.turn(words[a as usize] & words[b as usize] & words[c as usize], eighths)
                }
                Instruction::Site(index) => {
                    let change = self.step_back(index, &words, &mut products, (guess, &mut guessed));
                    words[self.program.sites[index as usize].target as usize] ^= change;
                    changes.push(change);
                    if products.live == 0 {
                        break;
                    }
                }
            }
        }
        Trace { products, guessed, start: words, changes }
    }

    /// Returns the lanes in which the target changes.
    fn step_back(
        &self,
        index: u32,
        words: &[u64],
        products: &mut Products,
        (guess, guessed): (Guess, &mut u64),
    ) -> u64 {
        let site = &self.program.sites[index as usize];
        let (after, mut change) = (words[site.target as usize], 0);
        for case in &site.cases {
            let lanes = site.taking(case, words, products.live);
            let Some(rule) = &case.rule else {
                *guessed |= lanes;
                change |= lanes & if site.guess && guess == Guess::Seen { !after } else { after };
                continue;
            };
            // Most discards only ask for a zero, and there are many of them.
            if case.gate.is_none() && rule.factors[0] == BASIS[0] {
                products.live &= !after;
                continue;
            }
            for lane in each(lanes) {
                let value = (after >> lane & 1) as usize;
                let before = usize::from(self.happens(rule.back_to_one[value], index, lane));
                let factor = rule.factors[value][before];
                products.amplitudes[lane].multiply(factor);
                products.live &= !(u64::from(factor.re == 0.0 && factor.im == 0.0) << lane);
                change |= ((value ^ before) as u64) << lane;
            }
        }
        change
    }

    /// Runs paths from the input and measures the rules that they need. They follow `changes`, or else the circuit's own
    /// probabilities.
    fn advance(
        &mut self,
        inputs: &Inputs,
        mut words: Vec<u64>,
        mut lanes: u64,
        end: usize,
        mut changes: Option<Vec<u64>>,
    ) {
        // In a row of controlled rotations, the next finds its target as the first did, unless one has acted already.
        let mut idle = vec![None; if changes.is_none() { words.len() } else { 0 }];
        for at in 0..end {
            match self.program.instructions[at] {
                Instruction::Flip([a, b], target) => {
                    words[target as usize] ^= words[a as usize] & words[b as usize];
                    idle.get_mut(target as usize).into_iter().for_each(|value| *value = None);
                }
                Instruction::Eighths(..) => {}
                Instruction::Site(index) => {
                    let site = &mut self.program.sites[index as usize];
                    let target = site.target as usize;
                    if changes.is_none() {
                        site.guess = idle[target].unwrap_or(words[target] & lanes == lanes);
                        idle[target] = (site.cases.len() < 1 << site.controls.len()).then_some(site.guess);
                        settle_if_constant(site, &words, lanes);
                    }
                    let astray = self.measure_rules(inputs, at, index, &mut words, lanes);
                    // A guess can bring a path home that has no amplitude. It teaches nothing from there on.
                    lanes &= !astray;
                    if lanes == 0 {
                        return;
                    }
                    words[target] ^= match &mut changes {
                        Some(changes) => changes.pop().expect("a path that arrives has crossed every site"),
                        None => self.step_on(index, &words, lanes),
                    };
                }
            }
        }
    }

    fn step_on(&self, index: u32, words: &[u64], lanes: u64) -> u64 {
        let site = &self.program.sites[index as usize];
        let (before, mut change) = (words[site.target as usize], 0);
        for (case, rule) in site.cases.iter().filter_map(|case| Some((case, case.rule.as_ref()?))) {
            for lane in each(site.taking(case, words, lanes)) {
                let value = before >> lane & 1;
                change |= (value ^ u64::from(self.happens(rule.on_to_one(value as usize), !index, lane))) << lane;
            }
        }
        change
    }

    /// Gives a rule to each case of the site that one of the lanes takes. `words` is the state before it. Returns the
    /// lanes that turn out to have no amplitude.
    fn measure_rules(&mut self, inputs: &Inputs, at: usize, index: u32, words: &mut [u64], lanes: u64) -> u64 {
        let site = &self.program.sites[index as usize];
        let missing = site.cases.iter().filter(|case| case.rule.is_none());
        let needing = missing.fold(0, |all, case| all | site.taking(case, words, lanes));
        if needing == 0 {
            return 0;
        }
        let (target, own) = (site.target as usize, words[site.target as usize]);
        let amplitudes = [0, u64::MAX].map(|value| {
            words[target] = value;
            self.evaluate(inputs, words, needing, at)
        });
        words[target] = own;
        let sound = amplitudes[0].live & !own | amplitudes[1].live & own;
        let site = &mut self.program.sites[index as usize];
        for number in 0..site.cases.len() {
            let taking = site.taking(&site.cases[number], words, sound);
            let states: Vec<Ket> = each(taking).filter_map(|lane| state_in(&amplitudes, lane)).collect();
            self.entangled += usize::from(states.iter().any(|other| rule::distance(*other, states[0]) > 0.1));
            let case = &mut site.cases[number];
            case.rule = Rule::fitting(case.gate.as_ref(), &states, self.reach).or(case.rule);
        }
        needing & !sound
    }

    #[inline]
    fn happens(&self, probability: f64, site: u32, lane: usize) -> bool {
        let uniform = || (mix(self.seed ^ (u64::from(site) << 6 | lane as u64)) >> 11) as f64 / (1u64 << 53) as f64;
        probability >= 1.0 || (probability > 0.0 && uniform() < probability)
    }
}

/// Saves measuring the many discards and Hadamards whose target plainly has one value.
fn settle_if_constant(site: &mut Site, words: &[u64], lanes: u64) {
    let is_even = |gate: &crate::circuit::Matrix2| (gate[0][0].norm_sqr() - 0.5).abs() < 1e-12;
    let taking: Vec<u64> = (site.cases.iter())
        .map(|case| match case.rule.is_none() && case.gate.as_ref().is_none_or(is_even) {
            true => site.taking(case, words, lanes),
            false => 0,
        })
        .collect();
    let all = taking.iter().fold(0, |all, lanes| all | lanes);
    let ones = words[site.target as usize] & all;
    if (ones == 0 || ones == all) && all.count_ones() >= CONVINCING_PATHS {
        for (case, _) in site.cases.iter_mut().zip(taking).filter(|(_, lanes)| *lanes != 0) {
            case.rule = Some(Rule::projecting(case.gate.as_ref(), BASIS[usize::from(ones != 0)]));
        }
    }
}

/// The state of a qubit, from the amplitudes of its two values.
fn state_in(amplitudes: &[Products; 2], lane: usize) -> Option<Ket> {
    let pair = amplitudes.each_ref().map(|products| products.get(lane));
    let unit = Amplitude::common_exponent(&pair)?;
    let ket = pair.map(|amplitude| amplitude.in_units(unit));
    let norm = ket[0].norm().hypot(ket[1].norm());
    Some(ket.map(|entry| entry / norm))
}
