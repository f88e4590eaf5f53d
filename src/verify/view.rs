//! Checking a linked circuit by what its caller sees, against the average over the Haar measure.
//!
//! The view is the joint density matrix of all of the program's qubits and bits. `docs/ideal.md` has the method.

mod ending;
mod inputs;
mod parts;
#[cfg(test)]
mod tests;

use super::mixture::{Distance, Wire, distance};
use super::{Finding, Mixture, SIMULATION_TOLERANCE};
use crate::circuit::{Bit, Circuit, Op, Qubit, Query};
use crate::compile::oracle_program;
use crate::error::{Error, Result, bail};
use crate::ideal::program::{Density, average};
use crate::simulator::{self, Leaks, Options, Outcome, State};
use crate::spec::Inputs;
use dashu_base::BitTest;
use dashu_int::UBig;
use ending::{take_last_gates, take_last_measurements};
use parts::{Part, Side};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Spare inputs are tried while a run's gates times its amplitudes stay below this.
const QUICK_RUN: usize = 1 << 26;
/// How many wires a message names.
const MOST_NAMED: usize = 12;

/// Runs the queries on seeded inputs that are entangled across them. `bound` is the circuit's own error bound.
pub fn of_oracle(
    circuit: &Circuit,
    n: usize,
    queries: &[Query],
    bound: f64,
    seed: u64,
    options: &Options,
) -> Result<Finding> {
    let program = oracle_program(n, queries);
    compare(circuit, &program, &Vec::from_iter(program.starts_zero().map(|zero| !zero)), bound, seed, options)
}

/// The caller sees the program's bits and qubits together. Those qubits come first in `circuit`.
pub fn of_program(
    circuit: &Circuit,
    program: &Circuit,
    inputs: Inputs,
    bound: f64,
    seed: u64,
    options: &Options,
) -> Result<Finding> {
    compare(circuit, program, &vec![inputs == Inputs::Any; program.body.params()], bound, seed, options)
}

fn compare(
    circuit: &Circuit,
    program: &Circuit,
    is_input: &[bool],
    bound: f64,
    seed: u64,
    options: &Options,
) -> Result<Finding> {
    let lens = |circuit: &Circuit| -> Vec<usize> { circuit.registers.iter().map(|register| register.len).collect() };
    if !lens(circuit).starts_with(&lens(program)) || circuit.result_bits().len() != program.result_bits().len() {
        bail!("the file does not declare the registers of the program in its header");
    }
    let (own, rng) = (program.body.params(), &mut ChaCha8Rng::seed_from_u64(seed));
    let work = circuit.register(&program.work_name()).map_or(0..0, |work| work.iter());
    let (mut error, mut dropped, mut estimated) = (0.0, 0.0, false);
    let mut worst = (0.0, "rounding alone".to_string());
    let parts = parts::parts([circuit, program], own);
    // The parts with oracles share what may be dropped of a sampler's leaks. The finest run drops none.
    let leaking = parts.iter().filter(|part| has_oracles(&part.sides[1].ops)).count().max(1);
    let leak_bound = if options.negligible > Options::default().negligible { bound / leaking as f64 } else { 0.0 };
    for part in parts {
        let of_part = |test: &dyn Fn(Qubit) -> bool| -> Vec<Qubit> {
            (0..).zip(&part.sides[0].qubits).filter(|(_, whole)| test(**whole)).map(|(qubit, _)| qubit).collect()
        };
        let filled = of_part(&|qubit| is_input.get(qubit as usize) == Some(&true));
        let work = of_part(&|qubit| work.contains(&qubit));
        let (mut largest, mut most_dropped, mut is_quick) = (0.0, 0.0, true);
        for input in inputs::inputs(&filled, rng) {
            if input.is_spare && !is_quick {
                continue;
            }
            let run = Run::new(&part, &input.gates, &work, leak_bound, rng.random(), options)?;
            let gap = run.distance.value.max(run.dirty);
            if gap > worst.0 {
                worst = (gap, run.describe(&part, program));
            }
            (largest, most_dropped) = (gap.max(largest), run.dropped.max(most_dropped));
            (estimated, is_quick) = (estimated || run.distance.estimated, run.effort <= QUICK_RUN);
        }
        (error, dropped) = (error + largest, dropped + most_dropped);
    }
    let has_inputs = is_input.contains(&true);
    let covered = format!(
        "the joint density matrix of all the caller's qubits and bits{}, and work back at zero{}",
        if estimated { " (through seeded vectors, which estimate the distance from below)" } else { "" },
        if has_inputs { ", on seeded entangled inputs" } else { "" },
    );
    let (error, sampled) = (f64::min(error, 1.0) + dropped, estimated || has_inputs);
    Ok(Finding { error, dropped, tolerance: SIMULATION_TOLERANCE, sampled, covered, worst: worst.1, worst_input: None })
}

/// One part on one input.
struct Run {
    distance: Distance,
    /// The probability that the work register ends nonzero.
    dirty: f64,
    dropped: f64,
    effort: usize,
}

impl Run {
    fn new(part: &Part, input: &[Op], work: &[Qubit], leak_bound: f64, seed: u64, options: &Options) -> Result<Self> {
        let [circuit, program] = &part.sides;
        let mut wanted_ops = [input, &program.ops].concat();
        let undoing = take_last_gates(&mut wanted_ops, part.own);
        let mut dropped = 0.0;
        let wanted: Box<dyn Density> = if has_oracles(&wanted_ops) {
            let (program, own) =
                (program.circuit(wanted_ops, part.results.len()), Vec::from_iter(0..part.own as Qubit));
            average(&program, &own, options.memory_limit)?
        } else {
            let simulation = Simulation::new(part, program, wanted_ops, 0.0, options)?;
            dropped += simulation.dropped;
            Box::new(simulation.view)
        };
        let found = Simulation::new(part, circuit, [input, &circuit.ops, &undoing].concat(), leak_bound, options)?;
        let (outcomes, dropped) = (found.outcomes, dropped + found.dropped);
        let effort = circuit.ops.len() * outcomes.iter().map(|outcome| outcome.state.len()).sum::<usize>();
        let dirty = outcomes.into_iter().map(|outcome| outcome.probability * weight_of_nonzero(&outcome.state, work));
        Ok(Self { dirty: dirty.sum(), distance: distance(&found.view, &*wanted, seed)?, dropped, effort })
    }

    fn describe(&self, part: &Part, program: &Circuit) -> String {
        if self.dirty >= self.distance.value {
            return format!("the work register ends nonzero with probability {:.6}", self.dirty);
        }
        let names = wire_names(part, program);
        let values = names.iter().enumerate().map(|(at, name)| (name, UBig::bit(&self.distance.worst, at)));
        let values: Vec<String> =
            values.take(MOST_NAMED).map(|(name, bit)| format!("{name}={}", u8::from(bit))).collect();
        format!(
            "the caller's view is off by {:.6}, most in the row {}{} of its density matrix before the program's last gates",
            self.distance.value,
            values.join(" "),
            if names.len() > MOST_NAMED { " ..." } else { "" },
        )
    }
}

fn has_oracles(ops: &[Op]) -> bool {
    ops.iter().any(|op| matches!(op, Op::Oracle(_)))
}

/// The caller's view after some steps on one side's wires, and the outcomes that it comes from.
struct Simulation {
    view: Mixture,
    outcomes: Vec<Outcome>,
    /// How far the view may be off for what was left out.
    dropped: f64,
}

impl Simulation {
    fn new(part: &Part, side: &Side, mut ops: Vec<Op>, leak_bound: f64, options: &Options) -> Result<Self> {
        // Each last measurement would double the outcomes, and can be read from the state instead.
        let measured = take_last_measurements(&mut ops);
        let circuit = side.circuit(ops, part.results.len());
        let options = Options { leaks: Leaks::of(&circuit, leak_bound), ..options.clone() };
        let outcomes = simulator::evolve(&circuit, State::zero(circuit.qubits()), &options)
            .map_err(|error| Error::past_reach(error.to_string()))?;
        let dropped = outcomes[0].state.dropped_norm() + options.leaks.map_or(0.0, |leaks| leaks.dropped());
        let mut is_coherent = vec![true; circuit.qubits()];
        measured.values().for_each(|qubit| is_coherent[*qubit as usize] = false);
        let own = 0..part.own as Qubit;
        let source = |bit| measured.get(&bit).map_or(Wire::Bit(bit), |qubit| Wire::Qubit(*qubit));
        let wires = Vec::from_iter(own.clone().map(Wire::Qubit).chain((0..part.results.len() as Bit).map(source)));
        let coherent: Vec<Qubit> = own.filter(|qubit| is_coherent[*qubit as usize]).collect();
        Ok(Self { view: Mixture::showing(&outcomes, &wires, &coherent), outcomes, dropped })
    }
}

/// The probability that any of the qubits is 1.
fn weight_of_nonzero(state: &State, qubits: &[Qubit]) -> f64 {
    let mask = super::mixture::mask(qubits.iter().copied());
    let add = |weight: &mut f64, words: &[u64], amplitude: num_complex::Complex64| {
        *weight +=
            if words.iter().zip(&mask).any(|(word, mask)| word & mask != 0) { amplitude.norm_sqr() } else { 0.0 };
    };
    state.fold_shares(|| 0.0, add).into_iter().sum()
}

/// What the program calls the part's qubits and result bits.
fn wire_names(part: &Part, program: &Circuit) -> Vec<String> {
    let qubit = |qubit: &Qubit| {
        let (register, reg) = program.layout().find(|(_, reg)| reg.iter().contains(qubit))?;
        Some(format!("{}[{}]", register.name, qubit - reg.start()))
    };
    let result_bits = program.result_bits();
    let bit = |place: &usize| {
        let (register, bits) = program.bit_layout().find(|(_, bits)| bits.contains(&result_bits[*place]))?;
        Some(format!("{}[{}]", register.name, result_bits[*place] - bits.start))
    };
    part.sides[1].qubits[..part.own].iter().filter_map(qubit).chain(part.results.iter().filter_map(bit)).collect()
}
