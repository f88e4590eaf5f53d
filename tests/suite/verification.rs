//! `verify` at full size, and the wrong files that it must not pass.

use crate::command::*;
use serde_json::Value;

/// The result of a check that ends with status 1.
fn failed(options: &str, text: &str) -> Value {
    let run = run_with(&format!("verify - --json {options}"), text);
    assert_eq!(run.status, Some(1), "{}{}", run.out, run.err);
    let result: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(result["passed"], false);
    result
}

fn assert_fails_with(text: &str, reason: &str) {
    let result = failed("", text);
    assert!(result["difference"].as_str().unwrap().contains(reason), "{result}");
}

fn number(result: &Value, field: &str) -> f64 {
    result[field].as_f64().unwrap()
}

/// The header and the declarations.
fn without_gates(text: &str) -> String {
    let is_kept =
        |line: &&str| ["//", "OPENQASM", "include", "qubit", "bit"].iter().any(|start| line.starts_with(start));
    text.lines().filter(is_kept).map(|line| format!("{line}\n")).collect()
}

fn with_record(text: &str, change: impl Fn(&mut Value)) -> String {
    let old = text.lines().find_map(|line| line.strip_prefix("// record: ")).unwrap();
    let mut record = serde_json::from_str(old).unwrap();
    change(&mut record);
    text.replace(old, &record.to_string())
}

#[test]
fn the_headline_circuit_verifies_and_says_what_it_would_catch() {
    let text = output("emit gen -n 128 -t 16");
    let result = verified_with("-", &text, 1e-9);
    // The lists that it drops weigh about a third of the bound's square.
    assert!(number(&result, "error") > number(&result, "error_bound") / 4.0, "{result}");
    assert!((1.0 - number(&result, "caught_share")).powf(number(&result, "samples")) < 1.001e-3);
    assert!(number(&result, "caught_share") <= 0.002);
    let [first, again, other] =
        [1, 1, 2].map(|seed| output_with(&format!("verify - --samples 300 --seed {seed}"), &text));
    assert!(first == again && first != other && first.contains("threshold") && first.contains("2.276"), "{first}");
    refused("verify gen -n 2 -t 2 --samples 0", "--samples");
}

#[test]
fn each_construction_verifies_at_large_n_in_each_form() {
    let forms = [
        "--epsilon 1e-9",
        "--epsilon 1e-9 --basis cx --uncompute measure --qasm 2",
        "--epsilon 1e-9 --basis clifford-t",
        "--epsilon 1e-2 --basis clifford-t --uncompute measure",
        "--epsilon 1e-9 --basis clifford-t --method paper",
        "--epsilon 1e-9 --basis cx --minimize depth",
    ];
    for construction in [
        "gen -n 24 -t 4",
        "gen -n 33 -t 3 --memory symmetric",
        "extend -n 40 -t 3",
        "extend -n 28 -t 3 --memory symmetric",
        "sym -n 24 -t 4",
        "psi -n 65 -t 3",
        "complement -n 30 -t 3",
        "complement -n 28 --set 0,5,6,99999",
    ] {
        for form in forms {
            assert_eq!(verified_with(&format!("{construction} {form} --samples 64"), "", 1e-2)["sampled"], true);
        }
    }
}

#[test]
fn amplitude_amplification_verifies_where_it_is_far_from_uniform() {
    for form in ["", "--basis cx"] {
        verified_with(&format!("complement -n 7 -t 20 --samples 64 {form}"), "", 1e-9);
    }
}

#[test]
fn comments_are_not_trusted_and_not_needed() {
    let text = output("emit gen -n 32 -t 3 --epsilon 0");
    let false_marks = text.replace("// zero: ", "// zero: a1[0], ");
    assert_ne!(text, false_marks);
    verified_with("- --samples 64", &false_marks, 1e-9);
    failed("--samples 64", &format!("{text}cx a1[0], work[0];\n// zero: work[0]\n"));
}

#[test]
fn a_phase_on_a_small_share_of_the_weight_is_caught_wherever_it_is() {
    let text = output("emit gen -n 32 -t 3 --epsilon 0");
    for place in 0..12 {
        let qubits: Vec<String> =
            (0..7).map(|i| format!("a{}[{}]", 1 + (place + i) % 3, (5 * place + 3 * i) % 32)).collect();
        let result = failed("", &format!("{text}ctrl(6) @ z {};\n", qubits.join(", ")));
        // The sign of 1/128 of the weight moves the state by 2/√128.
        assert!((number(&result, "error") / 0.1768 - 1.0).abs() < 0.35, "{result}");
    }
}

#[test]
fn a_fault_on_rare_inputs_counts_in_full() {
    let text = output("emit psi -n 40 -t 2 --basis cx");
    let all_ones: Vec<String> = (0..40).map(|bit| format!("b1[{bit}]")).collect();
    let faulty =
        format!("{}ctrl(39) @ z {};\n", text.replace("\"basis\":\"cx\"", "\"basis\":\"toffoli\""), all_ones.join(", "));
    assert!(number(&failed("--samples 64", &faulty), "error") > 1.4);
}

#[test]
fn a_bound_that_nothing_could_break_is_no_pass() {
    let oracle = output("emit oracle -n 1 --queries eval,eval --sampler path --epsilon 1");
    assert_fails_with(&without_gates(&oracle), "every circuit meets this bound");
    let empty = without_gates(&output("emit gen -n 2 -t 2"));
    for (bound, reason) in [(Value::Null, "no error bound"), (1.5.into(), "every circuit meets this bound")] {
        let loosened =
            |record: &mut Value| (record["target"]["epsilon"], record["error_bound"]) = (2.into(), bound.clone());
        assert_fails_with(&with_record(&empty, loosened), reason);
    }
    assert_fails_with(
        &with_record(&output("emit gen -n 2 -t 2"), |record| record["error_bound"] = Value::Null),
        "no error bound",
    );
    let loose = failed("", &with_record(&empty, |record| record["error_bound"] = 1.4.into()));
    assert!(number(&loose, "threshold") < 2e-9);
}

#[test]
fn a_body_that_leaves_its_basis_fails() {
    for (basis, gates) in
        [("clifford-t", "ccx b1[0], b1[1], out[0];"), ("clifford-t", "rz(0) out[0];"), ("cx", "cz b1[0], out[0];")]
    {
        let text = output(&format!("emit psi -n 2 -t 1 --basis {basis}"));
        assert_fails_with(&format!("{text}{gates}\n{gates}\n"), &format!("--basis {basis}"));
    }
}

#[test]
fn a_rotation_is_checked_to_its_own_precision_against_an_angle_worked_out_apart() {
    for basis in ["clifford-t", "toffoli"] {
        let text = output(&format!("emit rotation --angle sqrt(2) --basis {basis} --epsilon 1e-40"));
        assert!(number(&verified_with("-", &text, 1e-40), "error") <= 1e-40);
        // The float nearest to √2 is 9.667e-17 above it, and the distance is half of that.
        let float = |record: &mut Value| record["construction"]["angle"] = "6369051672525773/2**52".into();
        assert!((number(&failed("", &with_record(&text, float)), "error") / 4.8336e-17 - 1.0).abs() < 1e-3);
    }
    let empty = without_gates(&output("emit rotation --angle 0.3 --epsilon 1e-40"));
    assert!((number(&failed("", &format!("{empty}rz(0.3000000001) q[0];")), "error") / 5e-11 - 1.0).abs() < 1e-9);
    verified_with("-", &format!("{empty}h q[0]; s q[0]; ry(0.3) q[0]; sdg q[0]; h q[0];"), 1e-40);
}

#[test]
fn an_oracle_past_reach_is_plainly_not_checked_and_its_smaller_command_works() {
    for queries in ["gen,gen,verify", "eval,invert,eval", "eval,eval,eval --sampler path", "mint,check"] {
        let message =
            refused_with("verify -", &output(&format!("emit oracle -n 128 --queries {queries}")), "NOT checked");
        let smaller: Vec<&str> = message.split('`').filter_map(|part| part.strip_prefix("haarc ")).collect();
        assert!(
            !smaller.is_empty() && smaller.iter().all(|command| output(command).starts_with("passed")),
            "{message}"
        );
    }
}

/// The outcomes then differ faintly, and the simulator writes their mixture with states of its own.
#[test]
fn measurements_of_qubits_that_a_word_has_disturbed_pass() {
    let text = output("emit complement -n 8 -t 3 --basis clifford-t --uncompute measure --epsilon 1e-6");
    let run = run_with("verify - --samples 256", &text);
    assert!(run.status == Some(0) && run.out.contains("on every measurement outcome"), "{}", run.out);
}

#[test]
fn a_right_file_is_never_failed_for_its_lowering() {
    for construction in ["sym -n 48 -t 7", "gen -n 48 -t 7 --memory symmetric", "complement -n 24 -t 5"] {
        let arguments =
            format!("verify {construction} --minimize qubits --basis clifford-t --epsilon 1e-6 --samples 256");
        assert!(output(&arguments).starts_with("passed"));
    }
    for construction in ["gen -n 22 -t 2 --epsilon 1e-6", "gen -n 14 -t 3 --method paper --memory symmetric"] {
        let arguments = format!("verify {construction} --minimize depth --basis clifford-t --samples 256");
        assert!(output(&arguments).starts_with("passed"));
    }
    let set = "112309309,118937676,139625828,155437511,165328937,200848111";
    let arguments = format!("verify complement -n 28 --set {set} --minimize qubits --basis clifford-t --method paper");
    assert!(output(&format!("{arguments} --samples 512")).starts_with("passed"));
    let text = output("emit complement -n 32 -t 2 --method paper --basis cx");
    assert_eq!(run_with("verify - --samples 256", &text).status, Some(0));
    assert_eq!(run_with("verify - --samples 256", &(text + "z out[3];\n")).status, Some(1));
}
