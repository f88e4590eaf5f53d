//! The steps that a block is made of.

use super::{Angle, Block, Gate, OracleCall};
use std::sync::Arc;

pub type Qubit = u32;
/// A classical bit. Bits are numbered across the whole circuit, not per block.
pub type Bit = u32;

/// Consecutive qubits. As a number, the first is the least significant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reg {
    start: Qubit,
    len: u32,
}

impl Reg {
    pub const EMPTY: Reg = Reg { start: 0, len: 0 };

    pub fn new(start: Qubit, len: usize) -> Self {
        Self { start, len: len as u32 }
    }

    pub fn start(self) -> Qubit {
        self.start
    }

    pub fn len(self) -> usize {
        self.len as usize
    }

    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    pub fn at(self, index: usize) -> Qubit {
        assert!(index < self.len(), "qubit {index} of a register of {}", self.len);
        self.start + index as u32
    }

    pub fn slice(self, range: std::ops::Range<usize>) -> Reg {
        assert!(range.start <= range.end && range.end <= self.len(), "{range:?} of a register of {}", self.len);
        Reg::new(self.start + range.start as u32, range.len())
    }

    /// Entry `index` of a list whose entries have `width` qubits each.
    pub fn entry(self, index: usize, width: usize) -> Reg {
        self.slice(index * width..(index + 1) * width)
    }

    pub fn iter(self) -> std::ops::Range<Qubit> {
        self.start..self.start + self.len
    }
}

impl From<Qubit> for Reg {
    fn from(qubit: Qubit) -> Self {
        Reg::new(qubit, 1)
    }
}

/// The two kinds of work qubit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Work {
    /// Returns to zero on every input.
    Scratch,
    /// Returns to zero on promised inputs only.
    Flag,
}

/// A gate on its operands.
#[derive(Clone, Debug, PartialEq)]
pub struct GateOp {
    pub gate: Gate,
    operands: [Qubit; 3],
    pub angle: Option<Angle>,
    /// Part of a compute/uncompute pair, which needs no control when its surroundings get one.
    pub(super) paired: bool,
}

impl GateOp {
    #[inline]
    pub fn new(gate: Gate, qubits: &[Qubit], angle: Option<Angle>) -> Self {
        debug_assert!(qubits.len() == gate.arity() && angle.is_some() == gate.takes_angle(), "{gate:?} {qubits:?}");
        debug_assert!((1..qubits.len()).all(|i| !qubits[..i].contains(&qubits[i])), "{gate:?} {qubits:?}");
        let operand = |place: usize| qubits.get(place).copied().unwrap_or(0);
        Self { gate, operands: [operand(0), operand(1), operand(2)], angle, paired: false }
    }

    /// diag(1, e^{iπ·`eighths`/4}) up to a global phase, as a fixed gate if there is one.
    pub fn phase(eighths: u8, qubit: Qubit) -> Self {
        match Gate::with_eighth_turns(eighths) {
            Some(gate) => Self::new(gate, &[qubit], None),
            None => Self::new(Gate::Rz, &[qubit], Some(Angle::pi(eighths.into(), 4))),
        }
    }

    #[inline]
    pub fn qubits(&self) -> &[Qubit] {
        &self.operands[..self.gate.arity()]
    }

    pub fn controls(&self) -> &[Qubit] {
        &self.operands[..self.gate.controls()]
    }

    pub fn targets(&self) -> &[Qubit] {
        &self.operands[self.gate.controls()..self.gate.arity()]
    }

    /// The angle as a float, or 0 for a gate without one.
    pub fn radians(&self) -> f64 {
        self.angle.as_ref().map_or(0.0, Angle::value)
    }

    pub fn inverse(&self) -> Self {
        Self { gate: self.gate.inverse(), angle: self.angle.as_ref().map(|angle| -angle), ..*self }
    }

    #[inline]
    pub fn renamed(&self, rename: impl Fn(Qubit) -> Qubit) -> Self {
        let operand = |place: usize| self.qubits().get(place).map_or(0, |qubit| rename(*qubit));
        Self { operands: [operand(0), operand(1), operand(2)], angle: self.angle.clone(), ..*self }
    }
}

/// A use of a block.
#[derive(Clone, Debug)]
pub struct Call {
    pub block: Arc<Block>,
    /// The caller's qubits for all of the block's: parameters, flags, then scratch.
    pub operands: Vec<Reg>,
    pub inverse: bool,
    /// False where the input may break the block's promise, so that its flags cannot be taken as zero.
    pub promised: bool,
    pub(super) paired: bool,
}

impl Call {
    /// A plain forward call of another block on the same qubits.
    pub fn of(&self, block: Arc<Block>) -> Op {
        Op::Call(Box::new(Call {
            block,
            operands: self.operands.clone(),
            inverse: false,
            promised: true,
            paired: false,
        }))
    }

    pub fn qubits(&self) -> impl Iterator<Item = Qubit> {
        self.operands.iter().flat_map(|reg| reg.iter())
    }
}

impl PartialEq for Call {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.block, &other.block) && self.inverse == other.inverse && self.qubits().eq(other.qubits())
    }
}

/// Runs `then` if every listed bit has its value, and `otherwise` if not.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub condition: Vec<(Bit, bool)>,
    pub then: Vec<Op>,
    pub otherwise: Vec<Op>,
}

// The recursion goes through these, so that the methods of a step can be inlined.
impl Branch {
    #[inline(never)]
    fn for_each_qubit(&self, visit: &mut impl FnMut(Qubit)) {
        self.then.iter().chain(&self.otherwise).for_each(|op| op.for_each_qubit(visit));
    }

    #[inline(never)]
    fn shift(&mut self, rename: &impl Fn(Qubit) -> Qubit) {
        self.then.iter_mut().chain(&mut self.otherwise).for_each(|op| op.shift(rename));
    }
}

/// One step of a block.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Gate(GateOp),
    Call(Box<Call>),
    /// Does nothing, and states that these work qubits are zero here.
    Zero(Reg, Work),
    Measure {
        qubit: Qubit,
        bit: Bit,
    },
    Reset(Qubit),
    /// Does nothing, and no gate is optimised across it.
    Barrier(Box<[Qubit]>),
    If(Box<Branch>),
    Oracle(Box<OracleCall>),
}

impl Op {
    pub fn gate(gate: Gate, qubits: &[Qubit]) -> Op {
        Op::Gate(GateOp::new(gate, qubits, None))
    }

    pub fn rotation(gate: Gate, angle: Angle, qubits: &[Qubit]) -> Op {
        Op::Gate(GateOp::new(gate, qubits, Some(angle)))
    }

    #[inline]
    pub fn as_gate(&self) -> Option<&GateOp> {
        match self {
            Op::Gate(gate) => Some(gate),
            _ => None,
        }
    }

    pub fn callee(&self) -> Option<&Arc<Block>> {
        match self {
            Op::Call(call) => Some(&call.block),
            _ => None,
        }
    }

    /// The step that undoes this one; `None` for a measurement, a reset, a branch, or an oracle call that discards.
    pub fn inverse(&self) -> Option<Op> {
        Some(match self {
            Op::Gate(op) => Op::Gate(op.inverse()),
            Op::Call(call) if call.block.is_unitary() => {
                Op::Call(Box::new(Call { inverse: !call.inverse, ..(**call).clone() }))
            }
            Op::Zero(..) | Op::Barrier(_) => self.clone(),
            Op::Oracle(call) => Op::Oracle(Box::new(OracleCall { query: call.query.inverse()?, ..(**call).clone() })),
            Op::Call(_) | Op::Measure { .. } | Op::Reset(_) | Op::If(_) => return None,
        })
    }

    /// Visits every qubit that the step names. A branch may name one several times.
    #[inline(always)]
    pub fn for_each_qubit(&self, visit: &mut impl FnMut(Qubit)) {
        match self {
            Op::Gate(op) => op.qubits().iter().copied().for_each(visit),
            Op::Call(call) => call.qubits().for_each(visit),
            Op::Zero(reg, _) => reg.iter().for_each(visit),
            Op::Measure { qubit, .. } | Op::Reset(qubit) => visit(*qubit),
            Op::Barrier(qubits) => qubits.iter().copied().for_each(visit),
            Op::If(branch) => branch.for_each_qubit(visit),
            Op::Oracle(call) => call.qubits.iter().copied().for_each(visit),
        }
    }

    /// Removes the steps, inside branches too, for which `keep` is false.
    pub fn retain(ops: &mut Vec<Op>, keep: &impl Fn(&Op) -> bool) {
        ops.retain(keep);
        for op in ops {
            if let Op::If(branch) = op {
                Op::retain(&mut branch.then, keep);
                Op::retain(&mut branch.otherwise, keep);
            }
        }
    }

    /// Renames the qubits in place. The qubits of each [`Reg`] must stay consecutive.
    #[inline(always)]
    pub fn shift(&mut self, rename: &impl Fn(Qubit) -> Qubit) {
        let shift_reg = |reg: &mut Reg| reg.start = rename(reg.start);
        match self {
            Op::Gate(op) => op.operands[..op.gate.arity()].iter_mut().for_each(|qubit| *qubit = rename(*qubit)),
            Op::Call(call) => call.operands.iter_mut().for_each(shift_reg),
            Op::Zero(reg, _) => shift_reg(reg),
            Op::Measure { qubit, .. } | Op::Reset(qubit) => *qubit = rename(*qubit),
            Op::Barrier(qubits) => qubits.iter_mut().for_each(|qubit| *qubit = rename(*qubit)),
            Op::If(branch) => branch.shift(rename),
            Op::Oracle(call) => call.qubits.iter_mut().for_each(|qubit| *qubit = rename(*qubit)),
        }
    }
}
