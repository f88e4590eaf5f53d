//! `sym`: a sorted list to the symmetric state over its orders.

use super::limits::check_t;
use super::registers::{assemble, numbered};
use super::{Entry, Summary, Sym, Usage};
use crate::compile::Built;
use crate::constructions::{paper, sym};
use crate::error::Result;
use crate::spec::{Construction, Method, Target};

impl Entry for Sym {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "sym",
            summary: "A sorted list to the symmetric state over its orders (-n -t)",
            takes: &["-n", "-t"],
            example: "haarc emit sym -n 8 -t 4 --minimize depth",
            read: |given| given.each_size(|n, t| Construction::Sym { n, t }),
        })
    }

    fn summary(&self) -> Summary {
        Summary::with_list("sym", self.n, self.t)
    }

    fn check(&self, target: &Target) -> Result<()> {
        check_t(self.t, 1, target.method)
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, t } = self;
        let built = assemble(
            target.minimize,
            [numbered("a", n, t, t, "entry # of the sorted list, then part # of the symmetric state")],
            |b, [list]| {
                match target.method {
                    Method::Direct => sym::sym(b, list, t),
                    Method::Paper => paper::sym(b, list, t),
                }
                Ok(())
            },
        )?;
        Ok(built.with_map("|alpha> -> |Sym alpha>"))
    }
}
