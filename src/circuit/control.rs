//! Adding a quantum control to gates and blocks.

use super::builder::{FIRST_FLAG, FIRST_SCRATCH, Stack};
use super::{Action, Angle, Block, Builder, Call, Gate, GateOp, Op, Qubit, Reg};
use std::sync::Arc;

impl Builder {
    /// Writes `body` so that it acts only where `control` is 1. `body` must not change `control`.
    pub fn controlled<R>(&mut self, control: Qubit, body: impl FnOnce(&mut Self) -> R) -> R {
        self.controlled_on(&[(control, true)], body)
    }

    /// [`Builder::controlled`] if there is a control, and plain `body` if not.
    pub fn controlled_if<R>(&mut self, control: Option<Qubit>, body: impl FnOnce(&mut Self) -> R) -> R {
        self.controlled_on(control.map(|control| (control, true)).as_slice(), body)
    }

    /// Writes `body` so that it acts only where each listed qubit has its value. `body` must not use those qubits.
    pub fn controlled_on<R>(&mut self, pattern: &[(Qubit, bool)], body: impl FnOnce(&mut Self) -> R) -> R {
        if pattern.is_empty() {
            return body(self);
        }
        let controls: Vec<Qubit> = self.control.into_iter().chain(pattern.iter().map(|(qubit, _)| *qubit)).collect();
        self.within(
            |b| pattern.iter().filter(|(_, value)| !value).for_each(|(qubit, _)| b.x(*qubit)),
            |b| {
                b.with_and(&controls, |b, all| {
                    let outer = (b.control.replace(all), std::mem::replace(&mut b.under_control, true));
                    let result = body(b);
                    (b.control, b.under_control) = outer;
                    result
                })
            },
        )
    }

    pub(super) fn push_controlled(&mut self, control: Qubit, op: &GateOp) {
        let phase = |quarters: i64| (Action::P, Some(Angle::pi(quarters, 4)));
        let (action, angle) = match op.gate.action() {
            Action::GlobalPhase => return self.ops.push(Op::Gate(GateOp::new(Gate::P, &[control], op.angle.clone()))),
            Action::S => phase(2),
            Action::Sdg => phase(-2),
            Action::T => phase(1),
            Action::Tdg => phase(-1),
            action => (action, op.angle.clone()),
        };
        let controls = [&[control], op.controls()].concat();
        // Controls that the gate table has no room for are joined into one.
        let kept = (0..controls.len()).rev().find(|kept| Gate::find(action, kept + 1).is_some()).unwrap_or(0);
        let gate = Gate::find(action, kept + 1).expect("every action but a fixed phase has a controlled gate");
        let (joined, others) = controls.split_at(controls.len() - kept);
        self.with_and(joined, |b, all| {
            b.ops.push(Op::Gate(GateOp::new(gate, &[&[all], others, op.targets()].concat(), angle)));
        });
    }

    /// Writes one step of a finished block, or a row of Toffolis, under the control now in force.
    fn replay(&mut self, row: &[Op]) {
        if let Some(shared) = row_control(&row[0]) {
            // Joining the two controls once keeps a row at one Toffoli per gate.
            return self.controlled(shared, |b| {
                for gate in row.iter().filter_map(Op::as_gate) {
                    b.gate(if gate.gate == Gate::Ccx { Gate::Cx } else { Gate::Swap }, &gate.qubits()[1..]);
                }
            });
        }
        match &row[0] {
            Op::Gate(gate) if gate.paired => self.ops.push(row[0].clone()),
            Op::Call(call) if call.paired => {
                self.ops.push(Op::Call(Box::new(Call { promised: false, ..(**call).clone() })));
            }
            Op::Call(call) => {
                let [operands, flags, _] = split_operands(call);
                let flags = flags.first().copied().unwrap_or(Reg::EMPTY);
                let forward = |b: &mut Self| b.place(&call.block, &operands, flags, false);
                if call.inverse { self.adjoint(forward) } else { forward(self) }
            }
            op => self.push(op.clone()),
        }
    }
}

/// The first control of a Toffoli or controlled swap that needs the new control.
fn row_control(op: &Op) -> Option<Qubit> {
    op.as_gate().filter(|op| !op.paired && matches!(op.gate, Gate::Ccx | Gate::Cswap)).map(|op| op.controls()[0])
}

/// A call's parameters, flags and scratch. The builder never joins two of them in one [`Reg`].
fn split_operands(call: &Call) -> [Vec<Reg>; 3] {
    let mut parts = [Vec::new(), Vec::new(), Vec::new()];
    let mut seen = 0;
    for reg in &call.operands {
        let part =
            usize::from(seen >= call.block.params()) + usize::from(seen >= call.block.width() - call.block.scratch());
        parts[part].push(*reg);
        seen += reg.len();
    }
    parts
}

impl Block {
    /// This block with one more parameter in front, which controls it.
    pub(super) fn with_control(&self) -> Arc<Block> {
        let build = || {
            let mut b = Builder::new();
            let control = b.register(1 + self.params()).at(0);
            b.flags = Stack { live: self.flags(), most: self.flags() };
            b.scratch = Stack { live: self.scratch(), most: self.scratch() };
            let (params, flags) = (self.params() as Qubit, self.flags() as Qubit);
            let unpack = |qubit: Qubit| match qubit {
                _ if qubit < params => qubit + 1,
                _ if qubit < params + flags => qubit - params + FIRST_FLAG,
                _ => qubit - params - flags + FIRST_SCRATCH,
            };
            b.controlled(control, |b| {
                let mut ops = self.ops().to_vec();
                ops.iter_mut().for_each(|op| op.shift(&unpack));
                for row in ops.chunk_by(|a, b| row_control(a).is_some() && row_control(a) == row_control(b)) {
                    b.replay(row);
                }
            });
            b.error = self.error();
            b.finish(format!("controlled_{}", self.name()))
        };
        self.controlled.get_or_init(build).clone()
    }
}
