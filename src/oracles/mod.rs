//! The stateful machines, and linking them into a program.

pub mod design;
pub mod schur;
