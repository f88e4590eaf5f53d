//! `gen`: t copies of a Haar-random state.

use super::limits::check_t;
use super::registers::{assemble, bank, numbered, stored};
use super::{Entry, Gen, Summary, Usage};
use crate::compile::Built;
use crate::constructions::r#gen::{self, Plan};
use crate::constructions::{paper, sym};
use crate::error::Result;
use crate::passes::construction_share;
use crate::spec::{Construction, Memory, Method, Target};

impl Entry for Gen {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "gen",
            summary: "t copies of a Haar-random state (-n -t [--memory])",
            takes: &["-n", "-t", "--memory"],
            example: "haarc emit gen -n 32 -t 16 -o gen.qasm",
            read: |given| given.each_size(|n, t| Construction::Gen { n, t, memory: given.memory() }),
        })
    }

    fn summary(&self) -> Summary {
        Summary::with_list("gen", self.n, self.t).and(format!(" --memory {}", self.memory))
    }

    fn check(&self, target: &Target) -> Result<()> {
        check_t(self.t, 1, target.method)
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, t, memory } = self;
        let (method, epsilon) = (target.method, construction_share(target));
        let plan = if method == Method::Direct { Plan::choose(n, t, epsilon, target.minimize) } else { Plan::Urn };
        let mut built = assemble(
            target.minimize,
            [numbered("a", n, t, 0, "copy # of the random state"), bank(n, t, 0, memory)],
            |b, [copies, bank]| {
                if method == Method::Paper {
                    return paper::extend(b, memory, n, bank, copies, epsilon);
                }
                r#gen::generate(b, plan, t, copies, bank);
                if memory == Memory::Symmetric {
                    sym::sym(b, bank, t);
                }
                Ok(())
            },
        )?;
        built.notes.extend(match plan {
            Plan::Distinct { compared } => {
                Some(format!("within the error bound, the values differ in their top {compared} bits"))
            }
            Plan::Batch { most_repeats } if plan.error(n, t) > 0.0 => {
                Some(format!("within the error bound, no value occurs more than {} times", most_repeats + 1))
            }
            _ => None,
        });
        Ok(built.with_map(format!(
            "|0> -> sum over sorted lists alpha of |Sym alpha>_a |{}>_b, normalised",
            stored("alpha", memory)
        )))
    }
}
