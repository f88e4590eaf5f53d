//! Replacing a program's oracle calls by the machines' circuits.

use super::{Assembled, Assembly, StateMachine, answer_unitary_queries, check};
use crate::circuit::{Circuit, Label, Op, OracleCall, Qubit, Query};
use crate::error::{Result, bail};
use crate::spec::{OracleOptions, Reflection, Sampler};
use std::collections::BTreeMap;

/// The most oracle calls in one program.
pub const MOST_QUERIES: usize = 1024;
/// The most exact reflections. Each adds a slot to both lists, and new angles for every length.
pub const MOST_REFLECTIONS: usize = 256;

/// A program with no oracle calls left.
pub struct Linked {
    pub assembled: Assembled,
    /// For each random unitary, the method that answers it and what to say about that.
    pub samplers: BTreeMap<Label, (Sampler, String)>,
    /// Whether the published reflection is used, so that the circuit does not stand for the ideal oracle.
    pub published_reflection: bool,
}

/// Links `program`, whose body has no calls of blocks. Each label gets a machine of its own, and their errors
/// together are within `epsilon`.
///
/// A qubit counts as holding something to discard once the program has acted on it, or if `is_input` says so.
pub fn link(
    program: &Circuit,
    options: OracleOptions,
    epsilon: f64,
    is_input: impl Fn(Qubit) -> bool,
) -> Result<Linked> {
    let calls: Vec<&OracleCall> = program.oracle_calls().collect();
    let reflections = calls.iter().filter(|call| call.query.has_flag()).count();
    if calls.len() > MOST_QUERIES {
        bail!("{} oracle calls are past the limit of {MOST_QUERIES}", calls.len());
    }
    if reflections > MOST_REFLECTIONS && options.reflect == Reflection::Exact {
        bail!("{reflections} exact reflections are past the limit of {MOST_REFLECTIONS}");
    }
    let mut states = BTreeMap::<Label, StateMachine>::new();
    let mut a = Assembly::default();
    a.bit_registers = program.bit_registers.clone();
    program.registers.iter().for_each(|register| _ = a.add_register(register.clone()));
    let params = program.body.params() as Qubit;
    (0..params).filter(|qubit| is_input(*qubit)).for_each(|qubit| a.touch(qubit));
    let work = a.builder.reserve_scratch(program.qubits() - params as usize);
    for op in program.body.ops() {
        let mut op = op.clone();
        op.shift(&|qubit| if qubit < params { qubit } else { work.at((qubit - params) as usize) });
        let call = match op {
            Op::Oracle(call) if !call.query.is_unitary() => call,
            // A unitary sampler is chosen once all its queries are known.
            op => {
                a.push(op);
                continue;
            }
        };
        let (flag, register) = (call.qubits[0], call.register());
        let state = states.entry(call.label).or_insert_with(|| StateMachine::new(register.len(), options.reflect));
        match call.query {
            Query::Reflect => state.reflect(&mut a, flag, register),
            Query::Verify => state.verify(&mut a, flag, register),
            Query::Check => check(state, &mut a, flag, register),
            _ => state.generate(&mut a, register),
        }
    }
    let plans = answer_unitary_queries(&mut a, |_| options.sampler, epsilon)?;
    let assembled = a.finish();
    if assembled.view_error.bound() > epsilon {
        let (method, error) = (options.sampler, assembled.view_error.bound());
        bail!(
            "{method} is within {error:.3e} of a Haar-random unitary, so it needs a larger --epsilon; polar meets any"
        );
    }
    let samplers = plans.into_iter().map(|(label, plan)| (label, (plan.method, plan.detail))).collect();
    Ok(Linked { assembled, samplers, published_reflection: reflections > 0 && options.reflect == Reflection::Paper })
}
