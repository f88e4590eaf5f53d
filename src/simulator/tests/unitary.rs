use super::super::simd::Simd;
use super::*;

#[test]
fn random_circuits_match_the_dense_simulator() {
    for seed in 0..300 {
        let mut rng = seeded(seed);
        let qubits = 1 + seed as usize % 8;
        let circuit = circuit(qubits, [0, 0], random_gates(&mut rng, qubits, 60));
        let input = if seed % 3 == 0 { random_state(&mut rng, qubits) } else { vec![Complex64::ONE] };
        let state = only_state(&circuit, sparse(qubits, &input), &either_form(&mut rng));
        assert!(distance(&dense(&state), &run_dense(&circuit.body, &input)) < 1e-12, "seed {seed}");
    }
}

#[test]
fn random_clifford_t_circuits_match_the_dense_simulator() {
    use Gate::*;
    let gates = [H, H, Cx, Cx, Cx, Cx, T, Tdg, T, S, X, Cz, Ccx];
    for seed in 0..600 {
        let mut rng = seeded(seed);
        let qubits = 3 + seed as usize % 6;
        let mut random_gate = |_| {
            let gate = gates[rng.random_range(0..gates.len() - seed as usize % 2)];
            Op::gate(gate, &distinct::<3>(&mut rng, qubits)[..gate.arity()])
        };
        let circuit = circuit(qubits, [0, 0], (0..10 + seed % 120).map(&mut random_gate).collect());
        let input = random_state(&mut rng, qubits);
        let state = only_state(&circuit, sparse(qubits, &input), &either_form(&mut rng));
        assert!(distance(&dense(&state), &run_dense(&circuit.body, &input)) < 1e-12, "seed {seed}");
    }
}

/// Random gates on `active` qubits that are scattered among `width`. Each other qubit is a copy of an active one at
/// the time of every gate, which makes keys long and keeps the state sparse. Returns the circuit, the places of the
/// active qubits, and their expected state.
fn scattered(seed: u64, active: usize, width: usize, count: usize) -> (Circuit, Vec<Qubit>, Vec<Complex64>) {
    let mut rng = seeded(seed);
    let mut places: Vec<Qubit> = (0..width as Qubit).collect();
    places.shuffle(&mut rng);
    let copies = places.split_off(active);
    let spread = (0..active as Qubit)
        .map(|qubit| Op::rotation(Gate::Ry, Angle::radians(1.0 + 0.1 * f64::from(qubit)), &[qubit]));
    let gates: Vec<Op> = spread.chain(random_gates(&mut rng, active, count)).collect();
    let mut ops = Vec::new();
    for op in &gates {
        let Op::Gate(gate) = op else { unreachable!() };
        let idle: Vec<Qubit> = (0..active as Qubit).filter(|qubit| !gate.qubits().contains(qubit)).collect();
        let source = |index: usize| places[idle[index % idle.len()] as usize];
        let copy = copies.iter().enumerate().map(|(i, &copy)| Op::gate(Gate::Ccx, &[source(i), source(i + 1), copy]));
        ops.extend(copy.clone().chain([Op::Gate(gate.renamed(|qubit| places[qubit as usize]))]).chain(copy));
    }
    let expected = run_dense(&circuit(active, [0, 0], gates).body, &[Complex64::ONE]);
    (circuit(width, [0, 0], ops), places, expected)
}

#[test]
fn states_that_cross_word_and_tile_borders_match_the_dense_simulator() {
    for (active, width) in [(6, 63), (7, 64), (9, 65), (10, 128), (12, 129), (13, 200), (17, 70)] {
        let (circuit, places, expected) = scattered(width as u64, active, width, 40);
        let state = only_state(&circuit, State::zero(width), &Options { dense: false, ..Options::default() });
        assert!(distance(&dense_at(&state, &places), &expected) < 1e-12, "{active} of {width} qubits");
    }
}

#[test]
fn a_full_state_of_several_chunks_matches_the_dense_simulator() {
    // Qubits 17 and 18 stay 1 and 0, and only serve as controls.
    let mut rng = seeded(9);
    let mut ops: Vec<Op> =
        (0..17).map(|qubit| Op::gate(Gate::H, &[qubit])).chain(random_gates(&mut rng, 17, 150)).collect();
    let mut expected = run_dense(&circuit(17, [0, 0], ops.clone()).body, &[Complex64::ONE]);
    let turn = |gate, qubits: &[Qubit]| Op::rotation(gate, Angle::radians(0.4), qubits);
    expected = run_dense(&circuit(17, [0, 0], vec![turn(Gate::Rx, &[5])]).body, &expected);
    ops.insert(0, Op::gate(Gate::X, &[17]));
    ops.extend([turn(Gate::Crx, &[17, 5]), turn(Gate::Cry, &[18, 6]), turn(Gate::Cp, &[18, 1]), Op::Reset(18)]);
    ops.push(Op::gate(Gate::X, &[17]));
    let state = only_state(&circuit(19, [0, 0], ops), State::zero(19), &Options::default());
    assert!(distance(&dense_at(&state, &(0..17).collect::<Vec<_>>()), &expected) < 1e-12);
}

#[test]
fn threads_and_instruction_sets_do_not_change_a_bit() {
    let wide = scattered(1, 17, 40, 12).0;
    let full = circuit(
        16,
        [0, 0],
        (0..16).map(|q| Op::gate(Gate::H, &[q])).chain(random_gates(&mut seeded(2), 16, 80)).collect(),
    );
    for (circuit, dense) in [(wide, false), (full, true)] {
        let run = |threads: usize, simd: Simd| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let options = Options { simd, dense, ..Options::default() };
            let state = pool.install(|| only_state(&circuit, State::zero(circuit.qubits()), &options));
            let mut rows = vec![state.dropped_norm().to_bits()];
            state.for_each(|bits, amplitude| rows.extend([bits[0], amplitude.re.to_bits(), amplitude.im.to_bits()]));
            rows
        };
        let reference = run(1, Simd::detect());
        assert!(Simd::available().zip(2..).all(|(simd, threads)| run(threads, simd) == reference));
    }
}

#[test]
fn the_dropped_norm_bounds_the_error_of_coarse_pruning() {
    let mut rng = seeded(5);
    let mut ops = random_gates(&mut rng, 8, 40);
    for step in 0..12 {
        ops.insert(3 * step, Op::rotation(Gate::Cry, Angle::radians(1e-4), &distinct::<2>(&mut rng, 8)));
        ops.insert(3 * step, Op::rotation(Gate::Rx, Angle::radians(1e-4), &distinct::<1>(&mut rng, 8)));
    }
    let circuit = circuit(8, [0, 0], ops);
    let state = only_state(&circuit, State::zero(8), &Options { negligible: 1e-3, dense: false, ..Options::default() });
    let error = distance(&dense(&state), &run_dense(&circuit.body, &[Complex64::ONE]));
    assert!(1e-5 < error && error <= state.dropped_norm() && state.dropped_norm() < 1e-2, "{error}");
}

#[test]
fn a_state_past_the_memory_limit_is_an_error() {
    let circuit = circuit(80, [0, 0], (0..80).map(|qubit| Op::gate(Gate::H, &[qubit])).collect());
    let error =
        evolve(&circuit, State::zero(80), &Options { memory_limit: 1 << 20, ..Options::default() }).unwrap_err();
    assert!(error.to_string().contains("--memory-limit"), "{error}");
}

#[test]
fn progress_rises_to_the_total() {
    let seen = Arc::new(std::sync::Mutex::new(Vec::new()));
    let record = seen.clone();
    let options = Options {
        progress: Some(Arc::new(move |done, total| record.lock().unwrap().push((done, total)))),
        ..Options::default()
    };
    only_state(&circuit(30, [0, 0], random_gates(&mut seeded(0), 30, 40)), State::zero(30), &options);
    let seen = seen.lock().unwrap();
    assert!(seen.len() > 2 && seen.is_sorted() && seen.last() == Some(&(40, 40)), "{seen:?}");
}
