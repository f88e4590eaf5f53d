//! Checking a circuit by simulating it whole, on many inputs at once.
//!
//! The inputs are entangled with a reference register that the circuit does not touch. One run then gives the image of
//! each, with the phases between them.

use super::rows::{describe, field, pack};
use super::{Finding, SIMULATION_TOLERANCE};
use crate::arithmetic::bits_for;
use crate::circuit::{Circuit, Qubit, Reg};
use crate::error::Result;
use crate::ideal::{Definition, Values};
use crate::simulator::{Options, Outcome, State, evolve};
use dashu_int::UBig;
use num_complex::Complex64;
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

const GLANCE_FROM: usize = 1 << 18;
const GLANCE: usize = 1 << 10;

/// The error is the largest 2-norm distance of one input's image, under one global phase for all. The outcomes of
/// measurements count as one more register, which may end in any state that is the same for all inputs.
pub fn compare(
    circuit: &Circuit,
    definition: &dyn Definition,
    registers: &[(String, Reg)],
    inputs: &[Values],
    sampled: bool,
    options: &Options,
) -> Result<Finding> {
    let reference = Reg::new(circuit.qubits() as Qubit, bits_for(inputs.len()));
    let mut work = vec![0u64; circuit.qubits().div_ceil(64)];
    let all = std::iter::once(Reg::new(0, circuit.qubits())).chain(registers.iter().map(|(_, reg)| *reg));
    all.flat_map(Reg::iter).for_each(|qubit| work[qubit as usize / 64] ^= 1 << (qubit % 64));
    let check = Check { circuit, definition, registers, inputs, reference, work, scale: (inputs.len() as f64).sqrt() };

    let start = inputs.iter().enumerate().flat_map(|(number, input)| {
        let tag = UBig::from(number) << reference.start() as usize;
        let term = move |(values, amplitude): (Values, f64)| {
            (pack(registers, &values) + &tag, Complex64::from(amplitude / check.scale))
        };
        definition.input_state(input).into_iter().map(term)
    });
    let outcomes = evolve(circuit, State::from_amplitudes(reference.iter().end as usize, start), options)?;
    let (error, worst) = check.distance(&outcomes);

    let amplitudes: f64 = inputs.iter().map(|input| definition.outputs(input)).sum();
    let which = match inputs.len() {
        1 if !sampled => "the whole state".to_string(),
        count if sampled => format!("a sample, not a proof: {count} seeded inputs, with the phases between them"),
        count => format!("all {count} inputs, with the phases between them"),
    };
    let branches = if circuit.body.is_unitary() { "" } else { ", on every measurement outcome" };
    let covered = format!("{which} ({amplitudes} amplitudes), and work back at zero{branches}");
    let dropped = outcomes[0].state.dropped_norm() * check.scale;
    Ok(Finding {
        error: error + dropped,
        dropped,
        tolerance: SIMULATION_TOLERANCE,
        sampled,
        covered,
        worst,
        worst_input: None,
    })
}

struct Check<'a> {
    circuit: &'a Circuit,
    definition: &'a dyn Definition,
    registers: &'a [(String, Reg)],
    inputs: &'a [Values],
    reference: Reg,
    /// The qubits that must end at zero.
    work: Vec<u64>,
    /// Makes each input's image a unit vector.
    scale: f64,
}

/// One basis state of the result.
struct Row {
    input: usize,
    values: Values,
    dirty: Option<Qubit>,
    found: Complex64,
    wanted: Complex64,
}

#[derive(Default)]
struct Tally {
    inputs: FxHashMap<usize, Sums>,
    worst: Option<Row>,
}

/// Over the basis states of one input's image.
#[derive(Clone, Copy, Default)]
struct Sums {
    squared_distance: f64,
    overlap: Complex64,
    in_support: u64,
}

impl Sums {
    fn add(&mut self, other: Sums) {
        self.squared_distance += other.squared_distance;
        self.overlap += other.overlap;
        self.in_support += other.in_support;
    }

    /// The same once the result is multiplied by e^{i·`angle`}. It loses no digits for a small angle.
    fn turn(&mut self, angle: f64) {
        let change = self.overlap * Complex64::new(-2.0 * (angle / 2.0).sin().powi(2), angle.sin());
        self.squared_distance -= 2.0 * change.re;
        self.overlap += change;
    }

    /// The squared distance from `share` times the expected image.
    fn squared_distance_from(&self, share: f64) -> f64 {
        self.squared_distance + (1.0 - share) * (2.0 * (self.overlap.re - 1.0) + (1.0 - share))
    }
}

impl Row {
    fn empty() -> Self {
        Self { input: 0, values: Vec::new(), dirty: None, found: Complex64::ZERO, wanted: Complex64::ZERO }
    }

    fn gap(&self) -> f64 {
        (self.found - self.wanted).norm_sqr()
    }
}

impl Tally {
    fn note(&mut self, row: &Row) {
        let (overlap, in_support) = (row.wanted.conj() * row.found, u64::from(row.wanted != Complex64::ZERO));
        self.inputs.entry(row.input).or_default().add(Sums { squared_distance: row.gap(), overlap, in_support });
        self.keep_worst(row);
    }

    fn keep_worst(&mut self, row: &Row) {
        if self.worst.as_ref().is_none_or(|worst| row.gap() > worst.gap()) {
            self.worst = Some(Row { values: row.values.clone(), ..*row });
        }
    }
}

impl Check<'_> {
    fn read(&self, bits: &[u64], amplitude: Complex64, row: &mut Row) {
        row.input = usize::try_from(field(bits, self.reference)).expect("the reference register is short");
        row.values.clear();
        row.values.extend(self.registers.iter().map(|(_, reg)| field(bits, *reg)));
        let dirty_word =
            bits.iter().zip(&self.work).map(|(word, work)| word & work).zip(0..).find(|(word, _)| *word != 0);
        row.dirty = dirty_word.map(|(word, at)| 64 * at + word.trailing_zeros());
        row.found = amplitude * self.scale;
        row.wanted = match row.dirty {
            None => self.definition.amplitude(&self.inputs[row.input], &row.values),
            Some(_) => Complex64::ZERO,
        };
    }

    /// Visits the first `most` basis states of each of the simulator's shares, with their amplitudes times `phase`.
    fn fold<T: Default + Send>(
        &self,
        state: &State,
        most: usize,
        phase: Complex64,
        visit: impl Fn(&mut T, &Row) + Sync,
    ) -> Vec<T> {
        let shares = state.fold_shares(
            || (T::default(), Row::empty(), 0),
            |(total, row, count), bits, amplitude| {
                if *count < most {
                    *count += 1;
                    self.read(bits, amplitude * phase, row);
                    visit(total, row);
                }
            },
        );
        shares.into_iter().map(|(total, ..)| total).collect()
    }

    /// The error, and where it is largest.
    ///
    /// The simulator may write a mixture with other states than the outcomes themselves, and a faint one can then be
    /// orthogonal to the expected state. So each is compared with the share of that state that it holds.
    fn distance(&self, outcomes: &[Outcome]) -> (f64, String) {
        let tallies: Vec<(f64, Tally)> =
            outcomes.iter().map(|outcome| (outcome.probability, self.tally(&outcome.state))).collect();
        let overlap = |tally: &Tally| tally.inputs.values().map(|sums| sums.overlap.re).sum::<f64>();
        let mean = |term: &dyn Fn(&Tally) -> f64| {
            tallies.iter().map(|(p, tally)| p * term(tally)).sum::<f64>() / tallies.iter().map(|(p, _)| p).sum::<f64>()
        };
        let usual_overlap = mean(&|tally| overlap(tally).powi(2)).sqrt();
        let mut squares = vec![0.0; self.inputs.len()];
        for (probability, tally) in &tallies {
            let share = if usual_overlap > 0.0 { overlap(tally) / usual_overlap } else { 1.0 };
            tally
                .inputs
                .iter()
                .for_each(|(input, sums)| squares[*input] += probability * sums.squared_distance_from(share));
        }
        let rows = tallies
            .iter()
            .filter_map(|(probability, tally)| tally.worst.as_ref().map(|row| (probability * row.gap(), row)));
        let worst = rows.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| self.explain(row));
        (squares.into_iter().fold(0.0, f64::max).sqrt(), worst.unwrap_or_default())
    }

    /// Under the best global phase. The squares are summed term by term: 1 − overlap would lose half the digits.
    fn tally(&self, state: &State) -> Tally {
        // Part of a large state gives the global phase nearly, and the sums then correct for the rest.
        let glance = if state.len() > GLANCE_FROM { GLANCE } else { usize::MAX };
        let overlaps =
            self.fold(state, glance, Complex64::ONE, |sum: &mut Complex64, row| *sum += row.wanted.conj() * row.found);
        let mut tally = Tally::default();
        for share in
            self.fold(state, usize::MAX, Complex64::cis(-overlaps.iter().sum::<Complex64>().arg()), Tally::note)
        {
            share.inputs.into_iter().for_each(|(input, sums)| tally.inputs.entry(input).or_default().add(sums));
            share.worst.iter().for_each(|row| tally.keep_worst(row));
        }
        self.add_missing(state, &mut tally);
        let rest = -tally.inputs.values().map(|sums| sums.overlap).sum::<Complex64>().arg();
        tally.inputs.values_mut().for_each(|sums| sums.turn(rest));
        tally
    }

    /// Counts the expected basis states that the result lacks.
    fn add_missing(&self, state: &State, tally: &mut Tally) {
        let seen = |input: usize| tally.inputs.get(&input).map_or(0, |sums| sums.in_support) as f64;
        let short: Vec<usize> =
            (0..self.inputs.len()).filter(|i| seen(*i) < self.definition.outputs(&self.inputs[*i])).collect();
        if short.is_empty() {
            return;
        }
        let fingerprint =
            |input: usize, values: &[UBig]| BuildHasherDefault::<DefaultHasher>::new().hash_one((input, values));
        let shares = self.fold(state, usize::MAX, Complex64::ONE, |present: &mut Vec<u64>, row| {
            present.extend(row.dirty.is_none().then(|| fingerprint(row.input, &row.values)));
        });
        let present: FxHashSet<u64> = shares.into_iter().flatten().collect();
        for input in short {
            self.definition.for_each_output(&self.inputs[input], &mut |values| {
                if !present.contains(&fingerprint(input, values)) {
                    let wanted = self.definition.amplitude(&self.inputs[input], values);
                    tally.note(&Row { input, values: values.to_vec(), wanted, ..Row::empty() });
                }
            });
        }
    }

    fn explain(&self, row: &Row) -> String {
        let mut place = describe(self.registers, &row.values);
        if let Some(qubit) = row.dirty {
            let owner = self.circuit.layout().find(|(_, reg)| reg.iter().contains(&qubit));
            place += &owner.map_or(" with a work qubit set".into(), |(register, reg)| {
                format!(" with {}[{}]=1", register.name, qubit - reg.start())
            });
        }
        if self.inputs.len() > 1 {
            place += &format!(" from input {}", describe(self.registers, &self.inputs[row.input]));
        }
        format!("at {place}, the amplitude is {:.6} and should be {:.6}", row.found, row.wanted)
    }
}
