//! Operators, and the type of each result.

use super::Interpreter;
use super::convert::{not_finite, readable};
use super::evaluate::Division;
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::limits::{NUMBER_BITS, VALUE_BITS};
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::syntax::{Binary, Unary};
use crate::qasm::reader::value::{Kind, Scalar, Value};
use Binary::*;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::rc::Rc;

/// The type in which two integers are added, multiplied, divided or compared: the wider, where no width is the widest.
/// Bits and truth values count as `int`, and so does a signed type that cannot hold its unsigned partner.
fn common_integer(a: Scalar, b: Scalar) -> Scalar {
    let [a, b] = [a, b].map(|of| if matches!(of.kind, Kind::Bit | Kind::Bool) { Scalar::INT } else { of });
    let rank = |of: &Scalar| (of.width.unwrap_or(usize::MAX), of.kind == Kind::Uint);
    let wider = std::cmp::max_by_key(a, b, rank);
    if a.kind != b.kind && wider.kind == Kind::Uint && wider.width.is_some() { Scalar::INT } else { wider }
}

/// A literal in `&`, `|` or `^` takes the other operand's type if it fits. No other value may decide a type, or the result
/// would depend on whether that value is known or measured.
pub(super) fn literal_beside(literal: Value, other: &Value) -> Value {
    let other = other.scalar().filter(|of| matches!(of.kind, Kind::Bit | Kind::Int | Kind::Uint));
    match (&literal, other) {
        (Value::Word(Scalar { width: None, kind: Kind::Int }, x), Some(of @ Scalar { width: Some(width), .. }))
            if x.fits(width) || x.complement().fits(width) =>
        {
            of.wrap(x.clone())
        }
        _ => literal,
    }
}

/// The type of `a & b`, `a | b` or `a ^ b`.
fn common_pattern(a: Scalar, b: Scalar) -> Scalar {
    match (a.digits(), b.digits()) {
        (Some(first), Some(second)) if a.kind != Kind::Int && b.kind != Kind::Int => {
            if first >= second {
                a
            } else {
                b
            }
        }
        _ => common_integer(a, b),
    }
}

/// A `float` with no width is a `float[64]` beside one that has a width.
fn common_float(a: Scalar, b: Scalar) -> Scalar {
    let widths = [a, b].map(|of| (of.kind == Kind::Float).then_some(of.width));
    let is_sized = widths.iter().any(|width| matches!(width, Some(Some(_))));
    Scalar {
        kind: Kind::Float,
        width: widths.iter().flatten().map(|width| width.unwrap_or(64)).max().filter(|_| is_sized),
    }
}

fn may_be_negative(of: Scalar, integer: &Integer) -> bool {
    of.kind == Kind::Int && integer.is_negative() != Test::FALSE
}

fn is_comparison(operator: Binary) -> bool {
    matches!(operator, Equal | Unequal | Less | AtMost | Greater | AtLeast)
}

impl Interpreter<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: &Value, span: Span) -> Located<Value> {
        self.budget.spend(1, span)?;
        match (operator, self.number(operand, span)?) {
            (Unary::Not, value) => Ok((!self.truth(&value, span)?).into()),
            (Unary::Minus, Value::Real(of, real)) if of.kind == Kind::Float => {
                Ok(Value::Real(of, Rc::new(real.negated())))
            }
            (Unary::Minus, Value::Real(of, real)) => self.cast(&real.negated().into(), of, span),
            (Unary::Minus, Value::Word(of, integer)) => {
                let of = if of.width.is_some() && of.kind != Kind::Bit { of } else { Scalar::INT };
                Ok(of.wrap(self.logic.difference(&0.into(), &integer)))
            }
            (Unary::Complement, Value::Word(of, integer)) => Ok(of.wrap(integer.complement())),
            (_, other) => Err(span.error(format!("`~` does not apply to {}", other.description()), "it needs bits")),
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        left: &Value,
        right: &Value,
        division: Division,
        span: Span,
    ) -> Located<Value> {
        let nodes = self.logic.len();
        let result = match operator {
            Join => self.join(left, right, span)?,
            And | Or => {
                let (a, b) = (self.truth(left, span)?, self.truth(right, span)?);
                if operator == And { self.logic.and(a, b) } else { self.logic.or(a, b) }.into()
            }
            _ => match (self.number(left, span)?, self.number(right, span)?) {
                (Value::Word(a, x), Value::Word(b, y)) if a.kind != Kind::Angle && b.kind != Kind::Angle => {
                    self.on_integers(operator, (a, &x), (b, &y), division, span)?
                }
                (left, right) => self.on_angles_or_reals(operator, &left, &right, division, span)?,
            },
        };
        self.budget.spend((self.logic.len() - nodes) as u64, span)?;
        Ok(result)
    }

    fn on_integers(
        &mut self,
        operator: Binary,
        (a, x): (Scalar, &Integer),
        (b, y): (Scalar, &Integer),
        division: Division,
        span: Span,
    ) -> Located<Value> {
        let of = match operator {
            Xor if division != Division::Whole => return Err(caret_in_angle(span)),
            BitAnd | BitOr | Xor => common_pattern(a, b),
            ShiftLeft if a.width.is_none() && a.digits().is_some() => {
                let hint = "widen it first, as in `uint[2](b) << 1`";
                return Err(span.error("`<<` on a single bit is ambiguous: is the result one bit, or a number?", hint));
            }
            ShiftLeft | ShiftRight => a,
            // Neither type wraps, so this changes no value. It only allows a result below zero.
            _ if common_integer(a, b) == Scalar::UINT && (may_be_negative(a, x) || may_be_negative(b, y)) => {
                Scalar::INT
            }
            _ => common_integer(a, b),
        };
        // Sums, products and bitwise operations are right modulo any power of two. The others read the value.
        if !matches!(operator, Add | Subtract | Multiply | BitAnd | BitOr | Xor | ShiftLeft | Power) {
            readable(of, x, span)?;
        }
        if !matches!(operator, Add | Subtract | Multiply | BitAnd | BitOr | Xor) {
            readable(if matches!(operator, ShiftLeft | ShiftRight | Power) { b } else { of }, y, span)?;
        }
        let is_fraction = match (operator, x.known(), y.known()) {
            (Divide, Some(x), Some(y)) => division != Division::Whole && !y.is_zero() && !(x % y).is_zero(),
            (Power, _, Some(exponent)) => *exponent < IBig::ZERO,
            _ => false,
        };
        if is_fraction && (operator == Power || self.divides_exactly(division, span)?) {
            return self.on_reals(operator, &Value::Word(a, x.clone()), &Value::Word(b, y.clone()), span);
        }
        self.on_patterns(operator, of, x, y, span)
    }

    /// What `/` does with integers that do not divide: whether it gives the fraction.
    fn divides_exactly(&mut self, division: Division, span: Span) -> Located<bool> {
        if division == Division::Ambiguous {
            let hint = "write `float(a) / b` for the fraction, or `int(a / b)` to round it towards zero";
            return Err(span.error("dividing these integers where a real number is wanted is ambiguous", hint));
        }
        if division == Division::Exact && !self.dialect.version_two {
            self.note(
                "a quotient of integers such as 1/2 in a gate's angle or exponent is taken as a fraction, as in Qiskit, \
                 where the specification rounds it; write 1.0/2 to be sure",
            );
        }
        Ok(division == Division::Exact)
    }

    /// The operation on integers, wrapped around to the type `of`.
    fn on_patterns(&mut self, operator: Binary, of: Scalar, x: &Integer, y: &Integer, span: Span) -> Located<Value> {
        let is_measured = x.known().is_none() || y.known().is_none();
        if is_measured && matches!(operator, Multiply | Divide | Remainder) && x.len() * y.len() > VALUE_BITS {
            let message =
                format!("`{}` on measured bits is past the limit of {VALUE_BITS} pairs of bits", operator.text());
            return Err(span.error(message, "use narrower types"));
        }
        let unsupported = |what: &str| {
            let message = format!("{what} that depends on measured bits is not supported");
            span.error(message, "test the bits with `if` or `switch`, and use a constant in each case")
        };
        let logic = &mut self.logic;
        let result = match (operator, y.known()) {
            (Equal, _) => return Ok(logic.equal(x, y).into()),
            (Unequal, _) => return Ok((!logic.equal(x, y)).into()),
            (Less, _) => return Ok(logic.less(x, y).into()),
            (Greater, _) => return Ok(logic.less(y, x).into()),
            (AtMost, _) => return Ok((!logic.less(y, x)).into()),
            (AtLeast, _) => return Ok((!logic.less(x, y)).into()),
            (Add, _) => logic.sum(x, y),
            (Subtract, _) => logic.difference(x, y),
            (Multiply, _) => logic.product(x, y),
            (BitAnd, _) => logic.bit_and(x, y),
            (BitOr, _) => logic.bit_or(x, y),
            (Xor, _) => logic.bit_xor(x, y),
            (Divide | Remainder, None) => return Err(unsupported("a divisor")),
            (Divide | Remainder, Some(divisor)) if divisor.is_zero() => return Err(division_by_zero(span)),
            (Divide | Remainder, Some(divisor)) => {
                logic.divided(x, divisor)[usize::from(operator == Remainder)].clone()
            }
            (ShiftLeft | ShiftRight, None) => return Err(unsupported("the distance of a shift")),
            (ShiftLeft | ShiftRight, Some(places)) if *places < IBig::ZERO => {
                return Err(span.error("the distance of a shift cannot be negative", "shift the other way"));
            }
            (ShiftLeft | ShiftRight, Some(places)) => {
                let places = usize::try_from(places).unwrap_or(usize::MAX);
                match operator {
                    ShiftLeft => x.shifted_left(places.min(of.width.unwrap_or(NUMBER_BITS + 1))),
                    _ => x.shifted_right(places),
                }
            }
            (_, exponent) => {
                let (base, exponent) = x.known().zip(exponent).ok_or_else(|| unsupported("a power"))?;
                power(base, exponent, of).ok_or_else(|| too_large(span))?
            }
        };
        if of.width.is_none() && !result.is_bounded() { Err(too_large(span)) } else { Ok(of.wrap(result)) }
    }

    /// Angles wrap around in sums, and in products with integers. Beside a `float` in a product they are real numbers.
    fn on_angles_or_reals(
        &mut self,
        operator: Binary,
        left: &Value,
        right: &Value,
        division: Division,
        span: Span,
    ) -> Located<Value> {
        let [a, b] = [left, right].map(|value| value.scalar().unwrap_or(Scalar::FLOAT));
        let angles = [a, b].into_iter().filter(|of| of.kind == Kind::Angle);
        let Some(of) = angles.max_by_key(|of| of.width.unwrap_or(usize::MAX)) else {
            if operator == Xor && division != Division::Whole {
                return Err(caret_in_angle(span));
            }
            if matches!(operator, BitAnd | BitOr | Xor | ShiftLeft | ShiftRight) {
                let (x, y) = (self.integer_of(left, span)?, self.integer_of(right, span)?);
                let of = if matches!(left, Value::Word(..)) && operator.precedence() > Less.precedence() {
                    a
                } else {
                    Scalar::INT
                };
                return self.on_patterns(operator, of, &x.into(), &y.into(), span);
            }
            return self.on_reals(operator, left, right, span);
        };
        let is_integer = |of: Scalar| !matches!(of.kind, Kind::Angle | Kind::Float);
        let (both, scales) = (a.kind == b.kind, a.kind == Kind::Angle && is_integer(b));
        let (left, right, result) = match operator {
            Multiply if is_integer(a) => (right.clone(), left.clone(), of),
            Multiply | Divide | ShiftLeft | ShiftRight if scales => (left.clone(), right.clone(), of),
            Multiply | Power => return self.on_reals(operator, left, right, span),
            Divide | Remainder if !both && !is_integer(a) => return self.on_reals(operator, left, right, span),
            Divide | Remainder | BitAnd | BitOr | Xor if !both => return Err(not_for(operator, a, b, span)),
            ShiftLeft | ShiftRight => return Err(not_for(operator, a, b, span)),
            _ => {
                let result = if operator == Divide { Scalar { kind: Kind::Uint, ..of } } else { of };
                (self.cast(left, of, span)?, self.cast(right, of, span)?, result)
            }
        };
        if let (Value::Word(_, x), Value::Word(factor, y)) = (&left, &right) {
            if operator != Multiply {
                readable(if factor.kind == Kind::Int { Scalar::UINT } else { *factor }, y, span).map_err(|_| {
                    span.error("an angle cannot be divided or shifted by a negative number", "negate the result")
                })?;
            }
            return self.on_patterns(operator, result, x, y, span);
        }
        if matches!(operator, BitAnd | BitOr | Xor | ShiftLeft | ShiftRight) {
            return Err(not_for(operator, a, b, span));
        }
        let value = self.on_reals(operator, &left, &right, span)?;
        if is_comparison(operator) { Ok(value) } else { self.cast(&value, result, span) }
    }

    fn on_reals(&mut self, operator: Binary, left: &Value, right: &Value, span: Span) -> Located<Value> {
        let of = common_float(left.scalar().unwrap_or(Scalar::FLOAT), right.scalar().unwrap_or(Scalar::FLOAT));
        let mut operand = |value: &Value| match of.width {
            None => self.real_of(value, span),
            Some(_) => self.real_of(value, span)?.as_float(of.width).map(Rc::new).ok_or_else(|| not_finite(span)),
        };
        let (a, b) = (operand(left)?, operand(right)?);
        let order = || a.for_decision(of.width).cmp(&b.for_decision(of.width));
        let holds = |holds: bool| Ok(Test::Known(holds).into());
        let result = match operator {
            Equal => return holds(order().is_eq()),
            Unequal => return holds(order().is_ne()),
            Less => return holds(order().is_lt()),
            AtMost => return holds(order().is_le()),
            Greater => return holds(order().is_gt()),
            AtLeast => return holds(order().is_ge()),
            Add => a.plus(&b),
            Subtract => a.minus(&b),
            Multiply => a.times(&b),
            Divide | Remainder if b.is_zero() => return Err(division_by_zero(span)),
            Divide => a.over(&b),
            Remainder => a.remainder(&b, RBig::trunc),
            _ => a.power(&b),
        };
        let result = if of.width.is_some() { result.and_then(|real| real.as_float(of.width)) } else { result };
        Ok(Value::Real(of, Rc::new(result.ok_or_else(|| not_finite(span))?)))
    }
}

/// By squaring, wrapped around at each step.
fn power(base: &IBig, exponent: &IBig, of: Scalar) -> Option<Integer> {
    (0..exponent.unsigned_abs().bit_len()).rev().try_fold(Integer::from(1), |power, place| {
        let power = power.known()?;
        let next = Integer::from(if exponent.bit(place) { power * power * base } else { power * power });
        match of.width {
            Some(width) => Some(next.wrapped(width, false)),
            None => next.is_bounded().then_some(next),
        }
    })
}

fn too_large(span: Span) -> Box<Diagnostic> {
    span.error(format!("this is past the limit of {NUMBER_BITS} bits for an integer"), "check the exponent or shift")
}

fn division_by_zero(span: Span) -> Box<Diagnostic> {
    span.error("division by zero", "check the divisor")
}

fn caret_in_angle(span: Span) -> Box<Diagnostic> {
    span.error("`^` is exclusive or in OpenQASM 3", "write a power as `2 ** k`, and an exclusive or as `int(a ^ b)`")
}

fn not_for(operator: Binary, left: Scalar, right: Scalar, span: Span) -> Box<Diagnostic> {
    span.error(format!("`{}` does not apply to {left} and {right}", operator.text()), "cast one of them")
}
