//! `report` against the emitted text, and the counts that we promise.

use crate::command::*;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};

/// Counts a flat OpenQASM 3 file by its lines alone.
fn counted(text: &str) -> [(&'static str, Value); 9] {
    let statements = text.lines().map(str::trim).filter(|line| line.ends_with(';') && !line.starts_with("//")).skip(2);
    let names: Vec<&str> = statements
        .map(|line| if line.contains("measure") { "measure" } else { line.split(' ').next().unwrap() })
        .collect();
    let number = |test: &dyn Fn(&str) -> bool| json!(names.iter().filter(|name| test(name)).count());
    let size = |name: &&str| name.strip_prefix("qubit[")?.trim_end_matches(']').parse::<u64>().ok();
    let mut by_gate = BTreeMap::<&str, u64>::new();
    for name in names.iter().filter(|name| **name != "measure" && !name.ends_with(']')) {
        *by_gate.entry(name.split('(').next().unwrap()).or_default() += 1;
    }
    [
        ("by_gate", json!(by_gate)),
        ("ch", number(&|name| name == "ch")),
        ("qubits", json!(names.iter().filter_map(size).sum::<u64>())),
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
            let text = output(&format!("emit {arguments}"));
            assert_eq!(json("report - --json", &text)[0], row, "{arguments}");
            counted(&text).iter().for_each(|(field, count)| assert_eq!(row[field], *count, "{field} of {arguments}"));
        }
    }
}

/// The most gates of one kind on any chain of gates that share a qubit.
fn longest_chain(text: &str, counts: impl Fn(&str) -> bool) -> u64 {
    let mut levels: HashMap<&str, u64> = HashMap::new();
    for line in text.lines().filter(|line| line.ends_with("];") && !line.starts_with("//")) {
        let qubits = || line.trim_end_matches(';').split([' ', ',']).filter(|word| word.ends_with(']'));
        let before = *qubits().map(|qubit| levels.get(qubit).unwrap_or(&0)).max().unwrap();
        levels.extend(qubits().map(|qubit| (qubit, before + u64::from(counts(line.split(' ').next().unwrap())))));
    }
    *levels.values().max().unwrap()
}

#[test]
fn depths_are_the_longest_chains_in_the_text() {
    for arguments in ["gen -n 3 -t 4", "gen -n 3 -t 4 --basis clifford-t --epsilon 1e-2 --minimize depth"] {
        let (text, row) = (output(&format!("emit {arguments}")), row(arguments));
        assert_eq!(row["depth"], longest_chain(&text, |_| true));
        assert_eq!(row["toffoli_depth"], longest_chain(&text, |name| ["ccx", "cswap"].contains(&name)));
        assert_eq!(row["t_depth"], longest_chain(&text, |name| ["t", "tdg"].contains(&name)));
    }
}

#[test]
fn depth_does_not_jump_where_it_becomes_a_bound() {
    let rows = json("report gen -n 128 -t 544,560 --json", "");
    assert!(rows[0]["exact"] == true && rows[1]["exact"] == false, "{rows}");
    let per_gate = |row: usize| rows[row]["depth"].as_f64().unwrap() / rows[row]["gates"].as_f64().unwrap();
    assert!((0.99..1.03).contains(&(per_gate(1) / per_gate(0))), "{rows}");
}

#[test]
fn a_program_is_counted_as_it_would_be_compiled() {
    let (program, options) = ("tests/programs/copy_after_test.qasm", "--basis cx --minimize qubits --reflect paper");
    let text = output(&format!("compile {program} {options}"));
    let row = row(&format!("{program} {options}"));
    assert_eq!(row["construction"], "program");
    counted(&text).iter().for_each(|(field, count)| assert_eq!(row[field], *count, "{field}"));
    refused_with("report - --basis cx", &text, "counted as it is");
    refused(&format!("report {program} -n 3"), "a file does not take -n");
    refused("report nothing", "neither a file nor a construction");
}

#[test]
fn queries_repeat() {
    assert_eq!(row("oracle -n 2 --queries mint*2,check*1,gen"), row("oracle -n 2 --queries mint,mint,check,gen"));
    for bad in ["gen*0", "gen*", "gen*-1", "gen*2*2", "gen*99999999999999999999"] {
        refused_with(&format!("report oracle -n 2 --queries {bad}"), "", "number of repeats");
    }
    refused("report oracle -n 2 --queries gen*1000,gen*1000", "2000 oracle calls");
}

#[test]
fn the_table_shows_every_gate_that_is_not_clifford() {
    let (table, row) = (output("report gen -n 32 -t 4"), row("gen -n 32 -t 4"));
    let [heading, cells] = [0, 1].map(|line| Vec::from_iter(table.lines().nth(line).unwrap().split_whitespace()));
    let shown = |column| cells[heading.iter().position(|name| *name == column).unwrap()].parse::<u64>().unwrap();
    let clifford = ["x", "y", "z", "h", "s", "sdg", "swap", "cx", "cy", "cz"];
    let others = row["by_gate"].as_object().unwrap().iter().filter(|(name, _)| !clifford.contains(&name.as_str()));
    assert!(shown("ch") > 0);
    assert_eq!(
        ["toffoli", "t_count", "ch", "rotations"].map(shown).iter().sum::<u64>(),
        others.map(|(_, count)| count.as_u64().unwrap()).sum::<u64>()
    );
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
    assert!(["<svg", "n = 4", "n = 8", "Toffoli gates", "ε = 1e-9"].iter().all(|part| svg.contains(part)));
    assert!(!svg.contains("upper bound"));
}

#[test]
fn a_plot_shows_any_column_in_one_number_style_and_marks_bounds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    output(&format!("report gen -n 128 -t 4,256 --epsilon 0 --column toffoli_depth --plot {}", path.display()));
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(["Toffoli depth", "upper bound", "\n1e4\n", "\n1e7\n"].iter().all(|part| svg.contains(part)), "{svg}");
    refused_with("report gen -n 2 -t 2 --column depth", "", "required");
}

#[test]
fn a_drawing_of_money_names_each_mint_and_check() {
    for arguments in ["-n 2 --queries mint,check", "-n 64 --queries eval,mint,invert,check"] {
        let picture = output(&format!("draw oracle {arguments}"));
        // A bracket that is folded over two rows is named in both.
        let mut names: Vec<&str> = picture.split('─').filter(|word| ["mint", "check"].contains(word)).collect();
        names.dedup();
        assert_eq!(names, ["mint", "check"], "{picture}");
    }
}

#[test]
fn notes_name_their_rows_and_include_the_readers() {
    let sweep = run_with("report oracle -n 1,30,31 --queries eval,invert", "").err;
    assert!(sweep.lines().nth(1).unwrap().starts_with("note: n = 30,31: the unitary sampler is polar"), "{sweep}");
    assert!(run_with("report -", "qubit[2] q; haar_gen_1 q[0]; haar_gen_2 q[1];").err.contains("haar_gen_2"));
}
