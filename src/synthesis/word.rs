//! One-qubit Clifford+T words.

use crate::circuit::Gate;

/// A Clifford+T approximation of a one-qubit unitary.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// In the order they are applied, from `h s sdg t tdg x y z`.
    pub gates: Vec<Gate>,
    /// A bound on the operator-norm distance from the target, up to a global phase.
    pub error: f64,
}

/// The gates, in the order they are applied, for a matrix product of the letters H, S, T and X, up to a phase. `s` and
/// `t` are inverses, and other letters are phases.
///
/// This is the Matsumoto–Amano normal form, which has the fewest T gates, with its Paulis moved to the end so that
/// there is one H for each T. The normal form of `rsgridsynth` 0.2.2 cannot serve: it rewrites SHT·T as HSH.
pub(super) fn shortest_gates(product: &str) -> Vec<Gate> {
    let (powers, mut end) = odd_powers(product);
    let mut gates = Vec::new();
    let mut pauli = Pauli::default();
    for (at, &power) in powers.iter().enumerate() {
        if at > 0 {
            gates.push(Gate::H);
            pauli.pass_h();
        }
        let power = pauli.passed(power);
        let rest = (power + 1).rem_euclid(4) - 1;
        pauli.z ^= (power - rest) % 8 != 0;
        gates.extend([Some(Gate::Tdg), None, Some(Gate::T), Some(Gate::S)][(rest + 1) as usize]);
    }
    (end.x, end.z) = (end.x ^ pauli.x, end.z ^ pauli.z);
    match (end.x, end.z, gates.last_mut()) {
        (false, true, Some(last @ Gate::S)) => *last = Gate::Sdg,
        (false, true, _) => gates.push(Gate::Z),
        (true, false, _) => gates.push(Gate::X),
        (true, true, _) => gates.push(Gate::Y),
        (false, false, _) => {}
    }
    gates
}

/// The product as powers of T with an H between each two, and then a Pauli. All powers but the outer two are odd.
fn odd_powers(product: &str) -> (Vec<i32>, Pauli) {
    let (mut powers, mut open, mut pauli) = (Vec::new(), 0, Pauli::default());
    for letter in product.chars().rev() {
        match letter {
            'T' => open += pauli.passed(1),
            't' => open -= pauli.passed(1),
            'S' => open += pauli.passed(2),
            's' => open -= pauli.passed(2),
            'X' => pauli.x = !pauli.x,
            'H' => {
                if let Some(previous) = powers.pop_if(|_| open % 2 == 0) {
                    pauli.z ^= open & 4 != 0;
                    if open & 2 == 0 {
                        open = previous;
                    } else {
                        // HSH = S†HS†
                        powers.push(previous - 2);
                        open = -2;
                    }
                } else {
                    powers.push(std::mem::take(&mut open));
                }
                pauli.pass_h();
            }
            _ => {}
        }
    }
    powers.push(open);
    (powers, pauli)
}

/// X^x Z^z, on its way to the end of a word.
#[derive(Default)]
struct Pauli {
    x: bool,
    z: bool,
}

impl Pauli {
    fn pass_h(&mut self) {
        (self.x, self.z) = (self.z, self.x);
    }

    /// What a power of T becomes when the Pauli passes it.
    fn passed(&self, power: i32) -> i32 {
        if self.x { -power } else { power }
    }
}

pub(super) fn t_count(gates: &[Gate]) -> usize {
    gates.iter().filter(|gate| matches!(gate, Gate::T | Gate::Tdg)).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::seeded;
    use num_complex::Complex64;
    use rand::seq::IndexedRandom;

    fn matrix(gates: impl Iterator<Item = Gate>) -> nalgebra::Matrix2<Complex64> {
        let dense = |gate: Gate| nalgebra::Matrix2::from_fn(|i, j| gate.action().matrix(0.0).unwrap()[i][j]);
        gates.fold(nalgebra::Matrix2::identity(), |product, gate| dense(gate) * product)
    }

    #[test]
    fn the_normal_form_is_the_same_operator_with_the_fewest_t_gates() {
        let letters = [
            ('H', Gate::H),
            ('H', Gate::H),
            ('S', Gate::S),
            ('s', Gate::Sdg),
            ('T', Gate::T),
            ('t', Gate::Tdg),
            ('X', Gate::X),
        ];
        let mut rng = seeded(24);
        for round in 0..600 {
            let word: Vec<(char, Gate)> = (0..round / 10).map(|_| *letters.choose(&mut rng).unwrap()).collect();
            let gates = shortest_gates(&word.iter().rev().map(|(letter, _)| letter).collect::<String>());
            let (given, found) = (matrix(word.iter().map(|&(_, gate)| gate)), matrix(gates.iter().copied()));
            assert!((given.dotc(&found).norm() - 2.0).abs() < 1e-12);

            // The least T count is the least k for which √2^k times the Bloch matrix lies in Z[√2]. Negating √2 maps T
            // to ZT, which gives each entry's conjugate, and so its whole part.
            let conjugate = matrix(gates.iter().flat_map(|&gate| match gate {
                Gate::T | Gate::Tdg => vec![gate, Gate::Z],
                _ => vec![gate],
            }));
            let paulis = [Gate::X, Gate::Y, Gate::Z].map(|gate| matrix([gate].into_iter()));
            let bloch = |u: &nalgebra::Matrix2<Complex64>, at: usize| {
                (paulis[at / 3] * u * paulis[at % 3] * u.adjoint()).trace().re / 2.0
            };
            let integral = |k: i32, at: usize| {
                let (x, y) =
                    (bloch(&given, at) * 2f64.sqrt().powi(k), bloch(&conjugate, at) * (-(2f64.sqrt())).powi(k));
                [(x + y) / 2.0, (x - y) / 8f64.sqrt()].iter().all(|part| (part - part.round()).abs() < 1e-6)
            };
            assert_eq!((0..40).position(|k| (0..9).all(|at| integral(k, at))), Some(t_count(&gates)));
        }
    }
}
