//! Blocks, loops and jumps.

use super::Interpreter;
use super::budget::Pace;
use super::evaluate::{Division, mismatch};
use super::select::range_len;
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::integer::Integer;
use crate::qasm::reader::syntax::{Loop, Selector, Statement, StatementKind};
use crate::qasm::reader::value::{Kind, Scalar, Value, Wires};
use std::rc::Rc;

/// Where a statement sends control.
pub enum Flow {
    Next,
    Break(Span),
    Continue(Span),
    Return(Option<Value>, Span),
}

impl Flow {
    /// Refuses a jump out of `place`.
    pub fn stay_within(self, place: &str) -> Located<()> {
        let (word, span) = match self {
            Flow::Next => return Ok(()),
            Flow::Break(span) => ("break", span),
            Flow::Continue(span) => ("continue", span),
            Flow::Return(_, span) => ("return", span),
        };
        let hint = "a jump must stay in its loop or subroutine, and cannot depend on measured bits";
        Err(span.error(format!("`{word}` cannot jump out of {place}"), hint))
    }
}

/// The number of values of a loop, and the value at each place.
type Values = (u64, Box<dyn Fn(u64) -> Value>);

impl Interpreter<'_> {
    pub(super) fn run_all(&mut self, body: &[Statement]) -> Located<Flow> {
        for statement in body {
            match self.nested(statement.span, |this| this.run(statement))? {
                Flow::Next => {}
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    pub(super) fn run_block(&mut self, body: &[Statement]) -> Located<Flow> {
        let outer = self.scopes.enter_block();
        let flow = self.run_all(body)?;
        self.scopes.leave(outer);
        Ok(flow)
    }

    pub(super) fn run_loop(&mut self, each: &Loop, span: Span) -> Located<Flow> {
        let shape = each.of_type.as_ref().map(|of_type| self.shape(of_type)).transpose()?;
        let division = shape.map_or(Division::Whole, |shape| Division::for_kind(shape.item.kind));
        let (count, value_at) = self.loop_values(each, division, span)?;
        let (head, repeats) = (span.to(each.variable.span), self.budget.repeats);
        self.budget.foresee(count, head)?;
        if !each.body.iter().any(Statement::may_jump) {
            self.budget.foresee(count.saturating_mul(1 + each.body.len() as u64), head)?;
            self.budget.repeats = repeats.saturating_mul(count);
        }
        let may_end_early = each.contains(|kind| matches!(kind, StatementKind::Break | StatementKind::Return(_)));
        let (mut result, mut pace) = (Flow::Next, Pace::new(&self.budget, count, repeats, may_end_early));
        for place in 0..count {
            pace.check(&self.budget, place, head)?;
            self.budget.spend(1, head)?;
            let value = match shape {
                Some(shape) => self.convert(value_at(place), shape, head)?,
                None => value_at(place),
            };
            let outer = self.scopes.enter_block();
            self.bind(each.variable, value, shape)?;
            let flow = self.run_block(&each.body)?;
            self.scopes.leave(outer);
            match flow {
                Flow::Next | Flow::Continue(_) => continue,
                Flow::Break(_) => {}
                Flow::Return(..) => result = flow,
            }
            break;
        }
        self.budget.repeats = repeats;
        Ok(result)
    }

    /// The values are fixed when the loop starts, whatever its body does to the bits that they came from.
    fn loop_values(&mut self, each: &Loop, division: Division, span: Span) -> Located<Values> {
        let items = match &each.over {
            Selector::Range { first: Some(first), step, last: Some(last) } => {
                let (first, step, last) = (self.integer(first)?, self.step(step.as_ref())?, self.integer(last)?);
                return Ok((
                    range_len(&first, &step, &last),
                    Box::new(move |place| Value::int(&first + &step * place)),
                ));
            }
            Selector::Range { .. } => return Err(span.error("a loop's range needs both ends", "write it as [0:3]")),
            Selector::Set(items) => self.list(items, division, span)?,
            Selector::One(expr) => match self.evaluate(expr)? {
                Value::Array(items) => items,
                Value::Qubits(wires) => {
                    let count = wires.len() as u64;
                    return Ok((count, Box::new(move |at| Value::Qubits(Wires::One(wires.at(at as usize))))));
                }
                value => match self.number(&value, expr.span)? {
                    Value::Word(of @ Scalar { kind: Kind::Bit, .. }, bits) => {
                        let bit = |digit| Value::Word(Scalar::BIT, Integer::unsigned([digit]));
                        Rc::new(bits.digits(of.width.unwrap_or(1)).map(bit).collect())
                    }
                    other => return Err(mismatch("a range, a set, bits or an array", &other, expr.span)),
                },
            },
        };
        let may_set_bits =
            !self.subroutines.is_empty() || each.contains(|kind| matches!(kind, StatementKind::Assign(..)));
        let items: Vec<Value> = match may_set_bits {
            true => items.iter().map(|item| self.copied(item.clone(), span)).collect::<Located<_>>()?,
            false => items.to_vec(),
        };
        Ok((items.len() as u64, Box::new(move |place| items[place as usize].clone())))
    }
}
