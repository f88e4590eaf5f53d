//! The limit on how far a program may expand, checked ahead of the work wherever that can be foreseen.

use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::limits::STEPS;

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
