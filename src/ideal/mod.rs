//! What each construction should do, from its mathematical definition.

pub mod program;
