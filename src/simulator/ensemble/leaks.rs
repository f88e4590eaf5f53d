//! Dropping what an approximate sampler has leaked into qubits that it never uses again.
//!
//! Such a branch cannot interfere with the rest any more, so leaving it out changes every probability by at most its own
//! probability. Kept, each leak would be multiplied by every later query.

use super::{Ensemble, Outcome};
use crate::circuit::{Circuit, Op, Qubit, Reg};
use std::sync::{Arc, Mutex};

/// A state of fewer amplitudes is cheap to follow whole.
const FEW_AMPLITUDES: usize = 1 << 12;

/// Copies share one account.
#[derive(Clone)]
pub struct Leaks {
    qubits: Reg,
    allowed: f64,
    dropped: Arc<Mutex<f64>>,
}

impl Leaks {
    /// For a linked circuit whose samplers have this error bound. The true leaks are far below it.
    pub fn of(circuit: &Circuit, error_bound: f64) -> Option<Self> {
        let (_, qubits) =
            circuit.layout().filter(|(register, _)| register.name.trim_end_matches('_') == "memory").last()?;
        (error_bound > 0.0).then(|| Self { qubits, allowed: (error_bound / 4.0).min(0.01), dropped: Arc::default() })
    }

    /// The probability that has been left out.
    pub fn dropped(&self) -> f64 {
        self.dropped.lock().map_or(f64::INFINITY, |dropped| *dropped)
    }

    /// Each of the qubits with the last step that uses it, in order.
    pub(in crate::simulator) fn last_uses(&self, circuit: &Circuit) -> Vec<(u64, Qubit)> {
        let (mut latest, mut index) = (vec![None; self.qubits.len()], 0);
        circuit.body.walk(&mut |op| {
            op.for_each_qubit(&mut |qubit| {
                if self.qubits.iter().contains(&qubit) && !matches!(op, Op::Zero(..) | Op::Barrier(_)) {
                    latest[(qubit - self.qubits.start()) as usize] =
                        Some(index).filter(|_| matches!(op, Op::Gate(_) | Op::If(_)));
                }
            });
            index += 1;
        });
        let mut uses = Vec::from_iter(
            latest.into_iter().zip(self.qubits.iter()).filter_map(|(index, qubit)| Some((index?, qubit))),
        );
        uses.sort_unstable();
        uses
    }
}

impl Ensemble<'_> {
    /// Leaves out the part in which `qubit` is 1, if that is faint enough.
    pub fn drop_leak(&mut self, outcomes: &mut [Outcome], qubit: Qubit) {
        let Some((leaks, Ok(mut dropped))) = self.options.leaks.as_ref().map(|leaks| (leaks, leaks.dropped.lock()))
        else {
            return;
        };
        if outcomes.iter().map(|outcome| outcome.state.len()).sum::<usize>() <= FEW_AMPLITUDES {
            return;
        }
        for outcome in outcomes {
            let [kept, leaked] = outcome.state.weights(qubit);
            let lost = outcome.probability * leaked / (kept + leaked);
            if leaked > 0.0 && leaked < kept && *dropped + lost <= leaks.allowed {
                outcome.state.collapse(qubit, false, kept.sqrt().recip(), false, self.options.simd);
                (outcome.probability, *dropped) = (outcome.probability - lost, *dropped + lost);
            }
        }
    }
}
