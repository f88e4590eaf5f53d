use super::super::probe::Scaled;
use super::*;
use crate::circuit::{Reg, Work};

fn probe(circuit: &Circuit, samples: &[(UBig, UBig)]) -> crate::Result<Vec<Scaled>> {
    AmplitudeProbe::new(circuit)?.amplitudes(samples, &Options::default())
}

fn value(scaled: &Scaled) -> Complex64 {
    scaled.mantissa * 2f64.powi(scaled.exponent as i32)
}

#[test]
fn every_matrix_entry_matches_the_dense_simulator() {
    for seed in 0..30 {
        let qubits = 3 + seed as usize % 3;
        let circuit = circuit(qubits, [0, 0], random_gates(&mut seeded(seed), qubits, 10 + 2 * seed as usize));
        let pairs = (0..1usize << qubits)
            .flat_map(|input| (0..1usize << qubits).map(move |output| (output.into(), input.into())));
        let found: Vec<_> = probe(&circuit, &pairs.collect::<Vec<_>>()).unwrap().iter().map(value).collect();
        let column = |input| run_dense(&circuit.body, &[vec![Complex64::ZERO; input], vec![Complex64::ONE]].concat());
        assert!(distance(&found, &(0..1 << qubits).flat_map(column).collect::<Vec<_>>()) < 1e-12, "seed {seed}");
    }
}

#[test]
fn amplitudes_far_below_the_range_of_floats_keep_their_precision() {
    // Qubit 0 is 1 with amplitude 2^-64, and then 4,000 others are uniform.
    let mut ops = vec![Op::rotation(Gate::Ry, Angle::for_probability(1u8, UBig::ONE << 128), &[0])];
    ops.extend((1..=4000).map(|qubit| Op::gate(Gate::Ch, &[0, qubit])));
    ops.push(Op::gate(Gate::S, &[4000]));
    let outputs = [(UBig::ONE << 4000) + 1u8, UBig::ZERO, UBig::from(2u8)];
    let found = probe(&circuit(4001, [0, 0], ops), &outputs.map(|output| (output, UBig::ZERO))).unwrap();
    let rescaled = Scaled { exponent: found[0].exponent + 2064, ..found[0] };
    assert!((value(&rescaled) - Complex64::I).norm() < 1e-12);
    assert_eq!([value(&found[1]), value(&found[2])], [Complex64::ONE, Complex64::ZERO]);
}

#[test]
fn marks_stop_the_fan_out_that_is_otherwise_an_error() {
    // The X gates keep the input projection away from the rotations, as an earlier use of the flags would.
    let build = |marked: bool| {
        let flags = Reg::new(0, 40);
        let mut ops: Vec<Op> = flags.iter().flat_map(|flag| [0; 2].map(|_| Op::gate(Gate::X, &[flag]))).collect();
        ops.extend(marked.then_some(Op::Zero(flags, Work::Flag)));
        ops.extend(flags.iter().map(|flag| Op::rotation(Gate::Ry, Angle::radians(1.0), &[flag])));
        probe(&circuit(40, [0, 0], ops), &[(UBig::from(1u8), UBig::ZERO)])
    };
    let expected = 0.5f64.sin() * 0.5f64.cos().powi(39);
    assert!((value(&build(true).unwrap()[0]) / expected - 1.0).norm() < 1e-13);
    assert!(build(false).unwrap_err().to_string().contains("fan out"));
}

#[test]
fn a_dirty_flag_loses_its_amplitude() {
    let flip = Op::gate(Gate::X, &[0]);
    let circuit = circuit(1, [0, 0], vec![flip.clone(), Op::Zero(0.into(), Work::Flag), flip]);
    assert_eq!(probe(&circuit, &[(UBig::ZERO, UBig::ZERO)]).unwrap()[0].mantissa, Complex64::ZERO);
}

#[test]
fn a_measurement_is_named_as_the_obstacle() {
    let error = probe(&circuit(1, [1, 0], vec![Op::Measure { qubit: 0, bit: 0 }]), &[]).unwrap_err();
    assert!(error.to_string().contains("a measurement"), "{error}");
}
