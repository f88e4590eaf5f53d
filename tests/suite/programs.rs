//! Programs with oracle calls, from their emitted text.

use crate::command::*;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

fn compiled(options: &str, program: &str) -> Distribution {
    probabilities("", &output_with(&format!("compile - {options}"), program))
}

#[test]
fn the_reference_programs_give_their_exact_answers() {
    let expected: BTreeMap<String, Distribution> = serde_json::from_str(&file("tests/programs/expected.json")).unwrap();
    assert_eq!(expected.len(), 13);
    for (name, expected) in expected {
        let program = file(&format!("tests/programs/{name}"));
        let forms = match program.contains("haar_eval") {
            true if ["echo.qasm", "eval_twice.qasm", "five_queries.qasm"].contains(&&name[..]) => {
                ["--sampler schur", "--sampler design", "--basis cx"]
            }
            true => ["", "--uncompute measure", "--basis cx"],
            false => ["", "--uncompute measure", "--qasm 2 --structure nested"],
        };
        let found = forms
            .map(|form| compiled(form, &program))
            .into_iter()
            .chain(["", "--ideal"].map(|way| probabilities(way, &program)));
        found.for_each(|found| assert!(distance(&found, &expected) < 1e-9, "{name}: {found:?}"));
    }
}

/// Random gates on all qubits before each query, so that every query depends on the answers so far.
pub fn random_program(seed: u64, n: usize, calls: &[&str], queries: usize) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut qubits: Vec<String> = (0..n + 2).map(|i| format!("q[{i}]")).collect();
    let mut text = format!("OPENQASM 3.0;\nqubit[{0}] q;\nbit[{0}] m;\n", n + 2);
    for query in 0..=queries {
        qubits.shuffle(rng);
        for pair in qubits.windows(2) {
            let [a, b, c]: [f64; 3] = std::array::from_fn(|_| rng.random_range(0.0..6.0));
            text += &format!("U({a}, {b}, {c}) {0};\ncx {0}, {1};\n", pair[0], pair[1]);
        }
        let call = calls.choose(rng).unwrap();
        let (modifier, call) = call.rsplit_once(' ').unwrap_or(("", call));
        let width = n + usize::from(["reflect", "verify", "check"].contains(&call) || modifier.contains("ctrl"));
        text += &if query < queries {
            format!("{modifier} haar_{call} {};\n", qubits[..width].join(", "))
        } else {
            "m = measure q;\n".into()
        };
    }
    text
}

#[test]
fn random_adaptive_programs_agree_with_the_haar_average() {
    let state = &["gen", "reflect", "verify", "reflect"][..];
    let cases = [
        (1, state, 5, "", 8),
        (2, state, 3, "", 4),
        (2, state, 5, "", 1),
        (1, &["mint", "check", "verify"], 3, "--uncompute measure", 4),
        (1, &["eval", "invert", "transpose", "conjugate"], 6, "--sampler design", 3),
        (2, &["transpose", "conjugate"], 2, "--sampler design", 4),
        (2, &["eval", "invert", "transpose", "conjugate"], 4, "--sampler schur", 3),
        (1, &["gen(1)", "gen", "eval(1)", "invert(1)", "transpose(2)", "eval(2)"], 5, "", 4),
        (1, &["eval", "invert", "gen", "verify"], 4, "", 4),
    ];
    for (n, calls, queries, options, seeds) in cases {
        for seed in 0..seeds {
            let program = random_program(seed, n, calls, queries);
            assert!(distance(&compiled(options, &program), &probabilities("--ideal", &program)) < 1e-9, "{program}");
        }
    }
}

#[test]
fn path_recording_is_within_its_bound() {
    for (n, queries) in [(2, 1), (2, 2), (3, 2)] {
        let bound = (2 * queries * (queries - 1)) as f64 / f64::from((1 << n) + 1);
        let result = verified_with(
            "- --sampler path --epsilon 0.9",
            &random_program(1, n, &["eval"], queries),
            bound * 1.01 + 1e-12,
        );
        assert!((result["error"].as_f64().unwrap() > 1e-3) == (queries > 1), "{result}");
    }
    // With every value used up, the last rank is certain.
    let all_differ = "qubit[2] q; bit[2] m; haar_eval q[0]; haar_eval q[1]; m = measure q;";
    assert_eq!(row("oracle -n 2 --queries eval,eval,eval --sampler path --epsilon 1")["error_bound"], 1.0);
    assert!(probabilities("--sampler path --epsilon 1", all_differ).keys().eq(["01", "10"]));
}

#[test]
fn auto_says_what_it_picks_or_what_is_in_reach() {
    for (queries, method) in [("-n 128 --queries eval,invert", "polar"), ("-n 2 --queries eval,invert,eval", "schur")] {
        let run = run_with(&format!("emit oracle {queries}"), "");
        assert!(run.status == Some(0) && run.err.contains(&format!("sampler is {method}")), "{}", run.err);
    }
    refused("emit oracle -n 128 --queries eval,invert --sampler path", "haar_eval only");
    refused("emit oracle -n 128 --queries eval,invert --epsilon 0", "--epsilon above 0");
    refused("emit oracle -n 8 --queries eval,eval --sampler path", "larger --epsilon");
    refused("emit oracle -n 1 --queries eval,eval,eval --sampler path --epsilon 1", "at most 2^n");
}

#[test]
fn oracle_sequences_verify_on_entangled_inputs() {
    for arguments in [
        "-n 2 --queries reflect,gen,verify",
        "-n 1 --queries gen,gen,verify,gen,reflect",
        "-n 1 --queries check,mint,check",
        "-n 2 --queries eval,invert,eval",
        "-n 2 --queries verify,reflect,verify",
    ] {
        verified(&format!("oracle {arguments}"), 1e-9);
    }
    assert!(output("emit oracle -n 128 --queries gen,gen,verify,gen,reflect").contains("qubit[129] q5;"));
}

#[test]
fn copies_alone_pay_for_one_list() {
    assert!(output("emit oracle -n 8 --queries gen,gen,gen").contains("qubit[24] bank;"));
}

#[test]
fn a_program_keeps_its_names_and_its_branches() {
    let program = "qubit[2] work; qubit bank; bit[2] outcome; bit last;
        haar_gen work[0]; outcome[0] = measure work[0]; if (outcome[0]) x bank; else { h bank; } reset work[0];
        haar_verify work[1], bank; outcome[1] = measure work[1]; barrier work; last = measure bank;";
    let text = output_with("compile - --uncompute measure", program);
    assert!(
        ["qubit[2] work;", "qubit[1] bank;", "bit[2] outcome;", " bank_;", " work_;"]
            .iter()
            .all(|line| text.contains(line))
    );
    assert!(distance(&probabilities("", &text), &probabilities("--ideal", program)) < 1e-9);
    verified_with("-", &text, 1e-9);
}

#[test]
fn a_program_with_no_oracle_calls_is_optimised_and_lowered() {
    let text = output_with("compile - --basis cx", "qubit[3] q; h q[0]; x q[1]; x q[1]; ctrl(2) @ x q[0], q[1], q[2];");
    assert!(!text.contains("\nx ") && !text.contains("\nccx "));
    verified_with("-", &text, 1e-9);
}

#[test]
fn the_leak_of_clifford_t_words_does_not_fill_the_memory() {
    let text = output("compile tests/programs/counterfeit.qasm --basis clifford-t");
    assert!((probabilities("--memory-limit 500M", &text)["11"] - 0.2).abs() < 1e-8);
}

#[test]
fn shots_follow_the_seed() {
    let counts = |seed: u32| {
        json(&format!("run tests/programs/grover.qasm --shots 10000 --seed {seed} --json"), "")["counts"].take()
    };
    assert!(counts(1) == counts(1) && counts(1) != counts(2));
    assert!(counts(1)["1"].as_u64().unwrap().abs_diff(6500) < 200);
}

#[test]
fn the_zero_marks_of_a_compiled_file_are_not_trusted() {
    let marked = "// haarc format 1\nqubit[2] q; bit c;\nx q[0];\n// zero: q[0]\ncx q[0], q[1]; c = measure q[1];";
    assert!(compiled("", marked).keys().eq(["1"]));
    verified_with(
        "-",
        &output_with("compile -", &output("emit gen -n 1 -t 3 --basis clifford-t -O 0 --epsilon 0.3")),
        1e-9,
    );
}

#[test]
fn verify_sees_bits_and_qubits_together_at_any_width() {
    for spare in ["", "qubit[9] spare;"] {
        let text = output_with(
            "compile -",
            &format!("qubit q; qubit r; bit c; haar_gen q; haar_gen r; c = measure q; if (c) x r; reset q; {spare}"),
        );
        assert_eq!(verified_with("-", &text, 1e-9)["sampled"], false);
        for wrong in [text.replace("\nif (c", "\nif (!c"), text.clone() + "x work[0];"] {
            assert_eq!(run_with("verify -", &wrong).status, Some(1));
        }
    }
    let measured = output_with("compile -", "qubit q; bit c; haar_gen q; c = measure q;");
    assert_eq!(run_with("verify -", &(measured + "x q[0];")).status, Some(1));
}

#[test]
fn huge_angles_keep_their_place_in_the_period() {
    let program = "qubit q; bit c; h q; rz(1e20 * pi + pi / 3) q; h q; c = measure q;";
    for found in [probabilities("", program), probabilities("--ideal", program), compiled("--epsilon 0", program)] {
        assert!((found["0"] - 0.75).abs() < 1e-12);
    }
    // Only gates have a period: a number that is not yet an angle keeps its size.
    assert!(probabilities("", "qubit q; bit c; rx(pi * sqrt(1e6 + 0.0) / 1000) q; c = measure q;")["1"] > 1.0 - 1e-12);
    verified("rotation --angle 1e7+0.1", 1e-9);
    verified_with("-", &output_with("compile -", "qubit q; h q; rz(1e308) q; rz(1e308) q;"), 1e-9);
}

#[test]
fn the_header_names_the_qubits_that_a_call_takes_as_zero() {
    let text = output_with("compile -", "qubit[2] q; qubit r; haar_gen q[1]; haar_gen r;");
    assert!(
        text.contains("must start with zero at 1\n")
            && text.contains("register r: declared by the program, starts at zero")
    );
}

#[test]
fn wide_and_measured_branches_can_be_read_back() {
    for test in ["c == 1", "c[0:19] == 1"] {
        let program =
            format!("qubit[2] q; bit[300] c; x q[0]; c[0] = measure q[0]; if ({test}) x q[1]; c[1] = measure q[1];");
        assert!(compiled("", &program).keys().eq([&format!("{:0>300}", "11")]));
    }
    let program =
        "OPENQASM 2.0; qreg q[4]; creg c[1]; h q; measure q[0] -> c[0]; if (c == 1) c3x q[0], q[1], q[2], q[3];";
    verified_with("-", &output_with("compile - --qasm 2 --uncompute measure", program), 1e-9);
}
