//! Any unitary on a few qubits, by the block-ZXZ form of the quantum Shannon decomposition (Krol and Al-Ars).
//!
//! One level splits a unitary into four on one qubit fewer, with three multiplexed Rz between them. A generic unitary
//! on k ≥ 2 qubits takes (22·4^k − 72·2^k + 80)/48 CX. At every level, tensor products, permutations, diagonals,
//! controlled gates, Cliffords and reflections take shorter routes.

mod clifford;
mod gates;
mod permutation;
mod reflections;
mod structure;
#[cfg(test)]
mod tests;
mod two_qubit;

use super::linalg::{Matrix, diagonal, eigen, polar};
use super::rounding;
use crate::circuit::{Builder, Gate, GateOp, Op, Qubit};
use crate::error::{Result, bail};
use gates::{Gates, cx_count, matrix_of, plain};
use num_complex::Complex64;
use structure::{block, select};

/// The most qubits that [`unitary`] accepts.
const MOST_QUBITS: usize = 6;

/// Applies `matrix`, with its global phase, in CX and one-qubit gates and without work qubits. `qubits[0]` is the
/// lowest bit of an index. The gates are multiplied out, and their distance from `matrix` is charged.
pub fn unitary(b: &mut Builder, qubits: &[Qubit], matrix: &Matrix) -> Result<()> {
    if qubits.len() > MOST_QUBITS {
        bail!("a unitary on {} qubits is past the limit of {MOST_QUBITS}", qubits.len());
    }
    let size = 1 << qubits.len();
    if matrix.shape() != (size, size) {
        bail!("a unitary on {} qubits is {size}×{size}, not {}×{}", qubits.len(), matrix.nrows(), matrix.ncols());
    }
    super::linalg::require_orthonormal_columns(matrix)?;
    let gates = finish(plan(matrix, qubits));
    let found = matrix_of(&gates, qubits);
    let phase = found.dotc(matrix).arg();
    let rounded_gates = gates.iter().filter(|op| !matches!(op.gate, Gate::Cx | Gate::X)).count();
    // The Frobenius norm bounds the operator norm, and each gate that was multiplied in rounded once.
    b.charge((found * Complex64::cis(phase) - matrix).norm() + rounded_gates as f64 * f64::EPSILON);
    rounding::global_phase(b, phase);
    gates.into_iter().for_each(|op| b.push(Op::Gate(op)));
    Ok(())
}

/// Two-qubit unitaries stay matrices until the end, so that each can hand a diagonal on to the next.
#[derive(Clone)]
enum Step {
    Gates(Gates),
    Pair([Qubit; 2], Matrix),
}

/// Steps for `matrix`, up to a phase.
fn plan(matrix: &Matrix, qubits: &[Qubit]) -> Vec<Step> {
    let all = matrix.nrows() - 1;
    match *qubits {
        [] => return Vec::new(),
        [qubit] => return vec![Step::Gates(gates::one_qubit(matrix, qubit))],
        _ => {}
    }
    if let Some(mask) = structure::tensor_split(matrix) {
        let factor = |mask: usize| plan(&structure::factor(matrix, mask), &select(qubits, mask));
        return [mask, all ^ mask].into_iter().flat_map(factor).collect();
    }
    let general = plan_entangling(matrix, qubits);
    let shortcuts = [
        structure::permutation(matrix).map(|images| permutation::synthesise(matrix, &images, qubits)),
        clifford::synthesise(matrix, qubits),
        reflections::synthesise(matrix, qubits),
    ];
    match shortcuts.into_iter().flatten().min_by_key(|gates| gates::cost(gates)) {
        Some(shortcut) if gates::cost(&shortcut) <= gates::cost(&finish(general.clone())) => {
            vec![Step::Gates(shortcut)]
        }
        _ => general,
    }
}

fn plan_entangling(matrix: &Matrix, qubits: &[Qubit]) -> Vec<Step> {
    if let [low, high] = *qubits {
        return vec![Step::Pair([low, high], matrix.clone())];
    }
    if let Some((bit, basis, phases)) = structure::diagonalising_bit(matrix) {
        let [into, back] = [basis.adjoint(), basis].map(|change| gates::one_qubit(&change, qubits[bit]));
        return vec![Step::Gates([into, gates::diagonal(&phases, qubits), back].concat())];
    }
    let Some((bit, flips)) = structure::classical_bit(matrix) else { return block_zxz(matrix, qubits) };
    let (others, flip) = ((matrix.nrows() - 1) ^ 1 << bit, usize::from(flips) << bit);
    let [zero, one] = [0, 1 << bit].map(|value| block(matrix, others, value ^ flip, value));
    let mut steps = Demultiplexed::new(&zero, &one).plan(&select(qubits, others), qubits[bit]);
    steps.extend(flips.then(|| Step::Gates(vec![plain(Gate::X, &[qubits[bit]])])));
    steps
}

/// diag(A₁, A₂) · H · diag(1, B) · H · diag(1, C), where the blocks and H belong to the top qubit.
fn block_zxz(matrix: &Matrix, qubits: &[Qubit]) -> Vec<Step> {
    let (lower, top) = (&qubits[..qubits.len() - 1], qubits[qubits.len() - 1]);
    let half = matrix.nrows() / 2;
    let [[x, y], [z, w]] = [0, half].map(|row| [0, half].map(|column| block(matrix, half - 1, row, column)));
    let identity = Matrix::identity(half, half);
    let c_inverse = polar(&y).0.adjoint() * polar(&x).0 * Complex64::I;
    let (a_zero, a_one) = (&x + y * &c_inverse, z + w * &c_inverse);
    let b = (a_zero.adjoint() * x).scale(2.0) - &identity;
    let (first, last) = (Demultiplexed::new(&identity, &c_inverse.adjoint()), Demultiplexed::new(&a_zero, &a_one));

    // A CX next to an H is a CZ on its other side, where the middle block absorbs it. That would spoil a middle block
    // with structure, so only full multiplexors are left open.
    let open = |angles: &[f64]| match gates::open_multiplexor(Gate::Rz, &gates::numbered(angles), lower, top) {
        (gates, mask) if cx_count(&gates) + 1 >= half => (gates, mask),
        _ => (gates::multiplexor(angles, lower, top), 0),
    };
    let signs = |mask: u64| diagonal((0..half as u64).map(|k| (-Complex64::ONE).powu((k & mask).count_ones())));
    let ((mut entering, first_mask), (mut leaving, last_mask)) = (open(&first.angles), open(&last.angles));
    entering.push(plain(Gate::H, &[top]));
    leaving.push(plain(Gate::H, &[top]));
    leaving.reverse();
    let middle = Demultiplexed::new(
        &(&last.before * &first.after),
        &(signs(last_mask) * &last.before * b * &first.after * signs(first_mask)),
    );

    let mut steps = plan(&first.before, lower);
    steps.push(Step::Gates(entering));
    steps.extend(middle.plan(lower, top));
    steps.push(Step::Gates(leaving));
    steps.extend(plan(&last.after, lower));
    steps
}

/// diag(P, Q) as `after` · (Rz(`angles[k]`) on the qubit that picks the block) · `before`.
struct Demultiplexed {
    before: Matrix,
    angles: Vec<f64>,
    after: Matrix,
}

impl Demultiplexed {
    fn new(zero: &Matrix, one: &Matrix) -> Self {
        let (after, values) = eigen(&(one * zero.adjoint()), false);
        let angles = gates::unwrapped(&values);
        let before = diagonal(angles.iter().map(|angle| Complex64::cis(angle / 2.0))) * after.adjoint() * zero;
        Self { before, angles, after }
    }

    fn plan(&self, others: &[Qubit], selector: Qubit) -> Vec<Step> {
        let mut steps = plan(&self.before, others);
        steps.push(Step::Gates(gates::multiplexor(&self.angles, others, selector)));
        steps.extend(plan(&self.after, others));
        steps
    }
}

fn finish(mut steps: Vec<Step>) -> Gates {
    let mut gates = Gates::new();
    steps.reverse();
    while let Some(step) = steps.pop() {
        match step {
            Step::Gates(more) => gates.extend(more),
            Step::Pair(qubits, matrix) => {
                let mut pair = two_qubit::synthesise(&matrix, qubits);
                if let Some(next) = next_pair(&mut steps, qubits).filter(|_| cx_count(&pair) == 3) {
                    let saving = two_qubit::saving_diagonal(&matrix);
                    pair = two_qubit::synthesise(&(&saving * matrix), qubits);
                    *next *= saving.adjoint();
                }
                gates.extend(pair);
            }
        }
    }
    gates
}

/// The next unitary on `pair` among the reversed steps, if a diagonal on `pair` commutes with all that comes before it.
fn next_pair(reversed: &mut [Step], pair: [Qubit; 2]) -> Option<&mut Matrix> {
    let commutes = |op: &GateOp| op.gate.action().is_diagonal() || !pair.contains(&op.targets()[0]);
    let blocking = reversed.iter_mut().rev().find(|step| match step {
        Step::Gates(gates) => !gates.iter().all(commutes),
        Step::Pair(qubits, _) => qubits.iter().any(|qubit| pair.contains(qubit)),
    });
    match blocking? {
        Step::Pair(qubits, matrix) if *qubits == pair => Some(matrix),
        _ => None,
    }
}
