//! `oracle`: a sequence of oracle calls, each on a register of its own.

use super::{Entry, Oracle, Summary, Usage, joined};
use crate::compile::{Built, link_with_inputs, oracle_program};
use crate::error::{Result, bail};
use crate::spec::{Construction, Target};

impl Entry for Oracle {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "oracle",
            summary: "A sequence of oracle calls (-n --queries [--reflect] [--sampler])",
            takes: &["-n", "--queries", "--reflect", "--sampler"],
            example: "haarc emit oracle -n 24 --queries eval,invert,eval,invert -o otoc.qasm",
            read: |given| {
                let parameters = given.parameters;
                if parameters.queries.is_empty() {
                    return Err(given.missing("--queries"));
                }
                let queries = Vec::from_iter(parameters.queries.iter().flat_map(|(query, times)| vec![*query; *times]));
                given.each_n(|n| Construction::Oracle {
                    n,
                    queries: queries.clone(),
                    options: parameters.oracles.options(),
                })
            },
        })
    }

    fn summary(&self) -> Summary {
        let rest = format!(" --queries {} {}", joined(self.queries.iter().map(|query| query.name())), self.options);
        Summary { t: Some(self.queries.len()), ..Summary::with_n("oracle", self.n).and(rest) }
    }

    fn check(&self, _: &Target) -> Result<()> {
        if self.queries.is_empty() {
            bail!("the oracle needs at least one query");
        }
        Ok(())
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, ref queries, options } = self;
        let program = oracle_program(n, queries);
        let is_input: Vec<bool> = program.starts_zero().map(|zero| !zero).collect();
        let built = link_with_inputs(&program, options, target, |qubit| is_input[qubit as usize])?;
        Ok(built.with_map("one oracle call on each of q1, q2, ..., in that order"))
    }
}
