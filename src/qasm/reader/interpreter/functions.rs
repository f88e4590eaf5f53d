//! The built-in functions.

use super::Interpreter;
use super::convert::{not_finite, readable};
use super::evaluate::{Division, mismatch};
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::real::Real;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind};
use crate::qasm::reader::value::{Kind, Scalar, Value};
use dashu_base::RemEuclid;
use dashu_int::IBig;
use std::rc::Rc;

/// A function of a real number takes about as long as this many statements.
const STEPS_PER_FUNCTION: u64 = 100;

impl Interpreter<'_> {
    pub(super) fn function(
        &mut self,
        name: Symbol,
        arguments: &[Expr],
        division: Division,
        span: Span,
    ) -> Located<Value> {
        let text = self.names.text(name);
        let of_real: fn(&Real) -> Option<Real> = match (text, arguments) {
            ("sin", [_]) => Real::sin,
            ("cos", [_]) => Real::cos,
            ("tan", [_]) => Real::tan,
            ("arcsin" | "asin", [_]) => Real::arcsin,
            ("arccos" | "acos", [_]) => Real::arccos,
            ("arctan" | "atan", [_]) => Real::arctan,
            ("exp", [_]) => Real::exp,
            ("ln" | "log", [_]) => Real::ln,
            ("sqrt", [_]) => Real::sqrt,
            ("floor", [only]) => return self.rounded(only, false, division),
            ("ceiling", [only]) => return self.rounded(only, true, division),
            ("popcount", [only]) => return self.popcount(only),
            ("rotl" | "rotr", [value, distance]) => return self.rotated(value, distance, text == "rotl"),
            ("sizeof", [only, dimension @ ..]) if dimension.len() <= 1 => return self.size_of(only, dimension.first()),
            ("pow" | "mod", [left, right]) => {
                let operator = if text == "pow" { Binary::Power } else { Binary::Remainder };
                let (left, right) = (self.evaluate_with(left, division)?, self.evaluate_with(right, division)?);
                return self.binary(operator, &left, &right, division, span);
            }
            _ => {
                let (name, arguments) = (self.names.quoted(name), counted(arguments.len(), "argument"));
                let hint = "built in are sin, cos, tan, arcsin, arccos, arctan, exp, log, sqrt, floor, ceiling, \
                            popcount, rotl, rotr, sizeof, pow and mod";
                return Err(span.error(format!("there is no function {name} of {arguments}"), hint));
            }
        };
        self.budget.spend(STEPS_PER_FUNCTION, span)?;
        let value = self.evaluate_with(&arguments[0], division.of_real_argument())?;
        let (of, argument) = self.as_float(&value, arguments[0].span)?;
        let result = of_real(&argument).and_then(|result| result.as_float(of.width));
        Ok(Value::Real(of, Rc::new(result.ok_or_else(|| not_finite(span))?)))
    }

    fn as_float(&mut self, value: &Value, span: Span) -> Located<(Scalar, Rc<Real>)> {
        let of = value.scalar().filter(|of| of.kind == Kind::Float).unwrap_or(Scalar::FLOAT);
        Ok((of, self.real_of(value, span)?))
    }

    /// The result is a `float`.
    fn rounded(&mut self, argument: &Expr, up: bool, division: Division) -> Located<Value> {
        let division = division.of_real_argument();
        let value = match &argument.kind {
            ExprKind::Chain(first, rest) if !up && let [before @ .., (Binary::Divide, divisor)] = &rest[..] => {
                let (a, b) = (self.chain(first, before, division)?, self.evaluate_with(divisor, division)?);
                // Under `floor`, the two meanings of a quotient agree unless it is negative.
                let is_negative = |value: &Value| matches!(value, Value::Word(_, x) if x.is_negative() == Test::TRUE);
                let meaning = if is_negative(&a) == is_negative(&b) { Division::Whole } else { Division::Ambiguous };
                self.binary(Binary::Divide, &a, &b, meaning, argument.span)?
            }
            _ => self.evaluate_with(argument, division)?,
        };
        let (of, real) = self.as_float(&value, argument.span)?;
        let value = real.for_decision(of.width);
        let whole = Real::ratio(if up { value.ceil() } else { value.floor() });
        Ok(Value::Real(of, Rc::new(whole.ok_or_else(|| not_finite(argument.span))?)))
    }

    fn bits_argument(&mut self, argument: &Expr) -> Located<(Scalar, Integer)> {
        let value = self.evaluate(argument)?;
        match self.number(&value, argument.span)? {
            Value::Word(of, integer) => Ok((of, integer)),
            other => Err(mismatch("bits or an integer", &other, argument.span)),
        }
    }

    fn popcount(&mut self, argument: &Expr) -> Located<Value> {
        let (of, integer) = self.bits_argument(argument)?;
        if of.digits().is_none() {
            readable(Scalar::UINT, &integer, argument.span)
                .map_err(|_| needs_width("a negative `popcount`", argument.span))?;
        }
        let digits: Vec<_> = integer.digits(of.digits().unwrap_or(integer.len())).collect();
        self.budget.spend_repeatedly(digits.len() as u64, argument.span)?;
        Ok(Value::Word(Scalar::UINT, self.logic.count_ones(&digits)))
    }

    fn rotated(&mut self, argument: &Expr, distance: &Expr, left: bool) -> Located<Value> {
        let ((of, integer), distance) = (self.bits_argument(argument)?, self.integer(distance)?);
        let width = of.digits().filter(|width| *width > 0).ok_or_else(|| needs_width("a rotation", argument.span))?;
        self.budget.spend_on_wires(width, argument.span)?;
        let first = usize::try_from(if left { -distance } else { distance }.rem_euclid(IBig::from(width))).unwrap_or(0);
        Ok(of.wrap(Integer::unsigned((0..width).map(|place| integer.digit((first + place) % width)))))
    }

    fn size_of(&mut self, argument: &Expr, dimension: Option<&Expr>) -> Located<Value> {
        if let Some(dimension) = dimension {
            self.position(dimension, 1)?;
        }
        match self.evaluate(argument)? {
            Value::Array(items) => Ok(Value::Word(Scalar::UINT, items.len().into())),
            Value::Qubits(wires) | Value::Bits(wires) => Ok(Value::Word(Scalar::UINT, wires.len().into())),
            other => Err(mismatch("an array or a register", &other, argument.span)),
        }
    }
}

pub fn needs_width(what: &str, span: Span) -> Box<crate::qasm::reader::diagnostic::Diagnostic> {
    span.error(format!("{what} needs a type with a width"), "declare or cast it as in `uint[8]`")
}
