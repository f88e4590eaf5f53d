//! Gates, exact angles, blocks that call blocks, the builder, and the gate DAG.

mod and;
mod angle;
mod block;
mod builder;
mod control;
mod counts;
mod dag;
mod depth;
mod gate;
mod layout;
mod levels;
mod minimize;
mod op;
mod query;
#[cfg(test)]
pub mod testing;

pub use angle::Angle;
pub use block::Block;
pub use builder::Builder;
pub use counts::{Counts, by_gate};
pub use dag::{Dag, Node};
pub use depth::{Cost, depth, depth_bound};
pub use gate::{Action, Gate, IDENTITY, Matrix2, product};
pub use layout::{BitRegister, Circuit, Register};
pub use levels::Levels;
pub use minimize::Minimize;
pub use op::{Bit, Branch, Call, GateOp, Op, Qubit, Reg, Work};
pub use query::{Label, OracleCall, Query};
