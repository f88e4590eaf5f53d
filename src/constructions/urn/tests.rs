//! The steps on lists of quantum length, which no construction exposes on its own.

use super::{Shape, draw, grow};
use crate::circuit::testing::seeded;
use crate::circuit::{Block, Builder, Circuit, Minimize, Register};
use crate::simulator::{Options, State, evolve};
use dashu_int::UBig;
use num_complex::Complex64;
use rand::Rng;
use std::collections::BTreeMap;
use std::sync::Arc;

const N: usize = 2;

/// The control, then x, then the marked list.
fn packed(on: bool, x: u64, list: &[u64]) -> UBig {
    let mut list = list.to_vec();
    list.sort_by(|a, b| b.cmp(a));
    let slots = list.iter().rev().fold(UBig::ZERO, |slots, value| (slots << (N + 1)) + (value | 1 << N));
    (slots << (N + 1)) + (x << 1 | u64::from(on))
}

/// Runs the step under a control, and compares with the probabilities of (x, new list).
fn check(step: &Arc<Block>, on: bool, list: &[u64], image: impl Iterator<Item = (u64, Vec<u64>, f64)>) {
    let body = Builder::new().block("main", [1, N, step.params() - N], |b, [control, x, slots]| {
        b.controlled(control.at(0), |b| b.call(step, &[slots, x]));
    });
    let circuit = Circuit::new(vec![Register::input("all", body.params(), "")], Vec::new(), body);
    let mut gaps: BTreeMap<UBig, Complex64> = match on {
        true => image.map(|(x, list, probability)| (packed(on, x, &list), probability.sqrt().into())).collect(),
        false => [(packed(on, 0, list), Complex64::ONE)].into(),
    };
    let start = State::from_amplitudes(circuit.qubits(), [(packed(on, 0, list), Complex64::ONE)]);
    evolve(&circuit, start, &Options::default()).unwrap()[0].state.for_each(|bits, amplitude| {
        let bytes: Vec<u8> = bits.iter().flat_map(|word| word.to_le_bytes()).collect();
        *gaps.entry(UBig::from_le_bytes(&bytes)).or_default() -= amplitude;
    });
    assert!(gaps.values().all(|gap| gap.norm() < 1e-12), "{list:?}, control {on}");
}

#[test]
fn marked_lists_grow_and_shrink_by_their_formulas_at_every_length() {
    let (rng, d) = (&mut seeded(3), 1 << N);
    let builders = [Minimize::Balanced, Minimize::Depth, Minimize::Qubits].map(Builder::minimizing);
    for (slots, len) in [1, 2, 5, 36].into_iter().flat_map(|slots| (0..=slots).map(move |len| (slots, len))) {
        let list: Vec<u64> = (0..len).map(|_| rng.random_range(0..d)).collect();
        let (on, copies) = (len % 5 != 3, |x: u64| list.iter().filter(|value| **value == x).count() as f64);
        let forms = || builders.iter().take(if slots < 10 || len % 6 == 0 { 3 } else { 1 });
        if len < slots {
            let longer = |x: u64| (x, [&list[..], &[x]].concat(), (1.0 + copies(x)) / (d as f64 + len as f64));
            forms().for_each(|b| check(&grow(b, Shape::Marked { n: N }, slots), on, &list, (0..d).map(longer)));
        }
        if len > 0 {
            let shorter =
                |at: usize| (list[at], [&list[..at], &list[at + 1..]].concat(), copies(list[at]) / len as f64);
            forms().for_each(|b| check(&draw(b, N, slots), on, &list, (0..len).map(shorter)));
        }
    }
}
