//! The sampled check, against the whole state and against closed forms.

use super::*;
use crate::spec::Basis;
use rand::Rng;

fn sampled(circuit: &Circuit, header: &Header, samples: usize) -> Finding {
    let claim = Claim::new(header, circuit).unwrap();
    let definition = ideal::definition(claim.construction).unwrap();
    let registers = locate(circuit, &*definition, claim.construction.n().unwrap()).unwrap();
    let verifier = Verifier { sampling: Sampling { samples, seed: 1 }, ..Verifier::default() };
    amplitudes::compare(circuit, definition.draws().unwrap(), &registers, &claim, &verifier).unwrap()
}

#[test]
fn the_estimate_is_the_distance_that_the_whole_state_has() {
    for (n, t, plan) in [
        (8, 2, Plan::Distinct { compared: 5 }),
        (5, 3, Plan::Distinct { compared: 5 }),
        (4, 4, Plan::Batch { most_repeats: 2 }),
    ] {
        let (circuit, mut header) = planned(n, t, plan, Uncompute::Unitary);
        let whole = error_of(&(circuit.clone(), header.clone()));
        header.error_bound = Some(0.0);
        header.exact = false;
        let estimate = sampled(&circuit, &header, 8192).error;
        assert!(whole > 0.01 && (estimate / whole - 1.0).abs() < 0.25, "{plan:?}: {estimate} for {whole}");
    }
}

/// Half of the C/2^m lists with equal top bits are left out of order, and each then counts twice.
#[test]
fn lists_of_weight_2_to_the_minus_60_count_with_that_weight() {
    for (t, compared) in [(2, 60), (8, 40)] {
        let (circuit, mut header) = planned(128, t, Plan::Distinct { compared }, Uncompute::Unitary);
        (header.error_bound, header.exact) = (Some(1e-5), false);
        let inside = ((t * (t - 1) / 2) as f64 / 2.0 * 0.5f64.powi(compared as i32)).sqrt();
        let estimate = sampled(&circuit, &header, 4096).error;
        assert!((0.7..1.8).contains(&(estimate / inside)), "{estimate} for {inside}");
    }
}

/// The truth comes from simulating each mutant whole.
#[test]
fn the_sample_agrees_with_the_whole_state_on_mutants() {
    let (rng, mut moved) = (&mut seeded(3), 0);
    for (construction, basis) in
        [copies(3, 3), Construction::Psi { n: 3, t: 2 }].iter().zip([Basis::Cx, Basis::CliffordT])
    {
        let target = Target { basis, ..Target::default() };
        let (circuit, header) = read_back(&build(construction, &target).unwrap(), &target);
        assert!(sampled(&circuit, &header, 256).is_within(1e-9));
        for _ in 0..40 {
            let mutant = without(&circuit, rng.random_range(0..circuit.body.ops().len()));
            let (whole, finding) = (error_of(&(mutant.clone(), header.clone())), sampled(&mutant, &header, 256));
            assert!(whole < 0.1 || finding.error > whole / 4.0, "{construction}: {} for {whole}", finding.error);
            moved += usize::from(whole > 0.1);
        }
    }
    assert!(moved > 50);
}

#[test]
fn a_small_change_of_one_angle_shows_at_first_order() {
    let (circuit, header) = read_back(&build(&Construction::Sym { n: 64, t: 3 }, &exact()).unwrap(), &exact());
    let mut ops = circuit.body.ops().to_vec();
    let turns = |op: &&mut Op| op.as_gate().is_some_and(|gate| gate.angle.is_some());
    let Some(Op::Gate(first)) = ops.iter_mut().find(turns) else { panic!("no rotation") };
    first.angle = Some(first.angle.as_ref().unwrap() + &crate::circuit::Angle::radians(2e-7));
    let error = sampled(&circuit.with_ops(ops), &header, 1024).error;
    assert!((0.7e-7..1.5e-7).contains(&error), "{error}");
}
