//! The exact unitary sampler of the paper's Construction 4.
//!
//! After t queries the memory indexes a t-design D_t. A query first applies the isometry W, which carries the values of
//! each polynomial in U from D_t to D_{t+1}, times the root of each element's weight. Then it applies the element of
//! D_{t+1} that the memory names. Where D_t is already a (t + 1)-design, it is kept and W is the identity.
//!
//! | n | t | D_t |
//! | --- | --- | --- |
//! | 1 | any | a product rule in Euler angles, of order 1, 3, 7, 15, … |
//! | 2 | 2 | 960 Cliffords |
//! | 2 or more | 1 | the Pauli group |

mod clifford;
mod euler;
mod pauli;
mod quadrature;
#[cfg(test)]
mod tests;

use crate::circuit::{Builder, Qubit, Reg};
use crate::error::{Result, bail};

/// The next one-qubit design needs a W of about a million gates.
const MOST_ONE_QUBIT_QUERIES: usize = 31;

/// A Haar-random unitary on n qubits, sampled as it is queried.
pub struct Design {
    n: usize,
    /// The queries so far; true for Invert.
    inverses: Vec<bool>,
    memory: Vec<Reg>,
}

impl Design {
    pub fn new(n: usize) -> Self {
        Self { n, inverses: Vec::new(), memory: Vec::new() }
    }

    /// Applies U, or U† if `inverse`, to `register`. New memory qubits are added to `b`'s parameters, and must be zero.
    pub fn query(&mut self, b: &mut Builder, register: &[Qubit], inverse: bool) -> Result<()> {
        if register.len() != self.n {
            bail!("the random unitary acts on {} qubits, but a query has {}", self.n, register.len());
        }
        let (n, done) = (self.n, self.inverses.len());
        check_reach(n, done + 1)?;
        let (old, new) = (index_qubits(n, done), index_qubits(n, done + 1));
        if new > old {
            self.memory.push(b.register(new - old));
            let block = match done {
                0 => b.block("design_init", [new], |b, [index]| pauli::prepare(b, index)),
                _ => b.block("design_grow", [new], |b, [index]| match n {
                    1 => euler::grow(b, index),
                    _ => clifford::grow(b, index.slice(0..old), index.slice(old..new), self.inverses[0]),
                }),
            };
            b.call(&block, &self.memory);
        }
        let element = b.shared_block("design_element", &[], [new, n], |b, [index, register]| apply(b, index, register));
        let operands: Vec<Reg> =
            self.memory.iter().copied().chain(register.iter().map(|&qubit| qubit.into())).collect();
        if inverse {
            b.adjoint(|b| b.call(&element, &operands));
        } else {
            b.call(&element, &operands);
        }
        self.inverses.push(inverse);
        Ok(())
    }

    /// Whether these queries (true for Invert) can be built. The error says which can.
    pub fn reach(n: usize, inverses: &[bool]) -> Result<()> {
        check_reach(n, inverses.len())
    }

    /// The size of the memory after these queries; `usize::MAX` if they are out of reach.
    pub fn memory_qubits(n: usize, inverses: &[bool]) -> usize {
        Self::reach(n, inverses).map_or(usize::MAX, |()| index_qubits(n, inverses.len()))
    }

    /// The number of gates for these queries, to within a factor of about 2; infinite if they are out of reach.
    pub fn estimated_gates(n: usize, inverses: &[bool]) -> f64 {
        // Fitted to built circuits.
        let query = |t: usize| match (n, t) {
            (1, _) => {
                let points = (t + 1).next_power_of_two() as f64;
                let grow = if t > 1 && t.is_power_of_two() { 0.22 * libm::pow(points, 3.63) } else { 0.0 };
                grow + 8.0 * points.log2() + points / 2.0
            }
            (_, 1) => 4.0 * n as f64,
            _ => 88.0,
        };
        Self::reach(n, inverses).map_or(f64::INFINITY, |()| (1..=inverses.len()).map(query).sum())
    }
}

/// Applies the element that `index` names. The size of the index tells which design it belongs to.
fn apply(b: &mut Builder, index: Reg, register: Reg) {
    let paulis = 2 * register.len();
    if register.len() == 1 {
        return euler::apply(b, index, register.at(0));
    }
    if index.len() > paulis {
        clifford::apply(b, index.slice(paulis..index.len()), register, false);
    }
    pauli::apply(b, index.slice(0..paulis), register);
}

fn index_qubits(n: usize, queries: usize) -> usize {
    match (n, queries) {
        (1, _) => euler::memory_qubits(queries),
        (_, 0) => 0,
        (_, 1) => 2 * n,
        _ => 2 * n + clifford::INDEX_QUBITS,
    }
}

fn check_reach(n: usize, queries: usize) -> Result<()> {
    let most = match n {
        0 => 0,
        1 => MOST_ONE_QUBIT_QUERIES,
        2 => 2,
        _ => 1,
    };
    if queries > most {
        bail!(
            "the design sampler cannot answer query {queries} at n = {n}; its most queries are \
             {MOST_ONE_QUBIT_QUERIES} at n = 1, 2 at n = 2, and 1 at any larger n"
        );
    }
    Ok(())
}
