//! The `polar` sampler, labels and controlled queries.

use crate::command::*;
use crate::programs::random_program;

const ALL_KINDS: [&str; 8] = [
    "eval",
    "invert",
    "transpose",
    "conjugate",
    "ctrl @ eval",
    "negctrl @ invert",
    "ctrl @ transpose",
    "ctrl @ conjugate",
];

/// The distance from the Haar average, checked against the bound in the compiled file's header.
fn error_of(program: &str, epsilon: f64) -> f64 {
    let text = output_with(&format!("compile - --sampler polar --epsilon {epsilon}"), program);
    let bound: f64 = text.split("// error bound: ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    let error = distance(&probabilities("", &text), &probabilities("--ideal", program));
    assert!(error <= bound + 1e-12 && bound <= epsilon, "{error} is past {bound}:\n{program}");
    error
}

#[test]
fn random_adaptive_programs_are_within_the_bound_at_every_level() {
    for (n, queries, epsilons) in
        [(1, 3, &[0.5, 1e-3, 1e-12][..]), (2, 2, &[0.5, 1e-3, 1e-20]), (2, 3, &[1e-2]), (3, 2, &[0.1, 1e-9])]
    {
        for (seed, epsilon) in (0..3).flat_map(|seed| epsilons.iter().map(move |epsilon| (seed, epsilon))) {
            error_of(&random_program(seed, n, &ALL_KINDS, queries), *epsilon);
        }
    }
    error_of(&random_program(0, 4, &ALL_KINDS, 2), 1e-2);
    error_of(&random_program(0, 1, &["eval", "ctrl @ transpose"], 5), 1e-4);
}

#[test]
#[ignore = "takes minutes"]
fn longer_programs_are_within_the_bound() {
    for (n, queries, epsilon) in [(1, 5, 1e-3), (2, 4, 1e-2), (4, 2, 1e-9)] {
        (0..3).for_each(|seed| {
            println!("n = {n}: {:e}", error_of(&random_program(seed, n, &ALL_KINDS, queries), epsilon))
        });
    }
}

/// U, a rotation of one qubit, and U†.
fn echo(n: usize) -> (String, f64) {
    let all = (0..n).map(|at| format!("q[{at}]")).collect::<Vec<_>>().join(", ");
    let (d, trace) = ((1 << n) as f64, (1 << n) as f64 * 0.6f64.cos());
    (
        format!("qubit[{n}] q; haar_eval {all}; rz(1.2) q[1]; haar_invert {all}; bit[{n}] m = measure q;"),
        (d + trace * trace) / (d * (d + 1.0)),
    )
}

#[test]
fn an_echo_on_eight_qubits_gives_its_closed_form() {
    let (program, expected) = echo(8);
    assert!((probabilities("", &program)["00000000"] - expected).abs() < 1e-9);
}

#[test]
fn the_error_of_the_plain_level_is_second_order() {
    for n in 2..=6 {
        let (program, expected) = echo(n);
        let error =
            probabilities("--sampler polar --epsilon 1 --negligible 1e-13", &program)[&"0".repeat(n)] - expected;
        assert!((1e-3..1.0).contains(&(error.abs() * 4f64.powi(n as i32))), "n = {n}: {error}");
    }
}

#[test]
fn calls_under_tests_of_measured_bits_run_only_there() {
    let program = |calls: &str| {
        format!(
            "qubit[2] coin; qubit q; qubit f; h coin; bit[2] c = measure coin; {calls} bit[2] m; m[0] = measure q; m[1] = measure f;"
        )
    };
    for (tested, controlled) in [
        ("haar_eval q; if (c[0]) haar_invert q;", "haar_eval q; ctrl @ haar_invert coin[0], q;"),
        (
            "haar_conjugate q; if (c == 2) { x q; haar_transpose q; } else if (c[0]) { h f; ctrl @ haar_transpose f, q; h f; }",
            "haar_conjugate q; negctrl @ cx coin[0], coin[1], q; negctrl @ ctrl @ haar_transpose coin[0], coin[1], q;
             ch coin[0], f; ctrl(2) @ haar_transpose coin[0], f, q; ch coin[0], f;",
        ),
        (
            "haar_gen q; if (c[0] ^ c[1]) haar_verify f, q;",
            "haar_gen q; cx coin[0], coin[1]; ctrl @ haar_verify coin[1], f, q;",
        ),
        (
            "haar_eval q; if (c[0]) { c[0] = measure f; haar_invert q; }",
            "haar_eval q; ctrl @ haar_invert coin[0], q; c[0] = measure f;",
        ),
    ] {
        let expected = probabilities("--ideal", &program(controlled));
        assert!(distance(&probabilities("--ideal", &program(tested)), &expected) < 1e-12, "{tested}");
        let compiled = output_with("compile - --epsilon 1e-4", &program(tested));
        assert!(distance(&probabilities("", &compiled), &expected) < 1e-4, "{tested}");
    }
}

#[test]
fn labels_are_independent_and_share_epsilon() {
    // Two independent states of two qubits agree with probability 1/4, and two copies of one with 2/5.
    let agreement = |second: u8| {
        let program = format!(
            "qubit[4] q; qubit r; haar_gen(1) q[0], q[1]; haar_gen({second}) q[2], q[3]; haar_gen r; bit[4] m = measure q;"
        );
        probabilities("", &program).iter().filter(|(result, _)| result[..2] == result[2..]).map(|(_, p)| p).sum::<f64>()
    };
    assert!((agreement(2) - 0.25).abs() < 1e-12 && (agreement(1) - 0.4).abs() < 1e-12);
    let program = "qubit[3] q; for int i in [1:3] { ctrl @ haar_eval(i) q[0], q[1]; h q; haar_invert(i) q[1]; } haar_eval(9) q[1], q[2]; bit[3] m = measure q;";
    error_of(program, 1e-4);
    assert!(output_with("draw - --level gate", program).contains("eval(9)"));
}

#[test]
fn toffolis_and_memory_meet_their_targets() {
    let alternating = |queries: usize| vec!["eval,invert"; queries / 2].join(",");
    for (n, queries, most) in [(128, 4, 4_700), (24, 4, 1_000), (8, 4, 5_000), (128, 16, 93_000)] {
        let row = row(&format!("oracle -n {n} --queries {}", alternating(queries)));
        assert!(row["toffoli"].as_u64().unwrap() <= most, "{row}");
        assert!(row["memory_polar"].as_u64().unwrap() <= ((2 * n + 4) * queries) as u64, "{row}");
    }
    for (n, queries, epsilon) in [(1, 40, 1e-30), (7, 2, 1e-9), (1024, 6, 1e-30), (128, 256, 1e-9)] {
        let row = row(&format!("oracle -n {n} --queries {} --sampler polar --epsilon {epsilon}", alternating(queries)));
        assert!(row["error_bound"].as_f64().unwrap() <= epsilon, "{row}");
    }
}

#[test]
fn a_refused_query_adds_nothing_to_a_program() {
    use haarc::{Program, Query, Sampler, UnitarySampler};
    let mut program = Program::new();
    let q = program.qubits("q", 2).unwrap();
    let mut u = UnitarySampler::new(&program, 1, Sampler::Schur).unwrap();
    assert!(u.controlled(&mut program, Query::Eval, q[1], &q[..1]).unwrap_err().to_string().contains("polar does"));
    assert!(u.controlled(&mut program, Query::Gen, q[1], &q[..1]).is_err() && program.set_epsilon(0.0).is_err());
    u.transpose(&mut program, &q[..1]).unwrap();
    u.conjugate(&mut program, &q[..1]).unwrap();
    program.measure("m", &q).unwrap();
    assert!(program.finish().probabilities().unwrap()["00"] > 1.0 - 1e-12);
}
