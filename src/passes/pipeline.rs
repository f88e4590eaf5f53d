//! The order of the passes, for each target.

use super::apply;
use super::approximate::approximate;
use super::budget::{printed_angles, remainder};
use super::cancel::{Cancel, LowerAndCancel};
use super::flatten::{MOST_FLAT_GATES, flatten};
use super::fold_phases::FoldPhases;
use super::keep_t_states::KeepTStates;
use super::lower::Lower;
use super::measure::MeasureAnds;
use super::parallel::side_by_side;
use super::resolve::resolve;
use super::reuse::{drop_idle_work, reuse_work};
use crate::circuit::{Bit, BitRegister, Block, Circuit, Counts, Minimize};
use crate::error::Result;
use crate::spec::{Basis, QasmVersion, Structure, Target, Uncompute};
use std::sync::Arc;

/// A circuit in its target's basis, but for the rotations that Clifford+T has to approximate.
pub struct Lowered {
    pub circuit: Circuit,
}

/// A circuit that is ready to be written.
pub struct Finished {
    pub circuit: Circuit,
    /// Added by synthesis.
    pub synthesis_error: f64,
    /// Added by printing the angles.
    pub rounding_error: f64,
    /// The decimals to print angles with, where floats are too short.
    pub decimals: Option<usize>,
}

impl Lowered {
    /// Every exact pass.
    pub fn new(circuit: &Circuit, target: &Target) -> Self {
        let optimise = |body: Arc<Block>| if target.optimisation > 0 { apply(body, Cancel::default()) } else { body };
        // An approximation leaves flags only nearly zero. If such a qubit were reused as scratch and then measured, some
        // outcomes would amplify the error.
        let approximate = circuit.body.error() > 0.0 || target.basis == Basis::CliffordT;
        let shallow = target.minimize == Minimize::Depth;
        let mut body = if shallow { side_by_side(&circuit.body) } else { circuit.body.clone() };
        body = resolve(&body, !(approximate && target.uncompute == Uncompute::Measure));
        if target.optimisation > 1 && target.structure == Structure::Flat {
            let gates = lowered_size(&body, target);
            body = flatten(&Circuit { body, ..circuit.clone() }, gates);
            if gates <= MOST_FLAT_GATES && !shallow {
                body = reuse_work(body);
            }
        }
        body = optimise(body);
        if target.optimisation > 1 {
            body = drop_idle_work(body);
        }

        let (mut bit_registers, mut spread_bit) = (circuit.bit_registers.clone(), None);
        if target.uncompute == Uncompute::Measure {
            let (before, bit) = (Counts::of(&body).measurements, circuit.bits() as Bit);
            body = apply(body, MeasureAnds { bit });
            if Counts::of(&body).measurements > before {
                bit_registers.push(BitRegister { name: circuit.unused_name("outcome"), len: 1, internal: true });
                spread_bit = shallow.then_some(bit);
            }
        }
        let lower = Lower { basis: target.basis, qasm: target.qasm };
        if target.basis != Basis::Toffoli && target.optimisation > 0 {
            body = apply(body, LowerAndCancel(lower, Cancel::default()));
        } else if target.basis != Basis::Toffoli || target.qasm == QasmVersion::Two {
            body = apply(body, lower);
        }
        if target.basis == Basis::CliffordT && target.optimisation > 1 {
            body = apply(body, KeepTStates::default());
        }
        Self { circuit: Circuit { spread_bit, ..Circuit::new(circuit.registers.clone(), bit_registers, body) } }
    }

    /// The part of ε that the construction has left.
    pub fn budget(&self, target: &Target) -> f64 {
        remainder(target.epsilon, self.circuit.body.error())
    }

    /// The passes that spend the rest of ε.
    pub fn finish(self, target: &Target) -> Result<Finished> {
        let budget = self.budget(target);
        let mut circuit = self.circuit;
        if target.basis != Basis::CliffordT {
            let (decimals, rounding_error) = printed_angles(&circuit.body, budget);
            return Ok(Finished { circuit, synthesis_error: 0.0, rounding_error, decimals });
        }
        let (body, synthesis_error) = approximate(circuit.body, target.synthesis, budget)?;
        circuit.body = if target.optimisation > 0 { folded(body, target) } else { body };
        Ok(Finished { circuit, synthesis_error, rounding_error: 0.0, decimals: None })
    }
}

/// Folds phases and cancels what that brings together, for as long as it pays.
fn folded(mut body: Arc<Block>, target: &Target) -> Arc<Block> {
    const WORTHWHILE_SHARE: f64 = 0.002;
    loop {
        let before = Counts::of(&body).t_count;
        body = apply(body, FoldPhases::new(target.minimize));
        body =
            apply(body, LowerAndCancel(Lower { basis: target.basis, qasm: target.qasm }, Cancel::reducing_hadamards()));
        if before.saturating_sub(Counts::of(&body).t_count) as f64 <= WORTHWHILE_SHARE * before as f64 {
            return body;
        }
    }
}

/// About how many gates the circuit will have in the target's basis.
pub fn lowered_size(body: &Arc<Block>, target: &Target) -> u64 {
    let counts = Counts::of(body);
    let (per_toffoli, per_rotation) = match target.basis {
        Basis::Toffoli => (if target.uncompute == Uncompute::Measure { 2 } else { 0 }, 0),
        Basis::Cx => (11, 3),
        Basis::CliffordT => (11, 500),
    };
    let added = [counts.toffoli.saturating_mul(per_toffoli), counts.rotations.saturating_mul(per_rotation)];
    added.into_iter().fold(counts.gates, u64::saturating_add)
}
