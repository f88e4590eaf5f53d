//! A circuit as one list of steps, with its measurements deferred and its Toffolis restored.

use super::regroup::{Placed, regroup};
use crate::circuit::{Bit, Branch, Circuit, IDENTITY, Op, Qubit};
use crate::error::{Result, bail};
use crate::simulator::correction::Correction;
use crate::simulator::step::{Ones, Step};
use std::borrow::Cow;

/// The most bits that one gate's conditions may test.
const MOST_TESTS: usize = 3;

/// A circuit with no measurement or condition, but with discards.
pub struct Straightened {
    /// The circuit's qubits, and then one that records each classical bit.
    pub(super) qubits: usize,
    pub(super) steps: Vec<Step>,
}

impl Straightened {
    /// With `joins`, the gates on each target are joined, and one within `noise` of a classical gate is cut down to that.
    pub fn new(circuit: &Circuit, joins: bool, noise: f64) -> Result<Self> {
        let has_calls = circuit.body.ops().iter().any(|op| op.callee().is_some());
        let ops = if has_calls { Cow::Owned(circuit.body.flat_ops()) } else { Cow::Borrowed(circuit.body.ops()) };
        let qubits = circuit.qubits() + circuit.bits();
        let mut deferrer = Deferrer {
            steps: Vec::with_capacity(ops.len()),
            first_record: circuit.qubits() as Qubit,
            is_recorded: vec![false; circuit.bits()],
            readers: count_readers(&ops, circuit.bits()),
        };
        let mut rest = &ops[..];
        while let Some((op, later)) = rest.split_first() {
            rest = match *op {
                Op::Measure { qubit, bit } => &later[deferrer.measure(qubit, bit, later)..],
                _ => deferrer.push(op, &[]).map(|()| later)?,
            };
        }
        (0..circuit.bits() as Bit).for_each(|bit| deferrer.forget(bit));
        Ok(Self { qubits, steps: regroup(deferrer.steps, qubits, joins, noise) })
    }
}

/// Replaces each measurement by a copy into a qubit, which controls the conditional gates and is then discarded.
struct Deferrer {
    steps: Vec<Placed>,
    first_record: Qubit,
    is_recorded: Vec<bool>,
    readers: Vec<usize>,
}

impl Deferrer {
    fn add(&mut self, step: Step) {
        self.steps.push((step, None));
    }

    fn discard(&mut self, qubit: Qubit) {
        self.add(Step::Discard { qubit, hadamard: false });
    }

    /// Returns how many of the `later` steps it has taken too. A measured uncomputation needs no copy, which shows
    /// that it is a Toffoli.
    fn measure(&mut self, qubit: Qubit, bit: Bit, later: &[Op]) -> usize {
        self.forget(bit);
        let correction = |op: &Op| match op {
            Op::If(branch) if branch.condition == [(bit, true)] && branch.otherwise.is_empty() => {
                Some(branch.then.clone())
            }
            _ => None,
        };
        // OpenQASM 2 has one condition for each gate.
        let arms: Vec<Vec<Op>> = later.iter().map_while(correction).collect();
        let is_read_again = self.readers.pop() > Some(arms.len());
        match Correction::of(&arms.concat(), qubit) {
            Some(Correction { signs, clears: true }) if !is_read_again => {
                signs.into_iter().for_each(|sign| self.steps.push((Step::Eighths(sign.with(qubit), 4), Some(qubit))));
                self.discard(qubit);
                arms.len()
            }
            _ => {
                self.add(Step::Flip(Ones::of(&[qubit]), self.first_record + bit));
                self.is_recorded[bit as usize] = true;
                0
            }
        }
    }

    fn forget(&mut self, bit: Bit) {
        if std::mem::take(&mut self.is_recorded[bit as usize]) {
            self.discard(self.first_record + bit);
        }
    }

    /// `tests` are the records that enclosing conditions test, with the values that they ask for.
    fn push(&mut self, op: &Op, tests: &[(Qubit, bool)]) -> Result<()> {
        match op {
            Op::Gate(gate) if tests.is_empty() => Step::of_gate(gate, &mut |step| self.add(step)),
            Op::Gate(gate) => Step::of_gate(gate, &mut |step| {
                // Each outcome may have a global phase of its own.
                if let Some(target) = step.target().or(step.controls().last().copied()) {
                    self.add(conditional(step, target, tests));
                }
            }),
            &Op::Reset(qubit) if tests.is_empty() => self.discard(qubit),
            Op::If(branch) => self.branch(branch, tests)?,
            Op::Zero(..) | Op::Barrier(_) => {}
            _ => bail!("single amplitudes cannot be followed through a conditional measurement or reset"),
        }
        Ok(())
    }

    fn branch(&mut self, branch: &Branch, outer: &[(Qubit, bool)]) -> Result<()> {
        let own: Vec<_> = branch.condition.iter().map(|&(bit, value)| (self.first_record + bit, value)).collect();
        if outer.len() + own.len() > MOST_TESTS {
            bail!("single amplitudes cannot be followed through a condition on more than {MOST_TESTS} bits");
        }
        branch.then.iter().try_for_each(|op| self.push(op, &[outer, &own].concat()))?;
        for (failed, &(record, value)) in own.iter().enumerate() {
            let tests = [outer, &own[..failed], &[(record, !value)]].concat();
            branch.otherwise.iter().try_for_each(|op| self.push(op, &tests))?;
        }
        Ok(())
    }
}

/// For each measurement, from the last, how many conditions test its result.
fn count_readers(ops: &[Op], bits: usize) -> Vec<usize> {
    fn note(op: &Op, readers: &mut [usize]) {
        if let Op::If(branch) = op {
            branch.condition.iter().for_each(|(bit, _)| readers[*bit as usize] += 1);
            branch.then.iter().chain(&branch.otherwise).for_each(|op| note(op, readers));
        }
    }
    let (mut readers, mut counts) = (vec![0; bits], Vec::new());
    for op in ops.iter().rev() {
        match op {
            Op::Measure { bit, .. } => counts.push(std::mem::take(&mut readers[*bit as usize])),
            _ => note(op, &mut readers),
        }
    }
    counts
}

/// The step of a gate, where each tested qubit has its value.
fn conditional(step: Step, target: Qubit, tests: &[(Qubit, bool)]) -> Step {
    let mut mux = step.into_mux(target);
    for &(record, value) in tests {
        mux.absorb(&[record], |_| None);
        let place = mux.controls.iter().position(|known| *known == record).expect("it has just joined");
        let failing = mux.cases.iter_mut().enumerate().filter(|(pattern, _)| (pattern >> place & 1 == 1) != value);
        failing.for_each(|(_, case)| *case = IDENTITY);
    }
    Step::Mux(Box::new(mux))
}
