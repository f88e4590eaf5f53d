//! How a path crosses a one-qubit gate G, given the state φ that its target is in before it.
//!
//! If ψ is the state before the gate and the target is unentangled, then ψ(b, rest) = φ_b·χ(rest) for both values b. The
//! amplitude after the gate is (Gφ)_a·χ(rest) = ψ(b, rest)·(Gφ)_a/φ_b, so either predecessor gives all of it.

use crate::circuit::Matrix2;
use crate::simulator::step::branches;
use num_complex::Complex64;

/// A unit vector of one qubit.
pub type Ket = [Complex64; 2];

pub const BASIS: [Ket; 2] = [[Complex64::ONE, Complex64::ZERO], [Complex64::ZERO, Complex64::ONE]];

/// Indexed by the target's value after the gate.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// The probability of stepping back to the value 1.
    pub back_to_one: [f64; 2],
    /// What a step back to each value multiplies the amplitude by. Zero ends the path.
    pub factors: Matrix2,
}

impl Rule {
    /// For the operator |after⟩⟨before|.
    fn rank_one(before: Ket, after: Ket) -> Self {
        let over = |top: Complex64, bottom: Complex64| match bottom.norm() {
            0.0 => Complex64::ZERO,
            size => top * (bottom.conj() / size) / size,
        };
        Self {
            back_to_one: [before[1].norm_sqr(); 2],
            factors: after.map(|top| before.map(|bottom| over(top, bottom))),
        }
    }

    /// For the gate, after a projection onto `before`. A gate of `None` discards the qubit.
    pub fn projecting(gate: Option<&Matrix2>, before: Ket) -> Self {
        let apply = |gate: &Matrix2| gate.map(|row| row[0] * before[0] + row[1] * before[1]);
        Self::rank_one(before, gate.map_or(BASIS[0], apply))
    }

    /// For a target that was measured to be in the state `before`. Most gates either start from a basis state or end in
    /// one. If that is so to within `reach`, the rule is exactly that, and a small fault then shows at first order.
    fn rounded(gate: Option<&Matrix2>, before: Ket, reach: f64) -> Option<Self> {
        let starts = BASIS.map(|ket| (ket, Self::projecting(gate, ket)));
        let ends = gate.into_iter().flat_map(|gate| [0, 1].map(|value| (gate[value].map(|z| z.conj()), BASIS[value])));
        let likely = starts.into_iter().chain(ends.map(|(ket, after)| (ket, Self::rank_one(ket, after))));
        let nearest = likely.map(|(ket, rule)| (distance(ket, before), rule)).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.filter(|(gap, _)| *gap <= reach).map(|(_, rule)| rule)
    }

    /// For a target that was measured to be in these states on different paths; `None` if there are none.
    ///
    /// Paths that have gone astray, or that sample an amplitude whose terms cancel, give other states than the true one. So
    /// the state is the one that most are near, but one that can be rounded needs only a quarter of them.
    pub fn fitting(gate: Option<&Matrix2>, states: &[Ket], reach: f64) -> Option<Self> {
        let apart = |state: &Ket| states.iter().filter(|other| distance(*state, **other) > 1e-3).count();
        let central = *states.iter().min_by_key(|state| apart(state))?;
        let common = states.iter().filter(|state| 4 * apart(state) <= 3 * states.len());
        let rounded = [&central].into_iter().chain(common).find_map(|state| Self::rounded(gate, *state, reach));
        Some(rounded.unwrap_or_else(|| Self::projecting(gate, central)))
    }

    /// For a gate that keeps basis states apart.
    pub fn classical(gate: &Matrix2) -> Option<Self> {
        let back_to_one = if gate[0][0] == Complex64::ZERO { [1.0, 0.0] } else { [0.0, 1.0] };
        (!branches(gate)).then_some(Self { back_to_one, factors: *gate })
    }

    /// The probability that a path at the value `before` goes on to the value 1.
    pub fn on_to_one(&self, before: usize) -> f64 {
        let chance = |after: usize| if before == 1 { self.back_to_one[after] } else { 1.0 - self.back_to_one[after] };
        let [zero, one] = [0, 1].map(|after| self.factors[after][before].norm_sqr() * chance(after));
        if one > 0.0 { one / (zero + one) } else { 0.0 }
    }
}

/// The sine of the angle between two states.
pub fn distance(first: Ket, second: Ket) -> f64 {
    (first[0] * second[1] - first[1] * second[0]).norm()
}
