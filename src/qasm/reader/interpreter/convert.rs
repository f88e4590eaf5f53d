//! Casts between types, and reading a value as a number.

use super::Interpreter;
use super::evaluate::mismatch;
use super::scope::Shape;
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span, counted};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::limits::DECIMALS;
use crate::qasm::reader::logic::Test;
use crate::qasm::reader::real::{Real, round_to_even};
use crate::qasm::reader::value::{Kind, Scalar, Value, Wires};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::rc::Rc;

pub fn not_finite(span: Span) -> Box<Diagnostic> {
    let hint = format!("check each function's domain; reals reach 1.8e308, and must stay right to {DECIMALS} decimals");
    span.error("this has no finite real value that can be worked out", hint)
}

/// A `uint` with no width is right modulo any power of two, so it may pass below zero on the way. Its value there would
/// depend on the width, so it cannot be read.
pub fn readable(of: Scalar, integer: &Integer, span: Span) -> Located<()> {
    if of != Scalar::UINT || integer.is_negative() == Test::FALSE {
        return Ok(());
    }
    let hint = "declare it as `int`, or give it a width to wrap around at, as in `uint[8]`";
    Err(span.error("this `uint` has no width, so it has no value below zero", hint))
}

fn no_cast(from: Scalar, to: Scalar, span: Span) -> Box<Diagnostic> {
    let hint = "`bit[n]` converts to and from `int[n]`, `uint[n]` and `angle[n]` of the same n; slice it to fit";
    span.error(format!("there is no cast from {from} to {to}"), hint)
}

impl Interpreter<'_> {
    /// A [`Value::Word`] or a [`Value::Real`].
    pub(super) fn number(&mut self, value: &Value, span: Span) -> Located<Value> {
        match (value, value.scalar()) {
            (Value::Bits(bits), Some(of)) => Ok(Value::Word(of, self.read_bits(bits, span)?)),
            (_, Some(_)) => Ok(value.clone()),
            (_, None) => Err(mismatch("a number", value, span)),
        }
    }

    pub(super) fn truth(&mut self, value: &Value, span: Span) -> Located<Test> {
        Ok(match self.number(value, span)? {
            Value::Word(_, integer) => !self.logic.equal(&integer, &0.into()),
            other => Test::Known(!self.real_of(&other, span)?.is_zero()),
        })
    }

    /// The mathematical value; for an angle, in radians.
    pub(super) fn real_of(&mut self, value: &Value, span: Span) -> Located<Rc<Real>> {
        match self.number(value, span)? {
            Value::Real(_, real) => Ok(real),
            Value::Word(Scalar { kind: Kind::Angle, width: Some(width) }, Integer::Known(steps)) => {
                Ok(Rc::new(Real::pi(RBig::from_parts(steps, UBig::ONE << (width - 1)))))
            }
            Value::Word(of, Integer::Known(integer)) => {
                readable(of, &integer.clone().into(), span)?;
                Real::ratio(integer)
                    .map(Rc::new)
                    .ok_or_else(|| span.error("this number is too large", "reals reach 1.8e308"))
            }
            _ => Err(span.error(
                "a real number or a gate's angle that depends on measured bits is not supported",
                "apply one gate for each bit, under `if`",
            )),
        }
    }

    /// An integer that is known while reading. A real number counts if it is whole.
    pub(super) fn integer_of(&mut self, value: &Value, span: Span) -> Located<IBig> {
        match self.number(value, span)? {
            Value::Word(of, integer @ Integer::Known(_)) if of.kind != Kind::Angle => {
                readable(of, &integer, span)?;
                Ok(integer.known().cloned().unwrap_or_default())
            }
            Value::Real(of, real) if of.kind == Kind::Float && real.settled().is_int() => Ok(real.settled().trunc()),
            other => Err(mismatch("an integer", &other, span)),
        }
    }

    pub(super) fn convert(&mut self, value: Value, shape: Shape, span: Span) -> Located<Value> {
        let Some(len) = shape.array else { return self.cast(&value, shape.item, span) };
        let items = match &value {
            Value::Array(items) if items.len() == len => items,
            _ => return Err(mismatch(&format!("an array of {}", counted(len, "item")), &value, span)),
        };
        self.budget.spend_repeatedly(len as u64, span)?;
        let items = items.iter().map(|item| self.cast(item, shape.item, span));
        Ok(Value::Array(Rc::new(items.collect::<Located<_>>()?)))
    }

    pub(super) fn cast(&mut self, value: &Value, to: Scalar, span: Span) -> Located<Value> {
        match (to.kind, value) {
            (Kind::Qubit, Value::Qubits(qubits)) if qubits.len() == to.width.unwrap_or(1) => {
                Ok(Value::Qubits(if to.width.is_some() { qubits.clone() } else { Wires::One(qubits.at(0)) }))
            }
            (Kind::Qubit, _) => Err(mismatch(&counted(to.width.unwrap_or(1), "qubit"), value, span)),
            (Kind::Bool, _) => self.truth(value, span).map(Value::from),
            (Kind::Bit, _) => Ok(Value::Word(to, self.pattern(value, to, span)?)),
            (Kind::Int | Kind::Uint, _) => self.cast_to_integer(value, to, span),
            (Kind::Float, _) => {
                let rounded = self.real_of(value, span)?.as_float(to.width).ok_or_else(|| not_finite(span))?;
                Ok(Value::Real(to, Rc::new(rounded)))
            }
            (Kind::Angle, _) => self.cast_to_angle(value, to, span),
        }
    }

    /// The digits of a value as a `bit` or a `bit[n]`. An integer of another width must fit.
    pub(super) fn pattern(&mut self, value: &Value, to: Scalar, span: Span) -> Located<Integer> {
        let width = to.width.unwrap_or(1);
        self.check_value_bits(width, span)?;
        match self.number(value, span)? {
            Value::Word(from, digits) if from.digits() == Some(width) => Ok(digits.wrapped(width, false)),
            Value::Word(from @ Scalar { kind: Kind::Bit | Kind::Angle, width: Some(_) }, _) | Value::Real(from, _) => {
                Err(no_cast(from, to, span))
            }
            Value::Word(_, digits) if digits.fits(width) => Ok(digits),
            _ => {
                let hint = format!("use more bits, or wrap it around with `uint[{width}](…)`");
                Err(span.error(format!("this does not fit in {}", counted(width, "bit")), hint))
            }
        }
    }

    fn cast_to_integer(&mut self, value: &Value, to: Scalar, span: Span) -> Located<Value> {
        match self.number(value, span)? {
            Value::Real(from, real) if from.kind == Kind::Float => {
                Ok(to.wrap(real.for_decision(from.width).trunc().into()))
            }
            Value::Word(from, _) if from.kind == Kind::Bit && to.width.is_some() && from.width > to.width => {
                Err(no_cast(from, to, span))
            }
            Value::Word(from, integer) if from.kind != Kind::Angle => Ok(to.wrap(integer)),
            angle => Err(no_cast(angle.scalar().unwrap_or(to), to, span)),
        }
    }

    fn cast_to_angle(&mut self, value: &Value, to: Scalar, span: Span) -> Located<Value> {
        let value = self.number(value, span)?;
        match (&value, to.width) {
            (Value::Word(Scalar { kind: Kind::Angle, width: Some(from) }, steps), Some(width)) => {
                Ok(to.wrap(self.rescaled(steps, *from, width)))
            }
            (Value::Word(from @ Scalar { kind: Kind::Bit, width: Some(1..) }, digits), _)
                if to.width.is_none() || to.width == from.width =>
            {
                self.cast_to_angle(&Value::Word(Scalar { kind: Kind::Angle, ..*from }, digits.clone()), to, span)
            }
            // An integer with a width could stand for its bits as well as for radians.
            (Value::Word(from, _), _) if from.kind != Kind::Angle && from.digits().is_some() => {
                Err(no_cast(*from, to, span))
            }
            _ => {
                let (radians, from) = (self.real_of(&value, span)?, value.scalar().filter(|of| of.kind == Kind::Float));
                nearest_angle(&radians, from.and_then(|of| of.width), to).ok_or_else(|| not_finite(span))
            }
        }
    }

    /// An angle in units of 2π/2^`to`. It is rounded to the nearest, and in a tie to the even one.
    fn rescaled(&mut self, steps: &Integer, from: usize, to: usize) -> Integer {
        let Some(lost) = from.checked_sub(to).filter(|lost| *lost > 0) else { return steps.shifted_left(to - from) };
        let nearly_half = self.logic.sum(steps, &((IBig::ONE << (lost - 1)) - 1u8).into());
        self.logic.sum(&nearly_half, &Integer::unsigned([steps.digit(lost)])).shifted_right(lost)
    }
}

/// A `float[n]` is taken modulo the 2π of its own precision, as the specification says.
fn nearest_angle(radians: &Real, float_width: Option<usize>, to: Scalar) -> Option<Value> {
    let turn = Real::pi(2);
    let Some(width) = to.width else { return Some(Value::Real(to, Rc::new(radians.remainder(&turn, RBig::floor)?))) };
    let turns = radians.over(&turn.as_float(float_width)?)?.as_float(float_width)?;
    turns.is_precise(1.0).then(|| to.wrap(round_to_even(&(turns.settled() * RBig::from(UBig::ONE << width))).into()))
}
