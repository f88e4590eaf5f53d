//! The paper's three lemmas, and its route to the other constructions.

use crate::command::*;

#[test]
fn the_papers_route_stays_within_its_bound() {
    let constructions = [
        "complement -n 3 --set 1,5,6",
        "complement -n 3 --set 0,1,2,3,4,6,7",
        "complement -n 2 -t 3",
        "psi -n 2 -t 2",
        "psi -n 1 -t 3",
        "psi -n 2 -t 4",
        "sym -n 2 -t 4",
        "extend -n 2 -t 2",
        "extend -n 1 -t 2 --memory symmetric",
        "gen -n 2 -t 3",
        "gen -n 1 -t 3 --memory symmetric",
    ];
    for construction in constructions {
        [1e-2, 1e-4, 1e-8]
            .into_iter()
            .for_each(|epsilon| _ = verified(&format!("{construction} --method paper"), epsilon));
    }
}

#[test]
fn the_direct_complement_is_exact() {
    for arguments in [
        "-n 1 --set 0",
        "-n 3 --set 0,1,2,3,4,6,7",
        "-n 6 --set 0,31,63",
        "-n 1 -t 3",
        "-n 2 -t 5",
        "-n 3 -t 4",
        "-n 5 -t 2",
    ] {
        verified_with(&format!("complement {arguments} --epsilon 0"), "", 1e-13);
    }
}

#[test]
fn sparse_states_take_indices_wider_than_64_bits() {
    let wide = "index,re,im\n0,0.5,0\n18446744073709551616,0,-0.5\n1267650600228229401496703205375,-0.5,0.5\n";
    verified_with("sparse -n 100 --amplitudes -", wide, 1e-9);
    let listed = output_with("run - --amplitudes", &output_with("emit sparse -n 100 --amplitudes -", wide));
    assert!(listed.lines().count() == 3 && listed.contains("out=1267650600228229401496703205375 "));
}

#[test]
fn superpose_takes_states_that_are_orthogonal_to_the_digits_typed() {
    let rounded = "index,re,im\n1,0.565685,0\n2,0.707107,0\n6,0,-0.424264\n";
    verified_with("superpose -n 3 --first tests/data/first.csv --second - --weights 1,-1j --normalize", rounded, 1e-9);
}

#[test]
fn the_papers_route_is_polynomial() {
    let gates = |arguments: &str| count(&format!("gen --method paper {arguments}"), "gates");
    let base = gates("-n 32 -t 6");
    assert!(
        gates("-n 64 -t 6") < 2 * base
            && gates("-n 32 -t 12") < 16 * base
            && gates("-n 32 -t 6 --epsilon 1e-18") < 2 * base
    );
    let rows = json("report gen -n 32 -t 6 --method direct,paper --format json", "");
    assert!(rows[0]["method"] == "direct" && rows[1]["gates"] == base);
}

#[test]
fn bad_data_is_refused_by_its_cause() {
    refused("emit complement -n 1 --set 0,1", "full");
    refused("emit complement -n 2 --set 4", "out of range");
    refused("emit complement -n 2 --set 1,1", "twice");
    refused("emit psi -n 2 -t 2 --method paper --epsilon 0", "--epsilon above 0");
    for (rows, cause) in
        [("4,1,0", "out of range"), ("1,0.6,0\n1,0.8,0", "twice"), ("1,0,0", "zero vector"), ("1,1,1", "--normalize")]
    {
        refused_with("emit sparse -n 2 --amplitudes -", &format!("index,re,im\n{rows}\n"), cause);
    }
    verified_with("sparse -n 2 --amplitudes - --normalize", "index,re,im\n1,1,1\n2,3,0\n", 1e-9);
    let pair = "emit superpose -n 3 --first tests/data/first.csv --second";
    refused(&format!("{pair} tests/data/first.csv --weights 0.6,0.8"), "not orthogonal");
    refused(&format!("{pair} tests/data/second.json --weights 1,1"), "--normalize");
    refused(&format!("{pair} tests/data/second.json --weights 0,0 --normalize"), "zero vector");
}

#[test]
fn no_measurement_outcome_amplifies_the_error_of_rejection_sampling() {
    for (size, epsilon) in [("-n 4 -t 3", 0.27), ("-n 3 -t 3", 0.9), ("-n 3 -t 3", 0.1)] {
        verified(&format!("complement {size} --method paper --uncompute measure"), epsilon);
    }
}
