//! One-qubit Clifford+T words.

use crate::circuit::Gate;
use rsgridsynth::normal_form::NormalForm;

/// A Clifford+T approximation of a one-qubit unitary.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// In the order they are applied, from `h s sdg t tdg x y z`.
    pub gates: Vec<Gate>,
    /// A bound on the operator-norm distance from the target, up to a global phase.
    pub error: f64,
}

/// The gates, in the order they are applied, for a matrix product of the letters H, S, T, X and W (a phase).
///
/// The Matsumoto–Amano normal form has the fewest T gates. Moving its Paulis to the end leaves one H for each T.
pub(super) fn shortest_gates(product: &str) -> Vec<Gate> {
    let mut gates = Vec::new();
    // Not yet written: T^eighths, and after it X^x Z^z.
    let (mut eighths, mut x, mut z) = (0i32, false, false);
    let flush = |gates: &mut Vec<Gate>, eighths: i32, z: &mut bool| {
        let rest = (eighths + 1).rem_euclid(4) - 1;
        *z ^= (eighths - rest) % 8 != 0;
        gates.extend([Some(Gate::Tdg), None, Some(Gate::T), Some(Gate::S)][(rest + 1) as usize]);
    };
    for letter in NormalForm::from_gates(product).to_gates().chars().rev() {
        match letter {
            'T' => eighths += if x { -1 } else { 1 },
            'S' => eighths += if x { -2 } else { 2 },
            'X' => x = !x,
            'H' => {
                flush(&mut gates, std::mem::take(&mut eighths), &mut z);
                gates.push(Gate::H);
                (x, z) = (z, x);
            }
            _ => {}
        }
    }
    flush(&mut gates, eighths, &mut z);
    match (x, z) {
        (false, true) if gates.last() == Some(&Gate::S) => *gates.last_mut().expect("just seen") = Gate::Sdg,
        (false, true) => gates.push(Gate::Z),
        (true, false) => gates.push(Gate::X),
        (true, true) => gates.push(Gate::Y),
        (false, false) => {}
    }
    gates
}

pub(super) fn t_count(gates: &[Gate]) -> usize {
    gates.iter().filter(|gate| matches!(gate, Gate::T | Gate::Tdg)).count()
}
