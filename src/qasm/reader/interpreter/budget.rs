//! The limit on how far a program may expand, checked ahead of the work wherever that can be foreseen.

use super::Interpreter;
use super::gates::Callee;
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::limits::STEPS;
use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind, Statement, StatementKind};

/// Naming a qubit or a bit costs far less time and memory than writing a gate.
const WIRES_PER_STEP: usize = 8;

pub struct Budget {
    spent: u64,
    /// How often the enclosing loops and broadcasts will run the current statement.
    pub repeats: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self { spent: 0, repeats: 1 }
    }
}

impl Budget {
    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn spend(&mut self, steps: u64, span: Span) -> Located<()> {
        self.spent = self.spent.saturating_add(steps);
        check(self.spent, span)
    }

    /// Refuses now if taking this many steps on every repeat would pass the limit.
    pub fn foresee(&self, steps: u64, span: Span) -> Located<()> {
        check(steps.saturating_mul(self.repeats).max(self.spent.saturating_add(steps)), span)
    }

    pub fn spend_repeatedly(&mut self, steps: u64, span: Span) -> Located<()> {
        self.foresee(steps, span)?;
        self.spend(steps, span)
    }

    pub fn spend_on_wires(&mut self, wires: usize, span: Span) -> Located<()> {
        self.spend_repeatedly((wires / WIRES_PER_STEP) as u64, span)
    }
}

fn check(steps: u64, span: Span) -> Located<()> {
    if steps <= STEPS {
        return Ok(());
    }
    Err(span.error(
        format!("the program expands to more than the limit of {} million steps", STEPS / 1_000_000),
        "every loop, power and gate definition is written out in full; make them smaller",
    ))
}

impl Interpreter<'_> {
    /// A lower bound on the steps that a body takes, which lets a tower of definitions be refused unopened.
    pub(super) fn least_steps(&self, body: &[Statement]) -> u64 {
        let certain = body.iter().position(Statement::may_jump).map_or(body, |jump| &body[..=jump]);
        let inside = |statement: &Statement| match &statement.kind {
            StatementKind::Apply(call) => self.least_steps_of_call(call.name.symbol, &call.arguments),
            StatementKind::Block(body) => self.least_steps(body),
            StatementKind::If(_, then, otherwise) => self.least_steps(then).min(self.least_steps(otherwise)),
            StatementKind::Declare(declaration) => {
                declaration.value.as_ref().map_or(0, |value| self.least_steps_in(value))
            }
            StatementKind::Assign(_, _, value) => self.least_steps_in(value),
            StatementKind::Return(Some(value)) => self.least_steps_in(value),
            _ => 0,
        };
        certain.iter().map(inside).fold(certain.len() as u64, u64::saturating_add)
    }

    fn least_steps_of_call(&self, name: Symbol, arguments: &[Expr]) -> u64 {
        let body = match (self.subroutines.get(&name), self.gates.find(name, None)) {
            (Some((_, steps)), _) => *steps,
            (_, Some(Callee::Defined(defined))) => defined.steps,
            _ => 0,
        };
        arguments.iter().map(|argument| self.least_steps_in(argument)).fold(body, u64::saturating_add)
    }

    fn least_steps_in(&self, expr: &Expr) -> u64 {
        match &expr.kind {
            ExprKind::Call(name, arguments) => self.least_steps_of_call(*name, arguments),
            ExprKind::Unary(_, inner) | ExprKind::Cast(_, inner) => self.least_steps_in(inner),
            ExprKind::Chain(first, rest) => {
                let certain = rest.iter().filter(|(operator, _)| !matches!(operator, Binary::And | Binary::Or));
                certain.map(|(_, next)| self.least_steps_in(next)).fold(self.least_steps_in(first), u64::saturating_add)
            }
            _ => 0,
        }
    }
}
