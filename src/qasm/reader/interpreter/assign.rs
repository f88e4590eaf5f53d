//! Measurement, assignment, and conversion between types.

use super::Interpreter;
use super::evaluate::{Division, mismatch};
use super::scope::Shape;
use crate::circuit::{Gate, Op};
use crate::qasm::reader::condition::Test;
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::limits;
use crate::qasm::reader::number::Real;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind, Kind, Selector};
use crate::qasm::reader::value::{Value, Wires};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::rc::Rc;

impl Interpreter<'_> {
    /// Measures into the given bits, or into new local ones, and returns them.
    pub(super) fn measure(&mut self, operand: &Expr, into: Option<&Wires>, span: Span) -> Located<Wires> {
        self.refuse_in_gate("a measurement", span)?;
        let qubits = self.qubits(operand)?;
        self.budget.spend_repeatedly(qubits.len() as u64, span)?;
        let bits = match into {
            Some(bits) => bits.clone(),
            None => self.local_bits(Some(qubits.len()), span)?,
        };
        if bits.len() != qubits.len() {
            let (qubits, bits) = (counted(qubits.len(), "qubit"), counted(bits.len(), "bit"));
            return Err(span.error(format!("this measures {qubits} into {bits}"), "use one bit for each qubit"));
        }
        qubits.iter().zip(bits.iter()).for_each(|(qubit, bit)| self.emit(Op::Measure { qubit, bit }));
        Ok(bits)
    }

    /// Sets bits of the circuit to the value of an expression. `fresh` says that they are still zero.
    pub(super) fn store(&mut self, expr: &Expr, bits: &Wires, fresh: bool) -> Located<()> {
        let value = match &expr.kind {
            ExprKind::Measure(qubits) => return self.measure(qubits, Some(bits), expr.span).map(drop),
            ExprKind::Call(name, arguments) if self.subroutines.contains_key(name) => {
                self.call_for_value(*name, arguments, Some(bits.clone()), expr.span)?
            }
            _ => self.evaluate(expr)?,
        };
        self.write_bits(&value, bits, fresh, expr.span)
    }

    /// A circuit sets a bit only by measuring, so each new value is prepared on a scratch qubit and measured.
    fn write_bits(&mut self, value: &Value, bits: &Wires, fresh: bool, span: Span) -> Located<()> {
        self.refuse_in_gate("classical bits", span)?;
        let digits = self.digits(value, bits.len(), span)?;
        let changes = |(bit, digit): &(u32, &Test)| match digit {
            Test::Known(false) => !fresh,
            Test::Bit(source, true) => source != bit,
            _ => true,
        };
        let writes: Vec<(u32, &Test)> = bits.iter().zip(digits.iter()).filter(changes).collect();
        for (_, digit) in &writes {
            self.budget.spend_repeatedly(digit.branch_size(1, 0).saturating_add(4), span)?;
        }
        // A new value may depend on a bit that is being set, and then all are prepared before any is measured.
        let together = if value.is_measured() { writes.len().max(1) } else { 1 };
        for group in writes.chunks(together) {
            self.builder.scratch(group.len(), |b, scratch| {
                for ((_, digit), qubit) in group.iter().zip(scratch.iter()) {
                    digit.branch(vec![Op::gate(Gate::X, &[qubit])], Vec::new()).into_iter().for_each(|op| b.push(op));
                }
                for ((bit, _), qubit) in group.iter().zip(scratch.iter()) {
                    b.push(Op::Measure { qubit, bit: *bit });
                    b.push(Op::Reset(qubit));
                }
            });
        }
        Ok(())
    }

    /// Exactly `width` binary digits of a value.
    fn digits(&mut self, value: &Value, width: usize, span: Span) -> Located<Rc<[Test]>> {
        let digits = self.tests(value, span)?;
        if digits.iter().skip(width).any(|digit| digit.known() != Some(false)) {
            return Err(span.error(format!("this does not fit in {}", counted(width, "bit")), "use more bits"));
        }
        if width > limits::CONDITION_TESTS {
            let message = format!("at most {} bits can be set at once", limits::CONDITION_TESTS);
            return Err(span.error(message, "set a slice of the register"));
        }
        self.budget.spend_on_wires(width, span)?;
        Ok(digits.iter().cloned().chain(std::iter::repeat(Test::Known(false))).take(width).collect())
    }

    pub(super) fn assign(&mut self, target: &Expr, operator: Option<Binary>, value: &Expr, span: Span) -> Located<()> {
        let mut root = target;
        while let ExprKind::Index(base, _) = &root.kind {
            root = base;
        }
        let binding = if let ExprKind::Name(symbol) = root.kind { self.scopes.get(symbol) } else { None };
        let variable = binding.and_then(|binding| binding.variable);
        let outside_gate = binding.is_some_and(|binding| binding.is_global()) && self.frame.in_gate.is_some();
        let division = variable.map_or(Division::Whole, |(shape, _)| Division::for_kind(shape.kind));
        let old = self.evaluate(target)?;
        let new = match (&old, operator) {
            (Value::Bits(bits), None) => return self.store(value, bits, false),
            (Value::Qubits(_), _) => return Err(mismatch("bits or a variable", &old, target.span)),
            (_, None) => self.evaluate_with(value, division)?,
            (_, Some(operator)) => {
                let operand = self.evaluate_with(value, division)?;
                self.binary(operator, &old, &operand, division, span)?
            }
        };
        match (old, variable) {
            (Value::Bits(bits), _) => self.write_bits(&new, &bits, false, span),
            (_, Some((_, branches))) if branches != self.branches => Err(span.error(
                "a variable cannot change under a test of measured bits",
                "variables are worked out while reading; keep run-time values in `bit` registers",
            )),
            (_, Some((shape, _))) if !outside_gate => self.set_variable(target, new, shape, span),
            _ => Err(target.span.error("this cannot be changed here", "declare a variable without `const`")),
        }
    }

    fn set_variable(&mut self, target: &Expr, new: Value, shape: Shape, span: Span) -> Located<()> {
        let unsupported = || target.span.error("this part of a variable cannot be set", "set the whole variable");
        let (base, index) = match &target.kind {
            ExprKind::Index(base, selector) => match (&**selector, shape.array) {
                (Selector::One(index), Some(len)) => (&**base, Some(self.position(index, len)?)),
                _ => return Err(unsupported()),
            },
            _ => (target, None),
        };
        let ExprKind::Name(symbol) = base.kind else { return Err(unsupported()) };
        let new = self.kept(new, if index.is_some() { Shape { array: None, ..shape } } else { shape }, span)?;
        match (self.scopes.get_mut(symbol).map(|binding| &mut binding.value), index) {
            (Some(Value::Array(items)), Some(index)) => Rc::make_mut(items)[index] = new,
            (Some(value), None) => *value = new,
            _ => return Err(unsupported()),
        }
        Ok(())
    }

    /// The value that a variable of this type gets from an expression.
    pub(super) fn evaluate_as(&mut self, expr: &Expr, shape: Shape) -> Located<Value> {
        let value = self.evaluate_with(expr, Division::for_kind(shape.kind))?;
        self.kept(value, shape, expr.span)
    }

    /// Converts a value, and copies any measured bits in it, since a later measurement may overwrite them.
    pub(super) fn kept(&mut self, value: Value, shape: Shape, span: Span) -> Located<Value> {
        let value = self.convert(value, shape, span)?;
        if !value.is_measured() {
            return Ok(value);
        }
        let width = self.tests(&value, span)?.len();
        let copy = self.local_bits(Some(width), span)?;
        self.write_bits(&value, &copy, true, span)?;
        self.tests(&Value::Bits(copy), span).map(Value::Tests)
    }

    /// A `bit` argument of a subroutine: its own copy, which the body may measure into.
    pub(super) fn copied_bits(&mut self, expr: &Expr, width: Option<usize>) -> Located<Value> {
        let copy = self.local_bits(width, expr.span)?;
        self.store(expr, &copy, true)?;
        Ok(Value::Bits(copy))
    }

    pub(super) fn zero_of(&mut self, shape: Shape, span: Span) -> Located<Value> {
        let zero = self.convert(Value::Int(IBig::ZERO), Shape { array: None, ..shape }, span)?;
        let Some(len) = shape.array else { return Ok(zero) };
        self.budget.spend_repeatedly(len as u64, span)?;
        Ok(Value::Array(Rc::new(vec![zero; len])))
    }

    pub(super) fn convert(&mut self, value: Value, shape: Shape, span: Span) -> Located<Value> {
        if let Some(len) = shape.array {
            let items = match &value {
                Value::Array(items) if items.len() == len => items,
                _ => return Err(mismatch(&format!("an array of {}", counted(len, "item")), &value, span)),
            };
            self.budget.spend_repeatedly(len as u64, span)?;
            let items = items.iter().map(|item| self.kept(item.clone(), Shape { array: None, ..shape }, span));
            return Ok(Value::Array(Rc::new(items.collect::<Located<_>>()?)));
        }
        let converted = match (shape.kind, &value) {
            (Kind::Qubit, Value::Qubits(qubits)) if qubits.len() == shape.width.unwrap_or(1) => {
                Some(Value::Qubits(if shape.width.is_some() { qubits.clone() } else { Wires::One(qubits.at(0)) }))
            }
            (Kind::Qubit, _) => return Err(mismatch(&counted(shape.width.unwrap_or(1), "qubit"), &value, span)),
            (Kind::Bit, _) => Some(Value::Tests(self.digits(&value, shape.width.unwrap_or(1), span)?)),
            (Kind::Bool, _) => Some(self.truth(&value, span)?.into()),
            (Kind::Int | Kind::Uint, _) if value.is_measured() => {
                let digits = self.tests(&value, span)?;
                Some(Value::Tests(digits.iter().take(shape.width.unwrap_or(usize::MAX)).cloned().collect()))
            }
            (Kind::Int | Kind::Uint, Value::Real(real)) => Some(Value::Int(wrapped(real.fraction().trunc(), shape))),
            (Kind::Int | Kind::Uint, _) => value.integer().map(|integer| Value::Int(wrapped(integer, shape))),
            (Kind::Float, _) => value.real().map(Value::Real),
            (Kind::Angle, _) => value.real().and_then(|real| as_angle(&real, shape.width)).map(Value::from),
        };
        converted.ok_or_else(|| mismatch("a number", &value, span))
    }
}

/// An integer of fixed width wraps around.
fn wrapped(integer: IBig, shape: Shape) -> IBig {
    let Some(width) = shape.width else { return integer };
    let low = integer & ((IBig::ONE << width) - 1u8);
    if shape.kind == Kind::Int && low.bit(width - 1) { low - (IBig::ONE << width) } else { low }
}

/// An `angle` lies in [0, 2π), and one of fixed width is a multiple of 2π/2^width.
fn as_angle(real: &Real, width: Option<usize>) -> Option<Real> {
    let turn = Real::pi(2);
    let Some(width) = width else { return real.remainder(&turn, RBig::floor) };
    let steps = (real.over(&turn)?.fraction() * RBig::from(UBig::ONE << width)).round() & ((IBig::ONE << width) - 1u8);
    turn.times(&Real::ratio(RBig::from_parts(steps, UBig::ONE << width))?)
}
