//! Feeds a circuit to the simulator, and puts off each measurement for as long as it can.
//!
//! While a measured qubit keeps its value it stands in for its bit. So final measurements never split the run, and a
//! measured uncomputation becomes a controlled phase and a discard, which covers both of its results at once.

use super::correction::Correction;
use super::ensemble::{Ensemble, Outcome, bytes};
use super::fuse::fuse;
use super::lift::ToffoliRecovery;
use super::options::{Context, Options};
use super::state::State;
use super::step::Step;
use crate::circuit::{Bit, Branch, Circuit, Op, Qubit};
use crate::error::{Result, bail};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Steps are fused and run in batches of this many, so that a long circuit is never held in memory.
const BATCH: usize = 1 << 17;

/// Runs a circuit, following every result of its measurements and resets. Outcomes that agree are merged.
pub fn evolve(circuit: &Circuit, state: State, options: &Options) -> Result<Vec<Outcome>> {
    Ok(run(circuit, state, options, None, Ending::Measure)?.0)
}

/// Asks a run to follow only the outcomes that some shot takes.
#[derive(Clone, Copy)]
pub(super) struct Sampling {
    pub shots: u64,
    pub seed: u64,
}

/// What becomes of the measurements that are still put off at the end.
#[derive(PartialEq)]
pub(super) enum Ending {
    Measure,
    /// They are returned, for the caller to read from the states.
    Leave,
}

/// A measurement that is put off.
pub(super) struct Deferred {
    pub qubit: Qubit,
    /// Those of the bits it wrote that still matter.
    pub bits: Vec<Bit>,
    /// Whether it was followed by X on the qubit if the result is 1.
    pub cleared: bool,
}

pub(super) fn run(
    circuit: &Circuit,
    mut state: State,
    options: &Options,
    sampling: Option<Sampling>,
    ending: Ending,
) -> Result<(Vec<Outcome>, Vec<Deferred>)> {
    if state.qubits < circuit.qubits() {
        bail!("the circuit has {} qubits, but the state only {}", circuit.qubits(), state.qubits);
    }
    if state.tiles.is_empty() {
        bail!("the input state is zero");
    }
    Context::new(options).reserve(state.bytes(), state.len(), "amplitudes")?;
    let (total, last_uses) = survey(circuit)?;
    let rng = sampling.map(|sampling| ChaCha8Rng::seed_from_u64(sampling.seed));
    let shots = sampling.map_or(0, |sampling| sampling.shots);
    let mut ensemble = Ensemble { options, rng, dropped: std::mem::take(&mut state.dropped), waiting_bytes: 0 };
    let start = Outcome { bits: vec![false; circuit.bits()], probability: 1.0, state, shots };
    let mut machine = Machine::new(&mut ensemble, vec![start], circuit.qubits(), total);
    let (mut result, mut last_uses) = (Ok(()), last_uses.into_iter().peekable());
    let mut retired = options.leaks.iter().flat_map(|leaks| leaks.last_uses(circuit)).peekable();
    circuit.body.walk(&mut |op| {
        if result.is_ok() {
            result = machine.push(op);
            machine.read += 1;
        }
        while let Some((_, bit)) = last_uses.next_if(|&(index, _)| result.is_ok() && index < machine.read) {
            result = machine.forget(bit);
        }
        while let Some((_, qubit)) = retired.next_if(|&(index, _)| result.is_ok() && index < machine.read) {
            result = machine.retire(qubit);
        }
    });
    result?;
    let (mut outcomes, deferred) = machine.finish(ending)?;
    outcomes.iter_mut().for_each(|outcome| outcome.state.dropped = ensemble.dropped);
    Ok((outcomes, deferred))
}

/// Counts the steps, and lists in order after which of them the value of a bit stops mattering.
fn survey(circuit: &Circuit) -> Result<(u64, Vec<(u64, Bit)>)> {
    fn inspect(op: &Op, uses: &mut dyn FnMut(Bit)) -> Result<()> {
        match op {
            Op::Measure { bit, .. } => uses(*bit),
            Op::If(branch) => {
                branch.condition.iter().for_each(|&(bit, _)| uses(bit));
                branch.then.iter().chain(&branch.otherwise).try_for_each(|op| inspect(op, uses))?;
            }
            Op::Oracle(call) => {
                bail!("the circuit calls haar_{}, which must be linked before it is simulated", call.query.name())
            }
            _ => {}
        }
        Ok(())
    }
    if circuit.body.is_unitary() {
        return Ok((circuit.body.flat_len(), Vec::new()));
    }
    let (mut latest, mut last_uses, mut index, mut result) = (vec![None; circuit.bits()], Vec::new(), 0, Ok(()));
    circuit.body.walk(&mut |op| {
        if let Op::Measure { bit, .. } = *op {
            last_uses.extend(latest[bit as usize].map(|index| (index, bit)));
        }
        if result.is_ok() {
            result = inspect(op, &mut |bit| latest[bit as usize] = Some(index));
        }
        index += 1;
    });
    for ((bit, latest), _) in (0..).zip(latest).zip(circuit.internal_bits()).filter(|(_, internal)| *internal) {
        last_uses.extend(latest.map(|index| (index, bit)));
    }
    last_uses.sort_unstable();
    result.map(|()| (index, last_uses))
}

struct Machine<'a, 'b> {
    ensemble: &'a mut Ensemble<'b>,
    outcomes: Vec<Outcome>,
    recovery: ToffoliRecovery,
    deferred: Vec<Deferred>,
    qubits: usize,
    /// How many of the circuit's steps have been run, have been read, and exist. An arm of a condition has no total.
    done: u64,
    read: u64,
    total: u64,
}

impl<'a, 'b> Machine<'a, 'b> {
    fn new(ensemble: &'a mut Ensemble<'b>, outcomes: Vec<Outcome>, qubits: usize, total: u64) -> Self {
        Self {
            ensemble,
            outcomes,
            recovery: ToffoliRecovery::new(qubits),
            deferred: Vec::new(),
            qubits,
            done: 0,
            read: 0,
            total,
        }
    }

    fn push(&mut self, op: &Op) -> Result<()> {
        match op {
            Op::Gate(gate) => {
                let changed = if gate.gate.action().is_diagonal() { &[] } else { gate.targets() };
                self.measure_if(|held| if held.cleared { gate.qubits() } else { changed }.contains(&held.qubit))?;
                Step::of_gate(gate, &mut |step| self.recovery.push(step));
            }
            &Op::Measure { qubit, bit } => {
                self.measure_if(|held| held.bits.contains(&bit) || (held.cleared && held.qubit == qubit))?;
                match self.deferred.iter_mut().find(|held| held.qubit == qubit) {
                    Some(held) => held.bits.push(bit),
                    None => self.deferred.push(Deferred { qubit, bits: vec![bit], cleared: false }),
                }
            }
            &Op::Reset(qubit) => match self.deferred.iter_mut().find(|held| held.qubit == qubit) {
                Some(held) => held.cleared = true,
                None => self.recovery.push(Step::Discard { qubit, hadamard: false }),
            },
            Op::If(branch) if !self.defer_condition(branch) => self.condition(op, branch)?,
            Op::If(_) | Op::Zero(..) | Op::Barrier(_) => {}
            Op::Call(_) | Op::Oracle(_) => unreachable!("the walk expands calls, and the survey refuses oracles"),
        }
        self.discard_unread();
        if self.recovery.len() >= BATCH { self.flush() } else { Ok(()) }
    }

    fn forget(&mut self, bit: Bit) -> Result<()> {
        self.deferred.iter_mut().for_each(|held| held.bits.retain(|&other| other != bit));
        self.discard_unread();
        self.ensemble.forget(&mut self.outcomes, bit)
    }

    fn retire(&mut self, qubit: Qubit) -> Result<()> {
        self.recovery.flush_qubit(qubit);
        self.flush()?;
        self.ensemble.drop_leak(&mut self.outcomes, qubit);
        Ok(())
    }

    fn discard_unread(&mut self) {
        for held in self.deferred.extract_if(.., |held| held.cleared && held.bits.is_empty()) {
            self.recovery.push(Step::Discard { qubit: held.qubit, hadamard: false });
        }
    }

    /// Runs the steps that are ready.
    fn flush(&mut self) -> Result<()> {
        let options = self.ensemble.options;
        let (steps, error) = fuse(self.recovery.take(), options.negligible);
        self.ensemble.dropped += error;
        let (done, read, total) = (std::mem::replace(&mut self.done, self.read), self.read, self.total);
        let report = |count: usize| {
            if let Some(progress) = options.progress.as_ref().filter(|_| total > 0) {
                progress(read - (read - done) * (steps.len() - count) as u64 / steps.len().max(1) as u64, total);
            }
        };
        if !steps.is_empty() {
            self.ensemble.run(&mut self.outcomes, &steps, &report)?;
        }
        report(steps.len());
        Ok(())
    }

    /// Carries out the measurements that can wait no longer.
    fn measure_if(&mut self, is_due: impl Fn(&Deferred) -> bool) -> Result<()> {
        while let Some(index) = self.deferred.iter().position(&is_due) {
            let held = self.deferred.remove(index);
            self.recovery.flush_qubit(held.qubit);
            self.flush()?;
            self.ensemble.measure(&mut self.outcomes, held.qubit, &held.bits, held.cleared)?;
        }
        Ok(())
    }

    /// Applies a correction by Z and CZ, and X on the measured qubit, under the control of that qubit. Returns false,
    /// having done nothing, for any other condition.
    fn defer_condition(&mut self, branch: &Branch) -> bool {
        let ([(bit, true)], []) = (&branch.condition[..], &branch.otherwise[..]) else { return false };
        let Some(index) = self.deferred.iter().position(|held| held.bits.contains(bit)) else { return false };
        let Deferred { qubit, cleared, .. } = self.deferred[index];
        let Some(Correction { signs, clears }) = Correction::of(&branch.then, qubit) else { return false };
        let is_current = |other: &Qubit| !self.deferred.iter().any(|held| held.qubit == *other && held.cleared);
        if (clears && cleared) || !signs.iter().all(|sign| sign.iter().all(is_current)) {
            return false;
        }
        self.deferred[index].cleared |= clears;
        signs.into_iter().for_each(|sign| self.recovery.push(Step::Eighths(sign.with(qubit), 4)));
        true
    }

    fn condition(&mut self, op: &Op, branch: &Branch) -> Result<()> {
        let (mut qubits, mut bits) = (Vec::new(), Vec::new());
        op.for_each_qubit(&mut |qubit| qubits.push(qubit));
        bits_of(op, &mut bits);
        self.measure_if(|held| qubits.contains(&held.qubit) || held.bits.iter().any(|bit| bits.contains(bit)))?;
        qubits.iter().for_each(|&qubit| self.recovery.flush_qubit(qubit));
        self.flush()?;

        let holds =
            |outcome: &Outcome| branch.condition.iter().all(|&(bit, value)| outcome.bits[bit as usize] == value);
        let (taken, mut others): (Vec<_>, Vec<_>) = std::mem::take(&mut self.outcomes).into_iter().partition(holds);
        let mut taken = self.arm(&branch.then, taken, bytes(&others))?;
        others = self.arm(&branch.otherwise, others, bytes(&taken))?;
        taken.append(&mut others);
        self.outcomes = taken;
        self.ensemble.check_count(self.outcomes.len())
    }

    fn arm(&mut self, ops: &[Op], outcomes: Vec<Outcome>, waiting_bytes: u64) -> Result<Vec<Outcome>> {
        if ops.is_empty() || outcomes.is_empty() {
            return Ok(outcomes);
        }
        self.ensemble.waiting_bytes += waiting_bytes;
        let mut inner = Machine::new(self.ensemble, outcomes, self.qubits, 0);
        ops.iter().try_for_each(|op| inner.push(op))?;
        let (outcomes, _) = inner.finish(Ending::Measure)?;
        self.ensemble.waiting_bytes -= waiting_bytes;
        Ok(outcomes)
    }

    fn finish(mut self, ending: Ending) -> Result<(Vec<Outcome>, Vec<Deferred>)> {
        self.recovery.flush_all();
        self.flush()?;
        if ending == Ending::Measure {
            self.measure_if(|_| true)?;
            self.ensemble.merge(&mut self.outcomes)?;
        }
        Ok((self.outcomes, self.deferred))
    }
}

/// Collects the bits that a step reads or writes.
fn bits_of(op: &Op, bits: &mut Vec<Bit>) {
    match op {
        Op::Measure { bit, .. } => bits.push(*bit),
        Op::If(branch) => {
            bits.extend(branch.condition.iter().map(|&(bit, _)| bit));
            branch.then.iter().chain(&branch.otherwise).for_each(|op| bits_of(op, bits));
        }
        _ => {}
    }
}
