//! Replacing a program's oracle calls by the machines' circuits.

use super::state_plan::StatePlan;
use super::{Assembled, Assembly, StateMachine, answer_unitary_queries, check};
use crate::circuit::{Circuit, Label, Minimize, Op, Qubit, Query};
use crate::error::{Result, bail};
use crate::spec::{OracleOptions, Reflection, Sampler};
use std::collections::{BTreeMap, BTreeSet};

/// The most oracle calls in one program.
pub const MOST_QUERIES: usize = 1024;
/// The most exact reflections. Each adds a slot to both lists, and new angles for every length.
pub const MOST_REFLECTIONS: usize = 256;

/// A program with no oracle calls left.
pub struct Linked {
    pub assembled: Assembled,
    /// For each random unitary, the method that answers it and what to say about that.
    pub samplers: BTreeMap<Label, (Sampler, String)>,
    /// What to say about the state samplers.
    pub state_notes: BTreeSet<String>,
    /// Whether the published reflection is used with no bound, so that the circuit does not stand for the ideal oracle.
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
    minimize: Minimize,
    is_input: impl Fn(Qubit) -> bool,
) -> Result<Linked> {
    let calls = program.oracle_calls().count();
    if calls > MOST_QUERIES {
        bail!("{calls} oracle calls are past the limit of {MOST_QUERIES}");
    }
    let linker = Linker { program, options, epsilon, minimize, is_input: &is_input };
    let has_unitary = program.oracle_calls().any(|call| call.query.is_unitary());
    let linked = linker.link(if has_unitary { epsilon / 2.0 } else { epsilon });
    // The error of `path` is what it is, and may need more than the state samplers have left.
    if options.sampler == Sampler::Path && has_unitary { linked.or_else(|_| linker.link(0.0)) } else { linked }
}

struct Linker<'a> {
    program: &'a Circuit,
    options: OracleOptions,
    epsilon: f64,
    minimize: Minimize,
    is_input: &'a dyn Fn(Qubit) -> bool,
}

/// The machines of the random states, by label.
#[derive(Default)]
struct States {
    machines: BTreeMap<Label, StateMachine>,
    notes: BTreeSet<String>,
    error: f64,
}

impl Linker<'_> {
    /// The state samplers may use `states_share` of ε, and the unitary samplers what they leave.
    fn link(&self, states_share: f64) -> Result<Linked> {
        let (program, options) = (self.program, self.options);
        let mut a = Assembly::minimizing(self.minimize);
        a.bit_registers = program.bit_registers.clone();
        program.registers.iter().for_each(|register| _ = a.add_register(register.clone()));
        let params = program.body.params() as Qubit;
        (0..params).filter(|qubit| (self.is_input)(*qubit)).for_each(|qubit| a.touch(qubit));
        let work = a.builder.reserve_scratch(program.qubits() - params as usize);
        let mut states = self.start_states(&mut a, states_share)?;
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
            let (flag, register, start) = (call.qubits[0], call.register(), a.builder.position());
            let state = states.machines.get_mut(&call.label).expect("every label has a machine");
            match call.query {
                Query::Reflect => state.reflect(&mut a, flag, register),
                Query::Verify => state.verify(&mut a, flag, register),
                Query::Check => check(state, &mut a, flag, register),
                _ => state.generate(&mut a, register),
            }
            a.answers.push((call.query, start..a.builder.position()));
        }
        let plans = answer_unitary_queries(&mut a, |_| options.sampler, self.epsilon - states.error)?;
        let error = plans.values().map(|plan| plan.error.bound()).sum::<f64>().min(1.0);
        if (states.error + error).min(1.0) > self.epsilon {
            bail!(
                "{} is within {error:.3e} of a Haar-random unitary, so it needs a larger --epsilon; polar meets any",
                options.sampler
            );
        }
        let reflects = program.oracle_calls().any(|call| call.query.has_flag());
        Ok(Linked {
            assembled: a.finish(),
            samplers: plans.into_iter().map(|(label, plan)| (label, (plan.method, plan.detail))).collect(),
            state_notes: states.notes,
            published_reflection: reflects && options.reflect == Reflection::Paper,
        })
    }

    /// Each machine in turn may use an equal part of what is left of `epsilon`.
    fn start_states(&self, a: &mut Assembly, epsilon: f64) -> Result<States> {
        let mut labels = BTreeMap::<Label, (usize, Vec<Query>)>::new();
        for call in self.program.oracle_calls().filter(|call| !call.query.is_unitary()) {
            labels.entry(call.label).or_insert((call.register().len(), Vec::new())).1.push(call.query);
        }
        let (mut states, mut idle, mut exact_reflections) = (States::default(), self.idle_outputs(), 0);
        for (left, (label, (n, queries))) in (1..=labels.len()).rev().zip(labels) {
            let machine = if self.options.reflect == Reflection::Auto {
                let plan = StatePlan::cheapest(n, &queries, (epsilon - states.error) / left as f64, self.minimize);
                states.error += plan.error + plan.view_error.bound();
                states.notes.extend(plan.note());
                StateMachine::planned(a, n, &plan, idle.remove(&label).into_iter().flatten())
            } else {
                StateMachine::new(n, self.options.reflect)
            };
            if machine.reflects_exactly() {
                exact_reflections += queries.iter().filter(|query| query.has_flag()).count();
            }
            states.machines.insert(label, machine);
        }
        if exact_reflections > MOST_REFLECTIONS {
            bail!("{exact_reflections} exact reflections are past the limit of {MOST_REFLECTIONS}");
        }
        Ok(states)
    }

    /// For each label, and each qubit that its Gen calls write to: that qubit, if it is zero and unused until the call.
    fn idle_outputs(&self) -> BTreeMap<Label, Vec<Option<Qubit>>> {
        let params = self.program.body.params();
        let mut used =
            Vec::from_iter((0..self.program.qubits()).map(|at| at >= params || (self.is_input)(at as Qubit)));
        let mut idle = BTreeMap::<Label, Vec<Option<Qubit>>>::new();
        for op in self.program.body.ops() {
            if let Op::Oracle(call) = op
                && matches!(call.query, Query::Gen | Query::Mint)
            {
                let outputs = call.register().iter().map(|qubit| (!used[*qubit as usize]).then_some(*qubit));
                idle.entry(call.label).or_default().extend(outputs);
            }
            op.for_each_qubit(&mut |qubit| used[qubit as usize] = true);
        }
        idle
    }
}
