//! Seeded inputs, as the gates that prepare them from zero.
//!
//! Two different channels differ on almost every pure state, but such a state of many qubits has too many amplitudes.
//! So each input has a generic state on a few qubits only, and several inputs cover all qubits.

use crate::circuit::{Angle, Gate, Op, Qubit};
use rand::Rng;
use rand::seq::SliceRandom;

/// Up to this many qubits get one generic state together.
const MOST_WHOLE: usize = 6;
/// How many of more qubits get a generic state at a time.
const WINDOW: usize = 4;
const SPREAD_INPUTS: usize = 4;

pub struct Input {
    pub gates: Vec<Op>,
    /// Whether it only makes a miss less likely, so that a slow check can do without it.
    pub is_spare: bool,
}

/// At least one input, which is the zero state if there are no qubits to fill.
pub fn inputs(qubits: &[Qubit], rng: &mut impl Rng) -> Vec<Input> {
    if qubits.len() <= MOST_WHOLE {
        return vec![Input { gates: generic(qubits, rng), is_spare: false }];
    }
    let mut inputs: Vec<Input> =
        (0..SPREAD_INPUTS).map(|number| Input { gates: spread(qubits, rng), is_spare: number > 0 }).collect();
    // Copies would dephase the window when they are measured or discarded, so here the others hold constants.
    let mut qubits = qubits.to_vec();
    qubits.shuffle(rng);
    for window in qubits.chunks(WINDOW) {
        let mut gates = random_bits(&qubits, rng);
        gates.extend(generic(window, rng));
        inputs.push(Input { gates, is_spare: false });
    }
    inputs
}

fn generic(qubits: &[Qubit], rng: &mut impl Rng) -> Vec<Op> {
    let mut gates = Vec::new();
    for _layer in 0..3 {
        gates.extend(qubits.windows(2).map(|pair| Op::gate(Gate::Cx, pair)));
        for qubit in qubits {
            let turn = |gate| Op::rotation(gate, Angle::radians(rng.random_range(0.3..2.8)), &[*qubit]);
            gates.extend([Gate::Ry, Gate::Rz].map(turn));
        }
    }
    gates
}

fn random_bits(qubits: &[Qubit], rng: &mut impl Rng) -> Vec<Op> {
    qubits.iter().filter(|_| rng.random()).map(|qubit| Op::gate(Gate::X, &[*qubit])).collect()
}

/// A generic window, with each other qubit a random affine function of its bits. This entangles all the qubits, and
/// gives the controls of a gate every value.
fn spread(qubits: &[Qubit], rng: &mut impl Rng) -> Vec<Op> {
    let mut qubits = qubits.to_vec();
    qubits.shuffle(rng);
    let (window, others) = qubits.split_at(WINDOW);
    let mut gates = [generic(window, rng), random_bits(others, rng)].concat();
    for other in others {
        let chosen = rng.random_range(1..1 << WINDOW);
        let controls = window.iter().enumerate().filter(|(at, _)| chosen >> at & 1 == 1);
        gates.extend(controls.map(|(_, control)| Op::gate(Gate::Cx, &[*control, *other])));
    }
    gates
}
