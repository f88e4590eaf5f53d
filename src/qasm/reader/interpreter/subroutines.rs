//! Defining and calling subroutines. Qubits are passed by reference, and everything else by value.

use super::evaluate::Division;
use super::flow::Flow;
use super::gates::repeated;
use super::scope::Shape;
use super::{Frame, Interpreter};
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::syntax::{Expr, ExprKind, Subroutine};
use crate::qasm::reader::value::{Kind, Value, Wires};
use std::mem::replace;
use std::rc::Rc;

/// A subroutine, with its types as they were where it was defined.
pub struct Defined {
    syntax: Rc<Subroutine>,
    parameters: Vec<Shape>,
    result: Option<Shape>,
    /// A lower bound on the steps that one call takes.
    pub steps: u64,
}

impl Interpreter<'_> {
    pub(super) fn define_subroutine(&mut self, syntax: &Rc<Subroutine>) -> Located<()> {
        self.check_subroutine_name(syntax.name)?;
        let defined = Defined {
            syntax: syntax.clone(),
            parameters: syntax.parameters.iter().map(|(of_type, _)| self.shape(of_type)).collect::<Located<_>>()?,
            result: syntax.result.as_ref().map(|of_type| self.shape(of_type)).transpose()?,
            steps: self.least_steps(&syntax.body),
        };
        self.subroutines.insert(syntax.name.symbol, Rc::new(defined));
        Ok(())
    }

    pub(super) fn call_for_value(
        &mut self,
        name: Symbol,
        arguments: &[Expr],
        destination: Option<Wires>,
        span: Span,
    ) -> Located<Value> {
        let arguments: Vec<&Expr> = arguments.iter().collect();
        self.call_subroutine(name, &arguments, destination, span)?.ok_or_else(|| {
            span.error(format!("{} returns no value", self.names.quoted(name)), "end it with `return value;`")
        })
    }

    /// `return measure q;` may measure straight into `destination`.
    pub(super) fn call_subroutine(
        &mut self,
        name: Symbol,
        arguments: &[&Expr],
        destination: Option<Wires>,
        span: Span,
    ) -> Located<Option<Value>> {
        let defined = self.subroutines[&name].clone();
        if arguments.len() != defined.parameters.len() {
            let (name, wanted) = (self.names.quoted(name), counted(defined.parameters.len(), "argument"));
            return Err(span.error(format!("{name} takes {wanted}, not {}", arguments.len()), "compare with its `def`"));
        }
        self.budget.foresee(defined.steps, span)?;
        self.budget.spend(1 + arguments.len() as u64, span)?;
        let values = self.arguments(name, &defined.parameters, arguments)?;
        let division = defined.result.map_or(Division::Whole, |shape| Division::for_kind(shape.item.kind));
        let is_result = |bits: &Wires| {
            defined.result.is_none_or(|shape| shape.item.kind == Kind::Bit && shape.item.digits() == Some(bits.len()))
        };
        let frame = Frame { in_gate: self.frame.in_gate, destination: destination.filter(is_result), division };
        let (outer, caller) = (self.scopes.enter_call(), replace(&mut self.frame, frame));
        for (((_, parameter), shape), value) in defined.syntax.parameters.iter().zip(&defined.parameters).zip(values) {
            self.bind(*parameter, value, Some(*shape))?;
        }
        self.budget.enter_call(name);
        let flow = self.run_all(&defined.syntax.body).map_err(|error| error.reached_from(span))?;
        self.budget.leave_call(name, span)?;
        self.scopes.leave(outer);
        self.frame = caller;
        match (flow, defined.result) {
            (Flow::Return(Some(value), at), Some(shape)) => self.convert(value, shape, at).map(Some),
            (Flow::Return(value, _), _) => Ok(value),
            (flow, _) => flow.stay_within("a subroutine").map(|()| None),
        }
    }

    fn arguments(&mut self, name: Symbol, shapes: &[Shape], arguments: &[&Expr]) -> Located<Vec<Value>> {
        let (mut values, mut qubits, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (shape, argument) in shapes.iter().zip(arguments) {
            let value = if shape.item.kind == Kind::Bit {
                // The body may measure into its own copy.
                let copy = self.local_bits(shape.item.width, argument.span)?;
                self.store(argument, &copy)?;
                Value::Bits(copy)
            } else {
                self.evaluate_as(argument, *shape)?
            };
            if let Value::Qubits(wires) = &value {
                self.budget.spend_on_wires(wires.len(), argument.span)?;
                qubits.extend(wires.iter());
                places.resize(qubits.len(), argument.span);
            }
            values.push(value);
        }
        if let Some(at) = repeated(&qubits) {
            let message = format!("{} is given the same qubit twice", self.names.quoted(name));
            return Err(places[at].error(message, "the qubits of a call must be distinct"));
        }
        Ok(values)
    }

    pub(super) fn run_return(&mut self, value: Option<&Expr>, span: Span) -> Located<Flow> {
        let value = match value {
            Some(Expr { kind: ExprKind::Measure(qubits), span }) => {
                Some(Value::Bits(self.measure(qubits, self.frame.destination.clone().as_ref(), *span)?))
            }
            Some(expr) => Some(self.evaluate_with(expr, self.frame.division)?),
            None => None,
        };
        Ok(Flow::Return(value, span))
    }
}
