//! Single amplitudes ⟨output|C|input⟩ of circuits whose state would never fit.
//!
//! The inverse of C runs from the output string. Each qubit is projected onto its input value as soon as no gate is
//! left that can change it, and each flag onto zero at its marks, so only a few basis states are alive at a time.
//! Many samples share one state: extra qubits hold each row's sample number and the bits of its input.

use super::branch::{Rows, branch};
use super::options::{Context, Options};
use super::rows::{Columns, Packer};
use super::simd::LINE_ROWS;
use super::state::State;
use super::step::{Mux, Ones, Step, branches};
use super::sweep::sweep;
use crate::circuit::{Circuit, Op, Qubit, Work};
use crate::error::{Result, bail};
use dashu_base::BitTest;
use dashu_int::UBig;
use num_complex::Complex64;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// A batch has up to 2^8 samples.
const LABEL_QUBITS: usize = 8;
/// How many basis states a sample may have at once, on average over its batch.
const FAN_OUT_LIMIT: usize = 1 << 10;
/// Amplitudes are rescaled before they can have shrunk by this much, which is far from underflow.
const RESCALE_BELOW: f64 = 1e-60;

/// `mantissa` · 2^`exponent`. The mantissa is zero, or its larger part has a size in [1/2, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    pub mantissa: Complex64,
    pub exponent: i64,
}

/// A circuit, prepared for reading single amplitudes.
pub struct AmplitudeProbe {
    qubits: usize,
    /// The inverse, in the order in which it runs.
    plan: Vec<Action>,
}

enum Action {
    Step(Step),
    /// Keeps the basis states in which the qubit has its input value.
    MatchInput(Qubit),
}

impl AmplitudeProbe {
    pub fn new(circuit: &Circuit) -> Result<Self> {
        let (mut plan, mut obstacle) = (Vec::new(), None);
        // For each qubit, whether it still has its input value, and whether it was marked since it last changed.
        let mut known = vec![(true, false); circuit.qubits()];
        // The plan is written forwards and then reversed. A projection waits for the next gate that can change its
        // qubit, so that the inverse meets it as early as it can.
        let project = |plan: &mut Vec<Action>, known: &mut [(bool, bool)], qubit: Qubit| {
            let (has_input, is_marked) = std::mem::take(&mut known[qubit as usize]);
            plan.extend(has_input.then_some(Action::MatchInput(qubit)));
            plan.extend(is_marked.then_some(Action::Step(Step::Project(qubit))));
        };
        circuit.body.walk(&mut |op| match op {
            Op::Gate(gate) => Step::of_gate(gate, &mut |step| {
                step.target().into_iter().for_each(|target| project(&mut plan, &mut known, target));
                plan.extend(step.inverse().map(Action::Step));
            }),
            Op::Zero(flags, Work::Flag) => flags.iter().for_each(|flag| known[flag as usize].1 = true),
            Op::Zero(_, Work::Scratch) | Op::Barrier(_) | Op::Call(_) => {}
            Op::Measure { .. } => obstacle = obstacle.or(Some("a measurement")),
            Op::Reset(_) => obstacle = obstacle.or(Some("a reset")),
            Op::If(_) => obstacle = obstacle.or(Some("a classical condition")),
            Op::Oracle(_) => obstacle = obstacle.or(Some("an oracle call")),
        });
        if let Some(obstacle) = obstacle {
            bail!("single amplitudes need a circuit of gates only, and this one has {obstacle}");
        }
        (0..circuit.qubits() as Qubit).for_each(|qubit| project(&mut plan, &mut known, qubit));
        plan.reverse();
        Ok(Self { qubits: circuit.qubits(), plan })
    }

    /// ⟨output|C|input⟩ for each pair (output, input), with flags taken as zero where they are marked. Bit i of a
    /// number is qubit i. Progress is counted in samples.
    pub fn amplitudes(&self, samples: &[(UBig, UBig)], options: &Options) -> Result<Vec<Scaled>> {
        if samples.iter().any(|(output, input)| output.bit_len().max(input.bit_len()) > self.qubits) {
            bail!("a basis state has more bits than the circuit's {} qubits", self.qubits);
        }
        let ever_one = samples.iter().fold(UBig::ZERO, |all, (_, input)| all | input);
        let inputs: Vec<usize> = (0..self.qubits).filter(|&qubit| ever_one.bit(qubit)).collect();
        let steps = self.steps(&inputs);
        let threads = rayon::current_num_threads().min(samples.len().div_ceil(1 << LABEL_QUBITS)).max(1);
        let context =
            Context { negligible: 0.0, memory_limit: options.memory_limit / threads as u64, ..Context::new(options) };
        let (done, total) = (AtomicU64::new(0), samples.len() as u64);
        let run = |samples: &[(UBig, UBig)]| {
            let amplitudes = Batch::new(self.qubits, &inputs, samples, &context).run(&steps, &context);
            let done = samples.len() as u64 + done.fetch_add(samples.len() as u64, Ordering::Relaxed);
            options.progress.iter().for_each(|progress| progress(done, total));
            amplitudes
        };
        let batches: Vec<Vec<Scaled>> = samples.par_chunks(1 << LABEL_QUBITS).map(run).collect::<Result<_>>()?;
        Ok(batches.concat())
    }

    /// The plan as steps, given the qubits whose input value is kept in an extra qubit. The other inputs are zero.
    fn steps(&self, inputs: &[usize]) -> Vec<Step> {
        let mut steps = Vec::with_capacity(self.plan.len());
        for action in &self.plan {
            let (qubit, copy) = match *action {
                Action::Step(Step::Project(qubit)) => (qubit, None),
                Action::MatchInput(qubit) => {
                    let index = inputs.binary_search(&(qubit as usize)).ok();
                    (qubit, index.map(|index| (self.qubits + LABEL_QUBITS + index) as Qubit))
                }
                Action::Step(ref step) => {
                    steps.push(step.clone());
                    continue;
                }
            };
            if let Some(Step::Mux(mux)) = steps.last_mut().filter(|step| step.target() == Some(qubit)) {
                keep_one_result(mux, copy);
            }
            let compare = copy.map(|copy| Step::Flip(Ones::of(&[copy]), qubit));
            steps.extend(compare.clone().into_iter().chain([Step::Project(qubit)]).chain(compare));
        }
        steps
    }
}

/// Removes the result that a projection is about to drop: the one that differs from the qubit `copy`, or from zero.
/// The gate then no longer branches.
fn keep_one_result(mux: &mut Mux, copy: Option<Qubit>) {
    let before = mux.cases.len();
    if let Some(copy) = copy {
        mux.controls.push(copy);
        mux.cases.extend_from_within(..);
    }
    for (pattern, case) in mux.cases.iter_mut().enumerate().filter(|(_, case)| branches(case)) {
        case[usize::from(pattern < before)] = [Complex64::ZERO; 2];
    }
}

struct Batch {
    state: State,
    /// The first qubit of the sample number.
    label: Qubit,
    /// For each sample, the power of two that has been taken out of its amplitudes.
    exponents: Vec<i64>,
}

impl Batch {
    fn new(qubits: usize, inputs: &[usize], samples: &[(UBig, UBig)], context: &Context) -> Self {
        let width = qubits + LABEL_QUBITS + inputs.len();
        let columns = Columns::all(width);
        let mut packer = Packer::new(&columns, context.simd);
        for (number, (output, input)) in samples.iter().enumerate() {
            let label = (0..LABEL_QUBITS).map(|bit| number >> bit & 1 == 1);
            let bits = (0..qubits)
                .map(|qubit| output.bit(qubit))
                .chain(label)
                .chain(inputs.iter().map(|&qubit| input.bit(qubit)));
            let mut key = vec![0; columns.words()];
            bits.enumerate().for_each(|(at, bit)| key[at / 64] |= u64::from(bit) << (at % 64));
            packer.push(key[0], &key[1..], Complex64::ONE);
        }
        let state = State { qubits: width, tiles: packer.finish(), dropped: 0.0 };
        Self { state, label: qubits as Qubit, exponents: vec![0; samples.len()] }
    }

    fn run(mut self, steps: &[Step], context: &Context) -> Result<Vec<Scaled>> {
        let (mut start, mut shrinkage) = (0, 1.0);
        for (index, step) in steps.iter().enumerate() {
            let Step::Mux(mux) = step else { continue };
            let sizes = mux.cases.iter().flatten().flatten().map(|entry| entry.l1_norm() / std::f64::consts::SQRT_2);
            let least = sizes.filter(|&size| size > 0.0).fold(1.0, f64::min);
            shrinkage *= least;
            if shrinkage < RESCALE_BELOW {
                sweep(&mut self.state, &steps[start..index], context.simd);
                self.rescale();
                (start, shrinkage) = (index, least);
            }
            if mux.branches() {
                sweep(&mut self.state, &steps[start..=index], context.simd);
                branch(&mut self.state, mux, Rows::Repeated, context)?;
                start = index + 1;
                if self.state.len() > FAN_OUT_LIMIT * self.exponents.len().max(16) {
                    bail!(
                        "single amplitudes fan out into more than {FAN_OUT_LIMIT} basis states each; the method needs \
                         Toffoli gates, exact rotations and marks where flags are zero"
                    );
                }
            }
        }
        sweep(&mut self.state, &steps[start..], context.simd);
        let mut sums = vec![Complex64::ZERO; self.exponents.len()];
        // ⟨output|C|input⟩ is the conjugate of ⟨input|C†|output⟩.
        self.for_each(|sample, amplitude| sums[sample] += amplitude.conj());
        let scaled = |(sum, exponent): (Complex64, i64)| {
            let shift = libm::frexp(size(sum)).1;
            Scaled {
                mantissa: shifted(sum, -shift),
                exponent: if sum == Complex64::ZERO { 0 } else { exponent + i64::from(shift) },
            }
        };
        Ok(sums.into_iter().zip(self.exponents).map(scaled).collect())
    }

    /// Brings the largest amplitude of each sample near 1.
    fn rescale(&mut self) {
        let mut largest = vec![0.0; self.exponents.len()];
        self.for_each(|sample, amplitude| largest[sample] = size(*amplitude).max(largest[sample]));
        let shifts: Vec<i32> = largest.into_iter().map(|size| libm::frexp(size).1).collect();
        self.for_each(|sample, amplitude| *amplitude = shifted(*amplitude, -shifts[sample]));
        self.exponents.iter_mut().zip(shifts).for_each(|(exponent, shift)| *exponent += i64::from(shift));
    }

    fn for_each(&mut self, mut visit: impl FnMut(usize, &mut Complex64)) {
        for tile in &mut self.state.tiles {
            for line in 0..tile.lines {
                let label: [_; LABEL_QUBITS] = std::array::from_fn(|bit| tile.plane(self.label + bit as Qubit)[line]);
                tile.live[line].for_each_row(|row| {
                    let sample = label.iter().enumerate().map(|(bit, plane)| usize::from(plane.bit(row)) << bit).sum();
                    visit(sample, &mut tile.amplitudes[line * LINE_ROWS + row]);
                });
            }
        }
    }
}

fn size(value: Complex64) -> f64 {
    value.re.abs().max(value.im.abs())
}

fn shifted(value: Complex64, shift: i32) -> Complex64 {
    Complex64::new(libm::scalbn(value.re, shift), libm::scalbn(value.im, shift))
}
