//! Indices, slices, index sets and `++`.

use super::Interpreter;
use super::evaluate::mismatch;
use super::functions::needs_width;
use crate::qasm::reader::diagnostic::{Located, Span, shortened};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::limits;
use crate::qasm::reader::syntax::{Expr, Selector};
use crate::qasm::reader::value::{Kind, Scalar, Value, Wires};
use dashu_int::IBig;
use std::rc::Rc;

/// Places in a register, an array, or the digits of a number.
pub enum Places {
    One(usize),
    Run(std::ops::Range<usize>),
    List(Vec<usize>),
}

impl Places {
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (run, list) = match self {
            Places::One(place) => (*place..place + 1, &[][..]),
            Places::Run(run) => (run.clone(), &[][..]),
            Places::List(list) => (0..0, &list[..]),
        };
        run.chain(list.iter().copied())
    }

    fn of_wires(&self, wires: &Wires) -> Wires {
        match (self, wires) {
            (Places::One(place), _) => Wires::One(wires.at(*place)),
            (Places::Run(run), Wires::Run { .. }) => Wires::Run { start: wires.at(run.start), len: run.len() as u32 },
            _ => Wires::List(self.iter().map(|place| wires.at(place)).collect()),
        }
    }

    /// The part of the value that these places were found in.
    pub fn of(&self, value: &Value) -> Value {
        match (value, self) {
            (Value::Qubits(wires), _) => Value::Qubits(self.of_wires(wires)),
            (Value::Bits(wires), _) => Value::Bits(self.of_wires(wires)),
            (Value::Array(items), Places::One(place)) => items[*place].clone(),
            (Value::Array(items), _) => Value::Array(Rc::new(self.iter().map(|place| items[place].clone()).collect())),
            (Value::Word(_, bits), Places::One(place)) => {
                Value::Word(Scalar::BIT, Integer::unsigned([bits.digit(*place)]))
            }
            (Value::Word(_, bits), _) => Value::bit_string(self.iter().map(|place| bits.digit(place)).collect()),
            (Value::Real(..), _) => value.clone(),
        }
    }
}

/// How many values a range has, with both ends included.
pub fn range_len(first: &IBig, step: &IBig, last: &IBig) -> u64 {
    let distance = last - first;
    if &distance * step < IBig::ZERO { 0 } else { u64::try_from(distance / step + 1u8).unwrap_or(u64::MAX) }
}

impl Interpreter<'_> {
    pub(super) fn places_in(&mut self, value: &Value, selector: &Selector, span: Span) -> Located<Places> {
        let len = match value {
            Value::Qubits(wires) | Value::Bits(wires) => Some(wires.len()),
            Value::Array(items) => Some(items.len()),
            Value::Word(of, _) => of.digits(),
            Value::Real(..) => return Err(mismatch("a register, an array, or a type with bits", value, span)),
        };
        self.places(selector, len, span)
    }

    /// A negative index counts from the end, which an integer with no width does not have.
    pub(super) fn position(&mut self, index: &Expr, len: impl Into<Option<usize>>) -> Located<usize> {
        let (given, len) = (self.integer(index)?, len.into());
        if given < IBig::ZERO && len.is_none() {
            return Err(needs_width("a negative index", index.span));
        }
        let len = len.unwrap_or(limits::NUMBER_BITS);
        let place = if given < IBig::ZERO { usize::try_from(&given + len) } else { usize::try_from(&given) };
        place.ok().filter(|place| *place < len).ok_or_else(|| {
            let message = format!("index {} is out of range for a length of {len}", shortened(&given.to_string()));
            index.span.error(message, "indices start at 0, and a range such as [0:3] includes both ends")
        })
    }

    pub(super) fn step(&mut self, step: Option<&Expr>) -> Located<IBig> {
        let Some(expr) = step else { return Ok(IBig::ONE) };
        let step = self.integer(expr)?;
        if step.is_zero() {
            return Err(expr.span.error("the step of a range cannot be zero", "a range is [first:step:last]"));
        }
        Ok(step)
    }

    fn places(&mut self, selector: &Selector, len: Option<usize>, span: Span) -> Located<Places> {
        let (first, step, last) = match selector {
            Selector::One(index) => return self.position(index, len).map(Places::One),
            Selector::Set(indices) if indices.is_empty() => {
                return Err(span.error("this index set is empty", "list an index"));
            }
            Selector::Set(indices) => {
                self.budget.spend_repeatedly(indices.len() as u64, span)?;
                return indices.iter().map(|index| self.position(index, len)).collect::<Located<_>>().map(Places::List);
            }
            Selector::Range { first, step, last } => (first, self.step(step.as_ref())?, last),
        };
        let (low, high) = (Some(0), len.map(|len| len.saturating_sub(1)));
        let (from, to) = if step > IBig::ZERO { (low, high) } else { (high, low) };
        let mut end = |given: &Option<Expr>, default: Option<usize>| match given {
            Some(index) => self.position(index, len),
            None => default.ok_or_else(|| needs_width("an open slice", span)),
        };
        let (from, to) = (end(first, from)?, end(last, to)?);
        let count = range_len(&from.into(), &step, &to.into()) as usize;
        if count == 0 || len == Some(0) {
            return Err(span.error("this slice is empty", "a range is [first:last] or [first:step:last]"));
        }
        self.budget.spend_on_wires(count, span)?;
        Ok(match isize::try_from(step) {
            Ok(1) | Err(_) => Places::Run(from..from + count),
            Ok(step) => Places::List((0..count as isize).map(|i| from.wrapping_add_signed(i * step)).collect()),
        })
    }

    /// The left operand gets the lower indices.
    pub(super) fn join(&mut self, left: &Value, right: &Value, span: Span) -> Located<Value> {
        let joined = |a: &Wires, b: &Wires| Wires::List(a.iter().chain(b.iter()).collect());
        match (left, right, [left, right].map(|value| value.scalar().filter(|of| of.kind == Kind::Bit))) {
            (Value::Qubits(a), Value::Qubits(b), _) => {
                self.check_join(a.len() + b.len(), span).map(|()| Value::Qubits(joined(a, b)))
            }
            (Value::Bits(a), Value::Bits(b), _) => {
                self.check_join(a.len() + b.len(), span).map(|()| Value::Bits(joined(a, b)))
            }
            (Value::Array(a), Value::Array(b), _) => {
                self.check_join(a.len() + b.len(), span).map(|()| Value::Array(Rc::new([&a[..], b].concat())))
            }
            (_, _, [Some(a), Some(b)]) => {
                let [low, high] = [a, b].map(|of| of.width.unwrap_or(1));
                self.check_value_bits(low + high, span)?;
                let (a, b) = (self.pattern(left, a, span)?, self.pattern(right, b, span)?);
                Ok(Value::bit_string(a.digits(low).chain(b.digits(high)).collect()))
            }
            _ => Err(span.error("`++` joins qubits to qubits, bits to bits, or arrays to arrays", "check both sides")),
        }
    }

    fn check_join(&mut self, len: usize, span: Span) -> Located<()> {
        if len > limits::QUBITS {
            let message = format!("this is longer than the limit of {} for a joined register", limits::QUBITS);
            return Err(span.error(message, "join each register only once"));
        }
        self.budget.spend_repeatedly(len as u64 / 2, span)
    }
}
