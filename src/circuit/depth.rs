//! The longest chain of steps that share a qubit or a bit: exactly, or as a bound from the call tree.

use super::{Bit, Block, Call, Circuit, Gate, Levels, Op, Qubit, Reg};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// How much each kind of step adds to a chain. One that adds nothing still joins the chains of its qubits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cost {
    pub toffoli: u64,
    pub t_gate: u64,
    pub rotation: u64,
    /// Any other gate, a measurement or a reset.
    pub other: u64,
}

impl Cost {
    pub const STEPS: Cost = Cost { toffoli: 1, t_gate: 1, rotation: 1, other: 1 };
    pub const TOFFOLIS: Cost = Cost { toffoli: 1, t_gate: 0, rotation: 0, other: 0 };
    pub const T_GATES: Cost = Cost { toffoli: 0, t_gate: 1, rotation: 0, other: 0 };

    /// A branch is one step, but the Toffolis, T gates and rotations in it are not lost.
    fn of(self, op: &Op) -> u64 {
        match op {
            Op::Gate(op) if op.gate.arity() == 3 => self.toffoli,
            Op::Gate(op) if op.gate.takes_angle() => self.rotation,
            Op::Gate(op) if matches!(op.gate, Gate::T | Gate::Tdg) => self.t_gate,
            Op::Zero(..) | Op::Barrier(_) => 0,
            Op::If(branch) if self.other == 0 => self.of_arm(&branch.then).max(self.of_arm(&branch.otherwise)),
            Op::Call(call) => block_bound(&call.block, self, None),
            _ => self.other,
        }
    }

    fn of_arm(self, ops: &[Op]) -> u64 {
        let mut levels: FxHashMap<Qubit, u64> = FxHashMap::default();
        for op in ops.iter().filter(|op| !matches!(op, Op::Zero(..))) {
            let mut start = 0;
            op.for_each_qubit(&mut |qubit| start = levels.get(&qubit).map_or(start, |level| start.max(*level)));
            let end = start + self.of(op);
            op.for_each_qubit(&mut |qubit| _ = levels.insert(qubit, end));
        }
        levels.into_values().fold(0, u64::max)
    }
}

/// The qubits of a step, and then its bits, for which `wire` gives the numbers. A bit that is spread over the
/// qubits orders nothing that they do not, and has none.
fn list_wires(op: &Op, wire: &impl Fn(Bit) -> Option<usize>, wires: &mut Vec<usize>) {
    match op {
        Op::Zero(..) => {}
        Op::Measure { qubit, bit } => wires.extend([*qubit as usize].into_iter().chain(wire(*bit))),
        Op::If(branch) => {
            wires.extend(branch.condition.iter().filter_map(|(bit, _)| wire(*bit)));
            branch.then.iter().chain(&branch.otherwise).for_each(|op| list_wires(op, wire, wires));
        }
        _ => op.for_each_qubit(&mut |qubit| wires.push(qubit as usize)),
    }
}

/// From every step of the circuit in turn.
pub fn depth(circuit: &Circuit, cost: Cost) -> u64 {
    let first_bit = circuit.qubits();
    let (mut levels, mut wires) = (vec![0u64; first_bit + circuit.bits()], Vec::new());
    circuit.body.walk(&mut |op| {
        wires.clear();
        list_wires(op, &|bit| (Some(bit) != circuit.spread_bit).then_some(first_bit + bit as usize), &mut wires);
        let end = wires.iter().map(|wire| levels[*wire]).fold(0, u64::max) + cost.of(op);
        wires.iter().for_each(|wire| levels[*wire] = end);
    });
    levels.into_iter().fold(0, u64::max)
}

/// The most qubits of a block whose outline is kept qubit by qubit. A wider one is so deep that its edges hardly matter.
const WIDEST_OUTLINE: usize = 4096;
/// The margin of a wire that a block does not use.
const IDLE: u32 = u32::MAX;

/// The shape of one schedule of a block. Its wires are its qubits, and then one that stands for all classical bits.
struct Outline {
    depth: u64,
    /// For each wire, how long it is idle at the start, and at the end. Empty if the block is taken as a rectangle.
    margins: Vec<[u32; 2]>,
    uses_bits: bool,
}

type Outlines = FxHashMap<*const Block, Outline>;

/// An upper bound on [`depth`] that looks at each block once. A block is scheduled on its own, and each call of it slides
/// back, as one rigid piece, until it meets the steps before it.
pub fn depth_bound(circuit: &Circuit, cost: Cost) -> u64 {
    block_bound(&circuit.body, cost, circuit.spread_bit)
}

fn block_bound(root: &Arc<Block>, cost: Cost, spread_bit: Option<Bit>) -> u64 {
    let mut outlines = Outlines::default();
    for (block, _) in root.uses() {
        let outline = outline(&block, cost, spread_bit, &outlines);
        outlines.insert(Arc::as_ptr(&block), outline);
    }
    outlines[&Arc::as_ptr(root)].depth
}

fn outline(block: &Block, cost: Cost, spread_bit: Option<Bit>, outlines: &Outlines) -> Outline {
    let bits = block.width();
    let mut schedule = Schedule {
        cost,
        spread_bit,
        outlines,
        bits,
        levels: Levels::new(bits + 1),
        backwards: false,
        wires: Vec::new(),
    };
    block.ops().iter().for_each(|op| schedule.add(op));
    let (top, uses_bits) = (schedule.levels.highest(Reg::new(0, bits + 1)), schedule.levels.at(bits) > 0);
    let depth = top.saturating_sub(1);
    if bits > WIDEST_OUTLINE {
        return Outline { depth, margins: Vec::new(), uses_bits };
    }
    // Going back from those ends starts every step as late as they allow.
    let ends: Vec<u64> = (0..=bits).map(|wire| schedule.levels.at(wire)).collect();
    ends.iter().enumerate().for_each(|(wire, end)| schedule.levels.set_at(wire, top - end + 1));
    schedule.backwards = true;
    block.ops().iter().rev().for_each(|op| schedule.add(op));
    let margin = |level: u64| top.saturating_sub(level).min(u64::from(IDLE) - 1) as u32;
    let margins =
        |(wire, end): (usize, u64)| if end == 0 { [IDLE; 2] } else { [margin(schedule.levels.at(wire)), margin(end)] };
    Outline { depth, margins: ends.into_iter().enumerate().map(margins).collect(), uses_bits }
}

/// Places steps as early as they can be, from time 1 on, so that only an idle wire stays at 0.
struct Schedule<'a> {
    cost: Cost,
    spread_bit: Option<Bit>,
    outlines: &'a Outlines,
    /// The wire of the classical bits.
    bits: usize,
    levels: Levels,
    backwards: bool,
    wires: Vec<usize>,
}

impl Schedule<'_> {
    fn add(&mut self, op: &Op) {
        if let Op::Call(call) = op {
            return self.add_call(call);
        }
        self.wires.clear();
        list_wires(op, &|bit| (Some(bit) != self.spread_bit).then_some(self.bits), &mut self.wires);
        let end =
            self.wires.iter().map(|wire| self.levels.at(*wire)).fold(1, u64::max).saturating_add(self.cost.of(op));
        self.wires.iter().for_each(|wire| self.levels.set_at(*wire, end));
    }

    fn add_call(&mut self, call: &Call) {
        let (callee, levels) = (&self.outlines[&Arc::as_ptr(&call.block)], &mut self.levels);
        if callee.margins.is_empty() {
            let regs =
                || call.operands.iter().copied().chain(callee.uses_bits.then_some(Reg::new(self.bits as Qubit, 1)));
            let end = regs().map(|reg| levels.highest(reg)).fold(1, u64::max).saturating_add(callee.depth);
            return regs().for_each(|reg| levels.set(reg, end));
        }
        let first = usize::from(self.backwards != call.inverse);
        let wires = || {
            call.qubits()
                .map(|qubit| qubit as usize)
                .chain([self.bits])
                .zip(&callee.margins)
                .filter(|(_, margins)| margins[0] != IDLE)
        };
        let start =
            wires().map(|(wire, margins)| levels.at(wire).saturating_sub(margins[first].into())).fold(1, u64::max);
        let end = start.saturating_add(callee.depth);
        wires().for_each(|(wire, margins)| levels.set_at(wire, end - u64::from(margins[1 - first])));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{random_gates, seeded};
    use crate::circuit::{Builder, Register};
    use rand::Rng;
    use rand::seq::SliceRandom;

    #[test]
    fn the_bound_is_never_below_the_depth_and_equals_it_without_calls() {
        let rng = &mut seeded(5);
        for round in 0..300 {
            let mut blocks: Vec<Arc<Block>> = Vec::new();
            for width in 3..=3 + round % 4 * 2 {
                blocks.push(Builder::new().block("random", [width], |b, [all]| {
                    for _ in 0..3 {
                        random_gates(rng, width, round % 5).into_iter().for_each(|op| b.push(op));
                        let Some(callee) = blocks.get(rng.random_range(0..=blocks.len())) else { continue };
                        let mut operands: Vec<Reg> = all.iter().map(Reg::from).collect();
                        operands.shuffle(rng);
                        let call = |b: &mut Builder| b.call(callee, &operands[..callee.params()]);
                        if rng.random() { b.adjoint(call) } else { call(b) }
                    }
                }));
            }
            let root = blocks.pop().unwrap();
            let circuit = Circuit::new(vec![Register::input("q", root.params(), "")], Vec::new(), root.clone());
            for cost in [Cost::STEPS, Cost::TOFFOLIS, Cost::T_GATES] {
                assert!(depth_bound(&circuit, cost) >= depth(&circuit, cost), "round {round}");
                assert_eq!(depth_bound(&circuit.with_ops(root.flat_ops()), cost), depth(&circuit, cost));
            }
        }
    }
}
