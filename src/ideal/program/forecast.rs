//! Refusing a program that is too large before it runs.
//!
//! Gates act on each monomial's part of the state alone, and a query turns it into parts of several monomials. So a few
//! seeded walks follow one monomial each, with weights that make them stand for all (Knuth's estimate of a tree, with
//! resampling). A monomial is reached from one parent for each distinct factor, so its weight is divided by their
//! number. Its part of the state is about the union of what they give, so the estimate errs on the low side.
//!
//! Past a few queries, an oracle in irreps has far fewer functions than monomials. There the run's own growth is
//! extrapolated.

use super::machine::Machine;
use super::oracle::{Form, Oracle, degrees};
use super::plan::{Call, Step};
use super::polynomial::{Factors, Layout, Monomial};
use super::reach::Budget;
use super::state::{State, start};
use crate::error::Result;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use smallvec::smallvec;
use std::collections::BTreeMap;

/// Monomials count an oracle's functions in irreps well up to this degree, and up to its dimension.
const MOST_DEGREE_FOR_IRREPS: usize = 6;
/// Smaller states are not extrapolated.
const LEAST_TREND: usize = 1 << 15;
/// The least that a query costs for each term, in steps.
const STEPS_PER_TERM: f64 = 16.0;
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

/// Fails if running the steps is expected to pass the budget.
pub fn forecast(steps: &[Step], oracles: &[Oracle], mut budget: Budget) -> Result<()> {
    let mut layout = Layout::default();
    let listed = |oracle: &Oracle| {
        let mut queries = oracle.queries.clone();
        if let Form::InIrreps(..) = oracle.form {
            queries.truncate(MOST_DEGREE_FOR_IRREPS);
            while degrees(&queries).iter().sum::<usize>() > MOST_DEGREE_FOR_IRREPS.min(oracle.dimension()) {
                queries.pop();
            }
        }
        Oracle::listed(oracle.width, queries, &mut layout)
    };
    // With no query there is one monomial, and the walk would be the run itself.
    let oracles = oracles.iter().map(listed).collect::<Option<Vec<_>>>();
    let Some(oracles) = oracles.filter(|oracles| !oracles.is_empty()) else { return Ok(()) };
    let mut left: Vec<usize> = oracles.iter().map(|oracle| oracle.queries.len()).collect();
    let (mut machine, rng) = (Machine::new(&oracles, budget), &mut ChaCha8Rng::seed_from_u64(0));
    let mut walks = vec![Walk { monomial: 0, state: start(), weight: 1.0 }];
    for step in steps {
        if let Step::Query(call) = step {
            let Some(fewer) = left[call.oracle].checked_sub(1) else { continue };
            left[call.oracle] = fewer;
            let mut children = Vec::new();
            for walk in walks {
                children.extend(branch(walk, call, &oracles[call.oracle], &mut machine, rng)?);
            }
            walks = children;
        } else {
            for walk in &mut walks {
                walk.state = machine.step(std::mem::take(&mut walk.state), step)?;
            }
        }
        let terms = walks.iter().map(Walk::terms).sum::<f64>() as usize;
        budget.expect(terms)?;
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
    let Form::Listed(sides) = oracle.form else { unreachable!("walks follow listed monomials") };
    let [plain, barred] = sides.map(distinct);
    let by_a_variable = match call.query {
        query if query.has_flag() => plain * barred,
        query if query.conjugates() => barred,
        _ => plain,
    };
    (by_a_variable + usize::from(call.controlled || call.query.has_flag())).max(1)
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

/// The terms before and after each query to one oracle so far.
#[derive(Clone, Default)]
pub struct Trend(Vec<[usize; 2]>);

impl Trend {
    /// Notes a query, and fails if the state is expected to pass the budget by the last of them.
    ///
    /// The terms grow like a binomial coefficient, so the power law of the last two queries errs on the low side.
    pub fn note(&mut self, terms: [usize; 2], queries: usize, budget: &Budget) -> Result<()> {
        self.0.push(terms);
        let done = self.0.len();
        if done < 3 || terms[1] < LEAST_TREND {
            return Ok(());
        }
        let exponent = |at: usize| {
            let ([before, after], [_, earlier]) = (self.0[at], self.0[at - 1]);
            (after as f64 / before.max(earlier) as f64).ln() / (1.0 + 1.0 / at as f64).ln()
        };
        let exponent = exponent(done - 1).min(exponent(done - 2)).max(0.0);
        let at = |query: usize| terms[1] as f64 * (query as f64 / done as f64).powf(exponent);
        budget.expect(at(queries) as usize)?;
        budget.clone().spend(((done + 1..=queries).map(at).sum::<f64>() * STEPS_PER_TERM) as usize)
    }
}
