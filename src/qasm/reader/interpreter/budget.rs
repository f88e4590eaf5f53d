//! The limit on how far a program may expand, checked ahead of the work wherever that can be foreseen.

use super::Interpreter;
use super::gates::Callee;
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::limits::STEPS;
use crate::qasm::reader::names::Symbol;
use crate::qasm::reader::syntax::{Binary, Expr, ExprKind, Statement, StatementKind};
use rustc_hash::FxHashMap;

/// Naming a qubit or a bit costs far less time and memory than writing a gate.
const WIRES_PER_STEP: usize = 8;
/// A loop or a recursion is judged by its pace once it has taken this many steps.
const STEPS_BEFORE_JUDGING: u64 = 200_000;
/// The same for a loop that may `break` or `return`.
const STEPS_BEFORE_JUDGING_A_SEARCH: u64 = 1_000_000;

pub struct Budget {
    spent: u64,
    /// For each subroutine, its calls that are running, the outermost first.
    calls: FxHashMap<Symbol, Vec<OpenCall>>,
    /// How often the enclosing loops and broadcasts will run the current statement.
    pub repeats: u64,
}

/// The steps at the start of a call, and those of its finished calls of the same subroutine.
struct OpenCall {
    start: u64,
    inner_total: u64,
    inner_largest: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self { spent: 0, calls: FxHashMap::default(), repeats: 1 }
    }
}

impl Budget {
    pub fn enter_call(&mut self, name: Symbol) {
        self.calls.entry(name).or_default().push(OpenCall { start: self.spent, inner_total: 0, inner_largest: 0 });
    }

    /// Refuses a recursion that would pass the limit if each level above this one branched as this one did.
    pub fn leave_call(&mut self, name: Symbol, span: Span) -> Located<()> {
        let open = self.calls.entry(name).or_default();
        let (Some(call), Some(caller)) = (open.pop(), open.last_mut()) else { return Ok(()) };
        let steps = self.spent - call.start;
        (caller.inner_total, caller.inner_largest) = (caller.inner_total + steps, caller.inner_largest.max(steps));
        if steps < STEPS_BEFORE_JUDGING || call.inner_largest == 0 {
            return Ok(());
        }
        let branching = call.inner_total as f64 / call.inner_largest as f64;
        check((steps as f64 * libm::pow(branching, open.len() as f64)) as u64, span)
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

/// Refuses a loop that would pass the limit at the pace of its latest rounds.
pub struct Pace {
    rounds: u64,
    repeats: u64,
    start: u64,
    judged_from: u64,
    /// The round and the steps at the last check.
    last: (u64, u64),
}

impl Pace {
    pub fn new(budget: &Budget, rounds: u64, repeats: u64, may_end_early: bool) -> Self {
        let (start, patience) =
            (budget.spent, if may_end_early { STEPS_BEFORE_JUDGING_A_SEARCH } else { STEPS_BEFORE_JUDGING });
        Self { rounds, repeats, start, judged_from: start + patience, last: (0, start) }
    }

    /// Call it before each round. The first round may do more than the others, so it never sets the pace.
    pub fn check(&mut self, budget: &Budget, done: u64, span: Span) -> Located<()> {
        let (round, spent) = self.last;
        if done == 1 {
            self.last = (done, budget.spent);
        }
        if done < 2 || done <= round + round / 4 {
            return Ok(());
        }
        self.last = (done, budget.spent);
        if budget.spent < self.judged_from {
            return Ok(());
        }
        let rest = ((budget.spent - spent) as f64 / (done - round) as f64 * (self.rounds - done) as f64) as u64;
        check(budget.spent.saturating_add(rest), span)?;
        check((budget.spent - self.start).saturating_add(rest).saturating_mul(self.repeats), span)
    }
}

fn check(steps: u64, span: Span) -> Located<()> {
    if steps <= STEPS {
        return Ok(());
    }
    Err(span.error(
        format!("the program expands to more than the limit of {} million steps", STEPS / 1_000_000),
        "every loop, power, definition and recursion is written out in full; make them smaller",
    ))
}

impl Interpreter<'_> {
    #[cfg(test)]
    pub fn steps(&self) -> u64 {
        self.budget.spent
    }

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
            (Some(defined), _) => defined.steps,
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
