//! Recognising matrices that have short circuits.

use crate::synthesis::linalg::{Matrix, eigen};
use crate::synthesis::rounding::NOISE;
use crate::synthesis::walsh::ones;
use num_complex::Complex64;

/// The indices whose bits all lie in `mask`, in ascending order.
fn subsets(mask: usize) -> Vec<usize> {
    (0..=mask).filter(|index| index & !mask == 0).collect()
}

/// The entries whose row and column equal `row` and `column` outside the bits of `mask`.
pub fn block(matrix: &Matrix, mask: usize, row: usize, column: usize) -> Matrix {
    let inner = subsets(mask);
    Matrix::from_fn(inner.len(), inner.len(), |i, j| matrix[(row & !mask | inner[i], column & !mask | inner[j])])
}

/// The items at the bits of `mask`.
pub fn select<T: Copy>(items: &[T], mask: usize) -> Vec<T> {
    ones(mask as u64).map(|bit| items[bit]).collect()
}

/// The row of the largest entry in a column.
pub fn peak(matrix: &Matrix, column: usize) -> usize {
    let size = |row: &usize| matrix[(*row, column)].norm_sqr();
    (0..matrix.nrows()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0)
}

/// If the unitary is a tensor product, its factor on the bits of `mask`, up to a phase.
pub fn factor(matrix: &Matrix, mask: usize) -> Matrix {
    let block = block(matrix, mask, peak(matrix, 0), 0);
    let scale = (block.nrows() as f64).sqrt() / block.norm();
    block.scale(scale)
}

/// A mask of some bits but not all, such that the unitary is a tensor product of a factor on them and one on the rest.
pub fn tensor_split(matrix: &Matrix) -> Option<usize> {
    let (size, pivot) = (matrix.nrows(), peak(matrix, 0));
    (1..size / 2).find(|&mask| {
        let part = |mask: usize, row: usize, column: usize| matrix[(row & mask | pivot & !mask, column & mask)];
        let product = |row, column| part(mask, row, column) * part(!mask, row, column) / matrix[(pivot, 0)];
        (0..size).all(|column| (0..size).all(|row| (product(row, column) - matrix[(row, column)]).norm() < NOISE))
    })
}

/// A bit that the unitary always keeps (false) or always flips (true).
pub fn classical_bit(matrix: &Matrix) -> Option<(usize, bool)> {
    let size = matrix.nrows();
    (0..size.ilog2() as usize).rev().flat_map(|bit| [(bit, false), (bit, true)]).find(|&(bit, flips)| {
        let allowed = |row: usize, column: usize| ((row ^ column) >> bit & 1 == 1) == flips;
        (0..size).all(|column| (0..size).all(|row| allowed(row, column) || matrix[(row, column)].norm() < NOISE))
    })
}

/// If the unitary maps each basis state to one basis state, these images.
pub fn permutation(matrix: &Matrix) -> Option<Vec<usize>> {
    let image = |column: usize| {
        let nonzero = |entry: &&Complex64| entry.norm() >= NOISE;
        (matrix.column(column).iter().filter(nonzero).count() == 1).then(|| peak(matrix, column))
    };
    (0..matrix.ncols()).map(image).collect()
}

/// If a change of basis on one bit makes the unitary diagonal, as for a gate with many controls: that bit, the basis,
/// and the diagonal.
pub fn diagonalising_bit(matrix: &Matrix) -> Option<(usize, Matrix, Vec<Complex64>)> {
    let size = matrix.nrows();
    let off_diagonal =
        || (0..size).flat_map(|column| (0..size).filter(move |&row| row != column).map(move |row| (row, column)));
    let (row, column) = off_diagonal().max_by(|&a, &b| matrix[a].norm_sqr().total_cmp(&matrix[b].norm_sqr()))?;
    let mask = row ^ column;
    if !mask.is_power_of_two() || off_diagonal().any(|at| at.0 ^ at.1 != mask && matrix[at].norm() >= NOISE) {
        return None;
    }
    let basis = eigen(&block(matrix, mask, row, row), false).0;
    let entry = |index: usize| {
        let (turned, side) =
            (basis.adjoint() * block(matrix, mask, index, index) * &basis, usize::from(index & mask != 0));
        (turned[(1 - side, side)].norm() < NOISE).then(|| turned[(side, side)])
    };
    let phases = (0..size).map(entry).collect::<Option<_>>()?;
    Some((mask.ilog2() as usize, basis, phases))
}
