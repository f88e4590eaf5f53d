//! Cancelling gates and merging rotations, through the gates that they commute with.

use super::Pass;
use crate::circuit::{Action, Angle, Dag, Gate, GateOp, Node, Op, Qubit, Work};

/// How many nodes back a gate looks for its partner on each qubit. A bound keeps the time linear.
const WINDOW: usize = 16;
/// The most steps in one graph, which bounds its memory.
const LONGEST_GRAPH: usize = 1 << 21;
/// A step on more qubits than this ends the graph instead of joining it.
const WIDEST_NODE: usize = 256;

#[derive(Default)]
pub struct Cancel {
    dag: Dag,
}

impl Pass for Cancel {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        let mut out = Vec::new();
        for (at, op) in ops.into_iter().enumerate() {
            if at % LONGEST_GRAPH == 0 {
                self.dag.drain_into(&mut out);
            }
            match op {
                // The passes that use these marks have run, and the marks would part an Unand from the next And.
                Op::Zero(_, Work::Scratch) => {}
                Op::Gate(gate) => match controlled_half_turn(&gate) {
                    Some(parts) => parts.into_iter().for_each(|part| self.add(GateOp::new(part, gate.qubits(), None))),
                    None => simplified(gate).into_iter().for_each(|gate| self.add(gate)),
                },
                op if is_wide(&op) => {
                    self.dag.drain_into(&mut out);
                    out.push(op);
                }
                op => self.dag.push(op),
            }
        }
        self.dag.drain_into(&mut out);
        out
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
    fn add(&mut self, gate: GateOp) {
        match self.partner(&gate) {
            Some((node, Some(product))) => self.dag.replace(node, Op::Gate(product)),
            Some((node, None)) => self.dag.remove(node),
            None => self.dag.push(Op::Gate(gate)),
        }
    }

    /// An earlier gate that `gate` can be moved next to and joined with, and their product unless it is the identity.
    fn partner(&self, gate: &GateOp) -> Option<(Node, Option<GateOp>)> {
        let (target, others) = gate.qubits().split_last()?;
        let (node, product) =
            self.reachable(gate, *target).find_map(|(node, earlier)| Some((node, product(earlier, gate)?)))?;
        others
            .iter()
            .all(|qubit| self.reachable(gate, *qubit).any(|(found, _)| found == node))
            .then_some((node, product))
    }

    /// The gates on one qubit that `gate` can be moved back to.
    fn reachable(&self, gate: &GateOp, qubit: Qubit) -> impl Iterator<Item = (Node, &GateOp)> {
        let own = axis(gate, qubit);
        let mut blocked = false;
        let steps = self.dag.backwards(qubit).take(WINDOW).filter_map(|(node, op)| Some((node, op?)));
        steps.map_while(move |(node, op)| {
            let earlier = op.as_gate().filter(|_| !blocked)?;
            blocked = own.is_none() || axis(earlier, qubit) != own;
            Some((node, earlier))
        })
    }
}

/// The Pauli operator on `qubit` that the gate commutes with. Two gates commute if they agree on it wherever they meet.
fn axis(op: &GateOp, qubit: Qubit) -> Option<Action> {
    match op.gate.action() {
        action if action.is_diagonal() || op.controls().contains(&qubit) => Some(Action::Z),
        // Nothing may pass the target of these, or their promise about it would no longer hold.
        _ if matches!(op.gate, Gate::And | Gate::Unand) => None,
        Action::X | Action::Rx => Some(Action::X),
        Action::Y | Action::Ry => Some(Action::Y),
        _ => None,
    }
}

/// The product of two gates if it is one gate or none.
fn product(first: &GateOp, second: &GateOp) -> Option<Option<GateOp>> {
    let same = |a: &[Qubit], b: &[Qubit]| a.len() == b.len() && a.iter().all(|qubit| b.contains(qubit));
    let symmetric = matches!(first.gate, Gate::Cz | Gate::Cp);
    if !same(first.qubits(), second.qubits()) || !(symmetric || same(first.targets(), second.targets())) {
        return None;
    }
    if !first.gate.takes_angle() && first.gate.inverse() == second.gate {
        return Some(None);
    }
    if let (Some(a), Some(b)) = (first.gate.eighth_turns(), second.gate.eighth_turns()) {
        return Some(simplified(GateOp::new(Gate::Rz, first.qubits(), Some(Angle::pi(i64::from(a + b), 4)))));
    }
    let ((gate, a), (other, b)) = (as_rotation(first)?, as_rotation(second)?);
    (gate == other).then(|| simplified(GateOp::new(gate, first.qubits(), Some(&a + &b))))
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
        (Gate::Rz | Gate::P, turns) => Gate::ALL.iter().copied().find(|gate| gate.eighth_turns() == Some(turns)),
        _ => None,
    };
    Some(fixed.map_or_else(|| op.clone(), |gate| GateOp::new(gate, op.qubits(), None)))
}
