use super::*;
use crate::circuit::Block;
use crate::circuit::testing::{random_gates, random_state, run_dense, seeded};
use crate::synthesis::linalg::random_unitary;
use rand::Rng;
use rand::seq::SliceRandom;
use std::f64::consts::TAU;

struct Cost {
    cx: usize,
    /// Rotations by other angles than multiples of π/4.
    rotations: usize,
}

/// Checks the circuit on random states, phase included.
fn check(matrix: &Matrix) -> Cost {
    let qubits = matrix.nrows().ilog2() as usize;
    let mut b = Builder::new();
    let register = Vec::from_iter(b.register(qubits).iter());
    unitary(&mut b, &register, matrix).unwrap();
    let block = b.finish("unitary");
    assert!(block.width() == qubits && block.error() < 1e-10, "error {:e}", block.error());
    let mut rng = seeded(13);
    for _ in 0..3 {
        let input = random_state(&mut rng, qubits);
        let output = Matrix::from_vec(input.len(), 1, run_dense(&block, &input));
        assert!((output - matrix * Matrix::from_vec(input.len(), 1, input)).norm() <= block.error() + 1e-15);
    }
    let gates = || block.ops().iter().filter_map(|op| if let Op::Gate(op) = op { Some(op) } else { None });
    let inexact = |op: &&GateOp| op.gate.arity() == 1 && op.angle.as_ref().is_some_and(|a| a.quarter_pis().is_none());
    Cost { cx: cx_count(gates()), rotations: gates().filter(inexact).count() }
}

fn permutation_matrix(size: usize, image: impl Fn(usize) -> usize) -> Matrix {
    Matrix::from_fn(size, size, |row, column| f64::from(row == image(column)).into())
}

fn controlled(matrix: &Matrix, size: usize) -> Matrix {
    let mut whole = Matrix::identity(size, size);
    whole.view_mut((size - matrix.nrows(), size - matrix.nrows()), matrix.shape()).copy_from(matrix);
    whole
}

#[test]
fn generic_unitaries_take_as_few_cx_as_in_qiskit() {
    let mut rng = seeded(14);
    // The counts of `qs_decomposition` in Qiskit 2.6.
    for (qubits, qiskit) in [(1, 0), (2, 3), (3, 19), (4, 95), (5, 423), (6, 1783)] {
        let cx = check(&random_unitary(&mut rng, qubits)).cx;
        assert!(cx <= qiskit + qiskit / 100, "{cx} CX on {qubits} qubits");
    }
}

#[test]
fn two_qubit_gates_take_the_fewest_cx() {
    let mut rng = seeded(15);
    let swap = permutation_matrix(4, |x| x / 2 + x % 2 * 2);
    let cz = diagonal([1.0, 1.0, 1.0, -1.0].map(Complex64::from));
    let phase = diagonal([0.0, 0.0, 0.0, 0.4].map(Complex64::cis));
    for (core, cx) in [(Matrix::identity(4, 4), 0), (cz.clone(), 1), (phase, 2), (&swap * cz, 2), (swap, 3)] {
        assert_eq!(check(&core).cx, cx);
        for _ in 0..20 {
            let mut local = || random_unitary(&mut rng, 1).kronecker(&random_unitary(&mut rng, 1));
            assert_eq!(check(&(local() * &core * local())).cx, cx);
        }
    }
}

#[test]
fn the_identity_and_tensor_products_are_cheap() {
    let mut rng = seeded(16);
    let identity = check(&(Matrix::identity(64, 64) * Complex64::cis(0.3)));
    assert_eq!((identity.cx, identity.rotations), (0, 0));
    let product =
        random_unitary(&mut rng, 3).kronecker(&random_unitary(&mut rng, 1)).kronecker(&random_unitary(&mut rng, 2));
    let interleave = permutation_matrix(64, |x| (x << 2 | x >> 4) & 63);
    assert_eq!(check(&(&interleave * product * interleave.adjoint())).cx, 19 + 3);
}

#[test]
fn diagonals_are_cheap() {
    let mut rng = seeded(17);
    assert_eq!(check(&diagonal((0..64).map(|_| Complex64::cis(rng.random_range(0.0..TAU))))).cx, 62);
    let ising_chain = |x: u32| Complex64::cis(1.3 * f64::from(((x ^ x >> 1) & 31).count_ones()));
    assert_eq!(check(&diagonal((0..64).map(ising_chain))).cx, 10);
}

#[test]
fn permutations_are_cheap() {
    let toffoli = check(&permutation_matrix(8, |x| if x & 3 == 3 { x ^ 4 } else { x }));
    assert_eq!((toffoli.cx, toffoli.rotations), (6, 0));
    let affine = check(&permutation_matrix(64, |x| ((x << 1 | x >> 5) & 63 ^ (x & 4) << 3) ^ 9));
    assert!(affine.cx <= 20 && affine.rotations == 0);
    let mut rng = seeded(18);
    for qubits in 2..=6 {
        let mut images: Vec<usize> = (0..1 << qubits).collect();
        images.shuffle(&mut rng);
        let phases = diagonal((0..1 << qubits).map(|_| Complex64::cis(rng.random_range(0.0..TAU))));
        assert!(
            check(&(permutation_matrix(1 << qubits, |x| images[x]) * phases)).cx <= (2 * qubits + 1) << (qubits - 1)
        );
    }
}

#[test]
fn controlled_gates_are_cheap() {
    let mut rng = seeded(19);
    assert!(check(&controlled(&random_unitary(&mut rng, 3), 16)).cx <= 2 * 19 + 8);
    assert!(check(&controlled(&random_unitary(&mut rng, 1), 64)).cx <= 62);
}

#[test]
fn cliffords_are_cheap_and_exact() {
    let mut rng = seeded(26);
    for qubits in (2..=6).chain([2, 3].repeat(20)) {
        let mut order = Vec::from_iter(0..qubits as Qubit);
        let gate = |step: usize| {
            order.shuffle(&mut rng);
            let gate = [Gate::H, Gate::S, Gate::Cx][step % 3];
            plain(gate, &order[..gate.arity()])
        };
        let gates: Gates = (0..150).map(gate).collect();
        let cost = check(&matrix_of(&gates, &Vec::from_iter(0..qubits as Qubit)));
        assert!(cost.cx <= qubits * qubits, "{} CX on {qubits} qubits", cost.cx);
        assert!(qubits < 4 || cost.rotations == 0);
    }
}

#[test]
fn reflections_are_cheap() {
    assert!(check(&Matrix::from_fn(64, 64, |j, k| (1.0 / 32.0 - f64::from(j == k)).into())).cx <= 62);
    let basis = random_unitary(&mut seeded(27), 6);
    let two_exceptions = diagonal((0..64).map(|k| Complex64::cis(f64::from(k.min(2)))));
    assert!(check(&(&basis * two_exceptions * basis.adjoint())).cx <= 2 * 5 * 64);
}

#[test]
fn degenerate_spectra_and_blocks_survive() {
    let mut rng = seeded(20);
    for qubits in 2..=5 {
        let size = 1 << qubits;
        let basis = random_unitary(&mut rng, qubits);
        for scale in [1.0, 1e-4, 1e-8, 1e-12, 1e-14] {
            check(&(&basis * diagonal((0..size).map(|k| Complex64::cis(scale * (k % 3) as f64))) * basis.adjoint()));
        }
        let root = (size as f64).sqrt();
        check(&Matrix::from_fn(size, size, |j, k| Complex64::cis(TAU * (j * k % size) as f64 / size as f64) / root));
        check(&Matrix::from_fn(size, size, |j, k| (2.0 / size as f64 - f64::from(j == k)).into()));
    }
}

#[test]
fn short_circuits_survive() {
    let mut rng = seeded(21);
    for round in 0..240 {
        let qubits = 2 + round % 3;
        let block = Block::new("random", [qubits, 0, 0], random_gates(&mut rng, qubits, 1 + round / 12), 0.0);
        let identity = Matrix::identity(1 << qubits, 1 << qubits);
        let columns = identity.column_iter().flat_map(|column| run_dense(&block, column.as_slice()));
        check(&Matrix::from_iterator(1 << qubits, 1 << qubits, columns));
    }
}

#[test]
fn bad_matrices_are_refused() {
    let refusal = |qubits: u32, matrix: Matrix| {
        unitary(&mut Builder::new(), &Vec::from_iter(0..qubits), &matrix).unwrap_err().to_string()
    };
    assert!(refusal(7, Matrix::identity(128, 128)).contains("limit of 6"));
    assert!(refusal(2, Matrix::identity(3, 3)).contains("4×4"));
    assert!(refusal(1, Matrix::from_element(2, 2, f64::NAN.into())).contains("not orthonormal"));
}
