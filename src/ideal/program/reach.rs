//! The limits on memory and time, and the error for a program past them.

use crate::error::{Error, Result};
use std::fmt::Display;

/// Terms held at once, at 24 bytes each. A basis state counts as [`TERMS_PER_KEY`] more.
pub const TERMS: usize = 24_000_000;
pub const TERMS_PER_KEY: usize = 6;
/// Terms read or written while the program runs, and again while its result is integrated.
const WORK: u64 = 2_000_000_000;

pub fn beyond(cause: impl Display) -> Error {
    Error::new(format!(
        "this program is past the reach of exact Haar integration: {cause}. On a few qubits it reaches about 5 state \
         queries at n = 2 and 3 at n = 3, and 32 unitary queries at n = 1, 6 at n = 2 and 3 at n = 3"
    ))
}

pub fn check_terms(terms: usize) -> Result<()> {
    if terms > TERMS {
        Err(beyond(format_args!("its state has more than {} million terms", TERMS / 1_000_000)))
    } else {
        Ok(())
    }
}

#[derive(Default)]
pub struct Work(u64);

impl Work {
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.0 = self.0.saturating_add(steps as u64);
        if self.0 > WORK {
            Err(beyond(format_args!("it takes more than {} billion steps", WORK / 1_000_000_000)))
        } else {
            Ok(())
        }
    }
}
