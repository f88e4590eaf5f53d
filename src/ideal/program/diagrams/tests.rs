use super::Diagrams;
use crate::circuit::Qubit;
use crate::ideal::program::expansion::Expansion;
use crate::ideal::program::plan::Plan;
use crate::ideal::program::reach::Budget;
use crate::ideal::program::tests::{assert_outcomes, for_each_modelled_program, program};
use crate::ideal::program::{Density, Left, matrix};
use num_complex::Complex64;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn plan(source: &str, keep: &[Qubit]) -> Plan {
    let circuit = program(source);
    Plan::new(&circuit, keep, &circuit.result_bits()).unwrap()
}

fn diagrams(plan: &Plan) -> Option<Diagrams> {
    Diagrams::of(plan, Budget::new(1 << 30).with_steps(1 << 26))
}

#[test]
fn diagrams_give_the_values_of_an_outside_model() {
    let mut compared = 0;
    for_each_modelled_program(|source, outcomes| {
        let Some(diagrams) = diagrams(&plan(source, &[])) else { return };
        let found = matrix(&diagrams, outcomes[0].0.len()).unwrap();
        for (bits, wanted) in outcomes {
            let at = usize::from_str_radix(bits, 2).unwrap();
            assert!((found[(at, at)] - wanted).norm() < 1e-12, "{source}");
        }
        assert!((found.trace() - 1.0).norm() < 1e-12, "{source}");
        compared += 1;
    });
    assert!(compared >= 10, "{compared}");
}

/// Two calls of any kind among gates, measurements and branches. Four qubits and two bits.
fn seeded_program(rng: &mut ChaCha8Rng) -> String {
    let (mut text, n) = ("qubit[4] q; bit[2] m;".to_string(), rng.random_range(1..3));
    let calls = if rng.random() {
        ["haar_gen", "haar_verify", "haar_reflect", "haar_check", "haar_mint(1)", "haar_eval"]
    } else {
        ["haar_eval", "haar_invert", "haar_transpose", "haar_conjugate", "ctrl @ haar_eval", "ctrl @ haar_invert"]
    };
    for step in 0..11 {
        let mut q = ["q[0]", "q[1]", "q[2]", "q[3]"];
        q.shuffle(rng);
        let ([a, b, c, _], angle, call) = (q, rng.random::<f64>() * 3.0, calls.choose(rng).unwrap());
        let has_flag = ["verify", "reflect", "check", "ctrl"].iter().any(|word| call.contains(word));
        text += &match if step % 4 == 3 { 8 } else { rng.random_range(0..8) } {
            0 => format!("m[{}] = measure {a};", step % 2),
            1 => format!("reset {a}; swap {a}, {b};"),
            2 => format!("if (m == 1) {{ h {a}; }} else {{ if (m[1]) crz({angle}) {a}, {b}; }}"),
            3 => format!("cswap {a}, {b}, {c}; t {a};"),
            8 => format!("{call} {};", q[..n + usize::from(has_flag)].join(", ")),
            _ => format!("U({angle}, 1, 2) {a}; cx {a}, {b}; rx({angle}) {c};"),
        };
    }
    text
}

#[test]
fn diagrams_agree_with_the_expansion() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for _ in 0..120 {
        let source = seeded_program(rng);
        let plan = plan(&source, &[2, 0, 3]);
        let wanted = matrix(&Expansion::of(&plan, Budget::new(1 << 30), usize::MAX).unwrap(), 5).unwrap();
        let diagrams = diagrams(&plan).unwrap();
        assert!((matrix(&diagrams, 5).unwrap() - &wanted).norm() < 1e-13, "{source}");

        let state = |key: usize| usize::try_from(&diagrams.shown()[key]).unwrap();
        let probe = |state: usize, j: usize| Complex64::cis((state * state + j * state) as f64);
        let sums = Left::Sums { count: 2, weight: &|key, j| probe(state(key), j) };
        let mut check = |j, key, found: Complex64| {
            let wanted: Complex64 = (0..32).map(|row| probe(row, j) * wanted[(row, state(key))]).sum();
            assert!((found - wanted).norm() < 1e-13, "{source}");
        };
        diagrams.products(sums, &mut check).unwrap();
    }
}

fn operands(register: &str, n: usize) -> String {
    Vec::from_iter((0..n).map(|at| format!("{register}[{at}]"))).join(", ")
}

#[test]
fn wide_programs_follow_their_closed_forms() {
    for n in [13, 128, 400] {
        let ([a, b], d) = (["a", "b"].map(|name| operands(name, n)), 2f64.powi(n as i32));
        let start = format!("qubit[{n}] a; qubit[{n}] b; qubit f;");
        // A swap test passes with probability (1 + E|⟨φ|V|φ⟩|²)/2, where that mean is (d + |tr V|²)/(d(d + 1)).
        let overlap = (1.0 + d * 0.35f64.cos().powi(2)) / (d + 1.0);
        let test =
            format!("{start} haar_gen {a}; haar_gen {b}; ry(0.7) a[3]; h f; cswap f, a, b; h f; bit m = measure f;");
        assert_outcomes(&test, &[("0", (1.0 + overlap) / 2.0), ("1", (1.0 - overlap) / 2.0)]);
        let note = format!("{start} haar_mint {a}; ry(0.7) a[3]; haar_check f, {a}; bit m = measure f;");
        assert_outcomes(&note, &[("0", 1.0 - overlap), ("1", overlap)]);
        // The twirl of V depolarises, and keeps the state with the weight (|tr V|² − 1)/(d² − 1).
        let lost = 0.35f64.sin().powi(2) / (1.0 - 1.0 / d / d);
        let echo = format!("{start} haar_eval {a}; ry(0.7) a[0]; haar_invert {a}; bit m = measure a[5];");
        assert_outcomes(&echo, &[("0", 1.0 - lost / 2.0), ("1", lost / 2.0)]);
    }
}

/// U†VU·U†WU is the twirl of VW.
#[test]
fn four_queries_on_many_qubits_follow_their_closed_form() {
    let a = operands("a", 64);
    let twice = format!("for i in [1:2] {{ haar_eval {a}; ry(0.35) a[0]; haar_invert {a}; }}");
    let lost = 0.35f64.sin().powi(2);
    assert_outcomes(
        &format!("qubit[64] a; {twice} bit m = measure a[5];"),
        &[("0", 1.0 - lost / 2.0), ("1", lost / 2.0)],
    );
}
