//! The limits on memory and time, and the error for a program past them.

use crate::error::{Error, Result};
use std::fmt::Display;

/// What a term takes at the peak, while the state is sorted for integration.
const BYTES_PER_TERM: u64 = 64;
/// A forecast errs on the low side, so it must leave room for this many times its terms, and stay below the limit.
const ROOM: usize = 2;
const MOST_EXPECTED: usize = 50_000_000;
/// A basis state takes the memory of this many terms, beside its own.
pub const TERMS_PER_KEY: usize = 2;
/// A step reads or writes one term, and takes a few nanoseconds.
const MOST_STEPS: usize = 10_000_000_000u64 as usize;
/// What making a term and integrating it takes.
const LEAST_STEPS_PER_TERM: usize = 16;
/// The terms, each integrated alone, may sum to this. Together they give 1, so it is the factor that rounding grows by.
const MOST_CANCELLATION: f64 = 1e6;

pub fn beyond(cause: impl Display) -> Error {
    Error::past_reach(format!("this program is past the reach of exact Haar integration: {cause}"))
}

pub fn check_cancellation(uncancelled: f64) -> Result<()> {
    match uncancelled <= MOST_CANCELLATION {
        true => Ok(()),
        false => Err(beyond("its terms cancel so far that the result would lose its precision")),
    }
}

/// How many terms may be held at once, and how many steps may be and were taken.
#[derive(Clone, Copy)]
pub struct Budget {
    most_terms: usize,
    most_steps: usize,
    steps: usize,
}

impl Budget {
    /// The limit is in bytes.
    pub fn new(memory_limit: u64) -> Self {
        Self {
            most_terms: (memory_limit / BYTES_PER_TERM).min(u32::MAX.into()) as usize,
            most_steps: MOST_STEPS,
            steps: 0,
        }
    }

    /// The terms are limited with them, since steps are counted only after a gate has made its terms.
    pub fn with_steps(self, most_steps: usize) -> Self {
        Self { most_steps, most_terms: self.most_terms.min(most_steps / LEAST_STEPS_PER_TERM), ..self }
    }

    pub fn steps_left(&self) -> usize {
        self.most_steps.saturating_sub(self.steps)
    }

    pub fn hold(&self, terms: usize) -> Result<()> {
        within(terms, self.most_terms)
    }

    /// Checks a forecast.
    pub fn expect(&self, terms: usize) -> Result<()> {
        within(terms, MOST_EXPECTED.min(self.most_terms / ROOM))
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.most_steps {
            let (steps, most) = (self.steps as f64, self.most_steps as f64);
            return Err(beyond(format_args!("it needs {steps:.1e} steps or more, and the limit is {most:.0e}")));
        }
        Ok(())
    }
}

fn within(terms: usize, most: usize) -> Result<()> {
    if terms > most {
        let (terms, most) = (terms as f64, most as f64);
        return Err(beyond(format_args!("its state needs {terms:.1e} terms or more, and the limit is {most:.1e}")));
    }
    Ok(())
}
