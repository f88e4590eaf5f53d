//! Refusing a program that is too large before it runs.
//!
//! Gates act on each monomial's part of the state alone, and a query turns it into parts of several monomials. So a few
//! seeded walks follow one monomial each, with weights that make them stand for all (Knuth's estimate of a tree, with
//! resampling). A monomial is reached from one parent for each distinct factor, so its weight is divided by their
//! number. Its part of the state is about the union of what they give, so the estimate errs on the low side.

use super::machine::Machine;
use super::oracle::{Form, Oracle};
use super::plan::{Call, Plan, Step};
use super::polynomial::{Factors, Monomial, Polynomial};
use super::reach::Budget;
use super::state::{Key, State};
use crate::error::Result;
use num_complex::Complex64;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use smallvec::smallvec;
use std::collections::BTreeMap;

const MOST_WALKS: usize = 64;
/// Walks are dropped to keep all of them together near this many terms.
const TERMS_OF_WALKS: usize = 1 << 13;
/// How many rows of a query's matrix each walk takes.
const ROWS: usize = 4;

/// The part of the state with one monomial, and how many such parts it stands for.
struct Walk {
    monomial: Monomial,
    state: State,
    weight: f64,
}

impl Walk {
    fn terms(&self) -> f64 {
        self.weight * self.state.len() as f64
    }
}

/// Fails if running the plan from the polynomial `one` is expected to pass the budget.
pub fn forecast(plan: &Plan, one: &Polynomial, mut budget: Budget) -> Result<()> {
    let (mut machine, rng) = (Machine::new(&plan.oracles, budget), &mut ChaCha8Rng::seed_from_u64(0));
    let state = vec![(Key::default(), smallvec![(one[0].0, Complex64::ONE)])];
    let mut walks = vec![Walk { monomial: one[0].0, state, weight: one.len() as f64 }];
    // With no query there is one monomial, and the walk would be the run itself.
    let steps = if plan.oracles.is_empty() { &[] } else { &plan.steps[..] };
    for step in steps {
        if let Step::Query(call) = step {
            let mut children = Vec::new();
            for walk in walks {
                children.extend(branch(walk, call, &plan.oracles[call.oracle], &mut machine, rng)?);
            }
            walks = children;
        } else {
            for walk in &mut walks {
                walk.state = machine.step(std::mem::take(&mut walk.state), step)?;
            }
        }
        let terms = walks.iter().map(Walk::terms).sum::<f64>() as usize;
        budget.hold(terms)?;
        budget.spend(if matches!(step, Step::Query(_) | Step::Gate { .. }) { terms / 2 } else { 0 })?;
        walks = resample(walks, rng);
    }
    Ok(())
}

/// The parts that some rows of a query make of one walk.
fn branch(walk: Walk, call: &Call, oracle: &Oracle, machine: &mut Machine, rng: &mut impl Rng) -> Result<Vec<Walk>> {
    let taken = ROWS.min(oracle.dimension());
    let runs = oracle.dimension() / taken;
    let first = taken * rng.random_range(0..runs);
    let mut parts = BTreeMap::<Monomial, State>::new();
    for (key, polynomial) in machine.query(walk.state, call, first..first + taken)? {
        polynomial.iter().for_each(|term| parts.entry(term.0).or_default().push((key.clone(), smallvec![*term])));
    }
    let child = |(monomial, state)| {
        let share = if monomial == walk.monomial { 1.0 } else { runs as f64 };
        Walk { monomial, state, weight: walk.weight * share / parents(monomial, call, oracle) as f64 }
    };
    Ok(parts.into_iter().map(child).collect())
}

/// At most how many monomials the query turns into this one.
fn parents(monomial: Monomial, call: &Call, oracle: &Oracle) -> usize {
    let distinct = |side: Factors| {
        let indices: Vec<u64> = side.of(monomial).collect();
        indices.chunk_by(|a, b| a == b).count()
    };
    let by_a_variable = match (&oracle.form, call.query.has_flag()) {
        (Form::AtNodes(_), _) if oracle.calls == 1 => 1,
        (Form::AtNodes(_), _) => 4,
        (Form::Listed([plain, barred]), true) => distinct(*plain) * distinct(*barred),
        (Form::Listed(sides), false) => distinct(sides[usize::from(call.query.conjugates())]),
    };
    by_a_variable + usize::from(call.controlled || call.query.has_flag())
}

/// Fewer walks that stand for as many terms, each kept with a chance that follows its terms.
fn resample(walks: Vec<Walk>, rng: &mut impl Rng) -> Vec<Walk> {
    let held: usize = walks.iter().map(|walk| walk.state.len()).sum();
    let count = (TERMS_OF_WALKS * walks.len() / held.max(1)).clamp(1, MOST_WALKS);
    if walks.len() <= count {
        return walks;
    }
    let spacing = walks.iter().map(Walk::terms).sum::<f64>() / count as f64;
    let mut passed = rng.random::<f64>();
    let kept = |walk: Walk| {
        passed = passed.fract() + walk.terms() / spacing;
        (passed >= 1.0).then(|| Walk { weight: passed.floor() * spacing / walk.state.len() as f64, ..walk })
    };
    walks.into_iter().filter_map(kept).collect()
}
