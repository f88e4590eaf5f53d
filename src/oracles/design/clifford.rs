//! A 2-design of 960 two-qubit Cliffords P·C: P is a Pauli, and C runs through a group of order 60 that is transitive
//! on the 15 Paulis other than the identity.
//!
//! The group is A5, so C is a product of powers of four elements, of orders 2, 2, 3 and 5. The index holds the four
//! exponents, and each of its qubits controls one short Clifford circuit.

use super::pauli;
use crate::arithmetic::bits_for;
use crate::circuit::{Builder, Gate, Qubit, Reg};
use crate::synthesis::prepare_state;
use num_complex::Complex64;
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

pub const INDEX_QUBITS: usize = 7;
const ORDERS: [usize; 4] = [2, 2, 3, 5];

/// The circuit that each index qubit controls, the first applied first.
static FACTORS: LazyLock<Vec<Clifford>> = LazyLock::new(|| {
    let group = transitive_subgroup();
    let (mut generators, mut factors) = (Vec::new(), Vec::new());
    let mut size = 1;
    for wanted in ORDERS {
        size *= wanted;
        let extends = |element: &&Clifford| {
            order(&element.action) == wanted
                && span(&[generators.as_slice(), &[(*element).clone()]].concat()).len() == size
        };
        let generator = group.iter().find(extends).expect("A5 has subgroups of orders 2, 4 and 12 in a chain");
        generators.push(generator.clone());
        let squares = std::iter::successors(Some(generator.action), |power| Some(then(power, power)));
        let shortest = |action: Action| group.iter().find(|element| element.action == action).cloned();
        factors.extend(squares.take(exponent_qubits(wanted)).filter_map(shortest));
    }
    factors
});

fn exponent_qubits(order: usize) -> usize {
    bits_for(order)
}

/// |c⟩|ψ⟩ → |c⟩ C|ψ⟩, or conj(C) if `conjugate`.
pub fn apply(b: &mut Builder, index: Reg, register: Reg, conjugate: bool) {
    for (control, factor) in index.iter().zip(FACTORS.iter()) {
        b.controlled(control, |b| {
            for &(gate, at) in &factor.gates {
                let qubits: [Qubit; 2] = [register.at(at), register.at(1 - at)];
                // H and CX are real, and S is diagonal.
                b.gate(if conjugate { gate.inverse() } else { gate }, &qubits[..gate.arity()]);
            }
        });
    }
}

/// W, from the Pauli group to this design, after one Eval or (`conjugate`) one Invert.
///
/// The amplitudes so far are combinations of the functions ⟨y|U|x⟩ or of their conjugates. ⟨y|PC|x⟩ is ⟨y|P applied to
/// C|x⟩, so in the basis of matrix entries W only applies C to the column.
pub fn grow(b: &mut Builder, paulis: Reg, index: Reg, conjugate: bool) {
    let mut qubits = index.iter();
    for order in ORDERS {
        let exponent: Vec<Qubit> = qubits.by_ref().take(exponent_qubits(order)).collect();
        prepare_state(b, &exponent, &vec![Complex64::ONE; order]);
    }
    b.within(|b| pauli::to_matrix_entries(b, paulis), |b| apply(b, index, paulis.slice(2..4), conjugate));
}

/// The image of each Pauli, up to its sign. Bits 0 and 1 are the X part, and bits 2 and 3 the Z part.
type Action = [u8; 16];

#[derive(Clone)]
struct Clifford {
    action: Action,
    /// Each gate with its first qubit.
    gates: Vec<(Gate, usize)>,
}

fn identity() -> Action {
    std::array::from_fn(|pauli| pauli as u8)
}

fn then(first: &Action, second: &Action) -> Action {
    first.map(|pauli| second[usize::from(pauli)])
}

fn order(action: &Action) -> usize {
    let powers = std::iter::successors(Some(*action), |power| Some(then(power, action)));
    1 + powers.take_while(|power| *power != identity()).count()
}

/// The group that `generators` span, with the shortest products first.
fn span(generators: &[Clifford]) -> Vec<Clifford> {
    let mut found = vec![Clifford { action: identity(), gates: Vec::new() }];
    let mut seen = FxHashSet::from_iter([identity()]);
    let mut next = 0;
    while next < found.len() {
        for generator in generators {
            let action = then(&found[next].action, &generator.action);
            if seen.insert(action) {
                found.push(Clifford { action, gates: [found[next].gates.as_slice(), &generator.gates].concat() });
            }
        }
        next += 1;
    }
    found
}

/// All 720 actions, each with a shortest circuit.
fn symplectic_group() -> Vec<Clifford> {
    let generator = |gate: Gate, at: usize| {
        let image = |pauli: u8| {
            let (x, z, other_z) = (pauli >> at & 1, pauli >> (2 + at) & 1, pauli >> (3 - at) & 1);
            pauli
                ^ match gate {
                    Gate::H => (x ^ z) << at | (x ^ z) << (2 + at),
                    Gate::S => x << (2 + at),
                    _ => x << (1 - at) | other_z << (2 + at),
                }
        };
        Clifford { action: identity().map(image), gates: vec![(gate, at)] }
    };
    span(&[Gate::H, Gate::S, Gate::Cx].map(|gate| [0, 1].map(|at| generator(gate, at))).concat())
}

/// A copy of A5 = ⟨a, b | a², b³, (ab)⁵⟩ that moves one Pauli to all 15.
fn transitive_subgroup() -> Vec<Clifford> {
    let all = symplectic_group();
    let of_order = |wanted: usize| all.iter().filter(move |element| order(&element.action) == wanted);
    let pairs = of_order(2).flat_map(|a| of_order(3).map(move |b| [a.clone(), b.clone()]));
    let members: FxHashSet<Action> = pairs
        .filter(|[a, b]| order(&then(&a.action, &b.action)) == 5)
        .map(|pair| span(&pair))
        .find(|group| (1..16).all(|pauli| group.iter().any(|element| element.action[1] == pauli)))
        .expect("Sp(4, 2) holds SL(2, 4)")
        .iter()
        .map(|element| element.action)
        .collect();
    all.into_iter().filter(|element| members.contains(&element.action)).collect()
}
