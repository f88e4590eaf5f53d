//! Weighted one-qubit designs of any order, as product rules in Euler angles.
//!
//! The elements are Rz(α)·Ry(β)·Rz(γ). With N = 2^k equally spaced values for α and for γ, and N/2 Gauss nodes for cos
//! β, they form a design of order N − 1, indexed by 3k − 1 qubits.

use super::quadrature::Rule;
use crate::arithmetic::bits_for;
use crate::circuit::{Angle, Builder, Gate, Qubit, Reg};
use crate::synthesis::{Case, multiplexed_isometry, multiplexed_rotation, partial_lookup, tabulated_rotation};

/// The qubits that index α, β and γ, lowest bit first.
struct Index {
    alpha: Vec<Qubit>,
    beta: Vec<Qubit>,
    gamma: Vec<Qubit>,
}

impl Index {
    /// The memory is the bits of α and γ for N = 2, and then one bit of β, α and γ for each doubling. A doubling adds
    /// the lowest bit of α and γ, and the highest of β.
    fn new(memory: Reg) -> Self {
        let every_third = |first: usize| memory.iter().skip(first).step_by(3);
        let reversed = |first: usize| every_third(first).collect::<Vec<_>>().into_iter().rev().collect();
        Self { alpha: reversed(0), gamma: reversed(1), beta: every_third(2).collect() }
    }

    fn points(&self) -> usize {
        1 << self.alpha.len()
    }
}

/// The size of the index of the smallest of these designs that has the given order.
pub fn memory_qubits(order: usize) -> usize {
    (3 * bits_for(order + 1)).saturating_sub(1)
}

/// |index⟩|ψ⟩ → |index⟩ Rz(α) Ry(β) Rz(γ)|ψ⟩, in 2k + 2 rotations and at most N/2 more.
pub fn apply(b: &mut Builder, memory: Reg, target: Qubit) {
    let index = Index::new(memory);
    let points = index.points();
    let circle: Vec<Angle> = (0..points).map(|at| Angle::pi(2 * at as i64, points as u64)).collect();
    multiplexed_rotation(b, Gate::Rz, &index.gamma, target, &circle);
    tabulated_rotation(b, Gate::Ry, &index.beta, target, &Vec::from_iter((0..).zip(Rule::new(points / 2).angles)));
    multiplexed_rotation(b, Gate::Rz, &index.alpha, target, &circle);
    b.charge(points as f64 * f64::EPSILON);
}

/// W, from N to 2N points, after t = N − 1 queries. The last three qubits of `memory` are new.
///
/// In SU(2) the entries of U† are entries of U, so whatever the queries were, the amplitudes are combinations of
/// e^{−imα}·d^j_{mm'}(β)·e^{−im'γ} with j ≤ t/2. Fourier transforms read off m and m', a small real isometry moves the
/// d-functions to the new nodes, and larger Fourier transforms write m and m' back.
pub fn grow(b: &mut Builder, memory: Reg) {
    let (old, new) = (Index::new(memory.slice(0..memory.len() - 3)), Index::new(memory));
    let t = old.points() - 1;
    [&old.alpha, &old.gamma].into_iter().for_each(|angle| to_frequency(b, angle, t));

    // The d-functions of the frequencies k = m + t/2 and k' depend on |m − m'| and |m + m'| only.
    let mut shapes: Vec<[usize; 2]> = Vec::new();
    let mut shape_numbers = Vec::new();
    for (k, other) in (0..=t).flat_map(|k| (0..=t).map(move |other| (k, other))) {
        let shape = [k.abs_diff(other), (k + other).abs_diff(t)];
        let number = shapes.iter().position(|known| *known == shape).unwrap_or_else(|| {
            shapes.push(shape);
            shapes.len() - 1
        });
        shape_numbers.push(((k + other * old.points()) as u64, number as u64));
    }
    let cases = |index: &Index| -> Vec<Case> {
        let rule = Rule::new(index.points() / 2);
        let case = |(key, &shape): (u64, &[usize; 2])| {
            let count = (t - shape[0] - shape[1]) / 2 + 1;
            Case { key, inputs: (0..count).collect(), columns: rule.orthonormal(shape, count) }
        };
        (0..).zip(&shapes).map(case).collect()
    };
    let frequencies: Vec<Qubit> = old.alpha.iter().rev().chain(old.gamma.iter().rev()).copied().collect();
    b.scratch(bits_for(shapes.len()), |b, shape| {
        let shape: Vec<Qubit> = shape.iter().collect();
        b.within(
            |b| partial_lookup(b, &frequencies, &shape, &shape_numbers),
            |b| {
                b.adjoint(|b| multiplexed_isometry(b, &shape, &old.beta, cases(&old)));
                multiplexed_isometry(b, &shape, &new.beta, cases(&new));
            },
        );
    });
    // The rounding of the nodes, which a d-function of degree t magnifies up to t times.
    b.charge((t * new.points()) as f64 * f64::EPSILON);

    [&new.alpha, &new.gamma].into_iter().for_each(|angle| b.adjoint(|b| to_frequency(b, angle, t)));
}

/// Σ_a e^{−im·2πa/N}|a⟩/√N → |m + t/2⟩, with the bits of the result in reverse order.
fn to_frequency(b: &mut Builder, angle: &[Qubit], t: usize) {
    for (bit, &qubit) in angle.iter().enumerate() {
        b.rotate(Gate::P, Angle::pi(-((t << bit) as i64), 1 << angle.len()), &[qubit]);
    }
    for (bit, &qubit) in angle.iter().enumerate().rev() {
        b.h(qubit);
        for (lower, &control) in angle[..bit].iter().enumerate() {
            b.rotate(Gate::Cp, Angle::pi(1, 1 << (bit - lower)), &[control, qubit]);
        }
    }
}
