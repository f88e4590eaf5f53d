//! `run --ideal`, and checking a program against it.

use crate::command::*;

#[test]
fn a_stray_gate_on_any_qubit_of_a_wide_program_fails() {
    let text = output_with("compile -", "qubit[9] q; h q; haar_eval q[0];");
    assert_eq!(verified_with("-", &text, 1e-9)["sampled"], false);
    for qubit in 1..9 {
        let run = run_with("verify -", &format!("{text}z q[{qubit}];"));
        assert!(
            run.status == Some(1) && format!("{}{}", run.out, run.err).contains(&format!("q[{qubit}]")),
            "{}",
            run.out
        );
    }
}

#[test]
fn any_inputs_show_a_gate_that_does_nothing_on_zero() {
    let program = "qubit[10] q; haar_eval q[0]; for i in [1:9] cx q[i], q[0];";
    for (inputs, status) in [("zero", 0), ("any", 1)] {
        let text = output_with(&format!("compile - --inputs {inputs}"), program);
        verified_with("-", &text, 1e-9);
        assert_eq!(run_with("verify -", &(text + "ccx q[3], q[8], q[5];")).status, Some(status));
    }
}

/// A basis state passes with probability 1/d, and then holds the note, which passes from then on. If it fails, the
/// register is zero again, so all four fail with probability E (1 − t)⁴ = 3/7, where t has the density 3(1 − t)².
#[test]
fn four_checks_on_two_qubits_follow_their_closed_form() {
    let program = "qubit f; qubit[2] q; bit[4] m; for i in [0:3] { haar_check f, q[0], q[1]; m[i] = measure f; }";
    let found = probabilities("--ideal", program);
    assert!(found.len() == 5 && (found["1111"] - 0.25).abs() < 1e-12 && (found["0000"] - 3.0 / 7.0).abs() < 1e-12);
}

#[test]
fn a_large_program_is_refused_by_the_forecast() {
    let all = "q[0], q[1], q[2], q[3], q[4], q[5], q[6], q[7], q[8], q[9]";
    let program =
        format!("qubit[10] q; qubit f; for i in [1:7] {{ ry(1) q; haar_verify f, {all}; }} bit[10] m = measure q;");
    refused_with("run - --ideal", &program, "past the reach");
    let small = "qubit[6] q; h q; haar_eval q[0], q[1], q[2], q[3]; bit[6] m = measure q;";
    refused_with("run - --ideal --memory-limit 1K", small, "past the reach");
}
