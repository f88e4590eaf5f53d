//! `report` against the emitted text, and the counts that we promise.

use crate::command::*;
use std::collections::HashMap;

/// Counts a flat OpenQASM 3 file by its lines alone.
fn counted(text: &str) -> [(&'static str, u64); 7] {
    let statements = text.lines().map(str::trim).filter(|line| line.ends_with(';') && !line.starts_with("//")).skip(2);
    let names: Vec<&str> = statements
        .map(|line| if line.contains("measure") { "measure" } else { line.split(' ').next().unwrap() })
        .collect();
    let number = |test: &dyn Fn(&str) -> bool| names.iter().filter(|name| test(name)).count() as u64;
    let size = |name: &&str| name.strip_prefix("qubit[")?.trim_end_matches(']').parse::<u64>().ok();
    [
        ("qubits", names.iter().filter_map(size).sum()),
        ("gates", number(&|name| name != "measure" && !name.ends_with(']'))),
        ("toffoli", number(&|name| name == "ccx" || name == "cswap")),
        ("cx", number(&|name| name == "cx")),
        ("t_count", number(&|name| name == "t" || name == "tdg")),
        ("rotations", number(&|name| name.contains('('))),
        ("measurements", number(&|name| name == "measure")),
    ]
}

#[test]
fn counts_equal_those_of_the_emitted_file() {
    for construction in EACH_CONSTRUCTION {
        for target in ["", "--basis cx --uncompute measure", "--basis clifford-t --epsilon 1e-3", "-O 0"] {
            let arguments = format!("{construction} {target}");
            let row = row(&arguments);
            assert_eq!(row["exact"], true);
            counted(&output(&format!("emit {arguments}")))
                .iter()
                .for_each(|(field, count)| assert_eq!(row[field], *count, "{field} of {arguments}"));
        }
    }
}

#[test]
fn depth_is_the_longest_chain_in_the_text() {
    let text = output("emit gen -n 3 -t 4");
    let mut levels: HashMap<&str, u64> = HashMap::new();
    for line in text.lines().filter(|line| line.ends_with("];") && !line.starts_with("//")) {
        let qubits = || line.trim_end_matches(';').split([' ', ',']).filter(|word| word.ends_with(']'));
        let level = qubits().map(|qubit| levels.get(qubit).unwrap_or(&0) + 1).max().unwrap();
        levels.extend(qubits().map(|qubit| (qubit, level)));
    }
    assert_eq!(count("gen -n 3 -t 4", "depth"), *levels.values().max().unwrap());
}

#[test]
fn the_headline_counts_stay_under_their_ceilings() {
    assert!(count("gen -n 32 -t 16", "toffoli") <= 20_000);
    assert!(count("gen -n 32 -t 16 --uncompute measure", "toffoli") <= 12_000);
    assert!(count("gen -n 32 -t 16 --basis clifford-t", "t_count") <= 100_000);
    assert!(count("gen -n 128 -t 16", "toffoli") <= 45_000);
}

#[test]
fn huge_circuits_get_bounds_from_the_call_tree() {
    let row = row("gen -n 256 -t 1024 --epsilon 0");
    let pairs = 1024 * 1023 / 2;
    assert!(
        row["exact"] == false && (6 * 255 * pairs..6 * 260 * pairs).contains(&row["toffoli"].as_u64().unwrap()),
        "{row}"
    );
    assert!(output("report gen -n 256 -t 1024 --epsilon 0").contains("upper bounds"));
}

#[test]
fn the_breakdown_adds_up_to_the_blockwise_circuit() {
    let row = row("gen -n 32 -t 8 -O 1 --breakdown");
    for field in ["gates", "toffoli", "rotations"] {
        assert_eq!(
            row[field],
            row["breakdown"].as_array().unwrap().iter().map(|block| block[field].as_u64().unwrap()).sum::<u64>()
        );
    }
}

#[test]
fn a_plot_has_a_line_for_each_size() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    output(&format!("report gen -n 4,8 -t 1..4 --plot {}", path.display()));
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(["<svg", "n = 4", "n = 8", "Toffoli gates"].iter().all(|part| svg.contains(part)));
}
