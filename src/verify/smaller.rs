//! What to say when an oracle circuit is too large to check.

use super::Claim;
use crate::circuit::{Circuit, Query};
use crate::error::Error;
use crate::oracles::link;
use crate::passes::construction_share;
use crate::spec::{OracleOptions, Reflection, Sampler};

/// The most queries of the smaller command.
const MOST_QUERIES: usize = 3;

/// A refusal that names a command which checks the same samplers at a size that can be simulated.
pub fn not_checked(cause: &Error, program: &Circuit, options: OracleOptions, claim: &Claim) -> Error {
    let mut kinds: Vec<Query> = Vec::new();
    for call in program.oracle_calls() {
        kinds.extend((!kinds.contains(&call.query)).then_some(call.query));
    }
    let (unitary, state): (Vec<Query>, Vec<Query>) = kinds.into_iter().partition(|query| query.is_unitary());
    let mut commands = Vec::new();
    if !state.is_empty() {
        commands.push(command(1, &state, format!("--reflect {}", options.reflect)));
        // At large n, `auto` takes the published reflection.
        if options.reflect == Reflection::Auto && state.iter().any(|query| query.has_flag()) {
            commands.push(command(4, &[Query::Gen, Query::Verify], "--reflect auto --epsilon 0.6".into()));
        }
    }
    if !unitary.is_empty() {
        let target = &claim.header.target;
        let linked = link(program, options, construction_share(target), target.minimize, |_| true);
        let sampler =
            linked.ok().and_then(|linked| linked.samplers.into_values().next()).map_or(options.sampler, |used| used.0);
        // The approximate samplers need an n at which their bound says something.
        commands.push(match sampler {
            Sampler::Path => command(4, &unitary, "--sampler path --epsilon 0.5".into()),
            Sampler::Polar => command(2, &unitary[..unitary.len().min(2)], "--sampler polar --epsilon 0.1".into()),
            _ => command(1, &unitary, format!("--sampler {sampler}")),
        });
    }
    let advice = match commands.is_empty() {
        true => "compile a smaller part of the program to check the same code".into(),
        false => format!("to check the same code at a smaller size, run {}", commands.join(" and ")),
    };
    Error::past_reach(format!("the circuit was NOT checked: {cause}; {advice}"))
}

/// A second query is the first that meets a memory.
fn command(n: usize, kinds: &[Query], options: String) -> String {
    let queries = kinds.iter().cycle().take(kinds.len().clamp(2, MOST_QUERIES));
    let names: Vec<&str> = queries.map(|query| query.name()).collect();
    format!("`haarc verify oracle -n {n} --queries {} {options}`", names.join(","))
}
