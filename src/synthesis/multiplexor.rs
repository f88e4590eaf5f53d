//! Rotations whose angle depends on other qubits.

use super::lookup::{lookup_cost, partial_lookup};
use super::rounding::{self, NOISE};
use super::walsh::{self, Table};
use crate::arithmetic::bits_for;
use crate::circuit::{Angle, Builder, Gate, Qubit};

/// What a rotation costs in Clifford+T, in Toffolis.
const TOFFOLIS_PER_ROTATION: usize = 25;
/// An AND of a look-up is computed and uncomputed twice, and comes with about as much again in CX gates.
const TOFFOLIS_PER_LOOKUP_AND: usize = 8;

/// |k⟩|ψ⟩ → |k⟩ R(`angles[k]`)|ψ⟩, exactly, where R is `Gate::Ry` or `Gate::Rz` and `controls[0]` is the lowest bit of
/// k. Missing angles are zero.
///
/// It takes at most 2^c rotations and 2^c CX for the c controls that matter, and no work qubits.
pub fn multiplexed_rotation(b: &mut Builder, axis: Gate, controls: &[Qubit], target: Qubit, angles: &[Angle]) {
    let size = 1usize << controls.len();
    let mut sums = angles.to_vec();
    sums.resize(size, Angle::zero());
    for bit in (0..controls.len()).map(|bit| 1 << bit) {
        for low in (0..size).filter(|index| index & bit == 0) {
            (sums[low], sums[low | bit]) = (&sums[low] + &sums[low | bit], &sums[low] - &sums[low | bit]);
        }
    }
    let terms = (0..).zip(sums).filter(|(_, sum)| !sum.is_zero()).map(|(mask, sum)| (mask, sum.times(1, size as u64)));
    parity_rotations(b, axis, controls, target, terms.collect());
}

/// |key⟩|ψ⟩ → |key⟩ R(radians)|ψ⟩ for each (key, radians) of `cases`, whose keys differ. Any other key gets some
/// rotation about the same axis.
///
/// It takes at most one rotation for each case. Where few angles differ, it looks up the angle's number in scratch
/// qubits, and takes one rotation for each distinct angle.
pub fn tabulated_rotation(b: &mut Builder, axis: Gate, controls: &[Qubit], target: Qubit, cases: &[(u64, f64)]) {
    let direct = Series::new(cases.to_vec());
    let classes = Classes::new(cases);
    let numbered = Series::new((0..).zip(classes.angles.iter().copied()).collect());
    let saving = direct.cost().saturating_sub(numbered.cost());
    if saving == 0 || saving <= TOFFOLIS_PER_LOOKUP_AND * lookup_cost(&classes.numbers) {
        return direct.write(b, axis, controls, target);
    }
    b.charge(classes.spread / 2.0);
    b.scratch(bits_for(classes.angles.len()), |b, number| {
        let number: Vec<Qubit> = number.iter().collect();
        b.within(
            |b| partial_lookup(b, controls, &number, &classes.numbers),
            |b| numbered.write(b, axis, &number, target),
        );
    });
}

/// A table of angles as a sum of parities.
struct Series {
    terms: Table,
    deviation: f64,
}

impl Series {
    fn new(mut cases: Table) -> Self {
        cases.sort_by_key(|&(key, _)| key);
        let terms = walsh::interpolate(&cases);
        Self { deviation: walsh::deviation(&terms, &cases), terms }
    }

    /// In Toffolis. A multiple of π/4 counts as one, for the CX gates around it.
    fn cost(&self) -> usize {
        let cost = |radians| if rounding::quarter_pis(radians).is_some() { 1 } else { TOFFOLIS_PER_ROTATION };
        self.terms.iter().map(|&(_, radians)| cost(radians)).sum()
    }

    fn write(&self, b: &mut Builder, axis: Gate, controls: &[Qubit], target: Qubit) {
        let terms = self.terms.iter().map(|&(mask, radians)| (mask, rounding::angle(radians))).collect();
        parity_rotations(b, axis, controls, target, terms);
        b.charge(self.deviation / 2.0);
    }
}

/// The cases grouped by angle.
struct Classes {
    angles: Vec<f64>,
    /// Each key with the index of its angle.
    numbers: Vec<(u64, u64)>,
    /// How far a case can be from the angle of its class.
    spread: f64,
}

impl Classes {
    fn new(cases: &[(u64, f64)]) -> Self {
        let mut sorted = cases.to_vec();
        sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut classes = Self { angles: Vec::new(), numbers: Vec::new(), spread: 0.0 };
        for (key, radians) in sorted {
            match classes.angles.last() {
                Some(last) if radians - last < NOISE => classes.spread = classes.spread.max(radians - last),
                _ => classes.angles.push(radians),
            }
            classes.numbers.push((key, classes.angles.len() as u64 - 1));
        }
        classes
    }
}

/// Rotates by ±angle for each (mask, angle), with the sign of the parity of the controls in the mask.
fn parity_rotations(b: &mut Builder, axis: Gate, controls: &[Qubit], target: Qubit, mut terms: Vec<(u64, Angle)>) {
    // About Z the same rotations create no superpositions, so a long run of them is far cheaper to simulate.
    if axis == Gate::Ry && terms.len() > 4 {
        let y_to_z = |b: &mut Builder| [Gate::Sdg, Gate::H].into_iter().for_each(|gate| b.gate(gate, &[target]));
        return b.within(y_to_z, |b| parity_rotations(b, Gate::Rz, controls, target, terms));
    }
    walsh::sort_by_gray_code(&mut terms);
    let mut added = 0;
    for (mask, angle) in terms.into_iter().chain([(0, Angle::zero())]) {
        walsh::ones(added ^ mask).for_each(|bit| b.cx(controls[bit], target));
        b.rotate(axis, angle, &[target]);
        added = mask;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{random_state, run_dense, seeded};
    use crate::circuit::{Block, Op};
    use num_complex::Complex64;

    /// How far `block`, with its target on qubit 0, is from rotating by each case's angle.
    fn distance(block: &Block, axis: Gate, cases: &[(u64, f64)]) -> f64 {
        let mut rng = seeded(3);
        let mut input = vec![Complex64::ZERO; 1 << block.width()];
        let mut expected = input.clone();
        for &(key, radians) in cases {
            let (pair, matrix) = (random_state(&mut rng, 1), axis.action().matrix(radians).unwrap());
            for row in 0..2 {
                input[2 * key as usize + row] = pair[row];
                expected[2 * key as usize + row] = matrix[row][0] * pair[0] + matrix[row][1] * pair[1];
            }
        }
        run_dense(block, &input).iter().zip(expected).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
    }

    fn rotations(block: &Block) -> usize {
        block.ops().iter().filter(|op| matches!(op, Op::Gate(op) if op.angle.is_some())).count()
    }

    #[test]
    fn each_value_of_the_controls_gets_its_angle() {
        let angles: Vec<Angle> = (0..8u8).map(|k| Angle::for_probability(k, 11u8)).collect();
        let cases: Table = (0..).zip(angles.iter().map(Angle::value)).collect();
        for axis in [Gate::Ry, Gate::Rz] {
            let block = Builder::new().block("m", [4], |b, _| multiplexed_rotation(b, axis, &[1, 2, 3], 0, &angles));
            assert!(distance(&block, axis, &cases) < 1e-14);
            assert_eq!(block.error(), 0.0);
        }
    }

    #[test]
    fn controls_that_do_not_matter_are_dropped() {
        let angles = [1u8, 1, 3, 3, 1, 1, 3, 3].map(|k| Angle::for_probability(k, 7u8));
        let block = Builder::new().block("m", [4], |b, _| multiplexed_rotation(b, Gate::Ry, &[1, 2, 3], 0, &angles));
        assert_eq!(block.ops().len(), 4);
        block.ops().iter().for_each(|op| op.for_each_qubit(&mut |qubit| assert!(qubit == 0 || qubit == 2)));
    }

    #[test]
    fn a_table_takes_one_rotation_for_each_distinct_angle() {
        for distinct in [1, 3, 29] {
            let angle = |key: u64| ((key * key / 3 + key) % distinct + 2) as f64;
            let cases: Table = (0..32).filter(|key| key % 7 != 3).map(|key| (key, angle(key).sqrt())).collect();
            let block =
                Builder::new().block("t", [6], |b, _| tabulated_rotation(b, Gate::Ry, &[1, 2, 3, 4, 5], 0, &cases));
            assert!(distance(&block, Gate::Ry, &cases) < 1e-13 && block.error() < 1e-13);
            assert!(rotations(&block) <= cases.len().min(distinct as usize));
        }
    }
}
