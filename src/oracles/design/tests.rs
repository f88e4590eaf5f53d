use super::quadrature::Rule;
use super::*;
use crate::circuit::testing::run_dense;
use crate::oracles::schur::testing::*;
use num_complex::Complex64;

impl Exact for Design {
    fn start(n: usize) -> Self {
        Self::new(n)
    }

    fn ask(&mut self, b: &mut Builder, register: &[Qubit], inverse: bool) -> Result<()> {
        self.query(b, register, inverse)
    }
}

/// Σ w·w'·|tr U†U'|^2t for t = 1, 2, …, `orders`, over the unitaries that the gates apply for each index.
fn frame_potentials(n: usize, index_qubits: usize, weight: impl Fn(usize) -> f64, orders: usize) -> Vec<f64> {
    let block = Builder::new().block("element", [n, index_qubits], |b, [register, index]| apply(b, index, register));
    let d = 1 << n;
    let image =
        |x: usize| run_dense(&block, &Vec::from_iter((0..d << index_qubits).map(|at| f64::from(at % d == x).into())));
    let columns: Vec<Vec<Complex64>> = (0..d).map(image).collect();
    let entries = |index: usize| columns.iter().flat_map(|column| &column[index * d..][..d]).copied().collect();
    let elements: Vec<(f64, Vec<Complex64>)> =
        (0..1 << index_qubits).map(|index| (weight(index), entries(index))).collect();
    let total: f64 = elements.iter().map(|(weight, _)| weight).sum();
    let mut potentials = vec![0.0; orders];
    for (first_weight, first) in &elements {
        for (second_weight, second) in &elements {
            let overlap = first.iter().zip(second).map(|(a, b)| a.conj() * b).sum::<Complex64>().norm_sqr();
            let mut term = first_weight * second_weight / (total * total);
            for potential in &mut potentials {
                term *= overlap;
                *potential += term;
            }
        }
    }
    potentials
}

/// The Haar measure on U(2) has the Catalan numbers as its frame potentials, and only designs reach them.
fn check_euler_design(order: usize) {
    let (qubits, weights) = (index_qubits(1, order), Rule::new(order.div_ceil(2)).weights);
    let node = |index: usize| (0..qubits / 3).map(|bit| (index >> (3 * bit + 2) & 1) << bit).sum::<usize>();
    let mut catalan = 1.0;
    for (t, potential) in (1..).zip(frame_potentials(1, qubits, |index| weights[node(index)], order)) {
        catalan *= f64::from(4 * t - 2) / f64::from(t + 1);
        assert!((potential / catalan - 1.0).abs() < 1e-9, "order {order}, t = {t}");
    }
}

#[test]
fn the_one_qubit_designs_have_their_order() {
    [1, 3, 7, 15].into_iter().for_each(check_euler_design);
}

#[test]
fn the_paulis_and_cliffords_have_their_order() {
    let paulis = frame_potentials(3, 6, |_| 1.0, 2);
    assert!((paulis[0] - 1.0).abs() < 1e-9 && paulis[1] > 2.1);
    let exponents_in_range = |index: usize| f64::from(index >> 6 & 3 < 3 && index >> 8 < 5);
    let cliffords = frame_potentials(2, index_qubits(2, 2), exponents_in_range, 3);
    assert!((cliffords[1] - 2.0).abs() < 1e-9 && cliffords[2] > 6.1);
}

#[test]
fn the_example_programs_give_their_probabilities() {
    ["echo.qasm", "eval_twice.qasm", "five_queries.qasm"].into_iter().for_each(check_program::<Design>);
}

#[test]
fn parallel_queries_twirl() {
    for (n, queries) in
        [(1, "i"), (1, "eeee"), (1, "ieie"), (2, "ee"), (2, "ei"), (2, "ie"), (2, "ii"), (3, "e"), (4, "i")]
    {
        check_twirl::<Design>(n, queries);
    }
}

#[test]
fn random_adaptive_programs_agree_with_haar_integration() {
    for (n, queries) in
        [(1, "ie"), (1, "eie"), (1, "eeieiii"), (1, "iieeieieeeie"), (2, "ee"), (2, "ie"), (2, "ei"), (3, "i")]
    {
        check_adaptive::<Design>(n, queries);
    }
}

#[test]
fn invert_undoes_eval() {
    for (n, queries) in [(1, "ei"), (1, "iiieee"), (1, "eeeeeeeeiiiiiiii"), (2, "ei"), (2, "ie")] {
        check_power::<Design>(n, queries);
    }
}

#[test]
fn repeated_queries_give_powers_of_one_unitary() {
    for queries in 1..=9 {
        check_power::<Design>(1, &"e".repeat(queries));
    }
}

#[test]
#[ignore = "takes a minute"]
fn the_edge_of_the_reach_is_exact() {
    check_euler_design(MOST_ONE_QUBIT_QUERIES);
    check_power::<Design>(1, &"i".repeat(MOST_ONE_QUBIT_QUERIES));
    check_adaptive::<Design>(1, &"eeiieiei".repeat(4)[..MOST_ONE_QUBIT_QUERIES]);
    check_power::<Design>(1, &("e".repeat(15) + &"i".repeat(15)));
}

#[test]
fn sizes_are_known_beforehand() {
    for (n, count) in [(1, 1), (1, 2), (1, 6), (1, 8), (1, 31), (2, 1), (2, 2), (128, 1)] {
        let (queries, inverses) = ("e".repeat(count), vec![false; count]);
        check_size::<Design>(n, &queries, Design::memory_qubits(n, &inverses), Design::estimated_gates(n, &inverses));
    }
}

#[test]
fn a_design_of_too_low_an_order_is_never_used() {
    for (n, queries) in [(0, 1), (1, 32), (2, 3), (3, 2)] {
        assert!(Design::reach(n, &vec![false; queries]).unwrap_err().to_string().contains("31 at n = 1"));
    }
    let (mut b, mut design) = (Builder::new(), Design::new(3));
    let register = Vec::from_iter(b.register(3).iter());
    assert!(design.query(&mut b, &register[1..], false).unwrap_err().to_string().contains("3 qubits"));
    assert!(design.query(&mut b, &register, false).is_ok());
    assert!(design.query(&mut b, &register, true).is_err());
}
