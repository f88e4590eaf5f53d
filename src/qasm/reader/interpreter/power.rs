//! Powers of gates. A fractional power is the principal one: eigenphases are taken in (−π, π].

use super::step::{Controls, Step};
use crate::circuit::{Action, Angle, Gate, GateOp, Op, Qubit};
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::real::Real;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::f64::consts::{PI, TAU};
use std::rc::Rc;

/// An eigenphase this close to −π is taken as π, whichever way rounding went.
const BRANCH_TOLERANCE: f64 = 1e-12;

/// The angle of a gate that is `p` with a fixed one.
fn fixed_phase(action: Action) -> Option<Angle> {
    let quarters = match action {
        Action::S => 2,
        Action::Sdg => -2,
        Action::T => 1,
        Action::Tdg => -1,
        _ => return None,
    };
    Some(Angle::pi(quarters, 4))
}

/// A gate applied `count` times, as one gate or none.
pub fn whole_power(op: &GateOp, count: &UBig, span: Span) -> Located<Option<GateOp>> {
    let (gate, angle) = match (&op.angle, fixed_phase(op.gate.action())) {
        (Some(angle), _) => (op.gate, angle.scaled(&count.clone().into())),
        (None, Some(phase)) => (Gate::P, phase.times(i64::from(count % 8u8), 1)),
        (None, None) => return Ok(count.bit(0).then(|| op.clone())),
    };
    if !angle.unreduced_value().is_finite() {
        return Err(span.error("this power makes the angle too large", "reals reach 1.8e308"));
    }
    Ok(Some(GateOp::new(gate, op.qubits(), Some(angle))))
}

/// The power of one gate of the table, or of gates on one qubit. `around` are the controls outside the power.
pub fn fractional_power(steps: &[Step], exponent: &RBig, around: &Controls) -> Option<Vec<Step>> {
    // Beyond this the angles that result may not fit a float.
    if exponent.trunc().bit_len() > 64 {
        return None;
    }
    let gates = steps.iter().map(|step| if let Op::Gate(gate) = &step.op { Some(gate) } else { None });
    let gates: Vec<&GateOp> = gates.collect::<Option<_>>()?;
    if let ([gate], [step]) = (&gates[..], steps) {
        return Some(power_of_table_gate(gate, exponent, &step.controls));
    }
    let mut qubits = gates.iter().flat_map(|gate| gate.qubits());
    let target = qubits.next().copied();
    if qubits.any(|qubit| Some(*qubit) != target) || steps.iter().any(|step| step.controls != *around) {
        return None;
    }
    let (basis, phases) = diagonalise(&gates)?;
    let basis =
        target.iter().flat_map(|qubit| basis.iter().map(|(gate, angle)| Op::rotation(*gate, angle.clone(), &[*qubit])));
    Some(in_basis(basis.collect(), phases, target, exponent, around, around))
}

/// The unit quaternion (w, x, y, z) stands for w − i·(x·X + y·Y + z·Z).
type Quaternion = [Real; 4];

/// A one-qubit gate as e^{i·phase} times a quaternion.
fn as_quaternion(op: &GateOp) -> Option<(Angle, Quaternion)> {
    let action = op.gate.action();
    let angle = op.angle.clone().or(fixed_phase(action)).unwrap_or(Angle::pi(1, 1));
    let half = Real::of_angle(&angle.times(1, 2))?;
    let (cos, sin, zero) = (half.cos()?, half.sin()?, || Real::whole(0));
    let phase = if matches!(action, Action::Rx | Action::Ry | Action::Rz) { Angle::zero() } else { angle.times(1, 2) };
    Some(match action {
        Action::GlobalPhase => (angle, [Real::whole(1), zero(), zero(), zero()]),
        Action::X | Action::Rx => (phase, [cos, sin, zero(), zero()]),
        Action::Y | Action::Ry => (phase, [cos, zero(), sin, zero()]),
        Action::H => {
            let slant = sin.over(&Real::whole(2).sqrt()?)?;
            (phase, [cos, slant.clone(), zero(), slant])
        }
        _ => (phase, [cos, zero(), zero(), sin]),
    })
}

fn quaternion_product(second: &Quaternion, first: &Quaternion) -> Option<Quaternion> {
    // Unit i times unit j is unit i ^ j, with this sign.
    const SIGNS: [[i64; 4]; 4] = [[1, 1, 1, 1], [1, -1, 1, -1], [1, -1, -1, 1], [1, 1, -1, -1]];
    let mut product = [0; 4].map(Real::whole);
    for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
        product[i ^ j] = product[i ^ j].plus(&second[i].times(&first[j])?.times(&Real::whole(SIGNS[i][j]))?)?;
    }
    Some(product)
}

/// Two rotations that take a gate's eigenvectors to |0⟩ and |1⟩.
type ChangeOfBasis = [(Gate, Angle); 2];

/// The change of basis and the eigenphases of a product of one-qubit gates.
fn diagonalise(gates: &[&GateOp]) -> Option<(ChangeOfBasis, [Angle; 2])> {
    let (mut mean, mut product) = (Angle::zero(), [1, 0, 0, 0].map(Real::whole));
    for gate in gates {
        let (phase, quaternion) = as_quaternion(gate)?;
        (mean, product) = (&mean + &phase, quaternion_product(&quaternion, &product)?);
    }
    let [w, x, y, z] = product;
    let sideways = x.hypot(&y)?;
    let [azimuth, tilt, half_turn] = [x.angle_to(&y)?, z.angle_to(&sideways)?, w.angle_to(&sideways.hypot(&z)?)?];
    let basis = [(Gate::Rz, -azimuth.angle()), (Gate::Ry, -tilt.angle())];
    Some((basis, [&mean - half_turn.angle(), &mean + half_turn.angle()]))
}

fn power_of_table_gate(op: &GateOp, exponent: &RBig, around: &Controls) -> Vec<Step> {
    let (action, target) = (op.gate.action(), op.targets().last().copied());
    let angle = op.angle.clone().or(fixed_phase(action)).unwrap_or(Angle::pi(1, 1));
    let phases = match action {
        Action::Rx | Action::Ry | Action::Rz => [angle.times(-1, 2), angle.times(1, 2)],
        Action::GlobalPhase => [angle.clone(), angle],
        _ => [Angle::zero(), angle],
    };
    let mut controls: Vec<_> = around.iter().copied().chain(op.controls().iter().map(|qubit| (*qubit, true))).collect();
    let basis = match (action, op.targets()) {
        (Action::X | Action::Rx, targets) => vec![Op::gate(Gate::H, targets)],
        (Action::Y | Action::Ry, targets) => vec![Op::gate(Gate::Sdg, targets), Op::gate(Gate::H, targets)],
        (Action::H, targets) => vec![Op::rotation(Gate::Ry, Angle::pi(-1, 4), targets)],
        (Action::Swap, &[first, second]) => {
            controls.push((first, true));
            vec![Op::gate(Gate::Cx, &[second, first]), Op::gate(Gate::H, &[second])]
        }
        _ => Vec::new(),
    };
    in_basis(basis, phases, target, exponent, around, &Rc::new(controls))
}

/// `basis`, then the two eigenphases times `exponent` under `controls`, then the inverse of `basis`.
fn in_basis(
    basis: Vec<Op>,
    phases: [Angle; 2],
    target: Option<Qubit>,
    exponent: &RBig,
    around: &Controls,
    controls: &Controls,
) -> Vec<Step> {
    let [low, high] = phases.map(|phase| principal(&phase).scaled(exponent));
    let diagonal = [(Gate::GlobalPhase, low.clone(), &[][..]), (Gate::P, &high - &low, target.as_slice())];
    let diagonal =
        diagonal.into_iter().filter(|(gate, angle, qubits)| !angle.is_zero() && qubits.len() == gate.arity());
    let step = |op: Op, controls: &Controls| Step { op, controls: controls.clone() };
    let mut steps: Vec<Step> = basis.iter().map(|op| step(op.clone(), around)).collect();
    steps.extend(diagonal.map(|(gate, angle, qubits)| step(Op::rotation(gate, angle, qubits), controls)));
    steps.extend(basis.iter().rev().filter_map(Op::inverse).map(|op| step(op, around)));
    steps
}

/// The same phase in (−π, π].
fn principal(phase: &Angle) -> Angle {
    if (-PI + BRANCH_TOLERANCE..=PI).contains(&phase.unreduced_value()) {
        return phase.clone();
    }
    // The number of turns is taken in fixed point, since a float cannot count them in a large angle.
    let bits = 1100;
    let slack = RBig::try_from(0.5 + BRANCH_TOLERANCE / TAU).unwrap_or_default();
    let turns = RBig::from_parts_signed(phase.fixed(bits), Angle::pi(2, 1).fixed(bits));
    let turns: IBig = (turns - slack).ceil();
    phase - &Angle::pi(2, 1).scaled(&turns.into())
}
