//! Rewriting gates, exactly, into those of a basis.

use super::toffoli::{Row, lower_and};
use super::{Pass, Sink};
use crate::circuit::{Angle, Gate, GateOp, Op, Qubit};
use crate::spec::{Basis, QasmVersion};

/// Under Clifford+T, a rotation that is no multiple of π/4 is left as an Rz for synthesis.
#[derive(Clone, Copy)]
pub struct Lower {
    pub basis: Basis,
    pub qasm: QasmVersion,
}

impl Pass for Lower {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        if ops.iter().filter_map(Op::as_gate).all(|op| self.keeps(op)) {
            return ops;
        }
        let mut out = Vec::with_capacity(ops.len());
        self.write(&ops, &mut out);
        out
    }
}

impl Lower {
    pub fn write(&self, mut ops: &[Op], out: &mut impl Sink) {
        // A row saves 3 T per Toffoli and costs one more CX.
        let longest_row = if self.basis == Basis::CliffordT { usize::MAX } else { 1 };
        while let Some(first) = ops.first() {
            let mut lowered = 1;
            match first {
                Op::Gate(op) if op.angle.is_none() && self.keeps(op) => out.fixed(op.gate, op.qubits()),
                Op::Gate(op) if self.basis != Basis::Toffoli && matches!(op.gate, Gate::Ccx | Gate::Cswap) => {
                    let row = Row::starting(ops, longest_row);
                    row.lower(out);
                    lowered = row.len();
                }
                Op::Gate(op) => self.add(op, out),
                op => out.step(op.clone()),
            }
            ops = &ops[lowered..];
        }
    }

    #[inline]
    fn keeps(&self, op: &GateOp) -> bool {
        use Gate::*;
        match self.basis {
            Basis::Toffoli => self.qasm == QasmVersion::Three || !matches!(op.gate, Swap | Cswap | Crx),
            Basis::Cx => op.gate == Cx || op.gate.arity() == 1,
            Basis::CliffordT => match &op.angle {
                Some(angle) => op.gate == Rz && angle.quarter_pis().is_none(),
                None => matches!(op.gate, Cx | Cz) || op.gate.arity() == 1,
            },
        }
    }

    fn add(&self, op: &GateOp, out: &mut impl Sink) {
        if self.keeps(op) {
            out.step(Op::Gate(op.clone()));
        } else if matches!(op.gate, Gate::And | Gate::Unand) {
            lower_and(op, out);
        } else {
            definition(op).iter().for_each(|part| self.add(part, out));
        }
    }
}

/// The gate in simpler ones, up to a global phase.
fn definition(op: &GateOp) -> Vec<GateOp> {
    use Gate::*;
    let (first, target) = (op.qubits()[0], op.qubits()[op.gate.arity() - 1]);
    let plain = |gate: Gate, qubits: &[Qubit]| GateOp::new(gate, qubits, None);
    let cx = || plain(Cx, &[first, target]);
    let angle = || op.angle.clone().unwrap_or_else(Angle::zero);
    let half_turn = |gate: Gate, sign: i64, qubit: Qubit| GateOp::new(gate, &[qubit], Some(angle().times(sign, 2)));
    let conjugated = |before: &[Gate], middle: GateOp| {
        let before = before.iter().map(|gate| plain(*gate, &[target]));
        before.clone().chain([middle]).chain(before.rev().map(|gate| gate.inverse())).collect()
    };
    match op.gate {
        Swap => vec![cx(), plain(Cx, &[target, first]), cx()],
        Cswap => {
            vec![plain(Cx, &[target, op.qubits()[1]]), plain(Ccx, op.qubits()), plain(Cx, &[target, op.qubits()[1]])]
        }
        Cy => conjugated(&[Sdg], cx()),
        Cz => conjugated(&[H], cx()),
        Ch => conjugated(&[S, H, T], cx()),
        Crx => conjugated(&[H], GateOp::new(Crz, op.qubits(), op.angle.clone())),
        Cry => vec![half_turn(Ry, 1, target), cx(), half_turn(Ry, -1, target), cx()],
        Crz => vec![half_turn(Rz, 1, target), cx(), half_turn(Rz, -1, target), cx()],
        Cp => vec![half_turn(Rz, 1, first), GateOp::new(Crz, op.qubits(), op.angle.clone())],
        Rx => conjugated(&[H], GateOp::new(Rz, &[target], op.angle.clone())),
        Ry => conjugated(&[Sdg, H], GateOp::new(Rz, &[target], op.angle.clone())),
        P => vec![GateOp::new(Rz, &[target], op.angle.clone())],
        Rz => {
            let quarters = angle().quarter_pis().expect("other rotations are kept for synthesis") % 8;
            let word: [&[Gate]; 8] = [&[], &[T], &[S], &[S, T], &[Z], &[Z, T], &[Sdg], &[Tdg]];
            word[usize::from(quarters)].iter().map(|gate| plain(*gate, &[target])).collect()
        }
        other => unreachable!("{other:?} is in every basis, or has its own lowering"),
    }
}
