//! Cancelling gates and merging rotations, through the gates that they commute with.

use super::lower::Lower;
use super::{Pass, Sink};
use crate::circuit::{Action, Angle, Dag, Gate, GateOp, Node, Op, Qubit, Work};
use smallvec::SmallVec;

/// How many nodes back a gate looks for a partner; four times as many in Clifford+T, where a Toffoli is
/// many. A bound keeps the time linear.
const WINDOW: usize = 16;
/// The same on its other qubits, once it has found a partner on one. That is rare, so it can look much further.
const CONFIRMING_WINDOW: usize = 512;
/// The most steps in one graph, which bounds its memory.
const LONGEST_GRAPH: usize = 1 << 21;
/// A step on more qubits than this ends the graph instead of joining it.
const WIDEST_NODE: usize = 256;

pub struct Cancel {
    dag: Dag,
    window: usize,
    reduces_hadamards: bool,
    relations: [Relations; Gate::ALL.len()],
}

/// What a gate can do with earlier gates, as sets of [`ends`].
struct Relations {
    /// For each of its own places.
    passes: [u128; 3],
    joins: u128,
    /// Those that it neither passes nor changes on its last qubit, where the search starts.
    blockers: u128,
}

impl Relations {
    fn new(gate: Gate, reduces_hadamards: bool) -> Self {
        let set = |test: &dyn Fn(Gate, usize) -> bool| -> u128 {
            let all = Gate::ALL.iter().flat_map(|earlier| (0..earlier.arity()).map(|place| (*earlier, place)));
            all.filter(|(earlier, place)| test(*earlier, *place)).map(ends).sum()
        };
        let passes = [0, 1, 2]
            .map(|own| axis(gate, own))
            .map(|own| set(&|earlier, place| own.is_some() && axis(earlier, place) == own));
        let is_phase = |gate: Gate| gate.eighth_turns().is_some() || gate.takes_angle();
        let joins = set(&|earlier, _| earlier.inverse() == gate || (is_phase(earlier) && is_phase(gate)));
        let reduces = set(&|earlier, _| reduces_hadamards && gate == Gate::H && between_hadamards(earlier).is_some());
        Self { passes, joins, blockers: !(passes[gate.arity().saturating_sub(1)] | joins | reduces) }
    }
}

impl Default for Cancel {
    fn default() -> Self {
        Self::new(WINDOW, false)
    }
}

impl Pass for Cancel {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        self.dag.reserve(ops.len());
        ops.into_iter().for_each(|op| self.step(op));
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
        lower.write(&ops, cancel);
        drop(ops);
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

/// A gate with one of its places, as a member of a set.
#[inline(always)]
fn ends((gate, place): (Gate, usize)) -> u128 {
    1 << (4 * gate as usize + place)
}

impl Sink for Cancel {
    #[inline]
    fn step(&mut self, op: Op) {
        if self.dag.nodes() >= LONGEST_GRAPH {
            self.dag.cut(None);
        }
        match op {
            Op::Gate(gate) if gate.angle.is_none() => self.fixed(gate.gate, gate.qubits()),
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

    #[inline(always)]
    fn fixed(&mut self, gate: Gate, qubits: &[Qubit]) {
        if self.dag.nodes() >= LONGEST_GRAPH {
            self.dag.cut(None);
        }
        match qubits.last().and_then(|qubit| self.dag.last(*qubit)) {
            Some(last) if self.relations[gate as usize].blockers & ends(last) == 0 => {
                self.add(GateOp::new(gate, qubits, None))
            }
            _ => self.dag.push_gate(GateOp::new(gate, qubits, None)),
        }
    }
}

impl Cancel {
    fn new(window: usize, reduces_hadamards: bool) -> Self {
        let relations = std::array::from_fn(|at| Relations::new(Gate::ALL[at], reduces_hadamards));
        Self { dag: Dag::default(), window, reduces_hadamards, relations }
    }

    /// Also turns H·X·H into Z and the like, H·S·H into S†·H·S†, and H·S·CX·S†·H into S†·CX·S. The new ends can
    /// merge with their neighbours.
    pub fn reducing_hadamards() -> Self {
        Self::new(4 * WINDOW, true)
    }

    #[inline(never)]
    fn add(&mut self, gate: GateOp) {
        match self.partner(&gate) {
            Some((node, Some(product))) => self.dag.replace(node, product),
            Some((node, None)) => self.dag.remove(node),
            None if gate.gate == Gate::H && self.reduces_hadamards => self.add_hadamard(gate),
            None => self.dag.push_gate(gate),
        }
    }

    fn add_hadamard(&mut self, hadamard: GateOp) {
        let qubit = hadamard.qubits()[0];
        let on_qubit = |gate| GateOp::new(gate, &[qubit], None);
        let earlier: SmallVec<[_; 5]> =
            self.dag.backwards(qubit, 6).map(|(node, op, place)| (node, op.gate, place)).take(5).collect();
        match earlier[..] {
            [(middle, gate, _), (first, Gate::H, _), ..] if let Some(gates) = between_hadamards(gate) => {
                [middle, first].into_iter().for_each(|node| self.dag.remove(node));
                gates.iter().for_each(|gate| self.add(on_qubit(*gate)));
            }
            // S·CX·S† on the target is a controlled Y, and H only negates Y.
            [
                (closing, gate @ (Gate::S | Gate::Sdg), _),
                (_, Gate::Cx, 1),
                (opening, inverse, _),
                (first, Gate::H, _),
                ref before @ ..,
            ] if inverse == gate.inverse() => {
                [closing, first].into_iter().for_each(|node| self.dag.remove(node));
                let neighbour = before.first().and_then(|(node, gate, _)| Some((*node, gate.eighth_turns()?)));
                match neighbour.zip(gate.eighth_turns()).filter(|((_, turns), _)| turns % 2 == 1) {
                    Some(((node, turns), own)) => {
                        self.dag.replace(node, GateOp::phase((turns + own) % 8, qubit));
                        self.dag.remove(opening);
                    }
                    None => self.dag.replace(opening, on_qubit(gate)),
                }
                self.add(on_qubit(inverse));
            }
            _ => self.dag.push_gate(hadamard),
        }
    }

    /// An earlier gate that `gate` can be moved next to and joined with, and their product unless it is the identity.
    #[inline]
    fn partner(&self, gate: &GateOp) -> Option<(Node, Option<GateOp>)> {
        let last = gate.qubits().len().checked_sub(1)?;
        let (node, product) =
            self.reach(gate, last, self.window, |node, earlier| Some((node, product(earlier, gate)?)))?;
        let is_reached = |place: usize| {
            self.reach(gate, place, CONFIRMING_WINDOW, |found, _| (found == node).then_some(())).is_some()
        };
        (0..last).all(is_reached).then_some((node, product))
    }

    /// The first answer of `found` among the gates that `gate` can be moved back to on one of its qubits, and may join.
    #[inline]
    fn reach<T>(
        &self,
        gate: &GateOp,
        place: usize,
        window: usize,
        found: impl Fn(Node, &GateOp) -> Option<T>,
    ) -> Option<T> {
        let Relations { passes, joins, .. } = &self.relations[gate.gate as usize];
        for (node, earlier, earlier_place) in self.dag.backwards(gate.qubits()[place], window) {
            let end = ends((earlier.gate, earlier_place));
            let answer = if joins & end != 0 { found(node, earlier) } else { None };
            if answer.is_some() || passes[place] & end == 0 {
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

/// H·gate·H, if it needs fewer H gates.
fn between_hadamards(gate: Gate) -> Option<&'static [Gate]> {
    match gate {
        Gate::X => Some(&[Gate::Z]),
        Gate::Y => Some(&[Gate::Y]),
        Gate::Z => Some(&[Gate::X]),
        Gate::S => Some(&[Gate::Sdg, Gate::H, Gate::Sdg]),
        Gate::Sdg => Some(&[Gate::S, Gate::H, Gate::S]),
        _ => None,
    }
}

/// The product of two gates if it is one gate or none.
#[inline]
fn product(first: &GateOp, second: &GateOp) -> Option<Option<GateOp>> {
    let (a, b) = (first.qubits(), second.qubits());
    if a.len() != b.len() || !a.iter().all(|qubit| b.iter().any(|other| other == qubit)) {
        return None;
    }
    merged(first, second)
}

/// [`product`], for gates on the same qubits.
fn merged(first: &GateOp, second: &GateOp) -> Option<Option<GateOp>> {
    let is_symmetric = matches!(first.gate, Gate::Cz | Gate::Cp);
    if !is_symmetric && first.controls().iter().any(|control| second.targets().iter().any(|target| target == control)) {
        return None;
    }
    if !first.gate.takes_angle() && first.gate.inverse() == second.gate {
        return Some(None);
    }
    if let (Some(a), Some(b)) = (first.gate.eighth_turns(), second.gate.eighth_turns()) {
        return Some(Some(GateOp::phase((a + b) % 8, first.qubits()[0])));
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
        (Gate::Rz | Gate::P, turns) => Gate::with_eighth_turns(turns),
        _ => None,
    };
    Some(fixed.map_or_else(|| op.clone(), |gate| GateOp::new(gate, op.qubits(), None)))
}
