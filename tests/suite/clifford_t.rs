//! Clifford+T output, by simulating the text.

use crate::command::*;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn both_syntheses_verify() {
    for synthesis in ["grid", "solovay-kitaev"] {
        verified(&format!("gen -n 2 -t 2 --basis clifford-t --synthesis {synthesis}"), 1e-4);
    }
}

#[test]
fn the_error_is_under_the_bound_across_a_seeded_sweep() {
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    for construction in EACH_CONSTRUCTION.into_iter().chain(["psi -n 1 -t 1 --method paper"]) {
        for _ in 0..2 {
            let form = ["", "--synthesis solovay-kitaev", "--uncompute measure", "--structure nested", "-O 0"]
                .choose(rng)
                .unwrap();
            verified(&format!("{construction} --basis clifford-t {form}"), 10f64.powi(-rng.random_range(3..8)));
        }
    }
}

#[test]
fn a_rotation_is_right_to_1e_30() {
    for angle in ["0.3", "pi/7", "-1e-12", "1000000.1"] {
        let result = verified(&format!("rotation --angle {angle} --basis clifford-t"), 1e-30);
        let [error, bound] = ["error", "error_bound"].map(|field| result[field].as_f64().unwrap());
        assert!(error <= bound && error > bound / 1.1, "{result}");
    }
}

#[test]
fn multiples_of_a_quarter_pi_are_exact() {
    for (angle, t_gates) in [("pi/4", 1), ("-3*pi/4", 1), ("pi/2", 0), ("0", 0)] {
        let row = row(&format!("rotation --angle {angle} --basis clifford-t"));
        assert!(row["t_count"] == t_gates && row["error_bound"] == 0.0, "{row}");
    }
}

#[test]
fn random_one_qubit_unitaries_meet_the_t_counts() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    for _ in 0..6 {
        let raw: [f64; 4] = std::array::from_fn(|_| rng.random_range(-1.0..1.0));
        let [a, b, c, d] = raw.map(|part| part / raw.iter().map(|part| part * part).sum::<f64>().sqrt());
        let matrix = format!("[[[{a}, {b}], [{c}, {d}]], [[{}, {d}], [{a}, {}]]]", -c, -b);
        for (synthesis, epsilon, most) in [("solovay-kitaev", 1e-5, 4000), ("grid", 1e-10, 340)] {
            let arguments =
                format!("unitary --matrix - --basis clifford-t --synthesis {synthesis} --epsilon {epsilon}");
            verified_with(&arguments, &matrix, epsilon);
            assert!(
                json(&format!("report {arguments} --format json"), &matrix)[0]["t_count"].as_u64().unwrap() <= most
            );
        }
    }
}

#[test]
fn matrices_and_precisions_out_of_reach_are_refused() {
    for (matrix, cause) in [
        ("[[1, 1], [0, 1]]", "not unitary"),
        ("[[1, 0, 0], [0, 1, 0]]", "not square"),
        ("[[1, 0, 0], [0, 1, 0], [0, 0, 1]]", "2^k"),
        ("[[NaN, 0], [0, 1]]", "NaN"),
    ] {
        refused_with("emit unitary --matrix -", matrix, cause);
    }
    refused("emit rotation --angle 0.3 --basis clifford-t --epsilon 0", "--epsilon above 0");
    refused("emit rotation --angle 0.3 --basis clifford-t --synthesis solovay-kitaev --epsilon 1e-20", "grid");
    refused("emit unitary --matrix tests/data/fourier.json --basis clifford-t --epsilon 1e-25", "below the error");
    let typed = "[[0.707107, 0.707107], [0.707107, -0.707107]]";
    assert!(run_with("emit unitary --matrix -", typed).err.contains("nearest unitary, at distance"));
    verified_with("unitary --matrix -", typed, 1e-9);
}
