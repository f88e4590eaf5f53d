use super::super::mixture::distance;
use super::{Mixture, of_oracle, of_program};
use crate::catalog::build;
use crate::circuit::{Angle, Circuit, Gate, GateOp, Op, Qubit, Query};
use crate::ideal::program::average;
use crate::qasm::reader::{Origin, read};
use crate::simulator::{Options, State, evolve};
use crate::spec::{Basis, Construction, Inputs, OracleOptions, Target};
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn parsed(text: &str) -> Circuit {
    read(text, &Origin::named("test")).unwrap()
}

fn emitted(construction: &Construction, basis: Basis) -> Circuit {
    let target = Target { basis, ..Target::default() };
    parsed(&build(construction, &target).unwrap().compile(&target).unwrap().to_qasm())
}

/// A program, and its emitted text read back.
struct Case {
    program: Circuit,
    file: Circuit,
    inputs: Inputs,
}

impl Case {
    fn new(source: &str, inputs: Inputs, basis: Basis) -> Self {
        let options = OracleOptions { inputs, ..OracleOptions::default() };
        let file = emitted(&Construction::Program { source: source.into(), options }, basis);
        let case = Self { program: parsed(source), file, inputs };
        assert!(case.error(&case.file) < 1e-9, "{source}");
        case
    }

    fn error(&self, file: &Circuit) -> f64 {
        of_program(file, &self.program, self.inputs, 0.0, 0, &Options::default()).unwrap().error
    }

    fn error_with(&self, at: usize, stray: Op) -> f64 {
        self.error(&with(&self.file, at, stray))
    }
}

const END: usize = usize::MAX;

fn with(circuit: &Circuit, at: usize, stray: Op) -> Circuit {
    let mut ops = circuit.body.ops().to_vec();
    ops.insert(at.min(ops.len()), stray);
    circuit.with_ops(ops)
}

fn gate_on(gate: Gate, width: usize, rng: &mut impl Rng) -> Op {
    let qubits: Vec<Qubit> = sample(rng, width, gate.arity()).iter().map(|qubit| qubit as Qubit).collect();
    Op::Gate(GateOp::new(gate, &qubits, gate.takes_angle().then(|| Angle::radians(1.0))))
}

/// Each Z turns the state into an orthogonal one.
#[test]
fn a_stray_phase_is_seen_on_every_qubit_of_a_wide_program() {
    let chain = |last: usize| format!("for i in [1:{last}] cx q[i - 1], q[i];");
    let cases = [
        (9, "h q; haar_eval q[0];".to_string(), Basis::Toffoli),
        (150, "h q; haar_eval q[0];".to_string(), Basis::Cx),
        (150, format!("h q[1]; {} haar_gen q[0];", chain(149).replace("[1:", "[2:")), Basis::Toffoli),
        (12, "h q; for i in [2:11] cz q[i - 1], q[i]; haar_eval q[0];".into(), Basis::Cx),
    ];
    for (width, body, basis) in cases {
        let case = Case::new(&format!("qubit[{width}] q; {body}"), Inputs::Zero, basis);
        for qubit in (1..width).step_by(1 + width / 20) {
            let error = case.error_with(END, Op::gate(Gate::Z, &[qubit as Qubit]));
            assert!((error - 1.0).abs() < 1e-9, "{body}: {error} for qubit {qubit}");
        }
    }
}

/// The state has 2^60 amplitudes, and the gates that both circuits end with are not run.
#[test]
fn a_wide_entangled_ending_is_taken_off() {
    let layers = "for i in [0:2:58] cx q[i], q[i + 1]; for i in [1:2:57] cx q[i], q[i + 1];";
    let case = Case::new(&format!("qubit[60] q; haar_eval q[0]; ry(0.7) q; {layers}"), Inputs::Zero, Basis::Toffoli);
    assert!((3..60).all(|qubit| case.error_with(END, Op::gate(Gate::Y, &[qubit])) > 0.5));
}

/// The right distance comes from the whole density matrices of the file with and without the gate.
#[test]
fn any_stray_gate_at_any_place_gives_its_trace_distance() {
    let source = "qubit[7] q; bit c; ry(0.9) q; cx q[4], q[5]; haar_eval q[0]; haar_gen q[1]; cx q[0], q[2];
        haar_invert q[2]; haar_verify q[3], q[0]; c = measure q[3]; if (c) x q[2]; t q; cz q[5], q[6];";
    let case = Case::new(source, Inputs::Zero, Basis::Toffoli);
    let view = |file: &Circuit| {
        let outcomes = evolve(file, State::zero(file.qubits()), &Options::default()).unwrap();
        [false, true].map(|bit| {
            let outcomes: Vec<_> = outcomes.iter().filter(|outcome| outcome.bits[0] == bit).cloned().collect();
            Mixture::of(&outcomes, &Vec::from_iter(0..7)).to_matrix(7)
        })
    };
    let (right, rng) = (view(&case.file), &mut ChaCha8Rng::seed_from_u64(1));
    for gate in Gate::ALL.iter().filter(|gate| gate.arity() > 0 && !matches!(gate, Gate::And | Gate::Unand)) {
        let at = rng.random_range(0..case.file.body.ops().len() * 3 / 2);
        let wrong = with(&case.file, at, gate_on(*gate, 7, rng));
        let norms = view(&wrong).into_iter().zip(&right).map(|(a, b)| (a - b).symmetric_eigenvalues().lp_norm(1));
        let (wanted, found) = (norms.sum::<f64>() / 2.0, case.error(&wrong));
        // A gate inside a query can also leave the work register dirty.
        let is_close = (found - wanted).abs() < 1e-9 || (found > wanted && at < case.file.body.ops().len());
        assert!(is_close, "{gate:?} at {at}: {found}, not {wanted}");
    }
}

/// All of these gates do nothing on the zero state.
#[test]
fn inputs_reach_every_qubit_and_every_control() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for ending in ["", "bit[16] m = measure q;"] {
        let source = format!("qubit[16] q; for i in [2:15] cx q[i], q[i - 1]; haar_eval q[0]; cx q[0], q[1]; {ending}");
        let [zero, any] = [Inputs::Zero, Inputs::Any].map(|inputs| Case::new(&source, inputs, Basis::Toffoli));
        let seen_if_measured = [Gate::Cx, Gate::Swap, Gate::Ccx, Gate::Cswap].into_iter();
        let gates = seen_if_measured.chain([Gate::T, Gate::Cz, Gate::Cp].into_iter().filter(|_| ending.is_empty()));
        for mut stray in gates.map(|gate| gate_on(gate, 14, rng)) {
            stray.shift(&|qubit| qubit + 2);
            assert!(zero.error_with(0, stray.clone()) < 1e-9 && any.error_with(0, stray.clone()) > 0.02, "{stray:?}");
        }
    }
}

/// Only interference between two inputs that differ in the one qubit shows this phase.
#[test]
fn inputs_are_coherent_on_each_qubit_alone() {
    for qubit in 1..12 {
        let source =
            format!("qubit[12] q; haar_eval q[0]; h q[{qubit}]; for i in [1:11] cz q[0], q[i]; bit[12] m = measure q;");
        assert!(Case::new(&source, Inputs::Any, Basis::Toffoli).error_with(0, Op::gate(Gate::Z, &[qubit])) > 0.01);
    }
}

#[test]
fn a_file_for_zero_inputs_fails_on_others() {
    let case = Case::new("qubit[2] q; haar_gen q[0]; cx q[0], q[1];", Inputs::Zero, Basis::Toffoli);
    assert!(Case { inputs: Inputs::Any, file: case.file.clone(), ..case }.error(&case.file) > 0.1);
}

#[test]
fn an_oracle_is_checked_on_all_its_registers() {
    let (queries, options) = (vec![Query::Gen, Query::Verify, Query::Reflect, Query::Gen], OracleOptions::default());
    let file = emitted(&Construction::Oracle { n: 2, queries: queries.clone(), options }, Basis::Toffoli);
    let error = |file: &Circuit| of_oracle(file, 2, &queries, 0.0, 0, &Options::default()).unwrap().error;
    assert!(error(&file) < 1e-10);
    assert!((0..10).all(|qubit| error(&with(&file, END, Op::gate(Gate::S, &[qubit]))) > 0.01));
}

/// Two copies at n = 5 have the state (1 + swap)/(d(d + 1)). A Z on one copy turns the swap into swap·(Z ⊗ Z), so the
/// difference is twice the swap on half of the d² basis states, and the distance is d/(2(d + 1)).
#[test]
fn seeded_vectors_estimate_a_difference_of_high_rank_from_below() {
    let operands = |start: usize| Vec::from_iter((start..start + 5).map(|at| format!("q[{at}]"))).join(", ");
    let mixing = "ry(0.8) q; for i in [1:9] cx q[i - 1], q[i]; ry(0.5) q;";
    let all = Vec::from_iter(0..10);
    let [right, wrong] = ["", "z q[0];"].map(|stray| {
        let source = format!("qubit[10] q; haar_gen {}; haar_gen {}; {stray} {mixing}", operands(0), operands(5));
        average(&parsed(&source), &all, 1 << 30).unwrap()
    });
    assert!(distance(&*right, &*right, 0).unwrap().value < 1e-13);
    for seed in 0..3 {
        let found = distance(&*right, &*wrong, seed).unwrap();
        assert!(found.estimated && (0.35..0.7).contains(&(found.value / (16.0 / 33.0))), "{}", found.value);
    }
}

#[test]
fn a_check_past_the_reach_says_so() {
    let (queries, options) = (vec![Query::Gen, Query::Verify], OracleOptions::default());
    let file = emitted(&Construction::Oracle { n: 20, queries: queries.clone(), options }, Basis::Toffoli);
    assert!(of_oracle(&file, 20, &queries, 0.0, 0, &Options::default()).is_err_and(|error| error.is_past_reach()));
}

#[test]
fn labelled_and_controlled_calls_are_checked() {
    let source = "qubit[4] q; h q[0]; ctrl @ haar_eval(1) q[0], q[1]; haar_eval(2) q[2]; haar_gen(3) q[3];
        ctrl @ haar_conjugate(1) q[0], q[3]; haar_transpose(2) q[1];";
    for inputs in [Inputs::Zero, Inputs::Any] {
        let case = Case::new(source, inputs, Basis::Toffoli);
        let one_unitary = Case { program: parsed(&source.replace("(2)", "(1)")), file: case.file.clone(), inputs };
        assert!(one_unitary.error(&case.file) > 0.01);
    }
}
