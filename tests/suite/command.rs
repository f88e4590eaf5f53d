//! Running the built binary.

use serde_json::Value;
use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

/// The arguments are split at spaces.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_haarc"));
    command.args(arguments.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run_with(arguments: &str, input: &str) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    // A command that refuses its arguments does not read its input.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), out, err }
}

pub fn output_with(arguments: &str, input: &str) -> String {
    let run = run_with(arguments, input);
    assert_eq!(run.status, Some(0), "haarc {arguments}\n{}{}", run.out, run.err);
    run.out
}

pub fn output(arguments: &str) -> String {
    output_with(arguments, "")
}

pub fn json(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&output_with(arguments, input)).unwrap()
}

/// The one row of a report.
pub fn row(arguments: &str) -> Value {
    json(&format!("report {arguments} --format json"), "")[0].take()
}

pub fn count(arguments: &str, field: &str) -> u64 {
    row(arguments)[field].as_u64().unwrap()
}

/// Verifies, and checks that the error is within the stated bound and the bound within `epsilon`.
pub fn verified_with(arguments: &str, input: &str, epsilon: f64) -> Value {
    let result = json(&format!("verify {arguments} --json"), input);
    let [error, bound] = ["error", "error_bound"].map(|field| result[field].as_f64().unwrap());
    assert!(result["passed"] == true && error <= bound + 1e-10 && bound <= epsilon, "{arguments}: {result}");
    result
}

pub fn verified(arguments: &str, epsilon: f64) -> Value {
    verified_with(&format!("{arguments} --epsilon {epsilon:e}"), "", epsilon)
}

pub type Distribution = BTreeMap<String, f64>;

pub fn probabilities(options: &str, program: &str) -> Distribution {
    serde_json::from_value(json(&format!("run - --json {options}"), program)["probabilities"].take()).unwrap()
}

/// The total variation distance.
pub fn distance(first: &Distribution, second: &Distribution) -> f64 {
    let only_second: f64 = second.iter().filter(|(result, _)| !first.contains_key(*result)).map(|(_, p)| p).sum();
    (first.iter().map(|(result, p)| (p - second.get(result).unwrap_or(&0.0)).abs()).sum::<f64>() + only_second) / 2.0
}

/// Checks for exit status 2, no result, and a first line that names the cause. Returns the whole message.
pub fn refused_with(arguments: &str, input: &str, cause: &str) -> String {
    let run = run_with(arguments, input);
    assert!(run.status == Some(2) && run.out.is_empty(), "haarc {arguments}: {:?}\n{}{}", run.status, run.out, run.err);
    assert!(run.err.lines().next().unwrap().contains(cause), "haarc {arguments}: {}", run.err);
    run.err
}

pub fn refused(arguments: &str, cause: &str) {
    assert_eq!(refused_with(arguments, "", cause).lines().count(), 1, "haarc {arguments}");
}

pub fn file(path: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// One small case of each construction.
pub const EACH_CONSTRUCTION: [&str; 13] = [
    "gen -n 2 -t 3",
    "gen -n 2 -t 2 --memory symmetric",
    "extend -n 2 -t 2",
    "sym -n 2 -t 3",
    "psi -n 2 -t 2",
    "complement -n 3 --set 1,5,6",
    "complement -n 2 -t 2",
    "sparse -n 3 --amplitudes tests/data/second.json",
    "superpose -n 3 --first tests/data/first.csv --second tests/data/second.json --weights 0.6,0.8j",
    "rotation --angle pi/7",
    "unitary --matrix tests/data/fourier.json",
    "oracle -n 1 --queries gen,verify",
    "oracle -n 1 --queries eval,invert --sampler schur",
];
