//! What a header claims, and how far that is trusted.

use crate::catalog::validate;
use crate::circuit::{Circuit, Gate, Op};
use crate::error::{Result, bail};
use crate::qasm::Header;
use crate::spec::{Basis, Construction, Target};

/// What floating point may cost a circuit whose ε is 0.
const ROUNDING_ONLY: f64 = 1e-9;

pub struct Claim<'a> {
    pub construction: &'a Construction,
    pub header: &'a Header,
    /// The header's bound, but never more than its own ε allows.
    pub bound: f64,
}

impl<'a> Claim<'a> {
    pub fn new(header: &'a Header, circuit: &Circuit) -> Result<Self> {
        let Some(construction) = &header.construction else {
            bail!(
                "this circuit was put together through the library, so its header names no definition to compare it with"
            );
        };
        validate(construction, &header.target)?;
        if circuit.oracle_calls().next().is_some() {
            bail!("the file has a haarc header, but calls oracles; emitted files do not");
        }
        let Target { epsilon, .. } = header.target;
        let promised = if epsilon > 0.0 { epsilon } else { ROUNDING_ONLY };
        Ok(Self { construction, header, bound: header.error_bound.unwrap_or(promised).min(promised) })
    }

    /// No trace distance is above 1, and no two unit vectors are further apart than √2 up to a phase.
    pub fn largest_error(&self) -> f64 {
        if self.construction.is_program() { 1.0 } else { std::f64::consts::SQRT_2 }
    }

    /// Why no circuit can pass under this header, if `threshold` is what its error is compared with.
    pub fn emptiness(&self, threshold: f64) -> Option<String> {
        if self.header.error_bound.is_none() {
            return Some("the header states no error bound, so there is nothing to confirm".into());
        }
        let largest = self.largest_error();
        (threshold >= largest).then(|| {
            format!("no error is above {largest:.3}, so every circuit meets this bound; emit with a smaller --epsilon")
        })
    }

    /// Names a gate that the header's basis does not have.
    pub fn foreign_gate(&self, circuit: &Circuit) -> Option<String> {
        let (basis, mut foreign) = (self.header.target.basis, None);
        for (block, _) in circuit.body.uses() {
            block.for_each_own(&mut |op: &Op| {
                foreign = foreign.or(op.as_gate().map(|op| op.gate).filter(|gate| !has_gate(basis, *gate)));
            });
        }
        foreign.map(|gate| format!("the header says --basis {basis}, and the body uses {}", gate.name()))
    }
}

fn has_gate(basis: Basis, gate: Gate) -> bool {
    use Gate::*;
    match basis {
        Basis::Toffoli => true,
        Basis::Cx => gate == Cx || gate.arity() <= 1,
        Basis::CliffordT => matches!(gate, H | S | Sdg | T | Tdg | X | Y | Z | Cx | Cz | GlobalPhase),
    }
}
