//! Replacing a program's oracle calls by the machines' circuits.

use super::{Assembly, StateMachine, UnitaryMachine, check};
use crate::circuit::{Circuit, Op, OracleCall, Qubit, Query};
use crate::error::{Result, bail};
use crate::spec::{OracleOptions, Reflection, Sampler};

/// The most oracle calls in one program.
pub const MOST_QUERIES: usize = 1024;
/// The most exact reflections. Each adds a slot to both lists, and new angles for every length.
pub const MOST_REFLECTIONS: usize = 256;

/// A program with no oracle calls left.
pub struct Linked {
    pub circuit: Circuit,
    /// The method that answers the unitary queries, if there are any.
    pub sampler: Option<Sampler>,
    /// Whether the published reflection is used, so that the circuit does not stand for the ideal oracle.
    pub published_reflection: bool,
}

/// Links `program`, whose body has no calls of blocks. The unitary sampler's error must be within `epsilon`.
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
    let (unitary_calls, state_calls): (Vec<&OracleCall>, Vec<_>) =
        calls.iter().partition(|call| call.query.is_unitary());
    let width = |calls: &[&OracleCall]| calls.first().map_or(1, |call| call.register().len());
    let inverses: Vec<bool> = unitary_calls.iter().map(|call| call.query == Query::Invert).collect();
    let sampler = match inverses.is_empty() {
        true => None,
        false => Some(UnitaryMachine::choose(options.sampler, width(&unitary_calls), &inverses, epsilon)?),
    };
    let mut state = StateMachine::new(width(&state_calls), options.reflect);
    let mut unitary = UnitaryMachine::new(width(&unitary_calls), sampler.unwrap_or(Sampler::Path));

    let mut a = Assembly::default();
    a.bit_registers = program.bit_registers.clone();
    program.registers.iter().for_each(|register| _ = a.add_register(register.clone()));
    let params = program.body.params() as Qubit;
    (0..params).filter(|qubit| is_input(*qubit)).for_each(|qubit| a.touch(qubit));
    let work = a.builder.reserve_scratch(program.qubits() - params as usize);
    for op in program.body.ops() {
        let mut op = op.clone();
        op.shift(&|qubit| if qubit < params { qubit } else { work.at((qubit - params) as usize) });
        let Op::Oracle(call) = op else {
            a.push(op);
            continue;
        };
        let (flag, register) = (call.qubits[0], call.register());
        match call.query {
            Query::Gen | Query::Mint => state.generate(&mut a, register),
            Query::Reflect => state.reflect(&mut a, flag, register),
            Query::Verify => state.verify(&mut a, flag, register),
            Query::Check => check(&mut state, &mut a, flag, register),
            Query::Eval | Query::Invert => unitary.query(&mut a, register, call.query == Query::Invert)?,
            Query::Transpose | Query::Conjugate => bail!("no sampler answers haar_{}", call.query.name()),
        }
    }
    let published_reflection = reflections > 0 && options.reflect == Reflection::Paper;
    Ok(Linked { circuit: a.finish().0, sampler, published_reflection })
}
