//! `--minimize`, and the counts that we promise.

use crate::command::*;

fn both(arguments: &str, field: &str) -> [u64; 2] {
    let rows = json(&format!("report {arguments} --minimize balanced,depth --format json"), "");
    [0, 1].map(|row| rows[row][field].as_u64().unwrap())
}

#[test]
fn every_construction_verifies_shallow_and_narrow() {
    let forms = ["", "-O 0", "--basis cx --uncompute measure", "--qasm 2 --uncompute measure", "--structure nested"];
    for (construction, minimize) in EACH_CONSTRUCTION.iter().flat_map(|each| [(each, "depth"), (each, "qubits")]) {
        forms.iter().for_each(|form| _ = verified(&format!("{construction} --minimize {minimize} {form}"), 1e-9));
    }
}

/// These sizes reach the trees, the fanned-out rows and the shared halves that the smallest do not.
#[test]
fn wider_and_longer_lists_verify_shallow_and_narrow() {
    let cases = [
        "gen -n 3 -t 4",
        "gen -n 1 -t 9",
        "sym -n 4 -t 3",
        "psi -n 8 -t 1",
        "psi -n 1 -t 70",
        "extend -n 1 -t 70",
        "extend -n 2 -t 9",
        "complement -n 4 -t 2",
        "complement -n 9 --set 1,5,500",
        "psi -n 3 -t 2 --method paper",
        "oracle -n 1 --queries gen,gen,gen,verify,gen",
    ];
    for (case, minimize) in cases.iter().flat_map(|case| [(case, "depth"), (case, "qubits")]) {
        verified(&format!("{case} --minimize {minimize}"), 1e-9);
    }
    for minimize in ["depth", "qubits"] {
        verified(&format!("gen -n 3 -t 2 --basis clifford-t --minimize {minimize}"), 1e-3);
        verified(&format!("gen -n 6 -t 3 --minimize {minimize}"), 0.5);
    }
}

#[test]
fn the_header_names_the_choice_unless_it_is_the_default() {
    assert!(!output("emit gen -n 1 -t 2").contains("minimize"));
    let text = output("emit gen -n 1 -t 2 --minimize qubits");
    assert!(text.contains("--minimize qubits") && text.contains(r#""minimize":"qubits""#));
    refused("emit gen -n 1 -t 2 --minimize depth,qubits", "only `report`");
}

#[test]
fn shallow_and_narrow_circuits_stay_under_their_ceilings() {
    assert!(count("gen -n 128 -t 16 --minimize depth", "depth") <= 700);
    assert!(count("gen -n 128 -t 16 --minimize depth --uncompute measure", "depth") <= 1_200);
    assert!(count("sym -n 128 -t 64 --minimize depth", "depth") <= 4_500);
    assert!(count("gen -n 2 -t 3 --minimize qubits", "qubits") <= 18);
    assert!(count("gen -n 32 -t 16 --minimize qubits", "qubits") <= 2 * 32 * 16 + 21);
}

#[test]
fn depth_costs_at_most_two_and_a_half_times_the_toffolis() {
    let cases = [
        "gen -n 32 -t 8",
        "sym -n 1 -t 40",
        "sym -n 40 -t 20",
        "psi -n 1 -t 60",
        "complement -n 128 --set 1,5,6",
        "oracle -n 16 --queries gen,verify,gen",
        "oracle -n 128 --queries eval,eval,eval --sampler path",
    ];
    for (case, uncompute) in cases.iter().flat_map(|case| [(case, "unitary"), (case, "measure")]) {
        let [usual, shallow] = both(&format!("{case} --uncompute {uncompute}"), "toffoli");
        assert!(2 * shallow <= 5 * usual, "{case}, {uncompute}: {shallow} against {usual}");
    }
}
