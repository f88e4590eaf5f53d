//! Refusals, and what they leave untouched.

use crate::command::*;
use std::fs;
use std::io::Read;

#[test]
fn bad_arguments_get_one_line() {
    for (arguments, cause) in [
        ("emit gen -n 0 -t 2", "n must be from 1"),
        ("emit gen -n 2 -t 0", "t must be from 1"),
        ("emit gen -n -1 -t 2", "whole number"),
        ("emit gen -n 99999999999999999999999 -t 2", "whole number"),
        ("emit gen -n 1025 -t 2", "to 1024"),
        ("emit gen -n 2 -t 100000", "to 2048"),
        ("emit gen -n 1024 -t 2048 --epsilon 0", "limit for writing"),
        ("emit gen -n 2", "needs -t"),
        ("emit gen -n 1..3 -t 2", "only `report`"),
        ("emit sym -n 2 -t 2 --memory sorted", "does not take --memory"),
        ("emit gne -n 2 -t 2", "invalid value"),
        ("emit gen -n 2 -t 2 --epsilon nan", "--epsilon must be"),
        ("emit gen -n 2 -t 2 --epsilon -1", "--epsilon must be"),
        ("emit gen -n 2 -t 2 -O 3", "invalid value"),
        ("emit gen -n 2 -t 2 -o no/such/folder.qasm", "cannot write"),
        ("emit gen -n 2 -t 2 -o tests", "folder"),
        ("emit oracle -n 2 --queries gen,copy", "expected one of"),
        ("report gen -n 3..1 -t 2", "backwards"),
        ("report gen -n 1.. -t 2", "range such as"),
        ("report gen -n 1..18446744073709551615 -t 2", "limit"),
        ("report gen -n 2,0 -t 2", "n must be from 1"),
        ("report gen -n 2 -t 2 --plot counts.png", "end in .svg"),
        ("emit gen -n 2 -t 2 --epsilon 1e-400", "too small"),
        ("emit superpose -n 1 --first - --second - --weights 1,0", "only one of"),
        ("verify nothing", "neither a file nor a construction"),
        ("verify missing.qasm", "missing.qasm"),
        ("verify gen -n 4 -t 5 --memory-limit 1M", "--memory-limit"),
        ("run qasm_out/psi_n2_t2.qasm --input b1=4", "out of range"),
        ("run qasm_out/psi_n2_t2.qasm --input c=1", "no qubit register"),
    ] {
        refused(arguments, cause);
    }
}

#[test]
fn files_that_cannot_be_checked_never_pass() {
    let text = output("emit psi -n 1 -t 1");
    refused_with("verify -", &text[text.find("OPENQASM").unwrap()..], "no haarc header");
    refused_with("verify -", &text.replace("\"n\":1", "\"n\":2"), "needs a register");
    refused_with("verify -", &text.replace("\"n\":1", "\"n\":"), "damaged");
    refused_with("verify - --basis cx", &text, "no target options");
    // A looser bound in the header does not excuse a wrong circuit.
    let loosened = text.replace("\"error_bound\":", "\"error_bound\":9,\"was\":") + "x out[0];\n";
    assert_eq!(run_with("verify -", &loosened).status, Some(1));
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.qasm");
    fs::write(&path, "mine").unwrap();
    refused(&format!("emit psi -n 2 -t 2 --method paper --epsilon 0 -o {}", path.display()), "never exact");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    output(&format!("emit psi -n 2 -t 2 -o {}", path.display()));
    assert_eq!(fs::read_to_string(&path).unwrap(), output("emit psi -n 2 -t 2"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_too_large_for_a_cap_on_memory_is_refused() {
    let doublings =
        |levels: usize| -> String { (0..levels).map(|i| format!("gate g{} a {{ g{i} a; g{i} a; }}", i + 1)).collect() };
    for (levels, cause) in [(70, "limit of 50 million"), (23, "out of memory")] {
        let program = format!("qubit q; gate g0 a {{ h a; }} {} g{levels} q;", doublings(levels));
        let script = "ulimit -v 150000; echo \"$1\" | RAYON_NUM_THREADS=1 \"$0\" compile -";
        let ended = std::process::Command::new("sh")
            .args(["-c", script, env!("CARGO_BIN_EXE_haarc"), &program])
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&ended.stderr);
        assert!(ended.status.code() == Some(2) && message.contains(cause), "{message}");
    }
}

#[test]
fn an_input_against_the_headers_promise_gets_a_note() {
    let note = |input: &str| run_with(&format!("run qasm_out/psi_n2_t2.qasm --amplitudes --input {input}"), "").err;
    assert!(note("out=1").contains("starts at zero") && note("b2=1,out=0").is_empty());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command("emit gen -n 32 -t 16").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty());
}

#[test]
fn the_same_command_gives_the_same_bytes_on_any_number_of_threads() {
    for arguments in ["emit gen -n 3 -t 5 --basis clifford-t", "verify gen -n 4 -t 4 --json"] {
        let on = |threads: &str| command(arguments).env("RAYON_NUM_THREADS", threads).output().unwrap().stdout;
        assert!(!on("1").is_empty() && on("1") == on("3"));
    }
}

#[test]
fn the_library_refuses_misuse() {
    use haarc::{Program, Reflection, StateSampler};
    let (mut program, mut other) = (Program::new(), Program::new());
    let q = program.qubits("q", 2).unwrap();
    let mut sampler = StateSampler::new(&program, 1, Reflection::Exact).unwrap();
    let failures = [
        (program.qubits("q", 1).map(drop), "already"),
        (program.qubits("a; x q", 1).map(drop), "no register name"),
        (program.gate("cx", &[q[0], q[0]]), "twice"),
        (program.gate("rz", &q[..1]), "without an angle"),
        (program.rotation("rz", f64::NAN, &q[..1]), "not finite"),
        (sampler.generate(&mut program, &q), "n = 1"),
        (sampler.reflect(&mut program, q[0], &q[..1]), "twice"),
        (sampler.generate(&mut other, &q[..1]), "another program"),
    ];
    failures
        .into_iter()
        .for_each(|(result, cause)| assert!(result.unwrap_err().to_string().contains(cause), "{cause}"));
}
