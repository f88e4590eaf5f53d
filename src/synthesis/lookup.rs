//! Look-up in a table that lists only the keys that can occur.

use super::walsh::ones;
use crate::circuit::{Builder, Qubit};

/// |key⟩|y⟩ → |key⟩|y ⊕ value⟩ for each (key, value) of `cases`, whose keys differ. Any other key gets the value of
/// some listed key.
///
/// It walks a decision tree that stops where the remaining cases agree, so it takes fewer ANDs than there are cases.
pub fn partial_lookup(b: &mut Builder, key: &[Qubit], output: &[Qubit], cases: &[(u64, u64)]) {
    if let Some(tree) = Tree::new(cases) {
        tree.write(b, key, output, None, 0);
    }
}

/// The number of ANDs in [`partial_lookup`].
pub(super) fn lookup_cost(cases: &[(u64, u64)]) -> usize {
    Tree::new(cases).map_or(0, |tree| tree.forks().saturating_sub(1))
}

enum Tree {
    Leaf(u64),
    Fork { bit: usize, sides: Box<[Tree; 2]> },
}

impl Tree {
    fn new(cases: &[(u64, u64)]) -> Option<Tree> {
        let &(first_key, first_value) = cases.first()?;
        if cases.iter().all(|&(_, value)| value == first_value) {
            return Some(Tree::Leaf(first_value));
        }
        let mut by_value = cases.to_vec();
        by_value.sort_by_key(|&(_, value)| value);
        let varying = cases.iter().fold(0, |varying, (key, _)| varying | (key ^ first_key));
        let bit = ones(varying).min_by_key(|&bit| (disagreements(&by_value, bit), usize::MAX - bit))?;
        let (low, high): (Vec<_>, Vec<_>) = by_value.iter().partition(|(key, _)| key >> bit & 1 == 0);
        Some(Tree::Fork { bit, sides: Box::new([Tree::new(&low)?, Tree::new(&high)?]) })
    }

    fn forks(&self) -> usize {
        match self {
            Tree::Leaf(_) => 0,
            Tree::Fork { sides, .. } => 1 + sides[0].forks() + sides[1].forks(),
        }
    }

    /// The value on the path of zeros.
    fn default_value(&self) -> u64 {
        match self {
            Tree::Leaf(value) => *value,
            Tree::Fork { sides, .. } => sides[0].default_value(),
        }
    }

    /// Where `active` is 1, turns an output that holds `written` into this tree's value.
    fn write(&self, b: &mut Builder, key: &[Qubit], output: &[Qubit], active: Option<Qubit>, written: u64) {
        let value = self.default_value();
        for bit in ones(value ^ written) {
            match active {
                Some(active) => b.cx(active, output[bit]),
                None => b.x(output[bit]),
            }
        }
        let Tree::Fork { bit, sides } = self else { return };
        let ([low, high], bit) = (&**sides, key[*bit]);
        let low_is_done = matches!(low, Tree::Leaf(_));
        let Some(active) = active else {
            high.write(b, key, output, Some(bit), value);
            if !low_is_done {
                b.within(|b| b.x(bit), |b| low.write(b, key, output, Some(bit), value));
            }
            return;
        };
        b.scratch(1, |b, side| {
            let side = side.at(0);
            b.within(
                |b| b.and(active, bit, side),
                |b| {
                    high.write(b, key, output, Some(side), value);
                    if !low_is_done {
                        b.within(|b| b.cx(active, side), |b| low.write(b, key, output, Some(side), value));
                    }
                },
            );
        });
    }
}

/// The number of pairs of cases with different values that a fork on `bit` leaves on the same side, each side's count
/// divided by its size. This is the Gini impurity of decision trees.
fn disagreements(by_value: &[(u64, u64)], bit: usize) -> usize {
    let (mut sizes, mut agreeing) = ([0, 0], [0, 0]);
    for run in by_value.chunk_by(|a, b| a.1 == b.1) {
        let high = run.iter().filter(|(key, _)| key >> bit & 1 == 1).count();
        for (side, count) in [run.len() - high, high].into_iter().enumerate() {
            sizes[side] += count;
            agreeing[side] += count * count;
        }
    }
    const RESOLUTION: usize = 1024;
    (0..2).map(|side| RESOLUTION * (sizes[side] * sizes[side] - agreeing[side]) / sizes[side]).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{run_dense, seeded};
    use crate::circuit::{Gate, Op};
    use num_complex::Complex64;
    use rand::Rng;

    #[test]
    fn every_listed_key_gets_its_value() {
        let mut rng = seeded(2);
        for density in [0.1, 0.5, 1.0] {
            let mut case = |key| rng.random_bool(density).then(|| (key, rng.random_range(0..4)));
            let cases: Vec<(u64, u64)> = (0..32).filter_map(&mut case).collect();
            let block =
                Builder::new().block("lookup", [7], |b, _| partial_lookup(b, &[0, 1, 2, 3, 4], &[5, 6], &cases));
            for &(key, value) in &cases {
                let mut input = vec![Complex64::ZERO; 32];
                input[key as usize] = Complex64::ONE;
                assert_eq!(run_dense(&block, &input)[(key | value << 5) as usize], Complex64::ONE);
            }
            let ands = block.ops().iter().filter(|op| matches!(op, Op::Gate(op) if op.gate == Gate::And)).count();
            assert!(ands == lookup_cost(&cases) && ands < cases.len());
        }
    }
}
