//! Programs exported by other tools, against the matrices that those tools give.

use super::{circuit, fixtures};
use crate::circuit::testing::{distance_up_to_phase, run_dense};
use num_complex::Complex64;

#[derive(serde::Deserialize)]
struct Expected {
    exact_phase: bool,
    output: Vec<Complex64>,
}

#[test]
fn exports_of_qiskit_cirq_and_pytket_act_as_those_tools_say() {
    for path in fixtures("reader/exports") {
        let expected: Expected = serde_json::from_slice(&std::fs::read(path.with_extension("json")).unwrap()).unwrap();
        let input: Vec<_> =
            (0..expected.output.len()).map(|k| Complex64::from_polar(k as f64 + 1.0, (k * k) as f64)).collect();
        let norm = input.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        let input: Vec<_> = input.iter().map(|amplitude| amplitude / norm).collect();
        let output = run_dense(&circuit(&std::fs::read_to_string(&path).unwrap()).body, &input);
        let distance = distance_up_to_phase(&output, &expected.output);
        assert!(distance < 1e-9, "{path:?} is off by {distance}");
        let overlap: Complex64 = output.iter().zip(&expected.output).map(|(a, b)| a.conj() * b).sum();
        assert!(!expected.exact_phase || overlap.arg().abs() < 1e-9, "{path:?} has phase {}", overlap.arg());
    }
}
