//! Cancelling gates and merging rotations, through the gates that they commute with.

use super::Pass;
use super::lower::Lower;
use crate::circuit::{Action, Angle, Dag, Gate, GateOp, Node, Op, Qubit, Work};

/// How many nodes back a gate looks for its partner on each qubit; four times as many in Clifford+T, where a Toffoli is
/// many. A bound keeps the time linear.
const WINDOW: usize = 16;
/// The most steps in one graph, which bounds its memory.
const LONGEST_GRAPH: usize = 1 << 21;
/// A step on more qubits than this ends the graph instead of joining it.
const WIDEST_NODE: usize = 256;

#[derive(Default)]
pub struct Cancel {
    dag: Dag,
    reduces_hadamards: bool,
}

impl Pass for Cancel {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        self.dag.reserve(ops.len());
        ops.into_iter().for_each(|op| self.push(op));
        self.dag.take_ops()
    }
}

/// [`Lower`] and then [`Cancel`], without holding the gates in between.
pub struct LowerAndCancel(pub Lower, pub Cancel);

impl Pass for LowerAndCancel {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        let Self(lower, cancel) = self;
        cancel.dag.reserve(
            ops.iter().map(|op| if op.as_gate().is_some_and(|op| op.gate.arity() == 3) { 12 } else { 1 }).sum(),
        );
        lower.in_pieces(&ops, |piece| piece.drain(..).for_each(|op| cancel.push(op)));
        // Merging can make a rotation such as S·T, which the basis may have to write as two gates again.
        lower.run(cancel.dag.take_ops())
    }
}

fn is_wide(op: &Op) -> bool {
    match op {
        Op::Call(_) => true,
        Op::Zero(reg, _) => reg.len() > WIDEST_NODE,
        Op::Barrier(qubits) => qubits.len() > WIDEST_NODE,
        _ => false,
    }
}

impl Cancel {
    /// Also turns H·X·H into Z and the like, and H·S·H into S†·H·S†, whose ends can merge with their neighbours.
    pub fn reducing_hadamards() -> Self {
        Self { reduces_hadamards: true, ..Self::default() }
    }

    #[inline]
    fn push(&mut self, op: Op) {
        if self.dag.nodes() >= LONGEST_GRAPH {
            self.dag.cut(None);
        }
        match op {
            Op::Gate(gate) if gate.angle.is_none() => self.add(gate),
            Op::Gate(gate) => match controlled_half_turn(&gate) {
                Some(parts) => parts.into_iter().for_each(|part| self.add(GateOp::new(part, gate.qubits(), None))),
                None => simplified(gate).into_iter().for_each(|gate| self.add(gate)),
            },
            // The passes that use these marks have run, and the marks would part an Unand from the next And.
            Op::Zero(_, Work::Scratch) => {}
            op if is_wide(&op) => self.dag.cut(Some(op)),
            op => self.dag.push_obstacle(op),
        }
    }

    fn add(&mut self, gate: GateOp) {
        match self.partner(&gate) {
            Some((node, Some(product))) => self.dag.replace(node, product),
            Some((node, None)) => self.dag.remove(node),
            None if gate.gate == Gate::H && self.reduces_hadamards => self.add_hadamard(gate),
            None => self.dag.push_gate(gate),
        }
    }

    fn add_hadamard(&mut self, hadamard: GateOp) {
        let on_qubit = |gate| GateOp::new(gate, hadamard.qubits(), None);
        let earlier =
            |steps| self.dag.backwards(hadamard.qubits()[0], 3).nth(steps).map(|(node, op, _)| (node, op.gate));
        let (Some((middle, gate)), Some((first, Gate::H))) = (earlier(0), earlier(1)) else {
            return self.dag.push_gate(hadamard);
        };
        let gates: &[Gate] = match gate {
            Gate::X => &[Gate::Z],
            Gate::Y => &[Gate::Y],
            Gate::Z => &[Gate::X],
            Gate::S => &[Gate::Sdg, Gate::H, Gate::Sdg],
            Gate::Sdg => &[Gate::S, Gate::H, Gate::S],
            _ => return self.dag.push_gate(hadamard),
        };
        [middle, first].into_iter().for_each(|node| self.dag.remove(node));
        gates.iter().for_each(|gate| self.add(on_qubit(*gate)));
    }

    /// An earlier gate that `gate` can be moved next to and joined with, and their product unless it is the identity.
    #[inline]
    fn partner(&self, gate: &GateOp) -> Option<(Node, Option<GateOp>)> {
        let last = gate.qubits().len().checked_sub(1)?;
        let (node, product) = self.reach(gate, last, |node, earlier| Some((node, product(earlier, gate)?)))?;
        let is_reached = |place: usize| self.reach(gate, place, |found, _| (found == node).then_some(())).is_some();
        (0..last).all(is_reached).then_some((node, product))
    }

    /// The first answer of `found` among the gates that `gate` can be moved back to on one of its qubits.
    #[inline]
    fn reach<T>(&self, gate: &GateOp, place: usize, found: impl Fn(Node, &GateOp) -> Option<T>) -> Option<T> {
        let own = axis(gate.gate, place);
        for (node, earlier, earlier_place) in
            self.dag.backwards(gate.qubits()[place], if self.reduces_hadamards { 4 * WINDOW } else { WINDOW })
        {
            let answer = found(node, earlier);
            if answer.is_some() || own.is_none() || axis(earlier.gate, earlier_place) != own {
                return answer;
            }
        }
        None
    }
}

/// The Pauli operator on one of its operands that a gate commutes with. Two gates commute if they agree on it wherever
/// they meet.
#[inline]
fn axis(gate: Gate, place: usize) -> Option<Action> {
    match gate.action() {
        action if action.is_diagonal() || place < gate.controls() => Some(Action::Z),
        // Nothing may pass the target of these, or their promise about it would no longer hold.
        _ if matches!(gate, Gate::And | Gate::Unand) => None,
        Action::X | Action::Rx => Some(Action::X),
        Action::Y | Action::Ry => Some(Action::Y),
        _ => None,
    }
}

/// The product of two gates if it is one gate or none.
#[inline]
fn product(first: &GateOp, second: &GateOp) -> Option<Option<GateOp>> {
    let is_phase = |op: &GateOp| op.gate.eighth_turns().is_some() || op.angle.is_some();
    if first.gate.inverse() == second.gate || (is_phase(first) && is_phase(second)) {
        merged(first, second)
    } else {
        None
    }
}

fn merged(first: &GateOp, second: &GateOp) -> Option<Option<GateOp>> {
    let same = |a: &[Qubit], b: &[Qubit]| a.len() == b.len() && a.iter().all(|qubit| b.contains(qubit));
    let symmetric = matches!(first.gate, Gate::Cz | Gate::Cp);
    if !same(first.qubits(), second.qubits()) || !(symmetric || same(first.targets(), second.targets())) {
        return None;
    }
    if !first.gate.takes_angle() && first.gate.inverse() == second.gate {
        return Some(None);
    }
    if let (Some(a), Some(b)) = (first.gate.eighth_turns(), second.gate.eighth_turns()) {
        let rotation = || GateOp::new(Gate::Rz, first.qubits(), Some(Angle::pi(i64::from(a + b), 4)));
        return Some(Some(
            with_eighth_turns((a + b) % 8).map_or_else(rotation, |gate| GateOp::new(gate, first.qubits(), None)),
        ));
    }
    let ((gate, a), (other, b)) = (as_rotation(first)?, as_rotation(second)?);
    (gate == other).then(|| simplified(GateOp::new(gate, first.qubits(), Some(&a + &b))))
}

fn with_eighth_turns(turns: u8) -> Option<Gate> {
    Gate::ALL.iter().copied().find(|gate| gate.eighth_turns() == Some(turns))
}

fn as_rotation(op: &GateOp) -> Option<(Gate, Angle)> {
    match (op.gate, &op.angle) {
        (Gate::P, Some(angle)) => Some((Gate::Rz, angle.clone())),
        (gate, Some(angle)) => Some((gate, angle.clone())),
        (gate, None) => gate.eighth_turns().map(|turns| (Gate::Rz, Angle::pi(turns.into(), 4))),
    }
}

/// Ry(±π) is XZ or ZX with no phase, so under a control it is two fixed gates.
fn controlled_half_turn(op: &GateOp) -> Option<[Gate; 2]> {
    match op.angle.as_ref().filter(|_| op.gate == Gate::Cry)?.quarter_pis()? {
        4 => Some([Gate::Cz, Gate::Cx]),
        12 => Some([Gate::Cx, Gate::Cz]),
        _ => None,
    }
}

/// Drops a rotation that does nothing, and names one that is a fixed gate.
fn simplified(op: GateOp) -> Option<GateOp> {
    let Some(quarters) = op.angle.as_ref().and_then(Angle::quarter_pis) else { return Some(op) };
    let fixed = match (op.gate, quarters % 8) {
        // A controlled rotation by 2π is a Z on the control.
        (Gate::Crx | Gate::Cry | Gate::Crz, _) => return (quarters != 0).then_some(op),
        (_, 0) => return None,
        (Gate::Rx, 4) => Some(Gate::X),
        (Gate::Ry, 4) => Some(Gate::Y),
        (Gate::Cp, 4) => Some(Gate::Cz),
        (Gate::Rz | Gate::P, turns) => with_eighth_turns(turns),
        _ => None,
    };
    Some(fixed.map_or_else(|| op.clone(), |gate| GateOp::new(gate, op.qubits(), None)))
}
