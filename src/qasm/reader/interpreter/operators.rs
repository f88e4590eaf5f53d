//! Operators on integers, reals and measured bits.

use super::Interpreter;
use super::evaluate::{Division, mismatch, too_complex};
use crate::qasm::reader::condition::{Test, digit_pairs};
use crate::qasm::reader::diagnostic::{Diagnostic, Located, Span};
use crate::qasm::reader::limits::{NESTING, NUMBER_BITS};
use crate::qasm::reader::number::{Real, bounded};
use crate::qasm::reader::syntax::{Binary, Unary};
use crate::qasm::reader::value::Value;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::cmp::Ordering;

impl Interpreter<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: &Value, span: Span) -> Located<Value> {
        self.budget.spend(1, span)?;
        match (operator, operand) {
            (Unary::Not, _) => Ok(self.truth(operand, span)?.negated().into()),
            (Unary::Minus, Value::Real(real)) => Ok(real.negated().into()),
            (Unary::Minus, _) => Ok(Value::Int(-operand.integer().ok_or_else(|| mismatch("a number", operand, span))?)),
            (Unary::Complement, Value::Int(integer)) => Ok(Value::Int(!integer)),
            (Unary::Complement, _) => Ok(Value::Tests(self.tests(operand, span)?.iter().map(Test::negated).collect())),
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
        use Binary::*;
        let is_bitwise = matches!(operator, BitAnd | BitOr | Xor | ShiftLeft | ShiftRight);
        let result = match (operator, left, right) {
            (Join, ..) => return self.join(left, right, span),
            (And, ..) => Test::all([self.truth(left, span)?, self.truth(right, span)?]).into(),
            (Or, ..) => Test::any([self.truth(left, span)?, self.truth(right, span)?]).into(),
            _ if left.is_measured() || right.is_measured() => self.on_bits(operator, left, right, span)?,
            (_, Value::Tests(_), _) if is_bitwise => self.on_bits(operator, left, right, span)?,
            (_, Value::Real(_), _) | (_, _, Value::Real(_)) => on_reals(operator, left, right, span)?,
            _ => {
                let integer = |value: &Value| value.integer().ok_or_else(|| mismatch("a number", value, span));
                on_integers(operator, integer(left)?, integer(right)?, division, span)?
            }
        };
        if let Value::Tests(tests) = &result {
            self.check_tests(tests, span)?;
        }
        Ok(result)
    }

    fn on_bits(&mut self, operator: Binary, left: &Value, right: &Value, span: Span) -> Located<Value> {
        use Binary::*;
        let (a, b) = (self.tests(left, span)?, self.tests(right, span)?);
        let less = |a: &[Test], b: &[Test]| Test::less(a, b, NESTING).ok_or_else(|| too_complex(span));
        let each = |join: fn(Test, Test) -> Test| Value::Tests(digit_pairs(&a, &b).map(|(a, b)| join(a, b)).collect());
        Ok(match operator {
            Equal => Test::equal(&a, &b).into(),
            Unequal => Test::equal(&a, &b).negated().into(),
            Less => less(&a, &b)?.into(),
            Greater => less(&b, &a)?.into(),
            AtMost => less(&b, &a)?.negated().into(),
            AtLeast => less(&a, &b)?.negated().into(),
            BitAnd => each(|a, b| Test::all([a, b])),
            BitOr => each(|a, b| Test::any([a, b])),
            Xor => each(|a, b| a.differs_from(&b)),
            ShiftLeft | ShiftRight => {
                let places = right.integer().ok_or_else(|| mismatch("an integer", right, span))?;
                let places = usize::try_from(places).unwrap_or(usize::MAX);
                let source =
                    |at: usize| if operator == ShiftLeft { at.checked_sub(places) } else { at.checked_add(places) };
                let digit = |at| source(at).and_then(|at| a.get(at).cloned()).unwrap_or(Test::Known(false));
                Value::Tests((0..a.len()).map(digit).collect())
            }
            _ => {
                let message = format!("`{}` on measured bits is not supported", operator.text());
                return Err(span.error(message, "measured bits can be compared, and combined with logic operators"));
            }
        })
    }
}

fn comparison(operator: Binary, order: Ordering) -> Option<Value> {
    let holds = match operator {
        Binary::Equal => order.is_eq(),
        Binary::Unequal => order.is_ne(),
        Binary::Less => order.is_lt(),
        Binary::AtMost => order.is_le(),
        Binary::Greater => order.is_gt(),
        Binary::AtLeast => order.is_ge(),
        _ => return None,
    };
    Some(Test::Known(holds).into())
}

fn division_by_zero(span: Span) -> Box<Diagnostic> {
    span.error("division by zero", "check the divisor")
}

fn on_integers(operator: Binary, a: IBig, b: IBig, division: Division, span: Span) -> Located<Value> {
    use Binary::*;
    let as_reals = |a, b| on_reals(operator, &Value::Int(a), &Value::Int(b), span);
    let small = usize::try_from(&b).ok();
    let result = match operator {
        Add => Some(a + b),
        Subtract => Some(a - b),
        Multiply => Some(a * b),
        Divide | Remainder if b.is_zero() => return Err(division_by_zero(span)),
        Divide if division == Division::Whole || (&a % &b).is_zero() => Some(a / b),
        Divide if division == Division::Exact => return as_reals(a, b),
        Divide => {
            let hint = "write `float(a) / b` for the fraction, or `int(a / b)` to round it towards zero";
            return Err(span.error("dividing these integers inside an angle is ambiguous", hint));
        }
        Remainder => Some(a % b),
        Power if b < IBig::ZERO => return as_reals(a, b),
        Power => {
            let doublings = (&a).unsigned_abs().bit_len().saturating_sub(1);
            // Powers of 0, 1 and −1 depend only on whether the exponent is zero, odd or even.
            let count = if doublings == 0 && !b.is_zero() { Some(2 - usize::from(b.bit(0))) } else { small };
            count.filter(|count| count.saturating_mul(doublings) <= NUMBER_BITS).map(|count| a.pow(count))
        }
        BitAnd => Some(a & b),
        BitOr => Some(a | b),
        Xor if division != Division::Whole => return Err(caret_in_angle(span)),
        Xor => Some(a ^ b),
        ShiftLeft => small.filter(|places| *places <= NUMBER_BITS).map(|places| a << places),
        ShiftRight => small.map(|places| a >> places.min(NUMBER_BITS + 1)),
        _ => return comparison(operator, a.cmp(&b)).ok_or_else(|| not_for_numbers(operator, span)),
    };
    result.and_then(bounded).map(Value::Int).ok_or_else(|| {
        span.error(
            format!("this is past the limit of {NUMBER_BITS} bits for an integer"),
            "check the exponent or shift",
        )
    })
}

fn on_reals(operator: Binary, left: &Value, right: &Value, span: Span) -> Located<Value> {
    use Binary::*;
    let not_finite = || span.error("this has no finite real value", "reals reach 1.8e308; check the operands");
    let real = |value: &Value| match value {
        Value::Int(_) => value.real().ok_or_else(not_finite),
        _ => value.real().ok_or_else(|| mismatch("a number", value, span)),
    };
    let (a, b) = (real(left)?, real(right)?);
    let result: Option<Real> = match operator {
        Add => a.plus(&b),
        Subtract => a.plus(&b.negated()),
        Multiply => a.times(&b),
        Divide | Remainder if b.is_zero() => return Err(division_by_zero(span)),
        Divide => a.over(&b),
        Remainder => a.remainder(&b, RBig::trunc),
        Power => a.power(&b),
        Xor => return Err(caret_in_angle(span)),
        _ => return comparison(operator, a.compare(&b)).ok_or_else(|| not_for_numbers(operator, span)),
    };
    result.map(Value::from).ok_or_else(not_finite)
}

fn caret_in_angle(span: Span) -> Box<Diagnostic> {
    span.error("`^` is exclusive or in OpenQASM 3", "write a power as `2 ** k`, and an exclusive or as `int(a ^ b)`")
}

fn not_for_numbers(operator: Binary, span: Span) -> Box<Diagnostic> {
    span.error(format!("`{}` does not apply to these numbers", operator.text()), "use it on integers or bits")
}
