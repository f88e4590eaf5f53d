//! Runs the steps of a program. Whatever is measured or discarded stays in the key, so the state stays pure.

use super::compress::compressed;
use super::oracle::{Form, Oracle};
use super::plan::{Call, Step};
use super::polynomial::Factor;
use super::reach::{Budget, TERMS_PER_KEY};
use super::state::{Key, Place, STEPS_PER_KEY, State, size, terms, transform};
use crate::circuit::{Matrix2, Query};
use crate::error::Result;
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Smaller entries of a gate's matrix are the rounding of a zero, as in cos(π/2).
const ROUNDED_ZERO: f64 = 2e-16;
/// Expanding 1 − 2|φ⟩⟨φ| may triple the rounding error each time. With more projections than this, its 1 is written as
/// Σ |φ_z|², which costs more terms but keeps the coefficients small.
const PLAIN_PROJECTIONS: usize = 5;

pub struct Machine<'a> {
    oracles: &'a [Oracle],
    pub budget: Budget,
    /// The size of the parts of the state that wait while others change.
    waiting: usize,
    last_lost: u64,
}

impl<'a> Machine<'a> {
    pub fn new(oracles: &'a [Oracle], budget: Budget) -> Self {
        Self { oracles, budget, waiting: 0, last_lost: 0 }
    }

    fn run(&mut self, state: State, steps: &[Step]) -> Result<State> {
        steps.iter().try_fold(state, |state, step| self.step(state, step))
    }

    pub fn step(&mut self, mut state: State, step: &Step) -> Result<State> {
        self.budget.spend(2 * state.len())?;
        match step {
            Step::Flip { controls, target } => {
                for (key, _) in state.iter_mut().filter(|(key, _)| all_set(key, controls)) {
                    key.set(*target, !key.get(*target));
                }
            }
            Step::Swap { controls, targets: [a, b] } => {
                for (key, _) in state.iter_mut().filter(|(key, _)| all_set(key, controls)) {
                    key.write(&[*a, *b], key.read(&[*b, *a]));
                }
            }
            Step::Gate { controls, target, matrix } => return self.gate(state, controls, *target, matrix),
            Step::Measure { qubit, bit: None } => self.lose(&mut state, |key| key.read(&[*qubit]), |_| {})?,
            Step::Measure { qubit, bit: Some(bit) } => {
                self.lose(&mut state, |key| key.read(&[*bit]), |key| key.set(*bit, key.get(*qubit)))?;
            }
            Step::Reset(qubit) => self.discard(&mut state, &[*qubit])?,
            Step::If { condition, then, otherwise } => {
                let holds = |key: &Key| condition.iter().all(|(bit, value)| key.get(*bit) == *value);
                let (taken, other): (State, State) = state.into_iter().partition(|(key, _)| holds(key));
                state = self.beside(size(&other), |machine| machine.run(taken, then))?;
                state.extend(self.beside(size(&state), |machine| machine.run(other, otherwise))?);
            }
            Step::Query(call) => return self.query(state, call, 0..self.oracles[call.oracle].dimension()),
        }
        Ok(state)
    }

    fn beside(&mut self, waiting: usize, run: impl FnOnce(&mut Self) -> Result<State>) -> Result<State> {
        self.waiting += waiting;
        let state = run(self);
        self.waiting -= waiting;
        state
    }

    /// Applies a matrix, given as for [`transform`], where all the controls are set.
    fn apply<'b>(
        &mut self,
        mut state: State,
        controls: &[Place],
        places: &[Place],
        column: impl Fn(usize, &mut dyn FnMut(usize, Factor<'b>)) + Sync,
    ) -> Result<State> {
        let idle: State = state.extract_if(.., |(key, _)| !all_set(key, controls)).collect();
        let mut state = transform(state, places, (&mut self.budget, self.waiting + size(&idle)), column)?;
        state.extend(idle);
        Ok(state)
    }

    fn gate(&mut self, mut state: State, controls: &[Place], target: Place, matrix: &Matrix2) -> Result<State> {
        let rows = |column: usize| (0..2).filter(move |row| matrix[*row][column].norm_sqr() > ROUNDED_ZERO.powi(2));
        if rows(0).ne([0]) {
            return self.apply(state, controls, &[target], |column, put| {
                rows(column).for_each(|row| put(row, Factor::constant(matrix[row][column])));
            });
        }
        self.budget.spend(terms(&state) / 4)?;
        for (key, polynomial) in state.iter_mut().filter(|(key, _)| all_set(key, controls)) {
            let value = key.read(&[target]);
            if matrix[value][value] != Complex64::ONE {
                polynomial.iter_mut().for_each(|(_, coefficient)| *coefficient *= matrix[value][value]);
            }
        }
        Ok(state)
    }

    /// Hands a value to the surroundings, so that keys that differ in it never interfere again, and then changes each key.
    fn lose(&mut self, state: &mut State, value: impl Fn(&Key) -> usize, then: impl Fn(&mut Key)) -> Result<()> {
        let mut renamed = FxHashMap::default();
        // Inside a branch, even one value may be all that tells these keys from those that wait.
        if self.waiting > 0 || state.iter().any(|(key, _)| value(key) != value(&state[0].0)) {
            self.budget.spend(STEPS_PER_KEY * state.len())?;
            for (key, _) in state.iter_mut() {
                key.lost = *renamed.entry((key.lost, value(key))).or_insert_with(|| self.fresh_lost());
            }
        }
        state.iter_mut().for_each(|(key, _)| then(key));
        if let Some(smaller) = compressed(state, renamed.len(), || self.fresh_lost()) {
            self.budget.spend(size(state) + renamed.len() * size(&smaller))?;
            *state = smaller;
        }
        Ok(())
    }

    fn fresh_lost(&mut self) -> u64 {
        self.last_lost += 1;
        self.last_lost
    }

    /// Loses what these qubits hold, and leaves them at zero.
    fn discard(&mut self, state: &mut State, qubits: &[Place]) -> Result<()> {
        self.lose(state, |key| key.read(qubits), |key| key.write(qubits, 0))
    }

    /// Applies the part of a query whose variables have these `rows`. All rows give the whole query.
    pub fn query(&mut self, mut state: State, call: &Call, rows: Range<usize>) -> Result<State> {
        let (oracle, places) = (&self.oracles[call.oracle], &call.places[..]);
        self.budget.hold(TERMS_PER_KEY * rows.len())?;
        match call.query {
            Query::Gen | Query::Mint => {
                self.discard(&mut state, places)?;
                self.apply(state, &[], places, |_, put| {
                    rows.clone().for_each(|y| put(y, oracle.entry(call.query, Some(y), Some(0))));
                })
            }
            Query::Reflect => self.project(state, call, rows, [[0.0, 0.0], [0.0, -2.0]]),
            Query::Verify => self.project(state, call, rows, FLIP_FLAG),
            Query::Check => {
                self.discard(&mut state, &places[..1])?;
                let mut state = self.project(state, call, rows, FLIP_FLAG)?;
                // An accepted register holds exactly φ, so swapping it for a fresh note would change nothing.
                let seen = |key: &Key| if key.get(places[0]) { 1 } else { key.read(places) };
                let clear_if_rejected = |key: &mut Key| key.write(if key.get(places[0]) { &[] } else { places }, 0);
                self.lose(&mut state, seen, clear_if_rejected)?;
                Ok(state)
            }
            Query::Eval | Query::Invert | Query::Transpose | Query::Conjugate => {
                let (control, register) = places.split_at(usize::from(call.controlled));
                let in_two_steps = matches!(oracle.form, Form::InIrreps(..));
                if in_two_steps {
                    state =
                        self.apply(state, control, register, |x, put| put(0, oracle.entry(call.query, None, Some(x))))?;
                }
                self.apply(state, control, register, |x, put| {
                    let column = (!in_two_steps).then_some(x);
                    rows.clone().for_each(|y| put(y, oracle.entry(call.query, Some(y), column)));
                })
            }
        }
    }

    /// Applies 1 + `on_flag` ⊗ |φ⟩⟨φ|.
    fn project(&mut self, state: State, call: &Call, rows: Range<usize>, on_flag: [[f64; 2]; 2]) -> Result<State> {
        let oracle = &self.oracles[call.oracle];
        let times = |scale: f64, y, x| Factor {
            scale: scale.into(),
            variables: [oracle.variable([x, 0], true), oracle.variable([y, 0], false)].map(Some),
        };
        let projections = oracle.queries.iter().filter(|query| query.has_flag()).count();
        let plain_one = projections <= PLAIN_PROJECTIONS || matches!(oracle.form, Form::InIrreps(..));
        self.apply(state, &[], &call.places, |column, put| {
            let (flag, x) = (column & 1, column >> 1);
            if plain_one {
                put(column, Factor::constant(1.0));
            } else {
                rows.clone().for_each(|z| put(column, times(1.0, z, z)));
            }
            for new_flag in (0..2).filter(|new_flag| on_flag[*new_flag][flag] != 0.0) {
                rows.clone().for_each(|y| put(y << 1 | new_flag, times(on_flag[new_flag][flag], y, x)));
            }
        })
    }
}

/// X − 1.
const FLIP_FLAG: [[f64; 2]; 2] = [[-1.0, 1.0], [1.0, -1.0]];

fn all_set(key: &Key, places: &[Place]) -> bool {
    places.iter().all(|place| key.get(*place))
}
