//! `psi`: the state of the next copy, given the list of those so far.

use super::limits::check_t;
use super::registers::{assemble, bank, out};
use super::{Entry, Psi, Summary, Usage};
use crate::compile::Built;
use crate::constructions::{paper, psi};
use crate::error::Result;
use crate::passes::construction_share;
use crate::spec::{Construction, Memory, Method, Target};

impl Entry for Psi {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "psi",
            summary: "The state of the next copy, given the bank's list (-n -t)",
            takes: &["-n", "-t"],
            example: "haarc emit psi -n 4 -t 2 --basis cx",
            read: |given| given.each_size(|n, t| Construction::Psi { n, t }),
        })
    }

    fn summary(&self) -> Summary {
        Summary::with_list("psi", self.n, self.t)
    }

    fn check(&self, target: &Target) -> Result<()> {
        check_t(self.t, 0, target.method)
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, t } = self;
        let (method, epsilon) = (target.method, construction_share(target));
        let built =
            assemble(target.minimize, [bank(n, t, t, Memory::Sorted), out(n, "psi_alpha")], |b, [list, out]| {
                match method {
                    Method::Direct => psi::psi(b, list, out),
                    Method::Paper => b.call(&paper::psi(b, n, t, epsilon)?, &[list, out]),
                }
                Ok(())
            })?;
        Ok(built.with_map("|alpha>_b -> |alpha>_b sum over x of sqrt((1 + f_x)/(2^n + t)) |x>_out"))
    }
}
