//! The branches that OpenQASM 2 can express: one statement at a time, on the value of one whole register.

use crate::circuit::{Branch, Circuit, Op, Reg};
use crate::error::{Result, bail};

pub(super) struct Arm<'a> {
    /// Such as `m == 5`.
    pub test: String,
    pub steps: &'a [Op],
    /// A measurement of a whole register into the tested one, which has to be a single statement.
    pub last: Option<String>,
}

/// Each arm that has steps; `None` if the branch has no such form.
pub(super) fn arms<'a>(circuit: &Circuit, branch: &'a Branch) -> Option<Vec<Arm<'a>>> {
    let (register, bits, value) = circuit.tested_register(&branch.condition)?;
    let mut arms = vec![Arm { test: format!("{} == {value}", register.name), steps: &branch.then, last: None }];
    if !branch.otherwise.is_empty() {
        let test = format!("{} == {}", register.name, value ^ 1u8);
        (bits.len() == 1).then(|| arms.push(Arm { test, steps: &branch.otherwise, last: None }))?;
    }
    let (steps, tail) = branch.then.split_at(branch.then.len().saturating_sub(bits.len()));
    let is_measured_by_tail = |qubits: &Reg| {
        qubits.len() == bits.len()
            && qubits.iter().zip(bits.clone()).map(|(qubit, bit)| Op::Measure { qubit, bit }).eq(tail.iter().cloned())
    };
    if let Some((measured, _)) = circuit.layout().find(|(_, qubits)| bits.len() > 1 && is_measured_by_tail(qubits)) {
        (arms[0].steps, arms[0].last) = (steps, Some(format!("measure {} -> {}", measured.name, register.name)));
    }
    // The test is made again for every statement, so none but the last may change its register.
    let steps: Vec<&Op> = arms.iter().flat_map(|arm| arm.steps).collect();
    let changes_test = |op: &&Op| matches!(op, Op::Measure { bit, .. } if bits.contains(bit));
    let nested = steps.iter().any(|op| matches!(op, Op::If(_)));
    (!nested && !steps.iter().rev().skip(usize::from(arms[0].last.is_none())).any(changes_test)).then_some(arms)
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
