use super::*;
use std::collections::BTreeMap;

/// Classical bits with an unnormalised state.
type Path = (Vec<bool>, Vec<Complex64>);

/// Follows every path of measurement results on full vectors, and merges nothing.
fn follow(ops: &[Op], mut paths: Vec<Path>) -> Vec<Path> {
    let split = |(bits, state): Path, qubit: Qubit, bit: Option<Bit>| {
        [0, 1].map(|value| {
            let (mut bits, mut part) = (bits.clone(), vec![Complex64::ZERO; state.len()]);
            for index in (0..state.len()).filter(|index| index >> qubit & 1 == value) {
                part[if bit.is_some() { index } else { index & !(1 << qubit) }] = state[index];
            }
            bit.into_iter().for_each(|bit| bits[bit as usize] = value == 1);
            (bits, part)
        })
    };
    for op in ops {
        match op {
            Op::Gate(gate) => paths.iter_mut().for_each(|(_, state)| apply_dense(state, gate)),
            Op::Measure { qubit, bit } => {
                paths = paths.into_iter().flat_map(|path| split(path, *qubit, Some(*bit))).collect()
            }
            Op::Reset(qubit) => paths = paths.into_iter().flat_map(|path| split(path, *qubit, None)).collect(),
            Op::If(branch) => {
                let holds = |(bits, _): &Path| branch.condition.iter().all(|&(bit, value)| bits[bit as usize] == value);
                let (taken, others) = paths.into_iter().partition(holds);
                paths = [follow(&branch.then, taken), follow(&branch.otherwise, others)].concat();
            }
            _ => unreachable!(),
        }
        paths.retain(|(_, state)| state.iter().any(|amplitude| amplitude.norm_sqr() > 1e-28));
    }
    paths
}

/// The density matrix that goes with each value of the first `shown` bits.
fn densities(paths: &[Path], shown: usize) -> BTreeMap<String, Vec<Complex64>> {
    let mut sums = BTreeMap::new();
    for (bits, state) in paths {
        let key = bits[..shown].iter().rev().map(|&bit| if bit { '1' } else { '0' }).collect();
        let sum = sums.entry(key).or_insert_with(|| vec![Complex64::ZERO; state.len().pow(2)]);
        sum.iter_mut()
            .enumerate()
            .for_each(|(at, sum)| *sum += state[at / state.len()] * state[at % state.len()].conj());
    }
    sums
}

fn measured_uncomputation(a: Qubit, b: Qubit, qubit: Qubit, bit: Bit) -> [Op; 3] {
    let correction = vec![Op::gate(Gate::Cz, &[a, b]), Op::gate(Gate::X, &[qubit])];
    [Op::gate(Gate::H, &[qubit]), Op::Measure { qubit, bit }, when(bit, correction)]
}

fn random_program(rng: &mut impl Rng, len: usize, depth: usize) -> Vec<Op> {
    let mut ops = Vec::new();
    for _ in 0..len {
        let ([a, b, qubit], bit) = (distinct(rng, 4), rng.random_range(0..3));
        match rng.random_range(0..11) {
            0 | 1 => ops.push(Op::Measure { qubit, bit }),
            2 => ops.push(Op::Reset(qubit)),
            3 => ops.extend(measured_uncomputation(a, b, qubit, bit)),
            4 => ops.push(when(bit, vec![Op::gate([Gate::X, Gate::Z][rng.random_range(0..2)], &[qubit])])),
            5 if depth > 0 => {
                let condition =
                    vec![(bit, rng.random()), ((bit + 1) % 3, rng.random())][..rng.random_range(1..3)].to_vec();
                let (then, otherwise) = (random_program(rng, 2, depth - 1), random_program(rng, 1, depth - 1));
                ops.push(Op::If(Box::new(Branch { condition, then, otherwise })));
            }
            6 => ops.extend([Op::gate(Gate::H, &[a]), Op::gate(Gate::Cx, &[a, b]), Op::gate(Gate::T, &[b])]),
            _ => ops.extend(random_gates(rng, 4, 3)),
        }
    }
    ops
}

#[test]
fn random_programs_give_the_mixture_of_all_paths() {
    for seed in 0..400 {
        let mut rng = seeded(seed);
        let ops = random_program(&mut rng, 12, 2);
        let input = random_state(&mut rng, 4);
        let expected = densities(&follow(&ops, vec![(vec![false; 3], input.clone())]), 2);
        let circuit = circuit(4, [2, 1], ops);

        let outcomes = evolve(&circuit, sparse(4, &input), &either_form(&mut rng)).unwrap();
        let scaled = |outcome: &Outcome| dense(&outcome.state).iter().map(|a| a * outcome.probability.sqrt()).collect();
        let found =
            densities(&outcomes.iter().map(|outcome| (outcome.bits.clone(), scaled(outcome))).collect::<Vec<_>>(), 2);
        assert!(found.keys().eq(expected.keys()), "seed {seed}");
        assert!(found.iter().all(|(key, density)| distance(density, &expected[key]) < 1e-11), "seed {seed}");

        let found = probabilities(&circuit, sparse(4, &input), &Options::default()).unwrap();
        assert!(found.keys().eq(expected.keys()), "seed {seed}");
        let trace = |key: &String| expected[key].iter().step_by(17).sum::<Complex64>().re;
        assert!(found.iter().all(|(key, probability)| (probability - trace(key)).abs() < 1e-11), "seed {seed}");

        let drawn = counts(&circuit, sparse(4, &input), 1 << 40, seed, &Options::default()).unwrap();
        let share = |key: &String| drawn.get(key).map_or(0.0, |&count| count as f64 / 2f64.powi(40));
        assert!(expected.keys().all(|key| (share(key) - trace(key)).abs() < 1e-5), "seed {seed}");
    }
}

#[test]
fn thousands_of_measured_uncomputations_leave_one_outcome() {
    let mut rng = seeded(1);
    let (mut measured, mut unitary) = (Vec::new(), Vec::new());
    for _ in 0..2000 {
        let [a, b, target] = distinct(&mut rng, 9);
        measured.extend([Op::gate(Gate::Ccx, &[a, b, 9]), Op::gate(Gate::Cx, &[9, target])]);
        measured.extend(measured_uncomputation(a, b, 9, 0));
        unitary.push(Op::gate(Gate::Ccx, &[a, b, target]));
    }
    let input = random_state(&mut rng, 9);
    let options = Options { outcome_limit: 1, ..Options::default() };
    let state = only_state(&circuit(10, [0, 1], measured), sparse(10, &input), &options);
    assert!(distance_up_to_phase(&dense(&state), &run_dense(&circuit(10, [0, 0], unitary).body, &input)) < 1e-12);
}

#[test]
fn a_missing_correction_shows_even_if_only_some_tiles_need_it() {
    // The two highest qubits are both 1 in the last of four tiles only, so the others run on and must go back.
    let mut rng = seeded(2);
    let mut ops = vec![Op::gate(Gate::Ccx, &[12, 13, 14]), Op::gate(Gate::H, &[14]), Op::Measure { qubit: 14, bit: 0 }];
    ops.push(when(0, vec![Op::gate(Gate::X, &[14])]));
    ops.extend(random_gates(&mut rng, 14, 30));
    let mut input = random_state(&mut rng, 14);
    input.resize(1 << 15, Complex64::ZERO);
    let paths = follow(&ops, vec![(vec![false], input.clone())]);
    let outcomes = evolve(&circuit(15, [0, 1], ops), sparse(15, &input), &Options::default()).unwrap();
    assert_eq!(outcomes.len(), 2);
    for (_, path) in paths {
        let path: Vec<_> = path.iter().map(|amplitude| amplitude * 2f64.sqrt()).collect();
        assert!(outcomes.iter().any(|outcome| distance_up_to_phase(&dense(&outcome.state), &path) < 1e-12));
    }
}

#[test]
fn outcomes_that_agree_merge_and_others_are_limited() {
    // Teleportation back and forth: four results each time, and one state.
    let teleport = |from: Qubit, to: Qubit| {
        let mut ops = vec![Op::gate(Gate::H, &[1]), Op::gate(Gate::Cx, &[1, to]), Op::gate(Gate::Cx, &[from, 1])];
        ops.extend([Op::gate(Gate::H, &[from]), Op::Measure { qubit: from, bit: 0 }, Op::Measure { qubit: 1, bit: 1 }]);
        ops.extend([when(1, vec![Op::gate(Gate::X, &[to])]), when(0, vec![Op::gate(Gate::Z, &[to])])]);
        ops.into_iter().chain([Op::Reset(from), Op::Reset(1)])
    };
    let options = Options { outcome_limit: 8, ..Options::default() };
    let input = random_state(&mut seeded(3), 1);
    let ops = (0..20).flat_map(|_| teleport(0, 2).chain(teleport(2, 0))).collect();
    let state = only_state(&circuit(3, [0, 2], ops), sparse(3, &input), &options);
    assert!(distance_up_to_phase(&dense(&state), &input) < 1e-12);

    let coins = circuit(
        10,
        [10, 0],
        (0..10).flat_map(|q| [Op::gate(Gate::H, &[q]), Op::Measure { qubit: q, bit: q }]).collect(),
    );
    assert!(evolve(&coins, State::zero(10), &options).unwrap_err().to_string().contains("more than 8"));
    assert_eq!(probabilities(&coins, State::zero(10), &options).unwrap().len(), 1024);
}

#[test]
fn shots_have_the_binomial_mean_and_variance() {
    let distribution = BTreeMap::from([("00".to_string(), 0.2), ("01".to_string(), 0.3), ("11".to_string(), 0.5)]);
    for shots in [10, 1000, 1_000_000_000_000] {
        let score = |seed| {
            let counts = sample(&distribution, shots, seed);
            assert_eq!(counts.values().sum::<u64>(), shots);
            (counts.get("01").copied().unwrap_or(0) as f64 - 0.3 * shots as f64) / (0.21 * shots as f64).sqrt()
        };
        let scores: Vec<f64> = (0..2000).map(score).collect();
        let moment = |power| scores.iter().map(|score| score.powi(power)).sum::<f64>() / 2000.0;
        assert!(moment(1).abs() < 0.1 && (moment(2) - 1.0).abs() < 0.12, "{shots} shots");
    }
}

#[test]
fn counts_follow_the_exact_distribution() {
    // Several tiles, and two outcomes from a measurement that cannot be put off.
    let mut ops = vec![Op::Measure { qubit: 0, bit: 2 }, Op::gate(Gate::H, &[0])];
    ops.extend([Op::rotation(Gate::Ry, Angle::radians(0.7), &[13]), Op::gate(Gate::Cx, &[13, 1])]);
    ops.extend([Op::Measure { qubit: 13, bit: 0 }, Op::Measure { qubit: 1, bit: 1 }]);
    let skewed = |(index, amplitude): (usize, Complex64)| amplitude * (1 + index % 4) as f64;
    let input: Vec<_> = random_state(&mut seeded(4), 14).into_iter().enumerate().map(skewed).collect();
    let expected = follow(&ops, vec![(vec![false; 3], input.clone())]);
    let weight = |state: &[Complex64]| state.iter().map(Complex64::norm_sqr).sum::<f64>();
    let found = counts(&circuit(14, [3, 0], ops), sparse(14, &input), 1_000_000, 7, &Options::default()).unwrap();
    assert_eq!(found.values().sum::<u64>(), 1_000_000);
    for (bits, state) in expected {
        let key: String = bits.iter().rev().map(|&bit| if bit { '1' } else { '0' }).collect();
        assert!((found[&key] as f64 / 1e6 - weight(&state) / weight(&input)).abs() < 2e-3, "{key}");
    }
}

#[test]
fn shots_reach_programs_with_too_many_outcomes_to_list() {
    let flip = |bit| {
        [Op::rotation(Gate::Ry, Angle::for_probability(1u8, 4u8), &[0]), Op::Measure { qubit: 0, bit }, Op::Reset(0)]
    };
    let coins = circuit(1, [100, 0], (0..100).flat_map(flip).collect());
    let options = Options { outcome_limit: 200, ..Options::default() };
    assert!(probabilities(&coins, State::zero(1), &options).unwrap_err().to_string().contains("--shots"));
    let found = counts(&coins, State::zero(1), 200, 1, &options).unwrap();
    assert_eq!(found.values().copied().collect::<Vec<_>>(), [1; 200]);
    // The mean is 5,000, and the standard deviation 61.
    assert!(found.keys().map(|result| result.matches('1').count()).sum::<usize>().abs_diff(5000) < 250);
}
