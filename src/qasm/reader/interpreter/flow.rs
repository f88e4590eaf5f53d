//! Blocks, branches, loops and subroutines.

use super::evaluate::{Division, mismatch};
use super::select::range_len;
use super::{Frame, Interpreter};
use crate::circuit::Op;
use crate::qasm::reader::condition::Test;
use crate::qasm::reader::diagnostic::{Located, Span, counted};
use crate::qasm::reader::limits;
use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::parser::too_deep;
use crate::qasm::reader::syntax::{Binary, Case, Expr, ExprKind, Kind, Loop, Selector, Statement, Subroutine};
use crate::qasm::reader::value::{Value, Wires};
use std::mem::{replace, swap, take};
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

    pub(super) fn run_if(&mut self, condition: &Expr, then: &[Statement], otherwise: &[Statement]) -> Located<Flow> {
        let value = self.evaluate(condition)?;
        let test = self.truth(&value, condition.span)?;
        self.choose(&test, condition.span, then, |this| this.run_block(otherwise))
    }

    pub(super) fn run_switch(&mut self, subject: &Expr, cases: &[Case], default: &[Statement]) -> Located<Flow> {
        let value = self.evaluate(subject)?;
        self.run_cases(&value, subject.span, cases, default)
    }

    fn run_cases(&mut self, value: &Value, span: Span, mut cases: &[Case], default: &[Statement]) -> Located<Flow> {
        while let [case, rest @ ..] = cases {
            let mut matches = Value::from(Test::Known(false));
            for label in &case.labels {
                self.budget.spend(1, span)?;
                let wanted = Value::Int(self.integer(label)?);
                let equal = self.binary(Binary::Equal, value, &wanted, Division::Whole, label.span)?;
                matches = self.binary(Binary::Or, &matches, &equal, Division::Whole, label.span)?;
            }
            let test = self.truth(&matches, span)?;
            if test.known() != Some(false) {
                let others = |this: &mut Self| this.nested(span, |this| this.run_cases(value, span, rest, default));
                return self.choose(&test, span, &case.body, others);
            }
            cases = rest;
        }
        self.run_block(default)
    }

    fn choose(
        &mut self,
        test: &Test,
        span: Span,
        then: &[Statement],
        otherwise: impl FnOnce(&mut Self) -> Located<Flow>,
    ) -> Located<Flow> {
        if let Some(holds) = test.known() {
            // An arm may be taken only once in many repeats.
            let repeats = replace(&mut self.budget.repeats, 1);
            let flow = if holds { self.run_block(then) } else { otherwise(self) };
            self.budget.repeats = repeats;
            return flow;
        }
        self.branches += test.depth();
        if self.branches > 2 * limits::NESTING {
            return Err(too_deep(span));
        }
        // An arm is written out once for each way to reach it.
        let copies_of = |then, otherwise| test.branch_size(then, otherwise) - test.branch_size(0, 0);
        let (then, then_steps) = self.capture_arm(copies_of(1, 0), |this| this.run_block(then))?;
        let (otherwise, otherwise_steps) = self.capture_arm(copies_of(0, 1), otherwise)?;
        self.branches -= test.depth();
        let copies = test.branch_size(then_steps, otherwise_steps).saturating_sub(then_steps + otherwise_steps);
        self.budget.spend_repeatedly(copies, span)?;
        test.branch(then, otherwise).into_iter().for_each(|op| self.builder.push(op));
        Ok(Flow::Next)
    }

    /// What an arm writes, and the steps that it took.
    fn capture_arm(&mut self, copies: u64, arm: impl FnOnce(&mut Self) -> Located<Flow>) -> Located<(Vec<Op>, u64)> {
        let (mut builder, before) = (take(&mut self.builder), self.budget.spent());
        let repeats = self.budget.repeats;
        self.budget.repeats = repeats.saturating_mul(copies);
        let (ops, flow) = builder.capture(|builder| {
            swap(builder, &mut self.builder);
            let flow = arm(self);
            swap(builder, &mut self.builder);
            flow
        });
        (self.builder, self.budget.repeats) = (builder, repeats);
        flow?.stay_within("a test of measured bits")?;
        Ok((ops, self.budget.spent() - before))
    }

    pub(super) fn run_loop(&mut self, each: &Loop, span: Span) -> Located<Flow> {
        let shape = each.of_type.as_ref().map(|of_type| self.shape(of_type)).transpose()?;
        let division = shape.map_or(Division::Whole, |shape| Division::for_kind(shape.kind));
        let (count, value_at) = self.loop_values(&each.over, division, span)?;
        let (head, repeats) = (span.to(each.variable.span), self.budget.repeats);
        self.budget.foresee(count, head)?;
        if !each.body.iter().any(Statement::may_jump) {
            self.budget.foresee(count.saturating_mul(1 + each.body.len() as u64), head)?;
            self.budget.repeats = repeats.saturating_mul(count);
        }
        let mut result = Flow::Next;
        for place in 0..count {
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

    fn loop_values(&mut self, over: &Selector, division: Division, span: Span) -> Located<Values> {
        let items = match over {
            Selector::Range { first: Some(first), step, last: Some(last) } => {
                let (first, step, last) = (self.integer(first)?, self.step(step.as_ref())?, self.integer(last)?);
                return Ok((
                    range_len(&first, &step, &last),
                    Box::new(move |place| Value::Int(&first + &step * place)),
                ));
            }
            Selector::Range { .. } => return Err(span.error("a loop's range needs both ends", "write it as [0:3]")),
            Selector::Set(items) => {
                self.budget.spend_on_wires(items.len(), span)?;
                Rc::new(items.iter().map(|item| self.evaluate_with(item, division)).collect::<Located<_>>()?)
            }
            Selector::One(expr) => match self.evaluate(expr)? {
                Value::Array(items) => items,
                Value::Qubits(wires) => {
                    return Ok((
                        wires.len() as u64,
                        Box::new(move |at| Value::Qubits(Wires::One(wires.at(at as usize)))),
                    ));
                }
                bits @ (Value::Bits(_) | Value::Tests(_)) => {
                    Rc::new(self.tests(&bits, expr.span)?.iter().cloned().map(Value::from).collect())
                }
                other => return Err(mismatch("a range, a set or an array", &other, expr.span)),
            },
        };
        Ok((items.len() as u64, Box::new(move |place| items[place as usize].clone())))
    }

    pub(super) fn define_subroutine(&mut self, subroutine: &Rc<Subroutine>) -> Located<()> {
        let name = subroutine.name;
        self.check_subroutine_name(name)?;
        let steps = self.least_steps(&subroutine.body);
        self.subroutines.insert(name.symbol, (subroutine.clone(), steps));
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

    pub(super) fn call_subroutine(
        &mut self,
        name: Symbol,
        arguments: &[&Expr],
        destination: Option<Wires>,
        span: Span,
    ) -> Located<Option<Value>> {
        let (subroutine, steps) = self.subroutines[&name].clone();
        if arguments.len() != subroutine.parameters.len() {
            let (name, wanted) = (self.names.quoted(name), counted(subroutine.parameters.len(), "argument"));
            return Err(span.error(format!("{name} takes {wanted}, not {}", arguments.len()), "compare with its `def`"));
        }
        self.budget.foresee(steps, span)?;
        self.budget.spend(1 + arguments.len() as u64, span)?;
        let mut values = Vec::new();
        for ((of_type, _), argument) in subroutine.parameters.iter().zip(arguments) {
            let shape = self.shape(of_type)?;
            let value = match shape.kind {
                Kind::Bit => self.copied_bits(argument, shape.width)?,
                _ => self.evaluate_as(argument, shape)?,
            };
            values.push((value, shape));
        }
        let result_shape = subroutine.result.as_ref().map(|of_type| self.shape(of_type)).transpose()?;
        let division = result_shape.map_or(Division::Whole, |shape| Division::for_kind(shape.kind));
        let frame = Frame { in_gate: self.frame.in_gate, destination, division };
        let (outer, caller) = (self.scopes.enter_call(), replace(&mut self.frame, frame));
        for ((_, parameter), (value, shape)) in subroutine.parameters.iter().zip(values) {
            self.bind(*parameter, value, Some(shape))?;
        }
        let flow = self.run_all(&subroutine.body).map_err(|error| error.reached_from(span))?;
        self.scopes.leave(outer);
        self.frame = caller;
        match (flow, result_shape) {
            (Flow::Return(Some(value), at), Some(shape)) => self.convert(value, shape, at).map(Some),
            (Flow::Return(value, _), _) => Ok(value),
            (flow, _) => flow.stay_within("a subroutine").map(|()| None),
        }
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
