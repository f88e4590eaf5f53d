//! The stateful machines, and linking them into a program.

mod assembly;
mod design;
mod link;
mod money;
mod path;
mod schur;
mod state;
mod two_lists;
mod unitary;

pub use assembly::{Assembly, Role};
pub use link::link;
pub use money::check;
pub use state::StateMachine;
pub use unitary::{UnitaryMachine, memory_qubits};
