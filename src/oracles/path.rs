//! Path recording (Ma and Huang, "How to construct random unitaries").

use super::assembly::operands;
use crate::arithmetic::{Order, Sweep, increment, move_up, swap, uniform_below, whole, with_precedes, xor};
use crate::circuit::{Builder, Qubit, Reg};
use crate::constructions::urn::toggle_following;
use crate::error::{Result, bail};
use dashu_int::UBig;

/// |x⟩|R⟩ → Σ_{y not in R} |y⟩|R + (x, y)⟩ / √(d − k), where R holds the k earlier pairs, sorted by y.
///
/// It answers q ≤ d forward queries for any n, to within trace distance 2q(q − 1)/(d + 1) of a Haar-random unitary.
/// The memory is 2nq qubits. A query costs 8nk Toffolis (skip the used values 4, shift 2, erase the position 2), and
/// 4n more for the uniform rank.
pub struct Path {
    n: usize,
    inputs: Vec<Reg>,
    outputs: Vec<Reg>,
}

impl Path {
    pub fn new(n: usize) -> Self {
        Self { n, inputs: Vec::new(), outputs: Vec::new() }
    }

    pub fn reach(n: usize, queries: usize) -> Result<()> {
        if UBig::from(queries) > UBig::ONE << n {
            bail!("path answers at most 2^n = {} queries", UBig::ONE << n);
        }
        Ok(())
    }

    /// The bound on the trace distance after `queries` queries.
    pub fn error(n: usize, queries: usize) -> f64 {
        let inverse_d = libm::exp2(-(n as f64));
        ((2 * queries * queries.saturating_sub(1)) as f64 * inverse_d / (1.0 + inverse_d)).min(1.0)
    }

    pub fn estimated_gates(n: usize, q: usize) -> f64 {
        (n * (14 * q * q.saturating_sub(1) + 4 * q)) as f64
    }

    pub fn query(&mut self, b: &mut Builder, register: &[Qubit]) {
        let (n, k) = (self.n, self.inputs.len());
        self.inputs.push(b.register(n));
        self.outputs.push(b.register(n));
        let record = b.block("record_path", [(k + 1) * n, (k + 1) * n, n], |b, [inputs, outputs, y]| {
            swap(b, y, inputs.entry(k, n));
            uniform_below(b, &((UBig::ONE << n) - k), y);
            b.flags(k, |b, moves| {
                // The used values that y does not skip are those that move up to make room for it.
                let lanes = [(outputs.slice(0..k * n), n), (moves, 1), whole(y)];
                Sweep::up("skip_used", k).run(b, lanes, |b, [used, moves, y]| {
                    let stays_below = moves.at(0);
                    with_precedes(b, Order::Ascending, y, used, |b, below| b.cx(below, stays_below));
                    b.within(|b| b.x(stays_below), |b| increment(b, stays_below, y));
                });
                xor(b, y, outputs.entry(k, n));
                move_up(b, inputs, moves);
                move_up(b, outputs, moves);
                toggle_following(b, Order::Ascending, None, outputs.slice(0..k * n), y, moves);
            });
        });
        b.call(&record, &[self.inputs.clone(), self.outputs.clone(), operands(register)].concat());
    }
}
