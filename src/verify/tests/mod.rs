//! How much `verify` catches, and the circuits that only large sizes choose.

mod blocks;
mod sampled;

use super::checks::locate;
use super::{Claim, Finding, Mixture, Sampling, Verification, Verifier, amplitudes, state};
use crate::catalog::build;
use crate::circuit::testing::seeded;
use crate::circuit::{Builder, Circuit, Op, Reg};
use crate::compile::Built;
use crate::constructions::r#gen::{Plan, generate};
use crate::constructions::{paper, sym};
use crate::ideal::{self, ListMap};
use crate::qasm::Header;
use crate::qasm::reader::{Origin, read};
use crate::simulator::{Options, State, evolve};
use crate::spec::{Construction, Memory, Target, Uncompute, Value};
use dashu_int::UBig;
use num_complex::Complex64;
use rand::seq::IndexedRandom;

fn copies(n: usize, t: usize) -> Construction {
    Construction::Gen { n, t, memory: Memory::Sorted }
}

fn read_back(built: &Built, target: &Target) -> (Circuit, Header) {
    let text = built.compile(target).unwrap().to_qasm();
    (read(&text, &Origin::named("text")).unwrap(), Header::read(&text).unwrap().unwrap())
}

fn exact() -> Target {
    Target { epsilon: 0.0, ..Target::default() }
}

/// The construction's registers around another circuit, emitted and read back.
fn variant(
    construction: &Construction,
    uncompute: Uncompute,
    body: impl FnOnce(&mut Builder, Reg),
) -> (Circuit, Header) {
    let mut built = build(construction, &exact()).unwrap();
    built.circuit.body = Builder::new().block("main", [built.circuit.body.params()], |b, [all]| body(b, all));
    read_back(&built, &Target { epsilon: 10.0, uncompute, ..Target::default() })
}

fn planned(n: usize, t: usize, plan: Plan, uncompute: Uncompute) -> (Circuit, Header) {
    variant(&copies(n, t), uncompute, |b, all| generate(b, plan, t, all.entry(0, n * t), all.entry(1, n * t)))
}

fn verified(circuit: &Circuit, header: &Header) -> Verification {
    Verifier::default().circuit(circuit, header).unwrap()
}

fn error_of((circuit, header): &(Circuit, Header)) -> f64 {
    verified(circuit, header).error
}

fn without(circuit: &Circuit, deleted: usize) -> Circuit {
    circuit.with_ops([&circuit.body.ops()[..deleted], &circuit.body.ops()[deleted + 1..]].concat())
}

#[test]
fn the_batch_and_the_keyed_circuits_are_exact() {
    for uncompute in [Uncompute::Unitary, Uncompute::Measure] {
        for (n, t) in [(1, 2), (1, 3), (1, 6), (2, 2), (2, 4), (2, 5), (3, 3), (3, 4), (4, 3)] {
            assert!(error_of(&planned(n, t, Plan::Batch { most_repeats: t - 1 }, uncompute)) < 1e-11, "gen {n} {t}");
            let keyed = variant(&Construction::Sym { n, t }, uncompute, |b, list| sym::by_keys(b, list, t));
            assert!(error_of(&keyed) < 1e-11, "sym {n} {t}");
        }
    }
}

#[test]
fn dropping_repeats_costs_something_and_no_more_than_is_charged() {
    let distinct = |compared: usize| Plan::Distinct { compared };
    let batch = |most_repeats: usize| Plan::Batch { most_repeats };
    for (n, t, plan) in [
        (8, 2, distinct(8)),
        (8, 2, distinct(5)),
        (5, 3, distinct(5)),
        (5, 3, batch(1)),
        (4, 4, batch(1)),
        (4, 4, batch(2)),
    ] {
        for uncompute in [Uncompute::Unitary, Uncompute::Measure] {
            let (error, charged) = (error_of(&planned(n, t, plan, uncompute)), plan.error(n, t));
            assert!(
                error <= charged && error > charged / 10.0 && charged < 1.0,
                "{plan:?} at {n} {t}: {error} of {charged}"
            );
        }
    }
}

#[test]
fn the_published_round_count_misses_its_bound() {
    let (n, set, epsilon) = (2, [0u8, 1, 3], 1e-3);
    let rounds = ((3.0 * set.len() as f64 / epsilon).log2() - n as f64).ceil() as usize;
    let construction = Construction::Complement { n, set: set.map(|value| Value::from(u64::from(value))).to_vec() };
    let error = error_of(&variant(&construction, Uncompute::Unitary, |b, out| {
        paper::reject_set(b, &set.map(UBig::from), out, rounds)
    }));
    assert_eq!(rounds, 12);
    // All rounds fail with amplitude (s/d)^(r/2) = 0.18, which leaves 0 in place of the complement state.
    assert!((error - 2f64.sqrt() * 0.75f64.powi(6)).abs() < 1e-12 && error > 100.0 * epsilon);
}

#[test]
fn every_deletion_that_changes_a_small_state_is_caught() {
    for construction in [copies(1, 3), copies(2, 2), Construction::Sym { n: 1, t: 3 }, Construction::Psi { n: 2, t: 1 }]
    {
        let (circuit, header) = read_back(&build(&construction, &exact()).unwrap(), &exact());
        // Unequal weights on all promised inputs, so that a change to any of them, or between them, shows.
        let definition = ideal::definition(&construction).unwrap();
        let registers = locate(&circuit, &*definition, construction.n().unwrap()).unwrap();
        let weighted = |(list, number): (&Vec<UBig>, i32)| {
            (super::rows::pack(&registers, list), Complex64::cis(number.into()) / f64::from(number + 1))
        };
        let input: Vec<_> = definition.inputs(1e3).unwrap().iter().zip(1..).map(weighted).collect();
        let image = |circuit: &Circuit| {
            let outcomes =
                evolve(circuit, State::from_amplitudes(circuit.qubits(), input.clone()), &Options::default()).unwrap();
            Mixture::of(&outcomes, &Vec::from_iter(0..circuit.qubits() as u32))
        };
        let reference = image(&circuit);
        let (mut changed, mut total) = (0, 0);
        for at in (0..circuit.body.ops().len()).filter(|at| circuit.body.ops()[*at].as_gate().is_some()) {
            let mutant = without(&circuit, at);
            let changes = reference.trace_distance(&image(&mutant)).unwrap() > 1e-9;
            let result = verified(&mutant, &header);
            assert_eq!((result.passed, result.difference.is_some()), (!changes, changes), "{construction}, step {at}");
            (changed, total) = (changed + usize::from(changes), total + 1);
        }
        println!("{construction}: caught all {changed} of the {total} deletions that change the state");
        assert!(2 * changed > total);
    }
}

fn share_of_toffoli_deletions_caught(construction: &Construction, tried: usize) -> f64 {
    let (circuit, header) = read_back(&build(construction, &exact()).unwrap(), &exact());
    let is_toffoli = |op: &Op| op.as_gate().is_some_and(|op| op.gate.arity() == 3);
    let toffolis: Vec<usize> =
        (0..circuit.body.ops().len()).filter(|at| is_toffoli(&circuit.body.ops()[*at])).collect();
    let fails = |circuit: &Circuit| !verified(circuit, &header).passed;
    assert!(!fails(&circuit));
    let caught = toffolis.choose_multiple(&mut seeded(8), tried).filter(|at| fails(&without(&circuit, **at))).count();
    println!("{construction}: caught {caught} of {tried} Toffoli deletions");
    caught as f64 / tried as f64
}

#[test]
fn sampled_amplitudes_catch_toffoli_deletions_at_n_128() {
    for construction in [copies(128, 4), Construction::Sym { n: 128, t: 4 }, Construction::Psi { n: 128, t: 4 }] {
        assert!(share_of_toffoli_deletions_caught(&construction, 20) >= 0.9);
    }
}

#[test]
fn a_wrong_phase_between_inputs_is_caught_by_both_checks() {
    for (n, t) in [(2, 2), (128, 2)] {
        let (circuit, header) = read_back(&build(&Construction::Psi { n, t }, &exact()).unwrap(), &exact());
        let shifted = circuit.with_ops([circuit.body.ops(), &[Op::gate(crate::circuit::Gate::T, &[0])]].concat());
        assert!(!verified(&shifted, &header).passed);
    }
}

#[test]
fn a_deleted_correction_of_a_measured_and_is_caught() {
    let target = Target { uncompute: Uncompute::Measure, ..exact() };
    let (circuit, _) = read_back(&build(&copies(2, 2), &target).unwrap(), &target);
    let mut ops = circuit.body.ops().to_vec();
    let Some(Op::If(branch)) = ops.iter_mut().find(|op| matches!(op, Op::If(_))) else { panic!("no measured AND") };
    branch.then.remove(0);
    let map = ListMap::of(&copies(2, 2)).unwrap();
    let registers = locate(&circuit, &map, 2).unwrap();
    let finding =
        state::compare(&circuit.with_ops(ops), &map, &registers, &[Vec::new()], false, &Options::default()).unwrap();
    assert!(finding.error > 0.1);
}
