//! The constructions that take classical data, with their registers.

use super::Built;
use super::lists::{assemble, out};
use crate::circuit::{Builder, Gate, Qubit, Reg, Register};
use crate::constructions::{complement, paper, sparse, superpose};
use crate::error::{Result, bail};
use crate::passes::construction_share;
use crate::qasm::reader::parse_angle;
use crate::spec::{Matrix, Method, NORM_TOLERANCE, SparseState, Target, Value};
use crate::synthesis;
use dashu_int::UBig;
use num_complex::Complex64;
use std::collections::BTreeMap;

/// An overlap up to this is taken as orthogonal states typed with few digits.
const OVERLAP_TOLERANCE: f64 = 1e-5;

pub fn complement(n: usize, set: &[Value], target: &Target) -> Result<Built> {
    let (method, epsilon) = (target.method, construction_share(target));
    let mut set: Vec<UBig> = set.iter().map(|value| value.0.clone()).collect();
    set.sort();
    let built = assemble(target.minimize, [out(n, "uniform over the values not in the set")], |b, [out]| {
        match method {
            Method::Direct => complement::complement_of_set(b, &set, out),
            Method::Paper => paper::complement_of_set(b, &set, out, epsilon)?,
        }
        Ok(())
    })?;
    Ok(built.with_map("|0> -> sum over x not in the set of |x>, normalised"))
}

fn prepare(b: &mut Builder, state: &SparseState, out: Reg) {
    let (values, amplitudes): (Vec<UBig>, Vec<Complex64>) =
        state.amplitudes().iter().map(|(x, z)| (x.0.clone(), *z)).unzip();
    sparse::sparse(b, &values, &amplitudes, out);
}

pub fn sparse(n: usize, state: &SparseState, target: &Target) -> Result<Built> {
    let built = assemble(target.minimize, [out(n, "the state")], |b, [out]| {
        prepare(b, state, out);
        Ok(())
    })?;
    Ok(built.with_map("|0> -> the state with the given amplitudes"))
}

/// Refuses weights that are not a unit vector.
pub fn unit_weights(weights: [Complex64; 2]) -> Result<[Complex64; 2]> {
    let norm = weights[0].norm().hypot(weights[1].norm());
    if !norm.is_finite() || norm == 0.0 {
        bail!("the weights must be finite, and not the zero vector");
    }
    if (norm - 1.0).abs() > NORM_TOLERANCE {
        bail!("the norm of the weights is {norm}, not 1; pass --normalize to rescale");
    }
    Ok(weights)
}

pub fn prepare_weights(weights: [Complex64; 2]) -> impl FnOnce(&mut Builder, Qubit) {
    move |b, which| synthesis::prepare_state(b, &[which], &weights)
}

pub fn superpose(
    n: usize,
    first: &SparseState,
    second: &SparseState,
    weights: [Complex64; 2],
    target: &Target,
) -> Result<Built> {
    let [z0, z1] = unit_weights(weights)?;
    let mut rest: BTreeMap<Value, Complex64> = second.amplitudes().iter().cloned().collect();
    let overlap: Complex64 = first.amplitudes().iter().filter_map(|(x, z)| Some(z.conj() * rest.get(x)?)).sum();
    if overlap.norm() > OVERLAP_TOLERANCE {
        bail!("the two states are not orthogonal: their overlap is {:.3e}", overlap.norm());
    }
    // Moving what overlap there is into the first weight leaves the sum as it is, and the states orthogonal.
    let (mut second, mut weights) = (second.clone(), [z0, z1]);
    if overlap != Complex64::ZERO {
        first.amplitudes().iter().for_each(|(x, z)| *rest.entry(x.clone()).or_default() -= overlap * z);
        second = SparseState::normalized(rest.into_iter().collect())?;
        weights = [z0 + z1 * overlap, z1 * (1.0 - overlap.norm_sqr()).sqrt()];
    }
    let built = assemble(target.minimize, [out(n, "the superposition")], |b, [out]| {
        let [first, second] = [("first", first), ("second", &second)]
            .map(|(name, state)| b.block(name, [n], |b, [out]| prepare(b, state, out)));
        superpose::superpose(b, [&first, &second], Reg::EMPTY, out, prepare_weights(weights));
        Ok(())
    })?;
    Ok(built.with_map("|0> -> z0 |first> + z1 |second>"))
}

pub fn rotation(angle: &str, target: &Target) -> Result<Built> {
    let angle = parse_angle(angle)?;
    let built = assemble(target.minimize, [vec![Register::input("q", 1, "the qubit to rotate")]], |b, [q]| {
        b.rotate(Gate::Rz, angle, &[q.at(0)]);
        Ok(())
    })?;
    Ok(built.with_map("Rz(angle)"))
}

pub fn unitary(matrix: &Matrix, target: &Target) -> Result<Built> {
    let (nearest, distance) = synthesis::nearest_unitary(&matrix.0)?;
    let register = Register::input("q", matrix.qubits(), "qubit 0 is the lowest bit of a row or column");
    let mut built = assemble(target.minimize, [vec![register]], |b, [q]| {
        synthesis::unitary(b, &Vec::from_iter(q.iter()), &nearest)
    })?;
    if distance > 1e-13 {
        built.notes.push(format!("the matrix is taken as its nearest unitary, at distance {distance:.2e}"));
    }
    Ok(built.with_map("the given unitary"))
}
