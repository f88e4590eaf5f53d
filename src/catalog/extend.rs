//! `extend`: the step from t to t + 1 copies.

use super::limits::check_t;
use super::registers::{assemble, bank, out, stored};
use super::{Entry, Extend, Summary, Usage};
use crate::compile::Built;
use crate::constructions::{extend, paper};
use crate::error::Result;
use crate::passes::construction_share;
use crate::spec::{Construction, Method, Target};

impl Entry for Extend {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "extend",
            summary: "The step from t to t + 1 copies (-n -t [--memory])",
            takes: &["-n", "-t", "--memory"],
            example: "haarc emit extend -n 8 -t 3 --memory symmetric",
            read: |given| given.each_size(|n, t| Construction::Extend { n, t, memory: given.memory() }),
        })
    }

    fn summary(&self) -> Summary {
        Summary::with_list("extend", self.n, self.t).and(format!(" --memory {}", self.memory))
    }

    fn check(&self, target: &Target) -> Result<()> {
        check_t(self.t, 0, target.method)
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, t, memory } = self;
        let (method, epsilon) = (target.method, construction_share(target));
        let registers = [bank(n, t + 1, t, memory), out(n, "the new copy")];
        let built = assemble(target.minimize, registers, |b, [list, out]| {
            match method {
                Method::Direct => extend::extend(b, memory, list, out),
                Method::Paper => paper::extend(b, memory, n, list, out, epsilon)?,
            }
            Ok(())
        })?;
        let (before, after) = (stored("alpha", memory), stored("alpha + x", memory));
        Ok(built.with_map(format!("|{before}>_b -> sum over x of sqrt((1 + f_x)/(2^n + t)) |{after}>_b |x>_out")))
    }
}
