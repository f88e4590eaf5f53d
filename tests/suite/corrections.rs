//! One test for each place where the paper must not be taken literally. The published round count is tested beside
//! `verify`, since no command builds it.

use crate::command::*;
use haarc::{Construction, Memory, Target};

#[test]
fn the_published_reflection_is_not_the_ideal_one() {
    let program = file("tests/programs/verify_zero.qasm");
    assert!((probabilities("", &program)["1"] - 1.0 / 4.0).abs() < 1e-9);
    let published = run_with("compile - --reflect paper", &program);
    assert!(published.err.contains("not the ideal oracle") && published.out.contains("// error bound: none"));
    assert!((probabilities("", &published.out)["1"] - 1.0 / 16.0).abs() < 1e-9);
    assert!((probabilities("--ideal", &published.out)["1"] - 1.0 / 4.0).abs() < 1e-9);
    assert_eq!(run_with("verify -", &published.out).status, Some(1));
    assert!(row("oracle -n 2 --queries gen,verify --reflect paper")["error_bound"].is_null());
}

/// VV† accepts any fixed state with probability t/(d(d + t − 1)), and an honest copy always. A zero test that ignored
/// the flags, or let an unsorted list pass, would accept more.
#[test]
fn the_zero_test_covers_the_flags_on_arbitrary_inputs() {
    for t in 1..=3 {
        let copies: String = (0..t).map(|i| format!("qubit[2] c{i}; haar_gen c{i}[0], c{i}[1];")).collect();
        let accepts = |prepare: &str| {
            let program =
                format!("{copies} qubit[2] q; qubit f; bit m; {prepare} haar_verify f, q[0], q[1]; m = measure f;");
            probabilities("--reflect paper", &program)["1"]
        };
        for prepare in ["", "x q;", "h q[0]; cx q[0], q[1]; t q[1];", "ry(1) q[0]; rx(2) q[1];"] {
            assert!((accepts(prepare) - f64::from(t) / f64::from(4 * (3 + t))).abs() < 1e-9, "t = {t}, {prepare}");
        }
        assert!((accepts("swap q, c0;") - 1.0).abs() < 1e-9);
    }
}

#[test]
fn psi_works_when_the_complement_is_empty() {
    verified("psi -n 1 -t 2 --method paper", 1e-6);
    refused("emit complement -n 2 --set 0,1,2,3 --method paper", "full");
}

#[test]
fn amplitudes_that_depend_on_a_quantum_list_need_no_compiler_in_the_circuit() {
    verified_with("sym -n 2 -t 3 --method paper --epsilon 0", "", 1e-13);
}

/// The second state agrees with the first on the bits that erase its index, so undoing the first leaves `out` or the
/// index register nonzero.
#[test]
fn superpose_tests_the_work_qubits_and_returns_its_own_to_zero() {
    verified("superpose -n 3 --first tests/data/first.csv --second tests/data/second.json --weights 0.6,0.8j", 1e-9);
    let same_support = "index,re,im\n1,0.8,0\n6,0,-0.6\n";
    verified_with("superpose -n 3 --first tests/data/first.csv --second - --weights 0.8,0.6", same_support, 1e-9);
}

/// Each step multiplies the amplitude of |0…0⟩ by √((t + 1)/(d + t)), not by the published √(t/(d + t)).
#[test]
fn the_step_is_normalised_by_the_dimensions() {
    let zero_probability = |t: usize| {
        let circuit =
            haarc::Circuit::build(&Construction::Gen { n: 1, t, memory: Memory::Symmetric }, &Target::default())
                .unwrap();
        let copies: Vec<_> = (1..=t).flat_map(|i| circuit.register(&format!("a{i}")).unwrap()).collect();
        circuit.state_of(&copies).unwrap().to_matrix().unwrap()[0][0].re
    };
    for t in 1..4 {
        assert!((zero_probability(t + 1) / zero_probability(t) - (t + 1) as f64 / (2 + t) as f64).abs() < 1e-12);
    }
}

/// A rejected blank note makes the bank mint a spare one. Only under the published reflection does that shift the odds
/// of the next blank note, which are 1/d for an ideal bank.
#[test]
fn a_spare_note_is_invisible_under_the_exact_reflection_only() {
    let program = |spare: &str| {
        format!("qubit a; qubit s; qubit q; qubit f; bit m; haar_mint a; {spare} haar_check f, q; m = measure f;")
    };
    let odds = |options: &str, spare: &str| probabilities(options, &program(spare))["1"];
    assert!(["", "haar_mint s;"].iter().all(|spare| (odds("--reflect exact", spare) - 0.5).abs() < 1e-9));
    assert!((odds("--reflect paper", "") - 1.0 / 4.0).abs() < 1e-9);
    assert!((odds("--reflect paper", "haar_mint s;") - 1.0 / 3.0).abs() < 1e-9);
}

/// M_t = C(d² + t − 1, t)² is 16 at t = 1, d = 2, above (e(d² + t − 1)/t)^t = 10.9 and below its square. The report's
/// bound has the exponent 2t, and real memories stay under it.
#[test]
fn the_memory_bound_needs_the_exponent_2t() {
    let row = row("oracle -n 1 --queries eval");
    let bound = row["memory_paper_bound"].as_f64().unwrap();
    assert!((bound - (std::f64::consts::E * 4.0).powi(2).log2()).abs() < 0.05);
    assert!(bound / 2.0 < 16f64.log2() && row["memory_design"].as_f64().unwrap() <= bound);
}
