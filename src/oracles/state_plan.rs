//! Choosing the state sampler's circuits, once all its queries are known.
//!
//! The ideal Gen commutes with every other query, so copies can be made ahead, in one batch. That lengthens the list that
//! early reflections work on. docs/paper.md proves the published reflection's bound, and docs/derivations.md the others.

use super::TraceDistance;
use crate::circuit::{Minimize, Query};
use crate::constructions::r#gen::Plan;
use crate::constructions::prefix_sorted;

/// The most sizes of the batch that are compared.
const BATCH_SIZES: usize = 16;

/// How single queries are answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    /// The urn's step, and the reflection on two lists.
    Exact,
    /// The urn's step, and the reflection about its range.
    Published,
    /// The same for a step that ignores repeats, and compares this many of the top bits.
    TopBits(usize),
}

pub struct StatePlan {
    pub steps: Steps,
    /// How many of the copies come from the batch.
    pub ahead: usize,
    pub batch: Plan,
    /// The 2-norm error of the batch and the steps.
    pub error: f64,
    /// The error that is bounded for the caller's view only.
    pub view_error: TraceDistance,
    reflects: bool,
    toffolis: usize,
}

/// For a batch of some size, the number of copies made by the time of each query that the batch does not answer.
struct Timeline {
    ahead: usize,
    /// Each with the number of reflections before it.
    gens: Vec<(usize, usize)>,
    /// 0 before the first Gen.
    reflections: Vec<usize>,
}

impl Timeline {
    fn new(queries: &[Query], ahead: usize) -> Self {
        let (mut timeline, mut asked) = (Self { ahead, gens: Vec::new(), reflections: Vec::new() }, 0);
        for query in queries {
            if query.has_flag() {
                timeline.reflections.push(if asked == 0 { 0 } else { asked.max(ahead) });
                continue;
            }
            timeline.gens.extend((asked >= ahead).then_some((asked, timeline.reflections.len())));
            asked += 1;
        }
        timeline
    }

    /// The lengths that the published reflection works on. On an empty list it does nothing.
    fn reflected(&self) -> impl Iterator<Item = usize> {
        self.reflections.iter().copied().filter(|copies| *copies > 0)
    }

    /// For a step that takes `per_entry` Toffolis for each entry of the list.
    fn one_list_toffolis(&self, n: usize, per_entry: usize) -> usize {
        let gens: usize = self.gens.iter().map(|(copies, _)| copies * per_entry).sum();
        gens + self.reflected().map(|copies| 2 * (copies - 1) * per_entry + 4 * n).sum::<usize>()
    }

    fn two_list_toffolis(&self, n: usize) -> usize {
        let generate = |copies: usize, reflections: usize| match reflections {
            0 => urn_toffolis(n) * copies,
            _ => 4 * urn_toffolis(n) * (copies + reflections) + 3 * 5 * n * reflections,
        };
        let reflections =
            self.reflections.iter().zip(1..).map(|(copies, count)| 2 * generate(self.ahead.max(*copies).max(1), count));
        self.gens.iter().map(|(copies, reflections)| generate(*copies, *reflections)).chain(reflections).sum()
    }
}

/// Per entry of the list.
fn urn_toffolis(n: usize) -> usize {
    6 * n + 6
}

/// 2/√(d + p), for a bank of p copies.
fn published_error(n: usize, copies: usize) -> f64 {
    2.0 * libm::exp2(-(n as f64) / 2.0) / (1.0 + copies as f64 * libm::exp2(-(n as f64))).sqrt()
}

impl StatePlan {
    /// The plan with the fewest Toffolis whose two errors together are within `epsilon`.
    pub fn cheapest(n: usize, queries: &[Query], epsilon: f64, minimize: Minimize) -> Self {
        // Between two reflections a larger batch only saves, so each size ends at one.
        let total = queries.iter().filter(|query| !query.has_flag()).count();
        let mut sizes = [vec![total.min(1)], Timeline::new(queries, 0).reflected().collect(), vec![total]].concat();
        sizes.dedup();
        let stride = sizes.len().div_ceil(BATCH_SIZES);
        let sizes = sizes.iter().copied().step_by(stride).chain((stride > 1).then_some(total));
        let plans = sizes.flat_map(|ahead| Self::all(n, &Timeline::new(queries, ahead), epsilon, minimize));
        plans.min_by_key(|plan| plan.toffolis).expect("the exact steps fit any ε")
    }

    /// The plans that fit `epsilon`, the exact steps first.
    fn all(n: usize, timeline: &Timeline, epsilon: f64, minimize: Minimize) -> Vec<Self> {
        let ahead = timeline.ahead;
        let plan = |steps: Steps, batch: Plan, error: f64, view_error: f64| {
            let toffolis = batch.toffolis(n, ahead, minimize)
                + match steps {
                    Steps::Exact => timeline.two_list_toffolis(n),
                    Steps::Published => timeline.one_list_toffolis(n, urn_toffolis(n)),
                    Steps::TopBits(bits) => timeline.one_list_toffolis(n, 4 * bits + n),
                };
            let (view_error, reflects) = (TraceDistance::new(view_error), !timeline.reflections.is_empty());
            Self { steps, ahead, batch, error, view_error, reflects, toffolis }
        };
        let with_urn_steps = |steps: Steps, view_error: f64| {
            let batch = Plan::choose(n, ahead, epsilon - view_error, minimize);
            plan(steps, batch, batch.error(n, ahead), view_error)
        };
        let mut plans = vec![with_urn_steps(Steps::Exact, 0.0)];
        let published: f64 = timeline.reflections.iter().map(|copies| published_error(n, *copies)).sum();
        if epsilon == 0.0 || published > epsilon {
            return plans;
        }
        plans.push(with_urn_steps(Steps::Published, published));

        let pairs = ahead * ahead.saturating_sub(1) / 2;
        let errors = |bits: usize| {
            let step = |entries: usize| prefix_sorted::error(n, entries, bits);
            if timeline.gens.is_empty() && timeline.reflected().next().is_none() {
                return (0.0, published + prefix_sorted::view_error(n, pairs, bits));
            }
            let gens: f64 = timeline.gens.iter().map(|(copies, _)| step(*copies)).sum();
            (step(pairs) + gens + timeline.reflected().map(|copies| 2.0 * step(copies - 1)).sum::<f64>(), published)
        };
        let fewest_bits = 1 + Vec::from_iter(1..=n).partition_point(|bits| errors(*bits).0 + errors(*bits).1 > epsilon);
        if fewest_bits <= n {
            let (error, view_error) = errors(fewest_bits);
            let batch = if ahead < 2 { Plan::Urn } else { Plan::Distinct { compared: fewest_bits } };
            plans.push(plan(Steps::TopBits(fewest_bits), batch, error, view_error));
        }
        plans
    }

    /// What to tell the user, if it is more than the exact circuit for each query.
    pub fn note(&self) -> Option<String> {
        let is_published = self.steps != Steps::Exact && self.reflects;
        let parts = [
            is_published.then(|| "uses the published reflection".to_string()),
            (self.ahead > 1 && self.batch != Plan::Urn).then(|| format!("makes {} copies in one batch", self.ahead)),
            if let Steps::TopBits(bits) = self.steps { Some(format!("compares the top {bits} bits")) } else { None },
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| format!("within the error bound, the state sampler {}", parts.join(", and ")))
    }
}
