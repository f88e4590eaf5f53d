//! Checks that every exact unitary sampler must pass, at gate level.

use crate::circuit::testing::{random_gates, random_state, seeded};
use crate::circuit::{Builder, Circuit, Op, OracleCall, Qubit, Query, Register};
use crate::error::Result;
use crate::ideal;
use crate::qasm::reader::{Origin, read};
use crate::simulator::{Options, State, evolve, probabilities};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rand::seq::SliceRandom;
use std::collections::BTreeMap;

const SIMULATION_ROUNDING: f64 = 1e-14;

pub trait Exact {
    fn start(n: usize) -> Self;
    fn ask(&mut self, b: &mut Builder, register: &[Qubit], inverse: bool) -> Result<()>;
}

/// Queries written as a string, with `e` for Eval and `i` for Invert.
pub fn inverses(queries: &str) -> Vec<bool> {
    queries.chars().map(|letter| letter == 'i').collect()
}

/// The queries on `width` qubits followed by the memory. Query k acts on the n qubits from `first(k)` on.
fn build<S: Exact>(n: usize, queries: &str, width: usize, first: impl Fn(usize) -> usize) -> Circuit {
    let (mut b, mut sampler) = (Builder::new(), S::start(n));
    let qubits = Vec::from_iter(b.register(width).iter());
    for (k, inverse) in inverses(queries).into_iter().enumerate() {
        sampler.ask(&mut b, &qubits[first(k)..][..n], inverse).unwrap();
    }
    let body = b.finish("queries");
    Circuit::new(vec![Register::input("q", body.params(), "")], Vec::new(), body)
}

/// On `input`, the circuit leaves its first qubits in the state `expected` and its work qubits at zero, to within the
/// error that it declares.
fn check_output(circuit: &Circuit, input: &[Complex64], expected: &DMatrix<Complex64>) {
    let start = State::from_amplitudes(circuit.qubits(), (0usize..).map(Into::into).zip(input.iter().copied()));
    let end = evolve(circuit, start, &Options::default()).unwrap().remove(0).state;
    let mut by_memory = BTreeMap::new();
    let mut dirty = 0.0;
    end.for_each(|bits, amplitude| {
        if (circuit.body.params()..circuit.qubits()).any(|qubit| bits[qubit / 64] >> (qubit % 64) & 1 == 1) {
            dirty += amplitude.norm_sqr();
        }
        let (mut memory, own) = (bits.to_vec(), bits[0] % input.len() as u64);
        memory[0] -= own;
        by_memory.entry(memory).or_insert_with(Vec::new).push((own as usize, amplitude));
    });
    let mut density = DMatrix::zeros(input.len(), input.len());
    for vector in by_memory.values() {
        for ((row, a), (column, b)) in vector.iter().flat_map(|a| vector.iter().map(move |b| (a, b))) {
            density[(*row, *column)] += a * b.conj();
        }
    }
    let bound = circuit.body.error() + end.dropped_norm() + SIMULATION_ROUNDING;
    let distance = (density - expected).norm();
    assert!(bound < 1e-10 && f64::sqrt(dirty) <= bound && distance <= 2.0 * bound, "{distance:e} against {bound:e}");
}

/// Parallel queries on a random state give the (mixed) twirling channel, by the Weingarten formula.
pub fn check_twirl<S: Exact>(n: usize, queries: &str) {
    let (d, q, inverses) = (1usize << n, queries.len(), inverses(queries));
    let digits = |base: usize, value: usize| (0..q).map(|k| value / base.pow(k as u32) % base).collect::<Vec<_>>();
    let orders: Vec<Vec<usize>> =
        (0..q.pow(q as u32)).map(|value| digits(q, value)).filter(|order| (0..q).all(|k| order.contains(&k))).collect();
    // Each string of q values, in each order.
    let reorder =
        |value: usize, order: &Vec<usize>| (0..q).map(|k| (value >> (n * order[k]) & (d - 1)) << (n * k)).sum();
    let strings: Vec<Vec<usize>> =
        (0..1 << (n * q)).map(|value| orders.iter().map(|o| reorder(value, o)).collect()).collect();
    let overlap = |s: usize, t: usize| strings.iter().filter(|string| string[s] == string[t]).count() as f64;
    let gram = DMatrix::from_fn(orders.len(), orders.len(), overlap).symmetric_eigen();
    let reciprocals = gram.eigenvalues.map(|value| if value > 0.5 { 1.0 / value } else { 0.0 });
    let weingarten = &gram.eigenvectors * DMatrix::from_diagonal(&reciprocals) * gram.eigenvectors.transpose();

    let input = random_state(&mut seeded(q as u64), n * q);
    let inverted: usize = (0..q).filter(|&k| inverses[k]).map(|k| (d - 1) << (n * k)).sum();
    let pick = |for_eval: usize, for_invert: usize| for_eval & !inverted | for_invert & inverted;
    let mut expected = DMatrix::<Complex64>::zeros(input.len(), input.len());
    for (rows, columns) in
        strings.iter().enumerate().flat_map(|rows| strings.iter().enumerate().map(move |c| (rows, c)))
    {
        // Entries of U are paired with entries of conj(U) whose rows, and whose columns, are in some other order.
        let ((row, conjugate_rows), (column, conjugate_columns)) = (rows, columns);
        for (s, &conjugate_row) in conjugate_rows.iter().enumerate() {
            for (t, &conjugate_column) in conjugate_columns.iter().enumerate() {
                let amplitudes = input[pick(column, conjugate_row)] * input[pick(conjugate_column, row)].conj();
                expected[(pick(row, conjugate_column), pick(conjugate_row, column))] += amplitudes * weingarten[(s, t)];
            }
        }
    }
    check_output(&build::<S>(n, queries, n * q, |k| n * k), &input, &expected);
}

/// Queries on one register multiply to U^k, which depolarises: E|tr U^k|² is min(|k|, d), or d² for k = 0.
pub fn check_power<S: Exact>(n: usize, queries: &str) {
    let (d, power) = (1usize << n, queries.matches('e').count().abs_diff(queries.matches('i').count()));
    let trace_squared = if power == 0 { d * d } else { power.min(d) };
    let kept = (trace_squared - 1) as f64 / (d * d - 1) as f64;
    // Two basis states keep the simulation small, and still show a lost coherence.
    let mut input = DVector::zeros(d);
    (input[0], input[d - 1]) = (Complex64::new(0.6, 0.0), Complex64::new(0.0, 0.8));
    let expected = (&input * input.adjoint()).scale(kept) + DMatrix::identity(d, d).scale((1.0 - kept) / d as f64);
    check_output(&build::<S>(n, queries, n, |_| 0), input.as_slice(), &expected);
}

/// The program with the sampler answering its oracle calls.
fn linked<S: Exact>(program: &Circuit) -> Circuit {
    let (mut b, mut sampler) = (Builder::new(), None);
    b.register(program.qubits());
    program.body.walk(&mut |op| match op {
        Op::Oracle(call) => {
            let sampler = sampler.get_or_insert_with(|| S::start(call.qubits.len()));
            sampler.ask(&mut b, &call.qubits, call.query == Query::Invert).unwrap();
        }
        _ => b.push(op.clone()),
    });
    let body = b.finish("linked");
    Circuit::new(vec![Register::zeroed("q", body.params(), "")], program.bit_registers.clone(), body)
}

/// Random gates on n + 1 qubits, between queries on any n of them, give the state that Haar integration gives.
pub fn check_adaptive<S: Exact>(n: usize, queries: &str) {
    let mut rng = seeded(queries.bytes().fold(n as u64, |seed, letter| seed.rotate_left(2) ^ u64::from(letter)));
    let mut b = Builder::new();
    let mut qubits = Vec::from_iter(b.register(n + 1).iter());
    for inverse in inverses(queries) {
        random_gates(&mut rng, n + 1, 12).into_iter().for_each(|op| b.push(op));
        qubits.shuffle(&mut rng);
        let query = if inverse { Query::Invert } else { Query::Eval };
        b.push(Op::Oracle(Box::new(OracleCall::new(query, qubits[..n].to_vec()))));
    }
    let program = Circuit::new(vec![Register::zeroed("q", n + 1, "")], Vec::new(), b.finish("program"));
    qubits.sort_unstable();
    let mut zero = vec![Complex64::ZERO; 2 << n];
    zero[0] = Complex64::ONE;
    check_output(&linked::<S>(&program), &zero, &ideal::program::density(&program, &qubits).unwrap());
}

/// A program of `tests/programs` gives its published probabilities.
pub fn check_program<S: Exact>(name: &str) {
    let text =
        |name: &str| std::fs::read_to_string(format!("{}/tests/programs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let expected: BTreeMap<String, BTreeMap<String, f64>> = serde_json::from_str(&text("expected.json")).unwrap();
    let circuit = linked::<S>(&read(&text(name), &Origin::named(name)).unwrap());
    let found = probabilities(&circuit, State::zero(circuit.qubits()), &Options::default()).unwrap();
    for (result, probability) in &expected[name] {
        assert!((found[result] - probability).abs() < 1e-12, "{name}, {result}");
    }
}

/// The circuit's size is as the sampler says beforehand.
pub fn check_size<S: Exact>(n: usize, queries: &str, memory_qubits: usize, estimated_gates: f64) {
    let circuit = build::<S>(n, queries, n, |_| 0);
    let mut gates = 0.0;
    circuit.body.walk(&mut |op| gates += f64::from(matches!(op, Op::Gate(_))));
    assert_eq!(circuit.body.params(), n + memory_qubits);
    assert!(
        (0.5..2.0).contains(&(estimated_gates / gates)),
        "n = {n}, {queries}: {gates} gates, not {estimated_gates}"
    );
}
