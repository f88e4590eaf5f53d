//! Runs the ordinary steps of a program. Whatever is measured or discarded stays in the key, so the state stays pure.

use super::monomials::{MAX_WIDTH, Measure, Part, Variables};
use super::reach::{Work, beyond};
use super::state::{Factor, Field, Key, State, size, transform};
use super::su2::Su2;
use super::weingarten::MAX_DEGREE;
use crate::circuit::{Action, Bit, Circuit, GateOp, Op, OracleCall, Qubit};
use crate::error::{Result, bail};
use num_complex::Complex64;
use rustc_hash::FxHashMap;

const MAX_STEPS: u64 = 5_000_000;
/// Smaller entries of a gate's matrix are the rounding of a zero, as in cos(π/2).
const ROUNDED_ZERO: f64 = 2e-16;

pub struct Machine {
    pub variables: Variables,
    /// The number of queries that involve the projector on φ.
    pub(super) reflections: usize,
    pub(super) work: Work,
    /// The size of the parts of the state that wait while a branch runs.
    pub(super) waiting: usize,
    qubits: Places,
    bits: Places,
    last_lost: u64,
}

/// The bit of a key that each wire in use has.
#[derive(Default)]
struct Places(FxHashMap<u32, usize>);

impl Places {
    fn add(&mut self, wire: u32) {
        let next = self.0.len();
        self.0.entry(wire).or_insert(next);
    }

    fn mask(&self, wire: u32) -> u128 {
        self.0.get(&wire).map_or(0, |place| 1 << place)
    }
}

fn add_wires(op: &Op, qubits: &mut Places, bits: &mut Places) {
    match op {
        Op::Zero(..) | Op::Barrier(_) => return,
        Op::If(branch) => {
            return branch.then.iter().chain(&branch.otherwise).for_each(|op| add_wires(op, qubits, bits));
        }
        Op::Measure { bit, .. } => bits.add(*bit),
        _ => {}
    }
    op.for_each_qubit(&mut |qubit| qubits.add(qubit));
}

/// The measure of the unitary, or of the state, for the calls that a program makes.
fn measure(calls: &[&OracleCall], unitary: bool) -> Result<Measure> {
    let calls = calls.iter().filter(|call| call.query.is_unitary() == unitary);
    let Some(width) = calls.clone().map(|call| call.register().len()).max() else { return Ok(Measure::Unused) };
    if calls.clone().any(|call| call.register().len() != width) {
        bail!("calls to one oracle have different widths");
    }
    let degree = calls.map(|call| 1 + usize::from(call.query.has_flag())).sum();
    match width {
        1 => {
            Ok(Measure::OneQubit(Box::new(Su2::new(degree, if unitary { Part::OF_UNITARY } else { Part::OF_STATE })?)))
        }
        _ if width > MAX_WIDTH => Err(beyond(format_args!("its oracle acts on {width} qubits"))),
        _ if unitary && degree > MAX_DEGREE => {
            Err(beyond(format_args!("it has {degree} unitary queries at n = {width}")))
        }
        _ => Ok(Measure::Moments(1 << width)),
    }
}

impl Machine {
    /// Runs a circuit from the zero state. The qubits in `keep` get a place even if no step uses them.
    pub fn run(circuit: &Circuit, keep: &[Qubit]) -> Result<(Machine, State)> {
        if circuit.body.flat_len() > MAX_STEPS {
            return Err(beyond(format_args!("it has more than {MAX_STEPS} gates")));
        }
        let ops = circuit.body.flat_ops();
        let (mut qubits, mut bits) = (Places::default(), Places::default());
        keep.iter().for_each(|qubit| qubits.add(*qubit));
        ops.iter().for_each(|op| add_wires(op, &mut qubits, &mut bits));
        if qubits.0.len().max(bits.0.len()) > u128::BITS as usize {
            return Err(beyond(format_args!("it uses more than {} qubits or bits", u128::BITS)));
        }
        let calls = ops.iter().filter_map(|op| if let Op::Oracle(call) = op { Some(&**call) } else { None });
        let calls: Vec<&OracleCall> = calls.collect();
        let reflections = calls.iter().filter(|call| call.query.has_flag()).count();
        let variables = Variables::new(measure(&calls, false)?, measure(&calls, true)?);
        let one = variables.one();
        let mut machine =
            Machine { variables, reflections, work: Work::default(), waiting: 0, qubits, bits, last_lost: 0 };
        let mut state = vec![(Key::default(), one)];
        for op in &ops {
            state = match op {
                Op::Oracle(call) => machine.query(state, call)?,
                _ => machine.step(state, op)?,
            };
        }
        Ok((machine, state))
    }

    pub fn field(&self, qubits: &[Qubit]) -> Field {
        Field(qubits.iter().map(|qubit| self.qubits.mask(*qubit)).collect())
    }

    /// Zero for a bit that nothing is measured into.
    pub fn bit_mask(&self, bit: Bit) -> u128 {
        self.bits.mask(bit)
    }

    fn step(&mut self, mut state: State, op: &Op) -> Result<State> {
        self.work.spend(state.len())?;
        match op {
            Op::Gate(gate) => return self.gate(state, gate),
            Op::Zero(..) | Op::Barrier(_) => {}
            Op::Reset(qubit) => self.discard(&mut state, self.qubits.mask(*qubit))?,
            Op::Measure { qubit, bit } => {
                let (qubit, bit) = (self.qubits.mask(*qubit), self.bits.mask(*bit));
                self.lose(&mut state, |key| key.bits & bit)?;
                for (key, _) in &mut state {
                    key.bits = if key.qubits & qubit == 0 { key.bits & !bit } else { key.bits | bit };
                }
            }
            Op::If(branch) => {
                let holds = |key: &Key| {
                    branch.condition.iter().all(|(bit, value)| (key.bits & self.bits.mask(*bit) != 0) == *value)
                };
                let (taken, other): (State, State) = state.into_iter().partition(|(key, _)| holds(key));
                state = self.run_beside(taken, &branch.then, size(&other))?;
                state.extend(self.run_beside(other, &branch.otherwise, size(&state))?);
            }
            Op::Oracle(_) => bail!("an oracle cannot be called under `if`"),
            Op::Call(_) => unreachable!("calls are expanded before the program runs"),
        }
        Ok(state)
    }

    fn run_beside(&mut self, state: State, ops: &[Op], waiting: usize) -> Result<State> {
        self.waiting += waiting;
        let state = ops.iter().try_fold(state, |state, op| self.step(state, op))?;
        self.waiting -= waiting;
        Ok(state)
    }

    /// Hands a value to the surroundings, so that keys that differ in it never interfere again.
    pub(super) fn lose(&mut self, state: &mut State, value: impl Fn(&Key) -> u128) -> Result<()> {
        self.work.spend(4 * state.len())?;
        let mut renamed = FxHashMap::default();
        for (key, _) in state {
            key.lost = *renamed.entry((key.lost, value(key))).or_insert_with(|| {
                self.last_lost += 1;
                self.last_lost
            });
        }
        Ok(())
    }

    /// Loses what these qubits hold, and leaves them at zero.
    pub(super) fn discard(&mut self, state: &mut State, qubits: u128) -> Result<()> {
        self.lose(state, |key| key.qubits & qubits)?;
        state.iter_mut().for_each(|(key, _)| key.qubits &= !qubits);
        Ok(())
    }

    fn gate(&mut self, mut state: State, op: &GateOp) -> Result<State> {
        let (controls, targets) = (self.field(op.controls()).mask(), self.field(op.targets()));
        let (action, flipped) = (op.gate.action(), targets.mask());
        let is_active = |key: &Key| key.qubits & controls == controls;
        let active = state.iter_mut().filter(|(key, _)| is_active(key));
        match (action, action.matrix(op.radians())) {
            (Action::X, _) => active.for_each(|(key, _)| key.qubits ^= flipped),
            (Action::Swap, _) => {
                let differing = active.filter(|(key, _)| (key.qubits & flipped).count_ones() == 1);
                differing.for_each(|(key, _)| key.qubits ^= flipped);
            }
            // A global phase, even inside a branch, is never seen.
            (_, None) => {}
            (_, Some(matrix)) if action.is_diagonal() => {
                for (key, polynomial) in active {
                    let value = targets.read(key.qubits);
                    if matrix[value][value] != Complex64::ONE {
                        self.work.spend(polynomial.len() / 2)?;
                        polynomial.iter_mut().for_each(|(_, coefficient)| *coefficient *= matrix[value][value]);
                    }
                }
            }
            (_, Some(matrix)) => {
                let active = state.extract_if(.., |(key, _)| is_active(key)).collect();
                let elsewhere = self.waiting + size(&state);
                state.extend(transform(active, &targets, (&mut self.work, elsewhere), |column, put| {
                    let rows = (0..2).filter(|row| matrix[*row][column].norm() > ROUNDED_ZERO);
                    rows.for_each(|row| put(row, Factor { scale: matrix[row][column], variables: [None, None] }));
                })?);
            }
        }
        Ok(state)
    }
}
