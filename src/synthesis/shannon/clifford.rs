//! Clifford unitaries, exactly and in O(k²) CX, by reducing the images of the Paulis one qubit at a time.

use super::gates::{Gates, matrix_of, one_qubit, plain};
use super::structure::{factor, peak};
use crate::circuit::{Gate, GateOp, Qubit};
use crate::synthesis::linalg::Matrix;
use crate::synthesis::rounding::NOISE;
use num_complex::Complex64;

/// `matrix` up to a phase, if it is a Clifford.
pub fn synthesise(matrix: &Matrix, qubits: &[Qubit]) -> Option<Gates> {
    let largest = matrix[(peak(matrix, 0), 0)].norm();
    if matrix.iter().any(|entry| entry.norm().min((entry.norm() - largest).abs()) >= NOISE) {
        return None;
    }
    let images = (0..qubits.len()).map(|bit| [image(matrix, 1 << bit, 0), image(matrix, 0, 1 << bit)]).collect();
    let mut tableau = Tableau { images, qubits, gates: Gates::new() };
    (0..qubits.len()).try_for_each(|bit| tableau.restore(bit))?;
    // The tableau has no signs, so a Pauli is left over.
    let pauli = matrix_of(&tableau.gates, qubits) * matrix;
    let paulis = qubits.iter().enumerate().flat_map(|(bit, &qubit)| one_qubit(&factor(&pauli, 1 << bit), qubit));
    let gates: Gates = paulis.chain(tableau.gates.iter().rev().map(GateOp::inverse)).collect();
    let found = matrix_of(&gates, qubits);
    let miss = &found * Complex64::cis(found.dotc(matrix).arg()) - matrix;
    miss.iter().all(|entry| entry.norm() < NOISE).then_some(gates)
}

/// X^x Z^z up to a phase, as two masks.
#[derive(Clone, Copy)]
struct Pauli {
    x: usize,
    z: usize,
}

/// U·X^x Z^z·U†, if that is a Pauli.
fn image(matrix: &Matrix, x: usize, z: usize) -> Pauli {
    let size = matrix.nrows();
    let sign = |column: usize| if (column & z).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
    let product =
        Matrix::from_fn(size, size, |row, column| matrix[(row, column ^ x)] * sign(column)) * matrix.adjoint();
    let x = peak(&product, 0);
    let negated = |&bit: &usize| (product[(x ^ bit, bit)] * product[(x, 0)].conj()).re < 0.0;
    Pauli { x, z: (0..size.ilog2()).map(|bit| 1 << bit).filter(negated).sum() }
}

struct Tableau<'a> {
    /// The images of X and Z on each qubit, under the unitary followed by `gates`.
    images: Vec<[Pauli; 2]>,
    qubits: &'a [Qubit],
    gates: Gates,
}

impl Tableau<'_> {
    /// Adds gates on `bit` and those above it, after which X and Z on `bit` are their own images.
    fn restore(&mut self, bit: usize) -> Option<()> {
        let count = self.qubits.len();
        for at in bit..count {
            match self.part(bit, 0, at) {
                (true, true) => self.s(at),
                (false, true) => self.h(at),
                _ => {}
            }
        }
        let first = (bit..count).find(|&at| self.part(bit, 0, at).0)?;
        if first != bit {
            self.cx(first, bit);
        }
        for at in bit + 1..count {
            if self.part(bit, 0, at).0 {
                self.cx(bit, at);
            }
        }
        // X is now in place, and what follows leaves it there.
        for at in bit + 1..count {
            if self.part(bit, 1, at) == (true, true) {
                self.s(at);
            }
            if self.part(bit, 1, at).0 {
                self.h(at);
            }
            if self.part(bit, 1, at).1 {
                self.cx(at, bit);
            }
        }
        if self.part(bit, 1, bit).0 {
            self.h(bit);
            self.s(bit);
            self.h(bit);
        }
        Some(())
    }

    /// Whether the image of X (`which` = 0) or Z on `bit` has an X, and a Z, on the qubit `at`.
    fn part(&self, bit: usize, which: usize, at: usize) -> (bool, bool) {
        let Pauli { x, z } = self.images[bit][which];
        (x >> at & 1 == 1, z >> at & 1 == 1)
    }

    fn h(&mut self, at: usize) {
        self.add(plain(Gate::H, &[self.qubits[at]]), |Pauli { x, z }| {
            let differing = (x ^ z) & 1 << at;
            Pauli { x: x ^ differing, z: z ^ differing }
        });
    }

    fn s(&mut self, at: usize) {
        self.add(plain(Gate::S, &[self.qubits[at]]), |Pauli { x, z }| Pauli { x, z: z ^ (x & 1 << at) });
    }

    fn cx(&mut self, control: usize, target: usize) {
        self.add(plain(Gate::Cx, &[self.qubits[control], self.qubits[target]]), |Pauli { x, z }| Pauli {
            x: x ^ (x >> control & 1) << target,
            z: z ^ (z >> target & 1) << control,
        });
    }

    fn add(&mut self, gate: GateOp, action: impl Fn(Pauli) -> Pauli) {
        self.gates.push(gate);
        self.images.iter_mut().flatten().for_each(|pauli| *pauli = action(*pauli));
    }
}
