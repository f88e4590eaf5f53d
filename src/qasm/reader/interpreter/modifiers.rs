//! `ctrl @`, `negctrl @`, `inv @` and `pow @`.
//!
//! Under a modifier, steps are held back with the controls that they are under. They reach the builder when the
//! outermost modifier ends, so that inverses and powers never see work qubits.

use super::Interpreter;
use super::gates::Use;
use super::power::{fractional_power, whole_power};
use super::step::{Controls, Step};
use crate::circuit::{Action, Builder, Gate, GateOp, Op, OracleCall, Qubit, Query};
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::syntax::{GateCall, Modifier};
use dashu_base::UnsignedAbs;
use dashu_ratio::RBig;
use std::mem::take;
use std::rc::Rc;

/// The modifiers in force.
pub struct Modified {
    held: Vec<Step>,
    active: bool,
    pub controls: Controls,
    /// Whether some enclosing modifier inverts.
    pub inverted: bool,
    /// The product of the powers in force, which magnifies both the work and the error of an angle.
    pub magnified: f64,
}

impl Default for Modified {
    fn default() -> Self {
        Self { held: Vec::new(), active: false, controls: Controls::default(), inverted: false, magnified: 1.0 }
    }
}

/// The modifiers of one statement.
#[derive(Default)]
pub struct Modifiers {
    /// The value that each leading operand must have.
    pub controls: Vec<bool>,
    /// Outermost first, with `inv` as −1. Controls commute with these.
    powers: Vec<(RBig, Span)>,
}

impl Interpreter<'_> {
    pub(super) fn emit(&mut self, op: Op) {
        if self.modified.active {
            self.modified.held.push(Step { op, controls: self.modified.controls.clone() });
        } else if let Op::Oracle(call) = &op {
            write_oracle(&mut self.builder, &[], self.branches > 0, call);
        } else {
            self.builder.push(op);
        }
    }

    pub(super) fn evaluate_modifiers(&mut self, call: &GateCall) -> Located<Modifiers> {
        let mut modifiers = Modifiers::default();
        for (modifier, span) in &call.modifiers {
            self.budget.spend(1, *span)?;
            match modifier {
                Modifier::Inverse => modifiers.powers.push((RBig::NEG_ONE, *span)),
                Modifier::Power(exponent) => modifiers.powers.push((self.real(exponent)?.settled(), *span)),
                Modifier::Control(value, count) => {
                    let count = count.as_ref().map_or(Ok(1), |count| self.count(count, "a number of controls"))?;
                    if count > call.operands.len() - modifiers.controls.len() {
                        let hint = "each control takes one operand, before those of the gate";
                        return Err(span.error("there are more controls than operands", hint));
                    }
                    modifiers.controls.extend(std::iter::repeat_n(*value, count));
                }
            }
        }
        Ok(modifiers)
    }

    pub(super) fn apply_modified(&mut self, modifiers: &Modifiers, usage: &Use, qubits: &[Qubit]) -> Located<()> {
        if modifiers.controls.is_empty() && modifiers.powers.is_empty() {
            return self.expand(usage, qubits);
        }
        let (controls, targets) = qubits.split_at(modifiers.controls.len());
        let Modified { active, inverted, magnified, .. } = self.modified;
        let (outer_controls, start) = (self.modified.controls.clone(), self.modified.held.len());
        if !controls.is_empty() {
            self.budget.spend_on_wires(outer_controls.len(), usage.span)?;
            let added = controls.iter().copied().zip(modifiers.controls.iter().copied());
            self.modified.controls = Rc::new(outer_controls.iter().copied().chain(added).collect());
        }
        self.modified.active = true;
        self.modified.inverted |= modifiers.powers.iter().any(|(exponent, _)| *exponent < RBig::ZERO);
        let size = |(exponent, _): &(RBig, Span)| exponent.to_f64().value().abs().max(1.0);
        self.modified.magnified *= modifiers.powers.iter().map(size).product::<f64>();
        self.expand(usage, targets)?;
        self.modified.magnified = magnified;
        for (exponent, span) in modifiers.powers.iter().rev() {
            self.raise(start, exponent, *span)?;
        }
        (self.modified.controls, self.modified.active, self.modified.inverted) = (outer_controls, active, inverted);
        if active { Ok(()) } else { self.release(usage.span) }
    }

    /// Raises the steps held from `start` on to a power.
    fn raise(&mut self, start: usize, exponent: &RBig, span: Span) -> Located<()> {
        let held = &mut self.modified.held;
        if !exponent.is_int() {
            let steps =
                fractional_power(&held.split_off(start), exponent, &self.modified.controls).ok_or_else(|| {
                    let hint = "it works on gates of one qubit, on their controlled forms, and on swap";
                    span.error("a fractional power of this gate is not supported", hint)
                })?;
            held.extend(steps);
            return Ok(());
        }
        if *exponent < RBig::ZERO {
            held[start..].reverse();
            for step in &mut held[start..] {
                step.op = step.op.inverse().ok_or_else(|| span.error("this has no inverse", "remove the modifier"))?;
            }
        }
        let (count, len) = (exponent.trunc().unsigned_abs(), held.len() - start);
        match &mut held[start..] {
            [] => {}
            _ if count.is_one() => {}
            _ if count.is_zero() => held.truncate(start),
            [Step { op: Op::Gate(gate), .. }] => match whole_power(gate, &count, span)? {
                Some(power) => *gate = power,
                None => held.truncate(start),
            },
            _ => {
                let copies = u64::try_from(count).unwrap_or(u64::MAX) - 1;
                let size = |step: &Step| {
                    let mut wires = step.controls.len();
                    step.op.for_each_qubit(&mut |_| wires += 1);
                    1 + wires as u64 / 8
                };
                let added = copies.saturating_mul(held[start..].iter().map(size).sum());
                self.budget.foresee(added.saturating_mul(self.modified.magnified as u64), span)?;
                self.budget.spend(added, span)?;
                (0..copies).for_each(|_| held.extend_from_within(start..start + len));
            }
        }
        Ok(())
    }

    fn release(&mut self, span: Span) -> Located<()> {
        let mut held = take(&mut self.modified.held);
        let is_oracle = |step: &Step| matches!(step.op, Op::Oracle(_));
        for run in held.chunk_by(|a, b| Rc::ptr_eq(&a.controls, &b.controls) && !is_oracle(a) && !is_oracle(b)) {
            let controls = &run[0].controls;
            // Each control past the first costs a Toffoli and its undoing.
            self.budget.spend(2 * controls.len().saturating_sub(1) as u64, span)?;
            match &run[0].op {
                Op::Oracle(call) => write_oracle(&mut self.builder, controls, self.branches > 0, call),
                Op::Gate(gate) if run.len() == 1 => write_controlled_gate(&mut self.builder, controls, gate.clone()),
                _ => self.builder.controlled_on(controls, |b| run.iter().for_each(|step| b.push(step.op.clone()))),
            }
        }
        held.clear();
        self.modified.held = held;
        Ok(())
    }
}

fn flip_negated(b: &mut Builder, controls: &[(Qubit, bool)]) {
    controls.iter().filter(|(_, value)| !value).for_each(|(qubit, _)| b.x(*qubit));
}

/// Moves controls into the gate while the table has room for them, so that `ctrl(2) @ x` is one `ccx`.
fn write_controlled_gate(b: &mut Builder, controls: &[(Qubit, bool)], mut gate: GateOp) {
    let mut left: Vec<(Qubit, bool)> = controls.iter().map(|(qubit, _)| (*qubit, true)).collect();
    while let Some((control, _)) = left.last() {
        let wider = match gate.gate.action() {
            Action::GlobalPhase => Some(Gate::P),
            action => Gate::find(action, gate.gate.controls() + 1),
        };
        let Some(wider) = wider else { break };
        gate = GateOp::new(wider, &[&[*control], gate.qubits()].concat(), gate.angle.clone());
        left.pop();
    }
    flip_negated(b, controls);
    b.controlled_on(&left, |b| b.push(Op::Gate(gate)));
    flip_negated(b, controls);
}

/// A call takes the AND of its controls as its one control. A reflection's own control joins them, and `verify` is a
/// reflection with its flag in the X basis. Under a test of measured bits the control is always a scratch qubit.
fn write_oracle(b: &mut Builder, controls: &[(Qubit, bool)], under_test: bool, call: &OracleCall) {
    if controls.is_empty() && !under_test {
        return b.push(Op::Oracle(Box::new(call.clone())));
    }
    let flag = call.query.has_flag().then_some(call.qubits[0]);
    let inputs: Vec<Qubit> = controls.iter().map(|(qubit, _)| *qubit).chain(flag).collect();
    let prepare = |b: &mut Builder| {
        flip_negated(b, controls);
        flag.into_iter().filter(|_| call.query == Query::Verify).for_each(|flag| b.h(flag));
    };
    let controlled_by = |b: &mut Builder, control: Qubit| {
        let (query, qubits) = (flag.map_or(call.query, |_| Query::Reflect), [&[control], call.register()].concat());
        b.push(Op::Oracle(Box::new(OracleCall { query, label: call.label, controlled: flag.is_none(), qubits })));
    };
    b.within(prepare, |b| match inputs[..] {
        [only] if under_test => {
            b.scratch(1, |b, copy| b.within(|b| b.cx(only, copy.at(0)), |b| controlled_by(b, copy.at(0))))
        }
        _ => b.with_and(&inputs, controlled_by),
    });
}
