//! Merging the T gates of a Clifford+T circuit that turn about the same Pauli axis (Zhang and Chen, arXiv:1903.12456).
//!
//! A T gate turns about Z. Moved forwards through Clifford gates, its axis becomes another Pauli operator, and it can pass
//! any T gate that commutes with that. If it arrives at a T gate as ±Z on that qubit, the two make a Clifford gate. S and Z
//! gates join each other, or a T gate, in the same way.
//!
//! Pairs are found in one scan. Each qubit's X and Z carry a label, and a product of Paulis has the XOR of their labels, so
//! a Clifford gate updates labels as it would a tableau. A T gate adds a hash of its Z label to its X label, which changes
//! the label of exactly those axes that cannot pass it. Equal labels only propose a pair: the axis is then moved gate by
//! gate, which gives its sign, and makes the pass exact.

use super::Pass;
use crate::circuit::{Gate, GateOp, Minimize, Op, Qubit};
use crate::splitmix::mix;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many gates all axes together may be moved through, per gate of the circuit. It keeps the time linear.
const MOVES_PER_GATE: usize = 32;
const WIDEST_CAUTIOUS_AXIS: usize = 5;
const NO_GATE: u32 = u32::MAX;

/// Folds each stretch of gates between two other steps. Zero marks go, since T gates move across them.
#[derive(Default)]
pub struct FoldPhases {
    wires: Vec<Wire>,
    /// For each step, the next gate on each of its first two qubits.
    next: Vec<[u32; 2]>,
    /// The latest Clifford gate and the latest T gate that have each label.
    unpaired: FxHashMap<u64, [u32; 2]>,
    /// For each step: the eighths of a turn that it now stands for, if it is a phase gate.
    turns: Vec<Option<u8>>,
    /// The first gate after the last step that nothing can pass.
    stretch_start: u32,
    moves_left: usize,
    is_cautious: bool,
}

#[derive(Clone, Copy)]
struct Wire {
    x_label: u64,
    z_label: u64,
    /// The latest gate, and this qubit's place among its operands.
    latest: Option<(u32, u8)>,
    /// The X and Z parts of the axis that is being moved.
    axis: (bool, bool),
}

impl Pass for FoldPhases {
    fn run(&mut self, mut ops: Vec<Op>) -> Vec<Op> {
        ops.retain(|op| !matches!(op, Op::Zero(..)));
        let t_count = ops.iter().filter_map(Op::as_gate).filter(|op| matches!(op.gate, Gate::T | Gate::Tdg)).count();
        if t_count < 2 {
            return ops;
        }
        self.wires.clear();
        self.next.clear();
        self.next.resize(ops.len(), [NO_GATE; 2]);
        self.unpaired = FxHashMap::with_capacity_and_hasher(t_count, Default::default());
        self.moves_left = MOVES_PER_GATE * ops.len();
        (self.turns, self.stretch_start) = (vec![None; ops.len()], 0);
        for at in 0..ops.len() as u32 {
            let Some(op) = ops[at as usize].as_gate().filter(|op| op.angle.is_none() && is_clifford_or_t(op.gate))
            else {
                self.stretch_start = at;
                continue;
            };
            let (gate, [first, last]) = (op.gate, self.link(at, op.qubits()));
            self.relabel(gate, first, last);
            let Some(turns) = gate.eighth_turns() else { continue };
            self.turns[at as usize] = Some(turns);
            let label = self.wires[last].z_label;
            let mut latest = match self.unpaired.entry(label).or_insert([NO_GATE; 2]) {
                latest @ [NO_GATE, NO_GATE] => {
                    latest[usize::from(turns % 2)] = at;
                    continue;
                }
                latest => *latest,
            };
            self.fold(&mut ops, at, &mut latest);
            self.unpaired.insert(label, latest);
        }
        let mut turns = self.turns.iter();
        ops.retain_mut(|op| match (turns.next(), op) {
            (Some(Some(0)), _) => false,
            (Some(&Some(turns)), Op::Gate(op)) if op.gate.eighth_turns() != Some(turns) => {
                *op = GateOp::phase(turns, op.qubits()[0]);
                true
            }
            _ => true,
        });
        ops
    }
}

fn is_clifford_or_t(gate: Gate) -> bool {
    gate.arity() == 1 || matches!(gate, Gate::Cx | Gate::Cz)
}

impl FoldPhases {
    /// Two Toffolis that trade a T gate are classical only together, and `verify` has to join them again. It cannot if the
    /// axis has gone through borrowed qubits or a wide fan-out. So the modes that have those move only axes that stay
    /// diagonal and narrow, which costs about 0.1% of the T gates, and up to 7% with `--method paper`.
    pub fn new(minimize: Minimize) -> Self {
        Self { is_cautious: minimize != Minimize::Balanced, ..Self::default() }
    }

    /// Joins the phase gate at `at` with the `latest` ones on its axis.
    fn fold(&mut self, ops: &mut [Op], at: u32, latest: &mut [u32; 2]) {
        let kind = |this: &Self| usize::from(this.turns[at as usize].unwrap_or(0) % 2);
        for other_kind in [kind(self), 1 - kind(self)] {
            let (earlier, own_kind) = (latest[other_kind], kind(self));
            let saves_t = own_kind + other_kind == 2;
            let may_move = saves_t || 2 * self.moves_left > MOVES_PER_GATE * ops.len();
            if earlier == NO_GATE || earlier < self.stretch_start || !may_move {
                continue;
            }
            let Some(negated) = self.moved_axis(ops, earlier, at) else { continue };
            // A T gate stays where it is, so that a Toffoli keeps its own.
            let [kept, gone] = if other_kind > own_kind { [earlier, at] } else { [at, earlier] }.map(|at| at as usize);
            let joined = |[kept, gone]: [Option<u8>; 2]| Some((kept? + if negated { 8 - gone? } else { gone? }) % 8);
            let sum = joined([self.turns[kept], self.turns[gone]]);
            (self.turns[kept], self.turns[gone]) = (sum, Some(0));
            // The labels have seen every Clifford gate, but for one that two T gates make.
            let as_labelled = joined([kept, gone].map(|at| ops[at].as_gate()?.gate.eighth_turns()));
            let Op::Gate(op) = &mut ops[kept] else { unreachable!("only phase gates are paired") };
            if saves_t && as_labelled != Some(0) {
                self.relabel(Gate::S, op.qubits()[0] as usize, op.qubits()[0] as usize);
            }
            // Later axes are moved through it, and only a Clifford gate acts on those that pass.
            op.gate = sum.filter(|sum| sum % 2 == 0).and_then(Gate::with_eighth_turns).unwrap_or(op.gate);
            if gone == earlier as usize {
                latest[other_kind] = NO_GATE;
            }
            if self.turns[at as usize] == Some(0) {
                return;
            }
        }
        latest[kind(self)] = at;
    }

    /// Adds a gate to its qubits' wires, and returns its first and last qubit.
    #[inline]
    fn link(&mut self, at: u32, qubits: &[Qubit]) -> [usize; 2] {
        for (place, qubit) in qubits.iter().map(|qubit| *qubit as usize).enumerate() {
            while self.wires.len() <= qubit {
                let seed = 2 * self.wires.len() as u64;
                self.wires.push(Wire {
                    x_label: mix(seed),
                    z_label: mix(seed + 1),
                    latest: None,
                    axis: (false, false),
                });
            }
            if let Some((before, place)) = self.wires[qubit].latest.replace((at, place as u8)) {
                self.next[before as usize][usize::from(place)] = at;
            }
        }
        [qubits[0] as usize, qubits[qubits.len() - 1] as usize]
    }

    #[inline]
    fn relabel(&mut self, gate: Gate, first: usize, last: usize) {
        let (control, target) = (self.wires[first], self.wires[last]);
        match gate {
            Gate::H => (self.wires[last].x_label, self.wires[last].z_label) = (target.z_label, target.x_label),
            Gate::S | Gate::Sdg => self.wires[last].x_label ^= target.z_label,
            Gate::T | Gate::Tdg => self.wires[last].x_label ^= mix(target.z_label),
            Gate::Cx => {
                self.wires[first].x_label ^= target.x_label;
                self.wires[last].z_label ^= control.z_label;
            }
            Gate::Cz => {
                self.wires[first].x_label ^= target.z_label;
                self.wires[last].x_label ^= control.z_label;
            }
            _ => {}
        }
    }

    /// Whether the axis of the gate at `from` arrives at `to` as −Z; `None` unless it arrives as ±Z.
    fn moved_axis(&mut self, ops: &[Op], from: u32, to: u32) -> Option<bool> {
        let qubit_of = |at: u32| ops[at as usize].as_gate().map_or(0, |op| op.qubits()[0] as usize);
        let (mut ahead, mut touched) = (BinaryHeap::from([Reverse(self.next[from as usize][0])]), vec![qubit_of(from)]);
        self.wires[qubit_of(from)].axis = (false, true);
        let (mut negated, mut done, mut width) = (Some(false), from, 1);
        while let Some(Reverse(at)) = ahead.pop().filter(|Reverse(at)| *at < to && negated.is_some()) {
            let Some(op) = ops[at as usize].as_gate().filter(|_| std::mem::replace(&mut done, at) != at) else {
                continue;
            };
            width -= self.acted_on(op);
            if self.turns[at as usize] != Some(0) {
                negated = self.conjugate(op).zip(negated).map(|(flips, negated)| flips != negated);
            }
            for (qubit, next) in op.qubits().iter().map(|qubit| *qubit as usize).zip(self.next[at as usize]) {
                if self.wires[qubit].axis != (false, false) {
                    ahead.push(Reverse(next));
                    touched.push(qubit);
                }
            }
            (width, self.moves_left) = (width + self.acted_on(op), self.moves_left.saturating_sub(1));
            negated = negated.filter(|_| self.moves_left > 0 && (width <= WIDEST_CAUTIOUS_AXIS || !self.is_cautious));
        }
        let mut is_z = std::mem::take(&mut self.wires[qubit_of(to)].axis) == (false, true);
        touched.into_iter().for_each(|qubit| is_z &= std::mem::take(&mut self.wires[qubit].axis) == (false, false));
        negated.filter(|_| is_z)
    }

    /// On how many of the gate's qubits the axis acts.
    fn acted_on(&self, op: &GateOp) -> usize {
        op.qubits().iter().filter(|qubit| self.wires[**qubit as usize].axis != (false, false)).count()
    }

    /// Moves the axis through one gate, and says whether that negates it; `None` if it cannot pass.
    fn conjugate(&mut self, op: &GateOp) -> Option<bool> {
        let (first, last) = (op.qubits()[0] as usize, op.qubits()[op.qubits().len() - 1] as usize);
        let ((control_x, control_z), (x, z)) = (self.wires[first].axis, self.wires[last].axis);
        let (control, target, flips) = match op.gate {
            Gate::T | Gate::Tdg => return (!x).then_some(false),
            Gate::X => return Some(z),
            Gate::Y => return Some(x != z),
            Gate::Z => return Some(x),
            Gate::H if self.is_cautious => return None,
            Gate::H => ((z, x), (z, x), x && z),
            Gate::S => ((x, x != z), (x, x != z), x && z),
            Gate::Sdg => ((x, x != z), (x, x != z), x && !z),
            Gate::Cx => ((control_x, control_z != z), (x != control_x, z), control_x && z && x == control_z),
            Gate::Cz => ((control_x, control_z != x), (x, z != control_x), control_x && x && z != control_z),
            _ => return None,
        };
        (self.wires[first].axis, self.wires[last].axis) = (control, target);
        Some(flips)
    }
}
