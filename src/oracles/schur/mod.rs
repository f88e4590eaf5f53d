//! The exact unitary sampler in the Fourier basis of U(d), after Grinko and Yoshida.
//!
//! The memory |λ, M, M'⟩ stands for the function √(dim λ)·λ(U)_{MM'}, where M and M' are Gelfand–Tsetlin patterns. Eval
//! multiplies it by U_{yx}:
//!
//! ```text
//! |λ, M, M'⟩|x⟩ → Σ √(dim λ/dim μ) · C(μ N' | λ M', x) · C(μ N | λ M, y) |μ, N, N'⟩|y⟩
//! ```
//!
//! A Clebsch–Gordan coefficient C is a product with one factor for each row. So the circuit climbs M' row by row,
//! turning x into the place of the new box, adds that box to λ, and descends M, turning the place into y. Invert climbs
//! M and descends M', and removes a box. The transpose exchanges the two patterns, and the conjugate the two directions.
//!
//! There is one register for λ and one for each other row of each pattern. A query takes 2d small multiplexed
//! isometries on its own register, and its cost follows the number of pairs of neighbouring rows that can occur.

mod coupling;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tower;
mod weights;

use crate::circuit::{Builder, Qubit, Query, Reg};
use crate::error::{Result, bail};
use coupling::Transition;
use tower::Tower;

/// The number of queries in reach for n = 1, 2, …, in any mix. The last query brings a circuit to between 4·10⁴ and 10⁶
/// gates.
const MOST_QUERIES: [usize; 6] = [64, 12, 7, 5, 4, 3];

/// A Haar-random unitary on n qubits, sampled as it is queried.
pub struct Schur {
    n: usize,
    queries: usize,
    /// Set up by the first query.
    memory: Option<Memory>,
}

struct Memory {
    tower: Tower,
    /// The registers of the patterns M' and M, by the length of the row. The last, λ, is the same in both.
    patterns: [Vec<Vec<Qubit>>; 2],
}

impl Schur {
    pub fn new(n: usize) -> Self {
        Self { n, queries: 0, memory: None }
    }

    /// Applies a unitary query to `register`. New memory qubits are added to `b`'s parameters, and must be zero.
    pub fn query(&mut self, b: &mut Builder, register: &[Qubit], query: Query) -> Result<()> {
        if register.len() != self.n {
            bail!("the random unitary acts on {} qubits, but a query has {}", self.n, register.len());
        }
        check_reach(self.n, self.queries + 1)?;
        self.queries += 1;
        let (d, inverse) = (1 << self.n, query.conjugates());
        let memory = self.memory.get_or_insert_with(|| Memory {
            tower: Tower::new(d),
            patterns: [(); 2].map(|()| vec![Vec::new(); d + 1]),
        });
        let next = memory.tower.after(step(inverse));
        memory.widen(b, &next);
        let transition = Transition { old: &memory.tower, new: &next, step: step(inverse) };
        let levels: Vec<_> = (1..=d).map(|len| transition.blocks(b, len)).collect();

        let [climbed, descended] =
            [query.transposes(), !query.transposes()].map(|side| &memory.patterns[usize::from(side)]);
        let operands = |rows: &[Vec<Qubit>]| -> Vec<Reg> {
            register.iter().chain(rows.iter().flatten()).map(|&qubit| qubit.into()).collect()
        };
        for (len, level) in (1..).zip(&levels) {
            b.call(&level.couple, &operands(&climbed[len - 1..=len]));
            b.call(&level.move_box, &operands(&climbed[len..=len]));
        }
        for len in (1..d).rev() {
            b.call(&levels[len].uncouple, &operands(&descended[len..=len + 1]));
            b.call(&levels[len - 1].move_box, &operands(&descended[len..=len]));
        }
        memory.tower = next;
        Ok(())
    }

    /// Whether these queries (true for those that remove a box) can be built. The error says which can.
    pub fn reach(n: usize, inverses: &[bool]) -> Result<()> {
        check_reach(n, inverses.len())
    }

    /// The size of the memory after these queries; `usize::MAX` if they are out of reach.
    pub fn memory_qubits(n: usize, inverses: &[bool]) -> usize {
        towers(n, inverses).map_or(usize::MAX, |towers| towers.last().map_or(0, Tower::memory_qubits))
    }

    /// The number of gates for these queries, to within a factor of about 2; infinite if they are out of reach.
    pub fn estimated_gates(n: usize, inverses: &[bool]) -> f64 {
        let gates = |(tower, &inverse): (&Tower, &bool)| tower.estimated_gates(step(inverse));
        towers(n, inverses).map_or(f64::INFINITY, |towers| towers.iter().zip(inverses).map(gates).sum())
    }
}

impl Memory {
    fn widen(&mut self, b: &mut Builder, tower: &Tower) {
        let d = tower.d();
        for (pattern, rows) in self.patterns.iter_mut().zip([d + 1, d]) {
            for (row, level) in pattern.iter_mut().zip(&tower.0).take(rows) {
                row.extend(b.register(level.qubits() - row.len()).iter());
            }
        }
        self.patterns[1][d] = self.patterns[0][d].clone();
    }
}

fn step(inverse: bool) -> i32 {
    if inverse { -1 } else { 1 }
}

fn check_reach(n: usize, queries: usize) -> Result<()> {
    if queries > n.checked_sub(1).and_then(|index| MOST_QUERIES.get(index)).copied().unwrap_or(0) {
        let reach: Vec<String> = (1..).zip(MOST_QUERIES).map(|(n, most)| format!("{most} at n = {n}")).collect();
        bail!("the schur sampler cannot answer query {queries} at n = {n}; its most queries are {}", reach.join(", "));
    }
    Ok(())
}

/// The tower before each query, and after the last.
fn towers(n: usize, inverses: &[bool]) -> Option<Vec<Tower>> {
    check_reach(n, inverses.len()).ok()?;
    let mut towers = Vec::new();
    if !inverses.is_empty() {
        towers.push(Tower::new(1 << n));
    }
    for (done, &inverse) in inverses.iter().enumerate() {
        towers.push(towers[done].after(step(inverse)));
    }
    Some(towers)
}
