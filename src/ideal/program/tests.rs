use super::alike::Alike;
use super::moments::moment;
use super::oracle::Oracle;
use super::polynomial::{Factor, Layout};
use super::{Budget, Density, Expansion, Left, Plan, Sum, density, probabilities};
use crate::circuit::{Circuit, Query};
use crate::qasm::reader::{Origin, read};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub fn program(source: &str) -> Circuit {
    read(source, &Origin::named("test")).unwrap()
}

#[track_caller]
pub fn assert_outcomes(source: &str, expected: &[(&str, f64)]) {
    let found = probabilities(&program(source)).unwrap();
    assert!(found.keys().eq(expected.iter().map(|(bits, _)| bits)), "{source}: {found:?}");
    assert!(expected.iter().all(|(bits, p)| (found[*bits] - p).abs() < 1e-12), "{source}: {found:?}");
}

/// The expected values come from a separate Python model that inverts the Gram matrix of the permutations.
pub fn for_each_modelled_program(mut check: impl FnMut(&str, &[(&str, f64)])) {
    for folder in ["tests/programs", "tests/reader/ideal"] {
        let text = |name: &str| {
            std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(name)).unwrap()
        };
        let expected: BTreeMap<String, BTreeMap<String, f64>> = serde_json::from_str(&text("expected.json")).unwrap();
        for (name, outcomes) in &expected {
            check(&text(name), &outcomes.iter().map(|(bits, p)| (bits.as_str(), *p)).collect::<Vec<_>>());
        }
    }
}

#[test]
fn programs_give_the_values_of_an_outside_model() {
    for_each_modelled_program(assert_outcomes);
}

/// Seeded gates around calls on two qubits, with a third as the control.
fn adaptive(seed: u64, calls: usize) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut text = "qubit[3] q;".to_string();
    for at in 0..=calls {
        text += &format!("ry({}) q; rz({}) q; cx q[{}], q[2];", rng.random::<f64>(), rng.random::<f64>(), at % 2);
        let call = ["eval", "invert", "transpose", "conjugate"].choose(rng).unwrap();
        text += &match (at < calls, rng.random()) {
            (true, true) => format!("ctrl @ haar_{call} q[0], q[2], q[1];"),
            (true, false) => format!("haar_{call} q[0], q[1];"),
            (false, _) => String::new(),
        };
    }
    text
}

/// A call and its inverse change nothing, but past three calls the other method is used.
#[test]
fn irreps_agree_with_the_weingarten_formula() {
    for seed in 0..12 {
        let [listed, in_irreps] = ["", "haar_transpose q[1], q[2]; haar_conjugate q[1], q[2];"]
            .map(|more| density(&program(&(adaptive(seed, 3) + more)), &[0, 1, 2]).unwrap());
        assert!((listed - in_irreps).norm() < 1e-13, "{seed}");
    }
}

#[test]
fn alike_monomials_give_the_product_with_the_moments() {
    let mut layout = Layout::default();
    let oracles = [vec![Query::Eval, Query::Invert, Query::Eval], vec![Query::Verify]]
        .map(|queries| Oracle::listed(5, queries, &mut layout).unwrap());
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    // Products in which x, y and z cancel, so that all have the same charges.
    let mut monomial = |_| {
        let [x, y, z] = [(); 3].map(|()| rng.random_range(0..32));
        let factors =
            [(0, [y, x], false), (0, [3, 4], false), (0, [y, x], true), (1, [z, 0], false), (1, [z, 0], true)];
        let variables = factors.map(|(oracle, at, conjugated)| oracles[oracle].variable(at, conjugated));
        let times = |monomial, variable| {
            Factor { variables: [Some(variable), None], ..Factor::constant(1.0) }.times(&[(monomial, Complex64::ONE)])
                [0]
            .0
        };
        variables.into_iter().fold(0, times)
    };
    let monomials = Vec::from_iter(BTreeSet::from_iter((0..300).map(&mut monomial)));
    let moment = |a: usize, b: usize| moment(&oracles, monomials[a], monomials[b]);
    let row = || (0..monomials.len()).step_by(2).map(|place| (place, Complex64::cis(place as f64)));
    let alike = Alike::new(&oracles, &monomials);
    let times = alike.times(row(), moment);
    for column in 0..monomials.len() {
        let wanted: Complex64 = row().map(|(place, coefficient)| coefficient * moment(place, column)).sum();
        assert!((times(column) - wanted).norm() < 1e-12 * moment(column, column));
    }
}

#[test]
fn labels_are_independent_and_may_have_different_widths() {
    // U and conj(U) keep a Bell pair, and two independent unitaries keep it with probability 1/d².
    for (label, kept) in [(1, 1.0), (2, 0.25)] {
        let source = format!(
            "qubit[2] q; qubit[3] r; h q[0]; cx q[0], q[1]; haar_eval(1) q[0]; haar_conjugate({label}) q[1];
             haar_eval(3) r[0], r[1], r[2]; haar_gen(1) r[1], r[2]; cx q[0], q[1]; h q[0]; bit[5] m = measure (q ++ r);"
        );
        assert!((probabilities(&program(&source)).unwrap()["00000"] - kept / 8.0).abs() < 1e-14);
    }
}

/// One outcome of a program that diagrams would otherwise take.
fn expanded(source: &str, bits: usize) -> f64 {
    let circuit = program(source);
    let plan = Plan::new(&circuit, &[], &circuit.result_bits()).unwrap();
    let (expansion, mut sum) = (Expansion::of(&plan, Budget::new(1 << 30), usize::MAX).unwrap(), Sum::default());
    let mut add = |key: usize, _, part| sum.add(part * f64::from(expansion.shown()[key] == bits.into()));
    expansion.products(Left::Keys, &mut add).unwrap();
    sum.value().re
}

/// The closed form is (d + |tr V|²) / (d (d + 1)), for V = Ry(0.7) on one qubit.
#[test]
fn an_echo_on_seven_qubits_follows_its_closed_form() {
    let (all, d) = ("q[0], q[1], q[2], q[3], q[4], q[5], q[6]", 128.0);
    let source = format!("qubit[7] q; haar_eval {all}; ry(0.7) q[0]; haar_invert {all}; bit[7] m = measure q;");
    let wanted = (d + (d * 0.35f64.cos()).powi(2)) / (d * (d + 1.0));
    assert!((expanded(&source, 0) - wanted).abs() < 1e-13);
}

/// With t = |⟨+|φ⟩|², the register is found unchanged with probability E t² if it passes, and E (1 − t)² if not.
#[test]
fn a_test_of_a_wide_uniform_state_follows_its_closed_form() {
    let operands = Vec::from_iter((0..7).map(|at| format!("q[{at}]"))).join(", ");
    let source = format!("qubit[7] q; qubit f; h q; haar_verify f, {}; h q; bit[8] m = measure (q ++ f);", operands);
    let d = 128.0;
    assert!((expanded(&source, 1 << 7) - 2.0 / (d * (d + 1.0))).abs() < 1e-14);
    assert!((expanded(&source, 0) - (d - 1.0) / (d + 1.0)).abs() < 1e-13);
}

/// Each round turns the Bloch vector, and then shrinks its x part by the overlap sin(0.5) of what is reset.
#[test]
fn many_resets_keep_the_state_small() {
    let source = "qubit[2] q; for i in [1:300] { ry(0.3) q[0]; ry(0.5) q[1]; cx q[0], q[1]; reset q[1]; }
        bit c = measure q[0];";
    let (sin, cos) = 0.3f64.sin_cos();
    let round = |(x, z): (f64, f64), _| ((x * cos + z * sin) * 0.5f64.sin(), z * cos - x * sin);
    let (_, z) = (0..300).fold((0.0, 1.0), round);
    assert_outcomes(source, &[("0", (1.0 + z) / 2.0), ("1", (1.0 - z) / 2.0)]);
}

#[test]
fn wide_programs_and_overwritten_bits_keep_their_values() {
    let chain = "qubit[200] q; haar_gen q[0]; for i in [1:199] cx q[i - 1], q[i]; bit[200] m = measure q;";
    assert_outcomes(chain, &[(&"0".repeat(200), 0.5), (&"1".repeat(200), 0.5)]);
    // The two branches meet in one key, and must not interfere.
    let merging = "qubit q; h q; bit c = measure q; if (c) { x q; c = measure q; } h q; bit m = measure q;";
    assert_outcomes(merging, &[("00", 0.5), ("10", 0.5)]);
}

/// Each query's output is tested for zero and reset, so all pass with probability E|U₀₀|^{2k} = 1/C(d+k−1, k).
fn all_return_to_zero(width: usize, queries: usize) -> f64 {
    let operands = (0..width).map(|at| format!("q[{at}]")).collect::<Vec<_>>().join(", ");
    let call = |at: usize| if at.is_multiple_of(2) { "haar_eval" } else { "haar_invert" };
    let rounds: String =
        (0..queries).map(|at| format!("{} {operands}; if (!m) m = measure q; reset q;", call(at))).collect();
    probabilities(&program(&format!("qubit[{width}] q; bit[{width}] m; {rounds}"))).unwrap()[&"0".repeat(width)]
}

#[test]
fn moments_hold_for_degrees_above_the_dimension() {
    assert!((all_return_to_zero(2, 6) - 1.0 / 84.0).abs() < 1e-14);
    assert!((all_return_to_zero(1, 9) - 1.0 / 10.0).abs() < 1e-14);
}

/// U†ZU is a uniform axis n·σ, and (Z·n·σ)^k turns by 2kθ, so zero stays with probability E cos²(kθ).
#[test]
fn thirty_two_queries_on_one_qubit_keep_full_precision() {
    let stays = 0.5 + 0.5 / (1.0 - 32.0 * 32.0);
    let source = "qubit q; bit m; for i in [1:16] { haar_eval q; z q; haar_invert q; z q; } m = measure q;";
    assert_outcomes(source, &[("0", stays), ("1", 1.0 - stays)]);
}

/// The same rotation, since a reflection about a random one-qubit state is a uniform axis too.
#[test]
fn many_reflections_keep_their_precision() {
    let stays = 0.5 + 0.5 / (1.0 - 60.0 * 60.0);
    let source = "qubit c; qubit q; bit m; x c; for i in [1:30] { haar_reflect c, q; z q; } m = measure q;";
    assert_outcomes(source, &[("0", stays), ("1", 1.0 - stays)]);
}

/// Each round turns by 2θ, where sin²θ = |φ₀|² has the density 3(1 − t)², so zero stays with probability E cos²(2kθ).
#[test]
fn grover_rounds_on_two_qubits_follow_their_closed_form() {
    let term = |m: f64| 1.0 / (1.0 - m * m);
    // E cos(2mθ), for even m, from the integrals of the Chebyshev polynomials.
    let stays = 0.5 + 0.5 * (1.125 * term(16.0) + 0.1875 * (term(14.0) + term(18.0)));
    let round = "haar_reflect c, q[0], q[1]; negctrl(2) @ gphase(pi) q[0], q[1];";
    let found = probabilities(&program(&format!(
        "qubit c; qubit[2] q; bit[2] m; x c; for i in [1:8] {{ {round} }} m = measure q;"
    )));
    assert!((found.unwrap()["00"] - stays).abs() < 1e-10);
}

#[test]
fn the_state_and_the_unitary_are_independent() {
    // ⟨φ|U|φ⟩ has mean square 1/d, and U†U changes nothing.
    for (n, q) in [(1, "q[0]"), (2, "q[0], q[1]")] {
        let start = format!("qubit[{n}] q; qubit f; bit m; haar_gen {q}; haar_eval {q};");
        let (end, passes) = (format!("haar_verify f, {q}; m = measure f;"), 0.5f64.powi(n));
        assert_outcomes(&format!("{start} {end}"), &[("0", 1.0 - passes), ("1", passes)]);
        assert_outcomes(&format!("{start} haar_invert {q}; {end}"), &[("1", 1.0)]);
    }
}

#[test]
fn measurement_reset_and_branches_work_in_mid_circuit() {
    // After seeing one copy, flipping the next by the outcome leaves zero with probability 2/(d+1).
    let guess = "qubit q; bit a; bit[2] b; haar_gen q; a = measure q; haar_gen q; if (a) x q; b[1] = measure q;";
    assert_outcomes(guess, &[("000", 1.0 / 3.0), ("001", 1.0 / 3.0), ("100", 1.0 / 6.0), ("101", 1.0 / 6.0)]);
    // An outcome that is overwritten, dropped or reset away has still dephased the qubit.
    for lost in ["m = measure q;", "measure q;", "cx q, r; reset r;"] {
        let source = format!("qubit q; qubit r; bit m; h q; {lost} h q; m = measure q;");
        assert_outcomes(&source, &[("0", 0.5), ("1", 0.5)]);
    }
}

#[test]
fn classical_bits_can_be_set_and_returned() {
    let start = "qubit q; bit[2] m = \"01\"; def coin(qubit a) -> bit { bit b; h a; b = measure a; return b; }";
    assert_outcomes(&format!("{start} m <<= 1; m[0] = coin(q); m[1] ^= m[0];"), &[("01", 0.5), ("10", 0.5)]);
    assert_outcomes(&format!("{start} int before = m; m = 0; if (before == 1) x q; m[1] = measure q;"), &[("10", 1.0)]);
}

#[test]
fn a_controlled_call_acts_only_under_its_controls() {
    let start = "qubit[2] c; qubit f; qubit q; bit[3] m; h c; haar_gen q;";
    let verify = format!("{start} ctrl @ negctrl @ haar_verify c[0], c[1], f, q; m = measure (c ++ f);");
    assert_outcomes(&verify, &[("000", 0.25), ("010", 0.25), ("011", 0.25), ("101", 0.25)]);
    let reflect =
        format!("{start} x f; ctrl(2) @ haar_reflect c[0], c[1], f, q; cz c[0], c[1]; h c; m = measure (c ++ f);");
    assert_outcomes(&reflect, &[("100", 1.0)]);
}

#[test]
fn densities_are_those_of_the_twirls() {
    let distance = |a: DMatrix<Complex64>, b: DMatrix<Complex64>| (a - b).norm();
    let real =
        |size, entry: &dyn Fn(usize, usize) -> f64| DMatrix::from_fn(size, size, |r, c| Complex64::from(entry(r, c)));
    let (one, swap) = (|r, c| f64::from(r == c), |r: usize, c: usize| f64::from(r == (c >> 2 | (c & 3) << 2)));
    let copies = program("qubit[4] q; haar_gen q[0], q[1]; haar_gen q[2], q[3];");
    assert!(
        distance(density(&copies, &[0, 1, 2, 3]).unwrap(), real(16, &|r, c| (one(r, c) + swap(r, c)) / 20.0)) < 1e-14
    );
    // U ⊗ U on orthogonal inputs gives (d − swap) / (d (d² − 1)).
    let twirl = program("qubit[4] q; x q[0]; h q[1]; haar_eval q[0], q[1]; haar_eval q[2], q[3];");
    assert!(
        distance(density(&twirl, &[0, 1, 2, 3]).unwrap(), real(16, &|r, c| (4.0 * one(r, c) - swap(r, c)) / 60.0))
            < 1e-14
    );
    // The order of `keep`, an idle qubit, and the sign of the imaginary part.
    let plain = density(&program("qubit[3] q; h q[0]; s q[0]; haar_gen q[1];"), &[2, 0]).unwrap();
    let ket = nalgebra::DVector::from_vec(vec![Complex64::ONE, Complex64::ZERO, Complex64::I, Complex64::ZERO]);
    assert!(distance(plain, (&ket * ket.adjoint()).unscale(2.0)) < 1e-14);
}

#[test]
fn programs_past_the_reach_are_refused() {
    for source in [
        "qubit[2] q; for i in [1:100] { haar_eval q[0], q[1]; ry(1) q; }",
        "qubit[1] q; for i in [1:3000] haar_eval q;",
        "qubit[12] q; gate haar_eval a, b, c, d, e, f, g, h, i, j, k, l { } for i in [1:7] haar_eval q;",
    ] {
        let error = probabilities(&program(&format!("{source} bit m = measure q[0];")));
        assert!(error.is_err_and(|error| error.is_past_reach() && error.to_string().contains("past the reach")));
    }
}
