mod errors;
mod exports;
mod fuzz;
mod include;
mod language;
mod limits;
mod reals;
mod values;

use super::{Origin, read};
use crate::circuit::{Circuit, Op};
use std::path::{Path, PathBuf};

fn fixtures(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "qasm"));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

fn circuit(source: &str) -> Circuit {
    read(source, &Origin::named("test.qasm")).unwrap_or_else(|error| panic!("{error}"))
}

fn ops(source: &str) -> Vec<Op> {
    circuit(source).body.ops().to_vec()
}

const DECLARATIONS: &str = "qubit[4] q; qubit[2] r; bit[4] c; bit[2] d;\n";

/// Checks that a piece of program gives the same steps as its plain form.
#[track_caller]
fn assert_same(source: &str, plain: &str) {
    assert_eq!(ops(&format!("{DECLARATIONS}{source}")), ops(&format!("{DECLARATIONS}{plain}")), "{source}");
}

#[track_caller]
fn error(source: &str) -> String {
    match read(source, &Origin::named("test.qasm")) {
        Ok(_) => panic!("accepted: {}", source.chars().take(200).collect::<String>()),
        Err(error) => error.to_string(),
    }
}
