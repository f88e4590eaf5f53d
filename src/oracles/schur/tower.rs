//! Which rows the memory can hold after some queries, and how they are numbered.

use super::weights::{Weight, count_rows_below, moved, moves};
use crate::arithmetic::bits_for;
use rustc_hash::FxHashMap;

/// The weights that one row of a pattern can be. A row register holds the index of its weight.
#[derive(Clone, Default)]
pub struct Level {
    pub weights: Vec<Weight>,
    codes: FxHashMap<Weight, u64>,
}

impl Level {
    fn new(weights: impl IntoIterator<Item = Weight>) -> Self {
        let mut level = Self::default();
        for weight in weights {
            if !level.codes.contains_key(&weight) {
                level.codes.insert(weight.clone(), level.weights.len() as u64);
                level.weights.push(weight);
            }
        }
        level
    }

    pub fn code(&self, weight: &[i32]) -> u64 {
        self.codes[weight]
    }

    pub fn qubits(&self) -> usize {
        bits_for(self.weights.len())
    }
}

/// The levels of rows with 0, 1, …, d entries. The last is λ, which both patterns share.
#[derive(Clone)]
pub struct Tower(pub Vec<Level>);

impl Tower {
    /// Before any query, the memory holds the trivial representation.
    pub fn new(d: usize) -> Self {
        Self((0..=d).map(|len| Level::new([vec![0; len]])).collect())
    }

    pub fn d(&self) -> usize {
        self.0.len() - 1
    }

    /// The tower after a query that adds (`step` = 1) or removes (−1) a box. The numbering is chosen so that most row
    /// registers keep their value.
    pub fn after(&self, step: i32) -> Self {
        let d = self.d();
        let level = |(len, level): (usize, &Level)| {
            let mut weights = level.weights.clone();
            if len == d {
                let outer = if step > 0 { 0 } else { d - 1 };
                weights = weights.iter().filter_map(|weight| moved(weight, outer, step)).collect();
            }
            weights.extend(level.weights.iter().flat_map(|weight| moves(weight, step).map(|(_, moved)| moved)));
            if len == 1 {
                // In order, a move is an increment, whose table is short.
                weights.sort();
            }
            Level::new(weights)
        };
        Self(self.0.iter().enumerate().map(level).collect())
    }

    pub fn memory_qubits(&self) -> usize {
        2 * self.0.iter().map(Level::qubits).sum::<usize>() - self.0[self.d()].qubits()
    }

    /// About how many gates the next query takes: a few for each way in which two neighbouring rows can move, and for
    /// each move of one row.
    pub fn estimated_gates(&self, step: i32) -> f64 {
        let n = f64::from(self.d().ilog2());
        let gates = |weight: &Weight| {
            let moves = moves(weight, step).count() as f64;
            let pairs = if weight.len() > 1 { count_rows_below(weight) } else { 0.0 };
            n * (GATES_PER_COUPLING * pairs * moves * moves + GATES_PER_MOVE * moves)
        };
        self.0.iter().flat_map(|level| &level.weights).map(gates).sum()
    }
}

// Fitted to built circuits, for each qubit of the query register.
const GATES_PER_COUPLING: f64 = 4.2;
const GATES_PER_MOVE: f64 = 5.0;
