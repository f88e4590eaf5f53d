//! The AND of many qubits.

use super::{Builder, Minimize, Qubit};

impl Builder {
    /// Runs `body` with a qubit that holds the AND of `inputs`, which `body` must leave as they are.
    pub fn with_and<R>(&mut self, inputs: &[Qubit], body: impl FnOnce(&mut Self, Qubit) -> R) -> R {
        match inputs {
            [] => self.scratch(1, |b, one| b.within(|b| b.x(one.at(0)), |b| body(b, one.at(0)))),
            [only] => body(self, *only),
            [_, _, _, ..] if self.minimize() == Minimize::Qubits => self.scratch(1, |b, all| {
                let compute = |b: &mut Self| b.with_two_factors(inputs, |b, [p, q]| b.and(p, q, all.at(0)));
                b.within(compute, |b| body(b, all.at(0)))
            }),
            _ => self.scratch(inputs.len() - 1, |b, tree| {
                // A balanced tree: node i joins items 2i and 2i + 1 of the inputs followed by the nodes.
                let item = |i: usize| inputs.get(i).copied().unwrap_or_else(|| tree.at(i - inputs.len()));
                b.within(
                    |b| (0..tree.len()).for_each(|i| b.and(item(2 * i), item(2 * i + 1), tree.at(i))),
                    |b| body(b, tree.at(tree.len() - 1)),
                )
            }),
        }
    }

    /// Runs `body` with two qubits whose AND is that of k ≥ 2 `inputs`, in 2(k − 2) Toffolis and one scratch qubit.
    /// `body` must not use the inputs otherwise.
    ///
    /// The product matters only where the earlier inputs are 1, and there they can serve as scratch (Khattar and
    /// Gidney's conditionally clean ancillas). With the inputs in pairs, the AND of a pair goes to the second qubit of
    /// the pair before it, and the AND of all from that pair on to the first.
    pub fn with_two_factors<R>(&mut self, inputs: &[Qubit], body: impl FnOnce(&mut Self, [Qubit; 2]) -> R) -> R {
        if let [first, second] = inputs {
            return body(self, [*first, *second]);
        }
        let (pairs, odd) = inputs.as_chunks::<2>();
        let mut steps: Vec<[Qubit; 3]> = pairs.windows(2).map(|two| [two[1][0], two[1][1], two[0][1]]).collect();
        let mut rest = odd.first().copied();
        for [first, next_pair] in pairs[..pairs.len() - 1].iter().rev() {
            steps.extend(rest.map(|rest| [*next_pair, rest, *first]));
            rest = Some(if rest.is_some() { *first } else { *next_pair });
        }
        let rest = rest.expect("there are three inputs or more");
        self.scratch(1, |b, head| {
            let compute = |b: &mut Self| {
                b.and(inputs[0], inputs[1], head.at(0));
                for [p, q, spent] in steps {
                    b.x(spent);
                    b.ccx(p, q, spent);
                }
            };
            b.within(compute, |b| body(b, [head.at(0), rest]))
        })
    }
}
