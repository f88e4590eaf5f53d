//! `--minimize`, and the counts that we promise.

use crate::command::*;

fn both(arguments: &str, field: &str) -> [u64; 2] {
    let rows = json(&format!("report {arguments} --minimize balanced,depth --format json"), "");
    [0, 1].map(|row| rows[row][field].as_u64().unwrap())
}

#[test]
fn every_construction_verifies_shallow_and_narrow() {
    let forms =
        ["", "-O 0", "--basis cx --uncompute measure", "--qasm 2 --uncompute measure -O 1", "--structure nested"];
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

#[test]
fn programs_stay_under_their_ceilings() {
    let calls: String =
        (0..16).map(|i| format!("qubit[128] q{i}; haar_gen {};", operands(&format!("q{i}"), 128))).collect();
    let copies = json("report - --json", &calls)[0].take();
    assert!(copies["toffoli"].as_u64().unwrap() <= 20_000 && copies["qubits"].as_u64().unwrap() <= 4_224, "{copies}");
    let money = row("oracle -n 128 --queries mint*100,check*100");
    assert!(money["toffoli"].as_u64().unwrap() <= 10_000_000 && money["error_bound"].as_f64().unwrap() <= 1e-9);
}

fn operands(register: &str, n: usize) -> String {
    Vec::from_iter((0..n).map(|i| format!("{register}[{i}]"))).join(", ")
}

#[test]
fn the_published_reflection_is_taken_exactly_where_its_bound_fits() {
    for (n, fits) in [(61, false), (62, true)] {
        let run = run_with(&format!("report oracle -n {n} --queries gen,verify --json"), "");
        assert_eq!(run.err.contains("published reflection"), fits, "{}", run.err);
        let bound = serde_json::from_str::<serde_json::Value>(&run.out).unwrap()[0]["error_bound"].as_f64().unwrap();
        assert!(bound <= 1e-9 && (bound >= 2.0 / (2f64.powi(n) + 1.0).sqrt()) == fits);
    }
    assert_eq!(
        row("oracle -n 128 --queries gen,verify --epsilon 0")["toffoli"],
        row("oracle -n 128 --queries gen,verify --reflect exact")["toffoli"]
    );
    refused("report oracle -n 8 --queries verify*257", "257 exact reflections");
}

/// The ideal side is the Haar integral, so this tests the theorem itself.
#[test]
fn the_published_reflection_is_within_its_bound_of_the_ideal_oracle() {
    let cases: [(u32, &str, &[u32]); 5] = [
        (2, "gen,verify", &[1]),
        (2, "gen,gen,reflect", &[2]),
        (2, "mint,check", &[1]),
        (3, "gen,reflect", &[1]),
        (3, "verify,gen", &[0]),
    ];
    for (n, queries, copies) in cases {
        let bound: f64 = copies.iter().map(|p| 2.0 / f64::from((1 << n) + p).sqrt()).sum();
        let result = verified(&format!("oracle -n {n} --queries {queries}"), bound / 0.98);
        let [error, stated] = ["error", "error_bound"].map(|field| result[field].as_f64().unwrap());
        assert!(error > bound / 20.0 && error <= bound && stated >= bound, "{queries}: {result}");
    }
}

#[test]
fn copies_made_ahead_reach_used_and_unused_qubits() {
    let program = "qubit a; qubit b; qubit c; qubit f; qubit other;
        haar_gen a; h b; cx b, other; haar_gen b; haar_verify f, other; haar_gen(1) other; haar_gen c; haar_gen a;";
    for options in ["", "--minimize depth", "--minimize qubits", "--inputs any"] {
        verified_with(&format!("- {options}"), program, 1e-9);
    }
    let toffolis = |reflect| json(&format!("report - --json --reflect {reflect}"), program)[0]["toffoli"].as_u64();
    assert!(toffolis("auto") < toffolis("exact"));
}

#[test]
fn copies_alone_compare_few_bits_within_the_bound_on_their_view() {
    // Two copies that are sorted by one bit tie with probability 1/2.
    for (n, epsilon, note) in [(4, 0.6, "top 1 bits"), (4, 0.2, "top 3 bits")] {
        let arguments = format!("oracle -n {n} --queries gen,gen");
        assert!(run_with(&format!("report {arguments} --epsilon {epsilon}"), "").err.contains(note));
        let result = verified(&arguments, epsilon);
        assert!(result["error"].as_f64().unwrap() > epsilon / 20.0, "{result}");
    }
}

#[test]
fn steps_that_compare_top_bits_accept_copies_and_refuse_blanks() {
    let [a, b, blank] = ["a", "b", "blank"].map(|name| operands(name, 7));
    let accepted = |note: &str| {
        let program = format!(
            "qubit[7] a; qubit[7] b; qubit[7] blank; qubit f; bit m; haar_mint {a}; haar_mint {b}; haar_check f, {note}; m = measure f;"
        );
        let compiled = run_with("compile - --epsilon 0.99", &program);
        assert!(compiled.err.contains("compares the top 5 bits"), "{}", compiled.err);
        probabilities("", &compiled.out).get("1").copied().unwrap_or(0.0)
    };
    assert!(accepted(&a) > 0.95 && accepted(&blank) < 0.01);
}

#[test]
fn measured_ands_run_side_by_side_in_a_streamed_circuit_too() {
    for form in ["", "-O 1", "--structure nested"] {
        let arguments = format!("gen -n 16 -t 8 --epsilon 0.1 --minimize depth {form}");
        let measured = format!("{arguments} --uncompute measure");
        let depth = count(&measured, "depth");
        assert!(depth <= 2 * count(&arguments, "depth"), "{form}");
        assert_eq!(json("report - --json", &output(&format!("emit {measured}")))[0]["depth"], depth, "{form}");
    }
}
