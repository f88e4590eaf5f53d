//! The simulator against the plain dense one, and against closed forms.

mod lowered;
mod measurement;
mod unitary;

use super::*;
use crate::circuit::testing::{apply_dense, distance_up_to_phase, random_gates, random_state, run_dense, seeded};
use crate::circuit::{Angle, Bit, BitRegister, Block, Branch, Circuit, Gate, Op, Qubit, Register};
use dashu_int::UBig;
use num_complex::Complex64;
use rand::Rng;
use rand::seq::SliceRandom;
use std::sync::Arc;

/// A circuit with `bits[0]` bits of its own, followed by `bits[1]` internal ones.
fn circuit(qubits: usize, bits: [usize; 2], ops: Vec<Op>) -> Circuit {
    let register = |name: &str, len, internal| BitRegister { name: name.into(), len, internal };
    let bit_registers = vec![register("c", bits[0], false), register("m", bits[1], true)];
    Circuit::new(
        vec![Register::input("q", qubits, "")],
        bit_registers,
        Arc::new(Block::new("test", [qubits, 0, 0], ops, 0.0)),
    )
}

fn sparse(qubits: usize, amplitudes: &[Complex64]) -> State {
    State::from_amplitudes(
        qubits,
        amplitudes.iter().enumerate().map(|(index, &amplitude)| (UBig::from(index), amplitude)),
    )
}

/// The state as a vector over the qubits at `places`. All others must be zero, and no basis state may occur twice.
fn dense_at(state: &State, places: &[Qubit]) -> Vec<Complex64> {
    let mut vector = vec![Complex64::ZERO; 1 << places.len()];
    state.for_each(|bits, amplitude| {
        let bit = |place: Qubit| (bits[place as usize / 64] >> (place % 64) & 1) as usize;
        let index: usize = places.iter().enumerate().map(|(at, &place)| bit(place) << at).sum();
        assert_eq!(bits.iter().map(|word| word.count_ones()).sum::<u32>(), index.count_ones());
        assert_eq!(std::mem::replace(&mut vector[index], amplitude), Complex64::ZERO);
    });
    vector
}

fn dense(state: &State) -> Vec<Complex64> {
    dense_at(state, &(0..state.qubits as Qubit).collect::<Vec<_>>())
}

/// The 2-norm distance, global phase included.
fn distance(a: &[Complex64], b: &[Complex64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).norm_sqr()).sum::<f64>().sqrt()
}

fn only_state(circuit: &Circuit, state: State, options: &Options) -> State {
    let mut outcomes = evolve(circuit, state, options).unwrap();
    assert_eq!(outcomes.len(), 1);
    outcomes.remove(0).state
}

/// Small states fill up at once, so half of the runs are kept from using a full vector.
fn either_form(rng: &mut impl Rng) -> Options {
    Options { dense: rng.random(), ..Options::default() }
}

fn distinct<const N: usize>(rng: &mut impl Rng, qubits: usize) -> [Qubit; N] {
    let mut order: Vec<Qubit> = (0..qubits as Qubit).collect();
    order.shuffle(rng);
    std::array::from_fn(|index| order[index])
}

fn when(bit: Bit, then: Vec<Op>) -> Op {
    Op::If(Box::new(Branch { condition: vec![(bit, true)], then, otherwise: Vec::new() }))
}
