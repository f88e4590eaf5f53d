//! Linking a program, and telling the user what was chosen.

use super::{Built, check_n};
use crate::circuit::{Builder, Circuit, Op, OracleCall, Qubit, Query, Register};
use crate::error::Result;
use crate::oracles::{Assembled, link};
use crate::passes::construction_share;
use crate::spec::{Inputs, Method, OracleOptions, Sampler, Target};
use std::collections::BTreeMap;

/// One register per query, and one call on each.
pub fn oracle_program(n: usize, queries: &[Query]) -> Circuit {
    let mut b = Builder::new();
    let registers = queries.iter().zip(1..).map(|(&query, number)| {
        let reg = b.register(n + usize::from(query.has_flag()));
        b.push(Op::Oracle(Box::new(OracleCall::new(query, reg.iter().collect()))));
        let flag = if query.has_flag() { ", with the control or flag as qubit 0" } else { "" };
        let register =
            Register::input(format!("q{number}"), reg.len(), format!("the operands of haar_{}{flag}", query.name()));
        Register { starts_zero: matches!(query, Query::Gen | Query::Mint), ..register }
    });
    Circuit::new(registers.collect(), Vec::new(), b.finish("main"))
}

/// The warning for a program that was expected to call an oracle.
pub fn no_oracle_calls(program: &Circuit) -> Option<String> {
    let warning =
        "the program has no oracle call; if it should, note that Qiskit's transpile erases gates with empty bodies";
    program.oracle_calls().next().is_none().then(|| warning.into())
}

/// Where a program starts from zero, a call need not discard qubits that nothing has touched.
pub fn link_program(program: &Circuit, options: OracleOptions, target: &Target) -> Result<Built> {
    link_with_inputs(program, options, target, |_| options.inputs == Inputs::Any)
}

/// `is_input` says which qubits may hold anything at the start.
pub fn link_with_inputs(
    program: &Circuit,
    options: OracleOptions,
    target: &Target,
    is_input: impl Fn(Qubit) -> bool,
) -> Result<Built> {
    if program.oracle_calls().next().is_none() {
        return Ok(Built::new(program.clone()));
    }
    program.oracle_calls().try_for_each(|call| check_n(call.register().len()))?;
    // No trace distance is above 1, so an ε of 1 or more accepts any sampler.
    let epsilon = if target.epsilon >= 1.0 { target.epsilon } else { construction_share(target) };
    let linked = link(program, options, epsilon, target.minimize, is_input)?;
    let Assembled { circuit, view_error, taken_as_zero, .. } = linked.assembled;
    let mut built = Built { bounded: !linked.published_reflection, view_error, ..Built::new(circuit) };
    let why = if options.sampler == Sampler::Auto { ", the cheapest that meets --epsilon" } else { "" };
    let mut labels = BTreeMap::<String, Vec<String>>::new();
    for (label, (method, detail)) in &linked.samplers {
        labels.entry(format!("the unitary sampler is {method}{why}{detail}")).or_default().push(label.to_string());
    }
    let are_alike = labels.len() == 1;
    built.notes.extend(
        labels
            .into_iter()
            .map(|(note, labels)| if are_alike { note } else { format!("{note} for label {}", listed(&labels)) }),
    );
    built.notes.extend(linked.state_notes);
    if !taken_as_zero.is_empty() {
        built.warnings.push(format!(
            "linking relies on untouched qubits of {} starting at zero; to use the circuit as a subroutine, pass --inputs any",
            listed(&taken_as_zero)
        ));
    }
    if target.method == Method::Paper {
        built
            .notes
            .push("--method changes no oracle; the paper's machines are --reflect paper and --sampler design".into());
    }
    if linked.published_reflection {
        built.notes.push(
            "--reflect paper is Construction 2 as published, which is not the ideal oracle: no error bound holds"
                .into(),
        );
    }
    Ok(built)
}

fn listed(names: &[String]) -> String {
    const SHOWN: usize = 8;
    names[..names.len().min(SHOWN)].join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
}
