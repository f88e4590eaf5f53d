//! The steps of a program that its result depends on, with a place in a key for each wire that they use.
//!
//! The program is read backwards. A step that touches no wire that matters later is left out: for any value of the
//! oracles it is a channel on what gets traced out. A bit's place is free before the measurement that sets it.

use super::reach::beyond;
use super::state::Place;
use crate::circuit::{Action, Bit, Circuit, GateOp, Label, Matrix2, Op, OracleCall, Qubit, Query, product};
use crate::error::{Result, bail};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

const MOST_GATES: u64 = 5_000_000;

type Controls = SmallVec<[Place; 2]>;

pub enum Step {
    Flip {
        controls: Controls,
        target: Place,
    },
    Swap {
        controls: Controls,
        targets: [Place; 2],
    },
    Gate {
        controls: Controls,
        target: Place,
        matrix: Matrix2,
    },
    /// There is no `bit` if nothing reads the outcome.
    Measure {
        qubit: Place,
        bit: Option<Place>,
    },
    Reset(Place),
    If {
        condition: Vec<(Place, bool)>,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    Query(Call),
}

pub struct Call {
    /// Its number among the plan's oracles.
    pub oracle: usize,
    pub query: Query,
    pub controlled: bool,
    /// The flag or control if there is one, and then the register.
    pub places: Vec<Place>,
}

/// The queries to one oracle, in order. There is at least one.
pub struct Calls {
    pub width: usize,
    pub queries: Vec<Query>,
}

pub struct Plan {
    pub steps: Vec<Step>,
    pub oracles: Vec<Calls>,
    /// Where the wires that were asked for are at the end.
    pub qubits: Vec<Place>,
    pub bits: Vec<Place>,
}

impl Plan {
    /// For a result that is made of these qubits and bits.
    pub fn new(circuit: &Circuit, qubits: &[Qubit], bits: &[Bit]) -> Result<Self> {
        if circuit.body.flat_len() > MOST_GATES {
            return Err(beyond(format_args!("it has more than {MOST_GATES} gates")));
        }
        let (ops, mut planner) = (circuit.body.flat_ops(), Planner::default());
        let qubits = qubits.iter().map(|qubit| planner.qubit(*qubit)).collect();
        let bits = bits.iter().map(|bit| planner.bit(*bit)).collect();
        let steps = planner.steps(&ops, true)?;
        let oracle = |calls: &Vec<&OracleCall>| {
            let width = calls[0].register().len();
            if calls.iter().any(|call| call.register().len() != width) {
                bail!("calls with the label {} have different widths", calls[0].label);
            }
            Ok(Calls { width, queries: calls.iter().rev().map(|call| call.query).collect() })
        };
        Ok(Self { steps, oracles: planner.calls.iter().map(oracle).collect::<Result<_>>()?, qubits, bits })
    }
}

#[derive(Default)]
struct Planner<'a> {
    qubits: FxHashMap<Qubit, Place>,
    /// The qubits whose content matters at this point.
    live: FxHashSet<Qubit>,
    /// Only those whose value matters at this point.
    bits: FxHashMap<Bit, Place>,
    free: Vec<Place>,
    places: usize,
    /// The calls to each oracle, last first.
    calls: Vec<Vec<&'a OracleCall>>,
}

impl<'a> Planner<'a> {
    fn qubit(&mut self, qubit: Qubit) -> Place {
        self.live.insert(qubit);
        *self.qubits.entry(qubit).or_insert_with(|| next(&mut self.places))
    }

    fn bit(&mut self, bit: Bit) -> Place {
        *self.bits.entry(bit).or_insert_with(|| self.free.pop().unwrap_or_else(|| next(&mut self.places)))
    }

    fn matters(&self, qubits: &[Qubit]) -> bool {
        qubits.iter().any(|qubit| self.live.contains(qubit))
    }

    /// Only steps that `always` run end the life of a wire.
    fn steps(&mut self, ops: &'a [Op], always: bool) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        for op in ops.iter().rev() {
            match (self.step(op, always)?, steps.last_mut()) {
                (
                    Some(Step::Gate { controls, target, matrix }),
                    Some(Step::Gate { controls: c, target: t, matrix: later }),
                ) if controls == *c && target == *t => *later = product(later, &matrix),
                (step, _) => steps.extend(step),
            }
        }
        steps.reverse();
        Ok(steps)
    }

    fn step(&mut self, op: &'a Op, always: bool) -> Result<Option<Step>> {
        Ok(match op {
            Op::Gate(gate) if self.matters(gate.qubits()) => Some(self.gate(gate)),
            Op::Measure { qubit, bit } if self.live.contains(qubit) || self.bits.contains_key(bit) => {
                let place = self.bits.get(bit).copied();
                if always {
                    self.free.extend(self.bits.remove(bit));
                }
                Some(Step::Measure { qubit: self.qubit(*qubit), bit: place })
            }
            Op::Reset(qubit) if self.live.contains(qubit) => {
                if always {
                    self.live.remove(qubit);
                }
                Some(Step::Reset(self.qubits[qubit]))
            }
            Op::If(branch) => {
                let (then, otherwise) = (self.steps(&branch.then, false)?, self.steps(&branch.otherwise, false)?);
                (then.len() + otherwise.len() > 0).then(|| {
                    let condition = branch.condition.iter().map(|(bit, value)| (self.bit(*bit), *value)).collect();
                    Step::If { condition, then, otherwise }
                })
            }
            Op::Oracle(_) if !always => bail!("an oracle cannot be called under `if`"),
            Op::Oracle(call) if self.matters(&call.qubits) => Some(Step::Query(self.call(call))),
            Op::Call(_) => unreachable!("calls are expanded before the program runs"),
            Op::Gate(_) | Op::Measure { .. } | Op::Reset(_) | Op::Oracle(_) | Op::Zero(..) | Op::Barrier(_) => None,
        })
    }

    fn gate(&mut self, op: &GateOp) -> Step {
        let [controls, targets] =
            [op.controls(), op.targets()].map(|qubits| qubits.iter().map(|q| self.qubit(*q)).collect::<Controls>());
        match (op.gate.action(), op.gate.action().matrix(op.radians())) {
            (Action::X, _) => Step::Flip { controls, target: targets[0] },
            (_, Some(matrix)) => Step::Gate { controls, target: targets[0], matrix },
            // A global phase has no qubits, so it never matters.
            (_, None) => Step::Swap { controls, targets: [targets[0], targets[1]] },
        }
    }

    fn call(&mut self, call: &'a OracleCall) -> Call {
        let known = self.calls.iter().position(|calls| oracle_of(calls[0]) == oracle_of(call));
        let oracle = known.unwrap_or(self.calls.len());
        self.calls.resize_with(self.calls.len().max(oracle + 1), Vec::new);
        self.calls[oracle].push(call);
        let places = call.qubits.iter().map(|qubit| self.qubit(*qubit)).collect();
        let overwritten = match call.query {
            Query::Gen | Query::Mint => call.register(),
            Query::Check => &call.qubits[..1],
            _ => &[],
        };
        overwritten.iter().for_each(|qubit| _ = self.live.remove(qubit));
        Call { oracle, query: call.query, controlled: call.controlled, places }
    }
}

fn next(counter: &mut usize) -> usize {
    *counter += 1;
    *counter - 1
}

/// Calls that agree in this go to the same state or unitary.
pub fn oracle_of(call: &OracleCall) -> (bool, Label) {
    (call.query.is_unitary(), call.label)
}
