//! The branches that OpenQASM 2 can express: one statement at a time, on the value of one whole register.

use crate::circuit::{Branch, Circuit, Op};
use crate::error::{Result, bail};

/// Each arm that has steps, with its test such as `m == 5`; `None` if the branch has no such form.
pub(super) fn arms<'a>(circuit: &Circuit, branch: &'a Branch) -> Option<Vec<(String, &'a [Op])>> {
    let (register, bits, value) = circuit.tested_register(&branch.condition)?;
    let mut arms = vec![(format!("{} == {value}", register.name), &branch.then[..])];
    if !branch.otherwise.is_empty() {
        (bits.len() == 1).then(|| arms.push((format!("{} == {}", register.name, value ^ 1u8), &branch.otherwise)))?;
    }
    // The test is made again for every statement, so none but the last may change its register.
    let steps: Vec<&Op> = branch.then.iter().chain(&branch.otherwise).collect();
    let changes_test = |op: &&Op| matches!(op, Op::Measure { bit, .. } if bits.contains(bit));
    let nested = steps.iter().any(|op| matches!(op, Op::If(_)));
    (!nested && !steps.iter().rev().skip(1).any(changes_test)).then_some(arms)
}

/// Refuses a circuit with a branch that OpenQASM 2 cannot express.
pub fn check_branches(circuit: &Circuit) -> Result<()> {
    for (block, _) in circuit.body.uses() {
        if block.ops().iter().any(|op| matches!(op, Op::If(branch) if arms(circuit, branch).is_none())) {
            bail!("OpenQASM 2 has `if` only on a whole register, with no `else` and no nesting: use --qasm 3");
        }
    }
    Ok(())
}
