//! Indices, slices, index sets and `++`.

use super::Interpreter;
use super::evaluate::mismatch;
use crate::qasm::reader::condition::Test;
use crate::qasm::reader::diagnostic::{Located, Span, shortened};
use crate::qasm::reader::limits;
use crate::qasm::reader::syntax::{Expr, ExprKind, Selector};
use crate::qasm::reader::value::{Value, Wires};
use dashu_base::BitTest;
use dashu_int::IBig;
use std::rc::Rc;

/// Places in a register or an array.
enum Places {
    One(usize),
    Run(std::ops::Range<usize>),
    List(Vec<usize>),
}

impl Places {
    fn pick<T, C: FromIterator<T>>(self, item: impl Fn(usize) -> T) -> C {
        match self {
            Places::One(place) => [item(place)].into_iter().collect(),
            Places::Run(run) => run.map(item).collect(),
            Places::List(list) => list.into_iter().map(item).collect(),
        }
    }

    fn of_wires(self, wires: &Wires) -> Wires {
        match (self, wires) {
            (Places::One(place), _) => Wires::One(wires.at(place)),
            (Places::Run(run), Wires::Run { .. }) => Wires::Run { start: wires.at(run.start), len: run.len() as u32 },
            (places, _) => Wires::List(places.pick(|place| wires.at(place))),
        }
    }
}

/// How many values a range has, with both ends included.
pub fn range_len(first: &IBig, step: &IBig, last: &IBig) -> u64 {
    let distance = last - first;
    if &distance * step < IBig::ZERO { 0 } else { u64::try_from(distance / step + 1u8).unwrap_or(u64::MAX) }
}

impl Interpreter<'_> {
    pub(super) fn index(&mut self, base: &Expr, selector: &Selector, span: Span) -> Located<Value> {
        Ok(match self.evaluate(base)? {
            Value::Qubits(wires) => Value::Qubits(self.places(selector, wires.len(), span)?.of_wires(&wires)),
            Value::Bits(wires) => Value::Bits(self.places(selector, wires.len(), span)?.of_wires(&wires)),
            Value::Tests(tests) => Value::Tests(self.places(selector, tests.len(), span)?.pick(|at| tests[at].clone())),
            Value::Array(items) => match self.places(selector, items.len(), span)? {
                Places::One(place) => items[place].clone(),
                places => Value::Array(Rc::new(places.pick(|place| items[place].clone()))),
            },
            Value::Int(integer) => {
                let binding = if let ExprKind::Name(symbol) = base.kind { self.scopes.get(symbol) } else { None };
                let width = binding.and_then(|binding| binding.variable?.0.width).unwrap_or(integer.bit_len().max(64));
                Value::Tests(self.places(selector, width, span)?.pick(|place| Test::Known(integer.bit(place))))
            }
            other => return Err(mismatch("a register or an array", &other, base.span)),
        })
    }

    /// A negative index counts from the end.
    pub(super) fn position(&mut self, index: &Expr, len: usize) -> Located<usize> {
        let given = self.integer(index)?;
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

    fn places(&mut self, selector: &Selector, len: usize, span: Span) -> Located<Places> {
        let (first, step, last) = match selector {
            Selector::One(index) => return self.position(index, len).map(Places::One),
            Selector::Set(indices) => {
                self.budget.spend_repeatedly(indices.len() as u64, span)?;
                return indices.iter().map(|index| self.position(index, len)).collect::<Located<_>>().map(Places::List);
            }
            Selector::Range { first, step, last } => (first, self.step(step.as_ref())?, last),
        };
        let (low, high) = (0, len.saturating_sub(1));
        let (from, to) = if step > IBig::ZERO { (low, high) } else { (high, low) };
        let mut end = |given: &Option<Expr>, default| given.as_ref().map_or(Ok(default), |at| self.position(at, len));
        let (from, to) = (end(first, from)?, end(last, to)?);
        let count = range_len(&from.into(), &step, &to.into()) as usize;
        if count == 0 || len == 0 {
            return Err(span.error("this slice is empty", "a range is [first:last] or [first:step:last]"));
        }
        self.budget.spend_on_wires(count, span)?;
        Ok(match isize::try_from(step) {
            Ok(1) | Err(_) => Places::Run(from..from + count),
            Ok(step) => Places::List((0..count as isize).map(|i| from.wrapping_add_signed(i * step)).collect()),
        })
    }

    pub(super) fn join(&mut self, left: &Value, right: &Value, span: Span) -> Located<Value> {
        let (wrap, a, b): (fn(Wires) -> Value, _, _) = match (left, right) {
            (Value::Qubits(a), Value::Qubits(b)) => (Value::Qubits, a, b),
            (Value::Bits(a), Value::Bits(b)) => (Value::Bits, a, b),
            _ => return Err(span.error("`++` joins qubits to qubits, or bits to bits", "check both sides")),
        };
        if a.len() + b.len() > limits::QUBITS {
            let message = format!("this is longer than the limit of {} for a joined register", limits::QUBITS);
            return Err(span.error(message, "join each register only once"));
        }
        self.budget.spend_repeatedly((a.len() + b.len()) as u64 / 2, span)?;
        Ok(wrap(Wires::List(a.iter().chain(b.iter()).collect())))
    }
}
