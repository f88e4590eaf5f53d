//! The stateful machines, and linking them into a program.

mod assembly;
mod design;
mod link;
mod money;
mod path;
mod polar;
mod schur;
mod state;
mod state_plan;
mod trace_distance;
mod two_lists;
mod unitary;

pub use assembly::{Assembled, Assembly, Role};
pub use link::{MOST_QUERIES, link};
pub use money::check;
pub use state::StateMachine;
pub use trace_distance::TraceDistance;
pub use unitary::{UnitaryQuery, answer_unitary_queries, check_reach, memory_qubits};
