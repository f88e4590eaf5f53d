//! `gen`, `extend`, `sym` and `psi` against their definitions.

use crate::command::*;
use haarc::{Circuit, Complex64, Construction, Memory, Target};

fn verify_every_small_size(construction: &str) {
    for (n, t) in (1..=4).flat_map(|n| (1..=6).map(move |t| (n, t))).filter(|(n, t)| n * t <= 12) {
        assert_eq!(verified(&format!("{construction} -n {n} -t {t}"), 1e-9)["sampled"], false);
    }
}

#[test]
fn gen_verifies() {
    verify_every_small_size("gen");
    verify_every_small_size("gen --memory symmetric");
}

#[test]
fn extend_verifies() {
    verify_every_small_size("extend");
    verify_every_small_size("extend --memory symmetric");
    verified("extend -n 2 -t 0", 1e-9);
}

#[test]
fn sym_and_psi_verify() {
    verify_every_small_size("sym");
    verify_every_small_size("psi");
}

#[test]
fn every_construction_verifies_in_every_form() {
    let forms = [
        "",
        "--basis cx",
        "-O 0",
        "-O 1 --basis cx",
        "--qasm 2",
        "--structure nested",
        "--uncompute measure",
        "--uncompute measure --qasm 2 --structure nested --basis cx",
    ];
    for construction in EACH_CONSTRUCTION {
        forms.iter().for_each(|form| _ = verified(&format!("{construction} {form}"), 1e-9));
    }
}

/// If the simulator followed both outcomes of each measured AND here, it would need twice the memory.
#[test]
fn measured_ands_do_not_split_the_run_in_any_basis() {
    for basis in ["toffoli", "cx"] {
        let text = output(&format!("emit gen -n 4 -t 4 --basis {basis} --uncompute measure"));
        verified_with("- --memory-limit 6M", &text, 1e-9);
    }
}

#[test]
fn lists_longer_than_one_unrolled_sweep_verify() {
    for arguments in ["psi -n 1 -t 70", "extend -n 1 -t 70", "extend -n 2 -t 19", "sym -n 128 -t 18 --structure nested"]
    {
        verified(arguments, 1e-9);
    }
}

#[test]
fn single_amplitudes_verify_at_n_128() {
    for construction in ["gen", "sym", "psi", "extend"] {
        let result = verified_with(&format!("{construction} -n 128 -t 16 --epsilon 0"), "", 1e-12);
        assert!(result["sampled"] == true && result["covered"].as_str().unwrap().contains("sample"));
    }
}

#[test]
fn the_caller_sees_the_normalised_projector_on_the_symmetric_subspace() {
    let (n, d) = (2, 4usize);
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let dimension = (d * (d + 1) * (d + 2) / 6) as f64;
    let digit = |index: usize, place: u32| index / d.pow(place) % d;
    for memory in [Memory::Sorted, Memory::Symmetric] {
        let text = haarc::compile(&Construction::Gen { n, t: 3, memory }, &Target::default()).unwrap().to_qasm();
        let circuit = Circuit::from_qasm(&text).unwrap();
        let copies = ["a1", "a2", "a3"].map(|name| circuit.register(name).unwrap()).concat();
        for (row, entries) in circuit.state_of(&copies).unwrap().to_matrix().unwrap().iter().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                // The projector is the average of the six permutations of the copies.
                let maps =
                    |order: &&[u32; 3]| (0..3).all(|place| digit(row, place) == digit(column, order[place as usize]));
                let expected = orders.iter().filter(maps).count() as f64 / 6.0 / dimension;
                assert!((entry - Complex64::from(expected)).norm() < 1e-12);
            }
        }
    }
}

#[test]
fn a_file_with_a_gate_deleted_fails_and_says_where() {
    for (construction, gate) in
        [("gen -n 2 -t 3", "cswap "), ("psi -n 128 -t 3", "ch "), ("oracle -n 1 --queries gen,verify", "h ")]
    {
        let text = output(&format!("emit {construction}"));
        verified_with("-", &text, 1e-9);
        let at = text.rfind(&format!("\n{gate}")).unwrap() + 1;
        let run = run_with("verify -", &format!("{}// {}", &text[..at], &text[at..]));
        assert_eq!(run.status, Some(1), "{construction}: {}{}", run.out, run.err);
        assert!(run.out.starts_with("FAILED") && run.out.contains("\ndiffers: "));
    }
}

#[test]
fn run_starts_from_the_given_input() {
    let listed = json("run - --input b1=1,b2=1 --amplitudes --json", &output("emit psi -n 1 -t 2"));
    let rows = listed["amplitudes"].as_array().unwrap();
    assert_eq!(rows.len(), 2);
    for (row, (out, probability)) in rows.iter().zip([("0", 0.25), ("1", 0.75)]) {
        assert_eq!((&row["registers"]["b2"], &row["registers"]["out"]), (&"1".into(), &out.into()));
        assert!((row["re"].as_f64().unwrap().hypot(row["im"].as_f64().unwrap()).powi(2) - probability).abs() < 1e-12);
    }
}

#[test]
fn angles_get_more_digits_when_floats_would_miss_epsilon() {
    // π/7 = 0.448798950512827605494663340468500412028167057053586545853563...
    assert!(output("emit rotation --angle pi/7 --epsilon 1e-30").contains("rz(0.448798950512827605494663340468"));
}
