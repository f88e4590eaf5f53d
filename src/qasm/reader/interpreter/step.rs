//! A step that is held back under modifiers.

use crate::circuit::{Op, Qubit};
use std::rc::Rc;

/// Qubits, each with the value that it must have.
pub type Controls = Rc<Vec<(Qubit, bool)>>;

#[derive(Clone)]
pub struct Step {
    pub op: Op,
    pub controls: Controls,
}
