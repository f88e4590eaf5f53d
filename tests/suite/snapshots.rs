//! Snapshots show change, not correctness, so each circuit is verified before it is compared.

use crate::command::*;
use insta::assert_snapshot;

#[test]
fn emitted_circuits() {
    for (name, arguments) in [
        ("gen", "gen -n 1 -t 2"),
        ("psi_nested", "psi -n 1 -t 1 --structure nested"),
        ("sym_qasm2_measured", "sym -n 1 -t 2 --qasm 2 --uncompute measure"),
        ("rotation_clifford_t", "rotation --angle 0.3 --basis clifford-t --epsilon 1e-2"),
    ] {
        let text = output(&format!("emit {arguments}"));
        verified_with("-", &text, 1e-2);
        assert_snapshot!(name, text);
    }
}

#[test]
fn reports() {
    for format in ["table", "csv", "json", "markdown"] {
        assert_snapshot!(format, output(&format!("report gen -n 1..2 -t 2,3 --format {format}")));
    }
}

/// The circuits at these sizes are checked by single amplitudes, in `constructions` and beside `verify`.
#[test]
fn counts_at_cryptographic_size() {
    let sweeps = ["gen", "gen --uncompute measure", "gen --epsilon 0", "extend", "sym", "psi"];
    let table = |sweep: &str| format!("{sweep}\n{}", output(&format!("report {sweep} -n 32,128 -t 16")));
    assert_snapshot!(sweeps.map(table).join("\n"));
}
