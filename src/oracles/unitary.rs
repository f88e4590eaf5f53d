//! The unitary sampler: the choice among its four methods, and answering a circuit's queries with them.

use super::design::Design;
use super::path::Path;
use super::polar::Polar;
use super::schur::Schur;
use super::{Assembly, Role, TraceDistance};
use crate::circuit::{Builder, Gate, Label, OracleCall, Query};
use crate::error::{Error, Result, bail};
use crate::spec::Sampler;
use std::collections::BTreeMap;

const METHODS: [Sampler; 4] = [Sampler::Schur, Sampler::Design, Sampler::Path, Sampler::Polar];

/// What a method has to know of a query beforehand.
#[derive(Clone, Copy)]
pub struct UnitaryQuery {
    pub kind: Query,
    pub controlled: bool,
}

impl From<Query> for UnitaryQuery {
    fn from(kind: Query) -> Self {
        Self { kind, controlled: false }
    }
}

/// Whether it is conj(U) or its inverse, the transpose.
fn is_mirrored(kind: Query) -> bool {
    kind.conjugates() != kind.transposes()
}

enum Machine {
    Schur(Schur),
    Design(Design),
    Path(Path),
    Polar(Polar),
}

/// A method that is ready to answer a sequence of queries.
pub struct Plan {
    pub method: Sampler,
    pub error: TraceDistance,
    /// What the user should know about the method, to follow its name.
    pub detail: String,
    memory_qubits: usize,
    gates: f64,
    machine: Machine,
}

/// Refuses queries that the method cannot answer at any ε.
pub fn check_reach(method: Sampler, n: usize, queries: &[UnitaryQuery]) -> Result<()> {
    let all_agree = |on: fn(Query) -> bool| queries.iter().all(|query| on(query.kind) == on(queries[0].kind));
    match method {
        Sampler::Auto | Sampler::Polar => Ok(()),
        _ if queries.iter().any(|query| query.controlled) => bail!("{method} answers no controlled query; polar does"),
        Sampler::Schur => Schur::reach(n, &each(queries, Query::conjugates)),
        // U, conj(U), and their inverses all have the same distribution, so a method may answer any one of them as its U.
        Sampler::Design if n > 1 && !all_agree(is_mirrored) => {
            bail!("design mixes U with its transpose or conjugate at n = 1 only; schur and polar do at any n")
        }
        Sampler::Design => Design::reach(n, &each(queries, Query::transposes)),
        Sampler::Path if !all_agree(Query::conjugates) || !all_agree(Query::transposes) => {
            bail!("path answers queries of one kind, such as haar_eval only; polar answers any mix")
        }
        Sampler::Path => Path::reach(n, queries.len()),
    }
}

fn each(queries: &[UnitaryQuery], property: fn(Query) -> bool) -> Vec<bool> {
    queries.iter().map(|query| property(query.kind)).collect()
}

/// A method's memory, or `None` where the queries are out of its reach.
pub fn memory_qubits(method: Sampler, n: usize, queries: &[UnitaryQuery], epsilon: f64) -> Option<usize> {
    Plan::new(method, n, queries, epsilon).ok().map(|plan| plan.memory_qubits)
}

impl Plan {
    /// `Auto` takes the method with the fewest estimated gates among those that meet `epsilon`. `Path` cannot be tuned, so
    /// if it is asked for by name its error may be larger.
    fn new(method: Sampler, n: usize, queries: &[UnitaryQuery], epsilon: f64) -> Result<Self> {
        check_reach(method, n, queries)?;
        let (machine, memory_qubits, gates, error, detail) = match method {
            Sampler::Auto => return Self::cheapest(n, queries, epsilon),
            Sampler::Schur => {
                let steps = each(queries, Query::conjugates);
                (
                    Machine::Schur(Schur::new(n)),
                    Schur::memory_qubits(n, &steps),
                    Schur::estimated_gates(n, &steps),
                    0.0,
                    String::new(),
                )
            }
            Sampler::Design => {
                let inverses = each(queries, Query::transposes);
                let (memory, gates) = (Design::memory_qubits(n, &inverses), Design::estimated_gates(n, &inverses));
                (Machine::Design(Design::new(n)), memory, gates, 0.0, String::new())
            }
            Sampler::Path => {
                let (q, detail) =
                    (queries.len(), " (trace distance at most 2q(q - 1)/(2^n + 1) after q queries)".into());
                (Machine::Path(Path::new(n)), 2 * n * q, Path::estimated_gates(n, q), Path::error(n, q), detail)
            }
            Sampler::Polar => {
                let polar = Polar::new(n, queries, epsilon)?;
                let (memory, gates, error) = (polar.memory_qubits(), polar.estimated_gates(), polar.error());
                let detail = format!(" ({})", polar.level());
                (Machine::Polar(polar), memory, gates, error, detail)
            }
        };
        Ok(Self { method, error: TraceDistance::new(error), detail, memory_qubits, gates, machine })
    }

    fn cheapest(n: usize, queries: &[UnitaryQuery], epsilon: f64) -> Result<Self> {
        let (mut best, mut reasons) = (None::<Self>, Vec::new());
        for method in METHODS {
            match Self::new(method, n, queries, epsilon) {
                Ok(plan) if plan.error.bound() > epsilon => reasons.push(format!("{method} is not exact")),
                Ok(plan) if best.as_ref().is_none_or(|best| plan.gates < best.gates) => best = Some(plan),
                Ok(_) => {}
                Err(reason) => reasons.push(reason.to_string()),
            }
        }
        best.ok_or_else(|| {
            Error::new(format!(
                "no sampler answers these {} queries at n = {n} exactly: {}",
                queries.len(),
                reasons.join("; ")
            ))
        })
    }

    fn answer(&mut self, b: &mut Builder, call: &OracleCall) -> Result<()> {
        let (register, kind) = (call.register(), call.query);
        match &mut self.machine {
            Machine::Schur(schur) => schur.query(b, register, kind)?,
            Machine::Design(design) => {
                // On one qubit, conj(U) is Y·U·Y up to a phase.
                let mirror =
                    |b: &mut Builder| (register.len() == 1 && is_mirrored(kind)).then(|| b.gate(Gate::Y, register));
                mirror(b);
                design.query(b, register, kind.transposes())?;
                mirror(b);
            }
            Machine::Path(path) => path.query(b, register),
            Machine::Polar(polar) => polar.query(b, call),
        }
        Ok(())
    }
}

/// Replaces the unitary queries in `a` by circuits, and returns each label's plan. The samplers share `epsilon`.
pub fn answer_unitary_queries(
    a: &mut Assembly,
    method: impl Fn(Label) -> Sampler,
    mut epsilon: f64,
) -> Result<BTreeMap<Label, Plan>> {
    let mut asked = BTreeMap::<Label, (usize, Vec<UnitaryQuery>)>::new();
    for call in a.builder.oracle_calls() {
        let query = UnitaryQuery { kind: call.query, controlled: call.controlled };
        asked.entry(call.label).or_insert((call.register().len(), Vec::new())).1.push(query);
    }
    // Every method answers a single query exactly, so only the others take a share.
    let (mut sharing, mut plans) = (asked.values().filter(|(_, queries)| queries.len() > 1).count(), BTreeMap::new());
    let least_share = epsilon / sharing.max(1) as f64;
    for (label, (n, queries)) in asked {
        let plan = Plan::new(method(label), n, &queries, (epsilon / sharing.max(1) as f64).max(least_share))?;
        (epsilon, sharing) = (epsilon - plan.error.bound(), sharing - usize::from(queries.len() > 1));
        a.charge(plan.error);
        plans.insert(label, plan);
    }
    let moved = a.allocating(Role::Memory, |b| {
        b.replace_oracle_calls(|b, call| plans.get_mut(&call.label).map_or(Ok(()), |plan| plan.answer(b, call)))
    })?;
    a.answers.iter_mut().for_each(|(_, steps)| *steps = moved[steps.start]..moved[steps.end]);
    Ok(plans)
}
