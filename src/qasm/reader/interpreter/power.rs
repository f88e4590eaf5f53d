//! Powers of gates. A fractional power is the principal one: eigenphases are taken in (−π, π].

use super::modifiers::{Controls, Step};
use crate::circuit::{Action, Angle, Gate, GateOp, Op, Qubit};
use crate::qasm::reader::diagnostic::{Located, Span};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use nalgebra::Matrix2;
use num_complex::Complex64;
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
    let matrix_of = |gate: &GateOp| match gate.gate.action().matrix(gate.radians()) {
        Some([[a, b], [c, d]]) => Matrix2::new(a, b, c, d),
        None => Matrix2::identity() * Complex64::cis(gate.radians()),
    };
    let product = gates.iter().fold(Matrix2::identity(), |product, gate| matrix_of(gate) * product);
    let (basis, phases) = diagonalise(&product);
    let basis =
        target.iter().flat_map(|qubit| basis.iter().map(|(gate, angle)| Op::rotation(*gate, angle.clone(), &[*qubit])));
    Some(in_basis(basis.collect(), phases, target, exponent, around, around))
}

/// Rotations that take the eigenvectors to |0⟩ and |1⟩, and the eigenphases.
fn diagonalise(matrix: &Matrix2<Complex64>) -> ([(Gate, Angle); 2], [Angle; 2]) {
    // The matrix is e^{i·mean}·(cos·1 − i·(x·X + y·Y + z·Z)).
    let mean = matrix.determinant().arg() / 2.0;
    let (top, bottom) = (matrix[(0, 0)] * Complex64::cis(-mean), matrix[(1, 0)] * Complex64::cis(-mean));
    let (x, y, z) = (-bottom.im, bottom.re, -top.im);
    let half_turn = x.hypot(y).hypot(z).atan2(top.re);
    let basis = [(Gate::Rz, Angle::radians(-y.atan2(x))), (Gate::Ry, Angle::radians(-x.hypot(y).atan2(z)))];
    (basis, [mean - half_turn, mean + half_turn].map(Angle::radians))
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
